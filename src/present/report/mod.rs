//! Results as reports: the counts first, then the evidence.

mod parametric;
mod parts;
mod rivals;
mod roots;
mod studies;

use super::layout::Layout;
use crate::render::Block;
use crate::value::Origin;

pub(super) fn blocks(origin: &Origin, layout: Layout) -> Vec<Block> {
    match origin {
        Origin::Plain | Origin::Table(_) => Vec::new(),
        Origin::Count(count) => roots::with_angles(roots::count(count), &count.principal),
        Origin::Parametric(general) => parametric::blocks(general),
        Origin::Solution(solution) => roots::with_angles(roots::solution(solution, layout), &solution.principal),
        Origin::FloatRoots(result) => roots::float_roots(result, layout),
        Origin::Spectrum(spectrum, variable) => roots::spectrum(spectrum, *variable, layout),
        Origin::Comparison(comparison) => studies::comparison(comparison, layout),
        Origin::Sweep(sweep) => studies::sweep(sweep),
        Origin::Audit(audit) => studies::audit(audit, layout),
        Origin::Comparisons(all) => rivals::comparisons(all),
        Origin::Sweeps(all) => rivals::sweeps(all),
    }
}
