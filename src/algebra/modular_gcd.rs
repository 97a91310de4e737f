//! The greatest common divisor of sparse polynomials over a prime field.
//!
//! With values for all unknowns but one, Euclid's algorithm gives the monic image of the divisor. Scaled by the common
//! divisor of the leading coefficients, these images are the values of one polynomial, which is interpolated.

use super::interpolation::{Sampler, interpolate};
use super::modular::ModularPolynomial;
use super::sparse::{Progression, SparsePolynomial, Walk};
use crate::control::Control;
use crate::error::Result;
use crate::number::PrimeField;
use crate::order::Order;

pub(super) struct Euclid<'a> {
    pub field: PrimeField,
    pub rng: fastrand::Rng,
    pub control: &'a Control,
}

/// A polynomial in one main unknown.
type Coefficients = Vec<SparsePolynomial>;

/// Unlucky choices give `None`.
impl Euclid<'_> {
    /// The monic divisor of two nonzero polynomials. It is very probably right. What is proved is that no common divisor
    /// has a higher degree in any unknown, so if it divides both it is the greatest.
    pub fn gcd(&mut self, mut a: SparsePolynomial, mut b: SparsePolynomial) -> Result<Option<SparsePolynomial>> {
        self.control.check()?;
        let shared: Vec<u32> = a.strip().into_iter().zip(b.strip()).map(|(a, b)| a.min(b)).collect();
        if a.len() == 1 || b.len() == 1 {
            return Ok(Some(SparsePolynomial::monomial(shared)));
        }
        let degrees = [a.degrees(), b.degrees()];
        let Some(bounds) = self.degree_bounds([&a, &b], &degrees)? else { return Ok(None) };
        let found = match () {
            () if bounds.iter().all(|&bound| bound == 0) => Some(SparsePolynomial::monomial(bounds.clone())),
            () if bounds == degrees[0] => Some(a),
            () if bounds == degrees[1] => Some(b),
            () => {
                // An unknown that the divisor does not hold may as well have a value.
                let value = |&bound: &u32| if bound == 0 { self.rng.u32(2..self.field.prime()) } else { 1 };
                let point: Vec<u32> = bounds.iter().map(value).collect();
                let [a, b] = [a, b].map(|p| p.specialized(&point, self.field));
                if a.len() == 0 || b.len() == 0 {
                    return Ok(None);
                }
                stacker::maybe_grow(64 << 10, 1 << 20, || self.interpolated([&a, &b], &degrees, &bounds))?
            }
        };
        let Some(mut found) = found.filter(|found| found.len() > 0 && found.degrees() == bounds) else {
            return Ok(None);
        };
        for exponents in found.exponents.chunks_exact_mut(shared.len()) {
            exponents.iter_mut().zip(&shared).for_each(|(e, shared)| *e += shared);
        }
        Ok(Some(found.monic(self.field)))
    }

    /// The divisor's degree in each unknown is at most that of an image in which no leading coefficient vanishes.
    fn degree_bounds(&mut self, pair: [&SparsePolynomial; 2], degrees: &[Vec<u32>; 2]) -> Result<Option<Vec<u32>>> {
        let field = self.field;
        let point: Vec<u32> = (0..pair[0].unknowns).map(|_| self.rng.u32(1..field.prime())).collect();
        let values = pair.map(|p| p.term_values(&point, field));
        let bound = |k: usize| {
            self.control.check()?;
            if degrees[0][k].min(degrees[1][k]) == 0 {
                return Ok(Some(0));
            }
            // The main unknown's own value only scales it.
            let images = [0, 1].map(|side| pair[side].gathered(&values[side], k, field));
            let keeps_degree = (0..2).all(|side| images[side].degree() == degrees[side][k] as usize);
            Ok(keeps_degree.then(|| images[0].gcd(&images[1]).degree() as u32))
        };
        (0..point.len()).map(bound).collect()
    }

    fn interpolated(
        &mut self,
        pair: [&SparsePolynomial; 2],
        degrees: &[Vec<u32>; 2],
        bounds: &[u32],
    ) -> Result<Option<SparsePolynomial>> {
        // A high degree in the main unknown leaves few terms in each coefficient.
        let main = (0..bounds.len()).max_by_key(|&k| bounds[k]).expect("there is an unknown");
        let [a, b] = pair.map(|p| p.coefficients_in(main));
        let Some(leading) = self.gcd(a[a.len() - 1].clone(), b[b.len() - 1].clone())? else { return Ok(None) };
        let widened = |(k, more): (usize, u32)| match bounds[k] {
            bound @ 1.. if k != main => (bound + more).min(degrees[0][k]).min(degrees[1][k]),
            _ => 0,
        };
        let wide: Vec<u32> = leading.degrees().into_iter().enumerate().map(widened).collect();
        let (one, degree) = (SparsePolynomial::monomial(vec![0; bounds.len()]), bounds[main] as usize);
        let mut scale = [leading, one.clone(), one];
        let Some(multiple) = self.scaled_images([&a, &b], &scale, degree, &wide)? else { return Ok(None) };
        let found = SparsePolynomial::from_coefficients(&multiple, main);
        if found.degrees() == bounds {
            return Ok(Some(found));
        }
        // The leading coefficients share more than the divisor's. The excess is in the content, beside the true one.
        let Some(content) = self.gcd_of_all(multiple)? else { return Ok(None) };
        let all = [content.clone()].into_iter().chain(a.iter().chain(&b).cloned());
        let Some(true_content) = self.gcd_of_all(all.collect())? else { return Ok(None) };
        (scale[1], scale[2]) = (true_content, content);
        let found = self.scaled_images([&a, &b], &scale, degree, &wide)?;
        Ok(found.map(|found| SparsePolynomial::from_coefficients(&found, main)))
    }

    /// The monic images, of the given degree, times the first two of `scale` and over the third.
    fn scaled_images(
        &mut self,
        pair: [&Coefficients; 2],
        scale: &[SparsePolynomial; 3],
        degree: usize,
        bounds: &[u32],
    ) -> Result<Option<Coefficients>> {
        let field = self.field;
        let sample = |points: &Progression| -> Sampler {
            let (mut walks, mut scale) = (pair.map(|p| Walk::new(p, points, field)), Walk::new(scale, points, field));
            Box::new(move || {
                let [a, b] = walks.each_mut().map(|walk| ModularPolynomial::new(field, walk.next()));
                let (image, scale) = (a.gcd(&b), scale.next());
                let is_lucky = image.degree() == degree && !scale.contains(&0);
                let factor = field.mul(field.mul(scale[0], scale[1]), field.inverse(scale[2]));
                Ok(is_lucky.then(|| image.scaled(factor).coefficients().to_vec()))
            })
        };
        interpolate(&sample, bounds, field, &mut self.rng, self.control)
    }

    fn gcd_of_all(&mut self, mut all: Vec<SparsePolynomial>) -> Result<Option<SparsePolynomial>> {
        all.retain(|p| p.len() > 0);
        all.order_by_key(|p| std::cmp::Reverse(p.len()));
        let mut divisor = all.pop();
        while let Some((so_far, next)) = divisor.clone().zip(all.pop()) {
            divisor = self.gcd(so_far, next)?;
        }
        Ok(divisor)
    }
}
