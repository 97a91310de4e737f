//! The axes and series that figures are made of.

use crate::number::Scalar;
use crate::poly::{Summand, Symbol};
use crate::render::{Axis, Mark, Series, unicode};

pub(super) fn axis(label: impl ToString) -> Axis {
    Axis { label: label.to_string(), ..Axis::default() }
}

/// A symbol as it is typeset: `x1` as x₁.
pub(super) fn name(x: &Symbol) -> String {
    unicode::symbol(&x.text())
}

/// An expression for a legend, unless it is too long for one.
pub(super) fn legend(summands: &[Summand]) -> Option<String> {
    const LONGEST: usize = 34;
    Some(unicode::sum(summands)).filter(|text| text.chars().count() <= LONGEST)
}

/// The colour of the k-th of several series. None is grey.
pub(super) fn colour(k: usize) -> usize {
    [0, 1, 2, 3, 4, 6, 7, 8][k % 8]
}

/// Lines differ by their dashes once the colours have run out.
pub(super) fn line(k: usize) -> Mark {
    [Mark::Line, Mark::Dashes][k / 8 % 2]
}

pub(super) fn mark(k: usize) -> Mark {
    [Mark::Dot, Mark::Cross, Mark::Plus, Mark::Ring, Mark::Square, Mark::Triangle][k % 6]
}

pub(super) fn series(
    label: impl Into<String>,
    mark: Mark,
    colour: usize,
    points: impl IntoIterator<Item = [f64; 2]>,
) -> Series {
    Series { label: label.into(), mark, colour, points: points.into_iter().collect() }
}

pub(super) fn log10(x: &Scalar) -> f64 {
    x.log_size() * std::f64::consts::LOG10_2
}
