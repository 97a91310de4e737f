//! Boxes that are known to hold a root, and the test that tells them apart.

use std::ops::Range;

use crate::number::{Ball, Bound, Complex, ComplexExt, Entry, Exact, Float, Magnitude, Ring};
use crate::order::Order;

/// A root lies within `radii[k]` of `centre[k]` in each coordinate k.
#[derive(Clone, Debug)]
pub(super) struct Enclosure {
    /// Floats of at least 64 bits.
    pub centre: Vec<Complex<Float>>,
    pub radii: Vec<Magnitude>,
    pub multiplicity: usize,
    /// Whether the root is proved to be real.
    pub real: bool,
    /// ‖J⁻¹‖₂, where the certificate gave it.
    pub cond: Option<Float>,
    /// The root itself, where it is known.
    pub exact: Option<Vec<Exact>>,
}

impl Enclosure {
    pub fn from_balls(balls: &[Ball<Float>], multiplicity: usize) -> Self {
        let (centre, radii) = balls.iter().map(|ball| (ball.centre.clone(), ball.radius)).unzip();
        Self { centre, radii, multiplicity, real: false, cond: None, exact: None }
    }

    pub fn balls(&self) -> Vec<Ball<Float>> {
        self.centre.iter().zip(&self.radii).map(|(z, &radius)| Ball { centre: z.clone(), radius }).collect()
    }

    pub fn radius(&self) -> Magnitude {
        self.radii.iter().copied().fold(Magnitude::ZERO, Magnitude::larger)
    }

    pub fn bits(&self) -> u32 {
        self.centre.iter().map(|z| z.re.bits()).max().unwrap_or(0)
    }

    /// The base-2 logarithm of the largest coordinate.
    pub fn log_size(&self) -> f64 {
        self.centre.iter().map(Entry::log_size).fold(f64::NEG_INFINITY, f64::max)
    }

    /// How many leading bits of the largest coordinate are known.
    pub fn accuracy(&self) -> f64 {
        if self.radius() == Magnitude::ZERO { f64::INFINITY } else { self.log_size() - self.radius().log_2() }
    }

    /// Whether it has so many bits, or else holds the origin and is that small.
    pub fn is_tight(&self, accuracy: u32) -> bool {
        self.accuracy() >= f64::from(accuracy) || self.radius().log_2() < -f64::from(accuracy) && self.may_be_origin()
    }

    pub fn may_be_real(&self) -> bool {
        self.centre.iter().zip(&self.radii).all(|(z, radius)| Magnitude::below(&z.im) <= *radius)
    }

    pub fn may_be_origin(&self) -> bool {
        self.may_be_real() && self.centre.iter().zip(&self.radii).all(|(z, radius)| Magnitude::below(&z.re) <= *radius)
    }

    pub fn conjugate(&self) -> Self {
        Self { centre: self.centre.iter().map(Entry::conjugate).collect(), ..self.clone() }
    }

    /// A quick test, in doubles, that is false for most points outside the box and true for all within.
    pub fn may_hold(&self, point: &[Complex<Float>]) -> bool {
        /// Far above the rounding errors of the logarithms.
        const SLACK: f64 = 1e-6;
        /// A box that is this many bits narrower than its centre is far narrower than the slack.
        const NARROW: f64 = 30.0;
        let (own, other) = (self.centre[0].log_size(), point[0].log_size());
        self.radii[0].log_2() > own - NARROW || (own - other).abs() < SLACK
    }

    /// Whether the other box is proved to lie within this one.
    pub fn contains(&self, centre: &[Complex<Float>], radii: &[Magnitude]) -> bool {
        let ball = |z: &Complex<Float>| Ball::point(z.unbounded());
        (0..centre.len()).all(|k| {
            let gap = if centre[k] == self.centre[k] {
                Magnitude::ZERO
            } else {
                ball(&centre[k]).minus(&ball(&self.centre[k])).upper()
            };
            gap.sum(radii[k]) <= self.radii[k]
        })
    }

    /// Whether some real or imaginary part proves the two disjoint, also as squares around their discs.
    fn is_apart_from(&self, other: &Self) -> bool {
        (0..self.centre.len()).any(|k| {
            let (gap, reach) = (self.centre[k].minus(&other.centre[k]), self.radii[k].sum(other.radii[k]));
            Magnitude::below(&gap.re).larger(Magnitude::below(&gap.im)) > reach
        })
    }

    /// An interval around the box's image under a fixed linear form.
    fn shadow(&self) -> Range<f64> {
        /// These cover the underflow and the rounding errors of the doubles, many times over.
        const UNDERFLOW: f64 = 1e-290;
        const ROUNDING: f64 = 1e-12;
        let (mut middle, mut reach) = (0.0, UNDERFLOW);
        for (k, (z, radius)) in self.centre.iter().zip(&self.radii).enumerate() {
            let (z, weight) = (z.to_doubles(), Complex::from_polar(1.0, 1.0 + k as f64));
            middle += (z * weight).re;
            reach += 2.0 * f64::from_magnitude(*radius) + ROUNDING * z.size();
        }
        if (middle + reach).is_finite() { middle - reach..middle + reach } else { f64::NEG_INFINITY..f64::INFINITY }
    }
}

/// The pairs (i, j), with i < j, that cannot be proved disjoint.
pub(super) fn overlapping(boxes: &[Enclosure]) -> Vec<(usize, usize)> {
    let shadows: Vec<_> = boxes.iter().map(Enclosure::shadow).collect();
    let mut order: Vec<usize> = (0..boxes.len()).collect();
    order.order_by(|&i, &j| shadows[i].start.total_cmp(&shadows[j].start));
    let mut pairs = Vec::new();
    for (place, &i) in order.iter().enumerate() {
        let near = order[place + 1..].iter().take_while(|&&j| shadows[j].start <= shadows[i].end);
        pairs.extend(near.filter(|&&j| !boxes[i].is_apart_from(&boxes[j])).map(|&j| (j.min(i), j.max(i))));
    }
    pairs
}

/// The places of the boxes, in groups that chains of overlapping pairs join.
pub(super) fn groups(boxes: &[Enclosure]) -> Vec<Vec<usize>> {
    let (mut groups, mut numbers): (Vec<_>, Vec<_>) = (0..boxes.len()).map(|k| (vec![k], k)).unzip();
    for (i, j) in overlapping(boxes) {
        let (kept, moved) = (numbers[i].min(numbers[j]), numbers[i].max(numbers[j]));
        if kept != moved {
            let members = std::mem::take(&mut groups[moved]);
            members.iter().for_each(|&k| numbers[k] = kept);
            groups[kept].extend(members);
        }
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// The boxes without those that overlap an earlier one.
pub(super) fn distinct(boxes: Vec<Enclosure>) -> Vec<Enclosure> {
    let mut repeated = vec![false; boxes.len()];
    overlapping(&boxes).into_iter().for_each(|(_, later)| repeated[later] = true);
    boxes.into_iter().zip(repeated).filter_map(|(root, is_repeated)| (!is_repeated).then_some(root)).collect()
}

/// The completeness certificate: pairwise disjoint boxes, whose multiplicities add up to the number of roots.
pub(super) fn are_all(boxes: &[Enclosure], total: usize) -> bool {
    boxes.iter().map(|root| root.multiplicity).sum::<usize>() == total && overlapping(boxes).is_empty()
}
