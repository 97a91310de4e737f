//! Finite decimals: what is read from text and what is printed.

use std::fmt;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::integer::{from_dashu, to_dashu};
use super::{Entry, Float, Rational, Real, Ring};

/// `significand`·10^`exponent`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Decimal {
    significand: IBig,
    exponent: i64,
}

/// `above`/`below` times 10^`exponent`, as a fraction.
fn times_power_of_ten(above: IBig, below: IBig, exponent: i64) -> (IBig, IBig) {
    let scale = IBig::from(10).pow(exponent.unsigned_abs() as usize);
    if exponent < 0 { (above, below * scale) } else { (above * scale, below) }
}

impl Decimal {
    /// Reads `2`, `-2.`, `.5` or `1.5E+3`. An exponent too long for a machine word saturates.
    pub fn parse(text: &str) -> Option<Self> {
        const HUGE: i64 = 1 << 60;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = exponent.parse::<IBig>().ok()?.clamp((-HUGE).into(), HUGE.into());
        let significand: IBig = [whole, fraction].concat().parse().ok()?;
        let exponent = if significand.is_zero() { 0 } else { i64::try_from(exponent).ok()? - fraction.len() as i64 };
        Some(Self { significand, exponent })
    }

    /// The decimal that equals a rational, if there is one.
    pub fn exactly(value: &Rational) -> Option<Self> {
        // A denominator 2ᵃ·5ᵇ divides the power of ten whose exponent is its number of bits.
        let (denominator, places) = (to_dashu(&value.denominator()), value.denominator().bits() as i64);
        let (above, below) = times_power_of_ten(to_dashu(&value.numerator()), denominator, places);
        (&above % &below).is_zero().then(|| Self { significand: above / below, exponent: -places })
    }

    /// As in `1.5E-3`, for a positive value.
    pub fn scientific(&self) -> String {
        let digits = self.digit_string();
        let (first, rest) = digits.split_at(1);
        format!("{first}.{:0<1}E{:+}", rest.trim_end_matches('0'), self.exponent + rest.len() as i64)
    }

    pub fn power_of_ten(exponent: i64) -> Self {
        Self { significand: IBig::ONE, exponent }
    }

    /// The multiple of 10^`exponent` that is nearest to a finite float.
    pub fn at_place(value: &Float, exponent: i64) -> Self {
        let value = value.dyadic();
        let (up, down) = (value.exponent().max(0) as usize, (-value.exponent()).max(0) as usize);
        let magnitude = IBig::from(value.significand().unsigned_abs());
        let (above, below) = times_power_of_ten(magnitude << up, IBig::ONE << down, -exponent);
        Self { significand: ((above << 1) + &below) / (below << 1) * value.significand().signum(), exponent }
    }

    /// The nearest decimal with so many significant digits.
    pub fn with_digits(value: &Float, digits: usize) -> Self {
        Self::at_place(value, if value.is_zero() { 0 } else { Self::leading_place(value) + 1 - digits as i64 })
    }

    /// ⌊log₁₀ |value|⌋ of a finite nonzero value.
    pub fn leading_place(value: &Float) -> i64 {
        let estimate = value.log_2() * std::f64::consts::LOG10_2;
        let nearest = estimate.round() as i64;
        if (estimate - estimate.round()).abs() > 1e-6 {
            return estimate.floor() as i64;
        }
        nearest - i64::from(value.modulus().to_rational() < Some(Self::power_of_ten(nearest).to_rational()))
    }

    /// About how many bits the rational takes.
    pub fn height(&self) -> f64 {
        self.significand.bit_len() as f64 + self.exponent.unsigned_abs() as f64 * std::f64::consts::LOG2_10
    }

    pub fn to_rational(&self) -> Rational {
        let (above, below) = times_power_of_ten(self.significand.clone(), IBig::ONE, self.exponent);
        Rational::reduced(from_dashu(&above), from_dashu(&below))
    }

    pub fn to_float(&self, bits: u32) -> Float {
        let (above, below) = times_power_of_ten(self.significand.clone(), IBig::ONE, self.exponent);
        Float::quotient(above, &below, 0, bits)
    }

    fn digit_string(&self) -> String {
        (&self.significand).unsigned_abs().to_string()
    }

    /// The number of significant digits, without trailing zeros.
    pub fn digits(&self) -> usize {
        self.digit_string().trim_end_matches('0').len()
    }
}

/// Plain notation for moderate sizes, scientific otherwise; always with a point or an exponent. `{:#}` is
/// scientific for all whole numbers.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.significand.is_zero() {
            return f.write_str("0.0");
        }
        let all = self.digit_string();
        let leading = self.exponent + all.len() as i64 - 1;
        let digits = all.trim_end_matches('0');
        let sign = if self.significand < IBig::ZERO { "-" } else { "" };
        match leading {
            -4..0 => write!(f, "{sign}0.{}{digits}", "0".repeat((-leading - 1) as usize)),
            0.. if leading + 1 < digits.len() as i64 => {
                let (whole, fraction) = digits.split_at(leading as usize + 1);
                write!(f, "{sign}{whole}.{fraction}")
            }
            0..6 if !f.alternate() => write!(f, "{sign}{digits:0<width$}.0", width = leading as usize + 1),
            _ if digits.len() == 1 => write!(f, "{sign}{digits}e{leading}"),
            _ => write!(f, "{sign}{}.{}e{leading}", &digits[..1], &digits[1..]),
        }
    }
}
