//! Binary floats of any precision, correctly rounded to nearest.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use Repr::{Hard, Soft};
use dashu_base::{BitTest, DivRem, SquareRootRem, UnsignedAbs};

use dashu_int::IBig;
use num_traits::float::FloatCore;

use super::integer::{from_dashu, to_dashu};
use super::ring::{real_entry, shift_double};
use super::{DOUBLE, Decimal, End, Entry, Field, Rational, Real, Ring};

const SINGLE: u32 = 24;
/// The precision of a constant such as 1, which takes on the precision of whatever it meets.
const CONSTANT: u32 = 0;

/// Logarithms and powers are computed with so many more bits, and then rounded.
const GUARD_BITS: u32 = 64;

type Dyadic = dashu_float::Repr<2>;

/// A float that knows its precision: a hardware float at 24 and 53 bits, and otherwise a software float whose
/// exponent has no practical bound. An operation has the larger of its operands' precisions.
#[derive(Clone, Debug)]
pub struct Float(Repr);

#[derive(Clone, Debug)]
enum Repr {
    /// `bits` is 24 or 53, or the value is a constant, a zero, an infinity or not a number.
    Hard { value: f64, bits: u32 },
    /// Finite and not zero.
    Soft { value: Arc<Dyadic>, bits: u32 },
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rounding {
    Nearest,
    Down,
    Up,
}

#[derive(Clone, Copy)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

fn is_hardware(bits: u32) -> bool {
    bits == DOUBLE || bits == SINGLE
}

/// Rounds `significand`·2^`exponent`, with ties to even, keeping at most `bits` bits and none below 2^`floor`.
fn round(significand: &IBig, exponent: isize, bits: u32, floor: isize, rounding: Rounding) -> Dyadic {
    let magnitude = significand.unsigned_abs();
    let excess = (magnitude.bit_len() as isize - bits as isize).max(floor.saturating_sub(exponent));
    if excess <= 0 {
        return Dyadic::new(significand.clone(), exponent);
    }
    let place = excess as usize;
    let has_bits_below = |place: usize| magnitude.trailing_zeros().is_some_and(|zeros| zeros < place);
    let up = match rounding {
        Rounding::Nearest => magnitude.bit(place - 1) && (has_bits_below(place - 1) || magnitude.bit(place)),
        _ => has_bits_below(place) && (rounding == Rounding::Down) == (*significand < IBig::ZERO),
    };
    Dyadic::new(IBig::from_parts(significand.sign(), (magnitude >> place) + u8::from(up)), exponent + excess)
}

impl Float {
    /// The nearest float with `bits` significant bits (at least 2).
    pub fn from_rational(value: &Rational, bits: u32) -> Self {
        let bits = bits.max(2);
        if let Some((a, b)) =
            value.small_parts().filter(|&(a, b)| bits == DOUBLE && (a.unsigned_abs() | b as u64) < 1 << 53)
        {
            return Self::from(a as f64 / b as f64);
        }
        Self::quotient(to_dashu(&value.numerator()), &to_dashu(&value.denominator()), 0, bits)
    }

    /// Like all that is rounded in a direction, this is for software floats.
    pub(super) fn from_rational_toward(value: &Rational, bits: u32, rounding: Rounding) -> Self {
        Self::quotient_toward(to_dashu(&value.numerator()), &to_dashu(&value.denominator()), 0, bits, rounding)
    }

    pub(super) fn quotient(above: IBig, below: &IBig, exponent: isize, bits: u32) -> Self {
        Self::quotient_toward(above, below, exponent, bits, Rounding::Nearest)
    }

    fn quotient_toward(above: IBig, below: &IBig, exponent: isize, bits: u32, rounding: Rounding) -> Self {
        let shift = (bits as usize + 3 + below.bit_len()).saturating_sub(above.bit_len());
        let (quotient, remainder) = (above << shift).div_rem(below);
        // One more bit records that something was cut off, so that rounding does not see a false tie.
        let sticky = if remainder.is_zero() { IBig::ZERO } else { quotient.signum() };
        Self::from_parts_toward(&((quotient << 1) + sticky), exponent - shift as isize - 1, bits, rounding)
    }

    pub(super) fn from_parts_toward(significand: &IBig, exponent: isize, bits: u32, rounding: Rounding) -> Self {
        if !is_hardware(bits) {
            return Self::soft(round(significand, exponent, bits, isize::MIN, rounding), bits);
        }
        let value = round(significand, exponent, bits, if bits == SINGLE { -149 } else { -1074 }, rounding);
        let significand = i64::try_from(value.significand()).expect("at most 53 bits are left");
        Self::hard(shift_double(&(significand as f64), value.exponent() as i64), bits)
    }

    fn soft(value: Dyadic, bits: u32) -> Self {
        if value.significand().is_zero() { Self::hard(0.0, bits) } else { Self(Soft { value: Arc::new(value), bits }) }
    }

    fn hard(value: f64, bits: u32) -> Self {
        Self(Hard { value: if bits == SINGLE { f64::from(value as f32) } else { value }, bits })
    }

    /// The number of significant bits; 0 for the constants 0 and 1 of `num-traits`, which take on any precision.
    pub fn bits(&self) -> u32 {
        let (Hard { bits, .. } | Soft { bits, .. }) = self.0;
        bits
    }

    /// The value as a dyadic rational; it must be finite.
    pub(super) fn dyadic(&self) -> std::borrow::Cow<'_, Dyadic> {
        match &self.0 {
            Soft { value, .. } => std::borrow::Cow::Borrowed(value),
            Hard { value, .. } => {
                let (mantissa, exponent, sign) = value.integer_decode();
                std::borrow::Cow::Owned(Dyadic::new((mantissa as i64 * i64::from(sign)).into(), exponent.into()))
            }
        }
    }

    /// The nearest float of another precision.
    pub fn rounded(&self, bits: u32) -> Self {
        self.rounded_toward(bits, Rounding::Nearest)
    }

    pub(super) fn rounded_toward(&self, bits: u32, rounding: Rounding) -> Self {
        match self.0 {
            _ if self.bits() == bits => self.clone(),
            Hard { value, .. } if is_hardware(bits) || value == 0.0 || !value.is_finite() => Self::hard(value, bits),
            _ => {
                let value = self.dyadic();
                Self::from_parts_toward(value.significand(), value.exponent(), bits.max(2), rounding)
            }
        }
    }

    /// Floats of a precision hold, in full, every number whose base-2 logarithm is at most this in size.
    pub(crate) fn range(bits: u32) -> f64 {
        match bits {
            SINGLE => 126.0,
            DOUBLE => 1022.0,
            _ => f64::INFINITY,
        }
    }

    /// The least precision from `bits` up that neither overflows nor underflows.
    pub(crate) fn unbounded_bits(bits: u32) -> u32 {
        if bits == CONSTANT { DOUBLE + 1 } else { bits + u32::from(is_hardware(bits)) }
    }

    /// A precision that leaves as much as `bits` after a sum has cancelled so many. A few are let go.
    pub(crate) fn bits_after_losing(bits: u32, lost: f64) -> u32 {
        const TOLERATED: f64 = 4.0;
        if lost > TOLERATED { bits + lost.ceil() as u32 } else { bits }
    }

    /// The same value in a float that neither overflows nor underflows.
    pub(crate) fn unbounded(&self) -> Self {
        self.rounded(Self::unbounded_bits(self.bits()))
    }

    /// 2^`exponent`, whatever its size.
    pub(crate) fn power_of_two(exponent: i64) -> Self {
        Self::one().rounded(64).shifted(exponent)
    }

    /// Like `rounded`, but with one more bit where a hardware float would overflow or underflow.
    pub(crate) fn rounded_within_range(&self, bits: u32) -> Self {
        let beyond = self.finite() && !self.is_zero() && self.log_2().abs() > Self::range(bits);
        self.rounded(bits + u32::from(beyond))
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        match self.0 {
            Hard { value, .. } => value,
            Soft { .. } => self.rounded(DOUBLE).to_f64(),
        }
    }

    /// The rational that the float stands for; `None` for an infinity or not a number.
    pub fn to_rational(&self) -> Option<Rational> {
        if !self.finite() || self.is_zero() {
            return self.finite().then(Rational::zero);
        }
        let value = self.dyadic();
        let (significand, exponent) = (from_dashu(value.significand()), value.exponent());
        Some(match usize::try_from(exponent) {
            Ok(exponent) => (significand << exponent).into(),
            Err(_) => Rational::reduced(significand, num_bigint::BigInt::one() << exponent.unsigned_abs()),
        })
    }

    /// (m, e) with 1 ≤ m ≤ 2 and m·2^e within a factor 1 ± 2⁻⁵² of the absolute value, which is finite and not zero.
    pub(super) fn leading_bits(&self) -> (f64, i64) {
        let value = self.dyadic();
        let length = value.significand().bit_len().max(1);
        let cut = length.saturating_sub(62);
        let top = i64::try_from(value.significand() >> cut).expect("at most 62 bits are left").abs() as f64;
        let exponent = top.log2().floor().min(((length - cut) as f64).min(62.0)) as i64;
        let (mantissa, exponent) = match shift_double(&top, -exponent) {
            mantissa if mantissa < 1.0 => (2.0 * mantissa, exponent - 1),
            mantissa => (mantissa, exponent),
        };
        (mantissa, exponent + cut as i64 + value.exponent() as i64)
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Hard { value, .. } => *value < 0.0,
            Soft { value, .. } => *value.significand() < IBig::ZERO,
        }
    }

    /// A double that behaves like this number beside zeros and infinities.
    fn stand_in(&self) -> f64 {
        match self.0 {
            Hard { value, .. } => value,
            Soft { .. } => {
                if self.is_negative() {
                    -1.0
                } else {
                    1.0
                }
            }
        }
    }

    fn combine(&self, other: &Self, operation: Operation) -> Self {
        // Two constants are combined as doubles, unless one is beyond their range.
        let is_wide = matches!(self.0, Soft { .. }) || matches!(other.0, Soft { .. });
        let bits = Some(self.bits().max(other.bits())).filter(|&bits| bits != CONSTANT || !is_wide).unwrap_or(64);
        self.combine_toward(other, operation, bits, Rounding::Nearest)
    }

    /// To a precision that is at least that of each operand.
    pub(super) fn combine_toward(&self, other: &Self, operation: Operation, bits: u32, rounding: Rounding) -> Self {
        // A double holds more than twice 24 bits, so rounding its result again gives the single-precision result.
        let in_hardware = |a: f64, b: f64| {
            let value = match operation {
                Operation::Add => a + b,
                Operation::Subtract => a - b,
                Operation::Multiply => a * b,
                Operation::Divide => a / b,
            };
            Self::hard(value, bits)
        };
        if is_hardware(bits) || bits == CONSTANT {
            return in_hardware(self.to_f64(), other.to_f64());
        }
        let has_zero = self.is_zero() || other.is_zero();
        match operation {
            _ if !self.finite() || !other.finite() => return in_hardware(self.stand_in(), other.stand_in()),
            Operation::Multiply | Operation::Divide if has_zero => {
                return in_hardware(self.stand_in(), other.stand_in());
            }
            _ if other.is_zero() => return self.rounded(bits),
            Operation::Add if has_zero => return other.rounded(bits),
            Operation::Subtract if has_zero => return other.negated().rounded(bits),
            _ => {}
        }
        let (a, b) = (self.dyadic(), other.dyadic());
        match operation {
            Operation::Add => Self::dyadic_sum(&a, b.significand(), b.exponent(), bits, rounding),
            Operation::Subtract => Self::dyadic_sum(&a, &-b.significand(), b.exponent(), bits, rounding),
            Operation::Multiply => Self::from_parts_toward(
                &(a.significand() * b.significand()),
                a.exponent() + b.exponent(),
                bits,
                rounding,
            ),
            Operation::Divide => Self::quotient_toward(
                a.significand().clone(),
                b.significand(),
                a.exponent() - b.exponent(),
                bits,
                rounding,
            ),
        }
    }

    fn dyadic_sum(a: &Dyadic, significand: &IBig, exponent: isize, bits: u32, rounding: Rounding) -> Self {
        let (mut high, mut low) = ((a.significand(), a.exponent()), (significand, exponent));
        if high.1 < low.1 {
            std::mem::swap(&mut high, &mut low);
        }
        // An addend far below the last bit of the result matters only by its sign.
        let gap = (high.1 - low.1) as usize;
        let room = bits as usize + 4;
        if gap > low.0.bit_len() + room {
            return Self::from_parts_toward(
                &((high.0 << room) + low.0.signum()),
                high.1 - room as isize,
                bits,
                rounding,
            );
        }
        Self::from_parts_toward(&((high.0 << gap) + low.0), low.1, bits, rounding)
    }

    pub(super) fn root_toward(&self, rounding: Rounding) -> Self {
        match &self.0 {
            Hard { value, bits } => Self::hard(value.sqrt(), *bits),
            Soft { bits, .. } if self.is_negative() => Self::hard(f64::NAN, *bits),
            Soft { value, bits } => {
                let bits = if *bits == CONSTANT { 64 } else { *bits };
                let shift = 2 * (bits as isize + 3) + value.exponent().rem_euclid(2);
                let (root, remainder) = (value.significand().unsigned_abs() << shift as usize).sqrt_rem();
                let sticky = (root << 1) + u8::from(!remainder.is_zero());
                Self::from_parts_toward(&sticky.into(), (value.exponent() - shift) / 2 - 1, bits, rounding)
            }
        }
    }

    /// The base-10 logarithm of a positive finite number.
    pub(crate) fn log10(&self) -> Self {
        match self.0 {
            Hard { value, bits } if is_hardware(bits) || bits == CONSTANT => Self::hard(value.log10(), bits),
            _ => {
                let ln = |x: &Self| x.rounded(self.bits() + GUARD_BITS).logarithm().middle();
                ln(self).over(&ln(&Self::from_i64(10))).rounded(self.bits())
            }
        }
    }

    /// A positive finite number to a real power.
    pub(crate) fn powf(&self, exponent: &Self) -> Self {
        let bits = self.bits().max(exponent.bits());
        if is_hardware(bits) || bits == CONSTANT {
            return Self::hard(self.to_f64().powf(exponent.to_f64()), bits);
        }
        self.rounded(bits + GUARD_BITS).logarithm().middle().times(exponent).exponential().middle().rounded(bits)
    }

    /// The shortest decimal that rounds back to this float, which must be finite.
    pub(crate) fn shortest_decimal(&self) -> Decimal {
        let text = match self.0 {
            Hard { value, bits: SINGLE } => format!("{:e}", value as f32),
            Hard { value, .. } => format!("{value:e}"),
            Soft { bits, .. } => {
                let safe_digits = ((f64::from(bits - 1) * std::f64::consts::LOG10_2) as usize).max(1);
                let mut candidates = (safe_digits..).map(|digits| Decimal::with_digits(self, digits));
                let reads_back = |decimal: &Decimal| decimal.to_float(bits) == *self;
                return candidates.find(reads_back).expect("the full expansion reads back");
            }
        };
        Decimal::parse(&text).expect("Rust prints decimals")
    }

    /// The value to at most `digits` significant digits.
    pub(crate) fn to_digits(&self, digits: usize) -> String {
        if !self.finite() {
            return self.to_string();
        }
        let shortest = Some(self.shortest_decimal()).filter(|shortest| shortest.digits() <= digits);
        let rounded = shortest.unwrap_or_else(|| Decimal::with_digits(self, digits));
        // Zeros before or after the point must not pass for digits that are known.
        let text = rounded.to_string();
        match text.strip_suffix(".0").map(|whole| (whole, whole.trim_start_matches('-').len().cmp(&digits))) {
            Some((_, Ordering::Greater)) => format!("{rounded:#}"),
            Some((whole, Ordering::Equal)) => whole.to_owned(),
            _ => text,
        }
    }
}

impl From<f64> for Float {
    fn from(value: f64) -> Self {
        Self::hard(value, DOUBLE)
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let special = |x: &Self| x.is_zero() || !x.finite();
        if matches!((&self.0, &other.0), (Hard { .. }, Hard { .. })) || special(self) || special(other) {
            return self.stand_in().partial_cmp(&other.stand_in());
        }
        Some(self.dyadic().cmp(&other.dyadic()))
    }
}

impl Ring for Float {
    fn from_i64(value: i64) -> Self {
        Self::hard(value as f64, CONSTANT)
    }
    fn is_zero(&self) -> bool {
        matches!(self.0, Hard { value: 0.0, .. })
    }
    fn plus(&self, other: &Self) -> Self {
        self.combine(other, Operation::Add)
    }
    fn minus(&self, other: &Self) -> Self {
        self.combine(other, Operation::Subtract)
    }
    fn times(&self, other: &Self) -> Self {
        self.combine(other, Operation::Multiply)
    }
    fn negated(&self) -> Self {
        match &self.0 {
            Hard { value, bits } => Self::hard(-value, *bits),
            Soft { value, bits } => Self::soft(Dyadic::new(-value.significand(), value.exponent()), *bits),
        }
    }
}

impl Field for Float {
    fn over(&self, other: &Self) -> Self {
        self.combine(other, Operation::Divide)
    }
}

fn shift(x: &Float, exponent: i64) -> Float {
    match x.0 {
        Hard { value, bits } if bits != CONSTANT || exponent.abs() < 500 => {
            Float::hard(shift_double(&value, exponent), bits)
        }
        _ if !x.finite() => x.clone(),
        _ => {
            let value = x.dyadic();
            Float::soft(Dyadic::new(value.significand().clone(), value.exponent() + exponent as isize), x.bits())
        }
    }
}

real_entry!(Float, |x: &Float| if x.is_negative() { x.negated() } else { x.clone() }, shift, |x: &Float| x
    .stand_in()
    .is_finite());

impl Real for Float {
    fn from_f64(value: f64) -> Self {
        Self::hard(value, CONSTANT)
    }

    fn from_float(value: &Float, bits: u32) -> Self {
        value.rounded(bits)
    }

    fn to_float(&self) -> Float {
        self.clone()
    }

    fn to_f64(&self) -> f64 {
        self.to_f64()
    }

    fn square_root(&self) -> Self {
        self.root_toward(Rounding::Nearest)
    }

    fn log_2(&self) -> f64 {
        match self.0 {
            Hard { value, .. } => value.abs().log2(),
            Soft { .. } => {
                let (mantissa, exponent) = self.leading_bits();
                mantissa.log2() + exponent as f64
            }
        }
    }
}

/// The shortest decimal that reads back to the same float.
impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.stand_in() {
            value if value.is_nan() => f.write_str("nan"),
            f64::INFINITY => f.write_str("inf"),
            f64::NEG_INFINITY => f.write_str("-inf"),
            _ => self.shortest_decimal().fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No float of the same precision is nearer to `exact` than `found`.
    fn assert_nearest(found: &Float, exact: &Rational, bits: u32) {
        let value = found.to_rational().unwrap();
        assert_eq!(found.rounded(bits + 1).rounded(bits), *found);
        if !exact.is_zero() {
            let exponent = Float::from_rational(exact, 1000).leading_bits().1;
            let half_ulp = Float::one().shifted(exponent - i64::from(bits)).to_rational().unwrap();
            assert!(value.minus(exact).abs() <= half_ulp, "{found} for {exact} at {bits} bits");
        }
    }

    #[test]
    fn every_operation_rounds_to_nearest() {
        let mut rng = fastrand::Rng::with_seed(2);
        for bits in [8, 11, 24, 25, 53, 64, 130] {
            for _ in 0..300 {
                let mut draw = || {
                    let value = Rational::ratio(rng.i64(..), rng.i64(1..));
                    Float::from_rational(&value, bits).shifted(rng.i64(-20..20))
                };
                let (a, b) = (draw(), draw());
                let (x, y) = (a.to_rational().unwrap(), b.to_rational().unwrap());
                assert_nearest(&a.plus(&b), &x.plus(&y), bits);
                assert_nearest(&a.minus(&b), &x.minus(&y), bits);
                assert_nearest(&a.times(&b), &x.times(&y), bits);
                assert_nearest(&a.over(&b), &x.over(&y), bits);
                assert_eq!(a.partial_cmp(&b), Some(x.cmp(&y)));
                assert_eq!(a.modulus().square_root(), crate::number::Exact::sqrt(&x.abs()).rounded(bits).re);
                assert_eq!(Float::from_rational(&Decimal::parse(&a.to_string()).unwrap().to_rational(), bits), a);
            }
        }
    }

    #[test]
    fn ties_go_to_even_and_doubles_underflow_gradually() {
        let at_8 = |n: i64| Float::from_rational(&n.into(), 8).to_f64();
        assert_eq!([at_8(257), at_8(259), at_8(-257)], [256.0, 260.0, -256.0]);
        for text in ["4.9e-324", "2.4e-324", "2.5e-324", "1.2345e-310", "1.8e308", "0.1"] {
            let exact = Decimal::parse(text).unwrap().to_rational();
            assert_eq!(Float::from_rational(&exact, 53).to_f64(), text.parse::<f64>().unwrap());
        }
    }
}
