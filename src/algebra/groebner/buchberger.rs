//! Buchberger's algorithm in exact arithmetic, with coefficients that are fractions of parameters.
//!
//! It is far slower than F4 modulo primes, but what it gives needs no further proof.

use std::cmp::Ordering;

use super::monomials::{Id, Monomials};
use super::order::MonomialOrder;
use super::pairs::{Pair, Pairs};
use crate::algebra::fraction::Fraction;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Ring, Scalar};
use crate::order::Order;
use crate::poly::{Monomial, Polynomial, Symbol};

/// The nonzero terms, with the leading one last.
pub(crate) type Terms = Vec<(Id, Fraction)>;

fn leading(p: &Terms) -> Id {
    p[p.len() - 1].0
}

pub(crate) struct Buchberger<'a> {
    unknowns: &'a [Symbol],
    table: Monomials,
    /// How many more operations on machine words may be spent. Once it is negative, results mean nothing.
    pub budget: f64,
    /// Pairs of a higher degree are left out. What is then found still generates the ideal, but may be no basis.
    pub highest_degree: u32,
    /// All that has been divided by.
    pub pivots: Vec<Polynomial>,
    control: &'a Control,
}

impl<'a> Buchberger<'a> {
    pub fn new(unknowns: &'a [Symbol], order: MonomialOrder, control: &'a Control) -> Self {
        Self {
            unknowns,
            table: Monomials::new(order),
            budget: f64::INFINITY,
            highest_degree: u32::MAX,
            pivots: Vec::new(),
            control,
        }
    }

    /// The denominator must hold no unknown.
    pub fn terms(&mut self, f: &Fraction) -> Result<Terms> {
        let mut terms = Vec::new();
        for (exponents, c) in f.numerator().grouped(self.unknowns) {
            terms.push((self.table.insert(&exponents), Fraction::new(&c, f.denominator(), self.control)?));
        }
        terms.order_by(|a, b| self.table.compare(a.0, b.0));
        Ok(terms)
    }

    pub fn fraction(&self, terms: Terms) -> Result<Fraction> {
        let (monomials, coefficients): (Vec<Id>, Vec<Fraction>) = terms.into_iter().unzip();
        let (numerators, denominator) = Fraction::over_common_denominator(&coefficients, self.control)?;
        let term = |(&id, c): (&Id, &Polynomial)| {
            let powers = self.unknowns.iter().copied().zip(self.table.exponents(id).iter().copied());
            c.times(&Polynomial::term(Monomial::new(powers), Scalar::one()))
        };
        let terms: Vec<_> = monomials.iter().zip(&numerators).map(term).collect();
        Fraction::new(&Polynomial::sum(&terms), &denominator, self.control)
    }

    /// p plus a term times g.
    fn with_multiple(&mut self, p: Terms, (monomial, factor): (Id, &Fraction), g: &[(Id, Fraction)]) -> Result<Terms> {
        let (mut sum, mut p) = (Vec::with_capacity(p.len() + g.len()), p.into_iter().peekable());
        let words = 1.0 + factor.numerator().height() / 64.0;
        self.budget -= words * g.len() as f64;
        for (id, c) in g {
            let (id, mut c) = (self.table.product(monomial, *id), c.times(factor, self.control)?);
            while let Some(term) = p.next_if(|term| self.table.compare(term.0, id) != Ordering::Greater) {
                if term.0 == id { c = c.plus(&term.1, self.control)? } else { sum.push(term) }
            }
            sum.extend((!c.is_zero()).then_some((id, c)));
        }
        sum.extend(p);
        self.control.allow(Limit::Terms, sum.len() as f64)?;
        self.control.allow_numbers(sum.len() as f64, 128.0 * words)?;
        Ok(sum)
    }

    /// On division by monic polynomials.
    pub fn remainder(&mut self, mut p: Terms, divisors: &[&Terms]) -> Result<Terms> {
        let mut remainder = Vec::new();
        while let Some((monomial, c)) = p.pop().filter(|_| self.budget >= 0.0) {
            match divisors.iter().filter(|g| self.table.divides(leading(g), monomial)).min_by_key(|g| g.len()) {
                Some(g) => {
                    self.control.allow(Limit::Degree, self.table.degree(monomial).into())?;
                    let factor = self.table.quotient(monomial, leading(g));
                    p = self.with_multiple(p, (factor, &c.negated()), &g[..g.len() - 1])?;
                }
                None => remainder.push((monomial, c)),
            }
        }
        remainder.reverse();
        Ok(remainder)
    }

    fn s_polynomial(&mut self, pair: Pair, all: &[Terms]) -> Result<Terms> {
        let mut sum = Vec::new();
        for (k, sign) in pair.members.into_iter().zip([1, -1]) {
            let factor = self.table.quotient(pair.lcm, leading(&all[k]));
            sum = self.with_multiple(sum, (factor, &Polynomial::from(sign).into()), &all[k][..all[k].len() - 1])?;
        }
        Ok(sum)
    }

    /// The same ideal's reduced basis in another order, for finitely many roots. The monomials are taken in ascending order,
    /// and each whose remainder depends on those before it gives an element. `None` if the budget runs out.
    pub fn reordered(&mut self, basis: &[Terms], order: &MonomialOrder) -> Result<Option<Vec<Terms>>> {
        let (n, divisors, one) =
            (self.unknowns.len(), basis.iter().collect::<Vec<_>>(), Fraction::from(Polynomial::one()));
        // Each row is a monic remainder, with the combination of monomials that has it.
        let (mut rows, mut found, mut leads) = (Vec::<[Terms; 2]>::new(), Vec::new(), Vec::new());
        let unit = self.table.insert(&vec![0; n]);
        let mut pending = vec![(unit, vec![(unit, one.clone())])];
        while let Some((monomial, congruent)) = pending.pop().filter(|_| self.budget >= 0.0) {
            if leads.iter().any(|&lead| self.table.divides(lead, monomial)) {
                continue;
            }
            let remainder = self.remainder(congruent, &divisors)?;
            let mut row = [remainder.clone(), vec![(monomial, one.clone())]];
            while let Some(pivot) =
                row[0].last().and_then(|(lead, _)| rows.iter().find(|other| leading(&other[0]) == *lead))
            {
                let factor = row[0][row[0].len() - 1].1.negated();
                let [rest, combination] = row;
                row = [
                    self.with_multiple(rest, (unit, &factor), &pivot[0])?,
                    self.with_multiple(combination, (unit, &factor), &pivot[1])?,
                ];
            }
            let Some((_, c)) = row[0].last() else {
                leads.push(monomial);
                found.insert(0, std::mem::take(&mut row[1]));
                continue;
            };
            let scale = self.inverted(&c.clone())?;
            rows.push([
                self.with_multiple(Vec::new(), (unit, &scale), &row[0])?,
                self.with_multiple(Vec::new(), (unit, &scale), &row[1])?,
            ]);
            for k in 0..n {
                let x = self.table.insert(&(0..n).map(|j| u32::from(j == k)).collect::<Vec<_>>());
                let next = self.table.product(monomial, x);
                if let Err(place) = pending
                    .binary_search_by(|other| order.compare(self.table.exponents(next), self.table.exponents(other.0)))
                {
                    pending.insert(place, (next, self.with_multiple(Vec::new(), (x, &one), &remainder)?));
                }
            }
        }
        Ok((self.budget >= 0.0).then_some(found))
    }

    fn inverted(&mut self, c: &Fraction) -> Result<Fraction> {
        self.pivots.extend((c.numerator().total_degree() > 0).then(|| c.numerator().clone()));
        c.inverse(self.control)
    }

    /// Whether a basis leaves finitely many roots, and some.
    pub fn is_finite(&self, basis: &[Terms]) -> bool {
        let is_power =
            |p: &Terms, k: usize| self.table.exponents(leading(p))[k] == self.table.degree(leading(p)).max(1);
        (0..self.unknowns.len()).all(|k| basis.iter().any(|p| is_power(p, k)))
    }

    /// The reduced monic basis in descending order, or `None` if the budget runs out.
    pub fn basis(&mut self, mut input: Vec<Terms>) -> Result<Option<Vec<Terms>>> {
        input.retain(|p| !p.is_empty());
        input.order_by(|a, b| self.table.compare(leading(b), leading(a)));
        // The pairs are taken by the degree that they would have if all were homogeneous. That exceeds the degree of
        // a polynomial's leading monomial by its `excess`.
        let (mut all, mut excess, mut pairs) = (Vec::<Terms>::new(), Vec::<u32>::new(), Pairs::default());
        while self.budget >= 0.0 {
            let table = &self.table;
            let sugar = |pair: &Pair| table.degree(pair.lcm) + excess[pair.members[0]].max(excess[pair.members[1]]);
            let by_sugar = |a: &Pair, b: &Pair| sugar(a).cmp(&sugar(b)).then_with(|| table.compare(a.lcm, b.lcm));
            let next = (0..pairs.waiting.len()).min_by(|&i, &j| by_sugar(&pairs.waiting[i], &pairs.waiting[j]));
            let (degree, p) = match (input.pop(), next) {
                (Some(p), _) => (p.iter().map(|term| table.degree(term.0)).max().unwrap_or(0), p),
                (None, Some(k)) if sugar(&pairs.waiting[k]) <= self.highest_degree => {
                    (sugar(&pairs.waiting[k]), self.s_polynomial(pairs.waiting.swap_remove(k), &all)?)
                }
                (None, _) => break,
            };
            let p = self.remainder(p, &pairs.active.iter().map(|&k| &all[k]).collect::<Vec<_>>())?;
            let Some((lead, c)) = p.last() else { continue };
            let scale = self.inverted(c)?;
            excess.push(degree.saturating_sub(self.table.degree(*lead)));
            pairs.add(*lead, &mut self.table);
            all.push(p.iter().map(|(id, c)| Ok((*id, c.times(&scale, self.control)?))).collect::<Result<_>>()?);
        }
        let mut minimal: Vec<&Terms> = pairs.active.iter().map(|&k| &all[k]).collect();
        minimal.order_by(|a, b| self.table.compare(leading(b), leading(a)));
        let mut basis = Vec::new();
        for g in &minimal {
            let (tail, lead) = g.split_at(g.len() - 1);
            basis.push([&self.remainder(tail.to_vec(), &minimal)?, lead].concat());
        }
        Ok((self.budget >= 0.0).then_some(basis))
    }
}
