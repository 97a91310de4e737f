//! One document tree, drawn as terminal text, LaTeX, HTML or a picture.

mod canvas;
mod document;
mod figure;
pub(crate) mod html;
pub(crate) mod latex;
pub(crate) mod markdown;
mod markup;
mod mathml;
mod names;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod print;
mod prose;
mod style;
pub(crate) mod svg;
pub(crate) mod text;
pub(crate) mod unicode;

pub(crate) use document::{Block, Column, Grid, Math, Role, Span, Table};
pub(crate) use figure::{Axis, Figure, Mark, Series};
pub(crate) use markup::printable;
pub(crate) use names::GREEK;
pub(crate) use style::{Style, folded_code, wrapped};
