//! Chebyshev series on [-1, 1]³, in doubles.

use std::f64::consts::PI;

pub(crate) const MOST_UNKNOWNS: usize = 3;

/// One number for each axis.
pub(crate) type Index = [usize; MOST_UNKNOWNS];

/// Σ c\[i, j, k\]·Tᵢ(x)·Tⱼ(y)·Tₖ(z), which is within `noise` of the function that it stands for.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// One more than each degree.
    shape: Index,
    /// The first index runs fastest.
    coefficients: Vec<f64>,
    pub noise: f64,
}

/// The extrema of a Chebyshev polynomial, from 1 down to -1.
pub(super) fn nodes(count: usize) -> Vec<f64> {
    let last = (count - 1) as f64;
    (0..count).map(|j| (PI * (last / 2.0 - j as f64) / last.max(1.0)).sin()).collect()
}

/// Column by column, the matrix that takes values at the nodes to coefficients.
fn interpolation(count: usize) -> Vec<f64> {
    let (last, cosines) = (count - 1, nodes(count));
    if last == 0 {
        return vec![1.0];
    }
    let weight = |k: usize| if k == 0 || k == last { 0.5 } else { 1.0 };
    let entry = |j: usize, k: usize| {
        let turn = j * k % (2 * last);
        cosines[turn.min(2 * last - turn)] * weight(j) * weight(k) * 2.0 / last as f64
    };
    (0..count).flat_map(|j| (0..count).map(move |k| (j, k))).map(|(j, k)| entry(j, k)).collect()
}

/// Column k holds the coefficients of Tₖ(centre + radius·t).
fn restriction(count: usize, centre: f64, radius: f64) -> Vec<f64> {
    /// Smaller entries count for nothing, and would lead to slow subnormal numbers.
    const NEGLIGIBLE: f64 = 1e-40;
    let mut matrix = vec![0f64; count * count];
    matrix[0] = 1.0;
    for k in 1..count {
        let (earlier, column) = matrix.split_at_mut(k * count);
        let (last, factor) = (&earlier[(k - 1) * count..], if k == 1 { 0.5 } else { 1.0 });
        for (j, &c) in last[..k].iter().enumerate().filter(|(_, c)| c.abs() > NEGLIGIBLE) {
            column[j] += factor * 2.0 * centre * c;
            column[j + 1] += factor * radius * c;
            column[j.abs_diff(1)] += factor * radius * c;
        }
        if k > 1 {
            add_multiple(&mut column[..k], -1.0, &earlier[(k - 2) * count..]);
        }
    }
    matrix
}

#[inline(always)]
fn add_multiple(sum: &mut [f64], factor: f64, terms: &[f64]) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

/// Clenshaw's algorithm, which is given the coefficients from the highest down.
#[inline(always)]
fn clenshaw(coefficients: impl Iterator<Item = f64>, t: f64) -> f64 {
    let (value, shift) = coefficients.fold((0.0, 0.0), |(last, before), c| (c - before + 2.0 * t * last, last));
    value - t * shift
}

impl Series {
    /// The series with these values on the grid of [`nodes`].
    pub(super) fn interpolating(shape: Index, values: Vec<f64>) -> Self {
        let grid = Self { shape, coefficients: values, noise: 0.0 };
        (0..MOST_UNKNOWNS).fold(grid, |series, axis| series.along(axis, &interpolation(shape[axis]), false))
    }

    pub fn shape(&self) -> Index {
        self.shape
    }

    fn stride(&self, axis: usize) -> usize {
        self.shape[..axis].iter().product()
    }

    pub fn terms(&self) -> impl Iterator<Item = (Index, f64)> {
        let [rows, columns, _] = self.shape;
        let fibres = self.coefficients.chunks(rows).enumerate();
        fibres.flat_map(move |(n, fibre)| {
            let (j, k) = (n % columns, n / columns);
            fibre.iter().enumerate().map(move |(i, &c)| ([i, j, k], c))
        })
    }

    pub fn constant(&self) -> f64 {
        self.coefficients[0]
    }

    pub fn linear(&self, axis: usize) -> f64 {
        if self.shape[axis] > 1 { self.coefficients[self.stride(axis)] } else { 0.0 }
    }

    /// A bound on the distance from the constant term.
    pub fn variation(&self) -> f64 {
        self.coefficients[1..].iter().map(|c| c.abs()).sum()
    }

    /// A bound on the modulus.
    pub fn size(&self) -> f64 {
        self.constant().abs() + self.variation()
    }

    pub fn keeps_its_sign(&self) -> bool {
        self.constant().abs() > self.variation() + self.noise
    }

    /// For each index along an axis, the moduli of the coefficients that have it, gathered into one number.
    fn profile(&self, axis: usize, gather: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        let (stride, mut profile) = (self.stride(axis), vec![0.0; self.shape[axis]]);
        for block in self.coefficients.chunks(stride * self.shape[axis]) {
            for (total, run) in profile.iter_mut().zip(block.chunks(stride)) {
                *total = run.iter().fold(*total, |total, c| gather(total, c.abs()));
            }
        }
        profile
    }

    /// Markov's bound on the derivative along an axis.
    pub fn slope(&self, axis: usize) -> f64 {
        self.profile(axis, |a, b| a + b).iter().enumerate().map(|(k, sum)| (k * k) as f64 * sum).sum()
    }

    /// The largest coefficient among the highest degrees along an axis.
    pub(super) fn tail(&self, axis: usize) -> f64 {
        self.profile(axis, f64::max).into_iter().rev().take(2 + self.shape[axis] / 16).fold(0.0, f64::max)
    }

    pub fn at(&self, point: &[f64]) -> f64 {
        let [x, y, z] = std::array::from_fn(|k| point.get(k).copied().unwrap_or(0.0));
        let of_fibre = |fibre: &[f64]| clenshaw(fibre.iter().rev().copied(), x);
        let of_plane = |plane: &[f64]| clenshaw(plane.rchunks(self.shape[0]).map(of_fibre), y);
        clenshaw(self.coefficients.rchunks(self.stride(2)).map(of_plane), z)
    }

    /// Applies a square matrix, given column by column, along an axis.
    fn along(&self, axis: usize, matrix: &[f64], is_triangular: bool) -> Self {
        let (count, stride) = (self.shape[axis], self.stride(axis));
        let mut coefficients = vec![0.0; self.coefficients.len()];
        for (new, old) in coefficients.chunks_mut(count * stride).zip(self.coefficients.chunks(count * stride)) {
            for (k, (column, run)) in matrix.chunks(count).zip(old.chunks(stride)).enumerate() {
                let column = if is_triangular { &column[..=k] } else { column };
                match run {
                    &[only] => add_multiple(new, only, column),
                    _ => new.chunks_mut(stride).zip(column).for_each(|(sum, &entry)| add_multiple(sum, entry, run)),
                }
            }
        }
        Self { coefficients, ..*self }
    }

    fn shortened(mut self, axis: usize, count: usize) -> Self {
        let (old, new) = (self.stride(axis) * self.shape[axis], self.stride(axis) * count);
        let blocks = self.coefficients.len() / old;
        (1..blocks).for_each(|k| self.coefficients.copy_within(k * old..k * old + new, k * new));
        self.coefficients.truncate(blocks * new);
        self.shape[axis] = count;
        self
    }

    /// Without the coefficients up to `floor`, which go into the noise.
    pub(super) fn chopped(mut self, floor: f64) -> Self {
        for c in self.coefficients.iter_mut().filter(|c| c.abs() <= floor) {
            self.noise += std::mem::take(c).abs();
        }
        (0..MOST_UNKNOWNS).fold(self, |series, axis| series.trimmed(axis, 0.0))
    }

    /// Without the highest degrees along an axis, as far as that adds no more than `allowance` to the noise.
    fn trimmed(mut self, axis: usize, allowance: f64) -> Self {
        let (mut profile, mut dropped) = (self.profile(axis, |a, b| a + b), 0.0);
        while profile.len() > 1
            && let Some(sum) = profile.pop_if(|sum| dropped + *sum <= allowance)
        {
            dropped += sum;
        }
        self.noise += dropped;
        self.shortened(axis, profile.len())
    }

    /// The series on a part of one axis, stretched to [-1, 1] again.
    pub fn restricted(&self, axis: usize, [low, high]: [f64; 2]) -> Self {
        let matrix = restriction(self.shape[axis], (high + low) / 2.0, (high - low) / 2.0);
        let mut part = self.along(axis, &matrix, true);
        part.noise += f64::EPSILON * self.size() * self.shape[axis] as f64;
        let allowance = part.noise / 16.0;
        (0..MOST_UNKNOWNS).filter(|&k| self.shape[k] > 1).fold(part, |part, k| part.trimmed(k, allowance))
    }

    /// This series plus a multiple of another.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let shape: Index = std::array::from_fn(|k| self.shape[k].max(other.shape[k]));
        let mut coefficients = vec![0.0; shape.iter().product()];
        for (factor, series) in [(1.0, self), (factor, other)] {
            for (n, fibre) in series.coefficients.chunks(series.shape[0]).enumerate() {
                let start = shape[0] * (n % series.shape[1] + shape[1] * (n / series.shape[1]));
                add_multiple(&mut coefficients[start..], factor, fibre);
            }
        }
        Self { shape, coefficients, noise: self.noise + factor.abs() * other.noise }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(shape: Index, f: impl Fn([f64; 3]) -> f64) -> Series {
        let (grid, blank) = (shape.map(nodes), vec![0.0; shape.iter().product()]);
        let places = Series { shape, coefficients: blank, noise: 0.0 };
        Series::interpolating(shape, places.terms().map(|(n, _)| f([0, 1, 2].map(|k| grid[k][n[k]]))).collect())
    }

    #[test]
    fn a_series_its_parts_and_its_sums_have_the_values_of_their_functions() {
        let (f, g) = (|[x, y, z]: [f64; 3]| (2.0 * x - y).sin() * (z / 2.0).exp(), |[x, _, z]: [f64; 3]| x * z * z);
        let (whole, other) = (of([25, 19, 14], f).chopped(1e-13), of([2, 1, 3], g));
        let rng = &mut fastrand::Rng::with_seed(1);
        for axis in (0..60).map(|k| k % 3) {
            let point = [0; 3].map(|_| 2.0 * rng.f64() - 1.0);
            let (ends, mut moved) = ([-rng.f64(), rng.f64()], point);
            moved[axis] = ends[0] + (ends[1] - ends[0]) * (point[axis] + 1.0) / 2.0;
            let part = whole.plus(-3.0, &other).restricted(axis, ends);
            assert!(part.noise < 1e-10 && (part.at(&point) - f(moved) + 3.0 * g(moved)).abs() <= part.noise);
        }
    }
}
