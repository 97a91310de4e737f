//! Finding and counting roots.

use super::resultants::construction;
use crate::control::Limit;
use crate::eigen::Solver;
use crate::error::counted;
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::poly::{Symbol, System};
use crate::resultant::Kind;
use crate::rootfind::{self, FloatRoot, Remedies, float_roots};
use crate::solve::{self, Root, count, solve};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::{Origin, Regions, Value};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "solve(P, digits = 16, real = false, region = everywhere)",
        summary: "Every complex root, certified; or that there is none, or infinitely many.",
        details: "The fields are `variables`, `dimension` (-1 for no root), `complete`, `proof` and `roots`. Each root has a `point` that is \
                  within `radius` of the truth in every real and imaginary part, a `multiplicity`, `real` (proved either way), `cond`, \
                  `exact` if it is found to be rational, and `on_boundary` if it could not be placed in or out of the region. The proof of the \
                  count is \"bound\", \"exact\", or \"modular\", which is wrong only if two random primes are both unlucky.",
        examples: &[
            ("[root.exact for root in solve([x^2 + y^2 = 25, x*y = 12], region = interval(0, 5))]", "[[3, 4], [4, 3]]"),
            ("solve([x*y, x*(y - 1)]).dimension", "1"),
        ],
        run: solved,
    },
    Builtin {
        signature: "count(P)",
        summary: "How many complex roots there are, without finding them.",
        details: "The fields are `dimension`, `distinct`, `total` (with multiplicity) and `proof`. The counts are absent if there are infinitely many.",
        examples: &[("C = count([x^2 - y, y^2*(y - 1)]); [C.distinct, C.total]", "[3, 6]")],
        run: |args| {
            let system = args.numeric_system("P")?;
            note_floats(args, &system)?;
            let result = count(&system, args.control)?;
            let fields = [
                ("dimension", result.dimension.into()),
                ("distinct", result.distinct().into()),
                ("total", result.total().into()),
                ("proof", result.proof.name().into()),
            ];
            Ok(Value::report(fields, Origin::Count(result)))
        },
    },
    Builtin {
        signature: "float_roots(P, plain = false, real = false, region = everywhere, matrix = \"cayley\", bits = 53, hide = last unknown, \
                    basis = the system's, solver = \"qz\", scale = true, mix = true, project = true, recover = true, polish = true, \
                    discard = true, seed = 1)",
        summary: "The hidden-variable method in floating point, from system to roots. It is not certified.",
        details: "`plain = true` turns every remedy off, and each can be set by name: `scale` the unknowns and the matrix; `mix` the hidden \
                  unknown with a random linear form; `project` a singular matrix; `recover` coordinates that the eigenvector lacks; `polish` \
                  by Newton's method; `discard` false points and duplicates. With two unknowns, `real = true` and a region of intervals, the \
                  box is subdivided, which allows high degrees. The fields are `variables`, `discarded`, `reasons` and `roots`, each with \
                  `point`, `residual` and `cond`.",
        examples: &[("len(float_roots([x^2 + y^2 - 1, x^2 - y], real = true))", "2")],
        run: found_in_floats,
    },
];

pub(super) fn note_floats(args: &mut Arguments, system: &System) -> Outcome<()> {
    system.bits().map_or(Ok(()), |_| {
        args.note("the coefficients are floats; the roots are those of the rationals that they stand for")
    })
}

fn solved(args: &mut Arguments) -> Outcome<Value> {
    let system = args.system("P")?;
    if args.option::<Vec<Symbol>>("digits").is_ok_and(|symbols| symbols.is_some()) {
        let error = Diagnostic::new("`solve` does not take the unknowns")
            .with_help("they are all the symbols; to choose them, write solve(system([...], [x, y]))");
        return Err(args.blame("digits", error));
    }
    system.check_numeric("`solve`")?;
    let digits = args.count("digits", Some(16), 1, Limit::Precision)? as usize;
    let options = solve::Options {
        digits,
        real: args.flag("real")?,
        regions: args.option::<Regions>("region")?.map(|regions| regions.0),
    };
    note_floats(args, &system)?;
    let solution = solve(&system, &options, args.control)?;
    if let Some(error) = solution.stopped.clone().map(Diagnostic::from) {
        args.note(format!("the list is not complete: {}; {}", error.message(), error.help().unwrap_or_default()))?;
    }
    let undecided = solution.roots.iter().filter(|root| root.on_boundary).count();
    if undecided > 0 {
        args.note(format!("{} listed without being placed: too close to the edge of a region, which for an interval includes the real axis", counted(undecided, "root")))?;
    }
    let root = |Root { point, radius, multiplicity, real, cond, exact, on_boundary }: Root| {
        Value::record([
            ("point", Value::list(point)),
            ("radius", radius.into()),
            ("multiplicity", multiplicity.into()),
            ("real", real.into()),
            ("cond", cond.into()),
            ("exact", exact.map(Value::list).into()),
            ("on_boundary", on_boundary.into()),
        ])
    };
    let fields = [
        ("variables", solution.variables[..].into()),
        ("dimension", solution.dimension.into()),
        ("complete", solution.complete.into()),
        ("proof", solution.proof.name().into()),
        ("roots", Value::list(solution.roots.iter().cloned().map(root))),
    ];
    Ok(Value::report(fields, Origin::Solution(solution)))
}

fn found_in_floats(args: &mut Arguments) -> Outcome<Value> {
    let (system, mut remedies) = (args.numeric_system("P")?, Remedies::all(!args.flag("plain")?));
    let Remedies { scale, mix, project, recover, polish, discard } = &mut remedies;
    for (name, remedy) in [
        ("scale", scale),
        ("mix", mix),
        ("project", project),
        ("recover", recover),
        ("polish", polish),
        ("discard", discard),
    ] {
        *remedy = args.option(name)?.unwrap_or(*remedy);
    }
    let options = rootfind::Options {
        construction: construction(args, Kind::Cayley)?,
        solver: args.choice("solver", &Solver::NAMES)?,
        bits: if args.raw("bits").is_some() { args.bits()? } else { system.bits().map_or_else(|| args.bits(), Ok)? },
        remedies,
        real: args.flag("real")?,
        regions: args.option::<Regions>("region")?.map(|regions| regions.0),
        seed: if remedies.mix { args.seed()? } else { 1 },
    };
    let result = float_roots(&system, &options, args.control)?;
    if let Some((rows, columns)) = result.not_square {
        args.note(format!("the matrix is {rows}×{columns}, so it has no eigenvalues; project = true makes it square"))?;
    }
    if result.roots.is_empty() && result.not_square.is_none() {
        args.note("this method cannot tell no root from infinitely many; count(P) can")?;
    }
    if result.unconverged > 0 {
        args.note(format!("the solver could not compute {}", counted(result.unconverged, "eigenvalue")))?;
    }
    let root = |FloatRoot { point, residual, cond }: FloatRoot| {
        Value::record([("point", Value::list(point)), ("residual", residual.into()), ("cond", cond.into())])
    };
    let reasons = result.discarded.reasons();
    let fields = [
        ("variables", result.variables[..].into()),
        ("certified", false.into()),
        ("discarded", reasons.iter().map(|reason| reason.1).sum::<usize>().into()),
        ("reasons", Value::record(reasons.map(|(name, count)| (name, count.into())))),
        ("roots", Value::list(result.roots.iter().cloned().map(root))),
    ];
    Ok(Value::report(fields, Origin::FloatRoots(result)))
}
