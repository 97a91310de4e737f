//! The search through all boxes, at rising precision.

use std::collections::VecDeque;

use super::model::Model;
use super::newton::{Isolation, Sides, converted, intersection};
use super::pruning::{Piece, Pruner, Verdict};
use crate::control::Limit;
use crate::error::{Error, Result};
use crate::number::{DOUBLE, End, Float, Interval, Real, clusters, hull};
use crate::parallel;
use crate::solve::solution::Obstacle;

/// A box in software floats counts as so many against the limit.
const SOFTWARE_COST: u64 = 200;
/// Each root that a sweep finds earns it so many more boxes.
const PATIENCE_FOR_A_ROOT: u64 = 500;

/// A root, perhaps found more than once, and perhaps just outside the user's box.
pub(super) struct Proved {
    pub isolation: Isolation<Float>,
    /// The number of the form of the equations that it is a root of.
    pub form: usize,
    pub bits: u32,
}

/// Outside these boxes there is no root.
#[derive(Default)]
pub(super) struct Findings {
    pub proved: Vec<Proved>,
    pub undecided: Vec<(Sides<Float>, Obstacle)>,
    pub stopped: Option<Error>,
    spent: u64,
    /// The hull of each cluster of boxes that the last precision left open.
    origins: Vec<Sides<Float>>,
}

/// What came of one piece, after a quota of work.
struct Harvest<T> {
    proved: Vec<Proved>,
    stuck: Vec<Sides<T>>,
    left: Vec<Piece<T>>,
    boxes: u64,
}

fn harvest<T: End>(mut pruner: Pruner<T>, piece: &Piece<T>, quota: u64) -> Harvest<T> {
    let mut found = Harvest { proved: Vec::new(), stuck: Vec::new(), left: vec![piece.clone()], boxes: 0 };
    while let Some(piece) = found.left.pop_if(|_| found.boxes < quota) {
        found.boxes += 1;
        match pruner.examine(piece) {
            Verdict::NoRoot => {}
            Verdict::Root(Isolation { region, root }, form) => {
                let [region, root] = [region, root].map(|sides| converted(&sides, pruner.bits));
                found.proved.push(Proved { isolation: Isolation { region, root }, form, bits: pruner.bits });
            }
            Verdict::Narrowed(piece) => found.left.push(piece),
            Verdict::Split(halves) => found.left.extend(halves),
            Verdict::Stuck(sides) => found.stuck.push(sides),
        }
    }
    found
}

fn obstacle_in(sides: &[Interval<Float>], pruner: &mut Pruner<Float>) -> Obstacle {
    if pruner.is_smooth(sides) { Obstacle::MultipleRoot } else { Obstacle::NotSmooth }
}

impl Findings {
    pub fn new(model: &Model) -> Result<Self> {
        let (mut findings, most_bits) = (Self::default(), model.most_bits());
        let mut open = vec![model.whole(most_bits)?];
        // Doubles are no use on a box that they cannot hold, or cannot split.
        let fits = |side: &Interval<Float>| {
            let (size, width) = (side.magnitude().log_2(), side.width().log_2());
            size < 900.0 && width > -700.0 && width > size - 36.0
        };
        if open[0].iter().all(fits) {
            open = findings.sweep::<f64>(model, open, DOUBLE, most_bits)?;
        }
        let mut bits = 128;
        while !open.is_empty() {
            open = findings.sweep::<Float>(model, open, bits, most_bits)?;
            bits *= 2;
        }
        Ok(findings)
    }

    /// Searches at one precision, and gives the boxes that are worth more. The pieces are taken in turn, each for a
    /// quota, so that a hopeless one starves no other, and the result does not depend on the number of threads.
    fn sweep<T: End>(
        &mut self,
        model: &Model,
        open: Vec<Sides<Float>>,
        bits: u32,
        most_bits: u32,
    ) -> Result<Vec<Sides<Float>>> {
        const AT_ONCE: usize = 64;
        let (control, pruner) = (model.task.control, Pruner::<T>::new(model, bits)?);
        let (cost, quota) = if bits == DOUBLE { (1, 512) } else { (SOFTWARE_COST * u64::from(bits / 512 + 1), 32) };
        let within = open.iter().filter_map(|sides| intersection(&converted(sides, bits), &pruner.whole));
        let (mut waiting, mut stuck): (VecDeque<Piece<T>>, Vec<Sides<T>>) =
            (within.map(Piece::new).collect(), Vec::new());
        const STEPS: usize = 100;
        control.begin("searching the box", STEPS);
        let (mut open_share, mut shown) = (1.0, 0);
        let volume =
            |piece: &Piece<T>| (0..piece.sides.len()).map(|k| pruner.share(&piece.sides, k)).sum::<f64>().exp2();
        let (patience, before) = (self.patience(&pruner), (self.spent, self.proved.len()));
        while !waiting.is_empty()
            && (self.spent - before.0) / cost
                <= patience.saturating_add(PATIENCE_FOR_A_ROOT * (self.proved.len() - before.1) as u64)
        {
            match control.allow(Limit::Boxes, self.spent as f64) {
                Err(error @ Error::Limit { .. }) => {
                    self.stopped = Some(error);
                    break;
                }
                outcome => outcome?,
            }
            let round: Vec<_> = waiting.drain(..waiting.len().min(AT_ONCE)).collect();
            // A lone piece soon makes work for the other threads.
            let quota = if round.len() == 1 { quota / 8 } else { quota };
            for found in parallel::map(&round, |piece| control.check().map(|()| harvest(pruner.clone(), piece, quota)))?
            {
                open_share += found.left.iter().map(volume).sum::<f64>();
                self.spent += cost * found.boxes;
                self.proved.extend(found.proved);
                stuck.extend(found.stuck);
                waiting.extend(found.left);
            }
            open_share -= round.iter().map(volume).sum::<f64>();
            while (shown as f64) < (1.0 - open_share) * STEPS as f64 {
                shown += 1;
                control.step()?;
            }
            control.allow(Limit::Roots, self.proved.len() as f64).or_else(|error| {
                self.stopped = Some(error);
                control.check()
            })?;
            control.allow_numbers(((stuck.len() + waiting.len()) * (pruner.whole.len() + 1)) as f64, 0.0)?;
            if self.stopped.is_some() {
                break;
            }
        }
        if !waiting.is_empty() || self.stopped.is_some() {
            stuck.extend(waiting.into_iter().map(|piece| piece.sides));
            self.give_up(stuck, bits, model, most_bits)?;
            return Ok(Vec::new());
        }
        self.sort_out(model, stuck, bits, most_bits)
    }

    /// How many boxes a sweep may take before it finds a root. Close to a root of multiplicity 3 or more, the boxes must
    /// shrink faster than their distance from it, so no precision ever clears them.
    fn patience<T: End>(&self, pruner: &Pruner<T>) -> u64 {
        const FOR_A_CLUSTER: u64 = 2500;
        /// A cluster is small if no side has more than 2 to this power of the whole box's.
        const SMALL: f64 = -5.0;
        let is_small =
            |hull: &Sides<Float>| (0..hull.len()).all(|k| pruner.share(&converted(hull, pruner.bits), k) < SMALL);
        if !self.origins.is_empty() && self.origins.iter().all(is_small) {
            FOR_A_CLUSTER * self.origins.len() as u64
        } else {
            u64::MAX
        }
    }

    /// The boxes are gathered by the cluster that they came from, or else anew.
    fn give_up<T: End>(&mut self, mut boxes: Vec<Sides<T>>, bits: u32, model: &Model, most_bits: u32) -> Result<()> {
        /// More are not worth sorting, or listing.
        const MOST_SORTED: usize = 50_000;
        const MOST_LISTED: usize = 10;
        let mut groups: Vec<Vec<Sides<T>>> = Vec::new();
        for origin in &self.origins {
            let origin = converted(origin, bits);
            groups.push(boxes.extract_if(.., |sides| intersection(sides, &origin).is_some()).collect());
        }
        let sorted = (boxes.len() <= MOST_SORTED)
            .then(|| clusters(boxes.clone(), |sides| sides))
            .filter(|all| all.len() <= MOST_LISTED);
        groups.extend(sorted.unwrap_or(vec![boxes]));
        let mut fine = Pruner::<Float>::new(model, most_bits)?;
        for sides in
            groups.iter().filter(|group| !group.is_empty()).map(|group| converted(&hull(group), most_bits.max(bits)))
        {
            let obstacle = if self.stopped.is_some() { Obstacle::Limit } else { obstacle_in(&sides, &mut fine) };
            self.undecided.push((sides, obstacle));
        }
        Ok(())
    }

    /// More bits cannot help on a curve of roots, which stays flat at any precision.
    fn sort_out<T: End>(
        &mut self,
        model: &Model,
        stuck: Vec<Sides<T>>,
        bits: u32,
        most_bits: u32,
    ) -> Result<Vec<Sides<Float>>> {
        if stuck.is_empty() {
            return Ok(Vec::new());
        }
        let (fine_bits, mut open) = (most_bits.max(2 * bits), Vec::new());
        let mut fine = Pruner::<Float>::new(model, fine_bits)?;
        self.origins.clear();
        for cluster in clusters(stuck, |sides| sides) {
            model.task.control.check()?;
            let samples = [1, 3, 5].map(|sixth| converted(&cluster[cluster.len() * sixth / 6], fine_bits));
            let flat = samples.iter().filter(|sides| fine.is_flat(sides, fine_bits)).count();
            let whole = converted(&hull(&cluster), fine_bits);
            match () {
                () if 2 * flat > samples.len() => self.undecided.push((whole, Obstacle::Curve)),
                () if bits < most_bits => {
                    open.extend(cluster.iter().map(|sides| converted(sides, bits)));
                    self.origins.push(whole);
                }
                () => {
                    let obstacle = obstacle_in(&whole, &mut fine);
                    self.undecided.push((whole, obstacle));
                }
            }
        }
        Ok(open)
    }
}
