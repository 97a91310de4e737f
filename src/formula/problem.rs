//! Equations of any kind, with the conditions that their roots must meet.

use super::expression::Expression;
use crate::algebra::Fraction;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::Ring;
use crate::poly::{Polynomial, Region, Symbol, System};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Requirement {
    Positive,
    NotNegative,
    Nonzero,
    /// Only that it has a value, which the others need too.
    Defined,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    pub expression: Expression,
    pub requirement: Requirement,
}

impl Condition {
    pub fn is_inequality(&self) -> bool {
        matches!(self.requirement, Requirement::Positive | Requirement::NotNegative)
    }

    /// What has no value at the new ones becomes a condition that nothing meets.
    pub fn substitute(&self, values: &[(Symbol, Expression)], control: &Control) -> Result<Self> {
        match self.expression.substitute(values, control) {
            Err(Error::Undefined { .. }) if !self.is_inequality() => {
                Ok(Self { expression: 0.into(), requirement: Requirement::Nonzero })
            }
            outcome => Ok(Self { expression: outcome?, ..*self }),
        }
    }
}

/// A closed interval whose ends are real constants, or are missing where it is endless.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Span(pub [Option<Expression>; 2]);

impl Span {
    /// `None` for a disc.
    pub fn of(region: &Region) -> Option<Self> {
        let (centre, radius) = (region.centre(), region.radius());
        (!region.is_disc()).then(|| Self([centre.minus(radius), centre.plus(radius)].map(|end| Some(end.into()))))
    }

    pub fn is_bounded(&self) -> bool {
        self.0.iter().all(Option::is_some)
    }

    /// With any end that it lacks from an inequality that is linear in x, if that leaves more than a point.
    pub fn bounded_by(self, conditions: &[Condition], x: Symbol, control: &Control) -> Result<Self> {
        let mut ends = self.0.clone();
        for Condition { expression, .. } in conditions.iter().filter(|condition| condition.is_inequality()) {
            if expression.has_function_of(&[x])
                || expression.symbols().iter().any(|&other| other != x && !other.is_pi())
            {
                continue;
            }
            let slope = expression.derivative(x, control)?;
            let Some(sign) = (!slope.holds_any(&[x]))
                .then(|| slope.sign_if_known(control))
                .transpose()?
                .flatten()
                .filter(|sign| sign.is_ne())
            else {
                continue;
            };
            let end = expression.substitute(&[(x, 0.into())], control)?.over(&slope, control)?.negated(control)?;
            ends[usize::from(sign.is_lt())].get_or_insert(end);
        }
        let is_sound = match &ends {
            [Some(low), Some(high)] => {
                high.minus(low, control)?.sign_if_known(control)?.is_some_and(|sign| sign.is_gt())
            }
            _ => true,
        };
        Ok(if is_sound { Self(ends) } else { self })
    }

    /// That an unknown lies in it.
    pub fn conditions(&self, x: Symbol, control: &Control) -> Result<Vec<Condition>> {
        let side = |(end, sign): (&Expression, i64)| {
            let expression = Expression::from(x).minus(end, control)?.times(&sign.into(), control)?;
            Ok(Condition { expression, requirement: Requirement::NotNegative })
        };
        self.0.iter().zip([1, -1]).filter_map(|(end, sign)| Some((end.as_ref()?, sign))).map(side).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    equations: Vec<Expression>,
    /// Inequalities, and what the equations need in order to be defined as they were written.
    pub conditions: Vec<Condition>,
    /// The unknowns, the basis and the regions, with the numerator of each equation that is a fraction.
    frame: System,
}

impl From<System> for Problem {
    fn from(frame: System) -> Self {
        Self {
            equations: frame.polynomials().into_iter().map(Expression::from).collect(),
            conditions: Vec::new(),
            frame,
        }
    }
}

fn numerators(equations: &[Expression]) -> Vec<Polynomial> {
    equations.iter().map(|f| f.as_fraction().map_or_else(Polynomial::zero, |f| f.numerator().clone())).collect()
}

impl Problem {
    /// Without a list of unknowns they are all the symbols, but π only if there are enough equations for it too.
    pub fn new(equations: Vec<Expression>, conditions: Vec<Condition>, unknowns: Option<Vec<Symbol>>) -> Result<Self> {
        let unknowns = unknowns.unwrap_or_else(|| {
            let inequalities = conditions.iter().filter(|condition| condition.is_inequality());
            let all =
                Expression::symbols_of(equations.iter().chain(inequalities.map(|condition| &condition.expression)));
            all.iter().copied().filter(|x| !x.is_pi() || equations.len() >= all.len()).collect()
        });
        Ok(Self { frame: System::new(numerators(&equations), unknowns)?, equations, conditions })
    }

    pub fn equations(&self) -> &[Expression] {
        &self.equations
    }

    pub fn inequalities(&self) -> impl Iterator<Item = &Condition> {
        self.conditions.iter().filter(|condition| condition.is_inequality())
    }

    pub fn frame(&self) -> &System {
        &self.frame
    }

    pub fn unknowns(&self) -> &[Symbol] {
        self.frame.unknowns()
    }

    /// The symbols that are not unknowns.
    pub fn parameters(&self) -> Vec<Symbol> {
        let mut symbols = Expression::symbols_of(
            self.equations.iter().chain(self.inequalities().map(|condition| &condition.expression)),
        );
        symbols.retain(|x| !self.unknowns().contains(x));
        symbols
    }

    pub fn bits(&self) -> Option<u32> {
        self.equations
            .iter()
            .chain(self.inequalities().map(|condition| &condition.expression))
            .filter_map(Expression::bits)
            .max()
    }

    pub fn as_polynomial(&self) -> Option<&System> {
        (self.equations.iter().all(|f| f.as_polynomial().is_some()) && self.inequalities().next().is_none())
            .then_some(&self.frame)
    }

    /// For a job that takes neither functions nor inequalities.
    pub fn fractions(&self) -> Result<Vec<Fraction>> {
        if self.inequalities().next().is_some() {
            return Err(Error::undefined("this takes no inequalities").with_help("they are for `solve` and `count`"));
        }
        let fraction = |f: &Expression| {
            f.as_fraction().cloned().ok_or_else(|| {
                Error::undefined("this takes polynomials and fractions, but an equation holds a function")
                    .with_help("`solve` takes any formula; float(P) turns constants such as cos(1) into numbers")
            })
        };
        self.equations.iter().map(fraction).collect()
    }

    /// The same equations with other unknowns, another basis or other regions.
    pub fn reframed(&self, change: impl FnOnce(&System) -> Result<System>) -> Result<Self> {
        Ok(Self { frame: change(&self.frame)?, ..self.clone() })
    }

    /// Changes each equation and each condition.
    pub fn map(&self, f: &dyn Fn(&Expression) -> Result<Expression>, control: &Control) -> Result<Self> {
        let equations: Vec<_> = self.equations.iter().map(f).collect::<Result<_>>()?;
        let conditions = self.conditions.iter().map(|old| Ok(Condition { expression: f(&old.expression)?, ..*old }));
        Ok(Self {
            frame: self.frame.with_polynomials(&numerators(&equations), control)?,
            equations,
            conditions: conditions.collect::<Result<_>>()?,
        })
    }

    /// The exact problem that the floats stand for.
    pub fn to_exact(&self, control: &Control) -> Result<Self> {
        let exact = self.map(&|f| f.to_exact(control), control)?;
        // A system's floats are its coefficients in its own basis.
        let Some(system) = self.as_polynomial() else { return Ok(exact) };
        Ok(Self { conditions: exact.conditions, ..system.to_exact()?.into() })
    }

    /// The unknowns change as those of a polynomial system do.
    pub fn substitute(&self, values: &[(Symbol, Expression)], control: &Control) -> Result<Self> {
        let conditions = self.conditions.iter().map(|old| old.substitute(values, control)).collect::<Result<_>>()?;
        let polynomials: Option<Vec<_>> =
            values.iter().map(|(x, new)| Some((*x, new.as_polynomial()?.clone()))).collect();
        if let Some((system, values)) = self.as_polynomial().zip(polynomials) {
            return Ok(Self { conditions, ..system.substitute(&values, control)?.into() });
        }
        let alike = |f: &Expression| match f.as_polynomial() {
            Some(p) => p.clone(),
            None => f.symbols().into_iter().fold(Polynomial::one(), |sum, x| sum + Polynomial::from(x)),
        };
        let stand_ins: Vec<_> = values.iter().map(|(x, f)| (*x, alike(f))).collect();
        let empty = self.frame.with_polynomials(&[Polynomial::zero()], control)?.substitute(&stand_ins, control)?;
        let equations: Vec<_> = self.equations.iter().map(|f| f.substitute(values, control)).collect::<Result<_>>()?;
        Ok(Self { frame: empty.with_polynomials(&numerators(&equations), control)?, equations, conditions })
    }

    /// The problem whose roots are this one's moved by `offsets`. The regions stay where they are.
    pub fn shifted(&self, offsets: &[Expression], control: &Control) -> Result<Self> {
        self.frame.check_point(offsets.len())?;
        if offsets.iter().any(|offset| offset.holds_any(self.unknowns())) {
            return Err(Error::undefined("a shift cannot depend on the unknowns"));
        }
        let moved = |(&x, a): (&Symbol, &Expression)| Ok((x, Expression::from(x).minus(a, control)?));
        self.substitute(&self.unknowns().iter().zip(offsets).map(moved).collect::<Result<Vec<_>>>()?, control)
    }
}
