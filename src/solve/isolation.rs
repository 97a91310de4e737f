//! Enclosures of the roots of a rational univariate representation, at rising precision.

use super::enclosure::{Enclosure, overlapping};
use crate::algebra::{IntegerPolynomial, Representation};
use crate::control::{Control, Limit};
use crate::eigen::{Newton, aberth, starting_points};
use crate::error::Result;
use crate::number::{
    Ball, Bound, Complex, ComplexExt, DOUBLE, DoubleDouble, Entry, Exact, Field, Float, Magnitude, Rational, Real, Ring,
};
use crate::parallel;

/// Points are kept in software floats of at least this precision; any lower one is the hardware's.
const STORED_BITS: u32 = 128;
/// Hardware floats are not tried on coefficients that lie further apart, in bits, or on larger roots: the products
/// in Horner's rule would leave their range.
const WIDEST_SPREAD: f64 = 800.0;
const LARGEST_ROOT: f64 = 400.0;
/// Rounds of Aberth's iteration, beside one for each root and each bit.
const SPARE_ROUNDS: usize = 100;
/// The first precision at which enclosures are tried: well beyond that of double-doubles.
const FIRST_BITS: u32 = 192;

/// A representation, with its polynomial's roots as far as they are known.
pub(super) struct Isolator {
    representation: Representation,
    roots: Vec<Complex<Float>>,
    /// The precision at which the roots settled, once they have been sought.
    bits: Option<u32>,
}

/// f′/f at z by Horner's rule, and whether f is lost in its rounding errors. Outside the unit disc the reversed
/// polynomial is used, so that nothing overflows.
fn slope<R: Real>(coefficients: &[Complex<R>], z: &Complex<R>, bits: u32) -> Newton<R> {
    let outside = z.size() > R::one();
    let x = if outside { z.inverse() } else { z.clone() };
    let (size, n) = (x.modulus(), coefficients.len() - 1);
    let (mut value, mut slope, mut bound) = (Complex::<R>::zero(), Complex::<R>::zero(), R::zero());
    for k in 0..=n {
        slope = slope.times(&x).plus(&value);
        value = value.times(&x).plus(&coefficients[if outside { k } else { n - k }]);
        bound = bound.times(&size).plus(&value.size());
    }
    if value.is_zero() {
        return Newton::Zero;
    }
    let ratio = slope.over(&value);
    let ratio = if outside { Complex::from_i64(n as i64).minus(&ratio.times(&x)).times(&x) } else { ratio };
    Newton::Slope(ratio, value.size() <= bound.shifted(2 - i64::from(bits)))
}

/// Improves approximations to all the roots of a polynomial, or makes some if there are none, in the type R.
pub(super) fn improve_roots<R: Real>(
    coefficients: &[Exact],
    roots: &mut Vec<Complex<Float>>,
    bits: u32,
    control: &Control,
) -> Result<()> {
    let (wide, n) = (bits.max(STORED_BITS), coefficients.len() - 1);
    let rounded: Vec<Complex<Float>> = coefficients.iter().map(|c| c.rounded(wide)).collect();
    let sizes: Vec<f64> = rounded.iter().map(Entry::log_size).collect();
    if roots.is_empty() {
        *roots = starting_points(&sizes, 1, n, wide);
    }
    let largest = sizes.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let is_spread = sizes.iter().any(|size| size.is_finite() && largest - size > WIDEST_SPREAD);
    if bits < STORED_BITS && (is_spread || roots.iter().any(|z| z.log_size() > LARGEST_ROOT)) {
        return Ok(());
    }
    let coefficients: Vec<_> =
        rounded.iter().map(|c| Complex::<R>::from_floats(&c.shifted(-largest as i64), bits)).collect();
    // Points that coincide, or lie symmetrically about the real axis, would stay so for ever.
    let nudge = |k: usize| {
        Complex::<R>::from_doubles(Complex::from_polar(1.0, k as f64 + 0.5), bits).shifted(-i64::from(bits) * 5 / 8)
    };
    let start = roots.iter().map(|z| Complex::<R>::from_floats(z, bits)).enumerate();
    let mut points: Vec<_> = start.map(|(k, z)| z.plus(&z.times(&nudge(k)))).collect();
    aberth(&mut points, |z| slope(&coefficients, z, bits), bits, SPARE_ROUNDS + n + bits as usize, control)?;
    if points.iter().all(Entry::finite) {
        *roots = points.iter().map(|z| Complex::from_floats(&z.to_floats(), wide)).collect();
    }
    Ok(())
}

impl Isolator {
    pub fn new(representation: Representation) -> Self {
        Self { representation, roots: Vec::new(), bits: None }
    }

    /// Enclosures of the system's roots that are tight to at least `accuracy` bits, or hold the origin.
    pub fn enclosures(&mut self, accuracy: u32, control: &Control) -> Result<Vec<Enclosure>> {
        control.begin("isolating the roots of the eliminant", 0);
        let integers = self.representation.polynomial.coefficients();
        let exact: Vec<Exact> = integers.iter().map(|c| Rational::from(c.clone()).into()).collect();
        if self.bits.is_none() {
            improve_roots::<f64>(&exact, &mut self.roots, DOUBLE, control)?;
            improve_roots::<DoubleDouble>(&exact, &mut self.roots, DoubleDouble::BITS, control)?;
        }
        loop {
            let bits = *self.bits.insert(self.bits.map_or(FIRST_BITS, |bits| 2 * bits));
            control.allow(Limit::Precision, bits.into())?;
            improve_roots::<Float>(&exact, &mut self.roots, bits, control)?;
            let is_tight = |root: &Enclosure| {
                root.accuracy() >= f64::from(accuracy)
                    || root.radius().log_2() < -f64::from(accuracy) && root.may_be_origin()
            };
            if let Some(enclosures) = self.enclose(bits, control)?.filter(|roots| roots.iter().all(is_tight)) {
                return Ok(enclosures);
            }
        }
    }

    /// Some root of a polynomial of degree n lies within n·|f/f′| of any point, so n disjoint discs hold one each.
    fn enclose(&self, bits: u32, control: &Control) -> Result<Option<Vec<Enclosure>>> {
        let Representation { multiplicity, polynomial, numerators, constants } = &self.representation;
        let ball = |c: &num_bigint::BigInt| Ball::from_exact(&Rational::from(c.clone()).into(), bits);
        let balls = |p: &IntegerPolynomial| p.coefficients().iter().map(ball).collect::<Vec<_>>();
        let at =
            |p: &[Ball<Float>], z: &Ball<Float>| p.iter().rev().fold(Ball::zero(), |value, c| value.times(z).plus(c));
        let (polynomial, slope) = (balls(polynomial), balls(&polynomial.derivative()));
        let numerators: Vec<_> = numerators.iter().map(balls).collect();
        let disc = |z: Complex<Float>| {
            let point = Ball::point(z);
            let radius = at(&polynomial, &point).upper().quotient(at(&slope, &point).lower()?);
            Some(Ball { radius: radius.product(Magnitude::new(slope.len() as f64, 0)), ..point })
        };
        let enclose = |z: &Complex<Float>| {
            let mut root = disc(z.clone())?;
            // A disc about a real point holds the conjugate of its root too, so that root is real.
            if Magnitude::below(&z.im) <= root.radius {
                root = disc(Complex::from_floats(&z.re.to_complex(), bits))?;
            }
            let divisor = at(&slope, &root);
            let point: Vec<_> = numerators.iter().map(|p| at(p, &root).divided(&divisor)).collect::<Option<_>>()?;
            Some((Enclosure::from_balls(&[root], 1), point))
        };
        let found: Option<Vec<_>> =
            parallel::map(&self.roots, |z| control.check().map(|()| enclose(z)))?.into_iter().collect();
        let Some((discs, points)): Option<(Vec<_>, Vec<_>)> = found.map(|found| found.into_iter().unzip()) else {
            return Ok(None);
        };
        if !overlapping(&discs).is_empty() {
            return Ok(None);
        }
        let mut enclosures = Vec::new();
        for (disc, point) in discs.iter().zip(points) {
            let (point, extra) = point.split_at(point.len() - constants.len());
            // Each extra coordinate is ± its constant, whose modulus is at least 1.
            if extra.iter().any(|ball| ball.radius >= Magnitude::new(0.5, 0)) {
                return Ok(None);
            }
            if extra.iter().all(|ball| !ball.centre.re.plus(&ball.centre.im).is_negative()) {
                let real = disc.centre[0].im.is_zero() && constants.iter().all(Exact::is_real);
                enclosures.push(Enclosure { real, ..Enclosure::from_balls(point, *multiplicity) });
            }
        }
        Ok(Some(enclosures))
    }
}
