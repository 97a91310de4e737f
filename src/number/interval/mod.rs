//! Real intervals whose arithmetic encloses every possible exact result, with the elementary functions.
//!
//! The platform's `sin` and `exp` promise no error bound, so no enclosure rests on them.

mod arithmetic;
mod clusters;
mod doubles;
mod elementary;
mod fixed;
mod software;

pub(crate) use arithmetic::{End, Interval};
pub(crate) use clusters::{clusters, hull};
