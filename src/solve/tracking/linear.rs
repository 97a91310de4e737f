//! The homotopy s·γ·G + (1 - s)·F from a start system G, in projective space.

use std::f64::consts::TAU;

use super::follow::{Homotopy, Linearization};
use super::lanes::{Lanes, Wide, scaled, spread};
use super::path::Path;
use super::start::{Rows, StartSystem};
use crate::algebra::{Equations, Evaluator};
use crate::number::{Complex, ComplexExt, Real, Ring};

pub(in crate::solve) struct Linear<'a, T> {
    degrees: Vec<u32>,
    start: &'a dyn StartSystem<T>,
    /// The derivatives of the homogeneous equations.
    gradients: Evaluator<Complex<T>>,
    is_real: bool,
    gammas: Vec<Complex<T>>,
}

impl<'a, T: Real + Copy> Linear<'a, T> {
    /// The equations must be square, of positive degrees, and scaled to coefficients near 1.
    pub fn new(equations: &Equations, start: &'a dyn StartSystem<T>, rng: &mut fastrand::Rng) -> Self {
        /// More than any type that paths are tracked in can hold.
        const BITS: u32 = 128;
        let n = equations.unknowns;
        let gradients = Evaluator::new(&equations.homogenized().jacobian(), n + 1);
        let gradients = gradients.map(|c| Complex::from_floats(&c.rounded(BITS), BITS));
        let gammas = (0..n).map(|_| Complex::from_doubles(Complex::from_polar(1.0, TAU * rng.f64()), BITS)).collect();
        Self { degrees: equations.degrees(), start, gradients, is_real: equations.is_real(), gammas }
    }
}

impl<T: Real + Copy> Homotopy<T> for Linear<'_, T> {
    fn unknowns(&self) -> usize {
        self.degrees.len()
    }

    fn count(&self) -> f64 {
        self.start.count()
    }

    fn is_tight(&self) -> bool {
        false
    }

    fn cost(&self) -> f64 {
        let n = self.degrees.len() as f64;
        self.gradients.cost() as f64 + 2.0 * n + (n + 3.0).powi(3) / 3.0
    }

    fn paths(&self) -> Vec<Path<T>> {
        (0..self.start.count() as usize).map(|number| Path::new(&self.start.root(number))).collect()
    }

    fn linearize(&self, at: Linearization<T>) {
        linearize(self, at);
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+fma", "x86_64+avx2+fma"))]
fn linearize<T: Real + Copy>(homotopy: &Linear<T>, at: Linearization<T>) {
    let Linearization { point, s, rows, scratch: slots, .. } = at;
    let (n, rest) = (homotopy.degrees.len(), Lanes::one().minus(s));
    homotopy.gradients.fill_slots(point, slots);
    for (i, row) in rows.chunks_exact_mut(n + 3).enumerate() {
        let mut target = Wide::<T>::zero();
        for (k, entry) in row[..=n].iter_mut().enumerate() {
            let mut sum = Wide::<T>::zero();
            for (slot, c) in &homotopy.gradients.sums[k * n + i] {
                let value = &slots[*slot as usize];
                match homotopy.is_real {
                    true => sum.add(&scaled(value, &Lanes::all(c.re))),
                    false => sum.add_product(value, &spread(c)),
                }
            }
            target.add_product(&sum, &point[k]);
            *entry = scaled(&sum, &rest);
        }
        // Euler's identity gives each homogeneous value from its gradient.
        row[n + 2] = scaled(&target, &Lanes::all(T::from_i64(homotopy.degrees[i].into()).inverse()));
    }
    homotopy.start.add_to(Rows { point, s, gammas: &homotopy.gammas, entries: rows, scratch: slots });
    for row in rows.chunks_exact_mut(n + 3) {
        let (start, target) = (row[n + 1], row[n + 2]);
        row[n + 1] = scaled(&start, s).plus(&scaled(&target, &rest));
        row[n + 2] = target.minus(&start);
    }
}
