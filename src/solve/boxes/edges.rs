//! A root at which a radical vanishes. The equations have no slope there, but they have one once the radical is an
//! unknown of its own.

use super::model::Model;
use super::newton::{Sides, Trial, isolated};
use crate::error::Result;
use crate::formula::{Domain, Machine, Program};
use crate::number::{Entry, Float, Interval};
use crate::solve::candidate::{Candidate, Placement};
use crate::solve::decimals::accuracy_for;

pub(super) enum Edge {
    /// The box's only root, known exactly.
    Root(Box<Candidate>),
    NoRoot,
    Undecided,
}

/// Every root in the box gives one of the larger system. If that has just one, and a guess is a root, it is that one.
pub(super) fn examined(sides: &[Interval<Float>], model: &Model) -> Result<Edge> {
    let (task, bits) = (model.task, sides[0].precision());
    let (mut radicals, mut equations) = (Vec::new(), Vec::new());
    for equation in &task.equations {
        equations.push(equation.without_radicals(&task.unknowns, &mut radicals, task.control)?);
    }
    let values = Program::new(
        &radicals.iter().map(|radical| radical.value.clone()).collect::<Vec<_>>(),
        &task.unknowns,
        task.control,
    )?;
    let mut machine = Machine::<Float>::new(&values, bits)?;
    if radicals.is_empty() || machine.evaluate(sides) == Domain::Empty || !machine.values().all(Interval::is_finite) {
        return Ok(Edge::Undecided);
    }
    let larger: Sides<Float> = sides.iter().chain(machine.values()).cloned().collect();
    let unknowns: Vec<_> = task.unknowns.iter().copied().chain(radicals.iter().map(|radical| radical.symbol)).collect();
    equations.extend(radicals.into_iter().map(|radical| radical.equation));
    let program = Program::with_slopes(&equations, &unknowns, task.control)?;
    let room: Vec<_> = larger.iter().map(|side| side.width().shifted(-2)).collect();
    match isolated(&mut Machine::new(&program, bits)?, &larger, &room, bits) {
        Trial::Root(_) => {}
        Trial::NoRoot => return Ok(Edge::NoRoot),
        Trial::Failed => return Ok(Edge::Undecided),
    }
    let mut root = Candidate::from_box(sides);
    root.recognize(&task.equations, sides, task)?;
    if root.known.iter().any(Option::is_none) {
        return Ok(Edge::Undecided);
    }
    root.enclose_known(accuracy_for(task.options.digits) + bits, task)?;
    root.enclosure.cond = Some(f64::NAN.into());
    root.placement = model.judge.placement(&root)?.max(model.definedness.placement(&root)?);
    Ok(match root.placement {
        Placement::Out => Edge::NoRoot,
        Placement::Unproved => Edge::Undecided,
        Placement::In | Placement::OnEdge => Edge::Root(root.into()),
    })
}
