//! Applying a function: its domain, its familiar values, and its value at a float.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::expression::{Expression, Function, Node};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::number::{Exact, Field, Rational, Ring, Scalar};

/// The sine of so many twelfths of π.
fn sine(twelfths: i64) -> Exact {
    let root = |n: i64| Exact::sqrt(&n.into());
    let four_times = match twelfths.rem_euclid(24) {
        k @ 12.. => return sine(k - 12).negated(),
        k @ 7.. => return sine(12 - k),
        1 => root(6).minus(&root(2)),
        5 => root(6).plus(&root(2)),
        k => root([0, 0, 4, 8, 12, 0, 16][k as usize]),
    };
    four_times.over(&Exact::from_i64(4))
}

fn outside(message: &str, help: &str) -> Result<Option<Expression>> {
    Err(Error::undefined(message).with_help(help))
}

impl Expression {
    pub fn apply(&self, function: Function, control: &Control) -> Result<Self> {
        Self::call(function, vec![self.clone()], control)
    }

    /// To any power.
    pub fn raised(&self, exponent: &Self, control: &Control) -> Result<Self> {
        Self::call(Function::Power, vec![self.clone(), exponent.clone()], control)
    }

    /// There must be as many arguments as the function takes.
    pub fn call(function: Function, arguments: Vec<Self>, control: &Control) -> Result<Self> {
        let are_constant = arguments.iter().all(Self::is_constant);
        if let Some(bits) = arguments.iter().filter_map(Self::bits).max().filter(|_| are_constant) {
            let exact = arguments.iter().map(|argument| argument.to_exact(control)).collect::<Result<_>>()?;
            return Ok(Self::call(function, exact, control)?.approximate(bits, control)?.into());
        }
        let known = match &arguments[..] {
            [base, exponent] if function == Function::Power => base.special_power(exponent, control)?,
            _ if !are_constant => None,
            _ if !arguments.iter().all(Self::has_real_coefficients) => {
                Some(Self::complex_call(function, &arguments, control)?)
            }
            [y, x] => y.special_angle(x, control)?,
            _ => arguments[0].special_value(function, control)?,
        };
        known.map_or_else(|| Self::from_node(Node::Call(function, arguments), control), Ok)
    }

    /// The whole number of twelfths of π, less whole turns.
    fn as_twelfths_of_pi(&self) -> Option<i64> {
        match self.as_polynomial()?.terms() {
            [] => Some(0),
            [(monomial, c)] if monomial.degree() == 1 => {
                let twelfths = Some(c.as_rational()?.times(&12i64.into())).filter(Rational::is_integer)?;
                i64::try_from(twelfths.numerator() % 24).ok()
            }
            _ => None,
        }
    }

    /// At a real constant. `None` leaves the call as it is.
    fn special_value(&self, function: Function, control: &Control) -> Result<Option<Self>> {
        let (twelfths, number) = (self.as_twelfths_of_pi(), self.as_number().and_then(|x| x.as_exact().cloned()));
        let angle = |k: Option<i64>| k.map(|k| Self::pi().times(&Rational::ratio(k, 12).into(), control)).transpose();
        let inner = |wanted| {
            if let Some(Node::Call(f, inner)) = self.node()
                && *f == wanted
            {
                Some(inner[0].clone())
            } else {
                None
            }
        };
        let sign = |of: &Self| of.sign_if_known(control);
        Ok(match function {
            Function::Sin => twelfths.map(|k| sine(k).into()),
            Function::Cos => twelfths.map(|k| sine(k + 6).into()),
            Function::Tan if twelfths.is_some_and(|k| k.rem_euclid(12) == 6) => {
                return outside("the tangent has a pole here", "it has no value at an odd multiple of pi/2");
            }
            Function::Tan => twelfths.map(|k| sine(k).over(&sine(k + 6)).into()),
            Function::Asin | Function::Acos
                if sign(&self.pow(2, control)?.minus(&1.into(), control)?)? == Some(Greater) =>
            {
                return outside(
                    &format!("`{}` has no real value here", function.name()),
                    "its argument must lie from -1 to 1",
                );
            }
            Function::Asin => angle(number.and_then(|x| (-6..=6).find(|&k| sine(k) == x)))?,
            Function::Acos => angle(number.and_then(|x| (0..=12).find(|&k| sine(k + 6) == x)))?,
            Function::Atan => angle(number.and_then(|x| (-5..=5).find(|&k| sine(k) == x.times(&sine(k + 6)))))?,
            Function::Sinh | Function::Tanh => self.is_zero().then(|| 0.into()),
            Function::Cosh => self.is_zero().then(|| 1.into()),
            Function::Exp => self.is_zero().then(|| 1.into()).or(inner(Function::Log)),
            Function::Log if matches!(sign(self)?, Some(Less | Equal)) => {
                return outside(
                    "the logarithm has no real value here",
                    "its argument must be positive: take log(abs(x))",
                );
            }
            Function::Log => (number == Some(Exact::one())).then(|| 0.into()).or(inner(Function::Exp)),
            Function::Sqrt if let Some(x) = self.as_rational() => Some(Exact::sqrt(&x).into()),
            Function::Sqrt => match sign(self)? {
                Some(Less) => {
                    Some(self.negated(control)?.apply(function, control)?.times(&Exact::im().into(), control)?)
                }
                Some(Equal) => Some(0.into()),
                _ => number.and_then(|x| x.denested_root()).map(Self::from),
            },
            Function::Abs => sign(self)?.map(|sign| self.times(&(sign as i64).into(), control)).transpose()?,
            Function::Atan2 | Function::Power => None,
        })
    }

    /// The angle of the constant point (x, self).
    fn special_angle(&self, x: &Self, control: &Control) -> Result<Option<Self>> {
        let turned = |halves: i64| Self::pi().times(&Rational::ratio(halves, 2).into(), control);
        let slope = || self.over(x, control)?.apply(Function::Atan, control);
        Ok(match (x.sign_if_known(control)?, self.sign_if_known(control)?) {
            (Some(Equal), Some(Equal)) => {
                return outside("the origin has no angle", "atan2(y, x) needs x or y to differ from 0");
            }
            (Some(Equal), Some(side)) => Some(turned(side as i64)?),
            (Some(Greater), _) => Some(slope()?),
            (Some(Less), Some(side)) => Some(slope()?.plus(&turned(if side == Less { -2 } else { 2 })?, control)?),
            _ => None,
        })
    }

    fn special_power(&self, exponent: &Self, control: &Control) -> Result<Option<Self>> {
        let rational = exponent.as_rational();
        if let Some(n) = rational.as_ref().filter(|n| n.is_integer()) {
            let Some(n) = n.to_i64() else { return control.allow(Limit::Degree, n.to_f64().abs()).map(|()| None) };
            return self.pow(n, control).map(Some);
        }
        let halves = rational.as_ref().and_then(|n| n.plus(n).to_i64());
        if let Some(halves) = halves.filter(|&halves| halves == 1 || self.is_constant()) {
            return self.apply(Function::Sqrt, control)?.pow(halves, control).map(Some);
        } else if !self.is_constant() {
            return Ok(None);
        } else if exponent.is_constant() && !(self.has_real_coefficients() && exponent.has_real_coefficients()) {
            return exponent
                .times(&self.apply(Function::Log, control)?, control)?
                .apply(Function::Exp, control)
                .map(Some);
        }
        match self.sign_if_known(control)? {
            Some(Less) => outside(
                "a negative number has only whole and half powers here",
                "for a real odd root, write -(8^(1/3))",
            ),
            Some(Equal) if exponent.is_constant() && exponent.sign_if_known(control)? == Some(Greater) => {
                Ok(Some(0.into()))
            }
            Some(Equal) => outside(
                "0 has only positive powers",
                "the base must be positive, unless the exponent is a positive number",
            ),
            _ if self.as_rational() == Some(Rational::one()) => Ok(Some(1.into())),
            _ => {
                let Some((base, (p, q))) = self.as_rational().zip(rational.and_then(|n| n.small_parts())) else {
                    return Ok(None);
                };
                let root = |n: num_bigint::BigInt| {
                    let order = u32::try_from(q).ok().filter(|&q| u64::from(q) <= n.bits() || n.bits() == 1)?;
                    Some(n.nth_root(order)).filter(|root| root.pow(order) == n)
                };
                let exact = root(base.numerator()).zip(root(base.denominator()));
                exact.map(|(a, b)| Self::from(Scalar::from(Rational::reduced(a, b))).pow(p, control)).transpose()
            }
        }
    }
}
