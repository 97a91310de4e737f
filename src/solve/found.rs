//! The distinct simple roots of a square system that are certified so far, beside what is known of their number.

use std::sync::Arc;

use super::census::{Census, Size, Sought};
use super::certify::{Certifier, Precision};
use super::enclosure::{Enclosure, distinct};
use crate::algebra::Equations;
use crate::control::Control;
use crate::error::Result;
use crate::number::{Bound, Complex, Float, Magnitude};
use crate::parallel;
use crate::poly::System;

/// The bits to which a root is first certified; those that need more are refined later.
const FIRST_ACCURACY: f64 = 30.0;

pub(super) type Point = Vec<Complex<Float>>;

pub(super) struct Found<'a> {
    pub system: &'a System,
    pub equations: &'a Equations,
    pub control: &'a Control,
    pub rng: fastrand::Rng,
    pub census: Census<'a>,
    /// Only a square system of positive degrees has one.
    pub certifier: Option<Arc<Certifier>>,
    pub roots: Vec<Enclosure>,
    /// Candidates that need software floats of so many bits, and are so many that the equations are first factored.
    pub postponed: Vec<(Vec<Point>, u32)>,
}

impl<'a> Found<'a> {
    pub fn new(system: &'a System, equations: &'a Equations, control: &'a Control) -> Self {
        let certifier = (equations.is_square() && equations.bezout() > 0.0).then(|| Certifier::new(equations).into());
        let census = Census::new(system, equations, control);
        Self {
            system,
            equations,
            control,
            rng: equations.rng(),
            census,
            certifier,
            roots: Vec::new(),
            postponed: Vec::new(),
        }
    }

    /// Whether the number of roots is known, perhaps because those here reach a bound.
    pub fn is_counted(&mut self) -> bool {
        if self.certifier.is_some() {
            self.census.note_certified(&self.roots);
        }
        self.census.is_counted()
    }

    pub fn size(&mut self) -> Result<Size> {
        self.is_counted();
        self.census.count()
    }

    /// How far the certified roots are from the count, which is made if it is needed. Of infinitely many, none is sought.
    pub fn count_missing(&mut self, sought: Sought) -> Result<usize> {
        let found = self.roots.len();
        Ok(match self.size()? {
            Size::Infinite { .. } => 0,
            Size::Finite(total) if total == found || sought == Sought::All => total.abs_diff(found),
            Size::Finite(_) => self.census.count_simple()?.abs_diff(found),
        })
    }

    /// Certifies candidates, keeps those that are new, and gives back those that failed. A real system's roots bring
    /// their conjugates.
    pub fn include(&mut self, candidates: Vec<Point>, precision: Precision) -> Result<Vec<Point>> {
        let (Some(certifier), control) = (&self.certifier, self.control) else { return Ok(candidates) };
        control.begin("certifying", candidates.len());
        let outcomes = parallel::map(&candidates, |point| {
            control.step()?;
            certifier.certify(point, FIRST_ACCURACY, precision, control)
        })?;
        let (mut roots, mut failed) = (std::mem::take(&mut self.roots), Vec::new());
        for (candidate, outcome) in candidates.into_iter().zip(outcomes) {
            match outcome {
                Some(root) => roots.push(root),
                None => failed.push(candidate),
            }
        }
        self.roots = distinct(roots);
        if self.equations.is_real() && (self.roots.len() as f64) < self.census.bound() {
            let conjugates: Vec<_> = self.roots.iter().filter(|root| !root.real).map(Enclosure::conjugate).collect();
            self.roots.extend(conjugates);
            self.roots = distinct(std::mem::take(&mut self.roots));
        }
        Ok(failed)
    }

    /// The same in software floats, which are slow to fail, as they do at multiple roots. So a few go first, and if none
    /// of those succeeds, the rest are not tried.
    pub fn include_slowly(&mut self, mut candidates: Vec<Point>, bits: u32) -> Result<Vec<Point>> {
        const SAMPLE: usize = 4;
        for precision in [Precision::Mixed(bits), Precision::Software(bits)] {
            self.rng.shuffle(&mut candidates);
            let rest = candidates.split_off(SAMPLE.min(candidates.len()));
            let (tried, failed) = (candidates.len(), self.include(candidates, precision)?);
            candidates = if failed.len() < tried { self.include(rest, precision)? } else { rest };
            candidates.extend(failed);
        }
        Ok(candidates)
    }

    pub fn include_postponed(&mut self) -> Result<()> {
        std::mem::take(&mut self.postponed)
            .into_iter()
            .try_for_each(|(points, bits)| self.include_slowly(points, bits).map(drop))
    }

    /// Certifies candidates of which each stands for a root of its own. With too few bits Newton's method can jump to
    /// another root, so each goes through the precisions until it lies in the box that it led to.
    pub fn include_each(&mut self, mut candidates: Vec<Point>, precisions: &[Precision]) -> Result<()> {
        let zeros = vec![Magnitude::ZERO; self.equations.unknowns];
        for &precision in precisions {
            candidates
                .retain(|point| !self.roots.iter().any(|root| root.may_hold(point) && root.contains(point, &zeros)));
            let wanted = self.roots.len() + candidates.len();
            self.include(candidates.clone(), precision)?;
            if self.roots.len() >= wanted {
                break;
            }
        }
        Ok(())
    }
}
