//! A document in the media that a notebook shows.

use serde_json::{Value as Json, json};

use crate::present::{Document, Layout};

pub(super) const LAYOUT: Layout = Layout { digits: None, rows: Some(40), width: Some(110), height: None };

/// Plain text, and beside it the one richer form that suits the document best.
pub(super) fn bundle(document: &Document) -> Json {
    /// Typeset mathematics of this kind is not broken into lines.
    const LONGEST_FORMULA: usize = 200;
    /// A browser would stall on more.
    const LARGEST_PAGE: usize = 2_000_000;
    let text = document.text();
    let mut data = json!({ "text/plain": text.trim_end() });
    if let Some(svg) = document.svg() {
        data["image/svg+xml"] = svg.into();
    } else if let Some(latex) = document.formula().filter(|_| text.len() <= LONGEST_FORMULA) {
        data["text/latex"] = format!(r"$\displaystyle {latex}$").into();
    } else if let Some(html) = document.styled_html().filter(|html| html.len() <= LARGEST_PAGE) {
        data["text/html"] = html.into();
    }
    data
}
