//! The parts of a comment: text, code in backticks, and mathematics between dollar signs.

/// A stretch of prose.
#[derive(Debug, PartialEq)]
pub(crate) enum Piece<'a> {
    Text(&'a str),
    Code(&'a str),
    Formula { latex: &'a str, displayed: bool },
}

/// The piece that a mark at the start of the text opens, and its length.
fn opened(text: &str) -> Option<(Piece<'_>, usize)> {
    if let Some(rest) = text.strip_prefix('`') {
        return rest.split_once('`').map(|(code, _)| (Piece::Code(code), code.len() + 2));
    } else if text.starts_with(r"\$") {
        return Some((Piece::Text("$"), 2));
    } else if let Some(rest) = text.strip_prefix("$$") {
        let (latex, _) = rest.split_once("$$").filter(|(latex, _)| !latex.trim().is_empty())?;
        return Some((Piece::Formula { latex, displayed: true }, latex.len() + 4));
    }
    // Prices stay text: a formula has no space just inside its signs, and no digit after it.
    let rest = text.strip_prefix('$')?;
    let (end, _) = rest.match_indices('$').find(|(place, _)| !rest[..*place].ends_with('\\'))?;
    let (latex, after) = (&rest[..end], &rest[end + 1..]);
    let is_formula = latex == latex.trim() && !after.starts_with(|c: char| c.is_ascii_digit());
    is_formula.then_some((Piece::Formula { latex, displayed: false }, end + 2))
}

pub(crate) fn pieces(text: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut done) = (Vec::new(), 0);
    for (start, _) in text.match_indices(['$', '`', '\\']) {
        if let Some((piece, length)) = (start >= done).then(|| opened(&text[start..])).flatten() {
            pieces.extend([Piece::Text(&text[done..start]), piece]);
            done = start + length;
        }
    }
    pieces.push(Piece::Text(&text[done..]));
    pieces
}
