//! `eig`: from a matrix polynomial to its eigenvalues, each with vectors and a condition number.

use rayon::prelude::*;

use super::aberth::{aberth, logarithmic_slope, rounds, starting_points};
use super::contour::contour;
use super::determinant::determinant_roots;
use super::linearize;
use super::qz::Pencil;
use super::regular::{Projection, Scaling, numerical_normal_rank};
use super::structure::Structure;
use super::vectors::{Vectors, inverse_iteration, normalized, of_pencil};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::matrix::{Matrix, MatrixPolynomial, Numeric, times_vector, with_entry_type};
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Field, Float, Real, Ring, Scalar, dot, norm};
use crate::poly::{Polynomial, Region};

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
}

/// A finite eigenvalue λ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eigenpair {
    /// λ.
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
    /// How many values the solver failed to converge to; they are not listed.
    pub unconverged: usize,
    /// The rank of the matrix at all but finitely many points.
    pub normal_rank: usize,
    /// Whether the matrix was projected to its normal rank.
    pub projected: bool,
    /// The precision of the work.
    pub bits: u32,
}

/// The rank of an exact numeric matrix polynomial at all but finitely many points, as found modulo a prime.
pub(crate) fn normal_rank(matrix: &MatrixPolynomial, control: &Control) -> Result<usize> {
    Ok(Structure::new(matrix, control)?.normal_rank)
}

/// The eigenvalues of a matrix polynomial, at its own precision. An exact one is rounded to 53 bits first.
pub fn eig(matrix: &MatrixPolynomial, options: &Options, control: &Control) -> Result<Spectrum> {
    matrix.check_numeric("`eig`")?;
    let exact = if matrix.bits().is_none() {
        Some(matrix)
    } else {
        options.exact.as_ref().filter(|exact| exact.shape() == matrix.shape())
    };
    let bits = matrix.bits().unwrap_or(DOUBLE);
    let is_rounded = matrix.expansions().iter().flat_map(Polynomial::scalars).all(|c| c.bits() == Some(bits));
    let (shape, rounded) = (matrix.shape(), if is_rounded { matrix.clone() } else { matrix.rounded(bits) });
    if !rounded.expansions().iter().flat_map(Polynomial::scalars).all(Scalar::is_finite) {
        return Err(Error::undefined(format!("the matrix has an entry that is not finite at {bits} bits"))
            .with_help("software floats do not overflow: use, say, bits = 64"));
    }
    let live = |i: usize, j: usize| [Some(&rounded), exact].iter().flatten().all(|m| !m.expansions()[(i, j)].is_zero());
    let rows: Vec<usize> = (0..shape.0).filter(|&i| (0..shape.1).any(|j| live(i, j))).collect();
    let columns: Vec<usize> = (0..shape.1).filter(|&j| (0..shape.0).any(|i| live(i, j))).collect();
    if rows.is_empty() {
        return Err(Error::undefined("the matrix is identically zero, so every number is an eigenvalue"));
    }
    let restrict = |m: &MatrixPolynomial| match (rows.len(), columns.len()) == shape {
        true => m.clone(),
        false => m.with_entries(Matrix::from_fn(rows.len(), columns.len(), |i, j| {
            m.expansions()[(rows[i], columns[j])].clone()
        })),
    };
    let rounded = restrict(&rounded);
    control.allow(Limit::Matrix, (rows.len().min(columns.len()) * rounded.degree()) as f64)?;
    let structure = exact.map(|exact| Structure::new(&restrict(exact), control)).transpose()?;
    let scaling = Scaling::new(&rounded, !options.unscaled);
    let problem = Problem { scaling, structure, options, bits, shape, rows, columns, control };
    with_entry_type!(T, bits, rounded.is_real(), { problem.solve::<T>(&rounded) })
}

struct Problem<'a> {
    scaling: Scaling,
    structure: Option<Structure>,
    options: &'a Options,
    bits: u32,
    /// The shape as given, and the rows and columns of it that are not zero.
    shape: (usize, usize),
    rows: Vec<usize>,
    columns: Vec<usize>,
    control: &'a Control,
}

/// An eigenvalue with the evidence by which it is classed, both as base-2 logarithms.
struct Judged {
    pair: Eigenpair,
    /// The residual in the unprojected matrix, relative to its size.
    residual: f64,
    /// The error that rounding can cause, relative to the eigenvalue.
    uncertainty: f64,
}

impl Judged {
    fn conjugate(&self) -> Self {
        let Eigenpair { value, left, right, cond } = &self.pair;
        let [left, right] = [left, right].map(|vector| vector.iter().map(Entry::conjugate).collect());
        Self { pair: Eigenpair { value: value.conjugate(), left, right, cond: cond.clone() }, ..*self }
    }
}

/// What a solver gives: values of the scaled problem, with vectors if they came at no cost.
struct Solved<R> {
    values: Vec<(Complex<R>, Option<Vectors<R>>)>,
    /// The places of the values that stand for their conjugates too.
    paired: Vec<usize>,
    unconverged: usize,
}

impl Problem<'_> {
    fn solve<T: Entry>(&self, rounded: &MatrixPolynomial) -> Result<Spectrum> {
        let (bits, control) = (self.bits, self.control);
        let scaled = self.scaling.apply::<T>(rounded, bits, control)?;
        let (rows, columns) = scaled.shape();
        let normal_rank = match &self.structure {
            _ if self.options.unprojected => rows.min(columns),
            Some(structure) => structure.normal_rank.max(1),
            None => numerical_normal_rank(&scaled, bits, control)?,
        };
        let projection = (normal_rank < rows.max(columns))
            .then(|| Projection::new(&scaled, normal_rank, bits, control))
            .transpose()?;
        let regular = projection.as_ref().map_or(&scaled, |projection| &projection.matrix);
        let all = normal_rank * regular.degree();
        let known = self.structure.as_ref().and_then(|structure| structure.finite).filter(|known| known.0 <= all);
        let solved = self.run_solver(regular, known.map_or(all, |known| known.0))?;
        let (whole, projected) =
            (scaled.to_complex(), projection.as_ref().map(|projection| projection.matrix.to_complex()));
        let regular = projected.as_ref().unwrap_or(&whole);
        let norms = whole.norms();
        control.begin("finding eigenvectors", solved.values.len());
        let judge = |(seed, (value, vectors)): (usize, (_, Option<Vectors<T::Real>>))| {
            control.step()?;
            let (left, right) = vectors.unwrap_or_else(|| inverse_iteration(regular, &value, bits, seed as u64));
            let vectors = match &projection {
                Some(projection) => (times_vector(&projection.left, &left), times_vector(&projection.right, &right)),
                None => (left, right),
            };
            Ok(self.judge(&whole, &norms, &value, vectors, projection.is_some()))
        };
        let mut judged: Vec<Judged> = solved.values.into_par_iter().enumerate().map(judge).collect::<Result<_>>()?;
        judged.extend(solved.paired.iter().map(|&k| judged[k].conjugate()).collect::<Vec<_>>());
        let is_local = self.options.solver == Solver::Contour;
        if let Some((finite, _)) = known {
            drop_perturbed_infinities(&mut judged, finite);
        }
        let infinite =
            if is_local { known.map_or(0, |known| all - known.0) } else { all - judged.len() - solved.unconverged };
        let mut artificial = Vec::new();
        if projection.is_some() {
            // The matrix's own eigenvalues have vectors that fit the whole matrix; the projection's fit only their part.
            judged.sort_by(|a, b| a.residual.total_cmp(&b.residual));
            let fitting = judged.iter().filter(|judged| judged.residual < -f64::from(bits) / 2.0).count();
            artificial =
                judged.split_off(known.filter(|_| !is_local).map_or(fitting, |known| known.1.min(judged.len())));
        }
        let (finite, artificial) = (self.selected(judged), self.selected(artificial));
        let projected = (normal_rank, normal_rank) != self.shape;
        Ok(Spectrum { finite, infinite, artificial, unconverged: solved.unconverged, normal_rank, projected, bits })
    }

    fn run_solver<T: Entry>(&self, matrix: &Numeric<T>, count: usize) -> Result<Solved<T::Real>> {
        let (bits, control, size) = (self.bits, self.control, matrix.shape().0);
        let region = self.options.region.clone().unwrap_or_default();
        let scale = |x: &crate::number::Exact| {
            Complex::<T::Real>::from_floats(&x.rounded(bits), bits).shifted(-self.scaling.variable)
        };
        let (centre, radius) = (scale(region.centre()), scale(region.radius()).re);
        let (values, unconverged) = match self.options.solver {
            _ if count == 0 => (Vec::new(), 0),
            Solver::Qz => return by_qz(matrix, bits, control),
            Solver::Aberth => {
                control.begin("Ehrlich–Aberth iteration", 0);
                let (matrix, norms) = (matrix.to_complex(), matrix.norms());
                let mut points = starting_points(&norms.iter().map(Real::log_2).collect::<Vec<_>>(), size, count, bits);
                let newton = |z: &_| logarithmic_slope(&matrix, &norms, z, bits);
                let settled = aberth(&mut points, newton, bits, rounds(count, bits), control)?;
                let values: Vec<_> = points.into_iter().zip(settled).filter(|pair| pair.1).map(|pair| pair.0).collect();
                let lost = count - values.len();
                (values, lost)
            }
            Solver::Contour => contour(&matrix.to_complex(), &centre, &radius, bits, control)?,
            Solver::Determinant => {
                (determinant_roots(matrix, count, (&centre, &radius, region.is_disc()), bits, control)?, 0)
            }
        };
        Ok(Solved { values: values.into_iter().map(|value| (value, None)).collect(), paired: Vec::new(), unconverged })
    }

    /// Measures an eigenvalue of the scaled matrix, and takes it back to the matrix as given.
    fn judge<R: Real>(
        &self,
        matrix: &Numeric<Complex<R>>,
        norms: &[R],
        value: &Complex<R>,
        (left, right): Vectors<R>,
        projected: bool,
    ) -> Judged {
        let (values, slopes, exponent) = matrix.scaled_basis(value);
        let size = dot(norms, &values.iter().map(Entry::modulus).collect::<Vec<_>>()).log_2();
        let mut rayleigh = Complex::<R>::zero();
        for (coefficient, slope) in matrix.coefficients.iter().zip(&slopes).filter(|pair| !pair.1.is_zero()) {
            rayleigh.add_product(slope, &dot(&left, &times_vector(coefficient, &right)));
        }
        let lengths = (norm(&left).log_2(), norm(&right).log_2());
        let residual = if projected {
            let at_value = matrix.combination(&values);
            let on_right = norm(&times_vector(&at_value, &right)).log_2() - lengths.1;
            on_right.max(norm(&times_vector(&at_value.transpose(), &left)).log_2() - lengths.0) - size
        } else {
            f64::NEG_INFINITY
        };
        let uncertainty = lengths.0 + lengths.1 - rayleigh.log_size() + size - f64::from(self.bits) - value.log_size();
        let unscaled = |vector: &[Complex<R>], shifts: &[i64], places: &[usize], length: usize| {
            let top = shifts.iter().copied().max().unwrap_or(0);
            let vector: Vec<_> = vector.iter().zip(shifts).map(|(x, shift)| x.shifted(shift - top)).collect();
            let mut all = vec![Complex::<Float>::from_doubles(0.0.into(), self.bits); length];
            normalized(&vector)
                .iter()
                .zip(places)
                .for_each(|(x, &place)| all[place] = Complex::from_floats(&x.to_floats(), self.bits));
            (all, norm(&vector).to_float().rounded(self.bits.max(64)).shifted(top))
        };
        let (left, left_length) = unscaled(&left, &self.scaling.rows, &self.rows, self.shape.0);
        let (right, right_length) = unscaled(&right, &self.scaling.columns, &self.columns, self.shape.1);
        let cond = left_length
            .times(&right_length)
            .over(&rayleigh.modulus().to_float())
            .shifted(self.scaling.variable - exponent);
        let value = Complex::from_floats(&value.shifted(self.scaling.variable).to_floats(), self.bits);
        let pair = Eigenpair { value, left, right, cond: cond.rounded_within_range(self.bits) };
        Judged { pair, residual: if residual.is_nan() { f64::NEG_INFINITY } else { residual }, uncertainty }
    }

    fn selected(&self, judged: Vec<Judged>) -> Vec<Eigenpair> {
        let unit_disc = Region::disc(Ring::zero(), Ring::one()).ok().filter(|_| self.options.solver == Solver::Contour);
        let region = self.options.region.as_ref().or(unit_disc.as_ref());
        // A double real eigenvalue can leave the axis by the square root of the roundoff.
        let slack = |region: &Region| {
            (if region.is_disc() { 4.0 } else { 0.5 * f64::from(self.bits) + 2.0 } - f64::from(self.bits)).exp2()
        };
        let inside = |pair: &Eigenpair| {
            region.is_none_or(|region| region.nearly_contains(&pair.value.clone().into(), slack(region)))
        };
        let mut pairs: Vec<_> =
            judged.into_iter().map(|judged| judged.pair).filter(|pair| pair.value.finite() && inside(pair)).collect();
        pairs.sort_by(|a, b| {
            (&a.value.re, &a.value.im).partial_cmp(&(&b.value.re, &b.value.im)).unwrap_or(std::cmp::Ordering::Equal)
        });
        pairs
    }
}

/// Rounding turns a defective eigenvalue at infinity into large finite ones. Where there are more finite values than
/// there should be, the largest of those that rounding could have made are dropped.
fn drop_perturbed_infinities(judged: &mut Vec<Judged>, finite: usize) {
    /// A value that rounding can change by less than 2⁻²⁰ of itself did not come from infinity.
    const RELIABLE: f64 = -20.0;
    let mut excess = judged.len().saturating_sub(finite);
    judged.sort_by(|a, b| b.pair.value.log_size().total_cmp(&a.pair.value.log_size()));
    let (mut seen, reach) = (0, 2 * excess);
    judged.retain(|judged| {
        let keep = excess == 0 || seen >= reach || judged.uncertainty < RELIABLE;
        (excess, seen) = (excess - usize::from(!keep), seen + 1);
        keep
    });
}

fn by_qz<T: Entry>(matrix: &Numeric<T>, bits: u32, control: &Control) -> Result<Solved<T::Real>> {
    let (size, degree) = (matrix.shape().0, matrix.degree());
    // Inverse iteration costs size³ for each of size·degree values; accumulating the bases costs (size·degree)³.
    let with_bases = degree == 1 || size > 8 * degree * degree;
    let (a, b) = linearize(&matrix.coefficients, &matrix.recurrence, T::clone);
    let (pencil, values) = Pencil::triangular(a, b, with_bases, bits, control)?;
    let floor = norm(pencil.a.as_slice()).plus(&norm(pencil.b.as_slice())).shifted(-i64::from(bits) - 4);
    let vectors = |k: usize| {
        let (left, right) = of_pencil(&pencil, k, &floor);
        let best = right.chunks(size).reduce(|best, block| if norm(block) > norm(best) { block } else { best });
        (normalized(&left[..size]), normalized(best.unwrap_or_default()))
    };
    let mut finite: Vec<_> = values.into_iter().enumerate().filter_map(|(k, value)| Some((k, value?, false))).collect();
    finite.dedup_by(|next, kept| {
        let is_pair = !T::IS_COMPLEX && !kept.2 && !next.1.im.is_zero() && next.1 == kept.1.conjugate();
        kept.2 |= is_pair;
        is_pair
    });
    let paired = (0..finite.len()).filter(|&k| finite[k].2).collect();
    let values = finite
        .into_par_iter()
        .map(|(k, value, _)| control.check().map(|()| (value, with_bases.then(|| vectors(k)))))
        .collect::<Result<_>>()?;
    Ok(Solved { values, paired, unconverged: 0 })
}
