//! Functions of polynomials.

use crate::algebra::Fraction;
use crate::control::Control;
use crate::formula::{Expression, Problem};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;

use crate::number::Ring;
use crate::poly::{Basis, Polynomial, Symbol};
use crate::resultant::{degree_in_coefficients, discriminant, multipolynomial_resultant, resultant};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::arithmetic::each_entry;
use crate::value::{Value, fields, substituted};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "subs(value, x = ...)",
        summary: "Replaces symbols by values, all at once.",
        details: "It works on formulas of any kind, lists, matrices and systems. A matrix polynomial is evaluated in its own basis.",
        examples: &[("subs(x^2 + y, x = y, y = x)", "y^2 + x"), ("subs(cayley([x - y, x + y - 1]), y = 2)", "[ 3;]")],
        run: |args| {
            let mut values: Vec<(Symbol, Expression)> = Vec::new();
            for argument in &args.rest {
                let name = argument.name.expect("only named arguments are left over");
                if &*name.text() == "im" || values.iter().any(|value| value.0 == name) {
                    return Err(Diagnostic::new(format!("`{name}` already has a value"))
                        .at(&argument.range)
                        .with_help("give each symbol once"));
                }
                values.push((name, argument.value.to_expression().map_err(|error| error.at(&argument.range))?));
            }
            substituted(&args.as_given("value")?, &values, args.control)
        },
    },
    Builtin {
        signature: "diff(value, x)",
        summary: "The derivative of a formula, or of each one in a list or a matrix.",
        details: "",
        examples: &[("diff(x^3*y + x, x)", "3*x^2*y + 1")],
        run: |args| {
            let (value, x) = (args.get("value")?, args.get("x")?);
            let is_system = matches!(value, Value::System(_) | Value::Problem(_));
            let value = if is_system { fields::field(&value, "polynomials", args.control)? } else { value };
            each_entry(&value, args.control, &|entry| {
                Ok(Value::from(entry.to_expression()?.derivative(x, args.control)?).at_least_as_rough(entry.bits()))
            })
        },
    },
    Builtin {
        signature: "degree(p, x)",
        summary: "The degree in one symbol.",
        details: "For a list, a matrix or a system, the largest. The zero polynomial has degree -1.",
        examples: &[("degree(x^2*y^3 + x, x)", "2")],
        run: |args| {
            let x = args.get("x")?;
            largest_degree(args, Some(x), &Polynomial::degree_in)
        },
    },
    Builtin {
        signature: "total_degree(p)",
        summary: "The largest sum of exponents in a term.",
        details: "In a system only the unknowns count.",
        examples: &[("total_degree(x^2*y^3 + x^4)", "5")],
        run: |args| largest_degree(args, None, &Polynomial::degree_in),
    },
    Builtin {
        signature: "max_degree(p)",
        summary: "The largest degree in any one symbol.",
        details: "In a system only the unknowns count.",
        examples: &[("max_degree(x^2*y^3 + x^4)", "4")],
        run: |args| largest_degree(args, None, &|p, symbols| symbols.iter().map(|&x| p.degree(x)).max().unwrap_or(0)),
    },
    Builtin {
        signature: "coeffs(p, x, basis = monomial)",
        summary: "The coefficients in one symbol, from degree 0 up.",
        details: "For a matrix polynomial they are matrices, and the default basis is its own.",
        examples: &[("coeffs(2x^2 + y, x)", "[y, 0, 2]"), ("coeffs(4x^3, x, basis = chebyshev)", "[0, 3, 0, 1]")],
        run: |args| {
            let (value, x, basis): (Value, _, Option<Basis>) = (args.get("p")?, args.get("x")?, args.option("basis")?);
            let Some(matrix) = value.as_matrix_polynomial().filter(|matrix| matrix.variable() == x) else {
                let f = polynomial_in(args, "p", &[x])?;
                let coefficients = basis.unwrap_or_default().coefficients(f.numerator(), x, args.control)?;
                let coefficient = |c: Polynomial| over_powers(c, &[(&f, 1)], value.bits(), args.control);
                return Ok(Value::list(coefficients.into_iter().map(coefficient).collect::<Outcome<Vec<_>>>()?));
            };
            Ok(Value::list(
                matrix
                    .in_basis(basis.unwrap_or_else(|| matrix.basis().clone()), args.control)?
                    .coefficients(args.control)?,
            ))
        },
    },
    Builtin {
        signature: "resultant(p, q, x = none for a list)",
        summary: "The resultant, which vanishes where polynomials have a common root: of two in x, or of a list in a list of unknowns.",
        details: "With the textbook sign: for p = a·xᵐ + … and q of degree n, it is aⁿ times the product of q over the roots of p. \
                  resultant([p0, …, pn], [x1, …, xn]) is the multipolynomial resultant for their total degrees, which is 1 for \
                  [x1^a, …, xn^b, 1]. It also vanishes at a common root at infinity, and if there always is one, use `eliminate`. \
                  It is computed exactly; for floats the result is rounded once.",
        examples: &[
            ("resultant(x^2 + y^2 - 1, x - y, x)", "2*y^2 - 1"),
            ("resultant(x + 2, x^3, x)", "-8"),
            ("resultant([x - a, y - b, x*y - 1], [x, y])", "a*b - 1"),
        ],
        run: resultant_of,
    },
    Builtin {
        signature: "discriminant(p, x)",
        summary: "The discriminant, which vanishes where the polynomial has a multiple root in x.",
        details: "For p = a·xⁿ + … it is (-1)^(n(n-1)/2) times the resultant of p and p′, divided by a.",
        examples: &[("discriminant(a*x^2 + b*x + c, x)", "-4*a*c + b^2")],
        run: |args| {
            let x = args.get("x")?;
            let f = polynomial_in(args, "p", &[x])?;
            let value = discriminant(f.numerator(), x, args.control)?;
            over_powers(value, &[(&f, 2 * u64::from(f.numerator().degree(x)) - 2)], f.bits(), args.control)
        },
    },
];

/// A fraction whose denominator holds none of the unknowns.
fn polynomial_in(args: &Arguments, name: &str, unknowns: &[Symbol]) -> Outcome<Fraction> {
    let f: Fraction = args.get(name)?;
    f.check_polynomial_in(unknowns).map(|()| f).map_err(|error| args.blame(name, error))
}

/// What was found for the numerators of some fractions, divided by a power of each one's denominator.
fn over_powers(value: Polynomial, powers: &[(&Fraction, u64)], bits: Option<u32>, control: &Control) -> Outcome<Value> {
    let mut below = Polynomial::one();
    for (f, power) in powers.iter().filter(|(f, _)| f.as_polynomial().is_none()) {
        below = below.multiply(&f.denominator().pow(*power, control)?, control)?;
    }
    Ok(Value::from(Fraction::new(&value, &below, control)?).at_least_as_rough(bits))
}

fn resultant_of(args: &mut Arguments) -> Outcome<Value> {
    let (all, unknowns) = match args.get("p")? {
        Value::System(_) | Value::Problem(_) => {
            let system: Problem = args.get("p")?;
            (system.fractions()?, args.option("q")?.unwrap_or_else(|| system.frame().unknowns().to_vec()))
        }
        Value::List(_) => (args.get("p")?, args.get("q")?),
        _ => (vec![args.get("p")?, args.get("q")?], vec![args.get("x")?]),
    };
    all.iter().try_for_each(|f| f.check_polynomial_in(&unknowns))?;
    let numerators: Vec<_> = all.iter().map(|f| f.numerator().clone()).collect();
    let value = match (&numerators[..], &unknowns[..]) {
        ([p, q], &[x]) => resultant(p, q, x, args.control)?,
        _ => multipolynomial_resultant(&numerators, &unknowns, args.control)?,
    };
    let degrees: Vec<u32> = numerators.iter().map(|p| p.degree_in(&unknowns)).collect();
    let powers: Vec<_> = all.iter().enumerate().map(|(k, f)| (f, degree_in_coefficients(&degrees, k))).collect();
    over_powers(value, &powers, all.iter().filter_map(Fraction::bits).max(), args.control)
}

/// In one symbol, or else in the unknowns of a system or in all symbols.
fn largest_degree(
    args: &Arguments,
    x: Option<Symbol>,
    degree: &dyn Fn(&Polynomial, &[Symbol]) -> u32,
) -> Outcome<Value> {
    let value: Value = args.get("p")?;
    let (all, unknowns): (Vec<Fraction>, _) = match (&value, value.as_array(args.control)?) {
        (Value::System(system), _) => {
            (system.exact().iter().cloned().map(Fraction::from).collect(), Some(system.unknowns()))
        }
        (Value::Problem(system), _) => (system.fractions()?, Some(system.frame().unknowns())),
        (Value::List(_), _) => (args.get("p")?, None),
        (_, Some(array)) => (array.entries.iter().map(Value::to_fraction).collect::<Outcome<_>>()?, None),
        _ => (vec![args.get("p")?], None),
    };
    let symbols = x.map(|x| vec![x]).or(unknowns.map(<[_]>::to_vec)).unwrap_or_else(|| Fraction::symbols_of(&all));
    all.iter().try_for_each(|f| f.check_polynomial_in(&symbols)).map_err(|error| args.blame("p", error))?;
    Ok(all
        .iter()
        .filter(|f| !f.is_zero())
        .map(|f| i64::from(degree(f.numerator(), &symbols)))
        .max()
        .unwrap_or(-1)
        .into())
}
