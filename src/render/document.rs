//! What a value looks like, before any medium is chosen.

use unicode_width::UnicodeWidthStr;

use super::Figure;
use crate::poly::Summand;

/// What a piece of text is for; each medium chooses its own look for it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Role {
    #[default]
    Plain,
    Heading,
    Aside,
    Number,
    Keyword,
    Function,
    Quoted,
    Good,
    Doubtful,
    Bad,
    /// A bracket at the cursor, and its partner.
    Match,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Span {
    pub role: Role,
    pub text: String,
    /// What a medium that can typeset shows in place of the text.
    pub math: Option<Box<Math>>,
}

impl Role {
    /// Its name in a style sheet.
    pub fn class(self) -> String {
        format!("{self:?}").to_lowercase()
    }
    pub fn of(self, text: impl Into<String>) -> Span {
        Span { role: self, text: text.into(), math: None }
    }
}

/// An expression. Its text is valid input.
#[derive(Clone, Debug)]
pub(crate) enum Math {
    Sum(Vec<Summand>),
    /// Two sums with one of `=`, `!=`, `>` and `>=` between them.
    Relation(Vec<Summand>, &'static str, Vec<Summand>),
    /// A word of the language, or a quoted string.
    Word(Span),
    List(Vec<Math>),
    Matrix(Grid),
    Call(&'static str, Vec<Math>),
    Named(&'static str, Box<Math>),
    /// A result within another value: its fields.
    Record(Vec<Math>),
}

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub rows: Vec<Vec<Math>>,
    /// Labels of the rows and of the columns.
    pub labels: Option<(Vec<String>, Vec<String>)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    /// Written above this column and the following ones that have none of their own.
    pub group: &'static str,
    pub title: String,
    /// What a medium that can typeset shows in place of the title.
    pub math: Option<Math>,
    pub flush_right: bool,
}

impl Column {
    pub fn left(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn right(title: impl Into<String>) -> Self {
        Self { flush_right: true, ..Self::left(title) }
    }

    pub fn under(self, group: &'static str) -> Self {
        Self { group, ..self }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Span>>,
}

impl Table {
    pub(super) fn has_titles(&self) -> bool {
        self.columns.iter().any(|column| !column.title.is_empty())
    }

    /// That of each column's text, in characters.
    pub fn widths(&self) -> Vec<usize> {
        let cells = |j: usize| self.rows.iter().filter_map(move |row| row.get(j)).map(|cell| cell.text.width());
        self.columns.iter().enumerate().map(|(j, column)| cells(j).fold(column.title.width(), usize::max)).collect()
    }

    /// Whether it can be written within a width.
    pub fn fits(&self, width: Option<usize>) -> bool {
        width.is_none_or(|width| self.widths().iter().map(|each| each + 2).sum::<usize>() <= width + 2)
    }
    /// The headings above the titles, each with the number of columns that it spans; none if no column has one.
    pub(super) fn groups(&self) -> Vec<(&'static str, usize)> {
        let groups = self.columns.chunk_by(|_, next| next.group.is_empty()).map(|group| (group[0].group, group.len()));
        groups.filter(|_| self.columns.iter().any(|column| !column.group.is_empty())).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Block {
    /// A paragraph.
    Prose(Span),
    /// Lines that are kept as they are.
    Verbatim(String),
    /// A remark on the formula below it, which in text is a comment.
    Caption(String),
    Formula {
        name: Option<&'static str>,
        approximate: bool,
        math: Math,
    },
    Table(Table),
    Figure(std::sync::Arc<Figure>),
}
