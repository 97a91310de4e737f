//! Rational univariate representations of a system's roots: lifted from primes, and proved by substitution.

use num_bigint::BigInt;

use super::equations::{Equations, Term};
use super::evaluator::Evaluator;
use super::integer::IntegerPolynomial;
use super::isolated::Locus;
use super::lifting::{Goal, Image, lift};
use super::quotient::{Group, Part, Quotient};
use super::remainders::Fractions;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{Exact, PrimeField, Rational, Ring, common_denominator};

/// The points xₖ = numeratorₖ(T)/polynomial′(T) at the roots T of a squarefree polynomial.
pub(crate) struct Representation {
    pub multiplicity: usize,
    pub polynomial: IntegerPolynomial,
    pub numerators: Vec<IntegerPolynomial>,
    /// The values that the last coordinates must have for a root to be the system's, and not a conjugate system's.
    pub constants: Vec<Exact>,
}

/// What is wanted of the roots of one multiplicity.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Demand {
    Nothing,
    /// A representation that a further prime confirms.
    Candidates,
    /// A representation that is proved by substitution.
    Proof,
}

/// A system's roots as primes show them.
pub(crate) struct Images<'a> {
    pub equations: &'a Equations,
    pub locus: Locus,
    /// All the roots of the locus.
    pub groups: &'a [Group],
}

impl Images<'_> {
    /// The representation modulo a fresh prime, if its roots fall into the expected groups.
    pub(super) fn parts(&self, form: &[u32], seed: u64, control: &Control) -> Result<Option<(PrimeField, Vec<Part>)>> {
        let mut basis = self.locus.basis(self.equations, seed, control)?;
        if basis.dimension(control)? != Some(0) {
            return Ok(None);
        }
        let parts = Quotient::new(&mut basis, control)?.parts(form, &control.muted())?;
        Ok(parts.iter().map(Part::group).eq(self.groups.iter().copied()).then_some((basis.field, parts)))
    }
}

impl Representation {
    /// One for each group of which something is demanded.
    pub fn lift(images: &Images, demands: &[Demand], control: &Control) -> Result<Vec<Self>> {
        let Images { equations: original, locus, groups } = *images;
        let (equations, constants) = rationalized(original);
        let with_conjugates = |group: &Group| Group { roots: group.roots << constants.len(), ..*group };
        let expected: Vec<Group> = groups.iter().map(with_conjugates).collect();
        let wanted: Vec<usize> = (0..groups.len()).filter(|&k| demands[k] != Demand::Nothing).collect();
        if wanted.is_empty() {
            return Ok(Vec::new());
        }
        let mut rng = equations.rng();
        control.begin("eliminating exactly", 0);
        let images = Images { equations: &equations, locus, groups: &expected };
        let form = separating_form(&images, &mut rng, control)?;
        let image = |seed: u64| {
            let found = images.parts(&form, seed, control)?;
            Ok(found
                .map(|(field, parts)| Image { field, blocks: wanted.iter().map(|&k| flattened(&parts[k])).collect() }))
        };
        let built = |block: usize, fractions: &Fractions| {
            let Group { multiplicity, roots } = expected[wanted[block]];
            let mut polynomials = fractions.numerators.chunks(roots + 1).map(|p| IntegerPolynomial::new(p.to_vec()));
            let polynomial = polynomials.next().expect("the polynomial comes first");
            Self { multiplicity, polynomial, numerators: polynomials.collect(), constants: constants.clone() }
        };
        let accepts = |block: usize, fractions: &Fractions| match demands[wanted[block]] {
            Demand::Proof => built(block, fractions).solves(&equations, control),
            Demand::Candidates | Demand::Nothing => Ok(true),
        };
        let lifted = lift(&image, Goal::Fractions(&accepts), &mut rng, control)?;
        Ok(lifted.iter().enumerate().map(|(block, fractions)| built(block, fractions)).collect())
    }

    /// Whether every point solves the rational equations: the polynomial must divide each with its denominators
    /// cleared, and by Gauss's lemma the quotient by its primitive part is then integral.
    fn solves(&self, equations: &Equations, control: &Control) -> Result<bool> {
        let divisor = self.polynomial.primitive_part();
        let point: Vec<_> = self.numerators.iter().cloned().chain([self.polynomial.derivative()]).collect();
        for p in equations.homogenized().polynomials {
            control.check()?;
            let scale = common_denominator(p.iter().filter_map(|term| term.coefficient.as_rational()));
            let integer =
                |c: &Exact| IntegerPolynomial::new(c.as_rational().iter().map(|c| c.cleared(&scale)).collect());
            let value = Evaluator::new(&[p], point.len()).map(integer).at(&point).swap_remove(0);
            if value.divided(&divisor, control)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The system over the rationals, with one more unknown for each square root in the coefficients, and for the
/// imaginary unit. Its roots are those of the system and of all its conjugates. Also gives what each new unknown
/// stands for.
fn rationalized(equations: &Equations) -> (Equations, Vec<Exact>) {
    let mut squares = Exact::generators(equations.coefficients());
    let real_count = squares.len();
    squares.extend((!equations.is_real()).then(|| BigInt::from(-1)));
    let unknowns = equations.unknowns + squares.len();
    let mut polynomials = Vec::new();
    for p in &equations.polynomials {
        let mut terms = Vec::new();
        for (term, surd) in p.iter().flat_map(|term| term.coefficient.surds().into_iter().map(move |surd| (term, surd)))
        {
            let (coefficient, mut used) = surd.over_generators(&squares[..real_count]);
            used.extend(surd.imaginary.then_some(real_count));
            let extra = (0..squares.len()).map(|k| u32::from(used.contains(&k)));
            terms.push(Term::new(term.exponents.iter().copied().chain(extra), coefficient.into()));
        }
        polynomials.push(terms);
    }
    for (k, square) in squares.iter().enumerate() {
        let leading = Term::new((0..unknowns).map(|j| 2 * u32::from(j == equations.unknowns + k)), Exact::one());
        polynomials.push(vec![leading, Term::new(vec![0; unknowns], Rational::from(-square).into())]);
    }
    (Equations { unknowns, polynomials }, squares.into_iter().map(|square| Exact::sqrt(&square.into())).collect())
}

/// A linear form with small coefficients that takes a different value at each root; small ones lift soonest.
fn separating_form(images: &Images, rng: &mut fastrand::Rng, control: &Control) -> Result<Vec<u32>> {
    /// Each attempt doubles the range of the coefficients, which must stay below the primes.
    const ATTEMPTS: u32 = 24;
    let n = images.equations.unknowns;
    for attempt in 0..ATTEMPTS {
        // The last unknowns are the cheapest to multiply by.
        let draw = |k: usize| if (n - 1 - k) >> attempt > 0 { 0 } else { rng.u32(1..2 << attempt) };
        let form: Vec<u32> = (0..n).map(draw).collect();
        if images.parts(&form, rng.u64(..), control)?.is_some() {
            return Ok(form);
        }
    }
    Err(Error::failed("the counts of the roots modulo different primes disagree"))
}

/// The polynomial's coefficients and then each numerator's, all of one length.
fn flattened(part: &Part) -> Vec<u32> {
    let (length, mut all) = (part.polynomial.coefficients().len(), Vec::new());
    for (k, p) in [&part.polynomial].into_iter().chain(&part.numerators).enumerate() {
        all.extend(p.coefficients());
        all.resize((k + 1) * length, 0);
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lifted_representation_solves_its_own_system_and_no_other() {
        let (control, equations) = (&Control::default(), Equations::parse(&["(3*x - 1)^2*(x^2 - 5)", "7*y - x^2"]));
        let groups = [Group { multiplicity: 1, roots: 2 }, Group { multiplicity: 2, roots: 1 }];
        let images = Images { equations: &equations, locus: Locus::All, groups: &groups };
        let [simple, double] = &Representation::lift(&images, &[Demand::Candidates; 2], control).unwrap()[..] else {
            panic!("there is one for each group")
        };
        assert_eq!(simple.solves(&Equations::parse(&["x^2 - 5", "7*y - 5"]), control), Ok(true));
        assert_eq!(double.solves(&Equations::parse(&["3*x - 1", "63*y - 1"]), control), Ok(true));
        assert_eq!(double.solves(&Equations::parse(&["3*x - 1", "62*y - 1"]), control), Ok(false));
    }
}
