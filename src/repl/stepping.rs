//! Showing a script statement by statement.

use std::sync::Arc;

use super::editor::highlighted;
use super::prompt::{Next, Prompt};
use super::terminal::Terminal;
use super::vocabulary::STEP_PROMPT;
use crate::lang::{PROMPT, Session};
use crate::render::prose::{self, Piece};
use crate::render::{GREEK, Role, Style, wrapped};
use crate::syntax::{Outcome, Passage, Source};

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

/// Someone who sets the pace, and how what they type is acted on.
pub(super) struct Audience<'a> {
    pub prompt: &'a mut Prompt,
    pub obey: fn(&mut Terminal, &mut Prompt, &str) -> Next,
}

/// Shows the comments, each statement and its output. With an audience it waits for Enter before each statement, and
/// runs anything else that is typed.
pub(super) fn present(terminal: &mut Terminal, source: Arc<Source>, mut audience: Option<Audience>) -> Outcome<()> {
    let program = Session::parse(source, &terminal.control)?;
    if audience.is_some() {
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
        if cell.code.is_empty() {
            continue;
        }
        let code = highlighted(&cell.code, &[], style).replace('\n', &format!("\n{:1$}", "", PROMPT.len()));
        terminal.write(&format!(
            "{}{}{code}\n",
            if cell.prose.is_empty() { "" } else { "\n" },
            style.paint(Role::Heading, PROMPT)
        ))?;
        while let Some(Audience { prompt, obey }) = &mut audience {
            match prompt.read(terminal, STEP_PROMPT)? {
                Some(input) if input.trim().is_empty() => {
                    // The empty line is taken back, so that the output stands right under its statement.
                    let is_shown = super::colour::is_capable(&std::io::stdout()) && Prompt::is_attended();
                    terminal.write(if is_shown { "\x1b[A\x1b[2K" } else { "" })?;
                    break;
                }
                Some(input) if obey(terminal, prompt, &input) == Next::Continue => {}
                _ => return Ok(()),
            }
        }
        match terminal.execute(cell.program) {
            // What was tried in between may have broken an assertion; the class goes on.
            Err(error) if audience.is_some() && Prompt::is_attended() => _ = terminal.report(&error),
            outcome => outcome?,
        }
    }
    Ok(())
}
