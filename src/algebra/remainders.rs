//! Chinese remaindering, and the integers or fractions that remainders stand for.

use num_bigint::BigInt;

use crate::control::Control;
use crate::error::Result;
use crate::number::{PrimeField, Ring, rational_reconstruction};
use crate::parallel;

/// Fractions over one positive denominator.
#[derive(Clone, Debug)]
pub(crate) struct Fractions {
    pub numerators: Vec<BigInt>,
    pub denominator: BigInt,
}

impl Fractions {
    pub(super) fn has_image(&self, field: PrimeField, residues: &[u32]) -> bool {
        let scale = field.of_integer(&self.denominator);
        let matches = |(c, &residue): (&BigInt, &u32)| field.of_integer(c) == field.mul(scale, residue);
        scale != 0 && self.numerators.iter().zip(residues).all(matches)
    }
}

/// Integers known modulo a growing product of primes.
pub(super) struct Remainders {
    modulus: BigInt,
    /// From 0 to the modulus.
    values: Vec<BigInt>,
}

/// One prime of a batch, in Garner's mixed radix.
struct Digit<'a> {
    field: PrimeField,
    residues: &'a [u32],
    /// The product of the batch's earlier primes.
    weight: BigInt,
    over_weight: u32,
    over_modulus: u32,
}

impl Remainders {
    pub fn new(count: usize) -> Self {
        Self { modulus: BigInt::one(), values: vec![BigInt::zero(); count] }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The modulus is at least 2 to this power.
    pub fn known_bits(&self) -> u64 {
        self.modulus.bits() - 1
    }

    /// Adds the residues modulo more primes. A prime that was already used adds nothing.
    pub fn include(&mut self, images: &[(PrimeField, &[u32])], control: &Control) -> Result<()> {
        /// The primes of a batch are first combined among themselves, so that a long value is passed over only once.
        const PRIMES_AT_ONCE: usize = 64;
        const VALUES_FOR_A_THREAD: usize = 8;
        for batch in images.chunks(PRIMES_AT_ONCE) {
            control.check()?;
            let (mut product, mut digits) = (BigInt::one(), Vec::new());
            let modulus =
                &self.modulus % batch.iter().map(|(field, _)| BigInt::from(field.prime())).product::<BigInt>();
            for &(field, residues) in batch {
                let (old, new) = (field.of_integer(&modulus), field.of_integer(&product));
                if old != 0 && new != 0 {
                    let (over_modulus, over_weight) = (field.inverse(old), field.inverse(new));
                    digits.push(Digit { field, residues, weight: product.clone(), over_weight, over_modulus });
                    product *= field.prime();
                }
            }
            parallel::update(&mut self.values, VALUES_FOR_A_THREAD, |k, value| {
                let (rest, mut multiple) = (&*value % &product, BigInt::zero());
                for Digit { field, residues, weight, over_weight, over_modulus } in &digits {
                    let wanted = field.mul(field.sub(residues[k], field.of_integer(&rest)), *over_modulus);
                    multiple += weight * field.mul(field.sub(wanted, field.of_integer(&multiple)), *over_weight);
                }
                *value += &self.modulus * multiple;
            });
            self.modulus *= product;
        }
        Ok(())
    }

    /// The representatives of least absolute value.
    pub fn balanced(&self) -> Vec<BigInt> {
        let half = &self.modulus / 2;
        self.values.iter().map(|value| if *value > half { value - &self.modulus } else { value.clone() }).collect()
    }

    /// The fractions that the values stand for, if there are enough primes to tell. Once the common denominator is
    /// found, the other values cost one product each.
    pub fn fractions(&self, control: &Control) -> Result<Option<Fractions>> {
        let (mut numerators, mut denominator) = (Vec::<BigInt>::new(), BigInt::one());
        for value in &self.values {
            control.check()?;
            let Some(fraction) = rational_reconstruction(&(value * &denominator), &self.modulus) else {
                return Ok(None);
            };
            if !fraction.is_integer() {
                let factor = fraction.denominator();
                numerators.iter_mut().chain([&mut denominator]).for_each(|c| *c *= &factor);
            }
            numerators.push(fraction.numerator());
        }
        Ok(Some(Fractions { numerators, denominator }))
    }
}
