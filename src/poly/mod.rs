//! Sparse polynomials, degree-graded bases, Clenshaw's algorithm, and systems of equations.

mod basis;
mod monomial;
mod notation;
mod polynomial;
mod product;
mod recurrence;
mod region;
mod residues;
mod system;

pub use basis::Basis;
pub use monomial::Symbol;
pub use polynomial::Polynomial;
pub use region::Region;
pub use system::System;

pub(crate) use basis::change_basis;
pub(crate) use monomial::Monomial;
pub(crate) use notation::{Factor, Summand, summands, write_summands};
pub(crate) use product::binomial;
pub(crate) use recurrence::{Recurrence, Step};
pub(crate) use residues::trimmed;
pub(crate) use system::{free_parameter, joined};
