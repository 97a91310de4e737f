//! Polynomials in several unknowns over a prime field, and their values along a geometric progression.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::modular::ModularPolynomial;
use crate::number::{Embedding, Exact, PrimeField};
use crate::order::Order;
use crate::poly::{Polynomial, Symbol};

/// Nonzero terms with distinct monomials, in at least one unknown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SparsePolynomial {
    pub unknowns: usize,
    /// Those of each term in turn.
    pub exponents: Vec<u32>,
    pub coefficients: Vec<u32>,
}

/// The points whose k-th coordinates are startₖ·ratioₖʲ, for j = 0, 1, ….
pub(super) struct Progression {
    pub start: Vec<u32>,
    pub ratios: Vec<u32>,
}

/// The order of a `Polynomial`'s terms: by degree, and then lexicographically.
fn graded_order(a: &[u32], b: &[u32]) -> Ordering {
    a.iter().sum::<u32>().cmp(&b.iter().sum()).then_with(|| a.cmp(b))
}

impl SparsePolynomial {
    pub fn zero(unknowns: usize) -> Self {
        Self { unknowns, exponents: Vec::new(), coefficients: Vec::new() }
    }

    pub fn monomial(exponents: Vec<u32>) -> Self {
        Self { unknowns: exponents.len(), exponents, coefficients: vec![1] }
    }

    /// The symbols must be all that occur, and the embedding made for the coefficients.
    pub fn image(p: &Polynomial, symbols: &[Symbol], embedding: &Embedding) -> Self {
        let image = |c: &Exact| embedding.image(c).expect("the embedding was made for these numbers");
        Self {
            unknowns: symbols.len(),
            exponents: p.exponents(symbols),
            coefficients: p.exact_scalars().map(image).collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn terms(&self) -> impl Iterator<Item = (&[u32], u32)> {
        self.exponents.chunks_exact(self.unknowns).zip(self.coefficients.iter().copied())
    }

    pub fn push(&mut self, exponents: &[u32], coefficient: u32) {
        self.exponents.extend_from_slice(exponents);
        self.coefficients.push(coefficient);
    }

    pub fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.unknowns];
        for (exponents, _) in self.terms() {
            degrees.iter_mut().zip(exponents).for_each(|(degree, &e)| *degree = e.max(*degree));
        }
        degrees
    }

    /// With one more unknown, the last, that gives all terms the same degree.
    pub fn homogenized(&self) -> Self {
        let degree = |exponents: &[u32]| exponents.iter().sum::<u32>();
        let top = self.terms().map(|(exponents, _)| degree(exponents)).max().unwrap_or(0);
        let exponents =
            self.terms().flat_map(|(exponents, _)| exponents.iter().copied().chain([top - degree(exponents)]));
        Self { unknowns: self.unknowns + 1, exponents: exponents.collect(), coefficients: self.coefficients.clone() }
    }

    /// A homogeneous polynomial with 1 for its last unknown.
    pub fn without_last_unknown(&self) -> Self {
        let exponents = self.terms().flat_map(|(exponents, _)| &exponents[..self.unknowns - 1]).copied().collect();
        Self { unknowns: self.unknowns - 1, exponents, coefficients: self.coefficients.clone() }
    }

    /// Divides by the largest monomial that divides, and gives its exponents.
    pub fn strip(&mut self) -> Vec<u32> {
        let mut least = self.exponents[..self.unknowns].to_vec();
        for (exponents, _) in self.terms() {
            least.iter_mut().zip(exponents).for_each(|(least, &e)| *least = e.min(*least));
        }
        for exponents in self.exponents.chunks_exact_mut(self.unknowns) {
            exponents.iter_mut().zip(&least).for_each(|(e, least)| *e -= least);
        }
        least
    }

    /// The coefficients of 1, x, x², … for one unknown x.
    pub fn coefficients_in(&self, main: usize) -> Vec<Self> {
        let mut all = vec![Self::zero(self.unknowns); self.degrees()[main] as usize + 1];
        for (exponents, c) in self.terms() {
            let part = &mut all[exponents[main] as usize];
            let place = part.exponents.len() + main;
            part.push(exponents, c);
            part.exponents[place] = 0;
        }
        all
    }

    pub fn from_coefficients(parts: &[Self], main: usize) -> Self {
        let mut sum = Self::zero(parts[0].unknowns);
        for (power, part) in (0..).zip(parts) {
            for (exponents, c) in part.terms() {
                let place = sum.exponents.len() + main;
                sum.push(exponents, c);
                sum.exponents[place] = power;
            }
        }
        sum
    }

    /// With the terms in the order of a `Polynomial`, and the first coefficient 1.
    pub fn monic(&self, field: PrimeField) -> Self {
        let mut terms: Vec<_> = self.terms().collect();
        terms.order_by(|(a, _), (b, _)| graded_order(b, a));
        let (scale, mut monic) = (terms.first().map_or(1, |&(_, c)| field.inverse(c)), Self::zero(self.unknowns));
        terms.into_iter().for_each(|(exponents, c)| monic.push(exponents, field.mul(c, scale)));
        monic
    }

    /// Multiplies each of the values by its term's monomial at a point.
    pub fn weighted(&self, mut values: Vec<u32>, point: &[u32], field: PrimeField) -> Vec<u32> {
        for (k, &x) in point.iter().enumerate().filter(|&(_, &x)| x != 1) {
            let exponents = || self.exponents.iter().skip(k).step_by(self.unknowns);
            let powers = field.powers(x, exponents().max().map_or(0, |&degree| degree as usize) + 1);
            values.iter_mut().zip(exponents()).for_each(|(value, &e)| *value = field.mul(*value, powers[e as usize]));
        }
        values
    }

    pub fn term_values(&self, point: &[u32], field: PrimeField) -> Vec<u32> {
        self.weighted(self.coefficients.clone(), point, field)
    }

    /// With a value for each unknown whose coordinate is not 1.
    pub fn specialized(self, point: &[u32], field: PrimeField) -> Self {
        if point.iter().all(|&x| x == 1) {
            return self;
        }
        let mut sums: FxHashMap<Vec<u32>, u32> = FxHashMap::default();
        for ((exponents, _), value) in self.terms().zip(self.term_values(point, field)) {
            let kept = exponents.iter().zip(point).map(|(&e, &x)| if x == 1 { e } else { 0 });
            let sum = sums.entry(kept.collect()).or_default();
            *sum = field.add(*sum, value);
        }
        let mut p = Self::zero(self.unknowns);
        sums.iter().filter(|(_, c)| **c != 0).for_each(|(exponents, &c)| p.push(exponents, c));
        p
    }

    /// Adds up values, one for each term, by the term's power of one unknown.
    pub fn gathered(&self, values: &[u32], main: usize, field: PrimeField) -> ModularPolynomial {
        let mut sums = Vec::new();
        for (&value, &e) in values.iter().zip(self.exponents.iter().skip(main).step_by(self.unknowns)) {
            if sums.len() <= e as usize {
                sums.resize(e as usize + 1, 0u64);
            }
            sums[e as usize] += u64::from(value);
        }
        ModularPolynomial::new(field, sums.into_iter().map(|sum| field.reduce(sum)).collect())
    }

    pub fn at(&self, point: &[u32], field: PrimeField) -> u32 {
        field.reduce(self.term_values(point, field).into_iter().map(u64::from).sum())
    }
}

/// Some polynomials at the points of a progression. Each step costs one product for each term.
pub(super) struct Walk {
    field: PrimeField,
    /// For each polynomial, its terms' values, and their ratios in Montgomery's form.
    parts: Vec<[Vec<u32>; 2]>,
}

impl Walk {
    pub fn new(polynomials: &[SparsePolynomial], points: &Progression, field: PrimeField) -> Self {
        let ratios = |p: &SparsePolynomial| p.weighted(vec![field.montgomery_one(); p.len()], &points.ratios, field);
        Self { field, parts: polynomials.iter().map(|p| [p.term_values(&points.start, field), ratios(p)]).collect() }
    }

    pub fn next(&mut self) -> Vec<u32> {
        step(self.field, &mut self.parts)
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn step(field: PrimeField, parts: &mut [[Vec<u32>; 2]]) -> Vec<u32> {
    let (mut sums, multiply) = (Vec::with_capacity(parts.len()), field.montgomery_product());
    for [values, ratios] in parts {
        let mut sum = 0;
        for (value, &ratio) in values.iter_mut().zip(&*ratios) {
            sum += u64::from(*value);
            *value = multiply(*value, ratio);
        }
        sums.push(field.reduce(sum));
    }
    sums
}
