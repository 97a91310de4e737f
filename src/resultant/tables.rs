//! Products and divided differences of basis functions, expanded in the same basis.
//!
//! With these tables a construction never leaves its basis, which in floating point would lose the digits that the
//! basis was chosen to keep.

use smallvec::{SmallVec, smallvec};

use super::Label;
use crate::control::Control;
use crate::error::Result;
use crate::number::{Rational, Ring, Scalar};
use crate::poly::{Basis, Polynomial, Symbol};

/// The coefficients of φₐ·φ_b. In the monomial basis no table is needed.
pub(super) struct Products<T>(Option<Vec<Vec<Expansion<T>>>>);

/// Indices of basis functions, with their coefficients.
type Expansion<T> = Vec<(u32, T)>;

impl<T: Ring> Products<T> {
    /// For a ≤ `small` and b ≤ `large`.
    pub fn new(
        basis: &Basis,
        small: u32,
        large: u32,
        convert: impl Fn(&Scalar) -> T,
        control: &Control,
    ) -> Result<Self> {
        if basis.is_monomial() {
            return Ok(Self(None));
        }
        control.allow_numbers(f64::from(small + 1) * f64::from(large + 1), 512.0)?;
        if *basis == Basis::CHEBYSHEV {
            let (one, half) = (convert(&Scalar::one()), convert(&Rational::ratio(1, 2).into()));
            let pair = |a: u32, b: u32| match a * b {
                0 => vec![(a + b, one.clone())],
                _ => vec![(a.abs_diff(b), half.clone()), (a + b, half.clone())],
            };
            return Ok(Self(Some((0..=large).map(|b| (0..=small).map(|a| pair(a, b)).collect()).collect())));
        }
        let recurrence = basis.recurrence((small + large) as usize, control)?;
        let sparse = |dense: &Vec<Scalar>| {
            (0..).zip(dense).filter(|(_, c)| !c.is_zero()).map(|(k, c)| (k, convert(c))).collect()
        };
        let row = |b: u32| {
            control.check()?;
            let unit: Vec<Scalar> = (0..=b).map(|k| i64::from(k == b).into()).collect();
            Ok(recurrence.multiples(&unit, small as usize).iter().map(sparse).collect())
        };
        Ok(Self(Some((0..=large).map(row).collect::<Result<_>>()?)))
    }

    pub fn are_trivial(&self) -> bool {
        self.0.is_none()
    }

    /// The product of two tensor-product basis functions.
    pub fn of_labels(&self, a: &[u32], b: &[u32]) -> SmallVec<[(Label, T); 1]> {
        let Some(table) = &self.0 else { return smallvec![(a.iter().zip(b).map(|(a, b)| a + b).collect(), T::one())] };
        a.iter().zip(b).fold(smallvec![(Label::new(), T::one())], |terms: SmallVec<_>, (&a, &b)| {
            let factors = &table[b as usize][a as usize];
            let extend = |(label, weight): &(Label, T), (k, c): &(u32, T)| {
                (label.iter().copied().chain([*k]).collect(), weight.times(c))
            };
            terms.iter().flat_map(|term| factors.iter().map(move |factor| extend(term, factor))).collect()
        })
    }

    /// Adds the product of two expansions in one variable to `sum`.
    #[inline(always)]
    pub fn add_product(&self, sum: &mut [T], a: &[T], b: &[T]) {
        for (i, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            match &self.0 {
                None => sum[i..].iter_mut().zip(b).for_each(|(sum, b)| sum.add_product(a, b)),
                Some(table) => {
                    for (b, row) in b.iter().zip(table).filter(|(b, _)| !b.is_zero()) {
                        let product = a.times(b);
                        row[i].iter().for_each(|(k, weight)| sum[*k as usize].add_product(&product, weight));
                    }
                }
            }
        }
    }
}

/// For each k, the terms (i, j, c) of (φₖ(s) - φₖ(t))/(s - t) = Σ c·φᵢ(s)φⱼ(t).
pub(super) struct Differences(Option<Vec<Vec<(u32, u32, Scalar)>>>);

impl Differences {
    pub fn new(basis: &Basis, degree: u32, control: &Control) -> Result<Self> {
        if basis.is_monomial() {
            return Ok(Self(None));
        }
        control.allow_numbers(f64::from(degree).powi(3) / 6.0, 0.0)?;
        let n = degree as usize;
        let recurrence = basis.recurrence(n, control)?;
        let mut table = vec![Vec::new(); n + 1];
        for j in 0..n {
            control.check()?;
            // Dₖ₊₁ follows the basis's recurrence with s·Dₖ + φₖ(t) in place of x·φₖ; these are the parts with φⱼ(t).
            let parts = recurrence.apply(n, Vec::new(), |k, part| {
                let mut product = if k < j { Vec::new() } else { recurrence.times_x(part) };
                if k == j {
                    product[0] = Scalar::one();
                }
                product
            });
            for (terms, part) in table.iter_mut().zip(parts) {
                terms.extend((0..).zip(part).filter(|(_, c)| !c.is_zero()).map(|(i, c)| (i, j as u32, c)));
            }
        }
        Ok(Self(Some(table)))
    }

    pub fn of(&self, k: u32) -> Vec<(u32, u32, Scalar)> {
        match &self.0 {
            Some(table) => table[k as usize].clone(),
            None => (0..k).map(|i| (i, k - 1 - i, Scalar::one())).collect(),
        }
    }
}

/// (p(x) - p(y))/(x - y) = Σ αᵢ·bᵢ₊₁(y)·φᵢ(x), where the bᵢ are Clenshaw's shifts of p in the basis.
pub(crate) fn divided_difference(
    p: &Polynomial,
    x: Symbol,
    y: &Polynomial,
    basis: &Basis,
    control: &Control,
) -> Result<Polynomial> {
    let coefficients = basis.coefficients(p, x, control)?;
    y.plus(&x.into()).allow_power(p.degree(x).into(), control)?;
    let recurrence = basis.recurrence(coefficients.len() - 1, control)?.map(|c| Polynomial::from(c.clone()));
    Ok(recurrence.evaluate(&recurrence.quotient(&coefficients, y), &x.into()))
}
