//! A user's definitions, and all that a front end can do with them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use super::editing::{Completions, builtin_at, completions, is_complete, open_call};
use super::eval::{Bindings, Evaluator};
use super::event::{Event, Sink};
use super::log::Log;
use super::{builtins, help};
use crate::control::Control;
use crate::order::distinct_in_order;
use crate::poly::Symbol;
use crate::present::{Document, Layout, summary};
use crate::syntax::ast::Expr;
use crate::syntax::scan::{is_name_part, tokens};
use crate::syntax::{Cause, Diagnostic, Outcome, Program, Source, foreign};

#[derive(Default)]
struct State {
    globals: Arc<Bindings>,
    fixed: Arc<FxHashSet<Symbol>>,
    log: Log,
}

/// A name that has a value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// The name.
    pub name: String,
    /// One line about the value.
    pub summary: String,
}

/// Definitions that last from one piece of code to the next. Clones share them.
///
/// [`run`](Self::run) is the short way. The [`session`](crate::session) module shows the way of a front end.
///
/// ```
/// let session = resrepl::Session::default();
/// session.run("p = x^2 + y^2 - 1")?;
/// assert_eq!(session.run("resultant(p, x - y, x)")?, "2*y^2 - 1\n");
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Default)]
pub struct Session(Arc<Mutex<State>>);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    /// Runs code, and gives what it prints, with its notes, or else the error message.
    pub fn run(&self, code: &str) -> Result<String, String> {
        self.capture(code, |event| match event {
            Event::Output(output) => Ok(output.document(Layout::default())?.text()),
            Event::Note(note) => Ok(Document::of_note(&note).text()),
            Event::Progress(_) => Ok(String::new()),
        })
    }

    /// Runs code, and gives one line of JSON for each value that it prints, or else the error message.
    pub fn run_json(&self, code: &str) -> Result<String, String> {
        self.capture(code, |event| if let Event::Output(output) = event { output.json() } else { Ok(String::new()) })
    }

    fn capture(&self, code: &str, write: fn(Event) -> Outcome<String>) -> Result<String, String> {
        let (control, mut printed) = (Control::default(), String::new());
        let mut sink = |event| write(event).map(|text| printed += &text);
        let outcome = Self::parse(Source::new("input", code), &control)
            .and_then(|program| self.execute_observed(&program, &control, &mut sink));
        outcome.map(|()| printed).map_err(|error| error.to_string())
    }

    /// Checks the syntax of a whole source. Nothing is run.
    pub fn parse(source: Arc<Source>, control: &Control) -> Result<Program, Diagnostic> {
        Program::parse(source, builtins::exists, control)
    }

    /// Runs a program, and tells the listener of each event as it happens.
    ///
    /// Each statement takes effect whole or not at all, and the first that fails ends the run. An error from the
    /// listener fails the statement too. [`Control::cancel`], from any thread, ends it with [`Cause::Interrupted`].
    pub fn execute(
        &self,
        program: &Program,
        control: &Control,
        listener: impl FnMut(Event) -> Result<(), Diagnostic> + Send + 'static,
    ) -> Result<(), Diagnostic> {
        let listener = Arc::new(Mutex::new(listener));
        let for_progress = listener.clone();
        let control = control.observed(move |progress| {
            if let Ok(mut listener) = for_progress.try_lock() {
                _ = listener(Event::Progress(progress));
            }
        });
        self.execute_observed(program, &control, &mut |event| lock(&listener)(event))
    }

    /// The same, with progress left to whoever observes the control.
    pub(super) fn execute_observed(&self, program: &Program, control: &Control, sink: &mut Sink) -> Outcome<()> {
        program.statements().iter().try_for_each(|statement| {
            let outcome = self.execute_one(statement, program.source(), control, sink);
            outcome.map_err(|error| self.with_foreign_hint(error.at(&statement.range).within(program.source())))
        })
    }

    /// An error that points at `True` comes from that word, whatever was expected there.
    fn with_foreign_hint(&self, error: Diagnostic) -> Diagnostic {
        let words = error.culprit().into_iter().flat_map(|text| tokens(text).map(|token| &text[token.range]));
        let advice = words.last().filter(|word| !self.is_defined(word)).and_then(foreign::value);
        advice.into_iter().fold(error, Diagnostic::with_help)
    }

    fn execute_one(&self, statement: &Expr, source: &Arc<Source>, control: &Control, sink: &mut Sink) -> Outcome<()> {
        let mut sink = |event| sink(event);
        let mut evaluator = Evaluator::new(lock(&self.0).globals.clone(), source.clone(), control, &mut sink);
        evaluator.fixed = lock(&self.0).fixed.clone();
        catch_unwind(AssertUnwindSafe(|| evaluator.run(statement))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Diagnostic::new(format!("internal error: {}", text.unwrap_or("no cause is known")))
                .with_cause(Cause::Internal)
                .with_help("this is a bug in resrepl; your definitions are as they were"))
        })?;
        let changes = std::mem::take(&mut evaluator.changes);
        drop(evaluator);
        // The check is made under the lock, so that a statement that was given up on can never take effect later.
        let State { globals, log, .. } = &mut *lock(&self.0);
        control.check()?;
        log.record(statement, &source.text[statement.range.clone()], &changes, globals, control);
        changes.apply_to(Arc::make_mut(globals));
        Ok(())
    }

    /// Whether code can be run as it is. If not, a bracket is open or it ends with an operator. Code that no further
    /// line could mend counts as complete, so that its error can be shown.
    pub fn is_complete(code: &str) -> bool {
        is_complete(code)
    }

    /// The functions, names, options, fields or Greek letters that could stand at a cursor, which counts in bytes.
    pub fn complete(&self, code: &str, cursor: usize) -> Completions {
        completions(&code[..code.floor_char_boundary(cursor)], &lock(&self.0).globals)
    }

    /// The signature of the built-in whose call a cursor is in.
    pub fn signature_at(code: &str, cursor: usize) -> Option<&'static str> {
        Some(open_call(&code[..code.floor_char_boundary(cursor)])?.builtin.signature)
    }

    /// The help on a built-in, the list of them for `"functions"`, or a tour for no topic.
    pub fn help(topic: Option<&str>, layout: Layout) -> Result<Document, Diagnostic> {
        help::page(topic, layout)
    }

    /// The topic, if some input asks for help as in `?solve`, `solve?` or `help solve`. It is empty for the tour.
    pub(crate) fn topic_asked(input: &str) -> Option<&str> {
        let input = input.trim();
        let name = input.strip_prefix('?').or(input.strip_suffix('?')).or(input.strip_prefix("help "))?;
        Some(name.trim().trim_end_matches("()")).filter(|name| name.chars().all(is_name_part))
    }

    /// The help on the built-in whose name or call a cursor is in.
    pub fn help_at(code: &str, cursor: usize, layout: Layout) -> Option<Document> {
        Self::help(Some(builtin_at(code, code.floor_char_boundary(cursor))?.name()), layout).ok()
    }

    /// The help on all built-ins, as a page of Markdown.
    pub fn reference() -> String {
        help::reference()
    }

    /// The names that have values, in natural order.
    pub fn variables(&self) -> Vec<Variable> {
        let globals = lock(&self.0).globals.clone();
        let names = distinct_in_order(globals.keys().copied());
        names.iter().map(|name| Variable { name: name.to_string(), summary: summary(&globals[name]) }).collect()
    }

    /// Whether a name has a value.
    pub fn is_defined(&self, name: &str) -> bool {
        Symbol::known(name).is_some_and(|name| lock(&self.0).globals.contains_key(&name))
    }

    /// Makes top-level assignments to these names do nothing, so that their present values override a script's own.
    pub fn fix<'a>(&self, names: impl IntoIterator<Item = &'a str>) {
        lock(&self.0).fixed = Arc::new(names.into_iter().filter_map(Symbol::known).collect());
    }

    /// Forgets everything.
    pub fn clear(&self) {
        *lock(&self.0) = State::default();
    }

    /// A script that rebuilds the present state.
    pub fn script(&self) -> String {
        lock(&self.0).log.script()
    }
}
