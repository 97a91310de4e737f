//! Newton's method on the equations themselves, whose values get as many bits as the root needs.

use super::piece::Setting;
use crate::error::Result;
use crate::formula::chebyshev::{Sides, Survey, Tangent};
use crate::matrix::{Lu, Matrix, singular_values};
use crate::number::{DOUBLE, Entry, Float, Interval};

/// A root, in doubles.
pub(in crate::rootfind) struct Found {
    pub point: Vec<f64>,
    /// A box that holds it, to first order.
    pub around: Sides,
    pub residual: f64,
    pub cond: Float,
}

/// The equations at a point, each at its own tier.
struct Linearized {
    tangents: Vec<Tangent>,
    inverse: Option<Matrix<f64>>,
}

impl Linearized {
    /// J⁻¹ times a column of numbers.
    fn solved(&self, entry: impl Fn(f64, &Tangent) -> f64) -> Option<Vec<f64>> {
        let inverse = self.inverse.as_ref()?;
        let sum = |k: usize| self.tangents.iter().enumerate().map(|(i, tangent)| entry(inverse[(k, i)], tangent)).sum();
        Some((0..self.tangents.len()).map(sum).collect())
    }

    /// Whether each equation vanishes within its errors, somewhere within these distances.
    fn holds(&self, reach: &[f64]) -> bool {
        let change = |tangent: &Tangent| tangent.gradient.iter().zip(reach).map(|(g, r)| g.abs() * r).sum::<f64>();
        self.tangents.iter().all(|tangent| tangent.value.abs() <= 8.0 * tangent.error + change(tangent))
    }

    fn found(&self, point: Vec<f64>, reach: &[f64], setting: &Setting) -> Result<Found> {
        let relative = |tangent: &Tangent| {
            let lengths = point.iter().enumerate().map(|(k, x)| x.abs().max(setting.unit(k)));
            let size = tangent.gradient.iter().zip(lengths).map(|(g, x)| g.abs() * x).sum::<f64>().max(tangent.size);
            if tangent.value == 0.0 { 0.0 } else { tangent.value.abs() / size }
        };
        let residual = self.tangents.iter().map(relative).fold(0.0, f64::max);
        let around = point.iter().zip(reach).map(|(&x, reach)| Interval { low: x - reach, high: x + reach }).collect();
        Ok(Found { point, around, residual, cond: self.condition(setting)? })
    }

    /// ‖J⁻¹‖₂ for the equations as they were given.
    fn condition(&self, setting: &Setting) -> Result<Float> {
        let Some(inverse) = &self.inverse else { return Ok(f64::INFINITY.into()) };
        let size = |i: usize| inverse.column(i).amax().log2() as i64 - self.tangents[i].exponent;
        let exponent = (0..inverse.ncols()).map(size).max().unwrap_or(0);
        let unit = inverse.map_with_location(|_, i, a| a.shifted(-self.tangents[i].exponent - exponent));
        let largest = singular_values(&unit, DOUBLE, setting.control)?[0];
        Ok(Float::from(largest).unbounded().shifted(exponent).rounded_within_range(DOUBLE))
    }
}

struct Newton<'a> {
    setting: &'a Setting<'a>,
    tiers: Vec<usize>,
}

impl<'a> Newton<'a> {
    fn new(setting: &'a Setting) -> Self {
        Self { setting, tiers: vec![0; setting.equations.len()] }
    }

    /// With the tiers raised until no equation's error moves the root by more than `wanted`. `None` where an equation
    /// has no value.
    fn at(&mut self, point: &[f64], wanted: &[f64]) -> Result<Option<Linearized>> {
        let (equations, d) = (self.setting.equations, point.len());
        loop {
            let mut tangents = Vec::new();
            for (equation, tier) in equations.iter().zip(&mut self.tiers) {
                tangents.push(loop {
                    match equation.tangent(point, *tier, self.setting.control)? {
                        Some(tangent) => break tangent,
                        None if *tier + 1 < equation.tiers() => *tier += 1,
                        None => return Ok(None),
                    }
                });
            }
            let lu = Lu::new(Matrix::from_fn(d, d, |i, k| tangents[i].gradient[k]));
            let inverse = (!lu.is_singular()).then(|| lu.inverse()).filter(|inverse| inverse.iter().all(Entry::finite));
            let is_rough = |&i: &usize| {
                let moves =
                    |inverse: &Matrix<f64>| (0..d).any(|k| inverse[(k, i)].abs() * tangents[i].error > wanted[k]);
                self.tiers[i] + 1 < equations[i].tiers() && inverse.as_ref().is_none_or(moves)
            };
            let rough: Vec<usize> = (0..d).filter(is_rough).collect();
            if rough.is_empty() {
                return Ok(Some(Linearized { tangents, inverse }));
            }
            rough.into_iter().for_each(|i| self.tiers[i] += 1);
        }
    }

    /// The root that the steps settle on, if they stay in a box.
    fn settled(mut self, mut point: Vec<f64>, sides: &Sides, most_steps: usize) -> Result<Option<Found>> {
        /// A coordinate gets about so many digits, of itself or of a length that is far above its piece's.
        const ACCURACY: f64 = 16.0 * f64::EPSILON;
        const PIECES: f64 = 65536.0;
        let setting = self.setting;
        let scale = |k: usize, x: f64| x.abs().max(setting.unit(k).min(PIECES * sides[k].width()));
        let (mut is_last, mut reach) = (false, vec![0.0; point.len()]);
        for _ in 0..most_steps {
            let scales: Vec<f64> = point.iter().enumerate().map(|(k, &x)| scale(k, x)).collect();
            let Some(here) = self.at(&point, &scales.iter().map(|x| ACCURACY * x).collect::<Vec<_>>())? else { break };
            let steps = here.solved(|a, tangent| a * tangent.value).filter(|_| !is_last);
            let Some((steps, errors)) = steps.zip(here.solved(|a, tangent| a.abs() * tangent.error)) else {
                return (is_last || here.holds(&reach)).then(|| here.found(point, &reach, setting)).transpose();
            };
            is_last = true;
            for (k, x) in point.iter_mut().enumerate() {
                let noise = errors[k] + f64::EPSILON * x.abs().max(scales[k] / PIECES);
                *x -= steps[k];
                // After a step of relative size h, the error is about h².
                let left = steps[k].abs() * (steps[k].abs() / sides[k].width()).min(1.0);
                is_last &= steps[k].abs() <= 4.0 * noise || left <= noise / 64.0 && most_steps <= QUICK;
                reach[k] = 8.0 * noise;
                *x = if x.abs() <= noise { 0.0 } else { *x };
            }
            if !sides
                .iter()
                .zip(&point)
                .all(|(side, x)| (x - side.middle()).abs() <= side.width() + 64.0 * x.abs() * f64::EPSILON)
            {
                break;
            }
        }
        Ok(None)
    }
}

/// Enough steps from near a simple root.
const QUICK: usize = 8;
/// Enough for a multiple one.
const PATIENT: usize = 200;

/// The root near a point of a piece that has only one.
pub(super) fn simple_root(point: Vec<f64>, sides: &Sides, setting: &Setting) -> Result<Option<Found>> {
    match Newton::new(setting).settled(point.clone(), sides, QUICK)? {
        None => Newton::new(setting).settled(point, sides, PATIENT),
        found => Ok(found),
    }
}

/// The root that Newton's method reaches from a guess, which must be right to a digit or so.
pub(super) fn root_near(point: Vec<f64>, setting: &Setting) -> Result<Option<Found>> {
    let side = |&x: &f64| Interval { low: x - x.abs() / 2.0 - 1e-290, high: x + x.abs() / 2.0 + 1e-290 };
    let sides = point.iter().map(side).collect();
    Newton::new(setting).settled(point, &sides, PATIENT)
}

/// The double with the fewest digits in an interval.
fn simplest(side: &Interval<f64>) -> f64 {
    let rounded = |dropped: u32| f64::from_bits(side.magnitude().to_bits() >> dropped << dropped).copysign(side.low);
    let mut candidates = [0.0].into_iter().chain((0..DOUBLE).rev().map(rounded));
    candidates.find(|x| (side.low..=side.high).contains(x)).unwrap_or(side.low)
}

/// A root in a box that could not be cut further: a multiple one, or one at a kink or at the edge of a domain.
pub(super) fn singular_root(sides: &Sides, setting: &Setting) -> Result<Option<Found>> {
    /// A point with so many zero bits at its end is taken to be the very place of the trouble.
    const ROUND: u32 = 16;
    let surveys: Vec<_> = setting.equations.iter().map(|equation| equation.survey(sides)).collect();
    let (point, reach): (Vec<_>, Vec<_>) = sides.iter().map(|side| (simplest(side), side.width())).unzip();
    let at = |point: &[f64]| Newton::new(setting).at(point, &vec![0.0; point.len()]);
    if surveys.iter().all(|survey| matches!(survey, Survey::Smooth { .. })) {
        let around =
            |found: Found| Found { around: found.around.iter().zip(sides).map(|(a, b)| a.hull(b)).collect(), ..found };
        let holding = |reach: &[f64]| {
            let here = at(&point)?.filter(|here| here.holds(reach));
            here.map(|here| here.found(point.clone(), reach, setting)).transpose()
        };
        let middle = || Newton::new(setting).settled(sides.iter().map(Interval::middle).collect(), sides, PATIENT);
        let found = holding(&vec![0.0; point.len()])?.map_or_else(middle, |found| Ok(Some(found)))?;
        let is_tiny = !is_wide(sides, setting);
        return if is_tiny {
            Ok(found.map_or_else(|| holding(&reach), |found| Ok(Some(found)))?.map(around))
        } else {
            Ok(found)
        };
    } else if is_wide(sides, setting)
        || surveys.iter().any(|survey| matches!(survey, Survey::NoRoot | Survey::Rough { is_bounded: false }))
    {
        return Ok(None);
    }
    let is_round = point.iter().all(|x| x.to_bits().trailing_zeros() >= ROUND);
    let corner = |n: usize| sides.iter().enumerate().map(|(k, side)| [side.low, side.high][n >> k & 1]).collect();
    for point in [point].into_iter().chain((0..1 << sides.len()).filter(|_| !is_round).map(corner)) {
        if let Some(here) = at(&point)? {
            return Ok(Some(Found { residual: 0.0, ..here.found(point, &reach, setting)? }));
        }
    }
    Ok(None)
}

/// Whether a box is more than one blurred point.
pub(super) fn is_wide(sides: &Sides, setting: &Setting) -> bool {
    const BLUR: f64 = 1e-9;
    sides.iter().enumerate().any(|(k, side)| side.width() > BLUR * side.magnitude().max(setting.unit(k)))
}
