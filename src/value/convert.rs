//! From values to the Rust types that the layers below take.

use std::sync::Arc;

use super::cleared::Cleared;
use super::kinds::{Array, Value};
use crate::algebra::{Fraction, RationalSystem};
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

fn has_fractions(value: &Value) -> Option<&'static str> {
    let is_fraction = |item: &Value| matches!(item, Value::Fraction(_) | Value::Array(_));
    value
        .as_list()
        .unwrap_or(std::slice::from_ref(value))
        .iter()
        .any(is_fraction)
        .then_some("this takes no symbols in denominators: give them values with `subs`, or take the `numerator`")
}

pub(crate) struct Whole(pub Rational);
/// A list of coordinates, or a root from `solve`.
pub(crate) struct Point(pub Vec<Polynomial>);
/// One region, or a list of them.
pub(crate) struct Regions(pub Vec<Region>);
/// A list of rows of one length stands for a matrix.
fn as_rows(value: &Value) -> Option<Value> {
    let rows: Vec<&[Value]> = value.as_list()?.iter().map(Value::as_list).collect::<Option<_>>()?;
    let columns = rows.first().map(|first| first.len()).filter(|&length| length > 0)?;
    let fits = rows.iter().all(|row| row.len() == columns && row.iter().all(Value::is_scalar));
    fits.then(|| Array { rows: rows.len(), columns, entries: rows.concat() }.into())
}

fn polynomial_system(system: RationalSystem) -> Outcome<System> {
    let symbols = [system.numerators().unknowns(), &system.parameters()].concat();
    let checked = system.equations().iter().try_for_each(|f| f.check_polynomial_in(&symbols));
    checked.map_err(|error| {
        error.with_help("give it a value with `subs`, or take numerator(P), which may have more roots")
    })?;
    Ok(system.numerators().clone())
}

fn system_of(equations: Vec<Fraction>) -> Outcome<RationalSystem> {
    let unknowns = Fraction::symbols_of(&equations);
    let is_constant = !equations.is_empty() && unknowns.is_empty();
    RationalSystem::new(equations, unknowns).map_err(|error| match is_constant {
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
    Polynomial, "a polynomial or a number", has_fractions: |value, _| value.as_polynomial();
    Fraction, "a polynomial or a number": |value, _| value.as_fraction();
    Vec<Fraction>, "a list of polynomials or numbers": |value, control| each(value, control)?;
    Symbol, "a symbol", is_no_symbol: |value, _| value.as_symbol();
    Rational, "a rational number": |value, control| Scalar::from_value(value, control)?.and_then(|x| x.as_rational().cloned());
    Arc<str>, "a string": |value, _| if let Value::Text(text) | Value::Verbatim(text) = value { Some(text.clone()) } else { None };
    Basis, "monomial, chebyshev, legendre or a recurrence": |value, _| if let Value::Basis(basis) = value { Some(basis.clone()) } else { None };
    Region, "an interval or a disc": |value, _| if let Value::Region(region) = value { Some((**region).clone()) } else { None };
    Regions, "an interval, a disc or a list of them": |value, control| each(value, control)?.or(Region::from_value(value, control)?.map(|one| vec![one])).map(Regions);
    Vec<Value>, "a list": |value, _| super::fields::items(value).map(<[_]>::to_vec);
    Vec<Scalar>, "a list of numbers": |value, control| each(value, control)?;
    Vec<Symbol>, "a list of symbols", is_no_symbol: |value, control| each(value, control)?.or(Symbol::from_value(value, control)?.map(|one| vec![one]));
    Vec<Polynomial>, "a list of polynomials or numbers", has_fractions: |value, control| each(value, control)?;
    Arc<ResultantMatrix>, "a Cayley, Sylvester or Macaulay matrix": |value, _| if let Value::Resultant(matrix) = value { Some(matrix.clone()) } else { None };

    Point, "a list of coordinates, or a root from `solve`": |value, control| match value {
        Value::Record(root) => root.get("exact").filter(|exact| exact.as_list().is_some()).or(root.get("point")).map_or(Ok(None), |point| each(point, control))?,
        _ => each(value, control)?,
    }.map(Point);
    Arc<Matrix<Polynomial>>, "a matrix", has_fractions: |value, control| as_rows(value).as_ref().unwrap_or(value).as_matrix(control)?;
    Arc<Array>, "a matrix": |value, control| as_rows(value).as_ref().unwrap_or(value).as_array(control)?;
    Cleared, "a matrix": |value, control| Cleared::of(as_rows(value).as_ref().unwrap_or(value), control)?;
    RationalSystem, "a system or a list of polynomials", is_comparison: |value, control| match value {
        Value::System(system) => Some((**system).clone().into()),
        Value::RationalSystem(system) => Some((**system).clone()),
        _ => each(value, control)?.or(value.as_fraction().map(|f| vec![f])).map(system_of).transpose()?,
    };
    System, "a system or a list of polynomials", is_comparison: |value, control| match value {
        Value::System(system) => Some((**system).clone()),
        _ => RationalSystem::from_value(value, control)?.map(polynomial_system).transpose()?,
    };
}
