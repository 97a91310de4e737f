//! Figures as SVG.

use unicode_width::UnicodeWidthStr;

use super::figure::{PALETTE, Scale, clipped};
use super::markup::escaped;
use super::style::wrapped;
use super::{Figure, Mark};

const WIDTH: f64 = 880.0;
/// The frame's left and top edge, its width and its height.
const FRAME: [f64; 4] = [112.0, 60.0, 736.0, 420.0];
/// About the width of a character of the legend.
const CHARACTER: f64 = 9.4;
/// From one line of text to the next.
const LINE: f64 = 23.0;

fn rgb((red, green, blue): (u8, u8, u8)) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn label(x: f64, y: f64, anchor: &str, extra: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{extra}>{}</text>"#, escaped(text))
}

/// Draws marks at points, or a line through them; each run of points is one stroke.
fn stroke(mark: Mark, colour: usize, size: f64, runs: &[Vec<[f64; 2]>]) -> String {
    let colour = rgb(PALETTE[colour % PALETTE.len()]);
    let circle = |r: f64| format!("m-{r:.1} 0a{r:.1} {r:.1} 0 1 0 {0:.1} 0a{r:.1} {r:.1} 0 1 0-{0:.1} 0", 2.0 * r);
    let (r, d) = (7.0 * size, 14.0 * size);
    let shape = match mark {
        Mark::Line | Mark::Dashes => String::new(),
        Mark::Dot => circle((4.5 * size).round().max(1.0)),
        Mark::Ring => circle((9.0 * size).round()),
        Mark::Plus => format!("m-{r:.1} 0h{d:.1}m-{r:.1}-{r:.1}v{d:.1}"),
        Mark::Cross => format!("m-{0:.1}-{0:.1}l{1:.1} {1:.1}m0-{1:.1}l-{1:.1} {1:.1}", 5.0 * size, 10.0 * size),
        Mark::Tick => "m0-10v20".to_owned(),
        Mark::Square => format!("m-{r:.1}-{r:.1}h{d:.1}v{d:.1}h-{d:.1}z"),
        Mark::Triangle => format!("m0-{:.1}l{r:.1} {:.1}h-{d:.1}z", 8.0 * size, 12.0 * size),
    };
    let thickness = if mark.is_line() { 2.2 } else { 2.2 * size.sqrt() };
    let step = |(k, [x, y]): (usize, &[f64; 2])| {
        format!("{}{x:.1} {y:.1}{shape}", if k > 0 && shape.is_empty() { 'L' } else { 'M' })
    };
    let path: String = runs.iter().flat_map(|run| run.iter().enumerate().map(step)).collect();
    let (fill, dashes) = (
        if mark == Mark::Dot { &colour } else { "none" },
        if mark == Mark::Dashes { r#" stroke-dasharray="8 7""# } else { "" },
    );
    format!(
        r#"<path d="{path}" fill="{fill}" stroke="{colour}" stroke-width="{thickness:.1}" stroke-linecap="round" stroke-linejoin="round"{dashes}/>"#
    )
}

/// Marks shrink as they grow in number, so that they stay apart.
fn mark_size(figure: &Figure) -> f64 {
    /// So many marks of a kind have room at their full size.
    const FEW: f64 = 30.0;
    let most = figure.series.iter().filter(|series| !series.mark.is_line()).map(|series| series.points.len()).max();
    (FEW / most.unwrap_or(1) as f64).sqrt().clamp(0.3, 1.0)
}

fn length(text: &str) -> f64 {
    CHARACTER * text.width() as f64
}

/// The scales, and the left edge and the width of a frame that leaves room for their labels.
fn framed(figure: &Figure) -> ([Scale; 2], f64, f64) {
    /// Digits are wider than most letters.
    const DIGIT: f64 = 1.16;
    let [left, _, width, height] = FRAME;
    let longest = |scale: &Scale| scale.ticks.iter().map(|tick| DIGIT * length(&tick.1)).fold(0.0, f64::max);
    let [across, up] = figure.scales(width / height, [8, 8]);
    let (left, right) = (left.max(longest(&up) + 42.0), (left + width).min(WIDTH - 6.0 - longest(&across) / 2.0));
    let ticks = (((right - left) / (longest(&across) + 16.0)) as usize).clamp(2, 8);
    (figure.scales((right - left) / height, [ticks, 8]), left, right - left)
}

/// The parts of a plot, and the height that they reach.
fn plot(figure: &Figure) -> (Vec<String>, f64) {
    let ([_, top, _, height], ([across, up], left, width)) = (FRAME, framed(figure));
    let mut parts = Vec::new();
    for (value, text) in &across.ticks {
        let x = left + width * across.fraction(*value);
        parts.extend([
            format!(r##"<path d="M{x:.1} {top}v{height}" stroke="#e4e4e4"/>"##),
            label(x, top + height + 24.0, "middle", "", text),
        ]);
    }
    for (value, text) in &up.ticks {
        let y = top + height * (1.0 - up.fraction(*value));
        parts.extend([
            format!(r##"<path d="M{left} {y:.1}h{width}" stroke="#e4e4e4"/>"##),
            label(left - 8.0, y + 6.0, "end", "", text),
        ]);
    }
    parts
        .push(format!(r##"<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="none" stroke="#444"/>"##));
    parts.push(label(left + width / 2.0, top + height + 52.0, "middle", "", &figure.axes[0].label));
    parts.push(label(-top - height / 2.0, 24.0, "middle", r#" transform="rotate(-90)""#, &figure.axes[1].label));
    let fractions = |point: &[f64; 2]| [across.fraction(point[0]), 1.0 - up.fraction(point[1])];
    let placed = |[x, y]: [f64; 2]| [left + width * x, top + height * y];
    let (mut x, mut y) = (left, top + height + 88.0);
    for series in &figure.series {
        let is_line = series.mark.is_line();
        let mut runs: Vec<Vec<[f64; 2]>> = Vec::new();
        if is_line {
            for [a, b] in series
                .points
                .windows(2)
                .filter_map(|pair| clipped(fractions(&pair[0]), fractions(&pair[1])))
                .map(|ends| ends.map(placed))
            {
                match runs.last_mut() {
                    Some(run) if run.last().is_some_and(|end| (end[0] - a[0]).abs() + (end[1] - a[1]).abs() < 0.01) => {
                        run.push(b)
                    }
                    _ => runs.push(vec![a, b]),
                }
            }
        } else {
            runs.push(
                series
                    .points
                    .iter()
                    .map(fractions)
                    .filter(|point| point.iter().all(|x| (0.0..=1.0).contains(x)))
                    .map(placed)
                    .collect(),
            );
        }
        parts.push(stroke(series.mark, series.colour, mark_size(figure), &runs));
        if !series.label.is_empty() {
            let length = 64.0 + length(&series.label);
            if x > left && x + length > WIDTH {
                (x, y) = (left, y + 32.0);
            }
            let key = if is_line { vec![[x, y - 6.0], [x + 30.0, y - 6.0]] } else { vec![[x + 15.0, y - 6.0]] };
            parts.push(stroke(series.mark, series.colour, 1.0, &[key]));
            for (k, line) in wrapped(&series.label, ((WIDTH - x - 38.0) / CHARACTER) as usize).iter().enumerate() {
                y += if k > 0 { LINE } else { 0.0 };
                parts.push(label(x + 38.0, y, "start", "", line));
            }
            x += length;
        }
    }
    (parts, if x > left { y + 20.0 } else { y - 16.0 })
}

/// From pale yellow to dark blue, which is also from light to dark.
fn shade(fraction: f64) -> String {
    const STOPS: [[f64; 3]; 4] =
        [[250.0, 232.0, 140.0], [110.0, 195.0, 150.0], [35.0, 125.0, 175.0], [15.0, 30.0, 90.0]];
    let place = 3.0 * fraction.clamp(0.0, 0.9999);
    let [red, green, blue] = [0, 1, 2].map(|k| {
        (STOPS[place as usize][k] * (1.0 - place.fract()) + STOPS[place as usize + 1][k] * place.fract()) as u8
    });
    rgb((red, green, blue))
}

fn heat_map(sizes: &[Vec<f64>]) -> (Vec<String>, f64) {
    const MOST_CELLS: usize = 150;
    let ([_, top, _, height], (low, high)) = (FRAME, Figure::size_range(sizes));
    let cells = Figure::pooled(sizes, sizes.len().max(sizes[0].len()).div_ceil(MOST_CELLS));
    let side = (height / cells.len() as f64).min(620.0 / cells[0].len() as f64);
    let (across, down) = (side * cells[0].len() as f64, side * cells.len() as f64);
    let left = (WIDTH - 110.0 - across) / 2.0;
    let rect = |x: f64, y: f64, width: f64, height: f64, paint: &str| {
        format!(
            r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" shape-rendering="crispEdges" {paint}/>"#
        )
    };
    let fill = |fraction: f64| format!(r#"fill="{}""#, shade(fraction));
    let mut parts = Vec::new();
    for (i, row) in cells.iter().enumerate() {
        let nonzero = row.iter().enumerate().filter(|pair| *pair.1 > f64::NEG_INFINITY);
        parts.extend(nonzero.map(|(j, size)| {
            rect(
                left + side * j as f64,
                top + side * i as f64,
                side + 0.3,
                side + 0.3,
                &fill((size - low) / (high - low)),
            )
        }));
    }
    parts.push(rect(left, top, across, down, r##"fill="none" stroke="#444""##));
    parts.push(label(
        left + across / 2.0,
        top + down + 28.0,
        "middle",
        "",
        &format!("columns 1 to {}; white is zero", sizes[0].len()),
    ));
    parts.push(label(
        -top - down / 2.0,
        left - 14.0,
        "middle",
        r#" transform="rotate(-90)""#,
        &format!("rows 1 to {}", sizes.len()),
    ));
    let (bar, scale) = (left + across + 36.0, Scale::new(low, high, true, 8));
    parts.extend((0..60).map(|k| {
        rect(bar, top + height * f64::from(k) / 60.0, 22.0, height / 60.0 + 0.5, &fill(1.0 - f64::from(k) / 59.0))
    }));
    parts.extend(scale.ticks.iter().map(|(value, text)| {
        label(bar + 30.0, top + height * (1.0 - scale.fraction(*value)) + 6.0, "start", "", text)
    }));
    (parts, top + height + 48.0)
}

pub(crate) fn draw(figure: &Figure) -> String {
    let (parts, height) = figure.sizes.as_deref().map_or_else(|| plot(figure), heat_map);
    let lines = wrapped(&figure.title, 72);
    let baseline = |k: usize| if lines.len() > 1 { 24.0 + LINE * k as f64 } else { 38.0 };
    let lowered = LINE * lines.len().saturating_sub(2) as f64;
    let height = height + lowered;
    let title: String = lines
        .iter()
        .enumerate()
        .map(|(k, line)| label(WIDTH / 2.0, baseline(k), "middle", r#" font-size="20""#, line))
        .collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" \
         font-family=\"DejaVu Sans, Verdana, sans-serif\" font-size=\"17\" fill=\"#222\">\n<title>{}</title>\n\
         <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#fff\"/>\n{title}\n<g transform=\"translate(0 {lowered})\">\n{}\n</g>\n</svg>\n",
        escaped(&figure.title),
        parts.join("\n")
    )
}
