//! Matrix polynomials R(x) = Σ Aₖφₖ(x).

use std::sync::{Arc, OnceLock};

use super::{Matrix, mapped, matrix_bits, try_mapped, zeros};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{Complex, Entry, Real, Ring, Scalar, norm};
use crate::poly::{Basis, FreeParameters, Holder, Polynomial, Recurrence, Symbol, change_basis};

/// Runs `$body` with `$type` bound to the floating type for a precision: real or complex, hardware or general.
macro_rules! with_entry_type {
    ($type:ident, $bits:expr, $is_real:expr, $body:block) => {
        match ($bits == $crate::number::DOUBLE, $is_real) {
            (true, true) => {
                type $type = f64;
                $body
            }
            (true, false) => {
                type $type = $crate::number::Complex<f64>;
                $body
            }
            (false, true) => {
                type $type = $crate::number::Float;
                $body
            }
            (false, false) => {
                type $type = $crate::number::Complex<$crate::number::Float>;
                $body
            }
        }
    };
}
pub(crate) use with_entry_type;

/// A matrix whose entries are polynomials in one variable, held in a basis. Other symbols are parameters.
#[derive(Clone, Debug)]
pub struct MatrixPolynomial {
    /// Expansions: the exponent of the variable is the index of a basis function.
    entries: Arc<Matrix<Polynomial>>,
    variable: Symbol,
    basis: Basis,
    facts: Arc<Facts>,
}

/// What takes a walk over all the entries, kept from the first time that it is asked for.
#[derive(Debug, Default)]
struct Facts {
    degree: OnceLock<usize>,
    bits: OnceLock<Option<u32>>,
    parameters: OnceLock<Vec<Symbol>>,
}

impl MatrixPolynomial {
    /// Takes entries written in powers of `variable`.
    pub fn new(
        entries: &nalgebra::DMatrix<Polynomial>,
        variable: Symbol,
        basis: Basis,
        control: &Control,
    ) -> Result<Self> {
        let bits = matrix_bits(entries);
        let entries = mapped(entries, |p| p.clone().rounded_to(bits));
        Self::from_expansions(entries, variable, Basis::MONOMIAL).in_basis(basis, control)
    }

    /// Σ Aₖφₖ(`variable`), from matrices of doubles that have one shape.
    ///
    /// ```
    /// use resrepl::matrix::{DMatrix, MatrixPolynomial};
    /// use resrepl::poly::{Basis, Symbol};
    ///
    /// let coefficients = [DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 0.0, 3.0]), -DMatrix::identity(2, 2)];
    /// let matrix = MatrixPolynomial::from_doubles(&coefficients, Symbol::new("x"), Basis::MONOMIAL)?;
    /// let control = resrepl::Control::default();
    /// let spectrum = resrepl::eigen::eig(&matrix, &Default::default(), &control)?;
    /// assert!((spectrum.finite[1].value.re.to_f64() - 3.0).abs() < 1e-14);
    /// assert_eq!(matrix.to_doubles(&control)?[0].map(|z| z.re), coefficients[0]);
    /// # Ok::<(), resrepl::Error>(())
    /// ```
    pub fn from_doubles<T: Copy + Into<Complex<f64>>>(
        coefficients: &[nalgebra::DMatrix<T>],
        variable: Symbol,
        basis: Basis,
    ) -> Result<Self> {
        let scalar = |z: Complex<f64>| if z.im == 0.0 { z.re.into() } else { Scalar::from_doubles(z) };
        let exact: Vec<_> = coefficients.iter().map(|a| mapped(a, |&z| Polynomial::from(scalar(z.into())))).collect();
        Self::from_coefficients(&exact, variable, basis)
    }

    /// Σ Aₖφₖ(`variable`), from matrices that have one shape and do not hold the variable.
    pub fn from_coefficients(
        coefficients: &[nalgebra::DMatrix<Polynomial>],
        variable: Symbol,
        basis: Basis,
    ) -> Result<Self> {
        let fits = |shape: &(usize, usize)| {
            coefficients.iter().all(|a| a.shape() == *shape && a.iter().all(|p| p.degree(variable) == 0))
        };
        let Some((rows, columns)) = coefficients.first().map(Matrix::shape).filter(fits) else {
            return Err(Error::undefined(format!(
                "the coefficients must be matrices of one size that do not hold `{variable}`"
            )));
        };
        let bits = coefficients.iter().filter_map(matrix_bits).max();
        let entry = |i, j| {
            let each: Vec<_> = coefficients.iter().map(|a| a[(i, j)].clone()).collect();
            Polynomial::from_coefficients(&each, variable).rounded_to(bits)
        };
        Ok(Self::from_expansions(Matrix::from_fn(rows, columns, entry), variable, basis))
    }

    /// A₀, …, Aₙ in the matrix's own basis, rounded to doubles. There must be no parameters.
    pub fn to_doubles(&self, control: &Control) -> Result<Vec<nalgebra::DMatrix<Complex<f64>>>> {
        self.check_numeric("a matrix of doubles")?;
        Ok(self.numeric(Scalar::to_doubles, control)?.coefficients)
    }

    pub(crate) fn from_expansions(entries: Matrix<Polynomial>, variable: Symbol, basis: Basis) -> Self {
        Self { entries: Arc::new(entries), variable, basis, facts: Arc::default() }
    }

    /// The same matrix in another basis. Floats are converted exactly and rounded once.
    pub(crate) fn in_basis(&self, basis: Basis, control: &Control) -> Result<Self> {
        if basis == self.basis {
            return Ok(self.clone());
        }
        let table = self.basis.table(&basis, self.degree(), control)?;
        let convert =
            |p: &Polynomial| Ok(change_basis(&p.to_exact()?, &[self.variable], &table, control)?.rounded_to(p.bits()));
        Ok(Self::from_expansions(try_mapped(&self.entries, convert)?, self.variable, basis))
    }

    /// The entries in powers of the variable.
    pub fn entries(&self, control: &Control) -> Result<Arc<nalgebra::DMatrix<Polynomial>>> {
        Ok(self.in_basis(Basis::MONOMIAL, control)?.entries)
    }

    pub(crate) fn expansions(&self) -> &Matrix<Polynomial> {
        &self.entries
    }

    /// The variable.
    pub fn variable(&self) -> Symbol {
        self.variable
    }

    /// The basis.
    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// Rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        self.entries.shape()
    }

    /// The largest degree of an entry in the variable.
    pub fn degree(&self) -> usize {
        *self
            .facts
            .degree
            .get_or_init(|| self.entries.iter().map(|p| p.degree(self.variable)).max().unwrap_or(0) as usize)
    }

    /// The precision of a floating matrix; `None` for an exact one.
    pub fn bits(&self) -> Option<u32> {
        *self.facts.bits.get_or_init(|| matrix_bits(&self.entries))
    }

    pub(crate) fn is_real(&self) -> bool {
        self.entries.iter().flat_map(Polynomial::scalars).all(Scalar::is_real)
    }

    pub(crate) fn map(&self, f: impl FnMut(&Polynomial) -> Result<Polynomial>) -> Result<Self> {
        Ok(self.with_entries(try_mapped(&self.entries, f)?))
    }

    pub(crate) fn with_entries(&self, expansions: Matrix<Polynomial>) -> Self {
        Self::from_expansions(expansions, self.variable, self.basis.clone())
    }

    /// Each coefficient, in the matrix's own basis, rounded to a precision.
    pub fn rounded(&self, bits: u32) -> Self {
        self.with_entries(mapped(&self.entries, |p| p.rounded(bits)))
    }

    pub(crate) fn check_numeric(&self, job: &str) -> Result<(), FreeParameters> {
        let parameters =
            || Polynomial::symbols_of(&*self.entries).into_iter().filter(|&x| x != self.variable).collect();
        FreeParameters::check(job, self.facts.parameters.get_or_init(parameters).clone(), Holder::Matrix)
    }

    /// A₀, …, Aₙ in the matrix's own basis.
    pub fn coefficients(&self, control: &Control) -> Result<Vec<nalgebra::DMatrix<Polynomial>>> {
        control.allow_numbers((self.entries.len() * (self.degree() + 1)) as f64, 0.0)?;
        let each = mapped(&self.entries, |p| p.coefficients(self.variable));
        Ok((0..=self.degree())
            .map(|k| mapped(&each, |coefficients| coefficients.get(k).cloned().unwrap_or_default()))
            .collect())
    }

    /// R(x) by Clenshaw's algorithm, in the matrix's basis and arithmetic.
    pub(crate) fn at(&self, x: &Polynomial, control: &Control) -> Result<Matrix<Polynomial>> {
        x.allow_power(self.degree() as u64, control)?;
        let recurrence = self.basis.recurrence(self.degree(), control)?.map(|c| Polynomial::from(c.clone()));
        try_mapped(&self.entries, |p| control.check().map(|()| recurrence.evaluate(&p.coefficients(self.variable), x)))
    }

    /// R′(x).
    pub(crate) fn slope_at(&self, x: &Polynomial, control: &Control) -> Result<Matrix<Polynomial>> {
        let recurrence = self.basis.recurrence(self.degree(), control)?.map(|c| Polynomial::from(c.clone()));
        let slopes = recurrence.values_and_slopes(x).1;
        try_mapped(&self.entries, |p| {
            control.check().map(|()| crate::number::dot(&p.coefficients(self.variable), &slopes))
        })
    }

    /// The coefficient matrices, with each number converted. There must be no parameters.
    pub(crate) fn numeric<T: Ring>(&self, convert: impl Fn(&Scalar) -> T, control: &Control) -> Result<Numeric<T>> {
        let ((rows, columns), degree) = (self.shape(), self.degree());
        control.allow_numbers((rows * columns * (degree + 1)) as f64, 0.0)?;
        let mut coefficients = vec![zeros(rows, columns); degree + 1];
        for (place, entry) in self.entries.iter().enumerate() {
            entry.terms().iter().for_each(|(monomial, c)| coefficients[monomial.degree() as usize][place] = convert(c));
        }
        Ok(Numeric { coefficients, recurrence: self.basis.recurrence(degree, control)?.map(convert) })
    }
}

/// A matrix polynomial as dense coefficient matrices.
#[derive(Clone, Debug)]
pub(crate) struct Numeric<T: Ring> {
    /// A₀, …, Aₙ; never empty.
    pub coefficients: Vec<Matrix<T>>,
    pub recurrence: Recurrence<T>,
}

impl<T: Ring> Numeric<T> {
    pub fn shape(&self) -> (usize, usize) {
        self.coefficients[0].shape()
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub fn map<U: Ring>(&self, f: impl Fn(&T) -> U) -> Numeric<U> {
        Numeric {
            coefficients: self.coefficients.iter().map(|a| mapped(a, &f)).collect(),
            recurrence: self.recurrence.map(&f),
        }
    }

    /// Σ weightₖ·Aₖ.
    pub fn combination(&self, weights: &[T]) -> Matrix<T> {
        let (rows, columns) = self.shape();
        let mut sum = zeros::<T>(rows, columns);
        for (matrix, weight) in self.coefficients.iter().zip(weights).filter(|(_, weight)| !weight.is_zero()) {
            sum.as_mut_slice().iter_mut().zip(matrix.as_slice()).for_each(|(sum, a)| sum.add_product(a, weight));
        }
        sum
    }
}

impl<T: Entry> Numeric<T> {
    pub fn to_complex(&self) -> Numeric<Complex<T::Real>> {
        self.map(Entry::to_complex)
    }

    /// R(x) and R′(x), both divided by one power of two so that a high degree does not overflow, and its exponent.
    pub fn scaled_at(&self, x: &T) -> (Matrix<T>, Matrix<T>, i64) {
        let (values, slopes, exponent) = self.scaled_basis(x);
        (self.combination(&values), self.combination(&slopes), exponent)
    }

    /// The basis functions and their derivatives at x, divided by one power of two, and its exponent.
    pub fn scaled_basis(&self, x: &T) -> (Vec<T>, Vec<T>, i64) {
        let (values, slopes) = self.recurrence.values_and_slopes(x);
        let largest = values.iter().chain(&slopes).map(Entry::log_size).fold(0.0, f64::max);
        if largest < 60.0 && values.iter().all(Entry::finite) || !x.finite() {
            return (values, slopes, 0);
        }
        let wide = |z: &T| Scalar::from_entry(z, 64.max(z.to_complex().re.to_float().bits() + 1));
        let (values, slopes) = self.recurrence.map(wide).values_and_slopes(&wide(x));
        let exponent = values.iter().map(Scalar::log_size).fold(0.0, f64::max) as i64;
        let bits = x.to_complex().re.to_float().bits().max(x.to_complex().im.to_float().bits()).max(8);
        let back = |z: &Scalar| Scalar::from(z.to_complex(bits.max(64)).shifted(-exponent)).to_entry(bits);
        (values.iter().map(back).collect(), slopes.iter().map(back).collect(), exponent)
    }

    /// The Frobenius norm of each coefficient.
    pub fn norms(&self) -> Vec<T::Real> {
        self.coefficients.iter().map(|a| norm(a.as_slice())).collect()
    }
}
