//! The values of the language.

use std::sync::Arc;

use crate::algebra::Fraction;
use crate::control::{Control, Limit};
use crate::eigen::Spectrum;
use crate::error::counted;
use crate::formula::{Condition, Expression, Formula, Problem, Span};
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::number::{Complex, Exact, Float, Ring, Scalar};
use crate::poly::{Basis, Polynomial, Region, Symbol, System};
use crate::render::Figure;
use crate::resultant::ResultantMatrix;
use crate::rootfind::FloatRoots;
use crate::solve::{Count, Parametric, Solution};
use crate::study::{Audit, Comparison, Rivals, Sweep, Tracked, TrackedSweep};
use crate::syntax::ast::Definition;
use crate::syntax::{Diagnostic, Outcome, Source};

/// Values never change, so copies share their contents.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Nothing,
    Bool(bool),
    Number(Scalar),
    /// Never a constant.
    Polynomial(Arc<Polynomial>),
    /// Never a polynomial.
    Fraction(Arc<Fraction>),
    Formula(Arc<Formula>),
    Inequality(Arc<Condition>),
    Dressed(Arc<Dressed>),
    Text(Arc<str>),
    /// Text that is printed without quotes, such as LaTeX.
    Verbatim(Arc<str>),
    List(Arc<List>),
    Matrix(Arc<Matrix<Polynomial>>),
    /// A matrix with an entry that is no polynomial.
    Array(Arc<Array>),
    MatrixPolynomial(Arc<MatrixPolynomial>),
    Resultant(Arc<ResultantMatrix>),
    System(Arc<System>),
    /// A system with an inequality, or with an equation that is no polynomial.
    Problem(Arc<Problem>),
    Basis(Basis),
    Region(Arc<Region>),
    /// An interval with an end that is no number.
    Span(Arc<Span>),
    Function(Arc<Function>),

    Record(Arc<Record>),
    Figure(Arc<Figure>),
}

pub(crate) type Array = super::array::Array<Value>;

/// A value that is shown in a special form, and otherwise serves as the plain one.
#[derive(Debug)]
pub(crate) struct Dressed {
    pub plain: Value,
    pub form: Form,
}

#[derive(Debug)]
pub(crate) enum Form {
    /// A denominator's factors have negative powers.
    Product { unit: Scalar, factors: Vec<(Polynomial, i64)> },
    /// An equation or a system, with what its roots must meet if it is to be defined as it was written.
    Guarded(Vec<Condition>),
    /// A float of which only the size matters, such as a condition number.
    Estimate,
    /// Entries that may themselves be dressed, with the resultant matrix whose labels they bear.
    Matrix { entries: Array, source: Option<Arc<ResultantMatrix>> },
}

#[derive(Debug)]
pub(crate) struct List {
    pub items: Vec<Value>,
    extent: Extent,
}

impl List {
    pub(super) fn holds_dressed(&self) -> bool {
        self.extent.holds_dressed
    }
}

/// How large a value is, with shared parts counted each time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    depth: usize,
    items: f64,
    bytes: f64,
    holds_dressed: bool,
}

impl Extent {
    /// That of a list with one more item.
    pub fn with(self, item: &Value) -> Self {
        let inner = item.extent();
        Self {
            depth: self.depth.max(inner.depth + 1),
            items: self.items + inner.items.max(1.0),
            bytes: self.bytes + inner.bytes,
            holds_dressed: self.holds_dressed || inner.holds_dressed,
        }
    }

    pub fn check(self, control: &Control) -> Outcome<()> {
        control.allow(Limit::Nesting, self.depth as f64)?;
        control.allow(Limit::Terms, self.items)?;
        Ok(control.allow(Limit::Memory, (self.bytes / 1e6).floor())?)
    }
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) definition: Arc<Definition>,
    pub(crate) source: Arc<Source>,
    /// The local variables where it was defined.
    pub(crate) captured: Vec<(Symbol, Value)>,
}

/// A result with named fields.
#[derive(Debug)]
pub(crate) struct Record {
    pub fields: Vec<(&'static str, Value)>,
    pub origin: Origin,
}

/// What a record was made from, for its report and its plot.
#[derive(Debug)]
pub(crate) enum Origin {
    Plain,
    Count(Count),
    Solution(Solution),
    Parametric(Parametric),
    Spectrum(Spectrum, Symbol),
    Comparison(Comparison),
    Sweep(Sweep),
    FloatRoots(FloatRoots),
    Audit(Audit),
    Comparisons(Rivals<Comparison, Tracked>),
    Sweeps(Rivals<Sweep, TrackedSweep>),
    /// A user's own table, with the digits that it shows.
    Table(Option<usize>),
}

impl Record {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.fields.iter().find(|field| field.0 == name).map(|field| &field.1)
    }
}

impl Value {
    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        let items: Vec<Self> = items.into_iter().map(Into::into).collect();
        let extent = items.iter().fold(Extent::default(), Extent::with);
        Self::List(Arc::new(List { items, extent }))
    }

    fn extent(&self) -> Extent {
        /// The bytes of a number or of a monomial, beside its digits.
        const OVERHEAD: f64 = 40.0;
        let of_number =
            |x: &Scalar| (x.bits().map_or_else(|| x.height(), f64::from) / 8.0 + OVERHEAD) * x.weight() as f64;
        let of_polynomial =
            |p: &Polynomial| size_of::<Polynomial>() as f64 + p.scalars().map(|c| of_number(c) + OVERHEAD).sum::<f64>();
        let of_all = |all: &[Polynomial]| all.iter().map(of_polynomial).sum();
        let of_fraction = |f: &Fraction| of_polynomial(f.numerator()) + of_polynomial(f.denominator());
        let bytes = match self {
            Self::Dressed(dressed) => return Extent { holds_dressed: true, ..dressed.plain.extent() },
            Self::Fraction(f) => of_fraction(f),
            Self::Array(array) => array.entries.iter().map(|entry| entry.extent().bytes).sum(),
            Self::Formula(formula) => formula.size * 2.0 * OVERHEAD,
            Self::Inequality(condition) => Self::from(condition.expression.clone()).extent().bytes,
            Self::Problem(system) => 2.0 * Self::from(system.equations()).extent().bytes,
            Self::Span(_) => OVERHEAD,
            Self::List(list) => return list.extent,
            Self::Function(function) => {
                return function.captured.iter().map(|pair| &pair.1).fold(Extent::default(), Extent::with);
            }
            Self::Record(record) => record.fields.iter().map(|field| field.1.extent().bytes).sum(),
            Self::Number(x) => of_number(x),
            Self::Polynomial(p) => of_all(std::slice::from_ref(p)),
            Self::Matrix(matrix) => of_all(matrix.as_slice()),
            Self::System(system) => 2.0 * of_all(system.exact()),
            Self::Text(text) | Self::Verbatim(text) => text.len() as f64,
            Self::MatrixPolynomial(matrix) => of_all(matrix.expansions().as_slice()),
            Self::Resultant(matrix) => of_all(matrix.polynomial().expansions().as_slice()),
            Self::Figure(figure) => {
                figure.series.iter().map(|series| OVERHEAD + size_of_val(&series.points[..]) as f64).sum()
            }
            Self::Nothing | Self::Bool(_) | Self::Basis(_) | Self::Region(_) => OVERHEAD,
        };
        Extent { depth: 0, items: 1.0, bytes, holds_dressed: false }
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> f64 {
        self.extent().bytes
    }

    /// Refuses a list that is too long, too deep or too large.
    pub fn within_limits(self, control: &Control) -> Outcome<Self> {
        self.extent().check(control).map(|()| self)
    }

    pub fn record(fields: impl Into<Vec<(&'static str, Self)>>) -> Self {
        Self::report(fields, Origin::Plain)
    }

    pub fn report(fields: impl Into<Vec<(&'static str, Self)>>, origin: Origin) -> Self {
        Self::Record(Arc::new(Record { fields: fields.into(), origin }))
    }

    /// For the end of an error message: "a list", "the symbol `x`, which has no value".
    pub fn described(&self) -> String {
        self.noun() + if self.as_symbol().is_some() { ", which has no value" } else { "" }
    }

    /// For the middle of one: "a list", "the symbol `x`".
    pub fn noun(&self) -> String {
        let kind = match self {
            Self::Polynomial(p) if let Some(symbol) = p.as_symbol() => {
                return format!("the symbol `{symbol}`");
            }
            Self::Matrix(m) => return format!("a {}×{} matrix", m.nrows(), m.ncols()),
            Self::List(list) => return format!("a list of {}", counted(list.items.len(), "item")),
            Self::Number(x) if x.height() < 60.0 => return format!("the number {x:.6}"),
            Self::Array(array) => {
                return format!("a {}×{} matrix with fractions or functions", array.rows, array.columns);
            }
            Self::Dressed(dressed) => return dressed.plain.noun(),
            Self::Fraction(_) => "a fraction",
            Self::Formula(_) => "a formula",
            Self::Inequality(_) => "an inequality",
            Self::Problem(_) => "a system that is not polynomial",
            Self::Span(span) if span.0.contains(&None) => "an endless interval",
            Self::Span(_) => "a region",
            Self::Nothing => "nothing",
            Self::Bool(_) => "a truth value",
            Self::Number(_) => "a number",
            Self::Polynomial(_) => "a polynomial",
            Self::Text(_) | Self::Verbatim(_) => "a string",
            Self::MatrixPolynomial(_) | Self::Resultant(_) => "a matrix polynomial",
            Self::System(_) => "a system",
            Self::Basis(_) => "a basis",
            Self::Region(_) => "a region",
            Self::Function(_) => "a function",

            Self::Record(record) if matches!(record.origin, Origin::Table(_)) => "a table",
            Self::Record(_) => "a result",
            Self::Figure(_) => "a plot",
        };
        kind.to_owned()
    }

    pub fn as_polynomial(&self) -> Option<Polynomial> {
        match self {
            Self::Number(x) => Some(x.clone().into()),
            Self::Polynomial(p) => Some((**p).clone()),
            _ => None,
        }
    }

    pub fn as_fraction(&self) -> Option<Fraction> {
        if let Self::Fraction(f) = self { Some((**f).clone()) } else { self.as_polynomial().map(Fraction::from) }
    }

    pub fn as_expression(&self) -> Option<Expression> {
        match self {
            Self::Formula(formula) => Some(Expression::Formula(formula.clone())),
            Self::Fraction(f) => Some(Expression::Fraction(f.clone())),
            _ => self.as_polynomial().map(Expression::from),
        }
    }

    pub fn to_expression(&self) -> Outcome<Expression> {
        self.as_expression().map_or_else(|| self.to_entry().map(Expression::from), Ok)
    }

    /// A problem's equations and inequalities, as the list that one would type.
    pub fn items_of(problem: &Problem) -> Self {
        let inequalities = problem.inequalities().map(|condition| Self::Inequality(condition.clone().into()));
        Self::list(problem.equations().iter().cloned().map(Self::from).chain(inequalities))
    }

    /// With what its roots must meet, if it is an equation or a system.
    pub fn guarded(self, guards: Vec<Condition>) -> Self {
        if guards.is_empty() {
            self
        } else {
            Self::Dressed(Arc::new(Dressed { plain: self, form: Form::Guarded(guards) }))
        }
    }

    pub fn as_symbol(&self) -> Option<Symbol> {
        if let Self::Polynomial(p) = self { p.as_symbol() } else { None }
    }

    pub fn as_list(&self) -> Option<&[Self]> {
        if let Self::List(list) = self { Some(&list.items) } else { None }
    }

    pub fn as_matrix_polynomial(&self) -> Option<&MatrixPolynomial> {
        match self {
            Self::MatrixPolynomial(matrix) => Some(matrix),
            Self::Resultant(matrix) => Some(matrix.polynomial()),
            _ => None,
        }
    }

    /// The entries of any kind of matrix, as they are shown.
    pub fn as_array(&self, control: &Control) -> Outcome<Option<Arc<Array>>> {
        Ok(match self {
            Self::Array(array) => Some(array.clone()),
            Self::Dressed(dressed) if let Form::Matrix { entries, .. } = &dressed.form => Some(entries.clone().into()),
            _ => self.as_matrix(control)?.map(|matrix| Array::from(&*matrix).into()),
        })
    }

    /// The entries of any kind of matrix of polynomials, in powers.
    pub fn as_matrix(&self, control: &Control) -> Outcome<Option<Arc<Matrix<Polynomial>>>> {
        match self {
            Self::Matrix(matrix) => Ok(Some(matrix.clone())),
            _ => Ok(self.as_matrix_polynomial().map(|matrix| matrix.entries(control)).transpose()?),
        }
    }

    pub fn to_fraction(&self) -> Outcome<Fraction> {
        self.as_fraction().map_or_else(|| self.to_entry().map(Fraction::from), Ok)
    }

    /// The value itself, if it can be an entry of a matrix.
    pub fn into_scalar(self) -> Outcome<Self> {
        if self.is_scalar() { Ok(self) } else { self.to_entry().map(Self::from) }
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Polynomial(_) | Self::Fraction(_) | Self::Formula(_))
    }

    pub fn is_matrix(&self) -> bool {
        matches!(self, Self::Matrix(_) | Self::Array(_) | Self::MatrixPolynomial(_) | Self::Resultant(_))
    }

    /// An entry of a matrix of polynomials.
    pub fn to_entry(&self) -> Outcome<Polynomial> {
        self.as_polynomial().ok_or_else(|| {
            Diagnostic::new(format!("expected a number or a polynomial, but this is {}", self.described()))
        })
    }

    /// The largest precision of a float in it; `None` if there is none.
    pub fn bits(&self) -> Option<u32> {
        match self {
            Self::Number(x) => x.bits(),
            Self::Polynomial(p) => p.bits(),
            Self::Fraction(f) => f.bits(),
            Self::Dressed(dressed) => dressed.plain.bits(),
            Self::Array(array) => array.entries.iter().filter_map(Self::bits).max(),
            Self::Problem(system) => system.bits(),
            Self::Formula(formula) => Expression::Formula(formula.clone()).bits(),
            Self::Inequality(condition) => condition.expression.bits(),
            Self::Span(_) => None,
            Self::List(list) => list.items.iter().filter_map(Self::bits).max(),
            Self::Matrix(matrix) => crate::matrix::matrix_bits(matrix),
            Self::System(system) => system.bits(),
            Self::Record(record) => record.fields.iter().filter_map(|field| field.1.bits()).max(),
            Self::MatrixPolynomial(matrix) => matrix.bits(),
            Self::Resultant(matrix) => matrix.polynomial().bits(),
            Self::Nothing | Self::Bool(_) | Self::Text(_) | Self::Verbatim(_) => None,
            Self::Basis(_) | Self::Region(_) | Self::Function(_) | Self::Figure(_) => None,
        }
    }

    /// A polynomial forgets its precision when it cancels to zero; this gives it back.
    pub fn at_least_as_rough(self, bits: Option<u32>) -> Self {
        match (&self, bits) {
            (Self::Number(x), Some(bits)) if x.bits().is_none() => x.rounded_within_range(bits).into(),
            (Self::Polynomial(p), Some(_)) if p.bits().is_none() => (**p).clone().rounded_within_range(bits).into(),
            (Self::Formula(f), Some(bits)) if self.bits().is_none() && Expression::Formula(f.clone()).is_constant() => {
                Expression::Formula(f.clone()).approximate(bits, &Control::default()).map_or(self, Self::from)
            }
            (Self::Fraction(f), Some(bits)) if f.bits().is_none() => {
                f.rounded(bits, &Control::default()).map_or(self, Self::from)
            }
            _ => self,
        }
    }
}

impl From<Polynomial> for Value {
    fn from(p: Polynomial) -> Self {
        p.as_constant().map_or_else(|| Self::Polynomial(Arc::new(p)), Self::Number)
    }
}

impl From<&Matrix<Polynomial>> for Array {
    fn from(matrix: &Matrix<Polynomial>) -> Self {
        Self {
            rows: matrix.nrows(),
            columns: matrix.ncols(),
            entries: matrix.transpose().iter().cloned().map(Value::from).collect(),
        }
    }
}

/// A matrix of polynomials, if the entries allow it.
impl From<Array> for Value {
    fn from(array: Array) -> Self {
        match array.entries.iter().map(Self::as_polynomial).collect::<Option<Vec<_>>>() {
            Some(entries) => Matrix::from_vec(array.columns, array.rows, entries).transpose().into(),
            None => Self::Array(array.into()),
        }
    }
}

impl From<Fraction> for Value {
    fn from(f: Fraction) -> Self {
        f.into_polynomial().map_or_else(|f| Self::Fraction(Arc::new(f)), Self::from)
    }
}

impl From<Problem> for Value {
    fn from(system: Problem) -> Self {
        match system.as_polynomial() {
            Some(plain) => Self::from(plain.clone()).guarded(system.conditions),
            None => Self::Problem(Arc::new(system)),
        }
    }
}

impl From<Expression> for Value {
    fn from(expression: Expression) -> Self {
        match expression {
            Expression::Fraction(f) => Arc::unwrap_or_clone(f).into(),
            Expression::Formula(formula) => Self::Formula(formula),
        }
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Nothing, Into::into)
    }
}

impl<T: Into<Self> + Clone> From<&[T]> for Value {
    fn from(items: &[T]) -> Self {
        Self::list(items.iter().cloned())
    }
}

macro_rules! values_from {
    ($($type:ty: |$x:ident| $value:expr;)*) => {$(
        impl From<$type> for Value {
            fn from($x: $type) -> Self { $value }
        }
    )*};
}
values_from! {
    bool: |x| Self::Bool(x);
    Scalar: |x| Self::Number(x);
    Exact: |x| Self::Number(x.into());
    Float: |x| Self::Number(x.into());
    f64: |x| Self::Number(x.into());
    Complex<Float>: |x| Self::Number(x.into());
    i64: |x| Self::Number(Scalar::from_i64(x));
    u32: |x| i64::from(x).into();
    usize: |x| (x as i64).into();
    num_bigint::BigInt: |x| Self::Number(crate::number::Rational::from(x).into());
    Symbol: |x| Polynomial::from(x).into();
    &str: |x| Self::Text(x.into());
    Basis: |x| Self::Basis(x);
    Region: |x| Self::Region(Arc::new(x));
    System: |x| Self::System(Arc::new(x));
    Matrix<Polynomial>: |x| Self::Matrix(Arc::new(x));
    MatrixPolynomial: |x| Self::MatrixPolynomial(Arc::new(x));
    ResultantMatrix: |x| Self::Resultant(Arc::new(x));
    Figure: |x| Self::Figure(Arc::new(x));
}
