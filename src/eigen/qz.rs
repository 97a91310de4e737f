//! The QZ algorithm of Moler and Stewart, in plane rotations, for real and complex pencils at any precision.

use super::bases::{Bases, Recorder, accumulating};
use super::rotation::{Rotation, rotate_rows};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, identity, mapped};
use crate::number::{Complex, ComplexExt, Entry, Field, Real, Ring, norm, vectorized};

/// A bulge is chased this far before its row rotations reach the columns to the right of it.
const WINDOW: usize = 24;
/// After this many sweeps without a deflation a random shift breaks the symmetry that stalls, say, a cyclic matrix.
const PATIENCE: usize = 10;

/// A triangular pencil A - λB. With bases, the original pencil is Q·(A - λB)·Zᴴ.
pub(super) struct Pencil<T: Entry> {
    pub a: Matrix<T>,
    pub b: Matrix<T>,
    pub bases: Option<Bases<T>>,
}

/// A pencil on its way to triangular form.
struct Work<'a, T: Entry> {
    a: &'a mut Matrix<T>,
    b: &'a mut Matrix<T>,
    /// Without one, only the diagonal blocks are kept up to date.
    recorder: Option<Recorder<T>>,
    bits: u32,
}

/// The finite eigenvalues of A - λB.
pub(crate) fn pencil_values<T: Entry>(
    a: Matrix<T>,
    b: Matrix<T>,
    bits: u32,
    control: &Control,
) -> Result<Vec<Complex<T::Real>>> {
    Ok(Pencil::triangular(a, b, false, bits, control)?.1.into_iter().flatten().collect())
}

type Triangular<R> = (Pencil<Complex<R>>, Vec<Option<Complex<R>>>);

impl<T: Entry> Pencil<T> {
    /// The complex triangular form, and its eigenvalues in order, with `None` for an infinite one. Those of a real
    /// pencil are real or come in exactly conjugate pairs.
    pub fn triangular(
        a: Matrix<T>,
        b: Matrix<T>,
        with_bases: bool,
        bits: u32,
        control: &Control,
    ) -> Result<Triangular<T::Real>> {
        let n = a.nrows();
        if !a.iter().chain(&b).all(Entry::finite) {
            return Err(Error::undefined("the matrix has an entry that is not finite"));
        }
        let mut pencil = Self { a, b, bases: with_bases.then(|| [identity(n), identity(n)]) };
        pencil.work(bits, |work| work.reduce(control).and_then(|()| work.iterate(control)))?;
        let pairs: Vec<usize> = (1..n).filter(|&k| !pencil.a[(k, k - 1)].is_zero()).collect();
        let complex = |matrix: Matrix<T>| mapped(&matrix, Entry::to_complex);
        let mut pencil =
            Pencil { a: complex(pencil.a), b: complex(pencil.b), bases: pencil.bases.map(|bases| bases.map(complex)) };
        if !pairs.is_empty() {
            pencil.work(bits, |work| work.iterate(control))?;
        }
        let value = |k: usize| Some(pencil.a[(k, k)].over(&pencil.b[(k, k)])).filter(Entry::finite);
        let mut values: Vec<_> = (0..n).map(value).collect();
        for k in pairs {
            if let (Some(first), Some(second)) = (&values[k - 1], &values[k]) {
                // In a nearly defective pair the two can fall on one side of the axis; they are then left as they are.
                if first.minus(&second.conjugate()).size() < first.im.modulus() {
                    values[k] = Some(first.conjugate());
                }
            }
        }
        Ok((pencil, values))
    }

    fn work(&mut self, bits: u32, job: impl FnOnce(&mut Work<T>) -> Result<()>) -> Result<()> {
        let Self { a, b, bases } = self;
        accumulating(bases.as_mut(), |recorder| job(&mut Work { a, b, recorder, bits }))
    }
}

impl<T: Entry> Work<'_, T> {
    fn reduce(&mut self, control: &Control) -> Result<()> {
        vectorized::<T, _>(
            #[inline(always)]
            || reduce(self, control),
        )
    }

    fn iterate(&mut self, control: &Control) -> Result<()> {
        vectorized::<T, _>(
            #[inline(always)]
            || iterate(self, control),
        )
    }

    #[inline(always)]
    fn note_rows(&mut self, rotation: &Rotation<T>) {
        if let Some(recorder) = &mut self.recorder {
            recorder.record(0, rotation.conjugate());
        }
    }

    #[inline(always)]
    fn rotate_rows(&mut self, rotations: &[Rotation<T>], a_from: usize, b_from: usize, end: usize) {
        rotate_rows(rotations, self.a, a_from..end);
        rotate_rows(rotations, self.b, b_from..end);
    }

    /// Rotates two columns, in the rows from `top` to `a_end` of A and to the subdiagonal of B.
    #[inline(always)]
    fn rotate_columns(&mut self, rotation: &Rotation<T>, top: usize, a_end: usize) {
        rotation.rotate_columns(self.a, top..a_end);
        rotation.rotate_columns(self.b, top..rotation.at + 2);
        if let Some(recorder) = &mut self.recorder {
            recorder.record(1, rotation.clone());
        }
    }

    /// Clears the entry of B below the diagonal in column k.
    #[inline(always)]
    fn restore(&mut self, k: usize, top: usize, a_end: usize) {
        if !self.b[(k + 1, k)].is_zero() {
            let rotation = Rotation::clearing_first(k, &self.b[(k + 1, k)], &self.b[(k + 1, k + 1)]);
            self.rotate_columns(&rotation, top, a_end);
            self.b[(k + 1, k)] = T::zero();
        }
    }

    /// The rows and columns that must be updated while the block from `low` to `high` is worked on.
    fn reach(&self, low: usize, high: usize) -> (usize, usize) {
        if self.recorder.is_some() { (0, self.a.nrows()) } else { (low, high + 1) }
    }

    /// Moves a zero on the diagonal of B to the bottom of its block, where it splits off as an infinite eigenvalue.
    #[inline(always)]
    fn deflate_infinite(&mut self, zero: usize, low: usize, high: usize) {
        let (top, end) = self.reach(low, high);
        self.b[(zero, zero)] = T::zero();
        for k in zero..=high {
            if k < high {
                let rotation = Rotation::clearing(k, &self.b[(k, k + 1)], &self.b[(k + 1, k + 1)]);
                self.note_rows(&rotation);
                self.rotate_rows(&[rotation], k.saturating_sub(1).max(low), k + 1, end);
                self.b[(k + 1, k + 1)] = T::zero();
            }
            if k > low {
                let row = high.min(k + 1);
                let rotation = Rotation::clearing_first(k - 1, &self.a[(row, k - 1)], &self.a[(row, k)]);
                self.rotate_columns(&rotation, top, row + 1);
                self.a[(row, k - 1)] = T::zero();
            }
        }
    }

    /// The 2×2 diagonal block of A·B⁻¹ at k, by rows, as if the block stood alone.
    fn quotient_block(&self, k: usize) -> [T; 4] {
        let (a, b) = (&self.a, &self.b);
        let (p, r) = (a[(k, k)].over(&b[(k, k)]), a[(k + 1, k)].over(&b[(k, k)]));
        let second =
            |row: usize, first: &T| a[(row, k + 1)].minus(&first.times(&b[(k, k + 1)])).over(&b[(k + 1, k + 1)]);
        let (q, s) = (second(k, &p), second(k + 1, &r));
        [p, q, r, s]
    }

    /// Wilkinson's shift: the eigenvalue of the last 2×2 block that is nearer to its last entry.
    fn shift(&self, high: usize) -> Complex<T::Real> {
        let [p, q, r, s] = self.quotient_block(high - 1).map(|x| x.to_complex());
        let half_gap = p.minus(&s).shifted(-1);
        let scale = half_gap.size().plus(&q.size().square_root().times(&r.size().square_root()));
        if scale.is_zero() {
            return s;
        }
        let [half_gap, q, r] = [half_gap, q, r].map(|x| x.scaled(&scale.inverse()));
        let root = half_gap.times(&half_gap).plus(&q.times(&r)).principal_root();
        let (sum, difference) = (half_gap.plus(&root), half_gap.minus(&root));
        let larger = if sum.size() < difference.size() { difference } else { sum };
        s.minus(&q.times(&r).over(&larger).scaled(&scale))
    }

    /// The direction of the first column of A·B⁻¹ - shift, or for a real pencil and a complex shift, of its product
    /// with the conjugate.
    fn first_column(&self, low: usize, shift: Complex<T::Real>) -> Vec<T> {
        if T::IS_COMPLEX || shift.im.is_zero() {
            let first = self.a[(low, low)].minus(&T::from_complex(shift).times(&self.b[(low, low)]));
            return vec![first, self.a[(low + 1, low)].clone()];
        }
        let [p, q, r, s] = self.quotient_block(low);
        let below = self.a[(low + 2, low + 1)].over(&self.b[(low + 1, low + 1)]);
        let (re, im) = (T::from_real(shift.re), T::from_real(shift.im));
        let gap = p.minus(&re);
        let scale = gap.size().plus(&im.size()).plus(&r.size()).inverse();
        let r = r.scaled(&scale);
        let first = gap.scaled(&scale).times(&gap).plus(&im.scaled(&scale).times(&im)).plus(&q.times(&r));
        vec![first, r.times(&gap.plus(&s.minus(&re))), r.times(&below)]
    }

    /// One implicit sweep: makes a bulge from the first column and chases it off the bottom of the block.
    #[inline(always)]
    fn sweep(&mut self, low: usize, high: usize, mut first: Vec<T>) {
        let ((top, end), width) = (self.reach(low, high), first.len() - 1);
        let mut pending = Vec::with_capacity(WINDOW * width);
        for start in (low..high).step_by(WINDOW) {
            let near = end.min(start + WINDOW + width);
            for k in start..high.min(start + WINDOW) {
                for i in (k..high.min(k + width)).rev() {
                    let rotation = if k == low {
                        let rotation = Rotation::clearing(i - low, &first[i - low], &first[i - low + 1]);
                        rotation.apply_within(&mut first);
                        rotation.moved(i)
                    } else {
                        Rotation::clearing(i, &self.a[(i, k - 1)], &self.a[(i + 1, k - 1)])
                    };
                    self.note_rows(&rotation);
                    self.rotate_rows(std::slice::from_ref(&rotation), k.saturating_sub(1).max(low), i, near);
                    if k > low {
                        self.a[(i + 1, k - 1)] = T::zero();
                    }
                    self.restore(i, top, (high + 1).min(k + width + 2));
                    pending.push(rotation);
                }
            }
            self.rotate_rows(&pending, near, near, end);
            pending.clear();
        }
    }
}

/// The rotations that clear a column below row `keep`, from the bottom up.
#[inline(always)]
fn clear_below<T: Entry>(matrix: &mut Matrix<T>, column: usize, keep: usize) -> Vec<Rotation<T>> {
    let n = matrix.nrows();
    let entries = &mut matrix.as_mut_slice()[column * n..][..n];
    let mut rotations = Vec::new();
    for i in (keep..n - 1).rev() {
        if !entries[i + 1].is_zero() {
            let rotation = Rotation::clearing(i, &entries[i], &entries[i + 1]);
            rotation.apply_within(entries);
            entries[i + 1] = T::zero();
            rotations.push(rotation);
        }
    }
    rotations
}

/// Makes B triangular and A Hessenberg.
#[inline(always)]
fn reduce<T: Entry>(pencil: &mut Work<T>, control: &Control) -> Result<()> {
    let n = pencil.a.nrows();
    control.begin("reducing the pencil", 2 * n);
    for j in 0..n {
        control.step()?;
        let rotations = clear_below(pencil.b, j, j);
        pencil.rotate_rows(&rotations, 0, j + 1, n);
        for rotation in &rotations {
            pencil.note_rows(rotation);
        }
    }
    for j in 0..n.saturating_sub(2) {
        control.step()?;
        let rotations = clear_below(pencil.a, j, j + 1);
        rotate_rows(&rotations, pencil.a, j + 1..n);
        // B is triangular, so a rotation leaves the columns to its left alone.
        for start in (j + 1..n).step_by(8) {
            let end = n.min(start + 8);
            rotate_rows(&rotations[rotations.partition_point(|rotation| rotation.at >= end)..], pencil.b, start..end);
        }
        for rotation in &rotations {
            pencil.note_rows(rotation);
            pencil.restore(rotation.at, 0, n);
        }
    }
    Ok(())
}

/// Sweeps until A is triangular, but for a 2×2 block for each complex pair of a real pencil.
#[inline(always)]
fn iterate<T: Entry>(pencil: &mut Work<T>, control: &Control) -> Result<()> {
    let (n, bits) = (pencil.a.nrows(), pencil.bits);
    let spacing = T::Real::roundoff(bits - 1);
    let (a_floor, b_floor) = (norm(pencil.a.as_slice()).times(&spacing), norm(pencil.b.as_slice()).times(&spacing));
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut end, mut sweeps) = (n, 0);
    control.begin("QZ iteration", n);
    while let Some(high) = end.checked_sub(1) {
        control.check()?;
        // Small beside its neighbours, which keeps small eigenvalues accurate; after a stall, small beside the whole.
        let negligible = |k: usize| {
            let (entry, beside) =
                (pencil.a[(k, k - 1)].size(), pencil.a[(k, k)].size().plus(&pencil.a[(k - 1, k - 1)].size()));
            entry <= beside.times(&spacing) || entry <= a_floor && (sweeps > 2 * PATIENCE || beside.is_zero())
        };
        let low = (1..end).rev().find(|&k| negligible(k)).unwrap_or(0);
        if low > 0 {
            pencil.a[(low, low - 1)] = T::zero();
        }
        if let Some(zero) = (low..end).rev().find(|&k| pencil.b[(k, k)].size() <= b_floor) {
            pencil.deflate_infinite(zero, low, high);
        } else if low < high {
            let mut shift = pencil.shift(high);
            if T::IS_COMPLEX || shift.im.is_zero() || high > low + 1 {
                sweeps += 1;
                // A defective eigenvalue converges only linearly, so the allowance grows with the precision.
                if sweeps > 300 + 10 * bits as usize {
                    return Err(Error::failed("the QZ iteration did not converge")
                        .with_help("try more bits, or solver = \"aberth\""));
                }
                if sweeps % PATIENCE == 0 {
                    let [_, _, r, s] = pencil.quotient_block(high - 1);
                    let step = T::from_complex(Complex::from_doubles(Complex::from_polar(1.5, 6.3 * rng.f64()), bits));
                    shift = s.plus(&step.scaled(&r.size())).to_complex();
                }
                let first = pencil.first_column(low, shift);
                pencil.sweep(low, high, first);
                continue;
            }
            end -= 1;
            control.step()?;
        }
        (end, sweeps) = (end - 1, 0);
        control.step()?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::{adjoint, product, zeros};
    use crate::number::Float;

    fn assert_backward_stable<T: Entry>(a: &Matrix<f64>, b: &Matrix<f64>, twist: Complex<f64>, bits: u32) {
        let convert =
            |matrix: &Matrix<f64>| mapped(matrix, |&x| T::from_complex(Complex::from_doubles(twist * x, bits)));
        let (a, b, n) = (convert(a), convert(b), a.nrows());
        let (pencil, _) = Pencil::triangular(a.clone(), b.clone(), true, bits, &Control::default()).unwrap();
        let [q, z] = pencil.bases.as_ref().unwrap();
        for (original, triangle) in [(&a, &pencil.a), (&b, &pencil.b)] {
            assert!((0..n).all(|i| (0..i).all(|j| triangle[(i, j)].is_zero())), "not triangular");
            let rebuilt = product(&product(q, triangle), &adjoint(z));
            let error: Vec<_> = rebuilt.iter().zip(original).map(|(x, y)| x.minus(&y.to_complex())).collect();
            let allowed = norm(original.as_slice()).times(&T::Real::from_i64(20 * n as i64)).shifted(-i64::from(bits));
            assert!(norm(&error) <= allowed, "backward error {:?} at size {n}, {bits} bits", norm(&error));
        }
    }

    fn hard_pencils(n: usize, rng: &mut fastrand::Rng) -> Vec<(Matrix<f64>, Matrix<f64>)> {
        let mut random = || Matrix::from_fn(n, n, |_, _| rng.f64() - 0.5);
        let cyclic = Matrix::from_fn(n, n, |i, j| f64::from(i == (j + 1) % n));
        let nilpotent = Matrix::from_fn(n, n, |i, j| f64::from(i == j + 1));
        let graded = |m: Matrix<f64>| Matrix::from_fn(n, n, |i, j| m[(i, j)] * 0.2f64.powi((i + j) as i32));
        let low_rank = product(&random(), &Matrix::from_fn(n, n, |i, j| f64::from(i == j && i % 2 == 0)));
        vec![
            (random(), random()),
            (cyclic.clone(), identity(n)),
            (identity(n), cyclic),
            (nilpotent.clone(), identity(n)),
            (identity(n), nilpotent.clone()),
            (nilpotent.clone(), nilpotent.transpose()),
            (graded(random()), random()),
            (random(), graded(random())),
            (random(), product(&low_rank, &random())),
            (zeros(n, n), random()),
            (random(), zeros(n, n)),
            (zeros(n, n), zeros(n, n)),
        ]
    }

    #[test]
    fn qz_is_backward_stable_on_hard_pencils() {
        let mut rng = fastrand::Rng::with_seed(7);
        for n in [1, 2, 3, 4, 7, 12, 31, 60] {
            for (a, b) in hard_pencils(n, &mut rng) {
                assert_backward_stable::<f64>(&a, &b, 1.0.into(), 53);
                assert_backward_stable::<Complex<f64>>(&a, &b, Complex::new(0.6, 0.8), 53);
                for bits in [8, 24, 150].into_iter().filter(|_| n <= 7) {
                    assert_backward_stable::<Float>(&a, &b, 1.0.into(), bits);
                }
            }
        }
    }

    #[test]
    fn a_cyclic_matrix_has_the_roots_of_unity_without_bases_too() {
        let n = 50;
        let cyclic = Matrix::from_fn(n, n, |i, j| f64::from(i == (j + 1) % n));
        let values = pencil_values(cyclic, identity(n), 53, &Control::default()).unwrap();
        for k in 0..n {
            let root = Complex::from_polar(1.0, std::f64::consts::TAU * k as f64 / n as f64);
            assert!(values.iter().any(|value| (value - root).norm() < 1e-13));
        }
    }

    #[test]
    fn not_a_number_is_refused() {
        assert!(pencil_values(Matrix::from_element(3, 3, f64::NAN), identity(3), 53, &Control::default()).is_err());
    }
}
