//! A start system that follows the equations' sparsity: for each, a product of random linear forms in just enough
//! unknowns for every term of it to occur.

use std::f64::consts::TAU;

use super::lanes::{Lanes, Wide, spread};
use super::start::{Rows, StartSystem};
use crate::algebra::{Equations, Term};
use crate::matrix::{Lu, zeros};
use crate::number::{Complex, Real, Ring};

/// The coefficients of some of the homogeneous coordinates.
type LinearForm = Vec<(usize, Complex<f64>)>;

pub(super) struct Products {
    factors: Vec<Vec<LinearForm>>,
    /// For each root, which factor of each product vanishes there.
    choices: Vec<Vec<u8>>,
}

/// Tries to give `item` one of its allowed places, moving others aside (an augmenting path of a bipartite matching).
fn place(
    item: usize,
    allowed: &impl Fn(usize, usize) -> bool,
    holders: &mut [Option<usize>],
    tried: &mut [bool],
) -> bool {
    (0..holders.len()).any(|k| {
        let is_free = allowed(item, k)
            && !std::mem::replace(&mut tried[k], true)
            && holders[k].is_none_or(|other| place(other, allowed, holders, tried));
        if is_free {
            holders[k] = Some(item);
        }
        is_free
    })
}

/// Sets of unknowns, as many as the degree, such that each term takes its factors from different sets.
fn covering_sets(p: &[Term], degree: usize) -> Vec<u64> {
    let mut sets = vec![0u64; degree];
    for Term { exponents, .. } in p {
        let factors: Vec<usize> =
            (0..exponents.len()).flat_map(|k| std::iter::repeat_n(k, exponents[k] as usize)).collect();
        let mut holders = vec![None; degree];
        let allowed = |item: usize, set: usize| sets[set] >> factors[item] & 1 == 1;
        let left: Vec<usize> =
            (0..factors.len()).filter(|&item| !place(item, &allowed, &mut holders, &mut vec![false; degree])).collect();
        for (item, set) in left.into_iter().zip((0..degree).filter(|&set| holders[set].is_none())) {
            sets[set] |= 1 << factors[item];
        }
    }
    sets
}

/// Collects the choices of one set for each equation whose linear forms are independent; false once there are too many.
fn choose(
    sets: &[Vec<u64>],
    chosen: &mut Vec<u8>,
    holders: &[Option<usize>],
    all: &mut Vec<Vec<u8>>,
    budget: &mut f64,
) -> bool {
    let Some(options) = sets.get(chosen.len()) else {
        all.push(chosen.clone());
        *budget -= 1.0;
        return *budget > 0.0;
    };
    (0..options.len() as u8).all(|option| {
        /// Dead ends cost this fraction of a root, so that the search always ends soon.
        const DEAD_END: f64 = 0.01;
        *budget -= DEAD_END;
        chosen.push(option);
        let mut holders = holders.to_vec();
        let allowed =
            |equation: usize, unknown: usize| sets[equation][usize::from(chosen[equation])] >> unknown & 1 == 1;
        let fits = place(chosen.len() - 1, &allowed, &mut holders, &mut vec![false; sets.len()]);
        let goes_on = *budget > 0.0 && (!fits || choose(sets, chosen, &holders, all, budget));
        chosen.pop();
        goes_on
    })
}

impl Products {
    /// `None` if there would be more than `most` roots.
    pub fn new(equations: &Equations, mut most: f64, rng: &mut fastrand::Rng) -> Option<Self> {
        /// Beyond this, products of linear forms are too ill-conditioned to start from.
        const HIGHEST_DEGREE: u32 = 16;
        let (n, degrees) = (equations.unknowns, equations.degrees());
        if n >= u64::BITS as usize || degrees.iter().any(|&degree| degree > HIGHEST_DEGREE) {
            return None;
        }
        let sets: Vec<_> =
            equations.polynomials.iter().zip(&degrees).map(|(p, &degree)| covering_sets(p, degree as usize)).collect();
        let mut choices = Vec::new();
        if !choose(&sets, &mut Vec::new(), &vec![None; n], &mut choices, &mut most) {
            return None;
        }
        let mut form = |set: &u64| {
            let size = f64::from(set.count_ones() + 1).sqrt().recip();
            let coordinates = (0..=n).filter(|&k| k == n || set >> k & 1 == 1);
            coordinates.map(|k| (k, Complex::from_polar(size, TAU * rng.f64()))).collect()
        };
        Some(Self { factors: sets.iter().map(|sets| sets.iter().map(&mut form).collect()).collect(), choices })
    }
}

impl<T: Real + Copy> StartSystem<T> for Products {
    fn count(&self) -> f64 {
        self.choices.len() as f64
    }

    fn root(&self, number: usize) -> Vec<Complex<f64>> {
        let n = self.factors.len();
        let (mut matrix, mut root) = (zeros(n, n), vec![Complex::zero(); n]);
        for (i, (forms, &choice)) in self.factors.iter().zip(&self.choices[number]).enumerate() {
            for &(k, c) in &forms[usize::from(choice)] {
                if k == n { root[i] = -c } else { matrix[(i, k)] = c }
            }
        }
        Lu::new(matrix).solve(&mut root);
        root
    }

    fn add_to(&self, rows: Rows<T>) {
        add_products(&self.factors, rows);
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+fma", "x86_64+avx2+fma"))]
fn add_products<T: Real + Copy>(factors: &[Vec<LinearForm>], rows: Rows<T>) {
    let (n, Rows { point, s, gammas, entries, scratch }) = (factors.len(), rows);
    for ((row, forms), gamma) in entries.chunks_exact_mut(n + 3).zip(factors).zip(gammas) {
        // For each factor, the product of those before it and its own value.
        scratch.clear();
        let mut product = spread(gamma);
        for form in forms {
            let mut value = Wide::<T>::zero();
            for (k, c) in form {
                value.add_product(&point[*k], &spread(&Complex { re: T::from_f64(c.re), im: T::from_f64(c.im) }));
            }
            scratch.extend([product, value]);
            product = product.times(&value);
        }
        let mut later = Complex { re: *s, im: Lanes::zero() };
        for (form, [before, value]) in forms.iter().zip(scratch.as_chunks().0).rev() {
            let others = before.times(&later);
            for (k, c) in form {
                row[*k].add_product(&others, &spread(&Complex { re: T::from_f64(c.re), im: T::from_f64(c.im) }));
            }
            later = later.times(value);
        }
        row[n + 1] = product;
    }
}
