//! Dense polynomials in one variable over a prime field.

use crate::control::Control;
use crate::error::Result;
use crate::number::PrimeField;

/// The coefficients run from the constant term up, with no zero at the top.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ModularPolynomial {
    field: PrimeField,
    coefficients: Vec<u32>,
}

pub(crate) struct Division {
    pub quotient: ModularPolynomial,
    pub remainder: ModularPolynomial,
}

impl ModularPolynomial {
    pub fn new(field: PrimeField, mut coefficients: Vec<u32>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        Self { field, coefficients }
    }

    pub fn one(field: PrimeField) -> Self {
        Self::new(field, vec![1])
    }

    /// The polynomial with the given values at 0, 1, 2, ….
    pub fn interpolating(field: PrimeField, values: Vec<u32>) -> Self {
        Self::new(field, interpolate(field, values))
    }

    pub fn coefficients(&self) -> &[u32] {
        &self.coefficients
    }

    pub fn field(&self) -> PrimeField {
        self.field
    }

    /// The coefficients, with zeros up to a length.
    pub fn padded(&self, length: usize) -> Vec<u32> {
        let mut all = self.coefficients.clone();
        all.resize(length.max(all.len()), 0);
        all
    }

    /// The terms below a degree.
    pub fn truncated(mut self, length: usize) -> Self {
        self.coefficients.truncate(length);
        Self::new(self.field, self.coefficients)
    }

    pub fn values_at(&self, points: &[u32]) -> Vec<u32> {
        horner(self.field, &self.coefficients, points)
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.field, (0..).zip(&self.coefficients).skip(1).map(|(k, &c)| self.field.mul(k, c)).collect())
    }

    pub fn scaled(&self, factor: u32) -> Self {
        Self::new(self.field, self.coefficients.iter().map(|&c| self.field.mul(c, factor)).collect())
    }

    pub fn monic(&self) -> Self {
        self.scaled(self.coefficients.last().map_or(1, |&top| self.field.inverse(top)))
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = self.padded(other.coefficients.len());
        sum.iter_mut().zip(&other.coefficients).for_each(|(a, &b)| *a = self.field.add(*a, b));
        Self::new(self.field, sum)
    }

    pub fn minus(&self, other: &Self) -> Self {
        let mut difference = self.padded(other.coefficients.len());
        difference.iter_mut().zip(&other.coefficients).for_each(|(a, &b)| *a = self.field.sub(*a, b));
        Self::new(self.field, difference)
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::sum_of_products(self.field, [(self, other)].into_iter())
    }

    pub fn sum_of_products<'a>(field: PrimeField, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self {
        let mut sums = Vec::new();
        for (a, b) in pairs {
            let (short, long) = if a.degree() < b.degree() { (a, b) } else { (b, a) };
            sums.resize(sums.len().max(a.coefficients.len() + b.coefficients.len()), 0);
            add_product(field, &mut sums, &short.coefficients, &long.coefficients);
        }
        Self::new(field, sums.into_iter().map(|sum| field.reduce(sum)).collect())
    }

    /// By a nonzero divisor.
    pub fn divided(&self, divisor: &Self) -> Division {
        let mut rest = self.coefficients.clone();
        reduce(self.field, &mut rest, &divisor.coefficients);
        let quotient = rest.split_off(divisor.degree().min(rest.len()));
        Division { quotient: Self::new(self.field, quotient), remainder: Self::new(self.field, rest) }
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            reduce(self.field, &mut a.coefficients, &b.coefficients);
            (b, a) = (a.truncated(b.degree()), b);
        }
        a.monic()
    }

    pub fn power_modulo(&self, exponent: u64, modulus: &Self, control: &Control) -> Result<Self> {
        let mut power = Self::one(self.field);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            control.check()?;
            power = power.times(&power).divided(modulus).remainder;
            if exponent >> bit & 1 == 1 {
                power = power.times(self).divided(modulus).remainder;
            }
        }
        Ok(power)
    }

    /// The product of the factors modulo which a polynomial is a number that is a nonzero square.
    pub fn where_square(&self, p: &Self, control: &Control) -> Result<Self> {
        Ok(self.gcd(&p.power_modulo((self.field.prime() / 2).into(), self, control)?.minus(&Self::one(self.field))))
    }

    /// The roots of a monic product of different linear factors; `None` for another polynomial.
    pub fn roots(&self, rng: &mut fastrand::Rng, control: &Control) -> Result<Option<Vec<u32>>> {
        /// A try parts two roots half of the time.
        const MOST_FAILURES: u32 = 24;
        let (field, mut pending, mut roots, mut failures) = (self.field, vec![self.clone()], Vec::new(), 0);
        while let Some(p) = pending.pop() {
            if p.degree() <= 1 {
                roots.extend(p.coefficients[..p.degree()].iter().map(|&c| field.sub(0, c)));
                continue;
            }
            let half = p.where_square(&Self::new(field, vec![rng.u32(..field.prime()), 1]), control)?;
            failures = if half.degree() % p.degree() == 0 { failures + 1 } else { 0 };
            if failures > MOST_FAILURES {
                return Ok(None);
            }
            pending.extend([p.divided(&half).quotient, half]);
        }
        Ok(Some(roots))
    }

    /// The inverse modulo a polynomial that is prime to this one.
    pub fn inverse_modulo(&self, modulus: &Self) -> Self {
        let (mut above, mut rest) = (modulus.clone(), self.divided(modulus).remainder);
        let (mut before, mut factor) = (Self::new(self.field, Vec::new()), Self::one(self.field));
        while rest.degree() > 0 {
            let Division { quotient, remainder } = above.divided(&rest);
            let next = before.minus(&quotient.times(&factor));
            (above, rest, before, factor) = (rest, remainder, factor, next);
        }
        factor.scaled(self.field.inverse(rest.coefficients[0]))
    }

    /// For a monic polynomial, each multiplicity that occurs, with the monic factor whose simple roots have it.
    pub fn squarefree_factors(&self) -> Vec<(usize, Self)> {
        let mut repeated = self.gcd(&self.derivative());
        let mut distinct = self.divided(&repeated).quotient;
        let (mut factors, mut multiplicity) = (Vec::new(), 1);
        while distinct.degree() > 0 {
            let higher = repeated.gcd(&distinct);
            if higher.degree() < distinct.degree() {
                factors.push((multiplicity, distinct.divided(&higher).quotient));
            }
            (repeated, distinct, multiplicity) = (repeated.divided(&higher).quotient, higher, multiplicity + 1);
        }
        factors
    }
}

/// Sums are kept below 2p², so that one more product cannot overflow.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn add_product(field: PrimeField, sums: &mut [u64], a: &[u32], b: &[u32]) {
    let wrap = 2 * u64::from(field.prime()).pow(2);
    for (k, &factor) in a.iter().enumerate().filter(|&(_, &factor)| factor != 0) {
        for (sum, &c) in sums[k..].iter_mut().zip(b) {
            let value = *sum + u64::from(factor) * u64::from(c);
            *sum = value.min(value.wrapping_sub(wrap));
        }
    }
}

/// Long division in place: the remainder is left below the divisor's degree, and the quotient from there up.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn reduce(field: PrimeField, rest: &mut [u32], divisor: &[u32]) {
    let (&leading, lower) = divisor.split_last().expect("the divisor is not zero");
    let scale = field.inverse(leading);
    for top in (lower.len()..rest.len()).rev() {
        let factor = field.mul(rest[top], scale);
        rest[top] = factor;
        if factor != 0 {
            field.add_multiple(&mut rest[top - lower.len()..], field.sub(0, factor), lower);
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn horner(field: PrimeField, coefficients: &[u32], points: &[u32]) -> Vec<u32> {
    let (multiply, one) = (field.montgomery_product(), field.montgomery_one());
    let (points, mut values): (Vec<u32>, _) =
        (points.iter().map(|&x| field.mul(x, one)).collect(), vec![0; points.len()]);
    for &c in coefficients.iter().rev() {
        for (value, &x) in values.iter_mut().zip(&points) {
            *value = field.add(multiply(*value, x), c);
        }
    }
    values
}

/// The resultant for the degrees that the lengths give, even where a top coefficient is zero.
#[inline(always)]
pub(crate) fn formal_resultant(field: PrimeField, mut a: Vec<u32>, mut b: Vec<u32>) -> u32 {
    let mut result = 1;
    let signed = |value: u32, negative: bool| if negative { field.sub(0, value) } else { value };
    loop {
        let (m, n) = (a.len() - 1, b.len() - 1);
        if m < n {
            std::mem::swap(&mut a, &mut b);
            result = signed(result, m * n % 2 == 1);
        } else if n == 0 {
            return field.mul(result, field.power(b[0], m as u64));
        } else if b[n] == 0 {
            result = field.mul(result, a[m]);
            b.pop();
        } else {
            let scale = field.sub(0, field.inverse(b[n]));
            for top in (n..=m).rev() {
                let factor = field.mul(a[top], scale);
                field.add_multiple(&mut a[top - n..], factor, &b);
                result = field.mul(result, signed(b[n], n % 2 == 1));
            }
            a.truncate(n);
        }
    }
}

/// By Newton's forward differences.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn interpolate(field: PrimeField, mut values: Vec<u32>) -> Vec<u32> {
    let n = values.len();
    let (mut leading, mut other, mut scale) = (Vec::with_capacity(n), vec![0; n], 1);
    let inverses = field.inverses(&(1..=n as u32).collect::<Vec<_>>()).expect("the prime is beyond any degree");
    for (k, inverse) in inverses.into_iter().enumerate() {
        leading.push(field.mul(values[0], scale));
        other.iter_mut().zip(&values[1..n - k]).zip(&values).for_each(|((out, &b), &a)| *out = field.sub(b, a));
        std::mem::swap(&mut values, &mut other);
        scale = field.mul(scale, inverse);
    }
    // Horner's rule in the Newton form, in place: the coefficients so far are `leading[k + 1..]`.
    for k in (1..n.saturating_sub(1)).rev() {
        other[..n - k - 1].copy_from_slice(&leading[k + 1..]);
        field.add_multiple(&mut leading[k..], field.sub(0, k as u32), &other[..n - k - 1]);
    }
    leading
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Three monic polynomials, which are squarefree and coprime but for a chance near 1/p.
    fn triples() -> impl Iterator<Item = [ModularPolynomial; 3]> {
        let mut rng = fastrand::Rng::with_seed(1);
        (0..40).map(move |_| {
            let field = PrimeField::random(&mut rng);
            [(); 3].map(|()| {
                ModularPolynomial::new(field, (0..rng.u8(2..20)).map(|_| rng.u32(1..field.prime())).collect()).monic()
            })
        })
    }

    #[test]
    fn division_gcd_and_inverse_satisfy_their_definitions() {
        for [f, g, h] in triples() {
            let Division { quotient, remainder } = f.divided(&g);
            assert!(f.minus(&quotient.times(&g)) == remainder && remainder.degree() < g.degree());
            assert_eq!(f.times(&h).gcd(&g.times(&h).scaled(5)), h);
            assert_eq!(f.inverse_modulo(&g).times(&f).divided(&g).remainder, ModularPolynomial::one(f.field));
            assert_eq!(f.times(&g).times(&g).times(&g).squarefree_factors(), [(1, f), (3, g)]);
        }
    }

    #[test]
    fn resultants_are_multiplicative_and_interpolation_undoes_evaluation() {
        for [f, g, h] in triples() {
            let field = f.field;
            let with_h =
                |p: &ModularPolynomial| formal_resultant(field, p.coefficients.clone(), h.coefficients.clone());
            assert_eq!(with_h(&f.times(&g)), field.mul(with_h(&f), with_h(&g)));
            // Res(x - a, f) = f(a).
            let values = (0..25).map(|a| formal_resultant(field, vec![field.sub(0, a), 1], f.coefficients.clone()));
            assert_eq!(ModularPolynomial::interpolating(field, values.collect()), f);
        }
    }
}
