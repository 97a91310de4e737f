//! Systems from PHCpack's and msolve's files, and how a file's format is recognized.

use std::ops::Range;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Cursor, Reading};
use super::{RESERVED, bertini};
use crate::control::Control;
use crate::error::{Error, counted};
use crate::number::{Exact, Scalar};
use crate::poly::{Polynomial, Symbol, System};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Phc,
    Msolve,
    Bertini,
}

/// An error at a place in a file.
#[derive(Debug)]
pub(crate) struct Misread {
    pub range: Range<usize>,
    pub error: Error,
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
}

/// A file's unknowns, in order, under names that the language accepts.
pub(super) struct Unknowns<'a> {
    /// Every word of the file, which a new name must not take.
    text: &'a str,
    known: FxHashMap<String, Symbol>,
    taken: FxHashSet<Symbol>,
    pub order: Vec<Symbol>,
    renamed: Vec<String>,
}

impl<'a> Unknowns<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, known: FxHashMap::default(), taken: FxHashSet::default(), order: Vec::new(), renamed: Vec::new() }
    }

    pub fn get(&self, name: &str) -> Option<Polynomial> {
        self.known.get(name).map(|&symbol| symbol.into())
    }

    pub fn declare(&mut self, name: &str) -> Result<Polynomial, Error> {
        if self.known.contains_key(name) {
            return Err(Error::undefined(format!("the unknown `{name}` is declared twice")));
        }
        let mut legal =
            name.replace("][", "_").replace([',', '.'], "_").replace('\'', "_prime").replace(['[', ']', '{', '}'], "");
        let is_word =
            |legal: &str| self.text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == legal);
        while RESERVED.contains(&legal.as_str())
            || self.taken.contains(&Symbol::new(&legal))
            || legal != name && is_word(&legal)
        {
            legal.push('_');
        }
        let symbol = Symbol::new(&legal);
        self.renamed.extend((legal != name).then(|| format!("`{name}` as `{legal}`")));
        self.known.insert(name.to_owned(), symbol);
        self.taken.insert(symbol);
        self.order.push(symbol);
        Ok(symbol.into())
    }

    /// Declares a list of names with commas between them.
    pub fn declare_all(&mut self, cursor: &mut Cursor) -> Reading<()> {
        loop {
            let (name, range) = cursor.name()?;
            self.declare(name).map_err(|error| Misread { range, error })?;
            if !cursor.take(",") || cursor.peek().is_empty() {
                return Ok(());
            }
        }
    }
}

pub(super) fn imaginary_unit() -> Polynomial {
    Scalar::from(Exact::im()).into()
}

/// The system in normalized text, and the unknowns that had to be renamed.
pub(crate) fn read_system(text: &str, format: Format, control: &Control) -> Result<(System, Vec<String>), Misread> {
    let mut unknowns = Unknowns::new(text);
    let polynomials = match format {
        Format::Phc => phc(text, &mut unknowns, control),
        Format::Msolve => msolve(text, &mut unknowns, control),
        Format::Bertini => bertini::read(text, &mut unknowns, control),
    }?;
    Ok((System::new(polynomials, unknowns.order).map_err(|error| Misread { range: 0..0, error })?, unknowns.renamed))
}

/// Where the first line that is not blank ends.
fn end_of_line(text: &str, from: usize) -> usize {
    let start = text.len() - text[from..].trim_start().len();
    text[start..].find('\n').map_or(text.len(), |length| start + length)
}

fn phc(text: &str, unknowns: &mut Unknowns, control: &Control) -> Reading<Vec<Polynomial>> {
    let body = end_of_line(text, 0);
    let mut cursor = Cursor::new(&text[..body], 0, control);
    let Ok(count) = cursor.peek().parse::<usize>() else { return Err(cursor.unexpected("the number of equations")) };
    cursor.next();
    let (declared, range) = cursor.next();
    let declared = declared.parse::<usize>().ok().filter(|_| cursor.peek().is_empty());
    let mut cursor = Cursor::new(text, if declared.is_some() { body } else { range.start }, control);
    let mut lookup = |name: &str| match name {
        "i" | "I" => Ok(imaginary_unit()),
        _ => unknowns.get(name).map_or_else(|| unknowns.declare(name), Ok),
    };
    let mut polynomials = Vec::new();
    while polynomials.len() < count {
        if cursor.peek().is_empty() {
            let (wanted, found) = (counted(count, "equation"), polynomials.len());
            return Err(Misread {
                range: 0..body,
                error: Error::undefined(format!("the first line promises {wanted}, but the file has {found}")),
            });
        }
        polynomials.push(cursor.sum(&mut lookup)?);
        cursor.expect(";")?;
    }
    if let Some(declared) = declared.filter(|&declared| declared != unknowns.order.len()) {
        let message = format!(
            "the first line promises {}, but the equations hold {}",
            counted(declared, "unknown"),
            unknowns.order.len()
        );
        return Err(Misread { range, error: Error::undefined(message) });
    }
    Ok(polynomials)
}

fn msolve(text: &str, unknowns: &mut Unknowns, control: &Control) -> Reading<Vec<Polynomial>> {
    let second = end_of_line(text, 0);
    let mut cursor = Cursor::new(&text[..second], 0, control);
    unknowns.declare_all(&mut cursor)?;
    if !cursor.peek().is_empty() {
        return Err(cursor.unexpected("`,` between the unknowns"));
    }
    let mut cursor = Cursor::new(text, second, control);
    if cursor.peek().is_empty() || !cursor.peek().bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(cursor.unexpected("the characteristic, 0"));
    }
    let (characteristic, range) = cursor.next();
    if !characteristic.trim_start_matches('0').is_empty() {
        let error = Error::undefined(format!("the characteristic {characteristic:.30} is not supported: only 0 is"))
            .with_help("roots are found in the complex numbers, not in a finite field");
        return Err(Misread { range, error });
    }
    cursor.take(",");
    let mut lookup = |name: &str| {
        unknowns
            .get(name)
            .ok_or_else(|| Error::undefined(format!("`{name}` is not among the unknowns in the first line")))
    };
    let mut polynomials = vec![cursor.sum(&mut lookup)?];
    while cursor.take(",") && !cursor.peek().is_empty() {
        polynomials.push(cursor.sum(&mut lookup)?);
    }
    _ = cursor.take(";") || cursor.take(":");
    if cursor.peek().is_empty() { Ok(polynomials) } else { Err(cursor.unexpected("`,` or an operator")) }
}
