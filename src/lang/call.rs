//! Calls of the user's functions and of built-ins, and the running of one script from another.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::arguments::{Argument, Arguments};
use super::ast::{Expr, Kind};
use super::diagnostic::{Diagnostic, Outcome, Source};
use super::eval::Evaluator;
use super::value::Function;
use super::{Value, builtins, habits, parser};
use crate::control::Limit;
use crate::error::counted;
use crate::formats::{from_home, is_same_file, read_text};
use crate::poly::{Symbol, joined};

impl Evaluator<'_> {
    pub fn call(&mut self, name: Symbol, exprs: &[Expr], range: &Range<usize>) -> Outcome<Value> {
        let callee = match (self.bound(name), builtins::find(name.name())) {
            (Some(callee @ (Value::Function(_) | Value::Builtin(_))), _) => callee,
            (Some(Value::Polynomial(p)), _)
                if let Some(builtin) = p.as_symbol().and_then(|symbol| builtins::find(symbol.name())) =>
            {
                Value::Builtin(builtin)
            }
            (_, Some(builtin)) => Value::Builtin(builtin),
            (bound, None) => {
                let error = match bound {
                    Some(value) => Diagnostic::new(format!(
                        "`{name}` is {}, not a function",
                        value.described().replace(", which has no value", "")
                    ))
                    .help(match value {
                        Value::List(_) | Value::Matrix(_) => format!("indices go in square brackets, as in {name}[1]"),
                        _ => format!("to multiply, write {name}*(...); to evaluate, subs({name}, x = 1)"),
                    }),
                    None => habits::unknown_function(
                        name.name(),
                        self.globals
                            .iter()
                            .filter(|pair| matches!(pair.1, Value::Function(_)))
                            .map(|pair| pair.0.name()),
                    ),
                };
                return Err(error.at(&(range.start..range.start + name.name().len())));
            }
        };
        let arguments = exprs.iter().map(|expr| self.argument(expr)).collect::<Outcome<_>>()?;
        self.apply(&callee, arguments, range)
    }

    fn argument(&mut self, expr: &Expr) -> Outcome<Argument> {
        let range = expr.range.clone();
        let Kind::Equation(sides) = &expr.kind else {
            return Ok(Argument { name: None, value: self.operand(expr)?, range });
        };
        let name = match &sides[0].kind {
            Kind::Name(name) => *name,
            Kind::Index(base, indices) if let Kind::Name(name) = base.kind => match self.bound(name) {
                None => self.indexed_name(name, indices)?,
                Some(_) => self
                    .operand(&sides[0])?
                    .to_entry()?
                    .as_symbol()
                    .ok_or_else(|| Diagnostic::new("this item is not a symbol").at(&sides[0].range))?,
            },
            _ => return Ok(Argument { name: None, value: self.item(expr)?, range }),
        };
        Ok(Argument { name: Some(name), value: self.operand(&sides[1])?, range })
    }

    pub fn apply(&mut self, callee: &Value, arguments: Vec<Argument>, range: &Range<usize>) -> Outcome<Value> {
        match callee {
            Value::Builtin(builtin) => {
                let mut arguments = Arguments::new(builtin, arguments, self)?;
                let value = (builtin.run)(&mut arguments).map_err(|error| arguments.placed(error))?;
                arguments.note_unread().map(|()| value)
            }
            Value::Function(function) => self.enter(function, arguments, range),
            _ => Err(Diagnostic::new(format!("{} cannot be called", callee.described()))),
        }
    }

    fn enter(&mut self, function: &Function, arguments: Vec<Argument>, range: &Range<usize>) -> Outcome<Value> {
        let (name, parameters) = (function.definition.name, &function.definition.parameters);
        let usage = || format!("it is defined as {name}({})", joined(parameters));
        if arguments.len() != parameters.len() {
            return Err(Diagnostic::new(format!(
                "`{name}` takes {}, but got {}",
                counted(parameters.len(), "argument"),
                arguments.len()
            ))
            .help(usage()));
        }
        let mut frame = function.captured.clone();
        for (argument, &next) in arguments.into_iter().zip(parameters) {
            let parameter = argument.name.unwrap_or(next);
            if !parameters.contains(&parameter)
                || frame[function.captured.len()..].iter().any(|local| local.0 == parameter)
            {
                return Err(Diagnostic::new(format!("`{name}` has no free parameter called `{parameter}`"))
                    .at(&argument.range)
                    .help(usage()));
            }
            frame.push((parameter, argument.value));
        }
        self.control.allow(Limit::Recursion, self.calls as f64 + 1.0).map_err(|error| {
            let help = format!("does `{name}` ever stop calling itself? If so, {}", error.help().unwrap_or_default());
            Diagnostic::from(error).help(help)
        })?;
        let outer = std::mem::replace(&mut self.locals, frame);
        self.calls += 1;
        let result = self.within(&function.source, range.start, |this| this.eval(&function.definition.body));
        (self.locals, self.calls) = (outer, self.calls - 1);
        result
    }

    /// Runs code from another source, and notes on an error how it was reached.
    fn within<T>(
        &mut self,
        source: &Arc<Source>,
        from: usize,
        run: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let outer = std::mem::replace(&mut self.source, source.clone());
        let result = run(self);
        self.source = outer;
        result.map_err(|error| {
            let mut error = error.within(source);
            error.0.called_from = Some((self.source.clone(), from)).filter(|from| from.0.path.is_some());
            error
        })
    }

    /// A path as the running script means it.
    pub fn resolve(&self, path: &str) -> PathBuf {
        self.source.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).join(from_home(path))
    }

    /// Whether a file is the running script, or one that included it.
    pub fn is_running(&self, path: &Path) -> bool {
        self.source.path.iter().chain(&self.files).any(|running| is_same_file(running, path))
    }

    /// Runs a script as if its statements stood here, outside any loop or function.
    pub fn include(&mut self, path: &Path, from: usize) -> Outcome<()> {
        let source = Source::new(path.display().to_string(), &read_text(path, self.control)?, Some(path.to_owned()));
        if self.is_running(path) {
            return Err(Diagnostic::new(format!("`{}` includes itself", path.display()))
                .help("remove one `include` from the circle"));
        }
        self.control.allow(Limit::Nesting, self.files.len() as f64)?;
        let (files, outer) = (self.files.len(), (std::mem::take(&mut self.locals), std::mem::take(&mut self.calls)));
        self.files.extend(self.source.path.clone());
        let result = self.within(&source, from, |this| {
            parser::parse(&source.text, this.control)?.iter().try_for_each(|statement| {
                let earlier = this.changes.included.len();
                this.run(statement)?;
                if this.changes.included.len() == earlier && !this.is_overridden(statement) {
                    this.changes.included.push(source.text[statement.range.clone()].to_owned());
                }
                Ok(())
            })
        });
        self.files.truncate(files);
        (self.locals, self.calls) = outer;
        result
    }
}
