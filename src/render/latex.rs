//! Documents as LaTeX that needs only the `amsmath` package.

use super::names::{GREEK, typeset, typeset_function};
use super::unicode::to_latex;
use super::{Block, Grid, Math, Table};
use crate::error::{Error, Result};
use crate::poly::{Factor, Summand};

/// Text with every character that LaTeX would act on, or could not print, spelt out.
fn escaped(text: &str) -> String {
    let character = |c: char| match c {
        '\\' => r"\textbackslash{}".to_owned(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '^' | '~' => format!("\\{c}{{}}"),
        '<' | '>' | '|' => format!("${c}$"),
        '`' => "'".to_owned(),
        '\n' => " ".to_owned(),
        _ => to_latex(c).map_or(c.to_string(), |command| format!("${command}$")),
    };
    super::printable(text)
        .replace(|c: char| ('␀'..='␟').contains(&c) || c == '\u{fffd}', "?")
        .chars()
        .map(character)
        .collect()
}

fn greek(letter: char) -> Option<String> {
    GREEK.iter().find(|known| known.1 == letter).map(|known| format!("\\{}", known.0))
}

fn symbol(name: &str) -> String {
    let (stem, subscript) = typeset(name);
    let stem = match stem.chars().collect::<Vec<_>>()[..] {
        [letter] if letter.is_ascii_alphabetic() => stem,
        [letter] if let Some(command) = greek(letter) => command,
        _ => format!(r"\textit{{{}}}", escaped(&stem)),
    };
    if subscript.is_empty() { stem } else { format!("{stem}_{{{subscript}}}") }
}

fn factor(factor: &Factor) -> String {
    match factor {
        Factor::Number(text) => match text.split_once('e') {
            Some((mantissa, exponent)) => format!(r"{mantissa} \times 10^{{{exponent}}}"),
            None => text.replace("inf", r"\infty").replace("nan", r"\mathrm{NaN}"),
        },
        Factor::SquareRoot(radicand) => format!(r"\sqrt{{{radicand}}}"),
        Factor::ImaginaryUnit => r"\mathrm{i}".to_owned(),
        Factor::Power(x, 1) => symbol(&x.text()),
        Factor::Power(x, exponent) => format!("{}^{{{exponent}}}", symbol(&x.text())),
        Factor::Bracket(inner) => format!(r"\left({}\right)", sum(inner)),
        Factor::Call(name, arguments) => {
            let inner = arguments.iter().map(|argument| sum(argument)).collect::<Vec<_>>().join(", ");
            match *name {
                "sqrt" => format!(r"\sqrt{{{inner}}}"),
                "abs" => format!(r"\left|{inner}\right|"),
                "atan2" => format!(r"\operatorname{{atan2}}\left({inner}\right)"),
                _ => format!(r"\{}\left({inner}\right)", typeset_function(name)),
            }
        }
        Factor::Raised(base, exponent) => format!("{}^{{{}}}", self::factor(base), sum(exponent)),
    }
}

fn product(factors: &[Factor]) -> String {
    factors.iter().map(factor).collect::<Vec<_>>().join(" ")
}

/// One part of a fraction, where the line does the work of brackets.
fn part(factors: &[Factor]) -> String {
    match factors {
        [] => "1".to_owned(),
        [Factor::Bracket(inner)] => sum(inner),
        _ => product(factors),
    }
}

fn sum(summands: &[Summand]) -> String {
    let summand = |(k, summand): (usize, &Summand)| {
        let sign = [["", "-"], [" + ", " - "]][k.min(1)][usize::from(summand.negative)];
        if summand.denominator.is_empty() {
            return format!("{sign}{}", product(&summand.factors));
        }
        let (above, rest) = summand.split();
        format!(r"{sign}\frac{{{}}}{{{}}} {}", part(above), part(&summand.denominator), product(rest))
            .trim_end()
            .to_owned()
    };
    summands.iter().enumerate().map(summand).collect()
}

/// An `array`, which unlike `bmatrix` takes more than ten columns.
fn matrix(grid: &Grid) -> String {
    let rows: Vec<_> = grid.rows.iter().map(|row| row.iter().map(math).collect::<Vec<_>>().join(" & ")).collect();
    let columns = "c".repeat(grid.rows.first().map_or(1, Vec::len));
    format!("\\left[\\begin{{array}}{{{columns}}}\n{}\n\\end{{array}}\\right]", rows.join(" \\\\\n"))
}

fn relation(sign: &str) -> &str {
    match sign {
        ">=" => r"\ge",
        "!=" => r"\ne",
        _ => sign,
    }
}

fn math(expression: &Math) -> String {
    let all = |items: &[Math]| items.iter().map(math).collect::<Vec<_>>().join(r",\; ");
    match expression {
        Math::Sum(summands) => sum(summands),
        Math::Relation(left, sign, right) => format!("{} {} {}", sum(left), relation(sign), sum(right)),
        Math::Word(span) => format!(r"\text{{{}}}", escaped(&span.text)),
        Math::List(items) => format!(r"\left[{}\right]", all(items)),
        Math::Matrix(grid) => matrix(grid),
        Math::Call("system", arguments) if let [Math::List(equations), ..] = &arguments[..] => {
            let lines: Vec<_> = equations
                .iter()
                .map(|p| match p {
                    Math::Relation(left, sign, right) => format!("{} &{} {}", sum(left), relation(sign), sum(right)),
                    _ => format!("{} &= 0", math(p)),
                })
                .collect();
            format!("\\left\\{{\\begin{{aligned}}\n{}\n\\end{{aligned}}\\right.", lines.join(" \\\\\n"))
        }
        Math::Call(name, arguments) => format!(r"\text{{{}}}\left({}\right)", escaped(name), all(arguments)),
        Math::Named(name, value) => format!(r"\text{{{}}} = {}", escaped(name), math(value)),
        Math::Record(fields) => format!(r"\left({}\right)", all(fields)),
    }
}

fn table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("{} \\\\\n", cells.join(" & "));
    let groups: Vec<_> = table
        .groups()
        .iter()
        .map(|(title, span)| format!(r"\multicolumn{{{span}}}{{l}}{{{}}}", escaped(title)))
        .collect();
    let alignment: String = table.columns.iter().map(|column| if column.flush_right { 'r' } else { 'l' }).collect();
    let cell = |text: &str, typeset: Option<&Math>| {
        typeset.map_or_else(|| escaped(text), |inner| format!("${}$", math(inner)))
    };
    let rows: String = table
        .rows
        .iter()
        .map(|row| line(row.iter().map(|span| format!("{{{}}}", cell(&span.text, span.math.as_deref()))).collect()))
        .collect();
    let titles = line(table.columns.iter().map(|column| cell(&column.title, column.math.as_ref())).collect());
    let head = if groups.is_empty() { String::new() } else { line(groups) } + &titles + "\\hline\n";
    let head = if table.has_titles() { &head } else { "" };
    format!("{{\\small\\begin{{tabular}}{{{alignment}}}\n\\hline\n{head}{rows}\\hline\n\\end{{tabular}}}}")
}

/// A lone formula is given bare, for use within mathematics, unless `as_text`; anything else is running text.
pub(crate) fn draw(blocks: &[Block], as_text: bool) -> Result<String> {
    let is_bare = !as_text && matches!(blocks, [Block::Formula { .. }] | [Block::Caption(_), Block::Formula { .. }]);
    let block = |block: &Block| {
        Ok(match block {
            Block::Prose(span) => escaped(&span.text),
            Block::Verbatim(text) => format!(r"\texttt{{{}}}", escaped(text)),
            Block::Caption(text) => format!("% {text}"),
            Block::Formula { name, approximate, math: expression } => {
                let sign = if *approximate { r"\approx " } else { name.map_or("", |_| "= ") };
                let formula = format!(
                    "{}{sign}{}",
                    name.map_or(String::new(), |name| format!(r"\text{{{}}} ", escaped(name))),
                    math(expression)
                );
                if is_bare { formula } else { format!("\\[\n{formula}\n\\]") }
            }
            Block::Table(rows) => table(rows),
            Block::Figure(_) => {
                return Err(Error::undefined("a plot has no LaTeX form")
                    .with_help("save it as \"figure.pdf\", and include that with \\includegraphics"));
            }
        })
    };
    let shown = blocks.iter().filter(|block| !is_bare || !matches!(block, Block::Caption(_)));
    Ok(shown.map(block).collect::<Result<Vec<_>>>()?.join("\n\n"))
}
