//! A plot's data, and the choice of its ranges and ticks.

use super::unicode::raised;

/// Okabe and Ito's colours, which people with any common kind of colour blindness can tell apart. Grey is for marks
/// and lines that belong to no one series.
#[rustfmt::skip]
pub(super) const PALETTE: [(u8, u8, u8); 9] = [
    (0, 114, 178), (213, 94, 0), (0, 158, 115), (204, 121, 167), (230, 159, 0), (110, 110, 110), (86, 180, 233),
    (0, 0, 0), (140, 81, 10),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    Line,
    Dashes,
    Dot,
    Ring,
    Plus,
    Cross,
    Square,
    Triangle,
    /// An upright stroke, of which many can stand side by side.
    Tick,
}

impl Mark {
    pub fn is_line(self) -> bool {
        matches!(self, Self::Line | Self::Dashes)
    }
}

/// Points in the axes' own coordinates, which on a logarithmic axis are exponents of ten. A point that is not finite
/// breaks a line.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub label: String,
    pub mark: Mark,
    pub colour: usize,
    pub points: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Axis {
    pub label: String,
    pub logarithmic: bool,
    /// By default the range holds all the points.
    pub range: Option<(f64, f64)>,
    /// Whether the points are offsets from a value that the label gives.
    pub is_moved: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Figure {
    pub title: String,
    pub axes: [Axis; 2],
    pub series: Vec<Series>,
    /// Whether a unit is as long on both axes.
    pub same_scale: bool,
    /// In place of series: rows of the base-10 logarithms of a matrix's entries.
    pub sizes: Option<Vec<Vec<f64>>>,
}

/// An axis's range, and its ticks with their labels.
pub(super) struct Scale {
    pub low: f64,
    pub high: f64,
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    /// From 0 at the low end to 1 at the high end.
    pub fn fraction(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    pub fn new(low: f64, high: f64, logarithmic: bool, most_ticks: usize) -> Self {
        let rough = (high - low) / most_ticks as f64;
        let power = rough.log10().floor();
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|factor| factor * 10f64.powf(power))
            .into_iter()
            .find(|&step| step >= rough)
            .unwrap_or(rough);
        let step = if logarithmic { step.max(1.0) } else { step };
        let (largest, place) = (low.abs().max(high.abs()), (step * 1.001).log10().floor());
        let label = |value: f64| match value {
            _ if logarithmic => format!("10{}", raised(&(value.round() as i64).to_string())),
            0.0 => "0".to_owned(),
            _ if (1e-3..1e6).contains(&largest) => format!("{value:.*}", (-place).max(0.0) as usize),
            _ => format!("{value:.*e}", ((value.abs() * 1.001).log10().floor() - place).max(0.0) as usize),
        };
        let ticks = (0..=most_ticks).map(|k| ((low / step).ceil() + k as f64) * step).filter(|&tick| tick <= high);
        Self { low, high, ticks: ticks.map(|tick| (tick, label(tick).replacen('-', "−", 2))).collect() }
    }
}

impl Figure {
    /// Beyond this, the width of a range could overflow.
    pub const LARGEST: f64 = 1e300;

    pub fn is_drawable(point: &[f64; 2]) -> bool {
        point.iter().all(|x| x.abs() < Self::LARGEST)
    }

    /// Both scales, for a frame that is `aspect` times as wide as it is high.
    pub(super) fn scales(&self, aspect: f64, most_ticks: [usize; 2]) -> [Scale; 2] {
        let mut ranges = [0, 1].map(|k| {
            let values = self
                .series
                .iter()
                .flat_map(|series| &series.points)
                .filter(|point| Self::is_drawable(point))
                .map(|point| point[k]);
            let (low, high) = values.map(|x| (x, x)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((-1.0, 1.0));
            let (low, high, margin) = self.axes[k].range.map_or((low, high, 1.12), |(low, high)| (low, high, 1.0));
            ((low + high) / 2.0, (high - low) / 2.0 * margin)
        });
        if self.same_scale {
            let half = (ranges[0].1 / aspect).max(ranges[1].1);
            (ranges[0].1, ranges[1].1) = (half * aspect, half);
        }
        [0, 1].map(|k| {
            let ((middle, half), logarithmic) = (ranges[k], self.axes[k].logarithmic);
            let half = if half > 1e-13 * middle.abs() && half > 1e-300 { half } else { (0.1 * middle.abs()).max(1.0) };
            let half = if logarithmic { half.max(1.05) } else { half };
            Scale::new(middle - half, middle + half, logarithmic, most_ticks[k])
        })
    }

    /// The smallest and the largest of the sizes.
    pub(super) fn size_range(sizes: &[Vec<f64>]) -> (f64, f64) {
        let finite = sizes.iter().flatten().filter(|size| size.is_finite()).map(|&size| (size.floor(), size.ceil()));
        let (low, high) = finite.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 0.0));
        (low.min(high - 1.0), high)
    }

    /// The largest size in each square of `step` by `step` entries.
    pub(super) fn pooled(sizes: &[Vec<f64>], step: usize) -> Vec<Vec<f64>> {
        let largest = |rows: &[Vec<f64>], j: usize| {
            rows.iter().flat_map(|row| row[j..].iter().take(step)).copied().fold(f64::NEG_INFINITY, f64::max)
        };
        sizes.chunks(step).map(|rows| (0..rows[0].len()).step_by(step).map(|j| largest(rows, j)).collect()).collect()
    }
}

/// The part of a segment within the unit square.
pub(super) fn clipped(a: [f64; 2], b: [f64; 2]) -> Option<[[f64; 2]; 2]> {
    let (mut from, mut to) = (0f64, 1f64);
    for k in 0..2 {
        let (enter, leave) = (-a[k] / (b[k] - a[k]), (1.0 - a[k]) / (b[k] - a[k]));
        (from, to) = (from.max(enter.min(leave)), to.min(enter.max(leave)));
    }
    let finite = a.iter().chain(&b).all(|x| x.is_finite());
    (finite && from <= to).then(|| [from, to].map(|t| [0, 1].map(|k| (a[k] + t * (b[k] - a[k])).clamp(0.0, 1.0))))
}
