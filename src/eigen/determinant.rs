//! Eigenvalues as the roots of the floating determinant: the method to be warned against.
//!
//! The determinant's values range over many orders of magnitude, and an interpolant is accurate only relative to the
//! largest. Wherever the determinant is small, roots are moved, lost or invented.

use super::contour::roots_of_unity;
use super::{linearize, pencil_values};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Lu, Matrix, Numeric};
use crate::number::{Complex, Entry, Real, Ring, norm};
use crate::poly::Basis;

/// Interpolates det R to the given degree on centre + radius·x, for x on the unit circle or at Chebyshev points of
/// [-1, 1], and gives the interpolant's roots.
pub(super) fn determinant_roots<T: Entry>(
    matrix: &Numeric<T>,
    degree: usize,
    (centre, radius, is_disc): (&Complex<T::Real>, &T::Real, bool),
    bits: u32,
    control: &Control,
) -> Result<Vec<Complex<T::Real>>> {
    let (matrix, count) = (matrix.to_complex(), if is_disc { degree + 1 } else { 2 * degree + 2 });
    let nodes = roots_of_unity::<T::Real>(count, bits);
    control.begin("sampling the determinant", count);
    let mut samples = Vec::with_capacity(count);
    for node in &nodes {
        control.step()?;
        let x = if is_disc { node.clone() } else { Complex::from_real(node.re.clone()) };
        let (value, _, exponent) = matrix.scaled_at(&centre.plus(&x.scaled(radius)));
        let (mantissa, power) = Lu::new(value).determinant();
        samples.push((mantissa, power + exponent * matrix.shape().0 as i64));
    }
    let largest = samples.iter().filter(|(value, _)| !value.is_zero()).map(|(_, power)| *power).max().unwrap_or(0);
    let samples: Vec<_> = samples.iter().map(|(value, power)| value.shifted(power - largest)).collect();
    let coefficient = |k: usize| {
        let mut sum = Complex::<T::Real>::zero();
        samples.iter().enumerate().for_each(|(j, value)| sum.add_product(value, &nodes[j * k % count].conjugate()));
        sum.shifted(i64::from(!is_disc && k > 0))
    };
    let coefficients: Vec<_> = (0..=degree).map(coefficient).collect();
    let size = norm(&coefficients);
    if degree == 0 || size.is_zero() {
        return Ok(Vec::new());
    }
    let basis = if is_disc { Basis::MONOMIAL } else { Basis::CHEBYSHEV }.recurrence(degree, control)?;
    let scaled = coefficients.iter().map(|c| c.shifted(-size.log_2() as i64));
    let roots = if T::IS_COMPLEX || !centre.im.is_zero() {
        let blocks: Vec<_> = scaled.map(|c| Matrix::from_element(1, 1, c)).collect();
        let (a, b) = linearize(&blocks, &basis, |c| c.to_entry(bits));
        pencil_values(a, b, bits, control)?
    } else {
        let blocks: Vec<_> = scaled.map(|c| Matrix::from_element(1, 1, c.re)).collect();
        let (a, b) = linearize(&blocks, &basis, |c| c.to_entry(bits));
        pencil_values::<T::Real>(a, b, bits, control)?
    };
    Ok(roots.iter().map(|x| centre.plus(&x.scaled(radius))).collect())
}
