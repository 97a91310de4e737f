//! The unknowns of another solver's file.

use rustc_hash::{FxHashMap, FxHashSet};

use super::reader::{Node, Reading};
use super::text::RESERVED;
use crate::control::Control;
use crate::error::Error;
use crate::formula::Expression;
use crate::number::Exact;
use crate::poly::Symbol;

/// A file's unknowns, in order, under names that the language accepts.
pub(super) struct Unknowns<'a> {
    /// Every word of the file, which a new name must not take.
    text: &'a str,
    known: FxHashMap<String, Symbol>,
    taken: FxHashSet<Symbol>,
    pub order: Vec<Symbol>,
    pub renamed: Vec<String>,
    control: &'a Control,
}

impl<'a> Unknowns<'a> {
    pub fn new(text: &'a str, control: &'a Control) -> Self {
        let (known, taken, order, renamed) = Default::default();
        Self { text, known, taken, order, renamed, control }
    }

    pub fn get(&self, name: &str) -> Option<Expression> {
        self.known.get(name).map(|&symbol| symbol.into())
    }

    pub fn declare(&mut self, name: &str) -> Result<Expression, Error> {
        if self.known.contains_key(name) {
            return Err(Error::undefined(format!("the unknown `{name}` is declared twice")));
        }
        let mut legal =
            name.replace("][", "_").replace([',', '.'], "_").replace('\'', "_prime").replace(['[', ']', '{', '}'], "");
        let is_word =
            |legal: &str| self.text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == legal);
        while RESERVED.contains(&legal.as_str())
            || Symbol::known(&legal).is_some_and(|symbol| self.taken.contains(&symbol))
            || legal != name && is_word(&legal)
        {
            legal.push('_');
        }
        let symbol = Symbol::checked(&legal, self.control)?;
        self.renamed.extend((legal != name).then(|| format!("`{name}` as `{legal}`")));
        self.known.insert(name.to_owned(), symbol);
        self.taken.insert(symbol);
        self.order.push(symbol);
        Ok(symbol.into())
    }

    pub fn declare_all<'n>(&mut self, mut names: impl Iterator<Item = Node<'n>>) -> Reading<()> {
        names.try_for_each(|name| self.declare(name.text()).map(drop).map_err(|error| name.blame(error)))
    }
}

pub(super) fn imaginary_unit() -> Expression {
    Exact::im().into()
}
