//! The refusal of a job that needs numbers and was given symbols.

use super::symbol::Symbol;
use crate::error::{Error, joined};

/// What holds the symbols.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Holder {
    System,
    Matrix,
    Root,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FreeParameters {
    pub job: String,
    /// Never empty.
    pub symbols: Vec<Symbol>,
    pub holder: Holder,
}

impl FreeParameters {
    /// More would not help anyone to find the mistake.
    pub const MOST_SHOWN: usize = 6;

    pub fn check(job: &str, symbols: Vec<Symbol>, holder: Holder) -> Result<(), Self> {
        if symbols.is_empty() { Ok(()) } else { Err(Self { job: job.to_owned(), symbols, holder }) }
    }
}

impl From<FreeParameters> for Error {
    fn from(FreeParameters { job, symbols, .. }: FreeParameters) -> Self {
        let names = joined(symbols.iter().take(FreeParameters::MOST_SHOWN).map(|symbol| format!("`{symbol}`")));
        let more = if symbols.len() > FreeParameters::MOST_SHOWN { ", …" } else { "" };
        let verb = if symbols.len() == 1 { "has" } else { "have" };
        Self::undefined(format!("{job} needs numbers, but {names}{more} {verb} no value"))
            .with_help("substitute values first")
    }
}
