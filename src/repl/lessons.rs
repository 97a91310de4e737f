//! The built-in lessons.

use std::sync::Arc;

use crate::error::joined;
use crate::syntax::{Diagnostic, Outcome, Source, similar};

macro_rules! lessons {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../examples/lessons/", $name, ".res")))),*] };
}

const LESSONS: [(&str, &str); 15] = lessons![
    "resultant",
    "roots",
    "cramer",
    "determinant",
    "instability",
    "dimensions",
    "exact",
    "bits",
    "remedies",
    "cure",
    "arm",
    "eliminating",
    "rivals",
    "zoom",
    "smooth"
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    LESSONS.iter().map(|lesson| lesson.0)
}

pub(super) fn list() -> String {
    let line = |(k, (name, text)): (usize, &(&str, &str))| {
        format!("{:>3}  {name:<12} {}\n", k + 1, text.lines().next().unwrap_or("").trim_start_matches(['#', ' ']))
    };
    LESSONS.iter().enumerate().map(line).collect::<String>()
        + "Start one with :lesson NAME at the prompt, or resrepl --lesson NAME --step.\n"
}

/// By name or by number.
pub(super) fn find(name: &str) -> Outcome<Arc<Source>> {
    let lesson =
        (1..).zip(LESSONS).find(|(number, lesson): &(usize, _)| lesson.0 == name || name.parse() == Ok(*number));
    lesson.map(|(_, (name, text))| Source::new(format!("lesson {name}"), text)).ok_or_else(|| {
        let help = similar(name, names())
            .map_or_else(|| format!("the lessons are {}", joined(names())), |other| format!("did you mean `{other}`?"));
        Diagnostic::new(format!("there is no lesson `{name}`")).with_help(help)
    })
}
