//! The picture that each kind of value gives.

mod curves;
mod formulas;
mod parts;
mod plane;
mod resultant;
mod results;
mod studies;

use self::parts::{log10, series};
use crate::control::Control;
use crate::error::counted;
use crate::formula::Problem;
use crate::matrix::Matrix;
use crate::number::Scalar;
use crate::poly::{Polynomial, Region};
use crate::render::{Axis, Figure, Mark};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::{FromValue, Origin, Value};

pub(crate) use self::resultant::resultant;

/// The figure, and notes on anything that it had to leave out.
pub(crate) fn figure(
    value: &Value,
    ys: Option<&Value>,
    log: bool,
    regions: Option<&[Region]>,
    control: &Control,
) -> Outcome<(Figure, Vec<String>)> {
    let (given, value, mut takes_region) = (value, &value.clone().plain(), false);
    let numbers = |value: &Value| Vec::<Scalar>::from_value(value, control);
    let matrix = value
        .as_matrix_polynomial()
        .map(|matrix| matrix.expansions())
        .or(if let Value::Matrix(matrix) = value { Some(matrix) } else { None });
    let figure = match (value, ys, numbers(value)?, matrix) {
        (_, Some(ys), xs, _) => {
            let not_lists = || {
                Diagnostic::new("plot(xs, ys) needs two lists of real numbers of one length")
                    .with_help("plot(1..5, [k^2 for k in 1..5]); for a graph, plot(p, region = interval(a, b))")
            };
            let lines = numbers(ys)?
                .map(|one| vec![one])
                .or(ys.as_list().map_or(Ok(None), |lists| lists.iter().map(numbers).collect())?);
            let (xs, lines) = xs.zip(lines).ok_or_else(not_lists)?;
            if lines.iter().any(|ys| ys.len() != xs.len()) || !lines.iter().flatten().chain(&xs).all(Scalar::is_real) {
                return Err(not_lists());
            }
            data(&xs, &lines, [log; 2])
        }
        (_, _, Some(ys), _) if ys.iter().all(Scalar::is_real) => {
            data(&(1..=ys.len() as i64).map(Scalar::from).collect::<Vec<_>>(), &[ys], [false, log])
        }
        (_, _, Some(values), _) => plane::plane("z", vec![plane::Group::new("", Mark::Dot, 0, values)], &[]),
        (_, _, _, Some(matrix)) if !matrix.is_empty() => sizes(matrix),
        (Value::Figure(figure), ..) => (**figure).clone(),
        (Value::Record(record), ..)
            if !matches!(record.origin, Origin::Plain | Origin::Count(_) | Origin::Parametric(_)) =>
        {
            results::of(&record.origin)
        }
        _ if !matches!(value, Value::Number(_))
            && let Some(problem) = Problem::from_value(given, control)? =>
        {
            takes_region = true;
            match problem
                .as_polynomial()
                .filter(|_| problem.conditions.is_empty() && !problem.parameters().iter().any(|x| x.is_pi()))
            {
                Some(system) => curves::of(system, regions, control)?,
                None => formulas::of(&problem, regions, control)?,
            }
        }
        _ => {
            return Err(
                Diagnostic::new(format!("{} has no picture", value.described())).with_help("?plot lists what has one")
            );
        }
    };
    let marks = || {
        figure
            .series
            .iter()
            .filter(|series| !matches!(series.mark, Mark::Line | Mark::Dashes))
            .flat_map(|series| &series.points)
    };
    let left_out = marks().filter(|point| !Figure::is_drawable(point)).count();
    let why = if figure.axes[1].logarithmic {
        "a logarithmic axis has room only for positive finite values"
    } else {
        "it is too large or not finite"
    };
    if figure.sizes.is_none()
        && figure.axes[0].range.is_none()
        && !figure.series.iter().flat_map(|series| &series.points).any(Figure::is_drawable)
    {
        return Err(Diagnostic::new("there is nothing to plot").with_help(if left_out > 0 {
            why
        } else {
            "the list of points is empty"
        }));
    }
    let notes = [
        (left_out > 0).then(|| format!("{} left out: {why}", counted(left_out, "point"))),
        (regions.is_some() && !takes_region)
            .then(|| "`region` has no effect here: it frames graphs and curves of polynomials".to_owned()),
        (log && !figure.axes[1].logarithmic)
            .then(|| "`log` has no effect here: it is for lists of real numbers".to_owned()),
    ];
    Ok((figure, notes.into_iter().flatten().collect()))
}

fn data(xs: &[Scalar], lines: &[Vec<Scalar>], log: [bool; 2]) -> Figure {
    /// Beyond this many points, marks would hide the line.
    const MOST_MARKS: usize = 60;
    let coordinate = |x: &Scalar, k: usize| match log[k] {
        true if x.to_complex(64).re.is_negative() => f64::NAN,
        true => log10(x),
        false => x.to_doubles().re,
    };
    let mut figure =
        Figure { axes: log.map(|logarithmic| Axis { logarithmic, ..Axis::default() }), ..Figure::default() };
    for (k, ys) in lines.iter().enumerate() {
        let points: Vec<_> = xs.iter().zip(ys).map(|(x, y)| [coordinate(x, 0), coordinate(y, 1)]).collect();
        let marked = points.iter().copied().filter(|point| xs.len() <= MOST_MARKS || !Figure::is_drawable(point));
        let label = if lines.len() > 1 { format!("list {}", k + 1) } else { String::new() };
        let marks = series(
            if xs.len() <= MOST_MARKS { label.clone() } else { String::new() },
            [Mark::Dot, Mark::Cross, Mark::Plus, Mark::Ring][k % 4],
            k,
            marked,
        );
        figure
            .series
            .extend([series(if marks.label.is_empty() { label } else { String::new() }, Mark::Line, k, points), marks]);
    }
    figure
}

/// A polynomial entry is as large as its largest coefficient.
fn sizes(matrix: &Matrix<Polynomial>) -> Figure {
    let row =
        |i: usize| matrix.row(i).iter().map(|p| p.scalars().map(log10).fold(f64::NEG_INFINITY, f64::max)).collect();
    let title = format!("Sizes of the entries of a {}×{} matrix", matrix.nrows(), matrix.ncols());
    Figure { title, sizes: Some((0..matrix.nrows()).map(row).collect()), ..Figure::default() }
}
