//! Determinant, rank, inverse and null space of a matrix whose entries are numbers or polynomials.
//!
//! Floating numbers get floating algorithms. Polynomials with floating coefficients are treated as the exact
//! polynomials that they stand for, and the result is rounded once.

use std::collections::BTreeMap;

use super::echelon::Echelon;
use super::{Lu, Matrix, Svd, identity, mapped, modular_rank, singular_values, try_mapped, with_entry_type};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::number::{Embedding, Float, Real, Ring, Scalar};
use crate::poly::{Polynomial, Symbol};

/// The largest precision of a floating entry; `None` if all are exact.
pub(crate) fn matrix_bits(matrix: &Matrix<Polynomial>) -> Option<u32> {
    matrix.iter().filter_map(Polynomial::bits).max()
}

/// The entries as numbers, if no symbol occurs.
pub(crate) fn constants(matrix: &Matrix<Polynomial>) -> Option<Matrix<Scalar>> {
    let entries = matrix.iter().map(Polynomial::as_constant).collect::<Option<_>>()?;
    Some(Matrix::from_vec(matrix.nrows(), matrix.ncols(), entries))
}

/// A matrix of floating numbers, its precision, and the precision to work in.
struct Floats {
    numbers: Matrix<Scalar>,
    bits: u32,
    working: u32,
}

fn floats(matrix: &Matrix<Polynomial>) -> Option<Floats> {
    let (bits, numbers) = (matrix_bits(matrix)?, constants(matrix)?);
    Some(Floats { working: working_bits(&numbers, bits), numbers, bits })
}

/// Software floats take over where products and quotients of a few entries could leave the hardware's range.
fn working_bits(numbers: &Matrix<Scalar>, bits: u32) -> u32 {
    let is_extreme = |a: &Scalar| a.is_finite() && !a.is_zero() && a.log_size().abs() > Float::range(bits) / 4.0;
    if numbers.iter().any(is_extreme) { Float::unbounded_bits(bits) } else { bits }
}

fn check_square(matrix: &Matrix<Polynomial>, what: &str) -> Result<()> {
    let (rows, columns) = matrix.shape();
    if rows == columns {
        return Ok(());
    }
    Err(Error::undefined(format!("a {rows}×{columns} matrix is not square, so it has no {what}")))
}

fn is_real(matrix: &Matrix<Scalar>) -> bool {
    matrix.iter().all(Scalar::is_real)
}

pub(crate) fn determinant(matrix: &Matrix<Polynomial>, control: &Control) -> Result<Polynomial> {
    check_square(matrix, "determinant")?;
    if let Some(Floats { numbers, bits, working }) = floats(matrix) {
        return Ok(with_entry_type!(T, working, is_real(&numbers), {
            let lu = Lu::new(mapped(&numbers, |a| a.to_entry::<T>(working)));
            let (mantissa, exponent) = lu.determinant();
            let value = Scalar::from_entry(&mantissa, working)
                .times(&Float::power_of_two(exponent).rounded(working + 64).into());
            value.rounded_within_range(bits).into()
        }));
    }
    let (exact, size) = (try_mapped(matrix, Polynomial::to_exact)?, matrix.nrows());
    if 2 * Polynomial::symbols_of(&exact).len() > exact.len() && exact.iter().all(|p| !p.is_zero()) {
        // So many symbols leave little to cancel among the size! products.
        control.allow(Limit::Terms, (1..=size).map(|k| k as f64).product())?;
    }
    // With many symbols, Bareiss's products are far larger than the minors that they reduce to.
    let value = if size <= 12 && Polynomial::symbols_of(&exact).len() > 1 {
        by_minors(&exact, control)?
    } else {
        let echelon = Echelon::new(exact, false, control)?;
        let sign = if echelon.pivots.len() < size { 0 } else { 1 - 2 * i64::from(echelon.odd_swaps) };
        echelon.scale.scaled(&sign.into())
    };
    Ok(value.rounded_within_range(matrix_bits(matrix)))
}

/// The determinant of a largest regular submatrix, up to sign, and its rows. Floats count as exact.
pub(crate) fn maximal_minor(matrix: &Matrix<Polynomial>, control: &Control) -> Result<(Polynomial, Vec<usize>)> {
    let exact = try_mapped(matrix, Polynomial::to_exact)?;
    if exact.is_square() && rank_at_random(&exact, control)? == exact.nrows() {
        return Ok((determinant(&exact, control)?, (0..exact.nrows()).collect()));
    }
    let Echelon { pivots, rows, scale, .. } = Echelon::new(exact, false, control)?;
    Ok((scale, rows[..pivots.len()].to_vec()))
}

/// Whether some column seems to be no combination of the others, at a point modulo a prime.
pub(crate) fn has_essential_column(matrix: &Matrix<Polynomial>, control: &Control) -> Result<bool> {
    let exact = try_mapped(matrix, Polynomial::to_exact)?;
    let rank = rank_at_random(&exact, control)?;
    for j in 0..exact.ncols() {
        if rank == exact.ncols() || rank_at_random(&exact.clone().remove_column(j), control)? < rank {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Expands along one row after another, keeping each minor under the set of its columns.
fn by_minors(matrix: &Matrix<Polynomial>, control: &Control) -> Result<Polynomial> {
    let mut minors = BTreeMap::from([(0u32, Polynomial::one())]);
    for row in 0..matrix.nrows() {
        let mut next: BTreeMap<u32, Polynomial> = BTreeMap::new();
        for (used, minor) in &minors {
            for column in (0..matrix.ncols()).filter(|&j| used >> j & 1 == 0 && !matrix[(row, j)].is_zero()) {
                let sign = 1 - 2 * i64::from((used >> column).count_ones() % 2);
                let term = minor.multiply(&matrix[(row, column)].scaled(&sign.into()), control)?;
                next.entry(used | 1 << column).or_default().add(&term);
            }
            control.allow(Limit::Terms, next.values().map(|p| p.terms().len()).sum::<usize>() as f64)?;
        }
        minors = next;
    }
    Ok(minors.into_values().next().unwrap_or_default())
}

/// The singular values as floats; an exact matrix gets as many bits as make them right to at least 64.
pub(crate) fn scalar_singular_values(matrix: &Matrix<Scalar>, control: &Control) -> Result<Vec<Float>> {
    let at = |bits: u32| {
        with_entry_type!(T, bits, is_real(matrix), {
            let values = singular_values(&mapped(matrix, |a| a.to_entry::<T>(bits)), bits, control)?;
            Ok::<Vec<Float>, Error>(values.iter().map(|value| value.to_float().rounded(bits)).collect())
        })
    };
    if let Some(bits) = matrix.iter().filter_map(Scalar::bits).max() {
        return Ok(at(working_bits(matrix, bits))?.iter().map(|value| value.rounded_within_range(bits)).collect());
    }
    let rank = rank(&mapped(matrix, |a| a.clone().into()), control)?;
    let mut bits = 128;
    loop {
        let mut values = at(bits)?;
        if rank == 0 || values[0].log_2() - values[rank - 1].log_2() < f64::from(bits - 70) {
            values[rank..].fill(Float::zero());
            return Ok(values);
        }
        bits *= 2;
        control.allow(Limit::Precision, bits.into())?;
    }
}

/// How many singular values lie above the larger dimension times the spacing of floats at the largest.
fn numerical_rank<R: Real>(values: &[R], size: usize, bits: u32) -> usize {
    let floor = |largest: &R| largest.times(&R::from_i64(size as i64)).shifted(1 - i64::from(bits));
    values.first().map(floor).map_or(0, |floor| values.iter().filter(|value| **value > floor).count())
}

/// The rank with the symbols left free; for floats, the numerical rank.
pub(crate) fn rank(matrix: &Matrix<Polynomial>, control: &Control) -> Result<usize> {
    let (rows, columns) = matrix.shape();
    if let Some(Floats { numbers, bits, .. }) = floats(matrix) {
        let values: Vec<_> = scalar_singular_values(&numbers, control)?.iter().map(Float::unbounded).collect();
        return Ok(numerical_rank(&values, rows.max(columns), bits));
    }
    let exact = try_mapped(matrix, Polynomial::to_exact)?;
    let used = |count: usize, nonzero: &dyn Fn(usize) -> bool| (0..count).filter(|&k| nonzero(k)).count();
    let most = used(rows, &|i| exact.row(i).iter().any(|p| !p.is_zero()))
        .min(used(columns, &|j| exact.column(j).iter().any(|p| !p.is_zero())));
    if rank_at_random(&exact, control)? == most {
        return Ok(most);
    }
    Ok(Echelon::new(exact, false, control)?.pivots.len())
}

/// At a point modulo a prime. It is never too large, so if it is full it is right.
fn rank_at_random(exact: &Matrix<Polynomial>, control: &Control) -> Result<usize> {
    let mut rng = fastrand::Rng::with_seed(1);
    let coefficients: Vec<_> = exact.iter().flat_map(Polynomial::scalars).filter_map(Scalar::as_exact).collect();
    let embedding = Embedding::random(&coefficients, &mut rng, control)?;
    let field = embedding.field;
    let point: rustc_hash::FxHashMap<Symbol, u32> =
        Polynomial::symbols_of(exact).into_iter().map(|x| (x, rng.u32(..field.prime()))).collect();
    let image = mapped(exact, |p| {
        p.terms().iter().fold(0, |sum, (monomial, c)| {
            let c = c.as_exact().and_then(|c| embedding.image(c)).expect("the embedding was made for these numbers");
            field.add(
                sum,
                monomial.powers().iter().fold(c, |c, (x, k)| field.mul(c, field.power(point[x], (*k).into()))),
            )
        })
    });
    modular_rank(image, field, control)
}

/// As a matrix over a common denominator. Unless all entries are floating numbers, both are exact.
pub(crate) fn inverse(matrix: &Matrix<Polynomial>, control: &Control) -> Result<(Matrix<Polynomial>, Polynomial)> {
    check_square(matrix, "inverse")?;
    let singular = || {
        Error::undefined("the matrix is singular, so it has no inverse")
            .with_help("nullspace(M) shows what it sends to zero")
    };
    if let Some(Floats { numbers, bits, working }) = floats(matrix) {
        return with_entry_type!(T, working, is_real(&numbers), {
            let lu = Some(Lu::new(mapped(&numbers, |a| a.to_entry::<T>(working)))).filter(|lu| !lu.is_singular());
            let rounded = |a: &T| Scalar::from_entry(a, working).rounded_within_range(bits).into();
            Ok((mapped(&lu.ok_or_else(singular)?.inverse(), rounded), Polynomial::one()))
        });
    }
    let n = matrix.nrows();
    let entries = try_mapped(matrix, Polynomial::to_exact)?.iter().chain(&identity::<Polynomial>(n)).cloned().collect();
    let echelon = Echelon::new(Matrix::from_vec(n, 2 * n, entries), true, control)?;
    if echelon.pivots.last().is_some_and(|&column| column >= n) {
        return Err(singular());
    }
    Ok((echelon.matrix.columns(n, n).into_owned(), echelon.scale))
}

/// A basis of the null space: orthonormal for floats, and otherwise with one vector for each free column.
pub(crate) fn nullspace(matrix: &Matrix<Polynomial>, control: &Control) -> Result<Vec<Vec<Polynomial>>> {
    let (rows, columns) = matrix.shape();
    if let Some(Floats { numbers, bits, working }) = floats(matrix) {
        return with_entry_type!(T, working, is_real(&numbers), {
            let svd = Svd::new(&mapped(&numbers, |a| a.to_entry::<T>(working)), working, control)?;
            let vector = |j| svd.right.column(j).iter().map(|a| Scalar::from_entry(a, bits).into()).collect();
            Ok((numerical_rank(&svd.values, rows.max(columns), bits)..columns).map(vector).collect())
        });
    }
    let echelon = Echelon::new(try_mapped(matrix, Polynomial::to_exact)?, true, control)?;
    let bits = matrix_bits(matrix);
    let vector = |free: usize| {
        let mut vector = vec![Polynomial::zero(); columns];
        vector[free] = echelon.scale.clone();
        for (row, &column) in echelon.pivots.iter().enumerate() {
            vector[column] = echelon.matrix[(row, free)].negated();
        }
        let quotients: Option<Vec<_>> =
            vector.iter().map(|p| p.divided(&echelon.scale, control)).collect::<Result<_>>()?;
        Ok(quotients.unwrap_or(vector).into_iter().map(|p| p.rounded_within_range(bits)).collect())
    };
    (0..columns).filter(|column| !echelon.pivots.contains(column)).map(vector).collect()
}
