//! Calls of the user's functions and of built-ins, and the running of one script from another.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::arguments::{Argument, Arguments};
use super::builtin::Builtin;
use super::eval::Evaluator;
use super::event::Event;
use super::host::{Closure, Host};
use super::{builtins, help};
use crate::control::{Control, Limit};
use crate::error::{counted, joined};
use crate::formats::{is_same_file, read_text};
use crate::formula::{self, Requirement};
use crate::poly::Symbol;
use crate::present::{Layout, Output};
use crate::syntax::ast::{Expr, Kind};
use crate::syntax::{Diagnostic, Outcome, Source, habits, parse};
use crate::value::{Function, Value};

enum Callee {
    Builtin(&'static Builtin),
    Function(Arc<Function>),
}

impl Callee {
    /// A user's function, or the built-in that a symbol names.
    fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Function(function) => Some(Self::Function(function.clone())),
            _ => builtins::find(&value.as_symbol()?.text()).map(Self::Builtin),
        }
    }
}

/// In solve(x = cos(x)) the first argument is an equation, since it names no option.
fn is_equation_for(builtin: &Builtin, expr: &Expr) -> bool {
    let Kind::Equation(sides) = &expr.kind else { return false };
    let names_option = matches!(sides[0].kind, Kind::Name(name) if builtin.call().parameters().any(|parameter| *parameter.name == *name.text()));
    ["solve", "count"].contains(&builtin.name()) && !names_option
}

impl Evaluator<'_> {
    pub fn call(&mut self, name: Symbol, exprs: &[Expr], range: &Range<usize>) -> Outcome<Value> {
        let bound = self.bound(name);
        let callee = bound.as_ref().and_then(Callee::of).or_else(|| builtins::find(&name.text()).map(Callee::Builtin));
        let callee =
            callee.ok_or_else(|| self.not_callable(name, bound).at(&(range.start..range.start + name.text().len())))?;
        // What other calls divide by may be in symbols of their own, so an equation does not remember it.
        let is_arithmetic = matches!(&callee, Callee::Builtin(builtin) if formula::Function::named(builtin.name()).is_some() || ["sum", "prod"].contains(&builtin.name()));
        let outer = self.guards.take_if(|_| !is_arithmetic);
        let argument = |(k, expr): (usize, &Expr)| match &callee {
            Callee::Builtin(builtin) if k == 0 && is_equation_for(builtin, expr) => {
                Ok(Argument::new(None, self.item(expr)?, expr.range.clone()))
            }
            _ => self.argument(expr),
        };
        let arguments = exprs.iter().enumerate().map(argument).collect::<Outcome<_>>();
        let value = arguments.and_then(|arguments| self.apply(&callee, arguments, range));
        self.guards = self.guards.take().or(outer);
        value.inspect(|value| self.guard(value, Requirement::Defined))
    }

    fn not_callable(&self, name: Symbol, bound: Option<Value>) -> Diagnostic {
        let Some(value) = bound else {
            let own = self.globals.iter().filter(|(_, value)| matches!(value, Value::Function(_)));
            let own: Vec<String> = own.map(|(name, _)| name.to_string()).collect();
            let known = builtins::all().map(|builtin| -> &str { builtin.name() }).chain(own.iter().map(String::as_str));
            return habits::unknown_function(&name.text(), known);
        };
        Diagnostic::new(format!("`{name}` is {}, not a function", value.noun())).with_help(match value {
            Value::List(_) | Value::Matrix(_) | Value::Array(_) => {
                format!("indices go in square brackets, as in {name}[1]")
            }
            _ => format!("to multiply, write {name}*(...); to evaluate, subs({name}, x = 1)"),
        })
    }

    fn argument(&mut self, expr: &Expr) -> Outcome<Argument> {
        let range = expr.range.clone();
        let Kind::Equation(sides) = &expr.kind else {
            return Ok(Argument::new(None, self.operand(expr)?, range));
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
            _ => return Ok(Argument::new(None, self.item(expr)?, range)),
        };
        Ok(Argument::new(Some(name), self.operand(&sides[1])?, range))
    }

    fn apply(&mut self, callee: &Callee, arguments: Vec<Argument>, range: &Range<usize>) -> Outcome<Value> {
        match callee {
            Callee::Builtin(builtin) => {
                let control = self.control;
                let mut arguments = Arguments::new(builtin.call(), arguments, self, control)?;
                let value = (builtin.run)(&mut arguments).map_err(|error| arguments.placed(error))?;
                arguments.note_unread().map(|()| value)
            }
            Callee::Function(function) => self.enter(function, arguments, range),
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
            .with_help(usage()));
        }
        let mut frame = function.captured.clone();
        for (argument, &next) in arguments.into_iter().zip(parameters) {
            let parameter = argument.name.unwrap_or(next);
            if !parameters.contains(&parameter)
                || frame[function.captured.len()..].iter().any(|local| local.0 == parameter)
            {
                return Err(Diagnostic::new(format!("`{name}` has no free parameter called `{parameter}`"))
                    .at(&argument.range)
                    .with_help(usage()));
            }
            frame.push((parameter, argument.as_given));
        }
        self.control.allow(Limit::Recursion, self.calls as f64 + 1.0).map_err(|error| {
            let error = Diagnostic::from(error);
            let help = format!("does `{name}` ever stop calling itself? If so, {}", error.help().unwrap_or_default());
            error.with_help(help)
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
        result.map_err(|error| error.within(source).reached_from(&self.source, from))
    }
}

impl Host for Evaluator<'_> {
    fn source(&self) -> &Source {
        &self.source
    }

    fn note(&mut self, text: String) -> Outcome<()> {
        self.tell(text)
    }

    fn print(&mut self, values: Vec<Value>) -> Outcome<()> {
        (self.sink)(Event::Output(Output::of_print(values, self.control)))
    }

    fn forget(&mut self, name: Symbol) {
        self.changes.bindings.insert(name, None);
    }

    fn help(&self, topic: Option<&str>) -> Outcome<String> {
        Ok(help::page(topic, Layout::default())?.text())
    }

    fn closure(&self, function: &Value) -> Option<Closure> {
        let callee = Callee::of(function)?;
        let name = match &callee {
            Callee::Builtin(builtin) => builtin.name().to_owned(),
            Callee::Function(function) => function.definition.name.to_string(),
        };
        let (globals, source, calls) = (Arc::new(self.snapshot()), self.source.clone(), self.calls);
        let call = move |values: Vec<Value>, control: &Control| {
            let mut silent = |_| Ok(());
            let mut evaluator = Evaluator::new(globals.clone(), source.clone(), control, &mut silent);
            evaluator.calls = calls + 1;
            let arguments = values.into_iter().map(|value| Argument::new(None, value, 0..0));
            evaluator.apply(&callee, arguments.collect(), &(0..0))
        };
        Some(Closure { name, call: Box::new(call) })
    }

    fn read(&mut self, path: &Path) -> Outcome<String> {
        self.changes.reads_file = true;
        Ok(self.source.attachment.clone().map_or_else(|| read_text(path, self.control), Ok)?)
    }

    fn last_value(&self, path: &Path, from: usize) -> Outcome<Option<Value>> {
        let mut silent = |_| Ok(());
        let mut evaluator = Evaluator::new(Arc::default(), self.source.clone(), self.control, &mut silent);
        evaluator.files.clone_from(&self.files);
        evaluator.include(path, from)?;
        Ok(evaluator.bound(Symbol::new("ans")))
    }

    fn is_running(&self, path: &Path) -> bool {
        // A script can also come from a file by way of the shell.
        let is_input = path.is_file() && is_same_file(Path::new("/dev/stdin"), path);
        is_input || self.source.path.iter().chain(&self.files).any(|running| is_same_file(running, path))
    }

    fn include(&mut self, path: &Path, from: usize) -> Outcome<()> {
        let source = Source::of_file(path.to_owned(), &read_text(path, self.control)?);
        if self.is_running(path) {
            return Err(Diagnostic::new(format!("`{}` includes itself", path.display()))
                .with_help("remove one `include` from the circle"));
        }
        self.control.allow(Limit::Nesting, self.files.len() as f64)?;
        let (files, outer) = (self.files.len(), (std::mem::take(&mut self.locals), std::mem::take(&mut self.calls)));
        self.files.extend(self.source.path.clone());
        let result = self.within(&source, from, |this| {
            parse(&source.text, builtins::exists, this.control)?.iter().try_for_each(|statement| {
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
