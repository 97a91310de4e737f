//! Rust's operators and the traits of `num-traits`, for programs that use the library.
//!
//! They check no limit and cannot be cancelled. As with Rust's integers, an exact division by zero panics.

use num_rational::BigRational;

use super::{Exact, Field, Float, Rational, Ring, Scalar};

/// One operator between values and references in every combination, and its assigning form.
macro_rules! operator {
    ($type:ty, $trait:ident::$method:ident, $assigning:ident::$assign:ident, $function:expr) => {
        $crate::number::operator!(@one $type, $type, $type, $trait::$method, |a, b| $function(&a, &b));
        $crate::number::operator!(@one $type, $type, &$type, $trait::$method, |a, b| $function(&a, b));
        $crate::number::operator!(@one $type, &$type, $type, $trait::$method, |a, b| $function(a, &b));
        $crate::number::operator!(@one $type, &$type, &$type, $trait::$method, |a, b| $function(a, b));

        impl std::ops::$assigning for $type {
            fn $assign(&mut self, other: Self) {
                *self = $function(&*self, &other);
            }
        }

        impl std::ops::$assigning<&$type> for $type {
            fn $assign(&mut self, other: &Self) {
                *self = $function(&*self, other);
            }
        }
    };
    // With an operand of another type on either side.
    ($type:ty, $other:ty, $trait:ident::$method:ident, $function:expr) => {
        $crate::number::operator!(@one $type, $type, $other, $trait::$method, |a, b| $function(&a, &<$type>::from(b)));
        $crate::number::operator!(@one $type, &$type, $other, $trait::$method, |a, b| $function(a, &<$type>::from(b)));
        $crate::number::operator!(@one $type, $other, $type, $trait::$method, |a, b| $function(&<$type>::from(a), &b));
        $crate::number::operator!(@one $type, $other, &$type, $trait::$method, |a, b| $function(&<$type>::from(a), b));
    };
    (@one $output:ty, $left:ty, $right:ty, $trait:ident::$method:ident, |$a:ident, $b:ident| $value:expr) => {
        impl std::ops::$trait<$right> for $left {
            type Output = $output;

            #[inline]
            fn $method(self, other: $right) -> $output {
                let ($a, $b) = (self, other);
                $value
            }
        }
    };
}

/// All that a `Ring` can do, also with operands of the other types listed.
macro_rules! ring_operators {
    ($type:ty $(, $other:ty)*) => {
        $crate::number::operator!($type, Add::add, AddAssign::add_assign, Ring::plus);
        $crate::number::operator!($type, Sub::sub, SubAssign::sub_assign, Ring::minus);
        $crate::number::operator!($type, Mul::mul, MulAssign::mul_assign, Ring::times);
        $(
            $crate::number::operator!($type, $other, Add::add, Ring::plus);
            $crate::number::operator!($type, $other, Sub::sub, Ring::minus);
            $crate::number::operator!($type, $other, Mul::mul, Ring::times);
        )*

        impl std::ops::Neg for $type {
            type Output = $type;

            #[inline]
            fn neg(self) -> $type {
                self.negated()
            }
        }

        impl std::ops::Neg for &$type {
            type Output = $type;

            #[inline]
            fn neg(self) -> $type {
                self.negated()
            }
        }

        impl num_traits::Zero for $type {
            fn zero() -> Self {
                Ring::zero()
            }

            fn is_zero(&self) -> bool {
                Ring::is_zero(self)
            }
        }

        impl num_traits::One for $type {
            fn one() -> Self {
                Ring::one()
            }
        }

        impl<T: std::borrow::Borrow<$type>> std::iter::Sum<T> for $type {
            fn sum<I: Iterator<Item = T>>(items: I) -> Self {
                items.fold(Ring::zero(), |sum: Self, item| sum.plus(item.borrow()))
            }
        }

        impl<T: std::borrow::Borrow<$type>> std::iter::Product<T> for $type {
            fn product<I: Iterator<Item = T>>(items: I) -> Self {
                items.fold(Ring::one(), |product: Self, item| product.times(item.borrow()))
            }
        }
    };
}

pub(crate) use {operator, ring_operators};

macro_rules! field_operators {
    ($type:ty $(, $other:ty)*) => {
        ring_operators!($type $(, $other)*);
        operator!($type, Div::div, DivAssign::div_assign, Field::over);
        $(operator!($type, $other, Div::div, Field::over);)*
    };
}

field_operators!(Rational, i64);
field_operators!(Exact, i64);
field_operators!(Scalar, i64);
field_operators!(Float);
operator!(Float, Rem::rem, RemAssign::rem_assign, remainder);

/// What is left after the quotient is cut toward zero, as for Rust's floats.
fn remainder(a: &Float, b: &Float) -> Float {
    let bits = Some(a.bits().max(b.bits())).filter(|&bits| bits > 0).unwrap_or(super::DOUBLE);
    match (a.to_rational(), b.to_rational().filter(|b| !b.is_zero())) {
        (Some(a), Some(b)) => Float::from_rational(&(BigRational::from(a) % BigRational::from(b)).into(), bits),
        (Some(_), None) if b.to_f64().is_infinite() => a.rounded(bits),
        _ => Float::from(f64::NAN).rounded(bits),
    }
}

/// This is what gives `Complex<Float>` the arithmetic of `num-complex`.
impl num_traits::Num for Float {
    type FromStrRadixErr = num_traits::ParseFloatError;

    /// To 53 bits.
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        <f64 as num_traits::Num>::from_str_radix(text, radix).map(Self::from)
    }
}
