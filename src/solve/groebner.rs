//! Gröbner bases modulo a prime, by Faugère's F4 with the criteria of Gebauer and Möller.

use super::equations::Equations;
use super::monomials::{Id, Monomials};
use super::reduction::{Reduction, Sparse};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Embedding, PrimeField};

/// A minimal basis in the graded reverse lexicographic order.
pub(super) struct Groebner {
    pub field: PrimeField,
    pub unknowns: usize,
    pub table: Monomials,
    pub basis: Vec<Sparse>,
}

#[derive(Clone, Copy)]
struct Pair {
    lcm: Id,
    members: [usize; 2],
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
        let (new, lead, table) = (self.polynomials.len(), p.monomials[0], &mut self.table);
        let leading = |k: usize| self.polynomials[k].monomials[0];
        self.pairs.retain(|pair| {
            !table.divides(lead, pair.lcm) || pair.members.iter().any(|&k| table.lcm(leading(k), lead) == pair.lcm)
        });
        let mut fresh: Vec<(Pair, bool)> = Vec::new();
        for &k in &self.active {
            let lcm = table.lcm(leading(k), lead);
            fresh.push((
                Pair { lcm, members: [k, new] },
                table.degree(lcm) == table.degree(lead) + table.degree(leading(k)),
            ));
        }
        // Of the pairs whose least common multiples divide one another the first is kept, unless it is coprime.
        fresh.sort_by_key(|(pair, coprime)| (table.degree(pair.lcm), !coprime));
        let mut minimal: Vec<(Pair, bool)> = Vec::new();
        for candidate in fresh {
            if !minimal.iter().any(|kept| table.divides(kept.0.lcm, candidate.0.lcm)) {
                minimal.push(candidate);
            }
        }
        self.pairs.extend(minimal.into_iter().filter(|(_, coprime)| !coprime).map(|(pair, _)| pair));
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
        for (place, &(lcm, k)) in halves.iter().enumerate() {
            let multiple = (self.table.quotient(lcm, self.polynomials[k].monomials[0]), &self.polynomials[k]);
            if place > 0 && halves[place - 1].0 == lcm { &mut rows } else { &mut reducers }.push(multiple);
        }
        let basis: Vec<&Sparse> = self.active.iter().map(|&k| &self.polynomials[k]).collect();
        Reduction::new(&rows, &reducers, &basis, &mut self.table, field, control)?.new_polynomials(rng, control)
    }
}

impl Groebner {
    pub fn new(equations: &Equations, embedding: &Embedding, control: &Control) -> Result<Self> {
        let (field, unknowns) = (embedding.field, equations.unknowns);
        let mut rng = fastrand::Rng::with_seed(field.prime().into());
        let mut table = Monomials::new(unknowns);
        let mut inputs = Vec::new();
        for p in &equations.polynomials {
            let image = |c| embedding.image(c).expect("the embedding was made for these coefficients");
            let mut terms: Vec<(Id, u32)> =
                p.iter().map(|(exponents, c)| (table.insert(exponents), image(c))).collect();
            terms.sort_by(|a, b| table.compare(b.0, a.0));
            let scale = field.inverse(terms[0].1);
            let (monomials, coefficients) = terms.into_iter().map(|(m, c)| (m, field.mul(c, scale))).unzip();
            inputs.push(Sparse { monomials, coefficients });
        }
        inputs.sort_by(|a, b| table.compare(b.monomials[0], a.monomials[0]));
        let mut state = State { table, polynomials: Vec::new(), active: Vec::new(), pairs: Vec::new() };
        // Each batch comes with its largest leading monomial first, so no active one ever divides another.
        inputs.into_iter().for_each(|p| state.add(p));
        while let Some(degree) = state.pairs.iter().map(|pair| state.table.degree(pair.lcm)).min() {
            if state.polynomials.last().is_some_and(|p| state.table.degree(p.monomials[0]) == 0) {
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
        let mut shape: Vec<_> = self.basis.iter().map(|p| self.table.exponents(p.monomials[0]).to_vec()).collect();
        shape.sort();
        shape
    }

    /// The dimension of the set of roots, or -1 if it is empty: how many unknowns are left after the fewest that meet
    /// every leading monomial.
    pub fn dimension(&self, control: &Control) -> Result<i64> {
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
        supports.sort();
        supports.dedup();
        Ok(self.unknowns as i64 - fewest(&supports.iter().collect::<Vec<_>>(), self.unknowns + 1, control)? as i64)
    }
}
