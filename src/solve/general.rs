//! `solve` and `count` for a problem as it was written: the choice of a method.

use super::boxes::roots_in_box;
use super::count::{Count, count};
use super::lifted::{count_lifted, lifted_roots};
use super::parametric::{Parametric, solve_with_parameters};
use super::reduction::Reduction;
use super::solution::{Options, Solution, solve};
use super::task::{Request, Task};
use crate::control::{Control, Limit};
use crate::error::{Error, Result};
use crate::formula::{Expression, Problem};

pub(crate) enum Answer {
    Roots(Solution),
    General(Parametric),
}

pub(crate) fn solve_problem(problem: &Problem, request: &Request, control: &Control) -> Result<Answer> {
    let is_plain = problem.conditions.is_empty() && request.spans.is_none() && problem.parameters().is_empty();
    if let Some(system) = problem.as_polynomial().filter(|_| is_plain) {
        return Ok(Answer::Roots(solve(
            system,
            &Options { recognizes_square_roots: true, ..request.options.clone() },
            control,
        )?));
    }
    control.allow(Limit::Precision, request.options.digits as f64 * std::f64::consts::LOG2_10)?;
    let task = Task::new(problem, request, control)?;
    if !task.parameters().is_empty() {
        return solve_with_parameters(&task).map(Answer::General);
    }
    /// The largest Bézout numbers at which the polynomial form is solved in place of a search, and after an open one.
    const MOST_PATHS: [f64; 2] = [256.0, 2000.0];
    // In a box, subdivision is the quicker for functions, and the polynomial form is kept for what it leaves open.
    let has_functions = task.equations.iter().any(|f| f.has_function_of(&task.unknowns));
    let can_search = task.has_box() && task.is_square() && task.equations.iter().all(Expression::has_real_coefficients);
    if !(can_search && has_functions) {
        match Reduction::new(&task)? {
            Some(reduction) if !can_search || reduction.bezout() <= MOST_PATHS[0] => {
                return lifted_roots(&task, reduction).map(Answer::Roots);
            }
            None if !task.has_box() || !task.is_square() => return Err(task.unsearchable()),
            _ => {}
        }
    }
    let searched = roots_in_box(&task)?;
    let improved = || match Reduction::new(&task)? {
        Some(reduction) if reduction.bezout() <= MOST_PATHS[1] => lifted_roots(&task, reduction).map(Some),
        _ => Ok(None),
    };
    Ok(Answer::Roots(match (!searched.complete).then(improved) {
        Some(Ok(Some(solution))) if solution.complete => solution,
        Some(Err(Error::Cancelled)) => return Err(Error::Cancelled),
        _ => searched,
    }))
}

/// The number of roots that `solve` would list with the same request.
pub(crate) fn count_problem(problem: &Problem, request: &Request, control: &Control) -> Result<Count> {
    let is_selective = request.spans.is_some() || request.options.regions.is_some();
    let is_plain = problem.conditions.is_empty() && problem.parameters().is_empty();
    if let Some(system) = problem.as_polynomial().filter(|_| is_plain && !is_selective) {
        return count(system, control);
    }
    let task = Task::new(problem, request, control)?;
    if !task.is_real
        && !is_selective
        && let Some(reduction) = Reduction::new(&task)?
        && let Some(count) = count_lifted(&task, reduction)?
    {
        return Ok(Count { is_general: !task.parameters().is_empty(), ..count });
    }
    let solution = match solve_problem(problem, request, control)? {
        Answer::General(general) => return general.count(),
        Answer::Roots(solution) => solution,
    };
    let is_counted = solution.complete && solution.roots.iter().all(|root| !root.on_boundary);
    if !is_counted && (solution.dimension <= 0 || task.is_real || is_selective) {
        return Err(Error::failed("the roots could not all be decided, so they cannot be counted")
            .with_help("`solve` shows what is known"));
    }
    let dimension = if is_counted && solution.roots.is_empty() { -1 } else { solution.dimension };
    Ok(Count {
        is_real: task.is_real,
        principal: solution.principal.clone(),
        ..Count::of(dimension, solution.roots.iter().map(|root| (root.multiplicity, 1)), solution.proof)
    })
}
