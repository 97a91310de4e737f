//! Gröbner bases: modulo a prime, and in exact arithmetic.

mod buchberger;
mod f4;
mod monomials;
mod order;
mod pairs;
mod reduction;
pub(super) mod shape;

pub(super) use buchberger::Buchberger;
pub(super) use f4::Groebner;
pub(super) use monomials::Id;
pub(crate) use order::MonomialOrder;
pub(super) use reduction::{Multiple, Reduction, Sparse};
