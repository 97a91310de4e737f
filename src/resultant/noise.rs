//! Telling the rows and columns of a floating Cayley matrix that hold nothing but rounding errors.
//!
//! The determinant's terms cancel, often in whole rows and columns. Running the same construction on the moduli, with
//! every sign made plus, bounds what is left of them in floating point.

use rustc_hash::FxHashMap;

use super::cayley::{Tensor, expand};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::number::{Ring, Scalar};
use crate::poly::{Polynomial, System};

/// A sum of moduli.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Size(f64);

impl Ring for Size {
    fn from_i64(value: i64) -> Self {
        Self(value.abs() as f64)
    }
    fn is_zero(&self) -> bool {
        self.0 == 0.0
    }
    fn plus(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(other)
    }
    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }
    fn negated(&self) -> Self {
        *self
    }
}

/// Drops the rows, columns and highest degrees in which no coefficient exceeds its own rounding error.
pub(super) fn without_noise(tensor: Tensor, system: &System, bits: u32, control: &Control) -> Result<Tensor> {
    let largest = |p: &Polynomial| p.scalars().map(Scalar::log_size).reduce(f64::max).unwrap_or(0.0);
    let sizes = |p: &Polynomial| {
        let scale = largest(p);
        p.terms().iter().map(|(m, c)| (m.exponents(system.unknowns()), Size((c.log_size() - scale).exp2()))).collect()
    };
    let weight = |c: &Scalar| Size(c.log_size().exp2());
    let sheet = expand(system.basis(), system.expansions().iter().map(sizes).collect(), weight, |_, _| true, control)?
        .expect("it fits");
    let bounds: FxHashMap<_, _> =
        sheet.cells().map(|(i, j, cell)| ((&sheet.row_labels[i], &sheet.column_labels[j]), cell)).collect();
    // Each equation contributes about one roundoff. At a very low precision, nothing is taken for noise.
    let roundoffs = if bits < 16 { 0.0 } else { system.unknowns().len() as f64 };
    let level = system.expansions().iter().map(largest).sum::<f64>() + roundoffs.log2() - f64::from(bits);
    let (mut rows, mut columns, mut degree) = (vec![false; tensor.rows.len()], vec![false; tensor.columns.len()], 0);
    for (place, entry) in tensor.entries.iter().enumerate() {
        let (i, j) = (place % rows.len(), place / rows.len());
        let bound = |k: u32| {
            bounds
                .get(&(&tensor.rows[i], &tensor.columns[j]))
                .and_then(|cell| cell.get(k as usize))
                .map_or(0.0, |size| size.0)
        };
        if let Some(term) =
            entry.terms().iter().find(|(m, c)| !c.is_finite() || c.log_size() > bound(m.degree()).log2() + level)
        {
            (rows[i], columns[j], degree) = (true, true, degree.max(term.0.degree()));
        }
    }
    let [rows, columns] = [rows, columns].map(|kept| (0..kept.len()).filter(|&k| kept[k]).collect::<Vec<_>>());
    if rows.is_empty() {
        // Everything is within its error bound; that is then all that this precision has to offer.
        return Ok(tensor);
    }
    let entry = |i: usize, j: usize| {
        Polynomial::from_terms(
            tensor.entries[(rows[i], columns[j])].terms().iter().filter(|term| term.0.degree() <= degree).cloned(),
        )
    };
    Ok(Tensor {
        entries: Matrix::from_fn(rows.len(), columns.len(), entry),
        rows: rows.iter().map(|&i| tensor.rows[i].clone()).collect(),
        columns: columns.iter().map(|&j| tensor.columns[j].clone()).collect(),
    })
}
