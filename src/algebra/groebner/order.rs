//! Orders of monomials.

use std::cmp::Ordering;

/// The unknowns fall into blocks, and the first block in which two monomials differ decides, by the graded reverse
/// lexicographic order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MonomialOrder {
    /// The length of each.
    blocks: Vec<usize>,
    /// Whether there is one more unknown, which makes polynomials homogeneous. The total degree then comes first.
    is_homogenized: bool,
}

pub(super) fn reverse_lexicographic(a: &[u32], b: &[u32]) -> Ordering {
    b.iter().rev().cmp(a.iter().rev())
}

impl MonomialOrder {
    pub fn grevlex(unknowns: usize) -> Self {
        Self::eliminating(0, unknowns)
    }

    pub fn lex(unknowns: usize) -> Self {
        Self { blocks: vec![1; unknowns], is_homogenized: false }
    }

    /// A monomial that holds one of the first unknowns is larger than any that does not.
    pub fn eliminating(first: usize, unknowns: usize) -> Self {
        Self {
            blocks: [first, unknowns - first].into_iter().filter(|&length| length > 0).collect(),
            is_homogenized: false,
        }
    }

    pub fn homogenized(&self) -> Self {
        Self { is_homogenized: true, ..self.clone() }
    }

    pub fn unknowns(&self) -> usize {
        self.blocks.iter().sum::<usize>() + usize::from(self.is_homogenized)
    }

    #[inline]
    pub(super) fn is_grevlex(&self) -> bool {
        self.blocks.len() <= 1 && !self.is_homogenized
    }

    pub fn compare(&self, mut a: &[u32], mut b: &[u32]) -> Ordering {
        let by_degree = |a: &[u32], b: &[u32]| a.iter().sum::<u32>().cmp(&b.iter().sum());
        let mut order = if self.is_homogenized { by_degree(a, b) } else { Ordering::Equal };
        for &length in &self.blocks {
            if order.is_ne() {
                break;
            }
            order =
                by_degree(&a[..length], &b[..length]).then_with(|| reverse_lexicographic(&a[..length], &b[..length]));
            (a, b) = (&a[length..], &b[length..]);
        }
        order
    }
}
