//! Systems of equations, and regions.

use crate::control::Limit;
use crate::formula::{Expression, Problem, Span};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::number::BigInt;
use crate::poly::{Region, Symbol, System};
use crate::solve::mixed_volume;
use crate::syntax::{Diagnostic, Outcome};
use crate::value::comparison::order;
use crate::value::{Array, Point, Regions, Value};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "system(polys, unknowns = all symbols, basis = monomial, region = [-1,1] for each)",
        summary: "Equations, and perhaps inequalities, with their unknowns. Other symbols are parameters.",
        details: "Wherever a system is taken, a list of polynomials serves too. `float` rounds a system's coefficients in its basis, \
                  and floating work stays in that basis. The region, one for all unknowns or a list, is where norms are taken. \
                  The fields are `polynomials`, `variables`, `parameters`, `basis` and `region`.",
        examples: &[
            ("system([x^2 = s, y = x], [x, y])", "system([x^2 - s, -x + y], [x, y])"),
            ("system([x^2 = s], [x]).parameters", "[s]"),
        ],
        run: |args| {
            let mut system = args.problem("polys", args.option("unknowns")?)?;
            if let Some(basis) = args.option("basis")? {
                system = system.reframed(|old| old.in_basis(&basis, args.control))?;
            }
            if let Some(Regions(regions)) = args.option("region")? {
                system =
                    system.reframed(|old| old.with_regions(&regions)).map_err(|error| args.blame("region", error))?;
            }
            Ok(system.into())
        },
    },
    Builtin {
        signature: "jacobian(P)",
        summary: "The matrix of partial derivatives, with a row for each equation.",
        details: "",
        examples: &[("jacobian([x*y, x + y])", "[ y,  x;\n  1,  1 ]")],
        run: |args| {
            let system: Problem = args.get("P")?;
            let (unknowns, bits) = (system.unknowns(), system.bits());
            args.control.allow(Limit::Matrix, unknowns.len() as f64)?;
            let exact = system.to_exact(args.control)?;
            let entry = |i: usize, j: usize| {
                let derivative = exact.equations()[i].derivative(unknowns[j], args.control)?;
                Ok(Value::from(derivative).at_least_as_rough(bits))
            };
            Ok(Array::try_from_fn(exact.equations().len(), unknowns.len(), &entry)?.into())
        },
    },
    Builtin {
        signature: "shift(P, a)",
        summary: "The system in which each root r has moved to r + a.",
        details: "The regions stay where they are.",
        examples: &[("shift([x^2, y], [1, 2])", "system([x^2 - 2*x + 1, y - 2], [x, y])")],
        run: |args| {
            let offsets = match args.option::<Vec<Expression>>("a") {
                Ok(Some(offsets)) => offsets,
                _ => args.get::<Point>("a")?.0.into_iter().map(Expression::from).collect(),
            };
            Ok(args.problem("P", None)?.shifted(&offsets, args.control).map_err(|error| args.blame("a", error))?.into())
        },
    },
    Builtin {
        signature: "bezout(P)",
        summary: "Bounds on the number of isolated roots, as fields `total`, `maximal` and `mixed_volume`.",
        details: "`total` is the product of the total degrees. `maximal` is d!·nᵈ, for d unknowns and degree at most n in each. \
                  `mixed_volume` is that of the Newton polytopes, each taken with the origin so that roots with zero coordinates count. \
                  It is absent, with a note, where it would take more than a few seconds.",
        examples: &[("bezout([x^2 + y, x*y^3])", "total = 8\nmaximal = 18\nmixed_volume = 7")],
        run: |args| {
            let system = args.system_with_fractions("P")?.0.frame().clone();
            system.check_square("`bezout`")?;
            let (total, maximal) = system.bezout();
            let volume = mixed_volume(&system, args.control)?.map(BigInt::from);
            if volume.is_none() {
                args.note("the mixed volume is left out: this system has too many mixed cells")?;
            }
            Ok(Value::record([("total", total.into()), ("maximal", maximal.into()), ("mixed_volume", volume.into())]))
        },
    },
    Builtin {
        signature: "random_system(d, degree, seed = 1)",
        summary: "d dense polynomials of one total degree in x1, …, xd.",
        details: "The coefficients are nonzero integers from -99 to 99.",
        examples: &[("count(random_system(3, 2)).distinct", "8")],
        run: |args| {
            let (d, degree) = (args.count("d", None, 1, Limit::Matrix)?, args.count("degree", None, 0, Limit::Degree)?);
            Ok(System::random(d as usize, degree as u32, args.seed()?, args.control)?.into())
        },
    },
    Builtin {
        signature: "interval(a, b)",
        summary: "The real numbers from a to b, as a region.",
        details: "An end may be a constant such as 2pi. For `solve` and `count` it may be -inf or inf.",
        examples: &[
            ("len(solve([x^3 - 4x], region = interval(-1, 3)))", "2"),
            ("len(solve(x^2 - 2, region = interval(0, inf)))", "1"),
        ],
        run: interval,
    },
    Builtin {
        signature: "disc(centre, radius)",
        summary: "A closed disc in the complex plane, as a region.",
        details: "",
        examples: &[("len(solve([x^4 - 1], region = disc(im, 1/2)))", "1")],
        run: |args| Ok(Region::disc(args.get("centre")?, args.get("radius")?)?.into()),
    },
];

/// `None` for the infinity of this sign, written as `inf` or as a float.
fn end(args: &Arguments, name: &str, sign: i64) -> Outcome<Option<Expression>> {
    let end: Expression = args.get(name)?;
    let infinities = [Expression::from(Symbol::new("inf")), crate::number::Scalar::from(f64::INFINITY).into()];
    if infinities.contains(&end.times(&sign.into(), args.control)?) {
        return Ok(None);
    } else if !end.is_constant() {
        return Err(args.wrong(name, if sign < 0 { "a number or -inf" } else { "a number or inf" }));
    }
    Ok(Some(end.to_exact(args.control)?))
}

fn interval(args: &mut Arguments) -> Outcome<Value> {
    let ends = [end(args, "a", -1)?, end(args, "b", 1)?];
    if let [Some(a), Some(b)] = ends.each_ref().map(|end| end.as_ref()?.as_number()) {
        return Ok(Region::interval(&a.to_exact()?, &b.to_exact()?)?.into());
    }
    let is_sound = match &ends {
        [Some(a), Some(b)] => {
            order(&a.clone().into(), &b.clone().into(), args.control)?.is_some_and(|order| order.is_lt())
        }
        _ => ends.iter().flatten().all(Expression::has_real_coefficients),
    };
    if !is_sound {
        return Err(Diagnostic::new("an interval needs two real ends, the smaller one first")
            .with_help("interval(0, 2pi), or interval(0, inf)"));
    }
    Ok(Value::Span(Span(ends).into()))
}
