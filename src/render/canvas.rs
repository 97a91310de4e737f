//! Figures in the terminal: lines in Braille dots, and marks as characters that differ also without colour.

use colored::Colorize;
use unicode_width::UnicodeWidthStr;

use super::figure::{PALETTE, Scale, clipped};
use super::style::{Style, wrapped};
use super::{Figure, Mark, Role};

/// The lines within the frame: as many as leave room for the title, the axes, the legend and two prompts.
fn frame_height(style: Style) -> usize {
    const AROUND: usize = 11;
    style.height.map_or(usize::MAX, |height| height.saturating_sub(AROUND)).clamp(8, 17)
}

/// Characters of two by four dots.
pub(super) struct Dots {
    columns: usize,
    cells: Vec<u8>,
}

impl Dots {
    pub fn new(columns: usize, lines: usize) -> Self {
        Self { columns, cells: vec![0; columns * lines] }
    }

    pub fn set(&mut self, x: usize, y: usize) {
        self.cells[y / 4 * self.columns + x / 2] |= [[1, 8], [2, 16], [4, 32], [64, 128]][y % 4][x % 2];
    }

    fn character(bits: u8) -> char {
        char::from_u32(0x2800 + u32::from(bits)).filter(|_| bits != 0).unwrap_or(' ')
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.cells.chunks(self.columns).map(|line| line.iter().copied().map(Self::character).collect())
    }
}

fn glyph(mark: Mark) -> &'static str {
    ["⠒⠒⠒", "⠂⠐ ", "●", "○", "+", "×", "□", "△", "|"][mark as usize]
}

fn tinted(text: &str, colour: usize, style: Style) -> String {
    let (red, green, blue) = PALETTE[colour % PALETTE.len()];
    // For black, the terminal's own colour shows on any background.
    if style.colour && (red, green, blue) != (0, 0, 0) {
        text.truecolor(red, green, blue).to_string()
    } else {
        text.to_owned()
    }
}

pub(super) fn draw(figure: &Figure, style: Style) -> Vec<String> {
    let width = style.page_width().min(90);
    let mut lines: Vec<_> = wrapped(&figure.title, width).iter().map(|line| style.paint(Role::Heading, line)).collect();
    lines.extend(figure.sizes.as_ref().map_or_else(|| plot(figure, width, style), |sizes| shades(sizes, width, style)));
    lines
}

fn shades(sizes: &[Vec<f64>], width: usize, style: Style) -> Vec<String> {
    const SHADES: [&str; 4] = ["░░", "▒▒", "▓▓", "██"];
    let (low, high) = Figure::size_range(sizes);
    let most_lines = (2 * frame_height(style)).min(style.height.map_or(usize::MAX, |_| frame_height(style) + 6));
    let step = sizes.len().div_ceil(most_lines).max(sizes[0].len().div_ceil(width / 2 - 1));
    let shade = |&size: &f64| {
        if size > f64::NEG_INFINITY { SHADES[((4.0 * (size - low) / (high - low)) as usize).min(3)] } else { " ·" }
    };
    let mut lines: Vec<_> = Figure::pooled(sizes, step)
        .iter()
        .map(|row| format!("│{}│", row.iter().map(shade).collect::<String>()))
        .collect();
    lines.push(format!("· zero   1e{low} {} 1e{high}", SHADES.concat()));
    lines
}

fn plot(figure: &Figure, width: usize, style: Style) -> Vec<String> {
    let (columns, height) = (width.saturating_sub(12).max(8), frame_height(style));
    let [across, up]: [Scale; 2] = figure.scales(columns as f64 / (2 * height) as f64, [columns / 11 + 1, 6]);
    let fractions = |point: &[f64; 2]| [across.fraction(point[0]), 1.0 - up.fraction(point[1])];
    let dot = |[x, y]: [f64; 2]| {
        (
            ((x * (2 * columns) as f64) as usize).min(2 * columns - 1),
            ((y * (4 * height) as f64) as usize).min(4 * height - 1),
        )
    };
    let mut dots = Dots::new(columns, height);
    let mut cells: Vec<(Option<&str>, usize)> = vec![(None, 0); columns * height];
    for series in figure.series.iter().filter(|series| series.mark.is_line()) {
        for [a, b] in series.points.windows(2).filter_map(|pair| clipped(fractions(&pair[0]), fractions(&pair[1]))) {
            let count = (((b[0] - a[0]).abs() + (b[1] - a[1]).abs()) * (4 * columns) as f64) as usize + 1;
            let along = (0..=count).map(|k| dot([0, 1].map(|i| a[i] + (b[i] - a[i]) * k as f64 / count as f64)));
            for (x, y) in along.filter(|(x, _)| series.mark == Mark::Line || x % 3 == 0) {
                dots.set(x, y);
                cells[y / 4 * columns + x / 2].1 = series.colour;
            }
        }
    }
    let mut shared = false;
    for series in figure.series.iter().filter(|series| !series.mark.is_line()) {
        for (x, y) in
            series.points.iter().map(fractions).filter(|point| point.iter().all(|x| (0.0..=1.0).contains(x))).map(dot)
        {
            let cell = &mut cells[y / 4 * columns + x / 2];
            // A ring is drawn to hold other marks; in one character that becomes a mark of its own.
            let mark = match (cell.0, series.mark) {
                (Some("○" | "⊕" | "⊗"), Mark::Cross) => "⊗",
                (Some("○" | "⊕"), Mark::Plus) => "⊕",
                (Some("+" | "✳"), Mark::Cross) => "✳",
                _ => glyph(series.mark),
            };
            shared |= mark != glyph(series.mark);
            *cell = (Some(mark), series.colour);
        }
    }
    let margin = up.ticks.iter().map(|tick| tick.1.width()).max().unwrap_or(0);
    let mut lines = vec![style.paint(Role::Aside, &figure.axes[1].label)];
    for (i, line) in dots.lines().enumerate() {
        let tick = up.ticks.iter().find(|tick| dot([0.0, 1.0 - up.fraction(tick.0)]).1 / 4 == i);
        let cell = |(c, (mark, colour)): (char, &(Option<&str>, usize))| match (mark, c) {
            (None, ' ') => " ".to_owned(),
            _ => tinted(&mark.map_or(c.to_string(), str::to_owned), *colour, style),
        };
        let body: String = line.chars().zip(&cells[i * columns..]).map(cell).collect();
        lines.push(format!(
            "{:>margin$} {}{body}",
            tick.map_or("", |tick| &tick.1),
            if tick.is_some() { '┤' } else { '│' }
        ));
    }
    let (mut rule, mut labels) = (vec!['─'; columns], String::new());
    for (value, label) in &across.ticks {
        let place = dot([across.fraction(*value), 0.0]).0 / 2;
        let start = (margin + 2 + place).saturating_sub(label.width() / 2).min(width.saturating_sub(label.width()));
        if start > labels.width() || labels.is_empty() {
            rule[place] = '┬';
            labels += &(" ".repeat(start - labels.width()) + label);
        }
    }
    lines.extend([format!("{:margin$} └{}", "", String::from_iter(rule)), labels]);
    lines.push(style.paint(Role::Aside, &format!("{:>1$}", figure.axes[0].label, margin + 2 + columns)));
    let labelled = figure.series.iter().filter(|series| !series.label.is_empty());
    let keys = labelled
        .map(|series| (glyph(series.mark), series.colour, series.label.as_str()))
        .chain(shared.then_some(("⊕⊗✳", 5, "marks in one place")));
    let mut used = width;
    for (mark, colour, label) in keys {
        let length = mark.width() + label.width() + 4;
        if used + length > width {
            used = 0;
            lines.push(String::new());
        }
        used += length;
        lines.last_mut().into_iter().for_each(|line| {
            *line += &format!("{} {}   ", tinted(mark, colour, style), style.paint(Role::Plain, label))
        });
    }
    lines.retain(|line| !line.is_empty());
    lines
}
