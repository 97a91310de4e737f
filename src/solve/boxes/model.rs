//! The problem as programs, and those as machines of one precision.

use super::newton::Sides;
use crate::error::{Error, Result};
use crate::formula::{Condition, Expression, Machine, Program, Requirement};
use crate::number::{End, Float};
use crate::solve::candidate::Judge;
use crate::solve::task::Task;

/// Equations with their program.
pub(super) struct Form {
    pub equations: Vec<Expression>,
    pub program: Program,
}

pub(super) struct Model<'a> {
    pub task: &'a Task<'a>,
    /// The equations as given; and with their denominators cleared, if they have any. Those are smooth across a pole.
    pub forms: Vec<Form>,
    /// The conditions, and the sides of the box.
    pub judge: Judge<'a>,
    /// The conditions alone.
    pub pruner: Judge<'a>,
    /// That the equations as given have values.
    pub definedness: Judge<'a>,
}

impl<'a> Model<'a> {
    pub fn new(task: &'a Task) -> Result<Self> {
        let form = |equations: Vec<Expression>| {
            Ok::<_, Error>(Form { program: Program::with_slopes(&equations, &task.unknowns, task.control)?, equations })
        };
        let cleared = task.equations.iter().map(|f| f.cleared(task.control)).collect::<Result<Vec<_>>>()?;
        let mut forms = vec![form(task.equations.clone())?];
        if cleared.iter().any(Option::is_some) {
            forms.push(form(
                cleared
                    .into_iter()
                    .zip(&task.equations)
                    .map(|(cleared, given)| cleared.unwrap_or_else(|| given.clone()))
                    .collect(),
            )?);
        }
        let defined =
            task.equations.iter().map(|f| Condition { expression: f.clone(), requirement: Requirement::Defined });
        let (judge, pruner) = (Judge::new(task, task.all_conditions()?)?, Judge::new(task, task.conditions.clone())?);
        Ok(Self { task, forms, judge, pruner, definedness: Judge::new(task, defined.collect())? })
    }

    /// A box that holds the user's.
    pub fn whole(&self, bits: u32) -> Result<Sides<Float>> {
        let end = |end: &Option<Expression>| {
            let found = end.as_ref().expect("the box is bounded").enclosure(bits, self.task.control)?;
            found
                .filter(|end| end.is_finite())
                .ok_or_else(|| Error::undefined("an end of the region has no value that can be found"))
        };
        self.task.bounds.iter().map(|span| Ok(end(&span.0[0])?.hull(&end(&span.0[1])?))).collect()
    }

    /// The most bits that a search is worth: enough for cancellation among the longest numbers of the problem.
    pub fn most_bits(&self) -> u32 {
        const FEWEST: u32 = 256;
        const MOST: f64 = 4096.0;
        let ends = self.judge.height();
        ((2.0 * self.forms[0].program.height().max(ends) + 64.0).min(MOST) as u32).next_power_of_two().max(FEWEST)
    }

    pub fn machines<T: End>(&self, bits: u32) -> Result<Vec<Machine<'_, T>>> {
        self.forms.iter().map(|form| Machine::new(&form.program, bits)).collect()
    }
}
