//! Exact division of polynomials, and their contents.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Monomial, Polynomial};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::number::{Exact, Field, Rational, Ring, Scalar};

/// What is left of a dividend, by the numbers of its monomials.
enum Rest {
    /// The highest are dropped as they are cleared.
    Dense(Vec<i128>),
    Sparse(BTreeMap<u64, i128>),
}

impl Rest {
    fn pop(&mut self) -> Option<(u64, i128)> {
        loop {
            let (key, c) = match self {
                Self::Dense(all) => all.pop().map(|c| (all.len() as u64, c))?,
                Self::Sparse(all) => all.pop_last()?,
            };
            if c != 0 {
                return Some((key, c));
            }
        }
    }

    /// Takes away a multiple of some terms, whose numbers are moved by `shift`.
    fn subtract(&mut self, terms: &[(u64, i64)], shift: u64, factor: i64) {
        let product = |c: i64| i128::from(c) * i128::from(factor);
        match self {
            Self::Dense(all) => terms.iter().for_each(|&(key, c)| all[(key + shift) as usize] -= product(c)),
            Self::Sparse(all) => terms.iter().for_each(|&(key, c)| *all.entry(key + shift).or_default() -= product(c)),
        }
    }
}

/// The outcome of a division in machine words.
enum InWords {
    Quotient(Polynomial),
    Remainder,
    TooLong,
}

impl Polynomial {
    /// The quotient by a nonzero polynomial, if nothing remains.
    pub(crate) fn divided(&self, divisor: &Self, control: &Control) -> Result<Option<Self>> {
        /// Below this many pairs of terms, setting up the words does not pay.
        const FEW_PAIRS: usize = 64;
        let Some(((leading, scale), tail)) = divisor.terms().split_first() else { return Ok(None) };
        if self.terms().len() * tail.len() >= FEW_PAIRS {
            match self.divided_in_words(divisor, control)? {
                InWords::Quotient(quotient) => return Ok(Some(quotient)),
                InWords::Remainder => return Ok(None),
                InWords::TooLong => {}
            }
        }
        let mut rest: BTreeMap<Monomial, Scalar> = self.terms().iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some((monomial, c)) = rest.pop_last() {
            if c.is_zero() {
                continue;
            }
            let Some(factor) = monomial.divided(leading) else { return Ok(None) };
            let c = c.over(scale);
            control.allow(Limit::Terms, (rest.len() + quotient.len()) as f64)?;
            for (monomial, d) in tail {
                rest.entry(monomial.times(&factor)).or_insert_with(Scalar::zero).sub_product(&c, d);
            }
            quotient.push((factor, c));
        }
        Ok(Some(Self::from_terms(quotient)))
    }

    /// The quotient by what is known to be a divisor.
    pub(crate) fn divided_exactly(&self, divisor: &Self, control: &Control) -> Result<Self> {
        self.divided(divisor, control)?.ok_or_else(|| Error::failed("a division that should be exact left a remainder"))
    }

    /// By Gauss's lemma, an integer polynomial over a primitive one is an integer polynomial, or none at all.
    fn divided_in_words(&self, divisor: &Self, control: &Control) -> Result<InWords> {
        /// A table with up to so many places for each term is quicker than a tree.
        const SPARSITY: u64 = 64;
        let (Some((scale, a)), Some((other, b))) = (self.in_words(), divisor.in_words()) else {
            return Ok(InWords::TooLong);
        };
        let symbols = Self::symbols_of([self, divisor]);
        let (n, exponents) = (symbols.len(), [self.exponents(&symbols), divisor.exponents(&symbols)]);
        let degree =
            |side: usize, k: usize| u64::from(exponents[side].iter().skip(k).step_by(n).copied().max().unwrap_or(0));
        let radices: Vec<u64> = (0..n).map(|k| degree(0, k) + 1).collect();
        let Some(room) = (0..n).map(|k| degree(0, k).checked_sub(degree(1, k))).collect::<Option<Vec<_>>>() else {
            return Ok(InWords::Remainder);
        };
        let Some(range) = radices.iter().try_fold(1u64, |range, &radix| range.checked_mul(radix)) else {
            return Ok(InWords::TooLong);
        };
        let key = |exponents: &[u32]| {
            exponents.iter().zip(&radices).rev().fold(0, |key, (&e, radix)| key * radix + u64::from(e))
        };
        let terms = exponents[0].chunks_exact(n).map(key).zip(a);
        let mut rest = match range <= SPARSITY * self.terms().len() as u64 {
            true => Rest::Dense(terms.fold(vec![0; range as usize], |mut all, (key, c)| {
                all[key as usize] = c;
                all
            })),
            false => Rest::Sparse(terms.collect()),
        };
        let Some(b) = b.iter().map(ToPrimitive::to_i64).collect::<Option<Vec<_>>>() else {
            return Ok(InWords::TooLong);
        };
        // No sum can then leave 127 bits.
        let largest = (1u128 << 125) / b.iter().map(|c| u128::from(c.unsigned_abs())).sum::<u128>();
        let mut tail: Vec<(u64, i64)> = exponents[1].chunks_exact(n).map(key).zip(b).collect();
        let (top, leading) =
            tail.swap_remove((0..tail.len()).max_by_key(|&k| tail[k].0).expect("the divisor is not zero"));
        let (scale, mut quotient) = (scale.over(&other), Vec::new());
        while let Some((key, c)) = rest.pop() {
            control.allow(Limit::Terms, quotient.len() as f64)?;
            let Some(shift) = key.checked_sub(top).filter(|_| c % i128::from(leading) == 0) else {
                return Ok(InWords::Remainder);
            };
            let Some(factor) = (c / i128::from(leading)).to_i64().filter(|c| u128::from(c.unsigned_abs()) <= largest)
            else {
                return Ok(InWords::TooLong);
            };
            let (mut digits, mut fits) = (shift, true);
            let monomial = Monomial::new((0..n).map(|k| {
                let exponent = digits % radices[k];
                (digits, fits) = (digits / radices[k], fits && exponent <= room[k]);
                (symbols[k], exponent as u32)
            }));
            if !fits {
                return Ok(InWords::Remainder);
            }
            rest.subtract(&tail, shift, factor);
            quotient.push((monomial, scale.times(&factor.into()).into()));
        }
        Ok(InWords::Quotient(Self::from_terms(quotient)))
    }

    /// The content, and the coefficients over it, if they have at most 125 bits.
    fn in_words(&self) -> Option<(Rational, Vec<i128>)> {
        let content = self.content()?;
        let word = |c: &Scalar| {
            let c = c.as_rational()?.over(&content);
            c.to_i64().map(i128::from).or_else(|| c.numerator().to_i128().filter(|c| c.unsigned_abs() < 1 << 125))
        };
        let words = self.scalars().map(word).collect::<Option<_>>()?;
        Some((content, words))
    }

    /// The largest rational of which all coefficients are whole multiples, if they are rational.
    pub(crate) fn content(&self) -> Option<Rational> {
        Some(Rational::common_measure(self.scalars().map(Scalar::as_rational).collect::<Option<Vec<_>>>()?))
    }

    /// An exact polynomial as a number times one whose leading coefficient is a positive integer, the least that leaves
    /// no denominator in a coefficient.
    pub(crate) fn primitive(&self) -> (Scalar, Self) {
        let Some(leading) = self.scalars().next() else { return (Scalar::zero(), self.clone()) };
        let unit = match self.content() {
            Some(content) if leading.as_rational().is_some_and(Rational::is_negative) => content.negated().into(),
            Some(content) => content.into(),
            None => {
                let monic = self.scaled(&leading.inverse());
                leading.times(&Rational::common_measure(monic.exact_scalars().flat_map(Exact::rationals)).into())
            }
        };
        let primitive = if unit.is_one() { self.clone() } else { self.scaled(&unit.inverse()) };
        (unit, primitive)
    }

    /// The leading coefficient over the content, if the coefficients are rational.
    pub(crate) fn leading_integer(&self) -> Option<BigInt> {
        Some(self.scalars().next()?.as_rational()?.over(&self.content()?).numerator())
    }

    /// The largest monomial that divides, and the quotient.
    pub(crate) fn without_common_monomial(self) -> (Monomial, Self) {
        let least = |x| self.terms().iter().map(|(monomial, _)| monomial.exponent(x)).min().unwrap_or(0);
        let common = Monomial::new(
            self.terms().last().into_iter().flat_map(|(last, _)| last.powers()).map(|&(x, _)| (x, least(x))),
        );
        if common.is_one() {
            return (common, self);
        }
        let quotient =
            Self::from_terms(self.terms().iter().filter_map(|(m, c)| Some((m.divided(&common)?, c.clone()))));
        (common, quotient)
    }

    /// The rational polynomials that multiply each of the square roots, and the imaginary unit, in an exact one.
    pub(crate) fn rational_parts(&self) -> Vec<Self> {
        let generators = Exact::generators(self.exact_scalars());
        let mut parts: rustc_hash::FxHashMap<_, Vec<_>> = Default::default();
        for ((monomial, _), c) in self.terms().iter().zip(self.exact_scalars()) {
            for surd in c.surds() {
                let (coefficient, used) = surd.over_generators(&generators);
                parts.entry((surd.imaginary, used)).or_default().push((monomial.clone(), coefficient.into()));
            }
        }
        parts.into_values().map(Self::from_terms).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_undoes_multiplication_and_sees_any_remainder() {
        let control = &Control::default();
        for scale in ["1", "2/3", "10^15", "10^40", "I"] {
            let texts = [
                &format!("({scale}*x - 2*y + 3*z^2 + 1)^3"),
                "(x*y - 5*z - y^4)^2 - x",
                "(x^70 + y^50*z^90 + x + 4)^2",
                "x*y",
                "y^300",
            ];
            let all = crate::polynomials(&texts);
            for (f, g) in [(&all[0], &all[1]), (&all[1], &all[0]), (&all[2], &all[0]), (&all[0], &all[2])] {
                assert_eq!((f * g).divided(g, control), Ok(Some(f.clone())));
                assert!(all[3..].iter().all(|extra| (f * g + extra).divided(g, control) == Ok(None)));
            }
        }
    }
}
