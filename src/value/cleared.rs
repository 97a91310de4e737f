//! Linear algebra with fractions, by way of polynomials.

use std::sync::Arc;

use super::arithmetic::divide;
use super::kinds::{Array, Value};
use crate::algebra::Fraction;
use crate::control::Control;
use crate::matrix::{self, Matrix};
use crate::poly::Polynomial;
use crate::syntax::Outcome;

/// A matrix as polynomials, each row of which is still to be divided by something.
pub(crate) struct Cleared {
    pub numerators: Arc<Matrix<Polynomial>>,
    /// One for each row, or none at all.
    denominators: Vec<Polynomial>,
    bits: Option<u32>,
}

impl Cleared {
    /// `None` for what is no matrix.
    pub fn of(value: &Value, control: &Control) -> Outcome<Option<Self>> {
        let (bits, mut entries, mut denominators) = (value.bits(), Vec::new(), Vec::new());
        let Value::Array(array) = value else {
            return Ok(value.as_matrix(control)?.map(|numerators| Self { numerators, denominators, bits }));
        };
        for i in 0..array.rows {
            let row = array.row(i).iter().map(|entry| Ok(entry.to_fraction()?.to_exact(control)?));
            let (numerators, denominator) =
                Fraction::over_common_denominator(&row.collect::<Outcome<Vec<_>>>()?, control)?;
            entries.extend(numerators);
            denominators.push(denominator);
        }
        let numerators = Matrix::from_vec(array.columns, array.rows, entries).transpose().into();
        Ok(Some(Self { numerators, denominators, bits }))
    }

    pub fn rounded(&self, value: impl Into<Value>, control: &Control) -> Outcome<Value> {
        value.into().at_least_as_rough(self.bits).within_limits(control)
    }

    /// A minor of the matrix itself, from that of the numerators in the same rows.
    fn minor(&self, minor: Polynomial, rows: impl IntoIterator<Item = usize>, control: &Control) -> Outcome<Value> {
        let mut denominators = rows.into_iter().filter_map(|i| self.denominators.get(i));
        self.rounded(
            denominators.try_fold(minor.into(), |rest, below| divide(&rest, &below.clone().into(), control))?,
            control,
        )
    }

    pub fn determinant(&self, control: &Control) -> Outcome<Value> {
        self.minor(matrix::determinant(&self.numerators, control)?, 0..self.denominators.len(), control)
    }

    pub fn maximal_minor(&self, control: &Control) -> Outcome<Value> {
        let (minor, rows) = matrix::maximal_minor(&self.numerators, control)?;
        self.minor(minor, rows, control)
    }

    pub fn inverse(&self, control: &Control) -> Outcome<Value> {
        let (above, below) = matrix::inverse(&self.numerators, control)?;
        let entry = |i: usize, j: usize| {
            let scaled = self.denominators.get(j).map(|scale| scale.multiply(&above[(i, j)], control)).transpose()?;
            let quotient =
                divide(&scaled.unwrap_or_else(|| above[(i, j)].clone()).into(), &below.clone().into(), control)?;
            self.rounded(quotient, control)
        };
        Ok(Array::try_from_fn(above.nrows(), above.ncols(), &entry)?.into())
    }
}
