//! Graphs of formulas in one unknown, and their zero curves in two, with the roots. No line crosses a pole.

use super::curves::{GRID, contours, grid, title};
use super::parts::{axis, colour, legend, line, name, series};
use crate::control::{Control, Limit};
use crate::error::{Error, counted};
use crate::formula::{Domain, Expression, Machine, Problem, Program};
use crate::number::{DOUBLE, Exact, Interval, Ring, Scalar};
use crate::order::Order;
use crate::poly::{FreeParameters, Holder, Region};
use crate::render::{Axis, Figure, Mark};
use crate::solve::{Answer, Options, Request, solve_problem};
use crate::syntax::{Diagnostic, Outcome};

/// Without a region each unknown runs this far to either side, which shows a whole turn of an angle.
const REACH: i64 = 7;
/// A picture waits for no more boxes than this.
const MOST_BOXES: u64 = 300_000;

/// One formula on boxes of doubles.
struct Sampler<'a>(Machine<'a, f64>);

impl Sampler<'_> {
    fn at(&mut self, point: &[f64]) -> f64 {
        let sides: Vec<_> = point.iter().map(|&x| Interval::point(x)).collect();
        let is_defined = self.0.evaluate(&sides) == Domain::Total && self.0.value(0).is_finite();
        if is_defined { self.0.value(0).middle() } else { f64::NAN }
    }

    /// Whether it is proved continuous between two points.
    fn joins(&mut self, a: &[f64], b: &[f64]) -> bool {
        let sides: Vec<_> = a.iter().zip(b).map(|(&a, &b)| Interval::point(a).hull(&Interval::point(b))).collect();
        self.0.evaluate(&sides) == Domain::Total
    }
}

fn graph(mut sampler: Sampler, (low, high): (f64, f64)) -> Vec<[f64; 2]> {
    const STEPS: usize = 6 * GRID;
    let (mut points, mut before) = (Vec::new(), low);
    for x in (0..=STEPS).map(|k| low + (high - low) * k as f64 / STEPS as f64) {
        points.extend((!sampler.joins(&[before], &[x])).then_some([f64::NAN; 2]));
        points.push([x, sampler.at(&[x])]);
        before = x;
    }
    points
}

fn zero_curve(mut sampler: Sampler, ranges: &[(f64, f64)], control: &Control) -> Outcome<Vec<[f64; 2]>> {
    let placed = |point: [f64; 2]| [0, 1].map(|k| ranges[k].0 + (ranges[k].1 - ranges[k].0) * (point[k] + 1.0) / 2.0);
    let grid = grid();
    let line = |&y: &f64| control.check().map(|()| grid.iter().map(|&x| sampler.at(&placed([x, y]))).collect());
    let values = grid.iter().map(line).collect::<Result<Vec<_>, _>>()?;
    Ok(contours(&values, &mut |[a, b]| sampler.joins(&placed(a), &placed(b))).into_iter().map(placed).collect())
}

/// Next to a pole the values would flatten all else, so the frame leaves out the most extreme.
fn heights(figure: &Figure) -> Option<(f64, f64)> {
    let mut all: Vec<f64> = figure
        .series
        .iter()
        .flat_map(|series| &series.points)
        .map(|point| point[1])
        .filter(|y| y.is_finite())
        .collect();
    let has_breaks = figure.series.iter().flat_map(|series| &series.points).any(|point| point[0].is_nan());
    all.order_by(f64::total_cmp);
    let (low, high) = (*all.get(all.len() / 16)?, all[all.len() - 1 - all.len() / 16]);
    let margin = (high - low) / 2.0;
    (has_breaks && margin > 0.0)
        .then(|| ((low - margin).max(all[0] - margin / 8.0), (high + margin).min(all[all.len() - 1] + margin / 8.0)))
}

pub(super) fn of(problem: &Problem, regions: Option<&[Region]>, control: &Control) -> Outcome<Figure> {
    FreeParameters::check("`plot`", problem.parameters().into_iter().filter(|x| !x.is_pi()).collect(), Holder::System)?;
    let unknowns = problem.unknowns();
    if unknowns.len() > 2 || !problem.equations().iter().all(Expression::has_real_coefficients) {
        return Err(Diagnostic::new("only real formulas in one or two unknowns can be drawn")
            .with_help("plot(solve(P)) shows the roots of any system"));
    }
    let usual = [Region::interval(&Exact::from_i64(-REACH), &Exact::from_i64(REACH))?];
    let regions = problem.frame().one_for_each(regions.or(problem.frame().given_regions()).unwrap_or(&usual))?;
    let double = |x: Exact| Scalar::from(x).to_doubles().re;
    let ranges: Vec<_> =
        regions.iter().map(|r| (double(r.centre().minus(r.radius())), double(r.centre().plus(r.radius())))).collect();
    if !ranges
        .iter()
        .all(|&(low, high)| low.abs().max(high.abs()) < Figure::LARGEST && high - low > 1e-13 * low.abs().max(1e-280))
    {
        return Err(Diagnostic::new("the region is too large or too narrow to draw")
            .with_help("choose another with region = interval(a, b)"));
    }
    let side = |k: usize| Axis { range: ranges.get(k).copied(), ..axis(unknowns.get(k).map_or(String::new(), name)) };
    let mut figure = Figure { axes: [0, 1].map(side), ..Figure::default() };
    for (k, f) in problem.equations().iter().enumerate() {
        let program = Program::new(std::slice::from_ref(f), unknowns, control)?;
        let (sampler, text) = (Sampler(Machine::new(&program, DOUBLE)?), legend(&f.summands(Some(3))));
        figure.series.push(match ranges[..] {
            [range] => {
                series(text.unwrap_or_else(|| format!("formula {}", k + 1)), line(k), colour(k), graph(sampler, range))
            }
            _ => series(
                text.map_or_else(|| format!("equation {}", k + 1), |text| text + " = 0"),
                line(k),
                colour(k),
                zero_curve(sampler, &ranges, control)?,
            ),
        });
    }
    if unknowns.len() == 1 {
        figure.axes[1].range = heights(&figure);
    }
    figure.title = title(unknowns.len(), problem.equations().len()).to_owned();
    let mut patience = control.clone();
    patience.set_limit(Limit::Boxes, MOST_BOXES.min(control.limit(Limit::Boxes)));
    let request =
        Request { options: Options { real: true, regions: Some(regions), ..Options::default() }, spans: None };
    match (problem.equations().len() == unknowns.len()).then(|| solve_problem(problem, &request, &patience)) {
        Some(Ok(Answer::Roots(solution))) if solution.dimension <= 0 => {
            let marks: Vec<_> = solution
                .roots
                .iter()
                .map(|root| [0, 1].map(|k| root.point.get(k).map_or(0.0, |z| z.re.to_f64())))
                .collect();
            figure.title += &format!(
                ", and {}{}",
                if solution.complete { "" } else { "at least " },
                counted(marks.len(), "real root")
            );
            figure.series.extend((!marks.is_empty()).then(|| series("real roots", Mark::Dot, 5, marks)));
        }
        Some(Err(Error::Cancelled)) => return Err(Error::Cancelled.into()),
        _ => {}
    }
    Ok(figure)
}
