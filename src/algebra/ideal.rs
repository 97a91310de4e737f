//! Gröbner bases, remainders and elimination for exact polynomials.
//!
//! Small problems, and those with parameters, are worked in exact arithmetic. The others are lifted from primes.

use super::factor::factor;
use super::fraction::Fraction;
use super::groebner::{Buchberger, Groebner, MonomialOrder, shape};
use super::recovery::{Recovery, persevering, rng_for};
use super::reordering::reordered;
use super::sparse::SparsePolynomial;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Embedding, Ring};
use crate::order::Order;
use crate::poly::{Polynomial, Symbol};

/// Exact arithmetic is given this many operations, a few milliseconds' worth, before the primes take over.
const BUDGET: f64 = 3000.0;

/// A reduced, monic Gröbner basis.
pub(crate) struct Ideal {
    unknowns: Vec<Symbol>,
    order: MonomialOrder,
    /// In descending order. No denominator holds an unknown.
    pub basis: Vec<Fraction>,
    /// Otherwise it is wrong if every random prime that was used is unlucky, and there are at least two.
    pub is_proved: bool,
    /// It is the basis for all values of the parameters at which none of these vanishes.
    pub pivots: Vec<Polynomial>,
}

/// What to find the basis of.
struct Problem<'a> {
    equations: Vec<&'a Polynomial>,
    unknowns: &'a [Symbol],
    order: MonomialOrder,
    /// Elements that hold one of so many first unknowns are not wanted.
    skipped: usize,
    control: &'a Control,
}

/// A basis, and what was divided by on the way to it.
type Exactly = (Vec<Fraction>, Vec<Polynomial>);

impl Ideal {
    /// The first unknown is the largest. Other symbols are parameters, whose values are taken to be general.
    pub fn new(
        equations: &[Polynomial],
        unknowns: &[Symbol],
        order: MonomialOrder,
        must_prove: bool,
        control: &Control,
    ) -> Result<Self> {
        Problem { equations: equations.iter().collect(), unknowns, order, skipped: 0, control }.solved(must_prove)
    }

    /// All that follows for the `kept` symbols, wherever no denominator or other divisor vanishes. There must be no other
    /// symbols.
    pub fn eliminating(
        equations: &[Fraction],
        divisors: &[&Polynomial],
        removed: &[Symbol],
        kept: &[Symbol],
        must_prove: bool,
        control: &Control,
    ) -> Result<Self> {
        let mut poles: Vec<Polynomial> = Vec::new();
        for divisor in equations.iter().map(Fraction::denominator).chain(divisors.iter().copied()) {
            poles.extend(divisor.is_zero().then(Polynomial::zero));
            let factors = factor(&divisor.to_exact()?, control)?.factors.into_iter().map(|(factor, _)| factor);
            poles.extend(factors.filter(|factor| !poles.contains(factor)).collect::<Vec<_>>());
        }
        // Each factor of a denominator is given an inverse, which is then eliminated too.
        let inverses: Vec<Symbol> = (0..poles.len()).map(|k| Symbol::reserved('w', k)).collect();
        let inverted: Vec<_> = poles.iter().zip(&inverses).map(|(pole, &w)| pole * Polynomial::from(w) - 1).collect();
        let (unknowns, skipped) = ([&inverses, removed, kept].concat(), inverses.len() + removed.len());
        let equations = equations.iter().map(Fraction::numerator).chain(&inverted).collect();
        let order = MonomialOrder::eliminating(skipped, unknowns.len());
        Problem { equations, unknowns: &unknowns, order, skipped, control }.solved(must_prove)
    }

    /// Without the components on which a polynomial vanishes. It is proved.
    pub(crate) fn saturated(
        equations: &[Polynomial],
        divisor: &Polynomial,
        unknowns: &[Symbol],
        control: &Control,
    ) -> Result<Self> {
        let (w, n) = (Symbol::reserved('w', 0), unknowns.len());
        let (inverted, all) = (divisor * Polynomial::from(w) - 1, [&[w], unknowns].concat());
        let equations = equations.iter().chain([&inverted]).collect();
        let found =
            Problem { equations, unknowns: &all, order: MonomialOrder::eliminating(1, n + 1), skipped: 1, control }
                .solved(true)?;
        Ok(Self { unknowns: unknowns.to_vec(), order: MonomialOrder::grevlex(n), ..found })
    }

    /// Whether a little exact work shows that some polynomials are combinations of others, with all symbols as unknowns.
    pub fn soon_shows(equations: &[Polynomial], members: &[Polynomial], control: &Control) -> Result<bool> {
        Self::shows(equations, members, u32::MAX, 10.0 * BUDGET, control)
    }

    /// The same within so many operations, for combinations whose terms have no higher degrees than the members.
    pub fn shows_in_low_degree(
        equations: &[Polynomial],
        members: &[Polynomial],
        budget: f64,
        control: &Control,
    ) -> Result<bool> {
        let degree = members.iter().map(Polynomial::total_degree).max().unwrap_or(0);
        // Division alone often does, and costs far less.
        Ok(Self::shows(equations, members, 0, budget, control)?
            || Self::shows(equations, members, degree, budget, control)?)
    }

    fn shows(
        equations: &[Polynomial],
        members: &[Polynomial],
        degree: u32,
        budget: f64,
        control: &Control,
    ) -> Result<bool> {
        let unknowns = Polynomial::symbols_of(equations.iter().chain(members));
        let mut exact = Buchberger::new(&unknowns, MonomialOrder::grevlex(unknowns.len()), control);
        let mut written =
            |all: &[Polynomial]| all.iter().map(|p| exact.terms(&p.clone().into())).collect::<Result<Vec<_>>>();
        let (equations, members) = (written(equations)?, written(members)?);
        (exact.budget, exact.highest_degree) = (budget, degree);
        let Some(basis) = exact.basis(equations)? else { return Ok(false) };
        let basis: Vec<_> = basis.iter().collect();
        let are_members = members
            .into_iter()
            .try_fold(true, |all, p| exact.remainder(p, &basis).map(|rest| all && rest.is_empty()))?;
        Ok(are_members && exact.budget >= 0.0)
    }

    /// The basis with its denominators cleared.
    pub fn numerators(&self) -> Vec<Polynomial> {
        self.basis.iter().map(|g| g.numerator().primitive().1).collect()
    }

    fn shape(&self) -> Vec<Vec<u32>> {
        let leading =
            |g: &Fraction| g.numerator().grouped(&self.unknowns).into_keys().max_by(|a, b| self.order.compare(a, b));
        self.basis.iter().filter_map(leading).collect()
    }

    /// Of the set of roots; `None` if it is empty.
    pub fn dimension(&self, control: &Control) -> Result<Option<usize>> {
        shape::dimension(&self.shape(), self.unknowns.len(), control)
    }

    /// The number of roots with multiplicity, which must be finite.
    pub fn size(&self) -> usize {
        shape::size(&self.shape().iter().map(Vec::as_slice).collect::<Vec<_>>())
    }

    /// The exponents of the monomials that no leading one divides, in ascending order. They must be finitely many.
    pub fn standard_monomials(&self) -> Vec<Vec<u32>> {
        let (shape, n) = (self.shape(), self.unknowns.len());
        let is_standard = |e: &Vec<u32>| !shape.iter().any(|leading| leading.iter().zip(e).all(|(a, b)| a <= b));
        let mut all: Vec<_> = Some(vec![0; n]).filter(is_standard).into_iter().collect();
        for k in 0..n {
            let raised = |e: &Vec<u32>| Some([&e[..k], &[e[k] + 1], &e[k + 1..]].concat()).filter(is_standard);
            all = all.into_iter().flat_map(|e| std::iter::successors(Some(e), raised)).collect();
        }
        all.order_by(|a, b| self.order.compare(a, b));
        all
    }

    /// Of a fraction whose denominator must hold no unknown.
    pub fn remainder(&self, f: &Fraction, control: &Control) -> Result<Fraction> {
        Ok(self.remainders(std::slice::from_ref(f), control)?.remove(0))
    }

    pub fn remainders(&self, all: &[Fraction], control: &Control) -> Result<Vec<Fraction>> {
        let mut exact = Buchberger::new(&self.unknowns, self.order.clone(), control);
        let basis = self.basis.iter().map(|g| exact.terms(g)).collect::<Result<Vec<_>>>()?;
        let remainder = |f: &Fraction| {
            let p = exact.terms(f)?;
            let remainder = exact.remainder(p, &basis.iter().collect::<Vec<_>>())?;
            exact.fraction(remainder)
        };
        all.iter().map(remainder).collect()
    }
}

impl Problem<'_> {
    fn solved(mut self, must_prove: bool) -> Result<Ideal> {
        self.control.allow(Limit::Matrix, self.unknowns.len() as f64)?;
        self.control.begin("finding a Gröbner basis", 0);
        self.equations.retain(|p| !p.is_zero());
        let has_parameters =
            Polynomial::symbols_of(self.equations.iter().copied()).iter().any(|x| !self.unknowns.contains(x));
        let exact = self.exact(if must_prove || has_parameters { f64::INFINITY } else { BUDGET })?;
        let is_proved = exact.is_some();
        let (basis, pivots) = exact.map_or_else(|| self.lifted().map(|basis| (basis, Vec::new())), Ok)?;
        Ok(Ideal { unknowns: self.unknowns.to_vec(), order: self.order, basis, is_proved, pivots })
    }

    /// The cheapest order comes first, since its basis is a better start for any other than the equations are.
    fn exact(&self, mut budget: f64) -> Result<Option<Exactly>> {
        let mut pivots = Vec::new();
        let mut basis: Vec<Fraction> = self.equations.iter().map(|&p| p.clone().into()).collect();
        let mut orders = vec![MonomialOrder::grevlex(self.unknowns.len()), self.order.clone()];
        orders.dedup();
        for order in orders {
            let is_last = order == self.order;
            let mut exact = Buchberger::new(self.unknowns, order, self.control);
            exact.budget = budget;
            let input = basis.iter().map(|f| exact.terms(f)).collect::<Result<_>>()?;
            let Some(mut found) = exact.basis(input)? else { return Ok(None) };
            let is_reordered = !is_last && exact.is_finite(&found);
            if is_reordered {
                let Some(reordered) = exact.reordered(&found, &self.order)? else { return Ok(None) };
                found = reordered;
            }
            basis = found.into_iter().map(|terms| exact.fraction(terms)).collect::<Result<_>>()?;
            budget = exact.budget;
            pivots.extend(exact.pivots);
            if is_reordered {
                break;
            }
        }
        basis.retain(|f| f.numerator().degree_in(&self.unknowns[..self.skipped]) == 0);
        Ok(Some((basis, pivots)))
    }

    fn lifted(&self) -> Result<Vec<Fraction>> {
        let Self { equations, unknowns, order, skipped, control } = self;
        let images = |embedding: &Embedding, _| {
            let images: Vec<_> = equations.iter().map(|p| SparsePolynomial::image(p, unknowns, embedding)).collect();
            let graded = Groebner::new(&images, MonomialOrder::grevlex(unknowns.len()), embedding.field, control)?;
            reordered(graded, order, *skipped, control).map(Some)
        };
        let recovery = Recovery {
            input: equations,
            symbols: unknowns,
            multiple: None,
            images: &images,
            accepts: &|_, _| Ok(true),
        };
        let mut rng = rng_for(equations);
        Ok(persevering(|| recovery.run(&mut rng, control))?.into_iter().map(Fraction::from).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::gcd::tests::random;
    use crate::number::{Exact, Scalar};

    /// Two methods that share no arithmetic, on curves, on points, and on numbers with square roots.
    #[test]
    fn lifted_and_exact_bases_agree_and_every_member_of_the_ideal_reduces_to_zero() {
        let (rng, control) = (&mut fastrand::Rng::with_seed(1), &Control::default());
        let unknowns = ["x1", "x2", "x0"].map(Symbol::new);
        for round in 0..48 {
            let mut equations: Vec<_> =
                (0..2 + round % 2).map(|_| random(3, 1 + u32::from(round % 8 == 0), 2, rng)).collect();
            if round % 5 == 1 {
                equations[0] = &equations[0] + Scalar::from(Exact::sqrt(&2i64.into()) + Exact::im());
            }
            let (order, skipped) =
                [(MonomialOrder::grevlex(3), 0), (MonomialOrder::lex(3), 0), (MonomialOrder::eliminating(1, 3), 1)]
                    [round % 3]
                    .clone();
            let problem =
                Problem { equations: equations.iter().collect(), unknowns: &unknowns, order, skipped, control };
            let lifted = problem.lifted().unwrap();
            let ideal = problem.solved(true).unwrap();
            assert_eq!(lifted, ideal.basis, "{equations:?}");
            // Buchberger's criterion is the special case in which the leading terms cancel.
            let members = if skipped == 0 { equations } else { lifted.iter().map(|g| g.numerator().clone()).collect() };
            let member: Polynomial = members.iter().map(|p| p * random(3, 2, 2, rng)).sum();
            assert!(ideal.remainder(&member.into(), control).unwrap().is_zero());
        }
    }
}
