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
    /// A base and its exponent.
    Raised(Box<Factor>, Vec<Summand>),
    /// A function, with its arguments.
    Call(&'static str, Vec<Vec<Summand>>),
}

/// ± a product of factors, over another if that is not empty. The first never is.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Summand {
    pub negative: bool,
    pub factors: Vec<Factor>,
    pub denominator: Vec<Factor>,
}

fn of_rational(value: &Rational, mut factors: Vec<Factor>) -> Summand {
    let text = value.abs().to_string();
    let (above, below) =
        text.split_once('/').map_or((text.as_str(), None), |(a, b)| (a, Some(Factor::Number(b.to_owned()))));
    if above != "1" || factors.is_empty() {
        factors.insert(0, Factor::Number(above.to_owned()));
    }
    Summand { negative: value.is_negative(), factors, denominator: below.into_iter().collect() }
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
        Summand {
            negative: x.is_negative(),
            factors: [number].into_iter().chain(unit).collect(),
            denominator: Vec::new(),
        }
    };
    match value {
        Scalar::Exact(x) if x.is_zero() => vec![of_rational(&Rational::zero(), Vec::new())],
        Scalar::Exact(x) => of_exact(x),
        Scalar::Real(x) => vec![of_float(x, None)],
        Scalar::Complex(z) if z.im.is_zero() => vec![of_float(&z.re, None)],
        Scalar::Complex(z) if z.re.is_zero() => {
            let mut only = of_float(&z.im, Some(Factor::ImaginaryUnit));
            only.factors.retain(|factor| !matches!(factor, Factor::Number(text) if text == "1.0"));
            vec![only]
        }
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
            _ => Summand { negative: false, factors: vec![Factor::Bracket(parts)], denominator: Vec::new() },
        };
        summand.factors.retain(|factor| !matches!(factor, Factor::Number(text) if text == "1"));
        summand.factors.extend(monomial.powers().iter().map(|&(symbol, exponent)| Factor::Power(symbol, exponent)));
        all.push(summand);
    }
    all
}

/// A number times powers of polynomials, with the negative powers below the line.
pub(crate) fn product_of_powers(unit: &Scalar, powers: &[(&Polynomial, i64)], digits: Option<usize>) -> Vec<Summand> {
    match powers {
        [] => return of_scalar(unit, digits),
        [(only, 1)] if unit.is_one() => return summands(only.terms(), digits),
        _ => {}
    }
    let mut product = Summand::from_sum(of_scalar(unit, digits));
    for &(p, power) in powers {
        let factor = match (p.as_symbol(), power.unsigned_abs()) {
            (Some(x), size) => Summand::from(Factor::Power(x, size as u32)),
            (None, 1) => Summand::from_sum(summands(p.terms(), digits)),
            (None, _) => Factor::Raised(
                Factor::Bracket(summands(p.terms(), digits)).into(),
                of_scalar(&power.abs().into(), None),
            )
            .into(),
        };
        product = product.times(if power < 0 { factor.inverse() } else { factor });
    }
    vec![product]
}

fn write_product(out: &mut dyn fmt::Write, factors: &[Factor]) -> fmt::Result {
    for (k, factor) in factors.iter().enumerate() {
        out.write_str(if k > 0 { "*" } else { "" })?;
        match factor {
            Factor::Number(text) => out.write_str(text)?,
            Factor::SquareRoot(text) => write!(out, "sqrt({text})")?,
            Factor::ImaginaryUnit => out.write_str("im")?,
            Factor::Power(symbol, 1) => write!(out, "{symbol}")?,
            Factor::Power(symbol, exponent) => write!(out, "{symbol}^{exponent}")?,
            Factor::Bracket(inner) => write_bracketed(out, true, &|out| write_summands(out, inner))?,
            Factor::Call(name, arguments) => {
                for (k, argument) in arguments.iter().enumerate() {
                    if k == 0 {
                        write!(out, "{name}(")?
                    } else {
                        out.write_str(", ")?
                    }
                    write_summands(out, argument)?;
                }
                out.write_str(")")?;
            }
            Factor::Raised(base, exponent) => {
                write_product(out, std::slice::from_ref(base))?;
                out.write_str("^")?;
                let is_plain = matches!(&exponent[..], [only] if matches!(only.as_factor(), Some(Factor::Number(_) | Factor::Power(_, 1))));
                write_bracketed(out, !is_plain, &|out| write_summands(out, exponent))?;
            }
        }
    }
    Ok(())
}

fn write_bracketed(
    out: &mut dyn fmt::Write,
    is_needed: bool,
    inner: &dyn Fn(&mut dyn fmt::Write) -> fmt::Result,
) -> fmt::Result {
    out.write_str(if is_needed { "(" } else { "" })?;
    inner(out)?;
    out.write_str(if is_needed { ")" } else { "" })
}

/// Writes a sum in the syntax of the language.
pub(crate) fn write_summands(out: &mut dyn fmt::Write, summands: &[Summand]) -> fmt::Result {
    for (k, Summand { negative, factors, denominator }) in summands.iter().enumerate() {
        out.write_str([["", "-"], [" + ", " - "]][k.min(1)][usize::from(*negative)])?;
        write_product(out, factors)?;
        if !denominator.is_empty() {
            out.write_str("/")?;
            write_bracketed(out, denominator.len() > 1, &|out| write_product(out, denominator))?;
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

impl From<Factor> for Summand {
    fn from(factor: Factor) -> Self {
        Self { negative: false, factors: vec![factor], denominator: Vec::new() }
    }
}

impl Summand {
    /// In brackets, if it has several terms.
    pub fn from_sum(sum: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(sum).map_or_else(|sum| Factor::Bracket(sum).into(), |[only]| only)
    }

    pub fn as_factor(&self) -> Option<&Factor> {
        if let (false, [only], []) = (self.negative, &self.factors[..], &self.denominator[..]) {
            Some(only)
        } else {
            None
        }
    }

    pub fn inverse(self) -> Self {
        Self::from(Factor::Number("1".into())).times(Self {
            factors: self.denominator,
            denominator: self.factors,
            ..self
        })
    }

    pub fn times(mut self, other: Self) -> Self {
        let one = Factor::Number("1".into());
        self.factors.extend(other.factors);
        self.denominator.extend(other.denominator);
        [&mut self.factors, &mut self.denominator].into_iter().for_each(|part| part.retain(|factor| *factor != one));
        self.factors.extend(self.factors.is_empty().then_some(one));
        Self { negative: self.negative != other.negative, ..self }
    }

    /// What is typeset above the denominator, and what follows the fraction. Only numbers stand above a mere number.
    pub fn split(&self) -> (&[Factor], &[Factor]) {
        let is_number = |factor: &&Factor| matches!(factor, Factor::Number(_) | Factor::SquareRoot(_));
        match self.denominator[..] {
            [Factor::Number(_)] => self.factors.split_at(self.factors.iter().take_while(is_number).count()),
            _ => (&self.factors, &[]),
        }
    }
}
