//! Multiplication matrices in floats, from the null space of a Macaulay matrix in all the unknowns.
//!
//! That space is spanned by the basis functions' values at the roots. Pivoted QR chooses the functions whose values
//! are the most independent, and they become the basis of the quotient algebra.

use rustc_hash::FxHashMap;

use super::Label;
use super::macaulay::multiples;
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::matrix::{Lu, Matrix, PivotedQr, adjoint, mapped, product};
use crate::number::{Entry, Field, Real, Ring, norm};
use crate::order::Order;
use crate::poly::{Monomial, Symbol, System, binomial};

/// A basis, and for each unknown x the matrix with x·bᵢ = Σ Mᵢⱼ·bⱼ at every root.
pub(super) struct Algebra<T> {
    pub basis: Vec<Label>,
    pub matrices: Vec<Matrix<T>>,
}

/// The indices up to a total degree, the lowest degrees first.
fn labels(unknowns: &[Symbol], degree: u32) -> Vec<Label> {
    let mut all: Vec<Label> =
        Monomial::up_to_degree(unknowns, degree).iter().map(|m| m.exponents(unknowns).into()).collect();
    all.order_by_key(|label| (label.iter().sum::<u32>(), label.clone()));
    all
}

/// Orthonormal columns that span what the multiples of the equations up to a degree send to zero.
fn null_space<T: Entry>(system: &System, degree: u32, bits: u32, control: &Control) -> Result<Matrix<T>> {
    let (unknowns, degrees) = (system.unknowns(), system.degrees());
    control.allow(Limit::Matrix, binomial(degree.into(), unknowns.len() as f64))?;
    let of_equation = |(number, own): (u32, &u32)| {
        labels(unknowns, degree - own).into_iter().map(move |label| [number].into_iter().chain(label).collect())
    };
    let rows = (1..).zip(&degrees).flat_map(of_equation).collect();
    let entries = multiples(system, unknowns, rows, labels(unknowns, degree), control)?.entries;
    let mut matrix = adjoint(&mapped(&entries, |c| c.constant_term().to_entry::<T>(bits)));
    for row in matrix.as_mut_slice().chunks_mut(entries.ncols()).filter(|row| !norm(row).is_zero()) {
        let scale = norm(row).inverse();
        row.iter_mut().for_each(|c| *c = c.scaled(&scale));
    }
    // The null space is never smaller than Bézout's number.
    let most = entries.ncols().saturating_sub(degrees.iter().map(|&n| n as usize).product());
    let qr = PivotedQr::new(&matrix, &T::Real::roundoff(bits * 9 / 10), most, control)?;
    Ok(qr.q(qr.pivots.len()..entries.ncols()))
}

/// For a square system of floats.
///
/// Roots at infinity show only in the functions of the highest degrees. So the degree is raised until the rank of the
/// null space's rows pauses on its way up, and that rank is the number of finite roots.
pub(super) fn algebra<T: Entry>(system: &System, bits: u32, control: &Control) -> Result<Algebra<T>> {
    let (unknowns, degrees) = (system.unknowns(), system.degrees());
    let highest = degrees.iter().copied().max().unwrap_or(0);
    let first = (degrees.iter().sum::<u32>() + 1).saturating_sub(degrees.len() as u32).max(highest).max(1);
    let (floor, bezout) = (T::Real::roundoff(bits * 7 / 10), degrees.iter().map(|&n| n as usize).product::<usize>());
    let mut nullity = None;
    for degree in first..=2 * first + 4 {
        let (space, all) = (null_space::<T>(system, degree, bits, control)?, labels(unknowns, degree));
        let up_to = |degree: u32| {
            let count = all.partition_point(|label| label.iter().sum::<u32>() <= degree);
            PivotedQr::new(&adjoint(&space.rows(0, count).into_owned()), &floor, usize::MAX, control)
        };
        let mut rank = space.ncols();
        for lower in (highest.max(1) - 1..degree).rev() {
            let chosen = up_to(lower)?;
            if chosen.pivots.len() >= rank && rank <= bezout {
                return in_basis(system, &space, &all, chosen, bits, control);
            }
            rank = chosen.pivots.len();
        }
        // Without a pause, a space that keeps growing may still have a curve only at infinity, but not for long.
        if degree > first + highest + 1 && nullity.is_some_and(|before| space.ncols() > before) {
            break;
        }
        nullity = Some(space.ncols());
    }
    Err(Error::failed(format!("at {bits} bits, the null space of the Macaulay matrix shows no finite number of roots"))
        .with_help("there may be infinitely many, or they may differ too much in size; `count` tells which"))
}

fn in_basis<T: Entry>(
    system: &System,
    space: &Matrix<T>,
    labels: &[Label],
    chosen: PivotedQr<T>,
    bits: u32,
    control: &Control,
) -> Result<Algebra<T>> {
    let (values, mut rows) = (product(space, &chosen.q(0..chosen.pivots.len())), chosen.pivots);
    rows.order();
    let (n, places): (_, FxHashMap<&Label, usize>) = (rows.len(), labels.iter().zip(0..).collect());
    let degree = labels.last().map_or(0, |label| label.iter().sum::<u32>()) as usize;
    let recurrence = system.basis().recurrence(degree, control)?.map(|c| c.to_entry::<T>(bits));
    let lu = Lu::new(Matrix::from_fn(n, n, |j, i| values[(rows[i], j)].clone()));
    let matrix = |axis: usize| {
        let mut products = Matrix::from_element(n, n, T::zero());
        for (i, &row) in rows.iter().enumerate() {
            let mut label = labels[row].clone();
            let unit: Vec<T> = (0..=label[axis]).map(|k| T::from_i64((k == label[axis]).into())).collect();
            for (index, weight) in (0..).zip(recurrence.times_x(&unit)).filter(|term| !term.1.is_zero()) {
                label[axis] = index;
                (0..n).for_each(|j| products[(j, i)].add_product(&weight, &values[(places[&label], j)]));
            }
        }
        lu.solve_all(products).transpose()
    };
    let matrices: Vec<_> = (0..system.unknowns().len()).map(matrix).collect();
    if !matrices.iter().flatten().all(Entry::finite) {
        return Err(Error::failed(format!("at {bits} bits, the quotient algebra has no basis that can be inverted")));
    }
    Ok(Algebra { basis: rows.iter().map(|&row| labels[row].clone()).collect(), matrices })
}
