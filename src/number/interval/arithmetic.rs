//! Intervals, and their four operations.

use crate::number::float::Rounding::{self, Down, Up};
use crate::number::{Exact, Float, Real};

/// A floating type that can round in a given direction, and enclose a function's value at a finite point.
pub(crate) trait End: Real {
    fn sum(&self, other: &Self, rounding: Rounding) -> Self;
    /// Zero times infinity is zero.
    fn product(&self, other: &Self, rounding: Rounding) -> Self;
    fn reciprocal(&self, rounding: Rounding) -> Self;
    fn root(&self, rounding: Rounding) -> Self;
    /// To the type's precision, or to `bits` where the type has many.
    fn from_float_toward(value: &Float, bits: u32, rounding: Rounding) -> Self;
    fn precision(&self) -> u32;
    fn pi(bits: u32) -> Interval<Self>;
    fn exponential(&self) -> Interval<Self>;
    fn logarithm(&self) -> Interval<Self>;
    fn arctangent(&self) -> Interval<Self>;
    fn sine_and_cosine(&self) -> [Interval<Self>; 2];
}

/// The real numbers from `low` to `high`. An end may be infinite, but only outward.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Interval<T> {
    pub low: T,
    pub high: T,
}

fn smaller<T: Real>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

impl Interval<Float> {
    /// Of a real number.
    pub fn from_exact(value: &Exact, bits: u32) -> Self {
        let of_rational = |x| {
            let [low, high] = [Down, Up].map(|rounding| Float::from_rational_toward(x, bits, rounding));
            Self { low, high }
        };
        value.as_rational().map_or_else(
            || {
                let nearest = Self::point(value.rounded(bits + 8).re);
                nearest.widened(&crate::number::Entry::shifted(&nearest.magnitude(), -i64::from(bits))).converted(bits)
            },
            of_rational,
        )
    }
}

impl<T: End> Interval<T> {
    #[inline(always)]
    pub fn point(x: T) -> Self {
        Self { low: x.clone(), high: x }
    }

    pub fn between(low: f64, high: f64) -> Self {
        Self { low: T::from_f64(low), high: T::from_f64(high) }
    }

    pub fn whole(value: i64) -> Self {
        Self::point(T::from_i64(value))
    }

    pub fn everything() -> Self {
        Self::between(f64::NEG_INFINITY, f64::INFINITY)
    }

    /// An interval of another type or precision that contains this one.
    pub fn converted<U: End>(&self, bits: u32) -> Interval<U> {
        let [low, high] =
            [(&self.low, Down), (&self.high, Up)].map(|(x, way)| U::from_float_toward(&x.to_float(), bits, way));
        Interval { low, high }
    }

    pub fn precision(&self) -> u32 {
        self.low.precision().max(self.high.precision())
    }

    #[inline(always)]
    pub fn is_positive(&self) -> bool {
        self.low > T::zero()
    }

    #[inline(always)]
    pub fn is_negative(&self) -> bool {
        self.high < T::zero()
    }

    #[inline(always)]
    pub fn holds_zero(&self) -> bool {
        !self.is_positive() && !self.is_negative()
    }

    pub fn is_finite(&self) -> bool {
        self.low.finite() && self.high.finite()
    }

    /// Rounded up.
    #[inline(always)]
    pub fn width(&self) -> T {
        self.high.sum(&self.low.negated(), Up)
    }

    /// The largest modulus of a member.
    #[inline(always)]
    pub fn magnitude(&self) -> T {
        self.low.negated().larger(self.high.clone())
    }

    /// A member near this share of the way from `low` to `high`, which must be finite.
    #[inline(always)]
    pub fn at(&self, share: f64) -> T {
        let x = self.low.times(&T::from_f64(1.0 - share)).plus(&self.high.times(&T::from_f64(share)));
        smaller(x, self.high.clone()).larger(self.low.clone())
    }

    #[inline(always)]
    pub fn middle(&self) -> T {
        self.at(0.5)
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn contains_strictly(&self, other: &Self) -> bool {
        self.low < other.low && other.high < self.high
    }

    #[inline(always)]
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let (low, high) = (self.low.clone().larger(other.low.clone()), smaller(self.high.clone(), other.high.clone()));
        (low <= high).then_some(Self { low, high })
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self { low: smaller(self.low.clone(), other.low.clone()), high: self.high.clone().larger(other.high.clone()) }
    }

    #[inline(always)]
    pub fn widened(&self, margin: &T) -> Self {
        Self { low: self.low.sum(&margin.negated(), Down), high: self.high.sum(margin, Up) }
    }

    #[inline(always)]
    pub fn plus(&self, other: &Self) -> Self {
        Self { low: self.low.sum(&other.low, Down), high: self.high.sum(&other.high, Up) }
    }

    #[inline(always)]
    pub fn negated(&self) -> Self {
        Self { low: self.high.negated(), high: self.low.negated() }
    }

    #[inline(always)]
    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    /// The product with a finite number.
    #[inline(always)]
    pub fn scaled(&self, factor: &T) -> Self {
        let (low, high) = if *factor < T::zero() { (&self.high, &self.low) } else { (&self.low, &self.high) };
        Self { low: low.product(factor, Down), high: high.product(factor, Up) }
    }

    #[inline(always)]
    pub fn times(&self, other: &Self) -> Self {
        let zero = T::zero();
        // The least and the greatest product of one number with the other interval.
        let least = |x: &T| x.product(if *x < zero { &other.high } else { &other.low }, Down);
        let greatest = |x: &T| x.product(if *x < zero { &other.low } else { &other.high }, Up);
        Self {
            low: smaller(least(&self.low), least(&self.high)),
            high: greatest(&self.low).larger(greatest(&self.high)),
        }
    }

    /// Of the members but zero, which may be one end.
    #[inline(always)]
    pub fn inverse(&self) -> Self {
        if self.low < T::zero() && self.high > T::zero() {
            return Self::everything();
        }
        let end = |x: &T, rounding, infinity| if x.is_zero() { T::from_f64(infinity) } else { x.reciprocal(rounding) };
        Self { low: end(&self.high, Down, f64::NEG_INFINITY), high: end(&self.low, Up, f64::INFINITY) }
    }

    pub fn over(&self, other: &Self) -> Self {
        self.times(&other.inverse())
    }

    #[inline(always)]
    pub fn abs(&self) -> Self {
        Self { low: self.low.clone().larger(self.high.negated()).larger(T::zero()), high: self.magnitude() }
    }

    pub fn power(&self, exponent: u32) -> Self {
        fn of<T: End>(x: &T, exponent: u32, rounding: Rounding) -> T {
            if exponent == 1 {
                return x.clone();
            }
            let half = of(x, exponent / 2, rounding);
            let square = half.product(&half, rounding).larger(T::zero());
            if exponent % 2 == 1 { square.product(x, rounding).larger(T::zero()) } else { square }
        }
        let signed = |x: &T, rounding, opposite| {
            if *x < T::zero() { of(&x.negated(), exponent, opposite).negated() } else { of(x, exponent, rounding) }
        };
        match exponent {
            0 => Self::whole(1),
            _ if exponent % 2 == 1 => Self { low: signed(&self.low, Down, Up), high: signed(&self.high, Up, Down) },
            _ => {
                let size = self.abs();
                Self { low: of(&size.low, exponent, Down), high: of(&size.high, exponent, Up) }
            }
        }
    }

    /// Of the members that are not negative, of which there must be one.
    pub fn sqrt(&self) -> Self {
        Self { low: self.low.clone().larger(T::zero()).root(Down), high: self.high.root(Up) }
    }
}
