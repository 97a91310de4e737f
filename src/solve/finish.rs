//! Refines what the search found until every claim about it is proved, and it is fit to print.

use std::f64::consts::LOG2_10;

use super::census::{Known, Size};
use super::decimals::{Printed, accuracy_for, printed};
use super::enclosure::{Enclosure, overlapping};
use super::proof::{Evidence, Proof};
use super::rational::{Recognizer, accuracy_to_recognize, tighten};
use super::search::{Represented, Search};
use crate::algebra::{Equations, Evaluator};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::matrix::{Matrix, singular_values};
use crate::number::{Ball, Bound, DOUBLE, Field, Float, Magnitude};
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

/// The roots on their way to print: the certified ones first, and then those of each representation.
pub(super) struct Finish<'a> {
    search: Search<'a>,
    pub roots: Vec<Enclosure>,
    digits: Vec<usize>,
    real_count: Option<RealCount>,
}

impl<'a> Finish<'a> {
    pub fn new(search: Search<'a>, digits: usize) -> Self {
        let mut roots = Vec::new();
        if !matches!(search.census.known(), Known::Counted(Size::Infinite { .. } | Size::Finite(0), _)) {
            roots.extend_from_slice(&search.simple.roots);
            search.represented.iter().for_each(|group| roots.extend_from_slice(&group.roots));
        }
        Self { digits: vec![digits; roots.len()], roots, search, real_count: None }
    }

    pub fn evidence(&self) -> Evidence {
        Evidence { real_count: self.real_count.map(|count| count.proof), ..self.search.census.evidence() }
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
        let Search { equations, control, .. } = self.search;
        let recognizer = Recognizer::new(equations);
        control.begin("separating the roots", 0);
        for round in 0.. {
            // A box may be narrowed to a rational root in it only if it is known to hold no other.
            let are_apart = has_all && overlapping(&self.roots).is_empty();
            let alone = if are_apart { self.roots.len() } else { self.search.simple.roots.len().min(self.roots.len()) };
            parallel::update(&mut self.roots[..alone], 1, |_, root| recognizer.recognize(root));
            if are_apart && !equations.is_real() {
                self.decide_real(&count_real)?;
            }
            for root in self.roots.iter_mut().filter(|root| root.multiplicity == 1 && root.cond.is_none()) {
                root.cond = condition(equations, root, control)?;
            }
            for k in self.crowded() {
                self.digits[k] += (self.digits[k] / 4).max(FEWEST_NEW_DIGITS);
            }
            let mut demands = if round == 0 { self.rational_suspects() } else { vec![None; self.roots.len()] };
            let to_recognize = parallel::map(&self.roots, |root| Ok(accuracy_to_recognize(root)))?;
            for (k, to_recognize) in to_recognize.into_iter().enumerate() {
                let to_print = self.is_vague(k).then(|| accuracy_for(self.digits[k]));
                if let Some(accuracy) = to_recognize.max(to_print) {
                    demands[k] = demands[k].max(Some(accuracy.max(self.roots[k].bits())));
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
        let equations = self.search.equations;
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

    /// A representation renews all its roots together.
    fn refine(&mut self, mut demands: Demands) -> Result<()> {
        let Search { control, simple, represented, .. } = &mut self.search;
        demands.iter().flatten().try_for_each(|&accuracy| control.allow(Limit::Precision, accuracy.into()))?;
        for (root, demand) in self.roots.iter_mut().zip(&mut demands).filter(|(root, _)| root.exact.is_some()) {
            demand.take().into_iter().for_each(|accuracy| tighten(root, 2 * accuracy));
        }
        let mut start = simple.roots.len();
        if let Some(certifier) = &simple.certifier {
            let refine =
                |k: usize| demands[k].map(|accuracy| certifier.refine(&self.roots[k], accuracy, control)).transpose();
            for (k, refined) in parallel::indexed(start, refine)?.into_iter().enumerate() {
                refined.into_iter().for_each(|root| self.roots[k] = root);
            }
        }
        for Represented { isolator, roots } in represented {
            let places = start..start + roots.len();
            start = places.end;
            if let Some(&accuracy) = demands[places.clone()].iter().flatten().max() {
                self.roots[places].clone_from_slice(&isolator.enclosures(accuracy, control)?);
            }
        }
        Ok(())
    }
}

fn crowded_among(boxes: &[Enclosure]) -> Vec<usize> {
    distinct_in_order(overlapping(boxes).into_iter().flat_map(<[usize; 2]>::from))
}

/// 1/σ_min(J) at a simple root, if the box is tight enough to give six digits of it.
fn condition(equations: &Equations, root: &Enclosure, control: &Control) -> Result<Option<Float>> {
    /// Seven digits, so that six survive rounding.
    const SURE_BITS: i64 = 24;
    let (n, bits) = (equations.unknowns, root.bits());
    let point: Vec<_> =
        root.centre.iter().zip(&root.radii).map(|(z, &radius)| Ball { centre: z.clone(), radius }).collect();
    let jacobian = Evaluator::new(&equations.jacobian(), n).map(|c| Ball::<Float>::from_exact(c, bits)).at(&point);
    let error = jacobian.iter().fold(Magnitude::ZERO, |sum, entry| sum.sum(entry.radius));
    let centres = Matrix::from_vec(jacobian.len() / n, n, jacobian.into_iter().map(|entry| entry.centre).collect());
    let smallest = singular_values(&centres, bits, control)?.swap_remove(n - 1);
    Ok((error.shifted(SURE_BITS) < Magnitude::below(&smallest))
        .then(|| smallest.inverse().rounded_within_range(DOUBLE)))
}
