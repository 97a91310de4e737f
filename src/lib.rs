//! Resultant methods.
#![allow(dead_code, unused_imports)]
mod control;
mod error;
pub mod number;
pub mod poly;
pub mod matrix;
pub mod resultant;
pub mod eigen;
pub mod solve;
pub mod rootfind;
pub mod study;
pub use control::{Control, Limit};
pub use error::{Error, Result};
