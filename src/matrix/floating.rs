//! Factorizations in real or complex floats of any precision.

use super::{Matrix, identity};
use crate::number::{Complex, ComplexExt, Entry, Field, norm};

/// Gaussian elimination with partial pivoting.
pub(crate) struct Lu<T> {
    factors: Matrix<T>,
    swaps: Vec<usize>,
}

impl<T: Entry> Lu<T> {
    pub fn new(matrix: Matrix<T>) -> Self {
        let (n, mut factors) = (matrix.nrows(), matrix);
        let mut swaps = Vec::with_capacity(n);
        for k in 0..n {
            let pivot =
                (k + 1..n).fold(k, |best, i| if factors[(i, k)].size() > factors[(best, k)].size() { i } else { best });
            swaps.push(pivot);
            factors.swap_rows(k, pivot);
            let (done, rest) = factors.as_mut_slice().split_at_mut((k + 1) * n);
            let (head, multipliers) = done[k * n..].split_at_mut(k + 1);
            if head[k].is_zero() {
                continue;
            }
            multipliers.iter_mut().for_each(|a| *a = a.over(&head[k]));
            for column in rest.chunks_mut(n).filter(|column| !column[k].is_zero()) {
                let (head, tail) = column.split_at_mut(k + 1);
                tail.iter_mut().zip(&*multipliers).for_each(|(a, m)| a.sub_product(m, &head[k]));
            }
        }
        Self { factors, swaps }
    }

    pub fn pivots(&self) -> impl Iterator<Item = &T> {
        self.factors.as_slice().iter().step_by(self.swaps.len() + 1)
    }

    pub fn is_singular(&self) -> bool {
        self.pivots().any(|pivot| pivot.is_zero() || !pivot.finite())
    }

    /// Replaces pivots below `floor` by it, as inverse iteration needs.
    pub fn with_floor(mut self, floor: &T::Real) -> Self {
        let step = self.swaps.len() + 1;
        let small = self.factors.as_mut_slice().iter_mut().step_by(step).filter(|pivot| pivot.size() < *floor);
        small.for_each(|pivot| *pivot = T::from_real(floor.clone()));
        self
    }

    fn sign(&self) -> i64 {
        if self.swaps.iter().enumerate().filter(|(k, pivot)| k != *pivot).count() % 2 == 1 { -1 } else { 1 }
    }

    /// The determinant as a number near 1, or zero, times a power of two, so that nothing overflows on the way.
    pub fn determinant(&self) -> (T, i64) {
        let (mut mantissa, mut exponent) = (T::from_i64(self.sign()), 0);
        for pivot in self.pivots() {
            let product = mantissa.times(pivot);
            let size = Some(product.log_size()).filter(|size| size.is_finite()).unwrap_or(0.0) as i64;
            (mantissa, exponent) = (product.shifted(-size), exponent + size);
        }
        (mantissa, exponent)
    }

    /// Overwrites b with A⁻¹b.
    pub fn solve(&self, b: &mut [T]) {
        let columns = || self.factors.as_slice().chunks(self.swaps.len().max(1)).enumerate();
        self.swaps.iter().enumerate().for_each(|(k, &pivot)| b.swap(k, pivot));
        for (k, column) in columns() {
            let (head, tail) = b.split_at_mut(k + 1);
            if !head[k].is_zero() {
                tail.iter_mut().zip(&column[k + 1..]).for_each(|(b, a)| b.sub_product(a, &head[k]));
            }
        }
        for (k, column) in columns().rev() {
            let (head, tail) = b.split_at_mut(k);
            tail[0] = tail[0].over(&column[k]);
            head.iter_mut().zip(column).for_each(|(b, a)| b.sub_product(a, &tail[0]));
        }
    }

    /// Overwrites b with A⁻ᵀb, with no conjugation.
    pub fn solve_transposed(&self, b: &mut [T]) {
        let columns = || self.factors.as_slice().chunks(self.swaps.len().max(1)).enumerate();
        for (k, column) in columns() {
            b[k] = b[k].minus(&crate::number::dot(&column[..k], &b[..k])).over(&column[k]);
        }
        for (k, column) in columns().rev() {
            b[k] = b[k].minus(&crate::number::dot(&column[k + 1..], &b[k + 1..]));
        }
        self.swaps.iter().enumerate().rev().for_each(|(k, &pivot)| b.swap(k, pivot));
    }

    pub fn solve_all(&self, mut right_sides: Matrix<T>) -> Matrix<T> {
        right_sides.as_mut_slice().chunks_mut(self.swaps.len().max(1)).for_each(|column| self.solve(column));
        right_sides
    }

    pub fn inverse(&self) -> Matrix<T> {
        self.solve_all(identity(self.swaps.len()))
    }
}

/// Σ conj(aᵢ)·bᵢ.
pub(super) fn inner<T: Entry>(a: &[T], b: &[T]) -> T {
    let mut sum = T::zero();
    a.iter().zip(b).for_each(|(a, b)| sum.add_product(&a.conjugate(), b));
    sum
}

/// Orthonormalizes independent columns by Gram and Schmidt's method, applied twice to reach rounding level.
pub(crate) fn orthonormal_columns<T: Entry>(mut matrix: Matrix<T>) -> Matrix<T> {
    let rows = matrix.nrows();
    for k in 0..matrix.ncols() {
        let (done, rest) = matrix.as_mut_slice().split_at_mut(k * rows);
        let column = &mut rest[..rows];
        for earlier in done.chunks(rows).chain(done.chunks(rows)) {
            let overlap = inner(earlier, column);
            column.iter_mut().zip(earlier).for_each(|(a, b)| a.sub_product(&overlap, b));
        }
        let scale = norm(column).inverse();
        column.iter_mut().for_each(|a| *a = a.scaled(&scale));
    }
    matrix
}

/// Random orthonormal columns, real for a real type.
pub(crate) fn random_orthonormal<T: Entry>(
    rows: usize,
    columns: usize,
    bits: u32,
    rng: &mut fastrand::Rng,
) -> Matrix<T> {
    let mut draw = || T::from_complex(Complex::from_doubles(Complex::new(rng.f64() - 0.5, rng.f64() - 0.5), bits));
    orthonormal_columns(Matrix::from_fn(rows, columns, |_, _| draw()))
}
