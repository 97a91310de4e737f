//! Replacing symbols, in every kind of value.

use super::arithmetic::each_entry;
use super::kinds::{Form, Value};
use crate::control::Control;
use crate::formula::{Expression, Problem};
use crate::matrix::try_mapped;
use crate::poly::{Polynomial, Symbol};
use crate::syntax::Outcome;

/// All at once.
pub(crate) fn substituted(value: &Value, values: &[(Symbol, Expression)], control: &Control) -> Outcome<Value> {
    let polynomials: Option<Vec<_>> = values.iter().map(|(x, f)| Some((*x, f.as_polynomial()?.clone()))).collect();
    Ok(match (value, polynomials) {
        (Value::List(list), _) => {
            Value::list(list.items.iter().map(|item| substituted(item, values, control)).collect::<Outcome<Vec<_>>>()?)
        }
        (Value::Dressed(dressed), _) => {
            let plain = substituted(&dressed.plain, values, control)?;
            let Form::Guarded(guards) = &dressed.form else { return Ok(plain) };
            plain.guarded(guards.iter().map(|guard| guard.substitute(values, control)).collect::<Result<_, _>>()?)
        }
        (Value::System(system), Some(values)) => system.substitute(&values, control)?.into(),
        (Value::System(system), None) => Problem::from((**system).clone()).substitute(values, control)?.into(),
        (Value::Problem(problem), _) => problem.substitute(values, control)?.into(),
        (Value::Inequality(condition), _) => Value::Inequality(condition.substitute(values, control)?.into()),
        (_, Some(values)) if value.as_matrix_polynomial().is_some() => in_matrix_polynomial(value, &values, control)?,
        _ => each_entry(value, control, &|entry| {
            let f = entry.to_expression()?;
            let bits =
                values.iter().filter_map(|(x, new)| new.bits().filter(|_| f.holds_any(&[*x]))).max().max(entry.bits());
            Ok(Value::from(f.substitute(values, control)?).at_least_as_rough(bits))
        })?,
    })
}

/// It keeps its basis and its labels where they still have a meaning.
fn in_matrix_polynomial(value: &Value, values: &[(Symbol, Polynomial)], control: &Control) -> Outcome<Value> {
    let touches = |symbols: &[Symbol]| values.iter().any(|(x, new)| symbols.contains(x) || new.degree_in(symbols) > 0);
    if let Value::Resultant(matrix) = value
        && !touches(matrix.system().unknowns())
    {
        return Ok(matrix.substitute(values, control)?.into());
    }
    let matrix = value.as_matrix_polynomial().expect("the caller has seen to it");
    let x = matrix.variable();
    let others: Vec<_> = values.iter().filter(|value| value.0 != x).cloned().collect();
    if others.iter().any(|value| value.1.degree(x) > 0) {
        return Ok(try_mapped(&*matrix.entries(control)?, |p| p.substitute(values, control))?.into());
    }
    let matrix = matrix.map(|p| p.substitute(&others, control))?;
    Ok(match values.iter().find(|value| value.0 == x) {
        Some((_, at)) => matrix.at(at, control)?.into(),
        None => matrix.into(),
    })
}
