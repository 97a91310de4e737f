//! Numbers, polynomials and systems from text, for programs that use the library.

use std::str::FromStr;
use std::sync::Arc;

use super::builtins;
use super::eval::Evaluator;
use crate::control::Control;
use crate::number::{Exact, Rational, Scalar};
use crate::poly::{Polynomial, System};
use crate::syntax::ast::{Expr, Kind};
use crate::syntax::{Diagnostic, Outcome, Source, parse};
use crate::value::FromValue;

/// What printed values can hold. None of them touches a file.
const FUNCTIONS: [&str; 5] = ["sqrt", "float", "system", "interval", "disc"];

/// Text that stands for a value may come from anywhere, so it is not run as a program.
fn check_is_plain(expr: &Expr) -> Outcome<()> {
    let parts: Vec<&Expr> = match &expr.kind {
        Kind::Number(_) | Kind::Name(_) => Vec::new(),
        Kind::Negate(operand) => vec![operand],
        Kind::Chain(first, rest) => [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand)).collect(),
        Kind::Power(sides) | Kind::Equation(sides) => sides.iter().collect(),
        Kind::List(items) => items.iter().collect(),
        Kind::Index(base, indices) => [&**base].into_iter().chain(indices).collect(),
        Kind::Call(name, arguments) if FUNCTIONS.contains(&&*name.text()) => arguments.iter().collect(),
        _ => {
            let error = Diagnostic::new("only arithmetic can be parsed to a value").at(&expr.range);
            return Err(error.with_help("a `Session` runs any code"));
        }
    };
    parts.into_iter().try_for_each(check_is_plain)
}

fn parsed<T: FromValue>(text: &str) -> Outcome<T> {
    let (source, control, mut silent) = (Source::new("text", text), Control::default(), |_| Ok(()));
    let mut value = || {
        let wrong = |found: &str| Diagnostic::new(format!("expected {}, but this is {found}", T::WANTED));
        let [expr] = &parse(&source.text, builtins::exists, &control)?[..] else {
            return Err(wrong("not one expression"));
        };
        check_is_plain(expr)?;
        let value = Evaluator::new(Arc::default(), source.clone(), &control, &mut silent).operand(expr)?;
        T::from_value(&value, &control)?.ok_or_else(|| wrong(&value.described()))
    };
    value().map_err(|error| error.at(&(0..source.text.len())).within(&source))
}

macro_rules! from_str {
    ($($type:ty),*) => {$(
        /// Reads arithmetic in the syntax of the language, and so all that this type prints.
        impl FromStr for $type {
            type Err = Diagnostic;

            fn from_str(text: &str) -> Outcome<Self> {
                parsed(text)
            }
        }
    )*};
}

from_str!(Rational, Exact, Scalar, Polynomial, System);
