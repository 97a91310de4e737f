//! Exact numbers and floats of any precision.
//!
//! ```
//! use resrepl::number::{BigRational, Complex, Exact, Float, Rational};
//!
//! let third: Rational = "1/3".parse()?;
//! assert_eq!(BigRational::from(1 - &third * 2), BigRational::new(1.into(), 3.into()));
//! let z = Exact::sqrt(&third) + Exact::im();
//! assert_eq!(&z * &z, "-2/3 + 2*sqrt(1/3)*im".parse()?);
//! let unit = Complex::new(Float::from(0.0).rounded(200), Float::from_rational(&1i64.into(), 200));
//! assert_eq!((&unit * &unit).re.to_string(), "-1.0");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod ball;
mod bound;
mod conversions;
mod decimal;
mod double_double;
mod exact;
mod fingerprint;
mod float;
mod horner;
mod integer;
mod interval;
mod modular;
mod operators;
mod rational;
mod ring;
mod scalar;
mod vectors;

pub use exact::Exact;
pub use float::Float;
pub use num_bigint::BigInt;
pub use num_complex::Complex;
pub use num_rational::BigRational;
pub use rational::Rational;
pub use scalar::Scalar;

pub(crate) use ball::{Ball, Midpoint};
pub(crate) use bound::{Bound, Magnitude};
pub(crate) use decimal::Decimal;
pub(crate) use double_double::DoubleDouble;
pub(crate) use fingerprint::Fingerprint;
pub(crate) use horner::Horner;
pub(crate) use integer::{common_denominator, gcd, polynomial_product, rational_reconstruction};
pub(crate) use interval::{End, Interval, clusters, hull};
pub(crate) use modular::{Embedding, PrimeField};
pub(crate) use operators::{operator, ring_operators};
pub(crate) use ring::{ComplexExt, Entry, Field, Real, Ring, dot, norm, point_order};
pub(crate) use vectors::{fused, vectorized};

/// The precision of a hardware double, and the default everywhere.
pub(crate) const DOUBLE: u32 = 53;
