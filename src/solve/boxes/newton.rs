//! A system's linearization on a box, and the tests that rest on it.

use crate::formula::{Domain, Machine};
use crate::matrix::{Lu, Matrix};
use crate::number::{End, Interval};

/// A box.
pub(super) type Sides<T> = Vec<Interval<T>>;

pub(super) fn as_box<T: End>(point: &[T]) -> Sides<T> {
    point.iter().cloned().map(Interval::point).collect()
}

/// Σ aₖ·bₖ.
pub(super) fn dot<'a, T: End>(a: impl Iterator<Item = &'a Interval<T>>, b: &[Interval<T>]) -> Interval<T> {
    a.zip(b).fold(Interval::whole(0), |sum, (a, b)| sum.plus(&a.times(b)))
}

/// By the mean value theorem, f(x) lies in `values` + `slopes`·(x - `centre`) throughout the box.
pub(super) struct Linear<T> {
    pub centre: Vec<T>,
    /// The box, less its centre.
    pub offsets: Sides<T>,
    pub values: Sides<T>,
    /// Row by row.
    pub slopes: Sides<T>,
}

impl<T: End> Linear<T> {
    /// The machine must have just evaluated the box, and found its domain total. `None` if the slopes are unbounded.
    pub fn after_evaluation(machine: &mut Machine<T>, sides: &[Interval<T>]) -> Option<Self> {
        if !machine.differentiate() || !machine.slopes().all(Interval::is_finite) {
            return None;
        }
        let (slopes, centre): (_, Vec<T>) =
            (machine.slopes().cloned().collect(), sides.iter().map(Interval::middle).collect());
        let point = as_box(&centre);
        let offsets = sides.iter().zip(&point).map(|(side, centre)| side.minus(centre)).collect();
        let is_sound = machine.evaluate(&point) == Domain::Total && machine.values().all(Interval::is_finite);
        is_sound.then(|| Self { centre, offsets, values: machine.values().cloned().collect(), slopes })
    }

    pub fn new(machine: &mut Machine<T>, sides: &[Interval<T>]) -> Option<Self> {
        (machine.evaluate(sides) == Domain::Total).then(|| Self::after_evaluation(machine, sides))?
    }

    pub fn row(&self, i: usize) -> &[Interval<T>] {
        self.slopes.chunks_exact(self.centre.len()).nth(i).expect("there is such an equation")
    }

    /// The inverse of the slopes' midpoints, found with the rows scaled alike.
    pub fn inverse(&self) -> Option<Matrix<T>> {
        let n = self.centre.len();
        let largest = |i: usize| self.row(i).iter().fold(T::zero(), |largest, slope| largest.larger(slope.magnitude()));
        let scales: Vec<T> = (0..n).map(|i| largest(i).inverse()).collect();
        let scaled = Matrix::from_fn(n, n, |i, j| self.slopes[i * n + j].middle().times(&scales[i]));
        let lu = (scaled.iter().all(T::finite)).then(|| Lu::new(scaled)).filter(|lu| !lu.is_singular())?;
        let mut inverse = lu.inverse();
        inverse.iter_mut().enumerate().for_each(|(place, entry)| *entry = entry.times(&scales[place / n]));
        inverse.iter().all(T::finite).then_some(inverse)
    }

    /// The same for the system times a matrix, which has every root of this one.
    pub fn times(&self, matrix: &Matrix<T>) -> Self {
        let n = self.centre.len();
        let combined = |i: usize, part: &dyn Fn(usize) -> usize, all: &[Interval<T>]| {
            (1..n).fold(all[part(0)].scaled(&matrix[(i, 0)]), |sum, k| sum.plus(&all[part(k)].scaled(&matrix[(i, k)])))
        };
        Self {
            centre: self.centre.clone(),
            offsets: self.offsets.clone(),
            values: (0..n).map(|i| combined(i, &|k| k, &self.values)).collect(),
            slopes: (0..n * n).map(|place| combined(place / n, &|k| k * n + place % n, &self.slopes)).collect(),
        }
    }

    /// The identity less the slopes, row by row.
    pub fn defects(&self) -> Sides<T> {
        let n = self.centre.len();
        self.slopes
            .iter()
            .enumerate()
            .map(|(place, slope)| Interval::whole((place % (n + 1) == 0).into()).minus(slope))
            .collect()
    }

    /// Krawczyk's image of the box, less its centre, for a system whose slopes are near the identity. It holds every
    /// root in the box. If it lies strictly inside, there is exactly one, and that is simple.
    pub fn krawczyk(&self) -> Sides<T> {
        let defects = self.defects();
        defects
            .chunks_exact(self.centre.len())
            .zip(&self.values)
            .map(|(row, value)| dot(row.iter(), &self.offsets).minus(value))
            .collect()
    }

    pub fn moved(&self, offsets: &[Interval<T>]) -> Sides<T> {
        as_box(&self.centre).iter().zip(offsets).map(|(centre, offset)| centre.plus(offset)).collect()
    }

    /// Narrows one of the offsets by one equation. Tells whether any point is left.
    pub fn narrows(&self, i: usize, j: usize, offsets: &mut [Interval<T>]) -> bool {
        let others = self.row(i).iter().zip(&*offsets).enumerate().filter(|(k, _)| *k != j);
        let (rest, slope) = (
            others.fold(self.values[i].clone(), |sum, (_, (slope, offset))| sum.plus(&slope.times(offset))),
            &self.row(i)[j],
        );
        if slope.holds_zero() {
            return rest.plus(&slope.times(&offsets[j])).holds_zero();
        }
        rest.negated().over(slope).intersection(&offsets[j]).map(|narrower| offsets[j] = narrower).is_some()
    }
}

pub(super) fn intersection<T: End>(a: &[Interval<T>], b: &[Interval<T>]) -> Option<Sides<T>> {
    a.iter().zip(b).map(|(a, b)| a.intersection(b)).collect()
}

pub(super) fn converted<T: End, U: End>(sides: &[Interval<T>], bits: u32) -> Sides<U> {
    sides.iter().map(|side| side.converted(bits)).collect()
}

/// A box that holds exactly one root.
pub(super) struct Isolation<T> {
    pub region: Sides<T>,
    pub root: Sides<T>,
}

pub(super) enum Trial<T> {
    Root(Isolation<T>),
    NoRoot,
    Failed,
}

/// Tries Krawczyk's test on boxes a little larger than this one, so that a root on its edge is no obstacle. A root that
/// is found is the only one that the box can hold, though it may lie just outside. No side gets less room than `least`.
pub(super) fn isolated<T: End>(machine: &mut Machine<T>, sides: &[Interval<T>], least: &[T], bits: u32) -> Trial<T> {
    const INFLATIONS: usize = 4;
    let mut image = sides.to_vec();
    for _ in 0..INFLATIONS {
        let room = |side: &Interval<T>| side.width().shifted(-3).plus(&side.magnitude().shifted(3 - i64::from(bits)));
        let region: Sides<T> =
            image.iter().zip(least).map(|(side, least)| side.widened(&room(side).plus(least))).collect();
        let Some(next) = region.iter().all(Interval::is_finite).then(|| image_of(machine, &region)).flatten() else {
            break;
        };
        if intersection(&next, sides).is_none() {
            return Trial::NoRoot;
        } else if region.iter().zip(&next).all(|(side, image)| side.contains_strictly(image)) {
            return Trial::Root(Isolation { root: tightened(machine, next), region });
        }
        image = next;
    }
    Trial::Failed
}

fn image_of<T: End>(machine: &mut Machine<T>, sides: &[Interval<T>]) -> Option<Sides<T>> {
    let linear = Linear::new(machine, sides)?;
    let near_identity = linear.times(&linear.inverse()?);
    Some(linear.moved(&near_identity.krawczyk()))
}

/// Narrows a box that holds a root for as long as that gains.
pub(super) fn tightened<T: End>(machine: &mut Machine<T>, mut sides: Sides<T>) -> Sides<T> {
    const MOST_STEPS: usize = 100;
    for _ in 0..MOST_STEPS {
        let Some(next) = image_of(machine, &sides).and_then(|image| intersection(&image, &sides)) else { break };
        let widest = |sides: &Sides<T>| sides.iter().fold(T::zero(), |widest, side| widest.larger(side.width()));
        let largest = next.iter().fold(T::zero(), |largest, side| largest.larger(side.magnitude()));
        let is_spent = widest(&next) < largest.shifted(6 - i64::from(largest.precision()));
        let gains = widest(&next) < widest(&sides).times(&T::from_f64(0.95));
        // Toward a root at the origin it would gain for ever.
        let is_tiny = next.iter().all(Interval::holds_zero) && largest.log_2() < -2.0 * f64::from(largest.precision());
        sides = next;
        if !gains || is_spent || is_tiny {
            break;
        }
    }
    sides
}
