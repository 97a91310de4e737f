//! The algebra of polynomials modulo a system with finitely many roots, over a prime field.
//!
//! Multiplication by a polynomial u has the values of u at the roots as its eigenvalues, each as often as the root's
//! multiplicity. Traces of its powers therefore hold everything about the roots.

use rustc_hash::FxHashMap;

use super::groebner::{Groebner, Id, Multiple, Reduction, Sparse};
use super::modular::ModularPolynomial;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::PrimeField;

/// The monomials that no leading monomial divides: a basis of the algebra, with 1 first.
pub(super) struct Staircase {
    monomials: Vec<Id>,
    /// For each but the first, an earlier one and the unknown that it is multiplied by.
    parents: Vec<(usize, usize)>,
    /// For each monomial, its product with each unknown.
    products: Vec<Vec<Id>>,
}

impl Staircase {
    /// The dimension must be 0.
    pub fn new(groebner: &mut Groebner, control: &Control) -> Result<Self> {
        let Groebner { table, basis, unknowns, .. } = groebner;
        let unit = |k: usize| (0..*unknowns).map(|j| u32::from(j == k)).collect::<Vec<_>>();
        let variables: Vec<Id> = (0..*unknowns).map(|k| table.insert(&unit(k))).collect();
        let mut stairs =
            Self { monomials: vec![table.insert(&unit(*unknowns))], parents: vec![(0, 0)], products: Vec::new() };
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(&monomial) = stairs.monomials.get(stairs.products.len()) {
            control.allow(Limit::Roots, stairs.monomials.len() as f64)?;
            let products: Vec<Id> = variables.iter().map(|&x| table.product(monomial, x)).collect();
            for (k, &product) in products.iter().enumerate() {
                if seen.insert(product) && !basis.iter().any(|p| table.divides(p.leading(), product)) {
                    stairs.monomials.push(product);
                    stairs.parents.push((stairs.products.len(), k));
                }
            }
            stairs.products.push(products);
        }
        Ok(stairs)
    }

    /// The number of roots, with multiplicity.
    pub fn len(&self) -> usize {
        self.monomials.len()
    }
}

/// Coordinates, which are none if all are zero, and further ones with their places.
type Row = (Vec<u32>, Vec<(usize, u32)>);

/// Multiplication in the algebra, acting on linear functionals.
pub(super) struct Quotient {
    field: PrimeField,
    size: usize,
    /// The coordinates of the products that leave the staircase.
    border: Vec<Vec<u32>>,
    /// For each unknown and basis monomial, their product: a basis monomial, or `size` plus a place in `border`.
    products: Vec<Vec<usize>>,
    /// As in the staircase.
    parents: Vec<(usize, usize)>,
}

/// The roots of one multiplicity, as the simple roots T of a monic polynomial, with xₖ = numeratorₖ(T)/polynomial′(T).
pub(super) struct Part {
    pub multiplicity: usize,
    pub polynomial: ModularPolynomial,
    pub numerators: Vec<ModularPolynomial>,
}

/// How many distinct roots have one multiplicity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Group {
    pub multiplicity: usize,
    pub roots: usize,
}

impl Part {
    pub fn group(&self) -> Group {
        Group { multiplicity: self.multiplicity, roots: self.polynomial.degree() }
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn dot(field: PrimeField, a: &[u32], b: &[u32]) -> u32 {
    field.dot(a, b)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn add_multiple(field: PrimeField, sum: &mut [u32], factor: u32, other: &[u32]) {
    field.add_multiple(sum, factor, other);
}

impl Quotient {
    pub fn new(groebner: &mut Groebner, control: &Control) -> Result<Self> {
        let stairs = Staircase::new(groebner, control)?;
        let (field, size) = (groebner.field, stairs.len());
        let mut places: FxHashMap<Id, usize> = stairs.monomials.iter().copied().zip(0..).collect();
        let one = Sparse { monomials: vec![stairs.monomials[0]], coefficients: vec![1] };
        let mut outside = Vec::new();
        let mut place = |product: Id| {
            *places.entry(product).or_insert_with(|| {
                outside.push(Multiple { factor: product, polynomial: &one });
                size + outside.len() - 1
            })
        };
        let products =
            (0..groebner.unknowns).map(|k| stairs.products.iter().map(|row| place(row[k])).collect()).collect();
        control.allow_numbers((outside.len() * size) as f64 / 4.0, 0.0)?;
        let reduction = Reduction::new(
            &outside,
            &[],
            &groebner.basis.iter().collect::<Vec<_>>(),
            &mut groebner.table,
            field,
            control,
        )?;
        let columns: Vec<usize> = reduction.irreducible.iter().map(|monomial| places[monomial]).collect();
        let coordinates = |remainder: Vec<u32>| {
            let mut coordinates = vec![0; size];
            columns.iter().zip(remainder).for_each(|(&column, c)| coordinates[column] = c);
            coordinates
        };
        let border = reduction.remainders(control)?.into_iter().map(coordinates).collect();
        Ok(Self { field, size, border, products, parents: stairs.parents })
    }

    /// The trace of multiplication by each basis monomial b. It is the sum, over the basis monomials c, of the coefficient
    /// of c in b·c: Horner's rule along the staircase.
    fn traces(&self, control: &Control) -> Result<Vec<u32>> {
        let (mut sums, mut traces) = (vec![Vec::new(); self.size], Vec::new());
        for c in (0..self.size).rev() {
            control.check()?;
            traces = std::mem::take(&mut sums[c]);
            let is_leaf = traces.is_empty();
            traces.resize(self.size, 0);
            traces[c] = self.field.add(traces[c], 1);
            let (parent, unknown) = self.parents[c];
            if c > 0 {
                sums[parent].resize(self.size, 0);
                for (sum, &product) in sums[parent].iter_mut().zip(&self.products[unknown]) {
                    let value = match product.checked_sub(self.size) {
                        Some(place) if is_leaf => self.border[place][c],
                        _ => self.apply(&traces, product),
                    };
                    *sum = self.field.add(*sum, value);
                }
            }
        }
        Ok(traces)
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// The coordinates of an element's product with an unknown.
    pub fn times_unknown(&self, coordinates: &[u32], unknown: usize) -> Vec<u32> {
        let mut sum = vec![0; self.size];
        for (&c, &product) in coordinates.iter().zip(&self.products[unknown]).filter(|(c, _)| **c != 0) {
            match product.checked_sub(self.size) {
                None => sum[product] = self.field.add(sum[product], c),
                Some(place) => add_multiple(self.field, &mut sum, c, &self.border[place]),
            }
        }
        sum
    }

    fn apply(&self, functional: &[u32], product: usize) -> u32 {
        if product < self.size {
            functional[product]
        } else {
            dot(self.field, functional, &self.border[product - self.size])
        }
    }

    /// The product of each basis monomial with a linear form: what leaves the staircase, and the places of the rest.
    fn times_form(&self, form: &[u32]) -> Vec<Row> {
        let row = |b: usize| {
            let (mut dense, mut sparse) = (Vec::new(), Vec::new());
            for (products, &factor) in self.products.iter().zip(form).filter(|term| *term.1 != 0) {
                match products[b].checked_sub(self.size) {
                    None => sparse.push((products[b], factor)),
                    Some(place) => {
                        dense.resize(self.size, 0);
                        add_multiple(self.field, &mut dense, factor, &self.border[place]);
                    }
                }
            }
            (dense, sparse)
        };
        (0..self.size).map(row).collect()
    }

    /// The roots by multiplicity, in terms of T = Σ formₖ·xₖ. Roots with one value of T count as one.
    pub fn parts(&self, form: &[u32], control: &Control) -> Result<Vec<Part>> {
        let (field, size) = (self.field, self.size);
        // The traces of Tⁿ, and of xₖ·Tⁿ.
        let mut functional = self.traces(control)?;
        let (mut powers, mut weighted) = (vec![functional[0]], vec![Vec::new(); form.len()]);
        let rows = self.times_form(form);
        for _ in 0..size {
            control.step()?;
            weighted
                .iter_mut()
                .zip(&self.products)
                .for_each(|(traces, products)| traces.push(self.apply(&functional, products[0])));
            let value = |(dense, sparse): &Row| {
                let add = |sum: u32, &(place, c): &(usize, u32)| field.add(sum, field.mul(c, functional[place]));
                sparse.iter().fold(dot(field, dense, &functional[..dense.len()]), add)
            };
            let next: Vec<u32> = rows.iter().map(value).collect();
            powers.push(next[0]);
            functional = next;
        }
        // Newton's identities give the characteristic polynomial, from the top down.
        let mut characteristic = std::collections::VecDeque::from([1]);
        for k in 1..=size {
            let sum = dot(field, characteristic.make_contiguous(), &powers[1..]);
            characteristic.push_front(field.mul(field.sub(0, sum), field.inverse(k as u32)));
        }
        let factors = ModularPolynomial::new(field, characteristic.into()).squarefree_factors();
        let radical = factors.iter().fold(ModularPolynomial::one(field), |product, (_, factor)| product.times(factor));
        // Σ multiplicity·xₖ·radical(T)/(T - root) is the polynomial part of radical(T)·Σ trace(xₖTⁿ)/Tⁿ⁺¹.
        let numerator = |traces: &Vec<u32>| {
            let coefficients = (1..=radical.degree()).map(|n| dot(field, &radical.coefficients()[n..], traces));
            ModularPolynomial::new(field, coefficients.collect())
        };
        let numerators: Vec<_> = weighted.iter().map(numerator).collect();
        let part = |(multiplicity, polynomial): (usize, ModularPolynomial)| {
            let cofactor = radical.divided(&polynomial).quotient.scaled(multiplicity as u32);
            let scale = cofactor.inverse_modulo(&polynomial);
            let numerators = numerators.iter().map(|g| scale.times(g).divided(&polynomial).remainder).collect();
            Part { multiplicity, polynomial, numerators }
        };
        Ok(factors.into_iter().map(part).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Equations;

    #[test]
    fn parts_hold_the_roots_by_multiplicity() {
        let control = &Control::default();
        let mut basis = Groebner::from_seed(&Equations::parse(&["(x - 2)*(x - 3)^3", "y - x^2"]), 1, control).unwrap();
        let (field, parts) =
            (basis.field, Quotient::new(&mut basis, control).unwrap().parts(&[10, 1], control).unwrap());
        assert_eq!(parts.len(), 2);
        for (part, (multiplicity, x)) in parts.iter().zip([(1, 2), (3, 3)]) {
            assert_eq!(part.group(), Group { multiplicity, roots: 1 });
            assert_eq!(part.polynomial.coefficients(), [field.sub(0, 10 * x + x * x), 1]);
            assert_eq!(part.numerators, [x, x * x].map(|c| ModularPolynomial::new(field, vec![c])));
        }
    }
}
