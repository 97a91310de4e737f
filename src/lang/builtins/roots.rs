//! The ways to find roots, of which the floating one is here.

use super::resultants::construction;
use super::solving::{COUNT, SOLVE};
use crate::control::Limit;
use crate::eigen::Solver;
use crate::error::counted;
use crate::formula::chebyshev::approximate;
use crate::formula::{Expression, Problem};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::number::DOUBLE;
use crate::poly::{Basis, FreeParameters, Holder};
use crate::resultant::Kind;
use crate::rootfind::{self, FloatRoot, Remedies, float_roots, float_roots_of_formulas};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::{Origin, Regions, Value};

pub(super) const ALL: &[Builtin] = &[
    SOLVE,
    COUNT,
    Builtin {
        signature: "float_roots(P, plain = false, real = false, region = everywhere, matrix = \"cayley\", bits = 53, hide = last unknown, \
                    basis = the system's, solver = \"qz\", scale = true, mix = true, project = true, recover = true, polish = true, \
                    discard = true, seed = 1, zoom = false)",
        summary: "The hidden-variable method in floating point, from system to roots. It is not certified.",
        details: "`plain = true` turns every remedy off, and each can be set by name: `scale` the unknowns and the matrix; `mix` the hidden \
                  unknown with a random linear form; `project` a singular matrix; `recover` coordinates that the eigenvector lacks; `polish` \
                  by Newton's method; `discard` false points and duplicates. `zoom = true` magnifies each cluster exactly, and \
                  solves again at the same precision. In up to three unknowns, `real = true` with a region of intervals subdivides the box, \
                  which allows high degrees and any formulas. The fields are `variables`, `discarded`, `reasons`, `unresolved` (boxes in \
                  which subdivision gave up) and `roots`, each with `point`, `residual` and `cond`.",
        examples: &[
            ("len(float_roots([x^2 + y^2 - 1, x^2 - y], real = true))", "2"),
            ("len(float_roots([sin(3*(x + y)), sin(3*(x - y))], real = true, region = interval(-1, 1)))", "5"),
        ],
        run: found_in_floats,
    },
    Builtin {
        signature: "approximate(F, region = interval(-1, 1), degree = automatic)",
        summary: "The floating polynomial, or Chebyshev system, that matches formulas on a box.",
        details: "It takes up to three unknowns, and matches each formula to about 15 digits of its largest value. With a `degree` it \
                  interpolates at that degree in each unknown. A list gives a system in the Chebyshev basis, which keeps the region; one \
                  formula gives a polynomial. Where 53 bits would spoil the match, as in powers or far from [-1, 1], the floats have more.",
        examples: &[
            ("max_degree(approximate(exp(x), degree = 5))", "5"),
            ("approximate([sin(x + y), x - y]).basis", "chebyshev"),
        ],
        run: approximated,
    },
];

/// With the regions that the call gives, or else its own, and with no free parameter.
fn in_region(args: &Arguments, problem: &Problem, job: &str) -> Outcome<Problem> {
    FreeParameters::check(job, problem.parameters().into_iter().filter(|x| !x.is_pi()).collect(), Holder::System)?;
    let Some(Regions(regions)) = args.option("region")? else { return Ok(problem.clone()) };
    problem.reframed(|frame| frame.with_regions(&regions)).map_err(|error| args.blame("region", error))
}

fn approximated(args: &mut Arguments) -> Outcome<Value> {
    let problem = args.problem("F", None)?;
    if problem.inequalities().next().is_some() {
        return Err(
            args.blame("F", Diagnostic::new("an inequality cannot be approximated").with_help("give a `region`"))
        );
    }
    let problem = in_region(args, &problem, "`approximate`")?;
    let degree = args.raw("degree").map(|_| args.count("degree", None, 0, Limit::Degree)).transpose()?;
    let is_single = args.get::<Value>("F")?.is_scalar();
    let basis = if is_single { Basis::MONOMIAL } else { Basis::CHEBYSHEV };
    let system = approximate(&problem, degree.map(|n| n as usize), &basis, args.control)
        .map_err(|error| args.blame("F", error))?;
    Ok(if is_single { system.polynomials().swap_remove(0).into() } else { system.into() })
}

/// The problem, if an unknown is in a function, a denominator or an inequality.
fn formulas(args: &mut Arguments) -> Outcome<Option<Problem>> {
    if matches!(args.get("P")?, Value::System(_)) {
        return Ok(None);
    }
    let problem = args.problem("P", None)?;
    let (unknowns, equations) = (problem.unknowns(), problem.equations());
    let divides = |f: &Expression| f.with_numbers(DOUBLE, args.control).is_ok_and(|f| f.as_polynomial().is_none());
    let is_general =
        problem.inequalities().next().is_some() || equations.iter().any(|f| f.has_function_of(unknowns) || divides(f));
    is_general.then(|| in_region(args, &problem, "`float_roots`")).transpose()
}

fn options(args: &Arguments, own_bits: Option<u32>) -> Outcome<rootfind::Options> {
    let mut remedies = Remedies::all(!args.flag("plain")?);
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
    Ok(rootfind::Options {
        construction: construction(args, args.choice("matrix", &Kind::NAMES)?)?,
        solver: args.choice("solver", &Solver::NAMES)?,
        bits: if args.raw("bits").is_some() { args.bits()? } else { own_bits.map_or_else(|| args.bits(), Ok)? },
        remedies,
        real: args.flag("real")?,
        regions: args.option::<Regions>("region")?.map(|regions| regions.0),
        seed: if remedies.mix { args.seed()? } else { 1 },
        zoom: args.flag("zoom")?,
    })
}

fn found_in_floats(args: &mut Arguments) -> Outcome<Value> {
    let result = match formulas(args)? {
        Some(problem) => float_roots_of_formulas(&problem, &options(args, None)?, args.control)?,
        None => {
            let system = args.numeric_system("P")?;
            // In a box, values get the bits that they need, whatever the coefficients have.
            let is_boxed = args.flag("real")? && args.raw("region").is_some() && !system.basis().is_monomial();
            float_roots(&system, &options(args, system.bits().filter(|_| !is_boxed))?, args.control)?
        }
    };
    let unresolved: Vec<_> = result.tiling.iter().flat_map(|tiling| &tiling.unresolved).collect();
    if !unresolved.is_empty() {
        args.note("subdivision gave up in part of the box, as it does at a curve of roots or a very flat one: see the field `unresolved`")?;
    }
    if let Some((rows, columns)) = result.not_square {
        args.note(format!("the matrix is {rows}×{columns}, so it has no eigenvalues; project = true makes it square"))?;
    }
    if result.roots.is_empty() && result.not_square.is_none() && !result.subdivided {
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
        (
            "unresolved",
            Value::list(
                unresolved.iter().map(|sides| Value::list(sides.iter().map(|side| Value::list([side.low, side.high])))),
            ),
        ),
    ];
    Ok(Value::report(fields, Origin::FloatRoots(result)))
}
