//! From text to tree: the grammar, tokens, places, diagnostics and hints. It knows no value.

pub(crate) mod ast;
mod diagnostic;
pub(crate) mod foreign;
pub(crate) mod habits;
mod parser;
mod program;
pub(crate) mod scan;
mod slider;
mod source;

pub use diagnostic::{Cause, Diagnostic};
pub use program::{Cell, Passage, Program};
pub use source::{Place, Source};

pub(crate) use diagnostic::{Outcome, give_values, shortened, similar};
pub(crate) use parser::parse;
pub(crate) use slider::Slider;
pub(crate) use source::quoted;
