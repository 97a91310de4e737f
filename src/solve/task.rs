//! A problem together with what is asked about it.

use super::solution::Options;
use crate::control::Control;
use crate::error::{Error, Result, counted, joined};
use crate::formula::{Condition, Expression, Problem, Span};
use crate::poly::{Region, Symbol};

/// What is asked beside the problem itself.
#[derive(Default)]
pub(crate) struct Request {
    /// Its regions are those with exact bounds.
    pub options: Options,
    /// In their place, intervals with any ends: one for all unknowns, or one for each.
    pub spans: Option<Vec<Span>>,
}

/// An exact problem, with the regions as conditions where that can be.
pub(super) struct Task<'a> {
    pub equations: Vec<Expression>,
    pub conditions: Vec<Condition>,
    pub unknowns: Vec<Symbol>,
    /// One for each unknown, if all are real.
    pub spans: Option<Vec<Span>>,
    /// What those and the linear inequalities tell of each unknown's range.
    pub bounds: Vec<Span>,
    /// Whether roots that are not real are of no interest, and are not counted.
    pub is_real: bool,
    pub options: &'a Options,
    pub control: &'a Control,
}

impl<'a> Task<'a> {
    pub fn new(problem: &Problem, request: &'a Request, control: &'a Control) -> Result<Self> {
        let (exact, unknowns) = (problem.to_exact(control)?, problem.unknowns().to_vec());
        // A divisor whose symbols are gone from the equations says nothing about the unknowns.
        let known = [&unknowns[..], &exact.parameters()].concat();
        let mut conditions = exact.conditions.clone();
        conditions.retain(|condition| condition.expression.symbols().iter().all(|x| known.contains(x) || x.is_pi()));
        let all = exact.equations().iter().chain(conditions.iter().map(|condition| &condition.expression));
        let has_functions = all.into_iter().any(|f| f.has_function_of(&unknowns));
        let is_real = has_functions || request.spans.is_some() || conditions.iter().any(Condition::is_inequality);
        let spans = match (&request.spans, &request.options.regions) {
            (Some(spans), _) => Some(spans.clone()),
            (None, Some(regions)) if is_real => Some(regions.iter().map(real_part).collect::<Result<_>>()?),
            (None, Some(regions)) => regions.iter().map(Span::of).collect(),
            (None, None) => None,
        };
        let spans = spans.map(|spans| problem.frame().one_for_each(&spans)).transpose()?;
        let given = |k: usize| spans.as_ref().map_or(Span([None, None]), |spans| spans[k].clone());
        let bounds = (0..unknowns.len())
            .map(|k| given(k).bounded_by(&conditions, unknowns[k], control))
            .collect::<Result<_>>()?;
        Ok(Self {
            bounds,
            equations: exact.equations().to_vec(),
            conditions,
            unknowns,
            spans,
            is_real,
            options: &request.options,
            control,
        })
    }

    /// The conditions, and that each unknown lies in its interval.
    pub fn all_conditions(&self) -> Result<Vec<Condition>> {
        let mut all = self.conditions.clone();
        for (span, &x) in self.spans.iter().flatten().zip(&self.unknowns) {
            all.extend(span.conditions(x, self.control)?);
        }
        Ok(all)
    }

    pub fn parameters(&self) -> Vec<Symbol> {
        let mut symbols = Expression::symbols_of(
            self.equations.iter().chain(self.conditions.iter().map(|condition| &condition.expression)),
        );
        symbols.retain(|x| !self.unknowns.contains(x) && !x.is_pi());
        symbols
    }

    pub fn has_box(&self) -> bool {
        self.bounds.iter().all(Span::is_bounded)
    }

    pub fn is_square(&self) -> bool {
        self.equations.len() == self.unknowns.len()
    }

    /// Why a problem that is not algebraic cannot be searched.
    pub fn unsearchable(&self) -> Error {
        if !self.is_square() {
            let (equations, unknowns) =
                (counted(self.equations.len(), "equation"), counted(self.unknowns.len(), "unknown"));
            return Error::undefined(format!("with these functions there must be as many equations as unknowns, but this has {equations} in {unknowns}"))
                .with_help(format!("the unknowns are {}; give values to those that are too many, with `subs`", joined(&self.unknowns)));
        }
        let sides = joined(self.unknowns.iter().take(3).map(|_| "interval(-10, 10)"));
        let more = if self.unknowns.len() > 3 { ", ..." } else { "" };
        let region = if self.unknowns.len() == 1 { sides } else { format!("[{sides}{more}]") };
        Error::undefined("with these functions there may be infinitely many roots, so they are sought in a box")
            .with_help(format!("give a bounded interval for {}, as in region = {region}", joined(&self.unknowns)))
    }
}

fn real_part(region: &Region) -> Result<Span> {
    Span::of(region).ok_or_else(|| {
        Error::undefined("with a function of an unknown, or an inequality, only real roots are sought, and a disc is no region for them")
            .with_help("write region = interval(a, b)")
    })
}
