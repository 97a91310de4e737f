//! The product as users meet it: through the language, the command and the terminal. One program, to link once.

mod algebra;
mod architecture;
mod command;
mod constructions;
mod diagnostics;
mod documents;
mod eigenproblems;
mod extremes;
mod files;
mod float_roots;
mod formulas;
mod hard_systems;
mod language;
mod library;
mod methods;
mod output;
mod problems;
#[cfg(unix)]
mod prompt;
mod release;
mod robustness;
mod scripting;
mod solve;
mod studies;
mod subdivision;
mod support;
