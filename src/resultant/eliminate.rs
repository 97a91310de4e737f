//! The resultant and the discriminant of polynomials with respect to one symbol.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::algebra::{Goal, Image, ModularPolynomial, formal_resultant, lift};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::number::{PrimeField, Rational, Ring, Scalar};
use crate::poly::{Monomial, Polynomial, Symbol};

/// Res(p, q) = aⁿ·∏ q(α) over the roots α of p = a·xᵐ + …, where n is the degree of q. Floats are taken as the
/// rationals that they stand for, and the result is rounded once.
pub fn resultant(p: &Polynomial, q: &Polynomial, x: Symbol, control: &Control) -> Result<Polynomial> {
    let bits = p.bits().max(q.bits());
    let (p, q) = (p.to_exact()?, q.to_exact()?);
    if p.is_zero() || q.is_zero() {
        return Ok(Polynomial::zero());
    }
    let others: Vec<Symbol> = Polynomial::symbols_of([&p, &q]).into_iter().filter(|&symbol| symbol != x).collect();
    let result = match (Dense::new(&p, x), Dense::new(&q, x)) {
        (Some(a), Some(b)) if others.len() <= 1 && p.degree(x).min(q.degree(x)) > 1 => by_residues(
            &a,
            &b,
            p.total_degree() as usize * q.total_degree() as usize,
            *others.first().unwrap_or(&x),
            control,
        )?,
        _ => by_subresultants(p.coefficients(x), q.coefficients(x), control)?,
    };
    Ok(result.rounded_within_range(bits))
}

/// (-1)^(n(n-1)/2)·Res(p, p′)/a, for p = a·xⁿ + ….
pub fn discriminant(p: &Polynomial, x: Symbol, control: &Control) -> Result<Polynomial> {
    let (exact, n) = (p.to_exact()?, p.degree(x) as usize);
    if n == 0 {
        return Err(Error::undefined(format!("the polynomial does not hold `{x}`, so it has no discriminant in it")));
    }
    let leading = exact.coefficients(x).swap_remove(n).scaled(&if n % 4 < 2 { 1 } else { -1 }.into());
    Ok(Polynomial::divided_exactly(&resultant(&exact, &exact.derivative(x), x, control)?, &leading, control)?
        .rounded_within_range(p.bits()))
}

/// Collins's subresultant sequence, on lists of coefficients.
fn by_subresultants(mut a: Vec<Polynomial>, mut b: Vec<Polynomial>, control: &Control) -> Result<Polynomial> {
    let both_odd = |a: &[Polynomial], b: &[Polynomial]| a.len().is_multiple_of(2) && b.len().is_multiple_of(2);
    let mut negative = a.len() < b.len() && both_odd(&a, &b);
    if a.len() < b.len() {
        std::mem::swap(&mut a, &mut b);
    }
    // g^k/h^(k-1), which is h for k = 0.
    let lifted = |g: &Polynomial, h: &Polynomial, k: u64| match k {
        0 => Ok(h.clone()),
        _ => Polynomial::divided_exactly(&g.pow(k, control)?, &h.pow(k - 1, control)?, control),
    };
    let (mut g, mut h) = (Polynomial::one(), Polynomial::one());
    while b.len() > 1 {
        negative ^= both_odd(&a, &b);
        let (gap, leading) = ((a.len() - b.len()) as u64, b[b.len() - 1].clone());
        while a.len() >= b.len() {
            let top = a.pop().expect("a is as long as b");
            if leading != Polynomial::one() {
                a = a.iter().map(|c| c.multiply(&leading, control)).collect::<Result<_>>()?;
            }
            let start = a.len() + 1 - b.len();
            for (c, d) in a[start..].iter_mut().zip(&b) {
                *c = c.minus(&top.multiply(d, control)?);
            }
        }
        let Some(top) = a.iter().rposition(|c| !c.is_zero()) else { return Ok(Polynomial::zero()) };
        let divisor = g.multiply(&h.pow(gap, control)?, control)?;
        let remainder =
            a[..=top].iter().map(|c| Polynomial::divided_exactly(c, &divisor, control)).collect::<Result<_>>()?;
        (h, a) = (lifted(&leading, &h, gap)?, std::mem::replace(&mut b, remainder));
        g = leading;
    }
    let result = lifted(&b[0], &h, a.len() as u64 - 1)?;
    Ok(if negative { result.negated() } else { result })
}

/// A polynomial in x and at most one more symbol y, as integers over one denominator.
struct Dense {
    terms: Vec<DenseTerm>,
    denominator: BigInt,
    degree_in_x: usize,
    degree_in_y: usize,
}

/// c·xⁱ·yʲ.
struct DenseTerm {
    i: usize,
    j: usize,
    c: BigInt,
}

impl Dense {
    fn new(p: &Polynomial, x: Symbol) -> Option<Self> {
        let (integers, denominator) = p.integers()?;
        let exponents = p.terms().iter().map(|(m, _)| (m.exponent(x) as usize, (m.degree() - m.exponent(x)) as usize));
        let terms: Vec<_> = exponents.zip(integers).map(|((i, j), c)| DenseTerm { i, j, c }).collect();
        let degree_in_y = terms.iter().map(|term| term.j).max().unwrap_or(0);
        Some(Self { terms, denominator, degree_in_x: p.degree(x) as usize, degree_in_y })
    }

    /// log₂ of a bound on the 2-norm of a row of the Sylvester matrix, for |y| = 1.
    fn row_bits(&self) -> f64 {
        let mut sums = vec![BigInt::zero(); self.degree_in_x + 1];
        self.terms.iter().for_each(|DenseTerm { i, c, .. }| sums[*i] += c.abs());
        crate::number::dot(&sums, &sums).bits() as f64 / 2.0
    }

    /// For each power of y, the coefficients of the powers of x.
    fn image(&self, field: PrimeField) -> Vec<Vec<u32>> {
        let mut rows = vec![Vec::new(); self.degree_in_y + 1];
        for DenseTerm { i, j, c } in &self.terms {
            let length = rows[*j].len().max(i + 1);
            rows[*j].resize(length, 0);
            rows[*j][*i] = field.of_integer(c);
        }
        rows
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn values_modulo(a: &Dense, b: &Dense, count: usize, field: PrimeField, control: &Control) -> Result<Vec<u32>> {
    let images = [a.image(field), b.image(field)];
    let mut values = Vec::with_capacity(count);
    for y in 0..count as u32 {
        control.check()?;
        let mut sums = [vec![0; a.degree_in_x + 1], vec![0; b.degree_in_x + 1]];
        for (sum, image) in sums.iter_mut().zip(&images) {
            let mut power = 1;
            for row in image {
                field.add_multiple(sum, power, row);
                power = field.mul(power, y);
            }
        }
        let [p, q] = sums;
        values.push(formal_resultant(field, p, q));
    }
    Ok(values)
}

/// Evaluation and interpolation modulo enough primes to pass Hadamard's bound, so that the result is proved.
fn by_residues(a: &Dense, b: &Dense, bezout: usize, y: Symbol, control: &Control) -> Result<Polynomial> {
    let (m, n) = (a.degree_in_x, b.degree_in_x);
    let count = bezout.min(m * b.degree_in_y + n * a.degree_in_y) + 1;
    let bits = n as f64 * a.row_bits() + m as f64 * b.row_bits() + 2.0;
    control.allow(Limit::Degree, count as f64 - 1.0)?;
    control.allow(Limit::Number, bits)?;
    control.allow_numbers(count as f64, bits)?;
    control.begin("eliminating modulo primes", (bits / 30.0) as usize);
    let image = |seed: u64| {
        let field = PrimeField::random(&mut fastrand::Rng::with_seed(seed));
        let values = values_modulo(a, b, count, field, control)?;
        let mut residues = ModularPolynomial::interpolating(field, values).coefficients().to_vec();
        residues.resize(count, 0);
        control.step().map(|()| Some(Image { field, blocks: vec![residues] }))
    };
    let integers =
        lift(&image, Goal::Integers { bits }, &mut fastrand::Rng::with_seed(1), control)?.remove(0).numerators;
    let denominator = a.denominator.power(n as u64) * b.denominator.power(m as u64);
    let coefficient = |value| Scalar::from(Rational::reduced(value, denominator.clone()));
    Ok(Polynomial::from_terms((0..).zip(integers).map(|(k, value)| (Monomial::new([(y, k)]), coefficient(value)))))
}
