//! Reports that list roots or eigenvalues.

use super::parts::{aside, number, plain, points, prose, rough};
use crate::eigen::Spectrum;
use crate::error::{counted, joined};
use crate::number::Scalar;
use crate::poly::Symbol;
use crate::present::layout::Layout;
use crate::render::{Block, Column, Role};
use crate::rootfind::FloatRoots;
use crate::solve::{Count, Proof, Root, Solution};

fn basis_of(proof: Proof) -> &'static str {
    match proof {
        Proof::Bound => "they reach Bézout's bound",
        Proof::Exact => "counted in exact arithmetic",
        Proof::Modular => "counted modulo two random primes that agree: very probable, not proved",
    }
}

/// The outcome where there is no list of roots.
fn no_list(dimension: i64, proof: Proof) -> Vec<Block> {
    let outcome = if dimension < 0 {
        "No root".to_owned()
    } else {
        format!("Infinitely many roots: a set of dimension {dimension}")
    };
    vec![
        Block::Prose(Role::Heading.of(format!("{outcome}."))),
        aside(format!("Proof: {} ({}).", proof.name(), basis_of(proof))),
    ]
}

fn tally(distinct: usize, total: Option<usize>) -> String {
    counted(distinct, "root")
        + &total
            .filter(|&total| total != distinct)
            .map_or(String::new(), |total| format!(" ({total} with multiplicity)"))
}

pub(super) fn count(count: &Count) -> Vec<Block> {
    let Some(distinct) = count.distinct().filter(|_| count.dimension == 0) else {
        return no_list(count.dimension, count.proof);
    };
    let groups =
        count.multiplicities.iter().map(|(multiplicity, roots)| format!("{roots} of multiplicity {multiplicity}"));
    let detail =
        if count.total() == Some(distinct) { ", all simple".to_owned() } else { format!(": {}", joined(groups)) };
    vec![
        Block::Prose(Role::Heading.of(format!("{}{detail}.", tally(distinct, count.total())))),
        aside(format!("Proof: {} ({}).", count.proof.name(), basis_of(count.proof))),
    ]
}

pub(super) fn solution(solution: &Solution, layout: Layout) -> Vec<Block> {
    if solution.dimension != 0 {
        let unknowns = aside(format!("The unknowns are {}.", joined(&solution.variables)));
        return no_list(solution.dimension, solution.proof)
            .into_iter()
            .chain((solution.dimension > 0).then_some(unknowns))
            .collect();
    }
    let (listed, proof) = (&solution.roots, solution.proof);
    let selected =
        if listed.len() < solution.distinct { format!("; {} selected", listed.len()) } else { String::new() };
    let mut blocks = if solution.complete {
        let heading = format!("{}, {} real{selected}.", tally(solution.distinct, solution.total), solution.real);
        vec![
            Block::Prose(Role::Heading.of(heading)),
            aside(format!("Each is certified, and they are all. Proof: {} ({}).", proof.name(), basis_of(proof))),
        ]
    } else {
        let of = solution.total.map_or(String::new(), |total| format!(", of {total} with multiplicity"));
        vec![Block::Prose(
            Role::Bad.of(format!("Not complete: {} certified{of}{selected}.", counted(solution.distinct, "root"))),
        )]
    };
    let (multiple, boundary) =
        (listed.iter().any(|root| root.multiplicity > 1), listed.iter().any(|root| root.on_boundary));
    // Fewer digits would not lie within the radius, so `layout.digits` does not apply.
    let row = |root: &Root| {
        let exact = root
            .exact
            .as_ref()
            .map(|point| point.iter().map(|x| Scalar::from(x.clone()).to_string()).collect::<Vec<_>>());
        let radius =
            if exact.is_some() { Role::Good.of("exact") } else { plain(rough(&root.radius).replace("1.0e", "1e")) };
        let cells = [
            Some(radius),
            multiple.then(|| plain(root.multiplicity)),
            Some(plain(rough(&root.cond))),
            boundary.then(|| Role::Doubtful.of(if root.on_boundary { "on the boundary?" } else { "" })),
        ];
        (
            exact.unwrap_or_else(|| root.point.iter().map(|z| number(z, None)).collect()),
            cells.into_iter().flatten().collect(),
        )
    };
    let columns = [
        Some(Column::right("radius")),
        multiple.then(|| Column::right("mult")),
        Some(Column::right("cond")),
        boundary.then(|| Column::left("")),
    ];
    blocks.extend(points(
        &solution.variables,
        columns.into_iter().flatten().collect(),
        listed.iter().map(row).collect(),
        layout,
    ));
    blocks
}

pub(super) fn float_roots(result: &FloatRoots, layout: Layout) -> Vec<Block> {
    let method = if result.subdivided {
        "subdivision and local Bézout matrices".to_owned()
    } else {
        format!("the {} matrix", result.options.construction.kind)
    };
    let heading = format!("{}, by {method} at {} bits.", counted(result.roots.len(), "point"), result.options.bits);
    let reasons: Vec<_> = result
        .discarded
        .reasons()
        .iter()
        .filter(|reason| reason.1 > 0)
        .map(|(name, count)| format!("{count} {}", name.replace('_', " ")))
        .collect();
    let discarded = if reasons.is_empty() { String::new() } else { format!(" Discarded: {}.", joined(reasons)) };
    let row = |root: &crate::rootfind::FloatRoot| {
        (
            root.point.iter().map(|z| number(z, layout.digits)).collect(),
            vec![plain(rough(&root.residual)), plain(rough(&root.cond))],
        )
    };
    let mut blocks = vec![
        Block::Prose(Role::Heading.of(heading)),
        aside(format!("Not certified: roots may be missing, and points may be false.{discarded}")),
    ];
    blocks.extend(points(
        &result.variables,
        vec![Column::right("residual"), Column::right("cond")],
        result.roots.iter().map(row).collect(),
        layout,
    ));
    blocks
}

pub(super) fn spectrum(spectrum: &Spectrum, variable: Symbol, layout: Layout) -> Vec<Block> {
    let heading = format!(
        "{} and {} infinite, at {} bits.",
        counted(spectrum.finite.len(), "finite eigenvalue"),
        spectrum.infinite,
        spectrum.bits
    );
    let mut blocks = vec![Block::Prose(Role::Heading.of(heading))];
    if spectrum.unconverged > 0 {
        blocks.push(Block::Prose(Role::Bad.of(format!("{} more finite could not be computed.", spectrum.unconverged))));
    }
    if !spectrum.artificial.is_empty() {
        blocks.push(prose(format!(
            "The projection to rank {} made {} more, marked below.",
            spectrum.normal_rank,
            spectrum.artificial.len()
        )));
    }
    let marked = spectrum
        .finite
        .iter()
        .map(|pair| (pair, ""))
        .chain(spectrum.artificial.iter().map(|pair| (pair, "artificial")));
    let rows = marked.map(|(pair, mark)| {
        (vec![number(&pair.value, layout.digits)], vec![plain(rough(&pair.cond)), Role::Doubtful.of(mark)])
    });
    blocks.extend(points(&[variable], vec![Column::right("cond"), Column::left("")], rows.collect(), layout));
    blocks
}
