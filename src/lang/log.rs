//! The statements that rebuild a session's definitions.

use super::eval::{Bindings, Changes};
use crate::control::Control;
use crate::poly::Symbol;
use crate::present::written;
use crate::syntax::ast::{Expr, Kind};
use crate::value::Value;

#[derive(Default)]
pub(super) struct Log {
    statements: Vec<String>,
    /// The last statement that set only `ans`. It joins the others once one of them reads that.
    answer: Option<String>,
}

impl Log {
    pub fn script(&self) -> String {
        self.statements.iter().chain(&self.answer).flat_map(|statement| [statement, "\n"]).collect()
    }

    /// `globals` are those from before the statement.
    pub fn record(&mut self, statement: &Expr, code: &str, changes: &Changes, globals: &Bindings, control: &Control) {
        if changes.bindings.is_empty() {
            return;
        } else if changes.reads_ans {
            self.statements.extend(self.answer.take());
        }
        let code = without_file(statement, changes, globals, control).unwrap_or_else(|| code.to_owned());
        let includes = !changes.included.is_empty();
        if changes.bindings.contains_key(&Symbol::new("ans")) {
            let is_expression = !matches!(statement.kind, Kind::For(..) | Kind::If(_) | Kind::Assign(..)) && !includes;
            self.answer = (is_expression && changes.bindings.len() == 1).then(|| format!("ans = {code}"));
            if self.answer.is_some() {
                return;
            }
        }
        match statement.kind {
            Kind::Call(..) if includes => self.statements.extend_from_slice(&changes.included),
            _ => self.statements.push(code),
        }
    }
}

/// A system that was read from a file is written out, so that the script does not depend on the file.
fn without_file(statement: &Expr, changes: &Changes, globals: &Bindings, control: &Control) -> Option<String> {
    let Kind::Assign(name, ..) = &statement.kind else { return None };
    let value @ Value::System(system) = changes.bindings.get(name).filter(|_| changes.reads_file)?.as_ref()? else {
        return None;
    };
    let are_free = system.unknowns().iter().chain(&system.parameters()).all(|symbol| !globals.contains_key(symbol));
    (are_free && system.bits().is_none()).then(|| Some(format!("{name} = {}", written(value, control).ok()?)))?
}
