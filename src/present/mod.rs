//! Turns values into documents: reports, tables, plots and JSON. It knows no evaluator.

pub(crate) mod export;
mod json;
mod layout;
mod output;
pub(crate) mod plot;
mod report;
mod show;

pub use layout::Layout;
pub use output::{Document, Output};

pub(crate) use show::{cell, label, show, summary, written};
