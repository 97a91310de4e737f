//! Computed beside true: condition numbers, `compare` and `sweep`.

mod compare;
mod conditioning;
mod norms;
mod sweep;
mod verdict;

pub use compare::{Attempt, ComparedRoot, Comparison, Options, OutOfRange, Route, compare};
pub use conditioning::{eigenvalue_condition, eigenvectors, rayleigh, root_condition};
pub use sweep::{Sweep, SweepRow, sweep};
pub use verdict::{Audit, AuditedRoot, Verdict, audit};

pub(crate) use verdict::ACCURATE_WITHIN;
