//! What is known about the number of roots, and how more is learnt. Nothing here looks for a root.

use std::sync::Arc;

use super::cells::Cells;
use super::enclosure::Enclosure;
use super::proof::{Evidence, Method};
use crate::algebra::{Counter, Equations, Group, Locus};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Ring, Scalar};
use crate::poly::{Polynomial, System};
use crate::resultant::resultant;

/// How many roots there are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Size {
    /// So many with multiplicity, which may be none.
    Finite(usize),
    Infinite {
        dimension: usize,
    },
}

impl Size {
    /// As users are told it: -1 for no root.
    pub fn dimension(self) -> i64 {
        match self {
            Self::Finite(0) => -1,
            Self::Finite(_) => 0,
            Self::Infinite { dimension } => dimension as i64,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Known {
    Nothing,
    /// The primes show finitely many roots, but a limit stopped them from being counted.
    Finite,
    Counted(Size, Method),
}

/// Which roots a step is after.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sought {
    All,
    Simple,
}

/// Each count is made once, when it is first asked for.
pub(super) struct Census<'a> {
    system: &'a System,
    equations: &'a Equations,
    control: &'a Control,
    locus: Locus,
    known: Known,
    cells: Option<Arc<Cells>>,
    counter: Option<Counter<'a>>,
    groups: Option<Vec<Group>>,
}

impl<'a> Census<'a> {
    pub fn new(system: &'a System, equations: &'a Equations, control: &'a Control) -> Self {
        Self {
            system,
            equations,
            control,
            locus: Locus::All,
            known: Known::Nothing,
            cells: None,
            counter: None,
            groups: None,
        }
    }

    /// From here on, only those are counted.
    pub fn turn_to_isolated_roots(&mut self) {
        (self.locus, self.known, self.counter, self.groups) = (Locus::Isolated, Known::Nothing, None, None);
    }

    pub fn locus(&self) -> Locus {
        self.locus
    }

    pub fn is_counted(&self) -> bool {
        matches!(self.known, Known::Counted(..))
    }

    /// Of a square system, if it is known or takes no more than so many operations.
    pub fn mixed_volume(&mut self, budget: f64) -> Result<Option<u64>> {
        if self.cells.is_none() && !self.equations.has_leading_powers() {
            self.cells = Cells::new(self.equations, budget, self.control)?.map(Arc::new);
        }
        Ok(self.cells.as_ref().map(|cells| cells.volume))
    }

    pub fn cells(&self) -> Option<Arc<Cells>> {
        self.cells.clone()
    }

    /// The least known bound on a square system's isolated roots.
    pub fn bound(&self) -> f64 {
        self.cells.as_ref().map_or(self.equations.bezout(), |cells| cells.volume as f64)
    }

    pub fn known(&self) -> Known {
        self.known
    }

    pub fn evidence(&self) -> Evidence {
        Evidence {
            count: if let Known::Counted(_, method) = self.known { method } else { Method::Primes },
            has_multiple_roots: self.groups.iter().flatten().any(|group| group.multiplicity > 1),
        }
    }

    /// Learns of distinct simple roots of a square system. If they reach Bézout's bound, they are all.
    ///
    /// So they are if they reach the mixed volume and have no zero coordinate. A curve of roots, or a root with a zero
    /// coordinate, would make the terms on some face of the polytopes vanish together, and by Bernstein's second theorem
    /// the volume would then not be reached.
    pub fn note_certified(&mut self, roots: &[Enclosure]) {
        let (count, is_off_the_axes) =
            (roots.len() as f64, |root: &Enclosure| root.balls().iter().all(|x| x.lower().is_some()));
        let is_open = !matches!(self.known, Known::Counted(_, Method::Bound)) && count > 0.0;
        if is_open && (count == self.equations.bezout() || count == self.bound() && roots.iter().all(is_off_the_axes)) {
            self.known = Known::Counted(Size::Finite(roots.len()), Method::Bound);
        }
    }

    /// Counts exactly where that is cheap, and else modulo primes.
    pub fn count(&mut self) -> Result<Size> {
        if let Known::Counted(size, _) = self.known {
            return Ok(size);
        }
        let exact = if self.locus == Locus::All { exact_size(self.system, self.control)? } else { None };
        let Some(size) = exact else {
            let size = match self.counter()?.dimension() {
                None => Size::Finite(0),
                Some(0) => {
                    self.known = Known::Finite;
                    Size::Finite(self.counter()?.total()?)
                }
                Some(dimension) => Size::Infinite { dimension },
            };
            self.known = Known::Counted(size, Method::Primes);
            return Ok(size);
        };
        self.known = Known::Counted(size, Method::Elimination);
        if let Size::Finite(total) = size {
            self.control.allow(Limit::Roots, total as f64)?;
        }
        Ok(size)
    }

    /// The roots by multiplicity, which are always counted modulo primes.
    pub fn count_groups(&mut self) -> Result<&[Group]> {
        let groups = match self.groups.take() {
            Some(groups) => groups,
            None => self.counter()?.groups()?,
        };
        Ok(self.groups.insert(groups))
    }

    pub fn count_simple(&mut self) -> Result<usize> {
        Ok(self.count_groups()?.iter().find(|group| group.multiplicity == 1).map_or(0, |group| group.roots))
    }

    fn counter(&mut self) -> Result<&mut Counter<'a>> {
        Ok(match &mut self.counter {
            Some(counter) => counter,
            empty => empty.insert(Counter::new(self.equations, self.locus, self.equations.rng(), self.control)?),
        })
    }
}

/// The number of roots, where exact arithmetic finds it cheaply: for two small equations in two unknowns.
pub(super) fn exact_size(system: &System, control: &Control) -> Result<Option<Size>> {
    let polynomials: Vec<&Polynomial> = system.exact().iter().filter(|p| !p.is_zero()).collect();
    match (&polynomials[..], system.unknowns()) {
        ([p, q], &[x, y]) if is_resultant_cheap(p, q) => {
            // Once p has a constant leading coefficient in x, no root escapes as y stays finite, and the resultant's
            // degree is the number of roots.
            for slope in 0.. {
                let shear = [(y, Polynomial::from(y).plus(&Polynomial::from(x).scaled(&Scalar::from(slope))))];
                let p = p.substitute(&shear, control)?;
                if p.degree(x) == p.total_degree() {
                    let eliminant = resultant(&p, &q.substitute(&shear, control)?, x, control)?;
                    return Ok(Some(match eliminant.is_zero() {
                        true => Size::Infinite { dimension: 1 },
                        false => Size::Finite(eliminant.total_degree() as usize),
                    }));
                }
            }
            Ok(None)
        }
        _ => Ok(None),
    }
}

fn is_resultant_cheap(p: &Polynomial, q: &Polynomial) -> bool {
    /// The cost grows with the fourth power of the degree, and with the length of the coefficients.
    const AFFORDABLE: f64 = 2e5;
    /// Square roots in the coefficients rule out the modular method.
    const MOST_IRRATIONAL_ROOTS: f64 = 16.0;
    let (m, n) = (f64::from(p.total_degree()), f64::from(q.total_degree()));
    let is_rational = p.scalars().chain(q.scalars()).all(|c| c.as_rational().is_some());
    let cost = m * n * (m + n) * (p.height().max(q.height()) + m + n);
    cost <= AFFORDABLE && (is_rational || m * n <= MOST_IRRATIONAL_ROOTS)
}
