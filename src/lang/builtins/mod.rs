//! The built-in functions. Each is one [`Builtin`].

mod algebra;
mod bases;
mod conditioning;
mod eigenproblems;
mod figures;
mod functions;
mod general;
mod input_output;
mod lists;
mod matrices;
mod numbers;
mod polynomials;
mod resultants;
mod roots;
mod solving;
mod studies;
mod systems;

use super::builtin::Builtin;

pub(super) const GROUPS: [(&str, &[Builtin]); 16] = [
    ("General", general::ALL),
    ("Lists and text", lists::ALL),
    ("Numbers", numbers::ALL),
    ("Elementary functions", functions::ALL),
    ("Polynomials", polynomials::ALL),
    ("Fractions, factors and ideals", algebra::ALL),
    ("Bases", bases::ALL),
    ("Matrices", matrices::ALL),
    ("Systems", systems::ALL),
    ("Resultant matrices", resultants::ALL),
    ("Eigenproblems", eigenproblems::ALL),
    ("Conditioning", conditioning::ALL),
    ("Studies", studies::ALL),
    ("Roots", roots::ALL),
    ("Tables and figures", figures::ALL),
    ("In and out", input_output::ALL),
];

pub(super) fn all() -> impl Iterator<Item = &'static Builtin> {
    GROUPS.iter().flat_map(|group| group.1)
}

pub(super) fn find(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.signature.strip_prefix(name).is_some_and(|rest| rest.starts_with('(')))
}

pub(super) fn exists(name: &str) -> bool {
    find(name).is_some()
}
