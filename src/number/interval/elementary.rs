//! The elementary functions of an interval, from their enclosures at points.

use super::arithmetic::{End, Interval};

/// Across an interval this narrow, a function is taken at one end, and its slope is bounded.
const NARROW: f64 = 1.0 / (1 << 24) as f64;

impl<T: End> Interval<T> {
    /// Of an increasing function, with its limits at the two infinities.
    fn increasing(&self, f: impl Fn(&T) -> Self, limits: impl Fn() -> Self) -> Self {
        let at = |x: &T| if x.finite() { f(x) } else { limits() };
        if self.low == self.high { at(&self.low) } else { Self { low: at(&self.low).low, high: at(&self.high).high } }
    }

    fn half_pi(&self) -> Self {
        T::pi(self.precision()).scaled(&T::from_f64(0.5))
    }

    fn within_one(&self) -> Self {
        self.intersection(&Self::between(-1.0, 1.0)).expect("the true values lie in both")
    }

    pub fn exp(&self) -> Self {
        let width = self.width();
        if width < T::from_f64(NARROW) {
            let growth = Self { low: T::zero(), high: width }.scaled(&T::from_f64(1.0 + NARROW));
            let least = self.low.exponential();
            return least.plus(&least.times(&growth));
        }
        self.increasing(T::exponential, || Self::between(0.0, f64::INFINITY))
    }

    /// Of the positive members, of which there must be one.
    pub fn ln(&self) -> Self {
        self.increasing(|x| if *x > T::zero() { x.logarithm() } else { Self::everything() }, Self::everything)
    }

    /// x·ln x, of the positive members, of which there must be one. Unlike the product, it stays bounded near zero.
    pub fn x_ln_x(&self) -> Self {
        /// It falls until 1/e, which lies just above this, and its value there is -1/e.
        const TURN: [f64; 2] = [0.3678, 0.3679];
        let at = |x: &T| if *x > T::zero() { x.logarithm().scaled(x) } else { Self::whole(0) };
        match () {
            () if self.high < T::from_f64(TURN[0]) => at(&self.low).hull(&at(&self.high)),
            () if self.is_positive() || !self.high.finite() => self.times(&self.ln()),
            () => at(&self.high).hull(&Self::between(-TURN[1], 0.0)),
        }
    }

    pub fn atan(&self) -> Self {
        self.increasing(T::arctangent, || self.half_pi().hull(&self.half_pi().negated()))
    }

    /// Of the members from -1 to 1, of which there must be one.
    pub fn asin(&self) -> Self {
        let at = |x: &T| {
            let (x, one) = (Self::point(x.clone()), Self::whole(1));
            let angle = x.over(&one.plus(&one.minus(&x).times(&one.plus(&x)).sqrt())).atan();
            angle.plus(&angle)
        };
        let [low, high] =
            [&self.within_one().low, &self.within_one().high].map(|x| T::from_float(&x.to_float(), self.precision()));
        Self { low, high }.increasing(at, Self::everything)
    }

    /// The angle of (x, self), where the box leaves out the origin and does not cross the negative axis.
    pub fn atan2(&self, x: &Self) -> Option<Self> {
        let quarter = if self.precision() > x.precision() { self.half_pi() } else { x.half_pi() };
        Some(match () {
            () if x.is_positive() => self.over(x).atan(),
            () if self.is_positive() => quarter.minus(&x.over(self).atan()),
            () if self.is_negative() => quarter.plus(&x.over(self).atan()).negated(),
            () if x.is_negative() && self.low.is_zero() => quarter.plus(&quarter).plus(&self.over(x).atan()),
            () => return None,
        })
    }

    pub fn sin_cos(&self) -> [Self; 2] {
        /// Less than π, so that each function turns at most once.
        const SHORT: f64 = 3.125;
        let width = self.width();
        if width < T::from_f64(NARROW) {
            // By the mean value theorem, which is as tight near a turning point as the ends would be.
            let ([sin, cos], step) = (self.low.sine_and_cosine(), Self { low: T::zero(), high: width.clone() });
            let change = |slope: &Self| step.times(&slope.widened(&width));
            return [sin.plus(&change(&cos)), cos.minus(&change(&sin))].map(|value| value.within_one());
        } else if width > T::from_f64(SHORT) {
            return [Self::between(-1.0, 1.0), Self::between(-1.0, 1.0)];
        }
        let ([sin_low, cos_low], [sin_high, cos_high]) = (self.low.sine_and_cosine(), self.high.sine_and_cosine());
        let range = |ends: [&Self; 2], slopes: [&Self; 2]| {
            let mut range = ends[0].hull(ends[1]);
            if !slopes[0].is_negative() && !slopes[1].is_positive() {
                range.high = T::one();
            }
            if !slopes[0].is_positive() && !slopes[1].is_negative() {
                range.low = T::from_i64(-1);
            }
            range.within_one()
        };
        [
            range([&sin_low, &sin_high], [&cos_low, &cos_high]),
            range([&cos_low, &cos_high], [&sin_low.negated(), &sin_high.negated()]),
        ]
    }

    /// An odd function within |x|³ of x, for which the formula would cancel near zero.
    fn nearly_linear(&self, formula: impl Fn(Self) -> Self) -> Self {
        let at = |x: &T| {
            let x = Self::point(x.clone());
            let is_tiny = x.magnitude().log_2() < -f64::from(x.precision()) / 3.0;
            if is_tiny { x.widened(&x.abs().power(3).high) } else { formula(x) }
        };
        self.increasing(at, Self::everything)
    }

    pub fn sinh(&self) -> Self {
        self.nearly_linear(|x| x.exp().minus(&x.negated().exp()).scaled(&T::from_f64(0.5)))
    }

    pub fn tanh(&self) -> Self {
        let one = Self::whole(1);
        self.nearly_linear(|x| one.minus(&Self::whole(2).over(&x.plus(&x).exp().plus(&one)))).within_one()
    }

    pub fn cosh(&self) -> Self {
        let at = |x: &T| x.exponential().plus(&x.negated().exponential()).scaled(&T::from_f64(0.5));
        self.abs().increasing(at, Self::everything)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Decimal, Entry, Float, Ring};

    type Wide = Interval<Float>;

    /// Every function, with its argument brought into its domain.
    fn all<T: End>(x: &Interval<T>) -> Vec<Interval<T>> {
        let ([sin, cos], size) = (x.sin_cos(), x.abs());
        let asin = x.intersection(&Interval::between(-1.0, 1.0)).map_or_else(Interval::everything, |_| x.asin());
        let (ln, x_ln_x) = if size.high > T::zero() {
            (size.ln(), size.x_ln_x())
        } else {
            (Interval::everything(), Interval::everything())
        };
        let angle = x.atan2(&Interval::whole(-2)).unwrap_or_else(Interval::everything);
        vec![
            sin,
            cos,
            x.exp(),
            ln,
            x.atan(),
            size.sqrt(),
            x.inverse(),
            x.power(3),
            x.power(4),
            x.times(&size),
            asin,
            x.sinh(),
            x.cosh(),
            x.tanh(),
            x_ln_x,
            angle,
        ]
    }

    /// Ordinary, huge and tiny numbers, and those next to 1 and to multiples of π/2.
    fn argument(rng: &mut fastrand::Rng) -> f64 {
        let sign = if rng.bool() { 1.0 } else { -1.0 };
        sign * match rng.u8(..6) {
            0 => f64::from_bits(rng.u64(1..f64::MAX.to_bits())),
            1 => f64::from(rng.u32(1..2_000_000) >> rng.u8(..20)).max(1.0) * std::f64::consts::FRAC_PI_2,
            2 => 1.0 + (rng.f64() - 0.5) * 0.5f64.powi(rng.i32(0..52)),
            3 => 760.0 * rng.f64(),
            _ => rng.f64() * 2f64.powi(rng.i32(-30..6)),
        }
    }

    #[test]
    fn doubles_enclose_what_software_floats_do_and_are_tight() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..4000 {
            let x = Interval::point(argument(rng));
            for (k, (rough, fine)) in all(&x).iter().zip(all::<Float>(&x.converted(192))).enumerate() {
                assert!(rough.converted(192).contains(&fine), "function {k} at {x:?}");
                let is_ordinary = k < 5 && (1e-9..1e290).contains(&rough.magnitude());
                assert!(!is_ordinary || rough.width() < 1e-13 * rough.magnitude(), "function {k} at {x:?}");
            }
        }
    }

    #[test]
    fn an_interval_encloses_its_members() {
        let rng = &mut fastrand::Rng::with_seed(2);
        for _ in 0..2000 {
            let low = argument(rng).clamp(-1e300, 1e300);
            let x = Interval { low, high: low + rng.f64() * 2f64.powi(rng.i32(-40..4)) };
            let member = all::<Float>(&Interval::point(x.at(rng.f64())).converted(128));
            for (k, ((rough, wide), fine)) in all(&x).iter().zip(all::<Float>(&x.converted(64))).zip(member).enumerate()
            {
                assert!(
                    !fine.is_finite() || rough.converted(128).contains(&fine) && wide.contains(&fine),
                    "function {k} on {x:?}"
                );
            }
        }
    }

    #[test]
    fn software_floats_obey_identities_to_their_last_bits() {
        let rng = &mut fastrand::Rng::with_seed(3);
        for bits in (0..200).map(|k| 64 + 13 * k) {
            let x: Wide = Interval::point(argument(rng).clamp(-1e6, 1e6)).converted(bits);
            let ([sin, cos], angle) = (x.sin_cos(), x.atan().sin_cos());
            let zeros = [
                sin.power(2).plus(&cos.power(2)).minus(&Wide::whole(1)),
                x.exp().ln().minus(&x),
                angle[0].minus(&x.times(&angle[1])),
            ];
            assert!(
                zeros.iter().all(|zero| zero.holds_zero() && zero.width() < Float::one().shifted(30 - i64::from(bits))),
                "{x:?}"
            );
        }
    }

    /// The digits are from mpmath.
    #[test]
    fn software_floats_have_known_values() {
        let of = |text: &str| Wide::point(Decimal::parse(text).unwrap().to_float(200));
        let cases = [
            (of("1e22").sin_cos()[0].clone(), "-0.852200849767188801772705893753029368261762150410044"),
            (of("-700.5").exp(), "5.98019611863979120641210733049510004798077289264143e-305"),
            (of("3").ln(), "1.09861228866810969139524523692252570464749055782275"),
            (of("7").atan(), "1.42889927219073269641847007453719835909080294095909"),
            (<Float as End>::pi(200), "3.14159265358979323846264338327950288419716939937511"),
        ];
        for (found, digits) in cases {
            assert!(found.over(&of(digits)).minus(&Wide::whole(1)).magnitude() < 1e-48.into(), "{digits}");
        }
    }
}
