//! The built-in lessons.

use std::sync::Arc;

use crate::error::joined;
use crate::render::{Style, folded_code};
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

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    LESSONS.iter().map(|lesson| lesson.0)
}

/// Each lesson's name, title and script.
pub(crate) fn all() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    LESSONS
        .into_iter()
        .map(|(name, text)| (name, text.lines().next().unwrap_or("").trim_start_matches(['#', ' ']), text))
}

pub(crate) fn list(style: Style) -> String {
    let lines: String = (1..).zip(all()).map(|(k, (name, title, _))| format!("{k:>3}  {name:<12} {title}\n")).collect();
    folded_code(&lines, style.width, 18).trim_end().to_owned()
        + "\nStart one with :lesson NAME at the prompt, or resrepl --lesson NAME --step.\n"
}

/// By name or by number.
pub(crate) fn find(name: &str) -> Outcome<Arc<Source>> {
    let lesson =
        (1..).zip(LESSONS).find(|(number, lesson): &(usize, _)| lesson.0 == name || name.parse() == Ok(*number));
    lesson.map(|(_, (name, text))| Source::new(format!("lesson {name}"), text)).ok_or_else(|| {
        let help = similar(name, names())
            .map_or_else(|| format!("the lessons are {}", joined(names())), |other| format!("did you mean `{other}`?"));
        Diagnostic::new(format!("there is no lesson `{name}`")).with_help(help)
    })
}
