//! Boxes that lie together.

use super::arithmetic::{End, Interval};
use crate::order::Order;

/// Of at least one box.
pub(crate) fn hull<T: End>(boxes: &[impl AsRef<[Interval<T>]>]) -> Vec<Interval<T>> {
    boxes[1..].iter().fold(boxes[0].as_ref().to_vec(), |hull, sides| {
        hull.iter().zip(sides.as_ref()).map(|(a, b)| a.hull(b)).collect()
    })
}

/// The shadows of boxes on a line, and their order. Only boxes whose shadows meet need to be compared, so the line is
/// the one, of a slanted one and the axes, on which the fewest do.
fn sweep<T: End>(boxes: &[Vec<Interval<T>>]) -> (Vec<usize>, Vec<Interval<T>>) {
    let slanted = |sides: &[Interval<T>]| {
        let add = |sum: Interval<T>, (k, side): (i32, &Interval<T>)| {
            sum.plus(&side.scaled(&T::from_f64(f64::from(k + 2).sqrt())))
        };
        (0..).zip(sides).fold(Interval::whole(0), add)
    };
    let along = |axis: usize| {
        let shadows: Vec<_> =
            boxes.iter().map(|sides| sides.get(axis).cloned().unwrap_or_else(|| slanted(sides))).collect();
        let mut order: Vec<usize> = (0..boxes.len()).collect();
        order.order_by(|&i, &j| shadows[i].low.partial_cmp(&shadows[j].low).expect("an end is a number"));
        let later = |(place, &i): (usize, &usize)| {
            order[place..].partition_point(|&j| shadows[j].low <= shadows[i].high) as u64
        };
        (order.iter().enumerate().map(later).sum::<u64>(), order, shadows)
    };
    let lines = (0..=boxes.first().map_or(0, Vec::len)).rev().map(along);
    lines.min_by_key(|line| line.0).map(|(_, order, shadows)| (order, shadows)).expect("there is a slanted line")
}

/// Groups in which each item's box lies within its own size of another's.
pub(crate) fn clusters<T: End, B>(boxes: Vec<B>, sides_of: impl Fn(&B) -> &[Interval<T>]) -> Vec<Vec<B>> {
    let reach = |item: &B| sides_of(item).iter().map(|side| side.widened(&side.width())).collect();
    let reaches: Vec<Vec<Interval<T>>> = boxes.iter().map(reach).collect();
    let (order, shadows) = sweep(&reaches);
    let mut parents: Vec<usize> = (0..boxes.len()).collect();
    let leader = |parents: &mut [usize], mut k: usize| {
        while parents[k] != k {
            parents[k] = parents[parents[k]];
            k = parents[k];
        }
        k
    };
    for (place, &i) in order.iter().enumerate() {
        for &j in order[place + 1..].iter().take_while(|&&j| shadows[j].low <= shadows[i].high) {
            if reaches[i].iter().zip(&reaches[j]).all(|(a, b)| a.low <= b.high && b.low <= a.high) {
                let joined = leader(&mut parents, j);
                parents[joined] = leader(&mut parents, i);
            }
        }
    }
    let (mut groups, mut boxes): (Vec<_>, Vec<_>) = boxes.into_iter().map(|item| (Vec::new(), Some(item))).unzip();
    order.into_iter().for_each(|k| groups[leader(&mut parents, k)].extend(boxes[k].take()));
    groups.retain(|group| !group.is_empty());
    groups
}
