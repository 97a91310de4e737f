//! The largest size of a system or a matrix polynomial over its regions, for relative condition numbers.
//!
//! Each is found by sampling and then climbing, so it is a lower bound that is nearly always attained.

use std::f64::consts::TAU;

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{MatrixPolynomial, singular_values};
use crate::number::{Complex, DOUBLE, Entry, Field, Float, Ring, Scalar};
use crate::poly::{Polynomial, Region, System};
use crate::rootfind::Floating;

const MOST_SAMPLES: usize = 4096;

/// The largest value of a function of one point in each region.
fn maximum(regions: &[Region], degree: usize, f: impl Fn(&[Complex<f64>]) -> Result<f64>) -> Result<f64> {
    let at = |angles: &[f64]| {
        f(&regions.iter().zip(angles).map(|(region, &angle)| region.point_at(angle)).collect::<Vec<_>>())
    };
    let (side, mut rng) = (4 * degree + 4, fastrand::Rng::with_seed(1));
    let grid = side.checked_pow(regions.len() as u32).filter(|&count| count <= MOST_SAMPLES.max(side));
    let (mut best, mut angles) = (0.0, vec![0.0; regions.len()]);
    for number in 0..grid.unwrap_or(MOST_SAMPLES) {
        let place = |k: usize| if grid.is_some() { number / side.pow(k as u32) % side } else { rng.usize(..side) };
        let sample: Vec<f64> = (0..regions.len()).map(place).map(|place| TAU * place as f64 / side as f64).collect();
        let value = at(&sample)?;
        if value > best {
            (best, angles) = (value, sample);
        }
    }
    let mut step = TAU / side as f64;
    while step > 1e-7 {
        let before = best;
        for (k, direction) in (0..regions.len()).flat_map(|k| [(k, 1.0), (k, -1.0)]) {
            let mut sample = angles.clone();
            sample[k] += direction * step;
            let value = at(&sample)?;
            if value > best * (1.0 + 1e-14) {
                (best, angles) = (value, sample);
            }
        }
        step /= if best > before { 1.0 } else { 4.0 };
    }
    Ok(best)
}

/// The power of two nearest to the largest coefficient, so that doubles can do the work whatever its size.
fn scale<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Float {
    let largest = polynomials.into_iter().flat_map(Polynomial::scalars).map(Scalar::log_size).reduce(f64::max);
    Float::one().rounded(64).shifted(largest.unwrap_or(0.0) as i64)
}

/// The largest modulus of any equation.
pub(super) fn system_norm(system: &System, control: &Control) -> Result<Float> {
    let (unit, shifts) = system.to_exact()?.with_unit_equations();
    let floating = Floating::<f64>::new(&unit, DOUBLE, control)?;
    let least = shifts.iter().copied().min().unwrap_or(0);
    let largest = |point: &[_]| {
        let values = floating.at(point).values;
        let moduli = values.iter().zip(&shifts).map(|(z, shift)| z.norm().shifted(least - shift));
        control.check().map(|()| moduli.fold(0.0, f64::max))
    };
    let maximum = maximum(&system.regions(), system.max_degree(system.unknowns()) as usize, largest)?;
    Ok(Float::power_of_two(-least).times(&maximum.into()))
}

/// The largest ‖R(x)‖₂.
pub(super) fn matrix_norm(matrix: &MatrixPolynomial, region: &Region, control: &Control) -> Result<Float> {
    let scale = scale(matrix.expansions());
    let factor = Scalar::from(scale.inverse());
    let numeric = matrix.map(|p| Ok(p.scaled(&factor)))?.numeric(Scalar::to_doubles, control)?;
    let norm = |point: &[Complex<f64>]| {
        let (value, _, exponent) = numeric.scaled_at(&point[0]);
        Ok(singular_values(&value, DOUBLE, control)?[0].shifted(exponent))
    };
    let largest = match matrix.degree() <= 1 && !region.is_disc() {
        // The norm of a pencil is convex, and so largest at an end.
        true => norm(&[region.point_at(0.0)])?.max(norm(&[region.point_at(TAU / 2.0)])?),
        false => maximum(std::slice::from_ref(region), matrix.degree(), norm)?,
    };
    Ok(scale.times(&largest.into()))
}
