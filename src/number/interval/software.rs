//! Software floats as the ends of intervals.

use dashu_int::IBig;

use super::arithmetic::{End, Interval};
use super::fixed::Fixed;
use crate::number::float::{Operation, Rounding};
use crate::number::{Entry, Float, Real, Ring};

/// The least precision of an end. It is above that of the hardware, so nothing overflows.
const FEWEST_BITS: u32 = 64;

/// Enough places for a result near 1, and `more`.
fn places(x: &Float, more: f64) -> usize {
    const GUARD: usize = 12;
    let wanted = x.precision() as usize + more.max(0.0) as usize;
    wanted + 3 * Fixed::halvings(wanted) + GUARD
}

/// An odd function within |x|³ of x, if that is all the precision can show.
fn if_tiny(x: &Float) -> Option<Interval<Float>> {
    let point = Interval::point(x.rounded(x.precision()));
    (x.log_2() < -f64::from(x.precision())).then(|| point.widened(&point.abs().power(3).high))
}

/// x less the nearest multiple of a constant, and the number of that multiple.
fn reduced(x: &Float, constant: fn(usize) -> Fixed, places: usize) -> (IBig, Fixed) {
    let wide = places + x.log_2().max(0.0) as usize + 4;
    Fixed::from_float(x, wide).reduced(&constant(wide), places)
}

impl End for Float {
    fn sum(&self, other: &Self, rounding: Rounding) -> Self {
        self.combine_toward(other, Operation::Add, self.precision().max(other.bits()), rounding)
    }

    fn product(&self, other: &Self, rounding: Rounding) -> Self {
        let bits = self.precision().max(other.bits());
        if self.is_zero() || other.is_zero() {
            Self::zero().rounded(bits)
        } else {
            self.combine_toward(other, Operation::Multiply, bits, rounding)
        }
    }

    fn reciprocal(&self, rounding: Rounding) -> Self {
        Self::one().combine_toward(self, Operation::Divide, self.precision(), rounding)
    }

    fn root(&self, rounding: Rounding) -> Self {
        self.rounded(self.precision()).root_toward(rounding)
    }

    fn from_float_toward(value: &Float, bits: u32, rounding: Rounding) -> Self {
        value.rounded_toward(bits.max(FEWEST_BITS), rounding)
    }

    fn precision(&self) -> u32 {
        self.bits().max(FEWEST_BITS)
    }

    fn pi(bits: u32) -> Interval<Self> {
        Fixed::half_pi(bits as usize + 8).to_interval(1, bits.max(FEWEST_BITS))
    }

    fn exponential(&self) -> Interval<Self> {
        /// Beyond 2 to this power, the result's exponent would soon overflow in products.
        const LARGEST_LOG: i64 = 40;
        if self.log_2() > LARGEST_LOG as f64 {
            let bound = |sign: i64| Self::power_of_two(sign << (LARGEST_LOG - 1));
            return match self.is_negative() {
                true => Interval { low: Self::zero(), high: bound(-1) },
                false => Interval { low: bound(1), high: f64::INFINITY.into() },
            };
        }
        let (k, rest) = reduced(self, Fixed::ln_2, places(self, 0.0));
        rest.exp().to_interval(isize::try_from(k).expect("it is below the largest"), self.precision())
    }

    /// Any guess g will do, since ln m = g + 2·atanh((m - eᵍ)/(m + eᵍ)). A good one makes the series short.
    fn logarithm(&self) -> Interval<Self> {
        let (x, k) = (self.rounded(self.precision()), self.log_2().round() as i64);
        if x == Self::one() {
            return Interval::point(x.minus(&x));
        }
        let (rest, places) = (x.shifted(-k), places(self, -x.minus(&Self::one()).log_2()));
        let guess = Fixed::from_float(&rest.to_f64().ln().into(), places);
        let (rest, near) = (Fixed::from_float(&rest, places), guess.exp());
        let correction = rest.minus(&near).over(&rest.plus(&near)).inverse_tangent(true).shifted(1);
        let whole = Fixed::ln_2(places).times(&Fixed::whole(k.into(), places));
        whole.plus(&guess).plus(&correction).to_interval(0, self.precision())
    }

    /// Any guess g will do, since the angle is g more than that of the point (1, x) turned back by g.
    fn arctangent(&self) -> Interval<Self> {
        if let Some(value) = if_tiny(self) {
            return value;
        }
        let (places, shift) = (places(self, -self.log_2()), self.log_2().max(0.0) as i64);
        let [x, y] = [Self::one(), self.clone()]
            .map(|part| Fixed::from_float(&part.rounded(self.precision()).shifted(-shift), places));
        let guess = Fixed::from_float(&self.to_f64().atan().into(), places);
        let [sin, cos] = guess.sin_cos();
        let turned = y.times(&cos).minus(&x.times(&sin)).over(&x.times(&cos).plus(&y.times(&sin)));
        guess.plus(&turned.inverse_tangent(false)).to_interval(0, self.precision())
    }

    fn sine_and_cosine(&self) -> [Interval<Self>; 2] {
        /// Every double is reduced. A larger number needs a precision in proportion, since π must be as long as it.
        const ALWAYS_REDUCED: f64 = 1100.0;
        if let Some(sin) = if_tiny(self) {
            let cos = Interval::point(Self::one().rounded(self.precision())).widened(&sin.power(2).high);
            return [sin, cos];
        } else if self.log_2() > ALWAYS_REDUCED + f64::from(self.precision()) {
            return [Interval::between(-1.0, 1.0), Interval::between(-1.0, 1.0)];
        }
        let (k, rest) = reduced(self, Fixed::half_pi, places(self, -self.log_2()));
        let quarter_turns = u8::try_from(k & IBig::from(3)).expect("it is below 4");
        let turned = (0..quarter_turns).fold(rest.sin_cos(), |[sin, cos], _| [cos, sin.negated()]);
        turned.map(|value| value.to_interval(0, self.precision()))
    }
}
