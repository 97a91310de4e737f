//! Enclosures of the values of a long polynomial in one variable.
//!
//! Balls would bound the error of each operation. Here one bound serves the whole of Horner's rule, which is then as
//! quick as in plain arithmetic.

use std::sync::{Arc, Mutex, PoisonError};

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::float::Rounding;
use super::{
    Ball, Bound, Complex, ComplexExt, DOUBLE, DoubleDouble, Entry, Exact, Float, Magnitude, Real, Ring, fused,
};

/// Hardware floats take coefficients that lie within so many bits of each other, and points within so many of 1. Then
/// nothing overflows, and what underflows is far below the rounding errors.
const WIDEST_SPREAD: f64 = 700.0;
const FARTHEST_POINT: f64 = 300.0;
/// Coefficients and points are rounded to so many more bits than the sums have.
const GUARD_BITS: u32 = 8;

/// An integer times a power of two.
type Dyadic = (IBig, i64);
type WithModulus = (Complex<DoubleDouble>, f64);

pub(crate) struct Horner {
    /// From the constant term up.
    pub coefficients: Vec<Exact>,
    /// The base-2 logarithms of their moduli.
    pub sizes: Vec<f64>,
    /// In units of a power of two near the largest, with their moduli; `None` if they lie too far apart.
    hardware: Option<(Vec<WithModulus>, i64)>,
    software: Mutex<FxHashMap<u32, Arc<Vec<[Dyadic; 2]>>>>,
}

fn dyadic(x: &Float) -> Dyadic {
    let value = x.dyadic();
    (value.significand().clone(), value.exponent() as i64)
}

/// Wrong by less than 1.
fn shifted(value: IBig, exponent: i64) -> IBig {
    if exponent < 0 { value >> exponent.unsigned_abs() as usize } else { value << exponent as usize }
}

impl Horner {
    pub fn new(coefficients: Vec<Exact>) -> Self {
        let rounded: Vec<_> = coefficients.iter().map(|c| c.rounded(2 * DoubleDouble::BITS)).collect();
        let sizes: Vec<f64> = rounded.iter().map(Entry::log_size).collect();
        let largest = sizes.iter().copied().fold(Magnitude::LOWEST_LOG, f64::max);
        let in_hardware = |c: &Complex<Float>| {
            let c = Complex::<DoubleDouble>::from_floats(&c.shifted(-largest as i64), DoubleDouble::BITS);
            (c, c.to_doubles().norm())
        };
        let fits = sizes.iter().all(|size| !size.is_finite() || largest - size < WIDEST_SPREAD);
        let hardware = fits.then(|| (rounded.iter().map(in_hardware).collect(), largest as i64));
        Self { coefficients, sizes, hardware, software: Mutex::default() }
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// The derivative, divided by a number.
    pub fn derivative(&self, divisor: usize) -> Self {
        let factor = |k: i64| Exact::from(super::Rational::ratio(k, divisor as i64));
        Self::new(self.coefficients.iter().zip(0..).skip(1).map(|(c, k)| c.times(&factor(k))).collect())
    }

    /// The base-2 logarithm of the largest term, at a point of this logarithm.
    fn largest_term(&self, log_size: f64) -> f64 {
        let term = |(size, k): (&f64, u32)| if k == 0 { *size } else { size + f64::from(k) * log_size };
        self.sizes.iter().zip(0..).map(term).fold(Magnitude::LOWEST_LOG, f64::max)
    }

    /// At least the modulus of the value anywhere within a distance of the origin.
    pub fn bound(&self, distance: Magnitude) -> Magnitude {
        Magnitude::new(self.sizes.len() as f64, self.largest_term(distance.log_2()).ceil() as i64 + 1)
    }

    /// The value, with an error of about 2^-`bits` times the largest term.
    pub fn at(&self, z: &Complex<Float>, bits: u32) -> Ball<Float> {
        let log_size = z.log_size();
        let in_hardware = match &self.hardware {
            _ if z.is_zero() || self.degree() == 0 => {
                return self.coefficients.first().map_or_else(Ball::zero, |c| Ball::from_exact(c, bits.max(64)));
            }
            Some((terms, exponent)) if bits <= DoubleDouble::BITS && log_size.abs() < FARTHEST_POINT => match bits {
                ..=DOUBLE => in_hardware(terms, *exponent, z, ComplexExt::to_doubles, -51),
                _ => in_hardware(terms, *exponent, z, |c| *c, -102),
            },
            _ => None,
        };
        in_hardware.unwrap_or_else(|| self.in_integers(z, log_size, bits.next_multiple_of(64)))
    }

    /// All the values on a disc.
    pub fn around(&self, z: &Ball<Float>, bits: u32) -> Ball<Float> {
        let Ball { centre, radius } = self.at(&z.centre, bits);
        if z.radius == Magnitude::ZERO {
            return Ball { centre, radius };
        }
        // By Bernstein's inequality, on a disc about the origin the slope is at most degree·maximum/radius.
        let outer = z.upper();
        let slope = self.bound(outer).product(Magnitude::new(self.degree() as f64, 0)).quotient(outer);
        Ball { centre, radius: radius.sum(slope.product(z.radius)) }
    }

    /// Each partial sum is an integer in a unit that is fixed beforehand, so that all units come to the same in the value.
    fn in_integers(&self, z: &Complex<Float>, log_size: f64, bits: u32) -> Ball<Float> {
        let round = || {
            let parts = |c: &Exact| Some(c.rounded(bits + GUARD_BITS)).map(|c| [dyadic(&c.re), dyadic(&c.im)]);
            Arc::new(self.coefficients.iter().filter_map(parts).collect())
        };
        let coefficients =
            self.software.lock().unwrap_or_else(PoisonError::into_inner).entry(bits).or_insert_with(round).clone();
        let (parts, top) = ([dyadic(&z.re), dyadic(&z.im)], self.largest_term(log_size));
        let lowest = parts.iter().filter(|part| !part.0.is_zero()).map(|part| part.1).min().unwrap_or(0);
        let exponent = lowest.max(log_size.floor() as i64 - i64::from(bits + GUARD_BITS));
        let [x, y] = parts.map(|(part, own)| shifted(part, own - exponent));
        let (mut sum, mut unit) = ([IBig::ZERO, IBig::ZERO], 0);
        for (k, coefficient) in coefficients.iter().enumerate().rev() {
            let next = (top - f64::from(bits) - k as f64 * log_size).floor() as i64;
            let [re, im] = sum;
            sum = if y.is_zero() { [re * &x, im * &x] } else { [&re * &x - &im * &y, re * &y + im * &x] };
            for (part, (c, own)) in sum.iter_mut().zip(coefficient) {
                if !part.is_zero() {
                    *part = shifted(std::mem::take(part), unit + exponent - next);
                }
                if !c.is_zero() {
                    *part += shifted(c.clone(), own - next);
                }
            }
            unit = next;
        }
        let [re, im] = sum.map(|part| Float::from_parts_toward(&part, unit as isize, bits + 64, Rounding::Nearest));
        // Each step loses under 4 units, and rounding the point moves the k-th term by under k/64 of one.
        let radius = Magnitude::new((self.degree() as f64 + 8.0).powi(2), top.ceil() as i64 - i64::from(bits));
        Ball { centre: Complex { re, im }, radius }
    }
}

/// A complex sum, product or rounding in T errs by at most 2^`roundoff`, and a term meets three for each degree.
fn in_hardware<T: Real + Copy>(
    terms: &[(Complex<DoubleDouble>, f64)],
    mut exponent: i64,
    z: &Complex<Float>,
    convert: impl Fn(&Complex<DoubleDouble>) -> Complex<T>,
    roundoff: i64,
) -> Option<Ball<Float>> {
    /// Sums that grow beyond 2 to this power are scaled back by as much.
    const STRIDE: i64 = 320;
    let z = convert(&Complex::from_floats(z, DoubleDouble::BITS));
    let (modulus, shrink) = (z.to_doubles().norm() * (1.0 + 8.0 * f64::EPSILON), 1f64.shifted(-STRIDE));
    let (value, bound) = fused::<T, _>(
        #[inline(always)]
        || {
            let (mut value, mut bound, mut scale) = (Complex::<T>::zero(), 0.0, 1.0);
            for (c, size) in terms.iter().rev() {
                let c = if scale == 1.0 { convert(c) } else { convert(c).scaled(&T::from_f64(scale)) };
                (value, bound) = (value.times(&z).plus(&c), bound * modulus + size * scale);
                if bound * shrink > 1.0 {
                    (value, bound, scale) = (value.scaled(&T::from_f64(shrink)), bound * shrink, scale * shrink);
                    exponent += STRIDE;
                }
            }
            (value, bound)
        },
    );
    // Without a constant term, underflow may have taken everything.
    (bound > 1e-250).then(|| Ball {
        centre: Complex::<Float>::from_floats(&value.to_floats(), 128).shifted(exponent),
        radius: Magnitude::new(4.0 * terms.len() as f64 * bound, exponent + roundoff),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Rational, Scalar};

    #[test]
    fn enclosures_hold_the_exact_value_and_are_tight() {
        let rng = &mut fastrand::Rng::with_seed(2);
        let mut draw = |exponent: i64, is_complex: bool| {
            let mut part =
                || Exact::from(Rational::ratio(rng.i64(-999..999), 77).times(&Rational::power_of_two(exponent)));
            part().plus(&part().times(&Exact::im()).times(&Exact::from_i64(is_complex.into())))
        };
        for (case, size) in [0, 0, -3, 25, -25, 280, -280, 900, -900].into_iter().cycle().take(45).enumerate() {
            let (degree, spread) = ([0, 1, 7, 30, 12][case % 5], [0, 11, 300][case % 3]);
            let p = Horner::new((0..=degree).map(|k| draw(k % 4 * spread, case % 4 == 0)).collect());
            let z = draw(size, case % 2 == 0).rounded(150);
            let exact = |z: &Complex<Float>| Scalar::from(z.clone()).to_exact().unwrap();
            let value = p.coefficients.iter().rev().fold(Exact::zero(), |sum, c| sum.times(&exact(&z)).plus(c));
            for bits in [DOUBLE, DoubleDouble::BITS, 128, 400] {
                let Ball { centre, radius } = p.at(&z, bits);
                assert!(exact(&centre).minus(&value).log_size() <= radius.log_2(), "case {case} at {bits} bits");
                assert!(radius.log_2() < p.largest_term(z.log_size()) + 16.0 - f64::from(bits));
            }
        }
    }
}
