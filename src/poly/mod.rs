//! Sparse polynomials, degree-graded bases, Clenshaw's algorithm, and systems of equations.

mod basis;
mod division;
mod monomial;
mod notation;
mod parameters;
mod polynomial;
mod product;
mod recurrence;
mod region;
mod symbol;
mod system;

pub use basis::Basis;
pub use monomial::Monomial;
pub use polynomial::Polynomial;
pub use region::Region;
pub use symbol::Symbol;
pub use system::System;

pub(crate) use basis::change_basis;
pub(crate) use notation::{Factor, Summand, product_of_powers, summands, write_summands};
pub(crate) use parameters::{FreeParameters, Holder};
pub(crate) use product::binomial;
pub(crate) use recurrence::{Recurrence, Step};
