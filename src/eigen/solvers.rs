//! The four solvers, on a scaled regular matrix polynomial.

use super::aberth::{aberth, logarithmic_slope, rounds, starting_points};
use super::contour::contour;
use super::determinant::determinant_roots;
use super::frame::{Judged, Outcome};
use super::qz::Pencil;
use super::vectors::{Vectors, inverse_iteration, normalized, of_pencil};
use super::{Options, Solver, linearize};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Numeric;
use crate::number::{Complex, ComplexExt, Entry, Exact, Real, Ring, Scalar, norm, vectorized};
use crate::parallel;

/// A finite eigenvalue of the scaled matrix.
pub(super) struct Found<R> {
    pub value: Complex<R>,
    /// Present if they came at no cost.
    pub vectors: Option<Vectors<R>>,
    /// Whether it stands for its conjugate too.
    pub is_pair: bool,
}

/// Measures an eigenvalue with its vectors.
type Judge<'a, R> = dyn Fn(&Complex<R>, &Vectors<R>) -> Judged + Sync + 'a;

/// What a solver is asked for.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub options: &'a Options,
    /// At least the number of finite eigenvalues.
    pub count: usize,
    pub bits: u32,
    pub control: &'a Control,
}

impl Job<'_> {
    /// Whether the solver is one that looks everywhere, and may use as many scalings as that takes.
    pub fn may_rescale(&self) -> bool {
        self.count > 0 && !self.options.unscaled && !self.is_local()
    }

    /// Whether it works relative to a region, and so loses what is much smaller than that.
    pub fn is_local(&self) -> bool {
        matches!(self.options.solver, Solver::Contour | Solver::Determinant)
    }

    /// Solves a matrix whose variable was scaled by 2^`variable`.
    pub fn run<T: Entry>(&self, matrix: &Numeric<T>, variable: i64, judge: &Judge<T::Real>) -> Result<Outcome> {
        let (Self { options, count, bits, control }, complex) = (*self, matrix.to_complex());
        let region = options.region.clone().unwrap_or_default();
        let scaled = |x: &Exact| {
            let rounded = Scalar::from(x.clone()).rounded_within_range(bits);
            Complex::<T::Real>::from_floats(&rounded.to_unbounded().shifted(-variable), bits)
        };
        let (centre, radius) = (scaled(region.centre()), scaled(region.radius()).re);
        let (values, unconverged) = match options.solver {
            _ if count == 0 => (Vec::new(), 0),
            Solver::Qz => return self.judged(&complex, &by_qz(matrix, bits, control)?, 0, judge),
            Solver::Aberth => by_aberth(&complex, count, bits, control)?,
            Solver::Contour => contour(&complex, &centre, &radius, bits, control)?,
            Solver::Determinant => {
                (determinant_roots(matrix, count, (&centre, &radius, region.is_disc()), bits, control)?, 0)
            }
        };
        let found: Vec<_> = values.into_iter().map(|value| Found { value, vectors: None, is_pair: false }).collect();
        self.judged(&complex, &found, unconverged, judge)
    }

    fn judged<R: Real>(
        &self,
        matrix: &Numeric<Complex<R>>,
        found: &[Found<R>],
        unconverged: usize,
        judge: &Judge<R>,
    ) -> Result<Outcome> {
        self.control.begin("finding eigenvectors", found.len());
        let mut judged = parallel::indexed(found.len(), |k| {
            self.control.step()?;
            Ok(match &found[k] {
                Found { value, vectors: Some(vectors), .. } => judge(value, vectors),
                Found { value, .. } => judge(value, &inverse_iteration(matrix, value, self.bits, k as u64)),
            })
        })?;
        for k in (0..found.len()).filter(|&k| found[k].is_pair) {
            judged.push(judged[k].conjugate());
        }
        Ok(Outcome { judged, unconverged })
    }
}

/// The values that settled, and how many did not.
fn by_aberth<R: Real>(
    matrix: &Numeric<Complex<R>>,
    count: usize,
    bits: u32,
    control: &Control,
) -> Result<(Vec<Complex<R>>, usize)> {
    control.begin("Ehrlich–Aberth iteration", 0);
    let norms = matrix.norms();
    let sizes: Vec<f64> = norms.iter().map(Real::log_2).collect();
    let mut points = starting_points(&sizes, matrix.shape().0, count, bits);
    let newton = |z: &_| logarithmic_slope(matrix, &norms, z, bits);
    let settled = aberth(&mut points, newton, bits, rounds(count, bits), control)?;
    let values: Vec<_> = points.into_iter().zip(settled).filter_map(|(z, settled)| settled.then_some(z)).collect();
    let lost = count - values.len();
    Ok((values, lost))
}

fn eigenvectors<R: Real>(pencil: &Pencil<Complex<R>>, place: usize, floor: &R) -> Vectors<R> {
    vectorized::<R, _>(
        #[inline(always)]
        || of_pencil(pencil, place, floor),
    )
}

pub(super) fn by_qz<T: Entry>(matrix: &Numeric<T>, bits: u32, control: &Control) -> Result<Vec<Found<T::Real>>> {
    let (size, degree) = (matrix.shape().0, matrix.degree());
    // Inverse iteration costs size³ for each of size·degree values; accumulating the bases costs (size·degree)³.
    let with_bases = degree == 1 || size > 8 * degree * degree;
    let (a, b) = linearize(&matrix.coefficients, &matrix.recurrence, T::clone);
    let (pencil, values) = Pencil::triangular(a, b, with_bases, bits, control)?;
    let floor = norm(pencil.a.as_slice()).plus(&norm(pencil.b.as_slice())).shifted(-i64::from(bits) - 4);
    let vectors = |place: usize| {
        let (left, right) = eigenvectors(&pencil, place, &floor);
        let best = right.chunks(size).reduce(|best, block| if norm(block) > norm(best) { block } else { best });
        (normalized(&left[..size]), normalized(best.unwrap_or_default()))
    };
    let mut finite: Vec<(usize, Found<T::Real>)> = Vec::new();
    for (place, value) in values.into_iter().enumerate().filter_map(|(place, value)| Some((place, value?))) {
        match finite.last_mut() {
            Some((_, last))
                if !T::IS_COMPLEX && !last.is_pair && !value.im.is_zero() && value == last.value.conjugate() =>
            {
                last.is_pair = true;
            }
            _ => finite.push((place, Found { value, vectors: None, is_pair: false })),
        }
    }
    parallel::map(&finite, |(place, found)| {
        control.check()?;
        Ok(Found { value: found.value.clone(), vectors: with_bases.then(|| vectors(*place)), is_pair: found.is_pair })
    })
}
