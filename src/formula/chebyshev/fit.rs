//! Interpolation on ever finer grids, until the coefficients have decayed.

use super::sampler::{Sampler, Sides};
use super::series::{Index, MOST_UNKNOWNS, Series, nodes};
use crate::control::Control;
use crate::error::Result;
use crate::number::Entry;

/// The tolerances are relative to the largest value.
#[derive(Clone, Copy)]
pub(crate) struct Accuracy {
    /// More bits are used while the errors of the samples are larger.
    pub samples: f64,
    /// Smaller coefficients are dropped.
    pub coefficients: f64,
    /// In place of the sampler's own bound. A grid of this size is taken as it is if `is_forced`.
    pub most_nodes: Option<usize>,
    pub is_forced: bool,
}

impl Accuracy {
    /// Nearly all that doubles can hold.
    pub const FINE: Self = Self { samples: 2e-14, coefficients: f64::EPSILON, most_nodes: None, is_forced: false };
    /// Enough to tell where the roots are, with series that are a third shorter.
    pub const COARSE: Self = Self { samples: 1e-8, coefficients: 1e-11, ..Self::FINE };
}

pub(crate) enum Fit {
    /// In units of 2^`exponent`, and from samples of this tier.
    Found { series: Series, exponent: i64, tier: usize },
    /// The finest grid is too coarse along this axis.
    Unresolved(usize),
    /// There is no finite value at some node.
    Undefined,
    /// No precision tells the values from zero.
    Noise,
}

/// The series of an equation on a box. The first grid has about the shape `start`.
pub(crate) fn fit(
    sampler: &dyn Sampler,
    sides: &Sides,
    start: Option<Index>,
    accuracy: Accuracy,
    control: &Control,
) -> Result<Fit> {
    const FEWEST_NODES: usize = 9;
    /// Samples with a larger relative error are of no use.
    const USELESS: f64 = 1e-6;
    let (degrees, most) = (sampler.degrees(), accuracy.most_nodes.unwrap_or_else(|| sampler.most_nodes()));
    let capped = |axis: usize, count: usize| count.min(most).min(degrees[axis].saturating_add(1));
    let first = |axis: usize| match start {
        Some(shape) => (shape[axis] + 2).max(FEWEST_NODES),
        None if degrees[axis] == usize::MAX && !accuracy.is_forced => FEWEST_NODES,
        None => most,
    };
    let (mut shape, mut tier): (Index, _) = (std::array::from_fn(|axis| capped(axis, first(axis))), 0);
    while tier < sampler.tiers() {
        control.allow_numbers(shape.iter().map(|&count| count as f64).product(), 0.0)?;
        let shares = shape.map(|count| nodes(count).iter().map(|t| (t + 1.0) / 2.0).collect());
        let Some(samples) = sampler.grid(sides, &shares, tier, control)? else {
            tier += 1;
            continue;
        };
        let size = samples.values.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
        let mut series = Series::interpolating(shape, samples.values);
        let moved =
            sides.iter().enumerate().map(|(k, side)| series.slope(k) * (samples.displacement[k] / side.width()));
        let error = samples.error + moved.sum::<f64>();
        if error >= accuracy.samples * size && tier + 1 < sampler.tiers() {
            tier += 1;
            continue;
        }
        if error >= USELESS * size {
            return Ok(Fit::Noise);
        }
        // The shares are rounded too, which costs about a roundoff for each oscillation.
        let oscillations = (0..MOST_UNKNOWNS).map(|axis| series.slope(axis) / size).sum::<f64>().sqrt();
        let floor = (accuracy.coefficients * size).max((error + f64::EPSILON * oscillations * size) / 8.0);
        let inexact = (0..MOST_UNKNOWNS).filter(|&axis| shape[axis] <= degrees[axis] && !accuracy.is_forced);
        let mut open: Vec<_> = inexact.clone().filter(|&axis| series.tail(axis) > floor).collect();
        series.noise = 8.0 * (error + floor);
        let series = series.chopped(floor);
        if open.is_empty() && inexact.clone().count() > 0 {
            let value = |shares: &[Vec<f64>]| {
                let other = sampler.grid(sides, shares, tier, control)?;
                Ok(other.map(|other| other.values[0].shifted(other.exponent - samples.exponent)))
            };
            if !holds_between_nodes(&series, value)? {
                open.extend(inexact);
            }
        }
        if open.is_empty() {
            return Ok(Fit::Found { series, exponent: samples.exponent, tier });
        } else if let Some(&axis) = open.iter().find(|&&axis| shape[axis] == most) {
            return Ok(Fit::Unresolved(axis));
        }
        open.into_iter().for_each(|axis| shape[axis] = capped(axis, 2 * shape[axis] - 1));
    }
    Ok(Fit::Undefined)
}

/// On a grid, a high degree can pass for a low one.
fn holds_between_nodes(series: &Series, value: impl Fn(&[Vec<f64>]) -> Result<Option<f64>>) -> Result<bool> {
    const SHARES: [f64; MOST_UNKNOWNS] = [0.321_108_7, 0.738_402_9, 0.572_615_3];
    let expected = series.at(&SHARES.map(|share| 2.0 * share - 1.0));
    Ok(value(&SHARES.map(|share| vec![share]))?.is_some_and(|value| (value - expected).abs() <= 16.0 * series.noise))
}
