//! Samples of a formula, by interval arithmetic, whose widths tell when more bits are needed.

use std::sync::OnceLock;

use super::sampler::{Sampler, Samples, Sides, Survey, Tangent};
use super::series::{Index, MOST_UNKNOWNS};
use crate::control::Control;
use crate::error::Result;
use crate::formula::expression::Expression;
use crate::formula::machine::{Domain, Machine};
use crate::formula::program::Program;
use crate::number::{DOUBLE, End, Float, Interval};
use crate::poly::Symbol;

const SOFTWARE_BITS: [u32; 2] = [128, 512];
/// An enclosure is about so many bits wider than the error of its middle.
const CAUTION: i64 = 3;

pub(crate) struct FormulaSampler<'a> {
    program: &'a Program,
    degrees: Index,
    doubles: Machine<'a, f64>,
    software: [OnceLock<Result<Machine<'a, Float>>>; SOFTWARE_BITS.len()],
}

impl<'a> FormulaSampler<'a> {
    /// The program is that of the formula alone, with its slopes.
    pub fn new(program: &'a Program, formula: &Expression, unknowns: &[Symbol]) -> Result<Self> {
        let degree = |&x: &Symbol| match formula.as_polynomial() {
            Some(p) => p.degree(x) as usize,
            None if formula.holds_any(&[x]) => usize::MAX,
            None => 0,
        };
        let degrees = std::array::from_fn(|k| unknowns.get(k).map_or(0, degree));
        Ok(Self { program, degrees, doubles: Machine::new(program, DOUBLE)?, software: Default::default() })
    }

    fn in_software(&self, tier: usize) -> Result<(Machine<'a, Float>, u32)> {
        let bits = SOFTWARE_BITS[tier - 1];
        Ok((self.software[tier - 1].get_or_init(|| Machine::new(self.program, bits)).clone()?, bits))
    }
}

fn grid<T: End>(
    (mut machine, bits): (Machine<T>, u32),
    sides: &Sides,
    shares: &[Vec<f64>],
    control: &Control,
) -> Result<Option<Samples>> {
    let number = |x: f64| Interval::point(T::at_precision(x, bits));
    let line = |(side, shares): (&Interval<f64>, &Vec<f64>)| {
        let (low, width) = (number(side.low), number(side.high).minus(&number(side.low)));
        shares.iter().map(|&share| low.plus(&width.times(&number(share)))).collect()
    };
    let lines: Vec<Vec<Interval<T>>> = sides.iter().zip(shares).map(line).collect();
    let (mut values, mut widest, mut point) = (Vec::new(), T::zero(), Vec::new());
    for mut place in 0..lines.iter().map(Vec::len).product() {
        control.check()?;
        point.clear();
        for line in &lines {
            point.push(line[place % line.len()].clone());
            place /= line.len();
        }
        if machine.evaluate(&point) == Domain::Empty || !machine.value(0).is_finite() {
            return Ok(None);
        }
        values.push(machine.value(0).middle());
        widest = widest.larger(machine.value(0).width());
    }
    Ok(Samples::new(values, widest.shifted(-CAUTION), [0.0; MOST_UNKNOWNS]))
}

/// Where there is a value but no derivative, the gradient is zero.
fn tangent<T: End>((mut machine, bits): (Machine<T>, u32), point: &[f64]) -> Option<Tangent> {
    let point: Vec<_> = point.iter().map(|&x| Interval::point(T::at_precision(x, bits))).collect();
    let domain = machine.evaluate(&point);
    let value = Some(machine.value(0).clone()).filter(|value| domain != Domain::Empty && value.is_finite())?;
    let mut gradient = std::array::from_fn(|_| T::zero());
    if domain == Domain::Total && machine.differentiate() {
        for (entry, slope) in gradient.iter_mut().zip(machine.slopes()) {
            *entry = slope.is_finite().then(|| slope.middle())?;
        }
    }
    Tangent::new(value.middle(), gradient, value.width().shifted(-CAUTION), bits)
}

impl Sampler for FormulaSampler<'_> {
    fn tiers(&self) -> usize {
        1 + SOFTWARE_BITS.len()
    }

    fn degrees(&self) -> Index {
        self.degrees
    }

    fn most_nodes(&self) -> usize {
        [65, 65, 33, 17][self.degrees.iter().filter(|&&degree| degree > 0).count()]
    }

    fn survey(&self, sides: &Sides) -> Survey {
        /// Below this, an enclosure in doubles is mostly underflow.
        const TINY: f64 = 1e-250;
        let (mut machine, misses_zero) =
            (self.doubles.clone(), |machine: &Machine<f64>| !machine.value(0).holds_zero());
        let domain = machine.evaluate(sides);
        let is_bounded = machine.value(0).is_finite();
        match domain {
            Domain::Empty => Survey::NoRoot,
            _ if misses_zero(&machine) => Survey::NoRoot,
            Domain::Partial if machine.holds_piecewise(sides, misses_zero) => Survey::NoRoot,
            Domain::Total if machine.differentiate() => {
                let change = machine.slopes().zip(sides).map(|(slope, side)| slope.magnitude() * side.width() / 2.0);
                Survey::Smooth { change: Some(change.sum()).filter(|&change: &f64| change > TINY) }
            }
            Domain::Total | Domain::Partial => Survey::Rough { is_bounded },
        }
    }

    fn grid(&self, sides: &Sides, shares: &[Vec<f64>], tier: usize, control: &Control) -> Result<Option<Samples>> {
        match tier {
            0 => grid((self.doubles.clone(), DOUBLE), sides, shares, control),
            _ => grid(self.in_software(tier)?, sides, shares, control),
        }
    }

    fn tangent(&self, point: &[f64], tier: usize, _: &Control) -> Result<Option<Tangent>> {
        Ok(match tier {
            0 => tangent((self.doubles.clone(), DOUBLE), point),
            _ => tangent(self.in_software(tier)?, point),
        })
    }
}
