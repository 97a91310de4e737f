//! Boxes that lie together.

use super::newton::Sides;
use crate::number::{End, Interval};
use crate::order::Order;

/// Of at least one box.
pub(super) fn hull<T: End>(boxes: &[Sides<T>]) -> Sides<T> {
    boxes[1..].iter().fold(boxes[0].clone(), |hull, sides| hull.iter().zip(sides).map(|(a, b)| a.hull(b)).collect())
}

/// Groups in which each box lies within its own size of another.
pub(super) fn clusters<T: End>(boxes: Vec<Sides<T>>) -> Vec<Vec<Sides<T>>> {
    let reach = |sides: &Sides<T>| sides.iter().map(|side| side.widened(&side.width())).collect::<Sides<T>>();
    let reaches: Vec<Sides<T>> = boxes.iter().map(reach).collect();
    // Only boxes whose shadows on a slanted line meet need to be compared.
    let shadow = |sides: &Sides<T>| {
        (0..)
            .zip(sides)
            .fold(Interval::whole(0), |sum, (k, side)| sum.plus(&side.scaled(&T::from_f64(f64::from(k + 2).sqrt()))))
    };
    let shadows: Vec<Interval<T>> = reaches.iter().map(shadow).collect();
    let mut order: Vec<usize> = (0..boxes.len()).collect();
    order.order_by(|&i, &j| shadows[i].low.partial_cmp(&shadows[j].low).expect("an end is a number"));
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
    let mut groups = vec![Vec::new(); boxes.len()];
    order.into_iter().for_each(|k| groups[leader(&mut parents, k)].push(boxes[k].clone()));
    groups.retain(|group| !group.is_empty());
    groups
}
