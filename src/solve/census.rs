//! What is known about the number of roots, and how more is learnt. Nothing here looks for a root.

use super::proof::{Evidence, Method};
use crate::algebra::{Counter, Equations, Group};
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

/// Each count is made once, when it is first asked for.
pub(super) struct Census<'a> {
    system: &'a System,
    equations: &'a Equations,
    control: &'a Control,
    known: Known,
    counter: Option<Counter<'a>>,
    groups: Option<Vec<Group>>,
}

impl<'a> Census<'a> {
    pub fn new(system: &'a System, equations: &'a Equations, control: &'a Control) -> Self {
        Self { system, equations, control, known: Known::Nothing, counter: None, groups: None }
    }

    pub fn known(&self) -> Known {
        self.known
    }

    pub fn evidence(&self) -> Evidence {
        Evidence {
            count: if let Known::Counted(_, method) = self.known { method } else { Method::Primes },
            has_multiple_roots: self.groups.iter().flatten().any(|group| group.multiplicity > 1),
            real_count: None,
        }
    }

    /// Learns that a square system has so many distinct simple roots. If they reach Bézout's bound, they are all.
    pub fn note_certified(&mut self, roots: usize) {
        if roots as f64 == self.equations.bezout() {
            self.known = Known::Counted(Size::Finite(roots), Method::Bound);
        }
    }

    /// Counts exactly where that is cheap, and else modulo primes.
    pub fn count(&mut self) -> Result<Size> {
        if let Known::Counted(size, _) = self.known {
            return Ok(size);
        }
        let Some(size) = exact_size(self.system, self.control)? else {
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
            empty => empty.insert(Counter::new(self.equations, self.equations.rng(), self.control)?),
        })
    }
}

/// The number of roots, where exact arithmetic finds it cheaply: for a nonzero constant among the equations, for one
/// equation in one unknown, and for two in two.
pub(super) fn exact_size(system: &System, control: &Control) -> Result<Option<Size>> {
    let polynomials: Vec<&Polynomial> = system.exact().iter().filter(|p| !p.is_zero()).collect();
    match (&polynomials[..], system.unknowns()) {
        _ if polynomials.iter().any(|p| p.total_degree() == 0) => Ok(Some(Size::Finite(0))),
        ([p], [_]) => Ok(Some(Size::Finite(p.total_degree() as usize))),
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
