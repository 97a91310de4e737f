//! Pictures of results: values in the complex plane, and errors against a parameter.

use super::parts::{axis, log10, series};
use crate::number::{Complex, Decimal, Float, Ring, Scalar};
use crate::poly::Symbol;
use crate::render::{Axis, Figure, Mark};
use crate::study::{Comparison, Sweep, SweepRow, Verdict};
use crate::value::Origin;

/// Values that are drawn alike.
pub(super) struct Group {
    label: String,
    mark: Mark,
    colour: usize,
    values: Vec<Scalar>,
}

impl Group {
    pub fn new(label: &str, mark: Mark, colour: usize, values: Vec<Scalar>) -> Self {
        Self { label: label.to_owned(), mark, colour, values }
    }
}

pub(super) fn of(origin: &Origin) -> Figure {
    let titled = |title: &str, figure| Figure { title: title.to_owned(), ..figure };
    match origin {
        Origin::Comparison(result) => comparison(result),
        Origin::Sweep(result) => sweep(result),
        Origin::Spectrum(spectrum, x) => {
            let [own, artificial] = [&spectrum.finite, &spectrum.artificial]
                .map(|pairs| pairs.iter().map(|pair| pair.value.clone().into()).collect::<Vec<_>>());
            titled(
                "Eigenvalues",
                plane(
                    &x.text(),
                    vec![
                        Group::new("eigenvalues", Mark::Dot, 0, own.clone()),
                        Group::new("made by the projection", Mark::Cross, 1, artificial),
                    ],
                    &own,
                ),
            )
        }
        Origin::Solution(solution) => {
            titled("Roots", roots(&solution.variables, solution.roots.iter().map(|root| &root.point).collect()))
        }
        Origin::FloatRoots(result) => titled(
            "Points found in floating point",
            roots(&result.variables, result.roots.iter().map(|root| &root.point).collect()),
        ),
        Origin::Audit(audit) => {
            let last = |points: &mut dyn Iterator<Item = &Vec<Complex<Float>>>| {
                points.filter_map(|point| Some(point.last()?.clone().into())).collect::<Vec<_>>()
            };
            let truth = last(&mut audit.roots.iter().map(|root| &root.root.point));
            let groups = vec![
                Group::new("true roots", Mark::Ring, 0, truth.clone()),
                Group::new(
                    "points found",
                    Mark::Cross,
                    1,
                    last(&mut audit.roots.iter().filter_map(|root| Some(&root.found.as_ref()?.0))),
                ),
                Group::new(
                    "missed",
                    Mark::Square,
                    3,
                    last(
                        &mut audit
                            .roots
                            .iter()
                            .filter(|root| root.verdict == Verdict::Missed)
                            .map(|root| &root.root.point),
                    ),
                ),
                Group::new("spurious", Mark::Triangle, 4, last(&mut audit.spurious.iter())),
            ];
            titled(
                "The floating method beside the true roots",
                plane(&audit.variables.last().map_or(String::new(), Symbol::to_string), groups, &truth),
            )
        }
        Origin::Plain | Origin::Count(_) | Origin::Parametric(_) => Figure::default(),
    }
}

/// Real points in two unknowns are drawn where they are; otherwise each unknown's values go in the complex plane.
fn roots(variables: &[Symbol], points: Vec<&Vec<Complex<Float>>>) -> Figure {
    if let [x, y] = variables
        && points.iter().copied().flatten().all(|z| z.im.is_zero())
    {
        let marks = series("", Mark::Dot, 0, points.iter().map(|point| [point[0].re.to_f64(), point[1].re.to_f64()]));
        return Figure { axes: [axis(x), axis(y)], series: vec![marks], same_scale: true, ..Figure::default() };
    }
    let marks = [Mark::Ring, Mark::Cross, Mark::Plus, Mark::Dot, Mark::Square, Mark::Triangle];
    let group = |(k, x): (usize, &Symbol)| {
        Group::new(&x.text(), marks[k % marks.len()], k, points.iter().map(|point| point[k].clone().into()).collect())
    };
    plane(
        &if let [only] = variables { only.to_string() } else { String::new() },
        variables.iter().enumerate().map(group).collect(),
        &[],
    )
}

/// Values in the complex plane, in a frame around `focus`, or around all of them if that is empty. A tight cluster is
/// drawn as offsets from a nearby decimal, which doubles can then tell apart.
pub(super) fn plane(name: &str, groups: Vec<Group>, focus: &[Scalar]) -> Figure {
    /// Values this many times the focus's radius away are still brought into the frame.
    const REACH: f64 = 3.0;
    let all: Vec<Scalar> = groups.iter().flat_map(|group| group.values.clone()).filter(Scalar::is_finite).collect();
    let focus = if focus.is_empty() { &all } else { focus };
    let first = focus.first().cloned().unwrap_or_else(Scalar::zero);
    let spread = |values: &[Scalar]| values.iter().map(|z| log10(&z.minus(&first))).fold(f64::NEG_INFINITY, f64::max);
    let spread = Some(spread(focus)).filter(|spread| spread.is_finite()).unwrap_or_else(|| spread(&all));
    let Complex { re, im } = first.to_complex(first.bits().unwrap_or(64).max(64));
    let origin = [re, im].map(|x| {
        (spread.is_finite() && log10(&x.clone().into()) > spread + 2.5)
            .then(|| Decimal::at_place(&x, spread.floor() as i64))
    });
    let offset = |z: &Scalar| {
        let Complex { re, im } = z.parts();
        [(re, &origin[0]), (im, &origin[1])].map(|(x, origin)| {
            origin.iter().fold(x.rounded(4096), |x, origin| x.minus(&origin.to_rational().into())).to_doubles().re
        })
    };
    let is_near = |z: &&Scalar| !spread.is_finite() || log10(&z.minus(&first)) <= spread + REACH.log10();
    let drawn = |Group { label, mark, colour, values }: &Group| {
        let near: Vec<_> = values.iter().filter(is_near).map(offset).collect();
        let label = if near.len() < values.len() {
            format!("{label} ({} outside)", values.len() - near.len())
        } else {
            label.clone()
        };
        series(label, *mark, *colour, near)
    };
    let title = |k: usize| {
        let moved = origin[k].as_ref().map_or(String::new(), |origin| format!(" − {origin}").replace("− -", "+ "));
        axis(if name.is_empty() {
            format!("{} part{moved}", ["real", "imaginary"][k])
        } else {
            format!("{} {name}{moved}", ["Re", "Im"][k])
        })
    };
    Figure {
        axes: [0, 1].map(title),
        series: groups.iter().filter(|group| !group.values.is_empty()).map(drawn).collect(),
        same_scale: true,
        ..Figure::default()
    }
}

fn comparison(result: &Comparison) -> Figure {
    let truth = |keep: &dyn Fn(&[crate::study::Attempt; 2]) -> bool| {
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
    let groups = vec![
        Group::new("true values", Mark::Ring, 0, truth(&|_| true)),
        Group::new("built exactly", Mark::Plus, 2, matched(0)),
        Group::new("built in floats", Mark::Cross, 1, matched(1)),
        Group::new(
            "missed",
            Mark::Square,
            3,
            truth(&|attempts| attempts.iter().any(|attempt| attempt.verdict == Verdict::Missed)),
        ),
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
    let focus = if in_frame == everything.len() || in_frame == true_values.len() { everything } else { true_values };
    let title = format!("Eigenvalues of the {} matrix at {} bits, and the true values", result.kind, result.bits);
    Figure { title, ..plane(&result.variables[result.hidden].text(), groups, &focus) }
}

fn sweep(result: &Sweep) -> Figure {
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
    let slope = result.slopes[1]
        .or(result.slopes[0])
        .map_or(String::new(), |slope| format!(": slope {slope:.1}").replace('-', "−"));
    let [exact, floating] = errors;
    Figure {
        title: format!("Error of the eigenvalue at {} bits{slope}", result.bits),
        axes: [
            Axis { logarithmic: true, ..axis(result.parameter) },
            Axis { logarithmic: true, range, ..axis("error") },
        ],
        series: vec![
            series("u·κ of the eigenvalue", Mark::Line, 5, for_eigenvalue),
            series("u·κ of the root", Mark::Dashes, 0, for_root),
            series("built exactly", Mark::Plus, 2, exact),
            series("built in floats", Mark::Cross, 1, floating),
        ],
        ..Figure::default()
    }
}
