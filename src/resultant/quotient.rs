//! The resultants' rivals, which come from the quotient algebra: the multiplication matrix and the eliminant.

use super::Label;
use super::cayley::Tensor;
use super::null_space::{Algebra, algebra};
use crate::algebra::{Fraction, Ideal, MonomialOrder};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::matrix::{Matrix, characteristic, determinant, mapped, try_mapped, with_entry_type};
use crate::number::{Ring, Scalar};
use crate::poly::{Basis, Monomial, Polynomial, Symbol, System};

/// What these constructions give beside their entries.
#[derive(Clone, Debug, Default)]
pub(super) struct Extras {
    pub companions: Vec<Matrix<Scalar>>,
    pub denominators: Vec<Polynomial>,
    pub rests_on_primes: bool,
}

fn hidden(system: &System) -> Symbol {
    system.unknowns()[system.unknowns().len() - 1]
}

/// From powers of the hidden unknown to the system's basis.
fn expanded(p: &Polynomial, system: &System, control: &Control) -> Result<Polynomial> {
    Ok(Basis::MONOMIAL.convert(p, &[hidden(system)], system.basis(), control)?.rounded_to(system.bits()))
}

/// The precision at which the floating route is taken. With parameters there is none, and the exact result is rounded.
fn floating_bits(system: &System) -> Option<u32> {
    system.bits().filter(|_| system.parameters().is_empty())
}

fn finite_ideal(system: &System, extras: &mut Extras, control: &Control) -> Result<Ideal> {
    let order = MonomialOrder::grevlex(system.unknowns().len());
    let ideal = Ideal::new(system.exact(), system.unknowns(), order, false, control)?;
    if let Some(dimension @ 1..) = ideal.dimension(control)? {
        return Err(Error::undefined(format!(
            "the system has infinitely many roots (dimension {dimension}), so its quotient algebra has no finite basis"
        ))
        .with_help("remove a common factor; `eliminate` takes any system"));
    }
    extras.rests_on_primes = !ideal.is_proved;
    control.allow(Limit::Matrix, ideal.size() as f64).map(|()| ideal)
}

/// zI - M in powers of z, for the basis functions whose indices are those of the standard monomials. Each row is
/// cleared of its denominator.
fn exact_pencil(system: &System, ideal: &Ideal, extras: &mut Extras, control: &Control) -> Result<Tensor> {
    let (unknowns, z, standard) = (system.unknowns(), Polynomial::from(hidden(system)), ideal.standard_monomials());
    let times_z = |indices: &Vec<u32>| {
        let function =
            Polynomial::term(Monomial::new(unknowns.iter().copied().zip(indices.iter().copied())), Scalar::one());
        Ok(Fraction::from(system.basis().convert(&function, unknowns, &Basis::MONOMIAL, control)? * &z))
    };
    let remainders = ideal.remainders(&standard.iter().map(times_z).collect::<Result<Vec<_>>>()?, control)?;
    let row =
        |f: &Fraction| Ok(Basis::MONOMIAL.convert(f.numerator(), unknowns, system.basis(), control)?.grouped(unknowns));
    let rows: Vec<_> = remainders.iter().map(row).collect::<Result<_>>()?;
    extras.denominators = remainders.iter().map(|f| f.denominator().clone()).collect();
    let entries = Matrix::from_fn(rows.len(), rows.len(), |i, j| {
        let diagonal = if i == j { &z * &extras.denominators[i] } else { Polynomial::zero() };
        rows[i].get(&standard[j]).into_iter().fold(diagonal, |entry, c| entry - c)
    });
    let labels: Vec<Label> = standard.into_iter().map(Label::from).collect();
    Ok(Tensor { rows: labels.clone(), columns: labels, entries })
}

pub(super) fn multiplication(system: &System, extras: &mut Extras, control: &Control) -> Result<Tensor> {
    let pencil = match floating_bits(system) {
        None => exact_pencil(system, &finite_ideal(system, extras, control)?, extras, control)?,
        Some(bits) => with_entry_type!(T, bits, system.is_real(), {
            let Algebra { basis, matrices } = algebra::<T>(system, bits, control)?;
            extras.companions = matrices.iter().map(|m| mapped(m, |c| Scalar::from_entry(c, bits))).collect();
            let (own, z) = (extras.companions.pop().expect("a system has an unknown"), hidden(system));
            let entry = |i, j| Polynomial::from(z) * i64::from(i == j) - own[(i, j)].clone();
            Tensor { entries: Matrix::from_fn(basis.len(), basis.len(), entry), rows: basis.clone(), columns: basis }
        }),
    };
    if pencil.entries.is_empty() {
        let doubt = system.bits().map_or(String::new(), |bits| format!("at {bits} bits "));
        return Err(Error::undefined(format!("{doubt}the system has no root, so its multiplication matrix is empty"))
            .with_help("its eliminant is 1"));
    }
    Ok(Tensor { entries: try_mapped(&pencil.entries, |p| expanded(p, system, control))?, ..pencil })
}

pub(super) fn eliminant(system: &System, extras: &mut Extras, control: &Control) -> Result<Tensor> {
    let entry = match floating_bits(system) {
        None => expanded(&exact_eliminant(system, extras, control)?, system, control)?,
        Some(bits) => with_entry_type!(T, bits, system.is_real(), {
            let own = algebra::<T>(system, bits, control)?.matrices.pop().expect("a system has an unknown");
            let basis = system.basis().recurrence(own.nrows(), control)?.map(|c| c.to_entry::<T>(bits));
            let coefficients = characteristic(own, &basis, control)?;
            let term = |(k, c)| (Monomial::new([(hidden(system), k)]), Scalar::from_entry(c, bits));
            Polynomial::from_terms((0..).zip(&coefficients).map(term))
        }),
    };
    if !entry.scalars().all(Scalar::is_finite) {
        return Err(Error::failed("the eliminant's coefficients overflow")
            .with_help("software floats do not: use, say, bits = 64"));
    }
    let label = vec![Label::from_elem(0, system.unknowns().len())];
    Ok(Tensor { rows: label.clone(), columns: label, entries: Matrix::from_element(1, 1, entry) })
}

fn exact_eliminant(system: &System, extras: &mut Extras, control: &Control) -> Result<Polynomial> {
    /// Up to this size the determinant is quick.
    const SMALL: usize = 8;
    let (ideal, z) = (finite_ideal(system, extras, control)?, hidden(system));
    if ideal.size() > SMALL && system.parameters().is_empty() {
        // Elimination gives the minimal polynomial, which is the characteristic one if it has its degree.
        let (equations, others) = (&ideal.basis, &system.unknowns()[..system.unknowns().len() - 1]);
        let eliminated = Ideal::eliminating(equations, &[], others, &[z], false, control)?;
        if let Some(p) = eliminated.basis[0].as_polynomial().filter(|p| p.degree(z) as usize == ideal.size()) {
            extras.rests_on_primes |= !eliminated.is_proved;
            return Ok(p.clone());
        }
    }
    let entries = exact_pencil(system, &ideal, extras, control)?.entries;
    let above = if entries.is_empty() { Polynomial::one() } else { determinant(&entries, control)? };
    let below = extras.denominators.iter().fold(Polynomial::one(), |product, p| product * p);
    let quotient = Fraction::new(&above, &below, control)?;
    extras.denominators = vec![quotient.denominator().clone()];
    Ok(quotient.numerator().clone())
}
