//! The session, the evaluator and the built-in functions.

mod arguments;
mod builtin;
mod builtins;
mod call;
mod editing;
mod eval;
mod event;
mod from_str;
pub(crate) mod handout;
mod help;
mod host;
pub(crate) mod lessons;
mod log;
mod session;
mod signature;

pub use editing::{Completion, Completions};
pub use event::Event;
pub use session::{Session, Variable};

pub(crate) use editing::{highlighted, role, without_prompts};
pub(crate) use help::{PROMPT, STEP_PROMPT, topics};
