//! The real roots alone, where doubles can tell the polynomial's sign. That takes time in proportion to the degree,
//! where all the roots take its square.

use super::discs::{FIRST_ACCURACY, Univariate};
use super::doubles::stored;
use crate::control::Control;
use crate::error::Result;
use crate::number::{Ball, Bound, DOUBLE, Field, Horner, Magnitude};
use crate::solve::enclosure::{Enclosure, overlapping};

/// Of the Taylor expansions.
const ORDER: usize = 6;
const MOST_INTERVALS: usize = 2000;
/// The line is cut here, and not at 1, which is often a root.
const CUT: f64 = 1.000_001_907_3;

/// Discs that each hold a real root and no other root, with every real root in one. `None` if that is not cheap.
pub(in crate::solve) fn real_roots(f: &Univariate, control: &Control) -> Result<Option<Vec<Enclosure>>> {
    control.begin("isolating the real roots", 0);
    let coefficients = &f.values.coefficients;
    let inner = crossings(Horner::new(coefficients.clone()), CUT, control)?;
    let outer = crossings(Horner::new(coefficients.iter().rev().cloned().collect()), CUT.recip().next_up(), control)?;
    let Some((inner, outer)) = inner.zip(outer) else { return Ok(None) };
    if outer.iter().any(|x| !x.is_normal()) {
        return Ok(None);
    }
    let mut discs = Vec::new();
    for x in inner.into_iter().chain(outer.iter().map(Field::inverse)) {
        let disc = f.disc(&stored(x.into()), FIRST_ACCURACY, [DOUBLE, 256], control)?;
        // Where the slope stays in a disc that leaves out zero, no value is taken twice.
        let is_alone = |disc: &Enclosure| {
            let slope = f.slopes.around(&Ball { centre: disc.centre[0].clone(), radius: disc.radius() }, DOUBLE);
            slope.lower().is_some_and(|least| slope.radius.shifted(20) < least)
        };
        let Some(disc) = disc.filter(is_alone) else { return Ok(None) };
        discs.push(disc);
    }
    discs.extend(f.zero_root());
    Ok(overlapping(&discs).is_empty().then_some(discs))
}

/// A point near each root from -`end` to `end`, and no more points than that.
fn crossings(f: Horner, end: f64, control: &Control) -> Result<Option<Vec<f64>>> {
    let mut taylor = vec![f];
    (1..=ORDER).for_each(|order| taylor.push(taylor[order - 1].derivative(order)));
    let at = |order: usize, x: f64| taylor[order].at(&stored(x.into()), DOUBLE);
    let sign =
        |x: f64| Some(at(0, x)).filter(|value| value.lower().is_some()).map(|value| value.centre.re.is_negative());
    let (mut pending, mut found) = (vec![(-end, end)], Vec::new());
    for _ in 0..MOST_INTERVALS {
        control.check()?;
        let Some((mut low, mut high)) = pending.pop() else { return Ok(Some(found)) };
        // Off centre, since round numbers are often roots.
        let centre = low + 0.493_7 * (high - low);
        let radius = Magnitude::new((high - centre).max(centre - low).next_up(), 0);
        let terms: Vec<_> = (0..ORDER).map(|order| at(order, centre)).collect();
        let last = taylor[ORDER].bound(Magnitude::new(high.abs().max(low.abs()), 0));
        // Whether the expansion of the value, or of the slope, is ruled by its constant term.
        let keeps_sign = |first: usize| {
            let weight = |order: usize| Magnitude::new(order.pow(first as u32) as f64, 0);
            let add =
                |sum: Magnitude, order: usize| sum.product(radius).sum(terms[order].upper().product(weight(order)));
            let rest = (first + 1..ORDER).rev().fold(last.product(weight(ORDER)), add).product(radius);
            terms[first].lower().is_some_and(|least| rest < least)
        };
        if keeps_sign(0) {
            continue;
        } else if !keeps_sign(1) {
            pending.extend([(low, centre), (centre, high)]);
            continue;
        }
        let Some((first, last)) = sign(low).zip(sign(high)) else { break };
        if first != last {
            while let Some(middle) = Some(low.midpoint(high)).filter(|&x| low < x && x < high)
                && let Some(sign) = sign(middle)
            {
                *if sign == first { &mut low } else { &mut high } = middle;
            }
            found.push(low.midpoint(high));
        }
    }
    Ok(None)
}
