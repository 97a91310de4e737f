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

/// The coefficients of det(sI + matrix), from the constant term up, by way of a similar Hessenberg matrix.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(crate) fn modular_characteristic(matrix: Matrix<u32>, field: PrimeField, control: &Control) -> Result<Vec<u32>> {
    let n = matrix.nrows();
    let mut columns: Vec<Vec<u32>> = matrix.as_slice().chunks(n.max(1)).map(<[u32]>::to_vec).collect();
    for k in 1..n.saturating_sub(1) {
        control.check()?;
        let Some(pivot) = (k..n).find(|&i| columns[k - 1][i] != 0) else { continue };
        columns.swap(k, pivot);
        columns.iter_mut().for_each(|column| column.swap(k, pivot));
        let scale = field.inverse(columns[k - 1][k]);
        let factors: Vec<u32> = columns[k - 1][k + 1..].iter().map(|&c| field.mul(c, scale)).collect();
        for column in columns[k - 1..].iter_mut().filter(|column| column[k] != 0) {
            let factor = field.sub(0, column[k]);
            field.add_multiple(&mut column[k + 1..], factor, &factors);
        }
        let (done, later) = columns.split_at_mut(k + 1);
        for (column, &factor) in later.iter().zip(&factors).filter(|(_, factor)| **factor != 0) {
            field.add_multiple(&mut done[k], factor, column);
        }
    }
    // Each leading minor is expanded along its last column.
    let mut minors = vec![vec![1]];
    for (k, column) in columns.iter().enumerate() {
        let (mut next, mut below) = ([&[0], &minors[k][..]].concat(), 1);
        for i in (0..=k).rev() {
            field.add_multiple(&mut next, field.mul(column[i], below), &minors[i]);
            below = if i > 0 { field.mul(below, field.sub(0, columns[i - 1][i])) } else { 0 };
        }
        minors.push(next);
    }
    Ok(minors.swap_remove(n))
}

pub(crate) fn modular_rank(matrix: Matrix<u32>, field: PrimeField, control: &Control) -> Result<usize> {
    Ok(eliminate(matrix, field, control)?.0)
}

pub(crate) fn modular_determinant(matrix: Matrix<u32>, field: PrimeField, control: &Control) -> Result<u32> {
    let size = matrix.nrows();
    eliminate(matrix, field, control).map(|(rank, determinant)| if rank == size { determinant } else { 0 })
}
