//! Exact numbers, floats of any precision, balls and prime fields.

mod ball;
mod bound;
mod decimal;
mod double_double;
mod exact;
mod fingerprint;
mod float;
mod integer;
mod modular;
mod rational;
mod ring;
mod scalar;

pub use exact::Exact;
pub use float::Float;
pub use num_complex::Complex;
pub use rational::Rational;
pub use scalar::Scalar;

pub(crate) use ball::{Ball, Midpoint};
pub(crate) use bound::{Bound, Magnitude};
pub(crate) use decimal::Decimal;
pub(crate) use double_double::DoubleDouble;
pub(crate) use fingerprint::Fingerprint;
pub(crate) use integer::{common_denominator, gcd, polynomial_product, rational_reconstruction};
pub(crate) use modular::{Embedding, PrimeField, Remainders};
pub(crate) use ring::{ComplexExt, Entry, Field, Real, Ring, dot, norm};

/// The precision of a hardware double, and the default everywhere.
pub(crate) const DOUBLE: u32 = 53;
