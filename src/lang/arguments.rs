//! A built-in's arguments: matched to its signature, and converted with errors that point at the culprit.

use std::cell::RefCell;
use std::ops::{Range, RangeInclusive};

use super::host::Host;
use super::signature::Signature;
use crate::algebra::Fraction;
use crate::control::{Control, Limit};
use crate::error::joined;
use crate::formula::Problem;
use crate::number::DOUBLE;
use crate::poly::{Symbol, System};
use crate::syntax::{Cause, Diagnostic, Outcome, give_values, similar};
use crate::value::{FromValue, Value, Whole, problem_of};

pub(super) struct Argument {
    pub name: Option<Symbol>,
    pub value: Value,
    /// With any special form that it is shown in.
    pub as_given: Value,
    pub range: Range<usize>,
}

impl Argument {
    pub fn new(name: Option<Symbol>, as_given: Value, range: Range<usize>) -> Self {
        Self { name, value: as_given.clone().plain(), as_given, range }
    }
}

pub(super) struct Arguments<'a> {
    signature: Signature,
    given: Vec<(&'static str, Argument)>,
    /// The names that the built-in has asked for.
    read: RefCell<Vec<&'static str>>,
    /// What a `...` in the signature took, with or without names.
    pub rest: Vec<Argument>,
    pub host: &'a mut dyn Host,
    pub control: &'a Control,
}

impl<'a> Arguments<'a> {
    pub fn new(
        signature: Signature,
        arguments: Vec<Argument>,
        host: &'a mut dyn Host,
        control: &'a Control,
    ) -> Outcome<Self> {
        let mut matched =
            Self { signature, given: Vec::new(), read: RefCell::default(), rest: Vec::new(), host, control };
        for argument in arguments {
            match matched.slot(argument.name, &argument.value).map_err(|error| error.at(&argument.range))? {
                Some(slot) => matched.given.push((slot, argument)),
                None => matched.rest.push(argument),
            }
        }
        Ok(matched)
    }

    /// The parameter that takes the next argument; `None` if a `...` does.
    fn slot(&self, name: Option<Symbol>, value: &Value) -> Outcome<Option<&'static str>> {
        let (signature, function) = (self.signature, self.signature.name());
        let is_free = |name: &str| self.given.iter().all(|(taken, _)| *taken != name);
        let mut names = signature.parameters().map(|parameter| parameter.name);
        let Some(name) = name.map(Symbol::text) else {
            // The unknowns may stand where the digits would, and a second matrix where the solver would.
            let stands_in = |name: &'static str| match (name, value) {
                ("digits", Value::Polynomial(_) | Value::List(_)) => "unknowns",
                ("solver", _) if value.is_matrix() || value.as_list().is_some() => "B",
                _ => name,
            };
            let slot = names.find(|name| is_free(name) && !signature.starts_with_values()).map(|name| {
                Some(stands_in(name)).filter(|other| self.accepts(other) && is_free(other)).unwrap_or(name)
            });
            if slot.is_none() && !signature.takes_more_values() {
                return Err(
                    Diagnostic::new(format!("`{function}` got too many arguments")).with_help(signature.usage())
                );
            }
            return Ok(slot);
        };
        // Where any name may be given a value, only the options keep their own names.
        let (name, takes_any) = (&*name, signature.takes_any_names());
        match signature.parameters().find(|parameter| parameter.name == name && (parameter.has_default || !takes_any)) {
            Some(parameter) if is_free(name) => Ok(Some(parameter.name)),
            Some(_) => Err(Diagnostic::new(format!("`{name}` is given twice")).with_help(signature.usage())),
            None if takes_any => Ok(None),
            None => {
                let meant = similar(name, names).filter(|_| name.len() > 2);
                let help = meant.map_or_else(|| signature.usage(), |other| format!("did you mean `{other}`?"));
                Err(Diagnostic::new(format!("`{function}` has no option `{name}`")).with_help(help))
            }
        }
    }

    /// Says something, once for each statement.
    pub fn note(&mut self, text: impl Into<String>) -> Outcome<()> {
        self.host.note(text.into())
    }

    pub fn note_all(&mut self, notes: Vec<String>) -> Outcome<()> {
        notes.into_iter().try_for_each(|note| self.note(note))
    }

    pub fn raw(&self, name: &str) -> Option<&Argument> {
        debug_assert!(self.accepts(name), "{name} is not in the signature");
        let (name, argument) = self.given.iter().find(|(given, _)| *given == name)?;
        self.read.borrow_mut().push(name);
        Some(argument)
    }

    /// Tells of each option that was given, but that this use of the built-in never looked at.
    pub fn note_unread(&mut self) -> Outcome<()> {
        let read = self.read.take();
        let unread = self.given.iter().map(|(name, _)| name).filter(|name| !read.contains(name));
        self.note_all(unread.map(|name| format!("`{name}` has no effect here")).collect())
    }

    pub fn accepts(&self, name: &str) -> bool {
        self.signature.parameters().any(|parameter| parameter.name == name)
    }

    /// Puts an error that has no place yet at an argument.
    pub fn blame(&self, name: &str, error: impl Into<Diagnostic>) -> Diagnostic {
        self.raw(name).into_iter().fold(error.into(), |error, argument| error.at(&argument.range))
    }

    /// Points an error about a free parameter at the first argument, and words its remedy with that argument.
    pub fn placed(&self, error: Diagnostic) -> Diagnostic {
        /// A longer argument would only obscure the remedy.
        const LONGEST: usize = 20;
        let (Cause::FreeParameters(symbols), None, Some((_, first))) =
            (error.cause(), error.range(), self.given.first())
        else {
            return error;
        };
        let text = self.host.source().text.get(first.range.clone()).filter(|text| text.len() <= LONGEST);
        let help = text.map(|text| give_values(symbols, text));
        help.into_iter().fold(error, Diagnostic::with_help).at(&first.range).with_label("this has a free parameter")
    }

    pub fn wrong(&self, name: &str, wanted: &str) -> Diagnostic {
        let value = self.raw(name).map_or(&Value::Nothing, |argument| &argument.value);
        let error = Diagnostic::new(format!("in `{}`, `{name}` must be {wanted}", self.signature.name()));
        self.blame(name, error.with_label(format!("this is {}", value.described())).with_help(self.signature.usage()))
    }

    /// The error for an argument that cannot be taken as a type.
    pub fn unfit<T: FromValue>(&self, name: &str) -> Diagnostic {
        let hint = self.raw(name).and_then(|argument| T::hint(&argument.value));
        hint.into_iter().fold(self.wrong(name, T::WANTED), Diagnostic::with_help)
    }

    pub fn option<T: FromValue>(&self, name: &str) -> Outcome<Option<T>> {
        let Some(argument) = self.raw(name) else { return Ok(None) };
        T::from_value(&argument.value, self.control)
            .map_err(|error| error.at(&argument.range))?
            .map(Some)
            .ok_or_else(|| self.unfit::<T>(name))
    }

    pub fn get<T: FromValue>(&self, name: &str) -> Outcome<T> {
        self.option(name)?.ok_or_else(|| {
            Diagnostic::new(format!("`{}` needs the argument `{name}`", self.signature.name()))
                .with_help(self.signature.usage())
        })
    }

    /// For a built-in that shows its argument.
    pub fn as_given(&self, name: &str) -> Outcome<Value> {
        self.raw(name).map_or_else(|| self.get(name), |argument| Ok(argument.as_given.clone()))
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
        self.raw(name).map_or(Ok(choices[0].1), |argument| self.chosen(name, &argument.value, choices))
    }

    /// The alternative that an option, or one item of it, names.
    pub fn chosen<T: Copy>(&self, name: &str, value: &Value, choices: &[(&'static str, T)]) -> Outcome<T> {
        let word = match value {
            Value::Text(text) => text.to_string(),
            other => other.as_symbol().map(|symbol| symbol.to_string()).unwrap_or_default(),
        };
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
            let error = self
                .wrong(name, &format!("one of {}", joined(choices.iter().map(|choice| format!("\"{}\"", choice.0)))))
                .with_label("");
            match similar(&word, choices.iter().map(|choice| choice.0)) {
                Some(other) => error.with_help(format!("did you mean \"{other}\"?")),
                None => error,
            }
        })
    }

    pub fn system(&mut self, name: &str) -> Outcome<System> {
        let system: System = self.get(name)?;
        if !matches!(self.raw(name).map(|argument| &argument.value), Some(Value::System(_))) {
            self.note_likely_slips(system.unknowns(), &system.parameters())?;
        }
        Ok(system)
    }

    /// Equations of any kind, with all that they remember.
    pub fn problem(&mut self, name: &str, unknowns: Option<Vec<Symbol>>) -> Outcome<Problem> {
        let problem =
            problem_of(&self.as_given(name)?, unknowns, self.control).map_err(|error| self.blame(name, error))?;
        let problem = problem.ok_or_else(|| self.unfit::<Problem>(name))?;
        if !matches!(self.get(name)?, Value::System(_) | Value::Problem(_)) {
            self.note_likely_slips(problem.unknowns(), &problem.parameters())?;
        }
        Ok(problem)
    }

    /// A system whose coefficients may be fractions of its parameters, with its equations.
    pub fn system_with_fractions(&mut self, name: &str) -> Outcome<(Problem, Vec<Fraction>)> {
        let mut problem = self.problem(name, None)?;
        if problem.equations().iter().any(|f| f.as_fraction().is_none()) {
            problem = self.with_numbers(&problem)?;
        }
        let fractions = problem.fractions().map_err(|error| self.blame(name, error))?;
        fractions
            .iter()
            .try_for_each(|f| f.check_polynomial_in(problem.unknowns()))
            .map_err(|error| self.blame(name, error))?;
        Ok((problem, fractions))
    }

    /// With floats for π and the other constants.
    fn with_numbers(&self, problem: &Problem) -> Outcome<Problem> {
        let bits = if self.accepts("bits") { self.bits()? } else { problem.bits().unwrap_or(DOUBLE) };
        Ok(problem.map(&|f| f.with_numbers(bits, self.control), self.control)?)
    }

    /// A system for a job that needs numbers.
    pub fn numeric_system(&mut self, name: &str) -> Outcome<System> {
        let problem = self.problem(name, None)?;
        let has_constants = problem.parameters().iter().any(|x| x.is_pi())
            || problem.equations().iter().any(|f| f.as_fraction().is_none());
        let value = if has_constants { self.with_numbers(&problem)? } else { problem }.into();
        let system = System::from_value(&Value::plain(value), self.control)
            .map_err(|error| self.blame(name, error))?
            .expect("it is a system");
        system.check_numeric(&format!("`{}`", self.signature.name()))?;
        Ok(system)
    }

    fn note_likely_slips(&mut self, unknowns: &[Symbol], parameters: &[Symbol]) -> Outcome<()> {
        if let Some(pi) = unknowns.iter().find(|x| x.is_pi()) {
            self.note(format!("`{pi}` is an unknown here; name the others as the unknowns, and it is the number"))?;
        }
        for (symbols, role) in [(unknowns, "an unknown"), (parameters, "a free parameter")] {
            for symbol in symbols.iter().filter(|symbol| matches!(&*symbol.text(), "i" | "I")) {
                self.note(format!("`{symbol}` is {role} here; the imaginary unit is `im`"))?;
            }
        }
        Ok(())
    }
}
