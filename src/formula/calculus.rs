//! Substitution, rounding and derivatives.

use std::cell::RefCell;

use super::expression::{Expression, Function, Memory, Node, deeper};
use crate::algebra::Fraction;
use crate::control::Control;
use crate::error::Result;
use crate::number::Rational;
use crate::poly::{Polynomial, Symbol};

/// Gives a part's replacement, or `None` for a formula that is to be rebuilt from its own parts.
type Replacement<'a> = dyn Fn(&Expression) -> Result<Option<Expression>> + 'a;

/// A symbol that stands for a root.
pub(crate) struct Radical {
    pub symbol: Symbol,
    pub value: Expression,
    pub equation: Expression,
}

impl Expression {
    fn rebuilt(&self, replace: &Replacement, memory: &mut Memory<Self>, control: &Control) -> Result<Self> {
        let Self::Formula(formula) = self else { return Ok(replace(self)?.unwrap_or_else(|| self.clone())) };
        if let Some(known) = memory.get(formula) {
            return Ok(known);
        } else if let Some(new) = replace(self)? {
            return Ok(memory.keep(formula, new));
        }
        let mut inner = |part: &Self| deeper(|| part.rebuilt(replace, memory, control));
        let new = match &formula.node {
            Node::Sum(terms) => Self::sum(&terms.iter().map(inner).collect::<Result<Vec<_>>>()?, control)?,
            Node::Product(c, factors) => {
                let c = inner(&c.clone().into())?;
                factors
                    .iter()
                    .try_fold(c, |product, (base, k)| product.times(&inner(base)?.pow(*k, control)?, control))?
            }
            Node::Call(function, arguments) => {
                Self::call(*function, arguments.iter().map(inner).collect::<Result<_>>()?, control)?
            }
        };
        Ok(memory.keep(formula, new))
    }

    /// Replaces symbols, all at once.
    pub fn substitute(&self, values: &[(Symbol, Self)], control: &Control) -> Result<Self> {
        let replace = |part: &Self| {
            let symbols = part.symbols();
            let values: Vec<_> = values.iter().filter(|(x, _)| symbols.contains(x)).collect();
            let fractions: Option<Vec<_>> =
                values.iter().map(|(x, new)| Some((*x, new.as_fraction()?.clone()))).collect();
            Ok(match (part.as_fraction(), fractions) {
                _ if values.is_empty() => Some(part.clone()),
                (Some(f), Some(fractions)) => Some(f.substitute(&fractions, control)?.into()),
                (Some(f), None) => {
                    Some(at(f.numerator(), &values, control)?.over(&at(f.denominator(), &values, control)?, control)?)
                }
                (None, _) => None,
            })
        };
        self.rebuilt(&replace, &mut Memory::default(), control)
    }

    pub fn to_exact(&self, control: &Control) -> Result<Self> {
        let replace = |part: &Self| match part.bits() {
            None => Ok(Some(part.clone())),
            Some(_) => part.as_fraction().map(|f| Ok(f.to_exact(control)?.into())).transpose(),
        };
        self.rebuilt(&replace, &mut Memory::default(), control)
    }

    /// Each constant part becomes the nearest float, and so does each coefficient. A rational exponent stays as it is.
    pub fn rounded(&self, bits: u32, control: &Control) -> Result<Self> {
        let replace = |part: &Self| match part.as_root() {
            _ if part.is_constant() => Ok(Some(part.approximate(bits, control)?.into())),
            Some((base, exponent)) => base.rounded(bits, control)?.raised(&exponent.into(), control).map(Some),
            None => part.as_fraction().map(|f| Ok(f.rounded(bits, control)?.into())).transpose(),
        };
        self.rebuilt(&replace, &mut Memory::default(), control)
    }

    /// For a job that needs numbers: π and every other constant formula become floats.
    pub fn with_numbers(&self, bits: u32, control: &Control) -> Result<Self> {
        let pis: Vec<_> = self.symbols().into_iter().filter(|x| x.is_pi()).collect();
        let replace = |part: &Self| match part.as_fraction() {
            _ if part.is_constant() && part.as_number().is_none() => Ok(Some(part.approximate(bits, control)?.into())),
            Some(f) if part.holds_any(&pis) => {
                // With twice the bits, each coefficient is as good as rounded once.
                let pi = Fraction::from(Polynomial::from(Self::pi().approximate(2 * bits + 1, control)?))
                    .to_exact(control)?;
                let values: Vec<_> = pis.iter().map(|&x| (x, pi.clone())).collect();
                Ok(Some(f.to_exact(control)?.substitute(&values, control)?.rounded(bits, control)?.into()))
            }
            _ => Ok(None),
        };
        self.rebuilt(&replace, &mut Memory::default(), control)
    }

    /// With a symbol for each root that holds an unknown. New ones are added to the list.
    pub fn without_radicals(&self, unknowns: &[Symbol], found: &mut Vec<Radical>, control: &Control) -> Result<Self> {
        let all = RefCell::new(found);
        let replace = |part: &Self| {
            let root = part.as_root().and_then(|(base, exponent)| Some((base, exponent.small_parts()?)));
            let Some((base, (p, q))) = root.filter(|_| part.holds_any(unknowns)) else { return Ok(None) };
            let (value, mut all) = (base.raised(&Rational::ratio(1, q).into(), control)?, all.borrow_mut());
            if all.iter().all(|known| known.value != value) {
                let base = base.without_radicals(unknowns, &mut all, control)?;
                let symbol = Symbol::reserved('r', all.len());
                all.push(Radical {
                    symbol,
                    equation: Self::from(symbol).pow(q, control)?.minus(&base, control)?,
                    value: value.clone(),
                });
            }
            all.iter()
                .find(|known| known.value == value)
                .map(|known| Self::from(known.symbol).pow(p, control))
                .transpose()
        };
        self.rebuilt(&replace, &mut Memory::default(), control)
    }

    pub fn derivative(&self, x: Symbol, control: &Control) -> Result<Self> {
        self.differentiated(x, &mut Memory::default(), control)
    }

    fn differentiated(&self, x: Symbol, memory: &mut Memory<Self>, control: &Control) -> Result<Self> {
        let formula = match self {
            Self::Fraction(f) => return Ok(f.derivative(x, control)?.into()),
            _ if !self.holds_any(&[x]) => return Ok(0.into()),
            Self::Formula(formula) => formula,
        };
        if let Some(known) = memory.get(formula) {
            return Ok(known);
        }
        let mut inner = |part: &Self| deeper(|| part.differentiated(x, memory, control));
        let mut terms = Vec::new();
        match &formula.node {
            Node::Sum(all) => terms = all.iter().map(inner).collect::<Result<_>>()?,
            Node::Product(c, factors) => {
                let c = Self::from(c.clone());
                terms.push(self.over(&c, control)?.times(&inner(&c)?, control)?);
                for (base, k) in factors.iter().filter(|(base, _)| base.holds_any(&[x])) {
                    terms.push(Self::product(&[(*k).into(), self.over(base, control)?, inner(base)?], control)?);
                }
            }
            Node::Call(function, arguments) => {
                for (k, argument) in arguments.iter().enumerate().filter(|(_, argument)| argument.holds_any(&[x])) {
                    terms.push(self.slope(*function, arguments, k, control)?.times(&inner(argument)?, control)?);
                }
            }
        }
        Ok(memory.keep(formula, Self::sum(&terms, control)?))
    }

    /// The derivative of this call by one of its arguments.
    fn slope(&self, function: Function, arguments: &[Self], which: usize, control: &Control) -> Result<Self> {
        let (u, one) = (&arguments[0], Self::from(1));
        let of = |function| u.apply(function, control);
        let asin = || one.minus(&u.pow(2, control)?, control)?.apply(Function::Sqrt, control)?.pow(-1, control);
        match function {
            Function::Sin => of(Function::Cos),
            Function::Cos => of(Function::Sin)?.negated(control),
            Function::Tan => of(Function::Cos)?.pow(-2, control),
            Function::Asin => asin(),
            Function::Acos => asin()?.negated(control),
            Function::Atan => one.plus(&u.pow(2, control)?, control)?.pow(-1, control),
            Function::Atan2 => {
                let above = if which == 0 { arguments[1].clone() } else { u.negated(control)? };
                above.over(&u.pow(2, control)?.plus(&arguments[1].pow(2, control)?, control)?, control)
            }
            Function::Sinh => of(Function::Cosh),
            Function::Cosh => of(Function::Sinh),
            Function::Tanh => of(Function::Cosh)?.pow(-2, control),
            Function::Exp => Ok(self.clone()),
            Function::Log => u.pow(-1, control),
            Function::Sqrt => Self::from(Rational::ratio(1, 2)).over(self, control),
            Function::Abs => u.over(self, control),
            Function::Power if which == 0 => {
                arguments[1].times(&u.raised(&arguments[1].minus(&one, control)?, control)?, control)
            }
            Function::Power => self.times(&of(Function::Log)?, control),
        }
    }
}

/// A polynomial at formulas.
fn at(p: &Polynomial, values: &[&(Symbol, Expression)], control: &Control) -> Result<Expression> {
    let symbols: Vec<Symbol> = values.iter().map(|value| value.0).collect();
    let term = |(exponents, c): (Vec<u32>, Polynomial)| {
        let mut powers = values.iter().zip(exponents).filter(|(_, k)| *k > 0);
        powers.try_fold(c.into(), |product: Expression, ((_, value), k)| {
            product.times(&value.pow(k.into(), control)?, control)
        })
    };
    Expression::sum(&p.grouped(&symbols).into_iter().rev().map(term).collect::<Result<Vec<_>>>()?, control)
}
