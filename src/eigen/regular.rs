//! Scaling a matrix polynomial, and projecting a singular one to a regular problem.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Matrix, MatrixPolynomial, Numeric, mapped, product, random_orthonormal, singular_values};
use crate::number::{Complex, ComplexExt, Entry, Real};

/// Powers of two, which cost no rounding error: the solver sees 2^row·R(2^variable·x)·2^column.
pub(super) struct Scaling {
    pub rows: Vec<i64>,
    pub columns: Vec<i64>,
    pub variable: i64,
}

impl Scaling {
    /// Balances the first and last coefficients, where the basis allows a change of scale, and then brings the largest
    /// entry of every row and column near 1.
    pub fn new(matrix: &MatrixPolynomial, balance: bool) -> Self {
        let (rows, columns) = matrix.shape();
        let sizes: Vec<(usize, usize, usize, f64)> = (matrix.expansions().iter().enumerate())
            .flat_map(|(place, p)| {
                p.terms().iter().map(move |(m, c)| (place % rows, place / rows, m.degree() as usize, c.log_size()))
            })
            .collect();
        let (mut row_shifts, mut column_shifts, mut variable) = (vec![0.0; rows], vec![0.0; columns], 0.0);
        if !balance {
            row_shifts.fill(-sizes.iter().map(|size| size.3).fold(f64::NEG_INFINITY, f64::max));
        }
        for round in 0..if balance { 8 } else { 0 } {
            let scaled = |&(i, j, k, size): &(usize, usize, usize, f64), variable: f64| {
                size + row_shifts[i] + column_shifts[j] + variable * k as f64
            };
            if round == 1 && matrix.basis().is_monomial() {
                let mut by_degree = vec![f64::NEG_INFINITY; matrix.degree() + 1];
                sizes.iter().for_each(|entry| by_degree[entry.2] = by_degree[entry.2].max(scaled(entry, 0.0)));
                let (first, last) = (by_degree.iter().position(|size| size.is_finite()).unwrap_or(0), matrix.degree());
                variable = if first < last {
                    ((by_degree[first] - by_degree[last]) / (last - first) as f64).trunc()
                } else {
                    0.0
                };
            }
            let (mut in_row, mut in_column) = (vec![f64::NEG_INFINITY; rows], vec![f64::NEG_INFINITY; columns]);
            for entry in &sizes {
                in_row[entry.0] = in_row[entry.0].max(scaled(entry, variable));
                in_column[entry.1] = in_column[entry.1].max(scaled(entry, variable));
            }
            if round > 0 && in_row.iter().chain(&in_column).all(|size| size.abs() < 0.5) {
                break;
            }
            // Rows go first and in full, so that the scale of an equation leaves no trace; then both go half way.
            let (row_part, column_part) = if round == 0 { (1.0, 0.0) } else { (0.5, 0.5) };
            row_shifts
                .iter_mut()
                .zip(in_row)
                .filter(|pair| pair.1.is_finite())
                .for_each(|(shift, size)| *shift -= size * row_part);
            column_shifts
                .iter_mut()
                .zip(in_column)
                .filter(|pair| pair.1.is_finite())
                .for_each(|(shift, size)| *shift -= size * column_part);
        }
        let whole = |shifts: Vec<f64>| shifts.into_iter().map(|shift| shift.round() as i64).collect();
        Self { rows: whole(row_shifts), columns: whole(column_shifts), variable: variable as i64 }
    }

    pub fn apply<T: Entry>(&self, matrix: &MatrixPolynomial, bits: u32, control: &Control) -> Result<Numeric<T>> {
        let mut numeric = matrix.numeric(|c| c.to_entry::<T>(bits), control)?;
        for (k, coefficient) in (0..).zip(&mut numeric.coefficients) {
            for (place, a) in coefficient.iter_mut().enumerate() {
                *a = a.shifted(
                    self.rows[place % self.rows.len()] + self.columns[place / self.rows.len()] + k * self.variable,
                );
            }
        }
        Ok(numeric)
    }
}

/// The normal rank as floats show it: the larger of the numerical ranks at two random points.
pub(super) fn numerical_normal_rank<T: Entry>(matrix: &Numeric<T>, bits: u32, control: &Control) -> Result<usize> {
    let (rows, columns) = matrix.shape();
    let mut rank = 0;
    for point in [Complex::new(0.5403, 0.6415), Complex::new(-0.8161, 0.1093)] {
        let value = matrix.scaled_at(&T::from_complex(Complex::from_doubles(point, bits))).0;
        // A well-conditioned matrix is recognized at the cost of an LU factorization.
        let is_safe = |lu: crate::matrix::Lu<_>| lu.pivots().all(|pivot: &T| pivot.log_size() > -f64::from(bits) / 3.0);
        if rows == columns && is_safe(crate::matrix::Lu::new(value.clone())) {
            return Ok(rows);
        }
        let values = singular_values(&value, bits, control)?;
        // Rounding errors of the construction lie well above the roundoff, so the widest gap is sought among the small
        // values, as if one at rounding level followed the last.
        let floor = values[0].log_2() - f64::from(bits);
        let sizes: Vec<f64> = values.iter().map(|value| value.log_2().max(floor)).chain([floor]).collect();
        let gaps = (1..sizes.len()).filter(|&k| sizes[k] < floor + f64::from(bits) / 4.0);
        rank = rank
            .max(gaps.max_by(|&a, &b| (sizes[a - 1] - sizes[a]).total_cmp(&(sizes[b - 1] - sizes[b]))).unwrap_or(1));
    }
    Ok(rank)
}

/// UᵀR(x)V for random U and V with orthonormal columns. Every point where R loses rank is an eigenvalue of it.
pub(super) struct Projection<T: Entry> {
    pub matrix: Numeric<T>,
    pub left: Matrix<Complex<T::Real>>,
    pub right: Matrix<Complex<T::Real>>,
}

impl<T: Entry> Projection<T> {
    pub fn new(matrix: &Numeric<T>, rank: usize, bits: u32, control: &Control) -> Result<Self> {
        let ((rows, columns), mut rng) = (matrix.shape(), fastrand::Rng::with_seed(1));
        let (left, right) = (
            random_orthonormal::<T>(rows, rank, bits, &mut rng),
            random_orthonormal::<T>(columns, rank, bits, &mut rng),
        );
        let transposed = left.transpose();
        let project = |a| control.check().map(|()| product(&product(&transposed, a), &right));
        let coefficients = matrix.coefficients.iter().map(project).collect::<Result<_>>()?;
        let matrix = Numeric { coefficients, recurrence: matrix.recurrence.clone() };
        Ok(Self { matrix, left: mapped(&left, Entry::to_complex), right: mapped(&right, Entry::to_complex) })
    }
}
