//! Newton's method with as many bits as each root needs, and the disc that it ends in.

use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{
    Ball, Bound, Complex, ComplexExt, DOUBLE, DoubleDouble, Entry, Exact, Field, Float, Horner, Magnitude, Ring,
};
use crate::solve::enclosure::Enclosure;

/// Enough for the default digits.
pub(super) const FIRST_ACCURACY: u32 = 66;
/// The slope is known to so many bits, which gives `cond` its six digits.
pub(super) const SLOPE_BITS: i64 = 25;

/// A squarefree polynomial, without the factor x if it has that.
pub(in crate::solve) struct Univariate {
    pub(super) values: Horner,
    pub(super) slopes: Horner,
    pub(super) is_real: bool,
    has_zero_root: bool,
}

/// The next precision to try, when so many bits are known to be lacking.
pub(super) fn raised(bits: u32, lacking: Option<f64>) -> u32 {
    match lacking.map_or(2 * bits, |lacking| bits + lacking as u32 + 8) {
        _ if bits == DOUBLE && lacking.is_none_or(|lacking| lacking < 40.0) => DoubleDouble::BITS,
        wanted => wanted.next_multiple_of(64),
    }
}

impl Univariate {
    /// From the constant term up.
    pub fn new(mut coefficients: Vec<Exact>) -> Self {
        let has_zero_root = coefficients[0].is_zero();
        coefficients.drain(..usize::from(has_zero_root));
        let (is_real, values) = (coefficients.iter().all(Exact::is_real), Horner::new(coefficients));
        Self { slopes: values.derivative(1), values, is_real, has_zero_root }
    }

    pub(super) fn zero_root(&self) -> Option<Enclosure> {
        let cond = self.values.coefficients[0].rounded(64).modulus().inverse().rounded_within_range(DOUBLE);
        let origin = Enclosure::from_balls(&[Ball::point(Exact::zero().rounded(64))], 1);
        self.has_zero_root.then_some(Enclosure { real: true, cond: Some(cond), ..origin })
    }

    /// A disc that is tight to `accuracy` bits, with a root in its inner half. For real coefficients it has a real
    /// centre or stays off the axis, so if it holds no other root, that decides whether the root is real.
    ///
    /// `None` if the point is not near a root, or if that needs more than the last of the `precisions`.
    pub(super) fn disc(
        &self,
        start: &Complex<Float>,
        accuracy: u32,
        precisions: [u32; 2],
        control: &Control,
    ) -> Result<Option<Enclosure>> {
        /// A step must be this many bits shorter than the point, and than the step before it.
        const GAIN: f64 = 4.0;
        let (wide, n) = ((accuracy + 62).next_multiple_of(64), Magnitude::new(self.values.degree() as f64, 1));
        let mut z = Complex::<Float>::from_floats(start, wide.max(start.re.bits()));
        let (mut slope_bits, mut bits, mut before) =
            (precisions[0], precisions[0].max(DoubleDouble::BITS), z.log_size());
        while bits.max(slope_bits) <= precisions[1] {
            control.allow(Limit::Precision, bits.max(slope_bits).into())?;
            let slope = self.slopes.at(&z, slope_bits);
            let Some(least) = slope.lower().filter(|&least| slope.radius.shifted(SLOPE_BITS) < least) else {
                slope_bits = raised(slope_bits, None);
                continue;
            };
            // The slope's error tells the value's, so the bits that the value lacks are known before it is computed.
            let (goal, share) = (z.log_size() - f64::from(accuracy), slope.radius.quotient(least).product(n).log_2());
            let lacking = share + f64::from(slope_bits) + f64::from(accuracy) - f64::from(bits);
            if lacking > 24.0 {
                bits = raised(bits, Some(lacking));
                slope_bits = if accuracy > 2 * FIRST_ACCURACY { bits } else { slope_bits };
                continue;
            }
            let value = self.values.at(&z, bits);
            let (radius, noise) = (value.upper().quotient(least).product(n), value.radius.quotient(least).product(n));
            if radius.log_2() <= goal {
                if !self.is_real || z.im.is_zero() || Magnitude::below(&z.im) > radius {
                    return Ok(Some(self.enclosure(z, radius, &slope.centre)));
                }
                (z.im, before) = (Float::zero().rounded(z.re.bits()), z.log_size());
            } else if noise.log_2() > goal - 2.0 {
                bits = raised(bits, Some(noise.log_2() + 2.0 - goal));
            } else {
                let step = value.centre.over(&slope.centre);
                if step.log_size() > before - GAIN && radius.log_2() > goal + GAIN || step.log_size() >= before {
                    break;
                }
                (z, before) = (Complex::from_floats(&z.minus(&step), z.re.bits()), step.log_size());
            }
        }
        Ok(None)
    }

    fn enclosure(&self, z: Complex<Float>, radius: Magnitude, slope: &Complex<Float>) -> Enclosure {
        let slope =
            Complex::<Float>::from_floats(&if self.has_zero_root { slope.times(&z) } else { slope.clone() }, 64);
        let (real, cond) = (self.is_real && z.im.is_zero(), slope.modulus().inverse().rounded_within_range(DOUBLE));
        Enclosure { real, cond: Some(cond), ..Enclosure::from_balls(&[Ball { centre: z, radius }], 1) }
    }

    /// A tighter disc within one that holds a single root.
    pub fn refine(&self, root: &Enclosure, accuracy: u32, control: &Control) -> Result<Enclosure> {
        let mut accuracy = accuracy.max(root.accuracy() as u32 + 4);
        let mut bits = DOUBLE;
        loop {
            let disc = self.disc(&root.centre[0], accuracy, [bits, u32::MAX], control)?;
            if let Some(disc) = disc.filter(|disc| root.contains(&disc.centre, &disc.radii)) {
                return Ok(disc);
            }
            (bits, accuracy) = (raised(bits.max(accuracy), None), accuracy + 8);
        }
    }
}
