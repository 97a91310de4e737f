//! Figures as PNG and PDF, drawn from their SVG with an embedded font.

use resvg::{tiny_skia, usvg};

use super::{Figure, svg};
use crate::error::{Error, Result};
use crate::order::distinct_in_order;

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::failed(format!("the picture could not be drawn: {cause}"))
}

fn tree(figure: &Figure) -> Result<usvg::Tree> {
    let mut options = usvg::Options::default();
    options.fontdb_mut().load_font_data(dejavu::sans::regular().to_vec());
    usvg::Tree::from_str(&svg::draw(figure), &options).map_err(failed)
}

/// The characters of a figure's texts that the font has no glyph for.
pub(crate) fn missing_letters(figure: &Figure) -> Vec<String> {
    let Ok(font) = ttf_parser::Face::parse(dejavu::sans::regular(), 0) else { return Vec::new() };
    let labels = figure.axes.iter().map(|axis| &axis.label).chain(figure.series.iter().map(|series| &series.label));
    let letters = labels.chain([&figure.title]).flat_map(|text| text.chars());
    distinct_in_order(letters.filter(|&c| !c.is_control() && font.glyph_index(c).is_none()).map(String::from))
}

/// At twice the size, which is sharp on a projector.
pub(crate) fn png(figure: &Figure) -> Result<Vec<u8>> {
    let tree = tree(figure)?;
    let size = tree.size().to_int_size();
    let mut pixels =
        tiny_skia::Pixmap::new(2 * size.width(), 2 * size.height()).ok_or_else(|| failed("it is too large"))?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(2.0, 2.0), &mut pixels.as_mut());
    pixels.encode_png().map_err(failed)
}

/// About as wide as a slide or a page of LaTeX.
pub(crate) fn pdf(figure: &Figure) -> Result<Vec<u8>> {
    const DOTS_PER_INCH: f32 = 180.0;
    let page = svg2pdf::PageOptions { dpi: DOTS_PER_INCH };
    svg2pdf::to_pdf(&tree(figure)?, svg2pdf::ConversionOptions::default(), page).map_err(failed)
}
