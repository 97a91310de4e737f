//! From proved boxes to a list: each root once, refined, and placed in or out of the region.

use super::edges::{Edge, examined};
use super::model::Model;
use super::newton::{Isolation, Linear, Sides, Trial, as_box, converted, intersection, isolated};
use super::search::{Findings, Proved};
use crate::control::Limit;
use crate::error::{Error, Result};
use crate::formula::{Domain, Machine, Program};
use crate::matrix::mapped;
use crate::number::{Complex, DOUBLE, Decimal, End, Entry, Float, Interval, Real, Ring};
use crate::parallel;
use crate::solve::candidate::{Candidate, Placement, listed, needing_more};
use crate::solve::certify::largest_singular_value;
use crate::solve::decimals::accuracy_for;
use crate::solve::enclosure::overlapping;
use crate::solve::proof::Proof;
use crate::solve::solution::{Obstacle, Solution, Undecided};
use crate::solve::task::Task;

/// A root that cannot be placed is refined up to this accuracy, and one that cannot be listed up to the second.
const PATIENCE: [u32; 2] = [512, 8192];

#[derive(Clone)]
struct Refined {
    region: Sides<Float>,
    sides: Sides<Float>,
    form: usize,
    /// The precision in which it was proved.
    bits: u32,
    accuracy: u32,
    candidate: Candidate,
}

/// The machines for the first refinement, which is all that most roots need.
#[derive(Clone)]
struct Quick<'a> {
    doubles: Vec<Machine<'a, f64>>,
    wide: Vec<Machine<'a, Float>>,
    conditions: Vec<(Machine<'a, f64>, crate::formula::Requirement)>,
    bits: u32,
}

fn widest(sides: &[Interval<Float>]) -> f64 {
    sides.iter().map(|side| side.width().log_2()).fold(f64::NEG_INFINITY, f64::max)
}

/// ‖J⁻¹‖₂, if the defects show that the inverse has seven digits.
fn condition<T: End>(system: &Linear<T>, inverse: &crate::matrix::Matrix<T>) -> Option<Float> {
    let is_accurate = system.defects().iter().all(|defect| defect.magnitude() < T::roundoff(26));
    is_accurate.then(|| largest_singular_value(&mapped(inverse, |a| Complex::from_real(a.clone()))))
}

impl Refined {
    fn new(Proved { isolation: Isolation { region, root }, form, bits }: Proved) -> Self {
        Self { candidate: Candidate::from_box(&root), region, sides: root, form, bits, accuracy: 0 }
    }

    /// Relative to the largest coordinate, or while that may be zero, to the region.
    fn has_accuracy(&self, accuracy: u32) -> bool {
        let size = self.sides.iter().map(|side| side.abs().low.log_2()).fold(f64::NEG_INFINITY, f64::max);
        widest(&self.sides) + f64::from(accuracy) <= if size.is_finite() { size } else { widest(&self.region) }
    }

    /// One step of Krawczyk's method in doubles, but for the equations' values at the centre. That gains about as many
    /// bits as doubles have. Also gives the condition number.
    fn step_in_doubles(&mut self, quick: &mut Quick) -> Option<Float> {
        let mut linear = Linear::new(&mut quick.doubles[self.form], &converted(&self.sides, DOUBLE))?;
        let (wide, centre) = (&mut quick.wide[self.form], converted(&as_box(&linear.centre), quick.bits));
        (wide.evaluate(&centre) == Domain::Total).then_some(())?;
        linear.values = wide.values().map(|value| value.converted(DOUBLE)).collect();
        let inverse = linear.inverse()?;
        let system = linear.times(&inverse);
        let offsets: Sides<Float> = converted(&system.krawczyk(), quick.bits);
        self.sides = intersection(
            &centre.iter().zip(&offsets).map(|(centre, offset)| centre.plus(offset)).collect::<Vec<_>>(),
            &self.sides,
        )?;
        condition(&system, &inverse)
    }

    fn step(&mut self, machine: &mut Machine<Float>, bits: u32) -> Option<Float> {
        let linear = Linear::new(machine, &converted(&self.sides, bits))?;
        let inverse = linear.inverse()?;
        let system = linear.times(&inverse);
        self.sides = intersection(&linear.moved(&system.krawczyk()), &converted(&self.sides, bits))?;
        condition(&system, &inverse)
    }

    fn refine(&mut self, accuracy: u32, model: &Model, quick: &mut Quick) -> Result<()> {
        let (task, form) = (model.task, &model.forms[self.form]);
        let mut cond = if self.accuracy == 0 && self.bits == DOUBLE { self.step_in_doubles(quick) } else { None };
        let mut bits = (accuracy + 48).next_multiple_of(64).max(self.bits).max(self.sides[0].precision());
        while cond.is_none() || !self.has_accuracy(accuracy) {
            task.control.allow(Limit::Precision, bits.into())?;
            let mut machine = Machine::new(&form.program, bits)?;
            let mut gains = true;
            while gains && (cond.is_none() || !self.has_accuracy(accuracy)) {
                task.control.check()?;
                let before = widest(&self.sides);
                cond = self.step(&mut machine, bits);
                gains = widest(&self.sides) < before - 0.1;
            }
            bits *= 2;
        }
        self.accuracy = accuracy;
        let known = std::mem::replace(&mut self.candidate, Candidate::from_box(&self.sides)).known;
        (self.candidate.known, self.candidate.enclosure.cond) = (known, cond.filter(|_| self.form == 0));
        self.candidate.recognize(&form.equations, &self.region, task)?;
        self.place(model, quick)
    }

    fn place(&mut self, model: &Model, quick: &mut Quick) -> Result<()> {
        let sides = converted(&self.sides, DOUBLE);
        let mut verdicts = quick
            .conditions
            .iter_mut()
            .map(|(machine, requirement)| Placement::in_box(machine.evaluate(&sides), machine.value(0), *requirement));
        if self.form == 0 && verdicts.all(|verdict| verdict == Placement::In) {
            return Ok(());
        }
        let judged =
            |root: &Candidate| Ok::<_, Error>(model.judge.placement(root)?.max(model.definedness.placement(root)?));
        let is_open = matches!(judged(&self.candidate)?, Placement::OnEdge | Placement::Unproved);
        if is_open && self.candidate.known.iter().all(Option::is_none) {
            self.recognize_partly(model)?;
        }
        self.candidate.placement = judged(&self.candidate)?;
        Ok(())
    }

    /// Finds some coordinates exactly: at their guessed values as many equations must vanish for all values of the other
    /// unknowns, and the other equations must have a root in the region.
    fn recognize_partly(&mut self, model: &Model) -> Result<()> {
        let task = model.task;
        let known =
            (0..self.sides.len()).map(|k| self.candidate.guess(k, &self.region[k], task)).collect::<Result<_>>()?;
        let mut guessed = self.candidate.clone();
        guessed.known = known;
        let (values, mut rest) = (guessed.known_values(&task.unknowns), Vec::new());
        for equation in &model.forms[self.form].equations {
            match equation.substitute(&values, task.control) {
                Ok(left) if left.has_real_coefficients() => {
                    rest.extend((!left.vanishes_by_algebra(task.control)?).then_some(left))
                }
                _ => return task.control.check(),
            }
        }
        let free: Vec<usize> = (0..self.sides.len()).filter(|&k| guessed.known[k].is_none()).collect();
        if free.is_empty() || values.is_empty() || rest.len() != free.len() {
            return Ok(());
        }
        let bits = self.sides[0].precision();
        let program =
            Program::with_slopes(&rest, &free.iter().map(|&k| task.unknowns[k]).collect::<Vec<_>>(), task.control)?;
        let (sides, least): (Sides<Float>, Vec<Float>) =
            free.iter().map(|&k| (self.sides[k].clone(), self.sides[k].width())).unzip();
        if let Trial::Root(Isolation { root, .. }) = isolated(&mut Machine::new(&program, bits)?, &sides, &least, bits)
            && free.iter().zip(&root).all(|(&k, side)| self.region[k].contains(side))
        {
            self.candidate = guessed;
        }
        Ok(())
    }

    /// Its region holds no root but its own.
    fn is_same_as(&self, other: &Self) -> bool {
        let lies_in = |a: &Self, b: &Self| b.region.iter().zip(&a.sides).all(|(region, side)| region.contains(side));
        lies_in(self, other) || lies_in(other, self)
    }
}

/// With ends that print as short decimals, and still hold the box.
fn undecided(sides: &[Interval<Float>], obstacle: Obstacle) -> Undecided {
    let side = |side: &Interval<Float>| {
        let size = side.width().larger(side.magnitude().shifted(-i64::from(side.precision())));
        let place = if size.is_zero() { -300 } else { Decimal::leading_place(&size) - 1 };
        let wider = side.widened(&Decimal::power_of_ten(place).to_float(64));
        [wider.low, wider.high].map(|end| Decimal::at_place(&end, place).to_float(side.precision() + 64))
    };
    Undecided { sides: sides.iter().map(side).collect(), obstacle }
}

/// The roots that can be listed. The boxes of any others are added to `open`.
fn settled(
    proved: Vec<Proved>,
    at_edges: &[Candidate],
    open: &mut Vec<(Sides<Float>, Obstacle)>,
    model: &Model,
) -> Result<Vec<Candidate>> {
    /// Roots that share one set of machines.
    const BATCH: usize = 8;
    let task = model.task;
    let (mut all, needed): (Vec<_>, _) =
        (proved.into_iter().map(Refined::new).collect(), accuracy_for(task.options.digits) + 2);
    let quick = Quick {
        doubles: model.machines(DOUBLE)?,
        wide: model.machines(128)?,
        conditions: model.judge.machines(DOUBLE)?,
        bits: 128,
    };
    let mut demands: Vec<(usize, u32)> = (0..all.len()).map(|k| (k, needed)).collect();
    loop {
        task.control.begin("refining the roots", demands.len());
        let refined = |batch: &&[(usize, u32)]| {
            let mut quick = quick.clone();
            let refine = |&(k, accuracy): &(usize, u32)| {
                let mut root = all[k].clone();
                root.refine(accuracy, model, &mut quick).and_then(|()| task.control.step()).map(|()| (k, root))
            };
            batch.iter().map(refine).collect::<Result<Vec<_>>>()
        };
        parallel::map(&demands.chunks(BATCH).collect::<Vec<_>>(), refined)?
            .into_iter()
            .flatten()
            .for_each(|(k, root)| all[k] = root);
        let mut is_dropped: Vec<bool> = all.iter().map(|root| root.candidate.placement == Placement::Out).collect();
        for (i, j) in overlapping(&all.iter().map(|root| root.candidate.enclosure.clone()).collect::<Vec<_>>()) {
            is_dropped[j] |= all[i].is_same_as(&all[j]);
        }
        all = all.into_iter().zip(is_dropped).filter_map(|(root, is_dropped)| (!is_dropped).then_some(root)).collect();
        let mut candidates: Vec<_> = all.iter().map(|root| &root.candidate).chain(at_edges).cloned().collect();
        let vague = needing_more(&mut candidates, task.options.digits);
        let patience = |k: usize| match (vague.binary_search(&k).is_ok(), candidates[k].placement) {
            (true, _) => PATIENCE[1].max(4 * needed),
            (false, Placement::In) => 0,
            (false, _) => PATIENCE[0].max(2 * needed),
        };
        demands =
            (0..all.len()).map(|k| (k, 2 * all[k].accuracy)).filter(|&(k, accuracy)| accuracy <= patience(k)).collect();
        if demands.is_empty() {
            let is_listed = |k: usize| !vague.contains(&k) && candidates[k].placement != Placement::Unproved;
            open.extend(
                (0..candidates.len())
                    .filter(|&k| !is_listed(k))
                    .map(|k| (candidates[k].real_box(), Obstacle::NotSmooth)),
            );
            return Ok((0..candidates.len()).filter(|&k| is_listed(k)).map(|k| candidates[k].clone()).collect());
        }
    }
}

pub(in crate::solve) fn roots_in_box(task: &Task) -> Result<Solution> {
    let model = Model::new(task)?;
    let Findings { proved, undecided: all_open, stopped, .. } = Findings::new(&model)?;
    let (mut at_edges, mut open) = (Vec::new(), Vec::new());
    for (sides, obstacle) in all_open {
        match if obstacle == Obstacle::NotSmooth { examined(&sides, &model)? } else { Edge::Undecided } {
            Edge::Root(root) => at_edges.push(*root),
            Edge::NoRoot => {}
            Edge::Undecided => open.push((sides, obstacle)),
        }
    }
    let mut candidates = settled(proved, &at_edges, &mut open, &model)?;
    model.judge.give_conditions(&mut candidates)?;
    let (roots, complete) = (listed(candidates), open.is_empty());
    let dimension = if complete && roots.is_empty() { -1 } else { 0 };
    Ok(Solution {
        complete,
        distinct: roots.len(),
        real: roots.len(),
        total: complete.then_some(roots.len()),
        roots,
        stopped,
        is_real: true,

        undecided: open.iter().map(|(sides, obstacle)| undecided(sides, *obstacle)).collect(),
        ..Solution::new(task.unknowns.clone(), dimension, Proof::Subdivision)
    })
}
