//! The root in a piece that has at most one.

use std::sync::LazyLock;

use crate::control::Control;
use crate::eigen::{linearize, pencil_values};
use crate::error::{Error, Result};
use crate::formula::chebyshev::{MOST_UNKNOWNS, Series};
use crate::matrix::{Lu, Numeric};
use crate::number::DOUBLE;
use crate::poly::{Basis, Recurrence};
use crate::resultant::chebyshev_cayley;

/// The total degree at which the series are cut off for the eigenproblem, in one, two and three unknowns.
const DEGREES: [usize; MOST_UNKNOWNS] = [6, 2, 2];

static CHEBYSHEV: LazyLock<Recurrence<f64>> = LazyLock::new(|| {
    let steps = Basis::CHEBYSHEV.recurrence(DEGREES[0], &Control::default()).expect("the degree is small");
    steps.map(|c| c.to_doubles().re)
});

/// The root in the piece's own coordinates. Each row comes with the axis whose linear term outweighs the rest of it.
///
/// The eigenproblem gives the root of the leading terms, and the contraction then brings in the others.
pub(super) fn root(rows: &[(&Series, usize)], control: &Control) -> Result<Option<Vec<f64>>> {
    /// At the slowest rate of contraction, these reach rounding level.
    const MOST_STEPS: usize = 128;
    /// Newton's method on the equations themselves takes over from here.
    const NEAR: f64 = 1e-8;
    let mut point = match by_resultant(rows, control) {
        Err(Error::Failed { .. }) => None,
        outcome => outcome?,
    }
    .unwrap_or_else(|| vec![0.0; rows.len()]);
    for _ in 0..MOST_STEPS {
        let (mut moved, mut is_inside) = (0f64, true);
        for &(row, axis) in rows {
            let (old, slope) = (point[axis], row.linear(axis));
            let wanted = old - row.at(&point) / slope;
            point[axis] = wanted.clamp(-1.0, 1.0);
            moved = moved.max((point[axis] - old).abs());
            is_inside &= wanted.abs() <= 1.0 + 64.0 * (NEAR + row.noise / slope.abs());
        }
        if moved < NEAR {
            return Ok(is_inside.then_some(point));
        }
    }
    Ok(Some(point))
}

/// The last coordinate is an eigenvalue of the Cayley matrix, and the others are ratios in its eigenvector. `None` if
/// it shows no root in the piece.
fn by_resultant(rows: &[(&Series, usize)], control: &Control) -> Result<Option<Vec<f64>>> {
    /// Smaller terms, beside the linear one, would only make the matrix nearly singular.
    const NEGLIGIBLE: f64 = 1e-4;
    let d = rows.len();
    let leading = |&(row, axis): &(&Series, usize)| {
        let terms = row.terms().map(|(indices, c)| (indices, c / row.linear(axis)));
        let kept = terms.filter(|(indices, c)| indices.iter().sum::<usize>() <= DEGREES[d - 1] && c.abs() > NEGLIGIBLE);
        kept.map(|(indices, c)| (indices[..d].iter().map(|&k| k as u32).collect(), c)).collect()
    };
    let (columns, coefficients) = chebyshev_cayley(rows.iter().map(leading).collect(), control)?;
    if coefficients.len() < 2 || !coefficients[0].is_square() {
        return Ok(None);
    }
    let (a, b) = linearize(&coefficients, &CHEBYSHEV, f64::clone);
    let matrix = Numeric { coefficients, recurrence: CHEBYSHEV.clone() };
    let place = |axis: Option<usize>| {
        columns.iter().position(|label| label.iter().enumerate().all(|(k, &index)| index == u32::from(Some(k) == axis)))
    };
    let read = |hidden: f64| {
        let mut vector = vec![1.0; columns.len()];
        Lu::new(matrix.scaled_at(&hidden).0).with_floor(&f64::EPSILON).solve(&mut vector);
        let coordinate = |axis: usize| Some(vector[place(Some(axis))?] / vector[place(None)?]);
        let point: Vec<f64> = (0..d - 1).map(coordinate).chain([Some(hidden)]).collect::<Option<_>>()?;
        point.iter().all(|x| x.abs() <= 1.0).then_some(point)
    };
    let values = pencil_values(a, b, DOUBLE, control)?;
    Ok(values.into_iter().filter(|z| z.im == 0.0 && z.re.abs() <= 1.0).find_map(|z| read(z.re)))
}
