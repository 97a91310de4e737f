//! The true and the computed resultant along the real axis.
//!
//! Each is drawn as the product of x - λ over its roots. For the eigenvalues, that is the determinant of the nearby
//! matrix that the eigensolver has in effect solved.

use super::parts::{axis, name, series};
use super::plane::missed_mark;
use crate::number::{Complex, ComplexExt, Decimal, Entry, Float, Ring, Scalar};
use crate::order::Order;
use crate::poly::Region;
use crate::render::{Axis, Figure, Mark};
use crate::study::{ComparedRoot, Comparison, Verdict};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::{Origin, Value};

/// The graph of Π(x - λ), turned and scaled so that most of it is within ±1. It is positive at the right end.
fn graph(roots: &[Complex<f64>], (low, high): (f64, f64)) -> Vec<[f64; 2]> {
    const SAMPLES: usize = 600;
    let places = (0..=SAMPLES).map(|k| low + (high - low) * k as f64 / SAMPLES as f64);
    let logs: Vec<(f64, Complex<f64>)> = places.map(|x| (x, roots.iter().map(|root| (x - root).ln()).sum())).collect();
    let mut sizes: Vec<f64> = logs.iter().map(|(_, log)| log.re).collect();
    sizes.order_by(f64::total_cmp);
    let unit = Complex::new(sizes[SAMPLES * 2 / 3], logs[SAMPLES].1.im);
    logs.into_iter().map(|(x, log)| [x, (log - unit).exp().re.clamp(-1e3, 1e3)]).collect()
}

pub(super) fn resultant(value: &Value, regions: Option<&[Region]>) -> Outcome<Figure> {
    match value {
        Value::Record(record) if let Origin::Comparison(result) = &record.origin => along_real_axis(result, regions),
        _ => Err(Diagnostic::new(format!(
            "`resultant = true` is for `compare` with one matrix, but this is {}",
            value.described()
        ))
        .with_help("plot(compare(P), resultant = true)")),
    }
}

fn along_real_axis(result: &Comparison, regions: Option<&[Region]>) -> Outcome<Figure> {
    /// A real eigenvalue is brought into the frame from so many times the true roots' spread away.
    const REACH: f64 = 4.0;
    let truth = |root: &ComparedRoot| root.root.point[result.hidden].clone();
    let real: Vec<_> = result.roots.iter().map(truth).filter(|z| z.im.is_zero()).collect();
    let spread = real.iter().map(|z| z.minus(&real[0]).log_size()).fold(f64::NEG_INFINITY, f64::max);
    // A tight cluster is drawn as offsets from a nearby decimal.
    let origin = real.first().filter(|z| spread.is_finite() && z.log_size() > spread + 8.0);
    let origin = origin.map(|z| Decimal::at_place(&z.re, (spread * std::f64::consts::LOG10_2).floor() as i64));
    let offset = |z: &Complex<Float>| {
        origin
            .iter()
            .fold(Scalar::from(Complex::from_floats(z, 4096)), |z, origin| z.minus(&origin.to_rational().into()))
            .to_doubles()
    };
    let found = |verdict: Option<Verdict>| {
        let chosen =
            result.roots.iter().filter(move |root| verdict.is_none_or(|verdict| root.attempts[1].verdict == verdict));
        chosen.filter_map(|root| Some(offset(&root.attempts[1].found.as_ref()?.0)))
    };
    let spurious = || result.routes[1].spurious.iter().map(offset);
    let computed: Vec<_> = found(None).chain(spurious()).collect();
    let true_values =
        result.roots.iter().flat_map(|root| vec![offset(&truth(root)); root.root.multiplicity]).collect::<Vec<_>>();
    let on_axis = |values: &mut dyn Iterator<Item = Complex<f64>>| {
        values.filter(|z| z.im.abs() <= 1e-9 * z.re.abs()).map(|z| [z.re, 0.0]).collect::<Vec<_>>()
    };
    let hull =
        |points: Vec<[f64; 2]>| points.into_iter().map(|[x, _]| (x, x)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let (low, high) = match regions {
        Some([region]) if !region.is_disc() => {
            let ends = [region.centre().minus(region.radius()), region.centre().plus(region.radius())];
            ends.map(|end| offset(&end.rounded(4096)).re).into()
        }
        Some(_) => {
            return Err(Diagnostic::new("the resultant is drawn on one interval").with_help("region = interval(a, b)"));
        }
        None => {
            let (low, high) = hull(on_axis(&mut real.iter().map(offset))).unwrap_or((-1.0, 1.0));
            let width = if high > low { high - low } else { low.abs().max(1.0) / REACH };
            let mut near =
                on_axis(&mut computed.iter().copied().filter(|z| (z.re - (low + high) / 2.0).abs() < REACH * width));
            near.extend([[low, 0.0], [high, 0.0]]);
            let (low, high) = hull(near).expect("it has both ends");
            let margin = (high - low).max(width) / 8.0;
            (low - margin, high + margin)
        }
    };
    if !(low < high && Figure::is_drawable(&[low, high])) {
        return Err(Diagnostic::new("the roots are beyond the range that can be drawn").with_help("scale the unknowns"));
    }
    let missed: Vec<_> = result
        .roots
        .iter()
        .filter(|root| root.attempts[1].verdict == Verdict::Missed)
        .map(|root| offset(&truth(root)))
        .collect();
    let marks = [
        ("true roots", Mark::Ring, 0, on_axis(&mut true_values.iter().copied().filter(|z| !missed.contains(z)))),
        ("true, but missed", missed_mark(true_values.len()), 3, on_axis(&mut missed.iter().copied())),
        ("accurate", Mark::Plus, 2, on_axis(&mut found(Some(Verdict::Accurate)))),
        ("inaccurate", Mark::Cross, 1, on_axis(&mut found(Some(Verdict::Inaccurate)))),
        ("spurious", Mark::Triangle, 4, on_axis(&mut found(Some(Verdict::Missed)).chain(spurious()))),
    ];
    let mut all = vec![
        series("", Mark::Line, 5, [[low, 0.0], [high, 0.0]]),
        series("true resultant", Mark::Line, 0, graph(&true_values, (low, high))),
        series("computed", Mark::Dashes, 1, graph(&computed, (low, high))),
    ];
    let in_frame = |points: Vec<[f64; 2]>| points.into_iter().filter(|[x, _]| (low..=high).contains(x));
    all.extend(marks.map(|(label, mark, colour, points)| series(label, mark, colour, in_frame(points))));
    all.retain(|series| !series.points.is_empty());
    let moved = origin.as_ref().map_or(String::new(), |origin| format!(" − {origin}").replace("− -", "+ "));
    Ok(Figure {
        title: format!("The true resultant, and that from {} at {} bits", result.kind.noun(), result.bits),
        axes: [
            Axis {
                range: Some((low, high)),
                is_moved: origin.is_some(),
                ..axis(name(&result.variables[result.hidden]) + &moved)
            },
            Axis { range: Some((-2.0, 2.0)), ..axis("each scaled") },
        ],
        series: all,
        ..Figure::default()
    })
}
