//! Pictures of a user's own numbers: lists, tables, and roots against a parameter.

use super::parts::{axis, colour, line, log10, mark, name, series};
use super::request::{Drawing, Request};
use crate::control::Control;
use crate::number::Scalar;
use crate::poly::Symbol;
use crate::present::show::label;
use crate::render::{Axis, Figure, Mark};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::{FromValue, Record, Value};

/// One series.
pub(super) struct Data {
    label: String,
    xs: Vec<Scalar>,
    ys: Vec<Scalar>,
}

/// A list of real numbers, or a list of such lists.
pub(super) fn lists(value: &Value, control: &Control) -> Outcome<Option<Vec<Vec<Scalar>>>> {
    let numbers = |value: &Value| Vec::<Scalar>::from_value(value, control);
    let several = || value.as_list().map_or(Ok(None), |lists| lists.iter().map(numbers).collect());
    let all: Option<Vec<_>> = numbers(value)?.map_or_else(several, |one| Ok(Some(vec![one])))?;
    Ok(all.filter(|all| all.iter().flatten().all(Scalar::is_real)))
}

/// With no xs, each list is drawn against its places.
pub(super) fn paired(xs: Option<Vec<Vec<Scalar>>>, ys: Vec<Vec<Scalar>>) -> Option<Vec<Data>> {
    let count = ys.len();
    let one = |(k, ys): (usize, Vec<Scalar>)| {
        let xs = match xs.as_deref() {
            None => (1..=ys.len() as i64).map(Scalar::from).collect(),
            Some([shared]) => shared.clone(),
            Some(each) => each.get(k).filter(|_| each.len() == count)?.clone(),
        };
        let label = if count > 1 { format!("list {}", k + 1) } else { String::new() };
        (xs.len() == ys.len()).then_some(Data { label, xs, ys })
    };
    ys.into_iter().enumerate().map(one).collect()
}

pub(super) fn figure(all: &[Data], log: [bool; 2], request: &Request) -> Outcome<Figure> {
    /// Beyond this many points, marks would hide the line.
    const MOST_MARKS: usize = 60;
    let coordinate = |x: &Scalar, k: usize| match log[k] {
        true if x.to_complex(64).re.is_negative() => f64::NAN,
        true => log10(x),
        false => x.to_doubles().re,
    };
    let mut figure =
        Figure { axes: log.map(|logarithmic| Axis { logarithmic, ..Axis::default() }), ..Figure::default() };
    let labels = request.labels_for(all.len(), "list")?;
    for (k, Data { label, xs, ys }) in all.iter().enumerate() {
        let points: Vec<_> = xs.iter().zip(ys).map(|(x, y)| [coordinate(x, 0), coordinate(y, 1)]).collect();
        let drawing = request.drawing.unwrap_or(if xs.len() <= MOST_MARKS { Drawing::Both } else { Drawing::Line });
        let label = labels.map_or(label, |labels| &labels[k]).as_str();
        let [on_line, on_marks] = if drawing == Drawing::Line { [label, ""] } else { ["", label] };
        // The marks keep the points that cannot be drawn, which are counted for a note.
        let marked = points.iter().copied().filter(|point| drawing != Drawing::Line || !Figure::is_drawable(point));
        let marks = series(on_marks, mark(k), colour(k), marked);
        figure.series.extend((drawing != Drawing::Points).then(|| series(on_line, line(k), colour(k), points)));
        figure.series.push(marks);
    }
    Ok(figure)
}

/// Each column against the first.
pub(super) fn of_table(table: &Record, request: &Request, control: &Control) -> Outcome<Figure> {
    let rows = lists(table.get("rows").unwrap_or(&Value::Nothing), control)?.filter(|rows| rows[0].len() > 1);
    let rows = rows.ok_or_else(|| {
        Diagnostic::new("only a table with two or more columns of real numbers has a picture")
            .with_help("its other columns are drawn against the first")
    })?;
    let headers = table.get("headers").and_then(Value::as_list).unwrap_or_default();
    let header = |j: usize| headers.get(j).map_or(Ok(String::new()), |header| label(header, control));
    let column = |j: usize| rows.iter().map(|row| row[j].clone()).collect();
    let mut all = (1..rows[0].len())
        .map(|j| Ok(Data { label: header(j)?, xs: column(0), ys: column(j) }))
        .collect::<Outcome<Vec<_>>>()?;
    let upright = if let [only] = &mut all[..] { std::mem::take(&mut only.label) } else { String::new() };
    let mut figure = figure(&all, request.log, request)?;
    (figure.axes[0].label, figure.axes[1].label) = (header(0)?, upright);
    Ok(figure)
}

/// Each unknown's values at the real roots, against the parameter.
pub(crate) fn bifurcation(parameter: Symbol, branches: Vec<(Symbol, Vec<[f64; 2]>)>, range: (f64, f64)) -> Figure {
    let (is_alone, first) = (branches.len() == 1, branches.first().map(|branch| name(&branch.0)));
    let drawn =
        |(k, (x, points))| series(if is_alone { String::new() } else { name(&x) }, Mark::Dot, colour(k), points);
    Figure {
        title: format!("The real roots as {} changes", name(&parameter)),
        axes: [
            Axis { range: Some(range), ..axis(name(&parameter)) },
            axis(first.filter(|_| is_alone).unwrap_or_default()),
        ],
        series: branches.into_iter().enumerate().map(drawn).collect(),
        ..Figure::default()
    }
}
