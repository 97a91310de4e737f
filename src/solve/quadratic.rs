//! Recognizing roots that need square roots: guessed by lattice reduction, and proved by substitution.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::enclosure::{Enclosure, overlapping};
use super::rational::guess;
use crate::algebra::{Equations, Evaluator, Lattice};
use crate::control::Control;
use crate::error::Result;
use crate::number::{Ball, Bound, Entry, Exact, Field, Float, Magnitude, Rational, Real, Ring};
use crate::parallel;
use crate::poly::{Polynomial, Symbol};

/// Among more roots than this, the search would take as long as finding them.
const MOST_ROOTS: usize = 64;

/// Short integers with a + b·x + c·x² = 0, for a number that is known to so many places.
fn relation(x: &Float, places: i64, control: &Control) -> Option<[i64; 3]> {
    /// The lattice is fed this many bits at a time, which doubles can reduce.
    const STEP: usize = 24;
    /// Its entries must stay far within a word.
    const MOST_PLACES: i64 = 96;
    /// A relation counts only if it is shorter by this many bits than chance allows.
    const SURPRISE: f64 = 3.0;
    let places = places.min(MOST_PLACES);
    let whole = |power: Float| power.shifted(places).to_rational().map(|x| x.numerator() / x.denominator());
    let powers = [whole(Float::one())?, whole(x.clone())?, whole(x.times(x))?];
    let mut lattice = Lattice { rows: (0..3).map(|i| (0..4).map(|j| i64::from(i == j)).collect()).collect() };
    for hidden in (0..places.max(0) as usize).step_by(STEP).rev() {
        for row in &mut lattice.rows {
            row[3] = (powers.iter().zip(&*row).map(|(power, &c)| power * c).sum::<BigInt>() >> hidden).to_i64()?;
        }
        lattice.shrink(f64::INFINITY, control).ok()?;
    }
    let shortest = &lattice.rows[0];
    let bits = shortest.iter().map(|c| (c.unsigned_abs() as f64).log2()).fold(0.0, f64::max);
    (bits + SURPRISE < places as f64 / 3.0).then(|| [shortest[0], shortest[1], shortest[2]])
}

/// A number a + b·√d that may lie within the radius.
fn quadratic(x: &Float, radius: Magnitude, control: &Control) -> Option<Exact> {
    // The relation is sought for a number near 1.
    let shift = x.log_2().round() as i64;
    let places = (shift as f64 - radius.log_2().max(Magnitude::LOWEST_LOG)) as i64 - 2;
    let near_one = x.rounded(x.bits().max(128)).shifted(-shift);
    let [a, b, c] = relation(&near_one, places, control).filter(|relation| relation[2] != 0)?.map(Rational::from);
    let root = Exact::sqrt(&(&b * &b - a * &c * 4));
    let solutions = [root.clone(), root.negated()].map(|root| root.minus(&b.clone().into()).over(&(&c * 2).into()));
    let distance = |z: &Exact| z.rounded(128).re.minus(&near_one).log_2();
    let nearest = solutions.into_iter().filter(Exact::is_real).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    Some(nearest.times(&Rational::power_of_two(shift).into()))
}

/// A rational, its square root, a + b·√d, or a sum of two square roots.
fn real_guess(x: &Float, radius: Magnitude, control: &Control) -> Option<Exact> {
    guess(x, radius).map(Exact::from).or_else(|| {
        let square = x.rounded(2 * x.bits()).power(2);
        let spread = radius.product(Magnitude::above(x).sum(radius)).shifted(1);
        let signed = |root: Exact| if x.is_negative() { root.negated() } else { root };
        let of_rational = guess(&square, spread).map(|square| signed(Exact::sqrt(&square)));
        of_rational
            .or_else(|| quadratic(x, radius, control))
            .or_else(|| quadratic(&square, spread, control)?.denested_root().map(signed))
    })
}

/// Sets `exact` where it can, if the boxes hold one root each.
pub(super) fn recognize(
    roots: &mut [Enclosure],
    equations: &[Polynomial],
    unknowns: &[Symbol],
    control: &Control,
) -> Result<()> {
    let is_numeric = Polynomial::symbols_of(equations).iter().all(|x| unknowns.contains(x));
    if roots.len() > MOST_ROOTS || !is_numeric || !overlapping(roots).is_empty() {
        return Ok(());
    }
    let terms: Vec<_> = equations.iter().map(|p| Equations::terms_of(p, unknowns)).collect::<Result<_>>()?;
    let evaluator = std::sync::OnceLock::new();
    let exact = |root: &Enclosure| {
        let coordinate = |k: usize| {
            let (z, radius) = (&root.centre[k], root.radii[k]);
            let value =
                real_guess(&z.re, radius, control)?.plus(&real_guess(&z.im, radius, control)?.times(&Exact::im()));
            let gap = Ball::<Float>::from_exact(&value, 4 * root.bits()).minus(&Ball::point(z.clone()));
            (gap.upper() <= radius).then_some(value)
        };
        let point = (0..unknowns.len()).map(coordinate).collect::<Option<Vec<_>>>()?;
        evaluator
            .get_or_init(|| Evaluator::new(&terms, unknowns.len()))
            .at(&point)
            .iter()
            .all(Ring::is_zero)
            .then_some(point)
    };
    parallel::update(roots, 4, |_, root| root.exact = root.exact.take().or_else(|| exact(root)));
    control.check()
}
