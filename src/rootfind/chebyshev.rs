//! Chebyshev series in two variables on [-1, 1]², in doubles.

use crate::control::Control;
use crate::eigen::{linearize, pencil_values};
use crate::error::Result;
use crate::matrix::{Matrix, times_vector, zeros};
use crate::number::{Complex, DOUBLE};
use crate::poly::{Basis, Recurrence};

/// Σ c\[i, j\]·Tᵢ(x)·Tⱼ(y), known to within `noise`.
#[derive(Clone)]
pub(super) struct Series {
    pub coefficients: Matrix<f64>,
    pub noise: f64,
}

pub(super) fn recurrence(degree: usize, control: &Control) -> Result<Recurrence<f64>> {
    Ok(Basis::CHEBYSHEV.recurrence(degree, control)?.map(|c| c.to_doubles().re))
}

/// The eigenvalues of Σ AₖTₖ, by its colleague pencil.
pub(super) fn colleague_values(
    coefficients: &[Matrix<f64>],
    recurrence: &Recurrence<f64>,
    control: &Control,
) -> Result<Vec<Complex<f64>>> {
    if coefficients.len() < 2 {
        return Ok(Vec::new());
    }
    let (a, b) = linearize(coefficients, recurrence, f64::clone);
    pencil_values(a, b, DOUBLE, control)
}

/// The matrix that takes a series on [-1, 1] to the series of its restriction to centre ± radius.
fn restriction(size: usize, (centre, radius): (f64, f64), recurrence: &Recurrence<f64>) -> Matrix<f64> {
    let moved = |_, p: &[f64]| {
        recurrence.times_x(p).iter().zip(p.iter().chain(&[0.0])).map(|(x, p)| radius * x + centre * p).collect()
    };
    let mut matrix = zeros(size, size);
    for (k, column) in recurrence.apply(size - 1, vec![1.0], moved).iter().enumerate() {
        matrix.as_mut_slice()[k * size..][..=k].copy_from_slice(column);
    }
    matrix
}

impl Series {
    pub fn size(&self) -> f64 {
        self.coefficients.iter().map(|c| c.abs()).sum()
    }

    pub fn degree(&self, axis: usize) -> usize {
        <[usize; 2]>::from(self.coefficients.shape())[axis] - 1
    }

    /// Without the coefficients below `floor`, and the rows and columns that hold no other.
    pub fn chopped(&self, floor: f64) -> Self {
        let c = self.coefficients.map(|c| if c.abs() > floor { c } else { 0.0 });
        let rows = (0..c.nrows()).rfind(|&i| c.row(i).iter().any(|&c| c != 0.0)).unwrap_or(0) + 1;
        let columns = (0..c.ncols()).rfind(|&j| c.column(j).iter().any(|&c| c != 0.0)).unwrap_or(0) + 1;
        Self { coefficients: c.view((0, 0), (rows, columns)).into_owned(), noise: self.noise }
    }

    /// The series on a part of one axis, stretched to [-1, 1] again.
    pub fn restricted(&self, axis: usize, part: (f64, f64), recurrence: &Recurrence<f64>) -> Self {
        let matrix = restriction(self.degree(axis) + 1, part, recurrence);
        let coefficients =
            if axis == 0 { matrix * &self.coefficients } else { &self.coefficients * matrix.transpose() };
        Self { coefficients, noise: self.noise }.chopped(self.noise / 16.0)
    }

    /// The series in x at one value of y.
    pub fn section(&self, y: f64, recurrence: &Recurrence<f64>) -> Vec<f64> {
        times_vector(&self.coefficients, &recurrence.values(&y)[..self.coefficients.ncols()])
    }

    /// The constant term, the terms in x and y, and a bound on all the rest.
    pub fn linear_part(&self) -> [f64; 4] {
        let [c, x, y] = [(0, 0), (1, 0), (0, 1)].map(|place| self.coefficients.get(place).copied().unwrap_or(0.0));
        [c, x, y, self.size() - c.abs() - x.abs() - y.abs() + 1e3 * self.noise]
    }
}
