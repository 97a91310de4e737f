//! What a formula is made of.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHasher};

use crate::algebra::Fraction;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Exact, Rational, Scalar};
use crate::order::distinct_in_order;
use crate::poly::{Polynomial, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Sqrt,
    Abs,
    /// Of a base and an exponent that is not whole.
    Power,
}

impl Function {
    const NAMES: [(&str, Self); 14] = [
        ("sin", Self::Sin),
        ("cos", Self::Cos),
        ("tan", Self::Tan),
        ("asin", Self::Asin),
        ("acos", Self::Acos),
        ("atan", Self::Atan),
        ("atan2", Self::Atan2),
        ("sinh", Self::Sinh),
        ("cosh", Self::Cosh),
        ("tanh", Self::Tanh),
        ("exp", Self::Exp),
        ("log", Self::Log),
        ("sqrt", Self::Sqrt),
        ("abs", Self::Abs),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|known| known.0 == name).map(|known| known.1)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES.get(self as usize).map_or("^", |known| known.0)
    }
}

/// A fraction is canonical. A formula keeps the shape that it was given, and shares its parts.
#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Fraction(Arc<Fraction>),
    Formula(Arc<Formula>),
}

#[derive(Debug)]
pub(crate) enum Node {
    /// At least two terms. None is a sum, at most one is a fraction, and no two differ only by a coefficient.
    Sum(Vec<Expression>),
    /// A coefficient, and nonzero powers of different sums and calls.
    Product(Fraction, Vec<(Expression, i64)>),
    Call(Function, Vec<Expression>),
}

#[derive(Debug)]
pub(crate) struct Formula {
    pub node: Node,
    /// It does not depend on the order of terms or factors.
    hash: u64,
    symbols: Vec<Symbol>,
    bits: Option<u32>,
    /// The number of terms when it is written out.
    pub size: f64,
    depth: usize,
}

fn hash_of(parts: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    parts.hash(&mut hasher);
    hasher.finish().rotate_left(29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Whether two lists without repetitions have the same items.
pub(super) fn same_items<T: PartialEq>(a: &[T], b: &[T]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(item, beside)| item == beside || b.contains(item))
}

/// Whether they have the same shape. Expressions of different shapes may still be equal.
impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Fraction(a), Self::Fraction(b)) => a == b,
            (Self::Formula(a), Self::Formula(b)) => {
                Arc::ptr_eq(a, b)
                    || a.hash == b.hash
                        && match (&a.node, &b.node) {
                            (Node::Sum(a), Node::Sum(b)) => same_items(a, b),
                            (Node::Product(c, a), Node::Product(d, b)) => c == d && same_items(a, b),
                            (Node::Call(f, a), Node::Call(g, b)) => f == g && a == b,
                            _ => false,
                        }
            }
            _ => false,
        }
    }
}

/// What has been worked out for the shared parts of some formulas, which it keeps alive.
#[derive(Clone)]
pub(super) struct Memory<T>(FxHashMap<usize, (Arc<Formula>, T)>);

impl<T> Default for Memory<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T: Clone> Memory<T> {
    pub fn get(&self, formula: &Arc<Formula>) -> Option<T> {
        self.0.get(&(Arc::as_ptr(formula) as usize)).map(|entry| entry.1.clone())
    }

    pub fn keep(&mut self, formula: &Arc<Formula>, value: T) -> T {
        self.0.insert(Arc::as_ptr(formula) as usize, (formula.clone(), value.clone()));
        value
    }
}

/// Goes one level deeper into a formula, with enough stack.
pub(super) fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, step)
}

impl Expression {
    pub(super) fn from_node(node: Node, control: &Control) -> Result<Self> {
        let (parts, hash): (Vec<Self>, u64) = match &node {
            Node::Sum(terms) => (terms.clone(), terms.iter().map(Self::hash).fold(1, u64::wrapping_add)),
            Node::Product(c, factors) => (
                factors.iter().map(|factor| factor.0.clone()).chain([c.clone().into()]).collect(),
                factors.iter().map(|(base, power)| hash_of((base.hash(), power))).fold(2, u64::wrapping_add),
            ),
            Node::Call(function, arguments) => {
                (arguments.clone(), hash_of((function, arguments.iter().map(Self::hash).collect::<Vec<_>>())))
            }
        };
        let (mut size, mut depth) = (1.0, 1);
        for part in &parts {
            match part {
                Self::Fraction(f) => size += (f.numerator().terms().len() + f.denominator().terms().len() - 1) as f64,
                Self::Formula(formula) => (size, depth) = (size + formula.size, depth.max(formula.depth + 1)),
            }
        }
        control.allow(Limit::Terms, size)?;
        control.allow(Limit::Nesting, depth as f64)?;
        let (symbols, bits) = (Self::symbols_of(&parts), parts.iter().filter_map(Self::bits).max());
        Ok(Self::Formula(Arc::new(Formula { node, hash: hash_of(hash), symbols, bits, size, depth })))
    }

    fn hash(&self) -> u64 {
        let of_term = |(monomial, c): &(_, Scalar)| hash_of((monomial, c.to_doubles().re.to_bits()));
        match self {
            Self::Fraction(f) => f.numerator().terms().iter().map(of_term).fold(0, u64::wrapping_add),
            Self::Formula(formula) => formula.hash,
        }
    }

    pub fn pi() -> Self {
        Symbol::pi().into()
    }

    pub fn node(&self) -> Option<&Node> {
        if let Self::Formula(formula) = self { Some(&formula.node) } else { None }
    }

    pub fn as_fraction(&self) -> Option<&Fraction> {
        if let Self::Fraction(f) = self { Some(f) } else { None }
    }

    pub fn as_polynomial(&self) -> Option<&Polynomial> {
        self.as_fraction()?.as_polynomial()
    }

    pub fn as_number(&self) -> Option<Scalar> {
        self.as_polynomial()?.as_constant()
    }

    pub fn as_rational(&self) -> Option<Rational> {
        self.as_number()?.as_rational().cloned()
    }

    /// Whether it is written as zero.
    pub fn is_zero(&self) -> bool {
        self.as_fraction().is_some_and(Fraction::is_zero)
    }

    pub fn bits(&self) -> Option<u32> {
        match self {
            Self::Fraction(f) => f.bits(),
            Self::Formula(formula) => formula.bits,
        }
    }

    pub fn symbols(&self) -> Vec<Symbol> {
        match self {
            Self::Fraction(f) => f.symbols(),
            Self::Formula(formula) => formula.symbols.clone(),
        }
    }

    pub fn symbols_of<'a>(all: impl IntoIterator<Item = &'a Self>) -> Vec<Symbol> {
        distinct_in_order(all.into_iter().flat_map(Self::symbols).collect::<Vec<_>>())
    }

    pub fn holds_any(&self, symbols: &[Symbol]) -> bool {
        self.symbols().iter().any(|x| symbols.contains(x))
    }

    /// Whether it is made of numbers by square roots alone.
    pub fn is_nested_root(&self) -> bool {
        deeper(|| match self.node() {
            None => self.symbols().is_empty(),
            Some(Node::Sum(parts) | Node::Call(Function::Sqrt, parts)) => parts.iter().all(Self::is_nested_root),
            Some(Node::Product(c, factors)) => {
                c.symbols().is_empty() && factors.iter().all(|factor| factor.0.is_nested_root())
            }
            Some(Node::Call(..)) => false,
        })
    }

    /// Whether it is a call of a function that lacks a value somewhere.
    pub fn may_be_undefined(&self) -> bool {
        use Function::{Acos, Asin, Atan2, Log, Power, Sqrt, Tan};
        matches!(self.node(), Some(Node::Call(Acos | Asin | Atan2 | Log | Power | Sqrt | Tan, _)))
    }

    /// Whether one of the symbols stands inside a function.
    pub fn has_function_of(&self, symbols: &[Symbol]) -> bool {
        self.holds_any(symbols)
            && deeper(|| match self.node() {
                None => false,
                Some(Node::Call(..)) => true,
                Some(Node::Sum(terms)) => terms.iter().any(|term| term.has_function_of(symbols)),
                Some(Node::Product(_, factors)) => factors.iter().any(|factor| factor.0.has_function_of(symbols)),
            })
    }

    /// Whether it has no symbol but π.
    pub fn is_constant(&self) -> bool {
        self.symbols().into_iter().all(Symbol::is_pi)
    }
}

impl From<Fraction> for Expression {
    fn from(f: Fraction) -> Self {
        Self::Fraction(Arc::new(f))
    }
}

macro_rules! by_way_of {
    ($($type:ty => $next:ty),*) => {$(
        impl From<$type> for Expression {
            fn from(value: $type) -> Self {
                <$next>::from(value).into()
            }
        }
    )*};
}

by_way_of!(Polynomial => Fraction, Symbol => Polynomial, Scalar => Polynomial, Exact => Scalar, Rational => Scalar, i64 => Scalar);
