//! Roots that doubles cannot find from the coefficients, found in doubles all the same.
//!
//! For nodes bᵢ, one for each root, f is its leading coefficient times ∏(x - bᵢ)·(1 + Σ wᵢ/(x - bᵢ)). The nearer the
//! nodes are to the roots, the better conditioned is that last factor. So its zeros become the next nodes, and only the
//! values f(bᵢ) in the weights need many bits.

use super::discs::raised;
use crate::control::{Control, Limit};
use crate::eigen::{Newton, aberth};
use crate::error::Result;
use crate::number::{Ball, Complex, ComplexExt, DOUBLE, DoubleDouble, Entry, Field, Horner, Ring};
use crate::parallel;

/// A complex double times a power of two.
type Scaled = (Complex<f64>, i64);

/// A node is as good as a root once its weight is so many bits smaller.
const SETTLED: f64 = 46.0;

fn log_size((z, exponent): &Scaled) -> f64 {
    z.log_size() + *exponent as f64
}

/// A node that may move, with the value there unless it just has.
#[derive(Clone)]
struct Node {
    place: usize,
    value: Option<Scaled>,
    bits: u32,
}

fn denominator(f: &Horner, nodes: &[Complex<f64>], place: usize) -> Scaled {
    let (mut exponent, own) = (f.sizes[f.degree()] as i64, nodes[place]);
    let mut product = f.coefficients[f.degree()].rounded(64).shifted(-exponent).to_doubles();
    for (k, node) in nodes.iter().enumerate().filter(|&(k, _)| k != place) {
        // Equal nodes are treated as neighbours, and then part.
        product *= if *node == own { own * f64::EPSILON.copysign(place as f64 - k as f64) } else { own - node };
        if !(1e-60..1e60).contains(&product.size()) {
            let shift = product.log_size().clamp(-2000.0, 2000.0) as i64;
            (product, exponent) = (product.shifted(-shift), exponent + shift);
        }
    }
    (product, exponent)
}

impl Node {
    fn weighed(&self, f: &Horner, nodes: &[Complex<f64>], control: &Control) -> Result<(Self, Scaled)> {
        let (mut node, below, z) = (self.clone(), denominator(f, nodes, self.place), nodes[self.place]);
        loop {
            if let Some((value, exponent)) = node.value {
                return Ok((node, (value.over(&below.0), exponent - below.1)));
            }
            control.allow(Limit::Precision, node.bits.into())?;
            let Ball { centre, radius } = f.at(&z.to_floats(), node.bits);
            let size = centre.log_size().max(radius.log_2());
            let lacking = radius.log_2() + SETTLED + 4.0 - size.max(log_size(&below) + z.log_size() - 4.0);
            match lacking > 0.0 {
                true => node.bits = raised(node.bits, (lacking < SETTLED).then_some(lacking)),
                false => node.value = Some((centre.shifted(-size as i64).to_doubles(), size as i64)),
            }
        }
    }
}

/// The logarithmic derivative of ∏(x - bᵢ)·(constant + Σ wᵢ/(x - bᵢ)).
fn slope(constant: f64, terms: &[[Complex<f64>; 2]], z: &Complex<f64>) -> Newton<f64> {
    let (mut value, mut size, [mut slope, mut poles]) = (Complex::from(constant), constant, [Complex::from(0.0); 2]);
    for [node, weight] in terms {
        let gap = z - node;
        if gap.is_zero() {
            return Newton::Zero;
        }
        let inverse = gap.conj() * gap.norm_sqr().recip();
        let term = weight * inverse;
        (value, slope, poles, size) = (value + term, slope - term * inverse, poles + inverse, size + term.size());
    }
    match value.is_zero() {
        true => Newton::Zero,
        false => Newton::Slope(poles + slope.over(&value), value.size() <= 16.0 * f64::EPSILON * size),
    }
}

/// Moves the `open` nodes to roots, as far as doubles can hold those. The others must be at roots. Gives the most bits
/// that a value needed.
pub(super) fn settle(f: &Horner, nodes: &mut [Complex<f64>], open: &[usize], control: &Control) -> Result<u32> {
    const ROUNDS: usize = 64;
    let mut open: Vec<_> = open.iter().map(|&place| Node { place, value: None, bits: DoubleDouble::BITS }).collect();
    for _ in 0..ROUNDS + open.len() {
        control.begin("solving the secular equation", open.len());
        let weighed = parallel::map(&open, |node| control.step().and_then(|()| node.weighed(f, nodes, control)))?;
        let weights: Vec<Scaled>;
        (open, weights) = weighed.into_iter().unzip();
        let moves = |&k: &usize| log_size(&weights[k]) > nodes[open[k].place].log_size() - SETTLED;
        let moving: Vec<usize> = (0..open.len()).filter(moves).collect();
        let top = moving.iter().map(|&k| log_size(&weights[k])).fold(0.0, f64::max).min(1e9) as i64;
        let terms: Vec<_> =
            moving.iter().map(|&k| [nodes[open[k].place], weights[k].0.shifted(weights[k].1 - top)]).collect();
        let start = |(&k, [node, _]): (&usize, &[Complex<f64>; 2])| {
            node + Complex::from_polar(log_size(&weights[k]).min(node.log_size() - 16.0).exp2(), k as f64 + 0.5)
        };
        let mut points: Vec<_> = moving.iter().zip(&terms).map(start).collect();
        aberth(&mut points, |z| slope(1f64.shifted(-top), &terms, z), DOUBLE, ROUNDS, control)?;
        if moving.is_empty() || points.iter().any(|z| !(1e-140..1e140).contains(&z.size())) {
            break;
        }
        for (k, point) in moving.into_iter().zip(points) {
            (nodes[open[k].place], open[k].value) = (point, None);
        }
    }
    Ok(open.iter().map(|node| node.bits).max().unwrap_or(DOUBLE))
}
