//! Polynomial bases, and Clenshaw's algorithm in them.

use std::sync::Arc;

use super::Builtin;
use crate::control::{Control, Limit};
use crate::error::Error;
use crate::lang::Value;
use crate::lang::arguments::{Argument, Arguments, Callable};
use crate::lang::diagnostic::Outcome;
use crate::lang::eval::Evaluator;
use crate::lang::show::math;
use crate::number::{Exact, Scalar};
use crate::poly::{Basis, Polynomial, joined};
use crate::render::text::inline;
use crate::resultant::divided_difference;

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "recurrence(alpha, beta, gamma)",
        summary: "The basis that three functions define, for use wherever `monomial`, `chebyshev` or `legendre` can stand.",
        details: "φ₀ = 1 and φₖ₊₁ = (alpha(k)·x + beta(k))·φₖ + Σ gamma(k, j)·φⱼ₋₁, with j from 1 to k. The functions give numbers, \
                  and alpha(k) is never 0. They see the other names as they are when the basis is made.",
        examples: &[(
            "a(k) = 2; b(k) = 0; g(k, j) = if j == k { -2k } else { 0 }; phi(recurrence(a, b, g), 3, x)",
            "8*x^3 - 12*x",
        )],
        run: recurrence,
    },
    Builtin {
        signature: "phi(basis, k, p)",
        summary: "The basis function of degree k, at a polynomial or a number.",
        details: "",
        examples: &[("phi(chebyshev, 3, x)", "4*x^3 - 3*x"), ("phi(legendre, 2, 1/2)", "-1/8")],
        run: |args| {
            let (basis, k, p): (Basis, _, Value) =
                (args.get("basis")?, args.count("k", None, 0, Limit::Degree)?, args.get("p")?);
            Ok(Value::from(basis.phi(k as usize, &args.get("p")?, args.control)?).at_least_as_rough(p.bits()))
        },
    },
    Builtin {
        signature: "clenshaw(p, x, at = x, basis = monomial)",
        summary: "Evaluates a polynomial by Clenshaw's algorithm, with fields `value`, `derivative` and `shifts`.",
        details: "For p = Σ aₖφₖ of degree n, the shifts are bₖ = aₖ + (αₖx + βₖ)·bₖ₊₁ + Σ γⱼ,ₖ₊₁·bⱼ₊₁, with j from k + 1 to n - 1, \
                  for k = n down to 1. The derivative is Σ αᵢ·bᵢ₊₁·φᵢ. In the monomial basis this is Horner's rule.",
        examples: &[("clenshaw(x^3 - 2x + 5, x, at = 2)", "value = 9\nderivative = 10\nshifts = [2, 2, 1]")],
        run: |args| {
            let (p, x, basis): (Polynomial, _, Basis) =
                (args.get("p")?, args.get("x")?, args.option("basis")?.unwrap_or_default());
            let at = args.option("at")?.unwrap_or_else(|| Polynomial::from(x));
            at.allow_power(p.degree(x).into(), args.control)?;
            let coefficients = basis.coefficients(&p, x, args.control)?;
            let recurrence =
                basis.recurrence(coefficients.len() - 1, args.control)?.map(|c| Polynomial::from(c.clone()));
            let derivative = recurrence.evaluate(&recurrence.quotient(&coefficients, &at), &at);
            let bits = p.bits().max(at.bits());
            let shown = |x: Polynomial| Value::from(x).at_least_as_rough(bits);
            let mut shifts = recurrence.clenshaw(&coefficients, &at).into_iter().map(shown);
            Ok(Value::record([
                ("value", shifts.next().into()),
                ("derivative", shown(derivative)),
                ("shifts", Value::list(shifts)),
            ]))
        },
    },
    Builtin {
        signature: "divided_difference(p, x, y, basis = monomial)",
        summary: "(p(x) - p(y))/(x - y), found with no division.",
        details: "It is Σ αᵢ·bᵢ₊₁(y)·φᵢ(x), where the bᵢ are Clenshaw's shifts. `y` may be a symbol, a number or a polynomial.",
        examples: &[("divided_difference(x^3, x, y, basis = legendre)", "x^2 + x*y + y^2")],
        run: |args| {
            let basis = args.option("basis")?.unwrap_or_default();
            Ok(divided_difference(&args.get("p")?, args.get("x")?, &args.get("y")?, &basis, args.control)?.into())
        },
    },
];

fn recurrence(args: &mut Arguments) -> Outcome<Value> {
    const NAMES: [&str; 3] = ["alpha", "beta", "gamma"];
    let functions: Vec<Value> = NAMES.iter().map(|name| Ok(args.get::<Callable>(name)?.0)).collect::<Outcome<_>>()?;
    let names: Vec<_> =
        functions.iter().map(|function| Ok(inline(&math(function, None, args.control)?))).collect::<Outcome<_>>()?;
    let (globals, source, calls) =
        (Arc::new(args.evaluator.snapshot()), args.evaluator.source.clone(), args.evaluator.calls);
    let rule = move |k: usize, control: &Control| {
        let coefficient = |which: usize, indices: &[usize]| -> crate::Result<Exact> {
            let mut silent = |_: crate::lang::Event| Ok(());
            let mut evaluator = Evaluator::new(globals.clone(), source.clone(), control, &mut silent);
            evaluator.calls = calls + 1;
            let arguments =
                indices.iter().map(|&index| Argument { name: None, value: index.into(), range: 0..0 }).collect();
            let call = format!("{}({})", NAMES[which], joined(indices));
            match evaluator.apply(&functions[which], arguments, &(0..0)) {
                Ok(Value::Number(x)) => Scalar::to_exact(&x),
                Ok(other) => Err(Error::undefined(format!("{call} must be a number, but it is {}", other.described()))),
                Err(error) if error.0.interrupted => Err(Error::Cancelled),
                Err(error) => Err(Error::undefined(format!(
                    "{call} failed: {}",
                    crate::lang::diagnostic::shortened(&error.0.message, 200)
                ))
                .with_help(
                    "a recurrence takes functions alpha(k), beta(k) and gamma(k, j), for k = 0, 1, … and j = 1, …, k",
                )),
            }
        };
        Ok((
            coefficient(0, &[k])?,
            coefficient(1, &[k])?,
            (1..=k).map(|j| coefficient(2, &[k, j])).collect::<Result<_, _>>()?,
        ))
    };
    let basis = Basis::from_recurrence(format!("recurrence({})", joined(names)), rule);
    basis.recurrence(1, args.control)?;
    Ok(basis.into())
}
