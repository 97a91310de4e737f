//! Pictures of computed values beside true ones.

use super::parts::{axis, log10, name, series};
use super::plane::{CROWD, Group, missed_mark, plane};
use crate::number::{Float, Ring, Scalar};
use crate::render::{Axis, Figure, Mark};
use crate::study::{Attempt, Comparison, Rivals, Sweep, SweepRow, Tracked, TrackedSweep, Verdict};

/// For each kind of matrix, and then for path tracking.
const STYLES: [(Mark, usize); 6] =
    [(Mark::Cross, 1), (Mark::Plus, 4), (Mark::Square, 3), (Mark::Ring, 0), (Mark::Triangle, 2), (Mark::Dot, 5)];

fn with_slope(label: impl std::fmt::Display, slope: Option<f64>) -> String {
    slope.map_or(label.to_string(), |slope| format!("{label}: slope {}", format!("{slope:.1}").replace('-', "−")))
}

pub(super) fn comparison(result: &Comparison) -> Figure {
    let truth = |keep: &dyn Fn(&[Attempt; 2]) -> bool| {
        result
            .roots
            .iter()
            .filter(|root| keep(&root.attempts))
            .map(|root| root.root.point[result.hidden].clone().into())
            .collect::<Vec<Scalar>>()
    };
    let matched = |k: usize| {
        result
            .roots
            .iter()
            .filter_map(|root| Some(root.attempts[k].found.as_ref()?.0.clone().into()))
            .collect::<Vec<Scalar>>()
    };
    let is_missed = |attempts: &[Attempt; 2]| attempts.iter().any(|attempt| attempt.verdict == Verdict::Missed);
    let groups = vec![
        Group::new("true values", Mark::Ring, 0, truth(&|attempts| !is_missed(attempts))),
        Group::new("true, but missed", missed_mark(result.roots.len()), 3, truth(&is_missed)),
        Group::new("built exactly", Mark::Plus, 2, matched(0)),
        Group::new("built in floats", Mark::Cross, 1, matched(1)),
        Group::new(
            "spurious",
            Mark::Triangle,
            4,
            result.routes.iter().flat_map(|route| route.spurious.iter().cloned().map(Scalar::from)).collect(),
        ),
    ];
    // The eigenvalues are kept in the frame unless that would shrink the true values to a dot.
    let (true_values, everything) = (truth(&|_| true), [truth(&|_| true), matched(0), matched(1)].concat());
    let spread =
        |values: &[Scalar]| values.iter().map(|z| log10(&z.minus(&values[0]))).fold(f64::NEG_INFINITY, f64::max);
    let in_frame = everything.iter().filter(|z| log10(&z.minus(&true_values[0])) < spread(&true_values) + 1.3).count();
    let has_room = true_values.len() <= CROWD && (in_frame == everything.len() || in_frame == true_values.len());
    let focus = if has_room { everything } else { true_values };
    let title = format!("Eigenvalues of {} at {} bits, and the true values", result.kind.noun(), result.bits);
    Figure { title, ..plane(&result.variables[result.hidden].text(), groups, &focus) }
}

pub(super) fn sweep(result: &Sweep) -> Figure {
    let unit = -f64::from(result.bits) * std::f64::consts::LOG10_2;
    let points = |size: &dyn Fn(&SweepRow) -> Option<Float>, shift: f64| {
        result
            .rows
            .iter()
            .filter_map(|row| Some([log10(&row.value), log10(&size(row)?.into()) + shift]))
            .collect::<Vec<_>>()
    };
    let errors = [0, 1].map(|k| points(&|row| row.errors[k].clone(), 0.0));
    let (for_root, for_eigenvalue) =
        (points(&|row| Some(row.root_cond.clone()), unit), points(&|row| Some(row.eig_cond.clone()), unit));
    // The eigenvalue's line rises far above the errors once they saturate, and is let run off the top.
    let heights = errors.iter().flatten().chain(&for_root).map(|point| point[1]).filter(|height| height.is_finite());
    let range = heights.map(|height| (height - 1.0, height + 2.5)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let [exact, floating] = errors;
    let saturated = [0, 1].map(|k| points(&|row| row.errors[k].clone().filter(|_| row.saturated), 0.0)).concat();
    let saturated = series(
        "saturated: as large as the roots' spacing",
        Mark::Ring,
        3,
        saturated.into_iter().filter(Figure::is_drawable),
    );
    Figure {
        title: with_slope(
            format!("Error of the eigenvalue at {} bits", result.bits),
            result.slopes[1].or(result.slopes[0]),
        ),
        axes: [
            Axis { logarithmic: true, ..axis(name(&result.parameter)) },
            Axis { logarithmic: true, range, ..axis("error") },
        ],
        series: [
            series("u·κ of the eigenvalue", Mark::Line, 5, for_eigenvalue),
            series("u·κ of the root", Mark::Dashes, 0, for_root),
            series("built exactly", Mark::Plus, 2, exact),
            series("built in floats", Mark::Cross, 1, floating),
        ]
        .into_iter()
        .chain((!saturated.points.is_empty()).then_some(saturated))
        .collect(),
        ..Figure::default()
    }
}

/// Only the errors of the floating construction, and their prediction.
pub(super) fn sweep_among_others(result: &Sweep) -> Figure {
    let point = |row: &SweepRow, size: &Float| [log10(&row.value), log10(&size.clone().into())];
    let errors = result.rows.iter().filter_map(|row| Some(point(row, row.errors[1].as_ref()?)));
    let label = with_slope("", result.slopes[1]);
    let marks = series(label.trim_start_matches([':', ' ']), Mark::Dot, 0, errors.filter(Figure::is_drawable));
    Figure {
        title: format!("Errors at {} bits, and as lines the predicted u·‖R‖·κ", result.bits),
        series: vec![series("", Mark::Line, 0, result.rows.iter().map(|row| point(row, &row.predicted))), marks],
        ..sweep(result)
    }
}

/// Each root's error under each method that is built in floats, against what the method's condition number predicts.
pub(super) fn comparisons(all: &Rivals<Comparison, Tracked>) -> Figure {
    let drawn = |label: String, style: usize, pairs: &mut dyn Iterator<Item = (&Float, &Attempt)>| {
        let errors = pairs
            .filter_map(|(cond, attempt)| Some([cond, &attempt.found.as_ref()?.1].map(|x| log10(&x.clone().into()))));
        series(label, STYLES[style].0, STYLES[style].1, errors.filter(Figure::is_drawable))
    };
    let of_method = |result: &Comparison| {
        drawn(
            result.kind.to_string(),
            result.kind as usize,
            &mut result.roots.iter().map(|root| (&root.eig_cond, &root.attempts[1])),
        )
    };
    let (first, mut marks): (_, Vec<_>) = (&all.methods[0], all.methods.iter().map(of_method).collect());
    marks.push(drawn(
        "path tracking".to_owned(),
        5,
        &mut first.roots.iter().map(|root| &root.root_cond).zip(&all.tracking.attempts),
    ));
    Figure {
        title: format!("Each root's error at {} bits, against its condition number under each method", first.bits),
        axes: ["condition number", "error"].map(|label| Axis { logarithmic: true, ..axis(label) }),
        series: marks,
        ..Figure::default()
    }
}

/// Marks for the errors of the floating constructions, and a line for each prediction.
pub(super) fn sweeps(all: &Rivals<Sweep, TrackedSweep>) -> Figure {
    let (first, mut lines, mut marks) = (&all.methods[0], Vec::new(), Vec::new());
    let point = |row: &SweepRow, size: &Float| [log10(&row.value), log10(&size.clone().into())];
    for result in &all.methods {
        let (mark, colour) = STYLES[result.kind as usize];
        lines.push(series("", Mark::Line, colour, result.rows.iter().map(|row| point(row, &row.predicted))));
        let errors = result.rows.iter().filter_map(|row| Some(point(row, row.errors[1].as_ref()?)));
        marks.push(series(
            with_slope(result.kind, result.condition_slopes()[1]),
            mark,
            colour,
            errors.filter(Figure::is_drawable),
        ));
    }
    let tracked =
        first.rows.iter().zip(&all.tracking.errors).filter_map(|(row, error)| Some(point(row, error.as_ref()?)));
    let label = with_slope("path tracking", first.condition_slopes()[0]);
    marks.push(series(label, STYLES[5].0, STYLES[5].1, tracked.filter(Figure::is_drawable)));
    let heights = marks.iter().flat_map(|series| &series.points).map(|point| (point[1] - 1.0, point[1] + 1.5));
    let range = heights.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    Figure {
        title: format!(
            "Errors at {} bits, and as lines u·‖R‖·κ with the slopes of κ. Errors level off at the spacing of the roots",
            first.bits
        ),
        axes: [
            Axis { logarithmic: true, ..axis(name(&first.parameter)) },
            Axis { logarithmic: true, range, ..axis("error") },
        ],
        series: [lines, marks].concat(),
        ..Figure::default()
    }
}
