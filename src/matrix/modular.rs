//! Elimination over a prime field.

use super::Matrix;
use crate::control::Control;
use crate::error::Result;
use crate::number::PrimeField;

/// The rank, and the product of the pivots with the sign of the swaps.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn eliminate(mut matrix: Matrix<u32>, field: PrimeField, control: &Control) -> Result<(usize, u32)> {
    let (rows, columns) = matrix.shape();
    let (mut rank, mut determinant) = (0, 1);
    for row in 0..rows {
        control.check()?;
        let Some(pivot) = (rank..columns).find(|&j| matrix[(row, j)] != 0) else { continue };
        if pivot != rank {
            matrix.swap_columns(pivot, rank);
            determinant = field.sub(0, determinant);
        }
        let (done, rest) = matrix.as_mut_slice().split_at_mut((rank + 1) * rows);
        let source = &done[rank * rows + row..];
        determinant = field.mul(determinant, source[0]);
        let scale = field.sub(0, field.inverse(source[0]));
        for column in rest.chunks_mut(rows) {
            let factor = field.mul(column[row], scale);
            if factor != 0 {
                field.add_multiple(&mut column[row..], factor, source);
            }
        }
        rank += 1;
    }
    Ok((rank, determinant))
}

pub(crate) fn modular_rank(matrix: Matrix<u32>, field: PrimeField, control: &Control) -> Result<usize> {
    Ok(eliminate(matrix, field, control)?.0)
}

pub(crate) fn modular_determinant(matrix: Matrix<u32>, field: PrimeField, control: &Control) -> Result<u32> {
    let size = matrix.nrows();
    eliminate(matrix, field, control).map(|(rank, determinant)| if rank == size { determinant } else { 0 })
}
