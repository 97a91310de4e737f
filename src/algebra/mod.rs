//! Exact algebra for the layers above: dense polynomials, Gröbner bases, quotient algebras, and lifting from primes.

mod counter;
mod equations;
mod evaluator;
mod groebner;
mod integer;
mod lifting;
mod modular;
mod quotient;
mod remainders;
mod representation;

pub(crate) use counter::Counter;
pub(crate) use equations::{Equations, Term};
pub(crate) use evaluator::Evaluator;
pub(crate) use integer::IntegerPolynomial;
pub(crate) use lifting::{Goal, Image, lift};
pub(crate) use modular::{ModularPolynomial, formal_resultant};
pub(crate) use quotient::Group;
pub(crate) use representation::{Demand, Representation};
