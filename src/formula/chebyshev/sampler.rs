//! What approximation and subdivision need of an equation.

use smallvec::SmallVec;

use super::series::{Index, MOST_UNKNOWNS};
use crate::control::Control;
use crate::error::Result;
use crate::number::{Float, Interval, Real, Ring};
use crate::poly::Region;

/// A box.
pub(crate) type Sides = SmallVec<[Interval<f64>; MOST_UNKNOWNS]>;

/// The smallest box of doubles around real intervals; `None` if there is a disc, or an end or a width is out of range.
pub(crate) fn sides_of(regions: &[Region]) -> Option<Sides> {
    const RANGE: std::ops::Range<f64> = 1e-280..1e300;
    let side = |region: &Region| {
        let ends = [region.centre().minus(region.radius()), region.centre().plus(region.radius())];
        let [low, high] = ends.map(|end| Interval::<Float>::from_exact(&end, 128));
        Some(low.hull(&high).converted::<f64>(0)).filter(|side| RANGE.contains(&side.magnitude()))
    };
    regions.iter().map(|region| (!region.is_disc()).then(|| side(region)).flatten()).collect()
}

/// An equation whose values can be had at several costs. Tier 0 is the cheapest and roughest.
pub(crate) trait Sampler: Sync {
    fn tiers(&self) -> usize;

    /// `usize::MAX` where there is no bound.
    fn degrees(&self) -> Index;

    /// The most nodes on an axis that are worth their cost. Beyond them it is cheaper to split the box.
    fn most_nodes(&self) -> usize;

    fn survey(&self, sides: &Sides) -> Survey;

    /// The values on a grid, whose lines are given as shares of each side. `None` if the tier has none.
    fn grid(&self, sides: &Sides, shares: &[Vec<f64>], tier: usize, control: &Control) -> Result<Option<Samples>>;

    fn tangent(&self, point: &[f64], tier: usize, control: &Control) -> Result<Option<Tangent>>;
}

/// What is known of an equation on a box before any sample is taken.
pub(crate) enum Survey {
    NoRoot,
    /// There may be a pole, a kink or the edge of a domain.
    Rough {
        is_bounded: bool,
    },
    /// With a bound on the change from the centre, if there is a useful one.
    Smooth {
        change: Option<f64>,
    },
}

/// Values and their error, in units of 2^`exponent`. The first axis runs fastest.
pub(crate) struct Samples {
    pub values: Vec<f64>,
    pub error: f64,
    pub exponent: i64,
    /// How far along each axis a sample may be from its node.
    pub displacement: [f64; MOST_UNKNOWNS],
}

/// An equation near a point, in units of 2^`exponent`.
pub(crate) struct Tangent {
    pub value: f64,
    pub gradient: [f64; MOST_UNKNOWNS],
    pub error: f64,
    /// Of the terms that the value is the sum of.
    pub size: f64,
    pub exponent: i64,
}

/// Numbers as doubles in units of a power of two that is near the largest. `None` unless all are finite.
fn in_doubles<R: Real>(numbers: &[R]) -> Option<(Vec<f64>, i64)> {
    let largest = numbers.iter().try_fold(R::zero(), |largest, x| x.finite().then(|| largest.larger(x.modulus())))?;
    let exponent = if largest.is_zero() { 0.0 } else { largest.log_2() };
    let exponent = (exponent.abs() < 1e15).then_some(exponent as i64)?;
    Some((numbers.iter().map(|x| x.shifted(-exponent).to_f64()).collect(), exponent))
}

impl Samples {
    pub(super) fn new<R: Real>(mut values: Vec<R>, error: R, displacement: [f64; MOST_UNKNOWNS]) -> Option<Self> {
        values.push(error);
        let (mut values, exponent) = in_doubles(&values)?;
        Some(Self { error: values.pop()?, values, exponent, displacement })
    }
}

impl Tangent {
    pub(super) fn new<R: Real>(value: R, [x, y, z]: [R; MOST_UNKNOWNS], error: R, bits: u32) -> Option<Self> {
        let (numbers, exponent) = in_doubles(&[value, x, y, z, error])?;
        let [value, x, y, z, error] = numbers[..] else { return None };
        Some(Self { value, gradient: [x, y, z], error, size: error * f64::from(bits.min(900)).exp2(), exponent })
    }
}
