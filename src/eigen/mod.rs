//! Eigenvalues of matrix polynomials, at any precision.
//!
//! The matrix is scaled, projected to a regular problem if it is singular, and given to one of four solvers. Each
//! eigenvalue is then judged against the matrix as it was.

mod aberth;
mod bases;
mod contour;
mod determinant;
mod frame;
mod graded;
mod linearize;
mod qz;
mod regular;
mod rotation;
mod scaling;
mod singular;
mod solvers;
mod spectrum;
mod structure;
mod tropical;
mod vectors;

pub use spectrum::{Eigenpair, Options, Solver, Spectrum, eig};

pub(crate) use aberth::{Newton, aberth, starting_points};
pub(crate) use linearize::linearize;
pub(crate) use qz::pencil_values;
pub(crate) use spectrum::normal_rank;
