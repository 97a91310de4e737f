//! Polynomials with exact coefficients, from their monic images modulo primes.
//!
//! With square roots or the imaginary unit in the coefficients, each prime is used once for every choice of their
//! signs. Sums and differences of those images give the rational coordinates of each coefficient.

use std::sync::OnceLock;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::lifting::{Goal, Image, lift};
use super::remainders::Fractions;
use super::sparse::SparsePolynomial;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{Embedding, Exact, Fingerprint, Rational, Ring};
use crate::poly::{Monomial, Polynomial, Symbol};

/// Bad luck strikes about once in a million tries.
const ATTEMPTS: usize = 8;

/// The monic polynomials modulo a prime, each with its leading term first; `None` after bad luck.
type Images<'a> = dyn Fn(&Embedding, fastrand::Rng) -> Result<Option<Vec<SparsePolynomial>>> + Sync + 'a;

pub(super) struct Recovery<'a> {
    /// The exact input, whose coefficients no prime may send to zero.
    pub input: &'a [&'a Polynomial],
    /// What the unknowns of the images stand for.
    pub symbols: &'a [Symbol],
    /// For rational input, an integer whose product with each result is known to have integer coefficients. That halves
    /// the primes that are needed, and the results come multiplied by it.
    pub multiple: Option<BigInt>,
    pub images: &'a Images<'a>,
    /// The test of a guess for the result of this number.
    pub accepts: &'a dyn Fn(usize, &Polynomial) -> Result<bool>,
}

/// The monomials of a result, with their places.
struct Support {
    monomials: Vec<Vec<u32>>,
    places: FxHashMap<Vec<u32>, usize>,
}

impl Support {
    fn new(p: &SparsePolynomial) -> Self {
        let monomials: Vec<_> = p.terms().map(|(exponents, _)| exponents.to_vec()).collect();
        Self { places: monomials.iter().cloned().zip(0..).collect(), monomials }
    }

    /// `None` if the image has another shape.
    fn residues(&self, p: &SparsePolynomial) -> Option<Vec<u32>> {
        let mut residues = vec![0; self.monomials.len()];
        for (exponents, c) in p.terms() {
            residues[*self.places.get(exponents)?] = c;
        }
        (residues[0] == 1).then_some(residues)
    }
}

/// Random choices that depend on the input.
pub(crate) fn rng_for(input: &[&Polynomial]) -> fastrand::Rng {
    let mut fingerprint = Fingerprint::default();
    for p in input {
        fingerprint.add(&p.terms().len());
        for ((monomial, _), c) in p.terms().iter().zip(p.exact_scalars()) {
            fingerprint.add(&monomial.degree());
            fingerprint.add_number(c);
        }
    }
    fingerprint.rng()
}

/// Runs a job again while it fails, which only bad luck makes it do.
pub(super) fn persevering<T>(mut job: impl FnMut() -> Result<T>) -> Result<T> {
    for _ in 1..ATTEMPTS {
        match job() {
            Err(Error::Failed { .. }) => {}
            outcome => return outcome,
        }
    }
    job()
}

impl Recovery<'_> {
    /// Fails if the first prime was unlucky.
    pub fn run(&self, rng: &mut fastrand::Rng, control: &Control) -> Result<Vec<Polynomial>> {
        /// A wrong guess is rare, so after this many the images themselves must be wrong.
        const MOST_REFUSALS: usize = 4;
        let numbers: Vec<&Exact> = self.input.iter().flat_map(|p| p.exact_scalars()).collect();
        let (basis, supports) = (Embedding::basis(&numbers), OnceLock::<Vec<Support>>::new());
        let Self { images, multiple, .. } = self;
        let image = |seed: u64| {
            let mut rng = fastrand::Rng::with_seed(seed);
            let embedding = Embedding::with_conjugates(&numbers, &mut rng, control)?;
            let mut conjugates = Vec::new();
            for conjugate in embedding.conjugates() {
                let Some(images) = images(&conjugate, rng.fork())? else { return Ok(None) };
                let supports = supports.get_or_init(|| images.iter().map(Support::new).collect());
                let residues: Option<Vec<_>> =
                    supports.iter().zip(&images).map(|(support, p)| support.residues(p)).collect();
                let Some(residues) = residues.filter(|_| images.len() == supports.len()) else { return Ok(None) };
                conjugates.push(residues);
            }
            let (field, scale) = (embedding.field, multiple.as_ref().map_or(1, |m| embedding.field.of_integer(m)));
            let block = |k: usize| {
                let coordinates =
                    embedding.coordinates(conjugates.iter_mut().map(|all| std::mem::take(&mut all[k])).collect());
                coordinates.into_iter().flatten().map(|c| field.mul(c, scale)).collect()
            };
            Ok(Some(Image { field, blocks: (0..supports.get().map_or(0, Vec::len)).map(block).collect() }))
        };
        let built = |k: usize, fractions: &Fractions| {
            self.built(&supports.get().expect("an image has set them")[k], &basis, fractions)
        };
        let (refusals, accepted) = (std::cell::Cell::new(0), std::cell::RefCell::new(FxHashMap::default()));
        let accepts = |k: usize, fractions: &Fractions| {
            let guess = built(k, fractions);
            if (self.accepts)(k, &guess)? {
                accepted.borrow_mut().insert(k, guess);
                return Ok(true);
            }
            let is_hopeless =
                refusals.replace(refusals.get() + 1) >= MOST_REFUSALS * supports.get().map_or(1, Vec::len);
            if is_hopeless { Err(Error::failed("the results modulo primes do not lift")) } else { Ok(false) }
        };
        let goal = if self.multiple.is_some() { Goal::ShortIntegers(&accepts) } else { Goal::Fractions(&accepts) };
        let count = lift(&image, goal, rng, control)?.len();
        let mut accepted = accepted.take();
        Ok((0..count).filter_map(|k| accepted.remove(&k)).collect())
    }

    fn built(&self, support: &Support, basis: &[Exact], fractions: &Fractions) -> Polynomial {
        let count = support.monomials.len();
        let term = |(place, exponents): (usize, &Vec<u32>)| {
            let mut c = Exact::zero();
            for (element, numerator) in basis.iter().zip(fractions.numerators[place..].iter().step_by(count)) {
                c.add_product(element, &Rational::reduced(numerator.clone(), fractions.denominator.clone()).into());
            }
            (Monomial::new(self.symbols.iter().copied().zip(exponents.iter().copied())), c.into())
        };
        Polynomial::from_terms(support.monomials.iter().enumerate().map(term))
    }
}
