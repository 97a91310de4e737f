//! Finite decimals: what is read from text and what is printed.

use std::fmt;

use dashu_int::IBig;
use num_bigint::BigInt;
use num_traits::Signed;

use super::integer::{from_dashu, to_dashu};
use super::{Field, Float, Rational, Real, Ring};

/// `significand`·10^`exponent`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Decimal {
    significand: BigInt,
    exponent: i64,
}

impl Decimal {
    /// Reads `2`, `-2.`, `.5` or `1.5E+3`. An exponent too long for a machine word saturates.
    pub fn parse(text: &str) -> Option<Self> {
        const HUGE: i64 = 1 << 60;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = exponent.parse::<IBig>().ok()?.clamp((-HUGE).into(), HUGE.into());
        let significand = from_dashu(&[whole, fraction].concat().parse().ok()?);
        let exponent = if significand.is_zero() { 0 } else { i64::try_from(exponent).ok()? - fraction.len() as i64 };
        Some(Self { significand, exponent })
    }

    pub fn power_of_ten(exponent: i64) -> Self {
        Self { significand: BigInt::one(), exponent }
    }

    /// The nearest multiple of 10^`exponent`.
    pub fn at_place(value: &Rational, exponent: i64) -> Self {
        let scale = BigInt::from(10).power(exponent.unsigned_abs());
        let (mut above, mut below) = (value.numerator(), value.denominator());
        *(if exponent < 0 { &mut above } else { &mut below }) *= scale;
        let magnitude: BigInt = (above.abs() * 2 + &below) / (below * 2);
        Self { significand: magnitude * above.signum(), exponent }
    }

    /// The nearest decimal with so many significant digits.
    pub fn with_digits(value: &Rational, digits: usize) -> Self {
        if value.is_zero() {
            return Self { significand: BigInt::zero(), exponent: 0 };
        }
        Self::at_place(value, Self::leading_place(value) + 1 - digits as i64)
    }

    /// ⌊log₁₀ |value|⌋ of a nonzero value.
    pub fn leading_place(value: &Rational) -> i64 {
        let estimate = Float::from_rational(value, 64).log_2() * std::f64::consts::LOG10_2;
        let nearest = estimate.round();
        if (estimate - nearest).abs() > 1e-6 {
            return estimate.floor() as i64;
        }
        nearest as i64 - i64::from(value.abs() < Self::power_of_ten(nearest as i64).to_rational())
    }

    /// About how many bits the rational takes.
    pub fn height(&self) -> f64 {
        self.significand.bits() as f64 + self.exponent.unsigned_abs() as f64 * std::f64::consts::LOG2_10
    }

    pub fn to_rational(&self) -> Rational {
        let significand = Rational::from(self.significand.clone());
        if self.exponent == 0 {
            return significand;
        }
        let scale = Rational::from(BigInt::from(10).power(self.exponent.unsigned_abs()));
        if self.exponent < 0 { significand.over(&scale) } else { significand.times(&scale) }
    }

    fn digit_string(&self) -> String {
        to_dashu(&self.significand.abs()).to_string()
    }

    /// The number of significant digits, without trailing zeros.
    pub fn digits(&self) -> usize {
        self.digit_string().trim_end_matches('0').len()
    }
}

/// Plain notation for moderate sizes, scientific otherwise; always with a point or an exponent.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.significand.is_zero() {
            return f.write_str("0.0");
        }
        let all = self.digit_string();
        let leading = self.exponent + all.len() as i64 - 1;
        let digits = all.trim_end_matches('0');
        let sign = if self.significand.is_negative() { "-" } else { "" };
        match leading {
            -4..0 => write!(f, "{sign}0.{}{digits}", "0".repeat((-leading - 1) as usize)),
            0.. if leading + 1 < digits.len() as i64 => {
                let (whole, fraction) = digits.split_at(leading as usize + 1);
                write!(f, "{sign}{whole}.{fraction}")
            }
            0..6 => write!(f, "{sign}{digits:0<width$}.0", width = leading as usize + 1),
            _ if digits.len() == 1 => write!(f, "{sign}{digits}e{leading}"),
            _ => write!(f, "{sign}{}.{}e{leading}", &digits[..1], &digits[1..]),
        }
    }
}
