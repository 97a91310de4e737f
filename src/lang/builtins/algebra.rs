//! Fractions, common divisors, factors and ideals.

use crate::algebra::{Fraction, Ideal, MonomialOrder, gcd, lcm};
use crate::control::Control;
use crate::formula::{Problem, Requirement};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::number::{Field, Ring, Scalar};
use crate::poly::{Polynomial, Symbol};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::arithmetic::each_entry;
use crate::value::{Form, FromValue, Value, problem_of};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "numerator(f)",
        summary: "The polynomial above the line, in lowest terms.",
        details: "Neither part has a fraction among its coefficients. It also takes a list, a matrix or a system. The \
                  numerators of a system can have more roots than it has, where a denominator vanishes.",
        examples: &[("numerator(1/x + 1/y)", "x + y"), ("numerator(x/2 + 1/3)", "3*x + 2")],
        run: |args| match args.get("f")? {
            Value::Problem(_) | Value::System(_) => {
                let problem: Problem = args.get("f")?;
                let numerators: Vec<_> = problem.fractions()?.iter().map(|f| f.whole_parts()[0].clone()).collect();
                Ok(problem.frame().with_polynomials(&numerators, args.control)?.into())
            }
            other => part(&other, 0, args.control),
        },
    },
    Builtin {
        signature: "denominator(f)",
        summary: "The polynomial below the line, in lowest terms.",
        details: "Its leading coefficient is positive. It also takes a list or a matrix.",
        examples: &[("denominator(1/x + 1/y)", "x*y"), ("denominator(x/2 + 1/3)", "6")],
        run: |args| part(&args.get("f")?, 1, args.control),
    },
    Builtin {
        signature: "gcd(...)",
        summary: "The greatest common divisor of integers or polynomials: of a list's items, or of the arguments.",
        details: "With rational coefficients it leaves coprime polynomials over the integers, and its leading coefficient is \
                  positive. With square roots or `im` it is monic. It is proved by exact division.",
        examples: &[
            ("gcd(12, 18)", "6"),
            ("gcd(x^2 - y^2, x^3 - y^3)", "x - y"),
            ("gcd(x^2 + 1, (x - im)^2)", "x - im"),
        ],
        run: |args| folded(args, Polynomial::zero(), gcd),
    },
    Builtin {
        signature: "lcm(...)",
        summary: "The least common multiple of integers or polynomials: of a list's items, or of the arguments.",
        details: "For two it is their product over their `gcd`, up to its sign or, with square roots or `im`, made monic.",
        examples: &[("lcm(x^2 - 1, x^2 + x)", "x^3 - x")],
        run: |args| folded(args, Polynomial::one(), lcm),
    },
    Builtin {
        signature: "factor(p)",
        summary: "A polynomial or a fraction as a product of irreducible factors over the rationals.",
        details: "The result prints as a product, and serves as `p` in arithmetic. Its fields are `unit`, a number, and `factors`, \
                  a list of [polynomial, power]; a denominator's powers are negative. In a list or a matrix each entry is \
                  factored. With square roots or `im` in the coefficients, repeated and rational factors are split off, and a \
                  note says that the rest may split further.",
        examples: &[
            ("factor(2x^4 - 2y^4)", "2*(x - y)*(x + y)*(x^2 + y^2)"),
            ("factor((x^2 - 1)/(3x^2)).factors", "[[x - 1, 1], [x + 1, 1], [x, -2]]"),
        ],
        run: factored,
    },
    Builtin {
        signature: "groebner(P, order = \"grevlex\", prove = false)",
        summary: "The reduced, monic Gröbner basis, as a list.",
        details: "The order is \"grevlex\" or \"lex\", and the first unknown is the largest. With parameters, the basis holds for \
                  general values. A large basis is lifted from primes, and a note says so; without that note it is proved. \
                  `prove = true` works in exact arithmetic throughout, which can be far slower.",
        examples: &[("groebner([x^2 + y^2 - 1, x - y], order = \"lex\")", "[x - y, y^2 - 1/2]")],
        run: |args| Ok(Value::list(ideal(args)?.0.basis)),
    },
    Builtin {
        signature: "normal_form(p, P, order = \"grevlex\", prove = false)",
        summary: "The remainder of a polynomial modulo the equations, or of each one in a list or a matrix.",
        details: "It is the remainder on division by `groebner(P)`, so it is 0 just if `p` is a combination of the equations.",
        examples: &[("normal_form(x^3, [x^2 + y^2 - 1, x - y])", "y/2")],
        run: |args| {
            let (p, (ideal, unknowns)) = (exact(args, "p")?, ideal(args)?);
            let remainder = |entry: &Value| {
                let f = entry.to_fraction()?;
                f.check_polynomial_in(&unknowns)?;
                Ok(ideal.remainder(&f, args.control)?.into())
            };
            each_entry(&p, args.control, &remainder).map_err(|error| args.blame("p", error))
        },
    },
    Builtin {
        signature: "eliminate(P, unknowns, prove = false)",
        summary: "The equations that remain for the other symbols when one symbol, or a list of them, is removed.",
        details: "They are the reduced grevlex basis of the elimination ideal, with no component on which a denominator \
                  vanishes. Rational coefficients become coprime integers, the leading one positive. The list is empty if \
                  nothing follows, and [1] if there is no root. For the proof, see `groebner`.",
        examples: &[("eliminate([x = (1 - t^2)/(1 + t^2), y = 2t/(1 + t^2)], t)", "[x^2 + y^2 - 1]")],
        run: eliminated,
    },
];

fn part(value: &Value, which: usize, control: &Control) -> Outcome<Value> {
    each_entry(value, control, &|entry| Ok(entry.to_fraction()?.whole_parts()[which].clone().into()))
}

fn check_exact(value: &Value) -> Outcome<()> {
    let error = Diagnostic::new("this needs exact numbers, since the least rounding error changes the answer")
        .with_label("this holds floats")
        .with_help("leave out `float`; exact(p) gives the rationals that the floats stand for");
    if value.bits().is_some() { Err(error) } else { Ok(()) }
}

fn exact(args: &Arguments, name: &str) -> Outcome<Value> {
    let value = args.get(name)?;
    check_exact(&value).map(|()| value).map_err(|error| args.blame(name, error))
}

fn folded(
    args: &Arguments,
    of_none: Polynomial,
    operation: fn(&Polynomial, &Polynomial, &Control) -> crate::Result<Polynomial>,
) -> Outcome<Value> {
    let mut result: Option<Polynomial> = None;
    for argument in &args.rest {
        for item in argument.value.as_list().unwrap_or(std::slice::from_ref(&argument.value)) {
            let p = check_exact(item).and_then(|()| item.to_entry()).map_err(|error| error.at(&argument.range))?;
            result = Some(operation(result.as_ref().unwrap_or(&p), &p, args.control)?);
        }
    }
    Ok(result.unwrap_or(of_none).into())
}

fn factored(args: &mut Arguments) -> Outcome<Value> {
    let value = match exact(args, "p")? {
        system @ (Value::System(_) | Value::Problem(_)) => Value::list(equations(args, &system)?.0),
        _ => args.as_given("p")?,
    };
    let result = value.factored(args.control).map_err(|error| args.blame("p", error))?;
    if may_split(&result) {
        args.note("the factoring is over the rationals: a factor with square roots or `im` has no repeated or rational factor, but may split further")?;
    } else if matches!(value, Value::Number(_)) {
        args.note("`factor` is for polynomials: a number is left as it is")?;
    }
    Ok(result)
}

fn may_split(value: &Value) -> bool {
    let Value::Dressed(dressed) = value else {
        return value.as_list().is_some_and(|items| items.iter().any(may_split));
    };
    match &dressed.form {
        Form::Product { factors, .. } => {
            factors.iter().any(|(p, _)| p.content().is_none() && p.symbols().iter().all(|&x| p.degree(x) > 1))
        }
        Form::Guarded(_) | Form::Estimate => false,
        Form::Matrix { entries, .. } => entries.entries.iter().any(may_split),
    }
}

/// With their unknowns. Unlike a system, a list may be empty or hold no symbol.
fn equations(args: &Arguments, value: &Value) -> Outcome<(Vec<Fraction>, Vec<Symbol>)> {
    if let Some(equations) =
        value.as_list().and_then(|items| items.iter().map(Value::as_fraction).collect::<Option<Vec<_>>>())
    {
        let unknowns = Fraction::symbols_of(&equations);
        return Ok((equations, unknowns));
    }
    let system = Problem::from_value(value, args.control)?.ok_or_else(|| args.unfit::<Problem>("P"))?;
    Ok((system.fractions()?, system.frame().unknowns().to_vec()))
}

fn note_proof(args: &mut Arguments, ideal: &Ideal) -> Outcome<()> {
    if ideal.is_proved {
        return Ok(());
    }
    args.note("the basis is lifted from random primes, and is wrong only if all of them are unlucky; prove = true avoids them")
}

fn ideal(args: &mut Arguments) -> Outcome<(Ideal, Vec<Symbol>)> {
    let (equations, unknowns) = equations(args, &exact(args, "P")?)?;
    let is_lex = args.choice("order", &[("grevlex", false), ("lex", true)])?;
    let order = if is_lex { MonomialOrder::lex(unknowns.len()) } else { MonomialOrder::grevlex(unknowns.len()) };
    equations.iter().try_for_each(|f| f.check_polynomial_in(&unknowns)).map_err(|error| args.blame("P", error))?;
    let numerators: Vec<_> = equations.iter().map(|f| f.numerator().clone()).collect();
    let ideal = Ideal::new(&numerators, &unknowns, order, args.flag("prove")?, args.control)?;
    note_proof(args, &ideal).map(|()| (ideal, unknowns))
}

fn eliminated(args: &mut Arguments) -> Outcome<Value> {
    let ((equations, unknowns), removed): (_, Vec<Symbol>) =
        (equations(args, &exact(args, "P")?)?, args.get("unknowns")?);
    let symbols = Fraction::symbols_of(&equations);
    if let Some(absent) = removed.iter().find(|x| !symbols.contains(x)) {
        args.note(format!("`{absent}` does not occur in the equations"))?;
    }
    let parameters = symbols.iter().filter(|x| !unknowns.contains(x));
    let (removed, kept): (Vec<Symbol>, Vec<Symbol>) =
        unknowns.iter().chain(parameters).partition(|x| removed.contains(x));
    let remembered =
        problem_of(&args.as_given("P")?, None, args.control).ok().flatten().map(|problem| problem.conditions);
    let divisors = remembered
        .iter()
        .flatten()
        .filter(|guard| guard.requirement == Requirement::Nonzero)
        .filter_map(|guard| guard.expression.as_fraction());
    let divisors: Vec<_> = divisors
        .flat_map(|f| [f.numerator(), f.denominator()])
        .filter(|p| p.symbols().iter().all(|x| symbols.contains(x)))
        .collect();
    let ideal = Ideal::eliminating(&equations, &divisors, &removed, &kept, args.flag("prove")?, args.control)?;
    note_proof(args, &ideal)?;
    let whole = |p: &Polynomial| p.content().map_or(p.clone(), |content| p.scaled(&Scalar::from(content).inverse()));
    Ok(Value::list(ideal.basis.iter().map(|f| whole(f.numerator()))))
}
