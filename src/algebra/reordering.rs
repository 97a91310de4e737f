//! From a Gröbner basis in the graded reverse lexicographic order, which is the cheapest, to one in another order.

use super::groebner::{Groebner, MonomialOrder};
use super::quotient::Quotient;
use super::sparse::SparsePolynomial;
use crate::control::Control;
use crate::error::Result;
use crate::number::PrimeField;

/// The elements of the reduced basis that hold none of the first `skipped` unknowns, in descending order.
pub(super) fn reordered(
    mut basis: Groebner,
    order: &MonomialOrder,
    skipped: usize,
    control: &Control,
) -> Result<Vec<SparsePolynomial>> {
    let (field, n) = (basis.field, basis.unknowns);
    if basis.is_finite() && *order != MonomialOrder::grevlex(n) {
        return by_linear_algebra(&Quotient::new(&mut basis, control)?, field, order, skipped, control);
    }
    let mut elements = basis.reduced(control)?;
    let is_free = |p: &SparsePolynomial| p.degrees()[..skipped].iter().all(|&degree| degree == 0);
    let keeps_its_lead = |p: &SparsePolynomial| p.terms().all(|(e, _)| order.compare(e, &p.exponents[..n]).is_le());
    if !elements.iter().all(keeps_its_lead) {
        // Made homogeneous, a graded basis generates all of the homogeneous ideal, so no degree is worked on twice.
        let homogeneous: Vec<_> = elements.iter().map(SparsePolynomial::homogenized).collect();
        let whole = Groebner::new(&homogeneous, order.homogenized(), field, control)?;
        elements = whole.elements().map(|p| p.without_last_unknown()).collect();
    }
    elements.retain(is_free);
    Groebner::from_basis(&elements, order.clone(), field).reduced(control)
}

/// A vector of coordinates in echelon form, followed by the combination of standard monomials that has them.
struct Row {
    pivot: usize,
    entries: Vec<u32>,
}

/// A monomial that is still to be looked at: an unknown times an earlier standard one, or else 1.
struct Candidate {
    exponents: Vec<u32>,
    origin: Option<(usize, usize)>,
}

/// The method of Faugère, Gianni, Lazard and Mora, for finitely many roots. The monomials are taken in ascending
/// order, and each one whose coordinates depend on those before it gives an element of the basis.
fn by_linear_algebra(
    quotient: &Quotient,
    field: PrimeField,
    order: &MonomialOrder,
    skipped: usize,
    control: &Control,
) -> Result<Vec<SparsePolynomial>> {
    let (n, size) = (order.unknowns(), quotient.size());
    control.allow_numbers((size * size) as f64 / 2.0, 0.0)?;
    let (mut standard, mut rows) = (Vec::<(Vec<u32>, Vec<u32>)>::new(), Vec::<Row>::new());
    let (mut basis, mut pending) =
        (Vec::<SparsePolynomial>::new(), vec![Candidate { exponents: vec![0; n], origin: None }]);
    while let Some(Candidate { exponents, origin }) = pending.pop() {
        control.check()?;
        if basis.iter().any(|p| p.exponents.iter().zip(&exponents).all(|(lead, e)| lead <= e)) {
            continue;
        }
        let coordinates = match origin {
            Some((unknown, parent)) => quotient.times_unknown(&standard[parent].1, unknown),
            None => (0..size).map(|k| u32::from(k == 0)).collect(),
        };
        let mut entries = [&coordinates[..], &vec![0; standard.len()], &[1]].concat();
        eliminate(&mut entries, &rows, field);
        let Some(pivot) = entries[..size].iter().position(|&c| c != 0) else {
            let mut p = SparsePolynomial::monomial(exponents);
            let tail = standard.iter().zip(&entries[size..]).rev().filter(|(_, c)| **c != 0);
            tail.for_each(|((exponents, _), &c)| p.push(exponents, c));
            basis.push(p);
            continue;
        };
        let scale = field.inverse(entries[pivot]);
        rows.push(Row { pivot, entries: entries.into_iter().map(|c| field.mul(c, scale)).collect() });
        for unknown in skipped..n {
            let mut next = exponents.clone();
            next[unknown] += 1;
            if let Err(place) = pending.binary_search_by(|other| order.compare(&next, &other.exponents)) {
                pending.insert(place, Candidate { exponents: next, origin: Some((unknown, standard.len())) });
            }
        }
        standard.push((exponents, coordinates));
    }
    basis.reverse();
    Ok(basis)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn eliminate(entries: &mut [u32], rows: &[Row], field: PrimeField) {
    for Row { pivot, entries: other } in rows {
        if entries[*pivot] != 0 {
            let factor = field.sub(0, entries[*pivot]);
            field.add_multiple(&mut entries[*pivot..], factor, &other[*pivot..]);
        }
    }
}
