//! One pass of the method: the points that one resultant matrix gives, and which of them are roots.

use super::assess::{Assessed, Assessor};
use super::hidden::{Candidates, Readings, candidates};
use super::options::Options;
use super::result::Discarded;
use crate::control::Control;
use crate::error::Result;
use crate::number::{Entry, Ring};
use crate::order::Order;
use crate::parallel;

#[derive(Default)]
pub(super) struct Pass {
    pub points: Vec<Assessed>,
    /// How many eigenvalues gave no point.
    pub unreadable: usize,
    pub unconverged: usize,
    pub not_square: Option<(usize, usize)>,
}

impl Pass {
    pub fn new(assessor: &Assessor, options: &Options, control: &Control) -> Result<Self> {
        let Candidates { readings, unconverged, not_square } = candidates(&assessor.frame.system, options, control)?;
        control.begin("polishing", readings.len());
        let best = |readings: &Readings| control.step().and_then(|()| assessor.best(readings, options.remedies.polish));
        let points: Vec<_> = parallel::map(&readings, best)?.into_iter().flatten().collect();
        Ok(Self { unreadable: readings.len() - points.len(), points, unconverged, not_square })
    }
}

/// The points that are roots, each once. Of two that stand for one root, the more certain is kept.
pub(super) fn sifted(mut points: Vec<Assessed>, discarded: &mut Discarded) -> Vec<Assessed> {
    points.order_by(|a, b| a.uncertainty.total_cmp(&b.uncertainty));
    let mut kept: Vec<Assessed> = Vec::new();
    for found in points {
        let repeats = |other: &Assessed| {
            (0..found.point.len())
                .all(|k| found.point[k].minus(&other.point[k]).size() <= found.reach[k].plus(&other.reach[k]))
        };
        if found.is_near_infinity {
            discarded.near_infinity += 1;
        } else if !found.is_root {
            discarded.spurious += 1;
        } else if kept.iter().any(repeats) {
            discarded.duplicate += 1;
        } else {
            kept.push(found);
        }
    }
    kept
}
