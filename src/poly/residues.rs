//! Dense polynomials in one variable over a prime field, from the constant term up, with no zero at the top.

use crate::number::PrimeField;

pub(crate) fn trimmed(mut p: Vec<u32>) -> Vec<u32> {
    p.truncate(p.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
    p
}

impl PrimeField {
    pub(crate) fn derivative(self, p: &[u32]) -> Vec<u32> {
        (0..).zip(p).skip(1).map(|(k, &c)| self.mul(k, c)).collect()
    }

    pub(crate) fn product(self, a: &[u32], b: &[u32]) -> Vec<u32> {
        let mut product = vec![0; a.len() + b.len()];
        a.iter().enumerate().for_each(|(k, &c)| self.add_multiple(&mut product[k..], c, b));
        trimmed(product)
    }

    /// Quotient and remainder by a nonzero divisor.
    pub(crate) fn divide(self, a: &[u32], divisor: &[u32]) -> (Vec<u32>, Vec<u32>) {
        let top = divisor.len() - 1;
        let scale = self.inverse(divisor[top]);
        let (mut rest, mut quotient) = (a.to_vec(), vec![0; a.len().saturating_sub(top)]);
        for k in (0..quotient.len()).rev() {
            quotient[k] = self.mul(rest[k + top], scale);
            self.add_multiple(&mut rest[k..], self.sub(0, quotient[k]), divisor);
        }
        (quotient, trimmed(rest))
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(self, a: &[u32], b: &[u32]) -> Vec<u32> {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while !b.is_empty() {
            let rest = self.divide(&a, &b).1;
            a = std::mem::replace(&mut b, rest);
        }
        let scale = a.last().map_or(1, |&top| self.inverse(top));
        a.iter().map(|&c| self.mul(c, scale)).collect()
    }

    /// The inverse of `a` modulo a polynomial that is prime to it.
    pub(crate) fn inverse_modulo(self, a: &[u32], modulus: &[u32]) -> Vec<u32> {
        let (mut above, mut rest) = (modulus.to_vec(), self.divide(a, modulus).1);
        let (mut before, mut factor) = (Vec::new(), vec![1]);
        while rest.len() > 1 {
            let (quotient, next) = self.divide(&above, &rest);
            let product = self.product(&quotient, &factor);
            before.resize(before.len().max(product.len()), 0);
            self.add_multiple(&mut before, self.prime() - 1, &product);
            (above, rest, before, factor) = (rest, next, factor, trimmed(before));
        }
        self.product(&factor, &[self.inverse(rest[0])])
    }

    /// For a monic polynomial, each multiplicity that occurs, with the monic factor whose simple roots have it.
    pub(crate) fn squarefree_factors(self, p: &[u32]) -> Vec<(usize, Vec<u32>)> {
        let mut repeated = self.gcd(p, &self.derivative(p));
        let (mut distinct, mut factors) = (self.divide(p, &repeated).0, Vec::new());
        for multiplicity in 1.. {
            if distinct.len() <= 1 {
                break;
            }
            let higher = self.gcd(&repeated, &distinct);
            if higher.len() < distinct.len() {
                factors.push((multiplicity, self.divide(&distinct, &higher).0));
            }
            (repeated, distinct) = (self.divide(&repeated, &higher).0, higher);
        }
        factors
    }

    /// The resultant for the degrees that the lengths give, even where a top coefficient is zero.
    #[inline(always)]
    pub(crate) fn resultant(self, mut a: Vec<u32>, mut b: Vec<u32>) -> u32 {
        let mut result = 1;
        let signed = |value: u32, negative: bool| if negative { self.sub(0, value) } else { value };
        loop {
            let (m, n) = (a.len() - 1, b.len() - 1);
            if m < n {
                std::mem::swap(&mut a, &mut b);
                result = signed(result, m * n % 2 == 1);
            } else if n == 0 {
                return self.mul(result, self.power(b[0], m as u64));
            } else if b[n] == 0 {
                result = self.mul(result, a[m]);
                b.pop();
            } else {
                let scale = self.sub(0, self.inverse(b[n]));
                for top in (n..=m).rev() {
                    let factor = self.mul(a[top], scale);
                    self.add_multiple(&mut a[top - n..], factor, &b);
                    result = self.mul(result, signed(b[n], n % 2 == 1));
                }
                a.truncate(n);
            }
        }
    }

    /// The polynomial with the given values at 0, 1, 2, …, by Newton's forward differences.
    pub(crate) fn interpolate(self, values: Vec<u32>) -> Vec<u32> {
        interpolate(self, values)
    }
}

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
    trimmed(leading)
}
