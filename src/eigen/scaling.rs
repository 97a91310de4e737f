//! Scaling a matrix polynomial by powers of two, which cost no rounding error.

use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::{MatrixPolynomial, Numeric, zeros};
use crate::number::{Entry, Scalar};
use crate::poly::{Recurrence, Step};

/// One nonzero coefficient, `value`·2^`exponent`.
pub(super) struct Term<T> {
    pub row: usize,
    pub column: usize,
    pub degree: usize,
    value: T,
    /// Zero unless the coefficient is beyond the range of hardware floats.
    exponent: i64,
    /// The base-2 logarithm of the modulus.
    pub log_size: f64,
    /// Whether it is known to be nothing but a rounding error.
    pub is_noise: bool,
}

/// A matrix polynomial as the list of its coefficients, rounded to a precision but not to a range.
pub(super) struct Terms<T> {
    pub shape: (usize, usize),
    pub is_monomial: bool,
    pub list: Vec<Term<T>>,
    recurrence: Recurrence<T>,
}

impl<T: Entry> Terms<T> {
    /// `exact` is the matrix that a floating one approximates.
    pub fn new(
        matrix: &MatrixPolynomial,
        exact: Option<&MatrixPolynomial>,
        bits: u32,
        control: &Control,
    ) -> Result<Self> {
        let (rows, columns) = matrix.shape();
        control.allow_numbers((rows * columns * (matrix.degree() + 1)) as f64, 0.0)?;
        let mut list = Vec::with_capacity(rows * columns);
        for (place, entry) in matrix.expansions().iter().enumerate() {
            for (monomial, c) in entry.terms() {
                if !c.is_finite() {
                    return Err(Error::undefined(format!("the matrix has an entry that is not finite at {bits} bits"))
                        .with_help("software floats do not overflow: use, say, bits = 64"));
                }
                let c = if c.bits() == Some(bits) { c.clone() } else { c.rounded_within_range(bits) };
                let log_size = c.log_size();
                let (value, exponent) = match c.bits().filter(|&wide| wide != bits) {
                    Some(wide) => (Scalar::from(c.to_complex(wide).shifted(-log_size as i64)), log_size as i64),
                    None => (c, 0),
                };
                let lacks_term = |exact: &MatrixPolynomial| {
                    exact.expansions()[place].terms().iter().all(|(other, _)| other != monomial)
                };
                list.push(Term {
                    row: place % rows,
                    column: place / rows,
                    degree: monomial.degree() as usize,
                    value: value.to_entry(bits),
                    exponent,
                    log_size,
                    is_noise: exact.is_some_and(lacks_term),
                });
            }
        }
        let recurrence = matrix.basis().recurrence(matrix.degree(), control)?.map(|c| c.to_entry(bits));
        Ok(Self { shape: (rows, columns), is_monomial: matrix.basis().is_monomial(), list, recurrence })
    }

    pub fn degree(&self) -> usize {
        self.recurrence.steps.len()
    }

    /// The matrix that a solver sees. With x = 2ᵛ·y, its basis is 2⁻ᵏᵛ·φₖ(2ᵛ·y).
    pub fn scaled(&self, scaling: &Scaling) -> Numeric<T> {
        let mut coefficients = vec![zeros(self.shape.0, self.shape.1); self.degree() + 1];
        for term in &self.list {
            coefficients[term.degree][(term.row, term.column)] = term.value.shifted(term.exponent + scaling.of(term));
        }
        let lowered = |c: &T, degrees: usize| c.shifted(-scaling.variable * degrees as i64);
        let step = |(k, step): (usize, &Step<T>)| Step {
            alpha: step.alpha.clone(),
            beta: lowered(&step.beta, 1),
            gamma: step.gamma.iter().map(|(j, gamma)| (*j, lowered(gamma, k + 1 - j))).collect(),
        };
        let steps = self.recurrence.steps.iter().enumerate().map(step).collect();
        Numeric { coefficients, recurrence: Recurrence { steps } }
    }
}

/// The solver sees 2^row·R(2^variable·x)·2^column.
#[derive(Clone)]
pub(super) struct Scaling {
    pub rows: Vec<i64>,
    pub columns: Vec<i64>,
    pub variable: i64,
}

impl Scaling {
    /// The power of two by which a term is multiplied.
    pub fn of<T>(&self, term: &Term<T>) -> i64 {
        self.rows[term.row] + self.columns[term.column] + term.degree as i64 * self.variable
    }

    /// One factor for the whole matrix, which brings its largest coefficient near 1.
    pub fn uniform<T>(terms: &Terms<T>) -> Self {
        let largest = terms.list.iter().map(|term| term.log_size).fold(f64::NEG_INFINITY, f64::max);
        Self { rows: vec![-largest.round() as i64; terms.shape.0], columns: vec![0; terms.shape.1], variable: 0 }
    }

    /// Balances the first and last coefficients, in the monomial basis, and brings the largest entry of every row and
    /// column near 1.
    pub fn balanced<T: Entry>(terms: &Terms<T>) -> Self {
        Self::equilibrated(terms, None)
    }

    /// The same for a given size of the variable.
    pub fn at<T: Entry>(terms: &Terms<T>, variable: i64) -> Self {
        Self::equilibrated(terms, Some(variable as f64))
    }

    fn equilibrated<T: Entry>(terms: &Terms<T>, given: Option<f64>) -> Self {
        /// Each round halves the imbalance, counted in bits.
        const ROUNDS: usize = 8;
        let (mut rows, mut columns, mut variable) =
            (vec![0.0; terms.shape.0], vec![0.0; terms.shape.1], given.unwrap_or(0.0));
        for round in 0..ROUNDS {
            let scaled = |term: &Term<T>| term.log_size + rows[term.row] + columns[term.column];
            if round == 1 && terms.is_monomial && given.is_none() {
                let by_degree = largest(terms.degree() + 1, terms.list.iter().map(|term| (term.degree, scaled(term))));
                let (first, last) = (by_degree.iter().position(|size| size.is_finite()).unwrap_or(0), terms.degree());
                if first < last {
                    variable = ((by_degree[first] - by_degree[last]) / (last - first) as f64).trunc();
                }
            }
            let size = |term: &Term<T>| scaled(term) + variable * term.degree as f64;
            let in_row = largest(rows.len(), terms.list.iter().map(|term| (term.row, size(term))));
            let in_column = largest(columns.len(), terms.list.iter().map(|term| (term.column, size(term))));
            if round > 0 && in_row.iter().chain(&in_column).all(|size| size.abs() < 0.5) {
                break;
            }
            // Rows go first and in full, so that the scale of an equation leaves no trace; then both go half way.
            let (row_part, column_part) = if round == 0 { (1.0, 0.0) } else { (0.5, 0.5) };
            for (shifts, sizes, part) in [(&mut rows, in_row, row_part), (&mut columns, in_column, column_part)] {
                for (shift, size) in shifts.iter_mut().zip(sizes).filter(|(_, size)| size.is_finite()) {
                    *shift -= size * part;
                }
            }
        }
        let whole = |shifts: Vec<f64>| shifts.into_iter().map(|shift| shift.round() as i64).collect();
        Self { rows: whole(rows), columns: whole(columns), variable: variable as i64 }
    }
}

/// The largest size at each of `count` places.
fn largest(count: usize, sizes: impl Iterator<Item = (usize, f64)>) -> Vec<f64> {
    let mut largest = vec![f64::NEG_INFINITY; count];
    sizes.for_each(|(place, size)| largest[place] = largest[place].max(size));
    largest
}
