//! Errors as users see them: a place, a cause, and what to do.

use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::source::{Place, Source};
use crate::control::Limit;
use crate::error::{Error, joined};
use crate::poly::{FreeParameters, Holder, Symbol};
use crate::render::{printable, wrapped};

/// What kind of thing went wrong.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// The text is not a program.
    Syntax,
    /// The code asks for something that has no answer, or an assertion is false.
    #[default]
    Undefined,
    /// A job needs numbers, and these symbols have no value.
    FreeParameters(Vec<Symbol>),
    /// The job is larger than this limit allows.
    Limit(Limit),
    /// There is an answer, but the method did not reach it.
    Failed,
    /// The computation was cancelled.
    Interrupted,
    /// A bug in resrepl.
    Internal,
}

#[derive(Clone, Debug, Default)]
struct Details {
    cause: Cause,
    message: String,
    label: String,
    help: Option<String>,
    range: Option<Range<usize>>,
    source: Option<Arc<Source>>,
    /// The outermost call or `include` that led to the place.
    called_from: Option<(Arc<Source>, usize)>,
}

/// An error in a user's code. It prints with the line in which it lies.
// The place and the source are filled in on the way out, by the first code that knows them.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

pub(crate) type Outcome<T> = Result<T, Diagnostic>;

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.render(false, None))
    }
}

impl std::error::Error for Diagnostic {}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        let (cause, help) = match &error {
            Error::Cancelled => (Cause::Interrupted, None),
            Error::Undefined { help, .. } => (Cause::Undefined, help.clone()),
            Error::Failed { help, .. } => (Cause::Failed, help.clone()),
            Error::Limit { limit, needed, .. } => (Cause::Limit(*limit), Some(how_to_raise(*limit, *needed))),
        };
        Self(Box::new(Details { cause, message: error.to_string(), help, ..Details::default() }))
    }
}

fn how_to_raise(limit: Limit, needed: f64) -> String {
    let (name, ceiling) = (limit.name(), limit.ceiling());
    match needed > ceiling as f64 {
        true => format!("`--limit {name}=N` raises it, but only up to {ceiling}: make the problem smaller"),
        false => format!("raise it with `--limit {name}=N`, or with `:limit {name}=N` at the prompt"),
    }
}

impl From<FreeParameters> for Diagnostic {
    fn from(free: FreeParameters) -> Self {
        let holder = match free.holder {
            Holder::System => "P",
            Holder::Matrix => "R",
            Holder::Root => "root",
        };
        let (help, cause) = (give_values(&free.symbols, holder), Cause::FreeParameters(free.symbols.clone()));
        Self::from(Error::from(free)).with_help(help).with_cause(cause)
    }
}

/// The remedy for free parameters in what the code calls `holder`.
pub(crate) fn give_values(symbols: &[Symbol], holder: &str) -> String {
    let values = joined(symbols.iter().take(FreeParameters::MOST_SHOWN).map(|symbol| format!("{symbol} = 1/100")));
    let has_unit = symbols.iter().any(|symbol| matches!(&*symbol.text(), "i" | "I"));
    let aside = if has_unit { "; the imaginary unit is `im`" } else { "" };
    format!("give a value first, as in subs({holder}, {values}){aside}")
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
    /// An error with no place yet.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    /// What kind of thing went wrong.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// What is wrong, in one sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Where it lies. That may be in an earlier source, which defined a function, or in an included one.
    pub fn place(&self) -> Option<Place> {
        Some(self.0.source.as_ref()?.place(self.range()?))
    }

    /// The text that it points at.
    pub(crate) fn culprit(&self) -> Option<&str> {
        self.0.source.as_ref()?.text.get(self.0.range.clone()?)
    }

    pub(crate) fn range(&self) -> Option<&Range<usize>> {
        self.0.range.as_ref()
    }

    pub(crate) fn with_cause(mut self, cause: Cause) -> Self {
        self.0.cause = cause;
        self
    }

    /// Notes how the place was reached, if that was from a file.
    pub(crate) fn reached_from(mut self, source: &Arc<Source>, place: usize) -> Self {
        self.0.called_from = source.path.is_some().then(|| (source.clone(), place));
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn with_label(mut self, label: impl Into<String>) -> Self {
        self.0.label = label.into();
        self
    }

    pub(crate) fn at(mut self, range: &Range<usize>) -> Self {
        self.0.range.get_or_insert_with(|| range.clone());
        self
    }

    pub(crate) fn within(mut self, source: &Arc<Source>) -> Self {
        if self.0.range.is_some() {
            self.0.source.get_or_insert_with(|| source.clone());
        }
        self
    }

    /// For a terminal, without a final line end. A long line is cut to a window around the place.
    pub fn render(&self, colour: bool, width: Option<usize>) -> String {
        const WINDOW: usize = 60;
        const NARROWEST: usize = 40;
        /// The margin, and the word in front of the help.
        const HELP_INDENT: usize = 12;
        let Details { message, label, help, range, source, called_from, .. } = &*self.0;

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
                    .line_start(source.line_of(start))
                    .path(printable(&source.name))
                    .annotation(annotation),
            );
        }
        if let Some((source, place)) = called_from {
            group = group.element(Level::NOTE.message(format!(
                "reached from {}:{}",
                printable(&source.name),
                source.line_of(*place)
            )));
        }
        if let Some(help) = help {
            let room = width.map_or(usize::MAX, |width| width.max(NARROWEST) - HELP_INDENT);
            group = group.element(Level::HELP.message(wrapped(&shortened(help, 600), room).join("\n")));
        }
        if colour { Renderer::styled() } else { Renderer::plain() }
            .term_width(width.unwrap_or(120).max(NARROWEST))
            .render(&[group])
    }
}
