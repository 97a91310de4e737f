//! Products of powers of symbols.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::Symbol;
use crate::order::Order;

/// Positive powers of distinct symbols, in natural order. Monomials sort by degree, then lexicographically.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(SmallVec<[(Symbol, u32); 1]>);

impl Monomial {
    /// The symbols must be distinct.
    pub(crate) fn new(powers: impl IntoIterator<Item = (Symbol, u32)>) -> Self {
        Self::sorted(powers.into_iter().collect())
    }

    fn sorted(mut powers: SmallVec<[(Symbol, u32); 1]>) -> Self {
        powers.retain(|(_, exponent)| *exponent > 0);
        powers.sort_unstable();
        Self(powers)
    }

    /// The symbols that occur, with their exponents.
    pub fn powers(&self) -> &[(Symbol, u32)] {
        &self.0
    }

    pub(crate) fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The sum of the exponents.
    pub fn degree(&self) -> u32 {
        self.0.iter().map(|&(_, exponent)| exponent).sum()
    }

    /// 0 if the symbol does not occur.
    pub fn exponent(&self, symbol: Symbol) -> u32 {
        self.0.iter().find(|power| power.0 == symbol).map_or(0, |power| power.1)
    }

    pub(crate) fn exponents(&self, symbols: &[Symbol]) -> Vec<u32> {
        symbols.iter().map(|&symbol| self.exponent(symbol)).collect()
    }

    pub(crate) fn without(&self, symbols: &[Symbol]) -> Self {
        Self(self.0.iter().copied().filter(|(symbol, _)| !symbols.contains(symbol)).collect())
    }

    pub(crate) fn with_exponent(&self, symbol: Symbol, exponent: u32) -> Self {
        Self::new(self.0.iter().copied().filter(|power| power.0 != symbol).chain([(symbol, exponent)]))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut powers = self.0.clone();
        for &(symbol, exponent) in &other.0 {
            match powers.binary_search_by_key(&symbol, |power| power.0) {
                Ok(k) => powers[k].1 += exponent,
                Err(k) => powers.insert(k, (symbol, exponent)),
            }
        }
        Self(powers)
    }

    pub(crate) fn divided(&self, other: &Self) -> Option<Self> {
        let divides = other.0.iter().all(|&(symbol, exponent)| self.exponent(symbol) >= exponent);
        divides.then(|| Self::new(self.0.iter().map(|&(symbol, exponent)| (symbol, exponent - other.exponent(symbol)))))
    }

    pub(crate) fn power(&self, factor: u32) -> Self {
        Self::new(self.0.iter().map(|&(symbol, exponent)| (symbol, exponent * factor)))
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let first_difference = || self.0.iter().zip(&other.0).find(|(a, b)| a != b);
        let lexicographic = || first_difference().map_or(Ordering::Equal, |(a, b)| b.0.cmp(&a.0).then(a.1.cmp(&b.1)));
        self.degree().cmp(&other.degree()).then_with(lexicographic)
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Monomial {
    /// All monomials in the symbols up to a total degree, in ascending order.
    pub(crate) fn up_to_degree(symbols: &[Symbol], degree: u32) -> Vec<Self> {
        let mut all = vec![Self::default()];
        for &symbol in symbols {
            let extended = |m: Self| (0..=degree - m.degree()).map(move |k| m.with_exponent(symbol, k));
            all = all.into_iter().flat_map(extended).collect();
        }
        all.order();
        all
    }
}
