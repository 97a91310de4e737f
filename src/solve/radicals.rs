//! Formulas in square roots for the roots of a triangular system.

use crate::algebra::{Fraction, Triangular, factor};
use crate::control::Control;
use crate::error::Result;
use crate::formula::{Expression, Function, reduced};
use crate::number::{Exact, Field, Ring, Scalar};
use crate::poly::{Polynomial, Symbol};

/// All its roots, if square roots express them.
pub(super) fn in_square_roots(
    set: &Triangular,
    unknowns: &[Symbol],
    control: &Control,
) -> Result<Option<Vec<Vec<Expression>>>> {
    Radicals { squares: Vec::new(), control }.points(set, unknowns)
}

/// Each square root gets a symbol while the algebra is done.
struct Radicals<'a> {
    /// Each symbol's square, in the earlier ones.
    squares: Vec<(Symbol, Polynomial)>,
    control: &'a Control,
}

impl Radicals<'_> {
    fn simplified(&self, f: Fraction) -> Result<Fraction> {
        self.squares.iter().rev().try_fold(f, |f, (r, square)| {
            reduced(f.numerator(), *r, 2, &square.clone().into(), self.control)?
                .over(&f.denominator().clone().into(), self.control)
        })
    }

    /// One of the two, with every square factor taken out.
    fn square_root(&mut self, f: Fraction) -> Result<Fraction> {
        let (f, control) = (self.simplified(f)?, self.control);
        let found = factor(&f.numerator().multiply(f.denominator(), control)?, &control.muted())?;
        let part = |power: fn(u32) -> u32| {
            found.factors.iter().map(|(g, k)| g.power(power(*k).into())).product::<Polynomial>()
        };
        let (mut outside, mut inside) = (part(|k| k / 2), part(|k| k % 2).scaled(&found.unit));
        if let Some(unit) = found.unit.as_rational().filter(|unit| !unit.is_zero()) {
            let root = Exact::sqrt(&if inside.total_degree() == 0 { unit.clone() } else { unit.abs() });
            let root = Scalar::from(if inside.total_degree() == 0 {
                root
            } else {
                root.surds()[0].coefficient.clone().into()
            });
            (outside, inside) = (outside.scaled(&root), inside.scaled(&root.power(2).inverse()));
        }
        if inside != Polynomial::one() && !inside.is_zero() {
            let place = self.squares.iter().position(|known| known.1 == inside).unwrap_or(self.squares.len());
            self.squares.extend((place == self.squares.len()).then(|| (Symbol::reserved('r', place), inside.clone())));
            inside = self.squares[place].0.into();
        }
        Fraction::new(&outside.times(&inside), f.denominator(), control)
    }

    /// The roots of a polynomial of degree 1 or 2, or of one in x² whose own are found so. The leading coefficient must
    /// hold no symbol of a square root.
    fn roots(&mut self, c: &[Fraction]) -> Result<Option<Vec<Fraction>>> {
        let control = self.control;
        let both_signs = |centre: &Fraction, root: Fraction| {
            [root.negated(), root].iter().map(|root| centre.plus(root, control)).collect::<Result<Vec<_>>>()
        };
        match c {
            [b, a] => Ok(Some(vec![self.simplified(b.negated().over(a, control)?)?])),
            [c, b, a] if !b.is_zero() => {
                let centre = b.over(&a.times(&Polynomial::from(-2).into(), control)?, control)?;
                let root = self.square_root(centre.pow(2, control)?.plus(&c.over(a, control)?.negated(), control)?)?;
                both_signs(&self.simplified(centre)?, root).map(Some)
            }
            _ if c.iter().skip(1).step_by(2).all(Fraction::is_zero) => {
                let Some(squares) = self.roots(&c.iter().step_by(2).cloned().collect::<Vec<_>>())? else {
                    return Ok(None);
                };
                let pairs =
                    squares.into_iter().map(|square| both_signs(&Polynomial::zero().into(), self.square_root(square)?));
                Ok(Some(pairs.collect::<Result<Vec<_>>>()?.concat()))
            }
            _ => Ok(None),
        }
    }

    fn points(&mut self, set: &Triangular, unknowns: &[Symbol]) -> Result<Option<Vec<Vec<Expression>>>> {
        let (mut points, control) = (vec![Vec::<(Symbol, Fraction)>::new()], self.control);
        for (g, &x) in set.iter().zip(unknowns).rev() {
            for point in std::mem::take(&mut points) {
                let coefficients = g.coefficients(x).into_iter().map(|c| Fraction::from(c).substitute(&point, control));
                let Some(roots) = self.roots(&coefficients.collect::<Result<Vec<_>>>()?)? else { return Ok(None) };
                points.extend(roots.into_iter().map(|root| [&[(x, root)], &point[..]].concat()));
            }
        }
        let mut meanings = Vec::new();
        for (r, square) in &self.squares {
            meanings.push((
                *r,
                Expression::from(square.clone()).substitute(&meanings, control)?.apply(Function::Sqrt, control)?,
            ));
        }
        // The part without square roots comes first, as in the quadratic formula.
        let symbols: Vec<_> = self.squares.iter().map(|square| square.0).collect();
        let formula = |(_, f): (Symbol, Fraction)| {
            let plain = f.numerator().grouped(&symbols).remove(&vec![0; symbols.len()]).unwrap_or_default();
            let rest = Expression::from(f.numerator().minus(&plain)).substitute(&meanings, control)?;
            Expression::from(plain).plus(&rest, control)?.over(&f.denominator().clone().into(), control)
        };
        let written = |point: Vec<(Symbol, Fraction)>| point.into_iter().map(formula).collect();
        points.into_iter().map(written).collect::<Result<_>>().map(Some)
    }
}
