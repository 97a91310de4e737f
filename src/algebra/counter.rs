//! The dimension, the number and the multiplicities of a system's roots, as two primes agree on them.

use super::equations::Equations;
use super::groebner::Groebner;
use super::isolated::Locus;
use super::quotient::{Group, Part, Quotient, Staircase};
use crate::control::Control;
use crate::error::Result;
use crate::parallel;

/// The system modulo two primes that give Gröbner bases of the same shape.
pub(crate) struct Counter<'a> {
    equations: &'a Equations,
    locus: Locus,
    rng: fastrand::Rng,
    control: &'a Control,
    bases: [Groebner; 2],
    dimension: Option<usize>,
}

impl<'a> Counter<'a> {
    pub fn new(equations: &'a Equations, locus: Locus, mut rng: fastrand::Rng, control: &'a Control) -> Result<Self> {
        control.begin(
            if locus == Locus::All { "counting the roots modulo two primes" } else { "counting the isolated roots" },
            0,
        );
        let seeds = [rng.u64(..), rng.u64(..)];
        let [first, mut latest] = parallel::both(|k| locus.basis(equations, seeds[k], control))?;
        let mut earlier = vec![first];
        loop {
            let agrees = |other: &Groebner| other.field != latest.field && other.shape() == latest.shape();
            if let Some(k) = earlier.iter().position(agrees) {
                let dimension = latest.dimension(control)?;
                return Ok(Self { equations, locus, rng, control, bases: [earlier.swap_remove(k), latest], dimension });
            }
            earlier.push(std::mem::replace(&mut latest, locus.basis(equations, rng.u64(..), control)?));
        }
    }

    /// Of the largest component; `None` if there is no root.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// The number of roots with multiplicity. The dimension must be 0.
    pub fn total(&mut self) -> Result<usize> {
        Ok(Staircase::new(&mut self.bases[0], self.control)?.len())
    }

    /// The roots by multiplicity; none unless the dimension is 0. A bad prime or form merges roots, so the two
    /// primes must agree.
    pub fn groups(&mut self) -> Result<Vec<Group>> {
        let control = self.control;
        while self.dimension == Some(0) {
            control.begin("finding the multiplicities modulo two primes", 2 * self.total()?);
            let seed = self.rng.u64(..);
            let [first, second] = parallel::both(|k| {
                let mut basis = self.bases[k].clone();
                let mut rng = fastrand::Rng::with_seed(seed ^ u64::from(basis.field.prime()));
                let form: Vec<u32> = (0..self.equations.unknowns).map(|_| rng.u32(1..basis.field.prime())).collect();
                let parts = Quotient::new(&mut basis, control)?.parts(&form, control)?;
                Ok(parts.iter().map(Part::group).collect::<Vec<_>>())
            })?;
            if first == second {
                return Ok(first);
            }
            *self = Self::new(self.equations, self.locus, self.rng.fork(), control)?;
        }
        Ok(Vec::new())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unlucky_prime_is_outvoted() {
        let (control, rng) = (&Control::default(), fastrand::Rng::with_seed(9));
        let first_basis = |equations: &Equations| Groebner::from_seed(equations, rng.clone().u64(..), control).unwrap();
        let p = first_basis(&Equations::parse(&["x"])).field.prime();
        // Two lines that are parallel modulo p, and two roots x = 1 and x = 1 + p that meet modulo p.
        let lines = Equations::parse(&["x + y - 1", &format!("x + (1 + {p})*y - 2")]);
        let close = Equations::parse(&[&format!("(x - 1)*(x - 1 - {p})"), "y - x"]);
        assert_eq!(first_basis(&lines).dimension(control), Ok(None));
        for (equations, roots) in [(&lines, 1), (&close, 2)] {
            let groups = Counter::new(equations, Locus::All, rng.clone(), control).unwrap().groups();
            assert_eq!(groups, Ok(vec![Group { multiplicity: 1, roots }]));
        }
    }
}
