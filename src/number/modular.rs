//! Prime fields of 31 bits, the images of exact numbers in them, and the way back.

use num_bigint::BigInt;

use super::{Exact, Rational, Ring};

/// The integers modulo a prime between 2³⁰ and 2³¹. Residues are `u32`s below the prime.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PrimeField {
    prime: u64,
    /// ⌊2⁶⁴/prime⌋, for Barrett's reduction.
    reciprocal: u64,
}

impl PrimeField {
    pub fn new(prime: u32) -> Self {
        Self { prime: prime.into(), reciprocal: u64::MAX / u64::from(prime) }
    }

    /// A random prime field.
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        loop {
            let field = Self::new(rng.u32(1 << 30..1 << 31) | 1);
            if field.has_prime_order() {
                return field;
            }
        }
    }

    /// Miller and Rabin's test, which the bases 2, 7 and 61 make a proof below 2³².
    fn has_prime_order(self) -> bool {
        let minus_one = self.prime() - 1;
        let twos = minus_one.trailing_zeros();
        [2, 7, 61].into_iter().all(|base| {
            let first = self.power(base, (minus_one >> twos).into());
            let mut squares = std::iter::successors(Some(first), |&x| Some(self.mul(x, x))).take(twos as usize);
            first == 1 || squares.any(|x| x == minus_one)
        })
    }

    #[inline(always)]
    pub fn prime(self) -> u32 {
        self.prime as u32
    }

    #[inline(always)]
    pub fn reduce(self, value: u64) -> u32 {
        let rest = value - ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64 * self.prime;
        rest.min(rest.wrapping_sub(self.prime)) as u32
    }

    #[inline(always)]
    pub fn add(self, a: u32, b: u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.prime()))
    }

    #[inline(always)]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime()))
    }

    #[inline(always)]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    /// `target` += `factor`·`source`, by Shoup's multiplication, which vectorizes.
    #[inline(always)]
    pub fn add_multiple(self, target: &mut [u32], factor: u32, source: &[u32]) {
        let (prime, scaled) = (self.prime(), (u64::from(factor) << 32) / self.prime);
        for (target, &x) in target.iter_mut().zip(source) {
            let quotient = ((scaled * u64::from(x)) >> 32) as u32;
            let product = factor.wrapping_mul(x).wrapping_sub(quotient.wrapping_mul(prime));
            *target = self.add(*target, product.min(product.wrapping_sub(prime)));
        }
    }

    #[inline(always)]
    pub fn dot(self, a: &[u32], b: &[u32]) -> u32 {
        // Four products fit in a word, so the two halves of the sum are taken only once for each four.
        let length = a.len().min(b.len());
        let (quarter, mut low, mut high) = (length / 4, 0u64, 0u64);
        let [a0, a1, a2, a3] = [0, 1, 2, 3].map(|k| &a[k * quarter..][..quarter]);
        let [b0, b1, b2, b3] = [0, 1, 2, 3].map(|k| &b[k * quarter..][..quarter]);
        let product = |a: u32, b: u32| u64::from(a) * u64::from(b);
        for k in 0..quarter {
            let sum = product(a0[k], b0[k]) + product(a1[k], b1[k]) + product(a2[k], b2[k]) + product(a3[k], b3[k]);
            (low, high) = (low + (sum & 0xffff_ffff), high + (sum >> 32));
        }
        let rest: u64 = (4 * quarter..length).map(|k| product(a[k], b[k])).sum();
        (low, high) = (low + (rest & 0xffff_ffff), high + (rest >> 32));
        self.add(self.reduce(u64::from(self.reduce(high)) << 32), self.reduce(low))
    }

    pub fn power(self, mut base: u32, mut exponent: u64) -> u32 {
        let mut result = 1;
        while exponent > 0 {
            if exponent % 2 == 1 {
                result = self.mul(result, base);
            }
            (base, exponent) = (self.mul(base, base), exponent / 2);
        }
        result
    }

    /// The inverse of a nonzero residue.
    pub fn inverse(self, value: u32) -> u32 {
        let (mut above, mut rest, mut before, mut factor) = (self.prime(), value, 0i64, 1i64);
        while rest > 1 {
            (above, rest, before, factor) = (rest, above % rest, factor, before - i64::from(above / rest) * factor);
        }
        factor.rem_euclid(self.prime as i64) as u32
    }

    /// The inverses of many residues for the price of one; `None` if one is zero.
    pub fn inverses(self, values: &[u32]) -> Option<Vec<u32>> {
        let mut product = 1;
        let mut inverses: Vec<u32> = values
            .iter()
            .map(|&x| {
                let before = product;
                product = self.mul(product, x);
                before
            })
            .collect();
        let mut rest = self.inverse(Some(product).filter(|&product| product != 0)?);
        for (inverse, &x) in inverses.iter_mut().zip(values).rev() {
            (*inverse, rest) = (self.mul(*inverse, rest), self.mul(rest, x));
        }
        Some(inverses)
    }

    /// 1, x, x², …, so many of them.
    pub fn powers(self, x: u32, count: usize) -> Vec<u32> {
        std::iter::successors(Some(1), |&power| Some(self.mul(power, x))).take(count).collect()
    }

    /// Montgomery's form of a residue is its product with this, 2³².
    pub fn montgomery_one(self) -> u32 {
        self.reduce(1 << 32)
    }

    /// The product of a residue and one in Montgomery's form. Unlike `mul`, it vectorizes.
    #[inline(always)]
    pub fn montgomery_product(self) -> impl Fn(u32, u32) -> u32 + Copy {
        // Each step of Newton's method doubles the correct bits of the inverse modulo 2³², of which the prime has three.
        let prime = self.prime();
        let inverse =
            (0..4).fold(prime, |x, _| x.wrapping_mul(2u32.wrapping_sub(prime.wrapping_mul(x)))).wrapping_neg();
        move |a, b| {
            let product = u64::from(a) * u64::from(b);
            let rest = ((product + u64::from((product as u32).wrapping_mul(inverse)) * u64::from(prime)) >> 32) as u32;
            rest.min(rest.wrapping_sub(prime))
        }
    }

    /// A square root, by Tonelli and Shanks.
    fn square_root(self, value: u32) -> Option<u32> {
        let is_square = |x| self.power(x, self.prime / 2) == 1;
        if !is_square(value) {
            return None;
        }
        let mut twos = (self.prime - 1).trailing_zeros();
        let odd = (self.prime - 1) >> twos;
        let mut generator = self.power((2..).find(|&x| !is_square(x))?, odd);
        let (mut root, mut defect) = (self.power(value, odd.div_ceil(2)), self.power(value, odd));
        while defect != 1 {
            let order = (1..twos).find(|&k| self.power(defect, 1 << k) == 1)?;
            let factor = self.power(generator, 1 << (twos - order - 1));
            (twos, generator) = (order, self.mul(factor, factor));
            (root, defect) = (self.mul(root, factor), self.mul(defect, generator));
        }
        Some(root)
    }

    pub fn of_integer(self, value: &BigInt) -> u32 {
        let digits = value.iter_u32_digits().rev();
        let magnitude = digits.fold(0, |rest, digit| self.reduce(u64::from(rest) << 32 | u64::from(digit)));
        if value.sign() == num_bigint::Sign::Minus { self.sub(0, magnitude) } else { magnitude }
    }

    /// `None` if the prime divides the denominator.
    pub fn of_rational(self, value: &Rational) -> Option<u32> {
        let small = |x: i64| if x < 0 { self.sub(0, self.reduce(x.unsigned_abs())) } else { self.reduce(x as u64) };
        let (above, below) = match value.small_parts() {
            Some((a, b)) => (small(a), small(b)),
            None => (self.of_integer(&value.numerator()), self.of_integer(&value.denominator())),
        };
        (below != 0).then(|| if below == 1 { above } else { self.mul(above, self.inverse(below)) })
    }
}

/// A ring homomorphism into a prime field, from some exact numbers and all that they generate.
#[derive(Clone, Debug)]
pub(crate) struct Embedding {
    pub field: PrimeField,
    generators: Vec<BigInt>,
    roots: Vec<u32>,
    unit: u32,
}

impl Embedding {
    /// Each generator is a square modulo half of the primes, so the search doubles in length with each.
    const MOST_GENERATORS: usize = 16;

    /// A random embedding that is defined on all the `values` and sends no nonzero one to zero.
    pub fn random(values: &[&Exact], rng: &mut fastrand::Rng, control: &crate::Control) -> crate::Result<Self> {
        let generators = Exact::generators(values.iter().copied());
        if generators.len() > Self::MOST_GENERATORS {
            let message = format!("the coefficients hold more than {} independent square roots", Self::MOST_GENERATORS);
            return Err(crate::Error::failed(message).with_help("round them to rationals with exact(float(...))"));
        }
        let complex = values.iter().any(|value| !value.is_real());
        loop {
            control.check()?;
            let field = PrimeField::random(rng);
            let unit = if complex { field.square_root(field.prime() - 1) } else { Some(0) };
            let roots: Option<Vec<u32>> = generators.iter().map(|g| field.square_root(field.of_integer(g))).collect();
            let (Some(unit), Some(roots)) = (unit, roots) else { continue };
            let embedding = Self { field, generators: generators.clone(), roots, unit };
            if values.iter().all(|value| value.is_zero() || embedding.image(value).is_some_and(|image| image != 0)) {
                return Ok(embedding);
            }
        }
    }

    /// The same, and so are all its conjugates.
    pub fn with_conjugates(
        values: &[&Exact],
        rng: &mut fastrand::Rng,
        control: &crate::Control,
    ) -> crate::Result<Self> {
        loop {
            let embedding = Self::random(values, rng, control)?;
            let is_faithful = |other: Self| {
                control.check().is_ok() && values.iter().all(|value| value.is_zero() || other.image(value) != Some(0))
            };
            if embedding.conjugates().skip(1).all(is_faithful) {
                return Ok(embedding);
            }
        }
    }

    /// The images of the square roots, and then of the imaginary unit if that is needed.
    fn signed(&self) -> impl Iterator<Item = u32> {
        self.roots.iter().copied().chain((self.unit != 0).then_some(self.unit))
    }

    /// One for each choice of their signs. The bits of its number say which are changed.
    pub fn conjugates(&self) -> impl Iterator<Item = Self> {
        (0..1usize << self.signed().count()).map(|choice| {
            let mut conjugate = self.clone();
            for (k, root) in conjugate.roots.iter_mut().chain([&mut conjugate.unit]).enumerate() {
                *root = if choice >> k & 1 == 1 { self.field.sub(0, *root) } else { *root };
            }
            conjugate
        })
    }

    /// The products of those square roots, in the same order: a basis of the field that the values generate.
    pub fn basis(values: &[&Exact]) -> Vec<Exact> {
        let roots = Exact::generators(values.iter().copied())
            .into_iter()
            .take(Self::MOST_GENERATORS)
            .map(|g| Exact::sqrt(&g.into()));
        let mut basis = vec![Exact::one()];
        for root in roots.chain(values.iter().any(|value| !value.is_real()).then(Exact::im)) {
            basis.extend(basis.iter().map(|element| element.times(&root)).collect::<Vec<_>>());
        }
        basis
    }

    /// From the images of some numbers under each conjugate, the images of their coordinates in that basis.
    pub fn coordinates(&self, mut images: Vec<Vec<u32>>) -> Vec<Vec<u32>> {
        let (field, half) = (self.field, self.field.inverse(2));
        for (k, root) in self.signed().enumerate() {
            let scale = field.mul(half, field.inverse(root));
            for pair in images.chunks_exact_mut(2 << k) {
                let (plus, minus) = pair.split_at_mut(1 << k);
                for (a, b) in plus.iter_mut().flatten().zip(minus.iter_mut().flatten()) {
                    (*a, *b) = (field.mul(field.add(*a, *b), half), field.mul(field.sub(*a, *b), scale));
                }
            }
        }
        images
    }

    /// `None` if the prime divides a denominator.
    pub fn image(&self, value: &Exact) -> Option<u32> {
        let field = self.field;
        if let Some(rational) = value.as_rational() {
            return field.of_rational(rational);
        }
        value.surds().iter().try_fold(0, |sum, surd| {
            let (coefficient, used) = surd.over_generators(&self.generators);
            let real = used.iter().fold(field.of_rational(&coefficient)?, |x, &k| field.mul(x, self.roots[k]));
            Some(field.add(sum, if surd.imaginary { field.mul(real, self.unit) } else { real }))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primality_test_agrees_with_trial_division() {
        for n in ((1u32 << 30) + 1..).step_by(2).take(300) {
            assert_eq!(PrimeField::new(n).has_prime_order(), (3..=n.isqrt()).all(|k| n % k != 0), "{n}");
        }
    }

    #[test]
    fn an_embedding_respects_products() {
        let root = |n: i64| Exact::sqrt(&n.into());
        let (a, b) = (root(6).plus(&root(-5)), root(10).plus(&Rational::ratio(2, 7).into()));
        let embedding = Embedding::random(&[&a, &b], &mut fastrand::Rng::with_seed(5), &Default::default()).unwrap();
        let image = |x: &Exact| embedding.image(x).unwrap();
        assert_eq!(image(&a.times(&b)), embedding.field.mul(image(&a), image(&b)));
    }
}
