//! Writing a script with its comments as a web page or as a notebook.

use std::path::Path;
use std::sync::Arc;

use super::terminal::Terminal;
use crate::formats::{is_same_file, replaced_text, write_file};
use crate::lang::{Session, handout};
use crate::render::html;
use crate::syntax::{Diagnostic, Outcome, Source};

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

/// A notebook is for working in, so one that is there is never replaced.
pub(super) fn write_notebook(terminal: &Terminal, source: Arc<Source>, path: &Path) -> Outcome<()> {
    let text = crate::kernel::notebook(&Session::parse(source, &terminal.control)?);
    if replaced_text(path).is_some_and(|old| !old.is_empty() && old != text) {
        return Err(Diagnostic::new(format!("`{}` holds other text, which would be lost", path.display()))
            .with_help("choose another name, or remove the file first"));
    }
    Ok(write_file(path, text.as_bytes())?)
}

/// Nothing is written unless the whole script succeeds.
pub(super) fn publish(terminal: &Terminal, source: Arc<Source>, path: &Path) -> Outcome<()> {
    let (program, session, path) =
        (Session::parse(source, &terminal.control)?, terminal.session.clone(), path.to_owned());
    terminal.supervise(move |control, spinner| {
        let (mut parts, spinner) = (Vec::new(), spinner.clone());
        let control = control.observed(move |progress| spinner.update(progress));
        handout::publish(&session, &program, &control, &mut |part| parts.push(part))?;
        let title = handout::title(&program).unwrap_or_else(|| program.source().name.clone());
        Ok(write_file(&path, html::page(&title, &parts).as_bytes())?)
    })
}
