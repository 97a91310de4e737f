//! The built-in functions. Each is one record, from which its help, its reference entry and its tests are made.

mod bases;
mod conditioning;
mod eigenproblems;
mod general;
mod input_output;
mod matrices;
mod numbers;
mod polynomials;
mod resultants;
mod roots;
mod studies;
mod systems;

use super::Value;
use super::arguments::Arguments;
use super::diagnostic::Outcome;

#[derive(Debug)]
pub(crate) struct Builtin {
    /// Arguments are matched against it. `...` takes any number of values, and `x = ...` any named ones.
    pub signature: &'static str,
    pub summary: &'static str,
    /// The mathematics, the conventions and the fields.
    pub details: &'static str,
    /// Code, and what it prints.
    pub examples: &'static [(&'static str, &'static str)],
    pub(super) run: fn(&mut Arguments) -> Outcome<Value>,
}

pub(crate) const GROUPS: [(&str, &[Builtin]); 12] = [
    ("General", general::ALL),
    ("Numbers", numbers::ALL),
    ("Polynomials", polynomials::ALL),
    ("Bases", bases::ALL),
    ("Matrices", matrices::ALL),
    ("Systems", systems::ALL),
    ("Resultant matrices", resultants::ALL),
    ("Eigenproblems", eigenproblems::ALL),
    ("Conditioning", conditioning::ALL),
    ("Studies", studies::ALL),
    ("Roots", roots::ALL),
    ("In and out", input_output::ALL),
];

pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> {
    GROUPS.iter().flat_map(|group| group.1)
}

pub(crate) fn find(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.signature.strip_prefix(name).is_some_and(|rest| rest.starts_with('(')))
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        self.signature.split('(').next().unwrap_or_default()
    }

    /// Each parameter's name, and whether it is written with a default.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, bool)> {
        let list = &self.signature[self.name().len() + 1..self.signature.len() - 1];
        list.split(", ").map(|parameter| match parameter.split_once(" = ") {
            Some((name, default)) if default != "..." => (name, true),
            _ => (parameter, false),
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::Session;

    #[test]
    fn every_example_prints_what_it_says() {
        for builtin in super::all() {
            assert!(!builtin.examples.is_empty(), "{} has no example", builtin.name());
            for (code, wanted) in builtin.examples {
                let folder = tempfile::tempdir().unwrap();
                let placed = code.replace("\"demo.", &format!("\"{}/demo.", folder.path().display()));
                let printed = Session::default().run(&placed).unwrap_or_else(|error| panic!("{error}"));
                assert_eq!(printed.trim_end(), *wanted, "{code}");
            }
        }
    }
}
