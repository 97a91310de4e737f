//! The floating polynomials that match formulas on a box.

use super::fit::{Accuracy, Fit, fit};
use super::formulas::FormulaSampler;
use super::sampler::{Sampler, Sides, sides_of};
use super::series::MOST_UNKNOWNS;
use crate::control::Control;
use crate::error::{Error, Result, counted};
use crate::formula::expression::Expression;
use crate::formula::problem::Problem;
use crate::formula::program::Program;
use crate::number::{DOUBLE, Entry, Field, Float, Ring, Scalar};
use crate::poly::{Basis, Monomial, Polynomial, Region, Symbol, System};

/// Beyond these degrees, in one, two and three unknowns, the exact change of basis takes too long.
const HIGHEST_DEGREES: [usize; MOST_UNKNOWNS] = [1024, 256, 64];

/// The system that matches the equations to about 15 digits of their largest values on the problem's regions, or that
/// interpolates them at the given degree in each unknown.
///
/// The bases belong to [-1, 1]. Where rounding to doubles in `basis` would spoil the match, it has more bits.
pub(crate) fn approximate(
    problem: &Problem,
    degree: Option<usize>,
    basis: &Basis,
    control: &Control,
) -> Result<System> {
    let (unknowns, regions) = (problem.unknowns(), problem.frame().regions());
    if unknowns.len() > MOST_UNKNOWNS {
        let given = counted(unknowns.len(), "unknown");
        return Err(Error::undefined(format!(
            "formulas are approximated in up to three unknowns, but these have {given}"
        ))
        .with_help("give values to the others with `subs`"));
    }
    let sides = sides_of(&regions).ok_or_else(|| {
        Error::undefined("formulas are approximated on intervals whose ends are within the range of doubles")
            .with_help("write region = interval(a, b)")
    })?;
    let most = degree.unwrap_or(HIGHEST_DEGREES[unknowns.len() - 1]);
    let accuracy = Accuracy { most_nodes: Some(most + 1), is_forced: degree.is_some(), ..Accuracy::FINE };
    let (mut polynomials, mut lost) = (Vec::new(), 0f64);
    for (number, formula) in (1..).zip(problem.equations()) {
        let p = on_unit_box(formula, number, unknowns, &sides, accuracy, control)?;
        let (size, mut p) = (p.log_size(), Basis::CHEBYSHEV.convert(&p, unknowns, &Basis::MONOMIAL, control)?);
        for (&x, side) in unknowns.iter().zip(&sides).filter(|(_, side)| (side.low, side.high) != (-1.0, 1.0)) {
            let [low, high] = [side.low, side.high].map(|end| Scalar::from(end).to_exact().map(Scalar::from));
            let (low, high) = (low?, high?);
            let local = (Polynomial::from(x) * 2 - low.plus(&high)).scaled(&high.minus(&low).inverse());
            p = p.substitute(&[(x, local)], control)?;
        }
        let expansion = Basis::MONOMIAL.convert(&p, unknowns, basis, control)?;
        lost = lost.max(largest_term(&expansion, unknowns, &sides, basis) - size);
        polynomials.push(p);
    }
    let exact = System::new(polynomials, unknowns.to_vec())?.in_basis(basis, control)?;
    let is_in_range =
        exact.expansions().iter().flat_map(Polynomial::scalars).all(|c| c.log_size().abs() < Float::range(DOUBLE));
    let bits = if is_in_range { DOUBLE } else { Float::unbounded_bits(DOUBLE) };
    let system = exact.rounded(Float::bits_after_losing(bits, lost), control)?;
    if regions.iter().all(|region| *region == Region::default()) { Ok(system) } else { system.with_regions(&regions) }
}

/// The exact expansion in the Chebyshev basis of the box.
fn on_unit_box(
    formula: &Expression,
    number: usize,
    unknowns: &[Symbol],
    sides: &Sides,
    accuracy: Accuracy,
    control: &Control,
) -> Result<Polynomial> {
    let program = Program::with_slopes(std::slice::from_ref(formula), unknowns, control)?;
    let sampler = FormulaSampler::new(&program, formula, unknowns)?;
    let (series, exponent) = match fit(&sampler as &dyn Sampler, sides, None, accuracy, control)? {
        Fit::Found { series, exponent, .. } => (series, exponent),
        Fit::Noise => return Ok(Polynomial::zero()),
        Fit::Undefined => {
            return Err(Error::undefined(format!(
                "formula {number} has no finite real value at some points of the region"
            ))
            .with_help("choose a region that stays clear of poles and of the edges of domains"));
        }
        Fit::Unresolved(axis) => {
            let (x, degree) = (unknowns[axis], HIGHEST_DEGREES[unknowns.len() - 1]);
            return Err(Error::failed(format!("no polynomial up to degree {degree} in `{x}` matches formula {number} on this region"))
                .with_help("it may have a pole or a kink: take a smaller region, or give a `degree`; `float_roots` takes it as it is"));
        }
    };
    let term = |(indices, c): (_, f64)| {
        let monomial =
            Monomial::new(unknowns.iter().copied().zip(<[usize; MOST_UNKNOWNS]>::map(indices, |k| k as u32)));
        Ok((monomial, Scalar::from(Float::from(c).unbounded().shifted(exponent)).to_exact()?.into()))
    };
    Ok(Polynomial::from_terms(series.terms().filter(|term| term.1 != 0.0).map(term).collect::<Result<Vec<_>>>()?))
}

/// The base-2 logarithm of the largest modulus that a term has on the box.
fn largest_term(expansion: &Polynomial, unknowns: &[Symbol], sides: &Sides, basis: &Basis) -> f64 {
    let growth = |x: f64| if basis.is_monomial() { x.log2() } else { x.max(1.0).acosh() * std::f64::consts::LOG2_E };
    let of_term = |(monomial, c): &(Monomial, Scalar)| {
        let factors =
            unknowns.iter().zip(sides).map(|(&x, side)| f64::from(monomial.exponent(x)) * growth(side.magnitude()));
        c.log_size() + factors.sum::<f64>()
    };
    expansion.terms().iter().map(of_term).fold(f64::NEG_INFINITY, f64::max)
}
