//! The evaluator. A statement's assignments are held back until it succeeds, so a failed one changes nothing.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins;
use super::event::{Event, Sink};
use crate::control::{Control, Limit};

use crate::formula::{Condition, Expression, Requirement};
use crate::number::{Exact, Rational, Ring, Scalar};
use crate::poly::{Basis, Symbol};
use crate::present::Output;
use crate::syntax::ast::{Clause, Expr, Kind, Operator};
use crate::syntax::{Diagnostic, Outcome, Source, habits};
use crate::value::arithmetic::{self, Sum};
use crate::value::{Array, Extent, Function, Value, comparison, fields, power};

pub(super) type Bindings = FxHashMap<Symbol, Value>;

/// The evaluator recurses with the code. With less stack than the first left, it goes on in a new piece of the second.
const STACK: [usize; 2] = [256 << 10, 4 << 20];

/// What a statement would change.
#[derive(Default)]
pub(super) struct Changes {
    /// `None` for a name that is forgotten.
    pub bindings: FxHashMap<Symbol, Option<Value>>,
    pub reads_ans: bool,
    pub reads_file: bool,
    /// The statements of the scripts that it included.
    pub included: Vec<String>,
}

pub(super) struct Evaluator<'a> {
    pub globals: Arc<Bindings>,
    /// Names given on the command line, which the script's own top-level assignments leave alone.
    pub fixed: Arc<FxHashSet<Symbol>>,
    pub changes: Changes,
    pub source: Arc<Source>,
    pub control: &'a Control,
    pub sink: &'a mut Sink<'a>,
    /// The variables of the loops and the function that are running, innermost last.
    pub locals: Vec<(Symbol, Value)>,
    pub calls: usize,
    /// The scripts that are running, to catch one that includes itself.
    pub files: Vec<PathBuf>,
    /// While the sides of an equation are evaluated: what they need in order to be defined.
    pub guards: Option<Vec<Condition>>,
    notes: FxHashSet<String>,
    ans: Symbol,
}

/// A list that is being made.
#[derive(Default)]
struct Gathered {
    items: Vec<Value>,
    extent: Extent,
}

impl<'a> Evaluator<'a> {
    pub fn new(globals: Arc<Bindings>, source: Arc<Source>, control: &'a Control, sink: &'a mut Sink<'a>) -> Self {
        let (fixed, changes, locals, files, notes) = Default::default();
        Self {
            globals,
            fixed,
            changes,
            source,
            control,
            sink,
            locals,
            calls: 0,
            files,
            guards: None,
            notes,
            ans: Symbol::new("ans"),
        }
    }

    /// Says something once for each statement.
    pub fn tell(&mut self, note: String) -> Outcome<()> {
        if self.notes.insert(note.clone()) { (self.sink)(Event::Note(note)) } else { Ok(()) }
    }

    /// The value that the user gave a name.
    pub fn bound(&mut self, name: Symbol) -> Option<Value> {
        if let Some(local) = self.locals.iter().rfind(|local| local.0 == name) {
            return Some(local.1.clone());
        }
        self.changes.bindings.get(&name).cloned().unwrap_or_else(|| {
            self.changes.reads_ans |= name == self.ans;
            self.globals.get(&name).cloned()
        })
    }

    /// All the global names as they are now.
    pub fn snapshot(&self) -> Bindings {
        let mut globals = (*self.globals).clone();
        self.changes.apply_to(&mut globals);
        globals
    }

    fn lookup(&mut self, name: Symbol) -> Value {
        self.bound(name).unwrap_or_else(|| match &*name.text() {
            "im" => Exact::im().into(),
            "true" => true.into(),
            "false" => false.into(),
            "monomial" => Basis::MONOMIAL.into(),
            "chebyshev" => Basis::CHEBYSHEV.into(),
            "legendre" => Basis::LEGENDRE.into(),
            // Even a built-in's name is a symbol where it is not called, so a new one never breaks an old script.
            _ => name.into(),
        })
    }

    fn bind(&mut self, name: Symbol, value: Value) {
        match self.locals.iter_mut().rfind(|local| local.0 == name) {
            Some(local) => local.1 = value,
            None if self.calls > 0 => self.locals.insert(0, (name, value)),
            None => _ = self.changes.bindings.insert(name, Some(value)),
        }
    }

    /// Runs a statement, and prints its value if it has one.
    pub fn run(&mut self, statement: &Expr) -> Outcome<()> {
        if self.is_overridden(statement) {
            return Ok(());
        }
        let value = self.eval(statement)?;
        if !matches!(value, Value::Nothing) {
            (self.sink)(Event::Output(Output::of_expression(value.clone(), self.control)))
                .map_err(|error| error.at(&statement.range))?;
            self.changes.bindings.insert(self.ans, Some(value));
        }
        Ok(())
    }

    pub fn is_overridden(&self, statement: &Expr) -> bool {
        matches!(&statement.kind, Kind::Assign(name, indices, _) if indices.is_empty() && self.locals.is_empty() && self.calls == 0 && self.fixed.contains(name))
    }

    pub fn eval(&mut self, expr: &Expr) -> Outcome<Value> {
        stacker::maybe_grow(STACK[0], STACK[1], || self.evaluate(expr)).map_err(|error| error.at(&expr.range))
    }

    /// A value that is to be used, which a statement such as `print(x)` does not give.
    pub fn operand(&mut self, expr: &Expr) -> Outcome<Value> {
        match self.eval(expr)? {
            Value::Nothing if matches!(expr.kind, Kind::Call(..) | Kind::If(_) | Kind::For(..)) => {
                Err(Diagnostic::new("this gives no value")
                    .at(&expr.range)
                    .with_help("`print`, `assert`, `save`, loops, and an `if` without `else` are statements"))
            }
            value => Ok(value),
        }
    }

    /// An operand of arithmetic.
    fn plain(&mut self, expr: &Expr) -> Outcome<Value> {
        self.operand(expr).map(Value::plain)
    }

    fn all(&mut self, exprs: &[Expr]) -> Outcome<Vec<Value>> {
        exprs.iter().map(|expr| self.plain(expr)).collect()
    }

    /// An item of a list, where `left = right` is the equation `left - right`.
    pub fn item(&mut self, expr: &Expr) -> Outcome<Value> {
        let Kind::Equation(sides) = &expr.kind else { return self.operand(expr) };
        let outer = self.guards.replace(Vec::new());
        let both = self.plain(&sides[0]).and_then(|left| Ok((left, self.plain(&sides[1])?)));
        let (guards, (left, right)) = (std::mem::replace(&mut self.guards, outer).unwrap_or_default(), both?);
        let difference =
            arithmetic::negate(&right, self.control).and_then(|right| arithmetic::add(&left, &right, self.control));
        let difference = difference.map_err(|error| error.at(&expr.range))?;
        Ok(if difference.is_scalar() { difference.guarded(guards) } else { difference })
    }

    /// Notes a divisor or a function's value, if an equation is being written.
    pub fn guard(&mut self, value: &Value, requirement: Requirement) {
        let Some(guards) = &mut self.guards else { return };
        let is_at_risk =
            |f: &Expression| !f.is_constant() && (requirement == Requirement::Nonzero || f.may_be_undefined());
        let new = value.as_expression().filter(is_at_risk).map(|expression| Condition { expression, requirement });
        guards.extend(new.filter(|new| !guards.contains(new)));
    }

    fn raised(&mut self, sides: &[Expr; 2]) -> Outcome<Value> {
        let (base, exponent) = (self.plain(&sides[0])?, self.plain(&sides[1])?);
        let value = power(&base, &exponent, self.control)?;
        match &exponent {
            Value::Number(n) if n.to_exact()?.as_rational().is_some_and(|n| n.is_integer()) => {
                if n.compare(&Scalar::zero()).is_some_and(|sign| sign.is_lt()) {
                    self.guard(&base, Requirement::Nonzero);
                }
            }
            _ if base.as_symbol() == Some(Symbol::new("e")) => {
                self.tell("`e` is a symbol here; the exponential function is exp(x)".to_owned())?
            }
            _ => self.guard(&value, Requirement::Defined),
        }
        Ok(value)
    }

    fn truth(&mut self, expr: &Expr) -> Outcome<bool> {
        match self.operand(expr)? {
            Value::Bool(truth) => Ok(truth),
            Value::Inequality(_) => Err(Diagnostic::new(
                "this inequality holds a symbol, so it is neither true nor false",
            )
            .at(&expr.range)
            .with_help(
                "give the symbol a value; among the equations of `solve`, each inequality is an item of its own",
            )),
            other => Err(Diagnostic::new(format!("expected true or false, but this is {}", other.described()))
                .at(&expr.range)
                .with_help("compare it with something, as in x != 0")),
        }
    }

    fn evaluate(&mut self, expr: &Expr) -> Outcome<Value> {
        let control = self.control;
        habits::spaces_for_commas(&self.source.text, expr).map_or(Ok(()), |note| self.tell(note))?;
        Ok(match &expr.kind {
            Kind::Number(x) => Scalar::from(x.clone()).into(),
            Kind::Text(text) => Value::Text(text.clone()),
            Kind::Name(name) => self.lookup(*name),
            Kind::Negate(operand) => arithmetic::negate(&self.plain(operand)?, control)?,
            Kind::Not(operand) => (!self.truth(operand)?).into(),
            Kind::Chain(first, rest) => self.chain(first, rest)?,
            Kind::Power(sides) => self.raised(sides)?,
            Kind::Compare(relation, sides) => {
                comparison::compare(*relation, &self.plain(&sides[0])?, &self.plain(&sides[1])?, control)?
            }
            Kind::Range(ends) => self.range(ends)?,
            Kind::Equation(_) => {
                return Err(Diagnostic::new("an equation cannot stand here")
                    .with_help("put it in a list, as in solve([x^2 = 2]); to compare, write `==`"));
            }
            Kind::List(items) => Value::list(items.iter().map(|item| self.item(item)).collect::<Outcome<Vec<_>>>()?)
                .within_limits(control)?,
            Kind::Matrix(rows) => {
                let entries = rows
                    .iter()
                    .flatten()
                    .map(|entry| self.plain(entry)?.into_scalar().map_err(|error| error.at(&entry.range)));
                Array { rows: rows.len(), columns: rows[0].len(), entries: entries.collect::<Outcome<_>>()? }.into()
            }
            Kind::Comprehension(item, clauses) => {
                let mut list = Gathered::default();
                self.comprehend(item, clauses, &mut list)?;
                Value::list(list.items)
            }
            Kind::Call(name, arguments) => self.call(*name, arguments, &expr.range)?,
            Kind::Index(base, indices) => match base.kind {
                Kind::Name(name) if self.bound(name).is_none() => {
                    self.indexed_name(name, indices).map(|name| self.lookup(name))?
                }
                _ => fields::index(&self.operand(base)?, &self.all(indices)?, control)?,
            },
            Kind::Field(base, name) => fields::field(&self.operand(base)?, name, control)?,
            Kind::If(branches) => self.choose(branches)?,
            Kind::For(name, items, body) => self
                .each(*name, items, &mut |this| body.iter().try_for_each(|statement| this.run(statement)))
                .map(|()| Value::Nothing)?,
            Kind::Assign(name, indices, value) => self.assign(*name, indices, value).map(|()| Value::Nothing)?,
            Kind::Define(definition) => {
                let function = Function {
                    definition: definition.clone(),
                    source: self.source.clone(),
                    captured: self.locals.clone(),
                };
                self.bind(definition.name, Value::Function(Arc::new(function)).within_limits(control)?);
                Value::Nothing
            }
        })
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Outcome<Value> {
        let control = self.control;
        if let operator @ (Operator::And | Operator::Or) = rest[0].0 {
            for operand in [first].into_iter().chain(rest.iter().map(|pair| &pair.1)) {
                if self.truth(operand)? == (operator == Operator::Or) {
                    return Ok((operator == Operator::Or).into());
                }
            }
            return Ok((operator == Operator::And).into());
        }
        let (mut value, mut sum) = (self.plain(first)?, Sum::default());
        for (operator, expr) in rest {
            let operand = self.plain(expr)?;
            value = match operator {
                Operator::Multiply => arithmetic::multiply(&value, &operand, control),
                Operator::Divide => {
                    self.guard(&operand, Requirement::Nonzero);
                    arithmetic::divide(&value, &operand, control).map_err(|error| error.at(&expr.range))
                }
                Operator::Add => sum.add(value, control).map(|()| operand),
                _ => sum.add(value, control).and_then(|()| arithmetic::negate(&operand, control)),
            }?;
        }
        if matches!(rest[0].0, Operator::Multiply | Operator::Divide) {
            return Ok(value);
        }
        sum.add(value, control)?;
        Ok(sum.finish().into())
    }

    fn integer(&mut self, expr: &Expr, role: &str) -> Outcome<Rational> {
        match self.plain(expr)? {
            Value::Number(ref x) if let Some(n) = x.as_rational().filter(|n| n.is_integer()) => Ok(n.clone()),
            other => Err(Diagnostic::new(format!("{role} must be a whole number, but this is {}", other.described()))
                .at(&expr.range)),
        }
    }

    fn range(&mut self, ends: &[Expr; 2]) -> Outcome<Value> {
        let (low, high) =
            (self.integer(&ends[0], "the start of a range")?, self.integer(&ends[1], "the end of a range")?);
        let count = (high.minus(&low).to_f64() + 1.0).max(0.0);
        self.control.allow(Limit::Terms, count)?;
        self.control.allow_numbers(count, low.height())?;
        Ok(Value::list((0..count as i64).map(|k| Scalar::from(low.plus(&k.into())))))
    }

    /// `x[3]` is `x3`, `q[1, 2]` is `q12`, and `q[1, 12]` is `q1_12`.
    pub fn indexed_name(&mut self, name: Symbol, indices: &[Expr]) -> Outcome<Symbol> {
        let stem = name.text();
        if stem.len() > 3
            && stem.starts_with(char::is_uppercase)
            && let Some(builtin) = builtins::find(&stem.to_lowercase())
        {
            return Err(Diagnostic::new(format!("`{name}[...]` is not a call"))
                .with_help(format!("functions are in lower case, with round brackets: {}", builtin.signature)));
        }
        let mut digits = Vec::new();
        for index in indices {
            let number = self.integer(index, "an index").map_err(|error| match error.help() {
                None => error.with_help(format!(
                    "`{name}` has no value, so {name}[1] would be the symbol {name}1; a call has round brackets"
                )),
                Some(_) => error,
            })?;
            let Some(number) = number.to_i64().filter(|&number| number >= 0) else {
                return Err(Diagnostic::new("a symbol's index cannot be negative or huge").at(&index.range));
            };
            digits.push(number.to_string());
        }
        let separator = if digits.iter().all(|number| number.len() == 1) { "" } else { "_" };
        Ok(Symbol::checked(&format!("{name}{}", digits.join(separator)), self.control)?)
    }

    fn assign(&mut self, name: Symbol, indices: &[Expr], value: &Expr) -> Outcome<()> {
        let value = self.operand(value)?;
        let (name, value) = match if indices.is_empty() { None } else { Some(self.bound(name)) } {
            None => (name, value),
            Some(None) => (self.indexed_name(name, indices)?, value),
            Some(Some(whole)) => (name, fields::with_item(&whole, &self.all(indices)?, value, self.control)?),
        };
        self.bind(name, value);
        Ok(())
    }

    fn choose(&mut self, branches: &[(Option<Expr>, Vec<Expr>)]) -> Outcome<Value> {
        for (condition, block) in branches {
            if condition.as_ref().map_or(Ok(true), |condition| self.truth(condition))? {
                let Some((last, others)) = block.split_last() else { break };
                others.iter().try_for_each(|statement| self.run(statement))?;
                return self.eval(last);
            }
        }
        Ok(Value::Nothing)
    }

    fn each(&mut self, name: Symbol, items: &Expr, body: &mut dyn FnMut(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let value = self.operand(items)?;
        let not_a_list = || {
            Diagnostic::new(format!("`for` needs a list, but this is {}", value.described()))
                .at(&items.range)
                .with_help("to count, write for k in 1..n")
        };
        for item in fields::items(&value).ok_or_else(not_a_list)? {
            self.control.check()?;
            self.locals.push((name, item.clone()));
            body(self)?;
            self.locals.pop();
        }
        Ok(())
    }

    fn comprehend(&mut self, item: &Expr, clauses: &[Clause], items: &mut Gathered) -> Outcome<()> {
        stacker::maybe_grow(STACK[0], STACK[1], || match clauses {
            [] => {
                let value = self.item(item)?;
                items.extent = items.extent.with(&value);
                items.items.push(value);
                items.extent.check(self.control)
            }
            [Clause::For(name, list), rest @ ..] => {
                self.each(*name, list, &mut |this| this.comprehend(item, rest, items))
            }
            [Clause::If(condition), rest @ ..] => {
                if self.truth(condition)? {
                    self.comprehend(item, rest, items)
                } else {
                    Ok(())
                }
            }
        })
    }
}

impl Changes {
    pub fn apply_to(&self, globals: &mut Bindings) {
        for (name, value) in &self.bindings {
            match value {
                Some(value) => globals.insert(*name, value.clone()),
                None => globals.remove(name),
            };
        }
    }
}
