//! What an exact matrix polynomial reveals modulo primes: its normal rank, and how many finite eigenvalues it has.
//!
//! A leading coefficient that is invertible modulo one prime proves both. Otherwise two primes must agree. They come
//! from a hash of the matrix, and each errs only by hitting a root of some polynomial of low degree.

use crate::algebra::ModularPolynomial;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Matrix, MatrixPolynomial, modular_determinant, modular_rank};
use crate::number::{Embedding, Exact, Fingerprint, PrimeField, Ring, Scalar};
use crate::poly::{Polynomial, Recurrence};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Structure {
    /// The rank at all but finitely many points.
    pub normal_rank: usize,
    /// Absent where counting would cost more than solving the eigenproblem.
    pub finite: Option<Finite>,
}

/// Numbers of finite eigenvalues.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Finite {
    /// Those of a random projection to the normal rank.
    pub all: usize,
    /// Those among them that are the matrix's own.
    pub own: usize,
}

struct Image {
    field: PrimeField,
    coefficients: Vec<Matrix<u32>>,
    recurrence: Recurrence<u32>,
}

impl Image {
    fn at(&self, coefficients: &[Matrix<u32>], x: u32) -> Matrix<u32> {
        let (field, mut values) = (self.field, vec![1]);
        for (k, step) in self.recurrence.steps.iter().enumerate() {
            let first = field.mul(field.add(field.mul(step.alpha, x), step.beta), values[k]);
            values.push(step.gamma.iter().fold(first, |sum, &(j, gamma)| field.add(sum, field.mul(gamma, values[j]))));
        }
        let mut sum = Matrix::zeros(coefficients[0].nrows(), coefficients[0].ncols());
        coefficients
            .iter()
            .zip(values)
            .for_each(|(a, value)| field.add_multiple(sum.as_mut_slice(), value, a.as_slice()));
        sum
    }

    /// The determinant of a random projection, as a polynomial.
    fn determinant(&self, rank: usize, rng: &mut fastrand::Rng, control: &Control) -> Result<ModularPolynomial> {
        let (field, (rows, columns)) = (self.field, self.coefficients[0].shape());
        let mut random = |length| Matrix::from_fn(length, rank, |_, _| rng.u32(..field.prime()));
        let (left, right) = (random(rows), random(columns));
        // aᵀ·b
        let inner = |a: &Matrix<u32>, b: &Matrix<u32>| {
            let n = a.nrows();
            Matrix::from_fn(a.ncols(), b.ncols(), |i, j| {
                field.dot(&a.as_slice()[i * n..][..n], &b.as_slice()[j * n..][..n])
            })
        };
        let projected: Vec<_> = self.coefficients.iter().map(|a| inner(&inner(a, &left), &right)).collect();
        let points = 0..=(rank * (projected.len() - 1)) as u32;
        let values = points.map(|x| modular_determinant(self.at(&projected, x), field, control));
        Ok(ModularPolynomial::interpolating(field, values.collect::<Result<_>>()?))
    }
}

impl Structure {
    pub fn new(matrix: &MatrixPolynomial, control: &Control) -> Result<Self> {
        let recurrence = matrix.basis().recurrence(matrix.degree(), control)?;
        let constants = recurrence
            .steps
            .iter()
            .flat_map(|step| [&step.alpha, &step.beta].into_iter().chain(step.gamma.iter().map(|pair| &pair.1)));
        let numbers = matrix.expansions().iter().flat_map(Polynomial::scalars).chain(constants);
        let numbers: Vec<&Exact> = numbers.filter_map(Scalar::as_exact).collect();
        let mut fingerprint = Fingerprint::default();
        numbers.iter().for_each(|number| fingerprint.add_number(number));
        matrix
            .expansions()
            .iter()
            .for_each(|p| fingerprint.add(&p.terms().iter().map(|(m, _)| m.degree()).collect::<Vec<_>>()));
        Self::agreed(matrix, &numbers, &mut fingerprint.rng(), control)
    }

    fn agreed(
        matrix: &MatrixPolynomial,
        numbers: &[&Exact],
        rng: &mut fastrand::Rng,
        control: &Control,
    ) -> Result<Self> {
        let (rows, columns) = matrix.shape();
        let most = rows * matrix.degree();
        let full = Self { normal_rank: rows, finite: Some(Finite { all: most, own: most }) };
        let mut earlier = Vec::new();
        loop {
            let latest = Self::modulo_a_prime(matrix, &Embedding::random(numbers, rng, control)?, rng, control)?;
            if rows == columns && latest == full || earlier.contains(&latest) {
                return Ok(latest);
            }
            earlier.push(latest);
        }
    }

    fn modulo_a_prime(
        matrix: &MatrixPolynomial,
        embedding: &Embedding,
        rng: &mut fastrand::Rng,
        control: &Control,
    ) -> Result<Self> {
        let (degree, (rows, columns)) = (matrix.degree(), matrix.shape());
        let reduce = |c: &Scalar| c.as_exact().and_then(|c| embedding.image(c)).map_or(i64::zero(), i64::from);
        let numeric = matrix.numeric(reduce, control)?;
        let image = Image {
            field: embedding.field,
            coefficients: numeric.coefficients.iter().map(|a| a.map(|c| c as u32)).collect(),
            recurrence: numeric.recurrence.map(|&c| c as u32),
        };
        let field = image.field;
        let rank = modular_rank(image.at(&image.coefficients, rng.u32(..field.prime())), field, control)?;
        let regular = rank == rows && rank == columns;
        let finite = if regular && modular_rank(image.coefficients[degree].clone(), field, control)? == rank {
            Some(Finite { all: rank * degree, own: rank * degree })
        } else if rank > 100 * degree * degree {
            // Interpolating the determinant would cost more than solving the eigenproblem.
            None
        } else {
            let first = image.determinant(rank, rng, control)?;
            let own =
                if regular { first.degree() } else { first.gcd(&image.determinant(rank, rng, control)?).degree() };
            (!first.is_zero()).then(|| Finite { all: first.degree(), own })
        };
        Ok(Self { normal_rank: rank, finite })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::{Basis, Symbol};

    #[test]
    fn an_unlucky_prime_is_outvoted() {
        let (control, rng) = (Control::default(), fastrand::Rng::with_seed(1));
        let embedding = Embedding::random(&[], &mut rng.clone(), &control).unwrap();
        // The determinant is p·x², for the prime p that is drawn first.
        let x = Symbol::new("x");
        let entry = |c: i64| Polynomial::from(x).scaled(&c.into());
        let entries = Matrix::from_vec(2, 2, [1, 1, 1, 1 + i64::from(embedding.field.prime())].map(entry).to_vec());
        let matrix = MatrixPolynomial::from_expansions(entries, x, Basis::MONOMIAL);
        assert_eq!(Structure::modulo_a_prime(&matrix, &embedding, &mut rng.clone(), &control).unwrap().normal_rank, 1);
        let agreed = Structure::agreed(&matrix, &[], &mut rng.clone(), &control).unwrap();
        assert_eq!(agreed, Structure { normal_rank: 2, finite: Some(Finite { all: 2, own: 2 }) });
    }
}
