//! Nonnegative numbers whose arithmetic rounds upward: the radii of balls.

use super::ring::shift_double;
use super::{Entry, Float, Ring};

/// More than makes up for a few roundings to nearest.
const UP: f64 = 1.0 + 4.0 * f64::EPSILON;
/// More than makes up for underflow in a few operations, and keeps the radii clear of slow subnormal numbers.
pub(super) const TINY: f64 = 1e-280;

/// An upper bound. Overflow gives infinity or not-a-number, and either fails every test of `<`.
pub(crate) trait Bound: Copy + PartialOrd + std::fmt::Debug + Send + Sync + 'static {
    const ZERO: Self;
    fn from_magnitude(value: Magnitude) -> Self;
    fn to_magnitude(self) -> Magnitude;
    fn sum(self, other: Self) -> Self;
    fn product(self, other: Self) -> Self;
}

impl Bound for f64 {
    const ZERO: Self = 0.0;

    fn from_magnitude(value: Magnitude) -> Self {
        if value == Magnitude::ZERO { 0.0 } else { shift_double(&value.mantissa, value.exponent) + TINY }
    }
    fn to_magnitude(self) -> Magnitude {
        Magnitude::new(self, 0)
    }
    #[inline(always)]
    fn sum(self, other: Self) -> Self {
        (self + other) * UP
    }
    #[inline(always)]
    fn product(self, other: Self) -> Self {
        self * other * UP + TINY
    }
}

/// `mantissa`·2^`exponent` with the mantissa in [1, 2): a bound that neither overflows nor underflows.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Magnitude {
    exponent: i64,
    mantissa: f64,
}

impl Magnitude {
    pub const INFINITY: Self = Self { exponent: i64::MAX / 4, mantissa: f64::INFINITY };

    /// Stands in for the logarithm of zero where an exponent is needed: below any real one, and far from overflow.
    pub const LOWEST_LOG: f64 = -1e15;

    /// Exactly `value`·2^`exponent`, for a nonnegative value.
    pub fn new(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            Self::ZERO
        } else if !value.is_finite() {
            Self::INFINITY
        } else if value < f64::MIN_POSITIVE {
            Self::new(shift_double(&value, 64), exponent - 64)
        } else {
            let bits = value.to_bits();
            let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52);
            Self { exponent: exponent + (bits >> 52) as i64 - 1023, mantissa }
        }
    }

    /// At least |value|.
    pub fn above(value: &Float) -> Self {
        Self::near(value, UP)
    }

    /// At most |value|.
    pub fn below(value: &Float) -> Self {
        Self::near(value, 1.0 / UP)
    }

    fn near(value: &Float, factor: f64) -> Self {
        if value.is_zero() || !value.finite() {
            return if value.is_zero() || factor < 1.0 { Self::ZERO } else { Self::INFINITY };
        }
        let (mantissa, exponent) = value.leading_bits();
        Self::new(mantissa * factor, exponent)
    }

    pub fn shifted(self, exponent: i64) -> Self {
        Self::new(self.mantissa, self.exponent + exponent)
    }

    /// An upper bound on the quotient, given a lower bound on the divisor.
    pub fn quotient(self, divisor: Self) -> Self {
        Self::new(self.mantissa / divisor.mantissa * UP, self.exponent - divisor.exponent)
    }

    pub fn hypotenuse(self, other: Self) -> Self {
        let square = self.product(self).sum(other.product(other));
        let odd = square.exponent.rem_euclid(2);
        Self::new((square.mantissa * (1 + odd) as f64).sqrt() * UP, (square.exponent - odd) / 2)
    }

    pub fn larger(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    pub fn log_2(self) -> f64 {
        self.mantissa.log2() + self.exponent as f64
    }

    pub fn to_float(self) -> Float {
        Float::from(self.mantissa).rounded(64).shifted(self.exponent)
    }
}

impl Bound for Magnitude {
    const ZERO: Self = Self { exponent: i64::MIN / 4, mantissa: 0.0 };

    fn from_magnitude(value: Magnitude) -> Self {
        value
    }
    fn to_magnitude(self) -> Magnitude {
        self
    }
    fn sum(self, other: Self) -> Self {
        let (small, large) = if self < other { (self, other) } else { (other, self) };
        let aligned = shift_double(&small.mantissa, (small.exponent - large.exponent).max(-60));
        Self::new((large.mantissa + aligned) * UP, large.exponent)
    }
    fn product(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa * UP, self.exponent + other.exponent)
    }
}
