//! Doubles as the ends of intervals.
//!
//! Each function reduces its argument, and sums a Taylor series that is cut where the rest is below 2⁻⁶⁰ of the value.
//! In every series the first term outweighs all the others together, so Horner's rule loses at most 4 roundoffs. The
//! reduction loses at most 10 more, and the enclosure allows for 32.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, LN_2, LOG2_E, PI, SQRT_2};

use super::arithmetic::{End, Interval};
use crate::number::float::Rounding;
use crate::number::{DOUBLE, Entry, Float};

/// More than underflow can lose, and clear of the slow subnormal numbers.
const TINY: f64 = 1e-300;
const RELATIVE_ERROR: f64 = 16.0 * f64::EPSILON;
/// π/2 and ln 2 as sums. All parts but the last have 33 bits, so their products with integers below 2²⁰ are exact.
const HALF_PI_PARTS: [f64; 3] = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
const LN_2_PARTS: [f64; 2] = [0.6931471804855391, 7.440617110012397e-11];

/// 1/k! for k = first, first + step, ….
const fn inverse_factorials<const N: usize>(first: usize, step: usize) -> [f64; N] {
    let (mut all, mut factorial, mut k) = ([0.0; N], 1.0, 0);
    while k < first + step * N {
        if k >= first && (k - first).is_multiple_of(step) {
            all[(k - first) / step] = 1.0 / factorial;
        }
        k += 1;
        factorial *= k as f64;
    }
    all
}

const EXP: [f64; 15] = inverse_factorials(0, 1);
const SIN: [f64; 9] = inverse_factorials(1, 2);
const COS: [f64; 10] = inverse_factorials(0, 2);

#[inline(always)]
fn horner<const N: usize>(coefficients: [f64; N], x: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, c| sum * x + c)
}

/// 1 + x/3 + x²/5 + …, for |x| ≤ 0.04.
#[inline(always)]
fn odd_reciprocals(x: f64) -> f64 {
    horner::<13>(std::array::from_fn(|k| 1.0 / (2 * k + 1) as f64), x)
}

/// For a number below 2⁵¹. `round` is a call to a library on the oldest processors.
#[inline(always)]
fn nearest_integer(x: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (x + SHIFT) - SHIFT
}

/// Moves a rounded result by at least one place, and by `more`. Overflow inward gives the largest double.
#[inline(always)]
fn moved(x: f64, more: f64, rounding: Rounding) -> f64 {
    let sign = if rounding == Rounding::Up { 1.0 } else { -1.0 };
    let x = if sign * x < f64::MIN { sign * f64::MIN } else { x };
    x + sign * (x.abs() * f64::EPSILON + more)
}

#[inline(always)]
fn around(value: f64, more: f64) -> Interval<f64> {
    let error = value.abs() * RELATIVE_ERROR + more + TINY;
    Interval { low: value - error, high: value + error }
}

impl End for f64 {
    #[inline(always)]
    fn sum(&self, other: &Self, rounding: Rounding) -> Self {
        moved(self + other, 0.0, rounding)
    }

    #[inline(always)]
    fn product(&self, other: &Self, rounding: Rounding) -> Self {
        if *self == 0.0 || *other == 0.0 { 0.0 } else { moved(self * other, TINY, rounding) }
    }

    #[inline(always)]
    fn reciprocal(&self, rounding: Rounding) -> Self {
        if self.is_finite() { moved(1.0 / self, TINY, rounding) } else { 0.0 }
    }

    fn root(&self, rounding: Rounding) -> Self {
        moved(self.sqrt(), 0.0, rounding)
    }

    fn from_float_toward(value: &Float, _bits: u32, rounding: Rounding) -> Self {
        let nearest = value.to_f64();
        if Float::from(nearest) == *value { nearest } else { moved(nearest, TINY, rounding) }
    }

    fn precision(&self) -> u32 {
        DOUBLE
    }

    fn pi(_bits: u32) -> Interval<Self> {
        Interval { low: PI, high: PI.next_up() }
    }

    fn exponential(&self) -> Interval<Self> {
        /// e to this power is 4.6·10²⁹⁹.
        const LARGEST: f64 = 690.0;
        if self.abs() > LARGEST {
            return if *self > 0.0 { Interval::between(1e299, f64::INFINITY) } else { Interval::between(0.0, 1e-299) };
        }
        let k = nearest_integer(self * LOG2_E);
        around(horner(EXP, (self - k * LN_2_PARTS[0]) - k * LN_2_PARTS[1]).shifted(k as i64), 0.0)
    }

    fn logarithm(&self) -> Interval<Self> {
        // Whatever this gives, the shift is exact, and it is corrected until the rest is near 1.
        let mut k = self.log2() as i64;
        while self.shifted(-k) > SQRT_2 {
            k += 1;
        }
        while self.shifted(-k) < SQRT_2 / 2.0 {
            k -= 1;
        }
        let s = (self.shifted(-k) - 1.0) / (self.shifted(-k) + 1.0);
        around(k as f64 * LN_2 + 2.0 * s * odd_reciprocals(s * s), 0.0)
    }

    fn arctangent(&self) -> Interval<Self> {
        let halved = |x: f64| x / (1.0 + (1.0 + x * x).sqrt());
        let of_small = |x: f64| {
            let t = halved(halved(x));
            4.0 * t * odd_reciprocals(-t * t)
        };
        around(if self.abs() <= 1.0 { of_small(*self) } else { FRAC_PI_2.copysign(*self) - of_small(1.0 / self) }, 0.0)
    }

    #[inline]
    fn sine_and_cosine(&self) -> [Interval<Self>; 2] {
        /// Up to here the quadrant's number is below 2²⁰.
        const LARGEST: f64 = 1.6e6;
        /// More than each quadrant adds to the error of the reduced argument.
        const DRIFT: f64 = 1e-33;
        if self.abs() > LARGEST {
            return Float::from(*self).rounded(64).sine_and_cosine().map(|value| value.converted(DOUBLE));
        }
        let k = nearest_integer(self * FRAC_2_PI);
        let r = HALF_PI_PARTS.iter().fold(*self, |rest, part| rest - k * part);
        let (sin, cos) = (r * horner(SIN, -r * r), horner(COS, -r * r));
        [[sin, cos], [cos, -sin], [-sin, -cos], [-cos, sin]][(k as i64 & 3) as usize]
            .map(|value| around(value, k.abs() * DRIFT))
    }
}
