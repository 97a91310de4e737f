//! Eigenvalues inside a circle, from contour integrals of R⁻¹.
//!
//! The argument principle counts them. The moments ∮zᵖR⁻¹ fill a block Hankel pencil whose eigenvalues they are (the
//! method of Sakurai and Sugiura, and of Beyn). Moments cannot tell the members of a tight cluster apart, so Aberth's
//! iteration finishes the work, with the eigenvalues outside the circle divided out by Cauchy's formula.

use std::f64::consts::TAU;

use super::aberth::{Newton, aberth, logarithmic_slope, rounds};
use super::pencil_values;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::{Lu, Matrix, Numeric, Svd, adjoint, identity, product, zeros};
use crate::number::{Complex, ComplexExt, Entry, Field, Real, Ring};

/// The circle is wider than the region, so that an eigenvalue on the region's edge is not on it. If one is on the
/// circle all the same, the next is tried.
const WIDENINGS: [f64; 4] = [1.15, 1.31, 1.07, 1.53];
const NODES: [usize; 5] = [64, 128, 256, 512, 2048];
/// How near a whole number the integral that counts must be, in both parts.
const COUNT_TOLERANCE: f64 = 0.02;

/// The n-th roots of unity, to full precision.
pub(super) fn roots_of_unity<R: Real>(n: usize, bits: u32) -> Vec<Complex<R>> {
    let root = |k: usize| {
        let mut z = Complex::<R>::from_doubles(Complex::from_polar(1.0, TAU * k as f64 / n as f64), bits);
        let mut correct = 40;
        while bits > 53 && correct < 2 * bits {
            let defect =
                Complex::one().minus(&z.power(n as u64).inverse()).scaled(&R::at_precision(n as f64, bits).inverse());
            (z, correct) = (z.minus(&z.times(&defect)), 2 * correct - 16);
        }
        z
    };
    (0..n).map(root).collect()
}

struct Circle<R> {
    centre: Complex<R>,
    radius: R,
    /// Each node ω, with (ζ - centre)·f′(ζ)/f(ζ) at ζ = centre + radius·ω, divided by the number of nodes.
    samples: Vec<(Complex<R>, Complex<R>)>,
    count: usize,
}

fn counted_circle<R: Real>(
    matrix: &Numeric<Complex<R>>,
    centre: &Complex<R>,
    radius: &R,
    bits: u32,
    control: &Control,
) -> Result<Circle<R>> {
    let norms = matrix.norms();
    for widening in WIDENINGS {
        let (radius, mut before) = (radius.times(&R::from_f64(widening)), None);
        for nodes in NODES {
            let sample = |node: Complex<R>| {
                let offset = node.scaled(&radius);
                let Newton::Slope(slope, _) = logarithmic_slope(matrix, &norms, &centre.plus(&offset), bits) else {
                    return None;
                };
                Some((node, slope.times(&offset).shifted(-i64::from(nodes.ilog2()))))
            };
            let samples = roots_of_unity(nodes, bits).into_iter().map(|node| control.check().map(|()| sample(node)));
            let Some(samples) = samples.collect::<Result<Option<Vec<_>>>>()? else { break };
            let total: Complex<f64> = samples.iter().map(|sample| sample.1.to_doubles()).sum();
            let count =
                Some(total.re.round()).filter(|&count| count >= 0.0 && (total - count).norm() < COUNT_TOLERANCE);
            if let Some(count) = count.filter(|_| count == before) {
                return Ok(Circle { centre: centre.clone(), radius, samples, count: count as usize });
            }
            before = count;
        }
    }
    Err(Error::failed("the contour integral that counts the eigenvalues did not converge")
        .with_help("the matrix is nearly singular along the contour: try another region or more bits"))
}

/// Estimates of the eigenvalues, in the coordinate in which the circle is the unit circle.
fn from_moments<R: Real>(
    matrix: &Numeric<Complex<R>>,
    circle: &Circle<R>,
    bits: u32,
    control: &Control,
) -> Result<Vec<Complex<R>>> {
    let n = matrix.shape().0;
    let blocks = (circle.count.div_ceil(n) + 1).min(matrix.degree());
    let mut moments = vec![zeros::<Complex<R>>(n, n); 2 * blocks];
    for (node, _) in &circle.samples {
        control.check()?;
        let (value, _, exponent) = matrix.scaled_at(&circle.centre.plus(&node.scaled(&circle.radius)));
        let (inverse, mut weight) = (Lu::new(value).inverse(), node.shifted(-exponent));
        for moment in &mut moments {
            moment.iter_mut().zip(&inverse).for_each(|(sum, a)| sum.add_product(a, &weight));
            weight = weight.times(node);
        }
    }
    let hankel = |first: usize| {
        Matrix::from_fn(n * blocks, n * blocks, |i, j| moments[first + i / n + j / n][(i % n, j % n)].clone())
    };
    let svd = Svd::new(&hankel(0), bits, control)?;
    let floor = svd.values[0].shifted(6 - i64::from(bits));
    let rank = svd.values.iter().filter(|value| **value > floor).count();
    let (left, right) = (svd.left.columns(0, rank).into_owned(), svd.right.columns(0, rank).into_owned());
    let reduced = product(&adjoint(&left), &product(&hankel(1), &right));
    let reduced = Matrix::from_fn(rank, rank, |i, j| reduced[(i, j)].scaled(&svd.values[j].inverse()));
    let unit = crate::matrix::mapped(&identity::<f64>(rank), |&x| Complex::from_doubles(x.into(), bits));
    pencil_values(reduced, unit, bits, control)
}

/// The eigenvalues in a circle somewhat wider than the one given, and how many of them did not settle.
pub(super) fn contour<R: Real>(
    matrix: &Numeric<Complex<R>>,
    centre: &Complex<R>,
    radius: &R,
    bits: u32,
    control: &Control,
) -> Result<(Vec<Complex<R>>, usize)> {
    control.begin("contour integration", 0);
    let circle = counted_circle(matrix, centre, radius, bits, control)?;
    if circle.count == 0 {
        return Ok((Vec::new(), 0));
    }
    let mut estimates = from_moments(matrix, &circle, bits, control)?;
    estimates.retain(|z| z.modulus() < R::one());
    estimates.truncate(circle.count);
    let found = estimates.len();
    for k in found..circle.count {
        let beside = if found == 0 { Complex::zero() } else { estimates[k % found].clone() };
        estimates.push(beside.plus(&Complex::from_doubles(Complex::from_polar(0.05, 0.4 + 2.4 * k as f64), bits)));
    }
    let mut points: Vec<_> = estimates.iter().map(|z| circle.centre.plus(&z.scaled(&circle.radius))).collect();
    let norms = matrix.norms();
    let inside_only = |z: &Complex<R>| {
        let Newton::Slope(mut slope, at_noise) = logarithmic_slope(matrix, &norms, z, bits) else {
            return Newton::Zero;
        };
        let offset = z.minus(&circle.centre);
        if offset.modulus() < circle.radius.times(&R::from_f64(0.97)) {
            for (node, sample) in &circle.samples {
                slope = slope.minus(&sample.over(&node.scaled(&circle.radius).minus(&offset)));
            }
        }
        Newton::Slope(slope, at_noise)
    };
    let settled = aberth(&mut points, inside_only, bits, rounds(circle.count, bits), control)?;
    let inside = |z: &Complex<R>| z.minus(&circle.centre).modulus() < circle.radius;
    let values: Vec<_> =
        points.into_iter().zip(settled).filter(|(z, settled)| *settled && inside(z)).map(|pair| pair.0).collect();
    let lost = circle.count - values.len();
    Ok((values, lost))
}
