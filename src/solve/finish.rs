//! Refines what the search found until every claim about it is proved, and it is fit to print.

use std::f64::consts::LOG2_10;

use super::condition::Slopes;
use super::decimals::{Printed, accuracy_for, printed};
use super::enclosure::{Enclosure, overlapping};
use super::proof::Proof;
use super::rational::{Recognizer, accuracy_to_recognize, tighten};
use super::source::Sourced;
use crate::algebra::Equations;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::Magnitude;
use crate::order::distinct_in_order;
use crate::parallel;

/// How many roots of a system with complex coefficients are real.
#[derive(Clone, Copy)]
pub(super) struct RealCount {
    pub roots: usize,
    pub proof: Proof,
}

/// For each root, the bits to which it is to be enclosed, if it needs more.
type Demands = Vec<Option<u32>>;

/// The roots on their way to print.
pub(super) struct Finish<'a> {
    equations: &'a Equations,
    control: &'a Control,
    sources: Vec<Sourced>,
    pub roots: Vec<Enclosure>,
    digits: Vec<usize>,
    /// Where it had to be made.
    pub real_count: Option<RealCount>,
}

impl<'a> Finish<'a> {
    pub fn new(equations: &'a Equations, sources: Vec<Sourced>, digits: usize, control: &'a Control) -> Self {
        let roots = sources.iter().map(|root| root.enclosure.clone()).collect();
        Self { equations, control, digits: vec![digits; sources.len()], roots, sources, real_count: None }
    }

    /// Each root as it would be printed now, or `None` if it is not yet fit for that.
    pub fn shown(&self) -> Result<Vec<Option<Printed>>> {
        let shown = parallel::indexed(self.roots.len(), |k| Ok(printed(&self.roots[k], self.digits[k])))?;
        let crowded = crowded_among(&shown.iter().map(|root| root.enclosure.clone()).collect::<Vec<_>>());
        let settled =
            |(k, root): (usize, Printed)| (crowded.binary_search(&k).is_err() && !self.is_vague(k)).then_some(root);
        Ok(shown.into_iter().enumerate().map(settled).collect())
    }

    fn is_vague(&self, k: usize) -> bool {
        let root = &self.roots[k];
        root.multiplicity == 1 && root.cond.is_none()
            || root.accuracy() < f64::from(accuracy_for(self.digits[k]))
            || !root.real && root.may_be_real()
    }

    /// `has_all` tells that the search came to its end. `count_real` is asked only for complex coefficients.
    pub fn run(&mut self, has_all: bool, count_real: impl Fn() -> Result<RealCount>) -> Result<()> {
        /// Crowded roots get a quarter more digits in each round, and at least this many.
        const FEWEST_NEW_DIGITS: usize = 4;
        let Self { equations, control, .. } = *self;
        let (recognizer, slopes) = (Recognizer::new(equations), std::sync::OnceLock::new());
        control.begin("separating the roots", 0);
        for round in 0.. {
            // A box may be narrowed to a rational root in it only if it is known to hold no other.
            let are_apart = has_all && overlapping(&self.roots).is_empty();
            parallel::update(&mut self.roots, 1, |k, root| {
                if are_apart || !has_all && self.sources[k].is_certified() && root.cond.is_some() {
                    recognizer.recognize(root);
                }
            });
            if are_apart && !equations.is_real() {
                self.decide_real(&count_real)?;
            }
            let condition = |root: &Enclosure| match (root.multiplicity, &root.cond) {
                (1, None) => slopes.get_or_init(|| Slopes::new(equations)).condition(root, control),
                (_, cond) => Ok(cond.clone()),
            };
            let conditions = parallel::map(&self.roots, condition)?;
            self.roots.iter_mut().zip(conditions).for_each(|(root, cond)| root.cond = cond);
            for k in self.crowded() {
                self.digits[k] += (self.digits[k] / 4).max(FEWEST_NEW_DIGITS);
            }
            let mut demands = if round == 0 { self.rational_suspects() } else { vec![None; self.roots.len()] };
            let to_recognize = parallel::map(&self.roots, |root| Ok(accuracy_to_recognize(root)))?;
            for (k, to_recognize) in to_recognize.into_iter().enumerate() {
                let to_print = self.is_vague(k).then(|| accuracy_for(self.digits[k]));
                if let Some(accuracy) = to_recognize.max(to_print) {
                    // What more bits did not settle before may need many more.
                    let known = self.roots[k].accuracy().clamp(0.0, self.roots[k].bits().into()) as u32;
                    demands[k] =
                        demands[k].max(Some(accuracy.max(known + known / 2 * u32::from(round > 0) + 16 * round)));
                }
            }
            if demands.iter().all(Option::is_none) && self.crowded().is_empty() {
                break;
            }
            self.refine(demands)?;
        }
        Ok(())
    }

    /// The roots whose printed boxes may meet another's.
    fn crowded(&self) -> Vec<usize> {
        let widened = |(root, &digits): (&Enclosure, &usize)| {
            let exponent = root.log_size().max(Magnitude::LOWEST_LOG) - digits as f64 * LOG2_10;
            let radii = vec![Magnitude::new(1.0, exponent.ceil() as i64 + 1); root.radii.len()];
            Enclosure { radii, ..root.clone() }
        };
        crowded_among(&self.roots.iter().zip(&self.digits).map(widened).collect::<Vec<_>>())
    }

    /// In a small system, the real roots get enough bits to show a fraction as long as the coefficients can make.
    fn rational_suspects(&self) -> Demands {
        /// Roots times terms: refining all of them then takes milliseconds.
        const SMALL: usize = 200;
        const MOST_BITS: f64 = 8192.0;
        /// A determinant is a little longer than its entries together.
        const GROWTH_BITS: f64 = 4.0;
        let equations = self.equations;
        let bits = (2.0 * equations.unknowns as f64 * (equations.height() + GROWTH_BITS)).min(MOST_BITS) as u32;
        let is_small = self.roots.len() == 1 || self.roots.len() * equations.terms() <= SMALL;
        let is_suspect =
            |root: &Enclosure| is_small && root.real && root.exact.is_none() && root.accuracy() < f64::from(bits);
        self.roots.iter().map(|root| is_suspect(root).then_some(bits)).collect()
    }

    /// Each real root lies in a box that may be real, so once such boxes are as few as those roots, they all hold one.
    fn decide_real(&mut self, count_real: impl Fn() -> Result<RealCount>) -> Result<()> {
        if self.roots.iter().all(|root| root.real || !root.may_be_real()) {
            return Ok(());
        }
        let count = *self.real_count.insert(self.real_count.map_or_else(count_real, Ok)?);
        if self.roots.iter().filter(|root| root.may_be_real()).count() == count.roots {
            self.roots.iter_mut().for_each(|root| root.real = root.may_be_real());
        }
        Ok(())
    }

    fn refine(&mut self, demands: Demands) -> Result<()> {
        let refined = |k: usize| {
            let (mut root, Some(accuracy)) = (self.roots[k].clone(), demands[k]) else { return Ok(None) };
            self.control.step()?;
            self.control.allow(Limit::Precision, accuracy.into())?;
            if root.exact.is_some() {
                tighten(&mut root, 2 * accuracy);
                return Ok(Some(root));
            }
            let Enclosure { centre, radii, real, .. } = self.sources[k].refined(accuracy, self.control)?;
            Ok(Some(Enclosure { centre, radii, real: real || root.real, ..root }))
        };
        self.control.begin("refining the roots", demands.iter().flatten().count());
        for (k, refined) in parallel::indexed(demands.len(), refined)?.into_iter().enumerate() {
            refined.into_iter().for_each(|root| self.roots[k] = root);
        }
        Ok(())
    }
}

fn crowded_among(boxes: &[Enclosure]) -> Vec<usize> {
    distinct_in_order(overlapping(boxes).into_iter().flat_map(<[usize; 2]>::from))
}
