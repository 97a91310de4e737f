//! A resultant matrix, with its labels and the system that it came from.

use std::fmt;

use rustc_hash::FxHashMap;

use super::cayley::Tensor;
use super::quotient::{self, Extras};
use super::{Label, macaulay};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::number::{Float, Scalar};
use crate::poly::{Basis, Polynomial, Symbol, System};

/// Which resultant matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The coefficients of the Cayley (Dixon) function.
    #[default]
    Cayley,
    /// Multiples of two equations in two unknowns.
    Sylvester,
    /// Multiples of any number of equations.
    Macaulay,
    /// zI - M, where M multiplies by the hidden unknown z in the quotient algebra.
    Multiplication,
    /// The determinant of that, as a 1×1 matrix.
    Eliminant,
}

impl Kind {
    pub(crate) const NAMES: [(&str, Self); 5] = [
        ("cayley", Self::Cayley),
        ("sylvester", Self::Sylvester),
        ("macaulay", Self::Macaulay),
        ("multiplication", Self::Multiplication),
        ("eliminant", Self::Eliminant),
    ];

    /// Whether it is made from the quotient algebra, and so has the roots' coordinates as its only eigenvalues.
    pub(crate) fn is_of_the_quotient(self) -> bool {
        matches!(self, Self::Multiplication | Self::Eliminant)
    }

    /// Whether wᵀR′v is det J, and the root alone gives both eigenvectors.
    pub(crate) fn has_formulas(self) -> bool {
        matches!(self, Self::Cayley | Self::Sylvester)
    }

    /// For the start of a line.
    pub(crate) fn heading(self) -> String {
        if self == Self::Eliminant { format!("{self:?}") } else { format!("{self:?} matrix") }
    }

    /// For the middle of one.
    pub(crate) fn noun(self) -> String {
        if self == Self::Eliminant { format!("the {self}") } else { format!("the {self} matrix") }
    }

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_of_the_quotient() { f.write_str(self.name()) } else { fmt::Debug::fmt(self, f) }
    }
}

/// How to build a resultant matrix.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Construction {
    /// The matrix.
    pub kind: Kind,
    /// The hidden unknown; the last one by default.
    pub hide: Option<Symbol>,
    /// The basis; the system's by default.
    pub basis: Option<Basis>,
    /// Whether a Cayley matrix keeps its rows and columns that are identically zero.
    pub full: bool,
}

impl Construction {
    /// The system in the chosen basis, with the hidden unknown last.
    pub(crate) fn prepare(&self, system: &System, job: &str, control: &Control) -> Result<System> {
        system.check_square(job)?;
        let system = system.in_basis(self.basis.as_ref().unwrap_or(system.basis()), control)?;
        self.hide.map_or(Ok(system.clone()), |hidden| system.hiding(hidden))
    }
}

/// The last unknown of a system in which there is nothing to hide.
fn nothing() -> Symbol {
    Symbol::reserved('h', 0)
}

/// A system with one equation more than unknowns, made square by an unknown that does not occur.
pub(crate) fn with_nothing_hidden(system: &System, control: &Control) -> Result<System> {
    system.with_unknowns([system.unknowns(), &[nothing()]].concat(), control)
}

/// A matrix polynomial in the hidden unknown that loses rank at the hidden coordinate of every root.
#[derive(Clone, Debug)]
pub struct ResultantMatrix {
    kind: Kind,
    polynomial: MatrixPolynomial,
    rows: Vec<Label>,
    columns: Vec<Label>,
    /// In the matrix's basis, with the hidden unknown last.
    system: System,
    /// The unknowns in the order in which the user gives a point.
    order: Vec<Symbol>,
    /// The exact matrix that this one is a rounding of.
    unrounded: Option<MatrixPolynomial>,
    extras: Extras,
}

impl ResultantMatrix {
    /// Builds the matrix in the system's own arithmetic: exactly, or with every operation rounded.
    pub fn new(system: &System, options: &Construction, control: &Control) -> Result<Self> {
        let (order, kind) = (system.unknowns().to_vec(), options.kind);
        let system = options.prepare(system, &kind.noun(), control)?;
        let mut extras = Extras::default();
        let Tensor { rows, columns, entries } = match kind {
            Kind::Cayley if options.full => Tensor::full(&system, control)?,
            Kind::Cayley => Tensor::new(&system, control)?,
            Kind::Sylvester => macaulay::sylvester(&system, control)?,
            Kind::Macaulay => macaulay::macaulay(&system, control)?,
            Kind::Multiplication => quotient::multiplication(&system, &mut extras, control)?,
            Kind::Eliminant => quotient::eliminant(&system, &mut extras, control)?,
        };
        if let Some(bits) = system.bits().filter(|_| entries.is_empty()) {
            // This fails first if the matrix is zero in exact arithmetic too.
            let exact = Self::new(&system.to_exact()?, &Construction { kind, ..Construction::default() }, control)?;
            let sizes = exact.polynomial.expansions().iter().map(Polynomial::log_size);
            let cause =
                if sizes.fold(f64::NEG_INFINITY, f64::max) < -Float::range(bits) { "underflows" } else { "cancels" };
            return Err(Error::failed(format!("every entry of the {kind} matrix {cause} to zero at {bits} bits"))
                .with_help(
                    "scale the equations, or use more bits: software floats, as at bits = 64, do not underflow",
                ));
        } else if entries.is_empty() {
            return Err(Error::undefined("the Cayley matrix of this system is identically zero").with_help(
                "the equations are dependent, or lack a visible unknown; `solve` can still tell their roots",
            ));
        }
        let polynomial =
            MatrixPolynomial::from_expansions(entries, system.unknowns()[order.len() - 1], system.basis().clone());
        Ok(Self { kind, polynomial, rows, columns, system, order, unrounded: None, extras })
    }

    /// Which matrix this is.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The matrix polynomial.
    pub fn polynomial(&self) -> &MatrixPolynomial {
        &self.polynomial
    }

    /// For a Cayley matrix, the indices in s₁, s₂, …. Otherwise the number of the equation, from 1, and then the
    /// indices of its multiplier. The multiplication matrix and the eliminant have those of their columns.
    pub fn row_labels(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.rows.iter().map(|label| &label[..])
    }

    /// The indices in the visible unknowns, or for a Cayley matrix in t₁, t₂, …. The multiplication matrix and the
    /// eliminant have one more, in the hidden unknown.
    pub fn column_labels(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.columns.iter().map(|label| &label[..])
    }

    /// The system, with the hidden unknown last.
    pub(crate) fn system(&self) -> &System {
        &self.system
    }

    /// For a multiplication matrix that was built in floats, those of the visible unknowns in the same basis.
    pub(crate) fn companions(&self) -> &[Matrix<Scalar>] {
        &self.extras.companions
    }

    /// If the entries would be fractions of the parameters, what each row has been multiplied by.
    pub(crate) fn denominators(&self) -> Option<&[Polynomial]> {
        Some(&self.extras.denominators[..]).filter(|all| all.iter().any(|p| p.total_degree() > 0))
    }

    /// Whether it comes from a Gröbner basis that was lifted from primes.
    pub(crate) fn rests_on_primes(&self) -> bool {
        self.extras.rests_on_primes
    }

    pub(crate) fn hides_nothing(&self) -> bool {
        self.polynomial.variable() == nothing()
    }

    pub(crate) fn visible(&self) -> &[Symbol] {
        &self.system.unknowns()[..self.order.len() - 1]
    }

    /// A point's coordinates, from the user's order to that of [`Self::system`].
    pub(crate) fn reordered<T: Clone>(&self, point: &[T]) -> Result<Vec<T>> {
        self.system.check_point(point.len())?;
        let place = |unknown| self.order.iter().position(|other| other == unknown).expect("the unknowns are the same");
        Ok(self.system.unknowns().iter().map(|unknown| point[place(unknown)].clone()).collect())
    }

    /// The other way.
    pub(crate) fn in_given_order<T: Clone>(&self, point: &[T]) -> Vec<T> {
        let place = |unknown| self.system.unknowns().iter().position(|other| other == unknown);
        self.order.iter().filter_map(place).map(|k| point[k].clone()).collect()
    }

    /// Each coefficient rounded once.
    pub fn rounded(&self, bits: u32) -> Self {
        let unrounded = self.polynomial.bits().map_or(Some(self.polynomial.clone()), |_| self.unrounded.clone());
        Self { polynomial: self.polynomial.rounded(bits), unrounded, ..self.clone() }
    }

    /// The exact matrix that the floats stand for.
    pub(crate) fn to_exact(&self) -> Result<Self> {
        Ok(Self { polynomial: self.polynomial.map(Polynomial::to_exact)?, unrounded: None, ..self.clone() })
    }

    /// Gives values, which hold no unknown, to parameters. The labels stay as they are.
    pub(crate) fn substitute(&self, values: &[(Symbol, Polynomial)], control: &Control) -> Result<Self> {
        let substitute = |matrix: &MatrixPolynomial| matrix.map(|p| p.substitute(values, control));
        let polynomial = substitute(&self.polynomial)?;
        let unrounded = self.unrounded.as_ref().map(substitute).transpose()?.filter(|matrix| matrix.bits().is_none());
        let polynomial = polynomial.bits().map_or(polynomial.clone(), |bits| polynomial.rounded(bits));
        Ok(Self { polynomial, unrounded, system: self.system.substitute(values, control)?, ..self.clone() })
    }

    /// The entries under another matrix's labels: zero where this one has no such label.
    pub(crate) fn aligned_with(&self, rows: &[&[u32]], columns: &[&[u32]]) -> MatrixPolynomial {
        let find = |own: &[Label], wanted: &[&[u32]]| -> Vec<Option<usize>> {
            let places: FxHashMap<&[u32], usize> = own.iter().map(|label| &label[..]).zip(0..).collect();
            wanted.iter().map(|label| places.get(label).copied()).collect()
        };
        let (rows, columns) = (find(&self.rows, rows), find(&self.columns, columns));
        let entry =
            |i: usize, j: usize| rows[i].zip(columns[j]).map(|place| self.polynomial.expansions()[place].clone());
        self.polynomial.with_entries(Matrix::from_fn(rows.len(), columns.len(), |i, j| entry(i, j).unwrap_or_default()))
    }

    /// The exact matrix that this one is, or approximates. Its rank and its number of finite eigenvalues are facts
    /// that rounding errors would blur.
    pub fn exact_counterpart(&self, control: &Control) -> Result<Option<MatrixPolynomial>> {
        if self.polynomial.bits().is_none() || self.unrounded.is_some() {
            return Ok(Some(self.unrounded.clone().unwrap_or_else(|| self.polynomial.clone())));
        } else if self.kind == Kind::Multiplication {
            // Floats choose a basis of their own.
            return Ok(None);
        }
        match Self::new(&self.system.to_exact()?, &Construction { kind: self.kind, ..Construction::default() }, control)
        {
            Ok(exact) if self.kind == Kind::Eliminant && exact.polynomial.degree() != self.polynomial.degree() => {
                Ok(None)
            }
            Ok(exact) if self.kind == Kind::Cayley || exact.rows == self.rows => Ok(Some(
                exact.aligned_with(&self.row_labels().collect::<Vec<_>>(), &self.column_labels().collect::<Vec<_>>()),
            )),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            _ => Ok(None),
        }
    }

    /// The matrix free of the rounding errors of its construction, where they are known.
    pub(crate) fn without_rounding(&self, control: &Control) -> Result<Self> {
        let exact = self.exact_counterpart(control)?.map(|polynomial| Self { polynomial, ..self.clone() });
        let matrix = match exact {
            // Taken as exact, these floats would have no eigenvalue at the root.
            None if self.kind == Kind::Multiplication => self.clone(),
            exact => exact.as_ref().unwrap_or(self).to_exact()?,
        };
        Ok(Self { system: self.system.to_exact()?, ..matrix })
    }

    pub(crate) fn has_extraneous_minor(&self) -> bool {
        self.kind == Kind::Macaulay && self.system.basis().is_monomial()
    }

    pub(crate) fn extraneous_places(&self) -> Result<Vec<usize>> {
        macaulay::extraneous(&self.system, &self.columns)
    }

    /// The submatrix of a Macaulay matrix in the monomial basis by whose determinant its own exceeds the resultant.
    pub(crate) fn extraneous_minor(&self) -> Result<Option<Matrix<Polynomial>>> {
        if !self.has_extraneous_minor() {
            return Ok(None);
        }
        let (kept, entries) = (self.extraneous_places()?, self.polynomial.expansions());
        Ok(Some(Matrix::from_fn(kept.len(), kept.len(), |i, j| entries[(kept[i], kept[j])].clone())))
    }
}
