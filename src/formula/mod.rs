//! Expressions with functions: their derivatives, their enclosures, and the problems that are posed in them.
//!
//! A symbol in a formula stands for a real number, and a function has a value only where that is real.

mod arithmetic;
mod atoms;
mod calculus;
mod calls;
pub(crate) mod chebyshev;
mod clearing;
mod complex;
mod constants;
mod expression;
mod machine;
mod notation;
mod problem;
mod program;

pub(crate) use atoms::{Atom, Atoms, Role, reduced};
pub(crate) use expression::{Expression, Formula, Function, Node};
pub(crate) use machine::{Domain, Machine};
pub(crate) use problem::{Condition, Problem, Requirement, Span};
pub(crate) use program::Program;
