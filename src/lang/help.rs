//! Help on the built-in functions, for the terminal and for the reference page.

use super::builtins::{self, Builtin, GROUPS};
use super::diagnostic::{Diagnostic, Outcome, shortened, similar};
use crate::render::Role;
use crate::render::text::{Style, wrapped};

pub(crate) const PROMPT: &str = "res> ";

/// One screen of 80 by 24.
pub(crate) const TOUR: &str = "\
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

/// The help on one name.
pub(crate) fn page(name: &str, style: Style) -> Outcome<String> {
    let paragraph =
        |text: &str| wrapped(text, style.page_width()).iter().map(|line| format!("{line}\n")).collect::<String>();
    if name == "functions" {
        let group = |(title, members): &(&str, &[Builtin])| {
            paragraph(&format!("{title}: {}", crate::poly::joined(members.iter().map(Builtin::name))))
        };
        return Ok(GROUPS.iter().map(group).collect());
    }
    let name = if ["monomial", "chebyshev", "legendre"].contains(&name) { "recurrence" } else { name };
    let builtin = builtins::find(name).ok_or_else(|| {
        let help = similar(name, builtins::all().map(Builtin::name))
            .map_or("?functions lists them all".to_owned(), |other| format!("did you mean `{other}`?"));
        Diagnostic::new(format!("there is no function `{}`", shortened(name, 40))).help(help)
    })?;
    let signature = style.paint(Role::Heading, paragraph(builtin.signature).trim_end());
    Ok(format!(
        "{signature}\n\n{}\n{}",
        paragraph(format!("{} {}", builtin.summary, builtin.details).trim_end()),
        transcript(builtin)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reference() -> String {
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

    #[test]
    fn the_reference_page_is_current() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/functions.md");
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, reference()).unwrap();
        }
        assert!(std::fs::read_to_string(path).unwrap() == reference(), "run: UPDATE_DOCS=1 cargo test reference");
    }
}
