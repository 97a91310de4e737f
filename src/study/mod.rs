//! Computed beside true: condition numbers, `compare` and `sweep`.
//!
//! ```
//! use resrepl::Control;
//! use resrepl::poly::{Polynomial, System};
//! use resrepl::study::{Options, Verdict, compare};
//!
//! // Four roots within 1e-5 of (1/3, 1/3), where the Jacobian matrix is 1e-5 times a rotation.
//! let system: System = "[x^2 + 1e-5*(3x + 4y)/5, y^2 + 1e-5*(3y - 4x)/5]".parse()?;
//! let (third, control): (Polynomial, _) = ("1/3".parse()?, Control::default());
//! let result = compare(&system.shifted(&[third.clone(), third], &control)?, &Options::default(), &control)?;
//!
//! // The eigenvalue's condition number is about the square of the root's, and the digits are lost.
//! let root = &result.roots[0];
//! assert!(root.root_cond.to_f64() < 2e5 && root.eig_cond.to_f64() > 1e9);
//! assert_eq!(root.attempts[1].verdict, Verdict::Inaccurate);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod audit;
mod compare;
mod conditioning;
mod constructions;
mod formulas;
mod norms;
mod rivals;
mod sweep;
mod verdict;

pub use audit::{Audit, AuditedRoot, audit};
pub use compare::{Attempt, ComparedRoot, Comparison, Route, compare};
pub use conditioning::{eigenvalue_condition, eigenvectors, rayleigh, root_condition};
pub use constructions::{Options, OutOfRange};
pub use sweep::{Sweep, SweepRow, sweep};
pub use verdict::Verdict;

pub(crate) use formulas::{eigenvalue_condition_formula, root_condition_formula};
pub(crate) use rivals::{Rivals, Tracked, TrackedSweep, compare_all, sweep_all};
pub(crate) use verdict::ACCURATE_WITHIN;
