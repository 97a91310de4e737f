//! Documents as HTML with MathML and inline SVG: pages that need no network and no script.

use super::markup::escaped;
use super::names::{typeset, typeset_function};
use super::{Block, Column, Grid, Math, Role, Span, Table, svg};
use crate::poly::{Factor, Summand};

const STYLE: &str = include_str!("page.css");

/// Whatever a page came to hold, the browser would run nothing and fetch nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

fn tagged(tag: &str, content: impl AsRef<str>) -> String {
    format!("<{tag}>{}</{}>", content.as_ref(), tag.split(' ').next().unwrap_or(tag))
}

fn span(span: &Span) -> String {
    match span.role {
        _ if let Some(math) = &span.math => formula(math),
        Role::Plain => escaped(&span.text),
        role => tagged(&format!("span class=\"{}\"", role.class()), escaped(&span.text)),
    }
}

fn fenced(open: &str, content: &str, close: &str) -> String {
    format!("<mrow><mo>{open}</mo>{content}<mo>{close}</mo></mrow>")
}

fn factor(factor: &Factor) -> String {
    match factor {
        Factor::Number(text) => match text.split_once('e') {
            Some((mantissa, exponent)) => {
                format!("<mn>{mantissa}</mn><mo>×</mo><msup><mn>10</mn><mn>{}</mn></msup>", exponent.replace('-', "−"))
            }
            None => tagged("mn", text.replace("inf", "∞")),
        },
        Factor::SquareRoot(radicand) => tagged("msqrt", tagged("mn", radicand)),
        Factor::ImaginaryUnit => tagged("mi mathvariant=\"normal\"", "i"),
        Factor::Power(x, exponent) => {
            let (stem, subscript) = typeset(&x.text());
            let (stem, below, above) =
                (tagged("mi", escaped(&stem)), tagged("mn", &subscript), tagged("mn", exponent.to_string()));
            match (subscript.is_empty(), *exponent == 1) {
                (true, true) => stem,
                (true, false) => tagged("msup", stem + &above),
                (false, true) => tagged("msub", stem + &below),
                (false, false) => tagged("msubsup", stem + &below + &above),
            }
        }
        Factor::Bracket(inner) => fenced("(", &summands(inner).concat(), ")"),
        Factor::Call(name, arguments) => {
            let inner =
                arguments.iter().map(|argument| summands(argument).concat()).collect::<Vec<_>>().join("<mo>,</mo>");
            match *name {
                "sqrt" => tagged("msqrt", inner),
                "abs" => fenced("|", &tagged("mrow", inner), "|"),
                _ => tagged("mi", typeset_function(name)) + &fenced("(", &tagged("mrow", inner), ")"),
            }
        }
        Factor::Raised(base, exponent) => {
            tagged("msup", tagged("mrow", self::factor(base)) + &tagged("mrow", summands(exponent).concat()))
        }
    }
}

const THIN_SPACE: &str = "<mspace width=\"0.1em\"></mspace>";

fn product(factors: &[Factor]) -> String {
    factors.iter().map(factor).collect::<Vec<_>>().join(THIN_SPACE)
}

/// One part of a fraction, where the line does the work of brackets.
fn part(factors: &[Factor]) -> String {
    match factors {
        [] => tagged("mn", "1"),
        [Factor::Bracket(inner)] => tagged("mrow", summands(inner).concat()),
        _ => tagged("mrow", product(factors)),
    }
}

/// A product in pieces, so that a line can break within a long bracket.
fn breakable(sign: &str, factors: &[Factor]) -> Vec<String> {
    /// With up to so many summands, a bracket stays whole and fits its content.
    const SHORT: usize = 4;
    let (mut pieces, mut open) = (Vec::new(), sign.to_owned());
    for (k, next) in factors.iter().enumerate() {
        open += if k > 0 { THIN_SPACE } else { "" };
        match next {
            Factor::Bracket(inner) if inner.len() > SHORT => {
                pieces.push(open + "<mo stretchy=\"false\">(</mo>");
                pieces.extend(summands(inner));
                open = pieces.pop().unwrap_or_default() + "<mo stretchy=\"false\">)</mo>";
            }
            _ => open += &factor(next),
        }
    }
    pieces.push(open);
    pieces
}

/// Each summand with its sign.
fn summands(summands: &[Summand]) -> Vec<String> {
    let summand = |(k, summand): (usize, &Summand)| {
        let sign = [["", "<mo>−</mo>"], ["<mo form=\"infix\">+</mo>", "<mo form=\"infix\">−</mo>"]][k.min(1)]
            [usize::from(summand.negative)];
        if summand.denominator.is_empty() {
            return breakable(sign, &summand.factors);
        }
        let ((above, rest), below) = (summand.split(), &summand.denominator);
        let below = if let [number @ Factor::Number(_)] = &below[..] { factor(number) } else { part(below) };
        breakable(&format!("{sign}<mfrac>{}{below}</mfrac>", part(above)), rest)
    };
    summands.iter().enumerate().flat_map(summand).collect()
}

/// The expression in pieces, between which a line may break: browsers do not break within MathML.
fn pieces(math: &Math) -> Vec<String> {
    let listed = |open: &str, items: &[Math], close: &str| {
        let bracket = |text: &str| tagged("mo stretchy=\"false\"", text);
        let mut all = vec![bracket(open)];
        for (k, item) in items.iter().enumerate() {
            all.extend(pieces(item));
            all.last_mut()
                .into_iter()
                .filter(|_| k + 1 < items.len())
                .for_each(|last| *last += "<mo>,</mo><mspace width=\"0.3em\"></mspace>");
        }
        all.last_mut().into_iter().for_each(|last| *last += &bracket(close));
        all
    };
    match math {
        Math::Sum(terms) => summands(terms),
        Math::Relation(left, sign, right) => {
            let sign = match *sign {
                ">" => "&gt;",
                ">=" => "≥",
                "!=" => "≠",
                sign => sign,
            };
            [summands(left), vec![tagged("mo form=\"infix\"", sign)], summands(right)].concat()
        }
        Math::Word(word) => vec![tagged("mtext", escaped(&word.text))],
        Math::List(items) => listed("[", items, "]"),
        Math::Matrix(grid) => {
            let row = |row: &Vec<Math>| {
                tagged("mtr", row.iter().map(|entry| tagged("mtd", pieces(entry).concat())).collect::<String>())
            };
            vec![tagged("mtable class=\"matrix\"", grid.rows.iter().map(row).collect::<String>())]
        }
        Math::Call(name, arguments) => [vec![tagged("mtext", name)], listed("(", arguments, ")")].concat(),
        Math::Named(name, value) => [vec![tagged("mtext", name) + "<mo form=\"infix\">=</mo>"], pieces(value)].concat(),
        Math::Record(fields) => listed("(", fields, ")"),
    }
}

fn formula(math: &Math) -> String {
    pieces(math).iter().map(|piece| tagged("math", piece)).collect::<Vec<_>>().join("<wbr>")
}

/// A table, so that the labels can stand outside the brackets.
fn matrix(grid: &Grid) -> String {
    let heading = |label: &String| tagged("th", escaped(label));
    let head = grid.labels.as_ref().map_or(String::new(), |labels| {
        tagged("thead", tagged("tr", labels.1.iter().map(heading).collect::<String>()))
    });
    let row = |(i, row): (usize, &Vec<Math>)| {
        let label = grid.labels.as_ref().map(|labels| heading(&labels.0[i]));
        tagged("tr", row.iter().map(|entry| tagged("td", formula(entry))).chain(label).collect::<String>())
    };
    tagged("table class=\"matrix\"", head + &tagged("tbody", grid.rows.iter().enumerate().map(row).collect::<String>()))
}

fn table(table: &Table) -> String {
    let cell = |tag: &str, j: usize, content: String| {
        tagged(&format!("{tag}{}", if table.columns[j].flush_right { " class=\"right\"" } else { "" }), content)
    };
    let groups: String =
        table.groups().iter().map(|(title, span)| tagged(&format!("th colspan=\"{span}\""), escaped(title))).collect();
    let title = |column: &Column| column.math.as_ref().map_or_else(|| escaped(&column.title), formula);
    let titles: String = table.columns.iter().enumerate().map(|(j, column)| cell("th", j, title(column))).collect();
    let row = |row: &Vec<Span>| {
        tagged("tr", row.iter().enumerate().map(|(j, text)| cell("td", j, span(text))).collect::<String>())
    };
    let head = if groups.is_empty() { groups } else { tagged("tr", groups) } + &tagged("tr", titles);
    tagged(
        "table class=\"report\"",
        if table.has_titles() { tagged("thead", head) } else { String::new() }
            + &tagged("tbody", table.rows.iter().map(row).collect::<String>()),
    )
}

/// What a statement printed.
pub(crate) fn output(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Prose(text) => tagged("p", span(text)),
        Block::Verbatim(text) => tagged("pre", escaped(text)),
        Block::Caption(text) => tagged("p class=\"aside\"", escaped(text)),
        Block::Formula { name, approximate, math } => {
            let sign = if *approximate { "≈ " } else { name.map_or("", |_| "= ") };
            let body = match math {
                Math::Matrix(grid) => matrix(grid),
                Math::Call("system", arguments) if let [Math::List(equations), ..] = &arguments[..] => {
                    let equation = |p: &Math| match p {
                        Math::Relation(..) => tagged("div", formula(p)),
                        _ => tagged("div", formula(p) + "<math><mo form=\"infix\">=</mo><mn>0</mn></math>"),
                    };
                    tagged("div class=\"system\"", equations.iter().map(equation).collect::<String>())
                }
                _ => formula(math),
            };
            tagged("div class=\"formula\"", format!("{} {sign}{body}", name.unwrap_or_default()))
        }
        Block::Table(rows) => table(rows),
        Block::Figure(figure) => tagged("figure", svg::draw(figure)),
    };
    tagged("div class=\"output\"", blocks.iter().map(block).collect::<Vec<_>>().join("\n"))
}

/// Highlighted input.
pub(crate) fn code(spans: &[Span]) -> String {
    tagged("pre class=\"input\"", spans.iter().map(span).collect::<String>())
}

/// An assertion that has held.
pub(crate) fn conclusion(spans: &[Span]) -> String {
    tagged("div class=\"conclusion\"", tagged("p", "✓ Checked when this page was made") + &code(spans))
}

/// A fragment with a style sheet that reaches nothing outside it.
pub(crate) fn styled(fragment: &str) -> String {
    let style = tagged("style", format!(".resrepl {{ {STYLE} .output {{ margin: 0; }} }}"));
    tagged("div class=\"resrepl tex2jax_ignore mathjax_ignore\"", style + fragment)
}

pub(crate) fn page(title: &str, parts: &[String]) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{}</title>\n\
         <style>\n{STYLE}</style>\n</head>\n<body>\n{}\n</body>\n</html>\n",
        escaped(title),
        parts.join("\n")
    )
}
