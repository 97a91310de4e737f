//! The floating hidden-variable method, from system to roots, with the remedies that practitioners apply.
//!
//! Nothing here is certified, and nothing is eliminated exactly.

mod assess;
mod chebyshev;
mod hidden;
mod newton;
mod roots;
mod subdivision;

pub use roots::{Discarded, FloatRoot, FloatRoots, Options, Remedies, float_roots};

pub(crate) use newton::Floating;
