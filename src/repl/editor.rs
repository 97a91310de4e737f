//! Help while typing: highlighting, completion, hints, and lines that go on.

use std::borrow::Cow;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};
use unicode_width::UnicodeWidthStr;

use super::commands::COMMANDS;
use super::lessons;
use crate::formats::normalized;
use crate::lang::builtins::{self, Builtin};
use crate::lang::help::PROMPT;
use crate::lang::scan::{Kind, closer, is_name_part, is_unfinished, open_brackets, tokens};
use crate::lang::{Session, Value, shortened};
use crate::render::text::Style;
use crate::render::{GREEK, Role};

pub(super) struct Assistant {
    session: Session,
    style: Style,
    /// Whether the line is being drawn for the last time, when no bracket should stay marked.
    is_final: std::cell::Cell<bool>,
}

/// From a pasted transcript, only what was typed: the lines after a prompt, and those that continue them.
pub(super) fn without_prompts(input: &str) -> String {
    let input = input.replace("\r\n", "\n").replace('\r', "\n");
    fn typed(line: &str) -> Option<&str> {
        [PROMPT, ">>> ", lessons::PROMPT].into_iter().find_map(|prompt| line.trim_start().strip_prefix(prompt))
    }
    if !input.lines().any(|line| typed(line).is_some()) {
        return input;
    }
    let mut kept: Vec<&str> = Vec::new();
    for line in input.lines() {
        kept.extend(
            typed(line).or_else(|| is_unfinished(&kept.join("\n")).then(|| line.strip_prefix("... ").unwrap_or(line))),
        );
    }
    kept.join("\n")
}

pub(super) fn highlighted(code: &str, marked: &[usize], style: Style) -> String {
    let piece = |token: crate::lang::scan::Token| match marked.contains(&token.range.start) {
        true => style.paint(Role::Match, &code[token.range]),
        false => style.paint(token.role(code), &code[token.range]),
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

/// The built-in whose round brackets the end of the text is in, and whether it is directly in them.
fn enclosing_call(text: &str) -> Option<(&'static Builtin, bool)> {
    let open = open_brackets(text)?;
    open.iter().rev().enumerate().filter(|(_, bracket)| bracket.0 == '(').find_map(|(depth, &(_, place))| {
        Some((builtins::find(&text[text[..place].trim_end_matches(is_name_part).len()..place])?, depth == 0))
    })
}

impl Assistant {
    pub fn new(session: Session, style: Style) -> Self {
        Self { session, style, is_final: false.into() }
    }

    /// What could stand where a word is being typed after `before`.
    fn words(&self, before: &str) -> Vec<String> {
        let functions = || builtins::all().map(Builtin::name);
        let owned = |words: &mut dyn Iterator<Item = &str>| words.map(str::to_owned).collect();
        match before.trim() {
            ":" => return owned(&mut COMMANDS.iter().map(|command| &command.0[1..])),
            "?" | ":help" => return owned(&mut functions().chain(["functions"])),
            ":lesson" => return owned(&mut lessons::names()),
            ":limit" => return crate::Limit::ALL.map(|limit| format!("{}=", limit.name())).to_vec(),
            _ => {}
        }
        if let Some(path) = before.strip_suffix('.').filter(|path| !path.ends_with('.')) {
            let start = path.trim_end_matches(|c| is_name_part(c) || "[].".contains(c)).len();
            return owned(&mut self.session.fields_of(path[start..].trim_start_matches('[')).into_iter());
        }
        let named = enclosing_call(before).filter(|call| call.1 && before.trim_end().ends_with(','));
        let options = named
            .iter()
            .flat_map(|call| call.0.parameters())
            .filter(|parameter| parameter.1)
            .map(|parameter| format!("{} = ", parameter.0));
        let own = self
            .session
            .bindings()
            .into_iter()
            .map(|(name, value)| format!("{name}{}", if matches!(value, Value::Function(_)) { "(" } else { "" }));
        let constants = ["monomial", "chebyshev", "legendre", "true", "false"].map(str::to_owned);
        options.chain(own).chain(functions().map(|name| format!("{name}("))).chain(constants).collect()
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
        let (before, word) = text.split_at(text.trim_end_matches(is_name_part).len());
        if before.ends_with('\\') {
            let letters = GREEK.iter().filter(|letter| letter.0.starts_with(word));
            return Ok((
                before.len() - 1,
                letters
                    .map(|(name, letter)| Pair {
                        display: format!("\\{name} {letter}"),
                        replacement: letter.to_string(),
                    })
                    .collect(),
            ));
        }
        let mut words: Vec<String> =
            self.words(before).into_iter().filter(|candidate| candidate.starts_with(word)).collect();
        // Where an option fits, it is what is meant.
        if words.iter().any(|candidate| candidate.ends_with("= ")) {
            words.retain(|candidate| !candidate.ends_with('('));
        }
        words.sort();
        words.dedup();
        Ok((
            before.len(),
            words
                .into_iter()
                .map(|word| Pair { display: word.trim_end_matches('(').to_owned(), replacement: word })
                .collect(),
        ))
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
        Some(Signature(format!("   {}", shortened(enclosing_call(&line[..cursor])?.0.signature, room))))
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

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if goes_on(context.input()) { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

/// Whether more lines must follow. Two empty lines end an input that would go on, so that its error can be seen.
pub(super) fn goes_on(input: &str) -> bool {
    let is_command = input.starts_with([':', '?']) && !input.contains('\n');
    !is_command && !input.ends_with("\n\n") && is_unfinished(&normalized(&without_prompts(input), true))
}
