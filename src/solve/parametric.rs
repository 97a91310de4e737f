//! Roots for general values of the parameters: formulas where they exist, and what they assume.

use super::count::Count;
use super::family::{Family, Group};
use super::proof::Proof;
use super::radicals::in_square_roots;
use super::reduction::Reduction;
use super::task::Task;
use crate::error::{Error, Result, joined};
use crate::formula::Expression;
use crate::poly::Symbol;

/// The answer for general values of the parameters.
#[derive(Clone, Debug)]
pub(crate) struct Parametric {
    pub variables: Vec<Symbol>,
    pub parameters: Vec<Symbol>,
    pub dimension: i64,
    pub proof: Proof,
    pub roots: Vec<GeneralRoot>,
    pub implicit: Vec<Implicit>,
    pub assuming: Vec<Expression>,
}

/// A root that has a formula.
#[derive(Clone, Debug)]
pub(crate) struct GeneralRoot {
    pub point: Vec<Expression>,
    pub multiplicity: Option<usize>,
}

/// Roots that have none, as a triangular system.
#[derive(Clone, Debug)]
pub(crate) struct Implicit {
    pub equations: Vec<Expression>,
    pub roots: usize,
    /// If they are known to have the same.
    pub multiplicity: Option<usize>,
}

impl Parametric {
    pub fn distinct(&self) -> Option<usize> {
        (self.dimension <= 0).then(|| self.roots.len() + self.implicit.iter().map(|group| group.roots).sum::<usize>())
    }

    pub(super) fn count(&self) -> Result<Count> {
        let groups = self
            .roots
            .iter()
            .map(|root| (root.multiplicity, 1))
            .chain(self.implicit.iter().map(|group| (group.multiplicity, group.roots)));
        let groups: Option<Vec<_>> = groups.map(|(multiplicity, roots)| Some((multiplicity?, roots))).collect();
        let groups = groups.ok_or_else(|| {
            Error::failed("the multiplicities could not be found").with_help("solve(P).distinct is the number of roots")
        })?;
        Ok(Count { is_general: true, ..Count::of(self.dimension, groups, self.proof) })
    }
}

pub(super) fn solve_with_parameters(task: &Task) -> Result<Parametric> {
    let (parameters, control) = (task.parameters(), task.control);
    let is_selective = task.is_real || task.options.real || task.options.regions.is_some();
    let Some(reduction) = (!is_selective).then(|| Reduction::new(task)).transpose()?.flatten() else {
        let values = joined(parameters.iter().take(3).map(|x| format!("{x} = 1")));
        return Err(Error::undefined(format!("which roots are real, or lie in a region, depends on the value of {}", joined(parameters.iter().map(|x| format!("`{x}`")))))
            .with_help(format!("functions of unknowns, inequalities, `real` and `region` need numbers: give them first, as in subs(P, {values})")));
    };
    let family = Family::new(
        &reduction.equations,
        &reduction.unknowns,
        &reduction.divisors().cloned().collect::<Vec<_>>(),
        control,
    )?;
    let restored = |f: Expression| f.substitute(&reduction.constants, control);
    let mut answer = Parametric {
        variables: task.unknowns.clone(),
        parameters,
        dimension: family.dimension,
        proof: family.proof,
        roots: Vec::new(),
        implicit: Vec::new(),
        assuming: Vec::new(),
    };
    for p in family.assuming {
        // Functions of the parameters were taken for independent ones, which they need not be.
        let assumption = restored(p.into())?;
        if assumption.vanishes(control)? != Some(false) {
            return Err(Error::failed(format!(
                "the answer would need {assumption} to differ from 0, and it may never do so"
            ))
            .with_help("write the coefficients in fewer functions, or give the parameters values"));
        }
        answer.assuming.extend((!assumption.is_constant()).then_some(assumption));
    }
    for Group { equations, roots, multiplicity } in family.groups {
        let all = |point: Vec<Expression>| point.into_iter().map(restored).collect::<Result<Vec<_>>>();
        match in_square_roots(&equations, &reduction.unknowns, control)? {
            Some(points) => points
                .into_iter()
                .try_for_each(|point| all(point).map(|point| answer.roots.push(GeneralRoot { point, multiplicity })))?,
            None => answer.implicit.push(Implicit {
                equations: all(equations.into_iter().map(Expression::from).collect())?,
                roots,
                multiplicity,
            }),
        }
    }
    Ok(answer)
}
