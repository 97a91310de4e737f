//! Factoring in one unknown over the integers: modulo a prime, Hensel's lifting, and van Hoeij's recombination.
//!
//! For a true factor g of f, the polynomial f·g′/g has small integer coefficients, and it is the sum of those of the
//! modular factors of g. So the true factors are short vectors of zeros and ones in a lattice, which needs no search
//! among subsets.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::finite::ByDegree;
use super::lattice::Lattice;
use crate::algebra::integer::IntegerPolynomial;
use crate::algebra::modular::ModularPolynomial;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{PrimeField, Ring};
use crate::parallel;

/// The lattice is fed this many bits at a time, which doubles can reduce.
const COLUMN_BITS: u64 = 26;

/// The irreducible factors of a primitive polynomial with a positive leading coefficient. `None` if it seems to have a
/// repeated factor, which for a squarefree one is bad luck.
pub(super) fn factors(
    f: &IntegerPolynomial,
    rng: &mut fastrand::Rng,
    control: &Control,
) -> Result<Option<Vec<IntegerPolynomial>>> {
    if f.degree() <= 1 {
        return Ok(Some(vec![f.clone()]));
    } else if let Some(factors) = cyclotomic_factors(f, control)? {
        return Ok(Some(factors));
    }
    let Some(split) = best_prime(f, rng, control)? else { return Ok(None) };
    if split.count() == 1 {
        return Ok(Some(vec![f.clone()]));
    }
    let mut local = Local::new(f, split.factors(rng, control)?);
    // Each coefficient of f/(x - α) is at most the sum of those of f, for α inside the unit circle or outside.
    let bound_bits = (f.coefficients().iter().map(Signed::abs).sum::<BigInt>() * f.degree()).bits();
    let (mut knapsack, mut bits) = (Knapsack::new(local.factors.len()), bound_bits + COLUMN_BITS + f.leading().bits());
    loop {
        local.lift_to(bits, control)?;
        if let Some(found) = knapsack.solve(&local, bound_bits, control)? {
            return Ok(Some(found));
        }
        bits = 2 * local.modulus.bits();
    }
}

/// The factors of xⁿ ± 1, which has very many modulo every prime.
fn cyclotomic_factors(f: &IntegerPolynomial, control: &Control) -> Result<Option<Vec<IntegerPolynomial>>> {
    let (n, c) = (f.degree(), f.coefficients());
    if c[n] != BigInt::one() || c[0].abs() != BigInt::one() || !c[1..n].iter().all(Ring::is_zero) {
        return Ok(None);
    }
    let period = if c[0].is_negative() { n } else { 2 * n };
    let orders = (1..=period).filter(|&d| period.is_multiple_of(d) && (period == n || !n.is_multiple_of(d)));
    orders.map(|d| cyclotomic(d, control)).collect::<Result<_>>().map(Some)
}

/// For a prime p, Φₘₚ(x) is Φₘ(xᵖ), divided by Φₘ(x) unless p divides m.
fn cyclotomic(mut order: usize, control: &Control) -> Result<IntegerPolynomial> {
    let stretched = |p: &IntegerPolynomial, k: usize| {
        let coefficient = |j: usize| if j.is_multiple_of(k) { p.coefficients()[j / k].clone() } else { BigInt::zero() };
        IntegerPolynomial::new((0..=k * p.degree()).map(coefficient).collect())
    };
    let (mut phi, mut repeated) = (IntegerPolynomial::new(vec![(-1).into(), 1.into()]), 1);
    while let Some(prime) = (2..=order).find(|&k| order.is_multiple_of(k)) {
        order /= prime;
        if order.is_multiple_of(prime) {
            repeated *= prime;
        } else {
            phi = stretched(&phi, prime).divided(&phi, control)?.expect("it is a factor");
        }
    }
    Ok(stretched(&phi, repeated))
}

/// Of a few primes, the one with the fewest factors.
fn best_prime(f: &IntegerPolynomial, rng: &mut fastrand::Rng, control: &Control) -> Result<Option<ByDegree>> {
    /// With so few factors, the lattice costs less than another prime.
    const FEW_FACTORS: usize = 24;
    const MOST_PRIMES: usize = 7;
    let mut split = |count: usize| {
        let fields: Vec<_> = (0..count).map(|_| PrimeField::random(rng)).collect();
        parallel::map(&fields, |&field| {
            let image = f.image(field).monic();
            let is_squarefree = image.degree() == f.degree() && image.gcd(&image.derivative()).degree() == 0;
            is_squarefree.then(|| ByDegree::new(&image, control)).transpose()
        })
    };
    let mut all: Vec<ByDegree> = split(1)?.into_iter().flatten().collect();
    if all.first().is_some_and(|first| first.count() > FEW_FACTORS) {
        all.extend(split(MOST_PRIMES - 1)?.into_iter().flatten());
    }
    Ok(all.into_iter().min_by_key(ByDegree::count))
}

/// The monic factors of f modulo a power of a prime.
struct Local<'a> {
    f: &'a IntegerPolynomial,
    modulus: BigInt,
    factors: Vec<IntegerPolynomial>,
    /// Modulo the prime: each factor, and the inverse of its cofactor modulo it.
    images: Vec<[ModularPolynomial; 2]>,
}

impl<'a> Local<'a> {
    fn new(f: &'a IntegerPolynomial, images: Vec<ModularPolynomial>) -> Self {
        let (field, factors) = (images[0].field(), images.iter().map(IntegerPolynomial::from_residues).collect());
        let whole = f.image(field);
        let images = images.into_iter().map(|g| [g.clone(), whole.divided(&g).quotient.inverse_modulo(&g)]).collect();
        Self { f, modulus: field.prime().into(), factors, images }
    }

    /// One more digit at a time: the error is shared among the factors by partial fractions.
    fn lift_to(&mut self, bits: u64, control: &Control) -> Result<()> {
        control.allow(Limit::Number, bits as f64)?;
        let (field, all) = (self.images[0][0].field(), (0..self.factors.len()).collect::<Vec<_>>());
        while self.modulus.bits() <= bits {
            control.check()?;
            let next = &self.modulus * field.prime();
            let error = self.f.minus(&self.product(&all, &next));
            let error = ModularPolynomial::new(
                field,
                error.coefficients().iter().map(|c| field.of_integer(&(c / &self.modulus))).collect(),
            );
            for (factor, [image, inverse]) in self.factors.iter_mut().zip(&self.images) {
                let digit = error.divided(image).remainder.times(inverse).divided(image).remainder;
                *factor = factor.plus(&IntegerPolynomial::from_residues(&digit).scaled(&self.modulus));
            }
            self.modulus = next;
        }
        Ok(())
    }

    /// Of some factors and the leading coefficient of f.
    fn product(&self, chosen: &[usize], modulus: &BigInt) -> IntegerPolynomial {
        fn of(factors: &[IntegerPolynomial], chosen: &[usize], modulus: &BigInt) -> IntegerPolynomial {
            match chosen.split_at(chosen.len() / 2) {
                ([], only) => factors[only[0]].clone(),
                (first, second) => of(factors, first, modulus).times(&of(factors, second, modulus)).balanced(modulus),
            }
        }
        of(&self.factors, chosen, modulus).scaled(self.f.leading()).balanced(modulus)
    }

    /// The true factors, if each class of local ones makes one.
    fn combined(&self, classes: &[Vec<usize>], control: &Control) -> Result<Option<Vec<IntegerPolynomial>>> {
        let mut found = Vec::new();
        for class in classes {
            control.check()?;
            let candidate = self.product(class, &self.modulus).primitive_part();
            let (own, whole) = (&candidate.coefficients()[0], &self.f.coefficients()[0]);
            if !whole.is_zero() && (own.is_zero() || !whole.is_multiple_of(own)) {
                return Ok(None);
            }
            found.push(candidate);
        }
        Ok((found.iter().fold(IntegerPolynomial::one(), |product, g| product.times(g)) == *self.f).then_some(found))
    }

    /// For each factor g, the next coefficient of f·g′/g from the top. `sums` holds the power sums of each one's roots
    /// so far, and gets the next by Newton's identities.
    fn next_coefficients(&self, sums: &mut [Vec<BigInt>]) -> Vec<BigInt> {
        let from_top = |p: &IntegerPolynomial, skipped: usize, sums: &[BigInt]| -> BigInt {
            p.coefficients().iter().rev().skip(skipped).zip(sums.iter().rev()).map(|(c, sum)| c * sum).sum()
        };
        let next = |(g, sums): (&IntegerPolynomial, &mut Vec<BigInt>)| {
            let k = sums.len();
            let own = g.degree().checked_sub(k).map_or_else(BigInt::zero, |place| &g.coefficients()[place] * k);
            sums.push((-own - from_top(g, 1, &sums[1..])).mod_floor(&self.modulus));
            from_top(self.f, 0, sums).mod_floor(&self.modulus)
        };
        self.factors.iter().zip(sums).map(next).collect()
    }
}

/// A lattice that holds, for each true factor, the vector that marks its local factors, followed by small numbers.
struct Knapsack {
    lattice: Lattice,
    count: usize,
    /// What a mark counts for: about as much as the rounding errors in a column.
    weight: i64,
    /// On the squared lengths of those vectors.
    bound: f64,
}

impl Knapsack {
    fn new(count: usize) -> Self {
        let weight = count.isqrt() as i64 + 1;
        let rows = (0..count).map(|i| (0..count).map(|j| weight * i64::from(i == j)).collect()).collect();
        Self { lattice: Lattice { rows }, count, weight, bound: (weight * weight) as f64 * count as f64 }
    }

    /// Local factors that every vector of the lattice treats alike belong to one true factor.
    fn classes(&self) -> Vec<Vec<usize>> {
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for i in 0..self.count {
            match classes.iter_mut().find(|class| self.lattice.rows.iter().all(|row| row[class[0]] == row[i])) {
                Some(class) => class.push(i),
                None => classes.push(vec![i]),
            }
        }
        classes
    }

    /// The factors, if this precision is enough. They are irreducible, since no class spans two true factors.
    fn solve(&mut self, local: &Local, bound_bits: u64, control: &Control) -> Result<Option<Vec<IntegerPolynomial>>> {
        let columns_each = (local.modulus.bits() - 1 - bound_bits) / COLUMN_BITS;
        let (mut sums, mut tried) = (local.factors.iter().map(|g| vec![g.degree().into()]).collect::<Vec<_>>(), 0);
        for _ in 0..local.f.degree() {
            let classes = self.classes();
            if classes.len() == 1 {
                return Ok(Some(vec![local.f.clone()]));
            } else if classes.len() <= self.lattice.rows.len()
                && std::mem::replace(&mut tried, classes.len()) != classes.len()
                && let Some(found) = local.combined(&classes, control)?
            {
                return Ok(Some(found));
            }
            let mut coefficients = local.next_coefficients(&mut sums);
            for _ in 0..columns_each {
                control.check()?;
                let mut column = Vec::new();
                for c in &mut coefficients {
                    let (digit, rest) = (&*c << COLUMN_BITS).div_mod_floor(&local.modulus);
                    column.push(digit.to_i64().expect("it is a digit") + i64::from(&rest * 2 > local.modulus));
                    *c = rest;
                }
                self.add(&column, control)?;
            }
        }
        Ok(None)
    }

    /// Over a true factor, the column adds up to a multiple of 2^COLUMN_BITS, but for 1 and the rounding errors.
    fn add(&mut self, column: &[i64], control: &Control) -> Result<()> {
        /// A column tells nothing new unless it makes some vector this much longer than the bound.
        const USEFUL: f64 = 16.0;
        let (modulus, error) = (1i128 << COLUMN_BITS, 1.0 + self.count as f64 / 2.0);
        let entry = |row: &Vec<i64>| {
            let sum: i128 =
                row.iter().zip(column).map(|(&mark, &x)| i128::from(mark / self.weight) * i128::from(x)).sum();
            ((sum + modulus / 2).rem_euclid(modulus) - modulus / 2) as i64
        };
        let entries: Vec<i64> = self.lattice.rows.iter().map(entry).collect();
        if entries.iter().all(|&entry| (entry as f64).abs() <= USEFUL * self.bound.sqrt()) {
            return Ok(());
        }
        let rows = &mut self.lattice.rows;
        rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        rows.insert(0, (1..rows[0].len()).map(|_| 0).chain([modulus as i64]).collect());
        self.bound += error * error;
        self.lattice.shrink(self.bound, control)
    }
}
