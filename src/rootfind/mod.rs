//! The floating hidden-variable method, from system to roots, with the remedies that practitioners apply.
//!
//! Nothing here is certified, and nothing is eliminated exactly.

mod assess;
mod crowds;
mod hidden;
mod newton;
mod options;
mod pass;
mod result;
mod roots;
mod subdivision;
mod zoom;

pub use options::{Options, Remedies};
pub use result::{Discarded, FloatRoot, FloatRoots};
pub use roots::float_roots;

pub(crate) use newton::{Evaluation, Floating};
pub(crate) use roots::float_roots_of_formulas;
pub(crate) use subdivision::Tiling;
