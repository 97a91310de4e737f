//! The report on roots for general values of the parameters.

use super::parts::{aside, prose};
use crate::error::{counted, joined};
use crate::formula::Expression;
use crate::render::{Block, Math, Role};
use crate::solve::{GeneralRoot, Implicit, Parametric, Proof};

fn equals(left: &Expression, right: &Expression) -> Block {
    Block::Formula {
        name: None,
        approximate: false,
        math: Math::Relation(left.summands(None), "=", right.summands(None)),
    }
}

pub(super) fn blocks(general: &Parametric) -> Vec<Block> {
    let outcome = match general.distinct() {
        Some(0) => "No root".to_owned(),
        Some(distinct) => counted(distinct, "root"),
        None => format!("Infinitely many roots, a set of dimension {},", general.dimension),
    };
    let mut blocks =
        vec![Block::Prose(Role::Heading.of(format!("{outcome} for general {}.", joined(&general.parameters))))];
    let repeated = |multiplicity: Option<usize>| {
        multiplicity.filter(|&m| m > 1).map_or(String::new(), |m| format!(", of multiplicity {m}"))
    };
    for (number, GeneralRoot { point, multiplicity }) in (1..).zip(&general.roots) {
        if general.distinct() > Some(1) && (point.len() > 1 || !general.implicit.is_empty())
            || general.proof != Proof::Exact
        {
            blocks.push(aside(format!("Root {number}{}:", repeated(*multiplicity))));
        }
        blocks.extend(general.variables.iter().zip(point).map(|(&x, value)| equals(&x.into(), value)));
    }
    for Implicit { equations, roots, multiplicity } in &general.implicit {
        blocks.push(aside(format!(
            "{}{} with no formula in square roots, from the first equation down:",
            counted(*roots, "root"),
            repeated(*multiplicity)
        )));
        blocks.extend(equations.iter().rev().map(|p| equals(p, &0.into())));
    }
    if !general.assuming.is_empty() {
        blocks.push(prose("This assumes that"));
        let nonzero = |p: &Expression| Math::Relation(p.summands(None), "!=", Expression::from(0).summands(None));
        blocks.push(Block::Formula {
            name: None,
            approximate: false,
            math: Math::List(general.assuming.iter().map(nonzero).collect()),
        });
    }
    blocks.extend(
        (general.proof == Proof::Modular)
            .then(|| aside("The multiplicities are counted modulo random primes: very probable, not proved.")),
    );
    blocks
}
