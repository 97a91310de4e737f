//! Colour and width in a terminal.

use colored::Colorize;
use textwrap::{Options, WordSplitter};

use super::document::Role;
use super::markup::printable;

/// Prose is wrapped here even where no terminal asks for it.
const PAGE_WIDTH: usize = 100;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Style {
    pub colour: bool,
    /// The terminal's width. Without one, nothing is folded or left out.
    pub width: Option<usize>,
    /// The terminal's height, which a figure keeps within.
    pub height: Option<usize>,
}

impl Style {
    pub fn page_width(self) -> usize {
        self.width.unwrap_or(PAGE_WIDTH).clamp(20, 120)
    }

    /// Text as it may go to a terminal.
    pub fn paint(self, role: Role, text: &str) -> String {
        let text = &*printable(text);
        match role {
            _ if !self.colour || text.is_empty() => return text.to_owned(),
            Role::Plain => return text.to_owned(),
            Role::Heading => text.bold(),
            Role::Aside => text.dimmed(),
            Role::Number => text.cyan(),
            Role::Keyword => text.magenta(),
            Role::Function => text.bright_blue(),
            Role::Quoted | Role::Good => text.green(),
            Role::Doubtful => text.yellow(),
            Role::Match => text.bold().underline(),
            Role::Bad => text.red().bold(),
        }
        .to_string()
    }

    pub(super) fn fits(self, width: usize) -> bool {
        self.width.is_none_or(|most| width <= most)
    }
}

/// The lines of a paragraph, broken only at spaces.
pub(crate) fn wrapped(text: &str, width: usize) -> Vec<String> {
    wrapped_with(text, width, 0)
}

/// The same, with all lines but the first indented.
pub(super) fn wrapped_with(text: &str, width: usize, indent: usize) -> Vec<String> {
    let indent = " ".repeat(indent);
    let options = Options::new(width).break_words(false).word_splitter(WordSplitter::NoHyphenation);
    textwrap::wrap(text, options.subsequent_indent(&indent)).into_iter().map(String::from).collect()
}

/// Lines that are to be read and not run, broken at spaces where a terminal would break them anywhere.
pub(crate) fn folded_code(code: &str, width: Option<usize>, indent: usize) -> String {
    let Some(width) = width else { return code.to_owned() };
    code.lines().flat_map(|line| wrapped_with(line, width, indent)).collect::<Vec<_>>().join("\n")
}
