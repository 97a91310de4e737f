//! Systems from Bertini's classic input files.

use rustc_hash::FxHashMap;

use super::reader::{Node, Reader, Reading, Rule};
use super::unknowns::{Unknowns, imaginary_unit};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::formula::Expression;
use crate::poly::Symbol;

/// Declarations that define no exact affine system, and why.
const REFUSED: [(&str, &str); 6] = [
    ("hom_variable_group", "its unknowns are projective; use `variable_group`, with one of them set to 1"),
    ("random", "its value is not fixed; use `constant`, and give a value"),
    ("random_real", "its value is not fixed; use `constant`, and give a value"),
    ("parameter", "it belongs to a homotopy; use `constant`, and give a value"),
    ("pathvariable", "it belongs to a homotopy; use `constant`, and give a value"),
    ("definedSubfunction", "its definition is not in the file"),
];

/// The text with each comment replaced by as many spaces as it has bytes.
fn without_comments(text: &str) -> String {
    let blanked = |line: &str| {
        line.find('%').map_or(line.to_owned(), |start| line[..start].to_owned() + &" ".repeat(line.len() - start))
    };
    text.split('\n').map(blanked).collect::<Vec<_>>().join("\n")
}

pub(super) fn read(text: &str, unknowns: &mut Unknowns, control: &Control) -> Reading<Vec<Expression>> {
    let text = without_comments(text);
    let mut reader = Reader::new(&text, control);
    reader.takes_formulas = true;
    reader.take(Rule::bertini_start, None, "`END;` after the configuration")?;
    let (mut functions, mut values) = (Vec::new(), FxHashMap::<&str, Expression>::default());
    while !reader.is_at_end() {
        let statement = reader.take(Rule::bertini_statement, Some(';'), "`;`")?;
        let mut names = statement.all(Rule::name);
        let Some(first) = names.next() else {
            if statement.all(Rule::end_word).next().is_some() {
                break;
            }
            continue;
        };
        match (first.text(), statement.all(Rule::sum).next()) {
            (name, Some(_)) if unknowns.get(name).is_some() || values.contains_key(name) || name == "I" => {
                return Err(
                    first.blame(Error::undefined(format!("`{name}` already has a meaning, and cannot be assigned")))
                );
            }
            (name, Some(sum)) => {
                _ = values.insert(name, reader.sum(&sum, &mut |name| value_of(name, unknowns, &values))?)
            }
            ("variable_group" | "variable", None) => unknowns.declare_all(names)?,
            ("function", None) => functions.extend(names),
            ("constant" | "subfunction", None) => {}
            (word, None) => return Err(first.blame(refusal(word))),
        }
    }
    let defined = |name: &Node| {
        let undefined = || Error::undefined(format!("the function `{}` is never defined", name.text()));
        values.get(name.text()).cloned().ok_or_else(|| name.blame(undefined()))
    };
    functions.iter().map(defined).collect()
}

fn value_of(name: &str, unknowns: &Unknowns, values: &FxHashMap<&str, Expression>) -> Result<Expression> {
    match (unknowns.get(name).or_else(|| values.get(name).cloned()), name) {
        (Some(value), _) => Ok(value),
        (None, "I") => Ok(imaginary_unit()),
        (None, "Pi") => Ok(Symbol::new(if unknowns.get("pi").is_some() { "π" } else { "pi" }).into()),
        (None, _) => Err(Error::undefined(format!("`{name}` is not an unknown, and has no value yet"))),
    }
}

fn refusal(word: &str) -> Error {
    match REFUSED.iter().find(|(refused, _)| *refused == word) {
        Some((_, why)) => Error::undefined(format!("`{word}` defines no exact affine system")).with_help(*why),
        None => Error::undefined(format!("`{word}` is neither a declaration nor assigned a value"))
            .with_help("statements are `variable_group`, `function`, `constant` and `name = ...`"),
    }
}
