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

/// The product of two polynomials with integer coefficients. Long ones are evaluated at a power of two (Kronecker's
/// substitution), where one multiplication by a fast transform does all the work.
pub(crate) fn polynomial_product(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    fn packed(p: &[BigInt], width: usize) -> IBig {
        let (low, high) = p.split_at(p.len() / 2);
        if low.is_empty() { to_dashu(&p[0]) } else { packed(low, width) + (packed(high, width) << (width * low.len())) }
    }
    fn unpacked(value: IBig, count: usize, width: usize) -> Vec<BigInt> {
        let place = width * (count / 2);
        if place == 0 {
            return vec![from_dashu(&value)];
        }
        let high = (&value + (IBig::ONE << (place - 1))) >> place;
        [unpacked(value - (&high << place), count / 2, width), unpacked(high, count - count / 2, width)].concat()
    }
    let count = a.len() + b.len() - 1;
    if a.len().min(b.len()) < 8 {
        return (0..count).map(|k| (0..a.len().min(k + 1)).filter_map(|i| Some(&a[i] * b.get(k - i)?)).sum()).collect();
    }
    let bits = |p: &[BigInt]| p.iter().map(BigInt::bits).max().unwrap_or(0) as usize;
    let width = bits(a) + bits(b) + count.ilog2() as usize + 3;
    unpacked(packed(a, width) * packed(b, width), count, width)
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
