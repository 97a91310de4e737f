//! Showing a script statement by statement.

use std::sync::Arc;

use super::editor::highlighted;
use super::prompt::{Next, Prompt};
use super::terminal::Terminal;
use crate::lang::{PROMPT, STEP_PROMPT, Session};
use crate::render::{Role, Style, folded_code, markdown, wrapped};
use crate::syntax::{Outcome, Passage, Source};

fn passage(passage: &Passage, style: Style) -> String {
    let heading =
        || style.paint(Role::Heading, &wrapped(&markdown::plain(&passage.text), style.page_width()).join("\n"));
    format!("\n{}\n", if passage.is_heading { heading() } else { markdown::for_terminal(&passage.markdown, style) })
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
        let advice = "Enter runs the statement shown. You can try anything first; :quit ends this.";
        terminal.write(&(terminal.style().paint(Role::Aside, advice) + "\n"))?;
    }
    for cell in program.cells() {
        // What comes next would push a figure off the screen.
        let is_at_end = cell.prose.is_empty() && cell.code.is_empty();
        if terminal.has_just_drawn()
            && !is_at_end
            && Prompt::is_attended()
            && wait(terminal, &mut audience)? == Next::Quit
        {
            return Ok(());
        }
        let style = terminal.style();
        terminal.write(&cell.prose.iter().map(|text| passage(text, style)).collect::<String>())?;
        if cell.code.is_empty() {
            continue;
        }
        let code = folded_code(&cell.code, style.width.map(|width| width - PROMPT.len()), 4);
        let code = highlighted(&code, &[], style).replace('\n', &format!("\n{:1$}", "", PROMPT.len()));
        let gap = if cell.prose.is_empty() { "" } else { "\n" };
        terminal.write(&format!("{gap}{}{code}\n", style.paint(Role::Heading, PROMPT)))?;
        if wait(terminal, &mut audience)? == Next::Quit {
            return Ok(());
        }
        match terminal.execute(cell.program) {
            // What was tried in between may have broken an assertion; the class goes on.
            Err(error) if audience.is_some() && Prompt::is_attended() => _ = terminal.report(&error),
            outcome => outcome?,
        }
    }
    Ok(())
}

/// Until Enter is pressed on an empty line.
fn wait(terminal: &mut Terminal, audience: &mut Option<Audience>) -> Outcome<Next> {
    while let Some(Audience { prompt, obey }) = audience {
        match prompt.read(terminal, STEP_PROMPT)? {
            Some(input) if input.trim().is_empty() => {
                // The empty line is taken back, so that the output stands right under its statement.
                let is_shown = super::colour::is_capable(&std::io::stdout()) && Prompt::is_attended();
                terminal.write(if is_shown { "\x1b[A\x1b[2K" } else { "" })?;
                break;
            }
            Some(input) if obey(terminal, prompt, &input) == Next::Continue => _ = terminal.has_just_drawn(),
            _ => return Ok(Next::Quit),
        }
    }
    Ok(Next::Continue)
}
