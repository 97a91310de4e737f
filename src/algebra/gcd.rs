//! Greatest common divisors of exact polynomials: found modulo primes, and proved by exact division.

use std::cell::RefCell;

use super::modular_gcd::Euclid;
use super::recovery::{Recovery, persevering, rng_for};
use super::sparse::SparsePolynomial;
use crate::control::Control;
use crate::error::Result;
use crate::number::{Embedding, Field, Rational, Ring, Scalar, gcd as integer_gcd};
use crate::order::Order;
use crate::parallel;
use crate::poly::{Monomial, Polynomial};

/// A greatest common divisor, and what it leaves of each polynomial.
pub(crate) struct Division {
    /// Up to a constant, which is 1 if the polynomials are coprime.
    pub divisor: Polynomial,
    pub cofactors: [Polynomial; 2],
}

/// Of exact polynomials that are not both zero.
pub(crate) fn cancel(a: &Polynomial, b: &Polynomial, control: &Control) -> Result<Division> {
    let coprime = || Division { divisor: Polynomial::one(), cofactors: [a.clone(), b.clone()] };
    if a.is_zero() || b.is_zero() || a == b {
        let divisor = if a.is_zero() { b.clone() } else { a.clone() };
        return Ok(Division { divisor, cofactors: [a, b].map(|p| Polynomial::from_i64((!p.is_zero()).into())) });
    } else if a.total_degree() == 0 || b.total_degree() == 0 {
        return Ok(coprime());
    } else if let Some(division) = without_primes(a, b, control)? {
        return Ok(division);
    }
    let (input, symbols) = ([a, b], Polynomial::symbols_of([a, b]));
    let images = |embedding: &Embedding, rng| {
        let [a, b] = input.map(|p| SparsePolynomial::image(p, &symbols, embedding));
        Ok(Euclid { field: embedding.field, rng, control }.gcd(a, b)?.map(|divisor| vec![divisor]))
    };
    let found = RefCell::new(None);
    let accepts = |_, guess: &Polynomial| {
        let divisor = guess.primitive().1;
        let division = match divisor.total_degree() {
            0 => Some(coprime()),
            _ => {
                let mut quotients = parallel::in_batches(2, batch_for(a, b), |k| input[k].divided(&divisor, control))?;
                quotients[0].take().zip(quotients[1].take()).map(|(a, b)| Division { divisor, cofactors: [a, b] })
            }
        };
        Ok(found.replace(division).is_some() || found.borrow().is_some())
    };
    // By Gauss's lemma, the primitive divisor's leading coefficient divides those of integer polynomials.
    let [first, second] = input.map(Polynomial::leading_integer);
    let multiple = first.zip(second).map(|(a, b)| integer_gcd(&a, &b));
    let (recovery, mut rng) =
        (Recovery { input: &input, symbols: &symbols, multiple, images: &images, accepts: &accepts }, rng_for(&input));
    persevering(|| recovery.run(&mut rng, control))?;
    Ok(found.into_inner().expect("a guess was accepted"))
}

/// Where one has a single term.
fn without_primes(a: &Polynomial, b: &Polynomial, control: &Control) -> Result<Option<Division>> {
    if a.terms().len().min(b.terms().len()) == 1 {
        let [m, n] = [a, b].map(|p| p.clone().without_common_monomial().0);
        let divisor =
            Polynomial::term(Monomial::new(m.powers().iter().map(|&(x, k)| (x, k.min(n.exponent(x))))), Scalar::one());
        return Ok(Some(Division {
            cofactors: [a.divided_exactly(&divisor, control)?, b.divided_exactly(&divisor, control)?],
            divisor,
        }));
    }
    Ok(None)
}

/// Two divisions go to two threads only if they are long.
fn batch_for(a: &Polynomial, b: &Polynomial) -> usize {
    const LONG: usize = 500;
    if a.terms().len().min(b.terms().len()) > LONG { 1 } else { 2 }
}

/// Primitive; zero if all are.
pub(crate) fn gcd_of_all(mut all: Vec<Polynomial>, control: &Control) -> Result<Polynomial> {
    all.retain(|p| !p.is_zero());
    all.order_by_key(|p| std::cmp::Reverse(p.terms().len()));
    let mut divisor = all.pop().unwrap_or_default();
    while let Some(next) = all.pop().filter(|_| divisor.total_degree() > 0) {
        divisor = cancel(&divisor, &next, control)?.divisor;
    }
    Ok(divisor.primitive().1)
}

/// With rational coefficients, the one that leaves coprime polynomials over the integers, and has a positive leading
/// coefficient. Otherwise the monic one.
pub(crate) fn gcd(a: &Polynomial, b: &Polynomial, control: &Control) -> Result<Polynomial> {
    if a.is_zero() && b.is_zero() {
        return Ok(Polynomial::zero());
    }
    let divisor = cancel(a, b, control)?.divisor.primitive().1;
    Ok(match a.content().zip(b.content()) {
        Some((a, b)) => divisor.scaled(&Rational::common_measure([&a, &b]).into()),
        None => monic(&divisor),
    })
}

/// The product over the `gcd`, normalized in the same way.
pub(crate) fn lcm(a: &Polynomial, b: &Polynomial, control: &Control) -> Result<Polynomial> {
    if a.is_zero() || b.is_zero() {
        return Ok(Polynomial::zero());
    }
    let [rest, _] = cancel(a, b, control)?.cofactors;
    let multiple = rest.multiply(b, control)?.primitive().1;
    Ok(match a.content().zip(b.content()) {
        Some((a, b)) => multiple.scaled(&a.times(&b).over(&Rational::common_measure([&a, &b])).into()),
        None => monic(&multiple),
    })
}

fn monic(p: &Polynomial) -> Polynomial {
    p.scaled(&p.scalars().next().map_or_else(Scalar::one, Field::inverse))
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::number::Exact;
    use crate::poly::Symbol;

    /// Up to so many random terms, and a constant.
    pub fn random(unknowns: usize, degree: u32, terms: usize, rng: &mut fastrand::Rng) -> Polynomial {
        let term = |k: usize| {
            let powers =
                (0..unknowns).map(|j| (Symbol::new(&format!("x{j}")), if k == 0 { 0 } else { rng.u32(..=degree) }));
            (Monomial::new(powers), Scalar::from(rng.i64(1..1000) * if rng.bool() { 1 } else { -1 }))
        };
        Polynomial::from_terms((0..=terms).map(term))
    }

    #[test]
    fn a_planted_divisor_is_found_whatever_its_shape_and_its_numbers() {
        let (rng, control) = (&mut fastrand::Rng::with_seed(1), &Control::default());
        let numbers = [Exact::one(), Rational::ratio(5, 7).power(60).into(), Exact::sqrt(&6i64.into()) + Exact::im()];
        for round in 0..150 {
            let (unknowns, degree, terms) = ([1, 2, 3, 5, 12][round % 5], rng.u32(1..5), rng.usize(1..6));
            let [f, g, h, content, lead] = [(); 5].map(|()| random(unknowns, degree, terms, rng));
            let last = Symbol::new(&format!("x{}", unknowns - 1));
            let without_last = |p: Polynomial| p.coefficients(last).swap_remove(0);
            // These two are coprime since they differ by 1, and they have the same leading coefficient.
            let first = without_last(lead) * Polynomial::from(last).power(9) + f;
            let divisor = (g + h * Scalar::from(numbers[round % 3].clone())) * without_last(content);
            let (a, b) = (&divisor * &first, &divisor * (&first + 1) * 3);
            let Division { divisor: found, cofactors } = cancel(&a, &b, control).unwrap();
            assert_eq!((monic(&found), &found * &cofactors[0], &found * &cofactors[1]), (monic(&divisor), a, b));
        }
    }

    #[test]
    fn rational_contents_count() {
        let [a, b, divisor, multiple] =
            &crate::polynomials(&["4/3*(1 - x^2)", "6*x^2 + 6*x", "2/3*(x + 1)", "12*(x^3 - x)"])[..]
        else {
            panic!()
        };
        assert_eq!(
            (gcd(a, b, &Control::default()), lcm(a, b, &Control::default())),
            (Ok(divisor.clone()), Ok(multiple.clone()))
        );
    }
}
