//! Computed beside true.

use super::resultants::construction;
use super::solving::note_floats;
use crate::eigen::Solver;
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::number::{Entry, Scalar};
use crate::poly::{FreeParameters, Holder, Polynomial, Symbol, System};
use crate::resultant::Kind;
use crate::study::{
    Attempt, Audit, AuditedRoot, ComparedRoot, Comparison, Options, Rivals, Sweep, SweepRow, Tracked, TrackedSweep,
    Verdict, audit, compare, compare_all, sweep, sweep_all,
};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::{FromValue, Origin, Point, Value};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "compare(P, matrix = \"cayley\", bits = 53, hide = last unknown, basis = the system's, solver = \"qz\")",
        summary: "Builds a resultant matrix exactly and in floats, solves both eigenproblems, and sets them beside the true roots.",
        details: "The matrix is \"cayley\", \"sylvester\", \"macaulay\", \"multiplication\" or \"eliminant\". With \"all\", or a list, there is \
                  one table: the field `methods` has each one's own result, and `tracking` that of path tracking in doubles. A root is missed if no eigenvalue is nearer than half the way to the \
                  next true value; else it is accurate if its error is within 100 times what its own conditioning allows, and inaccurate if \
                  not. Each of the `roots` has `point`, `root_cond`, `eig_cond`, `predicted`, and `exact` and `floating` with `value`, `error` \
                  and `verdict`. `out_of_range` is \"underflow\" or \"overflow\" if building in floats lost coefficients. Given a result of `float_roots` in place of a system, it judges those points: the fields `found`, \
                  `inaccurate`, `missed` and `spurious` count them.",
        examples: &[
            ("compare([x^2 + y^2 - 25, x*y - 12]).roots[1].floating.verdict", "\"accurate\""),
            ("compare(float_roots([x^2 - y, y^2 - 4])).found", "4"),
        ],
        run: |args| {
            if let Value::Record(record) = args.get("P")?
                && let Origin::FloatRoots(result) = &record.origin
            {
                return Ok(audited(audit(result, args.control)?));
            }
            let system = args.numeric_system("P")?;
            note_floats(args, system.bits())?;
            let (options, rivals) = options(args, &system)?;
            Ok(match rivals {
                None => compared(compare(&system, &options, args.control)?),
                Some(kinds) => all_compared(compare_all(&system, &kinds, &options, args.control)?),
            })
        },
    },
    Builtin {
        signature: "sweep(P, at = root, matrix = \"cayley\", bits = 53, hide = last unknown, basis = the system's, solver = \"qz\", s = ...)",
        summary: "Follows one root as a parameter takes a list of values, and measures both constructions' errors.",
        details: "The root may be written in terms of the parameter; where it is not exact, Newton's method follows it. Each of the `rows` has \
                  `value`, `root_cond`, `eig_cond`, `predicted`, `exact` and `floating` (the errors), and `saturated`. `slope.exact` and \
                  `slope.floating` are those of log error against log parameter, fitted where the predicted error is still below the \
                  spacing of the roots. With matrix = \"all\", or a list, `methods` has each method's sweep, and `tracking` the errors of \
                  path tracking in doubles.",
        examples: &[(
            "sweep(system([x^2 + s*y, y^2 - s*x], [x, y]), s = [1e-2, 1e-3], at = [0, 0]).rows[2].eig_cond",
            "≈ 1e6",
        )],
        run: swept,
    },
];

/// With the matrices, if several are asked for.
fn options(args: &Arguments, system: &System) -> Outcome<(Options, Option<Vec<Kind>>)> {
    let names: Vec<_> = Kind::NAMES.iter().map(|&(name, kind)| (name, Some(kind))).chain([("all", None)]).collect();
    let given = args.option::<Value>("matrix")?;
    let list = given.as_ref().and_then(Value::as_list);
    let chosen = match list {
        Some([]) => return Err(args.wrong("matrix", "a name, or a list of at least one")),
        Some(items) => items.iter().map(|item| args.chosen("matrix", item, &names)).collect::<Outcome<_>>()?,
        None => vec![args.choice("matrix", &names)?],
    };
    let applies = |kind: Kind| kind != Kind::Sylvester || system.unknowns().len() == 2;
    let is_chosen = |&kind: &Kind| chosen.contains(&Some(kind)) || chosen.contains(&None) && applies(kind);
    let kinds: Vec<_> = Kind::NAMES.iter().map(|name| name.1).filter(is_chosen).collect();
    let options = Options {
        construction: construction(args, kinds[0])?,
        solver: args.choice("solver", &Solver::NAMES)?,
        bits: args.bits()?,
    };
    Ok((options, (list.is_some() || chosen == [None]).then_some(kinds)))
}

fn both<T: Into<Value>>([exact, floating]: [T; 2]) -> [(&'static str, Value); 2] {
    [("exact", exact.into()), ("floating", floating.into())]
}

fn attempt(Attempt { found, verdict }: Attempt) -> Value {
    let (value, error) = found.unzip();
    Value::record([("value", value.into()), ("error", error.into()), ("verdict", verdict.name().into())])
}

fn all_compared(all: Rivals<Comparison, Tracked>) -> Value {
    let Tracked { paths, attempts } = all.tracking.clone();
    let tracking = Value::record([("paths", paths.into()), ("roots", Value::list(attempts.into_iter().map(attempt)))]);
    let methods = Value::list(all.methods.iter().cloned().map(compared));
    Value::report([("methods", methods), ("tracking", tracking)], Origin::Comparisons(all))
}

fn all_swept(all: Rivals<Sweep, TrackedSweep>) -> Value {
    let TrackedSweep { errors, slope } = all.tracking.clone();
    let tracking = Value::record([("errors", Value::list(errors)), ("slope", slope.into())]);
    let methods = Value::list(all.methods.iter().cloned().map(one_sweep));
    Value::report([("methods", methods), ("tracking", tracking)], Origin::Sweeps(all))
}

fn compared(result: Comparison) -> Value {
    let root = |ComparedRoot { root, root_cond, eig_cond, predicted, attempts }: ComparedRoot| {
        let own = [("point", Value::list(root.point)), ("multiplicity", root.multiplicity.into())];
        let numbers = [("root_cond", root_cond.into()), ("eig_cond", eig_cond.into()), ("predicted", predicted.into())];
        Value::record([&own[..], &numbers, &both(attempts.map(attempt))].concat())
    };
    let fields = [
        ("variables", result.variables[..].into()),
        ("matrix", result.kind.name().into()),
        ("hidden", result.variables[result.hidden].into()),
        ("basis", result.basis.clone().into()),
        ("solver", result.solver.name().into()),
        ("bits", result.bits.into()),
        ("size", Value::list([result.size.0, result.size.1])),
        ("degree", result.degree.into()),
        ("normal_rank", result.normal_rank.into()),
        ("construction_error", Some(result.construction_error.clone()).filter(Entry::finite).into()),
        ("spurious", Value::record(both(result.routes.each_ref().map(|route| route.spurious.len())))),
        ("unconverged", Value::record(both(result.routes.each_ref().map(|route| route.unconverged)))),
        ("out_of_range", result.routes[1].out_of_range.map(|cause| cause.name()).into()),
        ("roots", Value::list(result.roots.iter().cloned().map(root))),
    ];
    Value::report(fields, Origin::Comparison(result))
}

fn audited(result: Audit) -> Value {
    let root = |AuditedRoot { root, found, verdict }: AuditedRoot| {
        let (value, error) = found.unzip();
        let verdict = if verdict == Verdict::Accurate { "found" } else { verdict.name() };
        Value::record([
            ("point", Value::list(root.point)),
            ("value", value.map(Value::list).into()),
            ("error", error.into()),
            ("verdict", verdict.into()),
        ])
    };
    let count = |verdict| Value::from(result.roots.iter().filter(|root| root.verdict == verdict).count());
    let fields = [
        ("variables", result.variables[..].into()),
        ("found", count(Verdict::Accurate)),
        ("inaccurate", count(Verdict::Inaccurate)),
        ("missed", count(Verdict::Missed)),
        ("spurious", result.spurious.len().into()),
        ("roots", Value::list(result.roots.iter().cloned().map(root))),
        ("complete", result.complete.into()),
    ];
    Value::report(fields, Origin::Audit(result))
}

fn swept(args: &mut Arguments) -> Outcome<Value> {
    const USAGE: &str = "sweep(P, s = logspace(1e-1, 1e-8, 8), at = [0, 0])";
    let system = args.system("P")?;
    let (parameter, list) = match &args.rest[..] {
        [only] if let Some(name) = only.name => (name, only),
        [] => return Err(Diagnostic::new("`sweep` needs a parameter with its values").with_help(USAGE)),
        [.., last] => {
            return Err(Diagnostic::new("`sweep` varies one parameter, and has no other option of this name")
                .at(&last.range)
                .with_help(USAGE));
        }
    };
    let system = match args.get("P")? {
        Value::System(_) => system,
        _ => {
            System::new(system.polynomials(), system.unknowns().iter().copied().filter(|&x| x != parameter).collect())?
        }
    };
    let values = Vec::<Scalar>::from_value(&list.value, args.control)?.filter(|values| !values.is_empty());
    let values = values.ok_or_else(|| {
        Diagnostic::new(format!("`{parameter}` must be a list of numbers, but it is {}", list.value.described()))
            .at(&list.range)
            .with_help(USAGE)
    })?;
    let Point(root) = args.get("at")?;
    if system.parameters().contains(&parameter) {
        let others = |symbols: Vec<Symbol>| symbols.into_iter().filter(|&symbol| symbol != parameter).collect();
        FreeParameters::check("`sweep`", others(system.parameters()), Holder::System)?;
        let in_root = FreeParameters::check("`sweep`", others(Polynomial::symbols_of(&root)), Holder::Root);
        in_root.map_err(|error| args.blame("at", error))?;
    }
    let (options, rivals) = options(args, &system)?;
    Ok(match rivals {
        None => one_sweep(sweep(&system, parameter, &values, &root, &options, args.control)?),
        Some(kinds) => all_swept(sweep_all((&system, parameter), &values, &root, &kinds, &options, args.control)?),
    })
}

fn one_sweep(result: Sweep) -> Value {
    let row = |SweepRow { value, root_cond, eig_cond, predicted, errors, saturated }: SweepRow| {
        let numbers = [
            ("value", value.into()),
            ("root_cond", root_cond.into()),
            ("eig_cond", eig_cond.into()),
            ("predicted", predicted.into()),
        ];
        Value::record([&numbers[..], &both(errors), &[("saturated", saturated.into())]].concat())
    };
    let fields = [
        ("parameter", result.parameter.into()),
        ("bits", result.bits.into()),
        ("slope", Value::record(both(result.slopes))),
        ("unconverged", result.unconverged.into()),
        ("rows", Value::list(result.rows.iter().cloned().map(row))),
        ("matrix", result.kind.name().into()),
    ];
    Value::report(fields, Origin::Sweep(result))
}
