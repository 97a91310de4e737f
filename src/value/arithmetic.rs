//! The operators, on every kind of value that has them.

use std::cmp::Ordering;

use super::kinds::Value;
use crate::control::{Control, Limit};
use crate::matrix::{Matrix, constants, identity, inverse, product};
use crate::number::{Entry, Field, Rational, Real, Ring, Scalar};
use crate::poly::Polynomial;
use crate::syntax::ast::{Operator, Relation};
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
        (Value::List(_), Value::Number(_) | Value::Polynomial(_))
        | (Value::Number(_) | Value::Polynomial(_), Value::List(_)) => {
            error.with_help("to work on each item, write [item + 1 for item in list]")
        }
        (Value::Matrix(_), Value::Number(_) | Value::Polynomial(_))
        | (Value::Number(_) | Value::Polynomial(_), Value::Matrix(_)) => {
            error.with_help("a multiple of the identity is written c*identity(n)")
        }
        (Value::System(_), _) | (_, Value::System(_)) => {
            error.with_help("a system's equations are the list P.polynomials")
        }
        (Value::Bool(_), _) | (_, Value::Bool(_)) => {
            error.with_help("`==` compares; an equation is written with one `=`, inside a list")
        }
        _ => error,
    }
}

/// Applies a function to a number or a polynomial, or to each one within a list or a matrix.
pub(crate) fn each_entry(value: &Value, control: &Control, f: &dyn Fn(&Value) -> Outcome<Value>) -> Outcome<Value> {
    control.check()?;
    if let Some(matrix) = value.as_matrix(control)? {
        let entries = matrix.iter().map(|p| f(&p.clone().into())?.to_entry()).collect::<Outcome<_>>()?;
        return Ok(Matrix::from_vec(matrix.nrows(), matrix.ncols(), entries).into());
    }
    match value.as_list() {
        Some(items) => {
            Ok(Value::list(items.iter().map(|item| each_entry(item, control, f)).collect::<Outcome<Vec<_>>>()?))
        }
        None => f(value),
    }
}

fn is_scalar(value: &Value) -> bool {
    matches!(value, Value::Number(_) | Value::Polynomial(_))
}

fn number(x: Scalar, control: &Control) -> Outcome<Value> {
    control.allow(Limit::Number, x.height())?;
    Ok(x.into())
}

pub(crate) fn negate(value: &Value, control: &Control) -> Outcome<Value> {
    each_entry(value, control, &|entry| match entry {
        Value::Number(x) => Ok(x.negated().into()),
        _ => Ok(entry.to_entry()?.negated().into()),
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
        _ if is_scalar(a) && is_scalar(b) => {
            Ok(Value::from(a.to_entry()?.plus(&b.to_entry()?)).at_least_as_rough(a.bits().max(b.bits())))
        }
        _ => match (a.as_matrix(control)?, b.as_matrix(control)?) {
            (Some(x), Some(y)) if x.shape() == y.shape() => {
                Ok(Matrix::from_fn(x.nrows(), x.ncols(), |i, j| x[(i, j)].plus(&y[(i, j)])).into())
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
        let gathers = is_scalar(&value) && self.total.as_ref().is_none_or(is_scalar);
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

pub(crate) fn multiply(a: &Value, b: &Value, control: &Control) -> Outcome<Value> {
    let is_array =
        |value: &Value| matches!(value, Value::List(_) | Value::Matrix(_)) || value.as_matrix_polynomial().is_some();
    match (a, b) {
        (Value::Number(x), Value::Number(y)) => {
            control.allow(Limit::Terms, (x.weight() * y.weight()) as f64)?;
            return number(x.times(y), control);
        }
        _ if is_scalar(a) && is_scalar(b) => {
            return Ok(
                Value::from(a.to_entry()?.multiply(&b.to_entry()?, control)?).at_least_as_rough(a.bits().max(b.bits()))
            );
        }
        _ if is_scalar(a) && is_array(b) => return each_entry(b, control, &|entry| multiply(a, entry, control)),
        _ if is_scalar(b) && is_array(a) => return each_entry(a, control, &|entry| multiply(entry, b, control)),
        _ => {}
    }
    let vector = |items: &[Value], rows, columns| {
        Ok::<_, Diagnostic>(Matrix::from_vec(rows, columns, items.iter().map(Value::to_entry).collect::<Outcome<_>>()?))
    };
    let bits = a.bits().max(b.bits());
    let listed =
        |matrix: Matrix<Polynomial>| Value::list(matrix.iter().map(|p| Value::from(p.clone()).at_least_as_rough(bits)));
    match (a.as_matrix(control)?, b.as_matrix(control)?, a.as_list(), b.as_list()) {
        (Some(x), Some(y), ..) if x.ncols() == y.nrows() => Ok(matrix_product(&x, &y, control)?.into()),
        (Some(x), _, _, Some(v)) if x.ncols() == v.len() => {
            Ok(listed(matrix_product(&x, &vector(v, v.len(), 1)?, control)?))
        }
        (_, Some(y), Some(w), _) if y.nrows() == w.len() => {
            Ok(listed(matrix_product(&vector(w, 1, w.len())?, &y, control)?))
        }
        (Some(_), Some(_), ..) | (Some(_), _, _, Some(_)) | (_, Some(_), Some(_), _) => {
            Err(mismatch(Operator::Multiply, a, b)
                .with_help("the first must have as many columns as the second has rows"))
        }
        _ => Err(mismatch(Operator::Multiply, a, b)),
    }
}

pub(crate) fn divide(a: &Value, b: &Value, control: &Control) -> Outcome<Value> {
    let Some(divisor) = b.as_polynomial() else {
        return Err(mismatch(Operator::Divide, a, b).with_help("divide by a number; for a matrix, multiply by inv(M)"));
    };
    if divisor.is_zero() {
        return Err(Diagnostic::new("division by zero").with_help("this divisor works out to 0"));
    }
    let constant = divisor.as_constant();
    let inverse = divisor.terms()[0].1.checked_inverse(control)?;
    each_entry(a, control, &|entry| match (entry, &constant) {
        (Value::Number(x), Some(c)) => number(x.over(c), control),
        (Value::Polynomial(p), Some(c)) if c.weight() == 1 => Ok(p.map(|x| x.over(c)).into()),
        (Value::Polynomial(p), Some(_)) => Ok(p.scaled(&inverse).into()),
        _ if !is_scalar(entry) => Err(mismatch(Operator::Divide, entry, b)),
        _ => {
            let quotient = entry.to_entry()?.to_exact()?.divided(&divisor.to_exact()?, control)?.ok_or_else(|| {
                Diagnostic::new("this division leaves a remainder, so the result is not a polynomial")
                    .with_help("multiply the whole equation by the denominator")
            })?;
            Ok(quotient.rounded_to(entry.bits().max(b.bits())).into())
        }
    })
}

fn integer_power(base: &Value, exponent: &Rational, control: &Control) -> Outcome<Value> {
    let size = exponent.to_f64().abs();
    // A root of unity has small powers however large the exponent; anything else is refused long before it overflows.
    let is_unit = matches!(base, Value::Number(x) if x.is_zero() || x.height() < 8.0 && x.power(24).is_one());
    let count = match exponent.abs().to_i64() {
        Some(count) => count as u64,
        None if is_unit => 24 + u64::try_from(exponent.abs().numerator() % 24).unwrap_or(0),
        None => {
            let limit = if matches!(base, Value::Polynomial(_)) { Limit::Degree } else { Limit::Number };
            return control.allow(limit, size).map(|()| Value::Nothing).map_err(Into::into);
        }
    };
    if let Some(matrix) = base.as_matrix(control)? {
        if !matrix.is_square() {
            return Err(Diagnostic::new(format!("{} is not square, so it has no powers", base.described())));
        }
        let factor = if exponent.is_negative() { inverse(&matrix, control)? } else { (*matrix).clone() };
        return Ok((0..64 - count.leading_zeros())
            .rev()
            .try_fold(identity(matrix.nrows()), |power, bit| {
                let square = matrix_product(&power, &power, control)?;
                if count >> bit & 1 == 1 { matrix_product(&square, &factor, control) } else { Ok(square) }
            })?
            .into());
    }
    let power = match base {
        Value::Number(x) if is_unit => x.power(count).into(),
        Value::Polynomial(_) if exponent.is_negative() => {
            return Err(Diagnostic::new("a negative power of a symbol is not a polynomial")
                .with_help("multiply the whole equation by the denominator"));
        }
        Value::Number(_) | Value::Polynomial(_) => Value::from(base.to_entry()?.pow(count, control)?),
        _ => {
            return Err(Diagnostic::new(format!("{} has no powers", base.described()))
                .with_help("to work on each item of a list, write [item^2 for item in list]"));
        }
    };
    let power = power.at_least_as_rough(base.bits());
    match &power {
        Value::Number(Scalar::Real(x)) if exponent.is_negative() && base.to_entry()? != Polynomial::zero() => {
            Ok(x.inverse().into())
        }
        _ if exponent.is_negative() => divide(&1i64.into(), &power, control),
        _ => Ok(power),
    }
}

pub(crate) fn power(base: &Value, exponent: &Value, control: &Control) -> Outcome<Value> {
    let rational = match exponent {
        Value::Number(x) => x.to_exact()?.as_rational().cloned(),
        _ => None,
    };
    let bits = base.bits().max(exponent.bits());
    match (base, exponent, rational) {
        (_, _, Some(n)) if n.is_integer() => Ok(integer_power(base, &n, control)?.at_least_as_rough(bits)),
        (Value::Number(x), _, Some(n))
            if n.denominator() == 2.into() && (x.as_rational().is_some() || x.bits().is_some()) =>
        {
            Ok(integer_power(&x.sqrt().into(), &n.numerator().into(), control)?.at_least_as_rough(bits))
        }
        (Value::Number(x), Value::Number(y), _)
            if let Some(bits) = bits
                && y.is_real()
                && x.is_finite()
                && x.compare(&Scalar::zero()) == Some(Ordering::Greater) =>
        {
            let (x, y) = (x.to_complex(bits).re, y.to_complex(bits).re);
            control.allow(Limit::Number, x.log_2().abs().max(1.0) * y.modulus().to_f64())?;
            Ok(x.powf(&y).into())
        }
        (Value::Number(_), Value::Number(_), _) => Err(Diagnostic::new("this power has no exact value here")
            .with_help(
                "exponents are whole numbers or halves; a positive float takes any real one, as in float(2)^(1/3)",
            )),
        _ => Err(Diagnostic::new(format!("the exponent must be a whole number, but it is {}", exponent.described()))
            .with_help("a polynomial has only the powers 0, 1, 2, …")),
    }
}

pub(crate) fn compare(relation: Relation, a: &Value, b: &Value, control: &Control) -> Outcome<bool> {
    Ok(match relation {
        Relation::Equal => equal(a, b, control)?,
        Relation::Unequal => !equal(a, b, control)?,
        Relation::Less => order(a, b)?.is_some_and(Ordering::is_lt),
        Relation::AtMost => order(a, b)?.is_some_and(Ordering::is_le),
        Relation::Greater => order(a, b)?.is_some_and(Ordering::is_gt),
        Relation::AtLeast => order(a, b)?.is_some_and(Ordering::is_ge),
    })
}

/// Exact equality. Values of different kinds are unequal.
fn equal(a: &Value, b: &Value, control: &Control) -> Outcome<bool> {
    let all = |pairs: &mut dyn Iterator<Item = (&Value, &Value)>| {
        pairs.map(|(x, y)| equal(x, y, control)).find(|same| !matches!(same, Ok(true))).unwrap_or(Ok(true))
    };
    Ok(match (a, b) {
        (Value::Nothing, Value::Nothing) => true,
        (Value::Bool(x), Value::Bool(y)) => x == y,
        (Value::Number(x), Value::Number(y)) => x == y,
        (Value::Polynomial(x), Value::Polynomial(y)) => x == y,
        (Value::Text(x) | Value::Verbatim(x), Value::Text(y) | Value::Verbatim(y)) => x == y,
        (Value::List(x), Value::List(y)) => x.items.len() == y.items.len() && all(&mut x.items.iter().zip(&y.items))?,
        (Value::System(x), Value::System(y)) => {
            x.unknowns() == y.unknowns()
                && x.exact() == y.exact()
                && x.basis() == y.basis()
                && x.regions() == y.regions()
        }
        (Value::Basis(x), Value::Basis(y)) => x == y,
        (Value::Region(x), Value::Region(y)) => x == y,
        (Value::Function(x), Value::Function(y)) => std::sync::Arc::ptr_eq(x, y),

        (Value::Record(x), Value::Record(y)) => {
            x.fields.iter().map(|field| field.0).eq(y.fields.iter().map(|field| field.0))
                && all(&mut x.fields.iter().zip(&y.fields).map(|(x, y)| (&x.1, &y.1)))?
        }
        (Value::Matrix(_) | Value::MatrixPolynomial(_) | Value::Resultant(_), _) => {
            a.as_matrix(control)? == b.as_matrix(control)?
        }
        (Value::Nothing | Value::Bool(_) | Value::Number(_) | Value::Polynomial(_) | Value::Text(_), _) => false,
        (Value::Verbatim(_) | Value::List(_) | Value::System(_) | Value::Basis(_) | Value::Region(_), _) => false,
        (Value::Function(_) | Value::Record(_) | Value::Figure(_), _) => false,
    })
}

/// The order of two real numbers; `None` if one is not a number.
pub(crate) fn order(a: &Value, b: &Value) -> Outcome<Option<Ordering>> {
    match (a, b) {
        (Value::Number(x), Value::Number(y)) if x.is_real() && y.is_real() => Ok(x.compare(y)),
        (Value::Number(_), Value::Number(_)) => {
            Err(Diagnostic::new("complex numbers have no order").with_help("compare abs(z) or real(z)"))
        }
        _ => Err(Diagnostic::new(format!(
            "only real numbers have an order, but this compares {} with {}",
            a.described(),
            b.described()
        ))
        .with_help("to limit the roots to a range, use solve(P, region = interval(a, b))")),
    }
}
