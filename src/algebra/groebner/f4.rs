//! Gröbner bases modulo a prime, by Faugère's F4 with the criteria of Gebauer and Möller.

use super::monomials::{Id, Monomials};
use super::reduction::{Multiple, Reduction, Sparse};
use crate::algebra::equations::{Equations, Term};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Embedding, PrimeField};
use crate::order::Order;

/// A minimal basis in the graded reverse lexicographic order.
#[derive(Clone)]
pub(crate) struct Groebner {
    pub field: PrimeField,
    pub unknowns: usize,
    pub table: Monomials,
    pub basis: Vec<Sparse>,
}

#[derive(Clone, Copy)]
struct Pair {
    lcm: Id,
    members: [usize; 2],
    /// Whether the leading monomials are coprime, in which case the pair reduces to zero.
    is_coprime: bool,
}

struct State {
    table: Monomials,
    polynomials: Vec<Sparse>,
    /// Those whose leading monomial no later one divides.
    active: Vec<usize>,
    pairs: Vec<Pair>,
}

impl State {
    fn add(&mut self, p: Sparse) {
        let (new, lead, table) = (self.polynomials.len(), p.leading(), &mut self.table);
        let leading = |k: usize| self.polynomials[k].leading();
        self.pairs.retain(|pair| {
            !table.divides(lead, pair.lcm) || pair.members.iter().any(|&k| table.lcm(leading(k), lead) == pair.lcm)
        });
        let mut fresh: Vec<Pair> = Vec::new();
        for &k in &self.active {
            let lcm = table.lcm(leading(k), lead);
            let is_coprime = table.degree(lcm) == table.degree(lead) + table.degree(leading(k));
            fresh.push(Pair { lcm, members: [k, new], is_coprime });
        }
        // Of the pairs whose least common multiples divide one another the first is kept, unless it is coprime.
        fresh.order_by_key(|pair| (table.degree(pair.lcm), !pair.is_coprime));
        let mut minimal: Vec<Pair> = Vec::new();
        for candidate in fresh {
            if !minimal.iter().any(|kept| table.divides(kept.lcm, candidate.lcm)) {
                minimal.push(candidate);
            }
        }
        self.pairs.extend(minimal.into_iter().filter(|pair| !pair.is_coprime));
        self.active.retain(|&k| !table.divides(lead, leading(k)));
        self.active.push(new);
        self.polynomials.push(p);
    }

    /// Reduces all the pairs of the lowest degree together.
    fn step(
        &mut self,
        degree: u32,
        field: PrimeField,
        rng: &mut fastrand::Rng,
        control: &Control,
    ) -> Result<Vec<Sparse>> {
        let chosen = self.pairs.extract_if(.., |pair| self.table.degree(pair.lcm) == degree);
        let mut halves: Vec<(Id, usize)> = chosen.flat_map(|pair| pair.members.map(|k| (pair.lcm, k))).collect();
        halves.sort_unstable();
        halves.dedup();
        let (mut rows, mut reducers) = (Vec::new(), Vec::new());
        let mut previous = None;
        for (lcm, k) in halves {
            let polynomial = &self.polynomials[k];
            let multiple = Multiple { factor: self.table.quotient(lcm, polynomial.leading()), polynomial };
            // The first multiple with each leading monomial reduces the others.
            if previous.replace(lcm) == Some(lcm) { rows.push(multiple) } else { reducers.push(multiple) }
        }
        let basis: Vec<&Sparse> = self.active.iter().map(|&k| &self.polynomials[k]).collect();
        Reduction::new(&rows, &reducers, &basis, &mut self.table, field, control)?.new_polynomials(rng, control)
    }
}

impl Groebner {
    /// Modulo a prime that is drawn from the seed.
    pub fn from_seed(equations: &Equations, seed: u64, control: &Control) -> Result<Self> {
        let coefficients: Vec<_> = equations.coefficients().collect();
        Self::new(equations, &Embedding::random(&coefficients, &mut fastrand::Rng::with_seed(seed), control)?, control)
    }

    fn new(equations: &Equations, embedding: &Embedding, control: &Control) -> Result<Self> {
        let (field, unknowns) = (embedding.field, equations.unknowns);
        let mut rng = fastrand::Rng::with_seed(field.prime().into());
        let mut table = Monomials::new(unknowns);
        let mut inputs = Vec::new();
        for p in &equations.polynomials {
            let image =
                |term: &Term| embedding.image(&term.coefficient).expect("the embedding was made for these numbers");
            let mut terms: Vec<(Id, u32)> = p.iter().map(|term| (table.insert(&term.exponents), image(term))).collect();
            terms.order_by(|(a, _), (b, _)| table.compare(*b, *a));
            let (monomials, mut coefficients): (Vec<Id>, Vec<u32>) = terms.into_iter().unzip();
            let scale = field.inverse(coefficients[0]);
            coefficients.iter_mut().for_each(|c| *c = field.mul(*c, scale));
            inputs.push(Sparse { monomials, coefficients });
        }
        inputs.order_by(|a, b| table.compare(b.leading(), a.leading()));
        let mut state = State { table, polynomials: Vec::new(), active: Vec::new(), pairs: Vec::new() };
        // Each batch comes with its largest leading monomial first, so no active one ever divides another.
        inputs.into_iter().for_each(|p| state.add(p));
        while let Some(degree) = state.pairs.iter().map(|pair| state.table.degree(pair.lcm)).min() {
            if state.polynomials.last().is_some_and(|p| state.table.degree(p.leading()) == 0) {
                break;
            }
            control.allow(Limit::Degree, degree.into())?;
            for p in state.step(degree, field, &mut rng, control)? {
                control.check()?;
                state.add(p);
            }
            control
                .allow_numbers(state.polynomials.iter().map(|p| p.monomials.len()).sum::<usize>() as f64 / 4.0, 0.0)?;
        }
        let basis = state.active.iter().map(|&k| state.polynomials[k].clone()).collect();
        Ok(Self { field, unknowns, table: state.table, basis })
    }

    /// The exponents of the leading monomials, sorted: the same for all but finitely many primes.
    pub fn shape(&self) -> Vec<Vec<u32>> {
        let mut shape: Vec<_> = self.basis.iter().map(|p| self.table.exponents(p.leading()).to_vec()).collect();
        shape.order();
        shape
    }

    /// The dimension of the set of roots, or `None` if it is empty: how many unknowns are left after the fewest that
    /// meet every leading monomial.
    pub fn dimension(&self, control: &Control) -> Result<Option<usize>> {
        fn fewest(supports: &[&Vec<usize>], allowed: usize, control: &Control) -> Result<usize> {
            control.check()?;
            let Some(smallest) = supports.iter().min_by_key(|support| support.len()) else { return Ok(0) };
            smallest.iter().try_fold(allowed, |best, unknown| {
                let rest: Vec<_> = supports.iter().copied().filter(|support| !support.contains(unknown)).collect();
                Ok(if best <= 1 { best } else { best.min(1 + fewest(&rest, best - 1, control)?) })
            })
        }
        let mut supports: Vec<Vec<usize>> =
            self.shape().iter().map(|e| (0..e.len()).filter(|&k| e[k] > 0).collect()).collect();
        supports.order();
        supports.dedup();
        Ok(self.unknowns.checked_sub(fewest(&supports.iter().collect::<Vec<_>>(), self.unknowns + 1, control)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::quotient::Staircase;
    use crate::poly::System;

    fn basis(equations: &Equations) -> Groebner {
        Groebner::from_seed(equations, 1, &Control::default()).unwrap()
    }

    /// Buchberger's criterion: the two multiples that meet in a least common multiple have one remainder.
    fn assert_is_groebner(Groebner { field, mut table, basis, .. }: Groebner) {
        let control = &Control::default();
        for (k, f) in basis.iter().enumerate() {
            for g in &basis[..k] {
                assert!(!table.divides(f.leading(), g.leading()) && !table.divides(g.leading(), f.leading()));
                let lcm = table.lcm(f.leading(), g.leading());
                let rows = [f, g].map(|p| Multiple { factor: table.quotient(lcm, p.leading()), polynomial: p });
                let matrix = Reduction::new(&rows, &[], &basis.iter().collect::<Vec<_>>(), &mut table, field, control);
                let remainders = matrix.unwrap().remainders(control).unwrap();
                assert_eq!(remainders[0], remainders[1]);
            }
        }
    }

    #[test]
    fn dense_systems_have_as_many_roots_as_bezout_says() {
        let control = &Control::default();
        for (unknowns, degree) in [(1, 5), (2, 6), (3, 3), (5, 2)] {
            let mut basis = basis(&Equations::new(&System::random(unknowns, degree, 1, control).unwrap()).unwrap());
            assert_eq!(Staircase::new(&mut basis, control).unwrap().len(), degree.pow(unknowns as u32) as usize);
            assert_is_groebner(basis);
        }
    }

    #[test]
    fn dimensions_are_those_of_known_varieties() {
        let cyclic = ["a + b + c + d", "a*b + b*c + c*d + d*a", "a*b*c + b*c*d + c*d*a + d*a*b", "a*b*c*d - 1"];
        let cases: [(&[&str], _); 4] = [
            (&["x*y - 1", "x^2*y - x + 1"], None),
            (&["y - x^2", "z - x^3"], Some(1)),
            (&cyclic, Some(1)),
            (&["x*z", "y*z"], Some(2)),
        ];
        for (equations, dimension) in cases {
            let basis = basis(&Equations::parse(equations));
            assert_eq!(basis.dimension(&Control::default()), Ok(dimension));
            assert_is_groebner(basis);
        }
    }
}
