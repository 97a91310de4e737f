//! Products and powers of polynomials, with an estimate of their size made first.

use std::hash::Hash;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{Monomial, Polynomial, Symbol};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Rational, Ring, Scalar, common_denominator};

/// Below this many pairs of terms, sorting them is faster than setting up a table.
const FEW_PAIRS: usize = 64;

/// The binomial coefficient (a + b choose b), approximately; infinite when it is huge.
pub(crate) fn binomial(a: f64, b: f64) -> f64 {
    let (small, large) = (a.min(b), a.max(b));
    (1..=small.min(1100.0) as u32).map(|k| (large + f64::from(k)) / f64::from(k)).product::<f64>().round()
}

/// The most terms that ∏ factorᵉ can have: its monomials lie in a box, and between two total degrees.
fn room(factors: &[(&Polynomial, f64)]) -> f64 {
    let symbols = Polynomial::symbols_of(factors.iter().map(|factor| factor.0));
    let total =
        |degree: &dyn Fn(&Polynomial) -> u32| factors.iter().map(|(p, e)| f64::from(degree(p)) * e).sum::<f64>();
    let highest = total(&Polynomial::total_degree);
    let lowest = total(&|p| p.terms().last().map_or(0, |term| term.0.degree()));
    let count = symbols.len() as f64;
    let layers = binomial(highest, count).min((highest - lowest + 1.0) * binomial(highest, (count - 1.0).max(0.0)));
    if symbols.len() > 64 {
        layers
    } else {
        layers.min(symbols.iter().map(|&x| total(&|p| p.degree(x)) + 1.0).product())
    }
}

/// Refuses ∏ factorᵉ if it would pass a limit.
fn allow(factors: &[(&Polynomial, f64)], control: &Control) -> Result<()> {
    control.allow(Limit::Degree, factors.iter().map(|(p, e)| f64::from(p.total_degree()) * e).sum())?;
    let mut terms: f64 = factors.iter().map(|(p, e)| binomial(p.terms().len().max(1) as f64 - 1.0, *e)).product();
    if terms > 1000.0 {
        terms = terms.min(room(factors));
    }
    control.allow(Limit::Terms, terms)?;
    let bits = factors.iter().map(|(p, e)| e * (p.height() + (p.terms().len().max(1) as f64).log2())).sum();
    control.allow(Limit::Number, bits)?;
    control.allow_numbers(terms, bits / 2.0)
}

fn convolve<K: Hash + Eq, T: Ring>(
    a: impl Iterator<Item = (K, T)>,
    b: impl Iterator<Item = (K, T)>,
    join: impl Fn(&K, &K) -> K,
    control: Option<&Control>,
) -> Result<FxHashMap<K, T>> {
    let b: Vec<_> = b.collect();
    let mut sums = FxHashMap::default();
    for (key, x) in a {
        control.map_or(Ok(()), Control::check)?;
        for (other, y) in &b {
            sums.entry(join(&key, other)).or_insert_with(T::zero).add_product(&x, y);
        }
    }
    Ok(sums)
}

/// Monomials as integers in a mixed radix, so that multiplying them is adding.
struct Packing {
    symbols: Vec<Symbol>,
    radices: Vec<u64>,
}

impl Packing {
    fn new(a: &Polynomial, b: &Polynomial) -> Option<Self> {
        let symbols = Some(Polynomial::symbols_of([a, b])).filter(|symbols| symbols.len() < 64)?;
        let radices: Vec<u64> = symbols.iter().map(|&x| u64::from(a.degree(x) + b.degree(x) + 1)).collect();
        radices.iter().try_fold(1u64, |range, &radix| range.checked_mul(radix))?;
        Some(Self { symbols, radices })
    }

    fn pack(&self, monomial: &Monomial) -> u64 {
        let digits = self.symbols.iter().zip(&self.radices).rev();
        digits.fold(0, |key, (&symbol, radix)| key * radix + u64::from(monomial.exponent(symbol)))
    }

    fn unpack(&self, mut key: u64) -> Monomial {
        Monomial::new(self.symbols.iter().zip(&self.radices).map(|(&symbol, radix)| {
            let exponent = key % radix;
            key /= radix;
            (symbol, exponent as u32)
        }))
    }
}

/// The product, with the coefficients of each factor taken into a ring and the result's taken back.
fn product_in<T: Ring>(
    [(a, x), (b, y)]: [(&Polynomial, Vec<T>); 2],
    back: impl Fn(T) -> Scalar,
    control: Option<&Control>,
) -> Result<Polynomial> {
    Ok(match Packing::new(a, b) {
        Some(packing) => {
            let keys =
                |p: &Polynomial| p.terms().iter().map(|term| packing.pack(&term.0)).collect::<Vec<_>>().into_iter();
            let sums = convolve(keys(a).zip(x), keys(b).zip(y), |a, b| a + b, control)?;
            Polynomial::from_terms(sums.into_iter().map(|(key, c)| (packing.unpack(key), back(c))))
        }
        None => {
            let keys = |p: &Polynomial| p.terms().iter().map(|term| term.0.clone()).collect::<Vec<_>>().into_iter();
            let sums = convolve(keys(a).zip(x), keys(b).zip(y), Monomial::times, control)?;
            Polynomial::from_terms(sums.into_iter().map(|(monomial, c)| (monomial, back(c))))
        }
    })
}

impl Polynomial {
    /// The coefficients as integers over one denominator, if they are all rational.
    pub(crate) fn integers(&self) -> Option<(Vec<BigInt>, BigInt)> {
        let rationals: Vec<&Rational> = self.scalars().map(Scalar::as_rational).collect::<Option<_>>()?;
        let denominator = common_denominator(rationals.iter().copied());
        Some((rationals.iter().map(|c| c.cleared(&denominator)).collect(), denominator))
    }

    pub(super) fn product(&self, other: &Self, control: Option<&Control>) -> Result<Self> {
        let (a, b) = (self.terms(), other.terms());
        if a.len() * b.len() < FEW_PAIRS || a.len() == 1 || b.len() == 1 {
            return Ok(Self::from_terms(a.iter().flat_map(|a| b.iter().map(|b| (a.0.times(&b.0), a.1.times(&b.1))))));
        }
        let (Some((x, m)), Some((y, n))) = (self.integers(), other.integers()) else {
            return product_in([self, other].map(|p| (p, p.scalars().cloned().collect())), |c| c, control);
        };
        let denominator = m * n;
        let back = |c: BigInt| Rational::reduced(c, denominator.clone()).into();
        let words = |values: &[BigInt]| -> Option<Vec<i128>> {
            values.iter().map(|c| i128::try_from(c).ok().filter(|c| c.unsigned_abs() < 1 << 47)).collect()
        };
        match (words(&x), words(&y)) {
            (Some(x), Some(y)) => product_in([(self, x), (other, y)], |c| back(c.into()), control),
            _ => product_in([(self, x), (other, y)], back, control),
        }
    }

    /// The product, unless it would pass a limit.
    pub fn multiply(&self, other: &Self, control: &Control) -> Result<Self> {
        allow(&[(self, 1.0), (other, 1.0)], control)?;
        self.product(other, Some(control))
    }

    /// Refuses a product of many factors that would pass a limit.
    pub(crate) fn allow_product(factors: &[Self], control: &Control) -> Result<()> {
        allow(&factors.iter().map(|p| (p, 1.0)).collect::<Vec<_>>(), control)
    }

    /// Refuses a power that would pass a limit.
    pub(crate) fn allow_power(&self, exponent: u64, control: &Control) -> Result<()> {
        allow(&[(self, exponent as f64)], control)
    }

    /// A power, unless it would pass a limit.
    pub fn pow(&self, exponent: u64, control: &Control) -> Result<Self> {
        if exponent == 0 {
            return Ok(Self::one());
        }
        self.allow_power(exponent, control)?;
        match self.terms() {
            [] => Ok(Self::zero()),
            [(monomial, c)] if c.weight() == 1 => Ok(Self::term(monomial.power(exponent as u32), c.power(exponent))),
            [(m, a), (n, b)] => {
                let (mut choose, mut terms) = (BigInt::one(), Vec::new());
                for k in 0..=exponent {
                    control.check()?;
                    let c =
                        Scalar::from(Rational::from(choose.clone())).times(&a.power(exponent - k).times(&b.power(k)));
                    terms.push((m.power((exponent - k) as u32).times(&n.power(k as u32)), c));
                    choose = choose * (exponent - k) / (k + 1);
                }
                Ok(Self::from_terms(terms))
            }
            [_] => {
                let half = self.pow(exponent / 2, control)?;
                control.allow(Limit::Terms, (half.weight() as f64).powi(2))?;
                Ok(if exponent % 2 == 1 { half.times(&half).times(self) } else { half.times(&half) })
            }
            _ => (1..exponent).try_fold(self.clone(), |power, _| power.product(self, Some(control))),
        }
    }
}
