//! Help on the built-in functions, for the terminal and for the reference page.

use super::builtin::Builtin;
use super::builtins::{self, GROUPS};
use crate::error::joined;
use crate::present::{Document, Layout};
use crate::render::{Block, Role, folded_code, wrapped};
use crate::syntax::{Diagnostic, Outcome, foreign, shortened, similar};

pub(crate) const PROMPT: &str = "res> ";
pub(crate) const STEP_PROMPT: &str = "step> ";

/// One screen of 80 by 24.
const TOUR: &str = "\
Type polynomials; a name without a value is a symbol, and numbers are exact.

  P = [x^2 + y^2 - 1, x*y - 1/4]   a system: a list of polynomials
  solve(P)                         every root, certified
  plot(P)                          its curves and real roots
  R = cayley(P)                    also sylvester(P), macaulay(P)
  det(R)                           the resultant, exactly
  eig(R)                           its eigenvalues, in floating point
  compare(P)                       both constructions beside the true roots
  float_roots(P)                   the whole floating method
  float(P, bits = 24)              floats of any precision
  f(k) = k^2                       a function; [f(k) for k in 1..5] is a list
  [1, 2; 3, 4]                     a matrix; `im` is the imaginary unit

  ?solve      a function, with examples      ?functions   all of them
  :lesson     guided lessons                 :help        the other commands
  ?others     if you know SymPy, NumPy, MATLAB, Maple or Mathematica

Tab completes, Ctrl-R searches the history, Ctrl-C stops, and Ctrl-D leaves.
";

/// The words of the language that are no functions: their names, what they mean, and code.
const WORDS: [(&str, &str, &str); 11] = [
    (
        "for in",
        "Repeats statements for each item of a list, or makes a list from one.",
        "for k in 1..3 { print(k^2) }\n[k^2 for k in 1..5 if k != 2]",
    ),
    (
        "if else",
        "Chooses between statements, and gives the last value of the chosen ones.",
        "if n > 0 { 1 } else if n == 0 { 0 } else { -1 }",
    ),
    (
        "and or not true false",
        "Truth values come from ==, !=, <, <=, > and >=. `and` and `or` stop once the answer is known.",
        "1 < 2 and not 2 == 3",
    ),
    (
        "function",
        "Defines a function. Its value is its last expression, and its assignments are local.",
        "f(x) = x^2\ng(x) = { a = x + 1; a^2 }",
    ),
    ("im", "The imaginary unit. It is exact, and `i` is a symbol like any other.", "(1 + im)^2"),
    ("pi", "The number π. It stays exact until `float` rounds it.", "float(pi, bits = 100)"),
    ("inf", "The missing end of an endless interval.", "solve(x^2 = 2, region = interval(0, inf))"),
    ("ans", "The last value that a bare expression printed.", "(x + 1)^2; diff(ans, x)"),
    (
        "monomial",
        "The basis of powers 1, x, x², …, which is the default. `recurrence` makes others.",
        "cayley(P, basis = monomial)",
    ),
    (
        "chebyshev",
        "The basis of Chebyshev polynomials: T₀ = 1, T₁ = x and Tₖ₊₁ = 2x·Tₖ − Tₖ₋₁. It is well conditioned on [-1, 1].",
        "phi(chebyshev, 3, x)\ncayley(P, basis = chebyshev)",
    ),
    (
        "legendre",
        "The basis of Legendre polynomials: P₀ = 1, P₁ = x and (k + 1)·Pₖ₊₁ = (2k + 1)x·Pₖ − k·Pₖ₋₁.",
        "phi(legendre, 3, x)\ncayley(P, basis = legendre)",
    ),
];

fn transcript(builtin: &Builtin) -> String {
    builtin
        .examples
        .iter()
        .map(|(code, printed)| format!("{PROMPT}{code}\n{printed}").trim_end().to_owned() + "\n")
        .collect()
}

/// What there is help on.
pub(crate) fn topics() -> impl Iterator<Item = &'static str> {
    builtins::all()
        .map(Builtin::name)
        .chain(["functions", "others"])
        .chain(WORDS.iter().flat_map(|word| word.0.split(' ')))
}

/// The help on one name, or the tour.
pub(super) fn page(topic: Option<&str>, layout: Layout) -> Outcome<Document> {
    let (paragraph, lines) = (
        |text: &str| Block::Prose(Role::Plain.of(text.trim_end())),
        |text: &str| Block::Verbatim(folded_code(text.trim_end(), layout.width, PROMPT.len() + 2)),
    );
    let group = |(title, members): &(&str, &[Builtin])| {
        paragraph(&format!("{title}: {}", joined(members.iter().map(Builtin::name))))
    };
    let entry = |heading: &str, text: &str, code: &str| {
        vec![Block::Prose(Role::Heading.of(heading)), lines(""), paragraph(text), lines(""), lines(code)]
    };
    let blocks = match topic {
        None => vec![lines(TOUR)],
        Some("functions") => GROUPS.iter().map(group).collect(),
        Some("others" | "sympy" | "numpy" | "matlab" | "maple" | "mathematica") => foreign::all()
            .map(|entry| lines(&format!("{}\n    {}", joined(entry.words.split(' ')), entry.advice)))
            .collect(),
        Some(name) if let Some(builtin) = builtins::find(name) => {
            entry(builtin.signature, &format!("{} {}", builtin.summary, builtin.details), &transcript(builtin))
        }
        Some(name)
            if let Some((words, text, code)) = WORDS.iter().find(|word| word.0.split(' ').any(|word| word == name)) =>
        {
            entry(&joined(words.split(' ')), text, code)
        }
        Some(name) => {
            let meant = similar(name, topics()).map(|other| format!("did you mean `{other}`?"));
            let help = foreign::function(name).or(foreign::value(name)).map(str::to_owned).or(meant);
            return Err(Diagnostic::new(format!("there is no function `{}`", shortened(name, 40)))
                .with_help(help.unwrap_or("?functions lists them all".to_owned())));
        }
    };
    Ok(Document::new(blocks, layout))
}

/// Every built-in, as a page of Markdown.
pub(super) fn reference() -> String {
    let mut page = "# Functions\n\n`P` is a system or a list of polynomials, `R` a matrix polynomial, and `M` any matrix. At the prompt, \
                        `?name` shows an entry.\n\n<!-- Made from src/lang/builtins by: UPDATE_DOCS=1 cargo test reference -->\n"
            .to_owned();
    for (title, members) in GROUPS {
        page += &format!("\n## {title}\n");
        for builtin in members {
            let text = wrapped(format!("{} {}", builtin.summary, builtin.details).trim_end(), 120).join("\n");
            page += &format!(
                "\n### {}\n\n`{}`\n\n{text}\n\n```text\n{}```\n",
                builtin.name(),
                builtin.signature,
                transcript(builtin)
            );
        }
    }
    page
}
