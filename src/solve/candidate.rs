//! Roots in the user's unknowns on their way to the list: what is exact in them, and whether they meet the conditions.

use std::cmp::Ordering;

use super::decimals::{Printed, accuracy_for, printed};
use super::enclosure::{Enclosure, overlapping};
use super::rational::guess;
use super::solution::Root;
use super::task::Task;
use crate::error::{Error, Result};
use crate::formula::{Condition, Domain, Expression, Machine, Program, Requirement};
use crate::matrix::singular_values;
use crate::number::{Bound, Complex, DOUBLE, End, Entry, Field, Float, Interval, Magnitude, Ring};
use crate::order::distinct_in_order;
use crate::parallel;
use crate::poly::Symbol;

/// What the conditions say of a point. The worst of several verdicts counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Placement {
    In,
    /// It is a root, but too near the edge of an inequality or a region to be placed.
    OnEdge,
    /// It may be no root at all.
    Unproved,
    Out,
}

impl Placement {
    pub fn by_sign(sign: Ordering, requirement: Requirement) -> Self {
        let holds = match requirement {
            Requirement::Positive => sign.is_gt(),
            Requirement::NotNegative => sign.is_ge(),
            Requirement::Nonzero => sign.is_ne(),
            Requirement::Defined => true,
        };
        if holds { Self::In } else { Self::Out }
    }

    /// For all points of the box on which a condition's expression was just evaluated.
    pub fn in_box<T: End>(domain: Domain, value: &Interval<T>, requirement: Requirement) -> Self {
        let sign = (!value.holds_zero()).then(|| if value.is_positive() { Ordering::Greater } else { Ordering::Less });
        let by_value = match (sign, requirement) {
            (Some(sign), _) => Self::by_sign(sign, requirement),
            (None, Requirement::Defined) => Self::In,
            (None, Requirement::Nonzero) => Self::Unproved,
            (None, _) => Self::OnEdge,
        };
        by_value.max(match domain {
            Domain::Total => Self::In,
            Domain::Partial => Self::Unproved,
            Domain::Empty => Self::Out,
        })
    }
}

pub(super) fn real_interval(centre: &Complex<Float>, radius: Magnitude) -> Interval<Float> {
    Interval::point(centre.re.clone()).widened(&radius.to_float())
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub enclosure: Enclosure,
    /// The coordinates that are known exactly.
    pub known: Vec<Option<Expression>>,
    pub placement: Placement,
    shown: Option<Printed>,
}

impl Candidate {
    pub fn new(enclosure: Enclosure, placement: Placement) -> Self {
        Self { known: vec![None; enclosure.centre.len()], enclosure, placement, shown: None }
    }

    pub fn from_box(sides: &[Interval<Float>]) -> Self {
        let mut candidate = Self::new(Enclosure { real: true, ..Enclosure::from_balls(&[], 1) }, Placement::In);
        sides.iter().for_each(|side| candidate.push_real(side, None));
        candidate
    }

    /// Adds a coordinate.
    pub fn push(&mut self, centre: Complex<Float>, radius: Magnitude, known: Option<Expression>) {
        self.enclosure.centre.push(centre);
        self.enclosure.radii.push(radius);
        self.known.push(known);
    }

    pub fn push_real(&mut self, side: &Interval<Float>, known: Option<Expression>) {
        let centre = side.middle().rounded(side.precision());
        let radius = Magnitude::above(&side.minus(&Interval::point(centre.clone())).magnitude());
        self.push(Complex { im: Float::zero().rounded(centre.bits()), re: centre }, radius, known);
    }

    /// The real parts.
    pub fn real_box(&self) -> Vec<Interval<Float>> {
        self.enclosure.centre.iter().zip(&self.enclosure.radii).map(|(z, &radius)| real_interval(z, radius)).collect()
    }

    pub fn known_values(&self, unknowns: &[Symbol]) -> Vec<(Symbol, Expression)> {
        unknowns.iter().zip(&self.known).filter_map(|(&x, known)| Some((x, known.clone()?))).collect()
    }

    /// A short rational, or a short multiple of π, that one coordinate may be, if it lies within the given side.
    pub fn guess(&self, k: usize, within: &Interval<Float>, task: &Task) -> Result<Option<Expression>> {
        let (centre, radius, bits) =
            (&self.enclosure.centre[k].re, self.enclosure.radii[k], self.enclosure.bits().max(64));
        let in_turns = || {
            let quotient = real_interval(&self.enclosure.centre[k], radius).over(&Float::pi(bits));
            guess(&quotient.middle(), Magnitude::above(&quotient.width()))
        };
        let guessed = match guess(centre, radius) {
            Some(rational) => Some(Expression::from(rational)),
            None if task.unknowns.contains(&Symbol::pi()) => None,
            None => in_turns().map(|multiple| Expression::pi().times(&multiple.into(), task.control)).transpose()?,
        };
        let Some(guessed) = guessed else { return Ok(None) };
        let value = guessed.enclosure(2 * bits, task.control)?;
        Ok(value.is_some_and(|value| within.contains(&value)).then_some(guessed))
    }

    /// Finds the point exactly, if it is simple enough. The equations must have no other root within the box.
    pub fn recognize(&mut self, equations: &[Expression], within: &[Interval<Float>], task: &Task) -> Result<()> {
        if self.known.iter().any(Option::is_none) && self.enclosure.may_be_real() {
            let mut guessed = Vec::new();
            for (k, (&x, known)) in task.unknowns.iter().zip(&self.known).enumerate() {
                let Some(value) =
                    known.clone().map_or_else(|| self.guess(k, &within[k], task), |known| Ok(Some(known)))?
                else {
                    return Ok(());
                };
                guessed.push((x, value));
            }
            for equation in equations {
                match equation.substitute(&guessed, task.control) {
                    Ok(value) if value.is_zero() || value.vanishes_by_algebra(task.control)? => {}
                    Err(Error::Cancelled) => return Err(Error::Cancelled),
                    _ => return Ok(()),
                }
            }
            self.enclosure.real |= guessed.iter().all(|(_, value)| value.has_real_coefficients());
            self.known = guessed.into_iter().map(|(_, value)| Some(value)).collect();
        }
        self.adopt_known();
        Ok(())
    }

    /// Encloses a real point afresh from its exact coordinates, which must all be known.
    pub fn enclose_known(&mut self, bits: u32, task: &Task) -> Result<()> {
        for (k, known) in self.known.iter().flatten().enumerate() {
            let ball = known.ball(bits, task.control)?;
            (self.enclosure.centre[k], self.enclosure.radii[k]) = (ball.centre, ball.radius);
        }
        Ok(())
    }

    /// A zero is enclosed exactly, and a point of exact numbers is kept as one.
    fn adopt_known(&mut self) {
        for k in (0..self.known.len()).filter(|&k| self.known[k].as_ref().is_some_and(Expression::is_zero)) {
            let zero = Float::zero().rounded(self.enclosure.bits().max(64));
            (self.enclosure.centre[k], self.enclosure.radii[k]) =
                (Complex { re: zero.clone(), im: zero }, Magnitude::ZERO);
        }
        self.enclosure.exact =
            self.known.iter().map(|known| known.as_ref()?.as_number()?.as_exact().cloned()).collect();
    }
}

/// Holds real points against conditions.
pub(super) struct Judge<'a> {
    task: &'a Task<'a>,
    conditions: Vec<(Condition, Program)>,
}

impl<'a> Judge<'a> {
    pub fn new(task: &'a Task, conditions: Vec<Condition>) -> Result<Self> {
        let compiled = |condition: Condition| {
            Ok((condition.clone(), Program::new(&[condition.expression], &task.unknowns, task.control)?))
        };
        Ok(Self { task, conditions: conditions.into_iter().map(compiled).collect::<Result<_>>()? })
    }

    /// The bits of the longest number in a condition.
    pub fn height(&self) -> f64 {
        self.conditions.iter().map(|(_, program)| program.height()).fold(0.0, f64::max)
    }

    pub fn machines<T: End>(&self, bits: u32) -> Result<Vec<(Machine<'_, T>, Requirement)>> {
        self.conditions
            .iter()
            .map(|(condition, program)| Ok((Machine::new(program, bits)?, condition.requirement)))
            .collect()
    }

    pub fn placement(&self, root: &Candidate) -> Result<Placement> {
        let (sides, bits, control) = (root.real_box(), root.enclosure.bits().max(64), self.task.control);
        let mut worst = Placement::In;
        for ((condition, _), (mut machine, requirement)) in self.conditions.iter().zip(self.machines::<Float>(bits)?) {
            let mut placement = Placement::in_box(machine.evaluate(&sides), machine.value(0), requirement);
            if matches!(placement, Placement::OnEdge | Placement::Unproved) {
                match condition.expression.substitute(&root.known_values(&self.task.unknowns), control) {
                    Err(Error::Undefined { .. }) => placement = Placement::Out,
                    Err(error) => return Err(error),
                    Ok(value) if value.holds_any(&self.task.unknowns) => {}
                    Ok(_) if self.has_imaginary_root(&condition.expression, root)? => placement = Placement::Out,
                    Ok(value) => {
                        placement = value
                            .sign_if_known(control)?
                            .map_or(placement, |sign| Placement::by_sign(sign, requirement))
                    }
                }
            }
            worst = worst.max(placement);
        }
        Ok(worst)
    }

    /// Substitution takes the square root of a negative number, which is no real value.
    fn has_imaginary_root(&self, expression: &Expression, root: &Candidate) -> Result<bool> {
        let (unknowns, control, mut radicals) = (&self.task.unknowns, self.task.control, Vec::new());
        expression.without_radicals(unknowns, &mut radicals, control)?;
        let is_real =
            |value: &Expression| Ok(value.substitute(&root.known_values(unknowns), control)?.has_real_coefficients());
        Ok(radicals.iter().map(|radical| is_real(&radical.value)).collect::<Result<Vec<_>>>()?.contains(&false))
    }

    /// ‖J⁻¹‖₂ of the user's own equations, for each root that lacks it. It is not a number where J does not exist.
    pub fn give_conditions(&self, all: &mut [Candidate]) -> Result<()> {
        let (task, n) = (self.task, self.task.unknowns.len());
        let program = Program::with_slopes(&task.equations, &task.unknowns, task.control)?;
        let condition = |Candidate { enclosure, .. }: &Candidate| {
            if enclosure.cond.is_some() || enclosure.multiplicity > 1 || task.equations.len() < n {
                return Ok(enclosure.cond.clone());
            }
            let bits = 2 * enclosure.bits().max(64);
            let jacobian = program.jacobian_at(&enclosure.centre, bits);
            let smallest = if jacobian.iter().all(Entry::finite) {
                singular_values(&jacobian, bits, task.control)?.swap_remove(n - 1)
            } else {
                f64::NAN.into()
            };
            Ok(Some(smallest.inverse().rounded_within_range(DOUBLE)))
        };
        let found = parallel::map(all, condition)?;
        all.iter_mut().zip(found).for_each(|(root, cond)| root.enclosure.cond = cond);
        Ok(())
    }
}

/// Puts each root into decimals, with more digits where boxes would meet. Gives those that are too vague for that.
pub(super) fn needing_more(all: &mut [Candidate], digits: usize) -> Vec<usize> {
    let (mut digits, mut vague) = (vec![digits; all.len()], Vec::new());
    loop {
        parallel::update(all, 16, |k, root| {
            root.adopt_known();
            let Candidate { enclosure, .. } = root;
            let is_sharp = enclosure.accuracy() >= f64::from(accuracy_for(digits[k]))
                && (enclosure.real || !enclosure.may_be_real());
            root.shown = is_sharp.then(|| printed(enclosure, digits[k]));
        });
        let boxes: Vec<_> = all
            .iter()
            .map(|root| root.shown.as_ref().map_or(&root.enclosure, |shown| &shown.enclosure).clone())
            .collect();
        let crowded = distinct_in_order(overlapping(&boxes).into_iter().flat_map(<[usize; 2]>::from));
        let can_shrink = |k: &&usize| all[**k].shown.is_some() && all[**k].enclosure.radius() > Magnitude::ZERO;
        if crowded.iter().any(|k| can_shrink(&k)) {
            crowded.iter().filter(can_shrink).for_each(|&k| digits[k] += (digits[k] / 4).max(2));
            continue;
        }
        vague.extend((0..all.len()).filter(|k| all[*k].shown.is_none() || crowded.binary_search(k).is_ok()));
        return vague;
    }
}

/// Of roots that have been put into decimals.
pub(super) fn listed(all: Vec<Candidate>) -> Vec<Root> {
    let root = |Candidate { enclosure, known, placement, shown }| {
        let formulas = Vec::into_iter(known).collect::<Option<Vec<_>>>();
        Some(Root { formulas, ..Root::new(&enclosure, shown?, placement == Placement::OnEdge) })
    };
    Root::sorted(all.into_iter().filter_map(root).collect())
}
