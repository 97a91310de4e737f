//! Sums and products of expressions. Like terms and like factors are gathered, and nothing is multiplied out.

use super::expression::{Expression, Function, Node, same_items};
use crate::algebra::Fraction;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Rational, Ring};
use crate::poly::Polynomial;

type Factors = Vec<(Expression, i64)>;

impl Expression {
    /// As a coefficient times powers.
    pub(super) fn to_product(&self) -> (Fraction, Factors) {
        match (self, self.node()) {
            (Self::Fraction(f), _) => ((**f).clone(), Vec::new()),
            (_, Some(Node::Product(c, factors))) => (c.clone(), factors.clone()),
            _ => (Polynomial::one().into(), vec![(self.clone(), 1)]),
        }
    }

    fn terms(&self) -> &[Self] {
        if let Some(Node::Sum(terms)) = self.node() { terms } else { std::slice::from_ref(self) }
    }

    /// A root as its base and its rational exponent.
    pub(super) fn as_root(&self) -> Option<(&Self, Rational)> {
        match self.node()? {
            Node::Call(Function::Sqrt, base) => Some((&base[0], Rational::ratio(1, 2))),
            Node::Call(Function::Power, sides) => {
                Some((&sides[0], sides[1].as_number()?.to_exact().ok()?.as_rational()?.clone()))
            }
            _ => None,
        }
    }

    fn from_product(c: Fraction, mut factors: Factors, control: &Control) -> Result<Self> {
        factors.retain(|factor| factor.1 != 0);
        // A root of a constant has no domain to remember, so its powers can be worked out.
        let whole_power = |(root, k): &(Self, i64)| {
            let (base, exponent) = root.as_root().filter(|_| root.is_constant())?;
            Some((base.clone(), exponent.times(&(*k).into()).to_i64()?))
        };
        if let Some((place, (base, k))) =
            factors.iter().enumerate().find_map(|(place, factor)| Some((place, whole_power(factor)?)))
        {
            factors.remove(place);
            return Self::from_product(c, factors, control)?.times(&base.pow(k, control)?, control);
        }
        let sign = c.as_polynomial().and_then(Polynomial::as_constant).and_then(|c| c.as_rational()?.to_i64());
        match (&factors[..], sign) {
            ([], _) | (_, Some(0)) => Ok(c.into()),
            ([(only, 1)], Some(1)) => Ok(only.clone()),
            ([(only, 1)], Some(-1)) if only.terms().len() > 1 => {
                Self::sum(&only.terms().iter().map(|term| term.negated(control)).collect::<Result<Vec<_>>>()?, control)
            }
            _ => Self::from_node(Node::Product(c, factors), control)?.settled(control),
        }
    }

    pub fn sum(all: &[Self], control: &Control) -> Result<Self> {
        if let Some(polynomials) = all.iter().map(Self::as_polynomial).collect::<Option<Vec<_>>>() {
            return Ok(Polynomial::sum(polynomials).into());
        }
        // Each keeps its expression for as long as no like term is added to it.
        let mut gathered: Vec<(Option<&Self>, Fraction, Factors)> = Vec::new();
        for (k, part) in all.iter().enumerate() {
            control.check()?;
            for term in part.terms() {
                let (c, factors) = term.to_product();
                match gathered.iter_mut().filter(|_| k > 0).find(|like| same_items(&like.2, &factors)) {
                    Some(like) => (like.0, like.1) = (None, like.1.plus(&c, control)?),
                    None => gathered.push((Some(term), c, factors)),
                }
            }
        }
        let term = |(kept, c, factors): (Option<&Self>, _, _)| {
            kept.cloned().map_or_else(|| Self::from_product(c, factors, control), Ok)
        };
        let mut terms: Vec<Self> = gathered.into_iter().map(term).collect::<Result<_>>()?;
        terms.retain(|term| !term.is_zero());
        match terms.len() {
            0 | 1 => Ok(terms.pop().unwrap_or(0.into())),
            _ if terms.iter().any(|term| term.terms().len() > 1) => Self::sum(&terms, control),
            _ => Self::from_node(Node::Sum(terms), control)?.settled(control),
        }
    }

    pub fn plus(&self, other: &Self, control: &Control) -> Result<Self> {
        Self::sum(&[self.clone(), other.clone()], control)
    }

    pub fn negated(&self, control: &Control) -> Result<Self> {
        let (c, factors) = self.to_product();
        Self::from_product(c.negated(), factors, control)
    }

    pub fn minus(&self, other: &Self, control: &Control) -> Result<Self> {
        self.plus(&other.negated(control)?, control)
    }

    pub fn times(&self, other: &Self, control: &Control) -> Result<Self> {
        if let (Self::Fraction(a), Self::Fraction(b)) = (self, other) {
            return Ok(a.times(b, control)?.into());
        }
        let ((a, mut factors), (b, more)) = (self.to_product(), other.to_product());
        for (base, power) in more {
            match factors.iter_mut().find(|like| like.0 == base) {
                Some(like) => {
                    like.1 += power;
                    control.allow(Limit::Degree, like.1.unsigned_abs() as f64)?;
                }
                None => factors.push((base, power)),
            }
        }
        Self::from_product(a.times(&b, control)?, factors, control)
    }

    pub fn product(all: &[Self], control: &Control) -> Result<Self> {
        all.iter().try_fold(1.into(), |product: Self, next| product.times(next, control))
    }

    pub fn pow(&self, exponent: i64, control: &Control) -> Result<Self> {
        let (c, mut factors) = self.to_product();
        for (base, power) in &mut factors {
            control.allow(Limit::Degree, (*power as f64 * exponent as f64).abs())?;
            *power *= exponent;
            if exponent < 0 {
                base.check_divisor(control)?;
            }
        }
        let c = if exponent < 0 { c.inverse(control)? } else { c };
        Self::from_product(c.pow(exponent.unsigned_abs(), control)?, factors, control)
    }

    pub fn over(&self, other: &Self, control: &Control) -> Result<Self> {
        match (self, other) {
            (Self::Fraction(a), Self::Fraction(b)) => Ok(a.over(b, control)?.into()),
            _ => self.times(&other.pow(-1, control)?, control),
        }
    }
}
