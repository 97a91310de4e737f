//! Sparse polynomials over a prime field from their values, by the method of Ben-Or and Tiwari.
//!
//! Along a geometric progression, a polynomial of t terms is a sum of t geometric sequences. So 2t values give their
//! ratios, and a discrete logarithm turns a ratio into exponents. Where there are too many possible monomials for one
//! logarithm, the unknowns are taken in groups, each of which costs t more values.

use rustc_hash::FxHashMap;

use super::modular::ModularPolynomial;
use super::sparse::{Progression, SparsePolynomial};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::PrimeField;

/// Gives the values of some polynomials at one point after another, or `None` at a point that is unlucky.
pub(super) type Sampler<'a> = Box<dyn FnMut() -> Result<Option<Vec<u32>>> + 'a>;

/// A logarithm in this range takes a thousand steps.
const LARGEST_GROUP: u64 = 1 << 20;

/// Unknowns whose exponents are the digits of one number.
struct Group {
    /// Each with its radix.
    members: Vec<(usize, u64)>,
    range: u64,
}

impl Group {
    fn all(bounds: &[u32]) -> Vec<Self> {
        let mut groups = vec![Self { members: Vec::new(), range: 1 }];
        for (k, radix) in bounds.iter().map(|&bound| u64::from(bound) + 1).enumerate().filter(|&(_, radix)| radix > 1) {
            match groups.last_mut().filter(|last| last.range == 1 || last.range * radix <= LARGEST_GROUP) {
                Some(last) => {
                    last.members.push((k, radix));
                    last.range *= radix;
                }
                None => groups.push(Self { members: vec![(k, radix)], range: radix }),
            }
        }
        groups
    }

    /// The point at which each monomial is `base` to the power of its number.
    fn point(&self, base: u32, unknowns: usize, field: PrimeField) -> Vec<u32> {
        let (mut point, mut power) = (vec![1; unknowns], base);
        for &(k, radix) in &self.members {
            (point[k], power) = (power, field.power(power, radix));
        }
        point
    }

    fn unpack(&self, mut number: u64, exponents: &mut [u32]) {
        for &(k, radix) in &self.members {
            (exponents[k], number) = ((number % radix) as u32, number / radix);
        }
    }
}

/// Baby steps and giant steps.
struct Logarithms {
    field: PrimeField,
    baby: FxHashMap<u32, u64>,
    giant: u32,
    steps: u64,
}

impl Logarithms {
    fn new(base: u32, range: u64, field: PrimeField) -> Self {
        /// There are many logarithms to take, so the table is this much larger than the square root.
        const BIAS: u64 = 4;
        let steps = (BIAS * range.isqrt()).clamp(1, range);
        let baby = field.powers(base, steps as usize).into_iter().zip(0..).collect();
        Self { field, baby, giant: field.inverse(field.power(base, steps)), steps }
    }

    fn of(&self, mut value: u32, range: u64) -> Option<u64> {
        for start in (0..range).step_by(self.steps as usize) {
            if let Some(&rest) = self.baby.get(&value) {
                return Some(start + rest).filter(|&number| number < range);
            }
            value = self.field.mul(value, self.giant);
        }
        None
    }
}

/// A sequence with the shortest recurrence that it has obeyed so far, by Berlekamp and Massey.
struct Sequence {
    values: Vec<u32>,
    length: usize,
    connection: Vec<u32>,
    /// The connection before the length last changed, divided by its discrepancy, and the steps since then.
    earlier: Vec<u32>,
    steps_since: usize,
}

impl Sequence {
    fn new() -> Self {
        Self { values: Vec::new(), length: 0, connection: vec![1], earlier: vec![1], steps_since: 0 }
    }

    fn push(&mut self, value: u32, field: PrimeField) {
        self.values.push(value);
        self.steps_since += 1;
        let products = self.connection.iter().zip(self.values.iter().rev()).map(|(&c, &x)| u64::from(field.mul(c, x)));
        let discrepancy = field.reduce(products.sum());
        if discrepancy == 0 {
            return;
        }
        let grows = 2 * self.length < self.values.len();
        let kept =
            grows.then(|| ModularPolynomial::new(field, self.connection.clone()).scaled(field.inverse(discrepancy)));
        self.connection.resize(self.connection.len().max(self.steps_since + self.earlier.len()), 0);
        field.add_multiple(&mut self.connection[self.steps_since..], field.sub(0, discrepancy), &self.earlier);
        if let Some(kept) = kept {
            (self.earlier, self.steps_since) = (kept.coefficients().to_vec(), 0);
            self.length = self.values.len() - self.length;
        }
    }

    /// Whether it has predicted a value beyond those that it was fitted to.
    fn is_settled(&self) -> bool {
        2 * self.length < self.values.len()
    }

    /// The monic polynomial whose roots are the ratios.
    fn characteristic(&self, field: PrimeField) -> ModularPolynomial {
        ModularPolynomial::new(
            field,
            (0..=self.length).rev().map(|k| self.connection.get(k).copied().unwrap_or(0)).collect(),
        )
    }
}

/// The ratios of the geometric sequences that make up a sequence.
struct Ratios {
    roots: Vec<u32>,
    characteristic: ModularPolynomial,
    /// 1 over the derivative at each root.
    weights: Vec<u32>,
}

impl Ratios {
    fn new(characteristic: ModularPolynomial, roots: Vec<u32>) -> Option<Self> {
        let slopes = characteristic.derivative().values_at(&roots);
        let weights = characteristic.field().inverses(&slopes).filter(|_| roots.len() == characteristic.degree())?;
        Some(Self { roots, characteristic, weights })
    }

    /// The first term of each geometric sequence: a transposed Vandermonde system.
    fn amplitudes(&self, values: &[u32]) -> Vec<u32> {
        let (field, c) = (self.characteristic.field(), self.characteristic.coefficients());
        let numerator = ModularPolynomial::new(field, (1..c.len()).map(|k| field.dot(&c[k..], values)).collect());
        numerator.values_at(&self.roots).into_iter().zip(&self.weights).map(|(x, &w)| field.mul(x, w)).collect()
    }
}

/// The polynomials whose values `sample` gives, if their degree in each unknown is within the bounds. The result is
/// tested at a random point; `None` means bad luck, or bad bounds.
pub(super) fn interpolate<'a>(
    sample: &dyn Fn(&Progression) -> Sampler<'a>,
    bounds: &[u32],
    field: PrimeField,
    rng: &mut fastrand::Rng,
    control: &Control,
) -> Result<Option<Vec<SparsePolynomial>>> {
    let (n, groups) = (bounds.len(), Group::all(bounds));
    let base = rng.u32(2..field.prime());
    // An unknown that does not occur in the result keeps one value throughout.
    let mut random = |fixed: &[u32]| {
        (0..n).map(|k| if bounds[k] == 0 { fixed[k] } else { rng.u32(1..field.prime()) }).collect::<Vec<_>>()
    };
    let fixed: Vec<u32> =
        field.powers(base, n + 1).into_iter().map(|x| field.power(field.add(x, 3), base.into())).collect();
    let (start, probe) = (random(&fixed), random(&fixed));
    let only = if let [only] = &groups[..] { Some(only) } else { None };
    let ratios = only.map_or_else(|| random(&vec![1; n]), |only| only.point(base, n, field));
    let points = Progression { start, ratios };

    let most = only.map_or(usize::MAX, |only| only.range as usize);
    let Some(sequences) = sequences(sample(&points), most, field, control)? else { return Ok(None) };
    let longest = sequences.iter().map(|sequence| sequence.length).max().unwrap_or(0);
    let mut shifted = Vec::new();
    for group in groups.iter().filter(|_| only.is_none()) {
        let start = group.point(base, n, field).iter().zip(&points.start).map(|(&a, &b)| field.mul(a, b)).collect();
        let mut next = sample(&Progression { start, ratios: points.ratios.clone() });
        let rows = (0..longest).map(|_| control.check().and_then(|()| next())).collect::<Result<Option<Vec<_>>>>()?;
        let Some(rows) = rows.filter(|rows| rows.iter().all(|row| row.len() == sequences.len())) else {
            return Ok(None);
        };
        shifted.push(rows);
    }

    let logarithms = Logarithms::new(base, groups.iter().map(|group| group.range).max().unwrap_or(1), field);
    let finder = Finder { field, base, only, logarithms, control };
    let (mut found, mut everything) = (Vec::new(), None);
    for (channel, sequence) in sequences.iter().enumerate() {
        let own;
        let ratios = match sequence.is_settled() {
            true => {
                own = finder.ratios(sequence, rng)?;
                &own
            }
            false => everything.get_or_insert_with(|| finder.all_ratios(most)),
        };
        let Some(ratios) = ratios else { return Ok(None) };
        let amplitudes = ratios.amplitudes(&sequence.values);
        let others =
            shifted.iter().map(|rows| ratios.amplitudes(&rows.iter().map(|row| row[channel]).collect::<Vec<_>>()));
        let Some(mut p) = finder.terms(&groups, &ratios.roots, &amplitudes, &others.collect::<Vec<_>>(), n) else {
            return Ok(None);
        };
        let Some(inverses) = field.inverses(&points.start) else { return Ok(None) };
        p.coefficients = p.term_values(&inverses, field);
        found.push(p);
    }
    let wanted = sample(&Progression { start: probe.clone(), ratios: vec![1; n] })()?;
    Ok((wanted == Some(found.iter().map(|p| p.at(&probe, field)).collect())).then_some(found))
}

/// Takes values until every recurrence is settled, or there are `most`, which is as many as there can be terms.
fn sequences(mut next: Sampler, most: usize, field: PrimeField, control: &Control) -> Result<Option<Vec<Sequence>>> {
    let mut sequences: Vec<Sequence> = Vec::new();
    for count in 1..=most {
        control.allow(Limit::Terms, (count * sequences.len() / 2) as f64)?;
        let Some(values) = next()?.filter(|values| count == 1 || values.len() == sequences.len()) else {
            return Ok(None);
        };
        sequences.resize_with(values.len(), Sequence::new);
        sequences.iter_mut().zip(values).for_each(|(sequence, value)| sequence.push(value, field));
        if sequences.iter().all(Sequence::is_settled) {
            break;
        }
    }
    Ok(Some(sequences))
}

/// From sequences to monomials.
struct Finder<'a> {
    field: PrimeField,
    base: u32,
    /// Where there is one group, each ratio is a power of the base.
    only: Option<&'a Group>,
    logarithms: Logarithms,
    control: &'a Control,
}

impl Finder<'_> {
    fn ratios(&self, sequence: &Sequence, rng: &mut fastrand::Rng) -> Result<Option<Ratios>> {
        /// With up to so many candidates for each root, trying them all is quicker than splitting.
        const CANDIDATES: u64 = 64;
        let characteristic = sequence.characteristic(self.field);
        let roots = match self.only.filter(|only| only.range <= CANDIDATES * sequence.length as u64) {
            Some(only) => {
                let candidates = self.field.powers(self.base, only.range as usize);
                let values = characteristic.values_at(&candidates);
                Some(candidates.into_iter().zip(values).filter_map(|(x, value)| (value == 0).then_some(x)).collect())
            }
            None => characteristic.roots(rng, self.control)?,
        };
        Ok(roots.and_then(|roots| Ratios::new(characteristic, roots)))
    }

    /// For a dense polynomial.
    fn all_ratios(&self, count: usize) -> Option<Ratios> {
        let (field, roots) = (self.field, self.field.powers(self.base, count));
        let linear = |&root: &u32| ModularPolynomial::new(field, vec![field.sub(0, root), 1]);
        Ratios::new(
            roots.iter().fold(ModularPolynomial::one(field), |product, root| linear(root).times(&product)),
            roots,
        )
    }

    /// `shifted` has, for each of several groups, the amplitudes with that group's point multiplied in.
    fn terms(
        &self,
        groups: &[Group],
        roots: &[u32],
        amplitudes: &[u32],
        shifted: &[Vec<u32>],
        n: usize,
    ) -> Option<SparsePolynomial> {
        let (mut p, mut exponents) = (SparsePolynomial::zero(n), vec![0; n]);
        for (k, &amplitude) in amplitudes.iter().enumerate().filter(|&(_, &amplitude)| amplitude != 0) {
            for (place, group) in groups.iter().enumerate() {
                let power = shifted
                    .get(place)
                    .map_or(roots[k], |other| self.field.mul(other[k], self.field.inverse(amplitude)));
                group.unpack(self.logarithms.of(power, group.range)?, &mut exponents);
            }
            p.push(&exponents, amplitude);
        }
        Some(p)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::sparse::Walk;

    #[test]
    fn dense_and_sparse_polynomials_come_back_from_their_values() {
        let (rng, control) = (&mut fastrand::Rng::with_seed(1), &Control::default());
        for (unknowns, degree, terms) in [(1, 0, 1), (1, 9, 30), (2, 4, 12), (3, 90, 20), (30, 9, 40), (2, 90_000, 3)] {
            let field = PrimeField::random(rng);
            let monomials = (0..terms).map(|_| (0..unknowns).map(|_| rng.u32(..=degree)).collect::<Vec<_>>());
            let mut p = SparsePolynomial::zero(unknowns);
            crate::order::distinct_in_order(monomials).iter().for_each(|m| p.push(m, rng.u32(1..field.prime())));
            let all = [p.monic(field), SparsePolynomial::zero(unknowns), SparsePolynomial::monomial(p.degrees())];
            let sample = |points: &Progression| -> Sampler {
                let mut walk = Walk::new(&all, points, field);
                Box::new(move || Ok(Some(walk.next())))
            };
            let found = interpolate(&sample, &p.degrees(), field, rng, control).unwrap().unwrap();
            assert_eq!(found.iter().map(|p| p.monic(field)).collect::<Vec<_>>(), all);
            let too_low: Vec<_> = p.degrees().iter().map(|degree| degree - degree.min(&1)).collect();
            assert!(degree == 0 || interpolate(&sample, &too_low, field, rng, control) == Ok(None));
        }
    }
}
