//! Exact algebra for the layers above: fractions, common divisors, factors, Gröbner bases, and lifting from primes.

mod counter;
mod equations;
mod evaluator;
mod factor;
mod fraction;
mod gcd;
mod groebner;
mod ideal;
mod integer;
mod interpolation;
mod lifting;
mod modular;
mod modular_gcd;
mod quotient;
mod recovery;
mod remainders;
mod reordering;
mod representation;
mod sparse;
mod triangular;

pub(crate) use counter::Counter;
pub(crate) use equations::{Equations, Term};
pub(crate) use evaluator::Evaluator;
pub(crate) use factor::Lattice;
pub(crate) use factor::{Factorization, factor};
pub(crate) use fraction::{Fraction, division_by_zero};
pub(crate) use gcd::{gcd, lcm};
pub(crate) use groebner::MonomialOrder;
pub(crate) use ideal::Ideal;
pub(crate) use integer::IntegerPolynomial;
pub(crate) use lifting::{Goal, Image, lift};
pub(crate) use modular::{ModularPolynomial, formal_resultant};
pub(crate) use quotient::Group;
pub(crate) use recovery::rng_for;
pub(crate) use representation::{Demand, Representation};
pub(crate) use triangular::{Triangular, decomposed};
