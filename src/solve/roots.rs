//! The isolated roots of a system, with what is known of their number, and how those of simpler systems combine.

use std::sync::Arc;

use super::proof::Proof;
use super::simplify::Piece;
use super::source::{Map, Sourced};
use crate::algebra::{Equations, Evaluator};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::number::{Ball, Exact, Float, Ring};
use crate::parallel;
use crate::poly::{Polynomial, Symbol};

pub(super) struct Roots {
    /// -1 for no root, and otherwise that of the largest component.
    pub dimension: i64,
    /// What the dimension rests on.
    pub dimension_proof: Proof,
    /// How many isolated roots there are, with multiplicity, if that is known.
    pub total: Option<usize>,
    /// What that number and the multiplicities rest on.
    pub proof: Proof,
    pub list: Vec<Sourced>,
    /// The roots that are known not to be real and were not sought: how many are distinct, and their total.
    pub skipped: [usize; 2],
    /// The limit that stopped the work, if one did.
    pub stopped: Option<Error>,
}

/// Appends polynomials in the coordinates so far, and then puts all in another order.
struct Rearrangement {
    appended: Vec<Evaluator<Exact>>,
    order: Vec<usize>,
    is_real: bool,
}

impl Map for Rearrangement {
    fn apply(&self, mut coordinates: Vec<Ball<Float>>, bits: u32) -> Option<Vec<Ball<Float>>> {
        for p in &self.appended {
            let wide: Vec<_> = coordinates.iter().map(|x| x.converted(bits.max(x.centre.re.bits()))).collect();
            coordinates
                .extend(p.map(|c| Ball::<Float>::from_exact(c, bits)).at(&wide).iter().map(|x| x.converted(bits)));
        }
        Some(self.order.iter().map(|&k| coordinates[k].clone()).collect())
    }

    fn is_real(&self) -> bool {
        self.is_real
    }
}

fn rearrangement(mut known: Vec<Symbol>, values: &[(Symbol, Polynomial)], wanted: &[Symbol]) -> Result<Arc<dyn Map>> {
    let mut appended = Vec::new();
    for (x, p) in values.iter().rev() {
        appended.push(Evaluator::new(&[Equations::terms_of(p, &known)?], known.len()));
        known.push(*x);
    }
    let order = wanted.iter().filter_map(|x| known.iter().position(|y| x == y)).collect();
    let is_real = values.iter().flat_map(|value| value.1.exact_scalars()).all(Exact::is_real);
    Ok(Arc::new(Rearrangement { appended, order, is_real }))
}

impl Roots {
    /// With no isolated root.
    pub fn new(dimension: i64, proof: Proof) -> Self {
        Self {
            dimension,
            dimension_proof: proof,
            total: Some(0),
            proof,
            list: Vec::new(),
            skipped: [0; 2],
            stopped: None,
        }
    }

    /// Records a limit as what stopped the work. Any other error is passed on.
    pub fn unless_stopped<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(error @ Error::Limit { .. }) => self.stopped = self.stopped.take().or(Some(error)),
            outcome => return outcome.map(Some),
        }
        Ok(None)
    }

    /// Takes on all that another result rests on, and its trouble.
    pub fn rely_on(&mut self, other: &Self) {
        self.dimension_proof = self.dimension_proof.with(other.dimension_proof);
        self.proof = self.proof.with(other.proof);
        self.stopped = self.stopped.take().or_else(|| other.stopped.clone());
    }

    /// With each multiplicity multiplied, as roots of another system.
    pub fn weighted(self, weight: usize) -> Self {
        let heavier = |root: Sourced| {
            let multiplicity = root.enclosure.multiplicity.saturating_mul(weight);
            root.with_multiplicity(multiplicity)
        };
        Self {
            total: self.total.map(|total| total.saturating_mul(weight)),
            list: self.list.into_iter().map(heavier).collect(),
            proof: self.proof.with(Proof::Exact),
            ..self
        }
    }

    /// The roots of the `rest` of a system, with the values of the unknowns that were substituted.
    pub fn extended(
        self,
        rest: &Piece,
        values: &[(Symbol, Polynomial)],
        whole: &Piece,
        control: &Control,
    ) -> Result<Self> {
        let map = rearrangement(rest.unknowns.clone(), values, &whole.unknowns)?;
        let list = parallel::map(&self.list, |root| Sourced::image(&map, &[root], control))?;
        Ok(Self { list, proof: self.proof.with(Proof::Exact), ..self })
    }

    /// Every choice of one root from each block. None of these may be without a root.
    pub fn product(each: &[Self], blocks: &[Piece], whole: &Piece, control: &Control) -> Result<Self> {
        let mut all = Self::new(each.iter().map(|roots| roots.dimension).sum(), Proof::Exact);
        each.iter().for_each(|roots| all.rely_on(roots));
        if each.iter().any(|roots| roots.total == Some(0)) {
            return Ok(Self { stopped: None, ..all });
        }
        all.total = each.iter().try_fold(1usize, |product, roots| product.checked_mul(roots.total?));
        let count: f64 = each.iter().map(|roots| roots.list.len() as f64).product();
        let total = each.iter().map(|roots| roots.total.unwrap_or(1) as f64).product();
        if all.unless_stopped(control.allow(Limit::Roots, total))?.is_none() {
            return Ok(all);
        }
        let map =
            rearrangement(blocks.iter().flat_map(|block| block.unknowns.clone()).collect(), &[], &whole.unknowns)?;
        all.list = parallel::indexed(count as usize, |mut number| {
            let mut parts = Vec::new();
            for Self { list, .. } in each {
                parts.push(&list[number % list.len()]);
                number /= list.len();
            }
            let mut root = Sourced::image(&map, &parts, control)?;
            // The Jacobian matrix has the same blocks.
            let larger = |a: Float, b: &&Sourced| Some(crate::number::Real::larger(a, b.enclosure.cond.clone()?));
            root.enclosure.cond = parts.iter().try_fold(Float::zero(), larger);
            Ok(root)
        })?;
        Ok(all)
    }
}
