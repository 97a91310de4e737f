//! A script with its comments and its output, as one web page.

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::channel;

use super::terminal::Terminal;
use crate::formats::{is_same_file, replaced_text, write_file};
use crate::lang::{Event, Session, role};
use crate::present::{Document, Layout};
use crate::render::html;
use crate::syntax::scan::tokens;
use crate::syntax::{Diagnostic, Outcome, Source};

/// Tables are laid out for a page about this many characters wide.
const WIDTH: usize = 110;

/// A page may replace an earlier page, but never its own input, nor any other file that a slip has named.
pub(super) fn check_target(page: &Path, input: Option<&Path>) -> Outcome<()> {
    let is_named_as_page =
        page.extension().is_some_and(|extension| extension.to_ascii_lowercase().to_string_lossy().contains("htm"));
    let victim = match replaced_text(page) {
        Some(_) if input.is_some_and(|input| is_same_file(input, page)) => "its own input".to_owned(),
        Some(old) if !is_named_as_page && !old.is_empty() && !old.starts_with("<!DOCTYPE html>") => {
            format!("`{}`, which is not a page", page.display())
        }
        _ => return Ok(()),
    };
    Err(Diagnostic::new(format!("the page would overwrite {victim}"))
        .with_help("give it a new name that ends in .html"))
}

/// Nothing is written unless the whole script succeeds.
pub(super) fn publish(terminal: &Terminal, source: Arc<Source>, path: &Path) -> Outcome<()> {
    let (program, session, path) =
        (Session::parse(source, &terminal.control)?, terminal.session.clone(), path.to_owned());
    terminal.supervise(move |control, spinner| {
        let (mut parts, mut title, mut code) = (Vec::new(), None, String::new());
        let flush = |code: &mut String, parts: &mut Vec<String>| {
            let spans: Vec<_> =
                tokens(code.trim_end()).map(|token| role(&token, code).of(&code[token.range])).collect();
            parts.extend((!spans.is_empty()).then(|| html::code(&spans)));
            code.clear();
        };
        for cell in program.cells() {
            for passage in &cell.prose {
                flush(&mut code, &mut parts);
                let tag = if !passage.is_heading {
                    "p"
                } else if title.is_none() {
                    "h1"
                } else {
                    "h2"
                };
                title = title.or(passage.is_heading.then(|| passage.text.clone()));
                parts.push(html::prose(tag, &passage.text));
            }
            code.extend([&cell.code, "\n"]);
            let ((sender, outputs), spinner) = (channel(), spinner.clone());
            session.execute(&cell.program, control, move |event| {
                match event {
                    Event::Output(output) => {
                        _ = sender.send(output.document(Layout { width: Some(WIDTH), ..Layout::default() })?)
                    }
                    Event::Note(note) => _ = sender.send(Document::of_note(&note)),
                    Event::Progress(progress) => spinner.update(progress),
                }
                Ok(())
            })?;
            for document in outputs.try_iter() {
                flush(&mut code, &mut parts);
                parts.push(document.html());
            }
        }
        flush(&mut code, &mut parts);
        Ok(write_file(&path, html::page(title.as_ref().unwrap_or(&program.source().name), &parts).as_bytes())?)
    })
}
