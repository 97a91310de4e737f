//! The points of `float_roots` beside the certified roots.

use super::verdict::{Target, Verdict, digits_to_judge, judge, true_roots};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::formula::Problem;
use crate::number::{Complex, Float};
use crate::poly::Symbol;
use crate::rootfind::FloatRoots;
use crate::solve::{self, Answer, Request, Root, solve_problem};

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
    pub variables: Vec<Symbol>,
    /// Each true root.
    pub roots: Vec<AuditedRoot>,
    /// The points that match no root.
    pub spurious: Vec<Vec<Complex<Float>>>,
    /// Whether it is proved that there are no other true roots. For formulas it may not be.
    pub complete: bool,
}

/// Sets the floating method's points beside the true roots that it was asked for.
pub fn audit(result: &FloatRoots, control: &Control) -> Result<Audit> {
    let (system, bits) = (&result.system, result.options.bits);
    let regions =
        system.given_regions().filter(|_| result.options.regions.is_some() || result.subdivided).map(<[_]>::to_vec);
    let options = solve::Options { real: result.options.real, regions, ..Default::default() };

    let (roots, complete) = match &result.problem {
        Some(problem) => roots_of_formulas(problem, options, bits, control)?,
        None => (true_roots(system, bits, options, control)?, true),
    };
    let targets = match result.problem {
        Some(_) => roots.iter().map(Target::of_formulas).collect(),
        None => Target::all(system, &roots, 0..result.variables.len(), control)?,
    };
    let points: Vec<_> = result.roots.iter().map(|root| root.point.clone()).collect();
    let matching = judge(&targets, &points, bits, control)?;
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
        complete,
    })
}

fn roots_of_formulas(
    problem: &Problem,
    options: solve::Options,
    bits: u32,
    control: &Control,
) -> Result<(Vec<Root>, bool)> {
    let request = Request { options: solve::Options { digits: digits_to_judge(bits), ..options }, spans: None };
    match solve_problem(problem, &request, control)? {
        Answer::Roots(solution) if solution.dimension <= 0 => Ok((solution.roots, solution.complete)),
        _ => Err(Error::undefined("the equations may have infinitely many roots, so there is no list to compare with")),
    }
}
