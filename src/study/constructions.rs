//! One matrix built exactly and in floats, with its spectra and its condition numbers.

use super::conditioning::{condition_from, eigenvalue_condition, is_singular_macaulay, resultant_norm};
use crate::control::Control;
use crate::eigen::{self, Solver, Spectrum, eig};
use crate::error::{Error, Result};
use crate::matrix::{Lu, Matrix, determinant, mapped};
use crate::number::{Complex, DOUBLE, Entry, Field, Float, Real, Ring, Scalar, norm};
use crate::order::distinct_in_order;
use crate::parallel;
use crate::poly::{Polynomial, Region, System};
use crate::resultant::{Construction, Kind, ResultantMatrix, vandermonde};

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

/// One matrix built both ways.
pub(super) struct Constructions {
    pub exact: ResultantMatrix,
    /// The exact one again, from equations that are scaled if their size would take floats out of range.
    scaled: ResultantMatrix,
    /// Built in floats from the same equations, unless floats lose it.
    pub floating: Result<ResultantMatrix>,
    pub out_of_range: Option<OutOfRange>,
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
        let is_extreme = !construction.kind.is_of_the_quotient()
            && shifts.iter().map(|shift| shift.abs() as f64).sum::<f64>() > Float::range(bits) / 4.0;
        let scaled = if is_extreme { ResultantMatrix::new(&unit, &construction, control)? } else { exact.clone() };
        let out_of_range =
            OutOfRange::among(scaled.system().expansions().iter().chain(scaled.polynomial().expansions()), bits);
        let source = if construction.kind.is_of_the_quotient() { &unit } else { scaled.system() };
        let floating =
            source.rounded(bits, control).and_then(|system| ResultantMatrix::new(&system, &construction, control));
        let floating = unless_lost(floating, out_of_range.is_some() || construction.kind.is_of_the_quotient())?;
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
            // These are monic, so they have no rank and no number of finite eigenvalues to be told.
            let exact = if matrix.kind().is_of_the_quotient() { None } else { matrix.exact_counterpart(control)? };
            eig(matrix.polynomial(), &eigen::Options { exact, ..options.clone() }, control)
        };
        let (exact, floating) = rayon::join(
            || eig(self.scaled.polynomial(), &options, control),
            || self.floating.as_ref().ok().map(in_floats),
        );
        let exact = exact?;
        let floating =
            unless_lost(floating.transpose(), self.out_of_range.is_some())?.ok().flatten().unwrap_or_else(|| {
                Spectrum {
                    finite: Vec::new(),
                    artificial: Vec::new(),
                    unconverged: exact.finite.len() + exact.unconverged,
                    ..exact
                }
            });
        Ok([exact, floating])
    }

    /// The eigenvalue's condition number at a simple root, which is given with the hidden coordinate last.
    ///
    /// Where the Rayleigh quotient equals det J it is taken as that, which needs far fewer digits of the root.
    pub fn eigenvalue_condition(
        &self,
        root: &[Complex<Float>],
        jacobian: &Matrix<Scalar>,
        control: &Control,
    ) -> Result<Float> {
        let (point, kind): (Vec<Polynomial>, _) =
            (root.iter().map(|z| Scalar::from(z.clone()).into()).collect(), self.exact.kind());
        let (left, right) = match self.exact.eigenvectors(&point, control) {
            _ if self.lacks_eigenvectors => Default::default(),
            Err(Error::Undefined { .. }) if !kind.has_formulas() => Default::default(),
            vectors => vectors?,
        };
        let rayleigh = match kind.has_formulas() {
            true => determinant(&mapped(jacobian, |a| a.clone().into()), control)?,
            false => self.exact.rayleigh(&left, &right, &point[point.len() - 1], control)?,
        };
        let condition = condition_from(&left, &right, &rayleigh.constant_term());
        if kind.is_of_the_quotient() && !self.has_digits_for(&condition, root) {
            return eigenvalue_condition(&self.exact, &self.exact.in_given_order(&point), false, control);
        }
        Ok(condition.rounded_within_range(DOUBLE))
    }

    /// Whether rounding the matrix to the precision of a root would leave its eigenvectors a few digits.
    fn has_digits_for(&self, condition: &Float, root: &[Complex<Float>]) -> bool {
        let lost = self.perturbation.times(condition).log_2() + f64::from(self.bits);
        2.0 * lost < f64::from(root[0].re.bits())
    }

    /// For a multiplication matrix, all the eigenvalues' condition numbers at the cost of one: the basis functions at the
    /// roots are the right eigenvectors, and the inverse of their matrix holds the left ones. One is `None` where that fails.
    pub fn eigenvalue_conditions(
        &self,
        roots: &[Vec<Complex<Float>>],
        control: &Control,
    ) -> Result<Vec<Option<Float>>> {
        let (n, labels) = (roots.len(), || self.exact.column_labels());
        if self.exact.kind() != Kind::Multiplication || n != labels().len() {
            return Ok(vec![None; n]);
        }
        let (bits, degree) = (roots[0][0].re.bits(), labels().flatten().copied().max().unwrap_or(0));
        let recurrence = self.exact.system().basis().recurrence(degree as usize, control)?.map(|c| c.to_complex(bits));
        let right: Vec<_> = roots.iter().map(|root| vandermonde(labels(), &recurrence, root)).collect();
        control.check()?;
        let lu = Lu::new(Matrix::from_fn(n, n, |k, i| right[k][i].clone()));
        parallel::indexed(n, |k| {
            let mut left: Vec<_> = (0..n).map(|i| Complex::from_i64((i == k).into())).collect();
            control.check().map(|()| lu.solve(&mut left))?;
            let condition = norm(&left).times(&norm(&right[k]));
            Ok((2.0 * condition.log_2() < f64::from(bits)).then(|| condition.rounded_within_range(DOUBLE)))
        })
    }

    /// Not a number if the two have different bases.
    pub fn construction_error(&self) -> Float {
        let Ok(floating) = &self.floating else { return Float::from(1.0) };
        if floating.kind() == Kind::Multiplication
            && distinct_in_order(floating.row_labels().chain(self.exact.row_labels())).len()
                > self.exact.row_labels().len()
        {
            return f64::NAN.into();
        }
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

/// Where floats may lose a matrix, a failure is a verdict instead of an error.
fn unless_lost<T>(result: Result<T>, may_be_lost: bool) -> Result<Result<T>> {
    match result {
        Err(Error::Undefined { .. } | Error::Failed { .. }) if may_be_lost => Ok(result),
        result => result.map(Ok),
    }
}
