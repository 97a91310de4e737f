//! The language's values, with their arithmetic, their fields, and their conversion to Rust's types.

pub(crate) mod arithmetic;
mod array;
mod cleared;
pub(crate) mod comparison;
mod convert;
mod dressed;
pub(crate) mod fields;
mod kinds;
mod power;
mod substitution;

pub(crate) use cleared::Cleared;
pub(crate) use convert::{FromValue, Point, Regions, Spans, Whole, problem_of};
pub(crate) use kinds::{Array, Extent, Form, Function, Origin, Record, Value};
pub(crate) use power::power;
pub(crate) use substitution::substituted;
