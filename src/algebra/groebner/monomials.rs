//! Monomials as small numbers, for Gröbner bases.

use std::cmp::Ordering;

use super::order::{MonomialOrder, reverse_lexicographic};

/// A monomial's number in its table.
pub(crate) type Id = u32;

const EMPTY: Id = Id::MAX;

#[derive(Clone, Copy)]
struct Facts {
    /// Linear in the exponents, so that the hash of a product is a sum.
    hash: u64,
    /// Bits that say which exponents pass which thresholds; a divisor's are among its multiple's.
    mask: u64,
    degree: u32,
}

/// Every monomial met so far.
#[derive(Clone)]
pub(crate) struct Monomials {
    order: MonomialOrder,
    unknowns: usize,
    exponents: Vec<u32>,
    facts: Vec<Facts>,
    weights: Vec<u64>,
    /// Open addressing, at most half full.
    buckets: Vec<Id>,
}

impl Monomials {
    pub fn new(order: MonomialOrder) -> Self {
        let (unknowns, mut rng) = (order.unknowns(), fastrand::Rng::with_seed(1));
        let weights = (0..unknowns).map(|_| rng.u64(..)).collect();
        Self { order, unknowns, exponents: Vec::new(), facts: Vec::new(), weights, buckets: vec![EMPTY; 1024] }
    }

    pub fn len(&self) -> usize {
        self.facts.len()
    }

    pub fn exponents(&self, id: Id) -> &[u32] {
        &self.exponents[id as usize * self.unknowns..][..self.unknowns]
    }

    pub fn degree(&self, id: Id) -> u32 {
        self.facts[id as usize].degree
    }

    pub fn insert(&mut self, exponents: &[u32]) -> Id {
        self.exponents.extend_from_slice(exponents);
        self.settle()
    }

    fn bucket(&self, hash: u64) -> usize {
        (hash >> 32) as usize & (self.buckets.len() - 1)
    }

    /// Numbers the exponents that were just appended, and removes them again if they are known.
    fn settle(&mut self) -> Id {
        let new = self.len() as Id;
        let exponents = self.exponents(new);
        let hash =
            exponents.iter().zip(&self.weights).fold(0u64, |hash, (&e, w)| hash.wrapping_add(w.wrapping_mul(e.into())));
        let mut place = self.bucket(hash);
        while self.buckets[place] != EMPTY {
            let id = self.buckets[place];
            if self.facts[id as usize].hash == hash && self.exponents(id) == exponents {
                self.exponents.truncate(new as usize * self.unknowns);
                return id;
            }
            place = (place + 1) & (self.buckets.len() - 1);
        }
        let each = (64 / self.unknowns.max(1)).clamp(1, 16) as u32;
        let mask = exponents.iter().take(64).fold(0, |mask: u64, &e| mask << each | ((1 << e.min(each)) - 1));
        self.facts.push(Facts { hash, mask, degree: exponents.iter().sum() });
        self.buckets[place] = new;
        if 2 * self.len() > self.buckets.len() {
            self.buckets = vec![EMPTY; 4 * self.buckets.len()];
            for (id, facts) in self.facts.iter().enumerate() {
                let free = (self.bucket(facts.hash)..)
                    .map(|place| place & (self.buckets.len() - 1))
                    .find(|&place| self.buckets[place] == EMPTY);
                self.buckets[free.expect("the table is never full")] = id as Id;
            }
        }
        new
    }

    fn combine(&mut self, a: Id, b: Id, f: impl Fn(u32, u32) -> u32) -> Id {
        for k in 0..self.unknowns {
            self.exponents.push(f(self.exponents(a)[k], self.exponents(b)[k]));
        }
        self.settle()
    }

    pub fn product(&mut self, a: Id, b: Id) -> Id {
        // Nearly every product is known already, and is found without being written out.
        let hash = self.facts[a as usize].hash.wrapping_add(self.facts[b as usize].hash);
        let id = self.buckets[self.bucket(hash)];
        let matches =
            |id| self.exponents(id).iter().zip(self.exponents(a)).zip(self.exponents(b)).all(|((c, a), b)| *c == a + b);
        if id != EMPTY && self.facts[id as usize].hash == hash && matches(id) {
            id
        } else {
            self.combine(a, b, |a, b| a + b)
        }
    }

    pub fn quotient(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, |a, b| a - b)
    }

    pub fn lcm(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, u32::max)
    }

    pub fn divides(&self, a: Id, b: Id) -> bool {
        self.facts[a as usize].mask & !self.facts[b as usize].mask == 0
            && self.exponents(a).iter().zip(self.exponents(b)).all(|(a, b)| a <= b)
    }

    pub fn compare(&self, a: Id, b: Id) -> Ordering {
        if self.order.is_grevlex() {
            self.degree(a)
                .cmp(&self.degree(b))
                .then_with(|| reverse_lexicographic(self.exponents(a), self.exponents(b)))
        } else {
            self.order.compare(self.exponents(a), self.exponents(b))
        }
    }
}
