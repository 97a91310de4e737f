//! ‖J⁻¹‖₂ at a simple root whose certificate did not give it.

use super::enclosure::Enclosure;
use crate::algebra::{Equations, Evaluator, Term};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Matrix, singular_values};
use crate::number::{Ball, Bound, DOUBLE, Exact, Field, Float, Horner, Magnitude, Midpoint, Ring};

/// Seven digits, so that six survive rounding.
const SURE_BITS: i64 = 24;

/// The Jacobian matrix, ready for boxes.
pub(super) enum Slopes {
    Univariate(Vec<Horner>),
    General { exact: Evaluator<Exact>, doubles: Evaluator<Ball<f64>> },
}

impl Slopes {
    pub fn new(equations: &Equations) -> Self {
        let jacobian = equations.jacobian();
        if equations.unknowns == 1 {
            return Self::Univariate(jacobian.iter().map(|p| Horner::new(Term::dense(p))).collect());
        }
        let exact = Evaluator::new(&jacobian, equations.unknowns);
        Self::General { doubles: exact.map(|c| Ball::from_exact(c, DOUBLE)), exact }
    }

    /// `None` unless the box is tight enough to give six digits.
    pub fn condition(&self, root: &Enclosure, control: &Control) -> Result<Option<Float>> {
        let (point, bits, n) = (root.balls(), root.bits(), root.centre.len());
        match self {
            Self::Univariate(all) => {
                inverse_norm(all.iter().map(|p| p.around(&point[0], bits)).collect(), n, bits, control)
            }
            Self::General { exact, doubles } => {
                let rough = doubles.at(&point.iter().map(|x| x.converted(DOUBLE)).collect::<Vec<_>>());
                match inverse_norm(rough, n, DOUBLE, control)? {
                    None => inverse_norm(exact.map(|c| Ball::from_exact(c, bits)).at(&point), n, bits, control),
                    found => Ok(found),
                }
            }
        }
    }
}

fn inverse_norm<T: Midpoint>(entries: Vec<Ball<T>>, n: usize, bits: u32, control: &Control) -> Result<Option<Float>> {
    // The decomposition has rounding errors of its own.
    let of_entry =
        |entry: &Ball<T>| entry.radius.to_magnitude().sum(entry.upper().to_magnitude().shifted(2 - i64::from(bits)));
    let error = entries.iter().map(of_entry).fold(Magnitude::ZERO, Bound::sum);
    if error >= Magnitude::INFINITY || entries.iter().all(Ring::is_zero) {
        return Ok(None);
    }
    let centres = Matrix::from_vec(entries.len() / n, n, entries.into_iter().map(|entry| entry.centre).collect());
    let smallest = singular_values(&centres, bits, control)?.swap_remove(n - 1).to_float().rounded(64);
    Ok((error.shifted(SURE_BITS) < Magnitude::below(&smallest))
        .then(|| smallest.inverse().rounded_within_range(DOUBLE)))
}
