//! The syntax tree. Long sums and products are flat, so that their length costs no stack.

use std::ops::Range;
use std::sync::Arc;

use crate::number::Rational;
use crate::poly::Symbol;

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: Kind,
    pub range: Range<usize>,
    /// Whether it was written in round brackets.
    pub grouped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Number(Rational),
    Text(Arc<str>),
    Name(Symbol),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Power(Box<[Expr; 2]>),
    Compare(Relation, Box<[Expr; 2]>),
    Range(Box<[Expr; 2]>),
    /// `left = right`, whose meaning depends on where it stands.
    Equation(Box<[Expr; 2]>),
    List(Vec<Expr>),
    Matrix(Vec<Vec<Expr>>),
    Comprehension(Box<Expr>, Vec<Clause>),
    Call(Symbol, Vec<Expr>),
    Index(Box<Expr>, Vec<Expr>),
    Field(Box<Expr>, Box<str>),
    /// Conditions with their blocks; an `else` has none.
    If(Vec<(Option<Expr>, Vec<Expr>)>),
    For(Symbol, Box<Expr>, Vec<Expr>),
    /// A name, or an item of it, and its new value.
    Assign(Symbol, Vec<Expr>, Box<Expr>),
    Define(Arc<Definition>),
}

#[derive(Debug)]
pub(crate) enum Clause {
    For(Symbol, Expr),
    If(Expr),
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub name: Symbol,
    pub parameters: Vec<Symbol>,
    pub body: Expr,
    pub range: Range<usize>,
}

impl Expr {
    pub fn new(kind: Kind, range: Range<usize>) -> Self {
        Self { kind, range, grouped: false }
    }
}
