//! What a built-in may ask of the evaluator that calls it.

use std::path::Path;

use crate::control::Control;
use crate::poly::Symbol;
use crate::syntax::{Outcome, Source};
use crate::value::Value;

/// A function that sees the other names as they were when it was made.
pub(super) struct Closure {
    pub name: String,
    pub call: Box<Call>,
}

type Call = dyn Fn(Vec<Value>, &Control) -> Outcome<Value> + Send + Sync;

pub(super) trait Host {
    /// The code in which the call stands.
    fn source(&self) -> &Source;

    /// Says something, once for each statement.
    fn note(&mut self, text: String) -> Outcome<()>;

    fn print(&mut self, values: Vec<Value>) -> Outcome<()>;

    fn forget(&mut self, name: Symbol);

    /// The help on a name, or the tour.
    fn help(&self, topic: Option<&str>) -> Outcome<String>;

    /// A user's function, or the built-in that a symbol names; `None` for any other value.
    fn closure(&self, function: &Value) -> Option<Closure>;

    /// The text of a data file.
    fn read(&mut self, path: &Path) -> Outcome<String>;

    /// Whether a file holds code that is running.
    fn is_running(&self, path: &Path) -> bool;

    /// Runs a script as if its statements stood at a place of the source, outside any loop or function.
    fn include(&mut self, path: &Path, from: usize) -> Outcome<()>;

    /// Runs a script in silence and with none of the user's names, and gives its last value.
    fn last_value(&self, path: &Path, from: usize) -> Outcome<Option<Value>>;
}
