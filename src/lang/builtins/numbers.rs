//! Functions of numbers, and the passage between exact and floating values.

use std::cmp::Ordering;

use crate::control::{Control, Limit};
use crate::formula::{Expression, Function};
use crate::lang::builtin::Builtin;
use crate::number::{DOUBLE, Decimal, Entry, Exact, Field, Float, Rational, Ring, Scalar};
use crate::poly::{Polynomial, Symbol};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::arithmetic::{add, each_entry, multiply};
use crate::value::comparison::order;
use crate::value::{Origin, Value, Whole};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "float(value, bits = 53)",
        summary: "Rounds every number in a value to the nearest float with so many significant bits.",
        details: "From 8 bits up. At 24 and 53 bits the floats are the hardware's; at any other precision they are correctly \
                  rounded software floats that do not overflow. A system or a matrix polynomial is rounded in its own basis. \
                  A constant such as pi or cos(1) becomes the nearest float. \
                  Floats are contagious, and print after `≈`.",
        examples: &[("float(1/3)", "≈ 0.3333333333333333"), ("float(x/3 + 2, bits = 24)", "≈ 0.33333334*x + 2.0")],
        run: |args| {
            let (value, bits) = (args.get("value")?, args.bits()?);
            let rounded = converted(&value, Some(bits), args.control)?;
            if terms(&rounded) < terms(&value) {
                args.note(format!(
                    "a coefficient underflows to zero at {bits} bits; software floats, as at bits = 64, do not"
                ))?;
            } else if matches!(&rounded, Value::Record(record) if matches!(&value, Value::Record(given) if std::sync::Arc::ptr_eq(record, given)))
            {
                args.note("`float` leaves a result as it is; apply it to one of the fields")?;
            }
            Ok(rounded)
        },
    },
    Builtin {
        signature: "exact(value)",
        summary: "Replaces every float in a value by the rational that it stands for.",
        details: "",
        examples: &[("exact(float(1/10, bits = 11))", "819/8192")],
        run: |args| converted(&args.get("value")?, None, args.control),
    },
    Builtin {
        signature: "log10(x)",
        summary: "The base-10 logarithm of a number that is not negative.",
        details: "It is exact for an exact power of ten, and a float for any other number. For a formula it is log(x)/log(10).",
        examples: &[("log10(1e-8)", "-8")],
        run: |args| {
            each_entry(&args.get("x")?, args.control, &|entry| match entry {
                Value::Number(x) => Ok(log10(x)?.into()),
                _ => {
                    let log = |x: Expression| x.apply(Function::Log, args.control);
                    Ok(log(entry.to_expression()?)?.over(&log(10.into())?, args.control)?.into())
                }
            })
        },
    },
    Builtin {
        signature: "real(value)",
        summary: "The real part of a number, or of each coefficient.",
        details: "",
        examples: &[("real((2 + 3im)*x + im)", "2*x")],
        run: |args| part(&args.get("value")?, args.control, 0),
    },
    Builtin {
        signature: "imag(value)",
        summary: "The imaginary part of a number, or of each coefficient.",
        details: "",
        examples: &[("imag((1 + im)^2)", "2")],
        run: |args| part(&args.get("value")?, args.control, 1),
    },
    Builtin {
        signature: "conj(value)",
        summary: "The complex conjugate of a number, or of each coefficient.",
        details: "Symbols are taken to be real.",
        examples: &[("conj((2 + 3im)*x - im)", "(2 - 3*im)*x + im")],
        run: |args| {
            let control = args.control;
            each_entry(&args.get("value")?, control, &|entry| match entry {
                Value::Number(x) => Ok(x.conjugate().into()),
                _ => add(
                    &part(entry, control, 0)?,
                    &multiply(&Exact::im().negated().into(), &part(entry, control, 1)?, control)?,
                    control,
                ),
            })
        },
    },
    Builtin {
        signature: "round(x, decimals = 0)",
        summary: "The nearest multiple of 10^-decimals, as an exact number.",
        details: "A tie goes away from zero. Each part of a complex number is rounded, and each entry of a list or a matrix.",
        examples: &[("[round(5/2), round(pi, 2), round(1234, -2)]", "[3, 157/50, 1200]")],
        run: |args| {
            let Whole(decimals) = args.option("decimals")?.unwrap_or(Whole(Rational::zero()));
            args.control
                .allow(Limit::Number, decimals.abs().to_f64() * std::f64::consts::LOG2_10)
                .map_err(|error| args.blame("decimals", error))?;
            let unit = Decimal::power_of_ten(-decimals.to_f64() as i64).to_rational();
            each_entry(&args.get("x")?, args.control, &|entry| {
                let [re, im] = [0, 1].map(|k| nearest(&part(entry, args.control, k)?, &unit, args.control));
                Ok(Exact::from(re?).plus(&Exact::from(im?).times(&Exact::im())).into())
            })
            .map_err(|error| args.blame("x", error))
        },
    },
    Builtin {
        signature: "logspace(from, to, count)",
        summary: "Floats that go from one value to another in equal ratios.",
        details: "The ends are values, not exponents.",
        examples: &[("logspace(1e-1, 1e-3, 3)", "≈ [0.1, 0.01, 0.001]")],
        run: |args| {
            let (from, to): (Scalar, Scalar) = (args.get("from")?, args.get("to")?);
            let (count, bits) =
                (args.count("count", None, 1, Limit::Terms)?, from.bits().max(to.bits()).unwrap_or(DOUBLE));
            let [first, last] = [&from, &to].map(|x| x.to_complex(bits + 64).re);
            let ratio = last.over(&first);
            if !from.is_real() || !to.is_real() || !ratio.finite() || ratio <= Float::zero() {
                return Err(Diagnostic::new("the ends must be real, not zero, and of one sign")
                    .with_help("they are values, not exponents: logspace(1e-1, 1e-8, 8)"));
            }
            if looks_like_exponents(&from, &to) {
                let note = format!(
                    "the ends are values, not exponents; for powers of ten write logspace(1e{from}, 1e{to}, {count})"
                );
                args.note(note)?;
            }
            let step = ratio.powf(&Float::from(count.max(2) as f64 - 1.0).rounded(bits + 64).inverse());
            Ok(Value::list(
                std::iter::successors(Some(first), |x| Some(x.times(&step)))
                    .take(count as usize)
                    .map(|x| x.rounded_within_range(bits)),
            ))
        },
    },
];

/// The multiple of a unit that is nearest to a real constant. A guess from floats is put right by exact comparisons.
fn nearest(x: &Value, unit: &Rational, control: &Control) -> Outcome<Rational> {
    let Some(constant) = x.as_expression().filter(Expression::is_constant) else {
        return Err(Diagnostic::new(format!("only numbers can be rounded, but this is {}", x.described()))
            .with_help("for a polynomial, round its `coeffs`"));
    };
    let near = |bits: u32| {
        constant
            .as_number()
            .filter(|x| x.as_rational().is_some())
            .map_or_else(|| constant.approximate(bits, control), Ok)
    };
    let bits = near(64)?.log_size().max(0.0) + unit.height() + 64.0;
    control.allow(Limit::Number, bits)?;
    let close = near((bits as u32).max(x.bits().unwrap_or(0)))?.to_exact()?;
    let steps = close.as_rational().map_or(Rational::zero(), |close| close.over(unit));
    let (sign, half) = (if steps.is_negative() { unit.negated() } else { unit.clone() }, Rational::ratio(1, 2));
    let below = Rational::from(steps.abs().numerator() / steps.denominator());
    let side = order(x, &Scalar::from(below.plus(&half).times(&sign)).into(), control)?;
    let is_short = side == Some(if steps.is_negative() { Ordering::Greater } else { Ordering::Less });
    Ok(if is_short { below } else { below.plus(&Rational::one()) }.times(&sign))
}

/// NumPy and MATLAB take exponents: small whole numbers, and often negative ones.
fn looks_like_exponents(from: &Scalar, to: &Scalar) -> bool {
    let is_typical = |x: &Scalar| x.as_rational().and_then(|x| x.to_i64()).is_some_and(|n| (-99..10).contains(&n));
    is_typical(from) && is_typical(to)
}

/// How many nonzero coefficients a value's polynomials have.
fn terms(value: &Value) -> usize {
    let of_all = |all: &[Polynomial]| all.iter().map(|p| p.terms().len()).sum();
    match value {
        Value::Number(x) => usize::from(!x.is_zero()),
        Value::Polynomial(p) if p.symbols().into_iter().all(Symbol::is_pi) => 1,
        Value::Polynomial(p) => p.terms().len(),
        Value::Fraction(f) if f.symbols().into_iter().all(Symbol::is_pi) => 1,
        Value::Fraction(f) => f.numerator().terms().len() + f.denominator().terms().len(),
        Value::Dressed(dressed) => terms(&dressed.plain),
        Value::Array(array) => array.entries.iter().map(terms).sum(),
        Value::Problem(system) => terms(&system.equations().into()),
        Value::Formula(_) | Value::Inequality(_) | Value::Span(_) => 0,
        Value::List(list) => list.items.iter().map(terms).sum(),
        Value::Matrix(matrix) => of_all(matrix.as_slice()),
        Value::System(system) => of_all(system.expansions()),
        Value::MatrixPolynomial(matrix) => of_all(matrix.expansions().as_slice()),
        Value::Resultant(matrix) => of_all(matrix.polynomial().expansions().as_slice()),
        Value::Record(record) => record.fields.iter().map(|(_, field)| terms(field)).sum(),
        Value::Nothing | Value::Bool(_) | Value::Text(_) | Value::Verbatim(_) => 0,
        Value::Basis(_) | Value::Region(_) | Value::Function(_) | Value::Figure(_) => 0,
    }
}

fn log10(x: &Scalar) -> Outcome<Scalar> {
    let bits = x.bits().unwrap_or(DOUBLE);
    let wide = x.to_complex(bits + 64).re;
    if !x.is_real() || wide.is_negative() {
        return Err(
            Diagnostic::new("a negative or complex number has no real logarithm").with_help("take log10(abs(x))")
        );
    } else if wide.is_zero() || !wide.finite() {
        return Ok(wide.to_f64().log10().into());
    }
    let place = Decimal::leading_place(&wide);
    let exact = [place, place + 1]
        .into_iter()
        .find(|&place| x.as_rational() == Some(&Decimal::power_of_ten(place).to_rational()));
    Ok(exact.map_or_else(|| wide.log10().rounded(bits).into(), Scalar::from))
}

/// The real part is number 0, and the imaginary part 1.
fn part(value: &Value, control: &Control, which: usize) -> Outcome<Value> {
    each_entry(value, control, &|entry| {
        Ok(Value::from(entry.to_expression()?.parts(control)?[which].clone()).at_least_as_rough(entry.bits()))
    })
}

/// Rounded to a precision, or with none made exact. What holds no numbers stays as it is.
fn converted(value: &Value, bits: Option<u32>, control: &Control) -> Outcome<Value> {
    let polynomial = |p: &Polynomial| {
        control.allow_numbers(p.terms().len() as f64, bits.unwrap_or(0).into())?;
        bits.map_or_else(|| p.to_exact(), |bits| Ok(p.rounded(bits)))
    };
    let expression = |f: &Expression| bits.map_or_else(|| f.to_exact(control), |bits| f.rounded(bits, control));
    Ok(match (value, bits) {
        (Value::Number(x), Some(bits)) => x.rounded(bits).into(),
        (Value::Polynomial(p), Some(_)) if p.symbols().into_iter().all(Symbol::is_pi) => {
            expression(&value.to_expression()?)?.into()
        }
        (Value::Number(_) | Value::Polynomial(_), _) => polynomial(&value.to_entry()?)?.into(),
        (Value::Fraction(_) | Value::Formula(_), _) => expression(&value.to_expression()?)?.into(),
        (Value::Dressed(dressed), _) => converted(&dressed.plain, bits, control)?,
        (Value::Problem(system), _) => system.map(&expression, control)?.into(),
        (Value::Inequality(_) | Value::Span(_), _) => value.clone(),
        (Value::List(_) | Value::Matrix(_) | Value::Array(_), _) => match value.as_list() {
            Some(items) => {
                Value::list(items.iter().map(|item| converted(item, bits, control)).collect::<Outcome<Vec<_>>>()?)
            }
            None => each_entry(value, control, &|entry| converted(entry, bits, control))?,
        },
        (Value::System(system), Some(bits)) => system.rounded(bits, control)?.into(),
        (Value::System(system), None) => system.to_exact()?.into(),
        (Value::Resultant(matrix), Some(bits)) => matrix.rounded(bits).into(),
        (Value::Resultant(matrix), None) => matrix.to_exact()?.into(),
        (Value::MatrixPolynomial(matrix), _) => matrix.map(polynomial)?.into(),
        (Value::Record(record), _) if matches!(record.origin, Origin::Plain) && record.get("radius").is_none() => {
            Value::record(
                record
                    .fields
                    .iter()
                    .map(|(name, field)| Ok((*name, converted(field, bits, control)?)))
                    .collect::<Outcome<Vec<_>>>()?,
            )
        }
        (Value::Record(_) | Value::Nothing | Value::Bool(_) | Value::Text(_) | Value::Verbatim(_), _) => value.clone(),
        (Value::Basis(_) | Value::Region(_) | Value::Function(_) | Value::Figure(_), _) => value.clone(),
    })
}
