//! The roots of a system, by way of simpler systems where there are any, and else by a search.

use std::sync::Arc;

use super::count::{by_primes, count_piece};
use super::enclosure::{Enclosure, groups};
use super::proof::Proof;
use super::roots::Roots;
use super::search::Search;
use super::simplify::{Cases, Piece, Step};
use super::source::{Source, Sourced, paired};
use super::univariate::{Univariate, all_roots, real_roots};
use crate::algebra::{Equations, Term};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::poly::Polynomial;

/// If `only_real`, the other roots may be counted and left out.
pub(super) fn find(piece: &Piece, only_real: bool, control: &Control) -> Result<Roots> {
    let mut roots = match piece.step(control)? {
        Some(Step::NoRoot) => Roots::new(-1, Proof::Exact),
        Some(Step::NoEquation) => Roots::new(piece.unknowns.len() as i64, Proof::Exact),
        Some(Step::Univariate(parts)) => of_one_unknown(piece, &parts, only_real, control)?,
        Some(Step::Blocks(blocks)) => of_blocks(piece, &blocks, control)?,
        Some(Step::Substituted(values, rest)) => {
            find(&rest, false, control)?.extended(&rest, &values, piece, control)?
        }
        Some(Step::Fewer(fewer)) => find(&fewer, false, control)?.weighted(1),
        Some(Step::Cases(cases)) if let Some(roots) = of_cases(piece, &cases, control)? => roots,
        Some(Step::Cases(_)) | None => searched(piece, control)?,
    };
    if piece.is_square() && roots.dimension == 0 && roots.list.len() as f64 == piece.bezout() && roots.stopped.is_none()
    {
        roots.proof = Proof::Bound;
    }
    Ok(roots)
}

fn of_one_unknown(piece: &Piece, parts: &[(Polynomial, u32)], only_real: bool, control: &Control) -> Result<Roots> {
    /// Below this degree all the roots take milliseconds.
    const LONG: usize = 100;
    let total = parts.iter().map(|(p, power)| p.total_degree() as usize * *power as usize).sum();
    let mut all = Roots { total: Some(total), ..Roots::new(0, Proof::Exact) };
    if all.unless_stopped(control.allow(Limit::Roots, total as f64))?.is_none() {
        return Ok(all);
    }
    for (p, power) in parts {
        let (degree, multiplicity) = (p.total_degree() as usize, *power as usize);
        let f = Arc::new(Univariate::new(Term::dense(&Equations::terms_of(p, &piece.unknowns)?)));
        let may_skip =
            only_real && degree >= LONG && piece.equations.iter().flat_map(Polynomial::scalars).all(|c| c.is_real());
        let real = if may_skip { real_roots(&f, control) } else { Ok(None) };
        let found = real.and_then(|real| real.map_or_else(|| all_roots(&f, control), Ok));
        let Some(found) = all.unless_stopped(found)? else { continue };
        let skipped = degree - found.len();
        all.skipped = [all.skipped[0] + skipped, all.skipped[1] + skipped * multiplicity];
        let sourced: Vec<_> = found.into_iter().map(|root| Sourced::new(root, Source::Univariate(f.clone()))).collect();
        let sourced = if p.scalars().all(|c| c.is_real()) { paired(sourced) } else { sourced }.into_iter();
        let is_whole = piece.equations == std::slice::from_ref(p);
        all.list.extend(sourced.map(|root| if is_whole { root } else { root.with_multiplicity(multiplicity) }));
    }
    Ok(all)
}

fn of_blocks(piece: &Piece, blocks: &[Piece], control: &Control) -> Result<Roots> {
    // Beside a block with too few equations no root is isolated, so only the dimensions are wanted.
    if blocks.iter().any(|block| block.equations.len() < block.unknowns.len()) {
        let count = count_piece(piece, control)?;
        return Ok(Roots::new(count.dimension, count.proof));
    }
    let mut each = Vec::new();
    for block in blocks {
        match find(block, false, control)? {
            none @ Roots { dimension: -1, .. } => return Ok(none),
            roots => each.push(roots),
        }
    }
    Roots::product(&each, blocks, piece, control)
}

/// `None` if a root of one case might lie on a curve of another.
fn of_cases(piece: &Piece, cases: &Cases, control: &Control) -> Result<Option<Roots>> {
    let mut all = Roots::new(-1, Proof::Exact);
    for (weight, case) in cases {
        let roots = find(case, false, control)?.weighted(*weight);
        if cases.len() > 1 && (roots.dimension > 0 || roots.stopped.is_some()) {
            return Ok(None);
        }
        all.rely_on(&roots);
        all.dimension = all.dimension.max(roots.dimension);
        all.total = all.total.zip(roots.total).map(|(a, b)| a.saturating_add(b));
        all.list.extend(roots.list);
    }
    if all.unless_stopped(control.allow(Limit::Roots, all.total.unwrap_or(0) as f64))?.is_none() {
        all.list.clear();
    } else if cases.len() > 1 {
        merge(&mut all, piece, control)?;
    }
    Ok(Some(all))
}

/// Makes one root of those that several cases have. Their boxes always meet, so once the groups of boxes that meet are
/// as many as the distinct roots, each group is one root.
fn merge(all: &mut Roots, piece: &Piece, control: &Control) -> Result<()> {
    /// Boxes that still meet at this accuracy are worth a count.
    const SUSPICIOUS: u32 = 256;
    let (mut accuracy, mut distinct) = (SUSPICIOUS / 2, None);
    loop {
        let groups = groups(&all.list.iter().map(|root| root.enclosure.clone()).collect::<Vec<Enclosure>>());
        if groups.len() < all.list.len() && accuracy > SUSPICIOUS && distinct.is_none() {
            (distinct, all.proof) = (by_primes(piece, control)?.distinct(), Proof::Modular);
        }
        if groups.len() >= distinct.unwrap_or(all.list.len()).min(all.list.len()) {
            let sum = |group: &Vec<usize>| group.iter().map(|&k| all.list[k].enclosure.multiplicity).sum();
            all.list = groups.iter().map(|group| all.list[group[0]].clone().with_multiplicity(sum(group))).collect();
            return Ok(());
        }
        control.allow(Limit::Precision, accuracy.into())?;
        for k in groups.into_iter().filter(|group| group.len() > 1).flatten() {
            all.list[k].enclosure = all.list[k].refined(accuracy, control)?;
        }
        accuracy *= 2;
    }
}

fn searched(piece: &Piece, control: &Control) -> Result<Roots> {
    let system = piece.system()?;
    let equations = Equations::new(&system)?;
    let mut search = Search::new(&system, &equations, control);
    let mut outcome = search.begin();
    if outcome == Ok(false)
        && let Some(cases) = piece.factored(control)?
        && let Some(roots) = of_cases(piece, &cases, control)?
    {
        return Ok(roots);
    }
    outcome = outcome.and_then(|_| search.persist().map(|()| true));
    let (mut roots, intersections) = search.into_roots(outcome.err())?;
    for (multiplicity, equations) in intersections {
        let part = find(&Piece::new(equations, piece.unknowns.clone()), false, control)?.weighted(multiplicity);
        roots.rely_on(&part);
        roots.list.extend(part.list);
    }
    Ok(roots)
}
