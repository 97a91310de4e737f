//! Gröbner bases modulo a prime, by Faugère's F4.

use super::monomials::{Id, Monomials};
use super::order::MonomialOrder;
use super::pairs::Pairs;
use super::reduction::{Multiple, Reduction, Sparse};
use super::shape::dimension;
use crate::algebra::equations::{Equations, Term};
use crate::algebra::sparse::SparsePolynomial;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Embedding, PrimeField};
use crate::order::Order;

/// A minimal basis.
#[derive(Clone)]
pub(crate) struct Groebner {
    pub field: PrimeField,
    pub unknowns: usize,
    pub table: Monomials,
    pub basis: Vec<Sparse>,
}

struct State {
    table: Monomials,
    polynomials: Vec<Sparse>,
    pairs: Pairs,
}

/// Monic, and each in the table's order. The largest leading monomial comes first.
fn sorted(polynomials: &[SparsePolynomial], table: &mut Monomials, field: PrimeField) -> Vec<Sparse> {
    let mut all = Vec::new();
    for p in polynomials {
        let mut terms: Vec<(Id, u32)> = p.terms().map(|(exponents, c)| (table.insert(exponents), c)).collect();
        terms.order_by(|(a, _), (b, _)| table.compare(*b, *a));
        let scale = field.inverse(terms[0].1);
        let (monomials, coefficients) = terms.into_iter().map(|(id, c)| (id, field.mul(c, scale))).unzip();
        all.push(Sparse { monomials, coefficients });
    }
    all.order_by(|a, b| table.compare(b.leading(), a.leading()));
    all
}

impl State {
    fn add(&mut self, p: Sparse) {
        self.pairs.add(p.leading(), &mut self.table);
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
        let chosen = self.pairs.waiting.extract_if(.., |pair| self.table.degree(pair.lcm) == degree);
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
        let basis: Vec<&Sparse> = self.pairs.active.iter().map(|&k| &self.polynomials[k]).collect();
        Reduction::new(&rows, &reducers, &basis, &mut self.table, field, control)?.new_polynomials(rng, control)
    }
}

impl Groebner {
    /// In the graded reverse lexicographic order, modulo a prime that is drawn from the seed.
    pub fn from_seed(equations: &Equations, seed: u64, control: &Control) -> Result<Self> {
        let coefficients: Vec<_> = equations.coefficients().collect();
        let embedding = Embedding::random(&coefficients, &mut fastrand::Rng::with_seed(seed), control)?;
        let image = |p: &Vec<Term>| {
            let mut image = SparsePolynomial::zero(equations.unknowns);
            for Term { exponents, coefficient } in p {
                image.push(exponents, embedding.image(coefficient).expect("the embedding was made for these numbers"));
            }
            image
        };
        let images: Vec<_> = equations.polynomials.iter().map(image).collect();
        Self::new(&images, MonomialOrder::grevlex(equations.unknowns), embedding.field, control)
    }

    /// Of nonzero polynomials.
    pub fn new(
        polynomials: &[SparsePolynomial],
        order: MonomialOrder,
        field: PrimeField,
        control: &Control,
    ) -> Result<Self> {
        let (unknowns, mut table) = (order.unknowns(), Monomials::new(order));
        let (inputs, mut rng) =
            (sorted(polynomials, &mut table, field), fastrand::Rng::with_seed(field.prime().into()));
        let mut state = State { table, polynomials: Vec::new(), pairs: Pairs::default() };
        // Each batch comes with its largest leading monomial first, so no active one ever divides another.
        inputs.into_iter().for_each(|p| state.add(p));
        while let Some(degree) = state.pairs.waiting.iter().map(|pair| state.table.degree(pair.lcm)).min() {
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
        let basis = state.pairs.active.iter().map(|&k| state.polynomials[k].clone()).collect();
        Ok(Self { field, unknowns, table: state.table, basis })
    }

    /// From what is known to be a basis, though perhaps not a minimal one.
    pub fn from_basis(polynomials: &[SparsePolynomial], order: MonomialOrder, field: PrimeField) -> Self {
        let (unknowns, mut table, mut basis) = (order.unknowns(), Monomials::new(order), Vec::<Sparse>::new());
        for p in sorted(polynomials, &mut table, field).into_iter().rev() {
            if !basis.iter().any(|kept| table.divides(kept.leading(), p.leading())) {
                basis.push(p);
            }
        }
        Self { field, unknowns, table, basis }
    }

    fn written_out(&self, terms: impl Iterator<Item = (Id, u32)>) -> SparsePolynomial {
        let mut p = SparsePolynomial::zero(self.unknowns);
        terms.filter(|&(_, c)| c != 0).for_each(|(id, c)| p.push(self.table.exponents(id), c));
        p
    }

    pub fn elements(&self) -> impl Iterator<Item = SparsePolynomial> {
        self.basis.iter().map(|p| self.written_out(p.monomials.iter().copied().zip(p.coefficients.iter().copied())))
    }

    /// The reduced basis in descending order: each leading monomial, less its remainder.
    pub fn reduced(&mut self, control: &Control) -> Result<Vec<SparsePolynomial>> {
        let mut leading: Vec<Id> = self.basis.iter().map(Sparse::leading).collect();
        leading.order_by(|&a, &b| self.table.compare(b, a));
        let one = Sparse { monomials: vec![self.table.insert(&vec![0; self.unknowns])], coefficients: vec![1] };
        let rows: Vec<_> = leading.iter().map(|&factor| Multiple { factor, polynomial: &one }).collect();
        let basis: Vec<_> = self.basis.iter().collect();
        let reduction = Reduction::new(&rows, &[], &basis, &mut self.table, self.field, control)?;
        control.allow_numbers((rows.len() * reduction.irreducible.len()) as f64 / 8.0, 0.0)?;
        let element = |(&lead, remainder): (&Id, Vec<u32>)| {
            let tail = reduction.irreducible.iter().zip(remainder).map(|(&id, c)| (id, self.field.sub(0, c)));
            self.written_out([(lead, 1)].into_iter().chain(tail))
        };
        Ok(leading.iter().zip(reduction.remainders(control)?).map(element).collect())
    }

    /// Whether there are roots, and finitely many: then some power of each unknown is a leading monomial.
    pub fn is_finite(&self) -> bool {
        let is_power =
            |p: &Sparse, k: usize| self.table.exponents(p.leading())[k] == self.table.degree(p.leading()).max(1);
        (0..self.unknowns).all(|k| self.basis.iter().any(|p| is_power(p, k)))
    }

    /// The exponents of the leading monomials, sorted: the same for all but finitely many primes.
    pub fn shape(&self) -> Vec<Vec<u32>> {
        let mut shape: Vec<_> = self.basis.iter().map(|p| self.table.exponents(p.leading()).to_vec()).collect();
        shape.order();
        shape
    }

    /// The dimension of the set of roots, or `None` if it is empty.
    pub fn dimension(&self, control: &Control) -> Result<Option<usize>> {
        dimension(&self.shape(), self.unknowns, control)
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
