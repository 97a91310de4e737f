//! Mathematics typeset on one line in plain characters, for legends, axes and the terminal: x₁² − 91x₂/150.

use super::names::{GREEK, typeset, typeset_function};
use crate::poly::{Factor, Summand};

/// Each character of the first text, as the one in its place in the second, if all are there.
fn moved(text: &str, from: &str, to: &str) -> Option<String> {
    text.chars().map(|c| to.chars().nth(from.chars().position(|known| known == c)?)).collect()
}

/// Plain characters, and the same above the line and below it.
const ABOVE: [&str; 2] = ["0123456789-−+dnk", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺ᵈⁿᵏ"];
const BELOW: [&str; 2] = ["0123456789ijkn,", "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₙ,"];

/// LaTeX's names of signs.
#[rustfmt::skip]
const SIGNS: [(&str, char); 17] = [
    ("cdot", '·'), ("times", '×'), ("approx", '≈'), ("dots", '…'), ("ldots", '…'), ("pm", '±'), ("le", '≤'), ("leq", '≤'),
    ("ge", '≥'), ("geq", '≥'), ("ne", '≠'), ("|", '‖'), ("infty", '∞'), ("to", '→'), ("sum", 'Σ'), ("surd", '√'), (",", ' '),
];

/// The LaTeX mathematics for a character that text fonts lack.
pub(super) fn to_latex(c: char) -> Option<String> {
    let script = |sign: &str, [plain, own]: [&str; 2]| {
        moved(&c.to_string(), own, plain).map(|plain| format!("{{}}{sign}{plain}"))
    };
    match GREEK.iter().chain(&SIGNS).find(|known| known.1 == c) {
        _ if c.is_ascii() => None,
        Some((name, _)) => Some(format!("\\{name}")),
        None if c == '−' => Some("-".to_owned()),
        None => script("^", ABOVE).or_else(|| script("_", BELOW)),
    }
}

pub(super) fn raised(text: &str) -> String {
    let is_one_piece = text.chars().all(char::is_alphanumeric);
    moved(text, ABOVE[0], ABOVE[1])
        .unwrap_or_else(|| if is_one_piece { format!("^{text}") } else { format!("^({text})") })
}

fn lowered(text: &str) -> String {
    moved(text, BELOW[0], BELOW[1]).unwrap_or_else(|| format!("_{text}"))
}

pub(crate) fn symbol(name: &str) -> String {
    let (stem, subscript) = typeset(name);
    stem + &lowered(&subscript)
}

fn factor(factor: &Factor) -> String {
    match factor {
        Factor::Number(text) => match text.split_once('e') {
            Some(("1", exponent)) => format!("10{}", raised(exponent)),
            Some((mantissa, exponent)) => format!("{mantissa}×10{}", raised(exponent)),
            None => text.replace("inf", "∞"),
        },
        Factor::SquareRoot(radicand) => format!("√{radicand}"),
        Factor::ImaginaryUnit => "i".to_owned(),
        Factor::Power(x, 1) => symbol(&x.text()),
        Factor::Power(x, exponent) => symbol(&x.text()) + &raised(&exponent.to_string()),
        Factor::Bracket(inner) => format!("({})", sum(inner)),
        Factor::Raised(base, exponent) => self::factor(base) + &raised(&sum(exponent)),
        Factor::Call(name, arguments) => {
            let inner = arguments.iter().map(|argument| sum(argument)).collect::<Vec<_>>().join(", ");
            match *name {
                "abs" => format!("|{inner}|"),
                "sqrt" => format!("√({inner})"),
                _ => format!("{}({inner})", typeset_function(name)),
            }
        }
    }
}

/// Factors touch, unless that would make one word or one number of them.
fn product(factors: &[Factor]) -> String {
    let is_long = |factor: &Factor| matches!(factor, Factor::Power(x, _) if typeset(&x.text()).0.chars().count() > 1);
    let needs_dot = |left: &Factor, right: &Factor| {
        let is_open = is_long(left) || matches!(left, Factor::SquareRoot(_) | Factor::Raised(..));
        is_open || is_long(right) || matches!(right, Factor::Number(_) | Factor::Call(..) | Factor::Raised(..))
    };
    let piece = |(k, next)| if k > 0 && needs_dot(&factors[k - 1], next) { "·" } else { "" }.to_owned() + &factor(next);
    factors.iter().enumerate().map(piece).collect()
}

pub(crate) fn sum(summands: &[Summand]) -> String {
    let summand = |(k, summand): (usize, &Summand)| {
        let sign = [["", "−"], [" + ", " − "]][k.min(1)][usize::from(summand.negative)];
        let above = product(&summand.factors);
        match &summand.denominator[..] {
            [] => format!("{sign}{above}"),
            [only] => format!("{sign}{above}/{}", factor(only)),
            all => format!("{sign}{above}/({})", product(all)),
        }
    };
    summands.iter().enumerate().map(summand).collect()
}

/// The argument at the start of some LaTeX, and the rest.
fn argument(latex: &str) -> (&str, &str) {
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    };
    let end = match latex.chars().next() {
        Some('{') => return latex.find(closes).map_or((&latex[1..], ""), |end| (&latex[1..end], &latex[end + 1..])),
        Some('\\') => 1 + latex[1..].find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(latex.len() - 1),
        first => first.map_or(0, char::len_utf8),
    };
    latex.split_at(if end == 1 && latex.starts_with('\\') { latex.ceil_char_boundary(2.min(latex.len())) } else { end })
}

/// The simplest of LaTeX. Other commands keep their names.
pub(super) fn of_latex(latex: &str) -> String {
    /// Deeper groups stay as they are written.
    const DEPTH: usize = 16;
    converted(latex, DEPTH)
}

fn converted(mut latex: &str, depth: usize) -> String {
    let mut text = String::new();
    while !latex.is_empty() && depth > 0 {
        let (is_group, token);
        (is_group, (token, latex)) = (latex.starts_with('{'), argument(latex));
        let mut next = || {
            let inner;
            (inner, latex) = argument(latex.trim_start());
            converted(inner, depth - 1)
        };
        let whole = |part: String| if part.chars().all(char::is_alphanumeric) { part } else { format!("({part})") };
        text += &match token {
            _ if is_group => converted(token, depth - 1),
            "^" => raised(&next()),
            "_" => lowered(&next()),
            "-" => "−".to_owned(),
            r"\frac" => format!("{}/{}", whole(next()), whole(next())),
            r"\sqrt" => format!("√{}", whole(next())),
            r"\left" | r"\right" | r"\mathrm" | r"\text" | r"\operatorname" => String::new(),
            _ => match token.strip_prefix('\\') {
                Some(name) => {
                    GREEK.iter().chain(&SIGNS).find(|sign| sign.0 == name).map_or(name.into(), |sign| sign.1.into())
                }
                None => token.to_owned(),
            },
        };
    }
    text + latex
}

#[cfg(test)]
mod tests {
    use super::of_latex;

    #[test]
    fn simple_latex_becomes_readable_and_broken_latex_stays() {
        assert_eq!(of_latex(r"\frac{1}{\sigma^{d}} \le x_1^2 - \sqrt{a + b}"), "1/σᵈ ≤ x₁² − √(a + b)");
        assert_eq!(of_latex(r"\left(x^{y+1}\right)"), "(x^(y+1))");
        for broken in ["{", "}", "^", "\\", "\\é", r"\frac", &"{".repeat(100_000)] {
            assert!(of_latex(broken).len() <= broken.len() + 2);
        }
    }
}
