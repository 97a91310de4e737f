//! Fixed-point numbers that count their own errors, and the series of the elementary functions in them.

use std::sync::{Mutex, PoisonError};

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::arithmetic::Interval;
use crate::number::float::Rounding;
use crate::number::{Entry, Float};

/// More than makes up for the roundings in one update of an error.
const UP: f64 = 1.0 + 16.0 * f64::EPSILON;

/// A number within `error` of `units`, where 1 is 2^`places` units. Operands must have the same places.
#[derive(Clone, Debug)]
pub(super) struct Fixed {
    units: IBig,
    error: f64,
    places: usize,
}

fn bits(units: &IBig) -> i64 {
    units.unsigned_abs().bit_len() as i64
}

impl Fixed {
    pub fn whole(value: IBig, places: usize) -> Self {
        Self { units: value << places, error: 0.0, places }
    }

    pub fn one(places: usize) -> Self {
        Self::whole(IBig::ONE, places)
    }

    /// Of a finite float.
    pub fn from_float(x: &Float, places: usize) -> Self {
        let x = x.dyadic();
        Self { units: x.significand().clone(), error: 0.0, places }.shifted(x.exponent() + places as isize)
    }

    /// Times 2^`exponent`.
    pub fn to_interval(&self, exponent: isize, bits: u32) -> Interval<Float> {
        let error = IBig::try_from(self.error.ceil()).expect("the error is finite");
        let end = |units, rounding| Float::from_parts_toward(&units, exponent - self.places as isize, bits, rounding);
        Interval { low: end(&self.units - &error, Rounding::Down), high: end(&self.units + &error, Rounding::Up) }
    }

    /// Times 2^`exponent`.
    pub fn shifted(&self, exponent: isize) -> Self {
        let (size, error) = (exponent.unsigned_abs(), self.error.shifted(exponent as i64));
        let (units, error) =
            if exponent >= 0 { (&self.units << size, error) } else { (&self.units >> size, error * UP + 1.0) };
        Self { units, error, ..*self }
    }

    /// With no more places than it has.
    pub fn cut(&self, places: usize) -> Self {
        Self { places, ..self.shifted(places as isize - self.places as isize) }
    }

    /// At least the modulus.
    fn size(&self) -> f64 {
        1f64.shifted(bits(&self.units) - self.places as i64)
            + self.error.shifted(-(self.places as i64))
            + f64::MIN_POSITIVE
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self { units: &self.units + &other.units, error: (self.error + other.error) * UP, ..*self }
    }

    pub fn negated(&self) -> Self {
        Self { units: -&self.units, ..*self }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Self) -> Self {
        let error = (self.size() * other.error + other.size() * self.error) * UP + 1.0;
        Self { units: (&self.units * &other.units) >> self.places, error, ..*self }
    }

    fn over_whole(&self, divisor: u64) -> Self {
        Self { units: &self.units / divisor, error: self.error / divisor as f64 * UP + 1.0, ..*self }
    }

    /// By a divisor that is at least 1/2.
    pub fn over(&self, divisor: &Self) -> Self {
        let quotient = Self { units: (&self.units << self.places) / &divisor.units, error: 1.0, ..*self };
        Self { error: 2.0 * (self.error + quotient.size() * divisor.error) * UP + 1.0, ..quotient }
    }

    /// The integer k nearest to this over a constant near 1, and what k times the constant leaves. Both have as many
    /// places more than `places` as k has bits.
    pub fn reduced(&self, constant: &Self, places: usize) -> (IBig, Self) {
        let k = (((&self.units << 1) / &constant.units) + IBig::ONE) >> 1;
        let spare = self.places - places;
        let error = (self.error.shifted(-(spare as i64)) + constant.error.shifted(bits(&k) - spare as i64)) * UP + 2.0;
        (k.clone(), Self { units: (&self.units - k * &constant.units) >> spare, error, places })
    }

    /// Σ aₖ/weight(k), where aₖ = aₖ₋₁·ratio/divisor(k), from a₀ = self. Each aₖ must be at most half the one before,
    /// so that the rest of the sum is at most the last one.
    fn series(&self, ratio: &Self, divisor: impl Fn(u64) -> u64, weight: impl Fn(u64) -> u64) -> Self {
        const NEGLIGIBLE_BITS: i64 = 2;
        let (mut sum, mut term, mut k) = (self.clone(), self.clone(), 0);
        while bits(&term.units) > NEGLIGIBLE_BITS {
            k += 1;
            term = term.times(ratio).over_whole(divisor(k));
            sum = sum.plus(&term.over_whole(weight(k)));
        }
        Self { error: (sum.error + term.error + 1f64.shifted(NEGLIGIBLE_BITS)) * UP, ..sum }
    }

    /// The inverse tangent, or the hyperbolic one, of a number of at most 1/2.
    pub fn inverse_tangent(&self, is_hyperbolic: bool) -> Self {
        let square = self.times(self);
        self.series(&if is_hyperbolic { square } else { square.negated() }, |_| 1, |k| 2 * k + 1)
    }

    /// The argument is halved so many times before a series is summed. Undoing each costs up to three bits.
    pub fn halvings(places: usize) -> usize {
        /// The errors must stay within the range of doubles.
        const MOST: usize = 200;
        (places.isqrt() / 3).clamp(2, MOST)
    }

    /// Of a number of at most 2.
    pub fn exp(&self) -> Self {
        let halvings = Self::halvings(self.places);
        let small = Self::one(self.places).series(&self.shifted(-(halvings as isize)), |k| k, |_| 1);
        (0..halvings).fold(small, |power, _| power.times(&power))
    }

    /// Of a number of at most 2.
    pub fn sin_cos(&self) -> [Self; 2] {
        let (halvings, one) = (Self::halvings(self.places), Self::one(self.places));
        let x = self.shifted(-(halvings as isize));
        let ratio = x.times(&x).negated();
        let small =
            [x.series(&ratio, |k| 2 * k * (2 * k + 1), |_| 1), one.series(&ratio, |k| 2 * k * (2 * k - 1), |_| 1)];
        (0..halvings).fold(small, |[sin, cos], _| [sin.times(&cos).shifted(1), one.minus(&sin.times(&sin).shifted(1))])
    }

    /// The same for 1/n, with no long product.
    fn inverse_tangent_of_reciprocal(n: u64, is_hyperbolic: bool, places: usize) -> Self {
        let mut power = Self::one(places).over_whole(n);
        let (mut sum, mut k) = (power.clone(), 0);
        while !power.units.is_zero() {
            (power, k) = (power.over_whole(n * n), k + 1);
            let term = power.over_whole(2 * k + 1);
            sum = if is_hyperbolic || k % 2 == 0 { sum.plus(&term) } else { sum.minus(&term) };
        }
        Self { error: (sum.error + power.error) * UP, ..sum }
    }

    /// By Machin's formula.
    pub fn half_pi(places: usize) -> Self {
        static KNOWN: Mutex<Vec<Fixed>> = Mutex::new(Vec::new());
        let part = |n, places| Self::inverse_tangent_of_reciprocal(n, false, places);
        Self::remembered(&KNOWN, places, &|places| part(5, places).shifted(3).minus(&part(239, places).shifted(1)))
    }

    pub fn ln_2(places: usize) -> Self {
        static KNOWN: Mutex<Vec<Fixed>> = Mutex::new(Vec::new());
        Self::remembered(&KNOWN, places, &|places| Self::inverse_tangent_of_reciprocal(3, true, places).shifted(1))
    }

    /// It is cut from the next power of two, so that it does not depend on what was asked before.
    fn remembered(known: &Mutex<Vec<Self>>, places: usize, compute: &dyn Fn(usize) -> Self) -> Self {
        const GUARD: usize = 32;
        let stored = (places + GUARD).next_power_of_two();
        let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
        let place = known.iter().position(|value| value.places == stored).unwrap_or_else(|| {
            known.push(compute(stored));
            known.len() - 1
        });
        known[place].cut(places)
    }
}
