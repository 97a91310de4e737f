//! Reports with a row for each method.

use super::parts::{aside, plain, prose, rough};
use super::studies::{ROUTES, SATURATED, error, judged, luck_at_zero, luck_in_sweep};
use crate::error::{Error, counted};
use crate::number::{Float, Real};
use crate::render::{Block, Column, Role, Span, Table};
use crate::resultant::Kind;
use crate::study::{Attempt, Comparison, Rivals, Sweep, Tracked, TrackedSweep, Verdict};

const TRACKING: &str = "path tracking";

fn skipped(all: &[(Kind, Error)]) -> impl Iterator<Item = Block> {
    all.iter().map(|(kind, error)| prose(format!("{} is left out: {error}.", kind.heading())))
}

/// The largest error, and how many roots got each verdict, in the colour of the worst.
fn outcome<'a>(attempts: impl Iterator<Item = &'a Attempt> + Clone) -> [Span; 2] {
    let verdicts = [Verdict::Accurate, Verdict::Inaccurate, Verdict::Missed];
    let counts = verdicts.map(|verdict| attempts.clone().filter(|attempt| attempt.verdict == verdict).count());
    let worst = verdicts[counts.iter().rposition(|&count| count > 0).unwrap_or(0)];
    let largest = attempts.filter_map(|attempt| Some(attempt.found.as_ref()?.1.clone())).reduce(Float::larger);
    [error(largest.as_ref()), judged(worst, &counts.map(|count| count.to_string()).join("/"))]
}

pub(super) fn comparisons(all: &Rivals<Comparison, Tracked>) -> Vec<Block> {
    let first = &all.methods[0];
    let (hidden, roots) = (first.variables[first.hidden], counted(first.roots.len(), "root"));
    let largest = |all: &mut dyn Iterator<Item = &Float>| {
        plain(all.cloned().reduce(Float::larger).as_ref().map_or(String::new(), rough))
    };
    let row = |result: &Comparison| {
        let own = [
            plain(result.kind),
            plain(format!("{}×{}", result.size.0, result.size.1)),
            plain(result.degree),
            largest(&mut result.roots.iter().map(|root| &root.eig_cond)),
        ];
        own.into_iter()
            .chain([0, 1].into_iter().flat_map(|k| outcome(result.roots.iter().map(move |root| &root.attempts[k]))))
            .collect()
    };
    let own = [
        plain(TRACKING),
        plain(all.tracking.paths),
        plain(""),
        largest(&mut first.roots.iter().map(|root| &root.root_cond)),
    ];
    let tracking = own.into_iter().chain([plain(""), plain("")]).chain(outcome(all.tracking.attempts.iter())).collect();
    let routes = ROUTES.into_iter().flat_map(|route| [Column::left("error").under(route), Column::left("verdicts")]);
    let titles = [Column::left("method"), Column::right("size"), Column::right("deg"), Column::right("κ")];
    let table = Table {
        columns: titles.into_iter().chain(routes).collect(),
        rows: all.methods.iter().map(row).chain([tracking]).collect(),
    };
    let legend = format!(
        "κ and the error are the largest for {hidden} over the roots. Verdicts: accurate/inaccurate/missed. Path tracking is not \
         algebraic: it follows so many paths in plain doubles, and its κ is the root's own."
    );
    let heading =
        Role::Heading.of(format!("{roots}, by {} at {} bits.", counted(all.methods.len(), "method"), first.bits));
    let notes = skipped(&all.skipped).chain(all.methods.iter().find_map(luck_at_zero));
    [Block::Prose(heading), Block::Table(table), aside(legend)].into_iter().chain(notes).collect()
}

pub(super) fn sweeps(all: &Rivals<Sweep, TrackedSweep>) -> Vec<Block> {
    let slope = |slope: Option<f64>| plain(slope.map_or("unknown".to_owned(), |slope| format!("{slope:.1}")));
    let row = |result: &Sweep| {
        let saturated = format!("{} of {}", result.rows.iter().filter(|row| row.saturated).count(), result.rows.len());
        vec![
            plain(result.kind),
            slope(result.condition_slopes()[1]),
            slope(result.slopes[0]),
            slope(result.slopes[1]),
            plain(saturated),
        ]
    };
    let first = &all.methods[0];
    let tracking =
        vec![plain(TRACKING), slope(first.condition_slopes()[0]), plain(""), slope(all.tracking.slope), plain("")];
    let columns = vec![
        Column::left("method"),
        Column::right("κ"),
        Column::right("exact").under("error"),
        Column::right("floating"),
        Column::right("saturated"),
    ];
    let heading =
        Role::Heading.of(format!("Slopes against {} on logarithmic axes, at {} bits.", first.parameter, first.bits));
    let table = Table { columns, rows: all.methods.iter().map(row).chain([tracking]).collect() };
    let legend = format!(
        "An error's slope is fitted where it is not saturated. {SATURATED} Path tracking is in plain doubles, and its κ is the root's own."
    );
    let notes = skipped(&all.skipped).chain(all.methods.iter().find_map(luck_in_sweep));
    [Block::Prose(heading), Block::Table(table), aside(legend)].into_iter().chain(notes).collect()
}
