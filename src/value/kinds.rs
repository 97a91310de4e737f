//! The values of the language.

use std::sync::Arc;

use crate::control::{Control, Limit};
use crate::eigen::Spectrum;
use crate::error::counted;
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::number::{Complex, Exact, Float, Ring, Scalar};
use crate::poly::{Basis, Polynomial, Region, Symbol, System};
use crate::render::Figure;
use crate::resultant::ResultantMatrix;
use crate::rootfind::FloatRoots;
use crate::solve::{Count, Solution};
use crate::study::{Audit, Comparison, Sweep};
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
    Text(Arc<str>),
    /// Text that is printed without quotes, such as LaTeX.
    Verbatim(Arc<str>),
    List(Arc<List>),
    Matrix(Arc<Matrix<Polynomial>>),
    MatrixPolynomial(Arc<MatrixPolynomial>),
    Resultant(Arc<ResultantMatrix>),
    System(Arc<System>),
    Basis(Basis),
    Region(Arc<Region>),
    Function(Arc<Function>),

    Record(Arc<Record>),
    Figure(Arc<Figure>),
}

#[derive(Debug)]
pub(crate) struct List {
    pub items: Vec<Value>,
    extent: Extent,
}

/// How large a value is, with shared parts counted each time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    depth: usize,
    items: f64,
    bytes: f64,
}

impl Extent {
    /// That of a list with one more item.
    pub fn with(self, item: &Value) -> Self {
        let inner = item.extent();
        Self {
            depth: self.depth.max(inner.depth + 1),
            items: self.items + inner.items.max(1.0),
            bytes: self.bytes + inner.bytes,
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
    Spectrum(Spectrum, Symbol),
    Comparison(Comparison),
    Sweep(Sweep),
    FloatRoots(FloatRoots),
    Audit(Audit),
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
        let bytes = match self {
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
            Self::Nothing | Self::Bool(_) | Self::Basis(_) | Self::Region(_) | Self::Figure(_) => OVERHEAD,
        };
        Extent { depth: 0, items: 1.0, bytes }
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

    /// The entries of any kind of matrix, in powers.
    pub fn as_matrix(&self, control: &Control) -> Outcome<Option<Arc<Matrix<Polynomial>>>> {
        match self {
            Self::Matrix(matrix) => Ok(Some(matrix.clone())),
            _ => Ok(self.as_matrix_polynomial().map(|matrix| matrix.entries(control)).transpose()?),
        }
    }

    /// An entry of a matrix or a vector.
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
            (Self::Number(x), Some(bits)) if x.bits().is_none() => x.rounded(bits).into(),
            (Self::Polynomial(p), Some(bits)) if p.bits().is_none() => p.rounded(bits).into(),
            _ => self,
        }
    }
}

impl From<Polynomial> for Value {
    fn from(p: Polynomial) -> Self {
        p.as_constant().map_or_else(|| Self::Polynomial(Arc::new(p)), Self::Number)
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
