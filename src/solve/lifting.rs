//! From images modulo primes to a rational univariate representation over the rationals.

use num_bigint::BigInt;
use rayon::prelude::*;

use super::count::{basis_from_seed, pattern};
use super::equations::{Equations, Term};
use super::quotient::{Part, Quotient};
use super::representation::Representation;
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::number::{Exact, PrimeField, Remainders, Ring, rational_reconstruction};

/// The system over the rationals, with one more unknown for each square root in the coefficients, and for the
/// imaginary unit. Its roots are those of the system and of all its conjugates. Also gives what each new unknown
/// stands for.
fn rationalized(equations: &Equations) -> (Equations, Vec<Exact>) {
    let mut squares = Exact::generators(equations.coefficients());
    let real_count = squares.len();
    squares.extend((!equations.is_real()).then(|| BigInt::from(-1)));
    let unknowns = equations.unknowns + squares.len();
    let expand = |(exponents, c): &Term| {
        let terms = c.surds().into_iter().map(|surd| {
            let (coefficient, used) = surd.over_generators(&squares[..real_count]);
            let extra = (0..squares.len()).map(|k| u32::from(used.contains(&k) || k == real_count && surd.imaginary));
            (exponents.iter().copied().chain(extra).collect(), coefficient.into())
        });
        terms.collect::<Vec<Term>>()
    };
    let mut polynomials: Vec<Vec<Term>> =
        equations.polynomials.iter().map(|p| p.iter().flat_map(expand).collect()).collect();
    for (k, square) in squares.iter().enumerate() {
        let exponents = (0..unknowns).map(|j| 2 * u32::from(j == equations.unknowns + k)).collect();
        polynomials
            .push(vec![(exponents, Exact::one()), (vec![0; unknowns], crate::number::Rational::from(-square).into())]);
    }
    (Equations { unknowns, polynomials }, squares.into_iter().map(|square| Exact::sqrt(&square.into())).collect())
}

fn image(equations: &Equations, form: &[u32], seed: u64, control: &Control) -> Result<(PrimeField, Vec<Part>)> {
    let mut basis = basis_from_seed(equations, seed, control)?;
    let parts = if basis.dimension(control)? == 0 {
        Quotient::new(&mut basis, control)?.parts(form, control)?
    } else {
        Vec::new()
    };
    Ok((basis.field, parts))
}

/// A linear form with small coefficients that takes a different value at each root; small ones lift soonest.
fn separating_form(
    equations: &Equations,
    wanted: &[(usize, usize)],
    rng: &mut fastrand::Rng,
    control: &Control,
) -> Result<Vec<u32>> {
    let n = equations.unknowns;
    for attempt in 0..24 {
        let draw = |k| if attempt == 0 { u32::from(k == n - 1) } else { rng.u32(1..2 << attempt) };
        let form: Vec<u32> = (0..n).map(draw).collect();
        if pattern(&image(equations, &form, rng.u64(..), control)?.1) == wanted {
            return Ok(form);
        }
    }
    Err(Error::failed("the counts of the roots modulo different primes disagree"))
}

/// The polynomial's coefficients and then each numerator's, all of one length.
fn flattened(part: &Part) -> Vec<u32> {
    let padded =
        |p: &Vec<u32>| p.iter().copied().chain(std::iter::repeat(0)).take(part.polynomial.len()).collect::<Vec<_>>();
    [&part.polynomial].into_iter().chain(&part.numerators).flat_map(padded).collect()
}

/// The integers that the residues stand for, up to a common denominator, if there are enough primes to tell.
fn reconstructed(remainders: &Remainders, control: &Control) -> Result<Option<Vec<BigInt>>> {
    let (mut denominator, mut integers) = (BigInt::one(), Vec::<BigInt>::new());
    for value in &remainders.values {
        control.check()?;
        let Some(fraction) = rational_reconstruction(&(value * &denominator), &remainders.modulus) else {
            return Ok(None);
        };
        if !fraction.is_integer() {
            integers.iter_mut().chain([&mut denominator]).for_each(|c| *c *= fraction.denominator());
        }
        integers.push(fraction.numerator());
    }
    Ok(Some(integers))
}

/// Representations of the roots whose multiplicities are `needed`, given how many roots have each multiplicity. Those
/// for which `verify` holds are proved by substitution; the others have only been confirmed by a further prime.
pub(super) fn lift(
    original: &Equations,
    multiplicities: &[(usize, usize)],
    needed: impl Fn(usize) -> bool,
    verify: impl Fn(usize) -> bool,
    control: &Control,
) -> Result<Vec<Representation>> {
    let (equations, constants) = rationalized(original);
    let wanted: Vec<_> =
        multiplicities.iter().map(|&(multiplicity, roots)| (multiplicity, roots << constants.len())).collect();
    let mut rng = equations.rng();
    control.begin("eliminating exactly", 0);
    let form = separating_form(&equations, &wanted, &mut rng, control)?;
    let open = (0..wanted.len()).filter(|&k| needed(wanted[k].0));
    let mut open: Vec<_> = open.map(|k| (k, Remainders::new((wanted[k].1 + 1) * (equations.unknowns + 1)))).collect();
    let (mut lifted, mut primes) = (Vec::new(), 0usize);
    while !open.is_empty() {
        let seeds: Vec<u64> = (0..(primes / 3).max(4)).map(|_| rng.u64(..)).collect();
        primes += seeds.len();
        control.allow(Limit::Number, 15.0 * primes as f64)?;
        control
            .allow_numbers(open.iter().map(|open| open.1.values.len()).sum::<usize>() as f64, 31.0 * primes as f64)?;
        let images = seeds.par_iter().map(|&seed| image(&equations, &form, seed, control));
        let mut images: Vec<_> = images.collect::<Result<_>>()?;
        images.retain(|image| pattern(&image.1) == wanted);
        let Some(((field, parts), others)) = images.split_last() else { continue };
        for (k, mut remainders) in std::mem::take(&mut open) {
            remainders.include(
                &others.iter().map(|(field, parts)| (*field, flattened(&parts[k]))).collect::<Vec<_>>(),
                control,
            )?;
            let (residues, length) = (flattened(&parts[k]), wanted[k].1 + 1);
            let confirmed = |integers: &Vec<BigInt>| {
                let scale = field.of_integer(&integers[length - 1]);
                scale != 0
                    && integers
                        .iter()
                        .zip(&residues)
                        .all(|(c, &residue)| field.of_integer(c) == field.mul(scale, residue))
            };
            if let Some(integers) = reconstructed(&remainders, control)?.filter(confirmed) {
                let representation = Representation::new(wanted[k].0, &integers, length, constants.clone());
                if !verify(wanted[k].0) || representation.solves(&equations, control)? {
                    lifted.push(representation);
                    continue;
                }
            }
            remainders.include(&[(*field, residues)], control)?;
            open.push((k, remainders));
        }
    }
    Ok(lifted)
}
