//! Resultant methods for polynomial systems: exact and floating constructions side by side, and certified roots.
//!
//! Polynomials are built with operators, or parsed from text:
//!
//! ```
//! use resrepl::poly::{Polynomial, System};
//! use resrepl::{Control, solve};
//!
//! let [x, y] = ["x", "y"].map(Polynomial::symbol);
//! let circle = &x * &x + &y * &y - 1;
//! assert_eq!(circle, "x^2 + y^2 - 1".parse()?);
//!
//! let system = System::from_polynomials(vec![circle, x - 2 * y])?;
//! let solution = solve::solve(&system, &solve::Options::default(), &Control::default())?;
//! assert!(solution.complete && solution.real == 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`solve`] and [`study`] start with examples of their own. [`Session`] runs the `.res` language, and [`session`] has
//! what a front end needs beside it.

// What only the terminal and Jupyter use is left over in a browser.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

mod algebra;
mod control;
pub mod eigen;
mod error;
mod formats;
mod formula;
#[cfg(not(target_family = "wasm"))]
mod kernel;
mod lang;
mod limit;
pub mod matrix;
pub mod number;
mod order;
mod parallel;
pub mod poly;
mod present;
mod render;
#[cfg(not(target_family = "wasm"))]
mod repl;
pub mod resultant;
pub mod rootfind;
pub mod solve;
pub mod study;
mod syntax;
mod value;
mod web;

pub use control::{Control, Limit};
pub use error::{Error, Result};
pub use lang::Session;
#[cfg(not(target_family = "wasm"))]
pub use repl::run_command_line;
#[cfg(target_family = "wasm")]
pub use web::answer_page;

/// For unit tests, in PHCpack's syntax. They use no `Session`, so that most of the program is not compiled for them.
#[cfg(test)]
fn polynomials(texts: &[&str]) -> Vec<poly::Polynomial> {
    let file = format!("{}\n{};", texts.len(), texts.join(";"));
    formats::Format::Phc.read(&file, &Control::default()).unwrap().0.frame().polynomials()
}

pub mod session {
    //! All that a front end needs: events as they happen, cancellation, diagnostics with places, completion and help.
    //!
    //! ```
    //! use resrepl::Control;
    //! use resrepl::session::{Event, Layout, Session, Source};
    //!
    //! let (session, control, code) = (Session::default(), Control::default(), "p = x² − 1; p·p; 1/(p − p)");
    //! let program = Session::parse(Source::new("cell 1", code), &control)?;
    //! let (sender, shown) = std::sync::mpsc::channel();
    //! let outcome = session.execute(&program, &control, move |event| {
    //!     if let Event::Output(output) = event {
    //!         _ = sender.send(output.document(Layout::default())?.text());
    //!     }
    //!     Ok(())
    //! });
    //!
    //! // What came before the error has been shown, and has taken effect.
    //! assert_eq!(shown.try_recv()?, "x^4 - 2*x^2 + 1\n");
    //! assert!(session.is_defined("p"));
    //! let place = outcome.unwrap_err().place().unwrap();
    //! assert_eq!(&code[place.range], "(p − p)");
    //! # Ok::<(), Box<dyn std::error::Error>>(())
    //! ```

    pub use crate::control::Progress;
    pub use crate::lang::{Completion, Completions, Event, Session, Variable};
    pub use crate::present::{Document, Layout, Output};
    pub use crate::syntax::{Cause, Cell, Diagnostic, Passage, Place, Program, Source};
}
