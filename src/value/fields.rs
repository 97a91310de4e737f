//! The parts of values: items by index, and fields by name.

use std::sync::Arc;

use super::kinds::{Array, Form, Value};
use crate::control::Control;
use crate::error::{counted, joined};
use crate::number::Rational;
use crate::resultant::ResultantMatrix;
use crate::syntax::{Diagnostic, Outcome, similar};

/// The items of a list, or the roots of a result that has them.
pub(crate) fn items(value: &Value) -> Option<&[Value]> {
    match value {
        Value::Record(record) => ["roots", "rows", "values"].into_iter().find_map(|name| record.get(name))?.as_list(),
        _ => value.as_list(),
    }
}

fn place(index: &Value, length: usize, noun: &str) -> Outcome<usize> {
    let number = if let Value::Number(x) = index { x.as_rational().filter(|n| n.is_integer()) } else { None };
    let Some(number) = number else {
        return Err(Diagnostic::new(format!("an index must be a whole number, but this is {}", index.described())));
    };
    number.to_i64().filter(|k| (1..=length as i64).contains(k)).map(|k| k as usize - 1).ok_or_else(|| {
        let index = if number.height() < 60.0 { format!("the index {number}") } else { index.noun() };
        let error = Diagnostic::new(format!("{index} is out of range for {}", counted(length, noun)));
        if *number < Rational::from(1i64) {
            error.with_help("indices start at 1, and the last item is list[len(list)]")
        } else {
            error
        }
    })
}

/// A list takes one index, or a list of them. A matrix takes a row, or a row and a column.
pub(crate) fn index(value: &Value, indices: &[Value], control: &Control) -> Outcome<Value> {
    match (items(value), indices) {
        (Some(items), [Value::List(chosen)]) => {
            return Ok(Value::list(
                chosen
                    .items
                    .iter()
                    .map(|k| Ok(items[place(k, items.len(), "item")?].clone()))
                    .collect::<Outcome<Vec<_>>>()?,
            ));
        }
        (Some(items), [k]) => return Ok(items[place(k, items.len(), "item")?].clone()),
        (Some(items), [k, rest @ ..]) => return index(&items[place(k, items.len(), "item")?], rest, control),
        _ => {}
    }
    // One entry of a matrix of polynomials costs no copy of the others.
    if let (Some(matrix), [i, j]) = (value.as_matrix(control)?, indices) {
        return Ok(matrix[(place(i, matrix.nrows(), "row")?, place(j, matrix.ncols(), "column")?)].clone().into());
    } else if let (Some(matrix), [i]) = (value.as_matrix(control)?, indices) {
        return Ok(Value::list(matrix.row(place(i, matrix.nrows(), "row")?).iter().cloned()));
    }
    match (value.as_array(control)?, indices) {
        (Some(array), [i]) => Ok(array.row(place(i, array.rows, "row")?).into()),
        (Some(array), [i, j]) => Ok(array.at(place(i, array.rows, "row")?, place(j, array.columns, "column")?).clone()),
        (Some(_), _) => Err(Diagnostic::new("a matrix takes one index, for a row, or two")),
        (None, _) => Err(Diagnostic::new(format!("{} has no items", value.described())).with_help(match value {
            Value::System(_) | Value::Problem(_) => "a system's equations are the list P.polynomials",
            _ => "lists and matrices have items, and a name without a value makes a symbol: x[1] is x1",
        })),
    }
}

/// A copy with one item replaced.
pub(crate) fn with_item(whole: &Value, indices: &[Value], new: Value, control: &Control) -> Outcome<Value> {
    match (whole, indices) {
        (_, []) => Ok(new),
        (Value::List(list), [k, rest @ ..]) => {
            let (mut items, k) = (list.items.clone(), place(k, list.items.len(), "item")?);
            items[k] = with_item(&items[k], rest, new, control)?;
            Value::list(items).within_limits(control)
        }
        (Value::Dressed(dressed), _) => with_item(&dressed.plain, indices, new, control),
        (Value::Matrix(matrix), [i, j]) if let Some(p) = new.as_polynomial() => {
            let mut changed = (**matrix).clone();
            changed[(place(i, matrix.nrows(), "row")?, place(j, matrix.ncols(), "column")?)] = p;
            Ok(changed.into())
        }
        (Value::Matrix(_) | Value::Array(_), [i, j]) if let Some(array) = whole.as_array(control)? => {
            let mut changed = Array::clone(&array);
            changed.entries[place(i, array.rows, "row")? * array.columns + place(j, array.columns, "column")?] =
                new.plain().into_scalar()?;
            Ok(changed.into())
        }
        _ => Err(Diagnostic::new(format!("{} has no such item to replace", whole.described()))
            .with_help("only an item of a list, or an entry M[i, j] of a matrix, can be assigned")),
    }
}

/// The names of a value's fields, in the order of its JSON.
pub(crate) fn names(value: &Value) -> Vec<&'static str> {
    match value {
        Value::Record(record) => record.fields.iter().map(|field| field.0).collect(),
        Value::Dressed(dressed) => match &dressed.form {
            Form::Product { .. } => vec!["unit", "factors"],
            Form::Matrix { source: Some(source), .. } => names(&Value::Resultant(source.clone())),
            Form::Matrix { source: None, .. } | Form::Guarded(_) | Form::Estimate => names(&dressed.plain),
        },
        Value::System(_) | Value::Problem(_) => {
            vec!["polynomials", "variables", "parameters", "basis", "region"]
        }
        Value::MatrixPolynomial(_) => vec!["variable", "basis", "degree", "entries"],
        Value::Resultant(matrix) => {
            let names = ["matrix", "hidden", "basis", "degree", "row_labels", "column_labels", "entries"];
            names.into_iter().chain(matrix.has_extraneous_minor().then_some("extraneous")).collect()
        }
        Value::Nothing
        | Value::Bool(_)
        | Value::Number(_)
        | Value::Polynomial(_)
        | Value::Fraction(_)
        | Value::Formula(_)
        | Value::Inequality(_)
        | Value::Span(_)
        | Value::Array(_)
        | Value::Text(_)
        | Value::Verbatim(_)
        | Value::List(_)
        | Value::Matrix(_)
        | Value::Basis(_)
        | Value::Region(_)
        | Value::Function(_)
        | Value::Figure(_) => Vec::new(),
    }
}

/// A field of a matrix that bears the labels of a resultant matrix.
fn labelled_field(plain: &Value, source: &Arc<ResultantMatrix>, name: &str, control: &Control) -> Outcome<Value> {
    Ok(match name {
        "entries" => plain.clone(),
        "hidden" if source.hides_nothing() => Value::Nothing,
        "extraneous" => {
            let (kept, array) = (source.extraneous_places()?, plain.as_array(control)?.expect("it is a matrix"));
            Array::try_from_fn(kept.len(), kept.len(), &|i, j| Ok(array.at(kept[i], kept[j]).clone()))?.into()
        }
        _ => field(&Value::Resultant(source.clone()), name, control)?,
    })
}

pub(crate) fn field(value: &Value, name: &str, control: &Control) -> Outcome<Value> {
    let known = names(value);
    Ok(match (value, value.as_matrix_polynomial(), name) {
        _ if !known.contains(&name) => {
            let comma = if value.as_symbol().is_some() { "," } else { "" };
            let error = Diagnostic::new(format!("{}{comma} has no field `{name}`", value.described()));
            return Err(match similar(name, known.iter().copied()) {
                Some(other) => error.with_help(format!("did you mean `{other}`?")),
                None if !known.is_empty() => error.with_help(format!("its fields are {}", joined(&known))),
                None => error.with_help("functions are called as in det(M); a product is written a*b"),
            });
        }
        (Value::Record(record), ..) => record.get(name).cloned().into(),
        (Value::Dressed(dressed), ..) => match (&dressed.form, name) {
            (Form::Product { unit, .. }, "unit") => unit.clone().into(),
            (Form::Product { factors, .. }, _) => {
                Value::list(factors.iter().map(|(p, power)| Value::list([Value::from(p.clone()), (*power).into()])))
            }
            (Form::Matrix { source: Some(source), .. }, _) if dressed.plain.as_matrix_polynomial().is_none() => {
                labelled_field(&dressed.plain, source, name, control)?
            }
            (Form::Matrix { .. } | Form::Guarded(_) | Form::Estimate, _) => field(&dressed.plain, name, control)?,
        },
        (Value::Problem(system), _, "polynomials") => system.equations().into(),
        (Value::Problem(system), _, "parameters") => Value::list(system.parameters()),
        (Value::Problem(system), ..) => field(&system.frame().clone().into(), name, control)?,
        (Value::System(system), _, "polynomials") => Value::list(system.faithful_polynomials()),
        (Value::System(system), _, "variables") => system.unknowns().into(),
        (Value::System(system), _, "parameters") => Value::list(system.parameters()),
        (Value::System(system), _, "basis") => system.basis().clone().into(),
        (Value::System(system), _, "region") => Value::list(system.regions()),
        (Value::Resultant(matrix), _, "matrix") => matrix.kind().name().into(),
        (Value::Resultant(matrix), _, "row_labels") => Value::list(matrix.row_labels()),
        (Value::Resultant(matrix), _, "column_labels") => Value::list(matrix.column_labels()),
        (Value::Resultant(matrix), _, "extraneous") => matrix.extraneous_minor()?.into(),
        (_, Some(matrix), "hidden" | "variable") => matrix.variable().into(),
        (_, Some(matrix), "basis") => matrix.basis().clone().into(),
        (_, Some(matrix), "degree") => matrix.degree().into(),
        (_, Some(matrix), "entries") => Value::Matrix(matrix.entries(control)?),
        _ => unreachable!("`{name}` is listed as a field, and has no value"),
    })
}
