//! Several figures in one frame.

use super::parts::{colour, mark};
use crate::render::{Axis, Figure, Series};
use crate::syntax::{Diagnostic, Outcome};

fn shared_axis(axes: &[&Axis]) -> Outcome<Axis> {
    let first = axes[0];
    let differs = |other: &&Axis| (first.is_moved || other.is_moved) && other.label != first.label;
    if axes.iter().any(|other| other.logarithmic != first.logarithmic || differs(other)) {
        return Err(Diagnostic::new("these figures have different axes, so they cannot share a frame")
            .with_help("an axis must be logarithmic in all or in none, and measured from one origin"));
    }
    let mut labels: Vec<&str> = Vec::new();
    for axis in axes.iter().filter(|axis| !axis.label.is_empty()) {
        labels.extend((!labels.contains(&&*axis.label)).then_some(&*axis.label));
    }
    let ranges = axes.iter().map(|axis| axis.range);
    let range = ranges.reduce(|a, b| a.zip(b).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1)))).flatten();
    Ok(Axis { label: labels.join(", "), range, ..first.clone() })
}

/// Each figure gets colours of its own. Its name, if it has one, goes before the items of its legend.
pub(super) fn figure(parts: &[(String, Figure)]) -> Outcome<Figure> {
    if parts.iter().any(|part| part.1.sizes.is_some()) {
        return Err(Diagnostic::new("the picture of a matrix cannot share a frame").with_help("plot it alone"));
    }
    let [across, up] = [0, 1].map(|k| shared_axis(&parts.iter().map(|part| &part.1.axes[k]).collect::<Vec<_>>()));
    let (mut all, mut used) = (Vec::new(), 0);
    for (name, figure) in parts {
        let mut colours = Vec::new();
        let is_single = figure.series.iter().all(|series| series.colour == figure.series[0].colour);
        let has_legend = figure.series.iter().any(|series| !series.label.is_empty());
        let last = figure.series.iter().rposition(|series| series.points.iter().any(Figure::is_drawable));
        for (place, series) in figure.series.iter().enumerate() {
            colours.extend((!colours.contains(&series.colour)).then_some(series.colour));
            let k = used + colours.iter().position(|&known| known == series.colour).unwrap_or(0);
            let label = match &*series.label {
                "" if !has_legend && Some(place) == last => name.clone(),
                own if own.is_empty() || name.is_empty() => own.to_owned(),
                own => format!("{name}: {own}"),
            };
            let mark = if is_single && !series.mark.is_line() { mark(k) } else { series.mark };
            all.push(Series { label, mark, colour: colour(k), points: series.points.clone() });
        }
        used += colours.len();
    }
    let title = &parts[0].1.title;
    Ok(Figure {
        title: if parts.iter().all(|part| part.1.title == *title) { title.clone() } else { String::new() },
        axes: [across?, up?],
        series: all,
        same_scale: parts.iter().all(|part| part.1.same_scale),
        sizes: None,
    })
}
