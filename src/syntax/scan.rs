//! One pass over the characters, for what needs no grammar: tokens for highlighting, and the pairing of brackets.

use std::ops::Range;

use super::diagnostic::{Diagnostic, Outcome};
use crate::control::{Control, Limit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Name,
    Number,
    Quoted,
    Unterminated,
    Comment,
    Space,
    Sign(char),
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
}

pub(crate) fn is_name_part(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// Every character belongs to one token.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = &text[start..];
        let run = |from: usize, is_part: &dyn Fn(char) -> bool| {
            rest[from..].find(|c| !is_part(c)).map_or(rest.len(), |length| from + length)
        };
        let digits = |from| run(from, &|c| c.is_ascii_digit());
        let (kind, length) = match rest.chars().next()? {
            '#' => (Kind::Comment, run(0, &|c| c != '\n')),
            ' ' => (Kind::Space, run(0, &|c| c == ' ')),
            '"' => {
                let mut escaped = false;
                let end = rest[1..].find(|c| {
                    let ends = c == '\n' || c == '"' && !escaped;
                    escaped = c == '\\' && !escaped;
                    ends
                });
                end.filter(|end| rest[end + 1..].starts_with('"'))
                    .map_or((Kind::Unterminated, run(0, &|c| c != '\n')), |end| (Kind::Quoted, end + 2))
            }
            '0'..='9' => {
                let whole = digits(0);
                let end = if rest[whole..].starts_with('.') && !rest[whole..].starts_with("..") {
                    digits(whole + 1)
                } else {
                    whole
                };
                let exponent =
                    end + 1 + usize::from(rest.get(end + 1..).is_some_and(|after| after.starts_with(['+', '-'])));
                (
                    Kind::Number,
                    if rest[end..].starts_with(['e', 'E']) && digits(exponent) > exponent {
                        digits(exponent)
                    } else {
                        end
                    },
                )
            }
            c if is_name_part(c) => (Kind::Name, run(0, &is_name_part)),
            c => (Kind::Sign(c), c.len_utf8()),
        };
        start += length;
        Some(Token { kind, range: start - length..start })
    })
}

pub(crate) fn closer(opener: char) -> Option<char> {
    [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|pair| pair.0 == opener).map(|pair| pair.1)
}

/// The brackets that are open at the end, with their places; `None` if one is wrongly closed.
pub(crate) fn open_brackets(text: &str) -> Option<Vec<(char, usize)>> {
    let mut open = Vec::new();
    for token in tokens(text) {
        match token.kind {
            Kind::Sign(c @ ('(' | '[' | '{')) => open.push((c, token.range.start)),
            Kind::Sign(c @ (')' | ']' | '}')) if open.pop().and_then(|last| closer(last.0)) != Some(c) => return None,
            Kind::Unterminated if token.range.end < text.len() => return None,
            _ => {}
        }
    }
    Some(open)
}

/// Whether more lines must follow: a bracket is open, or the text ends with a binary operator.
pub(crate) fn is_unfinished(text: &str) -> bool {
    let last =
        tokens(text).filter(|token| !matches!(token.kind, Kind::Space | Kind::Comment | Kind::Sign('\n'))).last();
    let goes_on = last.as_ref().is_some_and(|last| {
        matches!(&text[last.range.clone()], "+" | "-" | "*" | "/" | "^" | "=" | "<" | ">" | "and" | "or")
            || text[..last.range.end].ends_with("..")
    });
    last.is_none_or(|last| last.kind != Kind::Unterminated)
        && open_brackets(text).is_some_and(|open| !open.is_empty() || goes_on)
}

/// The text for the grammar, with comments and the line ends inside round and square brackets blanked, and the depth of
/// its brackets. Bad brackets are reported here, where their partners are known.
pub(crate) fn blanked(text: &str, control: &Control) -> Outcome<(String, usize)> {
    let (mut result, mut open, mut deepest) =
        (String::with_capacity(text.len()), Vec::<(char, Range<usize>)>::new(), 0);
    for Token { kind, range } in tokens(text) {
        match kind {
            Kind::Sign(c @ ('(' | '[' | '{')) => {
                open.push((c, range.clone()));
                deepest = deepest.max(open.len());
                control.allow(Limit::Nesting, deepest as f64).map_err(|error| Diagnostic::from(error).at(&range))?;
            }
            Kind::Sign(c @ (')' | ']' | '}')) => match open.pop() {
                Some((opener, _)) if closer(opener) == Some(c) => {}
                Some((opener, _)) => {
                    let wanted = closer(opener).unwrap_or(c);
                    return Err(Diagnostic::new(format!("`{opener}` is closed by `{c}`"))
                        .at(&range)
                        .with_help(format!("write `{wanted}` here, or before this")));
                }
                None => {
                    return Err(Diagnostic::new(format!("`{c}` closes nothing"))
                        .at(&range)
                        .with_help("remove it, or add the bracket that opens it"));
                }
            },
            Kind::Unterminated => {
                return Err(Diagnostic::new("this string has no end")
                    .at(&range)
                    .with_help("close it with `\"` on the same line"));
            }
            _ => {}
        }
        let is_blank =
            kind == Kind::Comment || kind == Kind::Sign('\n') && open.last().is_some_and(|last| last.0 != '{');
        if is_blank { result.extend(std::iter::repeat_n(' ', range.len())) } else { result.push_str(&text[range]) }
    }
    match open.pop() {
        Some((opener, range)) => Err(Diagnostic::new(format!("`{opener}` is never closed"))
            .at(&range)
            .with_help(format!("add `{}`", closer(opener).unwrap_or(opener)))),
        None => Ok((result, deepest)),
    }
}
