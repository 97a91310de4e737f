//! `eig`: from a matrix polynomial to its eigenvalues, each with vectors and a condition number.

use std::slice::from_ref;

use super::frame::{Frame, Judged, Outcome};
use super::graded::Graded;
use super::regular::{is_clearly_regular, numerical_normal_rank};
use super::scaling::{Scaling, Terms};
use super::singular::Singular;
use super::solvers::Job;
use super::structure::{Finite, Structure};
use super::tropical::Tropical;
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::matrix::{Matrix, MatrixPolynomial, Numeric, with_entry_type};
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Float, Ring, point_order};
use crate::order::Order;
use crate::poly::Region;

/// A method for the eigenvalues.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// Linearization and the QZ algorithm.
    #[default]
    Qz,
    /// The Ehrlich–Aberth iteration on the matrix polynomial.
    Aberth,
    /// Contour integration around the region.
    Contour,
    /// The roots of the interpolated determinant.
    Determinant,
}

impl Solver {
    pub(crate) const NAMES: [(&str, Self); 4] =
        [("qz", Self::Qz), ("aberth", Self::Aberth), ("contour", Self::Contour), ("det", Self::Determinant)];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

/// How to solve an eigenproblem.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub solver: Solver,
    /// Only eigenvalues here are kept. Without one, contours go around the unit disc, and the determinant is sampled
    /// on [-1, 1].
    pub region: Option<Region>,
    /// An exact matrix of the same shape that the floating one approximates. Its rank and its number of finite
    /// eigenvalues are then used in place of estimates.
    pub exact: Option<MatrixPolynomial>,
    /// Leaves rows, columns and the variable unscaled.
    pub unscaled: bool,
    /// Solves a square singular matrix as it stands.
    pub unprojected: bool,
    /// The precision to which an exact matrix is rounded; 53 bits by default.
    pub bits: Option<u32>,
}

/// A finite eigenvalue λ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eigenpair {
    /// λ. Beyond the range of a hardware float, it is a software float with one more bit.
    pub value: Complex<Float>,
    /// A unit vector w with wᵀR(λ) ≈ 0.
    pub left: Vec<Complex<Float>>,
    /// A unit vector v with R(λ)v ≈ 0.
    pub right: Vec<Complex<Float>>,
    /// 1/|wᵀR′(λ)v|.
    pub cond: Float,
}

/// What [`eig`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Spectrum {
    /// The finite eigenvalues, by real and then imaginary part.
    pub finite: Vec<Eigenpair>,
    /// How many eigenvalues are infinite.
    pub infinite: usize,
    /// Eigenvalues that the projection of a singular matrix made.
    pub artificial: Vec<Eigenpair>,
    /// How many finite eigenvalues could not be computed, and are not listed: the solver did not converge to them, or
    /// rounding made them infinite.
    pub unconverged: usize,
    /// How many of the listed values belong to no matrix near this one, and so may be wholly wrong. The solvers that
    /// work relative to a region can give such values.
    pub doubtful: usize,
    /// The rank of the matrix at all but finitely many points.
    pub normal_rank: usize,
    /// Whether the matrix was projected to its normal rank.
    pub projected: bool,
    /// The precision of the work.
    pub bits: u32,
}

/// The rank of an exact numeric matrix polynomial at all but finitely many points, as found modulo primes.
pub(crate) fn normal_rank(matrix: &MatrixPolynomial, control: &Control) -> Result<usize> {
    Ok(Structure::new(matrix, control)?.normal_rank)
}

/// The eigenvalues of a matrix polynomial, at its own precision. An exact one is scaled, and then rounded.
pub fn eig(matrix: &MatrixPolynomial, options: &Options, control: &Control) -> Result<Spectrum> {
    matrix.check_numeric("`eig`")?;
    let shape = matrix.shape();
    let approximated = options.exact.as_ref().filter(|exact| matrix.bits().is_some() && exact.shape() == shape);
    let is_live =
        |i: usize, j: usize| [matrix].into_iter().chain(approximated).all(|m| !m.expansions()[(i, j)].is_zero());
    let rows: Vec<usize> = (0..shape.0).filter(|&i| (0..shape.1).any(|j| is_live(i, j))).collect();
    let columns: Vec<usize> = (0..shape.1).filter(|&j| (0..shape.0).any(|i| is_live(i, j))).collect();
    if rows.is_empty() {
        return Err(Error::undefined("the matrix is identically zero, so every number is an eigenvalue"));
    }
    let restrict = |m: &MatrixPolynomial| match (rows.len(), columns.len()) == shape {
        true => m.clone(),
        false => m.with_entries(Matrix::from_fn(rows.len(), columns.len(), |i, j| {
            m.expansions()[(rows[i], columns[j])].clone()
        })),
    };
    let (live, approximated) = (restrict(matrix), approximated.map(restrict));
    control.allow(Limit::Matrix, (rows.len().min(columns.len()) * live.degree()) as f64)?;
    let exact = if matrix.bits().is_none() { Some(&live) } else { approximated.as_ref() };
    let structure = exact.map(|exact| Structure::new(exact, control)).transpose()?;
    let bits = matrix.bits().or(options.bits).unwrap_or(DOUBLE);
    let problem = Problem { structure, options, bits, control };
    let mut spectrum = with_entry_type!(T, bits, live.is_real(), {
        problem.solve::<T>(&Terms::new(&live, approximated.as_ref(), bits, control)?)?
    });
    spectrum.projected = (spectrum.normal_rank, spectrum.normal_rank) != shape;
    for pair in spectrum.finite.iter_mut().chain(&mut spectrum.artificial) {
        spread(&mut pair.left, &rows, shape.0, bits);
        spread(&mut pair.right, &columns, shape.1, bits);
    }
    Ok(spectrum)
}

/// Moves a vector's entries to their places in a longer one.
fn spread(vector: &mut Vec<Complex<Float>>, places: &[usize], length: usize, bits: u32) {
    if places.len() < length {
        let entries = std::mem::replace(vector, vec![Complex::from_doubles(0.0.into(), bits); length]);
        entries.into_iter().zip(places).for_each(|(x, &place)| vector[place] = x);
    }
}

/// The eigenproblem of a matrix with no zero row or column.
struct Problem<'a> {
    structure: Option<Structure>,
    options: &'a Options,
    bits: u32,
    control: &'a Control,
}

impl Problem<'_> {
    fn solve<T: Entry>(&self, terms: &Terms<T>) -> Result<Spectrum> {
        let scaling = if self.options.unscaled { Scaling::uniform(terms) } else { Scaling::balanced(terms) };
        let scaled = terms.scaled(&scaling);
        let normal_rank = self.normal_rank(terms, &scaling, &scaled)?;
        let is_projected = normal_rank < terms.shape.0.max(terms.shape.1);
        let all = normal_rank * terms.degree();
        let structure = self.structure.filter(|structure| structure.normal_rank == normal_rank);
        let known = structure.and_then(|structure| structure.finite).filter(|known| known.all <= all);
        let count = known.map_or(all, |known| known.all);
        let job = &Job { options: self.options, count, bits: self.bits, control: self.control };
        let outcome = match is_projected {
            true => Singular { job, terms, rank: normal_rank, own: known.map(|known| known.own) }.solve(scaling)?,
            false => of_regular(job, terms, scaling, &scaled)?,
        };
        Ok(self.sorted_out(outcome, known, normal_rank, all, is_projected))
    }

    fn normal_rank<T: Entry>(&self, terms: &Terms<T>, scaling: &Scaling, scaled: &Numeric<T>) -> Result<usize> {
        let (rows, columns) = terms.shape;
        // Balancing can leave a triangular or graded matrix looking singular; the tropical scaling does not.
        let is_regular_when_rescaled = || {
            let dominant =
                (rows == columns && !self.options.unscaled).then(|| Tropical::new(terms).dominant(scaling.variable));
            dominant.flatten().is_some_and(|dominant| is_clearly_regular(&terms.scaled(&dominant.scaling), self.bits))
        };
        Ok(match self.structure {
            _ if self.options.unprojected => rows.min(columns),
            Some(structure) => structure.normal_rank.max(1),
            None if is_clearly_regular(scaled, self.bits) || is_regular_when_rescaled() => rows,
            None => numerical_normal_rank(scaled, self.bits, self.control)?,
        })
    }

    /// Accounts for each of `all` eigenvalues: finite, infinite, artificial or not computed.
    fn sorted_out(
        &self,
        outcome: Outcome,
        known: Option<Finite>,
        normal_rank: usize,
        all: usize,
        projected: bool,
    ) -> Spectrum {
        let (Outcome { mut judged, mut unconverged }, bits) = (outcome, self.bits);
        let is_local = self.options.solver == Solver::Contour;
        if let Some(known) = known {
            drop_perturbed_infinities(&mut judged, known.all);
        }
        let infinite = match known {
            Some(known) => all - known.all,
            None if is_local => 0,
            None => all - judged.len() - unconverged,
        };
        let known = known.filter(|_| !is_local);
        let mut artificial = Vec::new();
        if projected {
            // The matrix's own eigenvalues have vectors that fit the whole matrix; the projection's fit only their part.
            judged.order_by(|a, b| a.residual.total_cmp(&b.residual));
            let fitting = judged.iter().filter(|judged| judged.fits(bits)).count();
            let own = known.map_or(fitting, |known| {
                // If values are missing, they may be the matrix's own, and others must not take their places.
                fitting.clamp(known.own.saturating_sub(known.all - judged.len()), known.own)
            });
            artificial = judged.split_off(own);
        }
        if let Some(known) = known {
            unconverged = known.own - judged.len();
        }
        let (finite, artificial) = (self.selected(judged), self.selected(artificial));
        let doubtful = finite.iter().filter(|judged| !judged.fits(bits)).count();
        let [finite, artificial] = [finite, artificial].map(|all| all.into_iter().map(|judged| judged.pair).collect());
        Spectrum { finite, infinite, artificial, unconverged, doubtful, normal_rank, projected, bits }
    }

    /// The values that lie in the region to within their own errors, in order.
    fn selected(&self, mut judged: Vec<Judged>) -> Vec<Judged> {
        let unit_disc = Region::disc(Ring::zero(), Ring::one()).ok().filter(|_| self.options.solver == Solver::Contour);
        if let Some(region) = self.options.region.as_ref().or(unit_disc.as_ref()) {
            let values: Vec<_> = judged.iter().map(|judged| judged.pair.value.clone()).collect();
            judged.retain(|judged| {
                let value = &judged.pair.value;
                let gaps = values.iter().map(|other| other.minus(value).log_size()).filter(|gap| gap.is_finite());
                let is_repeated = values.iter().filter(|other| *other == value).count() > 1;
                let gap = gaps.reduce(f64::min).filter(|_| !is_repeated).unwrap_or(f64::NEG_INFINITY);
                region.is_near(value, &judged.reach(gap, self.bits))
            });
        }
        judged.order_by(|a, b| point_order(from_ref(&a.pair.value), from_ref(&b.pair.value)));
        judged
    }
}

fn of_regular<T: Entry>(job: &Job, terms: &Terms<T>, scaling: Scaling, scaled: &Numeric<T>) -> Result<Outcome> {
    let frame = Frame::new(scaled.to_complex(), scaling, job.bits);
    let mut first = job.run(scaled, frame.scaling.variable, &|value, vectors| {
        let residual = if job.is_local() { frame.residual(value, vectors) } else { f64::NEG_INFINITY };
        Judged { residual, ..frame.judge(value, vectors) }
    })?;
    let may_be_graded = job.count > 0 && !job.options.unscaled;
    match may_be_graded.then(|| Graded::detect(terms, &frame.scaling, scaled, &first, job)).flatten() {
        Some(graded) if job.may_rescale() => return graded.solve(job.options.solver, job.count),
        Some(graded) => {
            first.judged.iter_mut().for_each(|judged| judged.residual = graded.residual(&judged.pair.value))
        }
        None => {}
    }
    Ok(first)
}

/// Rounding turns a defective eigenvalue at infinity into large finite ones. Where there are more finite values than
/// there should be, the largest are dropped, beginning with those that rounding could have made.
fn drop_perturbed_infinities(judged: &mut Vec<Judged>, finite: usize) {
    /// A value that rounding can change by less than 2⁻²⁰ of itself did not come from infinity.
    const RELIABLE: f64 = -20.0;
    let mut excess = judged.len().saturating_sub(finite);
    judged.order_by(|a, b| b.pair.value.log_size().total_cmp(&a.pair.value.log_size()));
    let (mut seen, reach) = (0, 2 * excess);
    judged.retain(|judged| {
        let keep = excess == 0 || seen >= reach || judged.uncertainty() < RELIABLE;
        (excess, seen) = (excess - usize::from(!keep), seen + 1);
        keep
    });
    judged.drain(..excess);
}
