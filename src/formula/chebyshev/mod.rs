//! Chebyshev series of polynomials and formulas on a box, in up to three unknowns.
//!
//! A series is held in doubles. The values that it is made from are computed with more bits where doubles cancel.

mod approximate;
mod fit;
mod formulas;
mod polynomials;
mod sampler;
mod series;

pub(crate) use approximate::approximate;
pub(crate) use fit::{Accuracy, Fit, fit};
pub(crate) use formulas::FormulaSampler;
pub(crate) use polynomials::PolynomialSampler;
pub(crate) use sampler::{Sampler, Sides, Survey, Tangent, sides_of};
pub(crate) use series::{MOST_UNKNOWNS, Series};
