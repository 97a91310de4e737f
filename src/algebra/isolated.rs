//! The isolated roots of a system that also has curves or surfaces of roots, modulo a prime.
//!
//! Among the polynomials modulo the equations, those with only finitely many independent multiples make a subspace T.
//! Its members vanish on every curve, and a random one q vanishes at no isolated root. So one more equation, w·q = 1,
//! leaves just those roots, with their multiplicities.

use rustc_hash::FxHashMap;

use super::echelon::{Pivot, include};
use super::equations::Equations;
use super::groebner::{Groebner, Id, MonomialOrder, Multiple, Reduction, Sparse, shape};
use super::sparse::SparsePolynomial;
use crate::control::{Control, Limit};
use crate::error::Result;

/// Which roots are meant.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Locus {
    All,
    Isolated,
}

impl Locus {
    /// A basis for them modulo a prime that is drawn from the seed. It may have one more unknown, the last.
    pub(super) fn basis(self, equations: &Equations, seed: u64, control: &Control) -> Result<Groebner> {
        let mut all = Groebner::from_seed(equations, seed, control)?;
        if self == Self::All {
            return Ok(all);
        }
        let (n, mut inverted) = (all.unknowns, SparsePolynomial::zero(all.unknowns + 1));
        for (monomial, c) in vanishing_on_curves(&mut all, &mut fastrand::Rng::with_seed(!seed), control)? {
            inverted.push(&[all.table.exponents(monomial), &[1]].concat(), c);
        }
        inverted.push(&vec![0; n + 1], 1);
        let widened = |p: SparsePolynomial| {
            let mut wide = SparsePolynomial::zero(n + 1);
            p.terms().for_each(|(exponents, c)| wide.push(&[exponents, &[0]].concat(), c));
            wide
        };
        let others = all.elements().filter(|_| inverted.len() > 1).map(widened).collect::<Vec<_>>();
        Groebner::new(&[others, vec![inverted]].concat(), MonomialOrder::grevlex(n + 1), all.field, control)
    }
}

/// A random member of T, which is the largest space of finite dimension that a random linear form multiplies into itself.
fn vanishing_on_curves(groebner: &mut Groebner, rng: &mut fastrand::Rng, control: &Control) -> Result<Vec<(Id, u32)>> {
    // The leading monomial of a member has only finitely many multiples that are not leading monomials themselves.
    let Some(degree) = shape::highest_corner(&groebner.shape(), groebner.unknowns, control)? else {
        return Ok(Vec::new());
    };
    let Groebner { table, basis, unknowns, field } = groebner;
    let unit = |k: usize| (0..*unknowns).map(|j| u32::from(j == k)).collect::<Vec<_>>();
    let (variables, field): (Vec<Id>, _) = ((0..*unknowns).map(|k| table.insert(&unit(k))).collect(), *field);
    let mut standard = vec![table.insert(&unit(*unknowns))];
    let (mut places, mut inner): (FxHashMap<Id, usize>, _) = ([(standard[0], 0)].into_iter().collect(), 0);
    while let Some(&monomial) = standard.get(inner).filter(|&&monomial| table.degree(monomial) <= degree) {
        // The form's matrix and the echelon form are both held.
        control.allow(Limit::Matrix, (inner + standard.len()) as f64)?;
        for &x in &variables {
            let product = table.product(monomial, x);
            if !places.contains_key(&product) && !basis.iter().any(|p| table.divides(p.leading(), product)) {
                places.insert(product, standard.len());
                standard.push(product);
            }
        }
        inner += 1;
    }
    let form =
        Sparse { coefficients: variables.iter().map(|_| rng.u32(1..field.prime())).collect(), monomials: variables };
    let rows: Vec<_> = standard[..inner].iter().map(|&factor| Multiple { factor, polynomial: &form }).collect();
    let reduction = Reduction::new(&rows, &[], &basis.iter().collect::<Vec<_>>(), table, field, control)?;
    // For each monomial, its coefficient in the product with the form, as a functional on the inner ones.
    let mut functionals = vec![vec![0; inner]; standard.len()];
    for (row, remainder) in reduction.remainders(control)?.into_iter().enumerate() {
        reduction
            .irreducible
            .iter()
            .zip(remainder)
            .filter(|term| term.1 != 0)
            .for_each(|(monomial, c)| functionals[places[monomial]][row] = c);
    }
    // T is where the outer coefficients vanish, after any number of multiplications.
    let (mut pending, mut echelon) = (functionals.split_off(inner), Vec::new());
    while let Some(functional) = pending.pop() {
        control.check()?;
        if include(&mut echelon, functional, field).is_some() {
            let mut next = vec![0; inner];
            for (&c, other) in echelon[echelon.len() - 1].row.iter().zip(&functionals).filter(|term| *term.0 != 0) {
                field.add_multiple(&mut next, c, other);
            }
            pending.push(next);
        }
    }
    let mut member: Vec<u32> = (0..inner).map(|_| rng.u32(1..field.prime())).collect();
    for Pivot { column, row } in &echelon {
        member[*column] = field.sub(member[*column], field.dot(row, &member));
    }
    Ok(standard.into_iter().zip(member).filter(|term| term.1 != 0).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Counter, Group};

    fn isolated(equations: &[&str]) -> Vec<(usize, usize)> {
        let (equations, control) = (Equations::parse(equations), &Control::default());
        let groups = Counter::new(&equations, Locus::Isolated, equations.rng(), control).unwrap().groups().unwrap();
        groups.into_iter().map(|Group { multiplicity, roots }| (multiplicity, roots)).collect()
    }

    #[test]
    fn embedded_points_are_not_isolated_and_others_keep_their_multiplicities() {
        assert_eq!(isolated(&["x^2", "x*y"]), []);
        assert_eq!(isolated(&["x*(x - 1)^3*(x^2 - 2)", "x*y"]), [(1, 2), (3, 1)]);
        // A plane, a line off it, and a point off both.
        assert_eq!(isolated(&["z*x*(x - 1)", "z*(y - x)", "z*x*(z - 5)"]), [(1, 1)]);
    }
}
