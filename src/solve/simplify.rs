//! Exact steps from a system to simpler ones that have the same roots with the same multiplicities.

use crate::algebra::{Ideal, factor, gcd, squarefree_parts};
use crate::control::Control;
use crate::error::Result;
use crate::number::{Field, Ring};
use crate::order::Order;
use crate::poly::{Monomial, Polynomial, Symbol, System, binomial};

/// Nonzero exact equations, of which there may be none, in at least one unknown.
#[derive(Clone)]
pub(super) struct Piece {
    pub equations: Vec<Polynomial>,
    pub unknowns: Vec<Symbol>,
}

/// Systems whose roots, each with its multiplicity times a weight, add up to those of another.
pub(super) type Cases = Vec<(usize, Piece)>;

pub(super) enum Step {
    NoRoot,
    NoEquation,
    /// One unknown: squarefree polynomials without a common root, each with its multiplicity.
    Univariate(Vec<(Polynomial, u32)>),
    /// They have no unknown in common.
    Blocks(Vec<Piece>),
    /// Each of these unknowns is a polynomial in those of the rest, and in those after it here.
    Substituted(Vec<(Symbol, Polynomial)>, Piece),
    /// This holds only where the roots are isolated.
    Cases(Cases),
    /// The other equations follow from these.
    Fewer(Piece),
}

impl Piece {
    pub fn new(equations: impl IntoIterator<Item = Polynomial>, unknowns: Vec<Symbol>) -> Self {
        Self { equations: equations.into_iter().filter(|p| !p.is_zero()).collect(), unknowns }
    }

    pub fn of(system: &System) -> Self {
        Self::new(system.exact().iter().cloned(), system.unknowns().to_vec())
    }

    pub fn system(&self) -> Result<System> {
        System::new(self.equations.clone(), self.unknowns.clone())
    }

    pub fn is_square(&self) -> bool {
        self.equations.len() == self.unknowns.len()
    }

    pub fn bezout(&self) -> f64 {
        self.equations.iter().map(|p| f64::from(p.total_degree())).product()
    }

    fn terms(&self) -> f64 {
        self.equations.iter().map(|p| p.terms().len() as f64).sum()
    }

    /// The first step that applies.
    pub fn step(&self, control: &Control) -> Result<Option<Step>> {
        control.begin("simplifying", 0);
        Ok(Some(match (&self.equations[..], &self.unknowns[..]) {
            ([], _) => Step::NoEquation,
            (all, _) if all.iter().any(|p| p.total_degree() == 0) => Step::NoRoot,
            ([first, rest @ ..], [_]) => match rest.iter().try_fold(first.clone(), |a, b| gcd(&a, b, control))? {
                divisor if divisor.total_degree() == 0 => Step::NoRoot,
                divisor => Step::Univariate(squarefree_parts(&divisor, control)?),
            },
            _ if let blocks @ [_, _, ..] = &self.blocks()[..] => Step::Blocks(blocks.to_vec()),
            _ if let Some(cases) = self.cases(|p| squarefree_parts(p, control))? => Step::Cases(cases),
            _ if let Some(step) = self.substituted(control)? => step,
            _ => return Ok(self.fewer(control)?.map(Step::Fewer)),
        }))
    }

    fn blocks(&self) -> Vec<Self> {
        let mut blocks: Vec<Self> = self.unknowns.iter().map(|&x| Self::new([], vec![x])).collect();
        for p in &self.equations {
            let (own, mut joined) = (p.symbols(), Self::new([], Vec::new()));
            for block in blocks.extract_if(.., |block| block.unknowns.iter().any(|x| own.contains(x))) {
                joined.equations.extend(block.equations);
                joined.unknowns.extend(block.unknowns);
            }
            joined.equations.push(p.clone());
            blocks.push(joined);
        }
        blocks
    }

    /// One factor from each equation of a square system: multiplicities there are additive in each equation.
    fn cases(&self, split: impl Fn(&Polynomial) -> Result<Vec<(Polynomial, u32)>>) -> Result<Option<Cases>> {
        const MOST_CASES: usize = 1024;
        let (mut cases, mut is_split) = (vec![(1usize, Self::new([], self.unknowns.clone()))], false);
        for p in self.equations.iter().filter(|_| self.is_square()) {
            let mut factors = split(p)?;
            if factors.len() * cases.len() > MOST_CASES {
                factors = vec![(p.clone(), 1)];
            }
            is_split |= !matches!(factors[..], [(_, 1)]);
            let extended = |(weight, case): &(usize, Self), (factor, power): &(Polynomial, u32)| {
                let equations = case.equations.iter().chain([factor]).cloned();
                (weight.saturating_mul(*power as usize), Self::new(equations, self.unknowns.clone()))
            };
            cases = cases.iter().flat_map(|case| factors.iter().map(|factor| extended(case, factor))).collect();
        }
        Ok(is_split.then_some(cases))
    }

    /// By irreducible factors, which cost too much to be tried first.
    pub fn factored(&self, control: &Control) -> Result<Option<Cases>> {
        const HIGHEST_DEGREE: u32 = 100;
        self.cases(|p| match p.total_degree() {
            ..=HIGHEST_DEGREE => Ok(factor(p, control)?.factors),
            _ => Ok(vec![(p.clone(), 1)]),
        })
    }

    /// Solves equations for unknowns that occur in just one of their terms, alone and to the first power.
    fn substituted(&self, control: &Control) -> Result<Option<Step>> {
        /// With few roots and more unknowns than this, exact elimination is slower than Newton's method.
        const MANY_UNKNOWNS: usize = 12;
        let (mut rest, mut values) = (self.clone(), Vec::new());
        if self.unknowns.len() > MANY_UNKNOWNS && self.bezout() < self.unknowns.len() as f64 {
            return Ok(None);
        }
        while let Some((i, x)) = rest.best_substitution(self).filter(|_| rest.unknowns.len() > 1) {
            let [constant, slope] = &rest.equations.remove(i).coefficients(x)[..] else { unreachable!("it is linear") };
            let value = [(x, constant.scaled(&slope.constant_term().inverse().negated()))];
            let equations: Vec<_> =
                rest.equations.iter().map(|p| p.substitute(&value, control)).collect::<Result<_>>()?;
            rest = Self::new(equations, rest.unknowns.into_iter().filter(|&y| y != x).collect());
            values.extend(value);
        }
        Ok((!values.is_empty()).then_some(Step::Substituted(values, rest)))
    }

    /// The equation and the unknown that leave the fewest terms, if that is likely to help.
    fn best_substitution(&self, original: &Self) -> Option<(usize, Symbol)> {
        let highest = original.equations.iter().map(Polynomial::total_degree).max().map_or(0.0, f64::from);
        let terms_after = |i: usize, x: Symbol| {
            let own = &self.equations[i];
            let length = own.terms().len() as f64 - 1.0;
            let others = || own.terms().iter().map(|term| &term.0).filter(|monomial| monomial.exponent(x) == 0);
            let rise = others().map(Monomial::degree).max().map_or(0.0, f64::from) - 1.0;
            let (mut terms, mut bezout, mut most) = (0.0, 1.0, 0.0);
            for p in self.equations.iter().enumerate().filter(|&(k, _)| k != i).map(|(_, p)| p) {
                let mut degree = 0f64;
                for (monomial, _) in p.terms() {
                    let power = f64::from(monomial.exponent(x));
                    terms += if power == 0.0 || length <= 1.0 { 1.0 } else { binomial(length - 1.0, power) };
                    degree = degree.max(f64::from(monomial.degree()) + power * rise);
                }
                (bezout, most) = (bezout * degree, degree.max(most));
            }
            // Too few equations leave only Gröbner bases to be found, and those gain most from fewer unknowns.
            let helps = match self.equations.len() < self.unknowns.len() {
                true => most <= 3.0 * highest && terms <= 20.0 * original.terms(),
                false => bezout <= self.bezout() && (terms <= self.terms() || self.unknowns.len() == 2),
            };
            (helps && others().count() as f64 == length).then_some((terms, i, x))
        };
        let linear = self.equations.iter().enumerate().flat_map(|(i, p)| {
            p.terms().iter().filter(|term| term.0.degree() == 1).map(move |term| (i, term.0.powers()[0].0))
        });
        let is_alone = |&(i, x): &(usize, Symbol)| self.equations[i].degree(x) == 1;
        let best = linear.filter(is_alone).filter_map(|(i, x)| terms_after(i, x)).min_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, i, x)| (i, x))
    }

    /// As many equations as unknowns, of the lowest degrees, if a little exact work shows that the others follow.
    fn fewer(&self, control: &Control) -> Result<Option<Self>> {
        const BUDGET: f64 = 5e4;
        if self.equations.len() <= self.unknowns.len() {
            return Ok(None);
        }
        let mut equations = self.equations.clone();
        equations.order_by_key(Polynomial::total_degree);
        let others = equations.split_off(self.unknowns.len());
        Ok(Ideal::shows_in_low_degree(&equations, &others, BUDGET, control)?
            .then(|| Self::new(equations, self.unknowns.clone())))
    }
}
