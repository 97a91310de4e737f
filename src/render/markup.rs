//! What keeps users' text as text, in each medium.

use std::borrow::Cow;

/// For HTML and SVG, also within an attribute. XML allows no control characters.
pub(super) fn escaped(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// For a terminal: each control character but the tab and the line end is shown as its picture, such as ␛.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    const FIRST_PICTURE: u32 = 0x2400;
    let is_active = |c: char| c.is_control() && c != '\n' && c != '\t';
    let shown = |c: char| match c {
        _ if !is_active(c) => c,
        ..' ' => char::from_u32(FIRST_PICTURE + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ => char::REPLACEMENT_CHARACTER,
    };
    if text.contains(is_active) { text.chars().map(shown).collect() } else { text.into() }
}
