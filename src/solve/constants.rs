//! Polynomial systems whose coefficients hold constants such as π and cos(1).
//!
//! The roots are found for rationals near the constants, and then certified for the constants' own enclosures.

use super::count::count_at_random;
use super::decimals::accuracy_for;
use super::enclosure::{Enclosure, distinct, overlapping};
use super::family::Family;
use super::proof::Proof;
use super::reduction::Reduction;
use super::solution::Enclosed;
use crate::algebra::{Equations, Evaluator};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::formula::{Expression, Function, Node};
use crate::matrix::{Lu, Matrix, mapped, product, times_vector};
use crate::number::{Ball, Bound, Complex, Float, Magnitude, Ring, Scalar};
use crate::parallel;
use crate::poly::{Polynomial, Symbol, System};

/// Some polynomials in the unknowns and the constants, for evaluation on balls.
pub(super) struct WithConstants {
    evaluator: Evaluator<Ball<Float>>,
    constants: Vec<Ball<Float>>,
}

impl WithConstants {
    pub fn new(polynomials: &[Polynomial], reduction: &Reduction, bits: u32, control: &Control) -> Result<Self> {
        let symbols: Vec<Symbol> =
            reduction.unknowns.iter().copied().chain(reduction.constants.iter().map(|constant| constant.0)).collect();
        let terms: Vec<_> = polynomials.iter().map(|p| Equations::terms_of(p, &symbols)).collect::<Result<_>>()?;
        let constants =
            reduction.constants.iter().map(|(_, value)| value.ball(bits, control)).collect::<Result<_>>()?;
        Ok(Self { evaluator: Evaluator::new(&terms, symbols.len()).map(|c| Ball::from_exact(c, bits)), constants })
    }

    pub fn at(&self, centre: &[Complex<Float>], radii: &[Magnitude]) -> Vec<Ball<Float>> {
        let point = centre.iter().zip(radii).map(|(z, &radius)| Ball { centre: z.clone(), radius });
        self.evaluator.at(&point.chain(self.constants.iter().cloned()).collect::<Vec<_>>())
    }
}

/// By Lindemann's theorem: π, and any of these functions of an exact number that is no special value.
fn is_transcendental(constant: &Expression) -> bool {
    match constant.node() {
        None => true,
        Some(Node::Call(Function::Sqrt | Function::Abs | Function::Power, _))
        | Some(Node::Sum(_) | Node::Product(..)) => false,
        Some(Node::Call(_, arguments)) => arguments.iter().all(|argument| argument.as_number().is_some()),
    }
}

/// Whether the constants obey no polynomial equation, so that they count like general parameters.
pub(super) fn are_general(reduction: &Reduction) -> bool {
    reduction.constants.len() <= 1 && reduction.constants.iter().all(|(_, value)| is_transcendental(value))
}

/// Krawczyk's test about an approximate root, for the constants' enclosures.
fn certified(root: &Enclosure, values: &WithConstants, slopes: &WithConstants, bits: u32) -> Option<Enclosure> {
    const INFLATIONS: usize = 4;
    let part = |x: &Float, is_kept: bool| if is_kept { x.rounded(bits) } else { Float::zero().rounded(bits) };
    let centre: Vec<_> =
        root.centre.iter().map(|z| Complex { re: part(&z.re, true), im: part(&z.im, !root.real) }).collect();
    let (n, none) = (centre.len(), vec![Magnitude::ZERO; centre.len()]);
    let jacobian = |radii: &[Magnitude]| Matrix::from_vec(n, n, slopes.at(&centre, radii));
    let lu = Some(Lu::new(mapped(&jacobian(&none), |entry| entry.centre.clone()))).filter(|lu| !lu.is_singular())?;
    let inverse = mapped(&lu.inverse(), |a| Ball::point(a.clone()));
    let steps: Vec<_> = times_vector(&inverse, &values.at(&centre, &none)).iter().map(Ball::upper).collect();
    let mut radii: Vec<_> =
        steps.iter().map(|step| step.shifted(1).sum(Magnitude::new(1.0, -8 * i64::from(bits)))).collect();
    for _ in 0..INFLATIONS {
        let near_identity = product(&inverse, &jacobian(&radii));
        let defect =
            |i, j| near_identity[(i, j)].minus(&Ball::from_exact(&Ring::from_i64((i == j).into()), bits)).upper();
        let image: Vec<_> =
            (0..n).map(|i| (0..n).fold(steps[i], |sum, j| sum.sum(defect(i, j).product(radii[j])))).collect();
        if image.iter().zip(&radii).all(|(image, radius)| image < radius) {
            return Some(Enclosure { centre, radii, exact: None, ..root.clone() });
        }
        radii = image.iter().zip(&radii).map(|(image, &radius)| image.shifted(1).larger(radius)).collect();
    }
    None
}

/// The simple roots of a square system that can be certified, in disjoint boxes. `total` is that of the nearby system.
fn simple_roots(equations: &[Polynomial], reduction: &Reduction, digits: usize, control: &Control) -> Result<Enclosed> {
    let (unknowns, bits) = (&reduction.unknowns, 2 * accuracy_for(digits) + 64);
    let near =
        |(x, value): &(Symbol, Expression)| Ok((*x, Polynomial::from(value.approximate(bits, control)?).to_exact()?));
    let values: Vec<_> = reduction.constants.iter().map(near).collect::<Result<_>>()?;
    let nearby = System::new(
        equations.iter().map(|p| p.substitute(&values, control)).collect::<Result<_>>()?,
        unknowns.clone(),
    )?;
    let mut found = Enclosed::new(&nearby, 2 * digits, control)?;
    found.roots.retain(|root| root.multiplicity == 1 && equations.len() == unknowns.len());
    let slopes: Vec<_> = unknowns.iter().flat_map(|&x| equations.iter().map(move |p| p.derivative(x))).collect();
    let (values, slopes) = (
        WithConstants::new(equations, reduction, bits, control)?,
        WithConstants::new(&slopes, reduction, bits, control)?,
    );
    // A box about a real point holds a real root only if the coefficients are real.
    let is_real = equations.iter().flat_map(Polynomial::scalars).all(Scalar::is_real);
    let certify = |root: &Enclosure| {
        Ok(certified(&Enclosure { real: root.real && is_real, ..root.clone() }, &values, &slopes, bits))
    };
    found.roots = distinct(parallel::map(&found.roots, certify)?.into_iter().flatten().collect());
    Ok(found)
}

/// The roots of the reduction's equations. `complete` may be false only for want of digits.
pub(super) fn enclosed(reduction: &Reduction, digits: usize, control: &Control) -> Result<Enclosed> {
    /// Beyond this Bézout number, elimination with the constants as symbols is not tried.
    const MOST_ROOTS: f64 = 256.0;
    let Reduction { equations, unknowns, .. } = reduction;
    if reduction.constants.is_empty() {
        return Enclosed::new(&System::new(equations.clone(), unknowns.clone())?, digits, control);
    }
    let found = simple_roots(equations, reduction, digits, control)?;
    let known = |dimension, proof| Enclosed {
        dimension,
        proof,
        dimension_proof: proof,
        complete: dimension <= 0,
        roots: found.roots.clone(),
        stopped: None,
        ..found
    };
    if !found.roots.is_empty() && found.roots.len() as f64 == reduction.bezout() {
        return Ok(known(0, Proof::Bound));
    } else if are_general(reduction) {
        let general = count_at_random(equations, unknowns, control)?;
        if general.total().is_none_or(|total| total == found.roots.len()) {
            return Ok(known(general.dimension, Proof::Modular));
        }
    }
    let family =
        (reduction.bezout() <= MOST_ROOTS).then(|| Family::new(equations, unknowns, &[], control)).transpose()?;
    let holds = |family: &Family| {
        let is_nonzero = |p: &Polynomial| {
            Ok::<_, Error>(
                Expression::from(p.clone()).substitute(&reduction.constants, control)?.vanishes(control)?
                    == Some(false),
            )
        };
        family.assuming.iter().try_fold(true, |all, p| Ok::<_, Error>(all && is_nonzero(p)?))
    };
    let Some(family) = family.map(|family| holds(&family).map(|holds| holds.then_some(family))).transpose()?.flatten()
    else {
        return Ok(Enclosed { complete: false, dimension: 0, ..found });
    };
    let mut all = Enclosed { roots: Vec::new(), ..known(family.dimension, family.proof) };
    for group in &family.groups {
        let roots = simple_roots(&group.equations, reduction, digits, control)?.roots;
        all.complete &= roots.len() == group.roots && group.multiplicity.is_some();
        all.roots.extend(
            group
                .multiplicity
                .iter()
                .flat_map(|&multiplicity| roots.iter().map(move |root| Enclosure { multiplicity, ..root.clone() })),
        );
    }
    all.complete &= overlapping(&all.roots).is_empty();
    Ok(all)
}
