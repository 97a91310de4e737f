//! Polynomial bases, and Clenshaw's algorithm in them.

use crate::control::{Control, Limit};
use crate::error::{Error, joined};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::number::{Exact, Scalar};
use crate::poly::{Basis, Polynomial};
use crate::resultant::divided_difference;
use crate::syntax::{Cause, Outcome, shortened};
use crate::value::Value;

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
    let closure = |name: &&str| args.host.closure(&args.get(name)?).ok_or_else(|| args.wrong(name, "a function"));
    let functions = NAMES.iter().map(closure).collect::<Outcome<Vec<_>>>()?;
    let name = format!("recurrence({})", joined(functions.iter().map(|function| &function.name)));
    let rule = move |k: usize, control: &Control| {
        let coefficient = |which: usize, indices: &[usize]| -> crate::Result<Exact> {
            let call = format!("{}({})", NAMES[which], joined(indices));
            match (functions[which].call)(indices.iter().map(|&index| index.into()).collect(), control) {
                Ok(Value::Number(x)) => Scalar::to_exact(&x),
                Ok(other) => Err(Error::undefined(format!("{call} must be a number, but it is {}", other.described()))),
                Err(error) if *error.cause() == Cause::Interrupted => Err(Error::Cancelled),
                Err(error) => Err(Error::undefined(format!(
                    "{call} failed: {}",
                    shortened(error.message(), 200)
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
    let basis = Basis::from_recurrence(name, rule);
    basis.recurrence(1, args.control)?;
    Ok(basis.into())
}
