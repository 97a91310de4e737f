//! How many roots there are, and what that claim rests on.

use super::equations::Equations;
use super::groebner::Groebner;
use super::quotient::{Part, Quotient, Staircase};
use crate::control::Control;
use crate::error::Result;
use crate::number::{Embedding, Ring, Scalar};
use crate::poly::{Polynomial, System};
use crate::resultant::resultant;

/// What a count of roots rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// The certified roots are as many as Bézout's bound allows.
    Bound,
    /// Exact arithmetic over the rationals.
    Exact,
    /// Computations modulo two random primes that agree. It is wrong only if both are unlucky in the same way.
    Modular,
}

impl Proof {
    pub(crate) fn name(self) -> &'static str {
        ["bound", "exact", "modular"][self as usize]
    }
}

/// The size of the set of complex roots.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Count {
    /// -1 for no root, 0 for finitely many, and otherwise the dimension of the largest component.
    pub dimension: i64,
    /// For finitely many roots, each multiplicity that occurs, with the number of distinct roots that have it.
    pub multiplicities: Vec<(usize, usize)>,
    /// What the count rests on.
    pub proof: Proof,
}

impl Count {
    /// The number of distinct roots, if it is finite.
    pub fn distinct(&self) -> Option<usize> {
        (self.dimension <= 0).then(|| self.multiplicities.iter().map(|pair| pair.1).sum())
    }

    /// The number of roots with multiplicity, if it is finite.
    pub fn total(&self) -> Option<usize> {
        (self.dimension <= 0).then(|| self.multiplicities.iter().map(|pair| pair.0 * pair.1).sum())
    }
}

/// Counts the complex roots without finding them. Floats are taken as the rationals that they stand for.
pub fn count(system: &System, control: &Control) -> Result<Count> {
    system.check_numeric("`count`")?;
    let equations = Equations::new(system)?;
    let mut counter = Counter::new(&equations, equations.rng(), control)?;
    let (dimension, multiplicities) = (counter.dimension, counter.multiplicities()?);
    let mut count = Count { dimension, multiplicities, proof: Proof::Modular };
    if count.total().is_none_or(|total| total == 0) && exact_total(system, control)? == Some(count.total()) {
        count.proof = Proof::Exact;
    }
    Ok(count)
}

/// The number of roots with multiplicity, or `None` for infinitely many, where exact arithmetic finds it cheaply: for a
/// nonzero constant among the equations, for one equation in one unknown, and for two in two.
pub(super) fn exact_total(system: &System, control: &Control) -> Result<Option<Option<usize>>> {
    /// The resultant's cost grows with the fourth power of the degree, and with the length of the coefficients.
    const AFFORDABLE: f64 = 2e5;
    let polynomials: Vec<&Polynomial> = system.exact().iter().filter(|p| !p.is_zero()).collect();
    match (&polynomials[..], system.unknowns()) {
        _ if polynomials.iter().any(|p| p.total_degree() == 0) => Ok(Some(Some(0))),
        ([p], [_]) => Ok(Some(Some(p.total_degree() as usize))),
        ([p, q], &[x, y]) => {
            let (m, n) = (f64::from(p.total_degree()), f64::from(q.total_degree()));
            let rational = [p, q].iter().all(|p| p.scalars().all(|c| c.as_rational().is_some()));
            if m * n * (m + n) * (p.height().max(q.height()) + m + n) > AFFORDABLE || !rational && m * n > 16.0 {
                return Ok(None);
            }
            // Once p has a constant leading coefficient in x, no root escapes as y stays finite, and the resultant's
            // degree is the number of roots.
            for slope in 0.. {
                let shear = [(y, Polynomial::from(y).plus(&Polynomial::from(x).scaled(&Scalar::from(slope))))];
                let p = p.substitute(&shear, control)?;
                if p.degree(x) == p.total_degree() {
                    let eliminant = resultant(&p, &q.substitute(&shear, control)?, x, control)?;
                    return Ok(Some((!eliminant.is_zero()).then(|| eliminant.total_degree() as usize)));
                }
            }
            Ok(None)
        }
        _ => Ok(None),
    }
}

/// The system modulo two primes that give Gröbner bases of the same shape.
pub(super) struct Counter<'a> {
    equations: &'a Equations,
    rng: fastrand::Rng,
    control: &'a Control,
    pub bases: [Groebner; 2],
    pub dimension: i64,
}

/// The system modulo a fresh prime for each seed.
pub(super) fn basis_from_seed(equations: &Equations, seed: u64, control: &Control) -> Result<Groebner> {
    let embedding =
        Embedding::random(&equations.coefficients().collect::<Vec<_>>(), &mut fastrand::Rng::with_seed(seed), control)?;
    Groebner::new(equations, &embedding, control)
}

pub(super) fn pattern(parts: &[Part]) -> Vec<(usize, usize)> {
    parts.iter().map(|part| (part.multiplicity, part.polynomial.len() - 1)).collect()
}

impl<'a> Counter<'a> {
    pub fn new(equations: &'a Equations, mut rng: fastrand::Rng, control: &'a Control) -> Result<Self> {
        control.begin("counting the roots modulo two primes", 0);
        let seeds = [rng.u64(..), rng.u64(..)];
        let (first, second) = rayon::join(
            || basis_from_seed(equations, seeds[0], control),
            || basis_from_seed(equations, seeds[1], control),
        );
        let (mut earlier, mut latest) = (vec![first?], second?);
        loop {
            if let Some(k) =
                earlier.iter().position(|other| other.field != latest.field && other.shape() == latest.shape())
            {
                let dimension = latest.dimension(control)?;
                return Ok(Self { equations, rng, control, bases: [earlier.swap_remove(k), latest], dimension });
            }
            earlier.push(std::mem::replace(&mut latest, basis_from_seed(equations, rng.u64(..), control)?));
        }
    }

    /// The number of roots with multiplicity, if it is finite.
    pub fn total(&mut self) -> Result<Option<usize>> {
        Ok(match self.dimension {
            0 => Some(Staircase::new(&mut self.bases[0], self.control)?.len()),
            dimension => (dimension < 0).then_some(0),
        })
    }

    /// Each multiplicity with its number of roots. A bad prime or form merges roots, so the two must agree.
    pub fn multiplicities(&mut self) -> Result<Vec<(usize, usize)>> {
        let control = self.control;
        while self.dimension == 0 {
            control.begin("finding the multiplicities modulo two primes", 0);
            let seed = self.rng.u64(..);
            let find = |basis: &mut Groebner| {
                let mut rng = fastrand::Rng::with_seed(seed ^ u64::from(basis.field.prime()));
                let form: Vec<u32> = (0..basis.unknowns).map(|_| rng.u32(1..basis.field.prime())).collect();
                Quotient::new(basis, control)?.parts(&form, control).map(|parts| pattern(&parts))
            };
            let [first, second] = &mut self.bases;
            let (first, second) = rayon::join(|| find(first), || find(second));
            if first.as_ref() == Ok(&second?) {
                return first;
            }
            first?;
            *self = Self::new(self.equations, self.rng.fork(), control)?;
        }
        Ok(Vec::new())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Exact;

    /// The prime that a counter with this seed meets first, for equations with small coefficients.
    fn first_prime(seed: u64) -> i64 {
        let equations = Equations { unknowns: 1, polynomials: vec![vec![(vec![1], Exact::one())]] };
        basis_from_seed(&equations, fastrand::Rng::with_seed(seed).u64(..), &Control::default())
            .unwrap()
            .field
            .prime()
            .into()
    }

    fn equations(polynomials: &[&[([u32; 2], i64)]]) -> Equations {
        let terms = |p: &&[([u32; 2], i64)]| p.iter().map(|(e, c)| (e.to_vec(), Exact::from_i64(*c))).collect();
        Equations { unknowns: 2, polynomials: polynomials.iter().map(terms).collect() }
    }

    #[test]
    fn an_unlucky_prime_is_outvoted() {
        let (p, control) = (first_prime(9), Control::default());
        // Two lines that are parallel modulo p, and two roots x = 1 and x = 1 + p that meet modulo p.
        let lines =
            equations(&[&[([1, 0], 1), ([0, 1], 1), ([0, 0], -1)], &[([1, 0], 1), ([0, 1], 1 + p), ([0, 0], -2)]]);
        let close = equations(&[&[([2, 0], 1), ([1, 0], -2 - p), ([0, 0], 1 + p)], &[([0, 1], 1), ([1, 0], -1)]]);
        let unlucky = basis_from_seed(&lines, fastrand::Rng::with_seed(9).u64(..), &control).unwrap();
        assert_eq!(unlucky.dimension(&control).unwrap(), -1);
        for (equations, roots) in [(&lines, 1), (&close, 2)] {
            let mut counter = Counter::new(equations, fastrand::Rng::with_seed(9), &control).unwrap();
            assert_eq!(counter.multiplicities().unwrap(), [(1, roots)]);
        }
    }
}
