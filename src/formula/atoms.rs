//! Formulas as fractions, in new symbols for their roots, sines, cosines and other functions.

use super::expression::{Expression, Function, Memory, Node, deeper};
use crate::algebra::Fraction;
use crate::control::Control;
use crate::error::Result;
use crate::number::{Rational, Ring, Scalar};
use crate::poly::{Polynomial, Symbol};

/// A higher multiple of an angle, or root of a higher order, is left as a function.
const HIGHEST: i64 = 1000;

/// The equation that a symbol obeys.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Role {
    /// It is not negative, and has this power.
    Root {
        order: u32,
        base: Fraction,
    },
    /// The next atom is the sine.
    Cosine(Fraction),
    Sine {
        cosine: Symbol,
    },
    Other(Function, Vec<Fraction>),
}

#[derive(Clone, Debug)]
pub(crate) struct Atom {
    pub symbol: Symbol,
    pub meaning: Expression,
    pub role: Role,
}

impl Atom {
    /// A power of the symbol, and what that equals in earlier ones.
    pub fn relation(&self) -> Option<(u32, Fraction)> {
        match &self.role {
            Role::Root { order, base } => Some((*order, base.clone())),
            Role::Sine { cosine } => Some((2, (Polynomial::one() - Polynomial::from(*cosine).power(2)).into())),
            Role::Cosine(_) | Role::Other(..) => None,
        }
    }
}

/// A polynomial with x^`order` replaced by `base` throughout.
pub(crate) fn reduced(p: &Polynomial, x: Symbol, order: u32, base: &Fraction, control: &Control) -> Result<Fraction> {
    let coefficients = p.coefficients(x);
    coefficients.chunks(order as usize).rev().try_fold(Polynomial::zero().into(), |sum: Fraction, chunk| {
        sum.times(base, control)?.plus(&Polynomial::from_coefficients(chunk, x).into(), control)
    })
}

#[derive(Clone)]
pub(crate) struct Atoms<'a> {
    /// Each is defined by those before it.
    pub all: Vec<Atom>,
    /// Everything that has been divided by.
    pub divisors: Vec<Polynomial>,
    memory: Memory<Fraction>,
    control: &'a Control,
}

impl<'a> Atoms<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { all: Vec::new(), divisors: Vec::new(), memory: Memory::default(), control }
    }

    pub fn fraction(&mut self, expression: &Expression) -> Result<Fraction> {
        let (formula, control) = match expression {
            Expression::Fraction(f) => return self.leaf(f),
            Expression::Formula(formula) => (formula, self.control),
        };
        if let Some(known) = self.memory.get(formula) {
            return Ok(known);
        }
        let found = deeper(|| match &formula.node {
            Node::Sum(terms) => terms
                .iter()
                .try_fold(Polynomial::zero().into(), |sum: Fraction, term| sum.plus(&self.fraction(term)?, control)),
            Node::Product(c, factors) => factors.iter().try_fold(self.leaf(c)?, |product, (base, k)| {
                let base = self.fraction(base)?;
                product.times(&self.power(&base, *k)?, control)
            }),
            Node::Call(function, arguments) => self.call(expression, *function, arguments),
        })?;
        Ok(self.memory.keep(formula, found))
    }

    /// The other way.
    pub fn restored(&self, f: &Fraction) -> Result<Expression> {
        let meanings: Vec<_> = self.all.iter().map(|atom| (atom.symbol, atom.meaning.clone())).collect();
        Expression::from(f.clone()).substitute(&meanings, self.control)
    }

    /// With no power of an atom that its equation can lower.
    pub fn simplified(&self, f: &Fraction) -> Result<Fraction> {
        self.all.iter().rev().try_fold(f.clone(), |f, atom| {
            let Some((order, base)) = atom.relation() else { return Ok(f) };
            let part = |p| reduced(p, atom.symbol, order, &base, self.control);
            part(f.numerator())?.over(&part(f.denominator())?, self.control)
        })
    }

    fn leaf(&mut self, f: &Fraction) -> Result<Fraction> {
        let f = f.to_exact(self.control)?;
        self.divided_by(f.denominator());
        Ok(f)
    }

    fn divided_by(&mut self, p: &Polynomial) {
        if p.total_degree() > 0 && !self.divisors.contains(p) {
            self.divisors.push(p.clone());
        }
    }

    fn power(&mut self, base: &Fraction, exponent: i64) -> Result<Fraction> {
        if exponent < 0 {
            self.divided_by(base.numerator());
            return base.inverse(self.control)?.pow(exponent.unsigned_abs(), self.control);
        }
        base.pow(exponent as u64, self.control)
    }

    fn place(&mut self, role: Role, meaning: impl FnOnce(&Self) -> Result<Expression>) -> Result<Symbol> {
        if let Some(known) = self.all.iter().find(|atom| atom.role == role) {
            return Ok(known.symbol);
        }
        let atom = Atom { symbol: Symbol::reserved('a', self.all.len()), meaning: meaning(self)?, role };
        self.all.push(atom);
        Ok(self.all[self.all.len() - 1].symbol)
    }

    fn call(&mut self, whole: &Expression, function: Function, arguments: &[Expression]) -> Result<Fraction> {
        let (inner, control) =
            (arguments.iter().map(|argument| self.fraction(argument)).collect::<Result<Vec<_>>>()?, self.control);
        let of_symbol = |x: Symbol| Fraction::from(Polynomial::from(x));
        let is_low = |&(p, q): &(i64, i64)| p.unsigned_abs().max(q as u64) <= HIGHEST as u64;
        if let Some((base, (p, q))) =
            whole.as_root().and_then(|(base, exponent)| Some((base, exponent.small_parts().filter(is_low)?)))
        {
            let role = Role::Root { order: q as u32, base: inner[0].clone() };
            let root = self.place(role, |_| base.raised(&Rational::ratio(1, q).into(), control))?;
            return self.power(&of_symbol(root), p);
        }
        Ok(match function {
            Function::Abs => {
                of_symbol(self.place(Role::Root { order: 2, base: inner[0].pow(2, control)? }, |_| Ok(whole.clone()))?)
            }
            Function::Cos => self.cosine_and_sine(&inner[0])?[0].clone().into(),
            Function::Sin => self.cosine_and_sine(&inner[0])?[1].clone().into(),
            Function::Tan => {
                let [cos, sin] = self.cosine_and_sine(&inner[0])?;
                self.power(&cos.into(), -1)?.times(&sin.into(), control)?
            }
            Function::Exp => self.exponential(&inner[0])?,
            Function::Sinh | Function::Cosh | Function::Tanh => {
                let (up, two) = (self.exponential(&inner[0])?, Polynomial::from(2).into());
                let down = up.inverse(control)?;
                let (odd, even) = (up.plus(&down.negated(), control)?, up.plus(&down, control)?);
                (if function == Function::Cosh { &even } else { &odd })
                    .over(if function == Function::Tanh { &even } else { &two }, control)?
            }
            _ => of_symbol(self.place(Role::Other(function, inner), |_| Ok(whole.clone()))?),
        })
    }

    /// A sum of whole multiples of simpler things. With `lumps_constants`, its constant terms together are one of those.
    fn multiples(f: &Fraction, lumps_constants: bool) -> Vec<(Fraction, i64)> {
        let (mut multiples, mut rest) = (Vec::new(), Vec::new());
        for (monomial, c) in f.as_polynomial().map_or(&[][..], Polynomial::terms) {
            let is_lumped = lumps_constants && monomial.powers().iter().all(|(x, _)| x.is_pi());
            match c
                .as_rational()
                .and_then(Rational::small_parts)
                .filter(|(p, _)| !is_lumped && p.unsigned_abs() <= HIGHEST as u64)
            {
                Some((p, q)) => {
                    multiples.push((Polynomial::term(monomial.clone(), Rational::ratio(1, q).into()).into(), p))
                }
                None => rest.push((monomial.clone(), c.clone())),
            }
        }
        let rest = if f.as_polynomial().is_some() { Polynomial::from_terms(rest).into() } else { f.clone() };
        let is_negative = rest
            .numerator()
            .scalars()
            .next()
            .is_some_and(|c| c.compare(&Scalar::zero()).is_some_and(|sign| sign.is_lt()));
        multiples.extend((!rest.is_zero()).then(|| if is_negative { (rest.negated(), -1) } else { (rest, 1) }));
        multiples
    }

    fn exponential(&mut self, f: &Fraction) -> Result<Fraction> {
        let mut product = Fraction::from(Polynomial::one());
        for (part, k) in Self::multiples(f, false) {
            let meaning = |this: &Self| this.restored(&part)?.apply(Function::Exp, this.control);
            let base = Polynomial::from(self.place(Role::Other(Function::Exp, vec![part.clone()]), meaning)?).into();
            product = product.times(&self.power(&base, k)?, self.control)?;
        }
        Ok(product)
    }

    fn cosine_and_sine(&mut self, f: &Fraction) -> Result<[Polynomial; 2]> {
        let (mut total, control) = ([Polynomial::one(), Polynomial::zero()], self.control);
        for (part, k) in Self::multiples(f, true) {
            let angle = self.restored(&part)?;
            let (cos, sin) = (angle.apply(Function::Cos, control)?, angle.apply(Function::Sin, control)?);
            let (cos, sin): (Polynomial, Polynomial) = match cos.as_number().zip(sin.as_number()) {
                Some((cos, sin)) => (cos.into(), sin.into()),
                None => {
                    let cosine = self.place(Role::Cosine(part), |_| Ok(cos))?;
                    (cosine.into(), self.place(Role::Sine { cosine }, |_| Ok(sin))?.into())
                }
            };
            let sin = sin * k.signum();
            for _ in 0..k.abs() {
                let [a, b] = &total;
                total = [
                    a.multiply(&cos, control)? - b.multiply(&sin, control)?,
                    a.multiply(&sin, control)? + b.multiply(&cos, control)?,
                ];
            }
        }
        Ok(total)
    }
}
