//! First approximations to the roots, in doubles.

use std::f64::consts::{PI, TAU};

use crate::control::Control;
use crate::eigen::{Newton, aberth, starting_points};
use crate::error::Result;
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Field, Float, Horner, Ring};

/// Points whose base-2 logarithms are larger in size are left to software floats.
pub(super) const RANGE: f64 = 300.0;
/// A precision at which floats are in software, and have no bound on their range.
pub(super) const STORED_BITS: u32 = 128;

pub(super) fn stored(z: Complex<f64>) -> Complex<Float> {
    Complex::from_doubles(z, STORED_BITS)
}

/// f′/f by Horner's rule. Outside the unit disc the reversed polynomial is used, so that nothing overflows.
fn slope(coefficients: &[Complex<f64>], z: &Complex<f64>) -> Newton<f64> {
    let is_outside = z.norm_sqr() > 1.0;
    let x = if is_outside { z.inverse() } else { *z };
    let (size, n) = (x.norm(), coefficients.len() - 1);
    let (mut value, mut slope, mut bound) = (Complex::from(0.0), Complex::from(0.0), 0.0);
    for k in 0..=n {
        slope = slope * x + value;
        value = value * x + coefficients[if is_outside { k } else { n - k }];
        bound = bound * size + value.size();
    }
    if value.is_zero() {
        return Newton::Zero;
    }
    let ratio = slope.over(&value);
    Newton::Slope(
        if is_outside { (n as f64 - ratio * x) * x } else { ratio },
        value.size() <= 2.0 * f64::EPSILON * bound,
    )
}

/// By Aberth's iteration, or where doubles cannot hold the polynomial, only points of the right sizes.
pub(super) fn approximations(f: &Horner, control: &Control) -> Result<Vec<Complex<Float>>> {
    const WIDEST_SPREAD: f64 = 800.0;
    const SPARE_ROUNDS: usize = 150;
    let (start, largest) = (
        starting_points::<Float>(&f.sizes, 1, f.degree(), STORED_BITS),
        f.sizes.iter().copied().fold(f64::MIN, f64::max),
    );
    let is_spread = f.sizes.iter().any(|size| size.is_finite() && largest - size > WIDEST_SPREAD);
    if is_spread || start.iter().any(|z| z.log_size().abs() > RANGE) {
        return Ok(start);
    }
    let coefficients: Vec<_> =
        f.coefficients.iter().map(|c| c.rounded(64).shifted(-largest as i64).to_doubles()).collect();
    let mut points: Vec<_> = start.iter().map(ComplexExt::to_doubles).collect();
    control.begin("Ehrlich–Aberth iteration", 0);
    aberth(&mut points, |z| slope(&coefficients, z), DOUBLE, SPARE_ROUNDS + f.degree(), control)?;
    let is_sound = points.iter().all(|z| z.log_size().abs() < 2.0 * RANGE);
    Ok(if is_sound { points.into_iter().map(stored).collect() } else { start })
}

/// If Newton's inequalities allow all roots to be real, the Chebyshev points that have the roots' mean and variance.
/// Orthogonal polynomials are well conditioned in their values there, however badly in their coefficients.
pub(super) fn chebyshev_points(f: &Horner) -> Option<Vec<Complex<Float>>> {
    let n = f.degree();
    let may_be_real = |k: usize| {
        let is_unconstrained = f.coefficients[k - 1].sign() != f.coefficients[k + 1].sign();
        let factor = (k + 1) as f64 * (n - k + 1) as f64 / (k as f64 * (n - k) as f64);
        is_unconstrained || 2.0 * f.sizes[k] + 1e-6 >= f.sizes[k - 1] + f.sizes[k + 1] + factor.log2()
    };
    let [first, second] = [1, 2].map(|k| f.coefficients[n.saturating_sub(k)].over(&f.coefficients[n]));
    let square =
        first.times(&first).times(&Ring::from_i64(n as i64 - 1)).minus(&second.times(&Ring::from_i64(2 * n as i64)));
    let [mean, square] = [first.negated(), square].map(|x| x.rounded(64).re.to_f64() / n as f64);
    let radius = (2.0 * square / n as f64).sqrt();
    let is_usable = n > 2 && radius > 1e-6 * mean.abs() && radius.log2().abs() < RANGE && (1..n).all(may_be_real);
    let point = |k: usize| stored((mean + radius * (PI * (k as f64 + 0.5) / n as f64).cos()).into());
    is_usable.then(|| (0..n).map(point).collect())
}

/// All the roots of one order of a nonzero number. Where that is unusually long, they keep its bits.
pub(super) fn roots_of(z: &Complex<Float>, order: usize) -> impl Iterator<Item = Complex<Float>> {
    let exponent = z.log_size() as i64 / order as i64;
    let whole = z.log_size() as i64;
    let (modulus, angle) = z.shifted(-whole).to_doubles().to_polar();
    let size = ((modulus.log2() + (whole - exponent * order as i64) as f64) / order as f64).exp2();
    let bits = z.re.bits();
    let steps = if bits > STORED_BITS { (bits / 16).ilog2() } else { 0 };
    let newton = move |x: Complex<Float>, _| {
        let x = Complex::<Float>::from_floats(&x, bits);
        let step = x.minus(&z.over(&x.power(order as u64 - 1))).over(&Complex::from_i64(order as i64));
        x.minus(&step)
    };
    let rough = move |k| stored(Complex::from_polar(size, (angle + TAU * k as f64) / order as f64)).shifted(exponent);
    (0..order).map(move |k| (0..steps).fold(rough(k), newton))
}
