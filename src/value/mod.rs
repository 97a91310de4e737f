//! The language's values, with their arithmetic, their fields, and their conversion to Rust's types.

pub(crate) mod arithmetic;
mod convert;
pub(crate) mod fields;
mod kinds;

pub(crate) use convert::{FromValue, Point, Regions, Whole};
pub(crate) use kinds::{Extent, Function, Origin, Value};
