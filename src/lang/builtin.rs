//! The one record from which a built-in's matching of arguments, its help, its reference entry and its tests are made.

use super::arguments::Arguments;
use super::signature::Signature;
use crate::syntax::Outcome;
use crate::value::Value;

#[derive(Debug)]
pub(super) struct Builtin {
    /// See [`Signature`].
    pub signature: &'static str,
    pub summary: &'static str,
    /// The mathematics, the conventions and the fields.
    pub details: &'static str,
    /// Code, and what it prints.
    pub examples: &'static [(&'static str, &'static str)],
    pub run: fn(&mut Arguments) -> Outcome<Value>,
}

impl Builtin {
    pub fn call(&self) -> Signature {
        Signature(self.signature)
    }

    pub fn name(&self) -> &'static str {
        self.call().name()
    }
}
