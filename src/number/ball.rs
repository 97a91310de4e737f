//! Complex discs whose arithmetic encloses every possible exact result.

use super::bound::TINY;
use super::{Bound, Complex, ComplexExt, DoubleDouble, Exact, Float, Magnitude, Real, Ring};

/// A floating type whose rounding errors are bounded.
pub(crate) trait Midpoint: Real {
    type Radius: Bound;

    /// At least the modulus.
    fn upper(z: &Complex<Self>) -> Self::Radius;

    /// At least the error of a complex sum, product or rounding with the result `z`, where `size` is at least the
    /// modulus of the result, or for a product the product of the factors' moduli.
    fn error(z: &Complex<Self>, size: Self::Radius) -> Self::Radius;
}

/// At least √(re² + im²), also if each part is a rounded value. The squares may underflow, which the floor covers.
#[inline(always)]
fn upper_modulus(re: f64, im: f64) -> f64 {
    let square = re * re + im * im;
    (if square > TINY && square < 1.0 / TINY { square.sqrt() } else { re.abs() + im.abs() })
        * (1.0 + 8.0 * f64::EPSILON)
}

impl Midpoint for f64 {
    type Radius = f64;

    #[inline(always)]
    fn upper(z: &Complex<Self>) -> f64 {
        upper_modulus(z.re, z.im)
    }
    /// A complex product errs by at most 2√2 roundoffs.
    #[inline(always)]
    fn error(z: &Complex<Self>, size: f64) -> f64 {
        size.product(2.0 * f64::EPSILON) + 0.0 * (z.re + z.im)
    }
}

impl Midpoint for DoubleDouble {
    type Radius = f64;

    #[inline(always)]
    fn upper(z: &Complex<Self>) -> f64 {
        upper_modulus(z.re.to_f64(), z.im.to_f64())
    }
    /// A complex product errs by at most √2·(5 + 3)u², and this is 16u².
    #[inline(always)]
    fn error(z: &Complex<Self>, size: f64) -> f64 {
        size.product(4.0 * f64::EPSILON * f64::EPSILON) + 0.0 * (z.re.to_f64() + z.im.to_f64())
    }
}

impl Midpoint for Float {
    type Radius = Magnitude;

    fn upper(z: &Complex<Self>) -> Magnitude {
        Magnitude::above(&z.re).hypotenuse(Magnitude::above(&z.im))
    }
    fn error(z: &Complex<Self>, size: Magnitude) -> Magnitude {
        // Constants are computed as doubles, and hardware floats can underflow.
        let of_part = |x: &Float| match x.bits() {
            _ if !super::Entry::finite(x) => Magnitude::INFINITY,
            0 if x.is_zero() => Magnitude::ZERO,
            0 | 53 => size.shifted(-51).sum(Magnitude::new(1.0, -1070)),
            24 => size.shifted(-22).sum(Magnitude::new(1.0, -145)),
            bits => size.shifted(2 - i64::from(bits)),
        };
        of_part(&z.re).larger(of_part(&z.im))
    }
}

/// The complex numbers within `radius` of `centre`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ball<T: Midpoint> {
    pub centre: Complex<T>,
    pub radius: T::Radius,
}

impl<T: Midpoint> Ball<T> {
    pub fn point(centre: Complex<T>) -> Self {
        Self { centre, radius: Bound::ZERO }
    }

    #[inline(always)]
    fn after_rounding(centre: Complex<T>, radius: T::Radius) -> Self {
        Self { radius: radius.sum(T::error(&centre, T::upper(&centre))), centre }
    }

    pub fn from_exact(value: &Exact, bits: u32) -> Self {
        match value.as_rational().and_then(super::Rational::to_i64).filter(|small| small.unsigned_abs() < 1 << 53) {
            Some(small) => Self::point(Complex::from_doubles(Complex::new(small as f64, 0.0), bits.max(64))),
            None => Ball::after_rounding(value.rounded(bits + 64), Magnitude::ZERO).converted(bits),
        }
    }

    /// A ball of another type or precision that contains this one.
    pub fn converted<U: Midpoint>(&self, bits: u32) -> Ball<U> {
        let radius = Bound::from_magnitude(self.radius.to_magnitude());
        Ball::after_rounding(self.centre.converted(bits), radius)
    }

    /// At least the modulus of every member.
    #[inline(always)]
    pub fn upper(&self) -> T::Radius {
        T::upper(&self.centre).sum(self.radius)
    }
}

impl Ball<Float> {
    /// At most the modulus of every member; `None` if the ball comes near zero.
    pub fn lower(&self) -> Option<Magnitude> {
        let modulus = Magnitude::below(&self.centre.re).larger(Magnitude::below(&self.centre.im));
        (self.radius.shifted(1) < modulus).then(|| modulus.shifted(-1))
    }

    /// The quotient; `None` if the divisor comes near zero.
    pub fn divided(&self, divisor: &Self) -> Option<Self> {
        let lower = divisor.lower()?;
        let centre = super::Field::over(&self.centre, &divisor.centre);
        // a/b - q = (a - q·b)/b, whatever q is.
        let radius = self.minus(&Self::point(centre.clone()).times(divisor)).upper().quotient(lower);
        Some(Self { centre, radius })
    }
}

impl<T: Midpoint> Ring for Ball<T> {
    const IS_HARDWARE: bool = T::IS_HARDWARE;

    /// `value` must be exact as a double.
    #[inline(always)]
    fn from_i64(value: i64) -> Self {
        Self::point(Complex::from_i64(value))
    }
    fn is_zero(&self) -> bool {
        self.centre.is_zero() && self.radius == Bound::ZERO
    }
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self::after_rounding(self.centre.plus(&other.centre), self.radius.sum(other.radius))
    }
    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        Self::after_rounding(self.centre.minus(&other.centre), self.radius.sum(other.radius))
    }
    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let (a, b) = (T::upper(&self.centre), T::upper(&other.centre));
        let centre = self.centre.times(&other.centre);
        let spread = a.product(other.radius).sum(self.radius.product(b.sum(other.radius)));
        Self { radius: spread.sum(T::error(&centre, a.product(b))), centre }
    }
    #[inline(always)]
    fn negated(&self) -> Self {
        Self { centre: self.centre.negated(), radius: self.radius }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Field, Rational};

    /// Whether the ball has a finite radius; it must then contain `exact`.
    fn check<T: Midpoint>(ball: &Ball<T>, exact: &Exact) -> bool {
        let Some(radius) = ball.radius.to_magnitude().to_float().to_rational() else { return false };
        let (centre, parts) = (ball.centre.to_floats(), exact.parts());
        let offset = |x: &Float, part: &Exact| x.to_rational().unwrap().minus(part.as_rational().unwrap()).power(2);
        assert!(offset(&centre.re, &parts.re).plus(&offset(&centre.im, &parts.im)) <= radius.power(2), "{ball:?}");
        true
    }

    fn draw(rng: &mut fastrand::Rng) -> Exact {
        // Ordinary sizes, and sizes whose products underflow or overflow a double.
        let exponent = [0, 0, 0, 30, -30, 510, -510, -537, 1023, -1060, -1200][rng.usize(..11)];
        let scale = Magnitude::new(1.0, exponent).to_float().to_rational().unwrap();
        let mut part = || Exact::from(Rational::ratio(rng.i64(..), rng.i64(1..)).times(&scale));
        part().plus(&part().times(&Exact::im()))
    }

    fn encloses_exact_arithmetic<T: Midpoint>(bits: u32) {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut finite = 0;
        for _ in 0..400 {
            let (x, y, z) = (draw(&mut rng), draw(&mut rng), draw(&mut rng));
            let [a, b, c] = [&x, &y, &z].map(|value| Ball::<T>::from_exact(value, bits));
            check(&a, &x);
            check(&a.minus(&b), &x.minus(&y));
            check(&a.times(&b), &x.times(&y));
            check(&a.plus(&c).times(&b).minus(&a.times(&b)), &z.times(&y));
            finite += usize::from(check(&a.times(&b).plus(&c).times(&a), &x.times(&y).plus(&z).times(&x)));
        }
        assert!(finite > 200, "only {finite} balls were finite");
    }

    #[test]
    fn balls_enclose_exact_results_through_underflow_and_overflow() {
        encloses_exact_arithmetic::<f64>(53);
        encloses_exact_arithmetic::<DoubleDouble>(DoubleDouble::BITS);
        encloses_exact_arithmetic::<Float>(64);
        encloses_exact_arithmetic::<Float>(200);
    }

    #[test]
    fn division_encloses_the_quotient_and_refuses_zero() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..200 {
            let (x, y) = (draw(&mut rng), draw(&mut rng));
            let (a, b) = (Ball::<Float>::from_exact(&x, 80), Ball::from_exact(&y, 80));
            assert!(check(&a.divided(&b).unwrap(), &x.over(&y)));
            assert!(a.divided(&b.minus(&b)).is_none());
        }
    }
}
