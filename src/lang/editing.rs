//! Help with code that is being typed: completion, the call at the cursor, and highlighting.

use super::builtin::Builtin;
use super::builtins;
use super::eval::Bindings;
use super::help::{PROMPT, STEP_PROMPT};
use crate::formats::{RESERVED, normalized};
use crate::order::distinct_in_order;
use crate::poly::Symbol;
use crate::render::{GREEK, Role, Span};
use crate::syntax::habits;
use crate::syntax::scan::{Kind, Token, is_name_part, is_unfinished, open_brackets, tokens};
use crate::value::{Value, fields};

/// What could replace the text from `start` to the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// In bytes.
    pub start: usize,
    /// In the order in which to offer them.
    pub candidates: Vec<Completion>,
}

/// One way to go on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What to show in a list.
    pub label: String,
    /// What to insert.
    pub text: String,
}

impl Completions {
    /// Those of the words that go on from the end of the text.
    pub(crate) fn among(text: &str, words: impl IntoIterator<Item = String>) -> Self {
        let start = word_start(text);
        let words = distinct_in_order(words.into_iter().filter(|word| word.starts_with(&text[start..])));
        let completion = |text: String| Completion { label: text.trim_end_matches('(').to_owned(), text };
        Self { start, candidates: words.into_iter().map(completion).collect() }
    }
}

pub(super) fn is_complete(code: &str) -> bool {
    let code = normalized(code, true);
    !is_unfinished(&code) || habits::foreign_statement(&code).is_some()
}

/// From a pasted transcript, only what was typed: the lines after a prompt, and those that continue them.
pub(crate) fn without_prompts(input: &str) -> String {
    let input = input.replace("\r\n", "\n").replace('\r', "\n");
    fn typed(line: &str) -> Option<&str> {
        [PROMPT, ">>> ", STEP_PROMPT].into_iter().find_map(|prompt| line.trim_start().strip_prefix(prompt))
    }
    if !input.lines().any(|line| typed(line).is_some()) {
        return input;
    }
    let mut kept: Vec<&str> = Vec::new();
    for line in input.lines() {
        kept.extend(
            typed(line).or_else(|| (!is_complete(&kept.join("\n"))).then(|| line.strip_prefix("... ").unwrap_or(line))),
        );
    }
    kept.join("\n")
}

fn word_start(text: &str) -> usize {
    text.trim_end_matches(is_name_part).len()
}

/// A built-in whose round brackets are open.
pub(super) struct OpenCall {
    pub builtin: &'static Builtin,
    /// Whether no other bracket has been opened since.
    is_innermost: bool,
}

pub(super) fn open_call(text: &str) -> Option<OpenCall> {
    let brackets = open_brackets(text)?;
    brackets.iter().rev().enumerate().find_map(|(depth, &(bracket, place))| {
        let builtin = builtins::find(&text[word_start(&text[..place])..place]).filter(|_| bracket == '(')?;
        Some(OpenCall { builtin, is_innermost: depth == 0 })
    })
}

/// The built-in whose name the cursor touches, or else the one whose call it is in.
pub(super) fn builtin_at(code: &str, cursor: usize) -> Option<&'static Builtin> {
    let end = code.len() - code[cursor..].trim_start_matches(is_name_part).len();
    builtins::find(&code[word_start(&code[..cursor])..end]).or_else(|| Some(open_call(&code[..cursor])?.builtin))
}

/// For the end of the text.
pub(super) fn completions(text: &str, globals: &Bindings) -> Completions {
    let (before, word) = text.split_at(word_start(text));
    if before.ends_with('\\') {
        let letters = GREEK.iter().filter(|(name, _)| name.starts_with(word));
        let completion = |(name, letter): &(&str, char)| Completion {
            label: format!("\\{name} {letter}"),
            text: letter.to_string(),
        };
        return Completions { start: before.len() - 1, candidates: letters.map(completion).collect() };
    }
    if let Some(path) = before.strip_suffix('.').filter(|path| !path.ends_with('.')) {
        let start = path.trim_end_matches(|c| is_name_part(c) || "[].".contains(c)).len();
        let value = follow(path[start..].trim_start_matches('['), globals);
        return Completions::among(text, value.iter().flat_map(fields::names).map(str::to_owned));
    }
    let call = open_call(before).filter(|call| call.is_innermost && before.trim_end().ends_with(','));
    let parameters = call.iter().flat_map(|call| call.builtin.call().parameters());
    let options = parameters.filter(|parameter| parameter.has_default && parameter.name.starts_with(word));
    let mut words: Vec<String> = options.map(|option| format!("{} = ", option.name)).collect();
    // Where an option fits, no function is meant.
    let offers_functions = words.is_empty();
    for (name, value) in globals {
        match value {
            Value::Function(_) => words.extend(offers_functions.then(|| format!("{name}("))),
            _ => words.push(name.to_string()),
        }
    }
    words.extend(builtins::all().filter(|_| offers_functions).map(|builtin| format!("{}(", builtin.name())));
    words.extend(["monomial", "chebyshev", "legendre", "true", "false"].map(str::to_owned));
    Completions::among(text, words)
}

/// What a path such as `S.roots[1]` leads to. An index stands for the first item.
fn follow(path: &str, globals: &Bindings) -> Option<Value> {
    let mut value = None;
    for step in path.split('.') {
        let name = step.split('[').next().unwrap_or(step);
        let start = match &value {
            None => globals.get(&Symbol::known(name)?),
            Some(Value::Record(record)) => record.get(name),
            Some(_) => None,
        };
        value = Some(step.matches('[').try_fold(start?, |value, _| fields::items(value)?.first())?.clone());
    }
    value
}

pub(crate) fn highlighted(code: &str) -> Vec<Span> {
    tokens(code).map(|token| role(&token, code).of(&code[token.range])).collect()
}

/// How a token of some code is highlighted.
pub(crate) fn role(token: &Token, code: &str) -> Role {
    let (word, after) = (&code[token.range.clone()], &code[token.range.end..]);
    match token.kind {
        Kind::Name if RESERVED.contains(&word) => Role::Keyword,
        Kind::Name if after.starts_with('(') && builtins::exists(word) => Role::Function,
        Kind::Number => Role::Number,
        Kind::Quoted | Kind::Unterminated => Role::Quoted,
        Kind::Comment => Role::Aside,
        Kind::Name | Kind::Space | Kind::Sign(_) => Role::Plain,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_transcript_keeps_the_lines_that_the_prompt_would_wait_for() {
        assert_eq!(without_prompts("step> [1,\n... 2]\n[1, 2]"), "[1,\n2]");
        assert_eq!(without_prompts(">>> from sympy import *\noutput"), "from sympy import *");
    }
}
