//! Gröbner bases modulo a prime.

mod f4;
mod monomials;
mod reduction;

pub(super) use f4::Groebner;
pub(super) use monomials::Id;
pub(super) use reduction::{Multiple, Reduction, Sparse};
