//! Equality and order of values.

use std::cmp::Ordering;

use super::kinds::Value;
use crate::control::Control;
use crate::syntax::ast::Relation;
use crate::syntax::{Diagnostic, Outcome};

pub(crate) fn compare(relation: Relation, a: &Value, b: &Value, control: &Control) -> Outcome<bool> {
    Ok(match relation {
        Relation::Equal => equal(a, b, control)?,
        Relation::Unequal => !equal(a, b, control)?,
        Relation::Less => order(a, b)?.is_some_and(Ordering::is_lt),
        Relation::AtMost => order(a, b)?.is_some_and(Ordering::is_le),
        Relation::Greater => order(a, b)?.is_some_and(Ordering::is_gt),
        Relation::AtLeast => order(a, b)?.is_some_and(Ordering::is_ge),
    })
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
        (Value::Dressed(_), _) | (_, Value::Dressed(_)) => equal(&a.clone().plain(), &b.clone().plain(), control)?,
        (Value::Array(x), Value::Array(y)) => {
            (x.rows, x.columns) == (y.rows, y.columns) && all(&mut x.entries.iter().zip(&y.entries))?
        }
        (Value::RationalSystem(x), Value::RationalSystem(y)) => {
            x.equations() == y.equations()
                && equal(&x.numerators().clone().into(), &y.numerators().clone().into(), control)?
        }
        (Value::Fraction(_) | Value::Array(_) | Value::RationalSystem(_), _) => false,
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
pub(crate) fn order(a: &Value, b: &Value) -> Outcome<Option<Ordering>> {
    match (a, b) {
        (Value::Number(x), Value::Number(y)) if x.is_real() && y.is_real() => Ok(x.compare(y)),
        (Value::Number(_), Value::Number(_)) => {
            Err(Diagnostic::new("complex numbers have no order").with_help("compare abs(z) or real(z)"))
        }
        _ => Err(Diagnostic::new(format!(
            "only real numbers have an order, but this compares {} with {}",
            a.described(),
            b.described()
        ))
        .with_help("to limit the roots to a range, use solve(P, region = interval(a, b))")),
    }
}
