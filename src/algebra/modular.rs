//! Dense polynomials in one variable over a prime field.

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

    pub fn minus(&self, other: &Self) -> Self {
        let mut difference = self.coefficients.clone();
        difference.resize(difference.len().max(other.coefficients.len()), 0);
        difference.iter_mut().zip(&other.coefficients).for_each(|(a, &b)| *a = self.field.sub(*a, b));
        Self::new(self.field, difference)
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = vec![0; self.coefficients.len() + other.coefficients.len()];
        for (k, &c) in self.coefficients.iter().enumerate() {
            self.field.add_multiple(&mut product[k..], c, &other.coefficients);
        }
        Self::new(self.field, product)
    }

    /// By a nonzero divisor.
    pub fn divided(&self, divisor: &Self) -> Division {
        let (field, top) = (self.field, divisor.degree());
        let scale = field.inverse(divisor.coefficients[top]);
        let mut rest = self.coefficients.clone();
        let mut quotient = vec![0; rest.len().saturating_sub(top)];
        for k in (0..quotient.len()).rev() {
            quotient[k] = field.mul(rest[k + top], scale);
            field.add_multiple(&mut rest[k..], field.sub(0, quotient[k]), &divisor.coefficients);
        }
        Division { quotient: Self::new(field, quotient), remainder: Self::new(field, rest) }
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            let rest = a.divided(&b).remainder;
            a = std::mem::replace(&mut b, rest);
        }
        a.monic()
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
    for k in 0..n {
        leading.push(field.mul(values[0], scale));
        other.iter_mut().zip(&values[1..n - k]).zip(&values).for_each(|((out, &b), &a)| *out = field.sub(b, a));
        std::mem::swap(&mut values, &mut other);
        scale = field.mul(scale, field.inverse(k as u32 + 1));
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
