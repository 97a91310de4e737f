//! Formulas and their derivatives as one straight-line program, in which nothing is computed twice.

use rustc_hash::FxHashMap;

use super::expression::{Expression, Function, Memory, Node, deeper};
use crate::algebra::Fraction;
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::number::{Exact, Rational, Ring};
use crate::poly::{Polynomial, Symbol};

/// The number of the step that gives a value.
pub(super) type Slot = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Unary {
    Negate,
    Inverse,
    Power(u32),
    Sqrt,
    Exp,
    Log,

    XLogX,
    Asin,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    Sign,
    /// It also fills the next slot, with the cosine.
    Sin,
    Cos,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Unknown(usize),
    Number(usize),
    Pi,
    Add(Slot, Slot),
    Multiply(Slot, Slot),
    Atan2(Slot, Slot),
    Raise(Slot, Slot),
    Apply(Unary, Slot),
}

impl Step {
    pub(super) fn operands(self) -> Vec<Slot> {
        match self {
            Self::Unknown(_) | Self::Number(_) | Self::Pi => Vec::new(),
            Self::Add(a, b) | Self::Multiply(a, b) | Self::Atan2(a, b) | Self::Raise(a, b) => vec![a, b],
            Self::Apply(_, a) => vec![a],
        }
    }
}

const ZERO: Slot = 0;
const ONE: Slot = 1;

#[derive(Debug)]
pub(crate) struct Program {
    pub(super) steps: Vec<Step>,
    pub(super) numbers: Vec<Exact>,
    pub(super) values: Vec<Slot>,
    /// The values need only so many steps.
    pub(super) value_steps: usize,
    /// The Jacobian matrix, row by row, if it was asked for.
    pub(super) slopes: Vec<Slot>,
    pub(super) unknowns: usize,
}

impl Program {
    /// Any other symbol must be π. Floats are taken as the rationals that they stand for.
    pub fn new(expressions: &[Expression], unknowns: &[Symbol], control: &Control) -> Result<Self> {
        Ok(Builder::new(expressions, unknowns, control)?.program)
    }

    pub fn with_slopes(expressions: &[Expression], unknowns: &[Symbol], control: &Control) -> Result<Self> {
        let mut builder = Builder::new(expressions, unknowns, control)?;
        let columns: Vec<_> = (0..unknowns.len()).map(|k| builder.derivatives(k)).collect::<Result<_>>()?;
        let mut program = builder.program;
        program.slopes =
            program.values.iter().flat_map(|&value| columns.iter().map(move |column| column[value])).collect();
        Ok(program)
    }

    /// The bits of the longest number.
    pub fn height(&self) -> f64 {
        self.numbers.iter().map(Exact::height).fold(0.0, f64::max)
    }
}

struct Builder<'a> {
    program: Program,
    known: FxHashMap<Step, Slot>,
    rationals: FxHashMap<Rational, Slot>,
    memory: Memory<Slot>,
    unknowns: &'a [Symbol],
    control: &'a Control,
}

impl<'a> Builder<'a> {
    fn new(expressions: &[Expression], unknowns: &'a [Symbol], control: &'a Control) -> Result<Self> {
        let (steps, numbers, values, slopes, known, rationals, memory) = Default::default();
        let program = Program { steps, numbers, values, value_steps: 0, slopes, unknowns: unknowns.len() };
        let mut builder = Self { program, known, rationals, memory, unknowns, control };
        assert_eq!([0, 1].map(|k| builder.number(Exact::from_i64(k))), [ZERO, ONE]);
        builder.program.values =
            expressions.iter().map(|expression| builder.expression(expression)).collect::<Result<_>>()?;
        builder.program.value_steps = builder.program.steps.len();
        Ok(builder)
    }

    fn step(&mut self, step: Step) -> Slot {
        let steps = &mut self.program.steps;
        *self.known.entry(step).or_insert_with(|| {
            steps.push(step);
            steps.len() - 1
        })
    }

    fn number(&mut self, value: Exact) -> Slot {
        if let Some(&slot) = value.as_rational().and_then(|value| self.rationals.get(value)) {
            return slot;
        }
        let slot = self.step(Step::Number(self.program.numbers.len()));
        self.rationals.extend(value.as_rational().map(|value| (value.clone(), slot)));
        self.program.numbers.push(value);
        slot
    }

    fn add(&mut self, a: Slot, b: Slot) -> Slot {
        if a.min(b) == ZERO { a.max(b) } else { self.step(Step::Add(a.min(b), a.max(b))) }
    }

    fn multiply(&mut self, a: Slot, b: Slot) -> Slot {
        match (a.min(b), a.max(b)) {
            (ZERO, _) => ZERO,
            (ONE, other) => other,
            (a, b) if a == b => self.apply(Unary::Power(2), a),
            (a, b) => self.step(Step::Multiply(a, b)),
        }
    }

    fn apply(&mut self, function: Unary, a: Slot) -> Slot {
        match function {
            Unary::Negate if a == ZERO => ZERO,
            Unary::Inverse if a == ONE => ONE,
            Unary::Power(0) => ONE,
            Unary::Power(1) => a,
            Unary::Sin | Unary::Cos => [Unary::Sin, Unary::Cos].map(|function| self.step(Step::Apply(function, a)))
                [usize::from(function == Unary::Cos)],
            _ => self.step(Step::Apply(function, a)),
        }
    }

    fn divide(&mut self, a: Slot, b: Slot) -> Slot {
        let inverse = self.apply(Unary::Inverse, b);
        self.multiply(a, inverse)
    }

    fn subtract(&mut self, a: Slot, b: Slot) -> Slot {
        let negative = self.apply(Unary::Negate, b);
        self.add(a, negative)
    }

    fn polynomial(&mut self, p: &Polynomial) -> Result<Slot> {
        let mut sum = ZERO;
        for (monomial, c) in p.terms() {
            let mut product = self.number(c.to_exact()?);
            for &(x, exponent) in monomial.powers() {
                let step = self
                    .unknowns
                    .iter()
                    .position(|&unknown| unknown == x)
                    .map(Step::Unknown)
                    .or(x.is_pi().then_some(Step::Pi));
                let base = self.step(
                    step.ok_or_else(|| Error::undefined(format!("this needs a number, but `{x}` has no value")))?,
                );
                let power = self.apply(Unary::Power(exponent), base);
                product = self.multiply(product, power);
            }
            sum = self.add(sum, product);
        }
        self.control.check().map(|()| sum)
    }

    fn fraction(&mut self, f: &Fraction) -> Result<Slot> {
        let (above, below) = (self.polynomial(f.numerator())?, self.polynomial(f.denominator())?);
        Ok(self.divide(above, below))
    }

    fn expression(&mut self, expression: &Expression) -> Result<Slot> {
        let formula = match expression {
            Expression::Fraction(f) => return self.fraction(f),
            Expression::Formula(formula) => formula,
        };
        if let Some(slot) = self.memory.get(formula) {
            return Ok(slot);
        }
        let slot = deeper(|| match &formula.node {
            Node::Sum(terms) => {
                terms.iter().try_fold(ZERO, |sum, term| self.expression(term).map(|term| self.add(sum, term)))
            }
            Node::Product(c, factors) => self.product(c, factors),
            Node::Call(function, arguments) => {
                let slots = arguments.iter().map(|argument| self.expression(argument)).collect::<Result<Vec<_>>>()?;
                Ok(self.call(*function, &slots))
            }
        })?;
        Ok(self.memory.keep(formula, slot))
    }

    fn product(&mut self, c: &Fraction, factors: &[(Expression, i64)]) -> Result<Slot> {
        let (mut c, mut product) = (c.clone(), ONE);
        for (base, k) in factors {
            // u·log(u) is one step, which stays bounded where u vanishes.
            if let (Some(Node::Call(Function::Log, inner)), 1, None) = (base.node(), k, base.bits().or(c.bits()))
                && let Some(u) = inner[0].as_polynomial().filter(|u| u.total_degree() > 0)
                && let Some(rest) = c.numerator().divided(u, self.control)?
            {
                let u = self.polynomial(u)?;
                let factor = self.apply(Unary::XLogX, u);
                (c, product) = (Fraction::new(&rest, c.denominator(), self.control)?, self.multiply(product, factor));
                continue;
            }
            let base = self.expression(base)?;
            let power = self.apply(Unary::Power(k.unsigned_abs() as u32), base);
            product = if *k < 0 { self.divide(product, power) } else { self.multiply(product, power) };
        }
        let c = self.fraction(&c)?;
        Ok(self.multiply(c, product))
    }

    fn call(&mut self, function: Function, arguments: &[Slot]) -> Slot {
        let u = arguments[0];
        let simple = match function {
            Function::Sin => Unary::Sin,
            Function::Cos => Unary::Cos,
            Function::Asin => Unary::Asin,
            Function::Atan => Unary::Atan,
            Function::Sinh => Unary::Sinh,
            Function::Cosh => Unary::Cosh,
            Function::Tanh => Unary::Tanh,
            Function::Exp => Unary::Exp,
            Function::Log => Unary::Log,
            Function::Sqrt => Unary::Sqrt,
            Function::Abs => Unary::Abs,
            Function::Atan2 => return self.step(Step::Atan2(u, arguments[1])),
            Function::Tan => {
                let (sin, cos) = (self.apply(Unary::Sin, u), self.apply(Unary::Cos, u));
                return self.divide(sin, cos);
            }
            Function::Acos => {
                let (pi, half, asin) =
                    (self.step(Step::Pi), self.number(Rational::ratio(1, 2).into()), self.apply(Unary::Asin, u));
                let right_angle = self.multiply(half, pi);
                return self.subtract(right_angle, asin);
            }
            Function::Power => return self.step(Step::Raise(u, arguments[1])),
        };
        self.apply(simple, u)
    }

    /// The derivative of every value step by one unknown.
    fn derivatives(&mut self, unknown: usize) -> Result<Vec<Slot>> {
        let mut all: Vec<Slot> = Vec::new();
        for slot in 0..self.program.value_steps {
            let step = self.program.steps[slot];
            all.push(match step {
                Step::Unknown(k) if k == unknown => ONE,
                Step::Add(a, b) => self.add(all[a], all[b]),
                Step::Multiply(a, b) => {
                    let (first, second) = (self.multiply(all[a], b), self.multiply(a, all[b]));
                    self.add(first, second)
                }
                Step::Atan2(y, x) if all[y].max(all[x]) != ZERO => {
                    let [first, second, xx, yy] =
                        [(x, all[y]), (y, all[x]), (x, x), (y, y)].map(|(a, b)| self.multiply(a, b));
                    let (above, below) = (self.subtract(first, second), self.add(xx, yy));
                    self.divide(above, below)
                }
                Step::Raise(base, exponent) if all[base].max(all[exponent]) != ZERO => {
                    let (log, relative) = (self.apply(Unary::Log, base), self.divide(all[base], base));
                    let (first, second) = (self.multiply(all[exponent], log), self.multiply(exponent, relative));
                    let sum = self.add(first, second);
                    self.multiply(slot, sum)
                }
                Step::Apply(Unary::Negate, a) => self.apply(Unary::Negate, all[a]),
                Step::Apply(function, a) if all[a] != ZERO => {
                    let slope = self.slope(function, a, slot);
                    self.multiply(slope, all[a])
                }
                _ => ZERO,
            });
        }
        self.control.allow(Limit::Terms, self.program.steps.len() as f64).map(|()| all)
    }

    /// The derivative of a function at `u`, where its own value is in `value`.
    fn slope(&mut self, function: Unary, u: Slot, value: Slot) -> Slot {
        let chain = |this: &mut Self, start: Slot, functions: &[Unary]| {
            functions.iter().fold(start, |slot, &f| this.apply(f, slot))
        };
        match function {
            Unary::Negate => self.apply(Unary::Negate, ONE),
            Unary::Inverse => chain(self, value, &[Unary::Power(2), Unary::Negate]),
            Unary::Power(k) => {
                let (factor, lower) = (self.number(Exact::from_i64(k.into())), self.apply(Unary::Power(k - 1), u));
                self.multiply(factor, lower)
            }
            Unary::Sqrt => {
                let twice = self.add(value, value);
                self.apply(Unary::Inverse, twice)
            }
            Unary::Exp => value,
            Unary::Log => self.apply(Unary::Inverse, u),
            Unary::XLogX => {
                let log = self.apply(Unary::Log, u);
                self.add(log, ONE)
            }
            Unary::Asin => {
                let square = self.apply(Unary::Power(2), u);
                let rest = self.subtract(ONE, square);
                chain(self, rest, &[Unary::Sqrt, Unary::Inverse])
            }
            Unary::Atan => {
                let square = self.apply(Unary::Power(2), u);
                let sum = self.add(ONE, square);
                self.apply(Unary::Inverse, sum)
            }
            Unary::Sinh => self.apply(Unary::Cosh, u),
            Unary::Cosh => self.apply(Unary::Sinh, u),
            Unary::Tanh => chain(self, u, &[Unary::Cosh, Unary::Power(2), Unary::Inverse]),
            Unary::Abs => self.apply(Unary::Sign, u),
            Unary::Sign => ZERO,
            Unary::Sin => self.apply(Unary::Cos, u),
            Unary::Cos => chain(self, u, &[Unary::Sin, Unary::Negate]),
        }
    }
}
