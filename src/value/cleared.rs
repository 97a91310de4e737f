//! Linear algebra with fractions, by way of polynomials.

use std::sync::Arc;

use super::arithmetic::divide;
use super::kinds::{Array, Value};
use crate::algebra::Fraction;
use crate::control::Control;
use crate::formula::{Atom, Atoms};
use crate::matrix::{self, Matrix};
use crate::poly::Polynomial;
use crate::syntax::{Diagnostic, Outcome};

/// A matrix as polynomials, each row of which is still to be divided by something.
pub(crate) struct Cleared {
    pub numerators: Arc<Matrix<Polynomial>>,
    /// One for each row, or none at all.
    denominators: Vec<Polynomial>,
    bits: Option<u32>,
    /// What the symbols for functions stand for.
    atoms: Vec<Atom>,
}

impl Cleared {
    /// `None` for what is no matrix.
    pub fn of(value: &Value, control: &Control) -> Outcome<Option<Self>> {
        let (bits, mut entries, mut denominators) = (value.bits(), Vec::new(), Vec::new());
        let Value::Array(array) = value else {
            return Ok(value.as_matrix(control)?.map(|numerators| Self {
                numerators,
                denominators,
                bits,
                atoms: Vec::new(),
            }));
        };
        let mut atoms = Atoms::new(control);
        for i in 0..array.rows {
            let row = array.row(i).iter().map(|entry| Ok(atoms.fraction(&entry.to_expression()?)?));
            let (numerators, denominator) =
                Fraction::over_common_denominator(&row.collect::<Outcome<Vec<_>>>()?, control)?;
            entries.extend(numerators);
            denominators.push(denominator);
        }
        let numerators = Matrix::from_vec(array.columns, array.rows, entries).transpose().into();
        Ok(Some(Self { numerators, denominators, bits, atoms: atoms.all }))
    }

    /// For a job that decides which minors vanish, which it could not tell of formulas.
    pub fn without_functions(&self) -> Outcome<&Matrix<Polynomial>> {
        let error = || {
            Diagnostic::new("this takes no functions in a matrix")
                .with_help("give the symbols values with `subs`, and take float(M)")
        };
        if self.atoms.is_empty() { Ok(&self.numerators) } else { Err(error()) }
    }

    /// With its functions and its precision.
    fn restored(&self, value: Value, control: &Control) -> Outcome<Value> {
        if self.atoms.is_empty() {
            return Ok(value.at_least_as_rough(self.bits));
        }
        let mut atoms = Atoms::new(control);
        atoms.all.clone_from(&self.atoms);
        let formula = atoms.restored(&atoms.simplified(&value.to_fraction()?)?)?;
        Ok(self.bits.map_or(Ok(formula.clone()), |bits| formula.rounded(bits, control))?.into())
    }

    /// A minor of the matrix itself, from that of the numerators in the same rows.
    fn minor(&self, minor: Polynomial, rows: impl IntoIterator<Item = usize>, control: &Control) -> Outcome<Value> {
        let mut denominators = rows.into_iter().filter_map(|i| self.denominators.get(i));
        self.restored(
            denominators.try_fold(minor.into(), |rest, below| divide(&rest, &below.clone().into(), control))?,
            control,
        )
    }

    pub fn determinant(&self, control: &Control) -> Outcome<Value> {
        self.minor(matrix::determinant(&self.numerators, control)?, 0..self.denominators.len(), control)
    }

    pub fn maximal_minor(&self, control: &Control) -> Outcome<Value> {
        let (minor, rows) = matrix::maximal_minor(self.without_functions()?, control)?;
        self.minor(minor, rows, control)
    }

    pub fn inverse(&self, control: &Control) -> Outcome<Value> {
        let (above, below) = matrix::inverse(&self.numerators, control)?;
        if !self.atoms.is_empty()
            && self.restored(below.clone().into(), control)?.to_expression()?.vanishes(control)? != Some(false)
        {
            return Err(
                Diagnostic::new("the matrix is singular, or cannot be proved not to be").with_help("look at det(M)")
            );
        }
        let entry = |i: usize, j: usize| {
            let scaled = self.denominators.get(j).map(|scale| scale.multiply(&above[(i, j)], control)).transpose()?;
            let quotient =
                divide(&scaled.unwrap_or_else(|| above[(i, j)].clone()).into(), &below.clone().into(), control)?;
            self.restored(quotient, control)
        };
        Ok(Array::try_from_fn(above.nrows(), above.ncols(), &entry)?.into())
    }
}
