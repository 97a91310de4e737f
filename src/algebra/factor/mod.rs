//! Factoring over the rationals.
//!
//! Contents and repeated factors are split off by greatest common divisors. What is left is factored in one unknown,
//! at whole values of the others, and those factors are lifted.

mod finite;
mod lattice;
mod lines;
mod multivariate;
mod univariate;

pub(crate) use lattice::Lattice;
pub(crate) use multivariate::{Factorization, factor, squarefree_parts};
