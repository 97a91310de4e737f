//! The built-in lessons, and the showing of a script statement by statement.

use std::sync::Arc;

use super::commands::Next;
use super::editor::highlighted;
use super::prompt::Prompt;
use super::terminal::Terminal;
use crate::lang::{Diagnostic, Outcome, Passage, Source, help, similar};
use crate::render::prose::{self, Piece};
use crate::render::text::{Style, wrapped};
use crate::render::{GREEK, Role};

pub(super) const PROMPT: &str = "step> ";

macro_rules! lessons {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../examples/lessons/", $name, ".res")))),*] };
}

const LESSONS: [(&str, &str); 11] = lessons![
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
    "arm"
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
    lesson.map(|(_, (name, text))| Source::new(format!("lesson {name}"), text, None)).ok_or_else(|| {
        let help = similar(name, names()).map_or_else(
            || format!("the lessons are {}", crate::poly::joined(names())),
            |other| format!("did you mean `{other}`?"),
        );
        Diagnostic::new(format!("there is no lesson `{name}`")).help(help)
    })
}

/// Prose for a terminal, with the simplest of LaTeX made readable.
fn readable(text: &str) -> String {
    let signs = [("cdot", '·'), ("times", '×'), ("approx", '≈'), ("dots", '…'), ("pm", '±'), ("le", '≤'), ("|", '‖')];
    let formula = |text: &str| {
        GREEK
            .iter()
            .chain(&signs)
            .fold(text.to_owned(), |text, (name, sign)| text.replace(&format!("\\{name}"), &sign.to_string()))
            .replace(['\\', '{', '}', '_'], "")
    };
    let piece = |piece| match piece {
        Piece::Text(text) => text.to_owned(),
        Piece::Code(code) => format!("`{code}`"),
        Piece::Formula { latex, .. } => formula(latex.trim()),
    };
    prose::pieces(text).into_iter().map(piece).collect()
}

fn passage(passage: &Passage, style: Style) -> String {
    let lines = wrapped(&readable(&passage.text), style.page_width().min(96));
    format!("\n{}\n", style.paint(if passage.is_heading { Role::Heading } else { Role::Plain }, &lines.join("\n")))
}

/// Shows the comments, each statement and its output. With a prompt it waits for Enter before each statement, and
/// runs anything else that is typed.
pub(super) fn present(terminal: &mut Terminal, source: Arc<Source>, mut prompt: Option<&mut Prompt>) -> Outcome<()> {
    let program = terminal.parse(source)?;
    if prompt.is_some() {
        terminal.write(
            &(terminal
                .style()
                .paint(Role::Aside, "Enter runs the statement shown. You can try anything first; :quit ends this.")
                + "\n"),
        )?;
    }
    for cell in program.cells() {
        let style = terminal.style();
        terminal.write(&cell.prose.iter().map(|text| passage(text, style)).collect::<String>())?;
        if cell.statements.is_empty() {
            continue;
        }
        let code = highlighted(&cell.code, &[], style).replace('\n', &format!("\n{:1$}", "", help::PROMPT.len()));
        terminal.write(&format!(
            "{}{}{code}\n",
            if cell.prose.is_empty() { "" } else { "\n" },
            style.paint(Role::Heading, help::PROMPT)
        ))?;
        while let Some(prompt) = &mut prompt {
            match prompt.read(terminal, PROMPT)? {
                Some(input) if input.trim().is_empty() => {
                    // The empty line is taken back, so that the output stands right under its statement.
                    let is_shown = super::colour::is_capable(&std::io::stdout()) && Prompt::is_attended();
                    terminal.write(if is_shown { "\x1b[A\x1b[2K" } else { "" })?;
                    break;
                }
                Some(input) if prompt.obey(terminal, &input) == Next::Continue => {}
                _ => return Ok(()),
            }
        }
        match terminal.execute(&program, cell.statements) {
            // What was tried in between may have broken an assertion; the class goes on.
            Err(error) if prompt.is_some() && Prompt::is_attended() => _ = terminal.report(&error),
            outcome => outcome?,
        }
    }
    Ok(())
}
