//! A system evaluated in floating point in its own basis, and Newton's method on it.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Lu, Matrix, zeros};
use crate::number::{Complex, Entry, Real, Ring, norm};
use crate::poly::{Recurrence, System};

/// Polishing is meant for points that are near a root already.
const MOST_STEPS: usize = 16;

/// A numeric system, rounded to one precision.
pub(crate) struct Floating<R> {
    equations: Vec<Vec<(Vec<u32>, Complex<R>)>>,
    recurrence: Recurrence<Complex<R>>,
    is_monomial: bool,
    bits: u32,
}

/// A system at one point.
pub(crate) struct Evaluation<R: Real> {
    pub values: Vec<Complex<R>>,
    pub jacobian: Matrix<Complex<R>>,
    /// For each equation, the larger of its largest coefficient and the sum of its terms' moduli.
    pub sizes: Vec<R>,
    /// What each equation's rounding errors are proportional to: in powers the sum of its terms' moduli, and in a basis
    /// whose functions have rounding errors of their own, its size.
    pub terms: Vec<R>,
}

impl<R: Real> Evaluation<R> {
    /// The largest value relative to its size.
    pub fn residual(&self) -> R {
        let relative = self
            .values
            .iter()
            .zip(&self.sizes)
            .filter(|pair| !pair.1.is_zero())
            .map(|(value, size)| value.modulus().over(size));
        relative.fold(
            R::zero(),
            |largest, next| if next.finite() { largest.larger(next) } else { R::from_f64(f64::INFINITY) },
        )
    }

    /// The Jacobian matrix with each equation divided by its size.
    pub fn balanced(&self) -> Matrix<Complex<R>> {
        let scale = |i: usize| if self.sizes[i].is_zero() { R::one() } else { self.sizes[i].inverse() };
        Matrix::from_fn(self.jacobian.nrows(), self.jacobian.ncols(), |i, j| self.jacobian[(i, j)].scaled(&scale(i)))
    }

    /// The equations whose terms do not cancel.
    fn failing(&self, tolerance: &R) -> Vec<usize> {
        let holds = |i: &usize| self.values[*i].modulus() <= self.terms[*i].times(tolerance);
        (0..self.values.len()).filter(|i| !holds(i)).collect()
    }

    fn step(&self) -> Option<Vec<Complex<R>>> {
        let mut step: Vec<_> =
            self.values.iter().zip(&self.sizes).map(|(value, size)| value.scaled(&size.inverse())).collect();
        Lu::new(self.balanced()).solve(&mut step);
        step.iter().all(Entry::finite).then_some(step)
    }
}

impl<R: Real> Floating<R> {
    pub fn new(system: &System, bits: u32, control: &Control) -> Result<Self> {
        let terms = |p: &crate::poly::Polynomial| {
            p.terms().iter().map(|(m, c)| (m.exponents(system.unknowns()), c.to_entry(bits))).collect()
        };
        let recurrence = system.basis().recurrence(system.max_degree(system.unknowns()) as usize, control)?;
        Ok(Self {
            equations: system.expansions().iter().map(terms).collect(),
            recurrence: recurrence.map(|c| c.to_entry(bits)),
            is_monomial: system.basis().is_monomial(),
            bits,
        })
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    pub fn at(&self, point: &[Complex<R>]) -> Evaluation<R> {
        let (n, count) = (point.len(), self.equations.len());
        let tables: Vec<_> = point.iter().map(|x| self.recurrence.values_and_slopes(x)).collect();
        let mut result = Evaluation {
            values: vec![Complex::zero(); count],
            jacobian: zeros(count, n),
            sizes: Vec::new(),
            terms: Vec::new(),
        };
        let mut partial = vec![Complex::<R>::zero(); n + 1];
        for (i, terms) in self.equations.iter().enumerate() {
            let (mut sum, mut largest) = (R::zero(), R::zero());
            for (indices, c) in terms {
                partial[0] = c.clone();
                (0..n).for_each(|k| partial[k + 1] = partial[k].times(&tables[k].0[indices[k] as usize]));
                let mut later = Complex::one();
                for k in (0..n).rev().filter(|&k| indices[k] > 0) {
                    result.jacobian[(i, k)].add_product(&partial[k].times(&later), &tables[k].1[indices[k] as usize]);
                    later = later.times(&tables[k].0[indices[k] as usize]);
                }
                result.values[i].add(&partial[n]);
                (sum, largest) = (sum.plus(&partial[n].size()), largest.larger(c.size()));
            }
            let size = sum.clone().larger(largest);
            result.terms.push(if self.is_monomial { sum } else { size.clone() });
            result.sizes.push(size);
        }
        result
    }

    /// Whether each equation is small because its terms cancel, and not merely because the point is small, as x² + 1e-20
    /// is at x = 1e-10. Terms cannot cancel where they all vanish, so tiny coordinates are also tried as zeros.
    pub(super) fn cancels(&self, point: &[Complex<R>], evaluation: &Evaluation<R>, tolerance: &R) -> bool {
        let (mut failing, mut others) = (evaluation.failing(tolerance), self.with_zeros(point));
        while !failing.is_empty()
            && let Some(point) = others.next()
        {
            let there = self.at(&point).failing(tolerance);
            failing.retain(|i| there.contains(i));
        }
        failing.is_empty()
    }

    /// The point with its tiny coordinates made zero, if only that makes the terms cancel.
    pub(super) fn snapped(
        &self,
        point: &[Complex<R>],
        evaluation: &Evaluation<R>,
        tolerance: &R,
    ) -> Option<Vec<Complex<R>>> {
        if evaluation.failing(tolerance).is_empty() {
            return None;
        }
        self.with_zeros(point).find(|point| self.at(point).failing(tolerance).is_empty())
    }

    /// The point with ever more of its tiny coordinates made zero, the smallest first.
    fn with_zeros(&self, point: &[Complex<R>]) -> impl Iterator<Item = Vec<Complex<R>>> {
        let tiny = norm(point).larger(R::one()).shifted(-i64::from(self.bits / 8));
        let mut point = point.to_vec();
        std::iter::from_fn(move || {
            let candidates = point.iter_mut().filter(|x| !x.is_zero() && x.size() < tiny);
            *candidates.reduce(|a, b| if b.size() < a.size() { b } else { a })? = Complex::zero();
            Some(point.clone())
        })
    }

    /// Goes on with Newton's method, which gains only about a bit in each step while it nears a tiny cluster.
    pub(super) fn polished_until_it_cancels(&self, point: &[Complex<R>], tolerance: &R) -> Option<Vec<Complex<R>>> {
        let mut point = point.to_vec();
        for _ in 0..4 * self.bits {
            let evaluation = self.at(&point);
            let is_root = self.cancels(&point, &evaluation, tolerance);
            let step = evaluation.step();
            point.iter_mut().zip(step.iter().flatten()).for_each(|(x, step)| *x = x.minus(step));
            if is_root || step.is_none() {
                return Some(point).filter(|point| self.cancels(point, &self.at(point), tolerance));
            }
        }
        None
    }

    /// Newton's method on a square system, until the steps reach rounding level or stop shrinking there.
    pub fn polished(&self, mut point: Vec<Complex<R>>) -> Vec<Complex<R>> {
        let mut before: Option<R> = None;
        for _ in 0..MOST_STEPS + self.bits as usize / 8 {
            let evaluation = self.at(&point);
            let Some(step) = evaluation.step() else { break };
            let size = norm(&step);
            if before.is_some_and(|before| size > before) && evaluation.residual() < R::roundoff(self.bits - 4) {
                break;
            }
            point.iter_mut().zip(&step).for_each(|(x, step)| *x = x.minus(step));
            if size <= norm(&point).shifted(4 - i64::from(self.bits)) {
                break;
            }
            before = Some(size);
        }
        point
    }
}
