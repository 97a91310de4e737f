//! Help on the built-in functions, for the terminal and for the reference page.

use super::builtin::Builtin;
use super::builtins::{self, GROUPS};
use crate::error::joined;
use crate::present::{Document, Layout};
use crate::render::{Block, Role, wrapped};
use crate::syntax::{Diagnostic, Outcome, shortened, similar};

pub(crate) const PROMPT: &str = "res> ";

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

Tab completes, Ctrl-R searches the history, Ctrl-C stops, and Ctrl-D leaves.
";

fn transcript(builtin: &Builtin) -> String {
    builtin
        .examples
        .iter()
        .map(|(code, printed)| format!("{PROMPT}{code}\n{printed}").trim_end().to_owned() + "\n")
        .collect()
}

/// What there is help on.
pub(crate) fn topics() -> impl Iterator<Item = &'static str> {
    builtins::all().map(Builtin::name).chain(["functions"])
}

/// The help on one name, or the tour.
pub(super) fn page(topic: Option<&str>, layout: Layout) -> Outcome<Document> {
    let (paragraph, lines) = (
        |text: &str| Block::Prose(Role::Plain.of(text.trim_end())),
        |text: &str| Block::Verbatim(text.trim_end().into()),
    );
    let group = |(title, members): &(&str, &[Builtin])| {
        paragraph(&format!("{title}: {}", joined(members.iter().map(Builtin::name))))
    };
    let name = match topic {
        None => return Ok(Document::new(vec![lines(TOUR)], layout)),
        Some("functions") => return Ok(Document::new(GROUPS.iter().map(group).collect(), layout)),
        Some("monomial" | "chebyshev" | "legendre") => "recurrence",
        Some(name) => name,
    };
    let builtin = builtins::find(name).ok_or_else(|| {
        let meant = similar(name, builtins::all().map(Builtin::name));
        let help = meant.map_or("?functions lists them all".to_owned(), |other| format!("did you mean `{other}`?"));
        Diagnostic::new(format!("there is no function `{}`", shortened(name, 40))).with_help(help)
    })?;
    let (heading, text) = (Role::Heading.of(builtin.signature), format!("{} {}", builtin.summary, builtin.details));
    Ok(Document::new(
        vec![Block::Prose(heading), lines(""), paragraph(&text), lines(""), lines(&transcript(builtin))],
        layout,
    ))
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
