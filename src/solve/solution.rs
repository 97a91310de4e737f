//! `solve`: its options, its result, and the steps from one to the other.

use super::decimals::{Printed, lies_in};
use super::enclosure::{Enclosure, are_all};
use super::find::find;
use super::finish::{Finish, RealCount};
use super::proof::Proof;
use super::quadratic;
use super::simplify::Piece;
use crate::algebra::Equations;
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::formula::Expression;
use crate::number::{Complex, Exact, Float, point_order};
use crate::order::Order;
use crate::poly::{Polynomial, Region, Symbol, System};

/// What to solve for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Each radius is at most 10^-digits times the root's largest coordinate.
    pub digits: usize,
    /// Lists only the real roots.
    pub real: bool,
    /// Lists only the roots in these regions: one for all unknowns, or one for each.
    pub regions: Option<Vec<Region>>,
    /// Whether `exact` is also sought with square roots.
    pub(crate) recognizes_square_roots: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { digits: 16, real: false, regions: None, recognizes_square_roots: false }
    }
}

/// One distinct root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Root {
    /// The coordinates. Each part prints as a decimal within `radius` of the true part.
    pub point: Vec<Complex<Float>>,
    /// No other root's box meets the box of this radius.
    pub radius: Float,
    /// The multiplicity.
    pub multiplicity: usize,
    /// Whether the root is real. Either answer is proved, but with complex coefficients `true` may rest on a count of
    /// the real roots, and then on the solution's `proof`.
    pub real: bool,
    /// ‖J⁻¹‖₂, good to at least six digits; infinite at a multiple root.
    pub cond: Float,
    /// The root itself, if it was found to be rational.
    pub exact: Option<Vec<Exact>>,
    /// The same as formulas, which may hold π.
    pub(crate) formulas: Option<Vec<Expression>>,
    /// Whether it lies too close to the boundary of the regions to be placed. Such a root is listed.
    pub on_boundary: bool,
}

/// The roots of a system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The unknowns, in the order of the coordinates.
    pub variables: Vec<Symbol>,
    /// -1 for no root, 0 for finitely many, and otherwise the dimension of the largest component.
    pub dimension: i64,
    /// Whether `roots` holds every root that was asked for.
    pub complete: bool,
    /// What the count rests on.
    pub proof: Proof,
    /// The real roots first, each group in the order of the coordinates.
    pub roots: Vec<Root>,
    /// Where there are infinitely many, those that are isolated, in the same order.
    pub isolated: Vec<Root>,
    /// What it rests on that `isolated` holds every such root that was asked for; `None` if that is not known.
    pub isolated_proof: Option<Proof>,
    /// The number of distinct roots that were certified or shown not to be real, before any selection.
    pub distinct: usize,
    /// How many of them are real.
    pub real: usize,
    /// The number of roots with multiplicity, if it is finite and known.
    pub total: Option<usize>,
    /// The limit that stopped the work, if one did.
    pub stopped: Option<Error>,
    /// Whether only real roots were sought. The dimension is still that of complex ones.
    pub(crate) is_real: bool,
    /// Whether a `proof` by a bound is by the mixed volume.
    pub(crate) is_sparse: bool,
    /// The unknowns that were sought only in (-π, π].
    pub(crate) principal: Vec<Symbol>,
    pub(crate) undecided: Vec<Undecided>,
}

/// A box in which nothing could be proved.
#[derive(Clone, Debug)]
pub(crate) struct Undecided {
    pub sides: Vec<[Float; 2]>,
    pub obstacle: Obstacle,
}

/// What such a box probably holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Obstacle {
    Curve,
    MultipleRoot,
    NotSmooth,
    Limit,
}

impl Solution {
    /// With no root listed or counted.
    pub(super) fn new(variables: Vec<Symbol>, dimension: i64, proof: Proof) -> Self {
        Self {
            variables,
            dimension,
            complete: false,
            proof,
            roots: Vec::new(),
            isolated: Vec::new(),
            isolated_proof: None,
            distinct: 0,
            real: 0,
            total: None,
            stopped: None,
            is_real: false,
            is_sparse: false,
            principal: Vec::new(),
            undecided: Vec::new(),
        }
    }

    /// Takes a result for the isolated roots, as if there were no others, to one for all the roots.
    pub(super) fn among(self, dimension: i64, proof: Proof) -> Self {
        if dimension <= 0 {
            return self;
        }
        let Self { roots, complete, stopped, is_real, principal, .. } = self;
        let isolated_proof = complete.then_some(self.proof);
        Self {
            isolated: roots,
            isolated_proof,
            stopped,
            is_real,
            principal,
            ..Self::new(self.variables, dimension, proof)
        }
    }
}

/// All isolated complex roots, in boxes that are fit to print.
pub(super) struct Enclosed {
    pub roots: Vec<Enclosure>,
    pub dimension: i64,
    pub dimension_proof: Proof,
    /// This and the next two speak of the isolated roots.
    pub total: Option<usize>,
    pub complete: bool,
    pub proof: Proof,
    /// How many distinct roots are not real, and were left out.
    pub skipped: usize,
    pub stopped: Option<Error>,
}

impl Enclosed {
    pub fn new(system: &System, digits: usize, control: &Control) -> Result<Self> {
        Ok(Self::with_decimals(system, digits, false, control)?.0)
    }

    fn with_decimals(
        system: &System,
        digits: usize,
        only_real: bool,
        control: &Control,
    ) -> Result<(Self, Vec<Printed>)> {
        let mut found = find(&Piece::of(system), only_real, control)?;
        let (equations, dimension) = (Equations::new(system)?, found.dimension);
        let mut finish = Finish::new(&equations, std::mem::take(&mut found.list), digits, control);
        let outcome = finish.run(found.stopped.is_none(), || match dimension {
            ..=0 => count_real(system, control),
            _ => Err(Error::failed(
                "with complex coefficients and infinitely many roots, it is not decided which are real",
            )),
        });
        match outcome {
            Err(error @ Error::Failed { .. }) if dimension > 0 => found.stopped = Some(error),
            outcome => drop(found.unless_stopped(outcome)?),
        }

        let shown = finish.shown()?;
        let is_settled = found.stopped.is_none() && shown.iter().all(Option::is_some);
        let complete = is_settled && found.total.is_some_and(|total| are_all(&finish.roots, total - found.skipped[1]));
        if found.stopped.is_none() && !complete {
            return Err(Error::failed(
                "the certified roots do not match the count modulo primes, so that count is wrong",
            ));
        }
        let proof =
            finish.real_count.map(|count| count.proof).filter(|&proof| proof == Proof::Modular).unwrap_or(found.proof);
        let (roots, shown) =
            finish.roots.into_iter().zip(shown).filter_map(|(root, shown)| Some((root, shown?))).unzip();
        let (dimension_proof, skipped) = (found.dimension_proof, found.skipped[0]);
        Ok((
            Self {
                roots,
                dimension,
                dimension_proof,
                total: found.total,
                complete,
                proof,
                skipped,
                stopped: found.stopped,
            },
            shown,
        ))
    }
}

/// Finds and certifies every isolated complex root. Floats are taken as the rationals that they stand for.
pub fn solve(system: &System, options: &Options, control: &Control) -> Result<Solution> {
    system.check_numeric("`solve`")?;
    control.allow(Limit::Precision, options.digits as f64 * std::f64::consts::LOG2_10)?;
    let regions = options.regions.as_deref().map(|regions| system.one_for_each(regions)).transpose()?;
    let only_real = options.real || regions.as_ref().is_some_and(|all| !all.iter().any(Region::is_disc));
    let (Enclosed { roots: mut all, dimension, dimension_proof, total, complete, proof, skipped, stopped }, shown) =
        Enclosed::with_decimals(system, options.digits, only_real, control)?;
    if options.recognizes_square_roots && complete {
        quadratic::recognize(&mut all, system.exact(), system.unknowns(), control)?;
    }
    let mut roots = Vec::new();
    for (root, shown) in all.iter().zip(shown) {
        let is_inside = regions.as_ref().map_or(Some(true), |regions| lies_in(root, regions));
        if is_inside != Some(false) && (root.real || !options.real) {
            roots.push(Root::new(root, shown, is_inside.is_none()));
        }
    }
    let (distinct, real) = (all.len() + skipped, all.iter().filter(|root| root.real).count());
    let is_sparse = distinct as f64 != Piece::of(system).bezout();
    let empty = Solution::new(system.unknowns().to_vec(), dimension, proof);
    Ok(Solution { complete, roots: Root::sorted(roots), distinct, real, total, stopped, is_sparse, ..empty }
        .among(dimension, dimension_proof))
}

impl Root {
    pub(super) fn sorted(mut roots: Vec<Self>) -> Vec<Self> {
        roots.order_by(|a, b| b.real.cmp(&a.real).then_with(|| point_order(&a.point, &b.point)));
        roots
    }

    pub(super) fn new(root: &Enclosure, Printed { enclosure, radius }: Printed, on_boundary: bool) -> Self {
        let (multiplicity, real, exact) = (root.multiplicity, root.real, root.exact.clone());
        let cond = root.cond.clone().unwrap_or_else(|| f64::INFINITY.into());
        let formulas = exact.as_ref().map(|point| point.iter().cloned().map(Expression::from).collect());
        Self { point: enclosure.centre, radius, multiplicity, real, cond, exact, formulas, on_boundary }
    }
}

/// With complex coefficients, the real roots are those of the real and imaginary parts together.
fn count_real(system: &System, control: &Control) -> Result<RealCount> {
    let parts = |p: &Polynomial| [p.map(|c| c.parts().re), p.map(|c| c.parts().im)];
    let both = System::new(system.exact().iter().flat_map(parts).collect(), system.unknowns().to_vec())?;
    let Solution { real, proof, stopped, .. } = solve(&both, &Options::default(), control)?;
    stopped.map_or(Ok(RealCount { roots: real, proof }), Err)
}
