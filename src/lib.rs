//! Resultant methods.
#![allow(dead_code, unused_imports)]
mod control;
mod error;
pub mod number;
pub use control::{Control, Limit};
pub use error::{Error, Result};
