//! `compare`: the exact and the floating construction of one matrix, beside the true roots.

use super::conditioning::{condition_from, inverse_norm, is_singular_macaulay, jacobian_at, resultant_norm};
use super::verdict::{Target, Verdict, judge, true_roots};
use crate::control::Control;
use crate::eigen::{self, Solver, Spectrum, eig};
use crate::error::{Error, Result};
use crate::matrix::{determinant, mapped};
use crate::number::{Complex, DOUBLE, Entry, Field, Float, Real, Ring, Scalar, norm};
use crate::order::distinct_in_order;
use crate::parallel;
use crate::poly::{Basis, Polynomial, Region, Symbol, System};
use crate::resultant::{Construction, Kind, ResultantMatrix};
use crate::solve::Root;

/// What to compare.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The matrix, the hidden unknown and the basis.
    pub construction: Construction,
    /// The eigensolver.
    pub solver: Solver,
    /// The precision of both routes.
    pub bits: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { construction: Construction::default(), solver: Solver::default(), bits: DOUBLE }
    }
}

/// One route's answer for one root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attempt {
    /// The matched eigenvalue, and its distance from the root's hidden coordinate.
    pub found: Option<(Complex<Float>, Float)>,
    /// The verdict.
    pub verdict: Verdict,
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
}

/// How a hardware float can fail to hold a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutOfRange {
    /// The number is too small.
    Underflow,
    /// The number is too large.
    Overflow,
}

impl OutOfRange {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Underflow => "underflow",
            Self::Overflow => "overflow",
        }
    }

    fn among<'a>(polynomials: impl Iterator<Item = &'a Polynomial>, bits: u32) -> Option<Self> {
        let mut sizes = polynomials.flat_map(Polynomial::scalars).map(Scalar::log_size);
        let beyond = sizes.find(|size| size.abs() > Float::range(bits))?;
        Some(if beyond < 0.0 { Self::Underflow } else { Self::Overflow })
    }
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
    /// The distance between the two matrices' coefficients, relative to their Frobenius norm.
    pub construction_error: Float,
    /// The true roots.
    pub roots: Vec<ComparedRoot>,
    /// The exact and the floating route.
    pub routes: [Route; 2],
}

/// One matrix built both ways.
pub(super) struct Constructions {
    pub exact: ResultantMatrix,
    /// The exact one again, from equations that are scaled if their size would take floats out of range.
    scaled: ResultantMatrix,
    /// Built in floats from the same equations; `None` if nothing of it is in range.
    floating: Option<ResultantMatrix>,
    out_of_range: Option<OutOfRange>,
    bits: u32,
    /// u·‖R‖.
    pub perturbation: Float,
    lacks_eigenvectors: bool,
}

impl Constructions {
    /// The system must be exact.
    pub fn new(system: &System, options: &Options, job: &str, control: &Control) -> Result<Self> {
        if system.unknowns().len() == 1 {
            return Err(Error::undefined(format!(
                "{job} needs at least two unknowns: with one there is nothing to eliminate"
            ))
            .with_help("`solve` finds the roots of one polynomial"));
        }
        let exact = ResultantMatrix::new(system, &options.construction, control)?;
        let (bits, construction) = (options.bits, Construction { hide: None, ..options.construction.clone() });
        // Powers of two change no rounding error.
        let (unit, shifts) = exact.system().with_unit_equations();
        let is_extreme = shifts.iter().map(|shift| shift.abs() as f64).sum::<f64>() > Float::range(bits) / 4.0;
        let scaled = if is_extreme { ResultantMatrix::new(&unit, &construction, control)? } else { exact.clone() };
        let out_of_range =
            OutOfRange::among(scaled.system().expansions().iter().chain(scaled.polynomial().expansions()), bits);
        let floating = scaled
            .system()
            .rounded(bits, control)
            .and_then(|system| ResultantMatrix::new(&system, &construction, control));
        let floating = unless_lost(floating, out_of_range)?;
        let perturbation = resultant_norm(&exact, control)?.shifted(-i64::from(options.bits));
        let lacks_eigenvectors = is_singular_macaulay(&exact, control)?;
        Ok(Self { exact, scaled, floating, out_of_range, bits, perturbation, lacks_eigenvectors })
    }

    /// Both spectra. A contour goes around all the given values.
    pub fn spectra(&self, values: &[&Complex<Float>], solver: Solver, control: &Control) -> Result<[Spectrum; 2]> {
        let reach = values
            .iter()
            .fold(Float::one(), |reach, z| reach.larger(z.modulus().rounded(24).times(&Float::from_f64(1.25))));
        let region = match solver {
            Solver::Contour => Some(Region::disc(Ring::zero(), Scalar::from(reach).to_exact()?)?),
            _ => None,
        };
        let options = eigen::Options { solver, region, bits: Some(self.bits), ..Default::default() };
        let in_floats = |matrix: &ResultantMatrix| {
            eig(
                matrix.polynomial(),
                &eigen::Options { exact: matrix.exact_counterpart(control)?, ..options.clone() },
                control,
            )
        };
        let (exact, floating) =
            rayon::join(|| eig(self.scaled.polynomial(), &options, control), || self.floating.as_ref().map(in_floats));
        let exact = exact?;
        let floating = unless_lost(floating.transpose(), self.out_of_range)?.flatten().unwrap_or_else(|| Spectrum {
            finite: Vec::new(),
            artificial: Vec::new(),
            unconverged: exact.finite.len() + exact.unconverged,
            ..exact
        });
        Ok([exact, floating])
    }

    /// The root's and the eigenvalue's condition numbers at a simple root, given with the hidden coordinate last.
    ///
    /// The Rayleigh quotient is taken as det J, which it equals: that needs far fewer digits of the root.
    pub fn conditions(&self, root: &[Scalar], control: &Control) -> Result<[Float; 2]> {
        let point: Vec<Polynomial> = root.iter().cloned().map(Polynomial::from).collect();
        let jacobian = jacobian_at(self.exact.system(), root, control)?;
        let (left, right) = match self.exact.eigenvectors(&point, control) {
            _ if self.lacks_eigenvectors => Default::default(),
            Err(Error::Undefined { .. }) if self.exact.kind() == Kind::Macaulay => Default::default(),
            vectors => vectors?,
        };
        let rayleigh = match self.exact.kind() {
            Kind::Macaulay => self.exact.rayleigh(&left, &right, &point[point.len() - 1], control)?,
            _ => determinant(&mapped(&jacobian, |a| a.clone().into()), control)?,
        };
        Ok([inverse_norm(&jacobian, control)?, condition_from(&left, &right, &rayleigh.constant_term())]
            .map(|x| x.rounded_within_range(DOUBLE)))
    }

    fn construction_error(&self) -> Float {
        let Some(floating) = &self.floating else { return Float::from(1.0) };
        let bits = if self.out_of_range.is_some() { Float::unbounded_bits(self.bits) } else { self.bits };
        let routes = [&self.scaled.rounded(bits), floating];
        let rows = distinct_in_order(routes.into_iter().flat_map(ResultantMatrix::row_labels));
        let columns = distinct_in_order(routes.into_iter().flat_map(ResultantMatrix::column_labels));
        let [a, b] = routes.map(|route| route.aligned_with(&rows, &columns));
        let frobenius = |entries: Vec<Polynomial>| {
            norm(&entries.iter().flat_map(Polynomial::scalars).map(|c| c.to_complex(64)).collect::<Vec<_>>())
        };
        let difference = frobenius(a.expansions().iter().zip(b.expansions()).map(|(a, b)| a.minus(b)).collect());
        difference.over(&frobenius(a.expansions().as_slice().to_vec())).rounded_within_range(DOUBLE)
    }
}

/// Where floats went out of range, that is the cause of a failure, and a verdict instead of an error.
fn unless_lost<T>(result: Result<T>, out_of_range: Option<OutOfRange>) -> Result<Option<T>> {
    match result {
        Err(Error::Undefined { .. } | Error::Failed { .. }) if out_of_range.is_some() => Ok(None),
        result => result.map(Some),
    }
}

/// Builds the matrix exactly and in floating point, solves both eigenproblems, and judges them by the true roots.
pub fn compare(system: &System, options: &Options, control: &Control) -> Result<Comparison> {
    system.check_numeric("`compare`")?;
    system.check_square("`compare`")?;
    let (system, bits) = (system.to_exact()?, options.bits);
    let roots = true_roots(&system, bits, Default::default(), control)?;
    let built = Constructions::new(&system, options, "`compare`", control)?;
    let polynomial = built.exact.polynomial();
    let hidden =
        system.unknowns().iter().position(|&x| x == polynomial.variable()).expect("the hidden symbol is an unknown");
    let spectra =
        built.spectra(&roots.iter().map(|root| &root.point[hidden]).collect::<Vec<_>>(), options.solver, control)?;
    let targets = Target::all(&system, &roots, hidden..hidden + 1, control)?;
    let judged = |spectrum: &Spectrum, out_of_range| {
        let values: Vec<_> = spectrum.finite.iter().map(|pair| vec![pair.value.clone()]).collect();
        let matching = judge(&targets, &values, bits, control)?;
        let attempt = |(found, verdict): (Option<(usize, Float)>, _)| Attempt {
            found: found.map(|(j, error)| (values[j][0].clone(), error)),
            verdict,
        };
        let route = Route {
            spurious: matching.spurious.iter().map(|&j| values[j][0].clone()).collect(),
            unconverged: spectrum.unconverged,
            out_of_range,
        };
        Ok::<_, Error>((matching.outcomes.into_iter().map(attempt).collect::<Vec<_>>(), route))
    };
    let ((exact, exact_route), (floating, floating_route)) =
        (judged(&spectra[0], None)?, judged(&spectra[1], built.out_of_range)?);
    let compared = |k: usize| {
        let (root, attempts) = (roots[k].clone(), [exact[k].clone(), floating[k].clone()]);
        let point: Vec<Scalar> = built.exact.reordered(&root.point)?.into_iter().map(Scalar::from).collect();
        let [root_cond, eig_cond] = if root.multiplicity > 1 {
            [f64::INFINITY; 2].map(Float::from)
        } else {
            built.conditions(&point, control)?
        };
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
