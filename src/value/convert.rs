//! From values to the Rust types that the layers below take.

use std::sync::Arc;

use super::cleared::Cleared;
use super::kinds::{Array, Form, Value};
use crate::algebra::Fraction;
use crate::control::Control;
use crate::formula::{Expression, Problem, Span};
use crate::matrix::Matrix;
use crate::number::{DOUBLE, Exact, Rational, Scalar};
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
    let is_fraction = |item: &Value| matches!(item, Value::Fraction(_) | Value::Formula(_) | Value::Array(_));
    value.as_list().unwrap_or(std::slice::from_ref(value)).iter().any(is_fraction).then_some(
        "this takes no symbols in denominators or in functions: give them values with `subs`, or take the `numerator`",
    )
}

pub(crate) struct Whole(pub Rational);
/// A list of coordinates, or a root from `solve`.
pub(crate) struct Point(pub Vec<Polynomial>);
/// One region, or a list of them.
pub(crate) struct Regions(pub Vec<Region>);
/// One interval, or a list of them.
pub(crate) struct Spans {
    pub all: Vec<Span>,
    /// Whether one has an end that is no number.
    pub are_general: bool,
}

/// Where polynomials are needed, a constant such as cos(1) is a float.
fn with_numbers(value: &Value, control: &Control) -> Outcome<Value> {
    Ok(match value {
        Value::Formula(_) => value.to_expression()?.with_numbers(value.bits().unwrap_or(DOUBLE), control)?.into(),
        Value::Array(array) => array.map(&|entry| with_numbers(entry, control))?.into(),
        _ => value.clone(),
    })
}

/// A bounded interval, with rationals for its ends that are right to the last bit of any likely float.
fn near_region(span: &Span, control: &Control) -> Outcome<Option<Region>> {
    const BITS: u32 = 256;
    let [Some(low), Some(high)] = &span.0 else { return Ok(None) };
    let near = |end: &Expression| end.as_number().map_or_else(|| end.approximate(BITS, control), Ok)?.to_exact();
    Ok(Some(Region::interval(&near(low)?, &near(high)?)?))
}

/// A list of rows of one length stands for a matrix.
fn as_rows(value: &Value) -> Option<Value> {
    let rows: Vec<&[Value]> = value.as_list()?.iter().map(Value::as_list).collect::<Option<_>>()?;
    let columns = rows.first().map(|first| first.len()).filter(|&length| length > 0)?;
    let fits = rows.iter().all(|row| row.len() == columns && row.iter().all(Value::is_scalar));
    fits.then(|| Array { rows: rows.len(), columns, entries: rows.concat() }.into())
}

fn polynomial_system(mut problem: Problem, control: &Control) -> Outcome<System> {
    if problem.equations().iter().any(|f| f.as_fraction().is_none()) {
        problem = problem.map(&|f| f.with_numbers(problem.bits().unwrap_or(DOUBLE), control), control)?;
    }
    let symbols = [problem.unknowns(), &problem.parameters()].concat();
    let checked = problem.fractions()?.iter().try_for_each(|f| f.check_polynomial_in(&symbols));
    checked.map_err(|error| {
        error.with_help("give it a value with `subs`, or take numerator(P), which may have more roots")
    })?;
    Ok(problem.frame().clone())
}

/// A system, an equation, or a list of equations and inequalities, with all that it remembers.
pub(crate) fn problem_of(value: &Value, unknowns: Option<Vec<Symbol>>, control: &Control) -> Outcome<Option<Problem>> {
    let guards = |value: &Value| {
        if let Value::Dressed(dressed) = value
            && let Form::Guarded(guards) = &dressed.form
        {
            guards.clone()
        } else {
            Vec::new()
        }
    };
    let given = match value.clone().plain() {
        Value::System(system) => Some(Problem::from((*system).clone())),
        Value::Problem(problem) => Some((*problem).clone()),
        _ => None,
    };
    if let Some(mut problem) = given {
        problem.conditions.extend(guards(value));
        return Ok(Some(
            unknowns
                .map_or(Ok(problem.clone()), |unknowns| problem.reframed(|old| old.with_unknowns(unknowns, control)))?,
        ));
    }
    let (mut equations, mut conditions) = (Vec::new(), Vec::new());
    for item in value.as_list().unwrap_or(std::slice::from_ref(value)) {
        conditions.extend(guards(item));
        match item.clone().plain() {
            Value::Inequality(condition) => conditions.push((*condition).clone()),
            other if let Some(equation) = other.as_expression() => equations.push(equation),
            _ => return Ok(None),
        }
    }
    let is_constant = !equations.is_empty() && unknowns.is_none() && equations.iter().all(Expression::is_constant);
    Problem::new(equations, conditions, unknowns).map(Some).map_err(|error| match is_constant {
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
    Scalar, "a number": |value, control| match value {
        Value::Number(x) => Some(x.clone()),
        _ => value.as_expression().filter(Expression::is_constant).map(|x| x.approximate(x.bits().unwrap_or(DOUBLE), control)).transpose()?,
    };
    Expression, "a number or a formula": |value, _| value.as_expression();
    Vec<Expression>, "a list of formulas": |value, control| each(value, control)?;
    Span, "an interval": |value, _| match value {
        Value::Span(span) => Some((**span).clone()),
        Value::Region(region) => Span::of(region),
        _ => None,
    };
    Spans, "an interval or a list of them": |value, control| {
        let are_general = value.as_list().unwrap_or(std::slice::from_ref(value)).iter().any(|item| matches!(item, Value::Span(_)));
        each(value, control)?.or(Span::from_value(value, control)?.map(|one| vec![one])).map(|all| Spans { all, are_general })
    };
    Exact, "a number": |value, control| Scalar::from_value(value, control)?.map(|x| x.to_exact()).transpose()?;
    Whole, "a whole number": |value, control| Scalar::from_value(value, control)?.and_then(|x| x.as_rational().filter(|n| n.is_integer()).cloned().map(Whole));
    Polynomial, "a polynomial or a number", has_fractions: |value, control| with_numbers(value, control)?.as_polynomial();
    Fraction, "a polynomial or a number": |value, control| with_numbers(value, control)?.as_fraction();
    Vec<Fraction>, "a list of polynomials or numbers": |value, control| each(value, control)?;
    Symbol, "a symbol", is_no_symbol: |value, _| value.as_symbol();
    Rational, "a rational number": |value, control| Scalar::from_value(value, control)?.and_then(|x| x.as_rational().cloned());
    Arc<str>, "a string": |value, _| if let Value::Text(text) | Value::Verbatim(text) = value { Some(text.clone()) } else { None };
    Basis, "monomial, chebyshev, legendre or a recurrence": |value, _| if let Value::Basis(basis) = value { Some(basis.clone()) } else { None };
    Region, "a bounded interval or a disc": |value, control| match value {
        Value::Region(region) => Some((**region).clone()),
        Value::Span(span) => near_region(span, control)?,
        _ => None,
    };
    Regions, "an interval, a disc or a list of them": |value, control| each(value, control)?.or(Region::from_value(value, control)?.map(|one| vec![one])).map(Regions);
    Vec<Value>, "a list": |value, _| super::fields::items(value).map(<[_]>::to_vec);
    Vec<Scalar>, "a list of numbers": |value, control| each(value, control)?;
    Vec<Symbol>, "a list of symbols", is_no_symbol: |value, control| each(value, control)?.or(Symbol::from_value(value, control)?.map(|one| vec![one]));
    Vec<Polynomial>, "a list of polynomials or numbers", has_fractions: |value, control| each(value, control)?;
    Arc<ResultantMatrix>, "a Cayley, Sylvester, Macaulay or multiplication matrix, or an eliminant": |value, _| if let Value::Resultant(matrix) = value { Some(matrix.clone()) } else { None };

    Point, "a list of coordinates, or a root from `solve`": |value, control| match value {
        Value::Record(root) => root.get("exact").filter(|exact| exact.as_list().is_some()).or(root.get("point")).map_or(Ok(None), |point| each(point, control))?,
        _ => each(value, control)?,
    }.map(Point);
    Arc<Matrix<Polynomial>>, "a matrix", has_fractions: |value, control| with_numbers(as_rows(value).as_ref().unwrap_or(value), control)?.as_matrix(control)?;
    Arc<Array>, "a matrix": |value, control| as_rows(value).as_ref().unwrap_or(value).as_array(control)?;
    Cleared, "a matrix": |value, control| Cleared::of(as_rows(value).as_ref().unwrap_or(value), control)?;
    Problem, "a system or a list of equations", is_comparison: |value, control| problem_of(value, None, control)?;
    System, "a system or a list of polynomials", is_comparison: |value, control| match value {
        Value::System(system) => Some((**system).clone()),
        _ => Problem::from_value(value, control)?.map(|problem| polynomial_system(problem, control)).transpose()?,
    };
}
