//! Start systems for path tracking: equations like the given ones, whose roots are known.

use std::f64::consts::TAU;

use super::equations::{Equations, Term};
use crate::matrix::{Lu, zeros};
use crate::number::{Complex, Ring};

/// The coefficients of some of the homogeneous coordinates.
pub(super) type LinearForm = Vec<(usize, Complex<f64>)>;

pub(super) enum Start {
    /// xᵢ^dᵢ - x₀^dᵢ, which has as many roots as Bézout's bound.
    Powers(Vec<u32>),
    /// For each equation, a product of random linear forms in just enough unknowns for every term of it to occur. The
    /// roots are given by which factor of each product vanishes.
    Products { factors: Vec<Vec<LinearForm>>, choices: Vec<Vec<u8>> },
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
    for (exponents, _) in p {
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
        // Dead ends cost a little too, so that the search always ends soon.
        *budget -= 0.01;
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

impl Start {
    /// Products if they have clearly fewer roots, and no more than `most`; they cost more to evaluate.
    pub fn new(equations: &Equations, most: f64, rng: &mut fastrand::Rng) -> Self {
        const HIGHEST_DEGREE: u32 = 16;
        let (n, degrees) = (equations.unknowns, equations.degrees());
        if n >= 64 || degrees.iter().any(|&degree| degree > HIGHEST_DEGREE) {
            return Self::Powers(degrees);
        }
        let sets: Vec<_> =
            equations.polynomials.iter().zip(&degrees).map(|(p, &degree)| covering_sets(p, degree as usize)).collect();
        let mut choices = Vec::new();
        if !choose(&sets, &mut Vec::new(), &vec![None; n], &mut choices, &mut most.min(0.6 * equations.bezout())) {
            return Self::Powers(degrees);
        }
        let mut form = |set: &u64| {
            let size = f64::from(set.count_ones() + 1).sqrt().recip();
            (0..=n)
                .filter(|&k| k == n || set >> k & 1 == 1)
                .map(|k| (k, Complex::from_polar(size, TAU * rng.f64())))
                .collect()
        };
        Self::Products { factors: sets.iter().map(|sets| sets.iter().map(&mut form).collect()).collect(), choices }
    }

    pub fn count(&self) -> f64 {
        match self {
            Self::Powers(degrees) => degrees.iter().copied().map(f64::from).product(),
            Self::Products { choices, .. } => choices.len() as f64,
        }
    }

    /// One root, in affine coordinates.
    pub fn root(&self, mut number: usize) -> Vec<Complex<f64>> {
        match self {
            Self::Powers(degrees) => {
                let root = |&degree: &u32| {
                    let turn = (number % degree as usize) as f64 / f64::from(degree);
                    number /= degree as usize;
                    Complex::from_polar(1.0, TAU * turn)
                };
                degrees.iter().map(root).collect()
            }
            Self::Products { factors, choices } => {
                let n = factors.len();
                let (mut matrix, mut root) = (zeros(n, n), vec![Complex::zero(); n]);
                for (i, (forms, &choice)) in factors.iter().zip(&choices[number]).enumerate() {
                    forms[usize::from(choice)]
                        .iter()
                        .for_each(|&(k, c)| if k == n { root[i] = -c } else { matrix[(i, k)] = c });
                }
                Lu::new(matrix).solve(&mut root);
                root
            }
        }
    }
}
