//! A script with its comments and its output, as one web page.

use std::path::Path;
use std::sync::Arc;

use super::terminal::Terminal;
use crate::formats::write_atomically;
use crate::lang::scan::tokens;
use crate::lang::{Diagnostic, Display, Event, Outcome, Source};
use crate::render::html;

/// Tables are laid out for a page about this many characters wide.
const WIDTH: usize = 110;

/// Nothing is written unless the whole script succeeds.
pub(super) fn publish(terminal: &Terminal, source: Arc<Source>, path: &Path) -> Outcome<()> {
    if source
        .path
        .as_ref()
        .and_then(|script| script.canonicalize().ok())
        .is_some_and(|script| path.canonicalize().is_ok_and(|page| page == script))
    {
        return Err(
            Diagnostic::new("the page would overwrite its own script").help("give it a name that ends in .html")
        );
    }
    let (program, session, path) = (terminal.parse(source)?, terminal.session.clone(), path.to_owned());
    terminal.supervise(move |control, _| {
        let (mut parts, mut title, mut code) = (Vec::new(), None, String::new());
        let flush = |code: &mut String, parts: &mut Vec<String>| {
            let spans: Vec<_> = tokens(code.trim_end()).map(|token| token.role(code).of(&code[token.range])).collect();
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
            session.execute(&program, cell.statements, control, &mut |event: Event| {
                flush(&mut code, &mut parts);
                event
                    .blocks(Display { width: Some(WIDTH), ..Display::default() }, control)
                    .map(|blocks| parts.push(html::output(&blocks)))
            })?;
        }
        flush(&mut code, &mut parts);
        Ok(write_atomically(&path, html::page(title.as_ref().unwrap_or(&program.source.name), &parts).as_bytes())?)
    })
}
