//! From values to the Rust types that the layers below take.

use std::sync::Arc;

use super::kinds::Value;
use crate::control::Control;
use crate::matrix::Matrix;
use crate::number::{Exact, Rational, Scalar};
use crate::poly::{Basis, Polynomial, Region, Symbol, System};
use crate::resultant::ResultantMatrix;
use crate::syntax::{Diagnostic, Outcome};

/// A type that some values can be taken as.
pub(crate) trait FromValue: Sized {
    /// As in "`p` must be …".
    const WANTED: &str;
    fn from_value(value: &Value, control: &Control) -> Outcome<Option<Self>>;

    /// What to do about a value that is not one, where a likely mistake is known.
    fn hint(_: &Value) -> Option<&'static str> {
        None
    }
}

fn is_no_symbol(_: &Value) -> Option<&'static str> {
    Some("a name that has been given a value is no longer a symbol: use another name, or forget(\"x\")")
}

fn is_comparison(value: &Value) -> Option<&'static str> {
    let has_truth =
        value.as_list().unwrap_or(std::slice::from_ref(value)).iter().any(|item| matches!(item, Value::Bool(_)));
    has_truth
        .then_some("`==` compares its two sides at once; an equation is written with one `=`, as in solve([x^2 = 2])")
}

pub(crate) struct Whole(pub Rational);
/// A list of coordinates, or a root from `solve`.
pub(crate) struct Point(pub Vec<Polynomial>);
/// One region, or a list of them.
pub(crate) struct Regions(pub Vec<Region>);
fn system_of(polynomials: Vec<Polynomial>) -> Outcome<System> {
    let is_constant = !polynomials.is_empty() && Polynomial::symbols_of(&polynomials).is_empty();
    System::from_polynomials(polynomials).map_err(|error| match is_constant {
        true => Diagnostic::from(error)
            .with_help("a name that has a value is no unknown: use another name, or `:clear` it at the prompt"),
        false => error.into(),
    })
}

macro_rules! conversions {
    ($($type:ty, $wanted:literal $(, $hint:ident)?: |$value:pat_param, $control:pat_param| $convert:expr;)*) => {$(
        impl FromValue for $type {
            const WANTED: &str = $wanted;
            fn from_value($value: &Value, $control: &Control) -> Outcome<Option<Self>> { Ok($convert)
            }

            $(fn hint(value: &Value) -> Option<&'static str> {
                $hint(value)
            })?
        }
    )*};
}

fn each<T: FromValue>(value: &Value, control: &Control) -> Outcome<Option<Vec<T>>> {
    value.as_list().map_or(Ok(None), |items| items.iter().map(|item| T::from_value(item, control)).collect())
}

conversions! {
    Value, "a value": |value, _| Some(value.clone());
    bool, "true or false": |value, _| if let Value::Bool(truth) = value { Some(*truth) } else { None };
    Scalar, "a number": |value, _| if let Value::Number(x) = value { Some(x.clone()) } else { None };
    Exact, "a number": |value, control| Scalar::from_value(value, control)?.map(|x| x.to_exact()).transpose()?;
    Whole, "a whole number": |value, control| Scalar::from_value(value, control)?.and_then(|x| x.as_rational().filter(|n| n.is_integer()).cloned().map(Whole));
    Polynomial, "a polynomial or a number": |value, _| value.as_polynomial();
    Symbol, "a symbol", is_no_symbol: |value, _| value.as_symbol();
    Rational, "a rational number": |value, control| Scalar::from_value(value, control)?.and_then(|x| x.as_rational().cloned());
    Arc<str>, "a string": |value, _| if let Value::Text(text) | Value::Verbatim(text) = value { Some(text.clone()) } else { None };
    Basis, "monomial, chebyshev, legendre or a recurrence": |value, _| if let Value::Basis(basis) = value { Some(basis.clone()) } else { None };
    Region, "an interval or a disc": |value, _| if let Value::Region(region) = value { Some((**region).clone()) } else { None };
    Regions, "an interval, a disc or a list of them": |value, control| each(value, control)?.or(Region::from_value(value, control)?.map(|one| vec![one])).map(Regions);
    Vec<Value>, "a list": |value, _| super::fields::items(value).map(<[_]>::to_vec);
    Vec<Scalar>, "a list of numbers": |value, control| each(value, control)?;
    Vec<Symbol>, "a list of symbols", is_no_symbol: |value, control| each(value, control)?.or(Symbol::from_value(value, control)?.map(|one| vec![one]));
    Vec<Polynomial>, "a list of polynomials or numbers": |value, control| each(value, control)?;
    Arc<ResultantMatrix>, "a Cayley, Sylvester or Macaulay matrix": |value, _| if let Value::Resultant(matrix) = value { Some(matrix.clone()) } else { None };

    Point, "a list of coordinates, or a root from `solve`": |value, control| match value {
        Value::Record(root) => root.get("exact").filter(|exact| exact.as_list().is_some()).or(root.get("point")).map_or(Ok(None), |point| each(point, control))?,
        _ => each(value, control)?,
    }.map(Point);
    Arc<Matrix<Polynomial>>, "a matrix": |value, control| match each::<Vec<Polynomial>>(value, control)? {
        Some(rows) if rows.first().is_some_and(|first| !first.is_empty() && rows.iter().all(|row| row.len() == first.len())) => {
            Some(Arc::new(Matrix::from_fn(rows.len(), rows[0].len(), |i, j| rows[i][j].clone())))
        }
        _ => value.as_matrix(control)?,
    };
    System, "a system or a list of polynomials", is_comparison: |value, control| match value {
        Value::System(system) => Some((**system).clone()),
        _ => each(value, control)?.or(value.as_polynomial().map(|p| vec![p])).map(system_of).transpose()?,
    };
}
