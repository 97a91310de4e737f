//! Systems of equations that are fractions.

use super::fraction::Fraction;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::Ring;
use crate::poly::{Polynomial, Symbol, System};

#[derive(Clone, Debug)]
pub(crate) struct RationalSystem {
    equations: Vec<Fraction>,
    /// It holds the unknowns, the basis and the regions.
    numerators: System,
}

impl From<System> for RationalSystem {
    fn from(numerators: System) -> Self {
        Self { equations: numerators.polynomials().into_iter().map(Fraction::from).collect(), numerators }
    }
}

impl RationalSystem {
    pub fn new(equations: Vec<Fraction>, unknowns: Vec<Symbol>) -> Result<Self> {
        let numerators = System::new(equations.iter().map(|f| f.numerator().clone()).collect(), unknowns)?;
        Ok(Self { equations, numerators })
    }

    pub fn equations(&self) -> &[Fraction] {
        &self.equations
    }

    pub fn numerators(&self) -> &System {
        &self.numerators
    }

    pub fn as_polynomial(&self) -> Option<&System> {
        self.equations.iter().all(|f| f.as_polynomial().is_some()).then_some(&self.numerators)
    }

    pub fn parameters(&self) -> Vec<Symbol> {
        let mut symbols = Fraction::symbols_of(&self.equations);
        symbols.retain(|x| !self.numerators.unknowns().contains(x));
        symbols
    }

    /// For a job that takes fractions only as coefficients.
    pub fn check_denominators(&self) -> Result<()> {
        self.equations.iter().try_for_each(|f| f.check_polynomial_in(self.numerators.unknowns()))
    }

    /// The same equations with other unknowns, another basis or other regions.
    pub fn reframed(&self, change: impl FnOnce(&System) -> Result<System>) -> Result<Self> {
        Ok(Self { equations: self.equations.clone(), numerators: change(&self.numerators)? })
    }

    /// Other equations in the same setting.
    pub fn with_equations(&self, equations: Vec<Fraction>, control: &Control) -> Result<Self> {
        let numerators: Vec<_> = equations.iter().map(|f| f.numerator().clone()).collect();
        Ok(Self { numerators: self.numerators.with_polynomials(&numerators, control)?, equations })
    }

    /// The exact system that the floats stand for.
    pub fn to_exact(&self, control: &Control) -> Result<Self> {
        match self.as_polynomial() {
            Some(system) => Ok(system.to_exact()?.into()),
            None => {
                self.with_equations(self.equations.iter().map(|f| f.to_exact(control)).collect::<Result<_>>()?, control)
            }
        }
    }

    /// The unknowns change as those of a polynomial system do.
    pub fn substitute(&self, values: &[(Symbol, Fraction)], control: &Control) -> Result<Self> {
        let alike = |f: &Fraction| match f.as_polynomial() {
            Some(p) => p.clone(),
            None => f.symbols().into_iter().fold(Polynomial::one(), |sum, x| sum + Polynomial::from(x)),
        };
        let stand_ins: Vec<_> = values.iter().map(|(x, f)| (*x, alike(f))).collect();
        let empty =
            self.reframed(|old| old.with_polynomials(&[Polynomial::zero()], control)?.substitute(&stand_ins, control))?;
        let equations = self.equations.iter().map(|f| f.substitute(values, control));
        empty.with_equations(equations.collect::<Result<_>>()?, control)
    }

    /// The system whose roots are this one's moved by `offsets`.
    pub fn shifted(&self, offsets: &[Fraction], control: &Control) -> Result<Self> {
        let unknowns = self.numerators.unknowns();
        self.numerators.check_point(offsets.len())?;
        if Fraction::symbols_of(offsets).iter().any(|x| unknowns.contains(x)) {
            return Err(Error::undefined("a shift cannot depend on the unknowns"));
        }
        let moved = |(&x, a): (&Symbol, &Fraction)| Ok((x, a.negated().plus(&Polynomial::from(x).into(), control)?));
        self.substitute(&unknowns.iter().zip(offsets).map(moved).collect::<Result<Vec<_>>>()?, control)
    }
}
