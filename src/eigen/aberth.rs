//! The Ehrlich–Aberth iteration: Newton's method on all zeros at once, each repelled by the others.

use std::f64::consts::TAU;

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Lu, Numeric};
use crate::number::{Complex, ComplexExt, Entry, Field, Real, Ring, dot, norm};
use crate::parallel;

/// What a function f says about a point.
pub(crate) enum Newton<R> {
    /// f′/f, and whether f is already as small as its rounding errors.
    Slope(Complex<R>, bool),
    /// f is zero here.
    Zero,
}

/// Improves the points in place, and tells for each whether it settled. All points move together, so the result does
/// not depend on the number of threads.
pub(crate) fn aberth<R: Real>(
    points: &mut [Complex<R>],
    newton: impl Fn(&Complex<R>) -> Newton<R> + Sync,
    bits: u32,
    rounds: usize,
    control: &Control,
) -> Result<Vec<bool>> {
    const POINTS_FOR_A_THREAD: usize = 8;
    let mut settled = vec![false; points.len()];
    for _ in 0..rounds {
        let moving: Vec<usize> = (0..points.len()).filter(|&k| !settled[k]).collect();
        if moving.is_empty() {
            break;
        }
        let step = |&k: &usize| {
            control.check()?;
            let z = &points[k];
            let Newton::Slope(mut slope, at_noise) = newton(z) else { return Ok((z.clone(), true)) };
            for gap in points.iter().map(|other| z.minus(other)).filter(|gap| !gap.is_zero()) {
                slope = slope.minus(&gap.inverse());
            }
            let correction = slope.inverse();
            if !correction.finite() {
                let nudge = Complex::from_doubles(Complex::from_polar(0.01, k as f64), bits);
                return Ok((z.plus(&nudge.scaled(&z.size().larger(R::roundoff(bits)))), false));
            }
            let tiny = correction.size() <= z.size().shifted(2 - i64::from(bits));
            // A long step from a point that is already a zero to rounding level is driven by noise.
            let wild = at_noise && points.iter().any(|other| other != z && z.minus(other).size() < correction.size());
            Ok((if wild { z.clone() } else { z.minus(&correction) }, tiny || at_noise))
        };
        let moved = parallel::in_batches(moving.len(), POINTS_FOR_A_THREAD, |k| step(&moving[k]))?;
        moving.into_iter().zip(moved).for_each(|(k, result)| (points[k], settled[k]) = result);
    }
    Ok(settled)
}

/// `count` points on circles whose radii the upper convex hull of the coefficients' log₂ sizes gives, with `each`
/// points for each degree, from the smallest circle outward.
pub(crate) fn starting_points<R: Real>(log_sizes: &[f64], each: usize, count: usize, bits: u32) -> Vec<Complex<R>> {
    let mut hull: Vec<usize> = Vec::new();
    let slope = |a: usize, b: usize| (log_sizes[b] - log_sizes[a]) / (b - a) as f64;
    for k in (0..log_sizes.len()).filter(|&k| log_sizes[k].is_finite()) {
        while matches!(hull[..], [.., a, b] if slope(a, b) <= slope(b, k)) {
            hull.pop();
        }
        hull.push(k);
    }
    let mut circles: Vec<(usize, f64)> =
        hull.windows(2).map(|edge| (edge[1] - edge[0], -slope(edge[0], edge[1]))).collect();
    circles.insert(0, (hull.first().copied().unwrap_or(0), circles.first().map_or(0.0, |circle| circle.1 - 4.0)));
    let points = circles.into_iter().enumerate().flat_map(|(circle, (degrees, log_radius))| {
        (0..degrees * each).map(move |k| {
            let angle = TAU * k as f64 / (degrees * each) as f64 + 0.7 + 1.3 * circle as f64;
            Complex::from_doubles(Complex::from_polar(log_radius.fract().exp2(), angle), bits)
                .shifted(log_radius as i64)
        })
    });
    points.take(count).collect()
}

/// For f = det R, Jacobi's formula gives f′/f = trace(R⁻¹R′).
pub(super) fn logarithmic_slope<R: Real>(
    matrix: &Numeric<Complex<R>>,
    norms: &[R],
    z: &Complex<R>,
    bits: u32,
) -> Newton<R> {
    let (values, slopes, _) = matrix.scaled_basis(z);
    let lu = Lu::new(matrix.combination(&values));
    if lu.pivots().any(Ring::is_zero) {
        return Newton::Zero;
    }
    let inverse = lu.inverse();
    let size = dot(norms, &values.iter().map(Entry::modulus).collect::<Vec<_>>());
    let at_noise = norm(inverse.as_slice()).times(&size).shifted(1 - i64::from(bits)) >= R::one();
    Newton::Slope(dot(inverse.transpose().as_slice(), matrix.combination(&slopes).as_slice()), at_noise)
}

/// Near a cluster the iteration gains only a fixed number of bits in each round.
pub(super) fn rounds(count: usize, bits: u32) -> usize {
    200 + 4 * count + 4 * bits as usize
}
