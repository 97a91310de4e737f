//! `eig`: from a matrix polynomial to its eigenvalues, each with vectors and a condition number.

use rayon::prelude::*;

use super::frame::{Frame, Judged};
use super::graded::{Graded, Outcome, is_well_served};
use super::regular::{Projection, is_clearly_regular, numerical_normal_rank};
use super::scaling::{Scaling, Terms};
use super::solvers::{self, Found};
use super::structure::{Finite, Structure};
use super::tropical::Tropical;
use super::vectors::{Vectors, inverse_iteration};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::matrix::{Matrix, MatrixPolynomial, Numeric, times_vector, with_entry_type};
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Float, Ring};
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
        let outcome = match is_projected {
            true => self.of_singular(terms, scaling, &scaled, normal_rank, count)?,
            false => self.of_regular(terms, scaling, &scaled, count)?,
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

    /// Solves the scaled matrix, and has `judge` measure each value with its vectors.
    fn in_one_scaling<T: Entry>(
        &self,
        scaled: &Numeric<T>,
        variable: i64,
        count: usize,
        judge: &(dyn Fn(&Complex<T::Real>, &Vectors<T::Real>) -> Judged + Sync),
    ) -> Result<Outcome> {
        let solved = solvers::run(scaled, count, variable, self.options, self.bits, self.control)?;
        let complex = scaled.to_complex();
        self.control.begin("finding eigenvectors", solved.found.len());
        let judged = |(seed, Found { value, vectors, is_pair })| {
            self.control.step()?;
            let judged =
                judge(&value, &vectors.unwrap_or_else(|| inverse_iteration(&complex, &value, self.bits, seed as u64)));
            Ok((is_pair.then(|| judged.conjugate()), judged))
        };
        let pairs: Vec<_> = solved.found.into_par_iter().enumerate().map(judged).collect::<Result<_>>()?;
        let (conjugates, mut judged): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        judged.extend(conjugates.into_iter().flatten());
        Ok(Outcome { judged, unconverged: solved.unconverged })
    }

    /// The problem as a graded one, if it is that, and the solver is one that looks everywhere.
    fn as_graded<'a, T: Entry>(
        &'a self,
        terms: &'a Terms<T>,
        scaling: &Scaling,
        scaled: &Numeric<T>,
        first: &Outcome,
        count: usize,
    ) -> Option<Graded<'a, T>> {
        let may_rescale =
            count > 0 && !self.options.unscaled && matches!(self.options.solver, Solver::Qz | Solver::Aberth);
        let all_well = first.judged.iter().filter(|judged| is_well_served(judged, self.bits)).count() >= count;
        may_rescale.then(|| Graded::detect(terms, scaling, scaled, all_well, self.bits, self.control)).flatten()
    }

    fn of_regular<T: Entry>(
        &self,
        terms: &Terms<T>,
        scaling: Scaling,
        scaled: &Numeric<T>,
        count: usize,
    ) -> Result<Outcome> {
        let frame = Frame::new(scaled.to_complex(), scaling, self.bits);
        let first =
            self.in_one_scaling(scaled, frame.scaling.variable, count, &|value, vectors| frame.judge(value, vectors))?;
        match self.as_graded(terms, &frame.scaling, scaled, &first, count) {
            Some(graded) => graded.solve(self.options.solver, count),
            None => Ok(first),
        }
    }

    /// Solves a projection, and judges its eigenvalues against the whole matrix.
    fn of_singular<T: Entry>(
        &self,
        terms: &Terms<T>,
        scaling: Scaling,
        scaled: &Numeric<T>,
        rank: usize,
        count: usize,
    ) -> Result<Outcome> {
        let (bits, variable) = (self.bits, scaling.variable);
        let frame = Frame::new(scaled.to_complex(), scaling, bits);
        let projection = Projection::new(scaled, rank, bits, self.control)?;
        let judge = |value: &Complex<T::Real>, (left, right): &Vectors<T::Real>| {
            let vectors = (times_vector(&projection.left, left), times_vector(&projection.right, right));
            Judged { residual: frame.residual(value, &vectors), ..frame.judge(value, &vectors) }
        };
        let first = self.in_one_scaling(&projection.matrix, variable, count, &judge)?;
        let projected = Terms::from_numeric(&projection.matrix, terms.is_monomial);
        let unit = Scaling { rows: vec![0; rank], columns: vec![0; rank], variable: 0 };
        let Some(graded) = self.as_graded(&projected, &unit, &projection.matrix, &first, count) else {
            return Ok(first);
        };
        let Outcome { judged, unconverged } = graded.solve(self.options.solver, count)?;
        let lifted = |Judged { pair, error, unit, .. }: &Judged| {
            let convert = |x: &Complex<Float>| Complex::from_floats(x, bits);
            let vectors = (pair.left.iter().map(convert).collect(), pair.right.iter().map(convert).collect());
            let value = Some(convert(&pair.value)).filter(Entry::finite)?;
            Some(Judged { error: error + variable as f64, unit: unit + variable as f64, ..judge(&value, &vectors) })
        };
        let lifted: Vec<_> = judged.iter().filter_map(lifted).collect();
        Ok(Outcome { unconverged: unconverged + judged.len() - lifted.len(), judged: lifted })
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
            judged.sort_by(|a, b| a.residual.total_cmp(&b.residual));
            let fitting = judged.iter().filter(|judged| judged.residual < -f64::from(bits) / 2.0).count();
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
        Spectrum { finite, infinite, artificial, unconverged, normal_rank, projected, bits }
    }

    /// The values that lie in the region to within their own errors, in order.
    fn selected(&self, judged: Vec<Judged>) -> Vec<Eigenpair> {
        let unit_disc = Region::disc(Ring::zero(), Ring::one()).ok().filter(|_| self.options.solver == Solver::Contour);
        let region = self.options.region.as_ref().or(unit_disc.as_ref());
        let is_inside =
            |judged: &Judged| region.is_none_or(|region| region.is_near(&judged.pair.value, &judged.reach(self.bits)));
        let mut pairs: Vec<_> = judged.into_iter().filter(is_inside).map(|judged| judged.pair).collect();
        pairs.sort_by(|a, b| {
            (&a.value.re, &a.value.im).partial_cmp(&(&b.value.re, &b.value.im)).unwrap_or(std::cmp::Ordering::Equal)
        });
        pairs
    }
}

/// Rounding turns a defective eigenvalue at infinity into large finite ones. Where there are more finite values than
/// there should be, the largest are dropped, beginning with those that rounding could have made.
fn drop_perturbed_infinities(judged: &mut Vec<Judged>, finite: usize) {
    /// A value that rounding can change by less than 2⁻²⁰ of itself did not come from infinity.
    const RELIABLE: f64 = -20.0;
    let mut excess = judged.len().saturating_sub(finite);
    judged.sort_by(|a, b| b.pair.value.log_size().total_cmp(&a.pair.value.log_size()));
    let (mut seen, reach) = (0, 2 * excess);
    judged.retain(|judged| {
        let keep = excess == 0 || seen >= reach || judged.uncertainty() < RELIABLE;
        (excess, seen) = (excess - usize::from(!keep), seen + 1);
        keep
    });
    judged.drain(..excess);
}
