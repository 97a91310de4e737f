//! Sums, products and quotients of every kind of value that has them.

use super::kinds::{Array, Value};
use crate::algebra::{Fraction, division_by_zero};
use crate::control::{Control, Limit};
use crate::formula::Expression;
use crate::matrix::{Matrix, constants, product};
use crate::number::{Field, Ring, Scalar};
use crate::poly::Polynomial;
use crate::syntax::ast::Operator;
use crate::syntax::{Diagnostic, Outcome};

fn mismatch(operator: Operator, a: &Value, b: &Value) -> Diagnostic {
    let verb = match operator {
        Operator::Multiply => "multiply",
        Operator::Divide => "divide",
        _ => "add or subtract",
    };
    let error = Diagnostic::new(format!("cannot {verb} {} and {}", a.noun(), b.noun()));
    match (a, b) {
        (Value::List(_), Value::List(_)) if operator == Operator::Multiply => {
            error.with_help("dot(u, v) is their inner product")
        }
        (Value::List(_), Value::List(_)) => error.with_help("the lists must have one length"),
        (Value::List(_), other) | (other, Value::List(_)) if other.is_scalar() => {
            error.with_help("to work on each item, write [item + 1 for item in list]")
        }
        _ if a.is_matrix() && b.is_scalar() || a.is_scalar() && b.is_matrix() => {
            error.with_help("a multiple of the identity is written c*identity(n)")
        }
        (Value::System(_) | Value::Problem(_), _) | (_, Value::System(_) | Value::Problem(_)) => {
            error.with_help("a system's equations are the list P.polynomials")
        }
        (Value::Bool(_), _) | (_, Value::Bool(_)) => {
            error.with_help("`==` compares; an equation is written with one `=`, inside a list")
        }
        _ => error,
    }
}

/// Applies a function to a scalar, or to each one within a list or a matrix.
pub(crate) fn each_entry(value: &Value, control: &Control, f: &dyn Fn(&Value) -> Outcome<Value>) -> Outcome<Value> {
    control.check()?;
    if let Some(array) = value.as_array(control)? {
        return Ok(array.map(&|entry| f(entry)?.into_scalar())?.into());
    }
    match value.as_list() {
        Some(items) => {
            Ok(Value::list(items.iter().map(|item| each_entry(item, control, f)).collect::<Outcome<Vec<_>>>()?))
        }
        None => f(value),
    }
}

fn is_polynomial(value: &Value) -> bool {
    matches!(value, Value::Number(_) | Value::Polynomial(_))
}

fn number(x: Scalar, control: &Control) -> Outcome<Value> {
    control.allow(Limit::Number, x.height())?;
    Ok(x.into())
}

type Operation = fn(&Expression, &Expression, &Control) -> crate::Result<Expression>;

/// Two scalars. The result is a float if either is.
fn combined(a: &Value, b: &Value, operation: Operation, control: &Control) -> Outcome<Value> {
    Ok(Value::from(operation(&a.to_expression()?, &b.to_expression()?, control)?)
        .at_least_as_rough(a.bits().max(b.bits())))
}

pub(crate) fn negate(value: &Value, control: &Control) -> Outcome<Value> {
    each_entry(value, control, &|entry| match entry {
        Value::Number(x) => Ok(x.negated().into()),
        _ => Ok(entry.to_expression()?.negated(control)?.into()),
    })
}

pub(crate) fn add(a: &Value, b: &Value, control: &Control) -> Outcome<Value> {
    match (a, b) {
        (Value::Number(x), Value::Number(y)) => number(x.plus(y), control),
        (Value::Text(x), Value::Text(y)) => {
            control.allow_numbers(1.0, 8.0 * (x.len() + y.len()) as f64)?;
            Ok([&**x, &**y].concat().as_str().into())
        }
        (Value::List(x), Value::List(y)) if x.items.len() == y.items.len() => {
            Ok(Value::list(x.items.iter().zip(&y.items).map(|(x, y)| add(x, y, control)).collect::<Outcome<Vec<_>>>()?))
        }
        _ if a.is_scalar() && b.is_scalar() => combined(a, b, Expression::plus, control),
        _ => match (a.as_array(control)?, b.as_array(control)?) {
            (Some(x), Some(y)) if (x.rows, x.columns) == (y.rows, y.columns) => {
                Ok(Array::try_from_fn(x.rows, x.columns, &|i, j| add(x.at(i, j), y.at(i, j), control))?.into())
            }
            _ => Err(mismatch(Operator::Add, a, b)),
        },
    }
}

/// A sum from the left. Polynomials are gathered and sorted once, so that a long sum takes no quadratic time.
#[derive(Default)]
pub(crate) struct Sum {
    total: Option<Value>,
    gathered: Vec<Polynomial>,
    /// The terms gathered.
    terms: usize,
    /// How many were left by the last merge.
    merged: usize,
    bits: Option<u32>,
}

impl Sum {
    pub fn add(&mut self, value: Value, control: &Control) -> Outcome<()> {
        let gathers = is_polynomial(&value) && self.total.as_ref().is_none_or(is_polynomial);
        if gathers && (!self.gathered.is_empty() || matches!(value, Value::Polynomial(_))) {
            for part in self.total.take().iter().chain([&value]) {
                let p = part.to_entry()?;
                self.terms += p.terms().len() + 1;
                self.bits = self.bits.max(part.bits());
                self.gathered.push(p);
            }
            /// Like terms are merged now and then, so that a sum that cancels takes no more room than this.
            const UNMERGED: usize = 100_000;
            if self.terms > 2 * self.merged + UNMERGED {
                self.gathered = vec![Polynomial::sum(&self.gathered)];
                self.merged = self.gathered[0].terms().len();
                self.terms = self.merged;
                control.allow(Limit::Terms, self.terms as f64)?;
            }
            return Ok(());
        }
        let total = std::mem::take(self).finish();
        self.total = Some(total.map_or(Ok(value.clone()), |total| add(&total, &value, control))?);
        Ok(())
    }

    pub fn finish(self) -> Option<Value> {
        if self.gathered.is_empty() {
            self.total
        } else {
            Some(Value::from(Polynomial::sum(&self.gathered)).at_least_as_rough(self.bits))
        }
    }
}

fn matrix_product(a: &Matrix<Polynomial>, b: &Matrix<Polynomial>, control: &Control) -> Outcome<Matrix<Polynomial>> {
    let height = |m: &Matrix<Polynomial>| m.iter().map(Polynomial::height).fold(0.0, f64::max);
    control.allow(Limit::Number, height(a) + height(b))?;
    let (numbers, mut entries) = (constants(a).zip(constants(b)), Vec::new());
    for j in 0..b.ncols() {
        control.check()?;
        match &numbers {
            Some((a, b)) => {
                entries.extend(product(a, &b.columns(j, 1).into_owned()).iter().cloned().map(Polynomial::from))
            }
            None => {
                for i in 0..a.nrows() {
                    let terms: Vec<_> =
                        (0..a.ncols()).map(|k| a[(i, k)].multiply(&b[(k, j)], control)).collect::<Result<_, _>>()?;
                    entries.push(Polynomial::sum(&terms));
                }
            }
        }
    }
    Ok(Matrix::from_vec(a.nrows(), b.ncols(), entries))
}

/// `None` if the shapes do not fit.
fn product_of_matrices(a: &Value, b: &Value, control: &Control) -> Outcome<Option<Value>> {
    if let (Some(x), Some(y)) = (a.as_matrix(control)?, b.as_matrix(control)?) {
        return (x.ncols() == y.nrows()).then(|| Ok(matrix_product(&x, &y, control)?.into())).transpose();
    }
    let fitting = a.as_array(control)?.zip(b.as_array(control)?).filter(|(x, y)| x.columns == y.rows);
    let Some((x, y)) = fitting else { return Ok(None) };
    let entry = |i: usize, j: usize| {
        let mut sum = Sum::default();
        (0..x.columns).try_for_each(|k| sum.add(multiply(x.at(i, k), y.at(k, j), control)?, control))?;
        Ok(sum.finish().unwrap_or(0i64.into()))
    };
    Ok(Some(Array::try_from_fn(x.rows, y.columns, &entry)?.into()))
}

pub(crate) fn multiply(a: &Value, b: &Value, control: &Control) -> Outcome<Value> {
    let is_array = |value: &Value| value.is_matrix() || value.as_list().is_some();
    match (a, b) {
        (Value::Number(x), Value::Number(y)) => {
            control.allow(Limit::Terms, (x.weight() * y.weight()) as f64)?;
            return number(x.times(y), control);
        }
        _ if is_polynomial(a) && is_polynomial(b) => {
            return Ok(
                Value::from(a.to_entry()?.multiply(&b.to_entry()?, control)?).at_least_as_rough(a.bits().max(b.bits()))
            );
        }
        _ if a.is_scalar() && b.is_scalar() => return combined(a, b, Expression::times, control),
        _ if a.is_scalar() && is_array(b) => return each_entry(b, control, &|entry| multiply(a, entry, control)),
        _ if b.is_scalar() && is_array(a) => return each_entry(a, control, &|entry| multiply(entry, b, control)),
        _ if is_array(a) && is_array(b) && (a.is_matrix() || b.is_matrix()) => {}
        _ => return Err(mismatch(Operator::Multiply, a, b)),
    }
    // A list is a row on the left, and a column on the right.
    let as_matrix = |value: &Value, is_row: bool| {
        let Some(items) = value.as_list() else { return Ok::<_, Diagnostic>(value.clone()) };
        let row = Array::try_from_fn(1, items.len(), &|_, j| items[j].clone().into_scalar())?;
        Ok(if is_row { row } else { row.transposed() }.into())
    };
    let product = product_of_matrices(&as_matrix(a, true)?, &as_matrix(b, false)?, control)?.ok_or_else(|| {
        mismatch(Operator::Multiply, a, b).with_help("the first must have as many columns as the second has rows")
    })?;
    if a.is_matrix() && b.is_matrix() {
        return Ok(product);
    }
    let (entries, bits) = (product.as_array(control)?.expect("it is a matrix"), a.bits().max(b.bits()));
    Ok(Value::list(entries.entries.iter().map(|entry| entry.clone().at_least_as_rough(bits))))
}

pub(crate) fn divide(a: &Value, b: &Value, control: &Control) -> Outcome<Value> {
    let Some(divisor) = b.as_expression() else {
        return Err(mismatch(Operator::Divide, a, b).with_help("divide by a number; for a matrix, multiply by inv(M)"));
    };
    if divisor.is_zero() {
        return Err(Diagnostic::from(division_by_zero()).with_help("this divisor works out to 0"));
    }
    let inverse =
        divisor.as_fraction().map_or(Ok(Scalar::one()), |f| f.numerator().terms()[0].1.checked_inverse(control))?;
    each_entry(a, control, &|entry| match (entry, b) {
        (Value::Number(x), Value::Number(c)) => number(x.over(c), control),
        (Value::Polynomial(p), Value::Number(c)) if c.weight() == 1 => Ok(p.map(|x| x.over(c)).into()),
        (Value::Polynomial(p), Value::Number(_)) => Ok(p.scaled(&inverse).into()),
        (Value::Number(_) | Value::Polynomial(_), Value::Polynomial(q)) => {
            // A division that leaves nothing costs less than a common divisor, whatever its numbers.
            let p = entry.to_entry()?;
            Ok(match p.to_exact()?.divided(&q.to_exact()?, control)? {
                Some(quotient) => quotient.rounded_to(p.bits().max(q.bits())).into(),
                None => Fraction::new(&p, q, control)?.into(),
            })
        }
        _ if entry.is_scalar() => combined(entry, b, Expression::over, control),
        _ => Err(mismatch(Operator::Divide, entry, b)),
    })
}
