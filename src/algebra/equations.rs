//! A numeric system as lists of terms, in unknowns that are only numbered.

use nalgebra::{DMatrix, DVector};

use crate::error::Result;
use crate::number::{Exact, Fingerprint, Ring};
use crate::poly::{Polynomial, Symbol, System};

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub exponents: Vec<u32>,
    /// Never zero.
    pub coefficient: Exact,
}

impl Term {
    pub fn new(exponents: impl IntoIterator<Item = u32>, coefficient: Exact) -> Self {
        Self { exponents: exponents.into_iter().collect(), coefficient }
    }

    pub fn degree(&self) -> u32 {
        self.exponents.iter().sum()
    }

    /// The base-2 logarithm of the coefficient's modulus.
    pub fn log_size(&self) -> f64 {
        self.coefficient.log_size()
    }

    /// The coefficients of terms in one unknown, from the constant term up.
    pub fn dense(terms: &[Self]) -> Vec<Exact> {
        let mut coefficients =
            vec![Exact::zero(); terms.iter().map(|term| term.degree() as usize + 1).max().unwrap_or(0)];
        terms.iter().for_each(|term| coefficients[term.degree() as usize] = term.coefficient.clone());
        coefficients
    }

    pub fn derivative(&self, unknown: usize) -> Option<Self> {
        let (mut exponents, power) = (self.exponents.clone(), self.exponents[unknown]);
        exponents[unknown] = power.checked_sub(1)?;
        Some(Self { exponents, coefficient: self.coefficient.times(&Exact::from_i64(power.into())) })
    }
}

/// Nonzero polynomials with exact coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Equations {
    pub unknowns: usize,
    pub polynomials: Vec<Vec<Term>>,
}

impl Equations {
    /// The system must have no parameters.
    pub fn new(system: &System) -> Result<Self> {
        let terms = |p: &Polynomial| Self::terms_of(p, system.unknowns());
        let polynomials = system.exact().iter().filter(|p| !p.is_zero()).map(terms).collect::<Result<_>>()?;
        Ok(Self { unknowns: system.unknowns().len(), polynomials })
    }

    /// The unknowns must be all its symbols.
    pub fn terms_of(p: &Polynomial, unknowns: &[Symbol]) -> Result<Vec<Term>> {
        p.terms().iter().map(|(monomial, c)| Ok(Term::new(monomial.exponents(unknowns), c.to_exact()?))).collect()
    }

    /// From PHCpack's syntax, with the unknowns in natural order.
    #[cfg(test)]
    pub fn parse(equations: &[&str]) -> Self {
        Self::new(&System::from_polynomials(crate::polynomials(equations)).unwrap()).unwrap()
    }

    pub fn is_square(&self) -> bool {
        self.polynomials.len() == self.unknowns
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &Exact> {
        self.polynomials.iter().flatten().map(|term| &term.coefficient)
    }

    pub fn is_real(&self) -> bool {
        self.coefficients().all(Exact::is_real)
    }

    pub fn degrees(&self) -> Vec<u32> {
        self.polynomials.iter().map(|p| p.iter().map(Term::degree).max().unwrap_or(0)).collect()
    }

    /// The product of the degrees, which no square system's isolated roots can exceed.
    pub fn bezout(&self) -> f64 {
        self.degrees().into_iter().map(f64::from).product()
    }

    /// Whether each equation is seen to have an unknown of its own to the power of its degree. The mixed volume is then
    /// Bézout's number.
    pub fn has_leading_powers(&self) -> bool {
        let mut is_taken = vec![false; self.unknowns];
        self.polynomials.iter().zip(self.degrees()).all(|(p, degree)| {
            let own = (0..self.unknowns).find(|&k| !is_taken[k] && p.iter().any(|term| term.exponents[k] == degree));
            own.map(|k| is_taken[k] = true).is_some()
        })
    }

    pub fn terms(&self) -> usize {
        self.polynomials.iter().map(Vec::len).sum()
    }

    pub fn height(&self) -> f64 {
        self.coefficients().map(Exact::height).fold(0.0, f64::max)
    }

    /// Random choices that depend on the equations.
    pub fn rng(&self) -> fastrand::Rng {
        let mut fingerprint = Fingerprint::default();
        self.polynomials.iter().for_each(|p| fingerprint.add(&p.len()));
        for term in self.polynomials.iter().flatten() {
            fingerprint.add(&term.exponents);
            fingerprint.add_number(&term.coefficient);
        }
        fingerprint.rng()
    }

    /// The partial derivatives, with the equation running fastest, as a matrix is stored.
    pub fn jacobian(&self) -> Vec<Vec<Term>> {
        let derivative = |p: &Vec<Term>, k: usize| p.iter().filter_map(|term| term.derivative(k)).collect();
        (0..self.unknowns).flat_map(|k| self.polynomials.iter().map(move |p| derivative(p, k))).collect()
    }

    /// With one more unknown, the last, that gives all terms of an equation the same degree.
    pub fn homogenized(&self) -> Self {
        let mut polynomials = self.polynomials.clone();
        for (p, degree) in polynomials.iter_mut().zip(self.degrees()) {
            p.iter_mut().for_each(|term| term.exponents.push(degree - term.degree()));
        }
        Self { unknowns: self.unknowns + 1, polynomials }
    }

    /// The powers of two for the unknowns that make the coefficients of each equation most nearly equal, in the sense
    /// of least squares on their logarithms.
    pub fn balancing_scales(&self) -> Vec<i64> {
        /// Picks the smallest of equally good scales, and changes no others by as much as a bit.
        const RIDGE: f64 = 1e-6;
        let n = self.unknowns;
        let (mut normal, mut right) = (DMatrix::identity(n, n) * RIDGE, DVector::zeros(n));
        for p in &self.polynomials {
            let mean = |part: &dyn Fn(&Term) -> f64| p.iter().map(part).sum::<f64>() / p.len() as f64;
            let centre = DVector::from_fn(n, |k, _| mean(&|term| term.exponents[k].into()));
            // The rows add up to zero, so the mean of the sizes drops out.
            for term in p {
                let row = DVector::from_fn(n, |k, _| f64::from(term.exponents[k]) - centre[k]);
                normal.ger(1.0, &row, &row, 1.0);
                right.axpy(-term.log_size(), &row, 1.0);
            }
        }
        let scales = normal.cholesky().map_or_else(|| DVector::zeros(n), |factors| factors.solve(&right));
        scales.iter().map(|scale| scale.round() as i64).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scales_undo_a_change_of_units() {
        assert_eq!(
            Equations::parse(&["(x/2^40)^2 + 2^7*y - 1", "2^90*(x/2^40*2^7*y - 1)"]).balancing_scales(),
            [40, -7]
        );
    }
}
