//! Intervals and discs: where an unknown is looked for, and where norms are taken.

use std::fmt;

use crate::error::{Error, Result};
use crate::number::{Complex, Exact, Field, Float, Ring, Scalar};

/// A closed real interval or a closed disc in the complex plane, with exact bounds.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    centre: Exact,
    radius: Exact,
    is_disc: bool,
}

impl Region {
    /// The interval [a, b], with a < b.
    pub fn interval(a: &Exact, b: &Exact) -> Result<Self> {
        if !a.is_real() || !b.is_real() || b.minus(a).sign().is_le() {
            return Err(Error::undefined("an interval needs two real ends, the smaller one first")
                .with_help("interval(-1, 1); for complex values use disc(centre, radius)"));
        }
        let two = Exact::from_i64(2);
        Ok(Self { centre: a.plus(b).over(&two), radius: b.minus(a).over(&two), is_disc: false })
    }

    /// The disc of a positive radius.
    pub fn disc(centre: Exact, radius: Exact) -> Result<Self> {
        if !radius.is_real() || radius.sign().is_le() {
            return Err(Error::undefined("a disc needs a positive radius").with_help("disc(0, 1)"));
        }
        Ok(Self { centre, radius, is_disc: true })
    }

    pub(crate) fn centre(&self) -> &Exact {
        &self.centre
    }

    pub(crate) fn radius(&self) -> &Exact {
        &self.radius
    }

    pub(crate) fn is_disc(&self) -> bool {
        self.is_disc
    }

    /// A point of an interval, or of a disc's edge, where a polynomial's modulus is largest. Angles from 0 to 2π reach
    /// them all.
    pub(crate) fn point_at(&self, angle: f64) -> Complex<f64> {
        let unit = if self.is_disc { Complex::from_polar(1.0, angle) } else { angle.cos().into() };
        let double = |x: &Exact| Scalar::from(x.clone()).to_doubles();
        double(&self.centre) + double(&self.radius) * unit
    }

    /// Whether some point within `reach` of z may lie in the region.
    pub(crate) fn meets(&self, z: &Exact, reach: &Exact) -> bool {
        let Complex { re, im } = z.minus(&self.centre).parts();
        let is_within = |square: Exact, bound: &Exact| bound.times(bound).minus(&square).sign().is_ge();
        let outer = self.radius.plus(reach);
        match self.is_disc {
            true => is_within(re.times(&re).plus(&im.times(&im)), &outer),
            false => is_within(re.times(&re), &outer) && is_within(im.times(&im), reach),
        }
    }

    /// The same for a computed value and its error.
    pub(crate) fn is_near(&self, z: &Complex<Float>, reach: &Float) -> bool {
        match (Scalar::from(z.clone()).to_exact(), reach.to_rational()) {
            (Ok(z), Some(reach)) => self.meets(&z, &reach.into()),
            _ => false,
        }
    }
}

/// The interval [-1, 1].
impl Default for Region {
    fn default() -> Self {
        Self { centre: Exact::zero(), radius: Exact::one(), is_disc: false }
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, a, b) = match self.is_disc {
            true => ("disc", self.centre.clone(), self.radius.clone()),
            false => ("interval", self.centre.minus(&self.radius), self.centre.plus(&self.radius)),
        };
        write!(f, "{name}({}, {})", Scalar::from(a), Scalar::from(b))
    }
}
