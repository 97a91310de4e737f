//! Matching computed values to true ones, and judging each match.

use super::conditioning::inverse_norm;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::mapped;
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Float, Real, Ring, Scalar, norm};
use crate::order::Order;
use crate::parallel;
use crate::poly::System;
use crate::rootfind::{FloatRoots, Floating};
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

/// Every root, with enough digits to measure errors at a precision.
pub(super) fn true_roots(
    system: &System,
    bits: u32,
    mut options: solve::Options,
    control: &Control,
) -> Result<Vec<Root>> {
    options.digits = bits as usize * 31 / 100 + 24;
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
pub(super) fn balanced_condition(
    floating: &Floating<Float>,
    point: &[Complex<Float>],
    control: &Control,
) -> Result<Float> {
    inverse_norm(&mapped(&floating.at(point).balanced(), |a| Scalar::from(a.clone())), control)
}

/// A true value, with what is needed to judge an approximation to it.
pub(super) struct Target {
    value: Vec<Complex<Float>>,
    radius: Float,
    multiplicity: usize,
    balanced_cond: Float,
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
            let balanced_cond = if root.multiplicity > 1 {
                f64::INFINITY.into()
            } else {
                balanced_condition(&floating, &root.point, control)?
            };
            Ok(Self {
                value: root.point[coordinates.clone()].to_vec(),
                radius: root.radius.clone(),
                multiplicity: root.multiplicity,
                balanced_cond,
            })
        };
        parallel::map(roots, target)
    }

    fn distance(&self, other: &[Complex<Float>]) -> Float {
        norm(
            &self
                .value
                .iter()
                .zip(other)
                .map(|(a, b)| Complex::<Float>::from_floats(&a.minus(b), 64))
                .collect::<Vec<_>>(),
        )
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
    let row = |(i, target): (usize, &Target)| {
        control.check().map(|()| {
            computed.iter().enumerate().map(|(j, value)| (target.distance(value).log_2(), i, j)).collect::<Vec<_>>()
        })
    };
    let mut pairs = parallel::indexed(targets.len(), |i| row((i, &targets[i])))?.concat();
    pairs.order_by(|a, b| a.0.total_cmp(&b.0));
    let (mut matched, mut taken) = (vec![Vec::new(); targets.len()], vec![false; computed.len()]);
    for first_round in [true, false] {
        for &(_, i, j) in &pairs {
            if !taken[j] && matched[i].len() < if first_round { 1 } else { targets[i].multiplicity } {
                taken[j] = true;
                matched[i].push(j);
            }
        }
    }
    // Errors count against 1, or against the largest value where all are smaller.
    let largest = targets.iter().map(|target| norm(&target.value)).fold(Float::zero(), Float::larger);
    let unit = if largest.is_zero() || largest > Float::one() { Float::one() } else { largest };
    let outcome = |(target, matched): (&Target, &Vec<usize>)| {
        let Some(&j) = matched.first() else { return (None, Verdict::Missed) };
        let (error, size) = (target.distance(&computed[j]), norm(&target.value).larger(unit.clone()));
        let roundoffs =
            |count: i64, scale: Float| scale.rounded(64).times(&Float::from_i64(count)).shifted(-i64::from(bits));
        let crowds = |other: &Target| {
            let gap = target.distance(&other.value);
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

/// A true root beside the point that the floating method gave for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AuditedRoot {
    /// The true root.
    pub root: Root,
    /// The matched point, and its distance from the root.
    pub found: Option<(Vec<Complex<Float>>, Float)>,
    /// The verdict.
    pub verdict: Verdict,
}

/// A result of `float_roots` beside that of `solve`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Audit {
    /// The unknowns.
    pub variables: Vec<crate::poly::Symbol>,
    /// Each true root.
    pub roots: Vec<AuditedRoot>,
    /// The points that match no root.
    pub spurious: Vec<Vec<Complex<Float>>>,
}

/// Sets the floating method's points beside the true roots that it was asked for.
pub fn audit(result: &FloatRoots, control: &Control) -> Result<Audit> {
    let (system, bits) = (&result.system, result.options.bits);
    let regions =
        system.given_regions().filter(|_| result.options.regions.is_some() || result.subdivided).map(<[_]>::to_vec);
    let roots =
        true_roots(system, bits, solve::Options { real: result.options.real, regions, ..Default::default() }, control)?;
    let points: Vec<_> = result.roots.iter().map(|root| root.point.clone()).collect();
    let matching = judge(&Target::all(system, &roots, 0..result.variables.len(), control)?, &points, bits, control)?;
    let audited = |(root, (found, verdict)): (Root, (Option<(usize, Float)>, _))| AuditedRoot {
        root,
        found: found.map(|(j, error)| (points[j].clone(), error)),
        verdict,
    };
    let spurious = matching.spurious.iter().map(|&j| points[j].clone()).collect();
    Ok(Audit {
        variables: result.variables.clone(),
        roots: roots.into_iter().zip(matching.outcomes).map(audited).collect(),
        spurious,
    })
}
