//! Pictures of results.

use super::parts::{axis, series};
use super::plane::{Group, plane};
use super::studies::{comparison, comparisons, sweep, sweeps};
use crate::error::counted;
use crate::formula::chebyshev::Sides;
use crate::number::{Complex, Float, Interval, Ring};
use crate::poly::Symbol;
use crate::render::{Figure, Mark};
use crate::rootfind::{FloatRoots, Tiling};
use crate::study::Verdict;
use crate::value::Origin;

pub(super) fn of(origin: &Origin) -> Figure {
    let titled = |title: &str, figure| Figure { title: title.to_owned(), ..figure };
    match origin {
        Origin::Comparison(result) => comparison(result),
        Origin::Sweep(result) => sweep(result),
        Origin::Comparisons(all) => comparisons(all),
        Origin::Sweeps(all) => sweeps(all),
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
        Origin::Solution(solution) if !solution.isolated.is_empty() => titled(
            "Isolated roots",
            roots(&solution.variables, solution.isolated.iter().map(|root| &root.point).collect()),
        ),
        Origin::Solution(solution) => {
            titled("Roots", roots(&solution.variables, solution.roots.iter().map(|root| &root.point).collect()))
        }
        Origin::FloatRoots(result) if let Some(tiling) = &result.tiling => pieces(result, tiling),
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

/// The pieces of a box with the roots among them. Three unknowns are seen along the last, and one has bars for pieces.
fn pieces(result: &FloatRoots, tiling: &Tiling) -> Figure {
    let outline = |sides: &Sides| {
        let (x, y) = (&sides[0], sides.get(1).cloned().unwrap_or(Interval { low: -1.0, high: 1.0 }));
        [[x.low, y.low], [x.high, y.low], [x.high, y.high], [x.low, y.high], [x.low, y.low], [f64::NAN; 2]]
    };
    let boxes =
        |label: &str, colour: usize, all: &[Sides]| series(label, Mark::Line, colour, all.iter().flat_map(outline));
    let place = |point: &[Complex<Float>]| [0, 1].map(|k| point.get(k).map_or(0.0, |z| z.re.to_f64()));
    let mut all = vec![
        boxes("", 5, std::slice::from_ref(&tiling.whole)),
        boxes("pieces", 5, &tiling.cut),
        boxes("solved by a resultant", 2, &tiling.solved),
        boxes("unresolved", 3, &tiling.unresolved),
        series("roots", Mark::Dot, 1, result.roots.iter().map(|root| place(&root.point))),
    ];
    all.retain(|series| !series.points.is_empty());
    let undrawn = if tiling.cut.is_empty() && tiling.count > 1 { ", too many to draw" } else { "" };
    let seen = result.variables.get(2).map_or(String::new(), |z| format!(", seen along {z}"));
    Figure {
        title: format!("{} in {}{undrawn}{seen}", counted(result.roots.len(), "point"), counted(tiling.count, "piece")),
        axes: [0, 1].map(|k| axis(result.variables.get(k).map_or(String::new(), Symbol::to_string))),
        series: all,
        ..Figure::default()
    }
}
