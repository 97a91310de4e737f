//! Lattice reduction for van Hoeij's method: a lattice that is known to hold some short vectors is made smaller.

use crate::control::Control;
use crate::error::{Error, Result};

/// Lovász's constant.
const DELTA: f64 = 0.99;
/// A little over one half, so that rounding errors cannot make size reduction go on for ever.
const ETA: f64 = 0.51;

/// A basis, by rows, with entries far below 2⁶³.
pub(crate) struct Lattice {
    pub rows: Vec<Vec<i64>>,
}

/// Exact, and then rounded.
fn dot(a: &[i64], b: &[i64]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum::<i128>() as f64
}

/// Gram and Schmidt's coefficients, and the squared lengths of the orthogonal vectors, in doubles.
struct Orthogonalization {
    mu: Vec<Vec<f64>>,
    squares: Vec<f64>,
}

impl Orthogonalization {
    /// Row k, from the earlier ones.
    fn update(&mut self, rows: &[Vec<i64>], k: usize) {
        let mut products = Vec::with_capacity(k + 1);
        for j in 0..=k {
            let known: f64 = self.mu[j].iter().zip(&products).map(|(mu, product)| mu * product).sum();
            products.push(dot(&rows[k], &rows[j]) - known);
            if j < k {
                self.mu[k][j] = products[j] / self.squares[j];
            }
        }
        self.squares[k] = products[k];
    }
}

impl Lattice {
    /// Reduces the basis, and drops the last rows while it is proved that no vector whose squared length is within the
    /// bound needs them.
    pub fn shrink(&mut self, bound: f64, control: &Control) -> Result<()> {
        let state = self.reduce(control)?;
        /// The proof gives away a little of each length.
        const SLACK: f64 = 0.9;
        if state.squares.last().is_some_and(|square| SLACK * square > bound) {
            let squares = self.lower_bounds(&state).unwrap_or_default();
            let dropped = squares.iter().rev().take_while(|&&square| square > bound).count();
            self.rows.truncate(self.rows.len() - dropped);
        }
        Ok(())
    }

    /// The algorithm of Lenstra, Lenstra and Lovász. Its steps are exact; doubles only choose them.
    fn reduce(&mut self, control: &Control) -> Result<Orthogonalization> {
        /// Each pass gains most of a double's digits.
        const PASSES: usize = 40;
        let rows = &mut self.rows;
        let size = rows.len();
        let (mut state, mut k) = (Orthogonalization { mu: vec![vec![0.0; size]; size], squares: vec![0.0; size] }, 0);
        let lost = || Error::failed("the lattice for combining the factors is too large for doubles");
        while k < size {
            control.check()?;
            for pass in 0.. {
                state.update(rows, k);
                if state.mu[k][..k].iter().all(|mu| mu.abs() <= ETA) {
                    break;
                } else if pass == PASSES {
                    return Err(lost());
                }
                let ((earlier, row), (earlier_mu, mu)) = (rows.split_at_mut(k), state.mu.split_at_mut(k));
                for j in (0..k).rev() {
                    let factor = mu[0][j].round();
                    if factor != 0.0 {
                        mu[0][..j].iter_mut().zip(&earlier_mu[j]).for_each(|(a, b)| *a -= factor * b);
                        for (a, &b) in row[0].iter_mut().zip(&earlier[j]) {
                            *a = b
                                .checked_mul(factor as i64)
                                .and_then(|product| a.checked_sub(product))
                                .ok_or_else(lost)?;
                        }
                    }
                }
            }
            if k > 0 && state.squares[k] < (DELTA - state.mu[k][k - 1].powi(2)) * state.squares[k - 1] {
                rows.swap(k - 1, k);
                k -= 1;
            } else {
                k += 1;
            }
        }
        Ok(state)
    }

    /// Proved lower bounds on the squared lengths of the orthogonal vectors.
    ///
    /// Subtracting any multiples of earlier rows leaves those vectors as they are. That is done exactly, in fixed point,
    /// with the computed coefficients. If the new rows' cosines then add up to less than ε for each, Gershgorin's
    /// theorem shows that no row loses more than the fraction ε of its squared length.
    fn lower_bounds(&self, state: &Orthogonalization) -> Option<Vec<f64>> {
        const UNIT: f64 = (1u64 << 40) as f64;
        const EPSILON: f64 = 0.05;
        /// Far more than the rounding errors of the cosines and of the lengths.
        const KEPT: f64 = 0.94;
        let (mut inverse, mut vectors) = (Vec::<Vec<f64>>::new(), Vec::new());
        for (k, row) in self.rows.iter().enumerate() {
            let mut weights = vec![0.0; k + 1];
            weights[k] = 1.0;
            for (mu, earlier) in state.mu[k].iter().zip(&inverse) {
                weights.iter_mut().zip(earlier).for_each(|(a, b)| *a -= mu * b);
            }
            let mut vector = vec![0i128; row.len()];
            for (weight, other) in weights.iter().zip(&self.rows) {
                for (a, &b) in vector.iter_mut().zip(other) {
                    *a = a.checked_add(((weight * UNIT) as i128).checked_mul(b.into())?)?;
                }
            }
            inverse.push(weights);
            vectors.push(vector.into_iter().map(|a| a as f64 / UNIT).collect::<Vec<_>>());
        }
        let dot = |i: usize, j: usize| vectors[i].iter().zip(&vectors[j]).map(|(a, b)| a * b).sum::<f64>();
        let squares: Vec<f64> = (0..vectors.len()).map(|k| dot(k, k)).collect();
        let cosines = |i: usize| {
            (0..squares.len())
                .filter(|&j| j != i)
                .map(|j| dot(i, j).abs() / (squares[i] * squares[j]).sqrt())
                .sum::<f64>()
        };
        (0..squares.len()).all(|i| cosines(i) < EPSILON).then(|| squares.iter().map(|square| KEPT * square).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_planted_subset_sum_is_all_that_is_left() {
        let (mut rng, modulus) = (fastrand::Rng::with_seed(1), 1 << 28);
        let mut numbers: Vec<i64> = (0..8).map(|_| rng.i64(0..modulus)).collect();
        numbers[7] = 3 * modulus - numbers[1] - numbers[4];
        let row =
            |k: usize| (0..8).map(|j| i64::from(j == k)).chain([numbers.get(k).copied().unwrap_or(modulus)]).collect();
        let mut lattice = Lattice { rows: (0..9).map(row).collect() };
        lattice.shrink(3.0, &Control::default()).unwrap();
        assert_eq!(lattice.rows.concat().iter().map(|x| x.abs()).collect::<Vec<_>>(), [0, 1, 0, 0, 1, 0, 0, 1, 0]);
    }
}
