//! The characteristic polynomial of a floating matrix.

use super::dense::Matrix;
use crate::control::Control;
use crate::error::Result;
use crate::number::Entry;
use crate::poly::Recurrence;

/// A similar matrix with zeros below its subdiagonal, by elimination with pivoting.
fn hessenberg<T: Entry>(mut matrix: Matrix<T>, control: &Control) -> Result<Matrix<T>> {
    let n = matrix.nrows();
    for k in 1..n {
        control.check()?;
        let pivot =
            (k..n).fold(k, |best, i| if matrix[(i, k - 1)].size() > matrix[(best, k - 1)].size() { i } else { best });
        matrix.swap_rows(k, pivot);
        matrix.swap_columns(k, pivot);
        for i in k + 1..n {
            if matrix[(i, k - 1)].is_zero() {
                continue;
            }
            let factor = matrix[(i, k - 1)].over(&matrix[(k, k - 1)]);
            (k - 1..n).for_each(|j| matrix[(i, j)] = matrix[(i, j)].minus(&factor.times(&matrix[(k, j)])));
            (0..n).for_each(|j| matrix[(j, k)] = matrix[(j, k)].plus(&factor.times(&matrix[(j, i)])));
        }
    }
    Ok(matrix)
}

/// The coefficients of det(zI - M) in a basis, by expanding each leading minor along its last column.
pub(crate) fn characteristic<T: Entry>(matrix: Matrix<T>, basis: &Recurrence<T>, control: &Control) -> Result<Vec<T>> {
    let (matrix, mut minors) = (hessenberg(matrix, control)?, vec![vec![T::one()]]);
    for k in 0..matrix.nrows() {
        let (mut next, mut chain) = (basis.times_x(&minors[k]), T::one());
        for i in (0..=k).rev() {
            let factor = chain.times(&matrix[(i, k)]);
            next.iter_mut().zip(&minors[i]).for_each(|(sum, c)| sum.sub_product(&factor, c));
            chain = chain.times(&matrix[(i, i.max(1) - 1)]);
        }
        minors.push(next);
    }
    Ok(minors.swap_remove(matrix.nrows()))
}
