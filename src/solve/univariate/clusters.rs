//! Aberth's iteration in software floats, for roots that doubles cannot tell apart.
//!
//! It nears a cluster by only a few bits in each round. So the points of a cluster of m roots are first put where
//! Taylor's expansion says that they are, about the simple root that the (m - 1)-th derivative has among them.

use super::discs::Univariate;
use super::doubles::RANGE;
use crate::control::Control;
use crate::eigen::{Newton, aberth, starting_points};
use crate::error::Result;
use crate::number::{Ball, Bound, Complex, ComplexExt, Entry, Field, Float, Horner, Magnitude, Ring};
use crate::parallel;
use crate::solve::enclosure::{Enclosure, groups};

/// Improves the `open` points at a precision.
pub(super) fn improve(
    f: &Univariate,
    points: &mut [Complex<Float>],
    open: &[usize],
    bits: u32,
    control: &Control,
) -> Result<()> {
    const SPARE_ROUNDS: usize = 30;
    control.begin("separating close roots", 0);
    // Points that coincide, or lie symmetrically about the real axis, would stay so for ever.
    let nudged = |&k: &usize| {
        let (z, turn) = (Complex::<Float>::from_floats(&points[k], bits), Complex::from_polar(1.0, k as f64 + 0.5));
        z.plus(&z.times(&Complex::from_doubles(turn, bits)).shifted(-i64::from(bits) / 2))
    };
    let mut moving: Vec<_> = open.iter().map(nudged).collect();
    let discs = parallel::map(&moving, |z| control.check().map(|()| blur(f, z, bits)))?;
    for members in groups(&discs).into_iter().filter(|members| members.len() > 1) {
        let cluster: Vec<_> = members.iter().map(|&k| moving[k].clone()).collect();
        members.iter().zip(restarted(&f.values, &cluster, bits, control)?).for_each(|(&k, z)| moving[k] = z);
    }
    let others: Vec<_> = (0..points.len()).filter(|k| open.binary_search(k).is_err()).map(|k| &points[k]).collect();
    let slope = |z: &Complex<Float>| {
        let value = f.values.at(z, bits);
        if value.centre.is_zero() {
            return Newton::Zero;
        }
        let slope = f.slopes.at(z, bits).centre.over(&value.centre).minus(&repulsion(z, &others, bits));
        Newton::Slope(Complex::from_floats(&slope, bits), value.lower().is_none())
    };
    aberth(&mut moving, slope, bits, SPARE_ROUNDS + open.len(), control)?;
    open.iter().zip(moving).filter(|(_, z)| z.finite() && !z.is_zero()).for_each(|(&k, z)| points[k] = z);
    Ok(())
}

/// Σ 1/(z - other). Its error moves no fixed point of the iteration, so doubles serve wherever they hold the gap.
fn repulsion(z: &Complex<Float>, others: &[&Complex<Float>], bits: u32) -> Complex<Float> {
    let gaps = others.iter().map(|other| z.minus(other)).filter(|gap| !gap.is_zero());
    let (usual, extreme): (Vec<_>, Vec<_>) = gaps.partition(|gap| gap.log_size().abs() < RANGE);
    let rough = usual.iter().map(|gap| gap.to_doubles().inverse()).sum();
    extreme.iter().fold(Complex::from_doubles(rough, bits), |sum, gap| sum.plus(&gap.inverse()))
}

/// A disc that reaches about as far as the cluster that a point stands for, if that is small.
fn blur(f: &Univariate, z: &Complex<Float>, bits: u32) -> Enclosure {
    let (value, slope) = (f.values.at(z, bits), f.slopes.at(z, bits));
    let reach = value.upper().quotient(slope.upper()).product(Magnitude::new(f.values.degree() as f64, 3));
    let most = Magnitude::new(1.0, z.log_size() as i64 - 4);
    Enclosure::from_balls(&[Ball { centre: z.clone(), radius: if reach < most { reach } else { most } }], 1)
}

/// New points for a cluster, or none if they would be no nearer together.
fn restarted(f: &Horner, cluster: &[Complex<Float>], bits: u32, control: &Control) -> Result<Vec<Complex<Float>>> {
    /// The exact derivatives of a larger one would cost more than they save.
    const MOST_COEFFICIENTS: usize = 200_000;
    let m = cluster.len();
    let mean = cluster.iter().fold(Complex::<Float>::zero(), |sum, z| sum.plus(z)).over(&Complex::from_i64(m as i64));
    let spread = cluster.iter().map(|z| z.minus(&mean).log_size()).fold(f64::NEG_INFINITY, f64::max);
    if spread > mean.log_size() - 4.0 || m * f.degree() > MOST_COEFFICIENTS {
        return Ok(Vec::new());
    }
    let mut taylor = vec![f.derivative(1)];
    for order in 2..=m {
        control.check()?;
        taylor.push(taylor[order - 2].derivative(order));
    }
    let mut centre = mean.clone();
    for _ in 0..bits.ilog2() {
        control.check()?;
        let [value, slope] = [m - 2, m - 1].map(|k| taylor[k].at(&centre, bits));
        if value.lower().is_none() || slope.lower().is_none() {
            break;
        }
        let step = value.centre.over(&slope.centre.times(&Complex::from_i64(m as i64)));
        centre = Complex::from_floats(&centre.minus(&step), bits);
    }
    let sizes: Vec<f64> = [f].into_iter().chain(&taylor).map(|g| g.at(&centre, bits).upper().log_2()).collect();
    let offsets = starting_points::<Float>(&sizes, 1, m, bits);
    let is_better =
        centre.minus(&mean).log_size() < spread + 2.0 && offsets.iter().all(|z| z.log_size() < spread - 2.0);
    Ok(offsets.iter().filter(|_| is_better).map(|offset| centre.plus(offset)).collect())
}
