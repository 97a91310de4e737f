//! A problem as polynomials: radicals and angles become unknowns of their own, and denominators become conditions.

use super::task::Task;
use crate::algebra::factor;
use crate::control::Control;
use crate::error::Result;
use crate::formula::{Atom, Atoms, Condition, Expression, Requirement, Role};
use crate::number::Ring;
use crate::poly::{Polynomial, Symbol};

/// Roots of constants become unknowns while that multiplies the number of roots by no more than this.
const MOST_CONJUGATES: u32 = 64;

/// Where one of the user's unknowns is found among the new ones.
#[derive(Clone, Copy)]
pub(super) enum Coordinate {
    Plain(usize),
    /// The place of its cosine, which its sine follows.
    Angle(usize),
}

/// An unknown that stands for one of the roots of a constant.
pub(super) struct Branch {
    pub place: usize,
    pub order: u32,
    pub value: Expression,
}

pub(super) struct Reduction {
    pub equations: Vec<Polynomial>,
    pub unknowns: Vec<Symbol>,
    pub coordinates: Vec<Coordinate>,
    /// The irreducible ones come first, and must not vanish.
    pub signs: Vec<(Polynomial, Requirement)>,
    pub branches: Vec<Branch>,
    /// The other symbols that are not the user's parameters, with what they stand for.
    pub constants: Vec<(Symbol, Expression)>,
    /// The conditions that are no polynomials in these unknowns.
    pub others: Vec<Condition>,
}

impl Reduction {
    /// `None` if there is no such form.
    pub fn new(task: &Task) -> Result<Option<Self>> {
        let (mut atoms, control) = (Atoms::new(task.control), task.control);
        let fractions = task.equations.iter().map(|f| atoms.fraction(f)).collect::<Result<Vec<_>>>()?;
        let equations = fractions.iter().map(|f| f.numerator().clone()).collect();
        let (unknowns, coordinates, signs, branches, constants, others) = Default::default();
        let mut reduction = Self { equations, unknowns, coordinates, signs, branches, constants, others };
        let mut angles = Vec::new();
        for atom in atoms.all.iter().filter(|atom| atom.meaning.holds_any(&task.unknowns)) {
            match &atom.role {
                Role::Cosine(angle)
                    if let Some(x) = angle.as_polynomial().and_then(Polynomial::as_symbol)
                        && task.unknowns.contains(&x) =>
                {
                    angles.push((x, atom.symbol));
                }
                Role::Root { .. } | Role::Sine { .. } => {}
                Role::Cosine(_) | Role::Other(..) => return Ok(None),
            }
        }
        let angle_symbols: Vec<Symbol> = angles.iter().map(|angle| angle.0).collect();
        let mut signs = Vec::new();
        for condition in &task.conditions {
            // It must bring in no new unknown, and no angle outside a sine or a cosine.
            let mut trial = atoms.clone();
            let f = trial.fraction(&condition.expression)?;
            let adds_unknown = trial.all[atoms.all.len()..].iter().any(|atom| atom.meaning.holds_any(&task.unknowns));
            if adds_unknown
                || Expression::from(f.clone()).holds_any(&angle_symbols)
                || holds_any(&trial.divisors, &angle_symbols)
            {
                reduction.others.push(condition.clone());
                continue;
            }
            atoms = trial;
            match condition.requirement {
                Requirement::Nonzero => atoms.divisors.push(f.numerator().clone()),
                Requirement::Defined => {}
                requirement => signs.push((f.numerator().multiply(f.denominator(), control)?, requirement)),
            }
        }
        reduction.place(&atoms.all, &angles, task)?;
        if holds_any(&reduction.equations, &angle_symbols) || holds_any(&atoms.divisors, &angle_symbols) {
            return Ok(None);
        }
        for divisor in &atoms.divisors {
            let factors =
                if divisor.is_zero() { vec![(Polynomial::zero(), 1)] } else { factor(divisor, control)?.factors };
            signs.splice(0..0, factors.into_iter().map(|(factor, _)| (factor, Requirement::Nonzero)));
        }
        for sign in signs {
            reduction.signs.extend((!reduction.signs.contains(&sign)).then_some(sign));
        }
        let all = reduction.equations.iter().chain(reduction.signs.iter().map(|sign| &sign.0));
        let used = Polynomial::symbols_of(all);
        reduction
            .constants
            .extend(used.iter().filter(|x| x.is_pi() && !task.unknowns.contains(x)).map(|&x| (x, x.into())));
        reduction.constants.retain(|(symbol, _)| used.contains(symbol));
        Ok(Some(reduction))
    }

    /// Gives each unknown and each atom its part.
    fn place(&mut self, atoms: &[Atom], angles: &[(Symbol, Symbol)], task: &Task) -> Result<()> {
        self.unknowns = task.unknowns.iter().copied().filter(|x| angles.iter().all(|angle| angle.0 != *x)).collect();
        let (mut conjugates, has_parameters) = (1, !task.parameters().is_empty());
        for Atom { symbol, meaning, role } in atoms {
            match role {
                Role::Root { .. } if meaning.holds_any(&task.unknowns) => {
                    self.signs.push(((*symbol).into(), Requirement::NotNegative))
                }
                _ if meaning.holds_any(&task.unknowns) => {}
                // A constant sine is a square root, which leaves its cosine as the one transcendental number.
                Role::Sine { .. } if !has_parameters && atoms.len() <= 2 * angles.len() + 2 => {
                    self.branches.push(Branch { place: self.unknowns.len(), order: 2, value: meaning.clone() });
                }
                &Role::Root { order, .. } if !has_parameters && conjugates * order <= MOST_CONJUGATES => {
                    conjugates *= order;
                    self.branches.push(Branch { place: self.unknowns.len(), order, value: meaning.clone() });
                }
                _ => {
                    self.constants.push((*symbol, meaning.clone()));
                    continue;
                }
            }
            self.unknowns.push(*symbol);
        }
        for atom in atoms.iter().filter(|atom| self.unknowns.contains(&atom.symbol)) {
            if let Some((order, base)) = atom.relation() {
                let power = Polynomial::from(atom.symbol).pow(order.into(), task.control)?;
                self.equations.push(power.multiply(base.denominator(), task.control)?.minus(base.numerator()));
            }
        }
        let place = |x: Symbol| self.unknowns.iter().position(|&unknown| unknown == x).expect("it has been placed");
        let coordinate = |&x: &Symbol| {
            angles
                .iter()
                .find(|angle| angle.0 == x)
                .map_or_else(|| Coordinate::Plain(place(x)), |angle| Coordinate::Angle(place(angle.1)))
        };
        self.coordinates = task.unknowns.iter().map(coordinate).collect();
        Ok(())
    }

    /// The angles that have no bounds, and so are taken in (-π, π].
    pub fn principal_angles(&self, task: &Task) -> Vec<Symbol> {
        let is_principal =
            |&k: &usize| matches!(self.coordinates[k], Coordinate::Angle(_)) && !task.bounds[k].is_bounded();
        (0..task.unknowns.len()).filter(is_principal).map(|k| task.unknowns[k]).collect()
    }

    pub fn bezout(&self) -> f64 {
        self.equations.iter().map(|p| f64::from(p.degree_in(&self.unknowns).max(1))).product()
    }

    /// The polynomials that must not vanish.
    pub fn divisors(&self) -> impl Iterator<Item = &Polynomial> {
        self.signs
            .iter()
            .filter(|(_, requirement)| matches!(requirement, Requirement::Nonzero | Requirement::Positive))
            .map(|sign| &sign.0)
    }

    /// Gives each of those an inverse, as one more unknown, so that no root makes it vanish. Tells whether there was one.
    pub fn saturate(&mut self, control: &Control) -> Result<bool> {
        let divisors: Vec<_> =
            self.divisors().filter(|p| p.is_zero() || p.degree_in(&self.unknowns) > 0).cloned().collect();
        for (k, divisor) in divisors.iter().enumerate() {
            let inverse = Symbol::reserved('i', k);
            self.equations.push(divisor.multiply(&inverse.into(), control)? - 1);
            self.unknowns.push(inverse);
        }
        self.signs.retain(|(p, requirement)| *requirement != Requirement::Nonzero || !divisors.contains(p));
        Ok(!divisors.is_empty())
    }
}

fn holds_any(all: &[Polynomial], symbols: &[Symbol]) -> bool {
    all.iter().any(|p| p.degree_in(symbols) > 0)
}
