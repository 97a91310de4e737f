//! The arithmetic that generic algorithms are written in.
//!
//! The operations take references, so that the same code is right for `f64` and for numbers on the heap.

use std::fmt::Debug;

use num_bigint::BigInt;
use num_complex::Complex;

use super::{DOUBLE, Float};

/// A commutative ring.
pub(crate) trait Ring: Clone + PartialEq + Debug + Send + Sync + 'static {
    /// Whether its arithmetic is the processor's own, with nothing on the heap.
    const IS_HARDWARE: bool = false;

    fn from_i64(value: i64) -> Self;
    fn is_zero(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;

    #[inline(always)]
    fn zero() -> Self {
        Self::from_i64(0)
    }

    #[inline(always)]
    fn one() -> Self {
        Self::from_i64(1)
    }

    #[inline(always)]
    fn add(&mut self, other: &Self) {
        *self = self.plus(other);
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.add(&a.times(b));
    }

    #[inline(always)]
    fn sub_product(&mut self, a: &Self, b: &Self) {
        *self = self.minus(&a.times(b));
    }

    /// How many numbers the value holds, for the limit on terms.
    fn weight(&self) -> usize {
        1
    }

    fn power(&self, exponent: u64) -> Self {
        match exponent {
            0 => Self::one(),
            1 => self.clone(),
            _ => {
                let half = self.power(exponent / 2);
                let square = half.times(&half);
                if exponent % 2 == 1 { square.times(self) } else { square }
            }
        }
    }
}

/// A ring with division. An exact divisor must not be zero.
pub(crate) trait Field: Ring {
    fn over(&self, other: &Self) -> Self;

    #[inline(always)]
    fn inverse(&self) -> Self {
        Self::one().over(self)
    }
}

/// A real or complex floating number, as linear algebra sees it.
pub(crate) trait Entry: Field {
    type Real: Real;
    const IS_COMPLEX: bool;

    fn from_real(value: Self::Real) -> Self;
    /// A real type keeps only the real part.
    fn from_complex(value: Complex<Self::Real>) -> Self;
    fn to_complex(&self) -> Complex<Self::Real>;
    fn conjugate(&self) -> Self;
    fn modulus(&self) -> Self::Real;
    /// |re| + |im|: within √2 of the modulus, and much cheaper.
    fn size(&self) -> Self::Real;
    fn modulus_squared(&self) -> Self::Real;
    fn scaled(&self, factor: &Self::Real) -> Self;
    /// The exact product with 2^`exponent`, short of overflow and underflow.
    fn shifted(&self, exponent: i64) -> Self;
    fn finite(&self) -> bool;

    /// The base-2 logarithm of the modulus, whatever its range; -∞ at zero.
    fn log_size(&self) -> f64 {
        self.modulus().log_2()
    }
}

/// A real floating number.
pub(crate) trait Real: Entry<Real = Self> + PartialOrd {
    const IS_DOUBLE: bool = false;

    /// A constant, which takes on the precision of whatever it is combined with.
    fn from_f64(value: f64) -> Self;
    /// Rounds to the type's precision, or to `bits` where the type has many.
    fn from_float(value: &Float, bits: u32) -> Self;
    fn to_float(&self) -> Float;
    fn to_f64(&self) -> f64;
    fn square_root(&self) -> Self;
    fn log_2(&self) -> f64;

    /// The unit roundoff of a precision.
    fn roundoff(bits: u32) -> Self {
        Self::one().shifted(-i64::from(bits))
    }

    fn at_precision(value: f64, bits: u32) -> Self {
        Self::from_float(&Float::from(value), bits)
    }

    fn larger(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    /// √(a² + b²), without overflow or underflow on the way.
    fn hypotenuse(&self, other: &Self) -> Self {
        let (a, b) = (self.modulus(), other.modulus());
        let (small, large) = if a < b { (a, b) } else { (b, a) };
        if small.is_zero() {
            return large;
        }
        let ratio = small.over(&large);
        large.times(&ratio.times(&ratio).plus(&Self::one()).square_root())
    }
}

/// Implements [`Entry`] for a real type from its absolute value, shift and finiteness test.
macro_rules! real_entry {
    ($type:ty, $abs:expr, $shift:expr, $finite:expr) => {
        impl $crate::number::Entry for $type {
            type Real = Self;
            const IS_COMPLEX: bool = false;

            #[inline(always)]
            fn from_real(value: Self) -> Self {
                value
            }
            fn from_complex(value: num_complex::Complex<Self>) -> Self {
                value.re
            }
            fn to_complex(&self) -> num_complex::Complex<Self> {
                num_complex::Complex { re: self.clone(), im: Self::zero() }
            }
            #[inline(always)]
            fn conjugate(&self) -> Self {
                self.clone()
            }
            #[inline(always)]
            fn modulus(&self) -> Self {
                $abs(self)
            }
            #[inline(always)]
            fn size(&self) -> Self {
                self.modulus()
            }
            #[inline(always)]
            fn modulus_squared(&self) -> Self {
                self.times(self)
            }
            #[inline(always)]
            fn scaled(&self, factor: &Self) -> Self {
                self.times(factor)
            }
            fn shifted(&self, exponent: i64) -> Self {
                $shift(self, exponent)
            }
            fn finite(&self) -> bool {
                $finite(self)
            }
        }
    };
}
pub(super) use real_entry;

macro_rules! primitive_ring {
    ($($type:ty),*) => {$(
        impl Ring for $type {
            const IS_HARDWARE: bool = true;

            #[inline(always)]
            fn from_i64(value: i64) -> Self { value as Self }
            #[inline(always)]
            fn is_zero(&self) -> bool { *self == 0 as Self }
            #[inline(always)]
            fn plus(&self, other: &Self) -> Self { self + other }
            #[inline(always)]
            fn minus(&self, other: &Self) -> Self { self - other }
            #[inline(always)]
            fn times(&self, other: &Self) -> Self { self * other }
            #[inline(always)]
            fn negated(&self) -> Self { -self }
        }
    )*};
}
primitive_ring!(i64, i128, f64);

impl Ring for BigInt {
    fn from_i64(value: i64) -> Self {
        value.into()
    }
    fn is_zero(&self) -> bool {
        num_traits::Zero::is_zero(self)
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn negated(&self) -> Self {
        -self
    }
    fn add(&mut self, other: &Self) {
        *self += other;
    }
    fn sub_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }
}

impl Field for f64 {
    #[inline(always)]
    fn over(&self, other: &Self) -> Self {
        self / other
    }
}

/// `value`·2^`exponent`, in steps that are themselves doubles.
pub(super) fn shift_double(value: &f64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    if exponent.abs() < 1000 {
        return value * power(exponent);
    }
    let exponent = exponent.clamp(-2400, 2400);
    let third = exponent / 3;
    value * power(third) * power(third) * power(exponent - 2 * third)
}

real_entry!(f64, |x: &f64| x.abs(), shift_double, |x: &f64| x.is_finite());

impl Real for f64 {
    const IS_DOUBLE: bool = true;

    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        value
    }
    fn from_float(value: &Float, _bits: u32) -> Self {
        value.to_f64()
    }
    fn to_float(&self) -> Float {
        Float::from(*self).rounded(DOUBLE)
    }
    #[inline(always)]
    fn to_f64(&self) -> f64 {
        *self
    }
    #[inline(always)]
    fn square_root(&self) -> Self {
        self.sqrt()
    }
    fn log_2(&self) -> f64 {
        self.abs().log2()
    }
    #[inline(always)]
    fn hypotenuse(&self, other: &Self) -> Self {
        let square = self * self + other * other;
        if (1e-290..1e290).contains(&square) { square.sqrt() } else { self.hypot(*other) }
    }
}

impl<T: Ring> Ring for Complex<T> {
    const IS_HARDWARE: bool = T::IS_HARDWARE;

    #[inline(always)]
    fn from_i64(value: i64) -> Self {
        Self { re: T::from_i64(value), im: T::zero() }
    }
    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self { re: self.re.plus(&other.re), im: self.im.plus(&other.im) }
    }
    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        Self { re: self.re.minus(&other.re), im: self.im.minus(&other.im) }
    }
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self {
            re: self.re.times(&other.re).minus(&self.im.times(&other.im)),
            im: self.re.times(&other.im).plus(&self.im.times(&other.re)),
        }
    }
    #[inline(always)]
    fn negated(&self) -> Self {
        Self { re: self.re.negated(), im: self.im.negated() }
    }
}

impl<T: Real> Field for Complex<T> {
    /// Smith's formula, which never squares the divisor.
    #[inline]
    fn over(&self, other: &Self) -> Self {
        let (a, b, c, d) = (&self.re, &self.im, &other.re, &other.im);
        if d.is_zero() {
            Self { re: a.over(c), im: b.over(c) }
        } else if d.modulus() <= c.modulus() {
            let ratio = d.over(c);
            let scale = c.plus(&d.times(&ratio));
            Self { re: a.plus(&b.times(&ratio)).over(&scale), im: b.minus(&a.times(&ratio)).over(&scale) }
        } else {
            let ratio = c.over(d);
            let scale = d.plus(&c.times(&ratio));
            Self { re: a.times(&ratio).plus(b).over(&scale), im: b.times(&ratio).minus(a).over(&scale) }
        }
    }
}

impl<T: Real> Entry for Complex<T> {
    type Real = T;
    const IS_COMPLEX: bool = true;

    #[inline(always)]
    fn from_real(re: T) -> Self {
        Self { re, im: T::zero() }
    }
    fn from_complex(value: Self) -> Self {
        value
    }
    fn to_complex(&self) -> Self {
        self.clone()
    }
    #[inline(always)]
    fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.negated() }
    }
    #[inline(always)]
    fn modulus(&self) -> T {
        self.re.hypotenuse(&self.im)
    }
    #[inline(always)]
    fn size(&self) -> T {
        self.re.modulus().plus(&self.im.modulus())
    }
    #[inline(always)]
    fn modulus_squared(&self) -> T {
        self.re.times(&self.re).plus(&self.im.times(&self.im))
    }
    #[inline(always)]
    fn scaled(&self, factor: &T) -> Self {
        Self { re: self.re.times(factor), im: self.im.times(factor) }
    }
    fn shifted(&self, exponent: i64) -> Self {
        Self { re: self.re.shifted(exponent), im: self.im.shifted(exponent) }
    }
    fn finite(&self) -> bool {
        self.re.finite() && self.im.finite()
    }
    fn log_size(&self) -> f64 {
        let (a, b) = (self.re.log_2(), self.im.log_2());
        let (small, large) = if a < b { (a, b) } else { (b, a) };
        if large.is_infinite() { large } else { large + 0.5 * (1.0 + (2.0 * (small - large)).exp2()).log2() }
    }
}

/// What only complex floats can do.
pub(crate) trait ComplexExt: Sized {
    fn from_floats(value: &Complex<Float>, bits: u32) -> Self;
    fn from_doubles(value: Complex<f64>, bits: u32) -> Self;
    fn to_floats(&self) -> Complex<Float>;
    fn to_doubles(&self) -> Complex<f64>;
    /// Rounds to another floating type.
    fn converted<U: Real>(&self, bits: u32) -> Complex<U>;
    /// The same value in floats that neither overflow nor underflow.
    fn unbounded(&self) -> Complex<Float>;
    /// Rounded to a precision, with one more bit where a hardware float could not hold the modulus.
    fn rounded_within_range(&self, bits: u32) -> Complex<Float>;
    /// The root in the right half plane.
    fn principal_root(&self) -> Self;
}

impl<T: Real> ComplexExt for Complex<T> {
    fn from_floats(value: &Complex<Float>, bits: u32) -> Self {
        Self { re: T::from_float(&value.re, bits), im: T::from_float(&value.im, bits) }
    }
    fn from_doubles(value: Complex<f64>, bits: u32) -> Self {
        Self { re: T::at_precision(value.re, bits), im: T::at_precision(value.im, bits) }
    }
    fn to_floats(&self) -> Complex<Float> {
        Complex { re: self.re.to_float(), im: self.im.to_float() }
    }
    fn to_doubles(&self) -> Complex<f64> {
        Complex { re: self.re.to_f64(), im: self.im.to_f64() }
    }
    fn converted<U: Real>(&self, bits: u32) -> Complex<U> {
        let part = |x: &T| match U::IS_DOUBLE || T::IS_DOUBLE {
            true => U::at_precision(x.to_f64(), bits),
            false => U::from_float(&x.to_float(), bits),
        };
        Complex { re: part(&self.re), im: part(&self.im) }
    }
    fn unbounded(&self) -> Complex<Float> {
        let Complex { re, im } = self.to_floats();
        let bits = Float::unbounded_bits(re.bits().max(im.bits()));
        Complex { re: re.rounded(bits), im: im.rounded(bits) }
    }

    fn rounded_within_range(&self, bits: u32) -> Complex<Float> {
        let beyond = self.finite() && !self.is_zero() && self.log_size().abs() > Float::range(bits);
        Complex::from_floats(&self.to_floats(), bits + u32::from(beyond))
    }

    fn principal_root(&self) -> Self {
        if self.is_zero() {
            return self.clone();
        }
        let large = self.modulus().plus(&self.re.modulus()).shifted(-1).square_root();
        let small = self.im.over(&large).shifted(-1);
        match (self.re >= T::zero(), self.im >= T::zero()) {
            (true, _) => Self { re: large, im: small },
            (false, true) => Self { re: small, im: large },
            (false, false) => Self { re: small.negated(), im: large.negated() },
        }
    }
}

/// The order in which points are listed: by each coordinate in turn, and by its real part first.
pub(crate) fn point_order(a: &[Complex<Float>], b: &[Complex<Float>]) -> std::cmp::Ordering {
    let mut orders = a.iter().zip(b).flat_map(|(a, b)| [a.re.partial_cmp(&b.re), a.im.partial_cmp(&b.im)]).flatten();
    orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
}

/// Σ aᵢbᵢ, with no conjugation.
pub(crate) fn dot<T: Ring>(a: &[T], b: &[T]) -> T {
    let mut sum = T::zero();
    a.iter().zip(b).for_each(|(a, b)| sum.add_product(a, b));
    sum
}

/// The Euclidean norm, without overflow or underflow on the way.
pub(crate) fn norm<T: Entry>(vector: &[T]) -> T::Real {
    let largest = vector.iter().fold(T::Real::zero(), |largest, x| largest.larger(x.size()));
    if largest.is_zero() || !largest.finite() {
        return vector.iter().fold(largest, |sum, x| sum.plus(&x.size()));
    }
    let exponent = largest.log_2() as i64;
    let sum = vector.iter().fold(T::Real::zero(), |sum, x| sum.plus(&x.shifted(-exponent).modulus_squared()));
    sum.square_root().shifted(exponent)
}
