//! Unevaluated sums of two doubles: about 106 bits at a few times the cost of 53.
//!
//! Sum and product are the algorithms that Joldes, Muller and Popescu (2017) proved to have relative errors below
//! 3u² and 5u², with u = 2⁻⁵³, short of underflow and overflow. Balls rely on those bounds.

use super::ring::{real_entry, shift_double};
use super::{Entry, Field, Float, Real, Ring};

/// `high` + `low`, where `high` is the double nearest to the sum.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct DoubleDouble {
    high: f64,
    low: f64,
}

impl DoubleDouble {
    /// The precision that can be counted on.
    pub const BITS: u32 = 102;

    #[inline(always)]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let part = high - a;
        Self { high, low: (a - (high - part)) + (b - part) }
    }

    /// The exact sum, given that |a| ≥ |b|.
    #[inline(always)]
    fn ordered_sum(a: f64, b: f64) -> Self {
        let high = a + b;
        Self { high, low: b - (high - a) }
    }
}

impl Ring for DoubleDouble {
    const IS_HARDWARE: bool = true;

    #[inline(always)]
    fn from_i64(value: i64) -> Self {
        Self::from_f64(value as f64)
    }
    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.high == 0.0
    }
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        let (highs, lows) = (Self::sum(self.high, other.high), Self::sum(self.low, other.low));
        let first = Self::ordered_sum(highs.high, highs.low + lows.high);
        Self::ordered_sum(first.high, lows.low + first.low)
    }
    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let high = self.high * other.high;
        let error = self.high.mul_add(other.high, -high);
        let cross = self.low.mul_add(other.high, self.high.mul_add(other.low, self.low * other.low));
        Self::ordered_sum(high, error + cross)
    }
    #[inline(always)]
    fn negated(&self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Field for DoubleDouble {
    #[inline(always)]
    fn over(&self, other: &Self) -> Self {
        let first = self.high / other.high;
        let rest = self.minus(&other.times(&Self::from_f64(first)));
        Self::ordered_sum(first, rest.high / other.high)
    }
}

real_entry!(
    DoubleDouble,
    |x: &DoubleDouble| if x.high < 0.0 { x.negated() } else { *x },
    |x: &DoubleDouble, exponent| DoubleDouble {
        high: shift_double(&x.high, exponent),
        low: shift_double(&x.low, exponent)
    },
    |x: &DoubleDouble| x.high.is_finite() && x.low.is_finite()
);

impl Real for DoubleDouble {
    #[inline(always)]
    fn from_f64(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
    fn from_float(value: &Float, _bits: u32) -> Self {
        let high = value.to_f64();
        if value.bits() <= 53 {
            Self::from_f64(high)
        } else {
            Self::sum(high, value.minus(&Float::from_f64(high)).to_f64())
        }
    }
    /// Exact: the precision grows with the gap between the two parts.
    fn to_float(&self) -> Float {
        let gap = if self.low == 0.0 || !self.finite() { 0.0 } else { self.high.log_2() - self.low.log_2() };
        Float::from(self.high).rounded((gap as u32 + 56).max(128)).plus(&Float::from(self.low))
    }
    #[inline(always)]
    fn to_f64(&self) -> f64 {
        self.high
    }
    fn square_root(&self) -> Self {
        let first = Self::from_f64(self.high.sqrt());
        if self.high == 0.0 {
            first
        } else {
            Self::ordered_sum(first.high, self.minus(&first.times(&first)).high / (2.0 * first.high))
        }
    }
    fn log_2(&self) -> f64 {
        self.high.log_2()
    }
}
