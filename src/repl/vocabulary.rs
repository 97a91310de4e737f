//! The words of the terminal that are no part of the language.

use crate::control::Limit;
use crate::error::joined;

/// Before each further line of an input.
pub(super) const CONTINUATION: &str = "...  ";

pub(super) struct Command {
    pub name: &'static str,
    pub arguments: &'static str,
    pub effect: &'static str,
}

impl Command {
    const fn new(name: &'static str, arguments: &'static str, effect: &'static str) -> Self {
        Self { name, arguments, effect }
    }
}

pub(super) static COMMANDS: [Command; 10] = [
    Command::new(":help", "[NAME]", "these commands, or a function; also ?NAME"),
    Command::new(":vars", "", "the names that have values"),
    Command::new(":clear", "[NAME ...]", "forget these names, or all"),
    Command::new(":time", "CODE", "run code, and say how long it took"),
    Command::new(":digits", "[N]", "show floats with N digits; without N, with all"),
    Command::new(":limit", "[NAME=N]", "show the limits, or raise one"),
    Command::new(":save", "FILE", "write a script that rebuilds the present state; :save! never asks"),
    Command::new(":load", "FILE", "run a script, or solve another solver's file"),
    Command::new(":lesson", "[NAME]", "list the lessons, or step through one"),
    Command::new(":quit", "", "leave; also exit, quit and Ctrl-D"),
];

/// From `NAME=N`.
pub(super) fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, value) = text.split_once('=').ok_or("write NAME=N, as in degree=200000")?;
    let limit = Limit::ALL.into_iter().find(|limit| limit.name() == name.trim());
    let limit = limit.ok_or_else(|| format!("the limits are {}", joined(Limit::ALL.map(Limit::name))))?;
    let value = value
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|value| value.fract() == 0.0 && (1.0..=limit.ceiling() as f64).contains(value));
    Ok((
        limit,
        value.ok_or_else(|| format!("`{}` is a whole number from 1 to {}", limit.name(), limit.ceiling()))? as u64,
    ))
}
