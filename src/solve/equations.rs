//! A numeric system as lists of terms, and its evaluation in any arithmetic.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::number::{Exact, Fingerprint, Ring};
use crate::poly::System;

/// Exponents, and a nonzero coefficient.
pub(crate) type Term = (Vec<u32>, Exact);

/// Nonzero polynomials with exact coefficients, in unknowns that are only numbered.
#[derive(Clone, Debug)]
pub(crate) struct Equations {
    pub unknowns: usize,
    pub polynomials: Vec<Vec<Term>>,
}

impl Equations {
    /// The system must have no parameters.
    pub fn new(system: &System) -> Result<Self> {
        let terms = |p: &crate::poly::Polynomial| {
            p.terms().iter().map(|(m, c)| Ok((m.exponents(system.unknowns()), c.to_exact()?))).collect()
        };
        let polynomials = system.exact().iter().filter(|p| !p.is_zero()).map(terms).collect::<Result<_>>()?;
        Ok(Self { unknowns: system.unknowns().len(), polynomials })
    }

    pub fn is_square(&self) -> bool {
        self.polynomials.len() == self.unknowns
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &Exact> {
        self.polynomials.iter().flatten().map(|term| &term.1)
    }

    pub fn is_real(&self) -> bool {
        self.coefficients().all(Exact::is_real)
    }

    pub fn degrees(&self) -> Vec<u32> {
        self.polynomials.iter().map(|p| p.iter().map(|term| term.0.iter().sum()).max().unwrap_or(0)).collect()
    }

    /// The product of the degrees, which no square system's isolated roots can exceed.
    pub fn bezout(&self) -> f64 {
        self.degrees().into_iter().map(f64::from).product()
    }

    pub fn terms(&self) -> usize {
        self.polynomials.iter().map(Vec::len).sum()
    }

    pub fn height(&self) -> f64 {
        self.coefficients().map(Exact::height).fold(0.0, f64::max)
    }

    /// Random choices that depend on the equations.
    pub fn rng(&self) -> fastrand::Rng {
        let mut fingerprint = Fingerprint::default();
        self.polynomials.iter().for_each(|p| fingerprint.add(&p.len()));
        for (exponents, c) in self.polynomials.iter().flatten() {
            fingerprint.add(exponents);
            fingerprint.add_number(c);
        }
        fingerprint.rng()
    }

    /// The partial derivatives, with the equation running fastest, as a matrix is stored.
    pub fn jacobian(&self) -> Vec<Vec<Term>> {
        let derivative = |p: &Vec<Term>, k: usize| {
            let terms = p.iter().filter(|term| term.0[k] > 0).cloned().map(|(mut exponents, c)| {
                exponents[k] -= 1;
                let c = c.times(&Exact::from_i64(i64::from(exponents[k]) + 1));
                (exponents, c)
            });
            terms.collect()
        };
        (0..self.unknowns).flat_map(|k| self.polynomials.iter().map(move |p| derivative(p, k))).collect()
    }
}

/// Some polynomials as a straight-line program. Slot 0 holds 1, the next slots the unknowns, and each later one the
/// product of two earlier ones.
#[derive(Clone, Debug)]
pub(crate) struct Evaluator<C> {
    pub products: Vec<(u32, u32)>,
    /// For each polynomial, its slots with their coefficients.
    pub sums: Vec<Vec<(u32, C)>>,
}

struct Slots {
    known: FxHashMap<Vec<u32>, u32>,
    products: Vec<(u32, u32)>,
}

impl Slots {
    fn of(&mut self, exponents: &[u32]) -> u32 {
        if let Some(&slot) = self.known.get(exponents) {
            return slot;
        }
        let used: Vec<usize> = (0..exponents.len()).filter(|&k| exponents[k] > 0).collect();
        let power = |k: usize, exponent: u32| {
            (0..exponents.len()).map(|j| if j == k { exponent } else { 0 }).collect::<Vec<_>>()
        };
        let rest = |factor: &[u32]| exponents.iter().zip(factor).map(|(a, b)| a - b).collect::<Vec<_>>();
        let factor = used.iter().map(|&k| power(k, 1)).find(|factor| self.known.contains_key(&rest(factor)));
        let factor = factor.unwrap_or_else(|| power(used[0], exponents[used[0]] / if used.len() == 1 { 2 } else { 1 }));
        let pair = (self.of(&factor), self.of(&rest(&factor)));
        self.products.push(pair);
        self.known.insert(exponents.to_vec(), self.known.len() as u32);
        self.known.len() as u32 - 1
    }
}

impl Evaluator<Exact> {
    pub fn new(polynomials: &[Vec<Term>], unknowns: usize) -> Self {
        let known =
            (0..=unknowns).map(|slot| ((1..=unknowns).map(|k| u32::from(k == slot)).collect(), slot as u32)).collect();
        let mut slots = Slots { known, products: Vec::new() };
        let mut monomials: Vec<&Vec<u32>> = polynomials.iter().flatten().map(|term| &term.0).collect();
        monomials.sort_by_key(|exponents| exponents.iter().sum::<u32>());
        monomials.into_iter().for_each(|exponents| _ = slots.of(exponents));
        let sums = polynomials
            .iter()
            .map(|p| p.iter().map(|(exponents, c)| (slots.of(exponents), c.clone())).collect())
            .collect();
        Self { products: slots.products, sums }
    }
}

impl<C> Evaluator<C> {
    pub fn map<D>(&self, f: impl Fn(&C) -> D) -> Evaluator<D> {
        let sums = self.sums.iter().map(|sum| sum.iter().map(|(slot, c)| (*slot, f(c))).collect()).collect();
        Evaluator { products: self.products.clone(), sums }
    }

    /// The number of multiplications in one evaluation.
    pub fn cost(&self) -> usize {
        self.products.len() + self.sums.iter().map(Vec::len).sum::<usize>()
    }

    #[inline(always)]
    pub fn fill_slots<T: Ring>(&self, point: &[T], slots: &mut Vec<T>) {
        slots.clear();
        slots.push(T::one());
        slots.extend_from_slice(point);
        for &(a, b) in &self.products {
            slots.push(slots[a as usize].times(&slots[b as usize]));
        }
    }
}

impl<T: Ring> Evaluator<T> {
    pub fn at(&self, point: &[T]) -> Vec<T> {
        evaluate(self, point)
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+fma"))]
fn evaluate<T: Ring>(evaluator: &Evaluator<T>, point: &[T]) -> Vec<T> {
    let (mut slots, mut values) = (Vec::with_capacity(evaluator.products.len() + point.len() + 1), Vec::new());
    evaluator.fill_slots(point, &mut slots);
    for terms in &evaluator.sums {
        let mut sum = T::zero();
        for (slot, c) in terms {
            sum.add_product(c, &slots[*slot as usize]);
        }
        values.push(sum);
    }
    values
}
