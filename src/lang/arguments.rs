//! A built-in's arguments: matched to its signature, and converted with errors that point at the culprit.

use std::cell::RefCell;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::Value;
use super::builtins::{self, Builtin};
use super::diagnostic::{Diagnostic, Outcome, similar};
use super::eval::Evaluator;
use crate::control::{Control, Limit};
use crate::matrix::Matrix;
use crate::number::{DOUBLE, Exact, Rational, Scalar};
use crate::poly::{Basis, Polynomial, Region, Symbol, System, joined};
use crate::resultant::ResultantMatrix;

pub(super) struct Argument {
    pub name: Option<Symbol>,
    pub value: Value,
    pub range: Range<usize>,
}

pub(super) struct Arguments<'a, 'e> {
    builtin: &'static Builtin,
    given: Vec<(&'static str, Argument)>,
    /// The names that the built-in has asked for.
    read: RefCell<Vec<&'static str>>,
    /// What a `...` in the signature took, with or without names.
    pub rest: Vec<Argument>,
    pub evaluator: &'a mut Evaluator<'e>,
    pub control: &'e Control,
}

/// A kind of argument.
pub(super) trait FromValue: Sized {
    /// As in "`p` must be …".
    const WANTED: &str;
    fn from_value(value: &Value, control: &Control) -> Outcome<Option<Self>>;
}

impl<'a, 'e> Arguments<'a, 'e> {
    pub fn new(builtin: &'static Builtin, arguments: Vec<Argument>, evaluator: &'a mut Evaluator<'e>) -> Outcome<Self> {
        let (mut given, mut rest) = (Vec::<(&str, Argument)>::new(), Vec::new());
        let parameters: Vec<_> = builtin.parameters().collect();
        let names = || parameters.iter().map(|parameter| parameter.0).filter(|name| !name.contains("..."));
        let (takes_values, takes_names) =
            (parameters.iter().any(|p| p.0 == "..."), builtin.signature.contains("= ...)"));
        let usage = || format!("the call is {}", builtin.signature);
        for argument in arguments {
            let is_free = |name: &&str| given.iter().all(|pair| pair.0 != *name);
            // Where any name may be given a value, only the options keep their own names.
            let options = || {
                parameters
                    .iter()
                    .filter(|parameter| !parameter.0.contains("...") && (parameter.1 || !takes_names))
                    .map(|parameter| parameter.0)
            };
            let slot = argument
                .name
                .map_or_else(|| names().find(is_free), |name| options().find(|option| *option == name.name()));
            let error = match (slot, argument.name) {
                (Some(slot), _) if is_free(&slot) => {
                    given.push((slot, argument));
                    continue;
                }
                (None, name) if name.map_or(takes_values, |_| takes_names) => {
                    rest.push(argument);
                    continue;
                }
                (Some(slot), _) => Diagnostic::new(format!("`{slot}` is given twice")).help(usage()),
                (None, Some(name)) => {
                    let help = similar(name.name(), names())
                        .filter(|_| name.name().len() > 2)
                        .map_or_else(usage, |other| format!("did you mean `{other}`?"));
                    Diagnostic::new(format!("`{}` has no option `{name}`", builtin.name())).help(help)
                }
                (None, None) => Diagnostic::new(format!("`{}` got too many arguments", builtin.name())).help(usage()),
            };
            return Err(error.at(&argument.range));
        }
        Ok(Self { builtin, given, read: RefCell::default(), rest, control: evaluator.control, evaluator })
    }

    pub fn raw(&self, name: &str) -> Option<&Argument> {
        debug_assert!(self.builtin.parameters().any(|parameter| parameter.0 == name), "{name} is not in the signature");
        let (name, argument) = self.given.iter().find(|(given, _)| *given == name)?;
        self.read.borrow_mut().push(name);
        Some(argument)
    }

    /// Tells of each option that was given, but that this use of the built-in never looked at.
    pub fn note_unread(&mut self) -> Outcome<()> {
        let read = self.read.take();
        let unread = self.given.iter().map(|(name, _)| name).filter(|name| !read.contains(name));
        self.evaluator.note_all(unread.map(|name| format!("`{name}` has no effect here")))
    }

    pub fn accepts(&self, name: &str) -> bool {
        self.builtin.parameters().any(|parameter| parameter.0 == name)
    }

    /// Puts an error that has no place yet at an argument.
    pub fn blame(&self, name: &str, error: impl Into<Diagnostic>) -> Diagnostic {
        self.raw(name).into_iter().fold(error.into(), |error, argument| error.at(&argument.range))
    }

    /// Points an error about a free parameter at the first argument, and words its remedy with that argument.
    pub fn placed(&self, mut error: Diagnostic) -> Diagnostic {
        let Some((_, first)) =
            self.given.first().filter(|_| error.0.range.is_none() && error.0.message.contains("needs numbers"))
        else {
            return error;
        };
        let text = self.evaluator.source.text.get(first.range.clone()).filter(|text| text.len() <= 20);
        if let (Some(help), Some(text)) = (&mut error.0.help, text) {
            *help = help.replace("subs(P,", &format!("subs({text},")).replace("subs(R,", &format!("subs({text},"));
        }
        error.at(&first.range).label("this has a free parameter")
    }

    pub fn wrong(&self, name: &str, wanted: &str) -> Diagnostic {
        let value = self.raw(name).map_or(&Value::Nothing, |argument| &argument.value);
        let is_comparison = |value: &Value| matches!(value, Value::Bool(_));
        let help = if wanted == System::WANTED
            && (is_comparison(value) || value.as_list().is_some_and(|items| items.iter().any(is_comparison)))
        {
            "`==` compares its two sides at once; an equation is written with one `=`, as in solve([x^2 = 2])"
                .to_owned()
        } else if wanted == Symbol::WANTED || wanted == Vec::<Symbol>::WANTED {
            "a name that has been given a value is no longer a symbol: use another name, or forget(\"x\")".to_owned()
        } else {
            format!("the call is {}", self.builtin.signature)
        };
        self.blame(
            name,
            Diagnostic::new(format!("in `{}`, `{name}` must be {wanted}", self.builtin.name()))
                .label(format!("this is {}", value.described()))
                .help(help),
        )
    }

    pub fn option<T: FromValue>(&self, name: &str) -> Outcome<Option<T>> {
        let Some(argument) = self.raw(name) else { return Ok(None) };
        T::from_value(&argument.value, self.control)
            .map_err(|error| error.at(&argument.range))?
            .map(Some)
            .ok_or_else(|| self.wrong(name, T::WANTED))
    }

    pub fn get<T: FromValue>(&self, name: &str) -> Outcome<T> {
        self.option(name)?.ok_or_else(|| {
            Diagnostic::new(format!("`{}` needs the argument `{name}`", self.builtin.name()))
                .help(format!("the call is {}", self.builtin.signature))
        })
    }

    pub fn flag(&self, name: &str) -> Outcome<bool> {
        Ok(self.option(name)?.unwrap_or(false))
    }

    /// A whole number from `least` up, within a limit.
    pub fn count(&self, name: &str, default: Option<u64>, least: u64, limit: Limit) -> Outcome<u64> {
        let Some(Whole(n)) = (if default.is_some() { self.option(name)? } else { Some(self.get(name)?) }) else {
            return Ok(default.unwrap_or(least));
        };
        if n < (least as i64).into() {
            return Err(self.wrong(name, &format!("at least {least}")));
        }
        self.control.allow(limit, n.to_f64()).map_err(|error| self.blame(name, error))?;
        Ok(n.to_f64() as u64)
    }

    pub fn bits(&self) -> Outcome<u32> {
        const FEWEST: u64 = 8;
        Ok(self.count("bits", Some(DOUBLE.into()), FEWEST, Limit::Precision)? as u32)
    }

    pub fn seed(&self) -> Outcome<u64> {
        const SEEDS: RangeInclusive<i64> = 0..=i64::MAX;
        let Some(Whole(seed)) = self.option("seed")? else { return Ok(1) };
        seed.to_i64()
            .filter(|seed| SEEDS.contains(seed))
            .map(|seed| seed as u64)
            .ok_or_else(|| self.wrong("seed", "from 0 to 2^63 - 1"))
    }

    /// One of some named alternatives; the first by default.
    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&'static str, T)]) -> Outcome<T> {
        let word = match self.raw(name).map(|argument| &argument.value) {
            None => return Ok(choices[0].1),
            Some(Value::Text(text)) => text.to_string(),
            Some(other) => {
                other.as_polynomial().and_then(|p| p.as_symbol()).map(|symbol| symbol.to_string()).unwrap_or_default()
            }
        };
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
            let error = self
                .wrong(name, &format!("one of {}", joined(choices.iter().map(|choice| format!("\"{}\"", choice.0)))))
                .label("");
            match similar(&word, choices.iter().map(|choice| choice.0)) {
                Some(other) => error.help(format!("did you mean \"{other}\"?")),
                None => error,
            }
        })
    }

    pub fn system(&mut self, name: &str) -> Outcome<System> {
        let system: System = self.get(name)?;
        if !matches!(self.raw(name).map(|argument| &argument.value), Some(Value::System(_))) {
            self.note_imaginary_unit(&system)?;
        }
        Ok(system)
    }

    pub fn note_imaginary_unit(&mut self, system: &System) -> Outcome<()> {
        let symbols = [(system.unknowns().to_vec(), "an unknown"), (system.parameters(), "a free parameter")];
        for (symbols, role) in symbols {
            if let Some(symbol) = symbols.iter().find(|symbol| matches!(symbol.name(), "pi" | "π")) {
                self.evaluator
                    .note(format!("`{symbol}` is {role} here, and not a number; write a decimal for that"))?;
            }
            for symbol in symbols.iter().filter(|symbol| matches!(symbol.name(), "i" | "I")) {
                self.evaluator.note(format!("`{symbol}` is {role} here; the imaginary unit is `im`"))?;
            }
        }
        Ok(())
    }
}

pub(super) struct Whole(pub Rational);
/// A list of coordinates, or a root from `solve`.
pub(super) struct Point(pub Vec<Polynomial>);
/// One region, or a list of them.
pub(super) struct Regions(pub Vec<Region>);
pub(super) struct Callable(pub Value);

macro_rules! arguments {
    ($($type:ty, $wanted:literal: |$value:pat_param, $control:pat_param| $convert:expr;)*) => {$(
        impl FromValue for $type {
            const WANTED: &str = $wanted;
            fn from_value($value: &Value, $control: &Control) -> Outcome<Option<Self>> { Ok($convert) }
        }
    )*};
}

fn each<T: FromValue>(value: &Value, control: &Control) -> Outcome<Option<Vec<T>>> {
    value.as_list().map_or(Ok(None), |items| items.iter().map(|item| T::from_value(item, control)).collect())
}

arguments! {
    Value, "a value": |value, _| Some(value.clone());
    bool, "true or false": |value, _| if let Value::Bool(truth) = value { Some(*truth) } else { None };
    Scalar, "a number": |value, _| if let Value::Number(x) = value { Some(x.clone()) } else { None };
    Exact, "a number": |value, control| Scalar::from_value(value, control)?.map(|x| x.to_exact()).transpose()?;
    Whole, "a whole number": |value, control| Scalar::from_value(value, control)?.and_then(|x| x.as_rational().filter(|n| n.is_integer()).cloned().map(Whole));
    Polynomial, "a polynomial or a number": |value, _| value.as_polynomial();
    Symbol, "a symbol": |value, _| value.as_polynomial().and_then(|p| p.as_symbol());
    Arc<str>, "a string": |value, _| if let Value::Text(text) | Value::Verbatim(text) = value { Some(text.clone()) } else { None };
    Basis, "monomial, chebyshev, legendre or a recurrence": |value, _| if let Value::Basis(basis) = value { Some(basis.clone()) } else { None };
    Region, "an interval or a disc": |value, _| if let Value::Region(region) = value { Some((**region).clone()) } else { None };
    Regions, "an interval, a disc or a list of them": |value, control| each(value, control)?.or(Region::from_value(value, control)?.map(|one| vec![one])).map(Regions);
    Vec<Value>, "a list": |value, _| super::fields::items(value).map(<[_]>::to_vec);
    Vec<Scalar>, "a list of numbers": |value, control| each(value, control)?;
    Vec<Symbol>, "a list of symbols": |value, control| each(value, control)?.or(Symbol::from_value(value, control)?.map(|one| vec![one]));
    Vec<Polynomial>, "a list of polynomials or numbers": |value, control| each(value, control)?;
    Arc<ResultantMatrix>, "a Cayley, Sylvester or Macaulay matrix": |value, _| if let Value::Resultant(matrix) = value { Some(matrix.clone()) } else { None };
    Callable, "a function": |value, control| match value {
        Value::Function(_) => Some(Callable(value.clone())),
        _ => Symbol::from_value(value, control)?.and_then(|name| builtins::find(name.name())).map(|builtin| Callable(Value::Builtin(builtin))),
    };
    Point, "a list of coordinates, or a root from `solve`": |value, control| match value {
        Value::Record(root) => root.get("exact").filter(|exact| exact.as_list().is_some()).or(root.get("point")).map_or(Ok(None), |point| each(point, control))?,
        _ => each(value, control)?,
    }.map(Point);
    Arc<Matrix<Polynomial>>, "a matrix": |value, control| match each::<Vec<Polynomial>>(value, control)? {
        Some(rows) if rows.first().is_some_and(|first| !first.is_empty() && rows.iter().all(|row| row.len() == first.len())) => {
            Some(Arc::new(Matrix::from_fn(rows.len(), rows[0].len(), |i, j| rows[i][j].clone())))
        }
        _ => value.as_matrix(control)?,
    };
    System, "a system or a list of polynomials": |value, control| match value {
        Value::System(system) => Some((**system).clone()),
        _ => each(value, control)?.or(value.as_polynomial().map(|p| vec![p])).map(System::from_polynomials).transpose()?,
    };
}
