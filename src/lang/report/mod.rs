//! Results as reports: the counts first, then the evidence.

mod roots;
mod studies;

use super::Display;
use super::value::Origin;
use crate::number::{Complex, Decimal, Entry, Float, Real, Ring, Scalar};
use crate::render::{Block, Role, Span, Table};

pub(super) fn blocks(origin: &Origin, display: Display) -> Vec<Block> {
    match origin {
        Origin::Plain => Vec::new(),
        Origin::Count(count) => roots::count(count),
        Origin::Solution(solution) => roots::solution(solution, display),
        Origin::FloatRoots(result) => roots::float_roots(result, display),
        Origin::Spectrum(spectrum, variable) => roots::spectrum(spectrum, *variable, display),
        Origin::Comparison(comparison) => studies::comparison(comparison, display),
        Origin::Sweep(sweep) => studies::sweep(sweep),
        Origin::Audit(audit) => studies::audit(audit, display),
    }
}

fn prose(text: impl Into<String>) -> Block {
    Block::Prose(Role::Plain.of(text))
}

fn aside(text: impl Into<String>) -> Block {
    Block::Prose(Role::Aside.of(text))
}

fn plain(text: impl ToString) -> Span {
    Role::Plain.of(text.to_string())
}

/// Two digits, which is all that a condition number or an error deserves.
fn rough(x: &Float) -> String {
    if x.is_zero() || !x.finite() {
        return if x.is_zero() { "0".to_owned() } else { x.to_string() };
    }
    let rounded = Decimal::with_digits(x, 2).to_float(64);
    let place = Decimal::leading_place(&rounded.times(&Float::from_f64(1.001)));
    let mantissa = (rounded.log_2() * std::f64::consts::LOG10_2 - place as f64) * std::f64::consts::LN_10;
    match place {
        -1..=2 => format!("{:.*}", (1 - place).max(0) as usize, rounded.to_f64()),
        _ => format!("{:.1}e{place}", mantissa.exp().copysign(rounded.to_f64())),
    }
}

fn number(z: &Complex<Float>, digits: Option<usize>) -> String {
    let z = Scalar::from(z.clone());
    digits.map_or_else(|| z.to_string(), |digits| format!("{z:.digits$}"))
}

/// The table, cut to so many items, each of which may take several rows, with a line that says how to see the rest.
fn cut(mut table: Table, items: usize, display: Display) -> Vec<Block> {
    let each = (table.rows.len() / items.max(1)).max(1);
    let shown = display.rows.map_or(items, |rows| (rows / each).max(1));
    if items <= shown + 1 {
        return (items > 0).then_some(Block::Table(table)).into_iter().collect();
    }
    table.rows.truncate(shown * each);
    vec![Block::Table(table), aside(format!("… and {} more; print(ans) shows them all.", items - shown))]
}
