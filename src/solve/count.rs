//! `count`: how many roots there are, without finding them.

use super::census::{Size, exact_size};
use super::proof::{Evidence, Method, Proof};
use super::simplify::{Piece, Step};
use crate::algebra::{Counter, Equations, Locus, rng_for};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::order::Order;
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

    /// For two systems that have roots, and no unknown in common.
    fn times(&self, other: &Self, control: &Control) -> Result<Self> {
        /// Up to here a product is only arithmetic, whatever the limit on roots.
        const LARGEST: f64 = 1e18;
        let total: f64 = [self, other].iter().map(|count| count.total().unwrap_or(0) as f64).product();
        if total > LARGEST {
            control.allow(Limit::Roots, total)?;
        }
        let pairs =
            self.multiplicities.iter().flat_map(|a| other.multiplicities.iter().map(|b| (a.0 * b.0, a.1 * b.1)));
        Ok(Self::of(self.dimension + other.dimension, pairs, self.proof.with(other.proof)))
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
    count_piece(&Piece::of(system), control)
}

pub(super) fn count_piece(piece: &Piece, control: &Control) -> Result<Count> {
    Ok(match piece.step(control)? {
        Some(Step::NoRoot) => Count::of(-1, [], Proof::Exact),
        Some(Step::NoEquation) => Count::of(piece.unknowns.len() as i64, [], Proof::Exact),
        Some(Step::Univariate(parts)) => {
            Count::of(0, parts.iter().map(|(p, power)| (*power as usize, p.total_degree() as usize)), Proof::Exact)
        }
        Some(Step::Blocks(blocks)) => of_blocks(&blocks, control)?,
        Some(Step::Substituted(_, rest) | Step::Fewer(rest)) => count_piece(&rest, control)?,
        Some(Step::Cases(cases)) if cases.len() == 1 => {
            let (weight, case) = &cases[0];
            count_piece(case, control)?.times(&Count::of(0, [(*weight, 1)], Proof::Exact), control)?
        }
        Some(Step::Cases(_)) | None => by_primes(piece, control)?,
    })
}

fn of_blocks(blocks: &[Piece], control: &Control) -> Result<Count> {
    let mut each = Vec::new();
    for block in blocks {
        match count_piece(block, control)? {
            none @ Count { dimension: -1, .. } => return Ok(none),
            count => each.push(count),
        }
    }
    // An infinite block goes first, so that no number is formed that is not wanted.
    each.order_by_key(|count| -count.dimension);
    each.iter().try_fold(Count::of(0, [(1, 1)], Proof::Exact), |product, count| product.times(count, control))
}

/// Of a piece that has an equation.
pub(super) fn by_primes(piece: &Piece, control: &Control) -> Result<Count> {
    let system = &piece.system()?;
    let equations = Equations::new(system)?;
    let mut counter = Counter::new(&equations, Locus::All, equations.rng(), control)?;
    let groups = counter.groups()?;
    let size = match counter.dimension() {
        Some(dimension @ 1..) => Size::Infinite { dimension },
        _ => Size::Finite(groups.iter().map(|group| group.multiplicity * group.roots).sum()),
    };
    // Only primes tell how many roots are distinct, so elimination can confirm only that none is to be listed.
    let is_confirmed = groups.is_empty() && exact_size(system, control)? == Some(size);
    let count = if is_confirmed { Method::Elimination } else { Method::Primes };
    let proof = Evidence { count, has_multiple_roots: false }.proof();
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
