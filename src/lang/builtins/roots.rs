//! The ways to find roots, of which the floating one is here.

use super::resultants::construction;
use super::solving::{COUNT, SOLVE};
use crate::eigen::Solver;
use crate::error::counted;
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::resultant::Kind;
use crate::rootfind::{self, FloatRoot, Remedies, float_roots};
use crate::syntax::Outcome;
use crate::value::{Origin, Regions, Value};

pub(super) const ALL: &[Builtin] = &[
    SOLVE,
    COUNT,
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
