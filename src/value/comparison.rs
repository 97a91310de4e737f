//! Equality and order of values.

use std::cmp::Ordering;

use super::kinds::Value;
use crate::control::Control;
use crate::formula::{Condition, Expression, Requirement};
use crate::poly::System;
use crate::syntax::ast::Relation;
use crate::syntax::{Diagnostic, Outcome};

/// A truth value; or with symbols, an inequality.
pub(crate) fn compare(relation: Relation, a: &Value, b: &Value, control: &Control) -> Outcome<Value> {
    let ([larger, smaller], requirement) = match relation {
        Relation::Equal => return Ok(equal(a, b, control)?.into()),
        Relation::Unequal => return Ok((!equal(a, b, control)?).into()),
        Relation::Less => ([b, a], Requirement::Positive),
        Relation::AtMost => ([b, a], Requirement::NotNegative),
        Relation::Greater => ([a, b], Requirement::Positive),
        Relation::AtLeast => ([a, b], Requirement::NotNegative),
    };
    if !matches!((a, b), (Value::Number(_), Value::Number(_)))
        && let (Some(x), Some(y)) = (larger.as_expression(), smaller.as_expression())
        && !(x.is_constant() && y.is_constant())
    {
        let expression = x.to_exact(control)?.minus(&y.to_exact(control)?, control)?;
        return if expression.has_real_coefficients() {
            Ok(Value::Inequality(Condition { expression, requirement }.into()))
        } else {
            Err(no_order())
        };
    }
    let sign = order(a, b, control)?.map(|sign| if std::ptr::eq(larger, a) { sign } else { sign.reverse() });
    Ok(sign.is_some_and(|sign| sign.is_gt() || sign.is_eq() && requirement == Requirement::NotNegative).into())
}

fn no_order() -> Diagnostic {
    Diagnostic::new("complex numbers have no order").with_help("compare abs(z) or real(z)")
}

/// The exact difference of two scalars, unless one is infinite or not a number.
fn difference(a: &Value, b: &Value, control: &Control) -> Outcome<Option<Expression>> {
    if [a, b].iter().any(|x| matches!(x, Value::Number(x) if !x.is_finite())) {
        return Ok(None);
    }
    Ok(Some(a.to_expression()?.to_exact(control)?.minus(&b.to_expression()?.to_exact(control)?, control)?))
}

fn undecided(what: &str) -> Diagnostic {
    Diagnostic::new(format!("it cannot be decided {what}")).with_help(
        "no digit tells them apart, and no identity that is known here joins them; compare floats, within a tolerance",
    )
}

/// Exact equality. Values of different kinds are unequal.
fn equal(a: &Value, b: &Value, control: &Control) -> Outcome<bool> {
    let all = |pairs: &mut dyn Iterator<Item = (&Value, &Value)>| {
        pairs.map(|(x, y)| equal(x, y, control)).find(|same| !matches!(same, Ok(true))).unwrap_or(Ok(true))
    };
    Ok(match (a, b) {
        (Value::Nothing, Value::Nothing) => true,
        (Value::Bool(x), Value::Bool(y)) => x == y,
        (Value::Number(x), Value::Number(y)) => x == y,
        (Value::Polynomial(x), Value::Polynomial(y)) => x == y,
        (Value::Fraction(x), Value::Fraction(y)) if x.bits().or(y.bits()).is_some() => {
            x.to_exact(control)? == y.to_exact(control)?
        }
        (Value::Fraction(x), Value::Fraction(y)) => x == y,
        (Value::Formula(_), _) | (_, Value::Formula(_)) if a.is_scalar() && b.is_scalar() => {
            match difference(a, b, control)? {
                Some(difference) => {
                    difference.vanishes(control)?.ok_or_else(|| undecided("whether these are equal"))?
                }
                None => false,
            }
        }
        (Value::Array(_), _) | (_, Value::Array(_))
            if let Some((x, y)) = a.as_array(control)?.zip(b.as_array(control)?) =>
        {
            (x.rows, x.columns) == (y.rows, y.columns) && all(&mut x.entries.iter().zip(&y.entries))?
        }
        (Value::Inequality(x), Value::Inequality(y)) => {
            x.requirement == y.requirement
                && equal(&x.expression.clone().into(), &y.expression.clone().into(), control)?
        }
        (Value::Span(x), Value::Span(y)) => equal(&x.0[..].into(), &y.0[..].into(), control)?,
        (Value::Dressed(_), _) | (_, Value::Dressed(_)) => equal(&a.clone().plain(), &b.clone().plain(), control)?,
        (Value::Problem(x), Value::Problem(y)) => {
            let setting = |system: &System| (system.unknowns().to_vec(), system.basis().clone(), system.regions());
            setting(x.frame()) == setting(y.frame()) && equal(&Value::items_of(x), &Value::items_of(y), control)?
        }
        (
            Value::Fraction(_)
            | Value::Formula(_)
            | Value::Inequality(_)
            | Value::Array(_)
            | Value::Problem(_)
            | Value::Span(_),
            _,
        ) => false,
        (Value::Text(x) | Value::Verbatim(x), Value::Text(y) | Value::Verbatim(y)) => x == y,
        (Value::List(x), Value::List(y)) => x.items.len() == y.items.len() && all(&mut x.items.iter().zip(&y.items))?,
        (Value::System(x), Value::System(y)) => {
            x.unknowns() == y.unknowns()
                && x.exact() == y.exact()
                && x.basis() == y.basis()
                && x.regions() == y.regions()
        }
        (Value::Basis(x), Value::Basis(y)) => x == y,
        (Value::Region(x), Value::Region(y)) => x == y,
        (Value::Function(x), Value::Function(y)) => std::sync::Arc::ptr_eq(x, y),

        (Value::Record(x), Value::Record(y)) => {
            x.fields.iter().map(|field| field.0).eq(y.fields.iter().map(|field| field.0))
                && all(&mut x.fields.iter().zip(&y.fields).map(|(x, y)| (&x.1, &y.1)))?
        }
        (Value::Matrix(_) | Value::MatrixPolynomial(_) | Value::Resultant(_), _) => {
            a.as_matrix(control)? == b.as_matrix(control)?
        }
        (Value::Nothing | Value::Bool(_) | Value::Number(_) | Value::Polynomial(_) | Value::Text(_), _) => false,
        (Value::Verbatim(_) | Value::List(_) | Value::System(_) | Value::Basis(_) | Value::Region(_), _) => false,
        (Value::Function(_) | Value::Record(_) | Value::Figure(_), _) => false,
    })
}

/// The order of two real numbers; `None` if one is not a number.
pub(crate) fn order(a: &Value, b: &Value, control: &Control) -> Outcome<Option<Ordering>> {
    let constant = |value: &Value| value.as_expression().filter(Expression::is_constant);
    match (a, b) {
        (Value::Number(x), Value::Number(y)) if x.is_real() && y.is_real() => Ok(x.compare(y)),
        _ if let Some((x, y)) = constant(a).zip(constant(b)) => match difference(a, b, control)? {
            _ if x.parts(control)?[1].vanishes(control)? != Some(true)
                || y.parts(control)?[1].vanishes(control)? != Some(true) =>
            {
                Err(no_order())
            }
            Some(difference) => {
                Ok(Some(difference.sign_if_known(control)?.ok_or_else(|| undecided("which of these is larger"))?))
            }
            None => Ok(x.approximate(64, control)?.compare(&y.approximate(64, control)?)),
        },
        _ => {
            let culprit = if constant(a).is_some() { b } else { a };
            Err(Diagnostic::new(format!("only real numbers have an order, but this is {}", culprit.described())))
        }
    }
}
