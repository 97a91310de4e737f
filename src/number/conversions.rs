//! To and from the types of `num-rational` and `num-complex`.

use num_rational::BigRational;

use super::{Complex, ComplexExt, DOUBLE, Exact, Rational, Ring, Scalar};
use crate::error::Error;

impl From<BigRational> for Rational {
    fn from(value: BigRational) -> Self {
        let (numerator, denominator) = value.into_raw();
        Self::new(numerator, denominator).expect("a ratio's denominator is not zero")
    }
}

impl From<Rational> for BigRational {
    fn from(value: Rational) -> Self {
        Self::new_raw(value.numerator(), value.denominator())
    }
}

impl From<i64> for Exact {
    fn from(value: i64) -> Self {
        Self::from_i64(value)
    }
}

impl From<Complex<BigRational>> for Exact {
    fn from(value: Complex<BigRational>) -> Self {
        Self::from(Rational::from(value.re)) + Self::from(Rational::from(value.im)) * Self::im()
    }
}

impl TryFrom<&Exact> for Complex<BigRational> {
    type Error = Error;

    fn try_from(value: &Exact) -> Result<Self, Error> {
        let Complex { re, im } = value.parts();
        let part = |x: Exact| {
            x.as_rational().cloned().map(BigRational::from).ok_or_else(|| Error::undefined("this holds a square root"))
        };
        Ok(Self { re: part(re)?, im: part(im)? })
    }
}

impl Scalar {
    /// A complex float of 53 bits.
    pub fn from_doubles(value: Complex<f64>) -> Self {
        Self::Complex(Complex::from_doubles(value, DOUBLE))
    }

    /// Both parts, each rounded to the nearest double.
    pub fn to_doubles(&self) -> Complex<f64> {
        self.to_complex(DOUBLE).to_doubles()
    }
}
