//! From a file or a pipe to the source that is run. Either is read once, since a pipe cannot be read again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::control::Control;
use crate::formats::{Format, normalized, read_stream, read_text};
use crate::lang::Session;
use crate::syntax::{Outcome, Source};

/// A script, or for another solver's file the statement that solves it.
pub(super) fn from_file(path: PathBuf, control: &Control) -> Outcome<Arc<Source>> {
    let (name, text) = (path.display().to_string(), read_text(&path, control)?);
    Ok(match Format::of(&path, &normalized(&text, false)) {
        Some(_) => Source::solving(&name, text),
        None => Source::of_file(path, &text),
    })
}

/// With no name to go by, text that is also a script is taken for one unless it is nothing but a system.
pub(super) fn from_standard_input(control: &Control) -> Outcome<Arc<Source>> {
    const NAME: &str = "input";
    let text = read_stream(std::io::stdin(), Path::new(NAME), control)?;
    let (script, plain) = (Source::new(NAME, &text), normalized(&text, false));
    let is_system = Format::of(Path::new(""), &plain).is_some_and(|format| {
        let is_bare = !plain.contains(['=', '#', '"']) && format.read(&plain, control).is_ok();
        is_bare || Session::parse(script.clone(), control).is_err()
    });
    Ok(if is_system { Source::solving(NAME, text) } else { script })
}
