//! From a value to the document that shows it.

use super::layout::Layout;
use super::report;
use crate::control::Control;
use crate::error::{counted, joined};
use crate::formula::{Expression, Requirement};
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::number::{Ring, Scalar};
use crate::poly::{Basis, Polynomial, Region, Symbol, System, product_of_powers, summands};
use crate::render::{Block, Column, Grid, Math, Role, Span, Table, markdown, text, unicode};
use crate::resultant::{Kind, ResultantMatrix, cayley_variables};
use crate::syntax::{Outcome, quoted};
use crate::value::{Array, Form, Origin, Record, Value, fields};

/// All that a condition number deserves.
pub(super) const DIGITS_OF_AN_ESTIMATE: usize = 2;
const DIGITS_IN_A_TABLE: usize = 6;

fn sum(p: &Polynomial, digits: Option<usize>) -> Math {
    Math::Sum(summands(p.terms(), digits))
}

fn grid(matrix: &Matrix<Polynomial>, digits: Option<usize>, control: &Control) -> Outcome<Grid> {
    let row = |i: usize| control.check().map(|()| matrix.row(i).iter().map(|p| sum(p, digits)).collect());
    Ok(Grid { rows: (0..matrix.nrows()).map(row).collect::<Result<_, _>>()?, labels: None })
}

fn general_grid(array: &Array, digits: Option<usize>, control: &Control) -> Outcome<Grid> {
    let row = |i: usize| array.row(i).iter().map(|entry| math(entry, digits, control)).collect();
    Ok(Grid { rows: (0..array.rows).map(row).collect::<Outcome<_>>()?, labels: None })
}

/// The call that makes a system, from its equations and their setting.
fn system_call(equations: Math, frame: &System, control: &Control) -> Outcome<Math> {
    let inner = |value: Value| math(&value, None, control);
    let mut arguments = vec![equations, inner(frame.unknowns().into())?];
    if !frame.basis().is_monomial() {
        arguments.push(Math::Named("basis", inner(frame.basis().clone().into())?.into()));
    }
    if let Some(regions) = frame.given_regions() {
        let alike = regions.iter().all(|region| *region == regions[0]);
        arguments.push(Math::Named(
            "region",
            inner(if alike { Region::clone(&regions[0]).into() } else { regions.into() })?.into(),
        ));
    }
    Ok(Math::Call("system", arguments))
}

/// The value as one expression.
pub(super) fn math(value: &Value, digits: Option<usize>, control: &Control) -> Outcome<Math> {
    let inner = |value: &Value| math(value, digits, control);
    let word = |role: Role, text: &str| Math::Word(role.of(text));
    Ok(match value {
        Value::Nothing => word(Role::Aside, "nothing"),
        Value::Bool(truth) => word(Role::Keyword, &truth.to_string()),
        Value::Number(x) if x.is_zero() && x.bits().is_some() => {
            Math::Sum(summands(&[(Default::default(), x.clone())], digits))
        }
        Value::Number(_) | Value::Polynomial(_) => sum(&value.to_entry()?, digits),
        Value::Text(text) | Value::Verbatim(text) => word(Role::Quoted, &quoted(text)),
        Value::List(list) => Math::List(list.items.iter().map(inner).collect::<Outcome<_>>()?),
        Value::Matrix(matrix) if matrix.is_empty() => Math::Call("identity", vec![inner(&0i64.into())?]),
        Value::Matrix(matrix) => Math::Matrix(grid(matrix, digits, control)?),
        Value::MatrixPolynomial(_) | Value::Resultant(_) => {
            inner(&value.as_matrix(control)?.map_or(Value::Nothing, Value::Matrix))?
        }
        Value::Fraction(_) | Value::Formula(_) => Math::Sum(value.to_expression()?.summands(digits)),
        Value::Inequality(condition) => {
            let sign = if condition.requirement == Requirement::Positive { ">" } else { ">=" };
            Math::Relation(condition.expression.summands(digits), sign, summands(&[], None))
        }
        Value::Span(span) => {
            let end = |k: usize| {
                span.0[k].as_ref().map_or(word(Role::Plain, ["-inf", "inf"][k]), |end| Math::Sum(end.summands(None)))
            };
            Math::Call("interval", vec![end(0), end(1)])
        }
        Value::Dressed(dressed) => match &dressed.form {
            Form::Guarded(_) | Form::Estimate => inner(&dressed.plain)?,
            Form::Product { unit, factors } => Math::Sum(product_of_powers(
                unit,
                &factors.iter().map(|(p, power)| (p, *power)).collect::<Vec<_>>(),
                digits,
            )),
            Form::Matrix { entries, .. } if entries.entries.is_empty() => inner(&dressed.plain)?,
            Form::Matrix { entries, .. } => Math::Matrix(general_grid(entries, digits, control)?),
        },
        Value::Array(array) => Math::Matrix(general_grid(array, digits, control)?),
        Value::System(system) => system_call(inner(&Value::list(system.polynomials()))?, system, control)?,
        Value::Problem(system) => system_call(inner(&Value::items_of(system))?, system.frame(), control)?,
        Value::Basis(basis) => word(Role::Plain, &basis.to_string()),
        Value::Region(region) => word(Role::Plain, &region.to_string()),
        Value::Function(function) => word(Role::Function, &function.definition.name.text()),

        Value::Record(record) => Math::Record(
            record
                .fields
                .iter()
                .map(|(name, value)| Ok(Math::Named(name, inner(value)?.into())))
                .collect::<Outcome<_>>()?,
        ),
        Value::Figure(figure) => Math::Call("plot", vec![word(Role::Quoted, &quoted(&figure.title))]),
    })
}

/// The value as one line of text.
pub(crate) fn written(value: &Value, control: &Control) -> Outcome<String> {
    Ok(text::inline(&math(value, None, control)?))
}

/// The value as text and as mathematics. With digits, a number that would be longer than that is rounded too.
/// Without them, floats are cut to `otherwise`.
pub(crate) fn cell(value: &Value, digits: Option<usize>, otherwise: Option<usize>, control: &Control) -> Outcome<Span> {
    /// Whole numbers of so many bits are counts, and are never rounded.
    const COUNT: f64 = 21.0;
    let is_whole = |x: &Scalar| x.as_rational().is_some_and(|x| x.is_integer() && x.height() <= COUNT);
    let shown = match (value.clone().plain(), digits) {
        (Value::Text(text) | Value::Verbatim(text), _) => return Ok(Role::Plain.of(&*text)),
        (Value::Nothing, _) => return Ok(Span::default()),
        (Value::Number(x), _) if x.bits().is_some() || is_whole(&x) => value.clone(),
        (plain, Some(digits)) if let Some(x) = plain.as_expression().filter(Expression::is_constant) => {
            x.approximate(64 + 4 * digits as u32, control)?.into()
        }
        _ => value.clone(),
    };
    let otherwise = otherwise.map(|digits| if value.is_estimate() { DIGITS_OF_AN_ESTIMATE } else { digits });
    let math = math(&shown, digits.or(otherwise), control)?;
    Ok(Span { math: Some(math.clone().into()), ..Role::Plain.of(text::inline(&math)) })
}

/// A title, or the name of an axis or a series: typeset, as far as plain characters allow.
pub(crate) fn label(value: &Value, control: &Control) -> Outcome<String> {
    let Span { text, math, .. } = cell(value, None, Some(3), control)?;
    Ok(if let Some(Math::Sum(summands)) = math.as_deref() { unicode::sum(summands) } else { markdown::plain(&text) })
}

/// A user's own table. Columns without text are flush right.
pub(super) fn table(
    record: &Record,
    digits: Option<usize>,
    otherwise: Option<usize>,
    control: &Control,
) -> Outcome<Table> {
    let list = |name| record.get(name).and_then(Value::as_list).unwrap_or_default();
    let rows: Vec<&[Value]> = list("rows").iter().filter_map(Value::as_list).collect();
    let column = |j: usize| {
        let title = cell(list("headers").get(j).unwrap_or(&Value::Nothing), None, otherwise, control)?;
        let flush_right = !rows.iter().all(|row| matches!(row[j], Value::Text(_) | Value::Nothing));
        Ok(Column { math: title.math.map(|math| *math), flush_right, ..Column::left(markdown::plain(&title.text)) })
    };
    let row = |row: &&[Value]| row.iter().map(|value| cell(value, digits, otherwise, control)).collect();
    let count = rows.first().map_or(list("headers").len(), |first| first.len());
    Ok(Table {
        columns: (0..count).map(column).collect::<Outcome<_>>()?,
        rows: rows.iter().map(row).collect::<Outcome<_>>()?,
    })
}

/// A product of basis functions, such as `s1^2*s2` or `T2(s1)*T1(s2)`.
fn basis_function(basis: &Basis, symbols: &[Symbol], indices: &[u32]) -> String {
    let letter = [(Basis::CHEBYSHEV, "T"), (Basis::LEGENDRE, "P")]
        .into_iter()
        .find(|pair| pair.0 == *basis)
        .map_or("φ", |pair| pair.1);
    let factor = |(x, k): (&Symbol, &u32)| match k {
        1 if basis.is_monomial() => x.to_string(),
        _ if basis.is_monomial() => format!("{x}^{k}"),
        _ => format!("{letter}{k}({x})"),
    };
    let factors: Vec<_> = symbols.iter().zip(indices).filter(|pair| *pair.1 > 0).map(factor).collect();
    if factors.is_empty() { "1".to_owned() } else { factors.join("*") }
}

fn labels(matrix: &ResultantMatrix) -> (Vec<String>, Vec<String>) {
    let named = |symbols: &[Symbol], indices: &[u32]| basis_function(matrix.polynomial().basis(), symbols, indices);
    if matrix.kind() == Kind::Cayley {
        let (s, t) = cayley_variables(matrix.system());
        return (
            matrix.row_labels().map(|label| named(&s, label)).collect(),
            matrix.column_labels().map(|label| named(&t, label)).collect(),
        );
    }
    if matrix.kind().is_of_the_quotient() {
        let all: Vec<_> = matrix.column_labels().map(|label| named(matrix.system().unknowns(), label)).collect();
        return (all.clone(), all);
    }
    let row = |label: &[u32]| {
        format!("{}*equation {}", named(matrix.visible(), &label[1..]), label[0]).trim_start_matches("1*").to_owned()
    };
    (
        matrix.row_labels().map(row).collect(),
        matrix.column_labels().map(|label| named(matrix.visible(), label)).collect(),
    )
}

pub(super) fn caption(kind: &str, matrix: &MatrixPolynomial) -> String {
    let (rows, columns) = matrix.shape();
    let precision = matrix.bits().map_or(String::new(), |bits| format!(", {bits} bits"));
    format!(
        "{kind}, {rows}×{columns}, degree {} in {}, {} basis{precision}",
        matrix.degree(),
        matrix.variable(),
        matrix.basis()
    )
}

/// One line about a value, for a list of names.
pub(crate) fn summary(value: &Value) -> String {
    let is_short = |p: &Polynomial| p.terms().len() < 100 && p.height() < 1000.0;
    let is_small = |value: &Value| match value {
        Value::Number(x) => x.height() < 1000.0,
        Value::Polynomial(p) => is_short(p),
        Value::Fraction(f) => is_short(f.numerator()) && is_short(f.denominator()),
        Value::Formula(formula) => formula.size < 100.0,
        _ => matches!(value, Value::Bool(_) | Value::Text(_) | Value::Basis(_) | Value::Region(_)),
    };
    match value {
        Value::Function(function) => {
            format!("the function {}", &function.source.text[function.definition.range.clone()])
        }
        Value::Dressed(dressed) => summary(&dressed.plain),
        Value::Problem(system) => summary(&system.frame().clone().into()),
        Value::Resultant(matrix) => caption(&format!("a {} matrix", matrix.kind()), matrix.polynomial()),
        Value::System(system) => {
            format!("a system of {} in {}", counted(system.exact().len(), "equation"), joined(system.unknowns()))
        }
        Value::Record(_) => format!("a result with {}", joined(fields::names(value))),
        _ if is_small(value)
            || value.as_list().is_some_and(|items| items.len() < 100 && items.iter().all(is_small)) =>
        {
            let written = math(value, Some(6), &Control::default()).map(|math| text::inline(&math));
            value.bits().map_or("", |_| "about ").to_owned() + &written.unwrap_or_default()
        }
        _ => value.described(),
    }
}

pub(crate) fn show(value: &Value, layout: Layout, control: &Control) -> Outcome<Vec<Block>> {
    let formula = |name, value: &Value| {
        Ok(Block::Formula { name, approximate: value.bits().is_some(), math: math(value, layout.digits, control)? })
    };
    Ok(match value {
        Value::Verbatim(text) => vec![Block::Verbatim(text.to_string())],
        Value::Figure(figure) => vec![Block::Figure(figure.clone())],
        Value::Function(function) => {
            vec![Block::Verbatim(function.source.text[function.definition.range.clone()].to_owned())]
        }
        Value::MatrixPolynomial(matrix) => {
            vec![Block::Caption(caption("Matrix polynomial", matrix)), formula(None, value)?]
        }
        Value::Resultant(_) | Value::Dressed(_) if let Some(matrix) = value.labels() => {
            let mut math = math(value, layout.digits, control)?;
            if let Math::Matrix(grid) = &mut math {
                grid.labels = Some(labels(matrix));
            }
            let ((rows, columns), kind) = (matrix.polynomial().shape(), matrix.kind());
            let caption = match matrix.hides_nothing() {
                true if kind == Kind::Cayley => {
                    format!("Dixon matrix, {rows}×{columns}, {} basis", matrix.polynomial().basis())
                }
                true => format!("{kind} matrix, {rows}×{columns}, {} basis", matrix.polynomial().basis()),
                false => caption(&kind.heading(), matrix.polynomial()),
            };
            vec![Block::Caption(caption), Block::Formula { name: None, approximate: value.bits().is_some(), math }]
        }
        Value::Record(record) => match &record.origin {
            Origin::Plain => {
                let present = record.fields.iter().filter(|field| !matches!(field.1, Value::Nothing));
                present.map(|(name, value)| formula(Some(*name), value)).collect::<Outcome<_>>()?
            }
            Origin::Table(digits) => {
                vec![Block::Table(table(record, *digits, layout.digits.or(Some(DIGITS_IN_A_TABLE)), control)?)]
            }
            origin => report::blocks(origin, layout),
        },
        Value::Nothing
        | Value::Bool(_)
        | Value::Number(_)
        | Value::Polynomial(_)
        | Value::Text(_)
        | Value::List(_)
        | Value::Fraction(_)
        | Value::Formula(_)
        | Value::Inequality(_)
        | Value::Span(_)
        | Value::Dressed(_)
        | Value::Array(_)
        | Value::Resultant(_)
        | Value::Problem(_)
        | Value::Matrix(_)
        | Value::System(_)
        | Value::Basis(_)
        | Value::Region(_) => vec![formula(None, value)?],
    })
}
