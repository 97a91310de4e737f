//! Dense polynomials in one variable over the integers.

use num_bigint::BigInt;
use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::modular::ModularPolynomial;
use crate::control::Control;
use crate::error::Result;
use crate::number::{PrimeField, Ring, gcd, polynomial_product};
use crate::parallel;
use crate::poly::{Polynomial, Symbol};

/// The coefficients run from the constant term up, with no zero at the top.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct IntegerPolynomial(Vec<BigInt>);

impl IntegerPolynomial {
    pub fn new(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.pop_if(|top| top.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub fn derivative(&self) -> Self {
        Self(self.0.iter().zip(0u32..).skip(1).map(|(c, k)| c * k).collect())
    }

    /// A polynomial with integer coefficients, at whole values of all its symbols but one, which is given the value 1.
    pub fn section(p: &Polynomial, symbols: &[Symbol], point: &[i64], main: Symbol, control: &Control) -> Result<Self> {
        let (mut sums, mut powers) = (vec![BigInt::zero(); p.degree(main) as usize + 1], FxHashMap::default());
        for (monomial, c) in p.terms() {
            control.check()?;
            let mut value = c.as_rational().expect("the coefficients are integers").numerator();
            for &(x, exponent) in monomial.powers().iter().filter(|(x, _)| *x != main) {
                let at = || point[symbols.iter().position(|&symbol| symbol == x).expect("the symbol is listed")];
                value *= &*powers.entry((x, exponent)).or_insert_with(|| BigInt::from(at()).pow(exponent));
            }
            sums[monomial.exponent(main) as usize] += value;
        }
        Ok(Self::new(sums))
    }

    pub fn from_residues(p: &ModularPolynomial) -> Self {
        Self(p.coefficients().iter().map(|&c| c.into()).collect())
    }

    pub fn image(&self, field: PrimeField) -> ModularPolynomial {
        ModularPolynomial::new(field, self.0.iter().map(|c| field.of_integer(c)).collect())
    }

    /// 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// Of a nonzero polynomial.
    pub fn leading(&self) -> &BigInt {
        &self.0[self.degree()]
    }

    pub fn scaled(&self, factor: &BigInt) -> Self {
        Self::new(self.0.iter().map(|c| c * factor).collect())
    }

    /// With each coefficient replaced by its residue of least absolute value.
    pub fn balanced(&self, modulus: &BigInt) -> Self {
        let half: BigInt = modulus / 2;
        Self::new(self.0.iter().map(|c| (c + &half).mod_floor(modulus) - &half).collect())
    }

    /// With coprime coefficients, of which the leading one is positive.
    pub fn primitive_part(&self) -> Self {
        let content = self.0.iter().rev().fold(BigInt::zero(), |content, c| gcd(&content, c));
        let content = if self.0.last().is_some_and(num_traits::Signed::is_negative) { -content } else { content };
        Self(self.0.iter().map(|c| c / &content).collect())
    }

    /// The quotient by a nonzero divisor, if it has integer coefficients and nothing remains.
    pub fn divided(self, divisor: &Self, control: &Control) -> Result<Option<Self>> {
        /// Products of long integers that are worth another thread.
        const BATCH: usize = 4;
        let (leading, lower) = divisor.0.split_last().expect("the divisor is not zero");
        let (mut rest, mut quotient) = (self.0, Vec::new());
        while let Some(start) = rest.len().checked_sub(divisor.0.len()) {
            control.check()?;
            let (factor, left) = rest.remove(start + lower.len()).div_rem(leading);
            if !left.is_zero() {
                return Ok(None);
            } else if !factor.is_zero() {
                parallel::update(&mut rest[start..], BATCH, |k, c| c.sub_product(&factor, &lower[k]));
            }
            quotient.push(factor);
        }
        quotient.reverse();
        Ok(rest.iter().all(Ring::is_zero).then_some(Self(quotient)))
    }
}

impl Ring for IntegerPolynomial {
    fn from_i64(value: i64) -> Self {
        Self::new(vec![value.into()])
    }

    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    fn plus(&self, other: &Self) -> Self {
        let (longer, shorter) = if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        let mut sum = longer.0.clone();
        sum.iter_mut().zip(&shorter.0).for_each(|(a, b)| *a += b);
        Self::new(sum)
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() { Self::zero() } else { Self(polynomial_product(&self.0, &other.0)) }
    }

    fn negated(&self) -> Self {
        Self(self.0.iter().map(Ring::negated).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random(rng: &mut fastrand::Rng) -> IntegerPolynomial {
        IntegerPolynomial::new((0..rng.usize(2..30)).map(|_| BigInt::from(rng.i128(..)) >> rng.u8(..120)).collect())
    }

    #[test]
    fn products_obey_leibniz_and_gauss_and_divide_back() {
        let (rng, control) = (&mut fastrand::Rng::with_seed(1), &Control::default());
        for _ in 0..50 {
            let (f, g) = (random(rng), random(rng).times(&Ring::from_i64(6)));
            let product = f.times(&g);
            assert_eq!(product.derivative(), f.derivative().times(&g).plus(&f.times(&g.derivative())));
            assert_eq!(product.primitive_part(), f.primitive_part().times(&g.primitive_part()));
            assert_eq!(product.plus(&Ring::one()).divided(&g, control), Ok(None));
            assert_eq!(g.primitive_part().divided(&g, control), Ok(None));
            assert_eq!(product.divided(&g, control), Ok(Some(f)));
        }
    }
}
