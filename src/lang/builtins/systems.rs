//! Systems of equations, and regions.

use crate::algebra::{Fraction, RationalSystem};
use crate::control::Limit;
use crate::lang::builtin::Builtin;
use crate::poly::{Region, System};
use crate::value::{Array, Point, Regions, Value};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "system(polys, unknowns = all symbols, basis = monomial, region = [-1,1] for each)",
        summary: "Polynomials that are to vanish, with their unknowns. Other symbols are parameters.",
        details: "Wherever a system is taken, a list of polynomials serves too. `float` rounds a system's coefficients in its basis, \
                  and floating work stays in that basis. The region, one for all unknowns or a list, is where norms are taken. \
                  The fields are `polynomials`, `variables`, `parameters`, `basis` and `region`.",
        examples: &[
            ("system([x^2 = s, y = x], [x, y])", "system([x^2 - s, -x + y], [x, y])"),
            ("system([x^2 = s], [x]).parameters", "[s]"),
        ],
        run: |args| {
            let is_system = matches!(args.get("polys")?, Value::System(_) | Value::RationalSystem(_));
            let mut system: RationalSystem = match args.option("unknowns")? {
                None => args.get("polys")?,
                Some(unknowns) if is_system => {
                    args.get::<RationalSystem>("polys")?.reframed(|old| old.with_unknowns(unknowns, args.control))?
                }
                Some(unknowns) => {
                    let equations = args.get::<Fraction>("polys").map(|f| vec![f]).or_else(|_| args.get("polys"));
                    RationalSystem::new(equations.map_err(|_| args.unfit::<System>("polys"))?, unknowns)?
                }
            };
            if let Some(basis) = args.option("basis")? {
                system = system.reframed(|old| old.in_basis(&basis, args.control))?;
            }
            if let Some(Regions(regions)) = args.option("region")? {
                system =
                    system.reframed(|old| old.with_regions(&regions)).map_err(|error| args.blame("region", error))?;
            }
            args.note_imaginary_unit(system.numerators()).map(|()| system.into())
        },
    },
    Builtin {
        signature: "jacobian(P)",
        summary: "The matrix of partial derivatives, with a row for each equation.",
        details: "",
        examples: &[("jacobian([x*y, x + y])", "[ y,  x;\n  1,  1 ]")],
        run: |args| {
            let system: RationalSystem = args.get("P")?;
            let (unknowns, bits) = (system.numerators().unknowns(), system.numerators().bits());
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
            let shifted = match (args.get::<RationalSystem>("P")?, args.option::<Point>("a")) {
                (system, Ok(Some(Point(offsets)))) if system.as_polynomial().is_some() => {
                    args.system("P")?.shifted(&offsets, args.control).map(Value::from)
                }
                (system, _) => system.shifted(&args.get::<Vec<Fraction>>("a")?, args.control).map(Value::from),
            };
            shifted.map_err(|error| args.blame("a", error))
        },
    },
    Builtin {
        signature: "bezout(P)",
        summary: "Two bounds on the number of isolated roots, as fields `total` and `maximal`.",
        details: "`total` is the product of the total degrees. `maximal` is d!·nᵈ, for d unknowns and degree at most n in each.",
        examples: &[("bezout([x^2 + y, x*y^3])", "total = 8\nmaximal = 18")],
        run: |args| {
            let system = args.system_with_fractions("P")?.numerators().clone();
            system.check_square("`bezout`")?;
            let (total, maximal) = system.bezout();
            Ok(Value::record([("total", total.into()), ("maximal", maximal.into())]))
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
        details: "",
        examples: &[("len(solve([x^3 - 4x], region = interval(-1, 3)))", "2")],
        run: |args| Ok(Region::interval(&args.get("a")?, &args.get("b")?)?.into()),
    },
    Builtin {
        signature: "disc(centre, radius)",
        summary: "A closed disc in the complex plane, as a region.",
        details: "",
        examples: &[("len(solve([x^4 - 1], region = disc(im, 1/2)))", "1")],
        run: |args| Ok(Region::disc(args.get("centre")?, args.get("radius")?)?.into()),
    },
];
