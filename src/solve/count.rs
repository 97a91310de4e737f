//! `count`: how many roots there are, without finding them.

use super::census::{Size, exact_size};
use super::proof::{Evidence, Method, Proof};
use crate::algebra::{Counter, Equations, rng_for};
use crate::control::Control;
use crate::error::Result;
use crate::poly::{Polynomial, Symbol, System};

/// The size of the set of complex roots.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Count {
    /// -1 for no root, 0 for finitely many, and otherwise the dimension of the largest component.
    pub dimension: i64,
    /// For finitely many roots, each multiplicity that occurs, with the number of distinct roots that have it.
    pub multiplicities: Vec<(usize, usize)>,
    /// What the count rests on.
    pub proof: Proof,
    /// Whether it is for general values of some parameters.
    pub(crate) is_general: bool,
    /// Whether only real roots were counted.
    pub(crate) is_real: bool,
    /// The unknowns that were counted only in (-π, π].
    pub(crate) principal: Vec<Symbol>,
}

impl Count {
    /// From multiplicities, each with a number of roots, in any order.
    pub(super) fn of(dimension: i64, groups: impl IntoIterator<Item = (usize, usize)>, proof: Proof) -> Self {
        let mut all = std::collections::BTreeMap::new();
        groups.into_iter().for_each(|(multiplicity, roots)| *all.entry(multiplicity).or_default() += roots);
        Self {
            dimension,
            multiplicities: all.into_iter().collect(),
            proof,
            is_general: false,
            is_real: false,
            principal: Vec::new(),
        }
    }

    /// The number of distinct roots, if it is finite.
    pub fn distinct(&self) -> Option<usize> {
        (self.dimension <= 0).then(|| self.multiplicities.iter().map(|(_, roots)| roots).sum())
    }

    /// The number of roots with multiplicity, if it is finite.
    pub fn total(&self) -> Option<usize> {
        (self.dimension <= 0)
            .then(|| self.multiplicities.iter().map(|(multiplicity, roots)| multiplicity * roots).sum())
    }
}

/// Counts the complex roots without finding them. Floats are taken as the rationals that they stand for.
pub fn count(system: &System, control: &Control) -> Result<Count> {
    system.check_numeric("`count`")?;
    let equations = Equations::new(system)?;
    let mut counter = Counter::new(&equations, equations.rng(), control)?;
    let groups = counter.groups()?;
    let size = match counter.dimension() {
        Some(dimension @ 1..) => Size::Infinite { dimension },
        _ => Size::Finite(groups.iter().map(|group| group.multiplicity * group.roots).sum()),
    };
    // Only primes tell how many roots are distinct, so elimination can confirm only that none is to be listed.
    let is_confirmed = groups.is_empty() && exact_size(system, control)? == Some(size);
    let count = if is_confirmed { Method::Elimination } else { Method::Primes };
    let proof = Evidence { count, has_multiple_roots: false, real_count: None }.proof();
    Ok(Count::of(size.dimension(), groups.iter().map(|group| (group.multiplicity, group.roots)), proof))
}

/// The roots of some polynomials, with long random numbers for all symbols but the unknowns.
pub(super) fn count_at_random(equations: &[Polynomial], unknowns: &[Symbol], control: &Control) -> Result<Count> {
    let mut rng = rng_for(&equations.iter().collect::<Vec<_>>());
    let parameters = Polynomial::symbols_of(equations).into_iter().filter(|x| !unknowns.contains(x));
    let values: Vec<_> = parameters.map(|x| (x, Polynomial::from(rng.i64(1 << 40..)))).collect();
    let special = equations.iter().map(|p| p.substitute(&values, control)).collect::<Result<_>>()?;
    let found = count(&System::new(special, unknowns.to_vec())?, control)?;
    Ok(Count { proof: if values.is_empty() { found.proof } else { Proof::Modular }, ..found })
}
