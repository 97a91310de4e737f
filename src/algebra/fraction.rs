//! Quotients of polynomials, in lowest terms.

use super::gcd::{Division, cancel, lcm};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{Field, Rational, Ring, Scalar, common_denominator};
use crate::poly::{Monomial, Polynomial, Symbol};

/// Equal values have equal parts. The denominator of a polynomial is 1. Any other has a positive whole leading
/// coefficient, the least that leaves no denominator in a coefficient of either part; with floats that is 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fraction {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Polynomial::one() }
    }
}

pub(crate) fn division_by_zero() -> Error {
    Error::undefined("division by zero").with_help("a denominator works out to 0")
}

/// Floats cancel as the rationals that they stand for.
fn cancelled(a: &Polynomial, b: &Polynomial, control: &Control) -> Result<Division> {
    match a.bits().or(b.bits()) {
        Some(_) => cancel(&a.to_exact()?, &b.to_exact()?, control),
        None => cancel(a, b, control),
    }
}

impl Fraction {
    pub fn new(numerator: &Polynomial, denominator: &Polynomial, control: &Control) -> Result<Self> {
        if denominator.is_zero() {
            return Err(division_by_zero());
        } else if denominator.bits().is_none() && *denominator == Polynomial::one() {
            return Ok(numerator.clone().into());
        }
        let [above, below] = cancelled(numerator, denominator, control)?.cofactors;
        Self::from_coprime(above, below, numerator.bits().max(denominator.bits()), control)
    }

    fn from_coprime(above: Polynomial, below: Polynomial, bits: Option<u32>, control: &Control) -> Result<Self> {
        let scale = below.scalars().next().ok_or_else(division_by_zero)?.checked_inverse(control)?;
        let (above, below) = (above.scaled(&scale), below.scaled(&scale));
        if above.is_zero() || below.total_degree() == 0 {
            return Ok(above.rounded_within_range(bits).into());
        } else if bits.is_some() {
            return Ok(Self {
                numerator: above.rounded_within_range(bits),
                denominator: below.rounded_within_range(bits),
            });
        }
        let scale = clearing([&above, &below]);
        Ok(Self { numerator: above.scaled(&scale), denominator: below.scaled(&scale) })
    }

    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    /// The numerator and the denominator as one would write them: for x/2, x and 2.
    pub fn whole_parts(&self) -> [Polynomial; 2] {
        let scale = if self.bits().is_some() { Scalar::one() } else { clearing([&self.numerator, &self.denominator]) };
        [self.numerator.scaled(&scale), self.denominator.scaled(&scale)]
    }

    pub fn as_polynomial(&self) -> Option<&Polynomial> {
        (self.denominator.total_degree() == 0).then_some(&self.numerator)
    }

    pub fn into_polynomial(self) -> Result<Polynomial, Self> {
        if self.as_polynomial().is_some() { Ok(self.numerator) } else { Err(self) }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn bits(&self) -> Option<u32> {
        self.numerator.bits().max(self.denominator.bits())
    }

    pub fn symbols(&self) -> Vec<Symbol> {
        Polynomial::symbols_of([&self.numerator, &self.denominator])
    }

    pub fn symbols_of(all: &[Self]) -> Vec<Symbol> {
        Polynomial::symbols_of(all.iter().flat_map(|f| [&f.numerator, &f.denominator]))
    }

    /// For a job that takes fractions only as coefficients.
    pub fn check_polynomial_in(&self, unknowns: &[Symbol]) -> Result<()> {
        let Some(x) = unknowns.iter().find(|&&x| self.denominator.degree(x) > 0) else { return Ok(()) };
        Err(Error::undefined(format!("this needs polynomials in `{x}`, but `{x}` stands in a denominator")).with_help(
"numerator(...) clears denominators, and may add false roots; a parameter may stand there, as in system([x/a - 1], [x])"))
    }

    pub fn to_exact(&self, control: &Control) -> Result<Self> {
        if self.bits().is_none() {
            return Ok(self.clone());
        }
        Self::from_coprime(self.numerator.to_exact()?, self.denominator.to_exact()?, None, control)
    }

    /// Each coefficient is rounded once.
    pub fn rounded(&self, bits: u32, control: &Control) -> Result<Self> {
        Self::from_coprime(self.numerator.to_exact()?, self.denominator.to_exact()?, Some(bits), control)
    }

    pub fn negated(&self) -> Self {
        Self { numerator: self.numerator.negated(), denominator: self.denominator.clone() }
    }

    pub fn inverse(&self, control: &Control) -> Result<Self> {
        Self::from_coprime(self.denominator.clone(), self.numerator.clone(), self.bits(), control)
    }

    /// Only a factor that the denominators share can cancel.
    pub fn plus(&self, other: &Self, control: &Control) -> Result<Self> {
        if let (Some(a), Some(b)) = (self.as_polynomial(), other.as_polynomial()) {
            return Ok(a.plus(b).into());
        }
        let Division { divisor, cofactors: [b, d] } = cancelled(&self.denominator, &other.denominator, control)?;
        let sum = self.numerator.multiply(&d, control)?.plus(&other.numerator.multiply(&b, control)?);
        let [above, rest] = cancelled(&sum, &divisor, control)?.cofactors;
        Self::from_coprime(
            above,
            b.multiply(&d, control)?.multiply(&rest, control)?,
            self.bits().max(other.bits()),
            control,
        )
    }

    pub fn times(&self, other: &Self, control: &Control) -> Result<Self> {
        if let (Some(a), Some(b)) = (self.as_polynomial(), other.as_polynomial()) {
            return Ok(a.multiply(b, control)?.into());
        }
        let [a, d] = cancelled(&self.numerator, &other.denominator, control)?.cofactors;
        let [c, b] = cancelled(&other.numerator, &self.denominator, control)?.cofactors;
        Self::from_coprime(a.multiply(&c, control)?, b.multiply(&d, control)?, self.bits().max(other.bits()), control)
    }

    pub fn over(&self, other: &Self, control: &Control) -> Result<Self> {
        match self.bits().max(other.bits()) {
            Some(bits) if self.as_polynomial().is_none() || !other.symbols().is_empty() => {
                self.to_exact(control)?.over(&other.to_exact(control)?, control)?.rounded(bits, control)
            }
            _ => self.times(&other.inverse(control)?, control),
        }
    }

    pub fn pow(&self, exponent: u64, control: &Control) -> Result<Self> {
        Self::from_coprime(
            self.numerator.pow(exponent, control)?,
            self.denominator.pow(exponent, control)?,
            self.bits(),
            control,
        )
    }

    pub fn derivative(&self, x: Symbol, control: &Control) -> Result<Self> {
        let Self { numerator: p, denominator: q } = self;
        if q.total_degree() == 0 {
            return Ok(p.derivative(x).into());
        }
        // With q = g·r and q′ = g·s, the derivative is (p′·r - p·s)/(q·r).
        let [r, s] = cancelled(q, &q.derivative(x), control)?.cofactors;
        let above = p.derivative(x).multiply(&r, control)?.minus(&p.multiply(&s, control)?);
        Self::new(&above, &q.multiply(&r, control)?, control)
    }

    /// Makes the denominator real, for real values of the symbols, and then changes each coefficient above it.
    pub fn map_over_real_denominator(&self, f: fn(&Scalar) -> Scalar, control: &Control) -> Result<Self> {
        if self.denominator.scalars().all(Scalar::is_real) {
            return Self::new(&self.numerator.map(f), &self.denominator, control);
        }
        let conjugate = self.denominator.map(Scalar::conjugate);
        let below = self.denominator.multiply(&conjugate, control)?.map(|c| c.parts().re);
        Self::new(&self.numerator.multiply(&conjugate, control)?.map(f), &below, control)
    }

    /// Replaces symbols, all at once.
    pub fn substitute(&self, values: &[(Symbol, Self)], control: &Control) -> Result<Self> {
        // Both parts are made homogeneous of one degree in each symbol and a partner, which stands for its denominator.
        let (mut parts, mut replacements) = ([self.numerator.clone(), self.denominator.clone()], Vec::new());
        for (k, (x, value)) in values.iter().enumerate() {
            replacements.push((*x, value.numerator.clone()));
            if value.as_polynomial().is_none() {
                let (partner, degree) = (Symbol::reserved('d', k), parts[0].degree(*x).max(parts[1].degree(*x)));
                let filled =
                    |(m, c): &(Monomial, Scalar)| (m.with_exponent(partner, degree - m.exponent(*x)), c.clone());
                parts = parts.map(|p| Polynomial::from_terms(p.terms().iter().map(filled)));
                replacements.push((partner, value.denominator.clone()));
            }
        }
        let [above, below] =
            [parts[0].substitute(&replacements, control)?, parts[1].substitute(&replacements, control)?];
        match (above.as_constant(), below.as_constant().filter(|below| !below.is_zero())) {
            (_, Some(below)) if below.is_one() && below.bits().is_none() => Ok(above.into()),
            (Some(above), Some(below)) if below.bits().is_some() => Ok(Polynomial::from(above.over(&below)).into()),
            _ => Self::new(&above, &below, control),
        }
    }

    /// The numerators over the least common denominator, and that.
    pub fn over_common_denominator(all: &[Self], control: &Control) -> Result<(Vec<Polynomial>, Polynomial)> {
        let denominators: Vec<_> = all.iter().map(|f| f.denominator.to_exact()).collect::<Result<_>>()?;
        let common = denominators.iter().try_fold(Polynomial::one(), |common, next| lcm(&common, next, control))?;
        let cleared =
            |(f, own): (&Self, &Polynomial)| f.numerator.multiply(&common.divided_exactly(own, control)?, control);
        Ok((all.iter().zip(&denominators).map(cleared).collect::<Result<_>>()?, common))
    }
}

/// The least positive integer that leaves no denominator in any coefficient.
fn clearing(parts: [&Polynomial; 2]) -> Scalar {
    let rationals: Vec<Rational> =
        parts.iter().flat_map(|p| p.exact_scalars()).flat_map(|c| c.rationals()).cloned().collect();
    Rational::from(common_denominator(&rationals)).into()
}
