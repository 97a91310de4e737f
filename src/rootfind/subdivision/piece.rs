//! One step of the search: a piece is dropped, solved, narrowed or cut in two.

use super::local;
use super::reduced::{Reduced, admitted, is_noisy};
use crate::control::Control;
use crate::error::Result;
use crate::formula::chebyshev::{Accuracy, Fit, MOST_UNKNOWNS, Sampler, Series, Sides, Survey, fit};
use crate::number::{Entry, Interval};

/// Where a side is cut, on [-1, 1]: off centre, so that roots at round numbers do not fall on an edge.
const CUT: f64 = -0.004_849_834_917_525;

/// What all the pieces of one search share.
pub(super) struct Setting<'a> {
    pub equations: &'a [&'a dyn Sampler],
    pub whole: Sides,
    pub control: &'a Control,
}

impl Setting<'_> {
    /// A length that is ordinary along an axis.
    pub fn unit(&self, axis: usize) -> f64 {
        self.whole[axis].width().min(1.0)
    }

    /// Whether a side has room for a cut. Near zero the doubles would allow more cuts than there is time for.
    fn can_cut(&self, side: &Interval<f64>, axis: usize) -> bool {
        const NARROWEST: [f64; MOST_UNKNOWNS] = [1e-290, 1e-60, 1e-30];
        let floor = (NARROWEST[self.whole.len() - 1] * self.unit(axis)).max(NARROWEST[0]);
        side.width() > (8.0 * f64::EPSILON * side.magnitude()).max(floor)
    }
}

#[derive(Clone)]
pub(super) struct Piece {
    pub sides: Sides,
    /// For each equation, unless it has none yet.
    series: Vec<Option<Series>>,
    /// Whether the equations are so nearly dependent that their series need all the accuracy that there is.
    pub is_fine: bool,
    /// Whether it is part of a piece on which an equation may not be smooth.
    pub is_rough: bool,
}

pub(super) enum Fate {
    Empty,
    /// It has this root and no other.
    Root(Vec<f64>),
    Parts(Vec<Piece>),
    /// Nothing more can be learnt by cutting it.
    Stuck,
}

/// The point of a side that a number from -1 to 1 stands for.
fn placed(side: &Interval<f64>, t: f64) -> f64 {
    let half = (side.high - side.low) / 2.0;
    if t < 0.0 { side.low + half * (1.0 + t) } else { side.high - half * (1.0 - t) }
}

impl Piece {
    pub fn new(sides: Sides) -> Self {
        Self { series: vec![None; sides.len()], sides, is_fine: false, is_rough: false }
    }

    /// The largest local degree, if every equation has a series.
    pub fn degree(&self) -> Option<usize> {
        self.series.iter().try_fold(0, |most, series| Some(most.max(series.as_ref()?.shape().into_iter().max()? - 1)))
    }

    /// If `is_wary`, a series must also be about as steep as interval arithmetic allows its formula to be. That catches
    /// a spike between the samples.
    pub fn examined(mut self, setting: &Setting, is_wary: bool) -> Result<Fate> {
        let surveys: Vec<_> = setting.equations.iter().map(|equation| equation.survey(&self.sides)).collect();
        if surveys.iter().any(|survey| matches!(survey, Survey::NoRoot))
            || self.series.iter().flatten().any(Series::keeps_its_sign)
        {
            return Ok(Fate::Empty);
        }
        let (mut troubled, mut is_noise) = (None, false);
        self.is_rough = false;
        for (i, survey) in surveys.into_iter().enumerate() {
            match self.fitted(i, survey, setting, is_wary)? {
                Some(Fit::Found { series, .. }) if series.keeps_its_sign() => return Ok(Fate::Empty),
                Some(Fit::Found { series, .. }) => self.series[i] = Some(series),
                Some(Fit::Unresolved(axis)) => troubled = Some(axis),
                Some(Fit::Noise) => is_noise = true,
                Some(Fit::Undefined) => self.is_rough = true,
                None => {}
            }
        }
        match self.series.iter().cloned().collect() {
            _ if is_noise => Ok(Fate::Stuck),
            Some(rows) => self.with_all_series(Reduced::new(rows), setting),
            None => {
                let share = |k: usize| self.sides[k].width() / setting.whole[k].width();
                let urgency = |k: usize| if troubled == Some(k) && !self.is_rough { 2.0 } else { share(k) };
                Ok(self.halved(urgency, setting))
            }
        }
    }

    /// A new series for an equation that has none, or one that has shrunk towards its noise.
    fn fitted(&mut self, i: usize, survey: Survey, setting: &Setting, is_wary: bool) -> Result<Option<Fit>> {
        /// Enclosures of slopes may be so many times too wide.
        const SLACK: f64 = 64.0;
        let (accuracy, stale) = if self.is_fine { (Accuracy::FINE, 1e-11) } else { (Accuracy::COARSE, 1e-5) };
        let old = self.series[i].take_if(|series| series.noise > stale * series.size());
        let change = match survey {
            _ if self.series[i].is_some() => return Ok(None),
            Survey::Smooth { change } => change.filter(|_| is_wary && old.is_none()),
            Survey::Rough { .. } | Survey::NoRoot => return Ok(Some(Fit::Undefined)),
        };
        let start = old.as_ref().map(Series::shape);
        let outcome = fit(setting.equations[i], &self.sides, start, accuracy, setting.control)?;
        let hides_something = |series: &Series, exponent: i64| {
            let seen: f64 = (0..MOST_UNKNOWNS).map(|axis| series.slope(axis)).sum();
            change.is_some_and(|change| change.shifted(-exponent) > SLACK * seen + series.size() / 4.0)
        };
        let can_cut = self.sides.iter().enumerate().any(|(axis, side)| setting.can_cut(side, axis));
        Ok(match outcome {
            // Where doubles cancel or overflow, so do the enclosures of the slopes.
            Fit::Found { series, exponent, tier: 0 } if can_cut && hides_something(&series, exponent) => None,
            outcome => Some(outcome),
        })
    }

    fn with_all_series(mut self, reduced: Reduced, setting: &Setting) -> Result<Fate> {
        /// A side is narrowed if that leaves less than this of its length, 2, but never to less than `LEAST`.
        const WORTHWHILE: f64 = 1.2;
        const LEAST: f64 = 1.0 / 32.0;
        let all = || self.series.iter().flatten().chain(&reduced.rows);
        let parts: Vec<_> = (0..self.sides.len()).map(|axis| admitted(all(), axis)).collect();
        if reduced.rows.iter().any(Series::keeps_its_sign) || parts.iter().any(|[low, high]| low > high) {
            return Ok(Fate::Empty);
        } else if let Some(rows) = reduced.contracting() {
            let in_box = |point: Vec<f64>| self.sides.iter().zip(point).map(|(side, t)| placed(side, t)).collect();
            return Ok(local::root(&rows, setting.control)?.map(in_box).map_or(Fate::Empty, Fate::Root));
        } else if !self.is_fine && reduced.rows.iter().any(is_noisy) {
            return Ok(Fate::Parts(vec![Self { is_fine: true, ..self }]));
        }
        // An axis on which all is well already is left alone: narrowing it would only call for more digits.
        let mut influences = reduced.influences();
        let least = influences.iter().fold(0.0, |a: f64, &b| a.max(b)) / 16.0;
        influences.iter_mut().filter(|influence| **influence < least).for_each(|influence| *influence = 0.0);
        let mut is_narrower = false;
        for (axis, [low, high]) in parts.into_iter().enumerate() {
            let side = self.sides[axis].clone();
            if high - low < WORTHWHILE && influences[axis] > 0.0 && setting.can_cut(&side, axis) {
                let margin = (LEAST - (high - low)).max(0.0) / 2.0;
                let [low, high] = [placed(&side, low - margin).next_down(), placed(&side, high + margin).next_up()];
                let part = Interval { low: low.max(side.low), high: high.min(side.high) };
                is_narrower |= part.width() < 0.9 * side.width();
                self = self.part(axis, part);
            }
        }
        Ok(if is_narrower { Fate::Parts(vec![self]) } else { self.halved(|axis| influences[axis], setting) })
    }

    fn halved(&self, urgency: impl Fn(usize) -> f64, setting: &Setting) -> Fate {
        let axes =
            (0..self.sides.len()).filter(|&axis| urgency(axis) > 0.0 && setting.can_cut(&self.sides[axis], axis));
        let share = |axis: usize| self.sides[axis].width() / setting.whole[axis].width();
        let order = |&a: &usize, &b: &usize| urgency(a).total_cmp(&urgency(b)).then(share(a).total_cmp(&share(b)));
        let Some(axis) = axes.max_by(order) else { return Fate::Stuck };
        let (Interval { low, high }, cut) = (self.sides[axis].clone(), placed(&self.sides[axis], CUT));
        Fate::Parts(vec![self.part(axis, Interval { low, high: cut }), self.part(axis, Interval { low: cut, high })])
    }

    fn part(&self, axis: usize, side: Interval<f64>) -> Self {
        let Interval { low, high } = self.sides[axis];
        let ends = [side.low, side.high].map(|x| ((x - low) - (high - x)) / (high - low));
        let series = self.series.iter().map(|series| Some(series.as_ref()?.restricted(axis, ends))).collect();
        let mut sides = self.sides.clone();
        sides[axis] = side;
        Self { sides, series, ..*self }
    }
}
