//! The homotopy's equations, and the loop that follows eight of its paths at a time.

use std::f64::consts::TAU;
use std::sync::Mutex;

use super::lanes::{LANES, Lanes, Wide, scaled, solve, spread};
use super::path::{Care, Path};
use super::start::{Rows, StartSystem};
use crate::algebra::{Equations, Evaluator};
use crate::control::Control;
use crate::error::Result;
use crate::number::{Complex, ComplexExt, Real, Ring};
use crate::parallel;

pub(in crate::solve) struct Homotopy<'a, T> {
    degrees: Vec<u32>,
    start: &'a dyn StartSystem<T>,
    /// The derivatives of the homogeneous equations.
    gradients: Evaluator<Complex<T>>,
    is_real: bool,
    gammas: Vec<Complex<T>>,
    care: Care,
}

impl<'a, T: Real + Copy> Homotopy<'a, T> {
    /// The equations must be square, of positive degrees, and scaled to coefficients near 1.
    pub fn new(equations: &Equations, start: &'a dyn StartSystem<T>, care: Care, rng: &mut fastrand::Rng) -> Self {
        /// More than any type that paths are tracked in can hold.
        const BITS: u32 = 128;
        let n = equations.unknowns;
        let gradients = Evaluator::new(&equations.homogenized().jacobian(), n + 1);
        let gradients = gradients.map(|c| Complex::from_floats(&c.rounded(BITS), BITS));
        let gammas = (0..n).map(|_| Complex::from_doubles(Complex::from_polar(1.0, TAU * rng.f64()), BITS)).collect();
        Self { degrees: equations.degrees(), start, gradients, is_real: equations.is_real(), gammas, care }
    }

    /// The multiplications in one evaluation and solve.
    pub fn cost(&self) -> f64 {
        let n = self.degrees.len() as f64;
        self.gradients.cost() as f64 + 2.0 * n + (n + 3.0).powi(3) / 3.0
    }

    /// A path from each root of the start system.
    pub fn paths(&self) -> Vec<Path<T>> {
        (0..self.start.count() as usize).map(|number| Path::new(&self.start.root(number))).collect()
    }

    /// Follows the running paths until they arrive, are lost, or pass below s = `floor`.
    pub fn track(&self, paths: &mut [Path<T>], floor: f64, control: &Control) -> Result<()> {
        let queue = Mutex::new(paths.iter_mut().filter(|path| path.is_running_above(floor)));
        let next = || queue.lock().ok()?.next();
        parallel::indexed(rayon::current_num_threads(), |_| run(self, &next, floor, control)).map(drop)
    }

    /// Writes the linear system for the Newton correction and the tangent, but for the row that fixes the chart.
    #[inline(always)]
    fn linearize(&self, point: &[Wide<T>], s: &Lanes<T>, slots: &mut Vec<Wide<T>>, rows: &mut [Wide<T>]) {
        let (n, rest) = (self.degrees.len(), Lanes::one().minus(s));
        let rows = &mut rows[..n * (n + 3)];
        self.gradients.fill_slots(point, slots);
        for (i, row) in rows.chunks_exact_mut(n + 3).enumerate() {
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
            row[n + 2] = scaled(&target, &Lanes::all(T::from_i64(self.degrees[i].into()).inverse()));
        }
        self.start.add_to(Rows { point, s, gammas: &self.gammas, entries: rows, scratch: slots });
        for row in rows.chunks_exact_mut(n + 3) {
            let (start, target) = (row[n + 1], row[n + 2]);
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
            if !path.is_running_above(floor) {
                control.step()?;
                *place = next();
            }
        }
    }
    Ok(())
}
