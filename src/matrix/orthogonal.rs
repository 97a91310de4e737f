//! Dense orthogonal matrices with rational entries.

use num_bigint::BigInt;

use super::{Matrix, identity, mapped};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Rational, Ring, dot};
use crate::order::distinct_in_order;

/// A product of reflections I - 2vvᵀ/vᵀv in random integer vectors. Of a few draws, the one whose smallest entry is
/// largest is taken, and none with a zero entry. Nor is a small one with equal moduli, the sign of a
/// symmetry that would make the roots of a system built from it share coordinates.
pub(crate) fn rational_orthogonal(n: usize, seed: u64, control: &Control) -> Result<Matrix<Rational>> {
    control.allow(Limit::Matrix, n as f64)?;
    let reflections = n.min(4);
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut best: Option<(Rational, Matrix<Rational>)> = None;
    let mut draws = if n <= 10 { 8 } else { 1 };
    while draws > 0 {
        let (mut matrix, mut denominator) = (identity::<BigInt>(n), BigInt::one());
        for _ in 0..reflections {
            let v: Vec<BigInt> = (0..n).map(|_| (rng.i64(1..5) * if rng.bool() { 1 } else { -1 }).into()).collect();
            let length = dot(&v, &v);
            for column in matrix.as_mut_slice().chunks_mut(n) {
                control.check()?;
                let overlap = dot(&v, column) * 2;
                column.iter_mut().zip(&v).for_each(|(a, v)| *a = &*a * &length - v * &overlap);
            }
            denominator *= length;
        }
        let matrix = mapped(&matrix, |a| Rational::reduced(a.clone(), denominator.clone()));
        let smallest = matrix.iter().map(Rational::abs).min().unwrap_or_else(Rational::one);
        let moduli = || distinct_in_order(matrix.iter().map(Rational::abs)).len();
        if !smallest.is_zero() && (!(3..=10).contains(&n) || moduli() == n * n) {
            draws -= 1;
            best = best.filter(|best| best.0 >= smallest).or(Some((smallest, matrix)));
        }
    }
    Ok(best.expect("there is at least one draw").1)
}
