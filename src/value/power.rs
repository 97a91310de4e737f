//! Powers of every kind of value that has them.

use std::cmp::Ordering;

use super::arithmetic::{divide, multiply};
use super::cleared::Cleared;
use super::kinds::Value;
use crate::control::{Control, Limit};
use crate::matrix::identity;
use crate::number::{Entry, Field, Rational, Real, Ring, Scalar};
use crate::poly::Polynomial;
use crate::syntax::{Diagnostic, Outcome};

fn matrix_power(base: &Value, count: u64, is_inverse: bool, control: &Control) -> Outcome<Value> {
    let cleared = Cleared::of(base, control)?.expect("it is a matrix");
    if !cleared.numerators.is_square() {
        return Err(Diagnostic::new(format!("{} is not square, so it has no powers", base.described())));
    }
    let factor = if is_inverse { cleared.inverse(control)? } else { base.clone() };
    (0..u64::BITS - count.leading_zeros()).rev().try_fold(
        identity::<Polynomial>(cleared.numerators.nrows()).into(),
        |power, bit| {
            let square = multiply(&power, &power, control)?;
            if count >> bit & 1 == 1 { multiply(&square, &factor, control) } else { Ok(square) }
        },
    )
}

fn integer_power(base: &Value, exponent: &Rational, control: &Control) -> Outcome<Value> {
    let size = exponent.to_f64().abs();
    // A root of unity has small powers however large the exponent; anything else is refused long before it overflows.
    let is_unit = matches!(base, Value::Number(x) if x.is_zero() || x.height() < 8.0 && x.power(24).is_one());
    let count = match exponent.abs().to_i64() {
        Some(count) => count as u64,
        None if is_unit => 24 + u64::try_from(exponent.abs().numerator() % 24).unwrap_or(0),
        None => {
            let limit = if matches!(base, Value::Polynomial(_) | Value::Fraction(_) | Value::Formula(_)) {
                Limit::Degree
            } else {
                Limit::Number
            };
            return control.allow(limit, size).map(|()| Value::Nothing).map_err(Into::into);
        }
    };
    let power = match base {
        _ if base.is_matrix() => return matrix_power(base, count, exponent.is_negative(), control),
        Value::Number(x) if is_unit => x.power(count).into(),
        Value::Fraction(f) => f.pow(count, control)?.into(),
        Value::Formula(_) => base.to_expression()?.pow(count as i64, control)?.into(),
        Value::Number(_) | Value::Polynomial(_) => Value::from(base.to_entry()?.pow(count, control)?),
        _ => {
            return Err(Diagnostic::new(format!("{} has no powers", base.described()))
                .with_help("to work on each item of a list, write [item^2 for item in list]"));
        }
    };
    let power = power.at_least_as_rough(base.bits());
    match &power {
        Value::Number(Scalar::Real(x)) if exponent.is_negative() && base.to_entry()? != Polynomial::zero() => {
            Ok(x.inverse().into())
        }
        _ if exponent.is_negative() => divide(&1i64.into(), &power, control),
        _ => Ok(power),
    }
}

pub(crate) fn power(base: &Value, exponent: &Value, control: &Control) -> Outcome<Value> {
    let rational = match exponent {
        Value::Number(x) => x.to_exact()?.as_rational().cloned(),
        _ => None,
    };
    let bits = base.bits().max(exponent.bits());
    match (base, exponent, rational) {
        (_, _, Some(n)) if n.is_integer() => Ok(integer_power(base, &n, control)?.at_least_as_rough(bits)),
        (Value::Number(x), _, Some(n))
            if n.denominator() == 2.into() && (x.as_rational().is_some() || x.bits().is_some()) =>
        {
            Ok(integer_power(&x.sqrt().into(), &n.numerator().into(), control)?.at_least_as_rough(bits))
        }
        (Value::Number(x), Value::Number(y), _)
            if let Some(bits) = bits
                && y.is_real()
                && x.is_finite()
                && x.compare(&Scalar::zero()) == Some(Ordering::Greater) =>
        {
            let (x, y) = (x.to_complex(bits).re, y.to_complex(bits).re);
            control.allow(Limit::Number, x.log_2().abs().max(1.0) * y.modulus().to_f64())?;
            Ok(x.powf(&y).into())
        }
        _ if base.is_scalar() && exponent.is_scalar() => {
            Ok(base.to_expression()?.raised(&exponent.to_expression()?, control)?.into())
        }
        _ if exponent.is_scalar() => Err(Diagnostic::new(format!("{} has no such power", base.described()))
            .with_help("a matrix has only whole powers")),
        _ => Err(Diagnostic::new(format!(
            "the exponent must be a number or a formula, but it is {}",
            exponent.described()
        ))),
    }
}
