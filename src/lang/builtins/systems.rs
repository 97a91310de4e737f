//! Systems of equations, and regions.

use crate::control::Limit;
use crate::lang::builtin::Builtin;
use crate::matrix::Matrix;
use crate::poly::{Polynomial, Region, System};
use crate::value::{Point, Regions, Value};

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
            let given = if let Value::System(system) = args.get("polys")? { Some(system) } else { None };
            let mut system = match (args.option("unknowns")?, given) {
                (None, _) => args.get("polys")?,
                (Some(unknowns), Some(given)) => given.with_unknowns(unknowns, args.control)?,
                (Some(unknowns), None) => {
                    let polynomials = args.get::<Polynomial>("polys").map(|p| vec![p]).or_else(|_| args.get("polys"));
                    System::new(polynomials.map_err(|_| args.unfit::<System>("polys"))?, unknowns)?
                }
            };
            if let Some(basis) = args.option("basis")? {
                system = system.in_basis(&basis, args.control)?;
            }
            if let Some(Regions(regions)) = args.option("region")? {
                system = system.with_regions(&regions).map_err(|error| args.blame("region", error))?;
            }
            args.note_imaginary_unit(&system).map(|()| system.into())
        },
    },
    Builtin {
        signature: "jacobian(P)",
        summary: "The matrix of partial derivatives, with a row for each equation.",
        details: "",
        examples: &[("jacobian([x*y, x + y])", "[ y,  x;\n  1,  1 ]")],
        run: |args| {
            let system = args.system("P")?;
            args.control.allow(Limit::Matrix, system.unknowns().len() as f64)?;
            let rows = system.jacobian();
            Ok(Matrix::from_fn(rows.len(), system.unknowns().len(), |i, j| {
                rows[i][j].clone().rounded_within_range(system.bits())
            })
            .into())
        },
    },
    Builtin {
        signature: "shift(P, a)",
        summary: "The system in which each root r has moved to r + a.",
        details: "The regions stay where they are.",
        examples: &[("shift([x^2, y], [1, 2])", "system([x^2 - 2*x + 1, y - 2], [x, y])")],
        run: |args| {
            Ok(args
                .system("P")?
                .shifted(&args.get::<Point>("a")?.0, args.control)
                .map_err(|error| args.blame("a", error))?
                .into())
        },
    },
    Builtin {
        signature: "bezout(P)",
        summary: "Two bounds on the number of isolated roots, as fields `total` and `maximal`.",
        details: "`total` is the product of the total degrees. `maximal` is d!·nᵈ, for d unknowns and degree at most n in each.",
        examples: &[("bezout([x^2 + y, x*y^3])", "total = 8\nmaximal = 18")],
        run: |args| {
            let system = args.system("P")?;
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
