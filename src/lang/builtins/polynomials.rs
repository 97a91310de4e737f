//! Functions of polynomials.

use crate::control::Control;
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::matrix::try_mapped;
use crate::number::Ring;
use crate::poly::{Basis, Polynomial, Symbol};
use crate::resultant::{discriminant, resultant};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::Value;
use crate::value::arithmetic::each_entry;

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "subs(value, x = ...)",
        summary: "Replaces symbols by values, all at once.",
        details: "It works on polynomials, lists, matrices and systems. A matrix polynomial is evaluated in its own basis.",
        examples: &[("subs(x^2 + y, x = y, y = x)", "y^2 + x"), ("subs(cayley([x - y, x + y - 1]), y = 2)", "[ 3;]")],
        run: |args| {
            let mut values: Vec<(Symbol, Polynomial)> = Vec::new();
            for argument in &args.rest {
                let name = argument.name.expect("only named arguments are left over");
                if &*name.text() == "im" || values.iter().any(|value| value.0 == name) {
                    return Err(Diagnostic::new(format!("`{name}` already has a value"))
                        .at(&argument.range)
                        .with_help("give each symbol once"));
                }
                values.push((name, argument.value.to_entry().map_err(|error| error.at(&argument.range))?));
            }
            substituted(&args.get("value")?, &values, args.control)
        },
    },
    Builtin {
        signature: "diff(value, x)",
        summary: "The derivative of a polynomial, or of each one in a list or a matrix.",
        details: "",
        examples: &[("diff(x^3*y + x, x)", "3*x^2*y + 1")],
        run: |args| {
            let (value, x) = (args.get("value")?, args.get("x")?);
            let value = if let Value::System(system) = &value { Value::list(system.polynomials()) } else { value };
            each_entry(&value, args.control, &|entry| {
                Ok(Value::from(entry.to_entry()?.derivative(x)).at_least_as_rough(entry.bits()))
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
            largest_degree(args, &|p, _| p.degree(x))
        },
    },
    Builtin {
        signature: "total_degree(p)",
        summary: "The largest sum of exponents in a term.",
        details: "In a system only the unknowns count.",
        examples: &[("total_degree(x^2*y^3 + x^4)", "5")],
        run: |args| largest_degree(args, &Polynomial::degree_in),
    },
    Builtin {
        signature: "max_degree(p)",
        summary: "The largest degree in any one symbol.",
        details: "In a system only the unknowns count.",
        examples: &[("max_degree(x^2*y^3 + x^4)", "4")],
        run: |args| largest_degree(args, &|p, symbols| symbols.iter().map(|&x| p.degree(x)).max().unwrap_or(0)),
    },
    Builtin {
        signature: "coeffs(p, x, basis = monomial)",
        summary: "The coefficients in one symbol, from degree 0 up.",
        details: "For a matrix polynomial they are matrices, and the default basis is its own.",
        examples: &[("coeffs(2x^2 + y, x)", "[y, 0, 2]"), ("coeffs(4x^3, x, basis = chebyshev)", "[0, 3, 0, 1]")],
        run: |args| {
            let (value, x, basis): (Value, _, Option<Basis>) = (args.get("p")?, args.get("x")?, args.option("basis")?);
            let Some(matrix) = value.as_matrix_polynomial().filter(|matrix| matrix.variable() == x) else {
                let coefficients = basis.unwrap_or_default().coefficients(&args.get("p")?, x, args.control)?;
                let bits = value.bits();
                return Ok(Value::list(coefficients.into_iter().map(|c| Value::from(c).at_least_as_rough(bits))));
            };
            Ok(Value::list(
                matrix
                    .in_basis(basis.unwrap_or_else(|| matrix.basis().clone()), args.control)?
                    .coefficients(args.control)?,
            ))
        },
    },
    Builtin {
        signature: "resultant(p, q, x)",
        summary: "The resultant, which vanishes where the two polynomials have a common root in x.",
        details: "With the textbook sign: for p = a·xᵐ + … and q of degree n, it is aⁿ times the product of q over the roots of p. \
                  It is computed exactly; for floats the result is rounded once.",
        examples: &[("resultant(x^2 + y^2 - 1, x - y, x)", "2*y^2 - 1"), ("resultant(x + 2, x^3, x)", "-8")],
        run: |args| {
            let (p, q): (Polynomial, Polynomial) = (args.get("p")?, args.get("q")?);
            Ok(Value::from(resultant(&p, &q, args.get("x")?, args.control)?).at_least_as_rough(p.bits().max(q.bits())))
        },
    },
    Builtin {
        signature: "discriminant(p, x)",
        summary: "The discriminant, which vanishes where the polynomial has a multiple root in x.",
        details: "For p = a·xⁿ + … it is (-1)^(n(n-1)/2) times the resultant of p and p′, divided by a.",
        examples: &[("discriminant(a*x^2 + b*x + c, x)", "-4*a*c + b^2")],
        run: |args| {
            let p: Polynomial = args.get("p")?;
            Ok(Value::from(discriminant(&p, args.get("x")?, args.control)?).at_least_as_rough(p.bits()))
        },
    },
];

fn largest_degree(args: &Arguments, degree: &dyn Fn(&Polynomial, &[Symbol]) -> u32) -> Outcome<Value> {
    let value: Value = args.get("p")?;
    let polynomials = match (&value, value.as_matrix(args.control)?) {
        (Value::System(system), _) => system.exact().to_vec(),
        (Value::List(_), _) => args.get("p")?,
        (_, Some(matrix)) => matrix.as_slice().to_vec(),
        _ => vec![args.get("p")?],
    };
    let symbols = if let Value::System(system) = &value {
        system.unknowns().to_vec()
    } else {
        Polynomial::symbols_of(&polynomials)
    };
    Ok(polynomials.iter().filter(|p| !p.is_zero()).map(|p| i64::from(degree(p, &symbols))).max().unwrap_or(-1).into())
}

fn substituted(value: &Value, values: &[(Symbol, Polynomial)], control: &Control) -> Outcome<Value> {
    let touches = |symbols: &[Symbol]| values.iter().any(|(x, new)| symbols.contains(x) || new.degree_in(symbols) > 0);
    Ok(match (value, value.as_matrix_polynomial()) {
        (Value::System(system), _) => system.substitute(values, control)?.into(),
        (Value::Resultant(matrix), _) if !touches(matrix.system().unknowns()) => {
            matrix.substitute(values, control)?.into()
        }
        (_, Some(matrix)) => {
            let x = matrix.variable();
            let others: Vec<_> = values.iter().filter(|value| value.0 != x).cloned().collect();
            if others.iter().any(|value| value.1.degree(x) > 0) {
                return Ok(try_mapped(&*matrix.entries(control)?, |p| p.substitute(values, control))?.into());
            }
            let matrix = matrix.map(|p| p.substitute(&others, control))?;
            match values.iter().find(|value| value.0 == x) {
                Some((_, at)) => matrix.at(at, control)?.into(),
                None => matrix.into(),
            }
        }
        (Value::List(list), _) => {
            Value::list(list.items.iter().map(|item| substituted(item, values, control)).collect::<Outcome<Vec<_>>>()?)
        }
        _ => each_entry(value, control, &|entry| {
            let p = entry.to_entry()?;
            let bits = values
                .iter()
                .filter(|value| p.degree(value.0) > 0)
                .filter_map(|value| value.1.bits())
                .max()
                .max(entry.bits());
            Ok(Value::from(p.substitute(values, control)?).at_least_as_rough(bits))
        })?,
    })
}
