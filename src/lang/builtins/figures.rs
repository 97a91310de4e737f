//! Tables and figures.

use crate::control::Limit;
use crate::error::{Error, counted};
use crate::formula::{Expression, Problem};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::number::{Exact, Ring, Scalar};
use crate::poly::{FreeParameters, Holder, Region, Symbol};
use crate::present::label;
use crate::present::plot::{self, Drawing, Request};
use crate::solve::{self, Answer, solve_problem};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::{FromValue, Origin, Regions, Value, problem_of};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "table(rows, headers = none, digits = automatic)",
        summary: "A table, from a list of rows or a matrix. It prints in columns, and is saved as .tex, .html, .csv or .txt.",
        details: "`digits` rounds every number but short whole ones. Without it exact numbers stay exact, and floats show 6 digits, \
                  or all of them in a .csv file. The fields `rows` and `headers` keep the values as they were given.",
        examples: &[(
            "table([[d, 1/3^(9d)] for d in 1..2], headers = [\"d\", \"error\"], digits = 2)",
            "d   error\n1  5.1e-5\n2  2.6e-9",
        )],
        run: table,
    },
    Builtin {
        signature: "plot(value, ys = none, log = false, region = automatic, title = automatic, resultant = false, \
                    xlabel = automatic, ylabel = automatic, labels = automatic, style = automatic, xrange = automatic, yrange = automatic)",
        summary: "A picture of a value, drawn in the terminal or saved as .svg, .png or .pdf.",
        details: "A system in two unknowns gives its curves and real roots; a formula in one symbol, its graph; a matrix, the sizes of its \
                  entries; and a result of `compare`, `sweep`, `solve`, `float_roots` or `eig`, its own picture. A list of results or \
                  figures is drawn in one frame. For a result of `compare`, `resultant = true` draws the true and the computed \
                  resultant along the real axis. Two lists of numbers give one against the other, and either may be a list of \
                  lists; a table gives its other columns against the first. For those, `log` is \"x\", \"y\" or true for both, and \
                  `style` is \"line\", \"points\" or \"both\". `labels` names each list, curve or result. A label is a symbol, a formula, or \
                  a string with simple LaTeX between dollar signs. A range is [low, high].",
        examples: &[
            ("save(plot([x^2 + y^2 - 1, y - x^2], title = \"Two curves\"), \"demo.png\")", ""),
            (
                "save(plot(1..3, [[1, 4, 9], [1, 8, 27]], labels = [n^2, n^3], xlabel = n, log = \"y\"), \"demo.pdf\")",
                "",
            ),
        ],
        run: |args| {
            let (figure, notes) = plot::figure(&args.as_given("value")?, &request(args)?, args.control)?;
            args.note_all(notes).map(|()| figure.into())
        },
    },
    Builtin {
        signature: "bifurcation(P, show = all unknowns, region = everywhere, s = ...)",
        summary: "A figure of the real roots against a parameter, which takes a list of values or runs through an interval.",
        details: "Each point comes from `solve`, and is certified. An interval is sampled at 241 values, so roots that exist only \
                  between two of them do not show. `show` chooses among the unknowns, and `plot` can label the figure.",
        examples: &[("save(bifurcation(x^3 - a*x, a = interval(-1, 1)), \"demo.svg\")", "")],
        run: bifurcation,
    },
];

fn table(args: &mut Arguments) -> Outcome<Value> {
    let given = args.as_given("rows")?;
    let rows: Vec<Vec<Value>> = match (given.as_array(args.control)?, given.as_list()) {
        (Some(array), _) => (0..array.rows).map(|i| array.row(i).to_vec()).collect(),
        (_, Some(rows)) => rows.iter().map(|row| row.as_list().unwrap_or(std::slice::from_ref(row)).to_vec()).collect(),
        _ => return Err(args.wrong("rows", "a list of rows, or a matrix")),
    };
    let headers: Option<Vec<Value>> = args.option("headers")?;
    let Some(width) = rows.first().or(headers.as_ref()).map(Vec::len).filter(|&width| width > 0) else {
        return Err(args.wrong("rows", "a list with at least one item in a row"));
    };
    if let Some(k) = rows.iter().position(|row| row.len() != width) {
        let error = format!("row {} has {}, but the first has {width}", k + 1, counted(rows[k].len(), "item"));
        return Err(args.blame("rows", Diagnostic::new(error).with_help("write \"\" for an empty cell")));
    } else if headers.as_ref().is_some_and(|headers| headers.len() != width) {
        return Err(args.wrong("headers", &format!("a list of {}, one for each column", counted(width, "item"))));
    }
    let digits = args.raw("digits").map(|_| args.count("digits", None, 1, Limit::Precision)).transpose()?;
    let fields =
        [("headers", headers.map(Value::list).into()), ("rows", Value::list(rows.into_iter().map(Value::list)))];
    Ok(Value::report(fields, Origin::Table(digits.map(|digits| digits as usize))))
}

/// From `[low, high]` or an interval.
fn ends(value: &Value, args: &Arguments) -> Outcome<Option<[Scalar; 2]>> {
    let of_region = |region: Region| [region.centre().minus(region.radius()), region.centre().plus(region.radius())];
    let region = Region::from_value(value, args.control)?.filter(|region| !region.is_disc());
    let pair = Vec::<Scalar>::from_value(value, args.control)?.and_then(|pair| pair.try_into().ok());
    let ends = region.map(|region| of_region(region).map(Scalar::from)).or(pair);
    Ok(ends
        .filter(|[low, high]| low.is_real() && high.is_real() && low.compare(high).is_some_and(|order| order.is_lt())))
}

fn request(args: &Arguments) -> Outcome<Request> {
    const AXES: [(&str, [bool; 2]); 3] = [("x", [true, false]), ("y", [false, true]), ("xy", [true, true])];
    const DRAWINGS: [(&str, Drawing); 3] =
        [("line", Drawing::Line), ("points", Drawing::Points), ("both", Drawing::Both)];
    let text = |name| args.raw(name).map(|argument| label(&argument.value, args.control)).transpose();
    let range = |name| {
        let Some(argument) = args.raw(name) else { return Ok(None) };
        let ends = ends(&argument.value, args)?.ok_or_else(|| args.wrong(name, "[low, high], with low below high"))?;
        Ok::<_, Diagnostic>(Some(ends.map(|end| end.to_doubles().re).into()))
    };
    let labels = |all: Value| {
        all.as_list().unwrap_or(std::slice::from_ref(&all)).iter().map(|one| label(one, args.control)).collect()
    };
    Ok(Request {
        ys: args.option("ys")?,
        log: match args.option("log")? {
            None => [false; 2],
            Some(Value::Bool(both)) => [both; 2],
            Some(_) => args.choice("log", &AXES)?,
        },
        regions: args.option::<Regions>("region")?.map(|regions| regions.0),
        resultant: args.flag("resultant")?,
        title: text("title")?,
        axis_labels: [text("xlabel")?, text("ylabel")?],
        ranges: [range("xrange")?, range("yrange")?],
        labels: args.option("labels")?.map(labels).transpose()?,
        drawing: args.raw("style").map(|_| args.choice("style", &DRAWINGS)).transpose()?,
    })
}

/// The parameter, and the exact values that it takes.
fn samples(args: &Arguments) -> Outcome<(Symbol, Vec<Exact>)> {
    /// Round values of the parameter, where things happen, are often among so many steps.
    const STEPS: i64 = 240;
    let wrong = || {
        Diagnostic::new("`bifurcation` needs one parameter, with an interval or a list of real numbers")
            .with_help("bifurcation(x^3 - a*x, a = interval(-1, 1))")
    };
    let [given] = &args.rest[..] else { return Err(wrong()) };
    let values = match Vec::<Scalar>::from_value(&given.value, args.control)? {
        Some(values) => Some(values).filter(|values| !values.is_empty() && values.iter().all(Scalar::is_real)),
        None => ends(&given.value, args)?.map(|[low, high]| super::lists::evenly(&low, &high, STEPS + 1)),
    };
    let (parameter, values) = given.name.zip(values).ok_or_else(|| wrong().at(&given.range))?;
    Ok((parameter, values.iter().map(Scalar::to_exact).collect::<Result<_, _>>()?))
}

/// The problem in all its unknowns but the parameter.
fn family(args: &Arguments, parameter: Symbol) -> Outcome<Problem> {
    let with =
        |unknowns| problem_of(&args.as_given("P")?, unknowns, args.control)?.ok_or_else(|| args.unfit::<Problem>("P"));
    let whole = with(None)?;
    if !whole.unknowns().contains(&parameter) && !whole.parameters().contains(&parameter) {
        return Err(args.blame("P", Diagnostic::new(format!("`{parameter}` does not occur in the equations"))));
    }
    let problem = with(Some(whole.unknowns().iter().copied().filter(|&x| x != parameter && !x.is_pi()).collect()))?;
    let others = problem.parameters().into_iter().filter(|&x| x != parameter && !x.is_pi());
    FreeParameters::check("`bifurcation`", others.collect(), Holder::System)?;
    Ok(problem)
}

fn bifurcation(args: &mut Arguments) -> Outcome<Value> {
    let (parameter, values) = samples(args)?;
    let problem = family(args, parameter)?;
    let shown: Vec<Symbol> = args.option("show")?.unwrap_or_else(|| problem.unknowns().to_vec());
    let places: Option<Vec<_>> = shown.iter().map(|x| problem.unknowns().iter().position(|known| known == x)).collect();
    let places = places.ok_or_else(|| args.wrong("show", "among the unknowns"))?;
    let request = super::solving::request(args, solve::Options { real: true, ..solve::Options::default() })?;
    let (control, mut branches) =
        (args.control.muted(), shown.into_iter().map(|x| (x, Vec::new())).collect::<Vec<_>>());
    let (mut lacking, mut first_error) = (Vec::new(), None);
    args.control.begin("solving for each value", values.len());
    for value in &values {
        args.control.step()?;
        let (at, number) =
            (Scalar::from(value.clone()).to_doubles().re, Expression::from(Value::from(value.clone()).to_entry()?));
        match problem
            .substitute(&[(parameter, number)], &control)
            .and_then(|one| solve_problem(&one, &request, &control))
        {
            Ok(Answer::Roots(solution)) => {
                lacking
                    .extend((solution.dimension > 0 || solution.dimension == 0 && !solution.complete).then_some(value));
                for (root, (branch, &k)) in solution
                    .roots
                    .iter()
                    .chain(&solution.isolated)
                    .flat_map(|root| places.iter().enumerate().map(move |pair| (root, pair)))
                {
                    branches[branch].1.push([at, root.point[k].re.to_f64()]);
                }
            }
            Ok(Answer::General(_)) => lacking.push(value),
            Err(error @ Error::Undefined { .. }) => {
                lacking.push(value);
                first_error.get_or_insert(error);
            }
            Err(error) => return Err(error.into()),
        }
    }
    if let Some(error) = first_error.filter(|_| lacking.len() == values.len()) {
        return Err(error.into());
    } else if let Some(&first) = lacking.first() {
        let (count, first) = (counted(lacking.len(), "value"), Scalar::from(first.clone()));
        args.note(format!("roots may be missing at {count}, first at {parameter} = {first}; `solve` tells why"))?;
    }
    let doubles = values.iter().map(|value| Scalar::from(value.clone()).to_doubles().re);
    let range = doubles.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)));
    if !crate::render::Figure::is_drawable(&range.into()) {
        return Err(Diagnostic::new("the parameter's values are too large to draw").with_help("scale the parameter"));
    }
    Ok(plot::bifurcation(parameter, branches, range).into())
}
