//! Intervals and discs: where an unknown is looked for, and where norms are taken.

use std::f64::consts::{PI, TAU};
use std::fmt;

use crate::error::{Error, Result};
use crate::number::{Complex, Exact, Field, Ring, Scalar};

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

    pub(crate) fn shifted(&self, offset: &Exact) -> Self {
        Self { centre: self.centre.plus(offset), is_disc: self.is_disc || !offset.is_real(), ..self.clone() }
    }

    /// Points where a polynomial's largest modulus is sought: Chebyshev points of an interval, with its ends, or
    /// points evenly spaced around a disc.
    pub(crate) fn samples(&self, count: usize, bits: u32) -> Vec<Scalar> {
        let unit = |k: usize| match self.is_disc {
            true => Complex::from_polar(1.0, TAU * k as f64 / count as f64),
            false => Complex::new((PI * k as f64 / (count - 1) as f64).cos(), 0.0),
        };
        let point = |k| Scalar::from_entry(&unit(k), bits).times(&self.radius.clone().into()).plus(&self.centre.clone().into());
        (0..count).map(point).collect()
    }

    /// Whether a computed value lies in the region, or within `slack` times its radius of it.
    pub(crate) fn nearly_contains(&self, z: &Scalar, slack: f64) -> bool {
        let z = z.minus(&self.centre.clone().into()).over(&self.radius.clone().into()).to_doubles();
        if self.is_disc { z.norm() <= 1.0 + slack } else { z.re.abs() <= 1.0 + slack && z.im.abs() <= slack }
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
