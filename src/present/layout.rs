//! How much of a value is shown.

/// How much to show. The default shows everything.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Layout {
    /// Floats are cut to this many digits; by default they have all that they need to read back.
    pub digits: Option<usize>,
    /// Long tables are cut to this many rows.
    pub rows: Option<usize>,
    /// The width, in characters, that text should keep within.
    pub width: Option<usize>,
    /// The height, in lines, that a figure in text should keep within.
    pub height: Option<usize>,
}
