//! Symbols and their power products.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A named unknown or parameter. Symbols sort naturally: `x2` comes before `x10`.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Entry);

struct Entry {
    name: Box<str>,
    /// The name with each run of digits preceded by its length.
    key: Box<[u32]>,
}

impl Symbol {
    /// The symbol of this name. Names are kept for the life of the process.
    pub fn new(name: &str) -> Self {
        static TABLE: LazyLock<Mutex<FxHashMap<&'static str, Symbol>>> = LazyLock::new(Mutex::default);
        let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&symbol) = table.get(name) {
            return symbol;
        }
        let mut key = Vec::new();
        for run in name.chars().collect::<Vec<_>>().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()) {
            if run[0].is_ascii_digit() {
                key.extend([0, run.len() as u32]);
            }
            key.extend(run.iter().map(|&c| c as u32));
        }
        let entry: &'static Entry = Box::leak(Box::new(Entry { name: name.into(), key: key.into() }));
        table.insert(&entry.name, Self(entry));
        Self(entry)
    }

    /// The name.
    pub fn name(self) -> &'static str {
        &self.0.name
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.0.key.cmp(&other.0.key) }
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Positive powers of distinct symbols, in natural order. Monomials sort by degree, then lexicographically.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Monomial(SmallVec<[(Symbol, u32); 1]>);

impl Monomial {
    /// The symbols must be distinct.
    pub fn new(powers: impl IntoIterator<Item = (Symbol, u32)>) -> Self {
        let mut powers: SmallVec<_> = powers.into_iter().filter(|&(_, exponent)| exponent > 0).collect();
        powers.sort_unstable();
        Self(powers)
    }

    pub fn powers(&self) -> &[(Symbol, u32)] {
        &self.0
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> u32 {
        self.0.iter().map(|&(_, exponent)| exponent).sum()
    }

    pub fn exponent(&self, symbol: Symbol) -> u32 {
        self.0.iter().find(|power| power.0 == symbol).map_or(0, |power| power.1)
    }

    pub fn exponents(&self, symbols: &[Symbol]) -> Vec<u32> {
        symbols.iter().map(|&symbol| self.exponent(symbol)).collect()
    }

    pub fn without(&self, symbols: &[Symbol]) -> Self {
        Self(self.0.iter().copied().filter(|(symbol, _)| !symbols.contains(symbol)).collect())
    }

    pub fn with_exponent(&self, symbol: Symbol, exponent: u32) -> Self {
        Self::new(self.0.iter().copied().filter(|power| power.0 != symbol).chain([(symbol, exponent)]))
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut powers = self.0.clone();
        for &(symbol, exponent) in &other.0 {
            match powers.binary_search_by_key(&symbol, |power| power.0) {
                Ok(k) => powers[k].1 += exponent,
                Err(k) => powers.insert(k, (symbol, exponent)),
            }
        }
        Self(powers)
    }

    pub fn divided(&self, other: &Self) -> Option<Self> {
        let divides = other.0.iter().all(|&(symbol, exponent)| self.exponent(symbol) >= exponent);
        divides.then(|| Self::new(self.0.iter().map(|&(symbol, exponent)| (symbol, exponent - other.exponent(symbol)))))
    }

    pub fn power(&self, factor: u32) -> Self {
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
    pub fn up_to_degree(symbols: &[Symbol], degree: u32) -> Vec<Self> {
        let mut all = vec![Self::default()];
        for &symbol in symbols {
            let extended = |m: Self| (0..=degree - m.degree()).map(move |k| m.with_exponent(symbol, k));
            all = all.into_iter().flat_map(extended).collect();
        }
        all.sort();
        all
    }
}
