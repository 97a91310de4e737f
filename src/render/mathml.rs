//! LaTeX from a user's comments as MathML that can hold nothing else.
//!
//! The converter is not trusted to escape its input. What it gives is parsed, and written again from lists of known
//! elements and attributes, so no character of it reaches a page unchecked.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use roxmltree::{Document, Node};

use super::markup::escaped;

/// Elements that hold only text.
const TOKENS: [&str; 4] = ["mi", "mn", "mo", "mtext"];
/// Elements that hold only elements.
const LAYOUTS: [&str; 21] = [
    "math",
    "menclose",
    "mfrac",
    "mmultiscripts",
    "mover",
    "mpadded",
    "mphantom",
    "mprescripts",
    "mroot",
    "mrow",
    "mspace",
    "msqrt",
    "mstyle",
    "msub",
    "msubsup",
    "msup",
    "mtable",
    "mtd",
    "mtr",
    "munder",
    "munderover",
];
const ATTRIBUTES: [&str; 22] = [
    "accent",
    "accentunder",
    "class",
    "depth",
    "display",
    "displaystyle",
    "form",
    "height",
    "largeop",
    "linethickness",
    "lspace",
    "mathvariant",
    "maxsize",
    "minsize",
    "movablelimits",
    "notation",
    "rspace",
    "scriptlevel",
    "stretchy",
    "style",
    "symmetric",
    "width",
];
/// The style properties that can only change the look of their own element.
const PROPERTIES: [&str; 8] = ["border", "color", "font", "justify-items", "math-", "padding", "text-align", "width"];

/// `None` if the text is not mathematics that can be shown.
pub(super) fn converted(latex: &str, displayed: bool) -> Option<String> {
    /// The converter recurses, so nesting is bounded by bounding all that can nest.
    const MOST_NESTING: usize = 200;
    const LONGEST: usize = 2000;
    // In a table, the converter lets a colour swallow the breaks between cells.
    let spoils_a_table = latex.contains(r"\begin") && latex.contains(r"\color");
    if spoils_a_table || latex.len() >= LONGEST || latex.matches(['{', '\\']).count() >= MOST_NESTING {
        return None;
    }
    let display = if displayed { MathDisplay::Block } else { MathDisplay::Inline };
    let converter = LatexToMathML::new(MathCoreConfig::default()).ok()?;
    rewritten(&converter.convert_with_local_state(latex, display).ok()?.mathml)
}

fn rewritten(mathml: &str) -> Option<String> {
    let (document, mut out) = (Document::parse(mathml).ok()?, String::new());
    write(document.root_element(), &mut out).map(|()| out)
}

fn is_harmless(name: &str, value: &str) -> bool {
    let is_known = |declaration: &str| PROPERTIES.iter().any(|property| declaration.trim().starts_with(property));
    ATTRIBUTES.contains(&name)
        && value.chars().all(|c| c.is_ascii_alphanumeric() || " #%+-.:;".contains(c))
        && (name != "style" || value.split_terminator(';').all(is_known))
}

fn write(element: Node, out: &mut String) -> Option<()> {
    let name = TOKENS.into_iter().chain(LAYOUTS).find(|known| *known == element.tag_name().name())?;
    out.extend(["<", name]);
    for attribute in element.attributes().filter(|attribute| is_harmless(attribute.name(), attribute.value())) {
        out.extend([" ", attribute.name(), "=\"", attribute.value(), "\""]);
    }
    out.push('>');
    for child in element.children() {
        match child.text().filter(|_| child.is_text()) {
            Some(text) if TOKENS.contains(&name) => out.push_str(&escaped(text)),
            Some(text) if text.trim().is_empty() => {}
            None if child.is_element() && !TOKENS.contains(&name) => write(child, out)?,
            _ => return None,
        }
    }
    out.extend(["</", name, ">"]);
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_known_elements_and_attributes_pass() {
        for inner in
            ["<script>f()</script>", "<mi><mi>x</mi></mi>", "<mtext><img/></mtext>", "<!-- a -->", "<mi>x", "loose"]
        {
            assert_eq!(rewritten(&format!("<math>{inner}</math>")), None, "{inner}");
        }
        let odd = r#"<math><mi onclick="f" href="a" style="position:fixed" class="a&quot;b" mathvariant="normal">&lt;</mi></math>"#;
        assert_eq!(rewritten(odd).unwrap(), r#"<math><mi mathvariant="normal">&lt;</mi></math>"#);
    }

    #[test]
    fn ordinary_mathematics_is_kept() {
        let formulas = [
            r"\operatorname{res}(f, g) < \sqrt[3]{x}",
            r"\begin{pmatrix} a & b \\ c & d \end{pmatrix}",
            r"\cancel{x} \text{ if } \color{red} y",
            r"\sum_{k=1}^n \hat{x}_k \, \mathbb{R}",
        ];
        assert!(formulas.iter().all(|latex| converted(latex, true).is_some()));
    }
}
