//! Evaluation of polynomials in any arithmetic, with shared powers.

use rustc_hash::FxHashMap;

use super::equations::Term;
use crate::number::{Exact, PrimeField, Ring, fused};
use crate::order::Order;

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
        let mut monomials: Vec<&Vec<u32>> = polynomials.iter().flatten().map(|term| &term.exponents).collect();
        monomials.order_by_key(|exponents| exponents.iter().sum::<u32>());
        monomials.into_iter().for_each(|exponents| _ = slots.of(exponents));
        let sums = polynomials
            .iter()
            .map(|p| p.iter().map(|term| (slots.of(&term.exponents), term.coefficient.clone())).collect())
            .collect();
        Self { products: slots.products, sums }
    }
}

impl Evaluator<u32> {
    pub fn modulo(&self, field: PrimeField, point: &[u32]) -> Vec<u32> {
        let mut slots = [&[1], point].concat();
        self.products.iter().for_each(|&(a, b)| slots.push(field.mul(slots[a as usize], slots[b as usize])));
        let add = |sum: u32, &(slot, c): &(u32, u32)| field.add(sum, field.mul(c, slots[slot as usize]));
        self.sums.iter().map(|terms| terms.iter().fold(0, add)).collect()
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
        fused::<T, _>(
            #[inline(always)]
            || evaluate(self, point),
        )
    }
}

#[inline(always)]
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Equations;

    #[test]
    fn values_are_those_of_the_unexpanded_form() {
        let equations = Equations::parse(&["(x + 2*y - z)^7", "x^40*z - 3"]);
        let values = Evaluator::new(&equations.polynomials, 3).at(&[2, 5, 9].map(Exact::from_i64));
        assert_eq!(values, [3i64.pow(7), 9 * (1 << 40) - 3].map(Exact::from_i64));
    }
}
