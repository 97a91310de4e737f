//! Documents as lines of text, with colour and a width where there is a terminal.

use unicode_width::UnicodeWidthStr;

use super::style::{Style, wrapped};
use super::{Block, Grid, Math, Role, Span, Table, canvas, printable};
use crate::poly::write_summands;

/// The blocks, each line ended.
pub(crate) fn draw(blocks: &[Block], style: Style) -> String {
    let mut lines: Vec<String> = Vec::new();
    for (k, block) in blocks.iter().enumerate() {
        match block {
            Block::Prose(span) => {
                lines.extend(wrapped(&span.text, style.page_width()).iter().map(|line| style.paint(span.role, line)))
            }
            Block::Verbatim(text) => lines.push(style.paint(Role::Plain, text)),
            Block::Caption(text) => {
                lines.extend(
                    wrapped(text, style.page_width() - 2)
                        .iter()
                        .map(|line| style.paint(Role::Aside, &format!("# {line}"))),
                );
            }
            Block::Formula { name, approximate, math } => {
                let sign = if *approximate { "≈ " } else { name.map_or("", |_| "= ") };
                lines.extend(formula(&name.map_or(sign.to_owned(), |name| format!("{name} {sign}")), math, style));
            }
            Block::Table(table) => {
                lines.extend((k > 0).then(String::new));
                lines.extend(tabulated(table, style));
                lines.extend((k + 1 < blocks.len()).then(String::new));
            }
            Block::Figure(figure) => lines.extend(canvas::draw(figure, style)),
        }
    }
    lines.iter().flat_map(|line| [line.trim_end_matches(' '), "\n"]).collect()
}

fn folded<'a>(pieces: impl Iterator<Item = &'a str>, width: usize, indent: &str) -> Vec<String> {
    let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0);
    for piece in pieces {
        if used > indent.len() && used + piece.trim_end().width() > width {
            lines.push(std::mem::replace(&mut line, indent.to_owned()).trim_end().to_owned());
            used = indent.len();
        }
        line.push_str(piece);
        used += piece.width();
    }
    lines.push(line);
    lines
}

/// An expression on one line.
pub(crate) fn inline(math: &Math) -> String {
    let all = |items: &[Math]| items.iter().map(inline).collect::<Vec<_>>().join(", ");
    match math {
        Math::Sum(summands) => {
            let mut text = String::new();
            write_summands(&mut text, summands).expect("a string takes any text");
            text
        }
        Math::Relation(left, sign, right) => {
            format!("{} {sign} {}", inline(&Math::Sum(left.clone())), inline(&Math::Sum(right.clone())))
        }
        Math::Word(span) => span.text.clone(),
        Math::List(items) => format!("[{}]", all(items)),
        Math::Matrix(grid) => {
            let rows: Vec<_> = grid.rows.iter().map(|row| all(row)).collect();
            format!("[{}{}]", rows.join("; "), if rows.len() <= 1 { ";" } else { "" })
        }
        Math::Call(name, arguments) => format!("{name}({})", all(arguments)),
        Math::Named(name, value) => format!("{name} = {}", inline(value)),
        Math::Record(fields) => format!("({})", all(fields)),
    }
}

/// A line is broken only after an operator or a comma, where the language lets it go on.
fn formula(prefix: &str, math: &Math, style: Style) -> Vec<String> {
    if let Math::Matrix(grid) = math
        && !grid.rows.is_empty()
    {
        return matrix(prefix, grid, style);
    }
    let text = format!("{prefix}{}", printable(&inline(math)));
    let Some(width) = style.width.filter(|_| !style.fits(text.width()) && !text.contains('"')) else {
        return vec![text];
    };
    let indent = " ".repeat(prefix.width().min(8) + 1);
    if let Math::List(items) = math
        && items.iter().any(|item| inline(item).width() > width / 3)
    {
        let item = |(k, item)| {
            let mut lines = formula(
                &if k == 0 { format!("{prefix}[") } else { indent.clone() },
                item,
                Style { width: Some(width - 1), ..style },
            );
            lines.last_mut().into_iter().for_each(|last| last.push(if k + 1 == items.len() { ']' } else { ',' }));
            lines
        };
        return items.iter().enumerate().flat_map(item).collect();
    }
    let breaks = text
        .match_indices(' ')
        .filter(|(place, _)| text[..*place].ends_with([',', ';', '+', '-']))
        .map(|(place, _)| place + 1);
    let mut start = 0;
    folded(
        breaks.chain([text.len()]).map(|end| &text[std::mem::replace(&mut start, end)..end]),
        width,
        &format!("{indent} "),
    )
}

fn padded(text: &str, width: usize, flush_right: bool) -> String {
    let gap = " ".repeat(width.saturating_sub(text.width()));
    if flush_right { gap + text } else { text.to_owned() + &gap }
}

/// Aligned columns, with the labels in comments so that the text is still the matrix.
fn matrix(prefix: &str, grid: &Grid, style: Style) -> Vec<String> {
    let cells: Vec<Vec<String>> = grid.rows.iter().map(|row| row.iter().map(inline).collect()).collect();
    let label = |j: usize| grid.labels.as_ref().map_or("", |labels| &labels.1[j]);
    let widths: Vec<usize> = (0..cells[0].len())
        .map(|j| cells.iter().map(|row| row[j].width()).fold(label(j).width(), usize::max))
        .collect();
    let margin = grid.labels.iter().flat_map(|labels| &labels.0).map(|label| label.width() + 4).max().unwrap_or(0);
    if !style.fits(prefix.width() + widths.iter().sum::<usize>() + 3 * widths.len() + 1 + margin) {
        return if cells.len() * widths.len() <= 16 { listed(prefix, grid, style) } else { pattern(&cells, style) };
    }
    let (indent, mut lines) = (" ".repeat(prefix.width()), Vec::new());
    if grid.labels.is_some() {
        let labels: Vec<_> = (0..widths.len()).map(|j| padded(label(j), widths[j], true)).collect();
        lines.push(style.paint(Role::Aside, &format!("#{indent} {}", labels.join("   "))));
    }
    for (i, row) in cells.iter().enumerate() {
        let entries: Vec<_> = row.iter().zip(&widths).map(|(cell, &width)| padded(cell, width, true)).collect();
        let end = [[";", ";]"], ["; ", " ]"]][usize::from(cells.len() > 1)][usize::from(i + 1 == cells.len())];
        let label = grid
            .labels
            .as_ref()
            .map_or(String::new(), |labels| style.paint(Role::Aside, &format!("  # {}", labels.0[i])));
        lines.push(format!(
            "{} {}{end}{label}",
            if i == 0 { format!("{prefix}[") } else { format!("{indent} ") },
            entries.join(",  ")
        ));
    }
    lines
}

/// A small matrix with long entries: one entry on each line.
fn listed(prefix: &str, grid: &Grid, style: Style) -> Vec<String> {
    let mut lines = vec![format!("{prefix}[")];
    for (i, row) in grid.rows.iter().enumerate() {
        let label = grid
            .labels
            .as_ref()
            .map_or(String::new(), |labels| format!(" ({}), columns {}", labels.0[i], labels.1.join(", ")));
        lines.push(style.paint(Role::Aside, &format!("  # row {}{label}", i + 1)));
        for (j, entry) in row.iter().enumerate() {
            lines.extend(formula("  ", entry, Style { width: style.width.map(|width| width - 1), ..style }));
            lines.last_mut().into_iter().for_each(|last| last.push(if j + 1 < row.len() { ',' } else { ';' }));
        }
    }
    lines.push("]".to_owned());
    lines
}

/// Where the entries are not zero, with several to a character if need be.
fn pattern(cells: &[Vec<String>], style: Style) -> Vec<String> {
    const MOST_LINES: usize = 24;
    let (rows, columns) = (cells.len(), cells[0].len());
    let nonzero = |i: usize, j: usize| cells.get(i).and_then(|row| row.get(j)).is_some_and(|cell| cell != "0");
    let count = (0..rows * columns).filter(|place| nonzero(place / columns, place % columns)).count();
    let heading = format!(
        "{rows}×{columns}, too wide to show; {count} entries are not zero. `print(...)` shows all, and `M[i, j]` one."
    );
    let mut lines: Vec<_> =
        wrapped(&heading, style.page_width()).iter().map(|line| style.paint(Role::Aside, line)).collect();
    if rows <= MOST_LINES && 2 * columns <= style.page_width() {
        lines.extend((0..rows).map(|i| (0..columns).map(|j| if nonzero(i, j) { " ■" } else { " ·" }).collect()));
        return lines;
    }
    let step = rows.div_ceil(4 * MOST_LINES).max(columns.div_ceil(2 * style.page_width() - 4));
    let mut dots = canvas::Dots::new(columns.div_ceil(2 * step), rows.div_ceil(4 * step));
    (0..rows * columns)
        .filter(|place| nonzero(place / columns, place % columns))
        .for_each(|place| dots.set(place % columns / step, place / columns / step));
    lines.extend(dots.lines().map(|line| format!("│{line}│")));
    lines
}

/// A table that is too wide is continued below, with its first column repeated.
fn tabulated(table: &Table, style: Style) -> Vec<String> {
    let mut widths = table.widths();
    let mut units: Vec<Vec<usize>> = Vec::new();
    for (j, column) in table.columns.iter().enumerate() {
        match units.last_mut() {
            Some(unit) if column.group.is_empty() && !table.columns[unit[0]].group.is_empty() => unit.push(j),
            _ => units.push(vec![j]),
        }
    }
    let mut pages: Vec<Vec<usize>> = vec![Vec::new()];
    for unit in units {
        let span = |columns: &[usize], widths: &[usize]| columns.iter().map(|&j| widths[j] + 2).sum::<usize>();
        widths[unit[unit.len() - 1]] += (table.columns[unit[0]].group.width() + 2).saturating_sub(span(&unit, &widths));
        let page = pages.last_mut().expect("there is a page");
        if page.len() > 1 && !style.fits(span(page, &widths) + span(&unit, &widths) - 2) {
            pages.push([vec![0], unit].concat())
        } else {
            page.extend(unit)
        }
    }
    let mut lines = Vec::new();
    for page in &pages {
        lines.extend((!lines.is_empty()).then(String::new));
        let mut groups = String::new();
        for (place, &j) in page.iter().enumerate().filter(|pair| !table.columns[*pair.1].group.is_empty()) {
            groups =
                padded(&groups, page[..place].iter().map(|&j| widths[j] + 2).sum(), false) + table.columns[j].group;
        }
        lines.extend((!groups.is_empty()).then(|| style.paint(Role::Heading, &groups)));
        let titles: Vec<Span> = table.columns.iter().map(|column| Role::Heading.of(&column.title)).collect();
        for row in table.has_titles().then_some(&titles).into_iter().chain(&table.rows) {
            let cell = |&j: &usize| {
                let Span { role, text, .. } = row.get(j).cloned().unwrap_or_default();
                padded(&text, widths[j], table.columns[j].flush_right).replacen(&text, &style.paint(role, &text), 1)
            };
            lines.push(page.iter().map(cell).collect::<Vec<_>>().join("  "));
        }
    }
    lines
}
