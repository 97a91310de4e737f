//! `solve`: refines what the search found until every claim about it is proved.

use rayon::prelude::*;

use super::count::Proof;
use super::enclosure::{Enclosure, are_all, overlapping};
use super::equations::{Equations, Evaluator};
use super::present::{accuracy_for, lies_in, printed};
use super::rational::{Recognizer, accuracy_to_recognize, tighten};
use super::search::Search;
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::matrix::{Matrix, singular_values};
use crate::number::{Ball, Bound, Complex, DOUBLE, Exact, Field, Float, Magnitude};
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
}

impl Default for Options {
    fn default() -> Self {
        Self { digits: 16, real: false, regions: None }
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
    /// The number of distinct roots that were certified, before any selection.
    pub distinct: usize,
    /// How many of them are real.
    pub real: usize,
    /// The number of roots with multiplicity, if it is finite and known.
    pub total: Option<usize>,
    /// The limit that stopped the work, if one did.
    pub stopped: Option<Error>,
}

/// Finds and certifies every complex root. Floats are taken as the rationals that they stand for.
pub fn solve(system: &System, options: &Options, control: &Control) -> Result<Solution> {
    system.check_numeric("`solve`")?;
    control.allow(Limit::Precision, options.digits as f64 * std::f64::consts::LOG2_10)?;
    let regions = options.regions.as_deref().map(|regions| system.one_for_each(regions)).transpose()?;
    let system = system.to_exact()?.in_basis(&crate::poly::Basis::MONOMIAL, control)?;
    let equations = Equations::new(&system)?;
    let mut search = Search::new(&system, &equations, accuracy_for(options.digits), control);
    let mut stopped = match search.run() {
        Err(error @ Error::Limit { .. }) if search.is_finite() => Some(error),
        outcome => outcome.map(|()| None)?,
    };
    let mut finish = Finish::new(search, options.digits);
    match finish.run(stopped.is_none()) {
        Err(error @ Error::Limit { .. }) => stopped = stopped.or(Some(error)),
        outcome => outcome?,
    }
    let (shown, unsettled) = finish.shown();
    let settled: Vec<_> = (0..shown.len()).filter(|k| !unsettled.contains(k)).collect();
    let Finish { search, roots, .. } = finish;
    let complete =
        stopped.is_none() && search.total.is_some_and(|total| unsettled.is_empty() && are_all(&roots, total));
    if stopped.is_none() && search.dimension == 0 && !complete {
        return Err(Error::failed("the certified roots do not match the count modulo primes, so that count is wrong"));
    }
    let (distinct, real) = (settled.len(), settled.iter().filter(|&&k| roots[k].real).count());
    let root = |k: usize| {
        let placed = regions.as_ref().map_or(Some(true), |regions| lies_in(&roots[k], regions));
        let Enclosure { multiplicity, real, exact, .. } = roots[k].clone();
        let (point, radius, cond) = (
            shown[k].0.centre.clone(),
            shown[k].1.clone(),
            roots[k].cond.clone().unwrap_or_else(|| f64::INFINITY.into()),
        );
        let root = Root { point, radius, multiplicity, real, cond, exact, on_boundary: placed.is_none() };
        Ok((placed != Some(false) && (real || !options.real)).then_some(root))
    };
    let mut listed: Vec<Root> = settled.into_iter().filter_map(|k| root(k).transpose()).collect::<Result<_>>()?;
    let key =
        |root: &Root| (!root.real, root.point.iter().flat_map(|z| [z.re.clone(), z.im.clone()]).collect::<Vec<_>>());
    listed.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    let Search { dimension, proof, total, .. } = search;
    Ok(Solution {
        variables: system.unknowns().to_vec(),
        dimension,
        complete,
        proof,
        roots: listed,
        distinct,
        real,
        total,
        stopped,
    })
}

/// 1/σ_min(J) at a simple root, if the box is tight enough to give six digits of it.
fn condition(equations: &Equations, root: &Enclosure, control: &Control) -> Result<Option<Float>> {
    let (n, bits) = (equations.unknowns, root.bits());
    let point: Vec<_> =
        root.centre.iter().zip(&root.radii).map(|(z, &radius)| Ball { centre: z.clone(), radius }).collect();
    let jacobian = Evaluator::new(&equations.jacobian(), n).map(|c| Ball::<Float>::from_exact(c, bits)).at(&point);
    let error = jacobian.iter().fold(Magnitude::ZERO, |sum, entry| sum.sum(entry.radius));
    let centres = jacobian.iter().map(|entry| entry.centre.clone()).collect();
    let smallest =
        singular_values(&Matrix::from_vec(jacobian.len() / n, n, centres), bits, control)?.swap_remove(n - 1);
    Ok((error.shifted(24) < Magnitude::below(&smallest)).then(|| smallest.inverse().rounded_within_range(DOUBLE)))
}

/// The roots on their way to print: the certified ones first, and then those of each representation.
struct Finish<'a> {
    search: Search<'a>,
    roots: Vec<Enclosure>,
    digits: Vec<usize>,
    /// For complex coefficients, how many roots are real, once that is needed.
    real_count: Option<usize>,
}

impl<'a> Finish<'a> {
    fn new(search: Search<'a>, digits: usize) -> Self {
        let represented = search.represented.iter().flat_map(|group| &group.1);
        let roots: Vec<_> =
            search.simple.iter().chain(represented).filter(|_| search.dimension == 0).cloned().collect();
        Self { digits: vec![digits; roots.len()], roots, search, real_count: None }
    }

    /// The roots as they would be printed now, and which of them are not yet fit for it.
    fn shown(&self) -> (Vec<(Enclosure, Float)>, std::collections::BTreeSet<usize>) {
        let shown: Vec<_> =
            self.roots.par_iter().zip(&self.digits).map(|(root, &digits)| printed(root, digits)).collect();
        let boxes: Vec<_> = shown.iter().map(|pair| pair.0.clone()).collect();
        let crowded = overlapping(&boxes).into_iter().flat_map(<[usize; 2]>::from);
        (shown, crowded.chain((0..self.roots.len()).filter(|&k| self.is_vague(k))).collect())
    }

    fn is_vague(&self, k: usize) -> bool {
        let root = &self.roots[k];
        root.multiplicity == 1 && root.cond.is_none()
            || root.accuracy() < f64::from(accuracy_for(self.digits[k]))
            || !root.real && root.may_be_real()
    }

    fn run(&mut self, has_all: bool) -> Result<()> {
        let recognizer = Recognizer::new(self.search.equations);
        self.search.control.begin("separating the roots", 0);
        for round in 0.. {
            // A box may be narrowed to a rational root in it only if it is known to hold no other.
            let alone = if has_all && overlapping(&self.roots).is_empty() {
                self.roots.len()
            } else {
                self.search.simple.len().min(self.roots.len())
            };
            self.roots[..alone].par_iter_mut().for_each(|root| recognizer.recognize(root));
            if has_all && !self.search.equations.is_real() {
                self.decide_real()?;
            }
            for root in self.roots.iter_mut().filter(|root| root.multiplicity == 1 && root.cond.is_none()) {
                root.cond = condition(self.search.equations, root, self.search.control)?;
            }
            let mut wanted: Vec<(usize, u32)> = if round == 0 { self.rational_suspects() } else { Vec::new() };
            let accuracies: Vec<_> = self.roots.par_iter().map(accuracy_to_recognize).collect();
            wanted.extend(
                accuracies
                    .into_iter()
                    .enumerate()
                    .filter_map(|(k, accuracy)| Some((k, accuracy?.max(self.roots[k].bits())))),
            );
            for k in self.crowded() {
                self.digits[k] += (self.digits[k] / 4).max(4);
            }
            for k in (0..self.roots.len()).filter(|&k| self.is_vague(k)) {
                wanted.push((k, accuracy_for(self.digits[k]).max(self.roots[k].bits())));
            }
            if wanted.is_empty() && self.crowded().is_empty() {
                break;
            }
            // Of several demands on one root, the highest counts.
            wanted.sort_by_key(|&(k, accuracy)| (k, std::cmp::Reverse(accuracy)));
            wanted.dedup_by_key(|(k, _)| *k);
            self.refine(wanted)?;
        }
        Ok(())
    }

    /// The roots whose printed boxes may meet another's.
    fn crowded(&self) -> std::collections::BTreeSet<usize> {
        let widened = |(root, &digits): (&Enclosure, &usize)| {
            let exponent = root.log_size().max(-1e15) - digits as f64 * std::f64::consts::LOG2_10;
            Enclosure { radii: vec![Magnitude::new(1.0, exponent.ceil() as i64 + 1); root.radii.len()], ..root.clone() }
        };
        overlapping(&self.roots.iter().zip(&self.digits).map(widened).collect::<Vec<_>>())
            .into_iter()
            .flat_map(<[usize; 2]>::from)
            .collect()
    }

    /// In a small system, the real roots get enough bits to show a fraction as long as the coefficients can make.
    fn rational_suspects(&self) -> Vec<(usize, u32)> {
        const SMALL: usize = 200;
        let equations = self.search.equations;
        let bits = (2.0 * equations.unknowns as f64 * (equations.height() + 4.0)).min(8192.0) as u32;
        let suspects = (0..self.roots.len()).filter(|&k| self.roots[k].real && self.roots[k].exact.is_none());
        suspects
            .filter(|&k| {
                self.roots.len() * equations.terms() <= SMALL.max(equations.terms())
                    && self.roots[k].accuracy() < f64::from(bits)
            })
            .map(|k| (k, bits))
            .collect()
    }

    /// With complex coefficients, the real roots are those of the real and imaginary parts together. Each lies in a
    /// box that may be real, so once such boxes are as few as those roots, they all hold one.
    fn decide_real(&mut self) -> Result<()> {
        if self.roots.iter().all(|root| root.real || !root.may_be_real()) || !overlapping(&self.roots).is_empty() {
            return Ok(());
        }
        if self.real_count.is_none() {
            let parts = |p: &Polynomial| [p.map(|c| c.parts().re), p.map(|c| c.parts().im)];
            let system = self.search.system;
            let both = solve(
                &System::new(system.exact().iter().flat_map(parts).collect(), system.unknowns().to_vec())?,
                &Options::default(),
                self.search.control,
            )?;
            if both.proof == Proof::Modular {
                self.search.proof = Proof::Modular;
            }
            self.real_count = Some(both.stopped.map_or(Ok(both.real), Err)?);
        }
        if Some(self.roots.iter().filter(|root| root.may_be_real()).count()) == self.real_count {
            self.roots.iter_mut().for_each(|root| root.real = root.may_be_real());
        }
        Ok(())
    }

    /// Encloses some roots to the given accuracies. A representation renews all its roots together.
    fn refine(&mut self, wanted: Vec<(usize, u32)>) -> Result<()> {
        let (control, simple) = (self.search.control, self.search.simple.len());
        wanted.iter().try_for_each(|pair| control.allow(Limit::Precision, pair.1.into()))?;
        let (exact, wanted): (Vec<_>, Vec<_>) = wanted.into_iter().partition(|pair| self.roots[pair.0].exact.is_some());
        exact.into_iter().for_each(|(k, accuracy)| tighten(&mut self.roots[k], 2 * accuracy));
        if let Some(certifier) = &self.search.certifier {
            let refine = |&(k, accuracy): &(usize, u32)| Ok((k, certifier.refine(&self.roots[k], accuracy, control)?));
            for (k, root) in wanted.par_iter().filter(|pair| pair.0 < simple).map(refine).collect::<Result<Vec<_>>>()? {
                self.roots[k] = root;
            }
        }
        let mut start = simple;
        for (representation, group) in &mut self.search.represented {
            let places = start..start + group.len();
            start = places.end;
            if let Some(accuracy) = wanted.iter().filter(|pair| places.contains(&pair.0)).map(|pair| pair.1).max() {
                self.roots[places].clone_from_slice(&representation.enclosures(accuracy, control)?);
            }
        }
        Ok(())
    }
}
