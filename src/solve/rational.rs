//! Recognizing rational roots: guessed from a box by continued fractions, and proved by substitution.

use super::enclosure::Enclosure;
use crate::algebra::{Equations, Evaluator};
use crate::number::{Bound, Complex, Entry, Exact, Float, Magnitude, PrimeField, Rational, Ring};

/// The simplest fraction in an interval is taken seriously only if it is simpler by this many bits than chance allows.
const SURPRISE: f64 = 6.0;

fn simplest(centre: &Float, radius: Magnitude) -> Option<Rational> {
    if Magnitude::below(centre) <= radius {
        return Some(Rational::zero());
    }
    let (centre, reach) = (centre.to_rational()?, radius.to_float().to_rational()?);
    Some(Rational::simplest_between(&centre.minus(&reach), &centre.plus(&reach)))
}

pub(super) fn guess(centre: &Float, radius: Magnitude) -> Option<Rational> {
    let is_surprising =
        |fraction: &Rational| 2.0 * (fraction.denominator().bits() as f64 - 1.0) + SURPRISE < -radius.log_2();
    simplest(centre, radius).filter(|fraction| fraction.is_zero() || is_surprising(fraction))
}

/// Every rational root is recognized if its denominators are below 2⁴⁴, which has more than 13 digits.
const SURE_DENOMINATOR_BITS: u64 = 44;

/// The accuracy that a box needs, if it is too wide to show a short fraction that it may hold.
pub(super) fn accuracy_to_recognize(root: &Enclosure) -> Option<u32> {
    let needed = 2.0 * SURE_DENOMINATOR_BITS as f64 + SURPRISE;
    let holds_short_fraction = |(z, radius): (&Complex<Float>, &Magnitude)| {
        simplest(&z.re, *radius).is_some_and(|fraction| fraction.denominator().bits() <= SURE_DENOMINATOR_BITS)
    };
    let is_open = root.exact.is_none() && root.may_be_real() && root.radius().log_2() > -needed;
    (is_open && root.centre.iter().zip(&root.radii).all(holds_short_fraction))
        .then(|| (needed + root.log_size().max(0.0)) as u32 + 2)
}

/// The exact equations, to try guesses on.
pub(super) struct Recognizer {
    exact: Evaluator<Exact>,
    /// A wrong guess fails modulo a prime, at far less cost.
    modular: Option<(PrimeField, Evaluator<u32>)>,
}

impl Recognizer {
    pub fn new(equations: &Equations) -> Self {
        let (exact, field) =
            (Evaluator::new(&equations.polynomials, equations.unknowns), PrimeField::random(&mut equations.rng()));
        let images = exact.map(|c| field.of_rational(c.as_rational()?));
        let has_image = images.sums.iter().flatten().all(|term| term.1.is_some());
        Self { modular: has_image.then(|| (field, images.map(|c| c.unwrap_or(0)))), exact }
    }

    fn is_root(&self, point: &[Exact]) -> bool {
        let fails = |(field, equations): &(PrimeField, Evaluator<u32>)| {
            let image: Option<Vec<u32>> = point.iter().map(|x| field.of_rational(x.as_rational()?)).collect();
            image.is_some_and(|image| equations.modulo(*field, &image).iter().any(|&value| value != 0))
        };
        !self.modular.as_ref().is_some_and(fails) && self.exact.at(point).iter().all(Ring::is_zero)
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
        if inside && self.is_root(&point) {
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
