//! The polyhedral homotopy, which has one path for each unit of the mixed volume.
//!
//! In the logarithms z of the unknowns, the term with exponent a is c(s)·exp(a·z - e·τ(s)), where e is its excess over
//! a mixed cell. At s = 1, τ is so large that only the cell's binomials count, and c is random. At s = 0 it is the system.

use std::f64::consts::{LN_2, LOG2_E, TAU};

use super::follow::{Homotopy, Linearization};
use super::lanes::{LANES, Lanes, Wide, scaled, spread};
use super::path::Path;
use crate::algebra::Equations;
use crate::number::{Complex, ComplexExt, Ring};
use crate::solve::cells::{Cell, Cells};

/// At the start, no other term is larger than e to the minus this.
const FADED: f64 = 16.0;

pub(in crate::solve) struct Polyhedral<'a> {
    cells: &'a Cells,
    /// For each term of each equation, at s = 0 and at s = 1.
    coefficients: Vec<Vec<[Complex<f64>; 2]>>,
    /// For each cell, with 1 as the largest of all.
    excesses: Vec<Vec<f64>>,
    /// τ(s) = exp(`pace`·s) - 1, so each order of magnitude of the excesses gets its time. All cells must share it: paths
    /// that pass through different systems on their way can end at one root.
    pace: f64,
}

impl<'a> Polyhedral<'a> {
    /// The equations must have the cells' exponents, and be scaled to coefficients near 1.
    pub fn new(equations: &Equations, cells: &'a Cells, rng: &mut fastrand::Rng) -> Self {
        let mut coefficients = Vec::new();
        for (p, support) in equations.polynomials.iter().zip(&cells.supports) {
            let target = |k: usize| p.get(k).map_or(0.0.into(), |term| term.coefficient.rounded(64).to_doubles());
            coefficients
                .push((0..support.len()).map(|k| [target(k), Complex::from_polar(1.0, TAU * rng.f64())]).collect());
        }
        let mut excesses: Vec<_> = cells.cells.iter().map(|cell| cells.excesses(cell)).collect();
        let largest = excesses.iter().flatten().copied().fold(1.0, f64::max);
        let least = excesses.iter().flatten().copied().filter(|&excess| excess > 0.0).fold(largest, f64::min);
        excesses.iter_mut().flatten().for_each(|excess| *excess /= largest);
        Self { cells, coefficients, excesses, pace: (FADED * largest / least).ln_1p() }
    }

    /// The logarithms of the roots of a cell's binomials.
    fn starts(&self, cell: &Cell) -> impl Iterator<Item = Vec<Complex<f64>>> {
        let angle = |(own, [a, b]): (&Vec<[Complex<f64>; 2]>, &[usize; 2])| (-own[*a][1] / own[*b][1]).arg() / TAU;
        let (angles, orders): (Vec<f64>, _) =
            (self.coefficients.iter().zip(&cell.pairs).map(angle).collect(), self.orders(cell));
        (0..cell.volume).map(move |mut number| {
            let mut turns = vec![0.0; angles.len()];
            for ((column, angle), order) in cell.inverse.iter().zip(&angles).zip(&orders) {
                turns
                    .iter_mut()
                    .zip(column)
                    .for_each(|(sum, &entry)| *sum += entry as f64 * (angle + (number % order) as f64));
                number /= order;
            }
            turns.into_iter().map(|turn| Complex::new(0.0, TAU * (turn / cell.volume as f64).fract())).collect()
        })
    }

    /// The diagonal of the cell's matrix, once Euclid's algorithm on the columns has made it triangular. Whole turns
    /// below these numbers give each root once.
    fn orders(&self, cell: &Cell) -> Vec<i64> {
        let n = cell.pairs.len();
        let mut columns = vec![vec![0i128; n]; n];
        for (i, (support, pair)) in self.cells.supports.iter().zip(&cell.pairs).enumerate() {
            for (place, sign) in pair.iter().zip([-1, 1]) {
                support[*place].powers.iter().for_each(|&(k, power)| columns[k][i] += sign * i128::from(power));
            }
        }
        let mut rest = i128::from(cell.volume);
        let mut order = |i: usize| {
            // The lattice holds `rest` times each unit vector, which keeps the numbers short.
            let mut pivot: Vec<i128> = (0..n).map(|k| if k == i { rest } else { 0 }).collect();
            for column in &mut columns {
                while column[i] != 0 {
                    let quotient = pivot[i] / column[i];
                    pivot.iter_mut().zip(&*column).for_each(|(a, b)| *a = (*a - quotient * b) % rest);
                    std::mem::swap(&mut pivot, column);
                }
            }
            let order = num_integer::gcd(pivot[i], rest);
            rest /= order;
            order as i64
        };
        (0..n).map(&mut order).collect()
    }
}

impl Homotopy<f64> for Polyhedral<'_> {
    fn unknowns(&self) -> usize {
        self.coefficients.len()
    }

    fn count(&self) -> f64 {
        self.cells.volume as f64
    }

    fn cost(&self) -> f64 {
        /// An exponential takes as long as so many multiplications.
        const EXPONENTIAL: usize = 16;
        let terms: usize = self.cells.supports.iter().flatten().map(|vertex| EXPONENTIAL + vertex.powers.len()).sum();
        terms as f64 + (self.unknowns() as f64 + 3.0).powi(3) / 3.0
    }

    fn is_tight(&self) -> bool {
        true
    }

    fn paths(&self) -> Vec<Path<f64>> {
        let of_cell = |(family, cell)| self.starts(cell).map(move |start| Path::in_logarithms(&start, family));
        self.cells.cells.iter().enumerate().flat_map(of_cell).collect()
    }

    fn linearize(&self, at: Linearization<f64>) {
        linearize(self, at);
    }
}

#[inline(always)]
fn each(f: impl Fn(usize) -> f64) -> Lanes<f64> {
    let mut result = Lanes::all(0.0);
    for lane in 0..LANES {
        result.0[lane] = f(lane);
    }
    result
}

/// exp(re + i·im) for re ≤ 0, to about 15 digits. The platform's own functions would take one lane at a time.
#[inline(always)]
fn exponential(re: &Lanes<f64>, im: &Lanes<f64>) -> Wide<f64> {
    /// Adding this rounds to a whole number, which then stands in the last bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0;
    let re = each(|lane| if re.0[lane] < -600.0 { -600.0 } else { re.0[lane] });
    let whole = each(|lane| re.0[lane] * LOG2_E + ROUNDER);
    let power = each(|lane| f64::from_bits(whole.0[lane].to_bits().wrapping_add(1023) << 52));
    let small = Complex {
        re: each(|lane| (re.0[lane] - (whole.0[lane] - ROUNDER) * LN_2) / 16.0),
        im: each(|lane| (im.0[lane] - ((im.0[lane] * (1.0 / TAU) + ROUNDER) - ROUNDER) * TAU) / 16.0),
    };
    let mut sum = Wide::<f64>::one();
    for k in (1..=11).rev() {
        sum = scaled(&small, &Lanes::all(1.0 / f64::from(k))).times(&sum);
        sum.re = sum.re.plus(&Lanes::one());
    }
    for _ in 0..4 {
        sum = sum.times(&sum);
    }
    scaled(&sum, &power)
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+fma", "x86_64+avx2+fma"))]
fn linearize(homotopy: &Polyhedral, at: Linearization<f64>) {
    let (n, Linearization { point, s, families, rows, scratch }) = (homotopy.unknowns(), at);
    let excesses = families.map(|family| &homotopy.excesses[family]);
    let time = each(|lane| (homotopy.pace * s.0[lane]).exp_m1());
    let speed = each(|lane| homotopy.pace * (time.0[lane] + 1.0));
    let mut first = 0;
    for ((row, support), coefficients) in
        rows.chunks_exact_mut(n + 3).zip(&homotopy.cells.supports).zip(&homotopy.coefficients)
    {
        let excess = |term: usize| each(|lane| excesses[lane][first + term]);
        let mut largest = Lanes::all(f64::MIN);
        scratch.clear();
        for (term, vertex) in support.iter().enumerate() {
            let mut exponent = Complex { re: excess(term).times(&time).negated(), im: Lanes::zero() };
            for &(k, power) in &vertex.powers {
                exponent.add(&scaled(&point[k], &Lanes::all(power as f64)));
            }
            largest = largest.zip(&exponent.re, |a, b| if b > a { *b } else { *a });
            scratch.push(exponent);
        }
        row.fill(Wide::zero());
        for (term, (vertex, [target, start])) in support.iter().zip(coefficients).enumerate() {
            let (power, change) =
                (exponential(&scratch[term].re.minus(&largest), &scratch[term].im), spread(&(start - target)));
            let value = spread(target).plus(&scaled(&change, s)).times(&power);
            for &(k, power) in &vertex.powers {
                row[k].add(&scaled(&value, &Lanes::all(power as f64)));
            }
            row[n + 1].add(&value);
            row[n + 2].add(&scaled(&value, &excess(term).times(&speed)).minus(&change.times(&power)));
        }
        first += support.len();
    }
}
