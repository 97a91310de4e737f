//! A user's definitions, and the running of statements against them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use super::ast::{Expr, Kind};
use super::diagnostic::{Diagnostic, Outcome, Source};
use super::eval::{Bindings, Changes, Evaluator, Event, Sink};
use super::show::math;
use super::{Display, Program, Value, fields, json, show};
use crate::control::Control;
use crate::poly::Symbol;
use crate::render::{Block, text};

#[derive(Default)]
struct State {
    globals: Arc<Bindings>,
    fixed: Arc<FxHashSet<Symbol>>,
    /// The statements that rebuild the globals, and the last one that set only `ans`.
    log: Vec<String>,
    answer: Option<String>,
}

/// Definitions that last from one piece of code to the next. Clones share them.
///
/// ```
/// let session = resrepl::Session::default();
/// session.run("p = x^2 + y^2 - 1")?;
/// assert_eq!(session.run("resultant(p, x - y, x)")?, "2*y^2 - 1\n");
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Default)]
pub struct Session(Arc<Mutex<State>>);

impl Session {
    /// Runs code, and gives what it prints, with its notes, or else the error message.
    pub fn run(&self, code: &str) -> Result<String, String> {
        self.capture(code, |event, control| {
            Ok(text::draw(&event.blocks(Display::default(), control)?, text::Style::default()))
        })
    }

    /// Runs code, and gives one line of JSON for each value that it prints, or else the error message.
    pub fn run_json(&self, code: &str) -> Result<String, String> {
        self.capture(code, |event, control| event.json_lines(control))
    }

    fn capture(&self, code: &str, write: impl Fn(&Event, &Control) -> Outcome<String>) -> Result<String, String> {
        let (control, mut printed) = (Control::default(), String::new());
        let mut sink = |event: Event| write(&event, &control).map(|text| printed += &text);
        let outcome = Program::parse(Source::new("input", code, None), &control)
            .and_then(|program| self.execute(&program, program.all(), &control, &mut sink));
        outcome.map(|()| printed).map_err(|error| error.render(false, None))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs some statements, each of which takes effect whole or not at all.
    pub(crate) fn execute(
        &self,
        program: &Program,
        which: std::ops::Range<usize>,
        control: &Control,
        sink: &mut Sink,
    ) -> Outcome<()> {
        for statement in &program.statements[which] {
            let mut sink = |event: Event| sink(event);
            let mut evaluator =
                Evaluator::new(self.state().globals.clone(), program.source.clone(), control, &mut sink);
            evaluator.fixed = self.state().fixed.clone();
            let outcome = catch_unwind(AssertUnwindSafe(|| evaluator.run(statement))).unwrap_or_else(|panic| {
                let cause = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(panic.downcast_ref::<&str>().copied())
                    .unwrap_or("no cause is known");
                Err(Diagnostic::new(format!("internal error: {cause}"))
                    .help("this is a bug in resrepl; your definitions are as they were"))
            });
            let changes = std::mem::take(&mut evaluator.changes);
            drop(evaluator);
            // The check is made under the lock, so that a statement that was given up on can never take effect later.
            let mut state = self.state();
            outcome
                .and_then(|()| Ok(control.check()?))
                .map_err(|error| error.at(&statement.range).within(&program.source))?;
            state.record(statement, &program.source.text[statement.range.clone()], &changes, control);
            changes.apply_to(Arc::make_mut(&mut state.globals));
        }
        Ok(())
    }

    /// Makes the script's own top-level assignments to some names do nothing.
    pub(crate) fn fix(&self, names: impl IntoIterator<Item = Symbol>) {
        self.state().fixed = Arc::new(names.into_iter().collect());
    }

    /// The user's names with their values, in natural order.
    pub(crate) fn bindings(&self) -> Vec<(Symbol, Value)> {
        let mut bindings: Vec<_> = self.state().globals.iter().map(|(name, value)| (*name, value.clone())).collect();
        bindings.sort_by_key(|binding| binding.0);
        bindings
    }

    /// The fields of what a path such as `S.roots[1]` leads to. An index stands for the first item.
    pub(crate) fn fields_of(&self, path: &str) -> Vec<&'static str> {
        let mut steps = path.split('.').map(|step| (step.split('[').next().unwrap_or(step), step.matches('[').count()));
        let descend =
            |value: Value, indices| (0..indices).try_fold(value, |value, _| fields::items(&value)?.first().cloned());
        let start = steps
            .next()
            .and_then(|(name, indices)| descend(self.state().globals.get(&Symbol::new(name))?.clone(), indices));
        let value = start.and_then(|start| {
            steps.try_fold(start, |value, (name, indices)| match &value {
                Value::Record(record) => descend(record.get(name)?.clone(), indices),
                _ => None,
            })
        });
        value.as_ref().map(fields::names).unwrap_or_default()
    }

    pub(crate) fn clear(&self) {
        *self.state() = State::default();
    }

    /// A script that rebuilds the present state.
    pub(crate) fn script(&self) -> String {
        let state = self.state();
        state.log.iter().chain(&state.answer).flat_map(|statement| [statement, "\n"]).collect()
    }
}

impl State {
    fn record(&mut self, statement: &Expr, code: &str, changes: &Changes, control: &Control) {
        let is_expression =
            !matches!(statement.kind, Kind::For(..) | Kind::If(_) | Kind::Assign(..)) && changes.included.is_empty();
        if changes.bindings.is_empty() {
            return;
        } else if changes.reads_ans {
            self.log.extend(self.answer.take());
        }
        let mut code = code.to_owned();
        // A system that was read from a file is written out, so that the script does not depend on the file.
        if let (true, Kind::Assign(name, ..)) = (changes.reads_file, &statement.kind)
            && let Some(Some(value @ Value::System(system))) = changes.bindings.get(name)
            && system.bits().is_none()
            && system.unknowns().iter().chain(&system.parameters()).all(|symbol| !self.globals.contains_key(symbol))
            && let Ok(written) = math(value, None, control)
        {
            code = format!("{name} = {}", text::inline(&written));
        }
        if changes.bindings.contains_key(&Symbol::new("ans")) {
            self.answer = None;
            if is_expression && changes.bindings.len() == 1 {
                return self.answer = Some(format!("ans = {code}"));
            }
        }
        let is_include = matches!(statement.kind, Kind::Call(..)) && !changes.included.is_empty();
        self.log.extend(if is_include { changes.included.clone() } else { vec![code] });
    }
}

impl Event<'_> {
    /// `print` puts short values on one line, and strings without their quotes.
    pub(crate) fn blocks(&self, display: Display, control: &Control) -> Outcome<Vec<Block>> {
        let values = match self {
            Self::Value(value) => return show(value, display, control),
            Self::Note(note) => return Ok(vec![Block::Verbatim(format!("note: {note}"))]),
            Self::Print(values) => values,
        };
        let mut blocks = Vec::new();
        for value in *values {
            let word = match value {
                Value::Text(text) => text.to_string(),
                Value::Bool(_) | Value::Number(_) | Value::Polynomial(_) | Value::List(_) | Value::Basis(_)
                    if values.len() > 1 =>
                {
                    value.bits().map_or("", |_| "≈ ").to_owned() + &text::inline(&math(value, display.digits, control)?)
                }
                _ => {
                    blocks.extend(show(value, Display { rows: None, ..display }, control)?);
                    continue;
                }
            };
            match blocks.last_mut() {
                Some(Block::Verbatim(line)) => {
                    *line += &format!("{}{word}", if line.ends_with(' ') { "" } else { " " })
                }
                _ => blocks.push(Block::Verbatim(word)),
            }
        }
        blocks.extend(values.is_empty().then(|| Block::Verbatim(String::new())));
        Ok(blocks)
    }

    pub(crate) fn json_lines(&self, control: &Control) -> Outcome<String> {
        let values = match self {
            Self::Value(value) => std::slice::from_ref(*value),
            Self::Print(values) => values,
            Self::Note(_) => &[],
        };
        values.iter().map(|value| Ok(super::json::line(&json(value, control)?))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_inside_a_statement_keeps_the_definitions() {
        let (session, control) = (Session::default(), Control::default());
        session.run("a = 1").unwrap();
        let program = Program::parse(Source::new("input", "for k in 1..2 { a = 5; k }", None), &control).unwrap();
        let error = session.execute(&program, program.all(), &control, &mut |_| panic!("a bug")).unwrap_err();
        assert_eq!(error.0.message, "internal error: a bug");
        assert_eq!(session.run("a").unwrap(), "1\n");
    }
}
