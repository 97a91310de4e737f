//! The language: its parser, evaluator, values and built-in functions, and how values are shown.

mod arguments;
mod arithmetic;
mod ast;
pub(crate) mod builtins;
mod call;
mod diagnostic;
mod eval;
mod export;
mod fields;
mod habits;
pub(crate) mod help;
mod json;
mod parser;
mod plot;
mod program;
mod report;
pub(crate) mod scan;
mod session;
mod show;
mod value;

pub use session::Session;

pub(crate) use diagnostic::{Diagnostic, Outcome, Source, shortened, similar};
pub(crate) use eval::Event;
pub(crate) use json::json;
pub(crate) use program::{Passage, Program};
pub(crate) use show::{Display, quoted, show, summary};
pub(crate) use value::Value;
