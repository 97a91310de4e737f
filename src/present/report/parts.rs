//! The paragraphs, cells and tables that reports are made of.

use unicode_width::UnicodeWidthStr;

use crate::number::{Complex, Decimal, Entry, Float, Real, Ring, Scalar};
use crate::poly::Symbol;
use crate::present::layout::Layout;
use crate::render::{Block, Column, Role, Span, Table};

pub(super) fn prose(text: impl Into<String>) -> Block {
    Block::Prose(Role::Plain.of(text))
}

pub(super) fn aside(text: impl Into<String>) -> Block {
    Block::Prose(Role::Aside.of(text))
}

pub(super) fn plain(text: impl ToString) -> Span {
    Role::Plain.of(text.to_string())
}

/// Two digits, which is all that a condition number or an error deserves.
pub(super) fn rough(x: &Float) -> String {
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

pub(super) fn number(z: &Complex<Float>, digits: Option<usize>) -> String {
    let z = Scalar::from(z.clone());
    digits.map_or_else(|| z.to_string(), |digits| format!("{z:.digits$}"))
}

/// The table, cut to so many items, each of which may take several rows, with a line that says how to see the rest.
pub(super) fn cut(mut table: Table, items: usize, layout: Layout) -> Vec<Block> {
    /// So few items are shown whole, however many rows they take.
    const FEW: usize = 10;
    let each = (table.rows.len() / items.max(1)).max(1);
    let shown = layout.rows.map_or(items, |rows| (rows / each).max(FEW.min(rows)).max(1));
    if items <= shown + 1 {
        return (items > 0).then_some(Block::Table(table)).into_iter().collect();
    }
    table.rows.truncate(shown * each);
    vec![Block::Table(table), aside(format!("… and {} more; print(ans) shows them all.", items - shown))]
}

/// Points with further columns: a row for each point if that fits, and otherwise a row for each coordinate.
pub(super) fn points(
    variables: &[Symbol],
    others: Vec<Column>,
    rows: Vec<(Vec<String>, Vec<Span>)>,
    layout: Layout,
) -> Vec<Block> {
    let widest = |cells: &mut dyn Iterator<Item = &String>| cells.map(|cell| cell.width() + 3).max().unwrap_or(0);
    let coordinates: usize = (0..variables.len()).map(|k| widest(&mut rows.iter().map(|row| &row.0[k]))).sum();
    let rest: usize = others
        .iter()
        .enumerate()
        .map(|(k, column)| widest(&mut rows.iter().map(|row| &row.1[k].text).chain([&column.title])) - 1)
        .sum();
    let (count, is_wide) = (rows.len(), variables.len() > 1 && 3 + coordinates + rest > layout.width.unwrap_or(100));
    let signed = |text: String| plain(if text.starts_with('-') { text } else { format!(" {text}") });
    let mut table = Table { columns: vec![Column::right("#")], rows: Vec::new() };
    table.columns.extend(if is_wide {
        vec![Column::left(""), Column::left(" value")]
    } else {
        variables.iter().map(|x| Column::left(format!(" {x}"))).collect()
    });
    table.columns.extend(others);
    for (k, (point, mut cells)) in rows.into_iter().enumerate() {
        let mut first = vec![Role::Aside.of((k + 1).to_string())];
        if !is_wide {
            table.rows.push(first.into_iter().chain(point.into_iter().map(signed)).chain(cells).collect());
            continue;
        }
        for (x, value) in variables.iter().zip(point) {
            table.rows.push(
                [
                    std::mem::replace(&mut first, vec![plain("")]),
                    vec![plain(x), signed(value)],
                    std::mem::take(&mut cells),
                ]
                .concat(),
            );
        }
    }
    cut(table, count, layout)
}
