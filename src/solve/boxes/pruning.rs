//! What can be said of one box.

use super::model::Model;
use super::newton::{Isolation, Linear, Sides, Trial, as_box, converted, intersection, isolated};
use crate::error::Result;
use crate::formula::{Domain, Machine, Requirement};
use crate::matrix::{Lu, Matrix};
use crate::number::{DOUBLE, End, Interval};
use crate::solve::candidate::Placement;

/// A box that is still to be looked at.
#[derive(Clone)]
pub(super) struct Piece<T> {
    pub sides: Sides<T>,
    splits: u32,
    /// When its longest side is this share of the whole box's, as a logarithm, it is tested for being flat.
    next_test: f64,
}

impl<T: End> Piece<T> {
    pub fn new(sides: Sides<T>) -> Self {
        // A set of roots with one dimension less than the box then meets a few thousand pieces.
        let next_test = -(12.0 / (sides.len() as f64 - 1.0)).min(6.0);
        Self { sides, splits: 0, next_test }
    }
}

pub(super) enum Verdict<T> {
    NoRoot,
    /// With the number of the form of the equations that proved it.
    Root(Isolation<T>, usize),
    Narrowed(Piece<T>),
    Split([Piece<T>; 2]),
    /// This precision can do no more.
    Stuck(Sides<T>),
}

enum Pruned<T> {
    NoRoot,
    Root(Isolation<T>),
    /// What is left of the box, and the best axis to split it along.
    Left(Sides<T>, Option<usize>),
    NotSmooth,
}

/// Away from the centre and the diagonal, where problems have their special points.
fn inner_point<T: End>(sides: &[Interval<T>]) -> Vec<T> {
    sides.iter().enumerate().map(|(k, side)| side.at(0.3719 + 0.0713 * (k % 4) as f64)).collect()
}

#[derive(Clone)]
pub(super) struct Pruner<'a, T> {
    machines: Vec<Machine<'a, T>>,
    conditions: Vec<(Machine<'a, T>, Requirement)>,
    pub whole: Sides<T>,
    /// The narrowest side that is split. It matters only next to zero.
    floors: Vec<T>,
    pub bits: u32,
}

fn excludes_zero<T: End>(machine: &Machine<T>) -> bool {
    !machine.values().all(Interval::holds_zero)
}

impl<'a, T: End> Pruner<'a, T> {
    pub fn new(model: &'a Model, bits: u32) -> Result<Self> {
        let whole: Sides<T> = converted(&model.whole(bits.max(64))?, bits);
        let depth = i64::from(bits) * if whole.len() == 1 { 4 } else { 2 };
        let floors = whole.iter().map(|side| side.width().shifted(-depth)).collect();
        Ok(Self { machines: model.machines(bits)?, conditions: model.pruner.machines(bits)?, whole, floors, bits })
    }

    /// The logarithm of one side's share of the whole box's.
    pub fn share(&self, sides: &[Interval<T>], k: usize) -> f64 {
        sides[k].width().over(&self.whole[k].width()).log_2()
    }

    pub fn is_smooth(&mut self, sides: &[Interval<T>]) -> bool {
        Linear::new(&mut self.machines[0], sides).is_some()
    }

    /// Narrows the box by one form of the equations.
    fn pruned(&mut self, form: usize, sides: &[Interval<T>]) -> Pruned<T> {
        let machine = &mut self.machines[form];
        let domain = machine.evaluate(sides);
        if domain == Domain::Empty
            || excludes_zero(machine)
            || domain == Domain::Partial && machine.holds_piecewise(sides, excludes_zero)
        {
            return Pruned::NoRoot;
        }
        let Some(linear) = (domain == Domain::Total).then(|| Linear::after_evaluation(machine, sides)).flatten() else {
            return Pruned::NotSmooth;
        };
        let (n, mut offsets) = (sides.len(), linear.offsets.clone());
        if !(0..n * n).all(|place| linear.narrows(place / n, place % n, &mut offsets)) {
            return Pruned::NoRoot;
        }
        let near_identity = linear.inverse().map(|inverse| linear.times(&inverse));
        if near_identity.as_ref().is_some_and(|system| !(0..n).all(|k| system.narrows(k, k, &mut offsets))) {
            return Pruned::NoRoot;
        }
        let Some(sides) = intersection(&linear.moved(&offsets), sides) else { return Pruned::NoRoot };
        match near_identity
            .is_some_and(|system| contracts(&system))
            .then(|| isolated(machine, &sides, &self.floors, self.bits))
        {
            Some(Trial::Root(root)) => Pruned::Root(root),
            Some(Trial::NoRoot) => Pruned::NoRoot,
            Some(Trial::Failed) | None => Pruned::Left(sides, self.most_telling_axis(&linear)),
        }
    }

    /// Whether even a single point in the box overflows, or cannot be placed in or out of the domain.
    fn is_blind(&mut self, sides: &[Interval<T>]) -> bool {
        let point = as_box(&inner_point(sides));
        self.machines.iter_mut().all(|machine| match machine.evaluate(&point) {
            Domain::Total => !machine.values().all(Interval::is_finite),
            domain => domain == Domain::Partial,
        })
    }

    pub fn examine(&mut self, piece: Piece<T>) -> Verdict<T> {
        for (machine, requirement) in &mut self.conditions {
            if Placement::in_box(machine.evaluate(&piece.sides), machine.value(0), *requirement) == Placement::Out {
                return Verdict::NoRoot;
            }
        }
        let (mut sides, mut axis, mut is_smooth) = (piece.sides.clone(), None, false);
        for form in 0..self.machines.len() {
            match self.pruned(form, &sides) {
                Pruned::NoRoot => return Verdict::NoRoot,
                Pruned::Root(root) => return Verdict::Root(root, form),
                Pruned::Left(left, best) => (sides, axis, is_smooth) = (left, axis.or(best), true),
                Pruned::NotSmooth => {}
            }
        }
        if !is_smooth && self.is_blind(&sides) {
            return Verdict::Stuck(sides);
        }
        let is_halved =
            |&k: &usize| sides[k].width() < piece.sides[k].width().shifted(-1) && self.can_split(&piece.sides, k);
        match axis.filter(is_halved) {
            Some(_) => Verdict::Narrowed(Piece { sides, ..piece }),
            None => self.split(Piece { sides, ..piece }, axis),
        }
    }

    /// The unknown that accounts for the most of how the equations vary, counting those that vary by more than their
    /// rounding errors.
    fn most_telling_axis(&self, linear: &Linear<T>) -> Option<usize> {
        let n = linear.centre.len();
        let mut scores = vec![0.0; n];
        for i in 0..n {
            let variation = |j: usize| linear.row(i)[j].magnitude().times(&linear.offsets[j].magnitude());
            let total = (0..n).fold(T::zero(), |total, j| total.plus(&variation(j)));
            if total > self.noise(linear, i).shifted(2) {
                scores.iter_mut().enumerate().for_each(|(j, score)| *score += variation(j).over(&total).to_f64());
            }
        }
        (0..n).filter(|&j| scores[j] > 0.0).max_by(|&i, &j| scores[i].total_cmp(&scores[j]))
    }

    /// What rounding errors, also those of the centre, leave unknown of one equation's value.
    fn noise(&self, linear: &Linear<T>, i: usize) -> T {
        let spacing = |j: usize| linear.centre[j].modulus().shifted(2 - i64::from(self.bits)).plus(&self.floors[j]);
        (0..linear.centre.len())
            .fold(linear.values[i].width(), |sum, j| sum.plus(&linear.row(i)[j].magnitude().times(&spacing(j))))
    }

    fn can_split(&self, sides: &[Interval<T>], k: usize) -> bool {
        sides[k].width() > sides[k].magnitude().shifted(6 - i64::from(self.bits)).larger(self.floors[k].clone())
    }

    fn split(&mut self, mut piece: Piece<T>, best: Option<usize>) -> Verdict<T> {
        /// Off centre, so that a cut seldom runs through a root at a round number.
        const CUT: f64 = 0.4921;
        /// One split in so many takes the longest side, so that none is starved.
        const FAIRNESS: u32 = 4;
        /// A piece is tested for being flat each time that it has shrunk by 2 to this power.
        const TEST_INTERVAL: f64 = 3.0;
        let shares: Vec<f64> = (0..piece.sides.len()).map(|k| self.share(&piece.sides, k)).collect();
        let can_split = |&k: &usize| self.can_split(&piece.sides, k);
        let Some(longest) = (0..shares.len()).filter(can_split).max_by(|&i, &j| shares[i].total_cmp(&shares[j])) else {
            return Verdict::Stuck(piece.sides);
        };
        let axis = best.filter(can_split).filter(|_| piece.splits % FAIRNESS < FAIRNESS - 1).unwrap_or(longest);
        if shares[longest] <= piece.next_test {
            let is_spent = best.is_some_and(|k| !can_split(&k));
            piece.next_test = shares[longest] - TEST_INTERVAL;
            if is_spent || self.is_flat(&piece.sides, if self.bits == DOUBLE { 40 } else { 12 }) {
                return Verdict::Stuck(piece.sides);
            }
        }
        piece.splits += 1;
        let (cut, mut upper) = (piece.sides[axis].at(CUT), piece.clone());
        (upper.sides[axis].low, piece.sides[axis].high) = (cut.clone(), cut);
        Verdict::Split([upper, piece])
    }

    /// Whether the equations seem to vanish, as far as this precision can tell, along a stretch as long as the box. So
    /// they do on a curve of roots, and close to a multiple one. No claim rests on this: it only ends a search.
    pub fn is_flat(&mut self, sides: &[Interval<T>], most_steps: u32) -> bool {
        let n = sides.len();
        let (widths, mut point): (Vec<T>, _) = (sides.iter().map(Interval::width).collect(), inner_point(sides));
        for _ in 0..most_steps {
            let Some(linear) = self.machines.iter_mut().find_map(|machine| Linear::new(machine, &as_box(&point)))
            else {
                return false;
            };
            let variation = |i: usize, j: usize| linear.row(i)[j].middle().times(&widths[j]);
            let size = |i: usize| (0..n).fold(T::zero(), |sum, j| sum.plus(&variation(i, j).modulus()));
            let noises: Vec<T> =
                (0..n).map(|i| self.noise(&linear, i).plus(&size(i).shifted(2 - i64::from(self.bits)))).collect();
            // A least-squares step shares one equation's noise among all.
            let blur =
                (0..n).filter(|&i| !size(i).is_zero()).fold(T::zero(), |most, i| most.larger(noises[i].over(&size(i))));
            if (0..n).all(|i| {
                linear.values[i].middle().modulus() <= size(i).times(&blur).larger(noises[i].clone()).shifted(2)
            }) {
                let blur = |inverse: &Matrix<T>, j: usize| {
                    (0..n).fold(T::zero(), |sum, i| sum.plus(&inverse[(j, i)].modulus().times(&noises[i])))
                };
                return linear.inverse().is_none_or(|inverse| {
                    (0..n).any(|j| blur(&inverse, j) > widths[j].shifted(-4) && self.can_split(sides, j))
                });
            }
            // A step of Levenberg and Marquardt's method, with the box as a unit cube and equations of one size.
            let scales: Vec<T> = (0..n).map(|i| size(i).larger(noises[i].clone()).inverse()).collect();
            let scaled = Matrix::from_fn(n, n, |i, j| variation(i, j).times(&scales[i]));
            let column = |j: usize, other: &dyn Fn(usize) -> T| {
                (0..n).fold(T::zero(), |sum, i| sum.plus(&scaled[(i, j)].times(&other(i))))
            };
            let damping = |j, k| if j == k { T::roundoff(self.bits / 2) } else { T::zero() };
            let normal = Matrix::from_fn(n, n, |j, k| column(j, &|i| scaled[(i, k)].clone()).plus(&damping(j, k)));
            let mut step: Vec<T> =
                (0..n).map(|j| column(j, &|i| linear.values[i].middle().times(&scales[i]))).collect();
            Lu::new(normal).solve(&mut step);
            for j in 0..n {
                point[j] = point[j].minus(&step[j].times(&widths[j]));
                if !point[j].finite() || !sides[j].widened(&widths[j]).contains(&Interval::point(point[j].clone())) {
                    return false;
                }
            }
        }
        false
    }
}

/// Whether Krawczyk's test is worth trying: an estimate of how much the defects shrink a box, whatever its proportions.
fn contracts<T: End>(system: &Linear<T>) -> bool {
    let (n, defects) = (system.centre.len(), system.defects());
    let mapped = |radii: &[T]| -> Vec<T> {
        defects
            .chunks_exact(n)
            .map(|row| {
                row.iter()
                    .zip(radii)
                    .fold(T::zero(), |sum, (defect, radius)| sum.plus(&defect.magnitude().times(radius)))
            })
            .collect()
    };
    let once = mapped(&system.offsets.iter().map(Interval::magnitude).collect::<Vec<_>>());
    mapped(&mapped(&once)).iter().zip(&once).all(|(thrice, once)| *thrice <= once.shifted(-2))
}
