//! Exact and floating linear algebra, and matrix polynomials.

mod characteristic;
mod dense;
mod echelon;
mod floating;
mod modular;
mod orthogonal;
mod polynomial;
mod qr;
mod svd;
mod symbolic;

pub use nalgebra::DMatrix;
pub use polynomial::MatrixPolynomial;

pub(crate) use characteristic::characteristic;
pub(crate) use dense::{Matrix, adjoint, identity, mapped, product, times_vector, try_mapped, zeros};
pub(crate) use floating::{Lu, random_orthonormal};
pub(crate) use modular::{modular_characteristic, modular_determinant, modular_rank};
pub(crate) use orthogonal::rational_orthogonal;
pub(crate) use polynomial::{Numeric, with_entry_type};
pub(crate) use qr::PivotedQr;
pub(crate) use svd::{Svd, singular_values};
pub(crate) use symbolic::{
    constants, determinant, has_essential_column, inverse, matrix_bits, maximal_minor, nullspace, rank,
    scalar_singular_values,
};
