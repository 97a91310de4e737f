//! Files: their encodings, safe writing, and the formats of other solvers.

mod bertini;
mod expression;
mod files;
mod read;
mod text;
mod write;

pub(crate) use files::{from_home, is_same_file, read_stream, read_text, replaced_text, write_file};
pub(crate) use read::{Format, Misread, read_system};
pub(crate) use text::{decoded, normalized, superscript_digit};
pub(crate) use write::{csv, matrix_market, write_system};

/// The words of the language, which an unknown from a file cannot be called.
pub(crate) const RESERVED: [&str; 10] = ["and", "or", "not", "for", "in", "if", "else", "true", "false", "im"];
