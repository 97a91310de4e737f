//! Matching computed values to true ones, and judging each match.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::conditioning::inverse_norm;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, mapped, zeros};
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Float, Real, Ring, Scalar, norm};

use crate::parallel;
use crate::poly::System;
use crate::rootfind::{Evaluation, Floating};
use crate::solve::{self, Root, solve};

/// An error is accurate within this many times what the root's own conditioning allows.
pub(crate) const ACCURATE_WITHIN: i64 = 100;
/// An error within this many roundoffs of the value is never a miss, however close the next value is.
const ROUNDING_LEVEL: i64 = 8;

/// How a true root fared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The error is what the root's conditioning allows.
    Accurate,
    /// The root was found, with a larger error.
    Inaccurate,
    /// No computed value can be said to belong to it.
    Missed,
}

impl Verdict {
    pub(crate) fn name(self) -> &'static str {
        ["accurate", "inaccurate", "missed"][self as usize]
    }
}

/// Enough to measure errors at a precision.
pub(super) fn digits_to_judge(bits: u32) -> usize {
    bits as usize * 31 / 100 + 24
}

/// Every root, with so many digits.
pub(super) fn true_roots(
    system: &System,
    bits: u32,
    mut options: solve::Options,
    control: &Control,
) -> Result<Vec<Root>> {
    options.digits = digits_to_judge(bits);
    let solution = solve(system, &options, control)?;
    if solution.dimension > 0 {
        return Err(Error::undefined(format!(
            "the system has infinitely many roots (dimension {}), so there is no list to compare with",
            solution.dimension
        ))
        .with_help("remove a common factor, or add an equation"));
    }
    solution.stopped.map_or(Ok(solution.roots), Err)
}

/// The condition number of a root with each equation divided by the size of its terms, so that the scale of an
/// equation does not matter.
pub(super) fn balanced_condition(evaluation: &Evaluation<Float>, control: &Control) -> Result<Float> {
    inverse_norm(&mapped(&evaluation.balanced(), |a| Scalar::from(a.clone())), control)
}

/// A point, and the same in doubles, which tell most distances well enough.
struct Place {
    point: Vec<Complex<Float>>,
    rough: Vec<Complex<f64>>,
}

impl Place {
    fn new(point: &[Complex<Float>]) -> Self {
        Self { point: point.to_vec(), rough: point.iter().map(ComplexExt::to_doubles).collect() }
    }

    fn distance(&self, other: &Self) -> Float {
        let gaps = self.point.iter().zip(&other.point).map(|(a, b)| Complex::<Float>::from_floats(&a.minus(b), 64));
        norm(&gaps.collect::<Vec<_>>())
    }

    /// The base-2 logarithm of the distance, to about six digits.
    fn log_distance(&self, other: &Self) -> f64 {
        let sums = self.rough.iter().zip(&other.rough).map(|(a, b)| ((a - b).norm_sqr(), a.norm_sqr()));
        let (gap, size) = sums.fold((0.0, 0.0), |sum, term| (sum.0 + term.0, sum.1 + term.1));
        if gap.is_normal() && gap > 1e-20 * size { gap.log2() / 2.0 } else { self.distance(other).log_2() }
    }
}

/// A true value, with what is needed to judge an approximation to it.
pub(super) struct Target {
    value: Place,
    radius: Float,
    multiplicity: usize,
    balanced_cond: Float,
    /// Of a polynomial system.
    pub jacobian: Matrix<Scalar>,
}

impl Target {
    /// The given coordinates of each root.
    pub fn all(
        system: &System,
        roots: &[Root],
        coordinates: std::ops::Range<usize>,
        control: &Control,
    ) -> Result<Vec<Self>> {
        let bits = roots.iter().map(|root| root.point[0].re.bits()).fold(64, u32::max);
        let floating = Floating::new(system, bits, control)?;
        let target = |root: &Root| {
            let evaluation = floating.at(&root.point);
            let balanced_cond =
                if root.multiplicity > 1 { f64::INFINITY.into() } else { balanced_condition(&evaluation, control)? };
            Ok(Self {
                value: Place::new(&root.point[coordinates.clone()]),
                radius: root.radius.clone(),
                multiplicity: root.multiplicity,
                jacobian: mapped(&evaluation.jacobian, |a| a.clone().into()),
                balanced_cond,
            })
        };
        parallel::map(roots, target)
    }

    /// A formula has no terms to measure it by, so the condition number is taken as it is.
    pub fn of_formulas(root: &Root) -> Self {
        let Root { point, radius, multiplicity, cond, .. } = root.clone();
        Self { value: Place::new(&point), radius, multiplicity, balanced_cond: cond, jacobian: zeros(0, 0) }
    }
}

/// What became of the true values.
pub(super) struct Matching {
    /// For each, the computed value that it got, with its error, and the verdict.
    pub outcomes: Vec<(Option<(usize, Float)>, Verdict)>,
    /// The computed values that match none.
    pub spurious: Vec<usize>,
}

/// Matches one to one, the closest pairs first. A multiple root then takes as many more as its multiplicity asks.
pub(super) fn judge(
    targets: &[Target],
    computed: &[Vec<Complex<Float>>],
    bits: u32,
    control: &Control,
) -> Result<Matching> {
    let computed: Vec<_> = computed.iter().map(|point| Place::new(point)).collect();
    let (mut matched, mut taken) = (vec![Vec::new(); targets.len()], vec![false; computed.len()]);
    let nearest = |i: usize, taken: &[bool]| {
        // In steps of a millionth, so that the distances can be kept in a heap.
        let rank = |j: usize| ((targets[i].value.log_distance(&computed[j]) * 1e6) as i64, i, j);
        control.check().map(|()| (0..computed.len()).filter(|&j| !taken[j]).map(rank).min().map(Reverse))
    };
    for is_first_round in [true, false] {
        let wants = |i: usize, count: usize| count < if is_first_round { 1 } else { targets[i].multiplicity };
        let first = |i: usize| if wants(i, matched[i].len()) { nearest(i, &taken) } else { Ok(None) };
        let mut pairs: BinaryHeap<_> = parallel::indexed(targets.len(), first)?.into_iter().flatten().collect();
        while let Some(Reverse((_, i, j))) = pairs.pop() {
            if !std::mem::replace(&mut taken[j], true) {
                matched[i].push(j);
            }
            if wants(i, matched[i].len()) {
                pairs.extend(nearest(i, &taken)?);
            }
        }
    }
    // Errors count against 1, or against the largest value where all are smaller.
    let largest = targets.iter().map(|target| norm(&target.value.point)).fold(Float::zero(), Float::larger);
    let unit = if largest.is_zero() || largest > Float::one() { Float::one() } else { largest };
    let outcome = |(target, matched): (&Target, &Vec<usize>)| {
        let Some(&j) = matched.first() else { return (None, Verdict::Missed) };
        let (error, size) = (target.value.distance(&computed[j]), norm(&target.value.point).larger(unit.clone()));
        let roundoffs =
            |count: i64, scale: Float| scale.rounded(64).times(&Float::from_i64(count)).shifted(-i64::from(bits));
        let log_error = error.log_2();
        let crowds = |other: &Target| {
            if target.value.log_distance(&other.value) > log_error + 2.0 {
                return false;
            }
            let gap = target.value.distance(&other.value);
            gap > target.radius.plus(&other.radius).shifted(2) && error >= gap.shifted(-1)
        };
        let verdict = if error > roundoffs(ROUNDING_LEVEL, size.clone()) && targets.iter().any(crowds) {
            Verdict::Missed
        } else if error <= roundoffs(ACCURATE_WITHIN, size.larger(Float::one()).larger(target.balanced_cond.clone())) {
            Verdict::Accurate
        } else {
            Verdict::Inaccurate
        };
        (Some((j, error.rounded_within_range(DOUBLE))), verdict)
    };
    Ok(Matching {
        outcomes: parallel::indexed(targets.len(), |i| Ok(outcome((&targets[i], &matched[i]))))?,
        spurious: (0..computed.len()).filter(|&j| !taken[j]).collect(),
    })
}
