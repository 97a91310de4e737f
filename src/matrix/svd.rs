//! Singular values and vectors.

use super::floating::inner;
use super::{Matrix, adjoint, identity, mapped};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{ComplexExt, DOUBLE, Entry, Field, Real, Ring, norm};
use crate::order::Order;

/// Jacobi's method converges quadratically, so this many sweeps mean that it has failed.
const MOST_SWEEPS: usize = 60;

/// A·`right` = `left`·diag(`values`), with one value for each column of A, the largest first.
pub(crate) struct Svd<T: Entry> {
    pub values: Vec<T::Real>,
    /// A column is zero where the value is.
    pub left: Matrix<T>,
    pub right: Matrix<T>,
}

fn column_pair<T>(matrix: &mut Matrix<T>, p: usize, q: usize) -> (&mut [T], &mut [T]) {
    let rows = matrix.nrows();
    let (head, tail) = matrix.as_mut_slice().split_at_mut(q * rows);
    (&mut head[p * rows..][..rows], &mut tail[..rows])
}

impl<T: Entry> Svd<T> {
    /// One-sided Jacobi rotations, which work at any precision and keep small values relatively accurate.
    pub fn new(matrix: &Matrix<T>, bits: u32, control: &Control) -> Result<Self> {
        let (rows, columns) = matrix.shape();
        let size = norm(matrix.as_slice());
        if !size.finite() {
            return Err(Error::undefined("the matrix has an entry that is not finite"));
        }
        let exponent = if size.is_zero() { 0 } else { size.log_2() as i64 };
        let (mut left, mut right) = (mapped(matrix, |a| a.shifted(-exponent)), identity::<T>(columns));
        let tolerance = T::Real::roundoff(bits - 2).times(&T::Real::from_f64((rows as f64).sqrt()));
        let negligible = T::Real::roundoff(4 * bits);
        for sweep in 0.. {
            let mut settled = true;
            for (p, q) in (0..columns).flat_map(|q| (0..q).map(move |p| (p, q))) {
                control.check()?;
                let (x, y) = column_pair(&mut left, p, q);
                let (a, b, c) = (inner(x, x).modulus(), inner(y, y).modulus(), inner(x, y));
                let coupling = c.modulus();
                if coupling <= tolerance.times(&a.square_root().times(&b.square_root()))
                    || a < negligible
                    || b < negligible
                {
                    continue;
                }
                settled = false;
                let zeta = b.minus(&a).over(&coupling).shifted(-1);
                let tangent = zeta.modulus().plus(&zeta.hypotenuse(&T::Real::one())).inverse();
                let tangent = if zeta < T::Real::zero() { tangent.negated() } else { tangent };
                let cosine = tangent.hypotenuse(&T::Real::one()).inverse();
                let sine = c.scaled(&cosine.times(&tangent).over(&coupling));
                for (x, y) in [(x, y), column_pair(&mut right, p, q)] {
                    for (x, y) in x.iter_mut().zip(y) {
                        (*x, *y) = (
                            x.scaled(&cosine).minus(&sine.conjugate().times(y)),
                            y.scaled(&cosine).plus(&sine.times(x)),
                        );
                    }
                }
            }
            if settled {
                break;
            } else if sweep == MOST_SWEEPS {
                return Err(Error::failed("the singular values did not converge").with_help("use more bits"));
            }
        }
        let norms: Vec<_> = (0..columns).map(|k| norm(&left.as_slice()[k * rows..][..rows])).collect();
        let mut order: Vec<usize> = (0..columns).collect();
        order.order_by(|&a, &b| norms[b].partial_cmp(&norms[a]).unwrap_or(std::cmp::Ordering::Equal));
        let unit = |i, k: usize| if norms[k].is_zero() { T::zero() } else { left[(i, k)].scaled(&norms[k].inverse()) };
        Ok(Self {
            values: order.iter().map(|&k| norms[k].shifted(exponent)).collect(),
            left: Matrix::from_fn(rows, columns, |i, j| unit(i, order[j])),
            right: Matrix::from_fn(columns, columns, |i, j| right[(i, order[j])].clone()),
        })
    }
}

/// As many singular values as the smaller dimension, the largest first.
pub(crate) fn singular_values<T: Entry>(matrix: &Matrix<T>, bits: u32, control: &Control) -> Result<Vec<T::Real>> {
    // nalgebra's bidiagonalization is several times faster than Jacobi's method, but cannot be cancelled.
    const QUICK_SIZES: std::ops::Range<usize> = 12..400;
    let size = norm(matrix.as_slice()).log_2();
    if bits == DOUBLE
        && QUICK_SIZES.contains(&matrix.nrows())
        && QUICK_SIZES.contains(&matrix.ncols())
        && size.abs() < 400.0
    {
        let doubles = mapped(matrix, |a| a.to_complex().to_doubles());
        if let Some(svd) = doubles.try_svd(false, false, f64::EPSILON, 100 * matrix.nrows()) {
            return Ok(svd.singular_values.iter().map(|&value| T::Real::at_precision(value, bits)).collect());
        }
    }
    let tall = if matrix.nrows() < matrix.ncols() { adjoint(matrix) } else { matrix.clone() };
    Ok(Svd::new(&tall, bits, control)?.values)
}
