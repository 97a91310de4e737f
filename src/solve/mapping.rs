//! From a root of the polynomial form back to the user's own unknowns.

use super::candidate::{Candidate, Placement, real_interval};
use super::enclosure::Enclosure;
use super::reduction::{Coordinate, Reduction};
use super::task::Task;
use crate::control::Limit;
use crate::error::Result;
use crate::formula::{Expression, Function};
use crate::number::{End, Float, Interval};

/// The value of an angle, and its formula if that is known.
#[derive(Clone)]
struct Angle {
    value: Interval<Float>,
    known: Option<Expression>,
}

/// In (-π, π]. `None` if the enclosure lies across the cut.
fn angle(root: &Enclosure, place: usize, is_flat: bool, task: &Task, bits: u32) -> Result<Option<Angle>> {
    let [cos, sin] = [place, place + 1].map(|k| real_interval(&root.centre[k], root.radii[k]));
    if is_flat {
        let (value, known) =
            if cos.is_positive() { (Interval::whole(0), 0.into()) } else { (Float::pi(bits), Expression::pi()) };
        return Ok((!cos.holds_zero()).then_some(Angle { value, known: Some(known) }));
    }
    let exact = root.exact.as_ref().map(|point| vec![point[place + 1].clone().into(), point[place].clone().into()]);
    let known = exact.map(|sides| Expression::call(Function::Atan2, sides, task.control)).transpose()?;
    Ok(sin.atan2(&cos).map(|value| Angle { value, known }))
}

/// The angle with every number of whole turns that may bring it into a bounded interval; else the angle alone.
fn turns(angle: Angle, k: usize, task: &Task, bits: u32) -> Result<Vec<Angle>> {
    let control = task.control;
    let [Some(low), Some(high)] = &task.bounds[k].0 else { return Ok(vec![angle]) };
    let in_turns =
        |end: &Expression| end.approximate(64, control).map(|end| end.to_doubles().re / std::f64::consts::TAU);
    let (first, last) = (in_turns(low)?.floor() - 1.0, in_turns(high)?.ceil() + 1.0);
    /// Up to here doubles count turns rightly.
    const FARTHEST: f64 = 1e14;
    control.allow(Limit::Roots, if first.abs().max(last.abs()) < FARTHEST { last - first } else { f64::INFINITY })?;
    let turned = |count: i64| {
        let offset = Expression::pi().times(&(2 * count).into(), control)?;
        let known = angle.known.as_ref().map(|known| known.plus(&offset, control)).transpose()?;
        Ok(Angle { value: angle.value.plus(&Float::pi(bits).times(&Interval::whole(2 * count))), known })
    };
    (first as i64..=last as i64).map(turned).collect()
}

/// `flat` tells for each unknown whether it is an angle whose sine is proved to vanish.
pub(super) fn mapped_back(
    root: &Enclosure,
    placement: Placement,
    flat: &[bool],
    reduction: &Reduction,
    task: &Task,
    bits: u32,
) -> Result<Vec<Candidate>> {
    let empty = Enclosure { centre: Vec::new(), radii: Vec::new(), cond: None, exact: None, ..root.clone() };
    let mut all = vec![Candidate::new(empty, placement)];
    for (k, coordinate) in reduction.coordinates.iter().enumerate() {
        match *coordinate {
            Coordinate::Plain(place) => {
                let known = root.exact.as_ref().map(|point| point[place].clone().into());
                all.iter_mut()
                    .for_each(|candidate| candidate.push(root.centre[place].clone(), root.radii[place], known.clone()));
            }
            Coordinate::Angle(place) => {
                let found = angle(root, place, flat[k], task, bits)?;
                if found.is_none() {
                    all.iter_mut().for_each(|candidate| candidate.placement = Placement::Unproved);
                }
                let angles =
                    turns(found.unwrap_or(Angle { value: Interval::between(-4.0, 4.0), known: None }), k, task, bits)?;
                task.control.allow(Limit::Roots, (all.len() * angles.len()) as f64)?;
                let extended = |(mut candidate, angle): (Candidate, &Angle)| {
                    candidate.push_real(&angle.value, angle.known.clone());
                    candidate
                };
                all = all
                    .iter()
                    .flat_map(|candidate| angles.iter().map(|angle| (candidate.clone(), angle)))
                    .map(extended)
                    .collect();
            }
        }
    }
    Ok(all)
}
