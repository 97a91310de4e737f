//! Errors as users see them: a place, a cause, and what to do.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::error::Error;
use crate::formats::normalized;
use crate::render::printable;

/// A script, or one input at the prompt.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// The file, from whose folder the script's paths start.
    pub path: Option<PathBuf>,
    /// The text of the one file that the source reads, where that has been read already.
    pub attachment: Option<String>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str, path: Option<PathBuf>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: normalized(text, true), path, attachment: None })
    }

    /// The statement that solves another solver's file.
    pub fn solving(name: &str, contents: String) -> Arc<Self> {
        let text = format!("solve(read({}))", super::quoted(name));
        Arc::new(Self { name: "command line".to_owned(), text, path: None, attachment: Some(contents) })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Details {
    pub message: String,
    pub label: String,
    pub help: Option<String>,
    pub range: Option<Range<usize>>,
    pub source: Option<Arc<Source>>,
    /// The outermost call or `include` that led to the place.
    pub called_from: Option<(Arc<Source>, usize)>,
    pub interrupted: bool,
}

/// The place and the source are filled in on the way out, by the first code that knows them.
#[derive(Debug)]
pub(crate) struct Diagnostic(pub Box<Details>);

pub(crate) type Outcome<T> = Result<T, Diagnostic>;

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        Self(Box::new(Details {
            message: error.to_string(),
            help: error.help(),
            interrupted: error == Error::Cancelled,
            ..Details::default()
        }))
    }
}

/// At most `most` characters of one line.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    let kept: String = text.chars().take(most).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(most).is_some() { kept + "…" } else { kept }
}

/// The candidate that a misspelt name most likely means.
pub(crate) fn similar<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = shortened(name, 40).to_lowercase();
    let scored = candidates
        .into_iter()
        .map(|candidate| (strsim::damerau_levenshtein(&name, &candidate.to_lowercase()), candidate));
    scored.min().filter(|(distance, _)| *distance <= name.chars().count() / 3).map(|pair| pair.1)
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.0.label = label.into();
        self
    }

    pub fn at(mut self, range: &Range<usize>) -> Self {
        self.0.range.get_or_insert_with(|| range.clone());
        self
    }

    pub fn within(mut self, source: &Arc<Source>) -> Self {
        if self.0.range.is_some() {
            self.0.source.get_or_insert_with(|| source.clone());
        }
        self
    }

    /// Without a final line end. A long line is cut to a window around the place.
    pub fn render(&self, colour: bool, width: Option<usize>) -> String {
        const WINDOW: usize = 60;
        let Details { message, label, help, range, source, called_from, .. } = &*self.0;
        let line_of = |source: &Source, place: usize| {
            source.text[..source.text.floor_char_boundary(place)].matches('\n').count() + 1
        };
        let mut group = annotate_snippets::Group::with_title(Level::ERROR.primary_title(shortened(message, 600)));
        if let (Some(range), Some(source)) = (range, source) {
            let text = source.text.trim_end_matches('\n');
            let start = text.floor_char_boundary(range.start);
            let line_start = text[..start].rfind('\n').map_or(0, |end| end + 1);
            let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
            let end = text.floor_char_boundary(range.end.clamp(start, line_end).min(start + WINDOW));
            let line = &text[line_start..text.floor_char_boundary(line_end.min(end + 4 * WINDOW))];
            // Each control character gives way to one of its own length, so that the places still hold.
            let line = line
                .replace(|c: char| c.is_ascii_control() && c != '\t', "?")
                .replace(|c: char| c.is_control() && c != '\t', "¿");
            let annotation = AnnotationKind::Primary
                .span(start - line_start..end - line_start)
                .label((!label.is_empty()).then(|| shortened(label, 200)));
            group = group.element(
                Snippet::source(line)
                    .line_start(line_of(source, start))
                    .path(printable(&source.name))
                    .annotation(annotation),
            );
        }
        if let Some((source, place)) = called_from {
            group = group.element(Level::NOTE.message(format!(
                "reached from {}:{}",
                printable(&source.name),
                line_of(source, *place)
            )));
        }
        if let Some(help) = help {
            group = group.element(
                Level::HELP.message(
                    crate::render::text::wrapped(
                        &shortened(help, 600),
                        width.map_or(usize::MAX, |width| width.max(40) - 12),
                    )
                    .join("\n"),
                ),
            );
        }
        if colour { Renderer::styled() } else { Renderer::plain() }
            .term_width(width.unwrap_or(120).max(40))
            .render(&[group])
    }
}
