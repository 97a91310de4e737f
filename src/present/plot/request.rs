//! What a user can ask of a figure, and the changes that apply to any finished one.

use crate::error::counted;
use crate::number::Scalar;
use crate::poly::Region;
use crate::render::{Figure, Mark};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Drawing {
    Line,
    Points,
    Both,
}

/// Pairs are for the horizontal axis and the vertical one.
#[derive(Default)]
pub(crate) struct Request {
    pub ys: Option<Value>,
    pub log: [bool; 2],
    pub regions: Option<Vec<Region>>,
    pub resultant: bool,
    pub title: Option<String>,
    pub axis_labels: [Option<String>; 2],
    pub ranges: [Option<(f64, f64)>; 2],
    pub labels: Option<Vec<String>>,
    pub drawing: Option<Drawing>,
}

impl Request {
    /// Where curves in so many unknowns are traced: in the region, or else as far as the ranges reach.
    pub(super) fn frame(&self, unknowns: usize) -> Outcome<Option<Vec<Region>>> {
        let [across, up] = self.ranges;
        let sides = if unknowns == 1 { vec![across] } else { vec![across.or(up), up.or(across)] };
        let region =
            |(low, high): (f64, f64)| Region::interval(&Scalar::from(low).to_exact()?, &Scalar::from(high).to_exact()?);
        let regions = sides.into_iter().map(|side| side.map(region).transpose()).collect::<Result<Option<_>, _>>()?;
        Ok(self.regions.clone().or(regions))
    }

    /// Whether a range reaches beyond the frame that a figure's lines were made for.
    pub(super) fn outreaches(&self, figure: &Figure) -> bool {
        let is_wider =
            |((low, high), (from, to)): ((f64, f64), (f64, f64))| (from - low).max(high - to) > 1e-9 * (to - from);
        !figure.axes[0].logarithmic && self.ranges[0].zip(figure.axes[0].range).is_some_and(is_wider)
    }

    /// The user's labels, if there is one for each of so many things.
    pub(super) fn labels_for(&self, count: usize, noun: &str) -> Outcome<Option<&[String]>> {
        match &self.labels {
            Some(labels) if labels.len() != count => {
                Err(Diagnostic::new(format!("{} cannot name {}", counted(labels.len(), "label"), counted(count, noun)))
                    .with_help("give one label for each, and \"\" for one that needs none"))
            }
            labels => Ok(labels.as_deref()),
        }
    }

    /// Renames the entries of the legend; where there is none, the labels make one.
    pub(super) fn relabel(&self, figure: &mut Figure) -> Outcome<()> {
        let has_legend = figure.series.iter().any(|series| !series.label.is_empty());
        let mut entries: Vec<_> =
            figure.series.iter_mut().filter(|series| !has_legend || !series.label.is_empty()).collect();
        let given = self.labels.as_ref().map_or(0, Vec::len);
        // The roots among some curves need no name, and a line with its marks needs only one.
        if !has_legend {
            entries.reverse();
            entries.dedup_by_key(|series| series.colour);
            entries.reverse();
        }
        entries
            .pop_if(|last| last.label.ends_with("roots") && last.mark == Mark::Dot && given > 0)
            .into_iter()
            .for_each(|roots| {
                if given > entries.len() {
                    entries.push(roots);
                }
            });
        let labels = self.labels_for(entries.len(), "legend item")?.unwrap_or_default();
        entries.into_iter().zip(labels).for_each(|(series, label)| series.label.clone_from(label));
        Ok(())
    }

    /// The title, and the labels and ranges of the axes.
    pub(super) fn finish(&self, figure: &mut Figure) -> Outcome<()> {
        self.title.iter().for_each(|title| figure.title.clone_from(title));
        for (k, axis) in figure.axes.iter_mut().enumerate() {
            if axis.is_moved && self.ranges[k].is_some() {
                return Err(Diagnostic::new(format!("this axis shows `{}`, and takes no range", axis.label))
                    .with_help("its values are so close together that they are drawn as offsets"));
            }
            if let Some(label) = &self.axis_labels[k] {
                axis.label = if axis.is_moved { format!("{label} ({})", axis.label) } else { label.clone() };
            }
            let Some((low, high)) = self.ranges[k] else { continue };
            let range = if axis.logarithmic { (low.log10(), high.log10()) } else { (low, high) };
            if !Figure::is_drawable(&range.into()) {
                return Err(Diagnostic::new("this range cannot be drawn")
                    .with_help("its ends must be of moderate size, and on a logarithmic axis positive"));
            }
            (axis.range, figure.same_scale) = (Some(range), false);
        }
        Ok(())
    }
}
