//! Values in the complex plane.

use super::parts::{axis, log10, series};
use crate::number::{Complex, Decimal, Ring, Scalar};
use crate::render::{Axis, Figure, Mark, unicode};

/// More values than this need the whole frame, and slim marks.
pub(super) const CROWD: usize = 16;

pub(super) fn missed_mark(roots: usize) -> Mark {
    if roots > CROWD { Mark::Tick } else { Mark::Square }
}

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

/// Values in the complex plane, in a frame around `focus`, or around all of them if that is empty. A tight cluster is
/// drawn as offsets from a nearby decimal, which doubles can then tell apart.
pub(super) fn plane(name: &str, groups: Vec<Group>, focus: &[Scalar]) -> Figure {
    let labels = if name.is_empty() {
        ["real part", "imaginary part"].map(String::from)
    } else {
        ["Re", "Im"].map(|part| format!("{part} {}", unicode::symbol(name)))
    };
    with_axes(labels, groups, focus)
}

/// The same, where the two parts stand for anything.
pub(super) fn with_axes(labels: [String; 2], groups: Vec<Group>, focus: &[Scalar]) -> Figure {
    // Values this many times the focus's width away are still brought into the frame.
    let reach: f64 = if focus.len() > CROWD { 1.2 } else { 3.0 };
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
    let is_near = |z: &&Scalar| !spread.is_finite() || log10(&z.minus(&first)) <= spread + reach.log10();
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
        Axis { is_moved: origin[k].is_some(), ..axis(labels[k].clone() + &moved) }
    };
    Figure {
        axes: [0, 1].map(title),
        series: groups.iter().filter(|group| !group.values.is_empty()).map(drawn).collect(),
        same_scale: true,
        ..Figure::default()
    }
}
