//! The numbers that users see: exact, or floating and marked as such.

use std::cmp::Ordering;

use super::{Complex, ComplexExt, DOUBLE, Entry, Exact, Field, Float, Rational, Real, Ring};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};

/// An exact or a floating number. An operation with a float rounds its exact operand and gives a float.
#[derive(Clone, Debug)]
pub enum Scalar {
    /// An exact number.
    Exact(Exact),
    /// A real float.
    Real(Float),
    /// A complex float.
    Complex(Complex<Float>),
}

impl Scalar {
    /// The precision of a float; `None` for an exact number.
    pub fn bits(&self) -> Option<u32> {
        let bits = match self {
            Self::Exact(_) => return None,
            Self::Real(x) => x.bits(),
            Self::Complex(z) => z.re.bits().max(z.im.bits()),
        };
        Some(if bits == 0 { DOUBLE } else { bits })
    }

    /// The nearest float of a precision.
    pub fn rounded(&self, bits: u32) -> Self {
        match self {
            Self::Exact(x) if x.is_real() => Self::Real(x.rounded_real(bits)),
            Self::Real(x) => Self::Real(x.rounded(bits)),
            _ => Self::Complex(self.to_complex(bits)),
        }
    }

    /// Like `rounded`, but with one more bit where a hardware float would overflow or underflow.
    pub(crate) fn rounded_within_range(&self, bits: u32) -> Self {
        let rounded = self.rounded(bits);
        let beyond = self.is_finite() && !self.is_zero() && rounded.log_size().abs() > Float::range(bits);
        if beyond { self.rounded(bits + 1) } else { rounded }
    }

    /// A float's two parts, in floats that neither overflow nor underflow.
    pub(crate) fn to_unbounded(&self) -> Complex<Float> {
        self.to_complex(Float::unbounded_bits(self.bits().unwrap_or(DOUBLE)))
    }

    /// Both parts, rounded to a precision.
    pub fn to_complex(&self, bits: u32) -> Complex<Float> {
        match self {
            Self::Exact(x) => x.rounded(bits),
            Self::Real(x) => Complex::from_floats(&x.to_complex(), bits),
            Self::Complex(z) => Complex::from_floats(z, bits),
        }
    }

    /// The exact number that this stands for; an error for an infinity or not a number.
    pub fn to_exact(&self) -> Result<Exact> {
        let exact = |x: &Float| {
            x.to_rational().map(Exact::from).ok_or_else(|| Error::undefined(format!("`{x}` is not a finite number")))
        };
        match self {
            Self::Exact(x) => Ok(x.clone()),
            Self::Real(x) => exact(x),
            Self::Complex(z) => Ok(exact(&z.re)?.plus(&exact(&z.im)?.times(&Exact::im()))),
        }
    }

    pub(crate) fn to_entry<T: Entry>(&self, bits: u32) -> T {
        T::from_complex(Complex::from_floats(&self.to_complex(bits), bits))
    }

    pub(crate) fn from_entry<T: Entry>(value: &T, bits: u32) -> Self {
        let z = Complex::<Float>::from_floats(&value.to_complex().to_floats(), bits);
        if T::IS_COMPLEX { Self::Complex(z) } else { Self::Real(z.re) }
    }

    pub(crate) fn as_exact(&self) -> Option<&Exact> {
        if let Self::Exact(x) = self { Some(x) } else { None }
    }

    pub(crate) fn as_rational(&self) -> Option<&Rational> {
        self.as_exact()?.as_rational()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.as_rational().and_then(Rational::to_i64) == Some(1)
    }

    pub(crate) fn is_real(&self) -> bool {
        match self {
            Self::Exact(x) => x.is_real(),
            Self::Real(_) => true,
            Self::Complex(z) => z.im.is_zero(),
        }
    }

    pub(crate) fn is_finite(&self) -> bool {
        match self {
            Self::Exact(_) => true,
            Self::Real(x) => x.finite(),
            Self::Complex(z) => z.finite(),
        }
    }

    /// The real and the imaginary part.
    pub(crate) fn parts(&self) -> Complex<Self> {
        let Complex { re, im } = match self {
            Self::Exact(x) => {
                let Complex { re, im } = x.parts();
                return Complex { re: re.into(), im: im.into() };
            }
            _ => self.to_complex(self.bits().unwrap_or(DOUBLE)),
        };
        Complex { re: re.into(), im: im.into() }
    }

    pub(crate) fn conjugate(&self) -> Self {
        match self {
            Self::Exact(x) => x.conjugate().into(),
            Self::Real(_) => self.clone(),
            Self::Complex(z) => z.conjugate().into(),
        }
    }

    /// The principal square root: exact for a rational, and otherwise a float.
    pub(crate) fn sqrt(&self) -> Self {
        match (self, self.as_rational()) {
            (_, Some(rational)) => Exact::sqrt(rational).into(),
            (Self::Exact(_), _) => self.rounded(2 * DOUBLE).sqrt().rounded_within_range(DOUBLE),
            (Self::Real(x), _) if !x.is_negative() => x.square_root().into(),
            _ => self.to_complex(self.bits().unwrap_or(DOUBLE)).principal_root().into(),
        }
    }

    /// The modulus: exact where an exact number can hold it.
    pub(crate) fn abs(&self) -> Self {
        match self {
            Self::Exact(x) if x.is_real() => {
                if x.sign().is_lt() {
                    self.negated()
                } else {
                    self.clone()
                }
            }
            Self::Exact(_) => self.times(&self.conjugate()).sqrt(),
            Self::Real(x) => x.modulus().into(),
            Self::Complex(z) => z.modulus().into(),
        }
    }

    /// The base-2 logarithm of the modulus, whatever its range.
    pub(crate) fn log_size(&self) -> f64 {
        match self {
            Self::Exact(x) => x.log_size(),
            Self::Real(x) => x.log_2(),
            Self::Complex(z) => z.log_size(),
        }
    }

    /// The order of two real numbers, with no rounding; `None` if either is complex or not a number.
    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        if !self.is_real() || !other.is_real() {
            return None;
        }
        match (self, other) {
            (Self::Real(a), Self::Real(b)) => a.partial_cmp(b),
            _ => match (self.to_exact(), other.to_exact()) {
                (Ok(a), Ok(b)) => Some(a.minus(&b).sign()),
                _ => self.to_complex(64).re.partial_cmp(&other.to_complex(64).re),
            },
        }
    }

    /// The number of bits that a power gains with each factor. For a software float, that of its exact value.
    pub(crate) fn height(&self) -> f64 {
        match self {
            Self::Exact(x) => x.height(),
            _ if matches!(self.bits(), Some(24 | 53)) || self.is_zero() || !self.is_finite() => 0.0,
            _ => self.log_size().abs(),
        }
    }

    /// The inverse, unless it is undefined or too large. Each independent square root can double its length.
    pub(crate) fn checked_inverse(&self, control: &Control) -> Result<Self> {
        if let Self::Exact(x) = self {
            if x.is_zero() {
                return Err(Error::undefined("division by zero"));
            }
            let conjugates = (Exact::generators([x]).len().min(x.weight()) as f64).exp2();
            control.allow(Limit::Terms, conjugates * conjugates)?;
        }
        Ok(self.inverse())
    }

    fn combine(
        &self,
        other: &Self,
        exact: fn(&Exact, &Exact) -> Exact,
        real: fn(&Float, &Float) -> Float,
        complex: fn(&Complex<Float>, &Complex<Float>) -> Complex<Float>,
    ) -> Self {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => exact(a, b).into(),
            (Self::Real(a), Self::Real(b)) => real(a, b).into(),
            _ => {
                let bits = self.bits().max(other.bits()).unwrap_or(DOUBLE);
                match (self.rounded(bits), other.rounded(bits)) {
                    (Self::Real(a), Self::Real(b)) => real(&a, &b).into(),
                    (a, b) => complex(&a.to_complex(bits), &b.to_complex(bits)).into(),
                }
            }
        }
    }
}

impl From<Exact> for Scalar {
    fn from(value: Exact) -> Self {
        Self::Exact(value)
    }
}

impl From<Rational> for Scalar {
    fn from(value: Rational) -> Self {
        Self::Exact(value.into())
    }
}

impl From<i64> for Scalar {
    fn from(value: i64) -> Self {
        Rational::from(value).into()
    }
}

impl From<f64> for Scalar {
    fn from(value: f64) -> Self {
        Self::Real(value.into())
    }
}

impl From<Float> for Scalar {
    fn from(value: Float) -> Self {
        Self::Real(value)
    }
}

impl From<Complex<Float>> for Scalar {
    fn from(value: Complex<Float>) -> Self {
        Self::Complex(value)
    }
}

/// Equality of values, with no rounding.
impl PartialEq for Scalar {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => a == b,
            (Self::Real(a), Self::Real(b)) => a == b,
            _ => match (self.to_exact(), other.to_exact()) {
                (Ok(a), Ok(b)) => a == b,
                _ => self.to_complex(64) == other.to_complex(64),
            },
        }
    }
}

impl Ring for Scalar {
    fn from_i64(value: i64) -> Self {
        value.into()
    }
    fn is_zero(&self) -> bool {
        match self {
            Self::Exact(x) => x.is_zero(),
            Self::Real(x) => x.is_zero(),
            Self::Complex(z) => z.is_zero(),
        }
    }
    fn plus(&self, other: &Self) -> Self {
        self.combine(other, Ring::plus, Ring::plus, Ring::plus)
    }
    fn minus(&self, other: &Self) -> Self {
        self.combine(other, Ring::minus, Ring::minus, Ring::minus)
    }
    fn times(&self, other: &Self) -> Self {
        self.combine(other, Ring::times, Ring::times, Ring::times)
    }
    fn negated(&self) -> Self {
        match self {
            Self::Exact(x) => x.negated().into(),
            Self::Real(x) => x.negated().into(),
            Self::Complex(z) => z.negated().into(),
        }
    }
    fn weight(&self) -> usize {
        self.as_exact().map_or(1, Ring::weight)
    }
}

impl Field for Scalar {
    fn over(&self, other: &Self) -> Self {
        self.combine(other, Field::over, Field::over, Field::over)
    }
}
