//! Eight numbers side by side, so that the compiler tracks eight paths with each vector instruction.

use crate::number::{Complex, Real, Ring};

pub(super) const LANES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub(in crate::solve) struct Lanes<T>(pub [T; LANES]);

/// One complex number in each lane.
pub(super) type Wide<T> = Complex<Lanes<T>>;

impl<T: Copy> Lanes<T> {
    #[inline(always)]
    pub fn all(value: T) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn zip(&self, other: &Self, f: impl Fn(&T, &T) -> T) -> Self {
        let mut result = *self;
        for lane in 0..LANES {
            result.0[lane] = f(&self.0[lane], &other.0[lane]);
        }
        result
    }
}

impl<T: Ring + Copy> Ring for Lanes<T> {
    #[inline(always)]
    fn from_i64(value: i64) -> Self {
        Self::all(T::from_i64(value))
    }
    fn is_zero(&self) -> bool {
        self.0.iter().all(T::is_zero)
    }
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        self.zip(other, T::plus)
    }
    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self.zip(other, T::minus)
    }
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        self.zip(other, T::times)
    }
    #[inline(always)]
    fn negated(&self) -> Self {
        Self::zero().minus(self)
    }
}

#[inline(always)]
pub(super) fn spread<T: Copy>(z: &Complex<T>) -> Wide<T> {
    Complex { re: Lanes::all(z.re), im: Lanes::all(z.im) }
}

#[inline(always)]
pub(super) fn scaled<T: Real + Copy>(z: &Wide<T>, factor: &Lanes<T>) -> Wide<T> {
    Complex { re: z.re.times(factor), im: z.im.times(factor) }
}

#[inline(always)]
fn sizes<T: Real + Copy>(z: &Wide<T>) -> Lanes<f64> {
    let mut sizes = Lanes::all(0.0);
    for lane in 0..LANES {
        sizes.0[lane] = z.re.0[lane].to_f64().abs() + z.im.0[lane].to_f64().abs();
    }
    sizes
}

/// Solves, in every lane, the n equations whose rows are `width` long and end with the right-hand sides. The solutions
/// replace those. A singular lane gets values that are not finite.
#[inline(always)]
pub(super) fn solve<T: Real + Copy>(rows: &mut [Wide<T>], n: usize, width: usize) {
    /// A row takes the pivot's place only if it is this much better, so that most steps need no exchange.
    const THRESHOLD: f64 = 4.0;
    for row in rows.chunks_exact_mut(width) {
        let mut total = Lanes::all(0.0);
        for a in &row[..n] {
            total = total.plus(&sizes(a));
        }
        let mut scale = Lanes::all(T::zero());
        for lane in 0..LANES {
            scale.0[lane] = T::from_f64(1.0 / total.0[lane]);
        }
        for a in row {
            *a = scaled(a, &scale);
        }
    }
    for k in 0..n {
        let (head, below) = rows.split_at_mut((k + 1) * width);
        let pivot = &mut head[k * width + k..];
        for row in below.chunks_exact_mut(width) {
            let excess = sizes(&row[k]).zip(&sizes(&pivot[0]), |new, old| new - THRESHOLD * old);
            if excess.0.iter().fold(false, |any, &x| any | (x > 0.0)) {
                for (a, b) in pivot.iter_mut().zip(&mut row[k..]) {
                    for (a, b) in [(&mut a.re, &mut b.re), (&mut a.im, &mut b.im)] {
                        let (x, y) = (*a, *b);
                        for lane in 0..LANES {
                            let swap = excess.0[lane] > 0.0;
                            a.0[lane] = if swap { y.0[lane] } else { x.0[lane] };
                            b.0[lane] = if swap { x.0[lane] } else { y.0[lane] };
                        }
                    }
                }
            }
        }
        let square = pivot[0].re.times(&pivot[0].re).plus(&pivot[0].im.times(&pivot[0].im));
        let inverse =
            scaled(&Complex { re: pivot[0].re, im: pivot[0].im.negated() }, &Lanes::one().zip(&square, T::over));
        for a in &mut pivot[1..] {
            *a = a.times(&inverse);
        }
        for row in below.chunks_exact_mut(width) {
            let factor = row[k];
            for (a, b) in row[k + 1..].iter_mut().zip(&pivot[1..]) {
                a.sub_product(&factor, b);
            }
        }
    }
    for k in (1..n).rev() {
        let (above, solved) = rows.split_at_mut(k * width);
        for row in above.chunks_exact_mut(width) {
            let factor = row[k];
            for (a, b) in row[n..].iter_mut().zip(&solved[n..width]) {
                a.sub_product(&factor, b);
            }
        }
    }
}
