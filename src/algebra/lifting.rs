//! The one driver that lifts numbers from their images modulo primes.

use num_bigint::BigInt;

use super::remainders::{Fractions, Remainders};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::number::{PrimeField, Ring};
use crate::parallel;

/// The wanted numbers modulo one prime. They come in blocks, each of which is finished as early as it can be.
pub(crate) struct Image {
    pub field: PrimeField,
    pub blocks: Vec<Vec<u32>>,
}

/// When a block is finished.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    /// Its numbers are known to be integers of at most so many bits, sign included. The result is then proved.
    Integers { bits: f64 },
    /// Its numbers are integers of unknown size. They are offered to this test, with the number of their block,
    /// whenever they are well below the modulus.
    ShortIntegers(&'a dyn Fn(usize, &Fractions) -> Result<bool>),
    /// Its numbers are fractions of unknown size. A guess that one more prime confirms is offered, with the number
    /// of its block, to this test.
    Fractions(&'a dyn Fn(usize, &Fractions) -> Result<bool>),
}

/// What a random prime adds to the modulus, on average.
const BITS_PER_PRIME: f64 = 30.5;
/// Unlucky primes are very rare, so this many in a row mean that the caller expects the wrong thing.
const MOST_UNLUCKY: usize = 64;

enum Block {
    Open(Remainders),
    Lifted(Fractions),
}

/// `image` draws a prime from a seed and computes modulo it, or gives `None` if that prime is unlucky.
pub(crate) fn lift(
    image: &(dyn Fn(u64) -> Result<Option<Image>> + Sync),
    goal: Goal,
    rng: &mut fastrand::Rng,
    control: &Control,
) -> Result<Vec<Fractions>> {
    let mut blocks: Vec<Block> = Vec::new();
    let (mut primes, mut unlucky) = (0, 0);
    loop {
        let seeds: Vec<u64> = (0..goal.batch(primes)).map(|_| rng.u64(..)).collect();
        primes += seeds.len();
        let open = blocks.iter().map(|block| if let Block::Open(open) = block { open.len() } else { 0 });
        control.allow(Limit::Number, goal.bits_reached(primes))?;
        control.allow_numbers(open.sum::<usize>() as f64, BITS_PER_PRIME * primes as f64)?;
        let images: Vec<Image> = parallel::map(&seeds, |&seed| image(seed))?.into_iter().flatten().collect();
        let Some(first) = images.first() else {
            unlucky += seeds.len();
            if unlucky > MOST_UNLUCKY {
                return Err(Error::failed("the results modulo different primes disagree"));
            }
            continue;
        };
        unlucky = 0;
        if blocks.is_empty() {
            blocks.extend(first.blocks.iter().map(|residues| Block::Open(Remainders::new(residues.len()))));
        }
        for (number, block) in blocks.iter_mut().enumerate() {
            let residues: Vec<_> = images.iter().map(|image| (image.field, &image.blocks[number][..])).collect();
            if let Block::Open(remainders) = block
                && let Some(lifted) = goal.advance(number, remainders, &residues, control)?
            {
                *block = Block::Lifted(lifted);
            }
        }
        // That there is nothing to lift must be confirmed too.
        let is_confirmed = !blocks.is_empty() || images.len() > 1;
        if is_confirmed && blocks.iter().all(|block| matches!(block, Block::Lifted(_))) {
            let lifted = |block| if let Block::Lifted(fractions) = block { Some(fractions) } else { None };
            return Ok(blocks.into_iter().filter_map(lifted).collect());
        }
    }
}

impl Goal<'_> {
    /// How many primes to try next.
    fn batch(self, used: usize) -> usize {
        /// Growing by a third keeps both the wasted primes and the failed guesses to a fraction of the work.
        const GROWTH: usize = 3;
        const FEWEST: usize = 2;
        match self {
            Self::Integers { bits } => ((bits / BITS_PER_PRIME).ceil() as usize).saturating_sub(used).max(1),
            Self::ShortIntegers(_) => (used / GROWTH).max(1),
            Self::Fractions(_) => (used / GROWTH).max(FEWEST),
        }
    }

    /// The length of the numbers that so many primes are used for.
    fn bits_reached(self, primes: usize) -> f64 {
        match self {
            Self::Integers { bits } => bits,
            Self::ShortIntegers(_) => BITS_PER_PRIME * primes as f64,
            Self::Fractions(_) => BITS_PER_PRIME / 2.0 * primes as f64,
        }
    }

    /// Takes in more residues of one block, and gives its numbers if they are now known.
    fn advance(
        self,
        number: usize,
        remainders: &mut Remainders,
        residues: &[(PrimeField, &[u32])],
        control: &Control,
    ) -> Result<Option<Fractions>> {
        match self {
            Self::Integers { bits } => {
                remainders.include(residues, control)?;
                let integers = || Fractions { numerators: remainders.balanced(), denominator: BigInt::one() };
                Ok((remainders.known_bits() as f64 >= bits).then(integers))
            }
            Self::ShortIntegers(accepts) => {
                /// Each number is this short by chance once in 16 times.
                const SPARE_BITS: u64 = 4;
                remainders.include(residues, control)?;
                let guess = Fractions { numerators: remainders.balanced(), denominator: BigInt::one() };
                let is_short = guess.numerators.iter().all(|c| c.bits() + SPARE_BITS <= remainders.known_bits());
                Ok((is_short && accepts(number, &guess)?).then_some(guess))
            }
            Self::Fractions(accepts) => {
                let (earlier, witness) = residues.split_at(residues.len() - 1);
                remainders.include(earlier, control)?;
                let (field, image) = witness[0];
                match remainders.fractions(control)? {
                    Some(guess) if guess.has_image(field, image) && accepts(number, &guess)? => Ok(Some(guess)),
                    _ => remainders.include(witness, control).map(|()| None),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::number::Rational;

    /// Lifts blocks of known numbers, with every third prime called unlucky.
    fn round_trip(blocks: &[Vec<Rational>], goal: Goal) -> Vec<Vec<Rational>> {
        let image = |seed: u64| {
            let field = PrimeField::random(&mut fastrand::Rng::with_seed(seed));
            let residues = |block: &Vec<Rational>| block.iter().map(|x| field.of_rational(x).unwrap()).collect();
            Ok((!seed.is_multiple_of(3)).then(|| Image { field, blocks: blocks.iter().map(residues).collect() }))
        };
        let lifted = lift(&image, goal, &mut fastrand::Rng::with_seed(1), &Control::default()).unwrap();
        let values = |block: &Fractions| {
            block.numerators.iter().map(|c| Rational::reduced(c.clone(), block.denominator.clone())).collect()
        };
        lifted.iter().map(values).collect()
    }

    #[test]
    fn integers_come_back_at_the_edge_of_their_bound() {
        for bits in (2..400).step_by(13) {
            let largest = Rational::power_of_two(bits - 1).minus(&Ring::one());
            let blocks = [vec![largest.negated(), Ring::zero(), largest]];
            assert_eq!(round_trip(&blocks, Goal::Integers { bits: bits as f64 }), blocks);
        }
    }

    #[test]
    fn fractions_come_back_and_a_refused_guess_is_offered_again() {
        let long = Rational::ratio(-7, 11).power(301);
        let blocks = [vec![Rational::ratio(1, 3), long, Rational::ratio(5, 2)], vec![Rational::ratio(2, 9)]];
        let offers = Cell::new(0);
        let accepts = |block: usize, _: &Fractions| Ok(block == 0 || offers.replace(offers.get() + 1) == 2);
        assert_eq!(round_trip(&blocks, Goal::Fractions(&accepts)), blocks);
        assert_eq!(offers.get(), 3);
    }

    #[test]
    fn no_lucky_prime_is_a_failure_and_no_hang() {
        let goal = Goal::Integers { bits: 10.0 };
        assert!(lift(&|_| Ok(None), goal, &mut fastrand::Rng::with_seed(1), &Control::default()).is_err());
    }
}
