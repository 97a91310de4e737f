//! From equations to the list of their roots in the box, each once.

use super::piece::Setting;
use super::polish::{Found, is_wide, root_near, singular_root};
use super::search::{Harvest, Tiling, search};
use crate::control::Control;
use crate::error::Result;
use crate::formula::chebyshev::{FormulaSampler, PolynomialSampler, Sampler, Sides};
use crate::formula::{Condition, Domain, Machine, Problem, Program, Requirement};
use crate::number::{DOUBLE, Interval, clusters, hull};
use crate::parallel;
use crate::poly::{Symbol, System};

pub(in crate::rootfind) struct Findings {
    pub roots: Vec<Found>,
    pub duplicates: usize,
    /// Just outside the box, or against a condition.
    pub outside: usize,
    pub tiling: Tiling,
}

/// Points to start Newton's method from, which are asked for only if the search is stuck somewhere.
type Guesses<'a> = &'a dyn Fn() -> Result<Vec<Vec<f64>>>;

/// For a real, exact, square system.
pub(in crate::rootfind) fn of_polynomials(
    system: &System,
    whole: Sides,
    guesses: Guesses,
    control: &Control,
) -> Result<Findings> {
    let samplers: Vec<_> = (0..whole.len()).map(|i| PolynomialSampler::new(system, i)).collect();
    let equations: Vec<_> = samplers.iter().map(|sampler| sampler as &dyn Sampler).collect();
    findings(&Setting { equations: &equations, whole, control }, guesses)
}

/// For a square problem with no parameter.
pub(in crate::rootfind) fn of_formulas(problem: &Problem, whole: Sides, control: &Control) -> Result<Findings> {
    let (formulas, unknowns) = (problem.equations(), problem.unknowns());
    let programs: Vec<_> =
        formulas.chunks(1).map(|one| Program::with_slopes(one, unknowns, control)).collect::<Result<_>>()?;
    let sampler = |(program, formula)| FormulaSampler::new(program, formula, unknowns);
    let samplers: Vec<_> = programs.iter().zip(formulas).map(sampler).collect::<Result<_>>()?;
    let equations: Vec<_> = samplers.iter().map(|sampler| sampler as &dyn Sampler).collect();
    let mut findings = findings(&Setting { equations: &equations, whole, control }, &|| Ok(Vec::new()))?;
    let is_known = |x: &Symbol| unknowns.contains(x) || x.is_pi();
    for Condition { expression, requirement } in &problem.conditions {
        if !expression.symbols().iter().all(is_known) {
            continue;
        }
        let program = Program::new(std::slice::from_ref(expression), unknowns, control)?;
        let mut machine = Machine::<f64>::new(&program, DOUBLE)?;
        findings.keep(|root| {
            machine.evaluate(&root.around) != Domain::Empty
                && match requirement {
                    Requirement::Positive => machine.value(0).is_positive(),
                    Requirement::NotNegative => !machine.value(0).is_negative(),
                    // Doubles cannot tell the sign of a value that underflows.
                    Requirement::Nonzero => {
                        !machine.value(0).holds_zero()
                            || machine.value(0).magnitude() < 1e-290 && root.cond.to_f64().is_finite()
                    }
                    Requirement::Defined => true,
                }
        });
    }
    Ok(findings)
}

impl Findings {
    fn keep(&mut self, is_wanted: impl FnMut(&Found) -> bool) {
        let before = self.roots.len();
        self.roots.retain(is_wanted);
        self.outside += before - self.roots.len();
    }
}

fn meet(a: &Sides, b: &Sides) -> bool {
    a.iter().zip(b).all(|(a, b)| a.intersection(b).is_some())
}

fn findings(setting: &Setting, guesses: Guesses) -> Result<Findings> {
    setting.control.begin("subdividing", 0);
    let quiet = setting.control.muted();
    let setting = &Setting { control: &quiet, whole: setting.whole.clone(), ..*setting };
    let Harvest { mut found, stuck, mut tiling, .. } = search(setting)?;
    let blots: Vec<Sides> = clusters(stuck, |sides| sides).iter().map(|cluster| hull(cluster).into()).collect();
    if !blots.is_empty() {
        let polished = parallel::map(&guesses()?, |guess| root_near(guess.clone(), setting))?;
        found.extend(polished.into_iter().flatten().filter(|root| blots.iter().any(|blot| meet(blot, &root.around))));
    }
    let unexplained = |blot: &Sides| match found.iter().any(|root| meet(blot, &root.around)) {
        true => Ok(None),
        false => singular_root(blot, setting),
    };
    let singular = parallel::map(&blots, unexplained)?;
    found.extend(singular.into_iter().flatten());
    tiling.unresolved = blots.into_iter().filter(|blot| is_wide(blot, setting)).collect();
    let (count, blur) = (found.len(), |root: &Found| root.around.iter().map(Interval::width).sum::<f64>());
    let sharpest = |same: Vec<Found>| same.into_iter().min_by(|a, b| blur(a).total_cmp(&blur(b)));
    let roots: Vec<_> = clusters(found, |root| &root.around).into_iter().filter_map(sharpest).collect();
    let mut findings = Findings { duplicates: count - roots.len(), roots, outside: 0, tiling };
    findings.keep(|root| meet(&root.around, &setting.whole));
    for root in &mut findings.roots {
        root.point.iter_mut().zip(&setting.whole).for_each(|(x, side)| *x = x.clamp(side.low, side.high));
    }
    Ok(findings)
}
