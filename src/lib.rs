//! Resultant methods for polynomial systems: exact and floating constructions side by side, and certified roots.
//!
//! [`Session`] runs the `.res` language. The modules below it know nothing of that language, and can be used directly:
//!
//! ```
//! use resrepl::number::Scalar;
//! use resrepl::poly::{Polynomial, Symbol, System};
//! use resrepl::{Control, solve};
//!
//! let [x, y] = ["x", "y"].map(|name| Polynomial::from(Symbol::new(name)));
//! let circle = &(&(&x * &x) + &(&y * &y)) - &Scalar::from(1).into();
//! let system = System::from_polynomials(vec![circle, &x - &y])?;
//! let solution = solve::solve(&system, &solve::Options::default(), &Control::default())?;
//! assert!(solution.complete && solution.real == 2);
//! # Ok::<(), resrepl::Error>(())
//! ```

mod control;
pub mod eigen;
mod error;
mod formats;
mod lang;
pub mod matrix;
pub mod number;
pub mod poly;
mod render;
mod repl;
pub mod resultant;
pub mod rootfind;
pub mod solve;
pub mod study;

pub use control::{Control, Limit};
pub use error::{Error, Result};
pub use lang::Session;
pub use repl::run_command_line;
