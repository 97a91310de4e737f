//! Roots for general values of the parameters: formulas where they exist, and what they assume.

use super::constants::count_at_random;
use super::count::Count;
use super::general::Task;
use super::proof::Proof;
use super::reduction::Reduction;
use crate::algebra::{Fraction, Ideal, MonomialOrder, Triangular, decomposed, factor};
use crate::control::{Control, Limit};
use crate::error::{Error, Result, joined};
use crate::formula::{Expression, Function, reduced};
use crate::number::{Exact, Ring, Scalar};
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

/// Solves triangular systems by square roots. Each gets a symbol while the algebra is done.
struct Radicals<'a> {
    /// Each symbol's square, in the earlier ones.
    squares: Vec<(Symbol, Polynomial)>,
    control: &'a Control,
}

impl Radicals<'_> {
    fn simplified(&self, f: Fraction) -> Result<Fraction> {
        self.squares.iter().rev().try_fold(f, |f, (r, square)| {
            reduced(f.numerator(), *r, 2, &square.clone().into(), self.control)?
                .over(&f.denominator().clone().into(), self.control)
        })
    }

    /// One of the two, with every square factor taken out.
    fn square_root(&mut self, f: Fraction) -> Result<Fraction> {
        let (f, control) = (self.simplified(f)?, self.control);
        let found = factor(&f.numerator().multiply(f.denominator(), control)?, &control.muted())?;
        let part = |power: fn(u32) -> u32| {
            found.factors.iter().map(|(g, k)| g.power(power(*k).into())).product::<Polynomial>()
        };
        let (mut outside, mut inside) = (part(|k| k / 2), part(|k| k % 2).scaled(&found.unit));
        if let Some(unit) = found.unit.as_rational().filter(|unit| !unit.is_zero()) {
            let root = Exact::sqrt(&if inside.total_degree() == 0 { unit.clone() } else { unit.abs() });
            let root = Scalar::from(if inside.total_degree() == 0 {
                root
            } else {
                root.surds()[0].coefficient.clone().into()
            });
            (outside, inside) = (outside.scaled(&root), inside.scaled(&crate::number::Field::inverse(&root.power(2))));
        }
        if inside != Polynomial::one() && !inside.is_zero() {
            let place = self.squares.iter().position(|known| known.1 == inside).unwrap_or(self.squares.len());
            self.squares.extend((place == self.squares.len()).then(|| (Symbol::reserved('r', place), inside.clone())));
            inside = self.squares[place].0.into();
        }
        Fraction::new(&outside.times(&inside), f.denominator(), control)
    }

    /// The roots of a polynomial of degree 1 or 2, or of one in x² whose own are found so. The leading coefficient must
    /// hold no symbol of a square root.
    fn roots(&mut self, c: &[Fraction]) -> Result<Option<Vec<Fraction>>> {
        let control = self.control;
        let both_signs = |centre: &Fraction, root: Fraction| {
            [root.negated(), root].iter().map(|root| centre.plus(root, control)).collect::<Result<Vec<_>>>()
        };
        match c {
            [b, a] => Ok(Some(vec![self.simplified(b.negated().over(a, control)?)?])),
            [c, b, a] if !b.is_zero() => {
                let centre = b.over(&a.times(&Polynomial::from(-2).into(), control)?, control)?;
                let root = self.square_root(centre.pow(2, control)?.plus(&c.over(a, control)?.negated(), control)?)?;
                both_signs(&self.simplified(centre)?, root).map(Some)
            }
            _ if c.iter().skip(1).step_by(2).all(Fraction::is_zero) => {
                let Some(squares) = self.roots(&c.iter().step_by(2).cloned().collect::<Vec<_>>())? else {
                    return Ok(None);
                };
                let pairs =
                    squares.into_iter().map(|square| both_signs(&Polynomial::zero().into(), self.square_root(square)?));
                Ok(Some(pairs.collect::<Result<Vec<_>>>()?.concat()))
            }
            _ => Ok(None),
        }
    }

    /// All the roots of a triangular system, if square roots express them.
    fn points(&mut self, set: &Triangular, unknowns: &[Symbol]) -> Result<Option<Vec<Vec<Expression>>>> {
        let (mut points, control) = (vec![Vec::<(Symbol, Fraction)>::new()], self.control);
        for (g, &x) in set.iter().zip(unknowns).rev() {
            for point in std::mem::take(&mut points) {
                let coefficients = g.coefficients(x).into_iter().map(|c| Fraction::from(c).substitute(&point, control));
                let Some(roots) = self.roots(&coefficients.collect::<Result<Vec<_>>>()?)? else { return Ok(None) };
                points.extend(roots.into_iter().map(|root| [&[(x, root)], &point[..]].concat()));
            }
        }
        let mut meanings = Vec::new();
        for (r, square) in &self.squares {
            meanings.push((
                *r,
                Expression::from(square.clone()).substitute(&meanings, control)?.apply(Function::Sqrt, control)?,
            ));
        }
        let written = |point: Vec<(Symbol, Fraction)>| {
            point.into_iter().map(|(_, f)| Expression::from(f).substitute(&meanings, control)).collect()
        };
        points.into_iter().map(written).collect::<Result<_>>().map(Some)
    }
}

/// The answer for general values of the parameters.
#[derive(Clone, Debug)]
pub(crate) struct Parametric {
    pub variables: Vec<Symbol>,
    pub parameters: Vec<Symbol>,
    pub dimension: i64,
    pub proof: Proof,
    /// Those that have formulas, with their multiplicities where these are known.
    pub roots: Vec<(Vec<Expression>, Option<usize>)>,
    /// A triangular system for each other group, with the number of its roots and their multiplicity.
    pub implicit: Vec<(Vec<Expression>, usize, Option<usize>)>,
    pub assuming: Vec<Expression>,
}

impl Parametric {
    pub fn distinct(&self) -> Option<usize> {
        (self.dimension <= 0).then(|| self.roots.len() + self.implicit.iter().map(|group| group.1).sum::<usize>())
    }

    pub(super) fn count(&self) -> Result<Count> {
        let groups =
            self.roots.iter().map(|root| (root.1, 1)).chain(self.implicit.iter().map(|group| (group.2, group.1)));
        let groups: Option<Vec<_>> = groups.map(|(multiplicity, roots)| Some((multiplicity?, roots))).collect();
        let groups = groups.ok_or_else(|| {
            Error::failed("the multiplicities could not be found").with_help("solve(P).distinct is the number of roots")
        })?;
        Ok(Count { is_general: true, ..Count::of(self.dimension, groups, self.proof) })
    }
}

pub(super) fn solve_with_parameters(task: &Task) -> Result<Parametric> {
    let (parameters, control) = (task.parameters(), task.control);
    let is_selective = task.is_real || task.options.real || task.options.regions.is_some();
    let Some(reduction) = (!is_selective).then(|| Reduction::new(task)).transpose()?.flatten() else {
        let values = joined(parameters.iter().take(3).map(|x| format!("{x} = 1")));
        return Err(Error::undefined(format!("which roots are real, or lie in a region, depends on the value of {}", joined(parameters.iter().map(|x| format!("`{x}`")))))
            .with_help(format!("functions of unknowns, inequalities, `real` and `region` need numbers: give them first, as in subs(P, {values})")));
    };
    let family = Family::new(
        &reduction.equations,
        &reduction.unknowns,
        &reduction.divisors().cloned().collect::<Vec<_>>(),
        control,
    )?;
    let restored = |f: Expression| f.substitute(&reduction.constants, control);
    let mut answer = Parametric {
        variables: task.unknowns.clone(),
        parameters,
        dimension: family.dimension,
        proof: family.proof,
        roots: Vec::new(),
        implicit: Vec::new(),
        assuming: Vec::new(),
    };
    for p in family.assuming {
        // Functions of the parameters were taken for independent ones, which they need not be.
        let assumption = restored(p.into())?;
        if assumption.vanishes(control)? != Some(false) {
            return Err(Error::failed(format!(
                "the answer would need {assumption} to differ from 0, and it may never do so"
            ))
            .with_help("write the coefficients in fewer functions, or give the parameters values"));
        }
        answer.assuming.extend((!assumption.is_constant()).then_some(assumption));
    }
    for Group { equations, roots, multiplicity } in family.groups {
        let all = |point: Vec<Expression>| point.into_iter().map(restored).collect::<Result<Vec<_>>>();
        match (Radicals { squares: Vec::new(), control }).points(&equations, &reduction.unknowns)? {
            Some(points) => points
                .into_iter()
                .try_for_each(|point| all(point).map(|point| answer.roots.push((point, multiplicity))))?,
            None => {
                answer.implicit.push((all(equations.into_iter().map(Expression::from).collect())?, roots, multiplicity))
            }
        }
    }
    Ok(answer)
}
