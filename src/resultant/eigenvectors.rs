//! The eigenvectors that a root gives a resultant matrix.

use super::{Kind, ResultantMatrix};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::{Lu, constants, mapped, matrix_bits, nullspace, times_vector};
use crate::number::{Complex, ComplexExt, Entry, Field, Float, Ring, Scalar, dot, norm};
use crate::poly::{Polynomial, Recurrence};

/// For each label, the product of its basis functions at the point.
pub(crate) fn vandermonde<'a, T: Ring>(
    labels: impl Iterator<Item = &'a [u32]>,
    recurrence: &Recurrence<T>,
    point: &[T],
) -> Vec<T> {
    let values: Vec<Vec<T>> = point.iter().map(|x| recurrence.values(x)).collect();
    labels
        .map(|label| {
            label.iter().zip(&values).fold(T::one(), |product, (&k, values)| product.times(&values[k as usize]))
        })
        .collect()
}

fn not_simple(kind: Kind) -> Error {
    Error::undefined(format!(
        "the {kind} matrix has no single left eigenvector here: it is singular, or the eigenvalue is multiple"
    ))
    .with_help("hide another unknown, or use the Cayley matrix")
}

impl ResultantMatrix {
    /// The vectors (w, v) with wᵀR = 0 and Rv = 0 at a root, which is given with the hidden coordinate last.
    pub(crate) fn eigenvectors(
        &self,
        root: &[Polynomial],
        control: &Control,
    ) -> Result<(Vec<Polynomial>, Vec<Polynomial>)> {
        let (system, (hidden, visible)) = (self.system(), root.split_last().expect("a system has an unknown"));
        let largest =
            self.column_labels().chain(self.row_labels().filter(|_| self.kind() == Kind::Cayley)).flatten().max();
        let degree = largest.copied().unwrap_or(0).max(system.max_degree(system.unknowns()));
        root.iter().try_for_each(|x| x.allow_power(degree.into(), control))?;
        let recurrence = system.basis().recurrence(degree as usize, control)?.map(|c| Polynomial::from(c.clone()));
        let left = match self.kind() {
            Kind::Cayley => vandermonde(self.row_labels(), &recurrence, visible),
            // p₁·(-p₂/(x - x*)) + p₂·(p₁/(x - x*)) = 0, and Clenshaw's shifts are the coefficients of those quotients.
            Kind::Sylvester => {
                let quotient = |equation: usize| {
                    let length = self.row_labels().filter(|label| label[0] as usize != equation + 1).count();
                    let coefficients = system.expansions()[equation].coefficients(system.unknowns()[0]);
                    let at_root = |c: &Polynomial| recurrence.evaluate(&c.coefficients(system.unknowns()[1]), hidden);
                    let mut quotient =
                        recurrence.quotient(&coefficients.iter().map(at_root).collect::<Vec<_>>(), &visible[0]);
                    quotient.resize(length, Polynomial::zero());
                    quotient
                };
                quotient(1).iter().map(Ring::negated).chain(quotient(0)).collect()
            }
            Kind::Macaulay | Kind::Multiplication => self.left_null_vector(hidden, control)?,
            Kind::Eliminant => vec![Polynomial::one()],
        };
        Ok((left, vandermonde(self.column_labels(), &recurrence, root)))
    }

    /// No formula is known for it: exact elimination finds it, or for floats one step of inverse iteration.
    fn left_null_vector(&self, hidden: &Polynomial, control: &Control) -> Result<Vec<Polynomial>> {
        let matrix = self.polynomial().at(hidden, control)?.transpose();
        if let (Some(bits), Some(numbers)) = (matrix_bits(&matrix), constants(&matrix)) {
            let numbers = mapped(&numbers, |a| a.to_complex(bits));
            let floor = norm(numbers.as_slice()).shifted(-2 * i64::from(bits));
            let mut rng = fastrand::Rng::with_seed(1);
            let mut vector: Vec<Complex<Float>> =
                (0..numbers.nrows()).map(|_| Complex::from_doubles((rng.f64() - 0.5).into(), bits)).collect();
            let (size, lu) = (norm(numbers.as_slice()).log_size(), Lu::new(numbers));
            if lu.pivots().filter(|pivot| pivot.log_size() < size - 0.75 * f64::from(bits)).count() > 1 {
                return Err(not_simple(self.kind()));
            }
            lu.with_floor(&floor).solve(&mut vector);
            let scale = norm(&vector).inverse();
            return Ok(vector.iter().map(|a| Scalar::from(a.scaled(&scale)).into()).collect());
        }
        let mut basis = nullspace(&matrix, control)?;
        basis.pop().filter(|_| basis.is_empty()).ok_or_else(|| not_simple(self.kind()))
    }

    /// wᵀR′v, computed from the matrix.
    pub(crate) fn rayleigh(
        &self,
        left: &[Polynomial],
        right: &[Polynomial],
        hidden: &Polynomial,
        control: &Control,
    ) -> Result<Polynomial> {
        Ok(dot(left, &times_vector(&self.polynomial().slope_at(hidden, control)?, right)))
    }
}
