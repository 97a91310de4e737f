//! From enclosures to what is printed: decimals, with a radius that holds for the decimals themselves.

use std::f64::consts::{LOG2_10, LOG10_2};

use super::enclosure::Enclosure;
use crate::number::{Bound, Complex, Decimal, Exact, Float, Magnitude, Ring, Scalar};
use crate::poly::Region;

/// The accuracy, in bits, that an enclosure needs to be printed with so many digits.
pub(super) fn accuracy_for(digits: usize) -> u32 {
    ((digits + 2) as f64 * LOG2_10) as u32 + 4
}

/// A box around decimals.
#[derive(Clone)]
pub(super) struct Printed {
    pub enclosure: Enclosure,
    /// A float that prints as a power of ten.
    pub radius: Float,
}

/// The radius is the largest power of ten within 10^-digits of the largest coordinate. Rounding to decimals takes half
/// of it, the enclosure less than a tenth, and the floats that hold the decimals a negligible part.
pub(super) fn printed(root: &Enclosure, digits: usize) -> Printed {
    /// Covers the rounding of the decimals to the floats that hold them.
    const WIDENING: f64 = 1.01;
    if root.centre.iter().all(Ring::is_zero) {
        return Printed { enclosure: root.clone(), radius: Float::from(0.0) };
    }
    let parts = root.centre.iter().flat_map(|z| [&z.re, &z.im]).filter(|x| !x.is_zero());
    // A size just below a power of ten may be that power exactly, or round up to it; either place is then right.
    let place = parts.map(Decimal::leading_place).max().unwrap_or(0) - digits as i64;
    let bits = accuracy_for(digits).max(64) + 8;
    let part = |x: &Float, radius: Magnitude| {
        if Magnitude::below(x) <= radius {
            return Float::from(0.0).rounded(bits);
        }
        // A small part gets digits of its own, as far as they are known.
        let known =
            ((radius.log_2() * LOG10_2).ceil().max(Magnitude::LOWEST_LOG) as i64 + 1).min(Decimal::leading_place(x));
        Decimal::at_place(x, (Decimal::leading_place(x) - digits as i64).max(known).min(place)).to_float(bits)
    };
    let imaginary =
        |z: &Complex<Float>, radius| if root.real { Float::from(0.0).rounded(bits) } else { part(&z.im, radius) };
    let centre = root
        .centre
        .iter()
        .zip(&root.radii)
        .map(|(z, &radius)| Complex { re: part(&z.re, radius), im: imaginary(z, radius) });
    let radius = Decimal::power_of_ten(place).to_float(64);
    let radii = vec![Magnitude::above(&radius).product(Magnitude::new(WIDENING, 0)); root.centre.len()];
    Printed { enclosure: Enclosure { centre: centre.collect(), radii, ..root.clone() }, radius }
}

/// Whether a root lies in the regions; `None` if its box meets their boundary.
pub(super) fn lies_in(root: &Enclosure, regions: &[Region]) -> Option<bool> {
    if !root.real && regions.iter().all(|region| !region.is_disc()) {
        return Some(false);
    }
    let coordinate = |k: usize, region: &Region| {
        let (z, reach) = match &root.exact {
            Some(point) => (point[k].clone(), Exact::zero()),
            None => {
                (Scalar::from(root.centre[k].clone()).to_exact().ok()?, root.radii[k].to_float().to_rational()?.into())
            }
        };
        if !region.meets(&z, &reach) {
            return Some(false);
        }
        let offset = z.minus(region.centre());
        let offset = if region.is_disc() { offset } else { offset.parts().re };
        let inner = region.radius().minus(&reach);
        let is_inside =
            inner.sign().is_ge() && inner.times(&inner).minus(&offset.times(&offset.conjugate())).sign().is_ge();
        (is_inside && (region.is_disc() || root.real)).then_some(true)
    };
    let verdicts: Vec<_> = regions.iter().enumerate().map(|(k, region)| coordinate(k, region)).collect();
    if verdicts.contains(&Some(false)) {
        Some(false)
    } else {
        verdicts.into_iter().try_fold(true, |_, verdict| verdict)
    }
}
