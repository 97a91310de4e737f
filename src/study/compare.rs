//! `compare`: the exact and the floating construction of one matrix, beside the true roots.

use super::conditioning::inverse_norm;
use super::constructions::{Constructions, Options, OutOfRange};
use super::verdict::{Target, Verdict, judge, true_roots};
use crate::control::Control;
use crate::eigen::{Solver, Spectrum};
use crate::error::{Error, Result};
use crate::number::{Complex, DOUBLE, Entry, Float, Ring};
use crate::parallel;
use crate::poly::{Basis, Symbol, System};
use crate::resultant::Kind;
use crate::solve::Root;

/// One route's answer for one root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attempt {
    /// The matched eigenvalue, and its distance from the root's hidden coordinate.
    pub found: Option<(Complex<Float>, Float)>,
    /// The verdict.
    pub verdict: Verdict,
}

impl Attempt {
    pub(super) fn new((found, verdict): (Option<(usize, Float)>, Verdict), values: &[Vec<Complex<Float>>]) -> Self {
        Self { found: found.map(|(j, error)| (values[j][0].clone(), error)), verdict }
    }
}

/// A true root, with what the theory predicts and what the two routes did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ComparedRoot {
    /// The root.
    pub root: Root,
    /// ‖J⁻¹‖₂.
    pub root_cond: Float,
    /// ‖v‖₂‖w‖₂/|wᵀR′v|.
    pub eig_cond: Float,
    /// u·‖R‖·`eig_cond`.
    pub predicted: Float,
    /// By the matrix that was built exactly and rounded once, and by the one built in floating point.
    pub attempts: [Attempt; 2],
}

/// What one route gave apart from the roots.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Route {
    /// The finite eigenvalues that match no root.
    pub spurious: Vec<Complex<Float>>,
    /// How many finite eigenvalues could not be computed.
    pub unconverged: usize,
    /// Whether coefficients were lost on this route, although the equations were scaled.
    pub out_of_range: Option<OutOfRange>,
    /// Why the matrix could not be built, if it could not.
    pub failure: Option<Error>,
}

/// The result of [`compare`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The unknowns, in the order of the roots' coordinates.
    pub variables: Vec<Symbol>,
    /// The place of the hidden unknown among them.
    pub hidden: usize,
    /// Which matrix.
    pub kind: Kind,
    /// Its basis.
    pub basis: Basis,
    /// Its rows and columns.
    pub size: (usize, usize),
    /// Its degree in the hidden unknown.
    pub degree: usize,
    /// Its rank at all but finitely many points.
    pub normal_rank: usize,
    /// The eigensolver.
    pub solver: Solver,
    /// The precision.
    pub bits: u32,
    /// The distance between the two matrices' coefficients, relative to their Frobenius norm. It is not a number for
    /// multiplication matrices in different bases.
    pub construction_error: Float,
    /// The true roots.
    pub roots: Vec<ComparedRoot>,
    /// The exact and the floating route.
    pub routes: [Route; 2],
}

/// Builds the matrix exactly and in floating point, solves both eigenproblems, and judges them by the true roots.
pub fn compare(system: &System, options: &Options, control: &Control) -> Result<Comparison> {
    system.check_numeric("`compare`")?;
    system.check_square("`compare`")?;
    let system = system.to_exact()?;
    compare_with(&system, &true_roots(&system, options.bits, Default::default(), control)?, options, control)
}

/// For an exact system and all its roots.
pub(super) fn compare_with(
    system: &System,
    roots: &[Root],
    options: &Options,
    control: &Control,
) -> Result<Comparison> {
    let (built, bits) = (Constructions::new(system, options, "`compare`", control)?, options.bits);
    let polynomial = built.exact.polynomial();
    let hidden =
        system.unknowns().iter().position(|&x| x == polynomial.variable()).expect("the hidden symbol is an unknown");
    let spectra =
        built.spectra(&roots.iter().map(|root| &root.point[hidden]).collect::<Vec<_>>(), options.solver, control)?;
    let targets = Target::all(system, roots, hidden..hidden + 1, control)?;
    let judged = |spectrum: &Spectrum, out_of_range, failure| {
        let values: Vec<_> = spectrum.finite.iter().map(|pair| vec![pair.value.clone()]).collect();
        let matching = judge(&targets, &values, bits, control)?;
        let attempt = |outcome| Attempt::new(outcome, &values);
        let route = Route {
            spurious: matching.spurious.iter().map(|&j| values[j][0].clone()).collect(),
            unconverged: spectrum.unconverged,
            out_of_range,
            failure,
        };
        Ok::<_, Error>((matching.outcomes.into_iter().map(attempt).collect::<Vec<_>>(), route))
    };
    let ((exact, exact_route), (floating, floating_route)) = (
        judged(&spectra[0], None, None)?,
        judged(&spectra[1], built.out_of_range, built.floating.as_ref().err().cloned())?,
    );
    let points: Vec<_> = roots.iter().map(|root| built.exact.reordered(&root.point)).collect::<Result<_>>()?;
    let known = built.eigenvalue_conditions(&points, control)?;
    let compared = |k: usize| {
        let (root, attempts) = (roots[k].clone(), [exact[k].clone(), floating[k].clone()]);
        let is_same = |other: &&Root| {
            other.point[hidden].minus(&root.point[hidden]).size() <= other.radius.plus(&root.radius).shifted(1)
        };
        let is_shared = || built.exact.kind().is_of_the_quotient() && roots.iter().filter(is_same).count() > 1;
        let infinite = || Ok(Float::from(f64::INFINITY));
        let jacobian = &targets[k].jacobian;
        let root_cond = if root.multiplicity > 1 { infinite() } else { inverse_norm(jacobian, control) }?;
        let root_cond = root_cond.rounded_within_range(DOUBLE);
        let eig_cond = match &known[k] {
            _ if root.multiplicity > 1 || is_shared() => infinite(),
            Some(condition) => Ok(condition.clone()),
            None => built.eigenvalue_condition(&points[k], jacobian, control),
        }?;
        let predicted = built.perturbation.times(&eig_cond).rounded_within_range(DOUBLE);
        Ok(ComparedRoot { root, root_cond, eig_cond, predicted, attempts })
    };
    Ok(Comparison {
        variables: system.unknowns().to_vec(),
        hidden,
        kind: built.exact.kind(),
        basis: polynomial.basis().clone(),
        size: polynomial.shape(),
        degree: polynomial.degree(),
        normal_rank: spectra[0].normal_rank,
        solver: options.solver,
        bits,
        construction_error: built.construction_error(),
        roots: parallel::indexed(roots.len(), compared)?,
        routes: [exact_route, floating_route],
    })
}
