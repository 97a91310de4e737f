//! Pictures of results.

use super::parts::{axis, colour, name, series};
use super::plane::{Group, missed_mark, plane, with_axes};
use super::studies::{comparison, comparisons, sweep, sweeps};
use crate::error::counted;
use crate::formula::chebyshev::Sides;
use crate::number::{Complex, Float, Interval, Ring, Scalar};
use crate::poly::Symbol;
use crate::render::{Figure, Mark};
use crate::rootfind::{FloatRoots, Tiling};
use crate::study::{Audit, Verdict};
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
        Origin::Audit(audit) => titled("The floating method beside the true roots", audited(audit)),
        Origin::Plain | Origin::Count(_) | Origin::Parametric(_) | Origin::Table(_) => Figure::default(),
    }
}

/// Real points in two unknowns are drawn where they are. Otherwise every coordinate goes in the complex plane.
fn audited(audit: &Audit) -> Figure {
    type Point = Vec<Complex<Float>>;
    let truth = |missed: bool| {
        audit.roots.iter().filter(move |root| (root.verdict == Verdict::Missed) == missed).map(|root| &root.root.point)
    };
    let found = audit.roots.iter().filter_map(|root| Some(&root.found.as_ref()?.0));
    let kinds: [(_, _, _, Vec<&Point>); 4] = [
        ("true roots", Mark::Ring, 0, truth(false).collect()),
        ("true, but missed", missed_mark(audit.roots.len()), 3, truth(true).collect()),
        ("points found", Mark::Cross, 1, found.collect()),
        ("spurious", Mark::Triangle, 4, audit.spurious.iter().collect()),
    ];
    let is_flat =
        audit.variables.len() == 2 && kinds.iter().flat_map(|kind| &kind.3).copied().flatten().all(|z| z.im.is_zero());
    let placed = |points: &[&Point]| -> Vec<Scalar> {
        match is_flat {
            true => points.iter().map(|point| Complex::new(point[0].re.clone(), point[1].re.clone()).into()).collect(),
            false => points.iter().copied().flatten().cloned().map(Scalar::from).collect(),
        }
    };
    let names: Vec<_> = audit.variables.iter().map(name).collect();
    let labels =
        [0, 1].map(|k| if is_flat { names[k].clone() } else { format!("{} {}", ["Re", "Im"][k], names.join(", ")) });
    let groups = kinds.iter().map(|(label, mark, colour, points)| Group::new(label, *mark, *colour, placed(points)));
    with_axes(labels, groups.collect(), &[placed(&kinds[0].3), placed(&kinds[1].3)].concat())
}

/// Real points in two unknowns are drawn where they are; otherwise each unknown's values go in the complex plane.
fn roots(variables: &[Symbol], points: Vec<&Vec<Complex<Float>>>) -> Figure {
    if let [x, y] = variables
        && points.iter().copied().flatten().all(|z| z.im.is_zero())
    {
        let marks = series("", Mark::Dot, 0, points.iter().map(|point| [point[0].re.to_f64(), point[1].re.to_f64()]));
        return Figure {
            axes: [x, y].map(|x| axis(name(x))),
            series: vec![marks],
            same_scale: true,
            ..Figure::default()
        };
    }
    let marks = [Mark::Ring, Mark::Cross, Mark::Plus, Mark::Dot, Mark::Square, Mark::Triangle];
    let group = |(k, x): (usize, &Symbol)| {
        Group::new(
            &name(x),
            marks[k % marks.len()],
            colour(k),
            points.iter().map(|point| point[k].clone().into()).collect(),
        )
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
        axes: [0, 1].map(|k| axis(result.variables.get(k).map_or(String::new(), name))),
        series: all,
        ..Figure::default()
    }
}
