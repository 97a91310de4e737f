//! Rational univariate representations: their proof by substitution, and enclosures of their roots.

use num_bigint::BigInt;
use num_integer::Integer;
use rayon::prelude::*;

use super::enclosure::{Enclosure, overlapping};
use super::equations::{Equations, Evaluator};
use crate::control::{Control, Limit};
use crate::eigen::{Newton, aberth, starting_points};
use crate::error::Result;
use crate::number::{
    Ball, Bound, Complex, ComplexExt, DoubleDouble, Entry, Exact, Field, Float, Magnitude, Rational, Real, Ring,
    common_denominator, gcd, polynomial_product,
};

/// Integer coefficients from the constant term up.
#[derive(Clone, Debug, PartialEq)]
struct Integers(Vec<BigInt>);

impl Ring for Integers {
    fn from_i64(value: i64) -> Self {
        Self(vec![value.into()])
    }
    fn is_zero(&self) -> bool {
        self.0.iter().all(Ring::is_zero)
    }
    fn plus(&self, other: &Self) -> Self {
        let (mut sum, shorter) =
            if self.0.len() < other.0.len() { (other.clone(), self) } else { (self.clone(), other) };
        sum.0.iter_mut().zip(&shorter.0).for_each(|(a, b)| *a += b);
        sum
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
    fn times(&self, other: &Self) -> Self {
        Self(polynomial_product(&self.0, &other.0))
    }
    fn negated(&self) -> Self {
        Self(self.0.iter().map(Ring::negated).collect())
    }
}

/// The points xₖ = numeratorₖ(T)/polynomial′(T) at the roots T of a squarefree polynomial.
pub(super) struct Representation {
    pub multiplicity: usize,
    polynomial: Vec<BigInt>,
    numerators: Vec<Vec<BigInt>>,
    /// The values that the last coordinates must have for a root to be the system's, and not a conjugate system's.
    constants: Vec<Exact>,
    /// The roots as far as they are known, and the precision at which they settled.
    roots: (Vec<Complex<Float>>, u32),
}

fn derivative(p: &[BigInt]) -> Vec<BigInt> {
    p.iter().zip(0u32..).skip(1).map(|(c, k)| c * k).collect()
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
    let (wide, n) = (bits.max(128), coefficients.len() - 1);
    let rounded: Vec<Complex<Float>> = coefficients.iter().map(|c| c.rounded(wide)).collect();
    let sizes: Vec<f64> = rounded.iter().map(Entry::log_size).collect();
    if roots.is_empty() {
        *roots = starting_points(&sizes, 1, n, wide);
    }
    let largest = sizes.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if bits < 128
        && (sizes.iter().any(|size| size.is_finite() && largest - size > 800.0)
            || roots.iter().any(|z| z.log_size() > 400.0))
    {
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
    aberth(&mut points, |z| slope(&coefficients, z, bits), bits, 100 + n + bits as usize, control)?;
    if points.iter().all(Entry::finite) {
        *roots = points.iter().map(|z| Complex::from_floats(&z.to_floats(), wide)).collect();
    }
    Ok(())
}

impl Representation {
    /// `integers` holds the polynomial and then each numerator, with `length` coefficients for each.
    pub fn new(multiplicity: usize, integers: &[BigInt], length: usize, constants: Vec<Exact>) -> Self {
        let numerators = integers[length..].chunks(length).map(|p| p[..length - 1].to_vec()).collect();
        Self { multiplicity, polynomial: integers[..length].to_vec(), numerators, constants, roots: (Vec::new(), 0) }
    }

    /// Whether every point solves the rational equations: the polynomial must divide each with its denominators
    /// cleared, and by Gauss's lemma the quotient by its primitive part is then integral.
    pub fn solves(&self, equations: &Equations, control: &Control) -> Result<bool> {
        let content = self.polynomial.iter().rev().fold(BigInt::zero(), |content, c| gcd(&content, c));
        let divisor: Vec<BigInt> = self.polynomial.iter().map(|c| c / &content).collect();
        let point: Vec<Integers> =
            self.numerators.iter().cloned().chain([derivative(&self.polynomial)]).map(Integers).collect();
        for (p, degree) in equations.polynomials.iter().zip(equations.degrees()) {
            control.check()?;
            let scale = common_denominator(p.iter().filter_map(|term| term.1.as_rational()));
            let homogeneous =
                p.iter().map(|(e, c)| ([e, &[degree - e.iter().sum::<u32>()][..]].concat(), c.clone())).collect();
            let integer = |c: &Exact| Integers(c.as_rational().map(|c| c.cleared(&scale)).into_iter().collect());
            let mut rest = Evaluator::new(&[homogeneous], point.len()).map(integer).at(&point).swap_remove(0).0;
            while rest.len() >= divisor.len() {
                control.check()?;
                let start = rest.len() - divisor.len();
                let (factor, left) = rest[rest.len() - 1].div_rem(&divisor[divisor.len() - 1]);
                if !factor.is_zero() {
                    rest[start..]
                        .par_iter_mut()
                        .zip(&divisor)
                        .with_min_len(4)
                        .for_each(|(a, b)| a.sub_product(&factor, b));
                }
                if rest.pop().is_some() && !left.is_zero() {
                    return Ok(false);
                }
            }
            if !Integers(rest).is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Enclosures of the system's roots that are tight to at least `accuracy` bits, or hold the origin.
    pub fn enclosures(&mut self, accuracy: u32, control: &Control) -> Result<Vec<Enclosure>> {
        control.begin("isolating the roots of the eliminant", 0);
        let exact: Vec<Exact> = self.polynomial.iter().map(|c| Rational::from(c.clone()).into()).collect();
        if self.roots.1 == 0 {
            improve_roots::<f64>(&exact, &mut self.roots.0, 53, control)?;
            improve_roots::<DoubleDouble>(&exact, &mut self.roots.0, DoubleDouble::BITS, control)?;
        }
        loop {
            self.roots.1 = (2 * self.roots.1).max(192);
            control.allow(Limit::Precision, self.roots.1.into())?;
            improve_roots::<Float>(&exact, &mut self.roots.0, self.roots.1, control)?;
            let is_tight = |root: &Enclosure| {
                root.accuracy() >= f64::from(accuracy)
                    || root.radius().log_2() < -f64::from(accuracy) && root.may_be_origin()
            };
            if let Some(enclosures) = self.enclose(control)?.filter(|roots| roots.iter().all(is_tight)) {
                return Ok(enclosures);
            }
        }
    }

    /// Some root of a polynomial of degree n lies within n·|f/f′| of any point, so n disjoint discs hold one each.
    fn enclose(&self, control: &Control) -> Result<Option<Vec<Enclosure>>> {
        let bits = self.roots.1;
        let balls = |p: &[BigInt]| {
            p.iter().map(|c| Ball::from_exact(&Rational::from(c.clone()).into(), bits)).collect::<Vec<_>>()
        };
        let at =
            |p: &[Ball<Float>], z: &Ball<Float>| p.iter().rev().fold(Ball::zero(), |value, c| value.times(z).plus(c));
        let (polynomial, slope) = (balls(&self.polynomial), balls(&derivative(&self.polynomial)));
        let numerators: Vec<_> = self.numerators.iter().map(|p| balls(p)).collect();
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
        let found = self
            .roots
            .0
            .par_iter()
            .map(|z| control.check().map(|()| enclose(z)))
            .collect::<Result<Option<Vec<_>>>>()?;
        let Some((discs, points)): Option<(Vec<_>, Vec<_>)> = found.map(|found| found.into_iter().unzip()) else {
            return Ok(None);
        };
        if !overlapping(&discs).is_empty() {
            return Ok(None);
        }
        let mut enclosures = Vec::new();
        for (disc, point) in discs.iter().zip(points) {
            let (point, extra) = point.split_at(point.len() - self.constants.len());
            // Each extra coordinate is ± its constant, whose modulus is at least 1.
            if extra.iter().any(|ball| ball.radius >= Magnitude::new(0.5, 0)) {
                return Ok(None);
            }
            if extra.iter().all(|ball| !ball.centre.re.plus(&ball.centre.im).is_negative()) {
                let real = disc.centre[0].im.is_zero() && self.constants.iter().all(Exact::is_real);
                enclosures.push(Enclosure { real, ..Enclosure::from_balls(point, self.multiplicity) });
            }
        }
        Ok(Some(enclosures))
    }
}
