//! All the roots of a squarefree polynomial in one unknown.
//!
//! Some root of a polynomial f of degree n lies within n·|f/f′| of any point, so n disjoint discs hold one each. The
//! points come from Aberth's iteration: in doubles on f, then in doubles on a secular equation where f cancels too
//! much, and in software floats only for clusters.

mod clusters;
mod discs;
mod doubles;
mod isolation;
mod real;
mod secular;

pub(super) use discs::Univariate;
pub(super) use isolation::all_roots;
pub(super) use real::real_roots;
