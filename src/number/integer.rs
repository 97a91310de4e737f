//! Big-integer algorithms for which `dashu-int` is much faster than `num-bigint`, and the bridge between the two.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Rational;

pub(super) fn to_dashu(value: &BigInt) -> IBig {
    if let Some(small) = value.to_i128() {
        return small.into();
    }
    let magnitude = IBig::from(UBig::from_le_bytes(&value.magnitude().to_bytes_le()));
    if value.is_negative() { -magnitude } else { magnitude }
}

pub(super) fn from_dashu(value: &IBig) -> BigInt {
    if let Ok(small) = i128::try_from(value) {
        return small.into();
    }
    let sign = if *value < IBig::ZERO { Sign::Minus } else { Sign::Plus };
    BigInt::from_bytes_le(sign, &value.unsigned_abs().to_le_bytes())
}

/// The nonnegative greatest common divisor.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_zero() || b.is_zero() {
        return (a + b).abs();
    }
    from_dashu(&to_dashu(a).gcd(to_dashu(b)).into())
}

/// The least common multiple of the denominators.
pub(crate) fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Rational>) -> BigInt {
    let mut multiple = BigInt::one();
    for value in values.into_iter().filter(|value| !value.is_integer()) {
        let denominator = value.denominator();
        if !multiple.is_multiple_of(&denominator) {
            multiple *= &denominator / gcd(&multiple, &denominator);
        }
    }
    multiple
}

pub(super) fn exact_square_root(value: &BigInt) -> Option<BigInt> {
    Some(value.sqrt()).filter(|root| root * root == *value)
}

/// The fraction that is congruent to `residue`, if there is one with numerator and denominator so far below
/// √`modulus` that it is unlikely to be there by chance.
pub(crate) fn rational_reconstruction(residue: &BigInt, modulus: &BigInt) -> Option<Rational> {
    use dashu_base::{BitTest, DivRem};
    const SPARE_BITS: usize = 12;
    let (mut above, mut remainder) = (to_dashu(modulus), to_dashu(&residue.mod_floor(modulus)));
    let allowed = (above.bit_len() / 2).checked_sub(SPARE_BITS)?;
    let (mut before, mut factor) = (IBig::ZERO, IBig::ONE);
    while remainder.bit_len() > allowed {
        let (quotient, next) = above.div_rem(&remainder);
        above = std::mem::replace(&mut remainder, next);
        let next = before - quotient * &factor;
        before = std::mem::replace(&mut factor, next);
    }
    (factor.bit_len() <= allowed).then(|| Rational::reduced(from_dashu(&remainder), from_dashu(&factor)))
}
