//! Several methods on one problem, beside path tracking, which is not algebraic.

use super::compare::{Attempt, Comparison, compare_with};
use super::constructions::Options;
use super::sweep::{Followed, Sweep, follow_root, slope};
use super::verdict::{Target, judge, true_roots};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Float, Real, Ring, Scalar};
use crate::poly::{Polynomial, Symbol, System};
use crate::resultant::{Construction, Kind};
use crate::rootfind::Floating;
use crate::solve::path_ends;

/// Each method's own result, and the same measure of path tracking in doubles.
#[derive(Clone, Debug)]
pub(crate) struct Rivals<T, U> {
    pub methods: Vec<T>,
    /// The methods that could not be run, and why.
    pub skipped: Vec<(Kind, Error)>,
    pub tracking: U,
}

#[derive(Clone, Debug)]
pub(crate) struct Tracked {
    pub paths: usize,
    /// For each true root.
    pub attempts: Vec<Attempt>,
}

#[derive(Clone, Debug)]
pub(crate) struct TrackedSweep {
    /// For each value of the parameter.
    pub errors: Vec<Option<Float>>,
    pub slope: Option<f64>,
}

/// The hidden coordinate at the end of each path, after Newton's method.
fn tracked_values(system: &System, hidden: usize, control: &Control) -> Result<Vec<Complex<Float>>> {
    let system = system.with_unit_equations().0;
    let floating = Floating::<f64>::new(&system, DOUBLE, control)?;
    let ends = path_ends(&system, control)?.into_iter().map(|end| floating.polished(end)[hidden]);
    Ok(ends.map(|z| z.to_floats()).collect())
}

/// The results of the methods that can be run. Where none can, the first one's error.
fn each<T>(kinds: &[Kind], options: &Options, run: impl Fn(&Options) -> Result<T>) -> Result<Rivals<T, ()>> {
    let mut rivals = Rivals { methods: Vec::new(), skipped: Vec::new(), tracking: () };
    for &kind in kinds {
        match run(&Options { construction: Construction { kind, ..options.construction.clone() }, ..options.clone() }) {
            Ok(result) => rivals.methods.push(result),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(error) => rivals.skipped.push((kind, error)),
        }
    }
    if rivals.methods.is_empty() { Err(rivals.skipped.swap_remove(0).1) } else { Ok(rivals) }
}

/// There must be at least one kind.
pub(crate) fn compare_all(
    system: &System,
    kinds: &[Kind],
    options: &Options,
    control: &Control,
) -> Result<Rivals<Comparison, Tracked>> {
    system.check_square("`compare`")?;
    let system = system.to_exact()?;
    let roots = true_roots(&system, options.bits, Default::default(), control)?;
    let Rivals { methods, skipped, .. } =
        each(kinds, options, |options| compare_with(&system, &roots, options, control))?;
    let hidden = methods[0].hidden;
    let ends = tracked_values(&system, hidden, control)?;
    let values: Vec<_> = ends.iter().filter(|z| z.finite()).map(|z| vec![z.clone()]).collect();
    let outcomes =
        judge(&Target::all(&system, &roots, hidden..hidden + 1, control)?, &values, DOUBLE, control)?.outcomes;
    let attempts = outcomes.into_iter().map(|outcome| Attempt::new(outcome, &values)).collect();
    Ok(Rivals { methods, skipped, tracking: Tracked { paths: ends.len(), attempts } })
}

/// There must be at least one kind.
pub(crate) fn sweep_all(
    (system, parameter): (&System, Symbol),
    values: &[Scalar],
    root: &[Polynomial],
    kinds: &[Kind],
    options: &Options,
    control: &Control,
) -> Result<Rivals<Sweep, TrackedSweep>> {
    let path = follow_root(system, parameter, values, root, options.bits, control)?;
    let Rivals { methods, skipped, .. } =
        each(kinds, options, |options| Sweep::along(&path, parameter, options, control))?;
    let hidden = system.unknowns().iter().position(|&x| Some(x) == options.construction.hide).unwrap_or(root.len() - 1);
    let error = |Followed { system, root, .. }: &Followed| {
        let ends = tracked_values(system, hidden, &control.muted())?;
        let distances = ends.iter().map(|z| z.minus(&root[hidden]).modulus()).filter(Entry::finite);
        Ok(distances.reduce(|a, b| if b < a { b } else { a }).map(|error| error.rounded_within_range(DOUBLE)))
    };
    let errors: Vec<_> = path.iter().map(error).collect::<Result<_>>()?;
    // Its error is about a roundoff times the root's condition number, until that is the distance to the next root.
    let unsaturated = path.iter().zip(&errors).filter(|(step, _)| 2.0 * step.crowding.log_2() < f64::from(DOUBLE));
    let slope = slope(unsaturated.filter_map(|(step, error)| Some((&step.value, error.as_ref()?))));
    Ok(Rivals { methods, skipped, tracking: TrackedSweep { errors, slope } })
}
