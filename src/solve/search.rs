//! The order in which things are tried: the cheapest first, each stopped as soon as the count is met.

use super::census::{Known, Size, Sought};
use super::certify::Precision;
use super::found::Found;
use super::paths::Tracking;
use super::proof::Proof;
use super::represented;
use super::roots::Roots;
use super::source::{Source, Sourced, paired};
use crate::algebra::{Demand, Equations, Group, Images, Representation, complete_intersection};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::parallel;
use crate::poly::{Polynomial, System};

/// Square systems whose roots are simple, and are those of some multiplicity.
type Intersections = Vec<(usize, Vec<Polynomial>)>;

pub(super) struct Search<'a> {
    found: Found<'a>,
    /// Multiple roots, and all those of a system that is not square.
    represented: Vec<Sourced>,
    intersections: Intersections,
    /// Where the search has gone on to the isolated roots among infinitely many, what those are known to be.
    whole: Option<Roots>,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a System, equations: &'a Equations, control: &'a Control) -> Self {
        let found = Found::new(system, equations, control);
        Self { found, represented: Vec::new(), intersections: Vec::new(), whole: None }
    }

    /// The quickest try. Tells whether that leaves no root to find, or infinitely many.
    pub fn begin(&mut self) -> Result<bool> {
        if self.found.certifier.is_some() {
            Tracking::new(&mut self.found).quickly()?;
        }
        Ok(self.found.postponed.is_empty() && self.found.count_missing(Sought::All)? == 0)
    }

    /// Finds every isolated root.
    pub fn persist(&mut self) -> Result<()> {
        self.found.include_postponed()?;
        if let Size::Infinite { dimension } = self.found.size()? {
            self.whole = Some(Roots::new(dimension as i64, self.found.census.evidence().proof()));
            // By Krull's theorem, fewer equations than unknowns leave no root isolated.
            if self.found.equations.polynomials.len() < self.found.equations.unknowns {
                return Ok(());
            }
            self.found.census.turn_to_isolated_roots();
            if self.found.count_missing(Sought::All)? > 0 {
                self.begin()?;
                self.found.include_postponed()?;
            }
        }
        if self.found.certifier.is_some() {
            Tracking::new(&mut self.found).carefully()?;
        }
        if self.found.count_missing(Sought::All)? > 0 { self.by_elimination() } else { Ok(()) }
    }

    /// What is known after an error that stopped the work, if one did, and the systems that are still to be solved.
    pub fn into_roots(self, error: Option<Error>) -> Result<(Roots, Intersections)> {
        let (known, proof) = (self.found.census.known(), self.found.census.evidence().proof());
        let mut roots = match (self.whole, known, &error) {
            (Some(whole), Known::Counted(Size::Infinite { .. }, _), _) => Roots { proof: Proof::Exact, ..whole },
            (Some(whole), ..) => Roots { proof, ..whole },
            (None, Known::Nothing, Some(error)) => return Err(error.clone()),
            (None, Known::Counted(size, _), _) => Roots::new(size.dimension(), proof),
            (None, Known::Nothing | Known::Finite, _) => Roots::new(0, proof),
        };
        roots.unless_stopped(error.map_or(Ok(()), Err))?;
        roots.total = match known {
            Known::Counted(Size::Finite(total), _) => Some(total),
            _ => roots.stopped.is_none().then_some(0),
        };
        if let Some(certifier) = self.found.certifier {
            let simple = self
                .found
                .roots
                .into_iter()
                .map(|root| Sourced::new(root, Source::Simple(certifier.clone())))
                .collect();
            roots.list = if self.found.equations.is_real() { paired(simple) } else { simple };
        }
        roots.list.extend(self.represented);
        Ok((roots, self.intersections))
    }

    /// The route that always ends: exact equations for the roots of each multiplicity.
    fn by_elimination(&mut self) -> Result<()> {
        let Found { system, equations, control, .. } = self.found;
        let (groups, wanted) = (self.found.census.count_groups()?.to_vec(), self.found.census.count_simple()?);
        let (can_certify, lacks_simple) = (self.found.certifier.is_some(), self.found.roots.len() < wanted);
        let demand = |group: &Group| match group.multiplicity {
            1 if !lacks_simple => Demand::Nothing,
            1 if can_certify => Demand::Candidates,
            _ => Demand::Proof,
        };
        let mut demands: Vec<_> = groups.iter().map(demand).collect();
        let images = Images { equations, locus: self.found.census.locus(), groups: &groups };
        for (k, demand) in demands.iter_mut().enumerate().filter(|(_, demand)| **demand == Demand::Proof) {
            if let Some(generators) = complete_intersection(system, &images, k, control)? {
                self.intersections.push((groups[k].multiplicity, generators));
                *demand = Demand::Nothing;
            }
        }
        for representation in Representation::lift(&images, &demands, control)? {
            let roots = represented::roots(&representation, control)?;
            match representation.multiplicity == 1 && can_certify {
                true => self.include_simple(&roots, wanted)?,
                false => self.represented.extend(roots),
            }
        }
        Ok(())
    }

    fn include_simple(&mut self, roots: &[Sourced], wanted: usize) -> Result<()> {
        use Precision::{DoubleDouble, Hardware, Software};
        let (control, mut accuracy) = (self.found.control, 96);
        while self.found.roots.len() < wanted {
            let centres = parallel::map(roots, |root| Ok(root.refined(accuracy, control)?.centre))?;
            self.found
                .include_each(centres, &[Hardware, DoubleDouble, Software(2 * accuracy), Software(4 * accuracy)])?;
            accuracy *= 2;
        }
        Ok(())
    }
}
