//! A script with its comments and its output, as the parts of a page.

use super::editing::highlighted;
use super::event::Event;
use super::session::Session;
use crate::control::Control;
use crate::present::{Document, Layout};
use crate::render::{html, markdown};
use crate::syntax::ast::Kind;
use crate::syntax::{Cell, Outcome, Program};

/// Tables are laid out for a page about this many characters wide.
const WIDTH: usize = 110;

fn is_assertion(cell: &Cell, session: &Session) -> bool {
    let mut statements = cell.program.statements().iter();
    let is_builtin = !session.is_defined("assert");
    is_builtin && statements.all(|statement| matches!(statement.kind, Kind::Call(name, _) if &*name.text() == "assert"))
}

/// The first heading.
pub(crate) fn title(program: &Program) -> Option<String> {
    let mut passages = program.cells().into_iter().flat_map(|cell| cell.prose);
    passages.find(|passage| passage.is_heading).map(|passage| markdown::plain(&passage.text))
}

/// Runs a program, and hands on each part as soon as it is made. What came before an error is handed on too.
pub(crate) fn publish(
    session: &Session,
    program: &Program,
    control: &Control,
    part: &mut dyn FnMut(String),
) -> Outcome<()> {
    let (cells, mut code, mut has_title) = (program.cells(), String::new(), false);
    let closing = cells.iter().rposition(|cell| !cell.code.is_empty() && !is_assertion(cell, session));
    let flush = |code: &mut String, part: &mut dyn FnMut(String)| {
        let code = std::mem::take(code);
        if !code.trim().is_empty() {
            part(html::code(&highlighted(code.trim_end())));
        }
    };
    for (k, cell) in cells.iter().enumerate() {
        for passage in &cell.prose {
            flush(&mut code, part);
            let is_title = passage.is_heading && !std::mem::replace(&mut has_title, true);
            part(if is_title { markdown::heading("h1", &passage.text) } else { passage.html() });
        }
        let is_conclusion = Some(k) > closing && !cell.code.is_empty();
        if is_conclusion {
            flush(&mut code, part);
        }
        code.extend([&cell.code, "\n"]);
        let outcome = session.execute_observed(&cell.program, control, &mut |event| {
            let document = match event {
                Event::Output(output) => output.document(Layout { width: Some(WIDTH), ..Layout::default() })?,
                Event::Note(note) => Document::of_note(&note),
                Event::Progress(_) => return Ok(()),
            };
            if !is_conclusion {
                flush(&mut code, part);
            }
            part(document.html());
            Ok(())
        });
        outcome.inspect_err(|_| flush(&mut code, part))?;
        if is_conclusion && is_assertion(cell, session) {
            part(html::conclusion(&highlighted(std::mem::take(&mut code).trim_end())));
        }
    }
    flush(&mut code, part);
    Ok(())
}
