//! Clearing the denominators of a formula.

use super::expression::{Expression, Function, Memory, Node, deeper};
use crate::algebra::Fraction;
use crate::control::Control;
use crate::error::Result;

/// A numerator over positive powers of different factors.
#[derive(Clone)]
struct Quotient {
    above: Expression,
    below: Vec<(Expression, i64)>,
}

impl Quotient {
    fn power_of(&self, factor: &Expression) -> i64 {
        self.below.iter().find(|own| own.0 == *factor).map_or(0, |own| own.1)
    }

    fn set_power(&mut self, factor: &Expression, power: i64) {
        self.below.retain(|own| own.0 != *factor);
        self.below.push((factor.clone(), power));
    }

    fn of_fraction(f: &Fraction) -> Self {
        let below = f.as_polynomial().is_none().then(|| (f.denominator().clone().into(), 1));
        Self { above: f.numerator().clone().into(), below: below.into_iter().collect() }
    }

    fn of(expression: &Expression, memory: &mut Memory<Self>, control: &Control) -> Result<Self> {
        let formula = match expression {
            Expression::Fraction(f) => return Ok(Self::of_fraction(f)),
            Expression::Formula(formula) => formula,
        };
        if let Some(known) = memory.get(formula) {
            return Ok(known);
        }
        let mut inner = |part: &Expression| deeper(|| Self::of(part, memory, control));
        let found = match &formula.node {
            Node::Sum(terms) => Self::sum(&terms.iter().map(inner).collect::<Result<Vec<_>>>()?, control)?,
            Node::Product(c, factors) => factors
                .iter()
                .try_fold(Self::of_fraction(c), |product, (base, k)| product.times(inner(base)?, *k, control))?,
            Node::Call(Function::Tan, angle) => Self {
                above: angle[0].apply(Function::Sin, control)?,
                below: vec![(angle[0].apply(Function::Cos, control)?, 1)],
            },
            Node::Call(..) => Self { above: expression.clone(), below: Vec::new() },
        };
        Ok(memory.keep(formula, found))
    }

    fn sum(terms: &[Self], control: &Control) -> Result<Self> {
        let mut common = Self { above: 0.into(), below: Vec::new() };
        for (factor, power) in terms.iter().flat_map(|term| &term.below) {
            common.set_power(factor, common.power_of(factor).max(*power));
        }
        let widened = |term: &Self| {
            common.below.iter().try_fold(term.above.clone(), |above, (factor, power)| {
                above.times(&factor.pow(power - term.power_of(factor), control)?, control)
            })
        };
        Ok(Self { above: Expression::sum(&terms.iter().map(widened).collect::<Result<Vec<_>>>()?, control)?, ..common })
    }

    /// The product with a power of another.
    fn times(mut self, other: Self, exponent: i64, control: &Control) -> Result<Self> {
        let factors = other.below.into_iter().map(|(factor, power)| (factor, -power)).chain([(other.above, 1)]);
        for (factor, power) in factors.map(|(factor, power)| (factor, power * exponent)) {
            if power > 0 {
                self.above = self.above.times(&factor.pow(power, control)?, control)?;
            } else {
                self.set_power(&factor, self.power_of(&factor) - power);
            }
        }
        Ok(self)
    }
}

impl Expression {
    /// A multiple with no division outside its functions, if it has any. It vanishes wherever the expression does.
    pub fn cleared(&self, control: &Control) -> Result<Option<Self>> {
        let Quotient { above, below } = Quotient::of(self, &mut Memory::default(), control)?;
        Ok((!below.is_empty()).then_some(above))
    }
}
