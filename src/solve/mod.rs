//! Every root of a system: counted exactly, found cheaply, and certified.
//!
//! `docs/solve.md` describes the method, and what each kind of proof rests on.

mod certify;
mod count;
mod enclosure;
mod equations;
mod groebner;
mod lanes;
mod lifting;
mod monomials;
mod precondition;
mod present;
mod quotient;
mod rational;
mod reduction;
mod representation;
mod search;
mod solution;
mod start;
mod tracking;

pub use count::{Count, Proof, count};
pub use solution::{Options, Root, Solution, solve};

pub(crate) use certify::refined_root;
pub(crate) use equations::Equations;
pub(crate) use precondition::variable_scales;
