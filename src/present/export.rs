//! What `save` writes for each extension.

use std::path::Path;

use super::json::json;
use super::layout::Layout;
use super::plot;
use super::show::{self, show, written};
use crate::control::Control;
use crate::error::joined;
use crate::formats::{Format, csv, matrix_market, write_system};
use crate::matrix::{MatrixPolynomial, constants};
use crate::number::Scalar;
use crate::order::Order;
use crate::poly::{Basis, Polynomial, Symbol, System};
use crate::render::{Figure, Style, html, latex, svg, text};
use crate::solve::Root;
use crate::syntax::{Diagnostic, Outcome};
use crate::value::arithmetic::each_entry;
use crate::value::{Form, FromValue, Origin, Value, fields};

/// The bytes of the file, and anything that the user should know about them.
pub(crate) fn contents(value: &Value, path: &Path, control: &Control) -> Outcome<(Vec<u8>, Vec<String>)> {
    let extension = path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default();
    let unfit = |holds: &str| {
        Diagnostic::new(format!("a .{extension} file holds {holds}, but this is {}", value.described()))
            .with_help("any value can be saved as .json or .txt")
    };
    let blocks = || show(value, Layout::default(), control);
    let (plain, mut notes) = (&value.clone().plain(), Vec::new());
    let mut noting = |(text, more): (String, Vec<String>)| {
        notes = more;
        text
    };
    let text = match (extension.as_str(), Format::from_name(path)) {
        (_, Some(format)) => {
            let system = System::from_value(plain, control)?.ok_or_else(|| unfit("a system"))?;
            system.check_numeric(&format!("{}'s format", format.name()))?;
            noting(write_system(&system, format)?)
        }
        ("res", _) => source(value, control)?.ok_or_else(|| unfit("what can be typed"))? + "\n",
        ("json", _) => format!("{}\n", json(value, control)?),
        ("tex", _) if let Value::Verbatim(text) = value => format!("{text}\n"),
        ("tex", _) => latex::draw(&blocks()?, true)? + "\n",
        ("txt", _) => text::draw(&blocks()?, Style::default()),
        ("html", _) => html::page(&path.file_stem().unwrap_or_default().to_string_lossy(), &[html::output(&blocks()?)]),
        ("csv", _) => csv(&table(value, control)?.ok_or_else(|| unfit("a table, a list or a matrix"))?),
        ("mtx", _) => {
            let numbers = plain.as_matrix(control)?.and_then(|matrix| constants(&matrix));
            noting(matrix_market(&numbers.ok_or_else(|| unfit("a matrix of numbers"))?))
        }
        ("svg", _) => noting(picture(plain, control).map(|(figure, notes)| (svg::draw(&figure), notes))?),
        #[cfg(not(target_family = "wasm"))]
        ("png" | "pdf", _) => return with_font(picture(plain, control)?, &extension),
        _ => {
            return Err(Diagnostic::new(format!("the name `{}` does not tell the format", path.display())).with_help(
                "end it with .res, .json, .tex, .txt, .csv, .mtx, .html, .svg, .png, .pdf, .phc, .ms or .input",
            ));
        }
    };
    Ok((text.into_bytes(), notes))
}

fn picture(value: &Value, control: &Control) -> Outcome<(Figure, Vec<String>)> {
    plot::figure(value, &plot::Request::default(), control)
}

#[cfg(not(target_family = "wasm"))]
fn with_font((figure, mut notes): (Figure, Vec<String>), extension: &str) -> Outcome<(Vec<u8>, Vec<String>)> {
    use crate::render::print;
    let missing = print::missing_letters(&figure);
    notes.extend((!missing.is_empty()).then(|| {
        format!(
            "the font has no {}, and draws boxes; an .svg file uses the reader's own fonts",
            joined(missing.iter().take(8))
        )
    }));
    Ok((if extension == "png" { print::png(&figure) } else { print::pdf(&figure) }?, notes))
}

/// An expression that gives the value again, floats and basis included.
fn source(value: &Value, control: &Control) -> Outcome<Option<String>> {
    let written = |value: &Value| written(value, control);
    let check = |basis: &Basis| match basis.is_classical() {
        true => Ok(()),
        false => Err(Diagnostic::new("a recurrence depends on its functions, so it cannot be saved alone")
            .with_help("`:save` at the prompt writes the whole session")),
    };
    let in_basis = |matrix: &MatrixPolynomial| {
        check(matrix.basis())?;
        let entries = written(&matrix.map(Polynomial::to_exact)?.into())?;
        Ok::<_, Diagnostic>(format!("matrix_polynomial({entries}, {}, basis = {})", matrix.variable(), matrix.basis()))
    };
    let exact = match value {
        Value::Nothing | Value::Record(_) | Value::Figure(_) | Value::Function(_) => return Ok(None),
        Value::List(list) => {
            let items = list.items.iter().map(|item| source(item, control)).collect::<Outcome<Option<Vec<_>>>>()?;
            return Ok(items.map(|items| format!("[{}]", joined(items))));
        }
        Value::System(system) => check(system.basis()).and_then(|()| written(&system.to_exact()?.into()))?,
        Value::MatrixPolynomial(matrix) => in_basis(matrix)?,
        Value::Resultant(matrix) => in_basis(matrix.polynomial())?,
        Value::Basis(basis) => check(basis).and_then(|()| written(value))?,
        Value::Problem(system) => {
            check(system.frame().basis()).and_then(|()| written(&system.to_exact(control)?.into()))?
        }
        Value::Dressed(dressed) if matches!(dressed.form, Form::Product { .. }) => written(value)?,
        Value::Dressed(dressed) => return source(&dressed.plain, control),
        Value::Inequality(_) | Value::Span(_) => written(value)?,
        Value::Number(_)
        | Value::Polynomial(_)
        | Value::Fraction(_)
        | Value::Formula(_)
        | Value::Matrix(_)
        | Value::Array(_) => {
            written(&each_entry(value, control, &|entry| Ok(entry.to_expression()?.to_exact(control)?.into()))?)?
        }
        Value::Bool(_) | Value::Text(_) | Value::Verbatim(_) | Value::Region(_) => written(value)?,
    };
    Ok(Some(value.bits().map_or(exact.clone(), |bits| format!("float({exact}, bits = {bits})"))))
}

/// One column for each number within a value: `point` becomes `x_re`, `x_im`, `y_re` and so on.
fn flatten(
    name: &str,
    value: &Value,
    variables: &[Value],
    cells: &mut Vec<(String, String)>,
    control: &Control,
) -> Outcome<()> {
    let within =
        |part: &str| if name.is_empty() || name == "point" { part.to_owned() } else { format!("{name}_{part}") };
    let written = |value: &Value| written(value, control);
    match value {
        Value::Nothing => {}
        Value::Text(text) => cells.push((name.to_owned(), text.to_string())),
        Value::Number(Scalar::Complex(z)) => {
            cells.extend([(within("re"), z.re.to_string()), (within("im"), z.im.to_string())])
        }
        Value::Record(record) => record
            .fields
            .iter()
            .try_for_each(|(field, value)| flatten(&within(field), value, variables, cells, control))?,
        Value::List(list) => {
            for (k, item) in list.items.iter().enumerate() {
                flatten(
                    &within(&variables.get(k).map_or(Ok((k + 1).to_string()), written)?),
                    item,
                    variables,
                    cells,
                    control,
                )?;
            }
        }
        _ => cells.push((name.to_owned(), written(value)?)),
    }
    Ok(())
}

/// The heading of a result that has no rows to take it from.
fn empty_heading(origin: &Origin, variables: &[Symbol]) -> Vec<String> {
    let others = match origin {
        Origin::Solution(_) => "radius multiplicity real cond on_boundary",
        Origin::FloatRoots(_) => "residual cond",
        Origin::Comparison(_) => "multiplicity root_cond eig_cond predicted exact_verdict floating_verdict",
        Origin::Audit(_) => "error verdict",
        Origin::Spectrum(..) => "re im",
        Origin::Plain | Origin::Count(_) | Origin::Parametric(_) | Origin::Sweep(_) => "",
        Origin::Comparisons(_) | Origin::Sweeps(_) | Origin::Table(_) => "",
    };
    let coordinates = variables.iter().flat_map(|x| [format!("{x}_re"), format!("{x}_im")]);
    coordinates.chain(others.split_whitespace().map(str::to_owned)).collect()
}

/// A result's rows get a heading; a matrix or a list of lists is written as it stands.
fn table(value: &Value, control: &Control) -> Outcome<Option<Vec<Vec<String>>>> {
    let plain =
        |value: &Value| if let Value::Text(text) = value { Ok(text.to_string()) } else { written(value, control) };
    if let Some(array) = value.as_array(control)? {
        return (0..array.rows).map(|i| array.row(i).iter().map(plain).collect()).collect::<Outcome<_>>().map(Some);
    }
    if let Value::Record(record) = value
        && let Origin::Table(digits) = record.origin
    {
        let table = show::table(record, digits, None, control)?;
        let titles: Vec<_> = table.columns.into_iter().map(|column| column.title).collect();
        let rows = table.rows.into_iter().map(|row| row.into_iter().map(|cell| cell.text).collect());
        return Ok(Some(
            titles.iter().any(|title| !title.is_empty()).then_some(titles).into_iter().chain(rows).collect(),
        ));
    }
    let Some(items) = fields::items(value) else { return Ok(None) };
    if value.as_list().is_some() && !items.iter().any(|item| matches!(item, Value::Record(_))) {
        return items
            .iter()
            .map(|item| item.as_list().unwrap_or(std::slice::from_ref(item)).iter().map(plain).collect())
            .collect::<Outcome<_>>()
            .map(Some);
    }
    let variables = fields::field(value, "variables", control).unwrap_or(Value::Nothing);
    let (mut titles, mut rows) = (Vec::<String>::new(), Vec::new());
    if let (Value::Record(record), []) = (value, items) {
        if matches!(&record.origin, Origin::Solution(solution) if solution.dimension > 0) {
            return Err(Diagnostic::new("there are infinitely many roots, so they make no table")
                .with_help("a .json or .txt file can hold this result"));
        }
        titles = empty_heading(&record.origin, &Vec::from_value(&variables, control)?.unwrap_or_default());
    }
    for item in items {
        let mut cells = Vec::new();
        flatten("", item, variables.as_list().unwrap_or_default(), &mut cells, control)?;
        titles.extend(
            cells.iter().map(|cell| cell.0.clone()).filter(|title| !titles.contains(title)).collect::<Vec<_>>(),
        );
        rows.push(cells);
    }
    // Closed forms come last, so that they move no column of a table that has no rational root.
    let is_rational =
        |root: &Root| root.exact.as_ref().is_some_and(|point| point.iter().all(|x| x.as_rational().is_some()));
    if let Value::Record(record) = value
        && let Origin::Solution(solution) = &record.origin
        && !solution.roots.iter().any(is_rational)
    {
        titles.order_by_key(|title| title.starts_with("exact_"));
    }
    let aligned = |cells: &Vec<(String, String)>| {
        titles
            .iter()
            .map(|title| cells.iter().find(|cell| cell.0 == *title).map(|cell| cell.1.clone()).unwrap_or_default())
            .collect()
    };
    Ok(Some([titles.clone()].into_iter().chain(rows.iter().map(aligned)).collect()))
}
