//! The start system xᵢ^dᵢ - x₀^dᵢ, which has as many roots as Bézout's bound.

use std::f64::consts::TAU;

use super::lanes::{Lanes, Wide, scaled, spread};
use super::start::{Rows, StartSystem};
use crate::algebra::Equations;
use crate::number::{Complex, Real, Ring};

pub(super) struct Powers {
    degrees: Vec<u32>,
}

impl Powers {
    pub fn new(equations: &Equations) -> Self {
        Self { degrees: equations.degrees() }
    }
}

impl<T: Real + Copy> StartSystem<T> for Powers {
    fn count(&self) -> f64 {
        self.degrees.iter().copied().map(f64::from).product()
    }

    fn root(&self, mut number: usize) -> Vec<Complex<f64>> {
        let coordinate = |&degree: &u32| {
            let turn = (number % degree as usize) as f64 / f64::from(degree);
            number /= degree as usize;
            Complex::from_polar(1.0, TAU * turn)
        };
        self.degrees.iter().map(coordinate).collect()
    }

    fn add_to(&self, rows: Rows<T>) {
        add_powers(&self.degrees, rows);
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+fma", "x86_64+avx2+fma"))]
fn add_powers<T: Real + Copy>(degrees: &[u32], rows: Rows<T>) {
    let (n, Rows { point, s, gammas, entries, .. }) = (degrees.len(), rows);
    for (i, (row, &degree)) in entries.chunks_exact_mut(n + 3).zip(degrees).enumerate() {
        let mut value = Wide::zero();
        for (k, factor) in [(i, gammas[i]), (n, gammas[i].negated())] {
            // γ·xₖ^(d - 1), by repeated squaring.
            let (mut power, mut square, mut exponent) = (spread(&factor), point[k], degree - 1);
            while exponent > 0 {
                if exponent % 2 == 1 {
                    power = power.times(&square);
                }
                exponent /= 2;
                if exponent > 0 {
                    square = square.times(&square);
                }
            }
            row[k].add(&scaled(&power, &s.times(&Lanes::from_i64(degree.into()))));
            value.add_product(&power, &point[k]);
        }
        row[n + 1] = value;
    }
}
