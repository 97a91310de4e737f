//! Dense matrices over any ring.

use crate::error::Result;
use crate::number::{Entry, Ring, fused};

/// Stored by columns.
pub(crate) type Matrix<T> = nalgebra::DMatrix<T>;

pub(crate) fn zeros<T: Ring>(rows: usize, columns: usize) -> Matrix<T> {
    Matrix::from_vec(rows, columns, vec![T::zero(); rows * columns])
}

pub(crate) fn identity<T: Ring>(size: usize) -> Matrix<T> {
    Matrix::from_fn(size, size, |i, j| T::from_i64((i == j).into()))
}

/// Like nalgebra's `map`, without cloning the entries.
pub(crate) fn mapped<T, U: nalgebra::Scalar>(matrix: &Matrix<T>, f: impl FnMut(&T) -> U) -> Matrix<U> {
    Matrix::from_vec(matrix.nrows(), matrix.ncols(), matrix.as_slice().iter().map(f).collect())
}

pub(crate) fn try_mapped<T, U: nalgebra::Scalar>(
    matrix: &Matrix<T>,
    f: impl FnMut(&T) -> Result<U>,
) -> Result<Matrix<U>> {
    Ok(Matrix::from_vec(matrix.nrows(), matrix.ncols(), matrix.as_slice().iter().map(f).collect::<Result<_>>()?))
}

pub(crate) fn adjoint<T: Entry>(matrix: &Matrix<T>) -> Matrix<T> {
    Matrix::from_fn(matrix.ncols(), matrix.nrows(), |i, j| matrix[(j, i)].conjugate())
}

pub(crate) fn times_vector<T: Ring>(matrix: &Matrix<T>, vector: &[T]) -> Vec<T> {
    fused::<T, _>(
        #[inline(always)]
        || sum_of_columns(matrix, vector),
    )
}

#[inline(always)]
fn sum_of_columns<T: Ring>(matrix: &Matrix<T>, vector: &[T]) -> Vec<T> {
    let mut result = vec![T::zero(); matrix.nrows()];
    for (column, x) in matrix.as_slice().chunks(matrix.nrows().max(1)).zip(vector).filter(|(_, x)| !x.is_zero()) {
        for (sum, a) in result.iter_mut().zip(column) {
            sum.add_product(a, x);
        }
    }
    result
}

pub(crate) fn product<T: Ring>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    if b.is_empty() {
        return zeros(a.nrows(), b.ncols());
    }
    let entries = b.as_slice().chunks(b.nrows()).flat_map(|column| times_vector(a, column));
    Matrix::from_vec(a.nrows(), b.ncols(), entries.collect())
}
