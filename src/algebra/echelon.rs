//! A reduced echelon form modulo a prime, built one row at a time.

use crate::number::PrimeField;

/// A row whose first nonzero entry is a 1, in a column where the other rows are zero.
pub(super) struct Pivot {
    pub column: usize,
    pub row: Vec<u32>,
}

/// Adds a row, and gives its column if it was new.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn include(echelon: &mut Vec<Pivot>, mut row: Vec<u32>, field: PrimeField) -> Option<usize> {
    for Pivot { column: lead, row: other } in echelon.iter() {
        let factor = field.sub(0, row[*lead]);
        if factor != 0 {
            field.add_multiple(&mut row[*lead..], factor, &other[*lead..]);
        }
    }
    let lead = row.iter().position(|&c| c != 0)?;
    let scale = field.inverse(row[lead]);
    row.iter_mut().for_each(|c| *c = field.mul(*c, scale));
    for Pivot { row: other, .. } in echelon.iter_mut().filter(|other| other.row[lead] != 0) {
        let factor = field.sub(0, other[lead]);
        field.add_multiple(&mut other[lead..], factor, &row[lead..]);
    }
    echelon.push(Pivot { column: lead, row });
    Some(lead)
}
