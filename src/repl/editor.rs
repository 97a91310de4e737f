//! Help while typing: highlighting, completion, hints, and lines that go on.

use std::borrow::Cow;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use rustyline::{Context, Helper};
use unicode_width::UnicodeWidthStr;

use super::vocabulary::COMMANDS;
use crate::control::Limit;
use crate::lang::{Completion, Completions, PROMPT, Session, lessons, role, topics, without_prompts};
use crate::render::{Role, Style};
use crate::syntax::scan::{Kind, Token, closer, is_name_part, tokens};
use crate::syntax::shortened;

pub(super) struct Assistant {
    session: Session,
    style: Style,
    /// The lines of this input that have been entered.
    earlier: String,
    /// Whether the line is being drawn for the last time, when no bracket should stay marked.
    is_final: std::cell::Cell<bool>,
}

pub(super) fn highlighted(code: &str, marked: &[usize], style: Style) -> String {
    let piece = |token: Token| match marked.contains(&token.range.start) {
        true => style.paint(Role::Match, &code[token.range]),
        false => style.paint(role(&token, code), &code[token.range]),
    };
    tokens(code).map(piece).collect()
}

/// The bracket at or just before the cursor, and its partner.
fn matching_brackets(line: &str, cursor: usize) -> Vec<usize> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for token in tokens(line) {
        match token.kind {
            Kind::Sign(c) if closer(c).is_some() => open.push((c, token.range.start)),
            Kind::Sign(c) if let Some((_, start)) = open.pop_if(|last| closer(last.0) == Some(c)) => {
                pairs.push(vec![start, token.range.start])
            }
            _ => {}
        }
    }
    [cursor.wrapping_sub(1), cursor]
        .iter()
        .find_map(|place| pairs.iter().find(|pair| pair.contains(place)))
        .cloned()
        .unwrap_or_default()
}

impl Assistant {
    pub fn new(session: Session, style: Style, earlier: String) -> Self {
        Self { session, style, earlier, is_final: false.into() }
    }

    /// The words of a command where one is being typed, and else those of the language.
    fn completions(&self, text: &str) -> Completions {
        let words: Vec<String> = match text.trim_end_matches(is_name_part).trim() {
            ":" => COMMANDS.iter().map(|command| command.name[1..].to_owned()).collect(),
            "?" | ":help" => topics().map(str::to_owned).collect(),
            ":lesson" => lessons::names().map(str::to_owned).collect(),
            ":limit" => Limit::ALL.map(|limit| format!("{}=", limit.name())).to_vec(),
            _ => {
                let mut all = self.session.complete(&(self.earlier.clone() + text), usize::MAX);
                all.start = all.start.saturating_sub(self.earlier.len());
                return all;
            }
        };
        Completions::among(text, words)
    }
}

impl Helper for Assistant {}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let text = &line[..cursor];
        if [":load ", ":save ", ":save! "].iter().any(|command| text.starts_with(command))
            || tokens(text).last().is_some_and(|token| token.kind == Kind::Unterminated)
        {
            return FilenameCompleter::new().complete_path(line, cursor);
        }
        let Completions { start, candidates } = self.completions(text);
        let pair = |Completion { label, text }| Pair { display: label, replacement: text };
        Ok((start, candidates.into_iter().map(pair).collect()))
    }
}

/// A hint that is only to be read: the right arrow does not insert it.
pub(super) struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Signature> {
        let room = self
            .style
            .width?
            .checked_sub(PROMPT.len() + line.rsplit('\n').next()?.width() + 6)
            .filter(|&room| room > 12)?;
        Some(Signature(format!(
            "   {}",
            shortened(Session::signature_at(&(self.earlier.clone() + line), self.earlier.len() + cursor)?, room)
        )))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        highlighted(line, &if self.is_final.get() { Vec::new() } else { matching_brackets(line, cursor) }, self.style)
            .into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        self.style.paint(Role::Heading, prompt).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.style.paint(Role::Aside, hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        self.style.colour
    }
}

impl Validator for Assistant {}

/// Whether more lines must follow. Two empty lines end an input that would go on, so that its error can be seen.
pub(super) fn goes_on(input: &str) -> bool {
    let is_command = input.starts_with([':', '?']) && !input.contains('\n');
    !is_command && !input.ends_with("\n\n") && !Session::is_complete(&without_prompts(input))
}
