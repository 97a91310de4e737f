//! Plane rotations, applied so that memory is walked along columns.

use std::ops::Range;

use crate::matrix::Matrix;
use crate::number::{Entry, Field, Real, Ring};

/// The unitary matrix [c, s; -conj(s), c] with c real, acting on the pair (`at`, `at` + 1).
#[derive(Clone, Debug)]
pub(super) struct Rotation<T: Entry> {
    pub at: usize,
    cosine: T::Real,
    sine: T,
}

impl<T: Entry> Rotation<T> {
    /// The rotation that takes (a, b) to (r, 0).
    #[inline(always)]
    pub fn clearing(at: usize, a: &T, b: &T) -> Self {
        if b.is_zero() {
            return Self { at, cosine: T::Real::one(), sine: T::zero() };
        }
        let size = a.modulus();
        let length = size.hypotenuse(&b.modulus());
        let unit = b.conjugate().over(&T::from_real(length.clone()));
        let sine = if a.is_zero() { unit } else { unit.times(&a.over(&T::from_real(size.clone()))) };
        Self { at, cosine: size.over(&length), sine }
    }

    /// The rotation that takes (a, b) to (0, r).
    #[inline(always)]
    pub fn clearing_first(at: usize, a: &T, b: &T) -> Self {
        let Self { cosine, sine, .. } = Self::clearing(at, b, a);
        Self { at, cosine, sine: sine.conjugate().negated() }
    }

    pub fn moved(self, at: usize) -> Self {
        Self { at, ..self }
    }

    #[inline(always)]
    pub fn conjugate(&self) -> Self {
        Self { sine: self.sine.conjugate(), ..self.clone() }
    }

    #[inline(always)]
    pub fn apply(&self, x: &mut T, y: &mut T) {
        let first = x.scaled(&self.cosine).plus(&self.sine.times(y));
        *y = y.scaled(&self.cosine).minus(&self.sine.conjugate().times(x));
        *x = first;
    }

    /// Rotates a pair of entries of one column.
    #[inline(always)]
    pub fn apply_within(&self, column: &mut [T]) {
        if let [x, y] = &mut column[self.at..self.at + 2] {
            self.apply(x, y);
        }
    }

    #[inline(always)]
    pub fn rotate_columns(&self, matrix: &mut Matrix<T>, rows: Range<usize>) {
        let n = matrix.nrows();
        let (x, y) = matrix.as_mut_slice()[self.at * n..].split_at_mut(n);
        for (x, y) in x[rows.clone()].iter_mut().zip(&mut y[rows]) {
            self.apply(x, y);
        }
    }
}

/// Applies a sequence of row rotations to some columns. Eight columns go together: for a
/// long sequence they are copied side by side, so that each rotation is a few vector instructions.
#[inline(always)]
pub(super) fn rotate_rows<T: Entry>(rotations: &[Rotation<T>], matrix: &mut Matrix<T>, columns: Range<usize>) {
    let n = matrix.nrows();
    let start = columns.start.min(columns.end);
    if let [rotation] = rotations {
        let entries = &mut matrix.as_mut_slice()[start * n..columns.end * n];
        return entries.chunks_exact_mut(n).for_each(|column| rotation.apply_within(column));
    }
    let (first, last) =
        rotations.iter().fold((n, 0), |(first, last), rotation| (first.min(rotation.at), last.max(rotation.at + 2)));
    let mut lanes: Vec<[T; 8]> = Vec::new();
    for block in matrix.as_mut_slice()[start * n..columns.end * n].chunks_mut(8 * n) {
        if rotations.len() >= 16 && block.len() == 8 * n && !std::mem::needs_drop::<T>() {
            lanes.resize_with(last - first, || std::array::from_fn(|_| T::zero()));
            for (j, column) in block.chunks_exact(n).enumerate() {
                for (entry, lane) in column[first..last].iter().zip(&mut lanes) {
                    lane[j].clone_from(entry);
                }
            }
            for rotation in rotations {
                if let [x, y] = &mut lanes[rotation.at - first..][..2] {
                    let (mut a, mut b) = (x.clone(), y.clone());
                    for (a, b) in a.iter_mut().zip(&mut b) {
                        rotation.apply(a, b);
                    }
                    (*x, *y) = (a, b);
                }
            }
            for (j, column) in block.chunks_exact_mut(n).enumerate() {
                for (entry, lane) in column[first..last].iter_mut().zip(&lanes) {
                    entry.clone_from(&lane[j]);
                }
            }
            continue;
        }
        for rotation in rotations {
            for column in block.chunks_exact_mut(n) {
                rotation.apply_within(column);
            }
        }
    }
}
