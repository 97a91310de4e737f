//! Sparse polynomials in any number of symbols.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Monomial, Symbol};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Exact, Rational, Ring, Scalar, ring_operators};
use crate::order::distinct_in_order;

/// A polynomial with exact or floating coefficients.
///
/// Inside the crate the same type holds *expansions*, in which the exponent k of certain symbols stands for the basis
/// function φₖ instead of a power.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial {
    /// Nonzero terms with distinct monomials, the largest first.
    terms: Vec<(Monomial, Scalar)>,
}

impl Polynomial {
    /// The polynomial that is one symbol.
    pub fn symbol(name: &str) -> Self {
        Symbol::new(name).into()
    }

    /// The sum of terms in any order.
    pub fn from_terms(terms: impl IntoIterator<Item = (Monomial, Scalar)>) -> Self {
        Self::from_list(terms.into_iter().collect())
    }

    fn from_list(mut terms: Vec<(Monomial, Scalar)>) -> Self {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let like = next.0 == kept.0;
            if like {
                kept.1.add(&next.1);
            }
            like
        });
        terms.retain(|term| !term.1.is_zero());
        terms.shrink_to_fit();
        Self { terms }
    }

    pub(crate) fn term(monomial: Monomial, coefficient: Scalar) -> Self {
        Self { terms: if coefficient.is_zero() { Vec::new() } else { vec![(monomial, coefficient)] } }
    }

    /// Σ coefficients\[k\]·symbolᵏ; the coefficients must not hold the symbol.
    pub(crate) fn from_coefficients(coefficients: &[Self], symbol: Symbol) -> Self {
        Self::from_terms((0..).zip(coefficients).flat_map(|(k, coefficient)| {
            coefficient.terms.iter().map(move |(monomial, c)| (monomial.with_exponent(symbol, k), c.clone()))
        }))
    }

    pub(crate) fn sum<'a>(summands: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::from_terms(summands.into_iter().flat_map(|p| p.terms.iter().cloned()))
    }

    /// The nonzero terms, the largest monomial first.
    ///
    /// ```
    /// use resrepl::poly::{Polynomial, Symbol};
    ///
    /// let p: Polynomial = "(x + 2y)^2".parse()?;
    /// let (monomial, coefficient) = &p.terms()[1];
    /// assert_eq!((monomial.exponent(Symbol::new("y")), coefficient.to_string()), (1, "4".to_owned()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn terms(&self) -> &[(Monomial, Scalar)] {
        &self.terms
    }

    pub(crate) fn scalars(&self) -> impl Iterator<Item = &Scalar> {
        self.terms.iter().map(|term| &term.1)
    }

    /// The coefficients of an exact polynomial.
    pub(crate) fn exact_scalars(&self) -> impl Iterator<Item = &Exact> {
        self.scalars().map(|c| c.as_exact().expect("the polynomial is exact"))
    }

    /// For each term in turn, its exponent of each symbol. They must be all that occur.
    pub(crate) fn exponents(&self, symbols: &[Symbol]) -> Vec<u32> {
        let mut all = vec![0; self.terms.len() * symbols.len()];
        for ((monomial, _), exponents) in self.terms.iter().zip(all.chunks_exact_mut(symbols.len().max(1))) {
            // Where the symbols are in natural order, each search starts at the right place.
            let mut places = (0..symbols.len()).cycle();
            for (x, exponent) in monomial.powers() {
                exponents
                    [places.by_ref().take(symbols.len()).find(|&k| symbols[k] == *x).expect("the symbol is listed")] =
                    *exponent;
            }
        }
        all
    }

    /// The order in which factors are written: by degree, then by length, and then as in a dictionary.
    pub(crate) fn reading_order(&self, other: &Self) -> std::cmp::Ordering {
        let size = |p: &Self| (p.total_degree(), p.terms.len());
        let of_terms = |((m, a), (n, b)): (&(Monomial, Scalar), &(Monomial, Scalar))| {
            Some(n.cmp(m).then_with(|| a.compare(b).unwrap_or(std::cmp::Ordering::Equal))).filter(|order| order.is_ne())
        };
        size(self)
            .cmp(&size(other))
            .then_with(|| self.terms.iter().zip(&other.terms).find_map(of_terms).unwrap_or(std::cmp::Ordering::Equal))
    }

    /// The value, if no symbol occurs.
    pub fn as_constant(&self) -> Option<Scalar> {
        match self.terms.as_slice() {
            [] => Some(Scalar::zero()),
            [(monomial, value)] if monomial.is_one() => Some(value.clone()),
            _ => None,
        }
    }

    pub(crate) fn as_symbol(&self) -> Option<Symbol> {
        match self.terms.as_slice() {
            [(monomial, value)] if value.is_one() && monomial.degree() == 1 => Some(monomial.powers()[0].0),
            _ => None,
        }
    }

    pub(crate) fn constant_term(&self) -> Scalar {
        self.terms.last().filter(|term| term.0.is_one()).map_or_else(Scalar::zero, |term| term.1.clone())
    }

    /// The symbols that occur in any of the polynomials, in natural order.
    pub(crate) fn symbols_of<'a>(polynomials: impl IntoIterator<Item = &'a Self>) -> Vec<Symbol> {
        Self::symbols_in(&mut polynomials.into_iter())
    }

    fn symbols_in(polynomials: &mut dyn Iterator<Item = &Self>) -> Vec<Symbol> {
        let mut symbols = FxHashSet::default();
        for p in polynomials {
            for (monomial, _) in &p.terms {
                monomial.powers().iter().for_each(|&(symbol, _)| _ = symbols.insert(symbol));
            }
        }
        distinct_in_order(symbols)
    }

    /// The symbols that occur, in natural order.
    pub fn symbols(&self) -> Vec<Symbol> {
        Self::symbols_of([self])
    }

    /// The degree in one symbol; 0 for the zero polynomial.
    pub fn degree(&self, symbol: Symbol) -> u32 {
        self.degree_in(&[symbol])
    }

    /// The total degree in some symbols; 0 for the zero polynomial.
    pub(crate) fn degree_in(&self, symbols: &[Symbol]) -> u32 {
        self.terms.iter().map(|term| symbols.iter().map(|&symbol| term.0.exponent(symbol)).sum()).max().unwrap_or(0)
    }

    /// The largest degree of a term; 0 for the zero polynomial.
    pub fn total_degree(&self) -> u32 {
        self.terms.first().map_or(0, |term| term.0.degree())
    }

    /// The largest precision of a floating coefficient; `None` if all are exact.
    pub fn bits(&self) -> Option<u32> {
        self.scalars().filter_map(Scalar::bits).max()
    }

    pub(crate) fn height(&self) -> f64 {
        self.scalars().map(Scalar::height).fold(0.0, f64::max)
    }

    pub(crate) fn map(&self, f: impl Fn(&Scalar) -> Scalar) -> Self {
        self.map_with(&f)
    }

    fn map_with(&self, f: &dyn Fn(&Scalar) -> Scalar) -> Self {
        let terms = self.terms.iter().map(|(monomial, c)| (monomial.clone(), f(c)));
        Self { terms: terms.filter(|term| !term.1.is_zero()).collect() }
    }

    pub(crate) fn scaled(&self, factor: &Scalar) -> Self {
        self.map(|c| c.times(factor))
    }

    /// Each coefficient rounded to a precision.
    pub fn rounded(&self, bits: u32) -> Self {
        self.map(|c| c.rounded(bits))
    }

    /// Rounded if a precision is given.
    pub(crate) fn rounded_to(self, bits: Option<u32>) -> Self {
        match bits {
            Some(bits) => self.rounded(bits),
            None => self,
        }
    }

    /// The same, but with one more bit throughout where a hardware float would lose a coefficient.
    pub(crate) fn rounded_within_range(self, bits: Option<u32>) -> Self {
        let needed = bits.and_then(|bits| self.scalars().filter_map(|c| c.rounded_within_range(bits).bits()).max());
        self.rounded_to(needed)
    }

    /// The base-2 logarithm of the largest coefficient.
    pub(crate) fn log_size(&self) -> f64 {
        self.scalars().map(Scalar::log_size).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The exact polynomial that the floats stand for.
    pub fn to_exact(&self) -> Result<Self> {
        let terms = self.terms.iter().map(|(monomial, c)| Ok((monomial.clone(), c.to_exact()?.into())));
        Ok(Self { terms: terms.collect::<Result<_>>()? })
    }

    /// The coefficients of 1, symbol, symbol², …; the zero polynomial has one.
    pub fn coefficients(&self, symbol: Symbol) -> Vec<Self> {
        let mut coefficients = vec![Self::zero(); self.degree(symbol) as usize + 1];
        for (monomial, c) in &self.terms {
            coefficients[monomial.exponent(symbol) as usize].terms.push((monomial.without(&[symbol]), c.clone()));
        }
        coefficients
    }

    /// The polynomial as one in `symbols`, with coefficients in the other symbols.
    pub(crate) fn grouped(&self, symbols: &[Symbol]) -> BTreeMap<Vec<u32>, Self> {
        let mut groups: BTreeMap<_, Self> = BTreeMap::new();
        for (monomial, c) in &self.terms {
            groups.entry(monomial.exponents(symbols)).or_default().terms.push((monomial.without(symbols), c.clone()));
        }
        groups
    }

    /// The partial derivative.
    pub fn derivative(&self, symbol: Symbol) -> Self {
        Self::from_terms(self.terms.iter().filter_map(|(monomial, c)| {
            let exponent = monomial.exponent(symbol);
            Some((monomial.with_exponent(symbol, exponent.checked_sub(1)?), c.times(&i64::from(exponent).into())))
        }))
    }

    /// Replaces symbols by polynomials, all at once.
    pub fn substitute(&self, values: &[(Symbol, Self)], control: &Control) -> Result<Self> {
        let symbols: Vec<Symbol> = values.iter().map(|value| value.0).collect();
        let mut powers: FxHashMap<(usize, u32), Self> = FxHashMap::default();
        let (mut terms, mut merged) = (Vec::new(), 0);
        for (exponents, rest) in self.grouped(&symbols) {
            let mut product = rest;
            for (k, &exponent) in exponents.iter().enumerate().filter(|&(_, &exponent)| exponent > 0) {
                if !powers.contains_key(&(k, exponent)) {
                    let power = match powers.get(&(k, exponent - 1)) {
                        Some(below) => below.multiply(&values[k].1, control)?,
                        None => values[k].1.pow(exponent.into(), control)?,
                    };
                    powers.insert((k, exponent), power);
                }
                product = product.multiply(&powers[&(k, exponent)], control)?;
            }
            terms.extend(product.terms);
            if terms.len() > 2 * merged + 10_000 {
                terms = Self::from_terms(terms).terms;
                merged = terms.len();
                control.allow(Limit::Terms, merged as f64)?;
            }
        }
        Ok(Self::from_terms(terms))
    }
}

impl From<Scalar> for Polynomial {
    fn from(value: Scalar) -> Self {
        Self::term(Monomial::default(), value)
    }
}

impl From<Rational> for Polynomial {
    fn from(value: Rational) -> Self {
        Scalar::from(value).into()
    }
}

impl From<i64> for Polynomial {
    fn from(value: i64) -> Self {
        Scalar::from(value).into()
    }
}

impl From<Symbol> for Polynomial {
    fn from(symbol: Symbol) -> Self {
        Self::term(Monomial::new([(symbol, 1)]), Scalar::one())
    }
}

impl Ring for Polynomial {
    fn from_i64(value: i64) -> Self {
        Scalar::from(value).into()
    }
    fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }
    fn plus(&self, other: &Self) -> Self {
        Self::sum([self, other])
    }
    fn add(&mut self, other: &Self) {
        *self = Self::from_terms(std::mem::take(&mut self.terms).into_iter().chain(other.terms.iter().cloned()));
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
    fn times(&self, other: &Self) -> Self {
        self.product(other, None).expect("only a control can stop a product")
    }
    fn negated(&self) -> Self {
        self.map(Ring::negated)
    }
    fn weight(&self) -> usize {
        self.scalars().map(Ring::weight).sum()
    }
}

ring_operators!(Polynomial, i64, Scalar);
