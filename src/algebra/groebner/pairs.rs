//! The pairs whose S-polynomials are still to be reduced, thinned by the criteria of Gebauer and Möller.

use super::monomials::{Id, Monomials};
use crate::order::Order;

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub lcm: Id,
    pub members: [usize; 2],
    /// Whether the leading monomials are coprime, in which case the pair reduces to zero.
    is_coprime: bool,
}

#[derive(Default)]
pub(super) struct Pairs {
    /// The leading monomial of each polynomial so far.
    leading: Vec<Id>,
    /// Those whose leading monomial no later one divides.
    pub active: Vec<usize>,
    pub waiting: Vec<Pair>,
}

impl Pairs {
    /// Takes in the next polynomial, by its leading monomial.
    pub fn add(&mut self, lead: Id, table: &mut Monomials) {
        let (new, leading) = (self.leading.len(), &self.leading);
        self.waiting.retain(|pair| {
            !table.divides(lead, pair.lcm) || pair.members.iter().any(|&k| table.lcm(leading[k], lead) == pair.lcm)
        });
        let mut fresh: Vec<Pair> = Vec::new();
        for &k in &self.active {
            let lcm = table.lcm(leading[k], lead);
            let is_coprime = table.degree(lcm) == table.degree(lead) + table.degree(leading[k]);
            fresh.push(Pair { lcm, members: [k, new], is_coprime });
        }
        // Of the pairs whose least common multiples divide one another the first is kept, unless it is coprime.
        fresh.order_by_key(|pair| (table.degree(pair.lcm), !pair.is_coprime));
        let mut minimal: Vec<Pair> = Vec::new();
        for candidate in fresh {
            if !minimal.iter().any(|kept| table.divides(kept.lcm, candidate.lcm)) {
                minimal.push(candidate);
            }
        }
        self.waiting.extend(minimal.into_iter().filter(|pair| !pair.is_coprime));
        self.active.retain(|&k| !table.divides(lead, leading[k]));
        self.active.push(new);
        self.leading.push(lead);
    }
}
