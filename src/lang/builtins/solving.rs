//! Certified roots, and their number.

use crate::control::Limit;
use crate::error::counted;
use crate::formula::{Condition, Expression, Problem, Requirement};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::poly::Symbol;
use crate::solve::{
    Answer, GeneralRoot, Options, Parametric, Request, Root, Solution, Undecided, count_problem, solve_problem,
};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::{Origin, Regions, Spans, Value};

pub(super) const SOLVE: Builtin = Builtin {
    signature: "solve(P, digits = 16, real = false, region = everywhere, nonzero = [], unknowns = all symbols)",
    summary: "Every root, certified; or that there is none, or infinitely many.",
    details: "`P` may hold fractions, functions and inequalities; with a function of an unknown or an inequality, the roots are \
              the real ones. The unknowns may also stand second, as in solve(P, [x, y]), and other symbols are then parameters. No root makes \
              anything in `nonzero` vanish. The fields are `variables`, `dimension` (-1 for no root), `complete`, `proof`, \
              `roots`, `distinct` and `undecided`; among infinitely many roots, `isolated` lists the isolated ones, and `isolated_proof` \
              is there if they are all. Each root has a `point` that is within `radius` of the truth in every real and \
              imaginary part, a `multiplicity`, `real` (proved either way), `cond`, `exact` if a closed form is found, and \
              `on_boundary` if it could not be placed in or out. The proof of the count is \"bound\", \"exact\", \"subdivision\", \
              or \"modular\", which is wrong only if two random primes are both unlucky. With parameters, `roots` has the formulas, \
              `implicit` a triangular system for each other group, and `assuming` what must not vanish.",
    examples: &[
        ("[root.exact for root in solve([x^2 + y^2 = 25, x*y = 12, x > 0])]", "[[3, 4], [4, 3]]"),
        ("S = solve([x*(x - 1), x*(y - 2)]); [S.dimension, S.isolated[1].exact]", "[1, [1, 2]]"),
        ("solve(a*x = b, x).roots[1].exact", "[b/a]"),
        ("len(solve(tan(x) = x, region = interval(1, 8)))", "2"),
    ],
    run: solved,
};

pub(super) const COUNT: Builtin = Builtin {
    signature: "count(P, unknowns = all symbols, region = everywhere, nonzero = [])",
    summary: "How many roots there are: as many as `solve` would list, but where it can, without finding them.",
    details: "The fields are `dimension`, `distinct`, `total` (with multiplicity) and `proof`. The counts are absent if there are infinitely many.",
    examples: &[
        ("C = count([x^2 - y, y^2*(y - 1)]); [C.distinct, C.total]", "[3, 6]"),
        ("count(x^3 + a*x = b, x).distinct", "3"),
    ],
    run: |args| {
        let (problem, request) = (problem(args)?, request(args, Options::default())?);
        let result = count_problem(&problem, &request, args.control)?;
        note_one_sided_angles(args, &problem, &result.principal)?;
        let fields = [
            ("dimension", result.dimension.into()),
            ("distinct", result.distinct().into()),
            ("total", result.total().into()),
            ("proof", result.proof.name().into()),
        ];
        Ok(Value::report(fields, Origin::Count(result)))
    },
};

pub(super) fn note_floats(args: &mut Arguments, bits: Option<u32>) -> Outcome<()> {
    bits.map_or(Ok(()), |_| {
        args.note("the coefficients are floats; the roots are those of the rationals that they stand for")
    })
}

/// A condition on an angle itself may be meant for its other turns too.
fn note_one_sided_angles(args: &mut Arguments, problem: &Problem, principal: &[Symbol]) -> Outcome<()> {
    let is_limited = |x: &&Symbol| {
        let is_bare = |f: &Expression| f.holds_any(&[**x]) && !f.has_function_of(&[**x]);
        args.raw("region").is_some() || problem.conditions.iter().any(|condition| is_bare(&condition.expression))
    };
    let Some(x) = principal.iter().find(is_limited) else { return Ok(()) };
    args.note(format!("`{x}` is sought only in (-π, π]; for its other turns, bound it on both sides"))
}

fn problem(args: &mut Arguments) -> Outcome<Problem> {
    let mut problem = args.problem("P", args.option("unknowns")?)?;
    let nonzero =
        args.option::<Expression>("nonzero").map(|one| one.map(|one| vec![one])).or_else(|_| args.option("nonzero"))?;
    let known = [problem.unknowns(), &problem.parameters()].concat();
    for expression in nonzero.unwrap_or_default() {
        if let Some(stranger) = expression.symbols().into_iter().find(|x| !known.contains(x) && !x.is_pi()) {
            return Err(args.blame("nonzero", Diagnostic::new(format!("`{stranger}` does not occur in the equations"))));
        }
        problem.conditions.push(Condition { expression, requirement: Requirement::Nonzero });
    }
    note_floats(args, problem.bits()).map(|()| problem)
}

pub(super) fn request(args: &Arguments, mut options: Options) -> Outcome<Request> {
    let spans = args.option::<Spans>("region").ok().flatten().filter(|spans| spans.are_general).map(|spans| spans.all);
    if spans.is_none() {
        options.regions = args.option::<Regions>("region")?.map(|regions| regions.0);
    }
    Ok(Request { options, spans })
}

fn solved(args: &mut Arguments) -> Outcome<Value> {
    let problem = problem(args)?;
    let options = Options {
        digits: args.count("digits", Some(16), 1, Limit::Precision)? as usize,
        real: args.flag("real")?,
        ..Options::default()
    };
    let solution = match solve_problem(&problem, &request(args, options)?, args.control)? {
        Answer::Roots(solution) => solution,
        Answer::General(general) => return Ok(with_parameters(general)),
    };
    if let Some(error) = solution.stopped.clone().map(Diagnostic::from) {
        let list = if solution.dimension > 0 { "list of isolated roots" } else { "list" };
        let help = error.help().map_or(String::new(), |help| format!("; {help}"));
        args.note(format!("the {list} is not complete: {}{help}", error.message()))?;
    } else if !solution.undecided.is_empty() {
        args.note("the list is not complete: the field `undecided` has the boxes in which nothing could be proved")?;
    } else if !solution.complete && solution.dimension == 0 {
        args.note("the list is not complete: the constants may be related, or a point may be a pole; write the problem in fewer constants")?;
    }
    note_one_sided_angles(args, &problem, &solution.principal)?;
    let unplaced = solution.roots.iter().chain(&solution.isolated).filter(|root| root.on_boundary).count();
    if unplaced > 0 {
        let edge = if solution.is_real {
            "a region or an inequality"
        } else {
            "a region, which for an interval includes the real axis"
        };
        args.note(format!(
            "{} listed without being placed: too close to the edge of {edge}",
            counted(unplaced, "root")
        ))?;
    }
    Ok(with_numbers(solution))
}

fn with_numbers(solution: Solution) -> Value {
    let root = |Root { point, radius, multiplicity, real, cond, formulas, on_boundary, .. }: Root| {
        Value::record([
            ("point", Value::list(point)),
            ("radius", radius.into()),
            ("multiplicity", multiplicity.into()),
            ("real", real.into()),
            ("cond", cond.into()),
            ("exact", formulas.map(Value::list).into()),
            ("on_boundary", on_boundary.into()),
        ])
    };
    let open = |open: &Undecided| Value::list(open.sides.iter().cloned().map(Value::list));
    let fields = [
        ("variables", solution.variables[..].into()),
        ("dimension", solution.dimension.into()),
        ("complete", solution.complete.into()),
        ("proof", solution.proof.name().into()),
        ("roots", Value::list(solution.roots.iter().cloned().map(root))),
        ("distinct", solution.complete.then_some(solution.distinct).into()),
        ("undecided", Value::list(solution.undecided.iter().map(open))),
        ("isolated", (solution.dimension > 0).then(|| Value::list(solution.isolated.iter().cloned().map(root))).into()),
        ("isolated_proof", solution.isolated_proof.map(|proof| proof.name()).into()),
    ];
    Value::report(fields, Origin::Solution(solution))
}

fn with_parameters(general: Parametric) -> Value {
    let root = |GeneralRoot { point, multiplicity }: &GeneralRoot| {
        Value::record([("exact", point[..].into()), ("multiplicity", (*multiplicity).into())])
    };
    let fields = [
        ("variables", general.variables[..].into()),
        ("parameters", general.parameters[..].into()),
        ("dimension", general.dimension.into()),
        ("complete", (general.dimension <= 0 && general.implicit.is_empty()).into()),
        ("proof", general.proof.name().into()),
        ("roots", Value::list(general.roots.iter().map(root))),
        ("distinct", general.distinct().into()),
        ("implicit", Value::list(general.implicit.iter().map(|group| Value::from(&group.equations[..])))),
        ("assuming", general.assuming[..].into()),
    ];
    Value::report(fields, Origin::Parametric(general))
}
