//! Recognizing rational roots: guessed from a box by continued fractions, and proved by substitution.

use super::enclosure::Enclosure;
use super::equations::{Equations, Evaluator};
use crate::number::{Bound, Entry, Exact, Float, Magnitude, Rational, Ring};

/// The simplest fraction in an interval is taken seriously only if it is simpler by this many bits than chance allows.
const SURPRISE: f64 = 6.0;

fn guess(centre: &Float, radius: Magnitude) -> Option<Rational> {
    if Magnitude::below(centre) <= radius {
        return Some(Rational::zero());
    }
    let reach = radius.to_float().to_rational()?;
    let centre = centre.to_rational()?;
    let simplest = Rational::simplest_between(&centre.minus(&reach), &centre.plus(&reach));
    (2.0 * (simplest.denominator().bits() as f64 - 1.0) + SURPRISE < -radius.log_2()).then_some(simplest)
}

/// The exact equations, to try guesses on.
pub(super) struct Recognizer(Evaluator<Exact>);

impl Recognizer {
    pub fn new(equations: &Equations) -> Self {
        Self(Evaluator::new(&equations.polynomials, equations.unknowns))
    }

    /// If a rational root lies in the box, which must hold no other root, shrinks the box to it.
    pub fn recognize(&self, root: &mut Enclosure) {
        if root.exact.is_some() || !root.may_be_real() {
            return;
        }
        let guesses = root.centre.iter().zip(&root.radii).map(|(z, radius)| guess(&z.re, *radius).map(Exact::from));
        let Some(point) = guesses.collect::<Option<Vec<_>>>() else { return };
        let inside = (0..point.len()).all(|k| {
            let exact = |x: &Float| x.to_rational().unwrap_or_else(Rational::zero);
            let offset = exact(&root.centre[k].re).minus(point[k].as_rational().expect("guesses are rational"));
            offset.power(2).plus(&exact(&root.centre[k].im).power(2)) <= exact(&root.radii[k].to_float()).power(2)
        });
        if inside && self.0.at(&point).iter().all(Ring::is_zero) {
            (root.exact, root.real) = (Some(point), true);
            tighten(root, root.bits());
        }
    }
}

/// Encloses an exactly known root to a precision.
pub(super) fn tighten(root: &mut Enclosure, bits: u32) {
    if let Some(point) = &root.exact {
        root.centre = point.iter().map(|x| x.rounded(bits)).collect();
        let radius = |z: &crate::number::Complex<Float>| {
            if z.is_zero() { Magnitude::ZERO } else { Magnitude::above(&z.modulus()).shifted(-i64::from(bits)) }
        };
        root.radii = root.centre.iter().map(radius).collect();
    }
}
