//! Bareiss's fraction-free elimination, for exact numbers and polynomials alike.

use super::Matrix;
use crate::control::Control;
use crate::error::Result;
use crate::number::Ring;
use crate::poly::Polynomial;

/// An echelon form whose entries are all minors of the original matrix.
pub(super) struct Echelon {
    pub matrix: Matrix<Polynomial>,
    /// The column of each row's pivot.
    pub pivots: Vec<usize>,
    /// Where each row stood at first.
    pub rows: Vec<usize>,
    /// The last pivot: up to sign, the minor of the pivot rows and columns.
    pub scale: Polynomial,
    pub odd_swaps: bool,
}

impl Echelon {
    /// With `reduced`, the entries above the pivots are cleared too, and every pivot ends equal to `scale`.
    pub fn new(mut matrix: Matrix<Polynomial>, reduced: bool, control: &Control) -> Result<Self> {
        let (rows, columns) = matrix.shape();
        let (mut pivots, mut scale, mut odd_swaps) = (Vec::new(), Polynomial::one(), false);
        let mut places: Vec<usize> = (0..rows).collect();
        for column in 0..columns {
            let row = pivots.len();
            let candidates = (row..rows).filter(|&i| !matrix[(i, column)].is_zero());
            let Some(best) = candidates.min_by_key(|&i| matrix[(i, column)].terms().len()) else { continue };
            matrix.swap_rows(row, best);
            places.swap(row, best);
            odd_swaps ^= best != row;
            let pivot = matrix[(row, column)].clone();
            for i in (if reduced { 0 } else { row }..rows).filter(|&i| i != row) {
                let factor = std::mem::take(&mut matrix[(i, column)]);
                for j in (if i < row { 0 } else { column }..columns).filter(|&j| j != column) {
                    let minor =
                        pivot.multiply(&matrix[(i, j)], control)?.minus(&factor.multiply(&matrix[(row, j)], control)?);
                    matrix[(i, j)] = minor.divided_exactly(&scale, control)?;
                }
            }
            scale = pivot;
            pivots.push(column);
        }
        Ok(Self { matrix, pivots, rows: places, scale, odd_swaps })
    }
}
