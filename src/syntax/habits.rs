//! What people type out of habit from other systems, and what to type here.

use super::ast::{self, Expr, Operator};
use super::diagnostic::{Diagnostic, shortened, similar};
use super::foreign;
use super::scan::{Kind, Token, is_name_part, open_brackets, tokens};
use crate::error::joined;
use crate::formats::RESERVED;

/// Signs that mean nothing here, longest first: the sign, the fault and the remedy.
const SIGNS: [(&str, &str, &str); 24] = [
    (":=", "`:=` is not an assignment here", "use `=`, as in x = 1"),
    (".^", "there is no elementwise `.^`", "write x^2; for each item of a list, [x^2 for x in list]"),
    (".*", "there is no elementwise `.*`", "write a*b; for each item of a list, [a[k]*b[k] for k in 1..n]"),
    ("./", "there is no elementwise `./`", "write a/b"),
    ("//", "`//` does not start a comment", "comments start with `#`; a fraction is written 1/2"),
    ("/*", "`/*` does not start a comment", "comments start with `#` and run to the end of the line"),
    ("(*", "`(*` does not start a comment", "comments start with `#` and run to the end of the line"),
    ("&&", "`&&` is not an operator here", "write `and`; a system's equations go in a list, [p, q]"),
    ("||", "`||` is not an operator here", "write `or`"),
    ("->", "there are no arrows", "define a function with f(x) = x^2, and substitute with subs(p, x = 1)"),
    ("=>", "there are no arrows", "substitute with subs(p, x = 1); `at least` is written >="),
    ("+=", "there is no `+=`", "write n = n + 1"),
    ("~=", "`~=` is not an operator here", "`not equal` is written !="),
    ("%", "`%` is neither a comment nor a remainder", "comments start with `#`"),
    (
        ":",
        "`:` is not an operator here",
        "a range is 1..n, a column is transpose(M)[j], and a loop is for k in 1..n { ... }",
    ),
    ("'", "single quotes make no string and no transpose", "write \"text\", transpose(M) or diff(p, x)"),
    ("’", "single quotes make no string and no transpose", "write \"text\", transpose(M) or diff(p, x)"),
    ("!", "`!` is not an operator here", "write `not c`, or for a factorial prod(1..n)"),
    ("\\", "`\\` is not an operator here", "write inv(A)*b; at the prompt, Tab turns \\sigma into σ"),
    ("|", "bars do not make an absolute value", "write abs(x)"),
    ("√", "`√` is not an operator here", "write sqrt(2)"),
    ("≈", "`≈` only marks a float in the output", "a float is written float(0.1)"),
    ("?", "`?` asks for help only at the prompt", "in a script, write help(\"name\")"),
    ("@", "`@` is not an operator here", "matrices are multiplied with `*`, and a function is defined with f(x) = x^2"),
];

/// The first sign from another system before `end`, if there is one.
pub(crate) fn foreign_sign(text: &str, end: usize) -> Option<Diagnostic> {
    let mut signs =
        tokens(text).take_while(|token| token.range.start <= end).filter(|token| matches!(token.kind, Kind::Sign(_)));
    signs.find_map(|token| {
        let start = token.range.start;
        let (sign, message, help) =
            SIGNS.iter().find(|sign| text[start..].starts_with(sign.0) && !text[start..].starts_with("!="))?;
        Some(Diagnostic::new(*message).at(&(start..start + sign.len())).with_help(*help))
    })
}

/// A note for `[2 -4; 1 -3]`, where each row is one difference here and two entries in MATLAB.
pub(crate) fn spaces_for_commas(text: &str, brackets: &Expr) -> Option<String> {
    let is_number = |expr: &Expr| !text[expr.range.clone()].contains(char::is_alphabetic);
    let mut items = match &brackets.kind {
        ast::Kind::Matrix(rows) if rows[0].len() == 1 => rows.iter().flatten().collect(),
        ast::Kind::Matrix(rows) => rows.iter().flatten().filter(|entry| is_number(entry)).collect(),
        ast::Kind::List(items) if items.len() == 1 && is_number(&items[0]) => vec![&items[0]],
        _ => Vec::new(),
    };
    items.retain(|item| match &item.kind {
        ast::Kind::Chain(_, rest) if !item.grouped => rest.iter().all(|(operator, operand)| {
            let before = &text[..operand.range.start];
            matches!(operator, Operator::Add | Operator::Subtract) && (before.ends_with(" -") || before.ends_with(" +"))
        }),
        _ => false,
    });
    let row = shortened(&text[items.first()?.range.clone()], 40);
    Some(format!("`{row}` is one entry; for several, write {}", row.replace(" -", ", -").replace(" +", ", +")))
}

pub(crate) fn decimal_comma(text: &str, comma: usize) -> Option<Diagnostic> {
    let digit = |c: char| c.is_ascii_digit();
    (text[..comma].ends_with(digit) && text[comma..].starts_with(',') && text[comma + 1..].starts_with(digit)).then(
        || {
            Diagnostic::new("a number cannot hold a comma")
                .at(&(comma..comma + 1))
                .with_help("the decimal sign is a point, as in 0.5, and thousands are not marked")
        },
    )
}

/// The error for a place where the grammar cannot go on.
pub(crate) fn syntax_error(text: &str, place: usize, wants_operand: bool) -> Diagnostic {
    if let Some(habit) = foreign_sign(text, place).or_else(|| decimal_comma(text, place)) {
        return habit;
    }
    let (before, rest) = (text[..place].trim_end(), &text[place..]);
    let token = tokens(rest).next().map_or("", |token| &rest[token.range]);

    let open = open_brackets(before).and_then(|open| open.last().copied());
    if let Some(('{', start)) = open.filter(|&(_, start)| token == "," && text[..start].trim_end().ends_with('=')) {
        return syntax_error(text, start, true);
    }
    let line = before.rsplit('\n').next().unwrap_or("").trim_start();
    let first_word = line.split(|c| !is_name_part(c)).next().unwrap_or("");
    let help = match (token, first_word) {
        ("{", _) if wants_operand => "a list goes in square brackets, as in solve([x^2 = 1, y = x])",
        (_, "for") => "a loop is written for k in 1..n { ... }",
        (_, "if") | ("else", _) => "a choice is written if a == b { ... } else { ... }",
        (_, "while") => "there is no `while`: use for k in 1..n { ... }, or a function that calls itself",
        ("for", _) => "a comprehension needs its own square brackets, as in sum([k^2 for k in 1..n])",
        ("=", _) => "one `=` assigns and `==` compares; an equation goes in a list, as in solve([x^2 = 2])",
        (",", _) if !wants_operand => "put the items in a list, [a, b], or separate statements with `;`",
        ("and" | "or" | "in" | "if" | "not", _) if wants_operand => {
            "this word belongs to the language, and cannot be a name"
        }
        _ if wants_operand => "a number, a name or a bracket must come here",
        _ => "an operator such as `*`, or the end of the statement, must come here",
    };
    match token {
        "" | "\n" => Diagnostic::new("the statement is not finished").at(&(before.len()..before.len())),
        _ => Diagnostic::new(format!(
            "`{}` is not expected here",
            shortened(&token.replace(char::is_control, "\u{fffd}"), 30)
        ))
        .at(&(place..place + token.len())),
    }
    .with_help(help)
}

/// Two words side by side of which the first begins a statement elsewhere, as in `def f` or `import numpy`.
pub(crate) fn foreign_statement(text: &str) -> Option<Diagnostic> {
    let words: Vec<_> = tokens(text).filter(|token| token.kind != Kind::Space).collect();
    words.windows(2).find_map(|pair| {
        let [word, next] = [0, 1].map(|k| &text[pair[k].range.clone()]);
        let help = foreign::statement(word).filter(|_| pair[1].kind == Kind::Name && !RESERVED.contains(&next))?;
        Some(Diagnostic::new(format!("`{word}` is no word of this language")).at(&pair[0].range).with_help(help))
    })
}

/// The first call such as `f.diff(x)` or `np.linspace(0, 1, 3)`.
pub(crate) fn method_call(text: &str, is_builtin: fn(&str) -> bool) -> Option<Diagnostic> {
    const MODULES: [&str; 8] = ["np", "numpy", "sp", "sympy", "plt", "math", "scipy", "linalg"];
    let all: Vec<_> = tokens(text).collect();
    let kinds = [Kind::Sign('.'), Kind::Name, Kind::Sign('(')];
    let is_call = |four: &&[Token]| four[0].kind != kinds[0] && four[1..].iter().map(|token| token.kind).eq(kinds);
    let call = all.windows(4).find(is_call)?;
    let (object, method) = (&text[call[0].range.clone()], &text[call[2].range.clone()]);
    let object = if call[0].kind == Kind::Name { object } else { "value" };
    let is_bare = text[call[3].range.end..].starts_with(')');
    let arguments = [(!MODULES.contains(&object)).then_some(object), (!is_bare).then_some("...")];
    let help = match foreign::function(method) {
        Some(advice) if !is_builtin(method) => advice.to_owned(),
        _ if is_builtin(method) => format!("write {method}({})", joined(arguments.into_iter().flatten())),
        _ => "a function is called as in det(M), a field has no brackets, and a product needs its `*`".to_owned(),
    };
    Some(Diagnostic::new("there are no methods").at(&(call[1].range.start..call[3].range.end)).with_help(help))
}

/// The error for a call of a name that is no function.
pub(crate) fn unknown_function<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    /// A longer name is a word, and hardly a factor.
    const LONGEST_FACTOR: usize = 3;
    let shown = shortened(name, 40);
    let help = match (foreign::function(name), similar(name, known)) {
        (Some(advice), _) => advice.to_owned(),
        (_, Some(other)) if name.len() > 2 => format!("did you mean `{other}`?"),
        _ if name.chars().count() <= LONGEST_FACTOR => {
            format!("to multiply, write {shown}*(...); to define a function, {shown}(t) = ...")
        }
        _ => format!("?functions lists them all; to define this one, write {shown}(t) = ..."),
    };
    Diagnostic::new(format!("`{shown}` is not a function")).with_help(help)
}
