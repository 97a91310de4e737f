//! Newton's method, and Krawczyk's proof that a box holds exactly one root.
//!
//! For any matrix Y, the map g(x) = x - Y·F(x) moves a polydisc X about z into g(z) + (I - Y·J(X))(X - z). If that lies
//! strictly inside X, then g is a contraction of X, so F has exactly one zero there, and it is simple.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::enclosure::Enclosure;
use crate::algebra::{Equations, Evaluator};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::matrix::{Lu, Matrix, Svd, mapped, times_vector};
use crate::number::{
    Ball, Bound, Complex, ComplexExt, DOUBLE, DoubleDouble, Entry, Exact, Float, Magnitude, Midpoint, Real, Ring,
};

/// Near a cluster, each of Newton's steps is only about half the one before; any slower, and it is going nowhere.
const SLOWEST_GAIN: f64 = 0.2;

/// Newton's method may stall once, and once more in every so many steps.
const STEPS_PER_STALL: u32 = 8;
/// It stops when the next step is predicted to lie this many bits below the goal, since the prediction is rough.
const PREDICTION_MARGIN: f64 = 12.0;
/// It aims this many bits beyond the accuracy asked for, as the box will be wider than the last step.
const BOX_MARGIN: f64 = 16.0;
/// It also aims at this share of the precision, which costs about one more step and saves most refinements.
const SHARE_OF_PRECISION: f64 = 0.8;
/// A box that fails is widened, at most so many times.
const INFLATIONS: usize = 4;
/// The inverse must be right to this many bits, so that `cond` has six digits.
const INVERSE_BITS: i64 = 24;
/// Software floats come in whole words, with one to spare, so that few tiers are ever made.
const WORD: u32 = 64;
/// Keeps the exponent of a zero or infinite row within an integer.
const LARGEST_SHIFT: f64 = 1e9;

/// The equations in one precision V, and their derivatives in a precision J that may be lower.
struct Tier<V: Midpoint, J: Midpoint> {
    values: Evaluator<Complex<V>>,
    slopes: Evaluator<Complex<J>>,
    value_balls: Evaluator<Ball<V>>,
    slope_balls: Evaluator<Ball<J>>,
    value_bits: u32,
    slope_bits: u32,
}

fn log_size<T: Entry>(vector: &[T]) -> f64 {
    vector.iter().map(Entry::log_size).fold(f64::NEG_INFINITY, |a, b| if b.is_nan() { f64::INFINITY } else { a.max(b) })
}

impl<V: Midpoint, J: Midpoint> Tier<V, J> {
    fn new(values: &Evaluator<Exact>, slopes: &Evaluator<Exact>, value_bits: u32, slope_bits: u32) -> Self {
        let value_balls = values.map(|c| Ball::<V>::from_exact(c, value_bits));
        let slope_balls = slopes.map(|c| Ball::<J>::from_exact(c, slope_bits));
        Self {
            values: value_balls.map(|c| c.centre.clone()),
            slopes: slope_balls.map(|c| c.centre.clone()),
            value_balls,
            slope_balls,
            value_bits,
            slope_bits,
        }
    }

    fn lowered(&self, vector: &[Complex<V>]) -> Vec<Complex<J>> {
        vector.iter().map(|z| z.converted(self.slope_bits)).collect()
    }

    /// An approximate inverse of the Jacobian matrix, found with the rows scaled alike.
    fn inverse(&self, point: &[Complex<V>]) -> Option<Matrix<Complex<J>>> {
        let n = point.len();
        let jacobian = Matrix::from_vec(n, n, self.slopes.at(&self.lowered(point)));
        let largest = |i: usize| jacobian.row(i).iter().fold(J::zero(), |largest, a| largest.larger(a.size()));
        let shifts: Vec<i64> =
            (0..n).map(|i| -largest(i).log_2().clamp(-LARGEST_SHIFT, LARGEST_SHIFT) as i64).collect();
        let lu = Some(Lu::new(Matrix::from_fn(n, n, |i, j| jacobian[(i, j)].shifted(shifts[i]))))
            .filter(|lu| !lu.is_singular())?;
        let inverse = lu.inverse();
        Some(Matrix::from_fn(n, n, |i, j| inverse[(i, j)].shifted(shifts[j])))
    }

    /// Iterates until the steps are below `accuracy` bits of the point, or stop shrinking.
    fn newton(&self, mut point: Vec<Complex<V>>, accuracy: f64) -> Option<Vec<Complex<V>>> {
        let (mut before, mut stalls) = (f64::INFINITY, 0);
        for count in 0..self.value_bits / 2 {
            let step = times_vector(&self.inverse(&point)?, &self.lowered(&self.values.at(&point)));
            let size = log_size(&step);
            stalls += u32::from(size > before - SLOWEST_GAIN);
            if stalls > 1 + count / STEPS_PER_STALL {
                break;
            }
            point.iter_mut().zip(&step).for_each(|(x, step)| *x = x.minus(&step.converted(self.value_bits)));
            // Once convergence is fast, the next step is about this one squared, or this one times J's rounding error.
            let relative = size - log_size(&point);
            let gain = if count == 0 { relative } else { 2.0 * (size - before) }
                .max(relative)
                .max(-f64::from(self.slope_bits));
            if size == f64::NEG_INFINITY || relative + gain.min(0.0) + PREDICTION_MARGIN < -accuracy {
                break;
            }
            before = size;
        }
        point.iter().all(Entry::finite).then_some(point)
    }

    /// Bounds on the entries of I - Y·J over the polydisc with these radii.
    fn defects(&self, point: &[Complex<V>], inverse: &Matrix<Complex<J>>, radii: &[J::Radius]) -> Matrix<J::Radius> {
        let widened = |(z, radius): (&Complex<V>, &J::Radius)| {
            let ball = Ball::point(z.clone()).converted::<J>(self.slope_bits);
            Ball { radius: ball.radius.sum(*radius), ..ball }
        };
        let jacobian = self.slope_balls.at(&point.iter().zip(radii).map(widened).collect::<Vec<_>>());
        let (n, inverse) = (point.len(), mapped(inverse, |a| Ball::point(a.clone())));
        let mut product = crate::matrix::product(&inverse, &Matrix::from_vec(n, n, jacobian));
        let one = Ball::point(Complex::from_doubles(1.0.into(), self.slope_bits));
        (0..n).for_each(|k| product[(k, k)] = product[(k, k)].minus(&one));
        mapped(&product, Ball::upper)
    }

    /// Bounds on the Newton step from a point.
    fn steps(&self, point: &[Complex<V>], inverse: &Matrix<Complex<J>>) -> Vec<J::Radius> {
        let values = self.value_balls.at(&point.iter().cloned().map(Ball::point).collect::<Vec<_>>());
        let values: Vec<Ball<J>> = values.iter().map(|value| value.converted(self.slope_bits)).collect();
        times_vector(&mapped(inverse, |a| Ball::point(a.clone())), &values).iter().map(Ball::upper).collect()
    }

    fn krawczyk(&self, point: &[Complex<V>]) -> Option<Enclosure> {
        let inverse = self.inverse(point)?;
        let bound = |value: f64, exponent: i64| J::Radius::from_magnitude(Magnitude::new(value, exponent));
        let steps = self.steps(point, &inverse);
        // An exact root has steps of zero, and still needs a box.
        let smallest = point.iter().map(Entry::log_size).filter(|size| size.is_finite()).fold(0.0, f64::min);
        let floor = bound(1.0, smallest as i64 - 8 * i64::from(self.value_bits));
        let mut radii: Vec<_> = steps.iter().map(|step| step.product(bound(2.0, 0)).sum(floor)).collect();
        for _ in 0..INFLATIONS {
            let defects = self.defects(point, &inverse, &radii);
            let image = image(&defects, &steps, &radii);
            if image.iter().zip(&radii).all(|(image, radius)| image < radius) {
                let stored = self.value_bits.max(WORD);
                let widened = |x: Float| x.rounded(x.bits().max(stored));
                let centre = point
                    .iter()
                    .map(ComplexExt::to_floats)
                    .map(|z| Complex { re: widened(z.re), im: widened(z.im) })
                    .collect();
                let cond = Some(largest_singular_value(&inverse));
                let enclosure = Enclosure {
                    centre,
                    radii: radii.iter().map(|r| r.to_magnitude()).collect(),
                    multiplicity: 1,
                    real: false,
                    cond,
                    exact: None,
                };
                return is_accurate(&inverse, &defects).then_some(enclosure);
            }
            radii = image
                .iter()
                .zip(&radii)
                .map(|(image, radius)| if image < radius { *radius } else { image.product(bound(2.0, 0)) })
                .collect();
        }
        None
    }

    fn certify(&self, start: &[Complex<Float>], accuracy: f64, real_system: bool) -> Option<Enclosure> {
        let goal = (accuracy + BOX_MARGIN).max(SHARE_OF_PRECISION * f64::from(self.value_bits));
        let point = self.newton(start.iter().map(|z| Complex::from_floats(z, self.value_bits)).collect(), goal)?;
        let mut root = self.krawczyk(&point)?;
        if real_system && root.may_be_real() {
            // A box about a real point holds the conjugate of its only root, which is therefore real.
            let flat: Vec<_> =
                point.iter().map(|z| Complex { re: z.re.clone(), im: V::at_precision(0.0, self.value_bits) }).collect();
            root = Enclosure { real: true, ..if flat == point { root } else { self.krawczyk(&flat)? } };
        }
        (root.accuracy() >= accuracy || root.may_be_origin()).then_some(root)
    }
}

/// The radii of the image of a polydisc: the Newton step, and the defects times its own radii.
fn image<B: Bound>(defects: &Matrix<B>, steps: &[B], radii: &[B]) -> Vec<B> {
    (0..steps.len())
        .map(|i| (0..radii.len()).fold(steps[i], |sum, j| sum.sum(defects[(i, j)].product(radii[j]))))
        .collect()
}

/// Whether Y has the norm of the true inverse to seven digits: they differ by about (I - Y·J)·Y.
fn is_accurate<J: Midpoint>(inverse: &Matrix<Complex<J>>, defects: &Matrix<J::Radius>) -> bool {
    let rows: Vec<_> = inverse.row_iter().map(|row| row.iter().map(J::upper).fold(Bound::ZERO, Bound::sum)).collect();
    let largest =
        |bounds: &[J::Radius]| bounds.iter().map(|bound| bound.to_magnitude()).fold(Magnitude::ZERO, Magnitude::larger);
    largest(&image(defects, &vec![Bound::ZERO; rows.len()], &rows)) < largest(&rows).shifted(-INVERSE_BITS)
}

pub(super) fn largest_singular_value<J: Real>(matrix: &Matrix<Complex<J>>) -> Float {
    let exponent = log_size(matrix.as_slice()) as i64;
    let doubles = mapped(matrix, |a| a.shifted(-exponent).to_doubles());
    let largest = Svd::new(&doubles, DOUBLE, &Control::default()).map_or(f64::NAN, |svd| svd.values[0]);
    Float::from(largest).rounded(64).shifted(exponent).rounded_within_range(DOUBLE)
}

/// The arithmetic of a certificate.
#[derive(Clone, Copy)]
pub(super) enum Precision {
    /// Double-doubles for the equations, and doubles for their derivatives.
    Hardware,
    /// Double-doubles throughout.
    DoubleDouble,
    /// Software floats of at least so many bits for the equations, and double-doubles for their derivatives.
    Mixed(u32),
    /// Software floats of at least so many bits.
    Software(u32),
}

/// Certifies simple roots of a square system.
pub(super) struct Certifier {
    values: Evaluator<Exact>,
    slopes: Evaluator<Exact>,
    is_real: bool,
    fast: Tier<DoubleDouble, f64>,
    medium: OnceLock<Tier<DoubleDouble, DoubleDouble>>,
    mixed: Tiers<DoubleDouble>,
    precise: Tiers<Float>,
}

/// By the bits of their values.
type Tiers<J> = Mutex<FxHashMap<u32, Arc<Tier<Float, J>>>>;

impl Certifier {
    pub fn new(equations: &Equations) -> Self {
        let (values, slopes) = (
            Evaluator::new(&equations.polynomials, equations.unknowns),
            Evaluator::new(&equations.jacobian(), equations.unknowns),
        );
        let fast = Tier::new(&values, &slopes, DoubleDouble::BITS, DOUBLE);
        Self {
            values,
            slopes,
            is_real: equations.is_real(),
            fast,
            medium: OnceLock::new(),
            mixed: Mutex::default(),
            precise: Mutex::default(),
        }
    }

    fn tier<J: Midpoint>(&self, tiers: &Tiers<J>, value_bits: u32, slope_bits: u32) -> Arc<Tier<Float, J>> {
        let new = || Arc::new(Tier::new(&self.values, &self.slopes, value_bits, slope_bits));
        tiers.lock().unwrap_or_else(PoisonError::into_inner).entry(value_bits).or_insert_with(new).clone()
    }

    /// An enclosure, tight to `accuracy` bits, of a root that Newton's method reaches from `start`.
    pub fn certify(
        &self,
        start: &[Complex<Float>],
        accuracy: f64,
        precision: Precision,
        control: &Control,
    ) -> Result<Option<Enclosure>> {
        control.check()?;
        Ok(match precision {
            Precision::Hardware => self.fast.certify(start, accuracy, self.is_real),
            Precision::DoubleDouble => {
                let new = || Tier::new(&self.values, &self.slopes, DoubleDouble::BITS, DoubleDouble::BITS);
                self.medium.get_or_init(new).certify(start, accuracy, self.is_real)
            }
            Precision::Mixed(least) | Precision::Software(least) => {
                let bits = least.max(accuracy as u32 + WORD).max(2 * WORD).next_multiple_of(WORD);
                control.allow(Limit::Precision, bits.into())?;
                let accuracy = accuracy.max(f64::from(bits) / 4.0);
                match precision {
                    Precision::Mixed(_) => {
                        self.tier(&self.mixed, bits, DoubleDouble::BITS).certify(start, accuracy, self.is_real)
                    }
                    _ => self.tier(&self.precise, bits, bits).certify(start, accuracy, self.is_real),
                }
            }
        })
    }

    /// A tighter enclosure of the same root. Newton's method can jump to another root, so the new box must lie within
    /// the old one, which holds only one. The root is strictly inside that, so enough bits always succeed.
    pub fn refine(&self, root: &Enclosure, accuracy: u32, control: &Control) -> Result<Enclosure> {
        /// Double-doubles are worth trying if this many of their bits may be lost to the root's conditioning.
        const SPARE_BITS: u32 = 24;
        /// Each step with their derivatives gains only so many bits, and their radii must not underflow.
        const MOST_MIXED: u32 = 400;
        let mixed = (accuracy < MOST_MIXED).then_some(Precision::Mixed(accuracy + WORD));
        let quick = (accuracy + SPARE_BITS < DoubleDouble::BITS).then_some(Precision::DoubleDouble);
        let doubling =
            std::iter::successors(Some(accuracy + WORD), |bits| bits.checked_mul(2)).map(Precision::Software);
        for precision in quick.into_iter().chain(mixed).chain(doubling) {
            let tighter = self.certify(&root.centre, accuracy.into(), precision, control)?;
            if let Some(tighter) = tighter.filter(|tighter| root.contains(&tighter.centre, &tighter.radii)) {
                return Ok(Enclosure { real: tighter.real || root.real, ..tighter });
            }
        }
        unreachable!("the limit on precision ends the doubling")
    }
}

/// The simple root that Newton's method reaches from a point, right to `accuracy` bits; `None` if none is certified.
pub(crate) fn refined_root(
    equations: &Equations,
    start: &[Complex<Float>],
    accuracy: u32,
    control: &Control,
) -> Result<Option<Vec<Complex<Float>>>> {
    let bits = 2 * start.iter().map(|z| z.re.bits()).fold(accuracy, u32::max);
    let certifier = Certifier::new(equations);
    for bits in [bits, 2 * bits, 4 * bits] {
        if let Some(root) = certifier.certify(start, accuracy.into(), Precision::Software(bits), control)? {
            return Ok(Some(root.centre));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::enclosure::are_all;

    /// x² - 2.
    fn certifier() -> Certifier {
        Certifier::new(&Equations::parse(&["x^2 - 2"]))
    }

    fn passes(centre: f64, radius: f64) -> bool {
        let (tier, point) = (certifier().fast, [Complex::from_doubles(centre.into(), 0)]);
        let inverse = tier.inverse(&point).unwrap();
        image(&tier.defects(&point, &inverse, &[radius]), &tier.steps(&point, &inverse), &[radius])[0] < radius
    }

    #[test]
    fn the_test_refuses_a_box_with_no_root_and_a_box_with_two() {
        assert!(passes(1.4, 0.1));
        assert!(!passes(1.4, 0.01) && !passes(3.0, 0.5));
        assert!(!passes(1.4, 3.0) && !passes(std::f64::consts::SQRT_2, 2.9));
    }

    #[test]
    fn a_double_root_gets_no_certificate() {
        let certifier = Certifier::new(&Equations::parse(&["(x - 1)^2"]));
        let start = [Complex::from_doubles(1.001.into(), 64)];
        for precision in [Precision::DoubleDouble, Precision::Software(128), Precision::Software(512)] {
            assert!(certifier.certify(&start, 53.0, precision, &Control::default()).unwrap().is_none());
        }
    }

    #[test]
    fn refinement_never_gives_a_box_outside_the_old_one() {
        let (certifier, mut control) = (certifier(), Control::default());
        control.set_limit(Limit::Precision, 1000);
        let root = certifier
            .certify(&[Complex::from_doubles(1.4.into(), 64)], 53.0, Precision::Hardware, &control)
            .unwrap()
            .unwrap();
        assert!(certifier.refine(&root, 300, &control).unwrap().accuracy() >= 300.0);
        // Newton's method goes from here to √2, which this box does not hold.
        let elsewhere = Enclosure { centre: vec![Complex::from_doubles(1.5.into(), 64)], ..root };
        assert!(certifier.refine(&elsewhere, 300, &control).is_err());
    }

    #[test]
    fn a_list_that_is_short_or_repeats_a_root_is_not_complete() {
        let near = |x: f64| {
            certifier()
                .certify(&[Complex::from_doubles(x.into(), 64)], 53.0, Precision::Hardware, &Control::default())
                .unwrap()
                .unwrap()
        };
        assert!(are_all(&[near(1.4), near(-1.4)], 2));
        assert!(!are_all(&[near(1.4)], 2));
        assert!(!are_all(&[near(1.4), near(1.5)], 2));
    }
}
