//! What a statement prints, for a front end to draw in its own medium.

use super::json::{json, line};
use super::layout::Layout;
use super::show::{DIGITS_OF_AN_ESTIMATE, math, show};
use crate::control::Control;
use crate::render::{Block, Style, html, latex, svg, text};
use crate::syntax::Diagnostic;
use crate::value::Value;

/// The value of a bare expression, or the arguments of one `print`.
#[derive(Clone, Debug)]
pub struct Output {
    values: Vec<Value>,
    /// Whether it comes from `print`, which cuts nothing and leaves the quotes off strings.
    is_in_full: bool,
    /// Laying out a huge value is held to the limits, and can be cancelled.
    control: Control,
}

impl Output {
    pub(crate) fn of_expression(value: Value, control: &Control) -> Self {
        Self { values: vec![value], is_in_full: false, control: control.muted() }
    }

    pub(crate) fn of_print(values: Vec<Value>, control: &Control) -> Self {
        Self { values, is_in_full: true, control: control.muted() }
    }

    /// Whether it comes from `print`.
    pub(crate) fn is_printed(&self) -> bool {
        self.is_in_full
    }

    /// One line of JSON for each value.
    pub fn json(&self) -> Result<String, Diagnostic> {
        self.values.iter().map(|value| Ok(line(&json(value, &self.control)?))).collect()
    }

    /// Laid out for people to read.
    pub fn document(&self, layout: Layout) -> Result<Document, Diagnostic> {
        if !self.is_in_full {
            let digits = layout.digits.or(self.values[0].is_estimate().then_some(DIGITS_OF_AN_ESTIMATE));
            return Ok(Document::new(show(&self.values[0], Layout { digits, ..layout }, &self.control)?, layout));
        }
        let mut blocks = Vec::new();
        for value in &self.values {
            match (self.word(value, layout)?, blocks.last_mut()) {
                (Some(word), Some(Block::Verbatim(line))) => {
                    line.extend([if line.ends_with(' ') { "" } else { " " }, &word])
                }
                (Some(word), _) => blocks.push(Block::Verbatim(word)),
                (None, _) => blocks.extend(show(value, Layout { rows: None, ..layout }, &self.control)?),
            }
        }
        blocks.extend(self.values.is_empty().then(|| Block::Verbatim(String::new())));
        let has_formula = blocks.iter().any(|block| matches!(block, Block::Formula { .. }));
        Ok(Document::new(blocks, Layout { width: layout.width.filter(|_| !has_formula), ..layout }))
    }

    /// A value that `print` puts on one line with its neighbours.
    fn word(&self, value: &Value, layout: Layout) -> Result<Option<String>, Diagnostic> {
        let is_short = match value {
            Value::Text(text) => return Ok(Some(text.to_string())),
            Value::Bool(_)
            | Value::Number(_)
            | Value::Polynomial(_)
            | Value::Fraction(_)
            | Value::Formula(_)
            | Value::Inequality(_)
            | Value::List(_)
            | Value::Basis(_) => true,
            Value::Dressed(dressed) => dressed.plain.is_scalar(),
            Value::Nothing
            | Value::Array(_)
            | Value::Problem(_)
            | Value::Span(_)
            | Value::Verbatim(_)
            | Value::Matrix(_)
            | Value::MatrixPolynomial(_)
            | Value::Resultant(_)
            | Value::System(_)
            | Value::Region(_)
            | Value::Function(_)
            | Value::Record(_)
            | Value::Figure(_) => false,
        };
        if !is_short || self.values.len() == 1 {
            return Ok(None);
        }
        let sign = if value.bits().is_some() { "≈ " } else { "" };
        let digits = layout.digits.or(value.is_estimate().then_some(DIGITS_OF_AN_ESTIMATE));
        Ok(Some(format!("{sign}{}", text::inline(&math(value, digits, &self.control)?))))
    }
}

/// Prose, formulas, tables and figures, which can be drawn in any medium. Users' text stays text in each.
#[derive(Clone, Debug)]
pub struct Document {
    blocks: Vec<Block>,
    layout: Layout,
}

impl Document {
    pub(crate) fn new(blocks: Vec<Block>, layout: Layout) -> Self {
        Self { blocks, layout }
    }

    /// For a medium in which notes stand among the results.
    pub(crate) fn of_note(note: &str) -> Self {
        Self::new(vec![Block::Verbatim(format!("note: {note}"))], Layout::default())
    }

    /// Plain lines, each ended.
    pub fn text(&self) -> String {
        self.for_terminal(false)
    }

    /// The same, with or without the escape codes for colour.
    pub fn for_terminal(&self, colour: bool) -> String {
        text::draw(&self.blocks, Style { colour, width: self.layout.width, height: self.layout.height })
    }

    /// A fragment of a page, with MathML and SVG.
    pub fn html(&self) -> String {
        html::output(&self.blocks)
    }

    /// Running text for LaTeX with amsmath. A figure has none.
    pub fn latex(&self) -> Result<String, Diagnostic> {
        Ok(latex::draw(&self.blocks, true)?)
    }

    /// Whether it is only lines of text.
    pub(crate) fn is_verbatim(&self) -> bool {
        self.blocks.iter().all(|block| matches!(block, Block::Verbatim(_)))
    }

    /// Bare LaTeX, if it is one formula with no string in it.
    pub(crate) fn formula(&self) -> Option<String> {
        let is_plain = matches!(&self.blocks[..], [Block::Formula { .. }]) && !self.text().contains('"');
        is_plain.then(|| latex::draw(&self.blocks, false).ok()).flatten()
    }

    /// With its own style sheet, for a page that is not ours, unless text shows it as well.
    pub(crate) fn styled_html(&self) -> Option<String> {
        (!self.is_verbatim()).then(|| html::styled(&self.html()))
    }

    pub(crate) fn has_figure(&self) -> bool {
        self.blocks.iter().any(|block| matches!(block, Block::Figure(_)))
    }

    /// The picture, if the document is one.
    pub fn svg(&self) -> Option<String> {
        if let [Block::Figure(figure)] = &self.blocks[..] { Some(svg::draw(figure)) } else { None }
    }
}
