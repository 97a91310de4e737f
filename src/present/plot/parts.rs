//! The axes and series that figures are made of.

use crate::number::Scalar;
use crate::render::{Axis, Mark, Series};

pub(super) fn axis(label: impl ToString) -> Axis {
    Axis { label: label.to_string(), ..Axis::default() }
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
