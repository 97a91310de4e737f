//! The picture that each kind of value gives.

mod curves;
mod data;
mod formulas;
mod parts;
mod plane;
mod request;
mod resultant;
mod results;
mod studies;
mod together;

pub(crate) use self::data::bifurcation;
use self::parts::log10;
pub(crate) use self::request::{Drawing, Request};
use crate::control::Control;
use crate::error::counted;
use crate::formula::Problem;
use crate::matrix::Matrix;
use crate::number::Scalar;
use crate::poly::Polynomial;
use crate::render::{Figure, Mark};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::{FromValue, Origin, Value};

/// Which of the options a figure has made use of.
#[derive(PartialEq)]
enum Kind {
    Data,
    Curves,
    Together,
    Other,
}

/// The figure, and notes on anything that it had to leave out.
pub(crate) fn figure(value: &Value, request: &Request, control: &Control) -> Outcome<(Figure, Vec<String>)> {
    let (mut figure, kind) = drawn(value, request, control)?;
    if !matches!(kind, Kind::Data | Kind::Together) && request.labels.is_some() {
        request.relabel(&mut figure)?;
    }
    let marks = figure.series.iter().filter(|series| !series.mark.is_line()).flat_map(|series| &series.points);
    let left_out = marks.filter(|point| !Figure::is_drawable(point)).count();
    let why = match figure.axes.iter().any(|axis| axis.logarithmic) {
        true => "a logarithmic axis has room only for positive finite values",
        false => "it is too large or not finite",
    };
    if figure.sizes.is_none()
        && figure.axes[0].range.is_none()
        && !figure.series.iter().flat_map(|series| &series.points).any(Figure::is_drawable)
    {
        let help = if left_out > 0 { why } else { "the list of points is empty" };
        return Err(Diagnostic::new("there is nothing to plot").with_help(help));
    }
    let is_cut_short = request.outreaches(&figure);
    request.finish(&mut figure)?;
    let is_for_data = |option: &str| format!("`{option}` has no effect here: it is for lists of real numbers");
    let is_log_idle = (0..2).any(|k| request.log[k] && !figure.axes[k].logarithmic) && kind != Kind::Data;
    let notes = [
        (left_out > 0).then(|| format!("{} left out: {why}", counted(left_out, "point"))),
        (request.regions.is_some() && kind != Kind::Curves)
            .then(|| "`region` has no effect here: it frames graphs and curves; try `xrange` and `yrange`".to_owned()),
        is_cut_short.then(|| "the range reaches beyond the region that this figure was made for".to_owned()),
        is_log_idle.then(|| is_for_data("log")),
        (request.drawing.is_some() && kind != Kind::Data).then(|| is_for_data("style")),
    ];
    Ok((figure, notes.into_iter().flatten().collect()))
}

fn has_own_picture(value: &Value) -> bool {
    match value {
        Value::Record(record) => !matches!(record.origin, Origin::Plain | Origin::Count(_) | Origin::Parametric(_)),
        _ => matches!(value, Value::Figure(_)),
    }
}

fn drawn(given: &Value, request: &Request, control: &Control) -> Outcome<(Figure, Kind)> {
    let (value, regions) = (&given.clone().plain(), request.regions.as_deref());
    let matrix = value.as_matrix_polynomial().map(|matrix| matrix.expansions());
    let matrix = matrix.or(if let Value::Matrix(matrix) = value { Some(matrix) } else { None });
    Ok(match value {
        _ if request.resultant => (resultant::resultant(given, regions)?, Kind::Curves),
        _ if let Some(ys) = &request.ys => {
            let both = data::lists(value, control)?.zip(data::lists(ys, control)?);
            let all = both.and_then(|(xs, ys)| data::paired(Some(xs), ys)).ok_or_else(|| {
                Diagnostic::new("plot(xs, ys) needs two lists of real numbers of one length")
                    .with_help("plot(1..5, [k^2 for k in 1..5]); for a graph, plot(p, region = interval(a, b))")
            })?;
            (data::figure(&all, request.log, request)?, Kind::Data)
        }
        _ if let Some(all) = data::lists(value, control)?.and_then(|ys| data::paired(None, ys)) => {
            // Places in a list are on a logarithmic axis only if that one alone is asked for.
            (data::figure(&all, [request.log == [true, false], request.log[1]], request)?, Kind::Data)
        }
        _ if let Some(values) = Vec::<Scalar>::from_value(value, control)? => {
            (plane::plane("z", vec![plane::Group::new("", Mark::Dot, 0, values)], &[]), Kind::Other)
        }
        _ if let Some(matrix) = matrix.filter(|matrix| !matrix.is_empty()) => (sizes(matrix), Kind::Other),
        Value::Figure(figure) => ((**figure).clone(), Kind::Other),
        Value::Record(record) if matches!(record.origin, Origin::Table(_)) => {
            (data::of_table(record, request, control)?, Kind::Data)
        }
        Value::Record(record) if has_own_picture(value) => (results::of(&record.origin), Kind::Other),
        Value::List(list) if list.items.iter().any(has_own_picture) => {
            (several(&list.items, request, control)?, Kind::Together)
        }
        _ if !matches!(value, Value::Number(_))
            && let Some(problem) = Problem::from_value(given, control)? =>
        {
            let is_plain = problem.conditions.is_empty() && !problem.parameters().iter().any(|x| x.is_pi());
            let frame = request.frame(problem.unknowns().len())?;
            let regions = frame.as_deref();
            match problem.as_polynomial().filter(|_| is_plain) {
                Some(system) => (curves::of(system, regions, control)?, Kind::Curves),
                None => (formulas::of(&problem, regions, control)?, Kind::Curves),
            }
        }
        _ => {
            return Err(
                Diagnostic::new(format!("{} has no picture", value.described())).with_help("?plot lists what has one")
            );
        }
    })
}

fn several(items: &[Value], request: &Request, control: &Control) -> Outcome<Figure> {
    let labels = request.labels_for(items.len(), "figure")?;
    let part = |(k, item): (usize, &Value)| {
        let label = labels.map(|labels| labels[k].clone());
        Ok(match item {
            Value::Record(record) if let Origin::Sweep(sweep) = &record.origin => {
                (label.unwrap_or_else(|| sweep.kind.to_string()), studies::sweep_among_others(sweep))
            }
            _ => (label.unwrap_or_default(), drawn(item, &Request::default(), control)?.0),
        })
    };
    together::figure(&items.iter().enumerate().map(part).collect::<Outcome<Vec<_>>>()?)
}

/// A polynomial entry is as large as its largest coefficient.
fn sizes(matrix: &Matrix<Polynomial>) -> Figure {
    let row =
        |i: usize| matrix.row(i).iter().map(|p| p.scalars().map(log10).fold(f64::NEG_INFINITY, f64::max)).collect();
    let title = format!("Sizes of the entries of a {}×{} matrix", matrix.nrows(), matrix.ncols());
    Figure { title, sizes: Some((0..matrix.nrows()).map(row).collect()), ..Figure::default() }
}
