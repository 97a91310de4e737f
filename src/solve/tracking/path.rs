//! One path: its predictor, the choice of its steps, and its end.

use crate::number::{Complex, ComplexExt, Entry, Field, Real, Ring};

/// The largest first correction that steps aim at; coordinates are at most `LARGEST_COORDINATE`.
const REACH: f64 = 0.02;
/// A step is accepted if it misses its aim by less than this factor.
const TOLERATED_EXCESS: f64 = 5.0;
/// Steps aim a little short, so that few are refused.
const SAFETY: f64 = 0.9;
/// The error estimate is too rough for a step to change by more than these factors.
const STEP_CHANGE: std::ops::RangeInclusive<f64> = 0.25..=2.5;
/// The first step has only a tangent to go by.
const FIRST_STEP: f64 = 0.002;
/// A step may be this much longer if it then ends the path.
const FINAL_STRETCH: f64 = 1.1;
/// A step below this fraction of s is lost in its rounding errors.
const SMALLEST_STEP: f64 = 1e-13;
/// Beyond this a coordinate becomes the new chart. A bound of 1 would make paths change back and forth.
const LARGEST_COORDINATE: f64 = 2.0;

/// A point on a path, and its derivative in s.
#[derive(Clone)]
pub(super) struct Sample<T> {
    pub s: f64,
    pub point: Vec<Complex<T>>,
    pub tangent: Vec<Complex<T>>,
}

impl<T: Real + Copy> Sample<T> {
    fn enter_chart(&mut self, chart: usize) {
        let (scale, drift) = (self.point[chart].inverse(), self.tangent[chart]);
        for (x, v) in self.point.iter_mut().zip(&mut self.tangent) {
            *x = x.times(&scale);
            *v = v.minus(&x.times(&drift)).times(&scale);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Running,
    Arrived,
    Lost,
}

/// A path that can be paused and resumed.
#[derive(Clone)]
pub(in crate::solve) struct Path<T> {
    status: Status,
    /// The coordinate that is held at 1.
    pub(super) chart: usize,
    /// For a path in logarithms, which has no other chart, the mixed cell that it comes from.
    pub(super) family: Option<usize>,
    /// The last two accepted samples, the later one first, and the one on trial.
    latest: Sample<T>,
    earlier: Sample<T>,
    pub(super) trial: Sample<T>,
    accepted: usize,
    step: f64,
    /// The size of the trial's first Newton correction, once it has had one.
    correction: Option<f64>,
    evaluations: usize,
}

/// How carefully paths are followed.
#[derive(Clone, Copy)]
pub(in crate::solve) struct Care {
    /// The ratio of the second Newton correction to the first that steps aim at.
    pub contraction: f64,
    /// Corrections this small count as converged, since rounding errors may be all that is left.
    pub noise: f64,
    pub evaluations: usize,
}

impl<T: Real + Copy> Path<T> {
    /// The path from a root of the start system, in affine coordinates.
    pub(super) fn new(root: &[Complex<f64>]) -> Self {
        let point: Vec<_> = root.iter().chain([&1.0.into()]).map(|&z| Complex::from_doubles(z, 0)).collect();
        let trial = Sample { s: 1.0, tangent: point.clone(), point };
        let (status, chart, latest, earlier) = (Status::Running, root.len(), trial.clone(), trial.clone());
        Self {
            status,
            chart,
            family: None,
            latest,
            earlier,
            trial,
            accepted: 0,
            step: FIRST_STEP,
            correction: None,
            evaluations: 0,
        }
    }

    pub(super) fn in_logarithms(start: &[Complex<f64>], family: usize) -> Self {
        Self { family: Some(family), ..Self::new(start) }
    }

    /// The affine point that the path has reached.
    pub fn position(&self) -> Vec<Complex<T>> {
        let (last, rest) = self.latest.point.split_last().expect("there is a homogenizing coordinate");
        match self.family {
            None => rest.iter().map(|x| x.over(last)).collect(),
            Some(_) => rest.iter().map(|z| Complex::from_doubles(z.to_doubles().exp(), 0)).collect(),
        }
    }

    /// In logarithms, a path to a root with a zero coordinate never ends, and counts once it has stalled.
    pub fn has_arrived(&self) -> bool {
        (self.status == Status::Arrived || self.family.is_some() && self.is_stalled())
            && self.position().iter().all(Entry::finite)
    }

    /// Whether the path came near its end and slowed down, but not on its way to infinity: the sign of a tight cluster.
    pub fn is_stalled(&self) -> bool {
        const NEAR_THE_END: f64 = 1e-7;
        /// On the way to infinity x₀ falls like a power of s, and that power is seldom below this.
        const SLOWEST_ESCAPE: f64 = 0.01;
        let Sample { s, point, tangent } = &self.latest;
        let last = point.len() - 1;
        let power = s * match self.family {
            None => tangent[last].over(&point[last]).size().to_f64(),
            Some(_) => tangent.iter().map(|v| -v.re.to_f64()).fold(0.0, f64::max),
        };
        self.status != Status::Arrived && *s < NEAR_THE_END && power < SLOWEST_ESCAPE
    }

    pub(super) fn is_running_above(&self, floor: f64) -> bool {
        self.is_running() && self.latest.s >= floor
    }

    pub fn is_running(&self) -> bool {
        self.status == Status::Running
    }

    /// Extrapolates the cubic that has the last two samples' values and tangents.
    #[inline(always)]
    fn predict(&mut self) {
        let (latest, earlier) = (&self.latest, &self.earlier);
        let s = if self.step * FINAL_STRETCH >= latest.s { 0.0 } else { latest.s - self.step };
        self.step = latest.s - s;
        let gap = earlier.s - latest.s;
        let u = -self.step / gap;
        let weights = match self.accepted {
            1 => [0.0, -self.step, 0.0],
            _ => [u * u * (3.0 - 2.0 * u), gap * u * (1.0 - u) * (1.0 - u), gap * u * u * (u - 1.0)],
        };
        let [a, b, c] = weights.map(T::from_f64);
        for (k, x) in self.trial.point.iter_mut().enumerate() {
            let change = earlier.point[k].minus(&latest.point[k]).scaled(&a);
            *x = latest.point[k].plus(&change).plus(&latest.tangent[k].scaled(&b)).plus(&earlier.tangent[k].scaled(&c));
        }
        (self.trial.s, self.correction) = (s, None);
    }

    /// Takes in a Newton correction of the given size, which has been applied to the trial.
    #[inline(always)]
    pub(super) fn advance(&mut self, size: f64, care: Care) {
        self.evaluations += 1;
        let excess = match self.correction {
            _ if !size.is_finite() => f64::INFINITY,
            None if size <= care.noise || self.accepted == 0 => 0.0,
            None if size < TOLERATED_EXCESS * REACH => return self.correction = Some(size),
            None => 2.0 * size / REACH,
            Some(first) if size <= care.noise => first / REACH,
            Some(first) => (size / first / care.contraction).max(first / REACH),
        };
        // The predictor's error grows with the fourth power of the step.
        self.step *= (SAFETY / excess.sqrt().sqrt()).clamp(*STEP_CHANGE.start(), *STEP_CHANGE.end());
        if excess < TOLERATED_EXCESS {
            std::mem::swap(&mut self.earlier, &mut self.latest);
            std::mem::swap(&mut self.latest, &mut self.trial);
            self.accepted += 1;
            let size = |k: usize| self.latest.point[k].size().to_f64();
            let largest =
                (0..self.latest.point.len()).fold(self.chart, |best, k| if size(k) > size(best) { k } else { best });
            if self.family.is_none() && size(largest) > LARGEST_COORDINATE {
                self.chart = largest;
                self.latest.enter_chart(largest);
                self.earlier.enter_chart(largest);
            }
        }
        if self.latest.s == 0.0 {
            self.status = Status::Arrived;
        } else if self.step < SMALLEST_STEP * self.latest.s || self.evaluations > care.evaluations || self.accepted == 0
        {
            self.status = Status::Lost;
        } else {
            self.predict();
        }
    }
}
