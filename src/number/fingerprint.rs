//! Random choices that depend on the input.

use std::hash::{Hash, Hasher};

use siphasher::sip::SipHasher24;

use super::{Exact, Rational};

/// A hash of the input, so that choices are the same on every run. It must not be invertible, or an input could be
/// built to be unlucky for its own primes.
#[derive(Default)]
pub(crate) struct Fingerprint(SipHasher24);

impl Fingerprint {
    pub fn add(&mut self, part: &impl Hash) {
        part.hash(&mut self.0);
    }

    pub fn add_number(&mut self, number: &Exact) {
        if let Some(parts) = number.as_rational().and_then(Rational::small_parts) {
            return self.add(&parts);
        }
        number.surds().iter().for_each(|surd| self.add(&(surd.imaginary, &surd.radicand, &surd.coefficient)));
    }

    pub fn rng(&self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.0.finish())
    }
}
