//! A parsed script, and its reading as a document of prose and code.

use std::sync::Arc;

use super::ast::Expr;
use super::diagnostic::{Outcome, Source};
use super::parser;
use crate::control::Control;

/// A paragraph of comments, or a heading, which is a comment that starts with `##`.
pub(crate) struct Passage {
    pub is_heading: bool,
    pub text: String,
}

fn passages(comments: &str) -> Vec<Passage> {
    let lines = comments
        .lines()
        .map(str::trim)
        .filter(|line| line.is_empty() || line.starts_with('#') && !line.starts_with("#!"));
    let lines: Vec<_> = lines.map(|line| (line.starts_with("##"), line.trim_start_matches('#').trim())).collect();
    let is_body = |line: &(bool, &str)| !line.0 && !line.1.is_empty();
    let paragraphs = lines.chunk_by(|a, b| is_body(a) && is_body(b)).filter(|lines| !lines[0].1.is_empty());
    paragraphs
        .map(|lines| Passage {
            is_heading: lines[0].0,
            text: lines.iter().map(|line| line.1).collect::<Vec<_>>().join(" "),
        })
        .collect()
}

/// Parsed source.
pub(crate) struct Program {
    pub source: Arc<Source>,
    pub(super) statements: Vec<Expr>,
}

/// Statements that share their lines, with the comment lines before them.
pub(crate) struct Cell {
    pub prose: Vec<Passage>,
    pub code: String,
    pub statements: std::ops::Range<usize>,
}

impl Program {
    pub fn parse(source: Arc<Source>, control: &Control) -> Outcome<Self> {
        Ok(Self { statements: parser::parse(&source.text, control).map_err(|error| error.within(&source))?, source })
    }

    pub fn all(&self) -> std::ops::Range<usize> {
        0..self.statements.len()
    }

    /// The program as a document. The last cell holds the closing comments, and no code.
    pub fn cells(&self) -> Vec<Cell> {
        let text = &self.source.text;
        let (mut cells, mut done, mut first) = (Vec::new(), 0, 0);
        for (k, statement) in self.statements.iter().enumerate() {
            let end = text[statement.range.end..].find('\n').map_or(text.len(), |length| statement.range.end + length);
            if self.statements.get(k + 1).is_none_or(|next| next.range.start > end) {
                let start = text[..self.statements[first].range.start].rfind('\n').map_or(0, |end| end + 1);
                cells.push(Cell {
                    prose: passages(&text[done..start]),
                    code: text[start..end].to_owned(),
                    statements: first..k + 1,
                });
                (done, first) = (text.len().min(end + 1), k + 1);
            }
        }
        cells.push(Cell { prose: passages(&text[done..]), code: String::new(), statements: first..first });
        cells
    }
}
