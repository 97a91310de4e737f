//! Solving the polynomial form of a problem, and keeping the roots that meet its conditions.

use std::cmp::Ordering;

use super::candidate::{Candidate, Judge, Placement, listed, needing_more};
use super::constants::{WithConstants, are_general, enclosed};
use super::count::{Count, count_at_random};
use super::decimals::lies_in;
use super::enclosure::{Enclosure, overlapping};
use super::mapping::mapped_back;
use super::proof::Proof;
use super::quadratic;
use super::reduction::{Branch, Coordinate, Reduction};
use super::solution::{Enclosed, Solution};
use super::task::Task;
use crate::error::Result;
use crate::formula::{Expression, Requirement};
use crate::number::{Ball, Bound, Float, Magnitude, Ring};
use crate::poly::Polynomial;

/// The digits are doubled so many times for what is undecided, and twice as often for what is needed to list a root.
const DOUBLINGS: usize = 3;

/// Where a polynomial's value lies.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    /// The sign of its real part; `Greater` also where only the imaginary part shows it to be nonzero.
    Signed(Ordering),
    NearZero,
}

impl Value {
    fn of(ball: &Ball<Float>) -> Self {
        let is_away = |part| ball.radius < Magnitude::below(part);
        match (is_away(&ball.centre.re), is_away(&ball.centre.im)) {
            (true, _) if ball.centre.re.is_negative() => Self::Signed(Ordering::Less),
            (false, false) => Self::NearZero,
            _ => Self::Signed(Ordering::Greater),
        }
    }
}

/// One solution of the polynomial form, to some number of digits.
struct Round<'a> {
    task: &'a Task<'a>,
    reduction: &'a Reduction,
    found: Enclosed,
    bits: u32,
    /// Whether a value that looks like zero may be counted out. That rests on primes, so more digits are tried first.
    may_count: bool,
}

impl Round<'_> {
    /// The polynomial's value at each root. Only those that are `wanted` are worth exact work.
    fn values(&mut self, p: &Polynomial, wanted: &dyn Fn(usize) -> bool) -> Result<Vec<Value>> {
        let (reduction, control) = (self.reduction, self.task.control);
        let evaluator = WithConstants::new(std::slice::from_ref(p), reduction, self.bits, control)?;
        let mut values: Vec<_> =
            self.found.roots.iter().map(|root| Value::of(&evaluator.at(&root.centre, &root.radii)[0])).collect();
        let near_zero = values.iter().filter(|&&value| value == Value::NearZero).count();
        for (root, value) in self.found.roots.iter().zip(&mut values).filter(|(_, value)| **value == Value::NearZero) {
            let point = reduction
                .unknowns
                .iter()
                .copied()
                .zip(root.exact.iter().flatten().map(|x| Expression::from(x.clone())));
            if p.is_zero()
                || root.exact.is_some()
                    && Expression::from(p.clone()).substitute(&point.collect::<Vec<_>>(), control)?.is_zero()
            {
                *value = Value::Signed(Ordering::Equal);
            }
        }
        // Each root at which it vanishes looks like one, so once those are no more than the true ones, they are these.
        let is_open = (0..values.len()).any(|k| values[k] == Value::NearZero && wanted(k));
        if is_open && self.may_count && self.found.complete && self.found.dimension == 0 && are_general(reduction) {
            let with_it = [&reduction.equations[..], std::slice::from_ref(p)].concat();
            if count_at_random(&with_it, &reduction.unknowns, control)?.distinct() == Some(near_zero) {
                self.found.proof = Proof::Modular;
                values
                    .iter_mut()
                    .filter(|value| **value == Value::NearZero)
                    .for_each(|value| *value = Value::Signed(Ordering::Equal));
            }
        }
        Ok(values)
    }

    /// Whether a root has the meant root of a constant. The others lie at least 4/order of its size away.
    fn on_branch(&self, root: &Enclosure, Branch { place, order, value }: &Branch) -> Result<Placement> {
        let meant = value.ball(self.bits, self.task.control)?;
        let gap = Ball { centre: root.centre[*place].clone(), radius: root.radii[*place] }.minus(&meant);
        Ok(match Value::of(&gap) {
            Value::Signed(_) => Placement::Out,
            Value::NearZero
                if gap.upper().product(Magnitude::new((*order).into(), 0)) < Magnitude::below(&meant.centre.re) =>
            {
                Placement::In
            }
            Value::NearZero => Placement::Unproved,
        })
    }

    /// What the signs and the branches say of each root.
    fn placements(&mut self) -> Result<Vec<Placement>> {
        let mut all = Vec::new();
        for root in &self.found.roots {
            let start = match (self.task.is_real && !root.real, root.may_be_real()) {
                (true, true) => Placement::Unproved,
                (true, false) => Placement::Out,
                (false, _) => Placement::In,
            };
            all.push(
                self.reduction
                    .branches
                    .iter()
                    .try_fold(start, |so_far, branch| self.on_branch(root, branch).map(|new| so_far.max(new)))?,
            );
        }
        // What enclosures alone rule out needs no exact work, so every condition gets that chance first.
        for is_exact in [false, true] {
            for (p, requirement) in &self.reduction.signs {
                let values = self.values(p, &|k| is_exact && all[k] != Placement::Out)?;
                for (placement, value) in all.iter_mut().zip(values) {
                    *placement = (*placement).max(match value {
                        Value::Signed(sign) => Placement::by_sign(sign, *requirement),
                        Value::NearZero if !is_exact => Placement::In,
                        // Only the edge of the user's own inequality can be marked; the others decide whether it is a root.
                        Value::NearZero
                            if *requirement == Requirement::Nonzero
                                || p.as_symbol().is_some_and(|x| !self.task.unknowns.contains(&x)) =>
                        {
                            Placement::Unproved
                        }
                        Value::NearZero => Placement::OnEdge,
                    });
                }
            }
        }
        Ok(all)
    }

    /// The roots in the user's unknowns that are not ruled out.
    fn candidates(&mut self) -> Result<Vec<Candidate>> {
        let placements = self.placements()?;
        // A vanishing sine tells an angle exactly, and on which side of the cut at π it lies.
        let mut flat = vec![Vec::new(); placements.len()];
        for coordinate in &self.reduction.coordinates {
            let sines = match *coordinate {
                Coordinate::Angle(place) => {
                    self.values(&self.reduction.unknowns[place + 1].into(), &|k| placements[k] != Placement::Out)?
                }
                Coordinate::Plain(_) => vec![Value::NearZero; placements.len()],
            };
            flat.iter_mut().zip(sines).for_each(|(flat, sine)| flat.push(sine == Value::Signed(Ordering::Equal)));
        }
        let mut all = Vec::new();
        for ((root, placement), flat) in
            self.found.roots.iter().zip(placements).zip(flat).filter(|((_, placement), _)| *placement != Placement::Out)
        {
            all.extend(mapped_back(root, placement, &flat, self.reduction, self.task, self.bits)?);
        }
        Ok(all)
    }
}

/// The first solution. Where a denominator vanishes there may be whole curves of false roots, which inverses remove.
fn first_roots(reduction: &mut Reduction, digits: usize, task: &Task) -> Result<Enclosed> {
    let found = enclosed(reduction, digits, task.control)?;
    if (found.dimension > 0 || !found.complete && found.stopped.is_none()) && reduction.saturate(task.control)? {
        enclosed(reduction, digits, task.control)
    } else {
        Ok(found)
    }
}

pub(super) fn lifted_roots(task: &Task, mut reduction: Reduction) -> Result<Solution> {
    /// So that the user's unknowns have their digits though the new ones are somewhat larger.
    const SPARE_DIGITS: usize = 3;
    let (control, wanted) = (task.control, task.options.digits);
    let mut digits = wanted.max(16) + SPARE_DIGITS;
    let mut found = first_roots(&mut reduction, digits, task)?;
    let mut conditions = reduction.others.clone();
    conditions.extend(task.all_conditions()?.split_off(task.conditions.len()).into_iter().filter(|_| task.is_real));
    let judge = Judge::new(task, conditions)?;
    for doublings in 0.. {
        quadratic::recognize(&mut found.roots, &reduction.equations, &reduction.unknowns, control)?;
        let bits = found.roots.iter().map(Enclosure::bits).max().unwrap_or(0).max(128);
        let mut round = Round { task, reduction: &reduction, found, bits, may_count: doublings > 0 };
        let (mut all, round_size) = (round.candidates()?, round.found.roots.len() as f64);
        let Enclosed { dimension, dimension_proof, complete, proof, stopped, .. } = round.found;
        let are_apart = overlapping(&all.iter().map(|root| root.enclosure.clone()).collect::<Vec<_>>()).is_empty();
        for root in &mut all {
            if complete && are_apart && root.placement != Placement::Unproved {
                root.recognize(&task.equations, &root.real_box(), task)?;
            }
            root.placement = root.placement.max(judge.placement(root)?);
        }
        all.retain(|root| root.placement != Placement::Out);
        let vague = needing_more(&mut all, wanted);
        let is_unsure = |root: &Candidate| root.placement == Placement::Unproved;
        let patience = match () {
            () if stopped.is_some() || dimension != 0 && all.is_empty() => 0,
            () if !vague.is_empty() => 2 * DOUBLINGS,
            () if !complete || all.iter().any(|root| root.placement != Placement::In) => DOUBLINGS,
            () => 0,
        };
        if doublings < patience && 8.0 * digits as f64 <= control.limit(crate::Limit::Precision) as f64 {
            digits *= 2;
            found = enclosed(&reduction, digits, control)?;
            continue;
        }
        let complete = complete && vague.is_empty() && !all.iter().any(is_unsure);
        let kept = (0..).zip(all).filter(|(k, root)| !vague.contains(k) && !is_unsure(root)).map(|(_, root)| root);
        let mut all: Vec<Candidate> = kept.collect();
        judge.give_conditions(&mut all)?;
        let (distinct, real) = (all.len(), all.iter().filter(|root| root.enclosure.real).count());
        let total = complete.then(|| all.iter().map(|root| root.enclosure.multiplicity).sum());
        select(&mut all, task)?;
        let dimension = if total == Some(0) && dimension == 0 { -1 } else { dimension };
        let (roots, principal) = (listed(all), reduction.principal_angles(task));
        let (is_sparse, empty) =
            (round_size != reduction.bezout(), Solution::new(task.unknowns.clone(), dimension, proof));
        let solution = Solution {
            complete,
            roots,
            distinct,
            real,
            total,
            stopped,
            is_real: task.is_real,
            is_sparse,
            principal,
            ..empty
        };
        return Ok(solution.among(dimension, dimension_proof));
    }
    unreachable!("patience ends the doubling")
}

/// Of complex roots, those that `real` and `region` ask for.
fn select(all: &mut Vec<Candidate>, task: &Task) -> Result<()> {
    all.retain(|root| root.enclosure.real || !task.options.real);
    let Some(regions) = task.options.regions.as_ref().filter(|_| !task.is_real) else { return Ok(()) };
    let regions = crate::poly::System::new(vec![Polynomial::zero()], task.unknowns.clone())?.one_for_each(regions)?;
    all.retain_mut(|root| {
        let is_inside = lies_in(&root.enclosure, &regions);
        root.placement = root.placement.max(if is_inside.is_none() { Placement::OnEdge } else { Placement::In });
        is_inside != Some(false)
    });
    Ok(())
}

/// The number of complex roots, where it can be had without finding them.
pub(super) fn count_lifted(task: &Task, mut reduction: Reduction) -> Result<Option<Count>> {
    if !reduction.branches.is_empty() || !are_general(&reduction) {
        return Ok(None);
    }
    reduction.saturate(task.control)?;
    count_at_random(&reduction.equations, &reduction.unknowns, task.control).map(Some)
}
