//! Numbers that a script marks to be dragged, as in `σ = 1e-3  # slider 1e-9..1e-1 log`.

use std::ops::Range;

use super::ast::{Expr, Kind, Operator};
use super::source::Source;

#[derive(Debug, PartialEq)]
pub(crate) struct Slider {
    pub name: String,
    /// Of the number, in the text as it was written.
    pub range: Range<usize>,
    pub value: f64,
    pub ends: [f64; 2],
    pub is_logarithmic: bool,
    /// Whether both ends and the value are written as whole numbers.
    pub is_whole: bool,
}

/// A number with any sign, or a fraction of two.
fn number(expr: &Expr) -> Option<f64> {
    match &expr.kind {
        Kind::Number(x) => Some(x.to_f64()),
        Kind::Negate(inner) => Some(-number(inner)?),
        Kind::Chain(above, rest) if let [(Operator::Divide, below)] = &rest[..] => {
            Some(number(above)? / number(below)?)
        }
        _ => None,
    }
}

impl Slider {
    /// Nothing if the statement has no mark, and a note for the user if its mark is faulty.
    pub(super) fn of(statement: &Expr, source: &Source) -> Option<Result<Self, String>> {
        let Kind::Assign(name, indices, value) = &statement.kind else { return None };
        let comment =
            source.text[statement.range.end..].lines().next()?.trim_start_matches([' ', ';']).strip_prefix('#')?;
        let setting = comment.trim().strip_prefix("slider").filter(|rest| !rest.starts_with(char::is_alphabetic))?;
        let slider = match number(value).filter(|number| number.is_finite() && indices.is_empty()) {
            Some(number) => Self::new(name.to_string(), number, &value.range, setting, source),
            None => Err("only a name that is given a plain number can have one"),
        };
        Some(slider.map_err(|cause| format!("`{name}` has no slider: {cause}")))
    }

    fn new(
        name: String,
        value: f64,
        range: &Range<usize>,
        setting: &str,
        source: &Source,
    ) -> Result<Self, &'static str> {
        const FORM: &str = "write two different ends, as in `# slider 0..10` or `# slider 1e-9..1 log`";
        let (span, is_logarithmic) = setting.strip_suffix("log").map_or((setting, false), |span| (span, true));
        let written: [&str; 2] = span.split_once("..").ok_or(FORM)?.into();
        let ends = match written.map(|end| end.trim().parse::<f64>().ok().filter(|end| end.is_finite())) {
            [Some(first), Some(last)] if first != last => [first, last],
            _ => return Err(FORM),
        };
        if is_logarithmic && ends[0].min(ends[1]) <= 0.0 {
            return Err("with `log`, both ends must be positive");
        }
        let numbers = [written[0], written[1], &source.text[range.clone()]];
        let is_whole = numbers.iter().all(|text| text.trim().parse::<i64>().is_ok());
        Ok(Self { name, range: source.place(range).range, value, ends, is_logarithmic, is_whole })
    }
}
