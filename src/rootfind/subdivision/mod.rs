//! Real roots in a box, in up to three unknowns, of polynomials of high degree and of formulas.
//!
//! Resultants lose digits where roots are close or the Jacobian matrix is ill conditioned. So the box is cut until a
//! piece has at most one root and the equations can be combined there to have the identity as their linear part. On
//! such a piece the Cayley eigenproblem is tiny and well conditioned.

mod equations;
mod local;
mod piece;
mod polish;
mod reduced;
mod search;

pub(super) use equations::{Findings, of_formulas, of_polynomials};
pub(crate) use search::Tiling;
