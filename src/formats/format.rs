//! The formats of other solvers, and how a file's format is recognized.

use std::path::Path;

use super::reader::Misread;
use super::unknowns::Unknowns;
use super::{bertini, msolve, phc};
use crate::control::Control;
use crate::formula::Problem;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Phc,
    Msolve,
    Bertini,
}

impl Format {
    pub fn from_name(path: &Path) -> Option<Self> {
        match path.extension().or(path.file_name())?.to_str()?.to_ascii_lowercase().as_str() {
            "phc" => Some(Self::Phc),
            "ms" => Some(Self::Msolve),
            "input" => Some(Self::Bertini),
            _ => None,
        }
    }

    /// What the content looks like, or failing that what the name says. A `.res` file is always a script.
    pub fn of(path: &Path, text: &str) -> Option<Self> {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("res")) {
            return None;
        }
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let (first, second) = (lines.next().unwrap_or(""), lines.next().unwrap_or(""));
        let is_count = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
        let is_names = first.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && first.chars().all(|c| c.is_alphanumeric() || "_[], ".contains(c));
        let declares = |statement: &str| {
            statement.split_whitespace().take(2).any(|word| matches!(word, "variable_group" | "hom_variable_group"))
        };
        if first.split_whitespace().count() <= 2 && first.split_whitespace().all(is_count) && text.contains(';') {
            Some(Self::Phc)
        } else if is_names && is_count(second) {
            Some(Self::Msolve)
        } else if text
            .split(['\n', ';'])
            .any(|statement| !statement.trim_start().starts_with(['#', '%']) && declares(statement))
        {
            Some(Self::Bertini)
        } else {
            Self::from_name(path)
        }
    }

    pub fn name(self) -> &'static str {
        ["PHCpack", "msolve", "Bertini"][self as usize]
    }

    /// The system in normalized text, and the unknowns that had to be renamed.
    pub fn read(self, text: &str, control: &Control) -> Result<(Problem, Vec<String>), Misread> {
        let mut unknowns = Unknowns::new(text, control);
        let polynomials = match self {
            Self::Phc => phc::read(text, &mut unknowns, control),
            Self::Msolve => msolve::read(text, &mut unknowns, control),
            Self::Bertini => bertini::read(text, &mut unknowns, control),
        }?;
        let system = Problem::new(polynomials, Vec::new(), Some(unknowns.order))
            .map_err(|error| Misread { range: 0..0, error })?;
        Ok((system, unknowns.renamed))
    }
}
