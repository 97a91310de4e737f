//! What an exact matrix polynomial reveals modulo a prime: its normal rank, and how many finite eigenvalues it has.
//!
//! Each answer is wrong only if a random choice hits a root of some polynomial of low degree, about once in a million.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Matrix, MatrixPolynomial, modular_determinant, modular_rank};
use crate::number::{Embedding, Exact, PrimeField, Ring, Scalar};
use crate::poly::{Polynomial, Recurrence};

pub(super) struct Structure {
    /// The rank at all but finitely many points.
    pub normal_rank: usize,
    /// How many finite eigenvalues a random projection to that size has, and how many of them are the matrix's own.
    pub finite: Option<(usize, usize)>,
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
    fn determinant(&self, rank: usize, rng: &mut fastrand::Rng, control: &Control) -> Result<Vec<u32>> {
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
        Ok(field.interpolate(values.collect::<Result<_>>()?))
    }
}

impl Structure {
    pub fn new(matrix: &MatrixPolynomial, control: &Control) -> Result<Self> {
        let (degree, (rows, columns), mut rng) = (matrix.degree(), matrix.shape(), fastrand::Rng::with_seed(1));
        let recurrence = matrix.basis().recurrence(degree, control)?;
        let constants = recurrence
            .steps
            .iter()
            .flat_map(|step| [&step.alpha, &step.beta].into_iter().chain(step.gamma.iter().map(|pair| &pair.1)));
        let numbers = matrix.expansions().iter().flat_map(Polynomial::scalars).chain(constants);
        let embedding =
            Embedding::random(&numbers.filter_map(Scalar::as_exact).collect::<Vec<&Exact>>(), &mut rng, control)?;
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
            Some((rank * degree, rank * degree))
        } else if rank > 100 * degree * degree {
            // Interpolating the determinant would cost more than solving the eigenproblem.
            None
        } else {
            let first = image.determinant(rank, &mut rng, control)?;
            let own = if regular {
                first.len()
            } else {
                field.gcd(&first, &image.determinant(rank, &mut rng, control)?).len()
            };
            first.len().checked_sub(1).map(|all| (all, own - 1))
        };
        Ok(Self { normal_rank: rank, finite })
    }
}
