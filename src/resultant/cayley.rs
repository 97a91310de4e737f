//! The Cayley function and its matrix of coefficients.
//!
//! Row r of the defining determinant holds the equations at (t₁, …, tᵣ, sᵣ₊₁, …, s_{d-1}). Subtracting from each row
//! the next makes row r - 1 a multiple of sᵣ - tᵣ, so the function is the determinant of d - 1 rows of divided
//! differences and the row at (t₁, …, t_{d-1}).

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::noise::without_noise;
use super::sheet::Sheet;
use super::tables::{Differences, Products};
use super::{Construction, Label};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::matrix::{Matrix, zeros};
use crate::number::{Complex, DOUBLE, Rational, Ring, Scalar};
use crate::order::Order;
use crate::poly::{Basis, Monomial, Polynomial, Symbol, System, binomial};

/// The coefficients of the Cayley function, as expansions in the hidden unknown. The first index runs fastest.
pub(super) struct Tensor {
    pub rows: Vec<Label>,
    pub columns: Vec<Label>,
    pub entries: Matrix<Polynomial>,
}

/// An equation as its indices in the unknowns, each with a coefficient.
type Terms<T> = Vec<(Vec<u32>, T)>;

/// The names s1, s2, … and t1, t2, …, with the letters doubled until the system uses none of them.
pub(crate) fn cayley_variables(system: &System) -> (Vec<Symbol>, Vec<Symbol>) {
    let taken = [system.unknowns(), &system.parameters()].concat();
    let fresh = |letter: &str| {
        let names =
            |n| (1..system.unknowns().len()).map(|k| Symbol::new(&format!("{}{k}", letter.repeat(n)))).collect();
        (1..).map(names).find(|names: &Vec<Symbol>| !names.iter().any(|name| taken.contains(name))).unwrap_or_default()
    };
    (fresh("s"), fresh("t"))
}

/// The Cayley function, in powers of `s1`, …, `t1`, … and the hidden unknown.
pub fn cayley_function(system: &System, options: &Construction, control: &Control) -> Result<Polynomial> {
    let system = options.prepare(system, "the Cayley function", control)?;
    let system = if system.bits().is_none() { system.in_basis(&Basis::MONOMIAL, control)? } else { system };
    let (function, symbols) = Tensor::new(&system, control)?.function(&system);
    system.basis().convert(&function, &symbols, &Basis::MONOMIAL, control)
}

impl Tensor {
    /// For a square system whose last unknown is hidden. No row or column is zero.
    pub fn new(system: &System, control: &Control) -> Result<Self> {
        let d = system.unknowns().len() as f64;
        control.allow(Limit::Terms, d * binomial((d / 2.0).floor(), (d / 2.0).ceil()))?;
        if system.bits().is_none() && !system.basis().is_monomial() {
            // Exact arithmetic loses nothing in powers, where it can work with integers.
            let (function, symbols) =
                Self::new(&system.in_basis(&Basis::MONOMIAL, control)?, control)?.function(system);
            let function = Basis::MONOMIAL.convert(&function, &symbols, system.basis(), control)?;
            let split = |(indices, entry): (Vec<u32>, _)| {
                let (row, column) = indices.split_at(indices.len() / 2);
                (row.into(), column.into(), entry)
            };
            return Ok(Self::from_entries(
                function.grouped(&symbols[..symbols.len() - 1]).into_iter().map(split).collect(),
            ));
        }
        let job = Job { system, hidden: system.unknowns()[system.unknowns().len() - 1], control };
        if !system.parameters().is_empty() {
            let terms = system.expansions().iter().map(|p| p.grouped(system.unknowns()).into_iter().collect());
            let sheet = expand(system.basis(), terms.collect(), |c| Polynomial::from(c.clone()), |_, _| true, control)?;
            return Ok(Self::from_sheet(&sheet.expect("it fits"), |cell| {
                Polynomial::from_coefficients(cell, job.hidden)
            }));
        }
        let tensor = match system.expansions().iter().map(Polynomial::integers).collect::<Option<Vec<_>>>() {
            Some(integers) => job.in_integers(&integers),
            None if system.bits() != Some(DOUBLE) => job.in_numbers(Scalar::clone, Scalar::clone),
            None if system.is_real() => job.in_numbers(|c| c.to_doubles().re, |&c| c.into()),
            None => job.in_numbers(Scalar::to_doubles, |c: &Complex<f64>| Scalar::from_entry(c, DOUBLE)),
        }?;
        match system.bits() {
            Some(bits) => without_noise(tensor, system, bits, control),
            None => Ok(tensor),
        }
    }

    fn from_sheet<T: Ring>(sheet: &Sheet<T>, entry: impl Fn(&[T]) -> Polynomial) -> Self {
        let mut tensor = Self::with_labels(sheet.row_labels.clone(), sheet.column_labels.clone());
        let (rows, columns) =
            (positions(&sheet.row_labels, &tensor.rows), positions(&sheet.column_labels, &tensor.columns));
        sheet.cells().for_each(|(i, j, cell)| tensor.entries[(rows[i], columns[j])] = entry(cell));
        tensor
    }

    fn from_entries(entries: Vec<(Label, Label, Polynomial)>) -> Self {
        let (rows, columns): (Vec<_>, Vec<_>) = entries.iter().map(|entry| (entry.0.clone(), entry.1.clone())).unzip();
        let mut tensor = Self::with_labels(rows.clone(), columns.clone());
        let places = positions(&rows, &tensor.rows).into_iter().zip(positions(&columns, &tensor.columns));
        places.zip(entries).for_each(|(place, entry)| tensor.entries[place] = entry.2);
        tensor
    }

    fn with_labels(mut rows: Vec<Label>, mut columns: Vec<Label>) -> Self {
        for labels in [&mut rows, &mut columns] {
            labels.order_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
            labels.dedup();
        }
        Self { entries: zeros(rows.len(), columns.len()), rows, columns }
    }

    /// The size that the degrees allow: indices below k·n for sₖ and below (d - k)·n for tₖ.
    pub fn full(system: &System, control: &Control) -> Result<Self> {
        let d = system.unknowns().len() as u32;
        let n = system.max_degree(&system.unknowns()[..d as usize - 1]).max(1);
        control.allow(Limit::Matrix, (1..d).map(|k| f64::from(k) * f64::from(n)).product())?;
        let grid = |bound: &dyn Fn(u32) -> u32| {
            (1..d).fold(vec![Label::new()], |labels, k| {
                (0..bound(k))
                    .flat_map(|i| labels.iter().map(move |label| label.iter().copied().chain([i]).collect()))
                    .collect()
            })
        };
        let (mut full, small) =
            (Self::with_labels(grid(&|k| k * n), grid(&|k| (d - k) * n)), Self::new(system, control)?);
        let (rows, columns) = (positions(&small.rows, &full.rows), positions(&small.columns, &full.columns));
        for (place, entry) in small.entries.iter().enumerate() {
            full.entries[(rows[place % rows.len()], columns[place / rows.len()])] = entry.clone();
        }
        Ok(full)
    }

    /// The function as an expansion, and its symbols: the s's, the t's and the hidden unknown.
    fn function(&self, system: &System) -> (Polynomial, Vec<Symbol>) {
        let (s, t) = cayley_variables(system);
        let symbols = [&s, &t, &system.unknowns()[s.len()..]].concat();
        let terms = self.entries.iter().enumerate().flat_map(|(place, entry)| {
            let indices = self.rows[place % self.rows.len()].iter().chain(&self.columns[place / self.rows.len()]);
            let factor = Monomial::new(symbols.iter().copied().zip(indices.copied()));
            entry.terms().iter().map(move |(monomial, c)| (monomial.times(&factor), c.clone()))
        });
        (Polynomial::from_terms(terms), symbols)
    }
}

/// Where each label stands in `all`.
fn positions(labels: &[Label], all: &[Label]) -> Vec<usize> {
    let places: FxHashMap<&Label, usize> = all.iter().zip(0..).collect();
    labels.iter().map(|label| places[label]).collect()
}

struct Job<'a> {
    system: &'a System,
    hidden: Symbol,
    control: &'a Control,
}

impl Job<'_> {
    fn terms<T>(&self, p: &Polynomial, coefficients: impl Iterator<Item = T>) -> Terms<T> {
        p.terms().iter().map(|term| term.0.exponents(self.system.unknowns())).zip(coefficients).collect()
    }

    fn tensor<T: Ring>(&self, sheet: &Sheet<T>, back: impl Fn(&T) -> Scalar) -> Tensor {
        Tensor::from_sheet(sheet, |cell| {
            let terms = cell.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
            Polynomial::from_terms(terms.map(|(k, c)| (Monomial::new([(self.hidden, k as u32)]), back(c))))
        })
    }

    fn in_numbers<T: Ring>(&self, convert: impl Fn(&Scalar) -> T, back: impl Fn(&T) -> Scalar) -> Result<Tensor> {
        let terms = self.system.expansions().iter().map(|p| self.terms(p, p.scalars().map(&convert))).collect();
        Ok(self
            .tensor(&expand(self.system.basis(), terms, &convert, |_, _| true, self.control)?.expect("it fits"), back))
    }

    /// With the denominators cleared, in the narrowest integers that cannot overflow.
    fn in_integers(&self, equations: &[(Vec<BigInt>, BigInt)]) -> Result<Tensor> {
        let denominator = Rational::from(equations.iter().map(|equation| &equation.1).product::<BigInt>());
        let scale = crate::number::Field::inverse(&denominator);
        let back = |c: Rational| Scalar::from(if denominator == Rational::one() { c } else { c.times(&scale) });
        if let Some(sheet) = self.in_words::<i64>(equations, 62, |c| *c as f64)? {
            return Ok(self.tensor(&sheet, |&c| back(c.into())));
        }
        if let Some(sheet) = self.in_words::<i128>(equations, 126, |c| *c as f64)? {
            return Ok(self.tensor(&sheet, |&c| back(c.into())));
        }
        let terms = self.system.expansions().iter().zip(equations).map(|(p, c)| self.terms(p, c.0.iter().cloned()));
        let sheet = expand(&Basis::MONOMIAL, terms.collect(), |_| BigInt::one(), |_, _| true, self.control)?;
        Ok(self.tensor(&sheet.expect("it fits"), |c| back(c.clone().into())))
    }

    fn in_words<T>(
        &self,
        equations: &[(Vec<BigInt>, BigInt)],
        bits: u64,
        size: fn(&T) -> f64,
    ) -> Result<Option<Sheet<T>>>
    where
        T: Ring + for<'a> TryFrom<&'a BigInt>,
    {
        let largest = |coefficients: &[BigInt]| coefficients.iter().map(BigInt::bits).max().unwrap_or(0);
        if equations.iter().map(|equation| largest(&equation.0)).sum::<u64>() > bits {
            return Ok(None);
        }
        let words = |p, c: &[BigInt]| self.terms(p, c.iter().filter_map(|c| T::try_from(c).ok()));
        let terms = self.system.expansions().iter().zip(equations).map(|(p, c)| words(p, &c.0)).collect();
        // No partial sum exceeds the 1-norm of a row times the largest coefficient of a minor.
        let fits = |row: &[Sheet<T>], minors: &mut dyn Iterator<Item = &Sheet<T>>| {
            let largest = minors.flat_map(Sheet::values).map(|c| size(c).abs()).fold(0.0, f64::max);
            largest * row.iter().flat_map(Sheet::values).map(|c| size(c).abs()).sum::<f64>() < (bits as f64).exp2()
        };
        expand(&Basis::MONOMIAL, terms, |_| T::one(), fits, self.control)
    }
}

/// The one construction, for every arithmetic. `convert` takes the basis's own constants into it.
pub(super) fn expand<T: Ring>(
    basis: &Basis,
    equations: Vec<Terms<T>>,
    convert: impl Fn(&Scalar) -> T,
    fits: impl Fn(&[Sheet<T>], &mut dyn Iterator<Item = &Sheet<T>>) -> bool,
    control: &Control,
) -> Result<Option<Sheet<T>>> {
    let visible = equations.len() - 1;
    let largest =
        |count: usize| equations.iter().flatten().flat_map(|term| &term.0[..count]).copied().max().unwrap_or(0);
    let (degree, visible_degree) = (largest(visible + 1), largest(visible));
    control.allow(Limit::Matrix, visible_degree.into())?;
    let differences = Differences::new(basis, visible_degree, control)?;
    let sheet = |r: usize, equation: &Terms<T>| {
        Sheet::from_terms(equation.iter().flat_map(|(indices, c)| {
            let row: Label = (0..visible).map(|k| if k > r { indices[k] } else { 0 }).collect();
            let column: Label = (0..visible).map(|k| if k < r { indices[k] } else { 0 }).collect();
            if r == visible {
                return vec![(row, column, indices[visible], c.clone())];
            }
            let term = |(i, j, weight): (u32, u32, Scalar)| {
                let (mut row, mut column) = (row.clone(), column.clone());
                (row[r], column[r]) = (i, j);
                (row, column, indices[visible], if weight.is_one() { c.clone() } else { c.times(&convert(&weight)) })
            };
            differences.of(indices[r]).into_iter().map(term).collect()
        }))
    };
    let array: Vec<Vec<_>> = (0..=visible).map(|r| equations.iter().map(|p| sheet(r, p)).collect()).collect();
    allow_size(&array, |sheet| &sheet.row_labels, control)?;
    allow_size(&array, |sheet| &sheet.column_labels, control)?;
    let products = Products::new(basis, degree, degree * visible as u32, &convert, control)?;
    let factors = [(1..=visible).collect::<Vec<_>>(), (1..=visible).rev().collect()];
    let bounds = factors.map(|factors| factors.iter().map(|&k| k as u32 * visible_degree).collect());
    let determinant = Sheet::determinant(&array, &bounds, &products, fits, control)?;
    let size = determinant.as_ref().map_or(0, |sheet| sheet.row_labels.len().max(sheet.column_labels.len()));
    control.allow(Limit::Matrix, size as f64).map(|()| determinant)
}

/// Refuses at once a matrix that will be far too large, by adding up the labels that each row can contribute.
fn allow_size<T>(array: &[Vec<Sheet<T>>], labels: impl Fn(&Sheet<T>) -> &Vec<Label>, control: &Control) -> Result<()> {
    /// Cancellation leaves fewer labels than there are sums, but seldom fewer than one in eight.
    const SLACK: f64 = 8.0;
    let mut sums = FxHashSet::from_iter([Label::from_elem(0, array.len() - 1)]);
    for row in array {
        let choices: FxHashSet<&Label> = row.iter().flat_map(&labels).collect();
        let mut next = FxHashSet::default();
        for choice in choices {
            next.extend(sums.iter().map(|sum| sum.iter().zip(choice).map(|(a, b)| a + b).collect::<Label>()));
            control.allow(Limit::Matrix, (next.len() as f64 / SLACK).floor())?;
        }
        sums = next;
    }
    Ok(())
}

/// The column labels and the coefficient matrices of the Cayley matrix of Chebyshev series in doubles.
pub(crate) fn chebyshev_cayley(
    equations: Vec<Terms<f64>>,
    control: &Control,
) -> Result<(Vec<Label>, Vec<Matrix<f64>>)> {
    let sheet = expand(&Basis::CHEBYSHEV, equations, |c| c.to_doubles().re, |_, _| true, control)?.expect("it fits");
    let count =
        sheet.cells().filter_map(|(_, _, cell)| cell.iter().rposition(|&c| c != 0.0)).max().map_or(0, |k| k + 1);
    let mut coefficients = vec![zeros(sheet.row_labels.len(), sheet.column_labels.len()); count];
    for (i, j, cell) in sheet.cells() {
        coefficients.iter_mut().zip(cell).for_each(|(matrix, c)| matrix[(i, j)] = *c);
    }
    Ok((sheet.column_labels, coefficients))
}
