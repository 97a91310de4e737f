//! Hot loops, compiled for wider instruction sets and chosen at run time.
//!
//! Numbers on the heap gain nothing from that, so their loops are compiled only once. The job must be marked
//! `#[inline(always)]`, or it is left with the narrowest set.

use multiversion::multiversion;

use super::Ring;

/// For long loops over numbers of the type T.
#[inline(always)]
pub(crate) fn vectorized<T: Ring, R>(job: impl FnOnce() -> R) -> R {
    if T::IS_HARDWARE { widest(job) } else { job() }
}

/// For short ones, which gain little beyond the fused multiplication that double-doubles need.
#[inline(always)]
pub(crate) fn fused<T: Ring, R>(job: impl FnOnce() -> R) -> R {
    if T::IS_HARDWARE { with_fma(job) } else { job() }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+fma", "x86_64+avx2+fma"))]
fn widest<R, F: FnOnce() -> R>(job: F) -> R {
    job()
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn with_fma<R, F: FnOnce() -> R>(job: F) -> R {
    job()
}
