//! Text as people really save and paste it.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The words of the language, which an unknown from a file cannot be called.
pub(crate) const RESERVED: [&str; 10] = ["and", "or", "not", "for", "in", "if", "else", "true", "false", "im"];

/// Decodes by the byte-order mark; without one, as UTF-16 if many bytes are zero, as UTF-8 if it is valid, and else as
/// windows-1252. Guessing by statistics would misread short files.
pub(crate) fn decoded(bytes: &[u8]) -> String {
    let zeros = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (encoding, start) = Encoding::for_bom(bytes).unwrap_or_else(|| match () {
        () if 4 * zeros(1) > bytes.len() => (UTF_16LE, 0),
        () if 4 * zeros(0) > bytes.len() => (UTF_16BE, 0),
        () if str::from_utf8(bytes).is_ok() => (encoding_rs::UTF_8, 0),
        () => (WINDOWS_1252, 0),
    });
    encoding.decode_without_bom_handling(&bytes[start..]).0.into_owned()
}

/// The value of a superscript digit.
pub(crate) fn superscript_digit(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').find(|pair| pair.0 == c).map(|pair| pair.1)
}

/// Replaces line ends, odd spaces and typographic signs by plain ones. With `is_script`, comments and strings keep
/// their characters. Superscripts stay, since `x²y` is clear where `x^2y` is not.
pub(crate) fn normalized(text: &str, is_script: bool) -> String {
    normalize(text, is_script, usize::MAX).0
}

/// The characters of a text from which one byte of its normalized form comes.
pub(crate) fn original_place(text: &str, is_script: bool, place: usize) -> Range<usize> {
    normalize(text, is_script, place).1
}

/// Stops once the result has a byte at `last`, and also gives the characters that made that byte.
fn normalize(text: &str, is_script: bool, last: usize) -> (String, Range<usize>) {
    #[derive(PartialEq)]
    enum Place {
        Code,
        Comment,
        Quoted(char),
    }
    let (mut result, mut place) = (String::with_capacity(text.len()), Place::Code);
    let text = text.trim_end_matches('\u{1a}');
    let mut characters = text.char_indices().peekable();
    while let Some((start, c)) = characters.next() {
        match (&place, c) {
            (_, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}') => {
                characters.next_if(|&(_, next)| c == '\r' && next == '\n');
                result.push('\n');
                place = Place::Code;
            }
            (Place::Quoted(_), '\\') => {
                result.push(c);
                result.extend(characters.next_if(|(_, next)| matches!(next, '"' | '\\')).map(|(_, escaped)| escaped));
            }
            (Place::Quoted(opener), '"' | '“' | '”' | '’' | '»')
                if c == '"' || *opener != '"' && (c == '’') == (*opener == '‘') =>
            {
                result.push('"');
                place = Place::Code;
            }
            (Place::Quoted(_) | Place::Comment, _) => result.push(c),
            (_, '#') if is_script => {
                result.push(c);
                place = Place::Comment;
            }
            (_, '"' | '“' | '”' | '„' | '‘' | '«') if is_script => {
                result.push('"');
                place = Place::Quoted(c);
            }
            (_, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' | '\u{202a}'..='\u{202e}') => {}
            (_, '−' | '‐'..='―' | '﹣') => result.push('-'),
            (_, '·' | '×' | '⋅' | '∙' | '∗' | '•' | '\u{2062}') => result.push('*'),
            (_, '÷' | '⁄' | '∕') => result.push('/'),
            (_, 'ˆ') => result.push('^'),
            (_, '≤') => result.push_str("<="),
            (_, '≥') => result.push_str(">="),
            (_, '≠') => result.push_str("!="),
            (_, '₀'..='₉') => result.extend(char::from_digit(c as u32 - '₀' as u32, 10)),
            (_, '！'..='～') if !matches!(c, '＃' | '＂') => result.extend(char::from_u32(c as u32 - 0xfee0)),
            _ if c.is_whitespace() => result.push(' '),
            _ => result.push(c),
        }
        if result.len() > last {
            return (result, start..characters.peek().map_or(text.len(), |&(end, _)| end));
        }
    }
    (result, text.len()..text.len())
}
