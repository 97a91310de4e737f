//! Systems from Bertini's classic input files.

use rustc_hash::FxHashMap;

use super::Misread;
use super::expression::{Cursor, Reading};
use super::read::{Unknowns, imaginary_unit};
use crate::control::Control;
use crate::error::Error;
use crate::poly::Polynomial;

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

pub(super) fn read(text: &str, unknowns: &mut Unknowns, control: &Control) -> Reading<Vec<Polynomial>> {
    let text = without_comments(text);
    let mut cursor = Cursor::new(&text, 0, control);
    if cursor.take("CONFIG") {
        while !cursor.take("END") {
            if cursor.next().0.is_empty() {
                return Err(cursor.unexpected("`END;` after the configuration"));
            }
        }
        cursor.take(";");
    }
    cursor.take("INPUT");
    let (mut functions, mut values) = (Vec::new(), FxHashMap::<&str, Polynomial>::default());
    while !cursor.peek().is_empty() && cursor.peek() != "END" {
        if cursor.take(";") {
            continue;
        }
        let (word, range) = cursor.name()?;
        if cursor.take("=") {
            if unknowns.get(word).is_some() || values.contains_key(word) || word == "I" {
                return Err(Misread {
                    range,
                    error: Error::undefined(format!("`{word}` already has a meaning, and cannot be assigned")),
                });
            }
            let value = cursor.sum(&mut |name| {
                unknowns
                    .get(name)
                    .or_else(|| values.get(name).cloned())
                    .or_else(|| (name == "I").then(imaginary_unit))
                    .ok_or_else(|| match name {
                        "Pi" => Error::undefined("`Pi` is transcendental, so it has no exact value here")
                            .with_help("write a decimal in its place"),
                        _ => Error::undefined(format!("`{name}` is not an unknown, and has no value yet")),
                    })
            })?;
            values.insert(word, value);
        } else if let Some((_, why)) = REFUSED.iter().find(|refused| refused.0 == word) {
            return Err(Misread {
                range,
                error: Error::undefined(format!("`{word}` defines no exact affine system")).with_help(*why),
            });
        } else if matches!(word, "variable_group" | "variable") {
            unknowns.declare_all(&mut cursor)?;
        } else if matches!(word, "function" | "constant" | "subfunction") {
            let mut names = vec![cursor.name()?];
            while cursor.take(",") {
                names.push(cursor.name()?);
            }
            functions.extend(names.into_iter().filter(|_| word == "function"));
        } else if word.eq_ignore_ascii_case("END") {
            break;
        } else {
            let error = Error::undefined(format!("`{word}` is neither a declaration nor assigned a value"));
            return Err(Misread {
                range,
                error: error.with_help("statements are `variable_group`, `function`, `constant` and `name = ...`"),
            });
        }
        cursor.expect(";")?;
    }
    let defined = |(name, range)| {
        values.get(name).cloned().ok_or_else(|| Misread {
            range,
            error: Error::undefined(format!("the function `{name}` is never defined")),
        })
    };
    functions.into_iter().map(defined).collect()
}
