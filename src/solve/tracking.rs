//! Candidates for the roots, by following the zeros of s·γ·G + (1 - s)·F as s goes from 1 to 0.
//!
//! G is a start system, whose roots are known. Paths run in projective space, each in the chart where its largest
//! coordinate is 1, so none overflows. Nothing here needs to be reliable: a lost path only leaves the count unmet.

use std::f64::consts::TAU;
use std::sync::Mutex;

use super::equations::{Equations, Evaluator};
use super::lanes::{LANES, Lanes, Wide, scaled, solve, spread};
use super::start::Start;
use crate::control::Control;
use crate::error::Result;
use crate::number::{Complex, ComplexExt, Entry, Field, Real, Ring};

/// A point on a path, and its derivative in s.
#[derive(Clone)]
struct Sample<T> {
    s: f64,
    point: Vec<Complex<T>>,
    tangent: Vec<Complex<T>>,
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
pub(super) struct Path<T> {
    status: Status,
    chart: usize,
    /// The last two accepted samples, the later one first, and the one on trial.
    latest: Sample<T>,
    earlier: Sample<T>,
    trial: Sample<T>,
    accepted: usize,
    step: f64,
    /// The size of the trial's first Newton correction, once it has had one.
    correction: Option<f64>,
    evaluations: usize,
}

/// How carefully paths are followed.
#[derive(Clone, Copy)]
pub(super) struct Care {
    /// The ratio of the second Newton correction to the first that steps aim at.
    pub contraction: f64,
    /// Corrections this small count as converged, since rounding errors may be all that is left.
    pub noise: f64,
    pub evaluations: usize,
}

impl<T: Real + Copy> Path<T> {
    /// The affine point that the path has reached.
    pub fn position(&self) -> Vec<Complex<T>> {
        let (last, rest) = self.latest.point.split_last().expect("there is a homogenizing coordinate");
        rest.iter().map(|x| x.over(last)).collect()
    }

    pub fn has_arrived(&self) -> bool {
        self.status == Status::Arrived && self.position().iter().all(Entry::finite)
    }

    /// Whether the path came near its end and slowed down, but not on its way to infinity: the sign of a tight cluster.
    pub fn is_stalled(&self) -> bool {
        let Sample { s, point, tangent } = &self.latest;
        let last = point.len() - 1;
        self.status != Status::Arrived && *s < 1e-7 && s * tangent[last].over(&point[last]).size().to_f64() < 0.01
    }

    pub fn is_running(&self) -> bool {
        self.status == Status::Running
    }

    /// Extrapolates the cubic that has the last two samples' values and tangents.
    #[inline(always)]
    fn predict(&mut self) {
        let (latest, earlier) = (&self.latest, &self.earlier);
        let s = if self.step * 1.1 >= latest.s { 0.0 } else { latest.s - self.step };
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
    fn advance(&mut self, size: f64, care: Care) {
        /// The largest first correction that steps aim at; coordinates are at most 2.
        const REACH: f64 = 0.02;
        self.evaluations += 1;
        let excess = match self.correction {
            _ if !size.is_finite() => f64::INFINITY,
            None if size <= care.noise || self.accepted == 0 => 0.0,
            None if size < 5.0 * REACH => return self.correction = Some(size),
            None => 2.0 * size / REACH,
            Some(first) if size <= care.noise => first / REACH,
            Some(first) => (size / first / care.contraction).max(first / REACH),
        };
        // The predictor's error grows with the fourth power of the step.
        self.step *= (0.9 / excess.sqrt().sqrt()).clamp(0.25, 2.5);
        if excess < 5.0 {
            std::mem::swap(&mut self.earlier, &mut self.latest);
            std::mem::swap(&mut self.latest, &mut self.trial);
            self.accepted += 1;
            let size = |k: usize| self.latest.point[k].size().to_f64();
            let largest =
                (0..self.latest.point.len()).fold(self.chart, |best, k| if size(k) > size(best) { k } else { best });
            if size(largest) > 2.0 {
                self.chart = largest;
                self.latest.enter_chart(largest);
                self.earlier.enter_chart(largest);
            }
        }
        if self.latest.s == 0.0 {
            self.status = Status::Arrived;
        } else if self.step < 1e-13 * self.latest.s || self.evaluations > care.evaluations || self.accepted == 0 {
            self.status = Status::Lost;
        } else {
            self.predict();
        }
    }
}

pub(super) struct Homotopy<T> {
    degrees: Vec<u32>,
    pub start: Start,
    /// The derivatives of the homogeneous equations, followed by xᵢ^(dᵢ-1) and x₀^(dᵢ-1) for each equation.
    gradients: Evaluator<Complex<T>>,
    is_real: bool,
    gammas: Vec<Complex<T>>,
    care: Care,
}

impl<T: Real + Copy> Homotopy<T> {
    /// The equations must be square, of positive degrees, and scaled to coefficients near 1.
    pub fn new(equations: &Equations, start: Start, care: Care, rng: &mut fastrand::Rng) -> Self {
        let (n, degrees) = (equations.unknowns, equations.degrees());
        let homogeneous = |(p, &degree): (&Vec<super::equations::Term>, &u32)| {
            p.iter().map(|(e, c)| ([e, &[degree - e.iter().sum::<u32>()][..]].concat(), c.clone())).collect()
        };
        let mut gradients = Equations {
            unknowns: n + 1,
            polynomials: equations.polynomials.iter().zip(&degrees).map(homogeneous).collect(),
        }
        .jacobian();
        for (i, degree) in degrees.iter().enumerate() {
            gradients.extend(
                [i, n].map(|k| vec![((0..=n).map(|j| if j == k { degree - 1 } else { 0 }).collect(), Ring::one())]),
            );
        }
        let gradients = Evaluator::new(&gradients, n + 1).map(|c| Complex::from_floats(&c.rounded(128), 0));
        let gammas = (0..n).map(|_| Complex::from_doubles(Complex::from_polar(1.0, TAU * rng.f64()), 0)).collect();
        Self { degrees, start, gradients, is_real: equations.is_real(), gammas, care }
    }

    /// The multiplications in one evaluation and solve.
    pub fn cost(&self) -> f64 {
        self.gradients.cost() as f64 + (self.degrees.len() as f64 + 3.0).powi(3) / 3.0
    }

    /// The path from one root of G.
    pub fn path(&self, number: usize) -> Path<T> {
        let point: Vec<_> =
            self.start.root(number).into_iter().chain([1.0.into()]).map(|z| Complex::from_doubles(z, 0)).collect();
        let sample = Sample { s: 1.0, tangent: point.clone(), point };
        let (latest, earlier, chart) = (sample.clone(), sample.clone(), self.degrees.len());
        Path {
            status: Status::Running,
            chart,
            latest,
            earlier,
            trial: sample,
            accepted: 0,
            step: 0.002,
            correction: None,
            evaluations: 0,
        }
    }

    /// Follows the running paths until they arrive, are lost, or pass below s = `floor`.
    pub fn track(&self, paths: &mut [Path<T>], floor: f64, control: &Control) -> Result<()> {
        let queue = Mutex::new(paths.iter_mut().filter(|path| path.is_running() && path.latest.s >= floor));
        let next = || queue.lock().ok()?.next();
        rayon::broadcast(|_| run(self, &next, floor, control)).into_iter().collect()
    }

    /// Adds s·γ times the gradient of one start equation to a row, and gives γ times its value.
    #[inline(always)]
    fn add_start(
        &self,
        i: usize,
        point: &[Wide<T>],
        s: &Lanes<T>,
        slots: &mut Vec<Wide<T>>,
        row: &mut [Wide<T>],
    ) -> Wide<T> {
        let (n, gamma) = (self.degrees.len(), spread(&self.gammas[i]));
        let Start::Products { factors, .. } = &self.start else {
            let power = |k: usize| slots[self.gradients.sums[n * (n + 1) + 2 * i + k][0].0 as usize];
            let (own, shared) = (power(0).times(&gamma), power(1).times(&gamma));
            let weight = s.times(&Lanes::from_i64(self.degrees[i].into()));
            row[i].add(&scaled(&own, &weight));
            row[n] = row[n].minus(&scaled(&shared, &weight));
            return own.times(&point[i]).minus(&shared.times(&point[n]));
        };
        // After the slots go, for each factor, the product of those before it and its own value.
        let mut product = gamma;
        for form in &factors[i] {
            let mut value = Wide::<T>::zero();
            for (k, c) in form {
                value.add_product(&point[*k], &spread(&Complex { re: T::from_f64(c.re), im: T::from_f64(c.im) }));
            }
            slots.extend([product, value]);
            product = product.times(&value);
        }
        let mut later = Complex { re: *s, im: Lanes::zero() };
        for form in factors[i].iter().rev() {
            let (Some(value), Some(before)) = (slots.pop(), slots.pop()) else { break };
            let others = before.times(&later);
            for (k, c) in form {
                row[*k].add_product(&others, &spread(&Complex { re: T::from_f64(c.re), im: T::from_f64(c.im) }));
            }
            later = later.times(&value);
        }
        product
    }

    /// Writes the linear system for the Newton correction and the tangent, but for the row that fixes the chart.
    #[inline(always)]
    fn linearize(&self, point: &[Wide<T>], s: &Lanes<T>, slots: &mut Vec<Wide<T>>, rows: &mut [Wide<T>]) {
        let (n, rest) = (self.degrees.len(), Lanes::one().minus(s));
        self.gradients.fill_slots(point, slots);
        for (i, row) in rows.chunks_exact_mut(n + 3).take(n).enumerate() {
            let mut target = Wide::<T>::zero();
            for (k, entry) in row[..=n].iter_mut().enumerate() {
                let mut sum = Wide::<T>::zero();
                for (slot, c) in &self.gradients.sums[k * n + i] {
                    let value = &slots[*slot as usize];
                    match self.is_real {
                        true => sum.add(&scaled(value, &Lanes::all(c.re))),
                        false => sum.add_product(value, &spread(c)),
                    }
                }
                target.add_product(&sum, &point[k]);
                *entry = scaled(&sum, &rest);
            }
            // Euler's identity gives each homogeneous value from its gradient.
            let target = scaled(&target, &Lanes::all(T::from_i64(self.degrees[i].into()).inverse()));
            let start = self.add_start(i, point, s, slots, row);
            row[n + 1] = scaled(&start, s).plus(&scaled(&target, &rest));
            row[n + 2] = target.minus(&start);
        }
    }
}

/// Keeps eight paths going, each at its own pace, and takes a new one whenever one ends.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+fma", "x86_64+avx2+fma"))]
fn run<'a, T: Real + Copy>(
    homotopy: &Homotopy<T>,
    next: &(dyn Fn() -> Option<&'a mut Path<T>> + Sync),
    floor: f64,
    control: &Control,
) -> Result<()> {
    let n = homotopy.degrees.len() + 1;
    let (mut point, mut s) = (vec![Wide::<T>::one(); n], Lanes::<T>::one());
    let (mut slots, mut rows) = (Vec::new(), vec![Wide::<T>::zero(); n * (n + 2)]);
    let mut paths: [Option<&mut Path<T>>; LANES] = std::array::from_fn(|_| next());
    while paths.iter().any(Option::is_some) {
        control.check()?;
        rows[(n - 1) * (n + 2)..].fill(Wide::zero());
        for (lane, path) in paths.iter().enumerate() {
            rows[(n - 1) * (n + 2) + path.as_ref().map_or(0, |path| path.chart)].re.0[lane] = T::one();
            let Some(path) = path else { continue };
            s.0[lane] = T::from_f64(path.trial.s);
            for (wide, x) in point.iter_mut().zip(&path.trial.point) {
                (wide.re.0[lane], wide.im.0[lane]) = (x.re, x.im);
            }
        }
        homotopy.linearize(&point, &s, &mut slots, &mut rows);
        solve(&mut rows, n, n + 2);
        for (lane, place) in paths.iter_mut().enumerate() {
            let Some(path) = place else { continue };
            let mut size = 0.0;
            for ((x, v), row) in path.trial.point.iter_mut().zip(&mut path.trial.tangent).zip(rows.chunks_exact(n + 2))
            {
                let correction = Complex { re: row[n].re.0[lane], im: row[n].im.0[lane] };
                size += correction.to_doubles().norm_sqr();
                (*x, *v) = (x.minus(&correction), Complex { re: row[n + 1].re.0[lane], im: row[n + 1].im.0[lane] });
            }
            path.advance(size.sqrt(), homotopy.care);
            if !path.is_running() || path.latest.s < floor {
                control.step()?;
                *place = next();
            }
        }
    }
    Ok(())
}
