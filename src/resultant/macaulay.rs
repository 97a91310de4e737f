//! Matrices whose rows are multiples of the equations: Sylvester's for two unknowns, and Macaulay's for any number.

use rustc_hash::FxHashMap;

use super::Label;
use super::cayley::Tensor;
use super::tables::Products;
use crate::control::{Control, Limit};
use crate::error::{Error, Result, counted};
use crate::matrix::zeros;
use crate::number::{Ring, Scalar};
use crate::order::Order;
use crate::poly::{Monomial, Symbol, System, binomial};

/// A row's label is the number of its equation, from 1, followed by the index of the basis function that multiplies it.
pub(super) fn multiples(
    system: &System,
    visible: &[Symbol],
    rows: Vec<Label>,
    columns: Vec<Label>,
    control: &Control,
) -> Result<Tensor> {
    let largest = rows.iter().flat_map(|row| &row[1..]).copied().max().unwrap_or(0);
    let products = Products::new(system.basis(), system.max_degree(visible), largest, Scalar::clone, control)?;
    let equations: Vec<_> = system.expansions().iter().map(|p| p.grouped(visible)).collect();
    let places: FxHashMap<&Label, usize> = columns.iter().zip(0..).collect();
    let mut entries = zeros::<crate::poly::Polynomial>(rows.len(), columns.len());
    for (i, row) in rows.iter().enumerate() {
        control.check()?;
        for (indices, coefficient) in &equations[row[0] as usize - 1] {
            for (label, weight) in products.of_labels(indices, &row[1..]) {
                entries[(i, places[&label])].add(&coefficient.scaled(&weight));
            }
        }
    }
    Ok(Tensor { rows, columns, entries })
}

fn visible(system: &System) -> &[Symbol] {
    &system.unknowns()[..system.unknowns().len() - 1]
}

/// With degrees τ₁ and τ₂ in the visible unknown: the rows φᵢ·p₁ for i < τ₂, then φᵢ·p₂ for i < τ₁.
pub(super) fn sylvester(system: &System, control: &Control) -> Result<Tensor> {
    let &[x] = visible(system) else {
        let given = counted(system.unknowns().len(), "unknown");
        return Err(Error::undefined(format!("the Sylvester matrix is for two unknowns, but the system has {given}"))
            .with_help("the Cayley and Macaulay matrices take any number"));
    };
    let [first, second] = [0, 1].map(|k| system.expansions()[k].degree(x));
    control.allow(Limit::Matrix, (first + second).into())?;
    if first + second == 0 {
        return Err(Error::undefined(format!("neither equation holds `{x}`, so the Sylvester matrix is empty"))
            .with_help(format!("hide = {x}")));
    }
    let rows = (0..second).map(|i| [1, i]).chain((0..first).map(|i| [2, i])).map(|label| label[..].into());
    multiples(system, &[x], rows.collect(), (0..first + second).map(|k| [k][..].into()).collect(), control)
}

/// The equations i whose pure power xᵢ^dᵢ divides a column's monomial, made homogeneous by a last variable.
fn owners<'a>(column: &'a [u32], degrees: &'a [u32], top: u32) -> impl Iterator<Item = usize> + 'a {
    let spare = top - column.iter().sum::<u32>();
    (0..degrees.len()).filter(move |&i| *column.get(i).unwrap_or(&spare) >= degrees[i])
}

/// The degrees dᵢ in the visible unknowns, and Macaulay's degree 1 + Σ(dᵢ - 1).
fn degrees(system: &System) -> Result<(Vec<u32>, u32)> {
    let degrees: Vec<u32> = system.expansions().iter().map(|p| p.degree_in(visible(system))).collect();
    let top = (degrees.iter().sum::<u32>() + 1).checked_sub(degrees.len() as u32).ok_or_else(|| {
        Error::undefined("too few equations hold a visible unknown, so the Macaulay matrix is empty")
            .with_help("hide another unknown")
    })?;
    Ok((degrees, top))
}

/// One column for each monomial up to Macaulay's degree, and in the same order one row: the monomial with its first
/// owner's pure power replaced by that equation. Pure powers therefore give the identity.
pub(super) fn macaulay(system: &System, control: &Control) -> Result<Tensor> {
    let (visible, (degrees, top)) = (visible(system), degrees(system)?);
    control.allow(Limit::Matrix, binomial(top.into(), visible.len() as f64))?;
    let mut columns: Vec<Label> =
        Monomial::up_to_degree(visible, top).iter().map(|m| m.exponents(visible).into()).collect();
    columns.order_by_key(|label| (label.iter().sum::<u32>(), label.iter().rev().copied().collect::<Label>()));
    let row = |column: &Label| {
        let owner = owners(column, &degrees, top).next().expect("at Macaulay's degree some pure power divides");
        let rest = column.iter().enumerate().map(|(k, &index)| if k == owner { index - degrees[k] } else { index });
        [owner as u32 + 1].into_iter().chain(rest).collect()
    };
    multiples(system, visible, columns.iter().map(row).collect(), columns, control)
}

/// The rows and columns of the extraneous minor: those whose monomial has more than one owner.
pub(super) fn extraneous(system: &System, columns: &[Label]) -> Result<Vec<usize>> {
    let (degrees, top) = degrees(system)?;
    let shared = |column: &Label| column.iter().sum::<u32>() <= top && owners(column, &degrees, top).count() > 1;
    Ok((0..columns.len()).filter(|&j| shared(&columns[j])).collect())
}
