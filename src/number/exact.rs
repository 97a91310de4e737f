//! Exact numbers: rational combinations of square roots and the imaginary unit.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::integer::{exact_square_root, gcd};
use super::{Complex, Entry, Field, Float, Rational, Real, Ring};
use crate::order::Order;

/// Square factors are sought by division up to this bound; factoring further could take forever.
const TRIAL_BOUND: u32 = 1 << 12;
/// Below the cube of the trial bound, what trial division leaves is a prime, two primes or a square.
const SURELY_SQUAREFREE_BITS: u64 = 36;

/// `coefficient`·√`radicand`, times the imaginary unit if `imaginary`.
#[derive(Clone, Debug)]
pub(crate) struct Surd {
    pub imaginary: bool,
    pub radicand: BigInt,
    pub coefficient: Rational,
}

/// An element of the field that the imaginary unit and the square roots of rationals generate.
#[derive(Clone, Debug)]
pub struct Exact(Repr);

/// The surds of a sum are nonzero, sorted, and no two have a rational ratio. They are then linearly independent over
/// the rationals, so a sum is never zero.
#[derive(Clone, Debug)]
enum Repr {
    Rational(Rational),
    Sum(Arc<Vec<Surd>>),
}

/// Splits a positive integer into a²·b.
fn extract_square(mut rest: BigInt) -> (BigInt, BigInt) {
    let (mut outside, mut inside) = (BigInt::one(), BigInt::one());
    for prime in 2..TRIAL_BOUND {
        if rest.to_u32().is_some_and(|rest| rest < prime * prime) {
            break;
        }
        let mut odd = false;
        while (&rest % prime).is_zero() {
            rest /= prime;
            odd = !odd;
            if !odd {
                outside *= prime;
            }
        }
        if odd {
            inside *= prime;
        }
    }
    match exact_square_root(&rest) {
        Some(root) => (outside * root, inside),
        None => (outside, inside * rest),
    }
}

impl Surd {
    fn may_hide_a_square(&self) -> bool {
        self.radicand.bits() > SURELY_SQUAREFREE_BITS
    }

    fn times(&self, other: &Self) -> Self {
        let mut outside = gcd(&self.radicand, &other.radicand);
        let mut radicand = (&self.radicand / &outside) * (&other.radicand / &outside);
        if self.may_hide_a_square() || other.may_hide_a_square() {
            let (more, rest) = extract_square(radicand);
            (outside, radicand) = (outside * more, rest);
        }
        let outside = Rational::from(if self.imaginary && other.imaginary { -outside } else { outside });
        let coefficient = self.coefficient.times(&other.coefficient).times(&outside);
        Self { imaginary: self.imaginary != other.imaginary, radicand, coefficient }
    }

    /// Whether the radicand holds an odd power of `generator`.
    pub(super) fn involves(&self, generator: &BigInt) -> bool {
        let (mut rest, mut odd) = (self.radicand.clone(), false);
        while rest.is_multiple_of(generator) {
            (rest, odd) = (rest / generator, !odd);
        }
        odd
    }

    /// Writes the real factor as c·∏√g over some of the `generators`, and gives c and their positions.
    pub(crate) fn over_generators(&self, generators: &[BigInt]) -> (Rational, Vec<usize>) {
        let used: Vec<usize> = (0..generators.len()).filter(|&k| self.involves(&generators[k])).collect();
        let square = used.iter().fold(self.radicand.clone(), |rest, &k| rest / &generators[k]);
        (self.coefficient.times(&square.sqrt().into()), used)
    }
}

impl Exact {
    /// The imaginary unit.
    pub fn im() -> Self {
        Self::from_surds(vec![Surd { imaginary: true, radicand: BigInt::one(), coefficient: Rational::one() }])
    }

    /// The principal square root.
    pub fn sqrt(value: &Rational) -> Self {
        if value.is_zero() {
            return Self::zero();
        }
        let root = |integer: BigInt, imaginary| {
            let (outside, radicand) = extract_square(integer);
            Self::from_surds(vec![Surd { imaginary, radicand, coefficient: outside.into() }])
        };
        let denominator = value.denominator();
        let scale = Self::from(Rational::from(denominator.clone()).inverse());
        root(value.abs().numerator(), value.is_negative()).times(&root(denominator, false)).times(&scale)
    }

    /// The square root of a positive a + b·√d as a sum of two square roots, if a² - b²·d is a square.
    pub(crate) fn denested_root(&self) -> Option<Self> {
        let [whole, surd] = self.irrational_surds() else { return None };
        let (a, b) = (&whole.coefficient, &surd.coefficient);
        let fits = self.is_real() && whole.radicand == BigInt::one() && !a.is_negative();
        let gap = Self::sqrt(&(a * a - b * b * Rational::from(surd.radicand.clone())))
            .as_rational()
            .filter(|_| fits)?
            .clone();
        let [large, small] = [a + &gap, a - &gap].map(|twice| Self::sqrt(&twice.over(&2i64.into())));
        Some(if b.is_negative() { large.minus(&small) } else { large.plus(&small) })
    }

    /// The value, if it is rational.
    pub fn as_rational(&self) -> Option<&Rational> {
        if let Repr::Rational(value) = &self.0 { Some(value) } else { None }
    }

    fn from_surds(mut surds: Vec<Surd>) -> Self {
        surds.sort_by(|a, b| (a.imaginary, &a.radicand).cmp(&(b.imaginary, &b.radicand)));
        let mut merged: Vec<Surd> = Vec::with_capacity(surds.len());
        for surd in surds {
            let start = if surd.may_hide_a_square() { 0 } else { merged.len().saturating_sub(1) };
            let like = merged[start..].iter_mut().filter(|kept| kept.imaginary == surd.imaginary).find_map(|kept| {
                if kept.radicand == surd.radicand {
                    return Some((kept, Rational::one()));
                }
                let root =
                    surd.may_hide_a_square().then(|| exact_square_root(&(&kept.radicand * &surd.radicand)))??;
                let ratio = Rational::reduced(root, kept.radicand.clone());
                Some((kept, ratio))
            });
            match like {
                Some((kept, ratio)) => kept.coefficient.add_product(&surd.coefficient, &ratio),
                None => merged.push(surd),
            }
        }
        merged.retain(|surd| !surd.coefficient.is_zero());
        match merged.as_slice() {
            [] => Self::zero(),
            [only] if !only.imaginary && only.radicand == BigInt::one() => only.coefficient.clone().into(),
            _ => Self(Repr::Sum(Arc::new(merged))),
        }
    }

    pub(crate) fn surds(&self) -> Vec<Surd> {
        match &self.0 {
            Repr::Rational(value) if value.is_zero() => Vec::new(),
            Repr::Rational(value) => {
                vec![Surd { imaginary: false, radicand: BigInt::one(), coefficient: value.clone() }]
            }
            Repr::Sum(surds) => surds.to_vec(),
        }
    }

    /// The rational, or the rational factor of each square root.
    pub(crate) fn rationals(&self) -> impl Iterator<Item = &Rational> {
        self.as_rational().into_iter().chain(self.irrational_surds().iter().map(|surd| &surd.coefficient))
    }

    fn irrational_surds(&self) -> &[Surd] {
        if let Repr::Sum(surds) = &self.0 { surds } else { &[] }
    }

    /// Pairwise coprime nonsquares whose square roots, with the imaginary unit, generate all the values.
    pub(crate) fn generators<'a>(values: impl IntoIterator<Item = &'a Self>) -> Vec<BigInt> {
        let mut pending: Vec<BigInt> =
            values.into_iter().flat_map(Self::irrational_surds).map(|surd| surd.radicand.clone()).collect();
        pending.order();
        pending.dedup();
        let mut base: Vec<BigInt> = Vec::new();
        while let Some(next) = pending.pop() {
            if next == BigInt::one() {
                continue;
            }
            if let Some(root) = exact_square_root(&next) {
                pending.push(root);
            } else if let Some(k) = base.iter().position(|known| gcd(known, &next) != BigInt::one()) {
                let known = base.swap_remove(k);
                let shared = gcd(&known, &next);
                pending.extend([known / &shared, next / &shared, shared]);
            } else {
                base.push(next);
            }
        }
        base.order();
        base
    }

    fn with_signs_flipped(&self, flip: impl Fn(&Surd) -> bool) -> Self {
        let mut surds = self.surds();
        surds.iter_mut().filter(|surd| flip(surd)).for_each(|surd| surd.coefficient = surd.coefficient.negated());
        Self::from_surds(surds)
    }

    pub(crate) fn conjugate(&self) -> Self {
        self.with_signs_flipped(|surd| surd.imaginary)
    }

    pub(crate) fn is_real(&self) -> bool {
        self.irrational_surds().iter().all(|surd| !surd.imaginary)
    }

    /// The real and the imaginary part.
    pub(crate) fn parts(&self) -> Complex<Self> {
        let Repr::Sum(surds) = &self.0 else { return Complex { re: self.clone(), im: Self::zero() } };
        let part = |imaginary| {
            let chosen = surds.iter().filter(|surd| surd.imaginary == imaginary);
            Self::from_surds(chosen.map(|surd| Surd { imaginary: false, ..surd.clone() }).collect())
        };
        Complex { re: part(false), im: part(true) }
    }

    /// The number of bits that a power of this number gains with each factor.
    pub(crate) fn height(&self) -> f64 {
        match &self.0 {
            Repr::Rational(value) => value.height(),
            Repr::Sum(surds) => {
                let each = surds.iter().map(|surd| surd.coefficient.height() + (surd.radicand.bits() - 1) as f64 / 2.0);
                each.fold(0.0, f64::max) + (surds.len() as f64).log2()
            }
        }
    }

    /// The base-2 logarithm of the modulus, whatever its range.
    pub(crate) fn log_size(&self) -> f64 {
        self.rounded(64).log_size()
    }

    /// Both parts, correctly rounded.
    pub(crate) fn rounded(&self, bits: u32) -> Complex<Float> {
        let parts = self.parts();
        Complex { re: parts.re.rounded_real(bits), im: parts.im.rounded_real(bits) }
    }

    pub(super) fn rounded_real(&self, bits: u32) -> Float {
        match &self.0 {
            Repr::Rational(value) => Float::from_rational(value, bits),
            Repr::Sum(_) => {
                self.refined(bits, |low, high| Some(low.rounded(bits)).filter(|x| *x == high.rounded(bits)))
            }
        }
    }

    /// Encloses a real irrational number ever more tightly, until `decide` accepts the two ends.
    fn refined<T>(&self, bits: u32, decide: impl Fn(&Float, &Float) -> Option<T>) -> T {
        let surds = self.irrational_surds();
        let mut working = bits + 64;
        loop {
            let (mut sum, mut size) = (Float::zero(), Float::zero());
            for surd in surds {
                let root = Float::from_rational(&surd.radicand.clone().into(), working).square_root();
                let term = Float::from_rational(&surd.coefficient, working).times(&root);
                size.add(&term.modulus());
                sum.add(&term);
            }
            // Each term has four roundings and each addition one; the factor 4 covers the rounding of this bound.
            let error = size.times(&Float::from_i64(4 * (surds.len() as i64 + 4))).shifted(-i64::from(working));
            if let Some(result) = decide(&sum.minus(&error), &sum.plus(&error)) {
                return result;
            }
            working *= 2;
        }
    }

    /// The sign of a real number.
    pub(crate) fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Rational(value) => value.cmp(&Rational::zero()),
            Repr::Sum(_) => self.refined(0, |low, high| {
                let sign = |x: &Float| x.partial_cmp(&Float::zero());
                sign(low).filter(|_| sign(low) == sign(high))
            }),
        }
    }
}

impl From<Rational> for Exact {
    fn from(value: Rational) -> Self {
        Self(Repr::Rational(value))
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => a == b,
            (Repr::Sum(_), Repr::Sum(_)) => self.minus(other).is_zero(),
            _ => false,
        }
    }
}

impl Ring for Exact {
    fn from_i64(value: i64) -> Self {
        Rational::from(value).into()
    }

    fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(Ring::is_zero)
    }

    fn plus(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => a.plus(b).into(),
            _ => Self::from_surds([self.surds(), other.surds()].concat()),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn times(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => a.times(b).into(),
            (Repr::Rational(factor), Repr::Sum(surds)) | (Repr::Sum(surds), Repr::Rational(factor)) => {
                Self::from_surds(
                    surds
                        .iter()
                        .map(|surd| Surd { coefficient: surd.coefficient.times(factor), ..surd.clone() })
                        .collect(),
                )
            }
            (Repr::Sum(a), Repr::Sum(b)) => {
                Self::from_surds(a.iter().flat_map(|a| b.iter().map(|b| a.times(b))).collect())
            }
        }
    }

    fn negated(&self) -> Self {
        self.as_rational().map_or_else(|| self.with_signs_flipped(|_| true), |value| value.negated().into())
    }

    fn weight(&self) -> usize {
        self.irrational_surds().len().max(1)
    }
}

impl Field for Exact {
    /// Multiplies above and below by one conjugate after another, each of which removes a generator from below.
    fn over(&self, other: &Self) -> Self {
        let (mut above, mut below) = (self.clone(), other.clone());
        loop {
            if let Some(divisor) = below.as_rational() {
                return match above.as_rational() {
                    Some(value) => value.over(divisor).into(),
                    None => above.times(&divisor.inverse().into()),
                };
            }
            let involved = |g: &BigInt| below.irrational_surds().iter().any(|surd| surd.involves(g));
            let conjugate = match Self::generators([&below]).into_iter().find(involved) {
                Some(generator) => below.with_signs_flipped(|surd| surd.involves(&generator)),
                None => below.conjugate(),
            };
            (above, below) = (above.times(&conjugate), below.times(&conjugate));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn root(value: i128) -> Exact {
        Exact::sqrt(&value.into())
    }

    #[test]
    fn a_square_factor_beyond_trial_division_still_cancels() {
        let (p, q) = (1_000_003, 1_000_033);
        assert_eq!(root(p * p * q), root(q).times(&Exact::from_i64(p as i64)));
        assert_eq!(root(p * p * q).times(&root(q)), Exact::from_i64((p * q) as i64));
    }

    #[test]
    fn sums_of_roots_have_inverses() {
        let terms = [root(2), root(-3), root(6), root(15), root(1_000_003 * 1_000_003 * 1_000_033), Exact::one()];
        for count in 1..=terms.len() {
            let sum = terms[..count].iter().fold(Exact::zero(), |sum, term| sum.plus(term));
            assert_eq!(sum.times(&sum.inverse()), Exact::one());
        }
    }

    #[test]
    fn sign_and_rounding_survive_cancellation() {
        let tiny = root(2).minus(&Exact::one()).power(200);
        assert_eq!(tiny.sign(), Ordering::Greater);
        let wanted = (200.0 * (2f64.sqrt() - 1.0).ln()).exp();
        assert!((tiny.rounded(53).re.to_f64() / wanted - 1.0).abs() < 1e-12);
        assert_eq!(root(2).rounded(53).re.to_f64(), std::f64::consts::SQRT_2);
    }
}
