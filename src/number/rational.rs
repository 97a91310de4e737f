//! Rational numbers, kept in two machine words while they fit.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use Repr::{Big, Small};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::integer::{gcd, to_dashu};
use super::{DOUBLE, Field, Float, Ring};

/// A fraction in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// A value is `Small` whenever it can be, so that equal values have equal representations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, i64),
    Big(Arc<BigRational>),
}

impl Rational {
    /// The fraction `numerator`/`denominator`; `None` if the denominator is zero.
    pub fn new(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Option<Self> {
        let denominator = denominator.into();
        (!denominator.is_zero()).then(|| Self::reduced(numerator.into(), denominator))
    }

    pub(crate) fn reduced(numerator: BigInt, denominator: BigInt) -> Self {
        if let (Some(a), Some(b)) = (numerator.to_i64(), denominator.to_i64()) {
            return Self::wide(a.into(), b.into());
        }
        let divisor = gcd(&numerator, &denominator) * denominator.signum();
        Self::coprime(numerator / &divisor, denominator / &divisor)
    }

    pub(crate) fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::wide(numerator.into(), denominator.into())
    }

    pub(crate) fn power_of_two(exponent: i64) -> Self {
        let power = BigInt::one() << exponent.unsigned_abs();
        if exponent < 0 { Self::coprime(BigInt::one(), power) } else { power.into() }
    }

    fn coprime(numerator: BigInt, denominator: BigInt) -> Self {
        match (numerator.to_i64(), denominator.to_i64()) {
            (Some(a), Some(b)) => Self(Small(a, b)),
            _ => Self(Big(Arc::new(BigRational::new_raw(numerator, denominator)))),
        }
    }

    fn wide(mut a: i128, mut b: i128) -> Self {
        if b != 1 {
            let divisor = match (u64::try_from(a.abs()), u64::try_from(b.abs())) {
                (Ok(a), Ok(b)) => a.gcd(&b).into(),
                _ => a.gcd(&b),
            } * b.signum();
            (a, b) = (a / divisor, b / divisor);
        }
        match (i64::try_from(a), i64::try_from(b)) {
            (Ok(a), Ok(b)) => Self(Small(a, b)),
            _ => Self::coprime(a.into(), b.into()),
        }
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> BigInt {
        match &self.0 {
            Small(a, _) => (*a).into(),
            Big(big) => big.numer().clone(),
        }
    }

    /// The positive denominator.
    pub fn denominator(&self) -> BigInt {
        match &self.0 {
            Small(_, b) => (*b).into(),
            Big(big) => big.denom().clone(),
        }
    }

    pub(crate) fn small_parts(&self) -> Option<(i64, i64)> {
        if let Small(a, b) = self.0 { Some((a, b)) } else { None }
    }

    pub(crate) fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, b) => *b == 1,
            Big(big) => big.is_integer(),
        }
    }

    pub(crate) fn to_i64(&self) -> Option<i64> {
        if let Small(a, 1) = self.0 { Some(a) } else { None }
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Small(a, _) => *a < 0,
            Big(big) => big.numer().is_negative(),
        }
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { self.negated() } else { self.clone() }
    }

    /// The largest number of which all the values are whole multiples; 0 if they all are.
    pub(crate) fn common_measure<'a>(values: impl IntoIterator<Item = &'a Self>) -> Self {
        values.into_iter().fold(Self::zero(), |measure, value| match (&measure.0, &value.0) {
            (Small(1, 1), _) if value.is_integer() => measure,
            (&Small(a, b), &Small(c, d)) => {
                Self::wide(i128::from(a.unsigned_abs().gcd(&c.unsigned_abs())), i128::from(b).lcm(&d.into()))
            }
            _ => Self::coprime(
                gcd(&measure.numerator(), &value.numerator()),
                super::common_denominator([&measure, value]),
            ),
        })
    }

    /// The product with `multiple`, which the denominator must divide.
    pub(crate) fn cleared(&self, multiple: &BigInt) -> BigInt {
        self.numerator() * (multiple / self.denominator())
    }

    /// The base-2 logarithm of the larger of numerator and denominator.
    pub(crate) fn height(&self) -> f64 {
        match &self.0 {
            Small(a, b) => (a.unsigned_abs().max(*b as u64) as f64).log2(),
            Big(big) => big.numer().bits().max(big.denom().bits()) as f64,
        }
    }

    pub(crate) fn to_f64(&self) -> f64 {
        Float::from_rational(self, DOUBLE).to_f64()
    }

    /// The fraction with the smallest denominator in [`low`, `high`].
    pub(crate) fn simplest_between(low: &Self, high: &Self) -> Self {
        if high.is_negative() {
            return Self::simplest_between(&high.negated(), &low.negated()).negated();
        }
        if *low <= Self::zero() {
            return Self::zero();
        }
        // The continued fractions of a/b and c/d agree up to a place, where the smallest integer between them ends it.
        let (mut a, mut b, mut c, mut d) = (low.numerator(), low.denominator(), high.numerator(), high.denominator());
        let (mut p, mut p_before, mut q, mut q_before) = (BigInt::one(), BigInt::zero(), BigInt::zero(), BigInt::one());
        loop {
            let (whole, rest) = a.div_rem(&b);
            let ceiling = if rest.is_zero() { whole.clone() } else { &whole + 1 };
            if &ceiling * &d <= c {
                return Self::coprime(&ceiling * p + p_before, ceiling * q + q_before);
            }
            (p, p_before, q, q_before) = (&whole * &p + p_before, p, &whole * &q + q_before, q);
            (a, b, c, d) = (d.clone(), c - whole * d, b, rest);
        }
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self(Small(value, 1))
    }
}

impl From<i128> for Rational {
    fn from(value: i128) -> Self {
        Self::wide(value, 1)
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        Self::coprime(value, BigInt::one())
    }
}

impl Ring for Rational {
    fn from_i64(value: i64) -> Self {
        value.into()
    }

    fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    fn plus(&self, other: &Self) -> Self {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            let (a, b, c, d) = (i128::from(a), i128::from(b), i128::from(c), i128::from(d));
            return if b == d { Self::wide(a + c, b) } else { Self::wide(a * d + c * b, b * d) };
        }
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        if self.is_integer() && other.is_integer() {
            return (self.numerator() + other.numerator()).into();
        }
        // Only a factor that the denominators share can cancel.
        let (b, d) = (self.denominator(), other.denominator());
        let shared = gcd(&b, &d);
        let b = b / &shared;
        let numerator = self.numerator() * (&d / &shared) + other.numerator() * &b;
        let divisor = gcd(&numerator, &shared);
        if numerator.is_zero() { Self::zero() } else { Self::coprime(numerator / &divisor, b * (d / divisor)) }
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn times(&self, other: &Self) -> Self {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            return Self::wide(i128::from(a) * i128::from(c), i128::from(b) * i128::from(d));
        }
        let (a, c) = (self.numerator(), other.numerator());
        if self.is_integer() && other.is_integer() {
            return (a * c).into();
        }
        let (b, d) = (self.denominator(), other.denominator());
        let (first, second) = (gcd(&a, &d), gcd(&c, &b));
        Self::coprime((a / &first) * (c / &second), (b / second) * (d / first))
    }

    fn negated(&self) -> Self {
        match self.0 {
            Small(a, b) if a != i64::MIN => Self(Small(-a, b)),
            _ => Self::coprime(-self.numerator(), self.denominator()),
        }
    }

    fn power(&self, exponent: u64) -> Self {
        Self::coprime(self.numerator().power(exponent), self.denominator().power(exponent))
    }
}

impl Field for Rational {
    fn over(&self, other: &Self) -> Self {
        assert!(!other.is_zero(), "callers exclude an exact division by zero");
        if let Small(1, 1) = other.0 {
            return self.clone();
        } else if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            return Self::wide(i128::from(a) * i128::from(d), i128::from(b) * i128::from(c));
        }
        let numerator = other.numerator();
        self.times(&Self::coprime(other.denominator() * numerator.signum(), numerator.abs()))
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (&Small(a, b), &Small(c, d)) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
            _ => (self.numerator() * other.denominator()).cmp(&(other.numerator() * self.denominator())),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(a, 1) => write!(f, "{a}"),
            Small(a, b) => write!(f, "{a}/{b}"),
            Big(big) if big.is_integer() => write!(f, "{}", to_dashu(big.numer())),
            Big(big) => write!(f, "{}/{}", to_dashu(big.numer()), to_dashu(big.denom())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_big_rationals_across_the_word_boundary() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut integer = || match rng.u8(..4) {
            0 => BigInt::from(rng.i64(-6..7)),
            1 => BigInt::from(i64::MIN) + rng.i64(-1..2),
            2 => BigInt::from(rng.i64(..)),
            _ => BigInt::from(rng.i128(..)) * 6,
        };
        let mut pair = || {
            let (a, b) = (integer(), integer().abs() + BigInt::from(1));
            (Rational::reduced(a.clone(), b.clone()), BigRational::new(a, b))
        };
        let convert = |big: BigRational| Rational::coprime(big.numer().clone(), big.denom().clone());
        for _ in 0..3000 {
            let ((a, x), (b, y)) = (pair(), pair());
            assert_eq!(a.plus(&b), convert(&x + &y));
            assert_eq!(a.minus(&b), convert(&x - &y));
            assert_eq!(a.times(&b), convert(&x * &y));
            assert_eq!(a.cmp(&b), x.cmp(&y));
            assert!(b.is_zero() || a.over(&b) == convert(&x / &y));
        }
    }

    #[test]
    fn the_simplest_fraction_near_pi_is_a_convergent() {
        let between =
            |a, b| Rational::simplest_between(&Rational::ratio(a, 10_000_000), &Rational::ratio(b, 10_000_000));
        assert_eq!(between(31_415_920, 31_415_930), Rational::ratio(355, 113));
        assert_eq!(between(-31_430_000, -31_410_000), Rational::ratio(-22, 7));
        assert_eq!(between(-1, 1), Rational::zero());
    }
}
