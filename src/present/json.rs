//! Values as JSON.

use serde_json::Value as Json;

use super::show::written;
use crate::control::Control;
use crate::number::{DOUBLE, Float, Rational, Scalar};
use crate::render::svg;
use crate::syntax::Outcome;
use crate::value::{Form, Value, fields};

/// All the digits, which a JSON number can hold whatever its precision or range.
fn float(x: &Float) -> Json {
    let digits = x.to_string();
    digits.parse().map_or(Json::String(digits), Json::Number)
}

fn object<'a>(fields: impl IntoIterator<Item = (&'a str, Json)>) -> Json {
    Json::Object(fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect())
}

/// One line of text. JSON lets some control characters stand as they are, and a terminal would obey them.
pub(super) fn line(json: &Json) -> String {
    let mut line = String::new();
    for c in json.to_string().chars() {
        if c.is_control() { line += &format!("\\u{:04x}", u32::from(c)) } else { line.push(c) }
    }
    line + "\n"
}

/// A string that reads back.
fn expression(value: &Value, control: &Control) -> Outcome<Json> {
    let text = written(value, control)?;
    Ok(Json::String(match value.bits() {
        Some(bits) => format!("float({text}, bits = {bits})"),
        None => text,
    }))
}

fn rows(matrix: &Value, control: &Control) -> Outcome<Json> {
    let (array, bits) = (matrix.as_array(control)?.expect("it is a matrix"), matrix.bits());
    let entry = |entry: &Value| json(&entry.clone().at_least_as_rough(bits), control);
    let row = |i: usize| array.row(i).iter().map(entry).collect::<Outcome<_>>().map(Json::Array);
    Ok(Json::Array((0..array.rows).map(row).collect::<Outcome<_>>()?))
}

fn with_fields(value: &Value, control: &Control) -> Outcome<Json> {
    let field = |name| Ok((name, json(&fields::field(value, name, control)?, control)?));
    Ok(object(fields::names(value).into_iter().map(field).collect::<Outcome<Vec<_>>>()?))
}

pub(crate) fn json(value: &Value, control: &Control) -> Outcome<Json> {
    control.check()?;
    Ok(match value {
        Value::Nothing => Json::Null,
        Value::Bool(truth) => Json::Bool(*truth),
        Value::Text(text) | Value::Verbatim(text) => Json::String(text.to_string()),
        Value::Number(Scalar::Real(x)) => float(x),
        Value::Number(Scalar::Complex(z)) => object([("re", float(&z.re)), ("im", float(&z.im))]),
        Value::Number(x)
            if let Some(n) = x.as_rational().and_then(Rational::to_i64).filter(|n| n.unsigned_abs() < 1 << 53) =>
        {
            n.into()
        }
        Value::Dressed(dressed) if matches!(dressed.form, Form::Guarded(_) | Form::Estimate) => {
            json(&dressed.plain, control)?
        }
        // Programs that read a square root have always been given a number.
        Value::Formula(_) if value.to_expression()?.is_nested_root() => {
            json(&value.to_expression()?.approximate(DOUBLE, control)?.into(), control)?
        }
        Value::Polynomial(_) | Value::Fraction(_) | Value::Formula(_) | Value::Inequality(_) => {
            expression(value, control)?
        }
        Value::Dressed(dressed) if dressed.plain.is_scalar() => expression(value, control)?,
        Value::Dressed(_) if !fields::names(value).is_empty() => with_fields(value, control)?,
        Value::List(list) => Json::Array(list.items.iter().map(|item| json(item, control)).collect::<Outcome<_>>()?),
        Value::Matrix(_) | Value::Array(_) | Value::Dressed(_) => rows(value, control)?,
        Value::Figure(figure) => object([("title", figure.title.as_str().into()), ("svg", svg::draw(figure).into())]),
        Value::Record(_) | Value::System(_) | Value::Problem(_) | Value::Resultant(_) | Value::MatrixPolynomial(_) => {
            with_fields(value, control)?
        }
        Value::Number(Scalar::Exact(_)) | Value::Basis(_) | Value::Region(_) | Value::Span(_) | Value::Function(_) => {
            Json::String(written(value, control)?)
        }
    })
}
