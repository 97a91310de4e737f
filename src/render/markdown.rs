//! Comments as Markdown, for a page or a terminal. Raw HTML stays text, and a link leads only to a page or to mail.

use pulldown_cmark::{CowStr, Event, Parser, Tag, TagEnd};

use super::markup::escaped;
use super::prose::{Piece, pieces};
use super::style::{Style, wrapped_with};
use super::{Role, mathml, printable, unicode};

/// Stands for a formula while the rest is parsed. `printable` has taken it out of the text.
const FORMULA: char = '\u{1}';

/// Whether a sign between two texts is mathematics and no markup: a product, an index, or a citation such as `[1]: …`.
fn is_literal(before: &str, sign: char, after: &str) -> bool {
    /// No label of a citation is longer.
    const LABEL: usize = 1000;
    let is_operand = |c: char| c.is_alphanumeric() || c == FORMULA;
    let follows_operand = |text: &str| text.ends_with(|c| is_operand(c) || ")]".contains(c));
    match sign {
        '*' => {
            follows_operand(before.strip_suffix('*').unwrap_or(before))
                && after.strip_prefix('*').unwrap_or(after).starts_with(|c| is_operand(c) || c == '(')
        }
        '[' => {
            follows_operand(before)
                || after[..after.floor_char_boundary(LABEL)]
                    .split_once(']')
                    .is_some_and(|(_, rest)| rest.starts_with(':'))
        }
        _ => false,
    }
}

/// The text for the parser, and its formulas.
fn prepared(text: &str) -> (String, Vec<(&str, bool)>) {
    let (mut source, mut formulas, mut is_code) = (String::new(), Vec::new(), Vec::new());
    for piece in pieces(text) {
        match piece {
            Piece::Text(text) => source += &printable(text),
            Piece::Code(code) => source += &format!("`{}`", printable(code)),
            Piece::Formula { latex, displayed } => {
                source += &format!("{FORMULA}{}{FORMULA}", formulas.len());
                formulas.push((latex, displayed));
            }
        }
        is_code.resize(source.len(), matches!(piece, Piece::Code(_)));
    }
    let escape = |&(place, c): &(usize, char)| {
        !is_code[place] && is_literal(&source[..place], c, &source[place + c.len_utf8()..])
    };
    (
        source.char_indices().flat_map(|pair| escape(&pair).then_some('\\').into_iter().chain([pair.1])).collect(),
        formulas,
    )
}

/// Puts the formulas back into some text.
fn restored(text: &str, formulas: &[(&str, bool)], draw: fn(&str, bool) -> String) -> String {
    let part = |(k, part): (usize, &str)| match part.parse().ok().and_then(|place: usize| formulas.get(place)) {
        Some(&(latex, displayed)) if k % 2 == 1 => draw(latex, displayed),
        _ => part.to_owned(),
    };
    text.split(FORMULA).enumerate().map(part).collect()
}

fn is_harmless(address: &str) -> bool {
    let scheme = address.split_once(':').map(|(scheme, _)| scheme.to_ascii_lowercase());
    !address.contains(FORMULA) && scheme.is_none_or(|scheme| ["http", "https", "mailto"].contains(&&*scheme))
}

/// Mathematics that does not convert stays text.
fn as_mathml(latex: &str, displayed: bool) -> String {
    let sign = if displayed { "$$" } else { "$" };
    mathml::converted(latex, displayed).unwrap_or_else(|| escaped(&[sign, latex, sign].concat()))
}

/// Paragraphs, lists and quotations. An image becomes a link to it, so that the page fetches nothing.
pub(crate) fn html(text: &str) -> String {
    let (source, formulas) = prepared(text);
    let (mut links, mut page) = (Vec::new(), String::new());
    let events = Parser::new(&source).filter_map(|event| match event {
        Event::Html(raw) | Event::InlineHtml(raw) => Some(Event::Text(raw)),
        Event::SoftBreak => Some(Event::Text(" ".into())),
        Event::Start(Tag::HtmlBlock) => Some(Event::Start(Tag::Paragraph)),
        Event::End(TagEnd::HtmlBlock) => Some(Event::End(TagEnd::Paragraph)),
        Event::Start(Tag::CodeBlock(_)) => Some(Event::Start(Tag::CodeBlock(pulldown_cmark::CodeBlockKind::Indented))),
        Event::Start(Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. }) => {
            links.push(is_harmless(&dest_url));
            let [title, id] = [""; 2].map(CowStr::from);
            is_harmless(&dest_url).then_some(Event::Start(Tag::Link { link_type, dest_url, title, id }))
        }
        Event::End(TagEnd::Link | TagEnd::Image) => links.pop()?.then_some(Event::End(TagEnd::Link)),
        event => Some(event),
    });
    pulldown_cmark::html::push_html(&mut page, events);
    restored(page.trim_end(), &formulas, as_mathml)
}

/// For another program that reads Markdown with formulas: what a handout keeps as text is marked as text.
pub(crate) fn portable(text: &str) -> String {
    let ((source, formulas), mut marked) = (prepared(text), std::collections::BTreeMap::new());
    for (event, range) in Parser::new(&source).into_offset_iter() {
        let signs = |sign: char, new| {
            source[range.clone()].match_indices(sign).map(|(k, _)| (range.start + k, new)).collect::<Vec<_>>()
        };
        marked.extend(match event {
            Event::Html(_) | Event::InlineHtml(_) => signs('<', "&lt;"),
            Event::Text(_) => signs('$', r"\\$"),
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) if !is_harmless(&dest_url) => {
                [signs('[', r"\["), signs('<', "&lt;")].concat()
            }
            Event::Start(Tag::Image { .. }) => vec![(range.start, "")],
            _ => Vec::new(),
        });
    }
    let source: String = source
        .char_indices()
        .map(|(place, c)| marked.get(&place).copied().unwrap_or(&source[place..place + c.len_utf8()]))
        .collect();
    restored(&source, &formulas, |latex, displayed| [if displayed { "$$" } else { "$" }; 2].join(&printable(latex)))
}

/// A heading holds code and formulas, and no other markup.
pub(crate) fn heading(tag: &str, text: &str) -> String {
    let piece = |piece| match piece {
        Piece::Text(text) => escaped(text),
        Piece::Code(code) => format!("<code>{}</code>", escaped(code)),
        Piece::Formula { latex, displayed } => as_mathml(latex, displayed),
    };
    format!("<{tag}>{}</{tag}>", pieces(text).into_iter().map(piece).collect::<String>())
}

/// A line of text with its formulas made readable, for a figure or a heading.
pub(crate) fn plain(text: &str) -> String {
    let piece = |piece| match piece {
        Piece::Text(text) => text.to_owned(),
        Piece::Code(code) => format!("`{code}`"),
        Piece::Formula { latex, .. } => unicode::of_latex(latex.trim()),
    };
    pieces(text).into_iter().map(piece).collect()
}

/// Wrapped lines, with each item of a list on a line of its own.
pub(crate) fn for_terminal(text: &str, style: Style) -> String {
    /// Longer lines are hard to read.
    const WIDEST: usize = 96;
    let ((source, formulas), mut paragraphs) = (prepared(text), vec![(0, String::new())]);
    let (mut numbers, mut addresses) = (Vec::new(), Vec::new());
    for event in Parser::new(&source) {
        let more = match event {
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => text.replace('\n', " "),
            Event::Code(code) => format!("`{code}`"),
            Event::SoftBreak | Event::HardBreak | Event::End(TagEnd::Paragraph) => " ".to_owned(),
            Event::End(TagEnd::Link | TagEnd::Image) => format!(" ({})", addresses.pop().unwrap_or("".into())),
            Event::Start(Tag::Item) => {
                let number: Option<u64> =
                    numbers.last_mut().and_then(|next: &mut Option<u64>| next.replace((*next)? + 1));
                let sign = "  ".repeat(numbers.len()) + &number.map_or("• ".to_owned(), |k| format!("{k}. "));
                paragraphs.push((sign.chars().count(), String::new()));
                sign
            }
            other => {
                match other {
                    Event::Start(Tag::List(first)) => numbers.push(first),
                    Event::End(TagEnd::List(_)) => _ = numbers.pop(),
                    Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => addresses.push(dest_url),
                    _ => {}
                }
                continue;
            }
        };
        paragraphs.last_mut().into_iter().for_each(|last| last.1 += &more);
    }
    let lines = paragraphs.iter().filter(|paragraph| !paragraph.1.is_empty()).flat_map(|(indent, text)| {
        let text = restored(text.trim_end(), &formulas, |latex, _| unicode::of_latex(latex.trim()));
        wrapped_with(&text, style.page_width().min(WIDEST), *indent)
    });
    style.paint(Role::Plain, &lines.collect::<Vec<_>>().join("\n"))
}
