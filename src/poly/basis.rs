//! Degree-graded polynomial bases, and the change from one to another.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Monomial, Polynomial, Recurrence, Step, Symbol};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::number::{Exact, Rational, Ring, Scalar};

type Rule = dyn Fn(usize, &Control) -> Result<Step<Exact>> + Send + Sync;

/// Polynomials φ₀ = 1, φ₁, φ₂, …, where φₖ has degree k, given by their recurrence.
#[derive(Clone, Default)]
pub struct Basis(Kind);

#[derive(Clone, Default)]
enum Kind {
    #[default]
    Monomial,
    Chebyshev,
    Legendre,
    General(Arc<General>),
}

struct General {
    name: String,
    rule: Box<Rule>,
    known: Mutex<Vec<Step<Exact>>>,
}

impl Basis {
    /// The powers xᵏ.
    pub const MONOMIAL: Self = Self(Kind::Monomial);
    /// Chebyshev's polynomials of the first kind.
    pub const CHEBYSHEV: Self = Self(Kind::Chebyshev);
    /// Legendre's polynomials.
    pub const LEGENDRE: Self = Self(Kind::Legendre);

    /// The basis with φₖ₊₁ = (αₖx + βₖ)φₖ + Σ γₖⱼφⱼ₋₁ for j = 1, …, k. `rule` gives αₖ, βₖ and the list of the γₖⱼ.
    pub fn from_recurrence(
        name: impl Into<String>,
        rule: impl Fn(usize, &Control) -> Result<(Exact, Exact, Vec<Exact>)> + Send + Sync + 'static,
    ) -> Self {
        let rule = move |k: usize, control: &Control| {
            let (alpha, beta, gamma) = rule(k, control)?;
            if alpha.is_zero() {
                return Err(Error::undefined(format!("alpha({k}) is 0, so φ_{} would not have degree {0}", k + 1))
                    .with_help("a recurrence needs alpha(k) ≠ 0 for k = 0, 1, 2, …"));
            }
            Ok(Step { alpha, beta, gamma: (0..k).zip(gamma).filter(|pair| !pair.1.is_zero()).collect() })
        };
        Self(Kind::General(Arc::new(General { name: name.into(), rule: Box::new(rule), known: Mutex::default() })))
    }

    pub(crate) fn is_monomial(&self) -> bool {
        matches!(self.0, Kind::Monomial)
    }

    /// Whether its name is all that is needed to make it again.
    pub(crate) fn is_classical(&self) -> bool {
        !matches!(self.0, Kind::General(_))
    }

    /// The steps up to φ_`degree`.
    pub(crate) fn recurrence(&self, degree: usize, control: &Control) -> Result<Recurrence<Scalar>> {
        control.allow(Limit::Degree, degree as f64)?;
        let three_term = |k: usize, alpha: Rational, gamma: Rational| Step {
            alpha: alpha.into(),
            beta: Scalar::zero(),
            gamma: if k == 0 || gamma.is_zero() { Vec::new() } else { vec![(k - 1, gamma.into())] },
        };
        let classical = |step: fn(i64) -> (Rational, Rational)| {
            let steps = (0..degree).map(|k| (k, step(k as i64))).map(|(k, (alpha, gamma))| three_term(k, alpha, gamma));
            Ok(Recurrence { steps: steps.collect() })
        };
        match &self.0 {
            Kind::Monomial => classical(|_| (Ring::one(), Ring::zero())),
            Kind::Chebyshev => classical(|k| ((1 + k.min(1)).into(), (-1i64).into())),
            Kind::Legendre => classical(|k| (Rational::ratio(2 * k + 1, k + 1), Rational::ratio(-k, k + 1))),
            Kind::General(general) => {
                control.allow(Limit::Terms, (degree as f64).powi(2) / 2.0)?;
                // The lock is not held while the rule runs: it is the user's code, and may be slow or fail.
                let known = || general.known.lock().unwrap_or_else(PoisonError::into_inner);
                let mut steps: Vec<_> = known().iter().take(degree).cloned().collect();
                if steps.len() < degree {
                    for k in steps.len()..degree {
                        steps.push((general.rule)(k, control)?);
                    }
                    known().clone_from(&steps);
                }
                Ok(Recurrence { steps }.map(|x| x.clone().into()))
            }
        }
    }

    /// φₖ at a polynomial or a number.
    pub fn phi(&self, k: usize, argument: &Polynomial, control: &Control) -> Result<Polynomial> {
        if self.is_monomial() {
            return argument.pow(k as u64, control);
        }
        argument.allow_power(k as u64, control)?;
        // The coefficients of the classical bases grow by more than two bits with each degree.
        control.allow_numbers((k * argument.total_degree() as usize) as f64, 2.5 * k as f64)?;
        let steps = self.recurrence(k, control)?.steps;
        let reach = steps.iter().enumerate().flat_map(|(k, step)| step.gamma.first().map(|(j, _)| k - j)).max();
        let mut values = vec![Polynomial::one()];
        for (k, step) in steps.iter().enumerate() {
            let factor = argument.scaled(&step.alpha).plus(&step.beta.clone().into());
            let mut parts = vec![factor.multiply(&values[k], control)?];
            parts.extend(step.gamma.iter().map(|(j, gamma)| values[*j].scaled(gamma)));
            values.push(Polynomial::sum(&parts));
            if let Some(unneeded) = k.checked_sub(reach.unwrap_or(0)) {
                values[unneeded] = Polynomial::zero();
            }
        }
        Ok(values.swap_remove(k))
    }

    /// Rewrites an expansion in this basis, with respect to each of `symbols`, as one in `target`.
    ///
    /// The change is made exactly, and floats are rounded once at the end.
    pub(crate) fn convert(
        &self,
        p: &Polynomial,
        symbols: &[Symbol],
        target: &Self,
        control: &Control,
    ) -> Result<Polynomial> {
        if self == target {
            return Ok(p.clone());
        }
        let degree = symbols.iter().map(|&x| p.degree(x)).max().unwrap_or(0);
        let table = self.table(target, degree as usize, control)?;
        Ok(change_basis(&p.to_exact()?, symbols, &table, control)?.rounded_to(p.bits()))
    }

    /// The coefficients of φ₀, …, φ_`degree` in `target`.
    pub(crate) fn table(&self, target: &Self, degree: usize, control: &Control) -> Result<Vec<Vec<Scalar>>> {
        control.allow_numbers((degree as f64).powi(2) / 2.0, degree as f64)?;
        let (from, to) = (self.recurrence(degree, control)?, target.recurrence(degree, control)?);
        // Once cancelled, the remaining rows are left empty.
        let table =
            from.apply(degree, vec![Scalar::one()], |_, p| control.check().map_or(Vec::new(), |()| to.times_x(p)));
        control.check().map(|()| table)
    }

    /// The coefficients of a polynomial in one symbol, from φ₀ up.
    pub fn coefficients(&self, p: &Polynomial, symbol: Symbol, control: &Control) -> Result<Vec<Polynomial>> {
        Ok(Self::MONOMIAL.convert(p, &[symbol], self, control)?.coefficients(symbol))
    }
}

/// Replaces, for each symbol in turn, the k-th basis function by row k of the table.
pub(crate) fn change_basis(
    p: &Polynomial,
    symbols: &[Symbol],
    table: &[Vec<Scalar>],
    control: &Control,
) -> Result<Polynomial> {
    symbols.iter().try_fold(p.clone(), |p, &symbol| {
        let mut lines: rustc_hash::FxHashMap<Monomial, Vec<Scalar>> = Default::default();
        for (monomial, c) in p.terms() {
            control.check()?;
            let row = &table[monomial.exponent(symbol) as usize];
            let line = lines.entry(monomial.without(&[symbol])).or_default();
            line.resize(line.len().max(row.len()), Scalar::zero());
            line.iter_mut().zip(row).filter(|(_, a)| !a.is_zero()).for_each(|(sum, a)| sum.add_product(a, c));
        }
        control.allow(Limit::Terms, lines.values().map(Vec::len).sum::<usize>() as f64)?;
        Ok(Polynomial::from_terms(lines.into_iter().flat_map(|(rest, line)| {
            (0..).zip(line).filter(|(_, c)| !c.is_zero()).map(move |(k, c)| (rest.with_exponent(symbol, k), c))
        })))
    })
}

impl PartialEq for Basis {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Kind::General(a), Kind::General(b)) => Arc::ptr_eq(a, b),
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        }
    }
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match &self.0 {
            Kind::Monomial => "monomial",
            Kind::Chebyshev => "chebyshev",
            Kind::Legendre => "legendre",
            Kind::General(general) => &general.name,
        })
    }
}

impl fmt::Debug for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
