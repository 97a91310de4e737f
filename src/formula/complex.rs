//! Real and imaginary parts, for real values of the symbols.

use super::expression::{Expression, Function, Node, deeper};
use crate::algebra::Fraction;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{Exact, Rational, Scalar};

/// The real and the imaginary part.
type Parts = [Expression; 2];

fn times([a, b]: &Parts, [c, d]: &Parts, control: &Control) -> Result<Parts> {
    let product = |x: &Expression, y| x.times(y, control);
    Ok([product(a, c)?.minus(&product(b, d)?, control)?, product(a, d)?.plus(&product(b, c)?, control)?])
}

fn modulus_squared([a, b]: &Parts, control: &Control) -> Result<Expression> {
    a.pow(2, control)?.plus(&b.pow(2, control)?, control)
}

fn power(z: &Parts, exponent: i64, control: &Control) -> Result<Parts> {
    match exponent {
        _ if z[1].is_zero() => Ok([z[0].pow(exponent, control)?, 0.into()]),
        ..0 => {
            let size = modulus_squared(z, control)?;
            power(&[z[0].over(&size, control)?, z[1].negated(control)?.over(&size, control)?], -exponent, control)
        }
        0 => Ok([1.into(), 0.into()]),
        1 => Ok(z.clone()),
        _ => times(&power(z, exponent / 2, control)?, &power(z, exponent - exponent / 2, control)?, control),
    }
}

/// Of a point that is not on the real axis.
fn call(function: Function, z: &Parts, control: &Control) -> Result<Parts> {
    use Function::{Abs, Atan2, Cos, Cosh, Exp, Log, Sin, Sinh, Sqrt, Tan, Tanh};
    let ([a, b], half) = (z, Expression::from(Rational::ratio(1, 2)));
    let pair = |f, g| a.apply(f, control)?.times(&b.apply(g, control)?, control);
    let quotient = |f, g| times(&call(f, z, control)?, &power(&call(g, z, control)?, -1, control)?, control);
    let modulus = || modulus_squared(z, control)?.apply(Sqrt, control);
    Ok(match function {
        Exp => [pair(Exp, Cos)?, pair(Exp, Sin)?],
        Sin => [pair(Sin, Cosh)?, pair(Cos, Sinh)?],
        Cos => [pair(Cos, Cosh)?, pair(Sin, Sinh)?.negated(control)?],
        Sinh => [pair(Sinh, Cos)?, pair(Cosh, Sin)?],
        Cosh => [pair(Cosh, Cos)?, pair(Sinh, Sin)?],
        Tan => quotient(Sin, Cos)?,
        Tanh => quotient(Sinh, Cosh)?,
        Abs => [modulus()?, 0.into()],
        Log => [modulus()?.apply(Log, control)?, Expression::call(Atan2, vec![b.clone(), a.clone()], control)?],
        Sqrt => {
            let re = modulus()?.plus(a, control)?.times(&half, control)?.apply(Sqrt, control)?;
            [re.clone(), b.times(&half, control)?.over(&re, control)?]
        }
        Function::Asin | Function::Acos | Function::Atan | Atan2 | Function::Power => {
            return Err(Error::undefined(format!("`{}` takes only real values here", function.name()))
                .with_help("take real(z) or abs(z) first"));
        }
    })
}

fn is_real(f: &Fraction) -> bool {
    f.numerator().scalars().chain(f.denominator().scalars()).all(Scalar::is_real)
}

impl Expression {
    pub fn has_real_coefficients(&self) -> bool {
        match self {
            Self::Fraction(f) => is_real(f),
            Self::Formula(formula) => deeper(|| match &formula.node {
                Node::Sum(parts) | Node::Call(_, parts) => parts.iter().all(Self::has_real_coefficients),
                Node::Product(c, factors) => {
                    is_real(c) && factors.iter().all(|factor| factor.0.has_real_coefficients())
                }
            }),
        }
    }

    pub fn parts(&self, control: &Control) -> Result<Parts> {
        let of_fraction = |f: &Fraction| -> Result<Parts> {
            Ok([
                f.map_over_real_denominator(|c| c.parts().re, control)?.into(),
                f.map_over_real_denominator(|c| c.parts().im, control)?.into(),
            ])
        };
        let node = match self {
            Self::Fraction(f) => return of_fraction(f),
            _ if self.has_real_coefficients() => return Ok([self.clone(), 0.into()]),
            Self::Formula(formula) => &formula.node,
        };
        deeper(|| match node {
            Node::Sum(terms) => terms.iter().try_fold([0.into(), 0.into()], |[a, b]: Parts, term| {
                let [c, d] = term.parts(control)?;
                Ok([a.plus(&c, control)?, b.plus(&d, control)?])
            }),
            Node::Product(c, factors) => factors.iter().try_fold(of_fraction(c)?, |product, (base, k)| {
                times(&product, &power(&base.parts(control)?, *k, control)?, control)
            }),
            Node::Call(function, arguments) => Self::call_in_parts(*function, arguments, control),
        })
    }

    fn call_in_parts(function: Function, arguments: &[Self], control: &Control) -> Result<Parts> {
        let all: Vec<Parts> = arguments.iter().map(|argument| argument.parts(control)).collect::<Result<_>>()?;
        if all.iter().all(|z| z[1].is_zero()) {
            return Self::call(function, all.into_iter().map(|[re, _]| re).collect(), control)?.parts(control);
        }
        call(function, &all[0], control)
    }

    /// A function of complex constants, written in functions of real ones.
    pub(super) fn complex_call(function: Function, arguments: &[Self], control: &Control) -> Result<Self> {
        let [re, im] = Self::call_in_parts(function, arguments, control)?;
        re.plus(&im.times(&Exact::im().into(), control)?, control)
    }
}
