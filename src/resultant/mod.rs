//! The Cayley, Sylvester and Macaulay matrices and their rivals, their eigenvectors, and the resultants of polynomials.

mod cayley;
mod eigenvectors;
mod eliminate;
mod macaulay;
mod matrix;
mod multipolynomial;
mod noise;
mod null_space;
mod quotient;
mod sheet;
mod tables;

pub use cayley::cayley_function;
pub use eliminate::{discriminant, resultant};
pub use matrix::{Construction, Kind, ResultantMatrix};

pub(crate) use cayley::{cayley_variables, chebyshev_cayley};
pub(crate) use eigenvectors::vandermonde;
pub(crate) use matrix::with_nothing_hidden;
pub(crate) use multipolynomial::{degree_in_coefficients, multipolynomial_resultant};
pub(crate) use tables::divided_difference;

/// A multi-index of basis functions, one index for each visible unknown.
pub(crate) type Label = smallvec::SmallVec<[u32; 6]>;
