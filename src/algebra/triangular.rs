//! A system with parameters as triangular systems, for general values of the parameters.

use super::factor::factor;
use super::groebner::MonomialOrder;
use super::ideal::Ideal;
use crate::control::Control;
use crate::error::Result;
use crate::number::Ring;
use crate::poly::{Polynomial, Symbol};

/// One polynomial for each unknown, which holds no earlier unknown, and whose leading coefficient in its own holds
/// none at all. Its roots are simple.
pub(crate) type Triangular = Vec<Polynomial>;

/// The irreducible factors that hold one of the symbols, with their powers.
fn factors_in(p: &Polynomial, symbols: &[Symbol], control: &Control) -> Result<Vec<(Polynomial, u32)>> {
    Ok(factor(p, control)?.factors.into_iter().filter(|(g, _)| g.degree_in(symbols) > 0).collect())
}

/// Triangular systems with no root in common, which have the ideal's finitely many roots between them.
pub(crate) fn decomposed(equations: &[Polynomial], unknowns: &[Symbol], control: &Control) -> Result<Vec<Triangular>> {
    let mut pending = vec![equations.to_vec()];
    let mut found = Vec::new();
    while let Some(equations) = pending.pop() {
        let ideal = Ideal::new(&equations, unknowns, MonomialOrder::lex(unknowns.len()), true, control)?;
        if ideal.dimension(control)?.is_none() {
            continue;
        }
        let basis = ideal.numerators();
        match zero_divisor(&basis, unknowns, control)? {
            Some(h) => {
                let elsewhere = Ideal::saturated(&basis, &h, unknowns, control)?.numerators();
                pending.extend([elsewhere, [basis, vec![h]].concat()]);
            }
            None => found.push(basis),
        }
    }
    Ok(found)
}

/// A polynomial outside the ideal of a lexicographic basis that vanishes at one of its roots, if the basis factors, is
/// not triangular, or has a multiple root.
fn zero_divisor(basis: &[Polynomial], unknowns: &[Symbol], control: &Control) -> Result<Option<Polynomial>> {
    for (level, g) in basis.iter().enumerate().rev() {
        let mut factors = factors_in(g, unknowns, control)?;
        if factors.len() > 1 || factors[0].1 > 1 {
            return Ok(Some(factors.swap_remove(0).0));
        }
        let x = *unknowns.iter().find(|&&x| g.degree(x) > 0).expect("the ideal has a root");
        let initial = g.coefficients(x).pop().expect("it is not zero");
        if initial.degree_in(unknowns) > 0 {
            return Ok(Some(initial));
        }
        // The elements so far are triangular.
        let with_slope = [&basis[level..], &[g.derivative(x)]].concat();
        let order = MonomialOrder::grevlex(unknowns.len());
        let may_repeat = g.degree(x) > 1 && (level + 1 < basis.len() || g.content().is_none());
        if may_repeat && Ideal::new(&with_slope, unknowns, order, true, control)?.dimension(control)?.is_some() {
            return Ok(Some(g.derivative(x)).filter(|slope| !slope.is_zero()));
        }
    }
    Ok(None)
}
