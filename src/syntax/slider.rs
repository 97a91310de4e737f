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
    pub(super) fn of(statement: &Expr, source: &Source) -> Option<Self> {
        let Kind::Assign(name, indices, value) = &statement.kind else { return None };
        let comment =
            source.text[statement.range.end..].lines().next()?.trim_start_matches([' ', ';']).strip_prefix('#')?;
        let setting = comment.trim().strip_prefix("slider ")?;
        let (span, is_logarithmic) = setting.strip_suffix("log").map_or((setting, false), |span| (span, true));
        let written: [&str; 2] = span.split_once("..")?.into();
        let [low, high] = written.map(|end| end.trim().parse::<f64>().ok().filter(|end| end.is_finite()));
        let (ends, own) = ([low?, high?], &source.text[value.range.clone()]);
        let is_sound = indices.is_empty() && ends[0] != ends[1] && (!is_logarithmic || ends[0].min(ends[1]) > 0.0);
        is_sound.then_some(Self {
            name: name.to_string(),
            range: source.place(&value.range).range,
            value: number(value).filter(|value| value.is_finite())?,
            ends,
            is_logarithmic,
            is_whole: [written[0], written[1], own].iter().all(|text| text.trim().parse::<i64>().is_ok()),
        })
    }
}
