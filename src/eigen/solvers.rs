//! The four solvers, on a scaled regular matrix polynomial.

use rayon::prelude::*;

use super::aberth::{aberth, logarithmic_slope, rounds, starting_points};
use super::contour::contour;
use super::determinant::determinant_roots;
use super::qz::Pencil;
use super::vectors::{Vectors, normalized, of_pencil};
use super::{Options, Solver, linearize};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Numeric;
use crate::number::{Complex, ComplexExt, Entry, Exact, Real, Ring, norm};

/// A finite eigenvalue of the scaled matrix.
pub(super) struct Found<R> {
    pub value: Complex<R>,
    /// Present if they came at no cost.
    pub vectors: Option<Vectors<R>>,
    /// Whether it stands for its conjugate too.
    pub is_pair: bool,
}

pub(super) struct Solved<R> {
    pub found: Vec<Found<R>>,
    pub unconverged: usize,
}

/// Looks for `count` finite eigenvalues of a matrix whose variable was scaled by 2^`variable`.
pub(super) fn run<T: Entry>(
    matrix: &Numeric<T>,
    count: usize,
    variable: i64,
    options: &Options,
    bits: u32,
    control: &Control,
) -> Result<Solved<T::Real>> {
    let region = options.region.clone().unwrap_or_default();
    let scaled = |x: &Exact| {
        let rounded = crate::number::Scalar::from(x.clone()).rounded_within_range(bits);
        Complex::<T::Real>::from_floats(&rounded.to_unbounded().shifted(-variable), bits)
    };
    let (centre, radius) = (scaled(region.centre()), scaled(region.radius()).re);
    let (values, unconverged) = match options.solver {
        _ if count == 0 => (Vec::new(), 0),
        Solver::Qz => return Ok(Solved { found: by_qz(matrix, bits, control)?, unconverged: 0 }),
        Solver::Aberth => by_aberth(&matrix.to_complex(), count, bits, control)?,
        Solver::Contour => contour(&matrix.to_complex(), &centre, &radius, bits, control)?,
        Solver::Determinant => {
            (determinant_roots(matrix, count, (&centre, &radius, region.is_disc()), bits, control)?, 0)
        }
    };
    let found = values.into_iter().map(|value| Found { value, vectors: None, is_pair: false }).collect();
    Ok(Solved { found, unconverged })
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

pub(super) fn by_qz<T: Entry>(matrix: &Numeric<T>, bits: u32, control: &Control) -> Result<Vec<Found<T::Real>>> {
    let (size, degree) = (matrix.shape().0, matrix.degree());
    // Inverse iteration costs size³ for each of size·degree values; accumulating the bases costs (size·degree)³.
    let with_bases = degree == 1 || size > 8 * degree * degree;
    let (a, b) = linearize(&matrix.coefficients, &matrix.recurrence, T::clone);
    let (pencil, values) = Pencil::triangular(a, b, with_bases, bits, control)?;
    let floor = norm(pencil.a.as_slice()).plus(&norm(pencil.b.as_slice())).shifted(-i64::from(bits) - 4);
    let vectors = |place: usize| {
        let (left, right) = of_pencil(&pencil, place, &floor);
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
    let completed =
        |(place, found)| control.check().map(|()| Found { vectors: with_bases.then(|| vectors(place)), ..found });
    finite.into_par_iter().map(completed).collect()
}
