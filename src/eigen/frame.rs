//! A matrix polynomial under one scaling, and the way back from its eigenvalues to those of the matrix as given.

use super::Eigenpair;
use super::scaling::Scaling;
use super::vectors::{Vectors, normalized};
use crate::matrix::{Numeric, times_vector};
use crate::number::{Complex, ComplexExt, Entry, Field, Float, Real, Ring, dot, norm};

/// An eigenvalue with the evidence by which it is classed, all as base-2 logarithms.
pub(super) struct Judged {
    pub pair: Eigenpair,
    /// The residual in the whole matrix, relative to its size, where that is in doubt; else -∞.
    pub residual: f64,
    /// The error that rounding can cause, to first order.
    pub error: f64,
    /// The size of value that the scaling was made for.
    pub unit: f64,
}

/// What was found of a problem's finite eigenvalues.
pub(super) struct Outcome {
    pub judged: Vec<Judged>,
    pub unconverged: usize,
}

impl Judged {
    /// Whether the vectors fit the whole matrix, to half the digits.
    pub fn fits(&self, bits: u32) -> bool {
        self.residual < -f64::from(bits) / 2.0
    }

    /// Whether it is far larger than its scaling was made for, and so uncertain that it may have come from infinity.
    pub fn is_lost(&self) -> bool {
        /// Both in bits.
        const FAR: f64 = 8.0;
        const RELIABLE: f64 = -10.0;
        self.pair.value.log_size() > self.unit + FAR && self.uncertainty() > RELIABLE
    }

    pub fn conjugate(&self) -> Self {
        let Eigenpair { value, left, right, cond } = &self.pair;
        let [left, right] = [left, right].map(|vector| vector.iter().map(Entry::conjugate).collect());
        Self { pair: Eigenpair { value: value.conjugate(), left, right, cond: cond.clone() }, ..*self }
    }

    /// The error relative to the value.
    pub fn uncertainty(&self) -> f64 {
        self.error - self.pair.value.log_size()
    }

    /// How far the true eigenvalue may be. At a defective one the first-order error is unbounded, and a quarter of the
    /// value's digits are taken to be right, or half of the unit's. One of higher multiplicity scatters more widely,
    /// which `gap`, the logarithm of the distance to the nearest other value, shows.
    pub fn reach(&self, gap: f64, bits: u32) -> Float {
        /// The estimate leaves out factors that grow with the size of the matrix.
        const MARGIN: f64 = 4.0;
        let (size, bits) = (self.pair.value.log_size(), f64::from(bits));
        let scatter = if gap + MARGIN < size.max(self.unit) { gap + 2.0 } else { f64::NEG_INFINITY };
        let most = (size - bits / 4.0).max(self.unit + 2.0 - bits / 2.0).max(scatter);
        let reach = (self.error.max(size - bits) + MARGIN).min(most);
        if reach.is_finite() { Float::power_of_two(reach.ceil() as i64) } else { Float::zero() }
    }
}

pub(super) struct Frame<R: Real> {
    pub scaling: Scaling,
    pub matrix: Numeric<Complex<R>>,
    pub norms: Vec<R>,
    bits: u32,
}

impl<R: Real> Frame<R> {
    /// `matrix` is already scaled.
    pub fn new(matrix: Numeric<Complex<R>>, scaling: Scaling, bits: u32) -> Self {
        Self { scaling, norms: matrix.norms(), matrix, bits }
    }

    /// A value of the variable, as the scaled matrix takes it.
    pub fn local(&self, value: &Complex<Float>) -> Complex<R> {
        Complex::from_floats(&value.unbounded().shifted(-self.scaling.variable), self.bits)
    }

    /// The other way, with no bound on the range.
    pub fn given(&self, value: &Complex<R>) -> Complex<Float> {
        Complex::<Float>::from_floats(&value.to_floats(), self.bits).unbounded().shifted(self.scaling.variable)
    }

    /// The larger of the vectors' residuals, relative to the size of the matrix.
    pub fn residual(&self, value: &Complex<R>, (left, right): &Vectors<R>) -> f64 {
        let (values, _, _) = self.matrix.scaled_basis(value);
        let at_value = self.matrix.combination(&values);
        let on_right = norm(&times_vector(&at_value, right)).log_2() - norm(right).log_2();
        let on_left = norm(&times_vector(&at_value.transpose(), left)).log_2() - norm(left).log_2();
        let residual = on_right.max(on_left) - self.log_size(&values);
        if residual.is_nan() { f64::NEG_INFINITY } else { residual }
    }

    /// Of Σ ‖Aₖ‖·|φₖ|.
    fn log_size(&self, basis: &[Complex<R>]) -> f64 {
        dot(&self.norms, &basis.iter().map(Entry::modulus).collect::<Vec<_>>()).log_2()
    }

    /// Measures an eigenvalue of the scaled matrix, and takes it back to the matrix as given.
    pub fn judge(&self, value: &Complex<R>, (left, right): &Vectors<R>) -> Judged {
        let (bits, variable) = (self.bits, self.scaling.variable);
        let (values, slopes, exponent) = self.matrix.scaled_basis(value);
        let mut rayleigh = Complex::<R>::zero();
        for (coefficient, slope) in self.matrix.coefficients.iter().zip(&slopes).filter(|(_, slope)| !slope.is_zero()) {
            rayleigh.add_product(slope, &dot(left, &times_vector(coefficient, right)));
        }
        let scaled_cond = norm(left).log_2() + norm(right).log_2() - rayleigh.log_size();
        let error = scaled_cond + self.log_size(&values) - f64::from(bits) + variable as f64;
        let (left, left_length) = self.unscaled(left, &self.scaling.rows);
        let (right, right_length) = self.unscaled(right, &self.scaling.columns);
        let cond = left_length.times(&right_length).over(&rayleigh.modulus().to_float()).shifted(variable - exponent);
        let value = self.given(value).rounded_within_range(bits);
        let pair = Eigenpair { value, left, right, cond: cond.rounded_within_range(bits) };
        Judged { pair, residual: f64::NEG_INFINITY, error, unit: variable as f64 }
    }

    /// The direction and the length of a vector of the matrix as given.
    fn unscaled(&self, vector: &[Complex<R>], shifts: &[i64]) -> (Vec<Complex<Float>>, Float) {
        let nonzero = || vector.iter().zip(shifts).filter(|(x, _)| !x.is_zero()).map(|(_, &shift)| shift);
        let top = nonzero().max().unwrap_or(0);
        let vector: Vec<_> = vector.iter().zip(shifts).map(|(x, shift)| x.shifted(shift - top)).collect();
        let direction = normalized(&vector).iter().map(|x| Complex::from_floats(&x.to_floats(), self.bits)).collect();
        (direction, norm(&vector).to_float().rounded(self.bits.max(64)).shifted(top))
    }
}
