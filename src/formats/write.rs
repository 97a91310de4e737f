//! Systems in other solvers' formats, and tables and matrices as data files.

use super::Format;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::number::{Complex, DOUBLE, Rational, Ring, Scalar};
use crate::poly::{Monomial, Polynomial, Symbol, System, joined};

/// Names that the format accepts. PHCpack reads `e` and `i` as parts of numbers, and Bertini has words of its own.
fn names(unknowns: &[Symbol], format: Format) -> Vec<String> {
    let is_legal = |name: &str| {
        let reserved = match format {
            Format::Phc => name.starts_with(['e', 'E', 'i', 'I']),
            Format::Msolve => false,
            Format::Bertini => [
                "I",
                "Pi",
                "END",
                "INPUT",
                "CONFIG",
                "sin",
                "cos",
                "tan",
                "exp",
                "function",
                "constant",
                "variable",
                "parameter",
                "random",
            ]
            .contains(&name),
        };
        !reserved && name.is_ascii() && (format == Format::Msolve || !name.starts_with('_'))
    };
    let fresh = |k: usize| {
        (1..).map(|n| format!("{}{}", "v".repeat(n), k + 1)).find(|name| unknowns.iter().all(|x| x.name() != name))
    };
    unknowns
        .iter()
        .enumerate()
        .map(|(k, x)| Some(x.to_string()).filter(|name| is_legal(name)).or_else(|| fresh(k)).unwrap_or_default())
        .collect()
}

/// Each term as ±p/q*x^k*…: the one form that all three programs read rightly.
fn terms(p: &Polynomial, unknowns: &[Symbol], names: &[String], format: Format) -> Result<String> {
    let refused = |what: &str, help: &str| {
        Error::undefined(format!("{}'s format cannot hold {what} exactly", format.name())).with_help(help)
    };
    let mut text = String::new();
    for (monomial, c) in p.terms() {
        let Complex { re, im } = c.parts();
        for (part, unit) in [(re, None), (im, Some("I".to_owned()))].into_iter().filter(|part| !part.0.is_zero()) {
            if unit.is_some() && format == Format::Msolve {
                return Err(refused(
                    "complex coefficients",
                    "use .phc or .input, or add an unknown j with j^2 + 1 = 0",
                ));
            }
            let value: &Rational = part
                .as_rational()
                .ok_or_else(|| refused("square roots", "use .res, or round them first with float(P)"))?;
            let factors: Vec<_> = unit.into_iter().chain(powers(monomial, unknowns, names)).collect();
            let number = Some(value.abs().to_string()).filter(|number| number != "1" || factors.is_empty());
            text += [["+", "-"], ["", "-"]][usize::from(text.is_empty())][usize::from(value.is_negative())];
            text += &number.into_iter().chain(factors).collect::<Vec<_>>().join("*");
        }
    }
    Ok(if text.is_empty() { "0".to_owned() } else { text })
}

fn powers(monomial: &Monomial, unknowns: &[Symbol], names: &[String]) -> Vec<String> {
    let used = names.iter().zip(monomial.exponents(unknowns)).filter(|power| power.1 > 0);
    used.map(|(name, exponent)| if exponent == 1 { name.clone() } else { format!("{name}^{exponent}") }).collect()
}

/// The file, and the unknowns that had to be renamed in it. Floats are written as the rationals that they stand for.
pub(crate) fn write_system(system: &System, format: Format) -> Result<(String, Vec<String>)> {
    system.check_numeric(&format!("{}'s format", format.name()))?;
    let (unknowns, names) = (system.unknowns(), names(system.unknowns(), format));
    let mut equations: Vec<_> =
        system.exact().iter().map(|p| terms(p, unknowns, &names, format)).collect::<Result<_>>()?;
    let text = match format {
        Format::Msolve => format!("{}\n0\n{}\n", names.join(","), equations.join(",\n")),
        Format::Phc => {
            // The unknowns take the order of their first appearance, so terms that cancel put them in order.
            let mut seen: Vec<Symbol> = Vec::new();
            for (monomial, _) in system.exact().iter().flat_map(Polynomial::terms) {
                seen.extend(
                    unknowns.iter().filter(|x| monomial.exponent(**x) > 0 && !seen.contains(x)).collect::<Vec<_>>(),
                );
            }
            if seen != unknowns {
                let cancelling: Vec<_> = names.iter().map(|name| format!("{name}-{name}")).collect();
                equations[0] = format!(
                    "{}{}{}",
                    cancelling.join("+"),
                    if equations[0].starts_with('-') { "" } else { "+" },
                    equations[0]
                );
            }
            let counts = if equations.len() == names.len() {
                names.len().to_string()
            } else {
                format!("{} {}", equations.len(), names.len())
            };
            format!("{counts}\n{};\n", equations.join(";\n"))
        }
        Format::Bertini => {
            let stem = (1..)
                .map(|n| "f".repeat(n))
                .find(|stem| !names.iter().any(|name| name.starts_with(stem)))
                .unwrap_or_default();
            let functions: Vec<_> = (1..=equations.len()).map(|k| format!("{stem}{k}")).collect();
            let definitions: String =
                functions.iter().zip(&equations).map(|(name, p)| format!("{name} = {p};\n")).collect();
            format!("INPUT\nvariable_group {};\nfunction {};\n{definitions}END;\n", joined(&names), joined(&functions))
        }
    };
    Ok((
        text,
        unknowns
            .iter()
            .zip(&names)
            .filter(|(x, name)| x.name() != *name)
            .map(|(x, name)| format!("`{x}` as `{name}`"))
            .collect(),
    ))
}

/// Comma-separated values. A cell that a spreadsheet would run as a formula gets an apostrophe in front.
pub(crate) fn csv(rows: &[Vec<String>]) -> String {
    let cell = |text: &String| {
        let is_number = text.trim_start_matches('-').split('/').all(|part| part.parse::<f64>().is_ok());
        let text = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_number {
            format!("'{text}")
        } else {
            text.clone()
        };
        if text.contains([',', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
    };
    rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(",") + "\n").collect()
}

/// Matrix Market's dense format, and whether an exact entry had to be rounded to a double.
pub(crate) fn matrix_market(matrix: &Matrix<Scalar>) -> (String, bool) {
    let is_real = matrix.iter().all(Scalar::is_real);
    let mut text = format!(
        "%%MatrixMarket matrix array {} general\n{} {}\n",
        if is_real { "real" } else { "complex" },
        matrix.nrows(),
        matrix.ncols()
    );
    let mut rounded = false;
    for entry in matrix {
        let z = entry.to_complex(entry.bits().unwrap_or(DOUBLE));
        rounded |= entry.bits().is_none() && Scalar::from(z.clone()) != *entry;
        text += &if is_real { format!("{}\n", z.re) } else { format!("{} {}\n", z.re, z.im) };
    }
    (text, rounded)
}
