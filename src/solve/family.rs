//! The roots of polynomials with parameters, as triangular systems, and what that assumes.

use super::count::count_at_random;
use super::proof::Proof;
use crate::algebra::{Ideal, MonomialOrder, Triangular, decomposed, factor};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::Ring;
use crate::order::Order;
use crate::poly::{Polynomial, Symbol};
use crate::resultant::resultant;

/// Some of the roots.
pub(super) struct Group {
    pub equations: Triangular,
    pub roots: usize,
    /// If they all have the same.
    pub multiplicity: Option<usize>,
}

/// The roots of polynomials with parameters, wherever none of `assuming` vanishes.
///
/// The Gröbner basis then keeps its shape, so each root is a limit of general ones. The other assumptions keep those
/// finite, apart from one another, and off the divisors.
pub(super) struct Family {
    pub dimension: i64,
    pub groups: Vec<Group>,
    /// Irreducible and different.
    pub assuming: Vec<Polynomial>,
    pub proof: Proof,
}

/// A polynomial in the parameters that vanishes just where `p` does at some root, or a leading coefficient does.
fn norm(p: &Polynomial, set: &Triangular, unknowns: &[Symbol], control: &Control) -> Result<Polynomial> {
    set.iter()
        .zip(unknowns)
        .try_fold(p.clone(), |p, (g, &x)| if p.degree(x) > 0 { resultant(&p, g, x, control) } else { Ok(p) })
}

/// Σ baseᵏ·setₖ, which vanishes on the set, and for all but a few bases at no other given point.
fn combination(set: &Triangular, base: i64) -> Polynomial {
    set.iter().fold(Polynomial::zero(), |sum, g| sum * base + g)
}

impl Family {
    pub fn new(
        equations: &[Polynomial],
        unknowns: &[Symbol],
        divisors: &[Polynomial],
        control: &Control,
    ) -> Result<Self> {
        let mut family = Self { dimension: 0, groups: Vec::new(), assuming: Vec::new(), proof: Proof::Exact };
        let (moving, fixed): (Vec<_>, Vec<_>) = divisors.iter().partition(|p| p.is_zero() || p.degree_in(unknowns) > 0);
        fixed.into_iter().try_for_each(|p| family.assume(p, control))?;
        let mut ideal = Ideal::new(equations, unknowns, MonomialOrder::grevlex(unknowns.len()), true, control)?;
        let (mut pivots, mut is_saturated) = (ideal.pivots.clone(), false);
        for divisor in &moving {
            if ideal.dimension(control)? > Some(0) {
                (ideal, is_saturated) = (Ideal::saturated(&ideal.numerators(), divisor, unknowns, control)?, true);
                pivots.extend_from_slice(&ideal.pivots);
            }
        }
        ideal.basis.iter().try_for_each(|g| family.assume(g.denominator(), control))?;
        match ideal.dimension(control)? {
            Some(0) => family.split(&ideal, unknowns, &moving, control)?,
            other => family.dimension = other.map_or(-1, |dimension| dimension as i64),
        }
        let essential = family.assuming.len();
        pivots.iter().try_for_each(|p| family.assume(p, control))?;
        if !is_saturated {
            family.prune(essential, equations, &ideal, control)?;
        }
        family.assuming.order_by(Polynomial::reading_order);
        Ok(family)
    }

    fn assume(&mut self, p: &Polynomial, control: &Control) -> Result<()> {
        for (factor, _) in factor(p, &control.muted())?.factors {
            self.assuming.extend((!self.assuming.contains(&factor)).then_some(factor));
        }
        Ok(())
    }

    /// Drops each assumption after the first so many if the basis follows from the equations without it.
    fn prune(&mut self, essential: usize, equations: &[Polynomial], ideal: &Ideal, control: &Control) -> Result<()> {
        for k in (essential..self.assuming.len()).rev() {
            let others = self.assuming.iter().enumerate().filter(|&(j, _)| j != k);
            let inverted = others.map(|(j, p)| p * Polynomial::from(Symbol::reserved('p', j)) - 1);
            if Ideal::soon_shows(
                &equations.iter().cloned().chain(inverted).collect::<Vec<_>>(),
                &ideal.numerators(),
                control,
            )? {
                self.assuming.remove(k);
            }
        }
        Ok(())
    }

    fn split(&mut self, ideal: &Ideal, unknowns: &[Symbol], divisors: &[&Polynomial], control: &Control) -> Result<()> {
        control.allow(Limit::Roots, ideal.size() as f64)?;
        let size = |set: &Triangular| set.iter().zip(unknowns).map(|(g, &x)| g.degree(x) as usize).product::<usize>();
        let mut sets = decomposed(&ideal.numerators(), unknowns, control)?;
        let are_simple = sets.iter().map(size).sum::<usize>() == ideal.size();
        for divisor in divisors {
            for set in std::mem::take(&mut sets) {
                match norm(divisor, &set, unknowns, control)?.is_zero() {
                    true => sets.extend(decomposed(
                        &Ideal::saturated(&set, divisor, unknowns, control)?.numerators(),
                        unknowns,
                        control,
                    )?),
                    false => sets.push(set),
                }
            }
        }
        sets.order_by_key(|set| (size(set), set.iter().map(|g| g.terms().len()).sum::<usize>()));
        for (k, set) in sets.iter().enumerate() {
            for (g, &x) in set.iter().zip(unknowns) {
                self.assume(&g.coefficients(x)[g.degree(x) as usize], control)?;
                self.assume(&norm(&g.derivative(x), set, unknowns, control)?, control)?;
            }
            divisors.iter().try_for_each(|divisor| self.assume(&norm(divisor, set, unknowns, control)?, control))?;
            sets[..k].iter().try_for_each(|earlier| self.keep_apart(earlier, set, unknowns, control))?;
            let multiplicity =
                if are_simple { Some(1) } else { multiplicity(set, &ideal.numerators(), unknowns, control)? };
            self.groups.push(Group { equations: set.clone(), roots: size(set), multiplicity });
        }
        self.proof = if are_simple { Proof::Exact } else { Proof::Modular };
        self.dimension = if sets.is_empty() { -1 } else { 0 };
        Ok(())
    }

    /// Assumes that something which vanishes on one set does not on the other: whatever adds the least.
    fn keep_apart(
        &mut self,
        one: &Triangular,
        other: &Triangular,
        unknowns: &[Symbol],
        control: &Control,
    ) -> Result<()> {
        let mut norms = other.iter().map(|g| norm(g, one, unknowns, control)).collect::<Result<Vec<_>>>()?;
        norms.retain(|norm| !norm.is_zero());
        for base in 1.. {
            if !norms.is_empty() {
                break;
            }
            norms.extend(Some(norm(&combination(other, base), one, unknowns, control)?).filter(|norm| !norm.is_zero()));
        }
        let news = |p: &Polynomial| {
            let factors = factor(p, &control.muted())?.factors;
            Ok(factors.iter().filter(|(g, _)| !self.assuming.contains(g)).map(|(g, _)| g.terms().len()).sum::<usize>())
        };
        let costs = norms.iter().map(news).collect::<Result<Vec<_>>>()?;
        self.assume(&norms[(0..norms.len()).min_by_key(|&k| costs[k]).expect("there is a norm")], control)
    }
}

/// That of the set's roots among those of the equations, if they all have the same: what is lost by leaving them out.
fn multiplicity(
    set: &Triangular,
    equations: &[Polynomial],
    unknowns: &[Symbol],
    control: &Control,
) -> Result<Option<usize>> {
    let (w, base) = (Symbol::reserved('m', 0), crate::algebra::rng_for(&set.iter().collect::<Vec<_>>()).i64(1 << 40..));
    let without = [equations, &[combination(set, base) * Polynomial::from(w) - 1]].concat();
    let rest = count_at_random(&without, &[unknowns, &[w]].concat(), control)?.multiplicities;
    let mut lost = count_at_random(equations, unknowns, control)?.multiplicities;
    lost.retain(|group| !rest.contains(group));
    Ok(if let [(multiplicity, _)] = lost[..] { Some(multiplicity) } else { None })
}
