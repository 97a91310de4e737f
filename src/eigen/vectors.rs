//! Eigenvectors: from a triangular pencil, or by inverse iteration on the matrix polynomial.

use super::qz::Pencil;
use crate::matrix::{Lu, Matrix, Numeric};
use crate::number::{Complex, ComplexExt, Entry, Field, Real, Ring, norm};

/// A left and a right vector, with wᵀR(λ) = 0 and R(λ)v = 0.
pub(super) type Vectors<R> = (Vec<Complex<R>>, Vec<Complex<R>>);

/// Of unit length, with the largest entry real and positive.
pub(super) fn normalized<R: Real>(vector: &[Complex<R>]) -> Vec<Complex<R>> {
    let largest = vector.iter().reduce(|best, z| if z.size() > best.size() { z } else { best });
    let Some(largest) = largest.filter(|largest| !largest.is_zero()) else { return vector.to_vec() };
    let ratios: Vec<_> = vector.iter().map(|z| if z == largest { Complex::one() } else { z.over(largest) }).collect();
    let scale = norm(&ratios).inverse();
    ratios.iter().map(|z| z.scaled(&scale)).collect()
}

/// One solve with a random vector and one with its result, on each side. Different seeds give independent vectors at
/// a multiple eigenvalue.
pub(super) fn inverse_iteration<R: Real>(
    matrix: &Numeric<Complex<R>>,
    value: &Complex<R>,
    bits: u32,
    seed: u64,
) -> Vectors<R> {
    let (weights, _, _) = matrix.scaled_basis(value);
    let at_value = matrix.combination(&weights);
    let size =
        Some(norm(at_value.as_slice())).filter(|size| !size.is_zero()).unwrap_or_else(|| R::at_precision(1.0, bits));
    let lu =
        Lu::new(crate::matrix::mapped(&at_value, |a| a.scaled(&size.inverse()))).with_floor(&R::roundoff(bits + 4));
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut right: Vec<_> =
        (0..at_value.nrows()).map(|_| Complex::from_doubles((rng.f64() - 0.5).into(), bits)).collect();
    let turned = |vector: &[Complex<R>]| normalized(vector).iter().map(Entry::conjugate).collect::<Vec<_>>();
    lu.solve(&mut right);
    let mut left = turned(&right);
    lu.solve_transposed(&mut left);
    right = turned(&left);
    lu.solve(&mut right);
    (normalized(&left), normalized(&right))
}

fn column<T>(matrix: &Matrix<T>, j: usize) -> &[T] {
    &matrix.as_slice()[j * matrix.nrows()..][..matrix.nrows()]
}

/// The vectors of the eigenvalue at place k of a triangular pencil with bases, by substitution.
#[inline(always)]
pub(super) fn of_pencil<R: Real>(pencil: &Pencil<Complex<R>>, k: usize, floor: &R) -> Vectors<R> {
    let (a, b, n) = (&pencil.a, &pencil.b, pencil.a.nrows());
    let [q, z] = pencil.bases.as_ref().expect("the bases were asked for");
    let scale = a[(k, k)].size().larger(b[(k, k)].size()).inverse();
    let (alpha, beta) = (a[(k, k)].scaled(&scale), b[(k, k)].scaled(&scale));
    let pivot = |j: usize| {
        let pivot = beta.times(&a[(j, j)]).minus(&alpha.times(&b[(j, j)]));
        if pivot.size() < *floor { Complex::from_real(floor.clone()) } else { pivot }
    };
    // Close eigenvalues make the entries grow; they are scaled back long before they overflow.
    let tame = |vector: &mut [Complex<R>], j: usize| {
        if vector[j].size() > R::from_f64(1e12) {
            let scale = vector[j].size().inverse();
            vector.iter_mut().for_each(|x| *x = x.scaled(&scale));
        }
    };
    let mut x = vec![Complex::<R>::zero(); k + 1];
    for j in (0..=k).rev() {
        x[j] = if j == k { Complex::one() } else { x[j].over(&pivot(j)) };
        tame(&mut x, j);
        let (from_a, from_b) = (beta.times(&x[j]), alpha.times(&x[j]));
        for ((x, a), b) in x[..j].iter_mut().zip(column(a, j)).zip(column(b, j)) {
            *x = x.plus(&from_b.times(b).minus(&from_a.times(a)));
        }
    }
    let mut y = vec![Complex::<R>::one()];
    for j in k + 1..n {
        let (from_a, from_b) = (crate::number::dot(&y, &column(a, j)[k..]), crate::number::dot(&y, &column(b, j)[k..]));
        y.push(alpha.times(&from_b).minus(&beta.times(&from_a)).over(&pivot(j)));
        tame(&mut y, j - k);
    }
    let (mut left, mut right) = (vec![Complex::<R>::zero(); n], vec![Complex::<R>::zero(); n]);
    for (j, y) in y.iter().enumerate() {
        for (sum, q) in left.iter_mut().zip(column(q, k + j)) {
            sum.add_product(&q.conjugate(), y);
        }
    }
    for (j, x) in x.iter().enumerate() {
        for (sum, z) in right.iter_mut().zip(column(z, j)) {
            sum.add_product(z, x);
        }
    }
    (left, right)
}
