//! What a user wrote, and places in it.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::formats::{normalized, original_place};

/// A script, or one input at the prompt.
#[derive(Debug)]
pub struct Source {
    pub(crate) name: String,
    /// With plain line ends, spaces and signs. All ranges within the crate refer to this.
    pub(crate) text: String,
    /// As it was written, if that differs.
    original: Option<String>,
    is_script: bool,
    /// The file, from whose folder the script's paths start.
    pub(crate) path: Option<PathBuf>,
    /// The text of the one file that the source reads, where that has been read already.
    pub(crate) attachment: Option<String>,
}

/// A stretch of a user's own text, as it was before typographic signs and line ends were made plain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The name of the source.
    pub source: String,
    /// In bytes.
    pub range: Range<usize>,
    /// Of the start, from 1.
    pub line: usize,
    /// Of the start, in characters from 1.
    pub column: usize,
}

impl Source {
    fn build(name: String, written: &str, is_script: bool) -> Self {
        let text = normalized(written, is_script);
        let original = (text != written).then(|| written.to_owned());
        Self { name, text, original, is_script, path: None, attachment: None }
    }

    /// Code under a name by which errors will refer to it. Its paths start from the current folder.
    pub fn new(name: impl Into<String>, code: &str) -> Arc<Self> {
        Arc::new(Self::build(name.into(), code, true))
    }

    /// The code of a file. Its paths start from that file's folder.
    pub fn of_file(path: PathBuf, code: &str) -> Arc<Self> {
        let source = Self::build(path.display().to_string(), code, true);
        Arc::new(Self { path: Some(path), ..source })
    }

    /// The text of another solver's file, for errors to point into.
    pub(crate) fn of_data(name: String, contents: &str) -> Arc<Self> {
        Arc::new(Self::build(name, contents, false))
    }

    /// The statement that solves another solver's file.
    pub(crate) fn solving(name: &str, contents: String) -> Arc<Self> {
        let text = format!("solve(read({}))", quoted(name));
        Arc::new(Self { text, attachment: Some(contents), ..Self::build("command line".to_owned(), "", true) })
    }

    /// The line of a place in the plain text, from 1.
    pub(super) fn line_of(&self, place: usize) -> usize {
        self.text[..self.text.floor_char_boundary(place)].matches('\n').count() + 1
    }

    pub(super) fn place(&self, range: &Range<usize>) -> Place {
        let written = self.original.as_deref().unwrap_or(&self.text);
        let origin = |place: usize| original_place(written, self.is_script, place);
        let (first, line) = (self.text.floor_char_boundary(range.start), self.line_of(range.start));
        let start = origin(first).start;
        let end = if range.end > first { origin(range.end - 1).end } else { start };
        let line_start = self.text[..first].rfind('\n').map_or(0, |end| origin(end).end);
        let column = written[line_start..start].chars().count() + 1;
        Place { source: self.name.clone(), range: start..end, line, column }
    }
}

/// A string as it is written in the language.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n"))
}
