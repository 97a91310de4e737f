//! The comrade pencil: a linear eigenproblem with the eigenvalues of a matrix polynomial, in its own basis.

use crate::matrix::{Matrix, zeros};
use crate::number::{Field, Ring};
use crate::poly::Recurrence;

/// (A, B) with A·v = λ·B·v for v = (φₙ₋₁(λ)x, …, φ₀(λ)x), where R(λ)x = 0 and R is square of degree n ≥ 1.
///
/// The first block row is R(λ)x = 0 with φₙ written by the recurrence; each other one is a step of the recurrence.
pub(crate) fn linearize<T: Ring, C: Field>(
    coefficients: &[Matrix<T>],
    recurrence: &Recurrence<C>,
    lift: impl Fn(&C) -> T,
) -> (Matrix<T>, Matrix<T>) {
    let (n, size) = (coefficients.len() - 1, coefficients[0].nrows());
    let (mut a, mut b) = (zeros::<T>(n * size, n * size), zeros::<T>(n * size, n * size));
    let block = |k: usize| (n - 1 - k) * size;
    for (k, step) in recurrence.steps[..n].iter().enumerate() {
        let lower = step.gamma.iter().cloned().chain([(k, step.beta.clone())]).filter(|(_, c)| !c.is_zero());
        let lower: Vec<(usize, C)> = lower.collect();
        for i in 0..size {
            for j in 0..size {
                a[(i, block(k) + j)].add(&coefficients[k][(i, j)].negated());
                if k == n - 1 {
                    b[(i, j)] = coefficients[n][(i, j)].times(&lift(&step.alpha));
                    lower
                        .iter()
                        .for_each(|(l, c)| a[(i, block(*l) + j)].sub_product(&coefficients[n][(i, j)], &lift(c)));
                }
            }
            if k < n - 1 {
                let row = block(k) + i;
                b[(row, row)] = lift(&step.alpha.over(&step.alpha));
                a[(row, block(k + 1) + i)] = lift(&step.alpha.inverse());
                lower.iter().for_each(|(l, c)| a[(row, block(*l) + i)] = lift(&c.over(&step.alpha).negated()));
            }
        }
    }
    (a, b)
}
