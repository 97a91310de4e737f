//! Every root of a system: counted exactly, found cheaply, and certified.
//!
//! `docs/solve.md` describes the method, and what each kind of proof rests on.
//!
//! ```
//! use resrepl::Control;
//! use resrepl::solve::{Options, Proof, solve};
//!
//! let system = "[x^2 + y^2 = 1, y = x^2]".parse()?;
//! let solution = solve(&system, &Options::default(), &Control::default())?;
//! assert!(solution.complete && solution.proof == Proof::Bound);
//! assert_eq!((solution.distinct, solution.real), (4, 2));
//!
//! // The real roots come first, and there y is the golden ratio less 1.
//! let y = solution.roots[0].point[1].re.to_f64();
//! assert!((y - (5f64.sqrt() - 1.0) / 2.0).abs() < 1e-15);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod boxes;
mod candidate;
mod cells;
mod census;
mod certify;
mod condition;
mod constants;
mod count;
mod decimals;
mod enclosure;
mod family;
mod find;
mod finish;
mod found;
mod general;
mod paths;
mod represented;
mod roots;
mod simplify;
mod source;
mod univariate;

mod lifted;
mod mapping;
mod parametric;
mod plain;
mod precondition;
mod proof;
mod quadratic;
mod radicals;
mod rational;
mod reduction;
mod search;
mod solution;
mod task;
mod tracking;

pub use count::{Count, count};
pub use proof::Proof;
pub use solution::{Options, Root, Solution, solve};

pub(crate) use cells::mixed_volume;
pub(crate) use certify::refined_root;
pub(crate) use general::{Answer, count_problem, solve_problem};
pub(crate) use parametric::{GeneralRoot, Implicit, Parametric};
pub(crate) use plain::path_ends;
pub(crate) use solution::{Obstacle, Undecided};
pub(crate) use task::Request;
