//! Systems in other solvers' formats, and tables and matrices as data files.

use super::Format;
use crate::error::{Error, Result, counted, joined};
use crate::matrix::Matrix;
use crate::number::{Complex, DOUBLE, Decimal, Float, Rational, Ring, Scalar};
use crate::poly::{Monomial, Polynomial, Symbol, System};

const LONGEST_PHC_NAME: usize = 80;

/// What a reader of the file will not get as it was.
#[derive(Default)]
struct Losses {
    rounded: usize,
    beyond_doubles: usize,
}

impl Losses {
    fn check_range(&mut self, x: &Float) {
        self.beyond_doubles += usize::from(!x.is_zero() && !x.to_f64().is_normal() && x.to_rational().is_some());
    }

    fn notes(&self, rounding: &str, reader: &str) -> Vec<String> {
        let rounded = (self.rounded > 0).then(|| rounding.to_owned());
        let beyond = (self.beyond_doubles > 0).then(|| {
            format!(
                "the file has {} beyond the range of doubles, which {reader} will read as infinite or zero",
                counted(self.beyond_doubles, "number")
            )
        });
        rounded.into_iter().chain(beyond).collect()
    }
}

/// A positive number as PHCpack reads it rightly. It keeps only 18 digits of an integer, and drops the rest without a
/// word, but it reads a decimal of any length.
fn phc_number(value: &Rational, losses: &mut Losses) -> String {
    const LONGEST_INTEGER: usize = 18;
    /// More than its quad doubles hold.
    const DIGITS: usize = 70;
    let fraction = value.to_string();
    if fraction.split('/').all(|integer| integer.len() <= LONGEST_INTEGER) {
        return fraction;
    }
    let float = Float::from_rational(value, 4 * DIGITS as u32);
    losses.check_range(&float);
    let rounded = || {
        losses.rounded += 1;
        Decimal::with_digits(&float, DIGITS)
    };
    Decimal::exactly(value).unwrap_or_else(rounded).scientific()
}

/// Names that the format accepts. PHCpack reads `e` and `i` as parts of numbers, and Bertini has words of its own.
fn names(unknowns: &[Symbol], format: Format) -> Vec<String> {
    let is_legal = |name: &str| {
        let reserved = match format {
            Format::Phc => name.starts_with(['e', 'E', 'i', 'I']) || name.len() > LONGEST_PHC_NAME,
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
        (1..).map(|n| format!("{}{}", "v".repeat(n), k + 1)).find(|name| unknowns.iter().all(|x| *x.text() != **name))
    };
    unknowns
        .iter()
        .enumerate()
        .map(|(k, x)| Some(x.to_string()).filter(|name| is_legal(name)).or_else(|| fresh(k)).unwrap_or_default())
        .collect()
}

/// Each term as ±p/q*x^k*…: the one form that all three programs read rightly.
fn terms(p: &Polynomial, unknowns: &[Symbol], names: &[String], format: Format, losses: &mut Losses) -> Result<String> {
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
            let number = if format == Format::Phc { phc_number(&value.abs(), losses) } else { value.abs().to_string() };
            let number = Some(number).filter(|number| number != "1" || factors.is_empty());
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

/// The file, and notes on what is not in it as it was. Floats are written as the rationals that they stand for.
pub(crate) fn write_system(system: &System, format: Format) -> Result<(String, Vec<String>)> {
    system.check_numeric(&format!("{}'s format", format.name()))?;
    let (unknowns, names) = (system.unknowns(), names(system.unknowns(), format));
    let mut losses = Losses::default();
    let mut equations: Vec<_> =
        system.exact().iter().map(|p| terms(p, unknowns, &names, format, &mut losses)).collect::<Result<_>>()?;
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
    let rounding = format!(
        "PHCpack misreads long fractions, so the file has {} rounded to 70 digits",
        counted(losses.rounded, "coefficient")
    );
    let mut notes = losses.notes(&rounding, "PHCpack");
    let renamed = unknowns.iter().zip(&names).filter(|(x, name)| *x.text() != ***name);
    let renamed = joined(renamed.map(|(x, name)| format!("`{x}` as `{name}`")));
    notes.extend((!renamed.is_empty()).then(|| format!("to suit {}, the file has {renamed}", format.name())));
    Ok((text, notes))
}

/// Comma-separated values. A cell that a spreadsheet would run as a formula gets an apostrophe in front.
pub(crate) fn csv(rows: &[Vec<String>]) -> String {
    let cell = |text: &String| {
        let is_number = text.trim_start_matches('-').split('/').all(|part| part.parse::<f64>().is_ok());
        let is_formula = text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_number;
        if is_formula { format!("'{text}") } else { text.clone() }
    };
    let mut writer = ::csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    rows.iter().for_each(|row| writer.write_record(row.iter().map(cell)).expect("memory takes any row"));
    String::from_utf8(writer.into_inner().expect("memory takes any row")).expect("the cells are text")
}

/// Matrix Market's dense format, and notes on what is not in it as it was.
pub(crate) fn matrix_market(matrix: &Matrix<Scalar>) -> (String, Vec<String>) {
    let is_real = matrix.iter().all(Scalar::is_real);
    let mut text = format!(
        "%%MatrixMarket matrix array {} general\n{} {}\n",
        if is_real { "real" } else { "complex" },
        matrix.nrows(),
        matrix.ncols()
    );
    let mut losses = Losses::default();
    for entry in matrix {
        let Complex { re, im } = entry.parts();
        let [re, im] = [re, im].map(|part| part.rounded_within_range(entry.bits().unwrap_or(DOUBLE)));
        let z = Complex {
            re: re.to_complex(re.bits().unwrap_or(DOUBLE)).re,
            im: im.to_complex(im.bits().unwrap_or(DOUBLE)).re,
        };
        losses.rounded += usize::from(entry.bits().is_none() && Scalar::from(z.clone()) != *entry);
        [&z.re, &z.im].into_iter().for_each(|part| losses.check_range(part));
        text += &if is_real { format!("{}\n", z.re) } else { format!("{} {}\n", z.re, z.im) };
    }
    (text, losses.notes("a .mtx file holds floats, so exact entries were rounded to 53 bits", "most programs"))
}
