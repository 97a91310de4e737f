//! The roots of one multiplicity as the simple roots of a square system, where they are that.
//!
//! Such a system's coefficients are far shorter than those of a univariate representation, and its roots can be found
//! and certified like any others.

use super::echelon::include;
use super::groebner::{Groebner, MonomialOrder};
use super::ideal::Ideal;
use super::lifting::{Goal, Image, lift};
use super::modular::ModularPolynomial;
use super::quotient::Part;
use super::remainders::Fractions;
use super::representation::Images;
use super::sparse::SparsePolynomial;
use crate::control::Control;
use crate::error::Result;
use crate::number::{PrimeField, Rational};
use crate::order::Order;
use crate::poly::{Monomial, Polynomial, System};

/// Monomials, each with its coefficient, which may be zero.
type Relation = Vec<(Vec<u32>, u32)>;

/// Equations for one of the groups. It is proved that each of their roots solves the system.
pub(crate) fn complete_intersection(
    system: &System,
    images: &Images,
    group: usize,
    control: &Control,
) -> Result<Option<Vec<Polynomial>>> {
    /// Fewer roots are lifted at once in any form.
    const FEWEST_ROOTS: usize = 12;
    const BUDGET: f64 = 2e7;
    let (n, roots, mut rng) = (system.unknowns().len(), images.groups[group].roots, images.equations.rng());
    if roots < FEWEST_ROOTS || images.equations.coefficients().any(|c| c.as_rational().is_none()) {
        return Ok(None);
    }
    control.begin("finding equations for the roots", 0);
    let modulo = |seed: u64| -> Result<_> {
        let mut rng = fastrand::Rng::with_seed(seed);
        let form: Vec<u32> = (0..n).map(|_| rng.u32(1..1 << 30)).collect();
        let Some((field, parts)) = images.parts(&form, seed, control)? else { return Ok(None) };
        Ok(relations(&parts[group], field, control)?.map(|relations| (field, relations)))
    };
    let Some((_, layout)) = modulo(rng.u64(..))? else { return Ok(None) };
    let monomials = |all: &[Relation]| all.iter().flatten().map(|term| term.0.clone()).collect::<Vec<_>>();
    let image = |seed: u64| {
        let found = modulo(seed)?.filter(|(_, relations)| monomials(relations) == monomials(&layout));
        let block = |relation: &Relation| relation.iter().map(|term| term.1).collect();
        Ok(found.map(|(field, relations)| Image { field, blocks: relations.iter().map(block).collect() }))
    };
    let polynomial = |(relation, Fractions { numerators, .. }): (&Relation, Fractions)| {
        let monomial =
            |term: &(Vec<u32>, u32)| Monomial::new(system.unknowns().iter().copied().zip(term.0.iter().copied()));
        Polynomial::from_terms(
            relation.iter().map(monomial).zip(numerators.into_iter().map(|c| Rational::from(c).into())),
        )
    };
    let lifted = lift(&image, Goal::Fractions(&|_, _| Ok(true)), &mut rng, control)?;
    let generators: Vec<_> = layout.iter().zip(lifted).map(polynomial).collect();
    Ok(Ideal::shows_in_low_degree(&generators, system.exact(), BUDGET, control)?.then_some(generators))
}

/// The first linear relations among the monomials at the roots that do not follow from earlier ones. `None` unless they
/// are as many as the unknowns, and the product of their degrees is the number of roots.
fn relations(part: &Part, field: PrimeField, control: &Control) -> Result<Option<Vec<Relation>>> {
    let (n, roots, modulus) = (part.numerators.len(), part.polynomial.degree(), &part.polynomial);
    let times = |a: &ModularPolynomial, b: &ModularPolynomial| a.times(b).divided(modulus).remainder;
    let scale = modulus.derivative().inverse_modulo(modulus);
    let coordinates: Vec<_> = part.numerators.iter().map(|p| times(p, &scale)).collect();
    let order = MonomialOrder::grevlex(n);
    let (mut standard, mut echelon, mut found, mut shape) =
        (Vec::new(), Vec::new(), Vec::<Relation>::new(), Vec::<Vec<u32>>::new());
    let (mut layer, mut bezout) = (vec![(vec![0; n], ModularPolynomial::one(field))], 1.0);
    for degree in 0.. {
        let mut next = Vec::new();
        for (monomial, value) in layer {
            control.check()?;
            if shape.iter().any(|leading| leading.iter().zip(&monomial).all(|(a, b)| a <= b)) {
                continue;
            } else if found.len() < n && bezout * f64::from(degree).powi((n - found.len()) as i32) > roots as f64 {
                return Ok(None);
            }
            // The second half of a row, from its end, tells which combination of the monomials it is.
            let mut row = value.padded(2 * roots + 1);
            row[2 * roots - standard.len()] = 1;
            standard.push(monomial.clone());
            if include(&mut echelon, row, field).is_some_and(|column| column < roots) {
                for (k, x) in coordinates.iter().enumerate() {
                    let raised: Vec<u32> = (0..n).map(|j| monomial[j] + u32::from(j == k)).collect();
                    if next.iter().all(|other: &(Vec<u32>, _)| other.0 != raised) {
                        next.push((raised, times(&value, x)));
                    }
                }
                continue;
            }
            let row = echelon.pop().expect("the row has a monomial of its own").row;
            found.push(standard.iter().cloned().zip(row.into_iter().rev()).collect());
            standard.pop();
            if found.len() > n {
                return Ok(None);
            }
            bezout *= f64::from(degree);
            let sparse = |relation: &Relation| {
                let mut p = SparsePolynomial::zero(n);
                relation.iter().filter(|term| term.1 != 0).for_each(|(exponents, c)| p.push(exponents, *c));
                p
            };
            shape =
                Groebner::new(&found.iter().map(sparse).collect::<Vec<_>>(), order.clone(), field, control)?.shape();
        }
        if next.is_empty() {
            break;
        }
        next.order_by(|a, b| order.compare(&a.0, &b.0));
        layer = next;
    }
    Ok((found.len() == n).then_some(found))
}
