//! A parsed script, and its reading as a document of prose and code.

use std::ops::Range;
use std::sync::Arc;

use super::ast::{Expr, Kind};
use super::diagnostic::Outcome;
use super::parser;
use super::slider::Slider;
use super::source::Source;
use crate::control::Control;
use crate::render::markdown;

/// A paragraph of comments, or a heading, which is a comment that starts with `##`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Passage {
    /// Whether it is a heading.
    pub is_heading: bool,
    /// On one line, without the `#` signs.
    pub text: String,
    /// The same in its own lines, as Markdown.
    pub markdown: String,
}

impl Passage {
    /// With its Markdown, and formulas as MathML. The text can put no markup of its own into it.
    pub fn html(&self) -> String {
        if self.is_heading { markdown::heading("h2", &self.text) } else { markdown::html(&self.markdown) }
    }
}

fn passages(comments: &str) -> Vec<Passage> {
    let lines = comments
        .lines()
        .map(str::trim)
        .filter(|line| line.is_empty() || line.starts_with('#') && !line.starts_with("#!"));
    let lines: Vec<_> = lines.map(|line| (line.starts_with("##"), line.trim_start_matches('#'))).collect();
    let is_body = |line: &(bool, &str)| !line.0 && !line.1.is_empty();
    let paragraphs = lines.chunk_by(|a, b| is_body(a) && is_body(b)).filter(|lines| !lines[0].1.is_empty());
    paragraphs
        .map(|lines| Passage {
            is_heading: lines[0].0,
            text: lines.iter().map(|line| line.1.trim()).collect::<Vec<_>>().join(" "),
            markdown: lines
                .iter()
                .map(|line| line.1.strip_prefix(' ').unwrap_or(line.1))
                .collect::<Vec<_>>()
                .join("\n"),
        })
        .collect()
}

/// Statements that are ready to run. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Program {
    source: Arc<Source>,
    /// All those of the source.
    all: Arc<[Expr]>,
    own: Range<usize>,
}

/// Statements that share their lines, with the comment lines before them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cell {
    /// The comments.
    pub prose: Vec<Passage>,
    /// The lines of the statements.
    pub code: String,
    /// The statements.
    pub program: Program,
}

impl Program {
    pub(crate) fn parse(source: Arc<Source>, is_builtin: fn(&str) -> bool, control: &Control) -> Outcome<Self> {
        let all = parser::parse(&source.text, is_builtin, control).map_err(|error| error.within(&source))?;
        Ok(Self { source, own: 0..all.len(), all: all.into() })
    }

    pub(crate) fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub(crate) fn statements(&self) -> &[Expr] {
        &self.all[self.own.clone()]
    }

    /// Whether it has nothing but assignments and definitions.
    pub(crate) fn only_defines(&self) -> bool {
        self.statements().iter().all(|statement| matches!(statement.kind, Kind::Assign(..) | Kind::Define(_)))
    }

    pub(crate) fn sliders(&self) -> Vec<Result<Slider, String>> {
        self.statements().iter().filter_map(|statement| Slider::of(statement, &self.source)).collect()
    }

    /// The whole source as a document. The last cell holds the closing comments, and no code.
    pub fn cells(&self) -> Vec<Cell> {
        let text = &self.source.text;
        let (mut cells, mut done, mut first) = (Vec::new(), 0, 0);
        for (k, statement) in self.all.iter().enumerate() {
            let end = text[statement.range.end..].find('\n').map_or(text.len(), |length| statement.range.end + length);
            if self.all.get(k + 1).is_none_or(|next| next.range.start > end) {
                let start = text[..self.all[first].range.start].rfind('\n').map_or(0, |end| end + 1);
                cells.push(Cell {
                    prose: passages(&text[done..start]),
                    code: text[start..end].to_owned(),
                    program: Self { own: first..k + 1, ..self.clone() },
                });
                (done, first) = (text.len().min(end + 1), k + 1);
            }
        }
        cells.push(Cell {
            prose: passages(&text[done..]),
            code: String::new(),
            program: Self { own: first..first, ..self.clone() },
        });
        cells
    }
}
