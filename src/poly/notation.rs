//! How numbers and polynomials are written: one structure, from which plain text and typeset forms are drawn.

use std::fmt;

use super::{Monomial, Polynomial, Symbol};
use crate::number::{Exact, Float, Rational, Ring, Scalar};

/// One factor of a summand.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Factor {
    Number(String),
    SquareRoot(String),
    ImaginaryUnit,
    Power(Symbol, u32),
    Bracket(Vec<Summand>),
}

/// ± a product of factors, over a denominator if there is one. The product is never empty.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Summand {
    pub negative: bool,
    pub factors: Vec<Factor>,
    pub denominator: Option<String>,
}

fn of_rational(value: &Rational, mut factors: Vec<Factor>) -> Summand {
    let text = value.abs().to_string();
    let (above, below) = text.split_once('/').map_or((text.as_str(), None), |(a, b)| (a, Some(b.to_owned())));
    if above != "1" || factors.is_empty() {
        factors.insert(0, Factor::Number(above.to_owned()));
    }
    Summand { negative: value.is_negative(), factors, denominator: below }
}

fn of_exact(value: &Exact) -> Vec<Summand> {
    let each = value.surds().into_iter().map(|surd| {
        let root = (surd.radicand != Ring::one()).then(|| Factor::SquareRoot(surd.radicand.to_string()));
        of_rational(
            &surd.coefficient,
            root.into_iter().chain(surd.imaginary.then_some(Factor::ImaginaryUnit)).collect(),
        )
    });
    each.collect()
}

fn of_scalar(value: &Scalar, digits: Option<usize>) -> Vec<Summand> {
    let of_float = |x: &Float, unit: Option<Factor>| {
        let size = if x.is_negative() { x.negated() } else { x.clone() };
        let number = Factor::Number(digits.map_or_else(|| size.to_string(), |digits| size.to_digits(digits)));
        Summand { negative: x.is_negative(), factors: [number].into_iter().chain(unit).collect(), denominator: None }
    };
    match value {
        Scalar::Exact(x) if x.is_zero() => vec![of_rational(&Rational::zero(), Vec::new())],
        Scalar::Exact(x) => of_exact(x),
        Scalar::Real(x) => vec![of_float(x, None)],
        Scalar::Complex(z) if z.im.is_zero() => vec![of_float(&z.re, None)],
        Scalar::Complex(z) => vec![of_float(&z.re, None), of_float(&z.im, Some(Factor::ImaginaryUnit))],
    }
}

/// The summands of Σ coefficient·monomial, with floats cut to `digits` if given.
pub(crate) fn summands(terms: &[(Monomial, Scalar)], digits: Option<usize>) -> Vec<Summand> {
    if terms.is_empty() {
        return of_scalar(&Scalar::zero(), digits);
    }
    let mut all = Vec::with_capacity(terms.len());
    for (monomial, coefficient) in terms {
        let mut parts = of_scalar(coefficient, digits);
        if monomial.is_one() {
            all.append(&mut parts);
            continue;
        }
        let mut summand = match parts.len() {
            1 => parts.remove(0),
            _ => Summand { negative: false, factors: vec![Factor::Bracket(parts)], denominator: None },
        };
        summand.factors.retain(|factor| !matches!(factor, Factor::Number(text) if text == "1"));
        summand.factors.extend(monomial.powers().iter().map(|&(symbol, exponent)| Factor::Power(symbol, exponent)));
        all.push(summand);
    }
    all
}

/// Writes a sum in the syntax of the language.
pub(crate) fn write_summands(out: &mut impl fmt::Write, summands: &[Summand]) -> fmt::Result {
    for (k, summand) in summands.iter().enumerate() {
        out.write_str([["", "-"], [" + ", " - "]][k.min(1)][usize::from(summand.negative)])?;
        for (k, factor) in summand.factors.iter().enumerate() {
            out.write_str(if k > 0 { "*" } else { "" })?;
            match factor {
                Factor::Number(text) => out.write_str(text)?,
                Factor::SquareRoot(text) => write!(out, "sqrt({text})")?,
                Factor::ImaginaryUnit => out.write_str("im")?,
                Factor::Power(symbol, 1) => write!(out, "{symbol}")?,
                Factor::Power(symbol, exponent) => write!(out, "{symbol}^{exponent}")?,
                Factor::Bracket(inner) => {
                    out.write_str("(")?;
                    write_summands(out, inner)?;
                    out.write_str(")")?;
                }
            }
        }
        if let Some(denominator) = &summand.denominator {
            write!(out, "/{denominator}")?;
        }
    }
    Ok(())
}

/// In the syntax of the language. A precision, as in `{:.6}`, cuts floats to that many significant digits.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let summands = summands(self.terms(), f.precision());
        write_summands(f, &summands)
    }
}

/// In the syntax of the language. A precision, as in `{:.6}`, cuts floats to that many significant digits.
impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let summands = of_scalar(self, f.precision());
        write_summands(f, &summands)
    }
}

impl Summand {
    /// The numbers, which are typeset above the denominator, and the symbols, which follow the fraction.
    pub fn split(&self) -> (&[Factor], &[Factor]) {
        self.factors.split_at(
            self.factors.partition_point(|factor| matches!(factor, Factor::Number(_) | Factor::SquareRoot(_))),
        )
    }
}
