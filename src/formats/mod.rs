//! Files: their encodings, safe writing, and the formats of other solvers.

mod bertini;
mod files;
mod format;
mod msolve;
mod phc;
mod reader;
mod text;
mod unknowns;
mod write;

pub(crate) use files::{from_home, is_same_file, read_stream, read_text, replaced_text, write_file};
pub(crate) use format::Format;
pub(crate) use reader::Misread;
pub(crate) use text::{RESERVED, decoded, normalized, original_place, superscript_digit};
pub(crate) use write::{csv, matrix_market, write_system};
