//! Reports that list roots or eigenvalues.

use super::parts::{aside, number, plain, points, prose, rough};
use crate::eigen::Spectrum;
use crate::error::{counted, joined};
use crate::number::{Exact, Float, Interval, Ring, Scalar};
use crate::poly::Symbol;
use crate::present::layout::Layout;
use crate::render::{Block, Column, Role};
use crate::rootfind::FloatRoots;
use crate::solve::{Count, Obstacle, Proof, Root, Solution, Undecided};

fn basis_of(proof: Proof) -> &'static str {
    match proof {
        Proof::Bound => "they reach Bézout's bound",
        Proof::Exact => "counted in exact arithmetic",
        Proof::Modular => "counted modulo two random primes that agree: very probable, not proved",
        Proof::Subdivision => "interval arithmetic rules out the rest of the box",
    }
}

/// The outcome where there is no list of roots.
fn no_list(dimension: i64, proof: Proof, is_real: bool) -> Vec<Block> {
    let outcome = match (dimension < 0, is_real) {
        (true, false) => "No root".to_owned(),
        (true, true) => "No real root".to_owned(),
        (false, false) => format!("Infinitely many roots: a set of dimension {dimension}"),
        (false, true) => {
            format!("Not decided: as polynomials, the equations have a set of complex roots of dimension {dimension}")
        }
    };
    vec![
        Block::Prose(Role::Heading.of(format!("{outcome}."))),
        aside(format!("Proof: {} ({}).", proof.name(), basis_of(proof))),
    ]
}

/// Says in the heading which angles stand for all their turns.
pub(super) fn with_angles(mut blocks: Vec<Block>, angles: &[Symbol]) -> Vec<Block> {
    if let (Some(Block::Prose(heading)), [_, ..]) = (blocks.first_mut(), angles) {
        heading.text = format!("{}, for {} in (-π, π].", heading.text.trim_end_matches('.'), joined(angles));
    }
    blocks
}

fn tally(distinct: usize, total: Option<usize>, is_real: bool) -> String {
    counted(distinct, if is_real { "real root" } else { "root" })
        + &total
            .filter(|&total| total != distinct)
            .map_or(String::new(), |total| format!(" ({total} with multiplicity)"))
}

pub(super) fn count(count: &Count) -> Vec<Block> {
    let Some(distinct) = count.distinct().filter(|_| count.dimension == 0) else {
        return no_list(count.dimension, count.proof, count.is_real);
    };
    let groups =
        count.multiplicities.iter().map(|(multiplicity, roots)| format!("{roots} of multiplicity {multiplicity}"));
    let detail =
        if count.total() == Some(distinct) { ", all simple".to_owned() } else { format!(": {}", joined(groups)) };
    vec![
        Block::Prose(Role::Heading.of(format!(
            "{}{}{detail}.",
            tally(distinct, count.total(), count.is_real),
            if count.is_general { " for general parameters" } else { "" }
        ))),
        aside(format!("Proof: {} ({}).", count.proof.name(), basis_of(count.proof))),
    ]
}

pub(super) fn solution(solution: &Solution, layout: Layout) -> Vec<Block> {
    if solution.dimension != 0 {
        let mut blocks = no_list(solution.dimension, solution.proof, solution.is_real);
        if solution.dimension > 0 {
            blocks.push(aside(format!("The unknowns are {}.", joined(&solution.variables))));
            blocks.extend(isolated(solution, layout));
        }
        return blocks;
    }
    let (listed, proof) = (&solution.roots, solution.proof);
    let selected =
        if listed.len() < solution.distinct { format!("; {} selected", listed.len()) } else { String::new() };
    let basis =
        if proof == Proof::Bound && solution.is_sparse { "they reach the mixed volume" } else { basis_of(proof) };
    let mut blocks = if solution.complete {
        let real = if solution.is_real { String::new() } else { format!(", {} real", solution.real) };
        let heading = format!("{}{real}{selected}.", tally(solution.distinct, solution.total, solution.is_real));
        vec![
            Block::Prose(Role::Heading.of(heading)),
            aside(format!("Each is certified, and they are all. Proof: {} ({basis}).", proof.name())),
        ]
    } else {
        let of = solution.total.map_or(String::new(), |total| format!(", of {total} with multiplicity"));
        vec![Block::Prose(
            Role::Bad.of(format!("Not complete: {} certified{of}{selected}.", counted(solution.distinct, "root"))),
        )]
    };
    blocks.extend(table(&solution.variables, listed, layout));
    blocks.extend(undecided(solution, layout));
    blocks
}

fn isolated(solution: &Solution, layout: Layout) -> Vec<Block> {
    let (listed, noun) = (&solution.isolated, if solution.is_real { "real root" } else { "root" });
    let basis = |proof: Proof| format!("Proof: {} ({}).", proof.name(), basis_of(proof));
    let (heading, detail) = match (solution.isolated_proof, listed.len()) {
        (Some(proof), 0) if proof == solution.proof => {
            return vec![aside(format!("No isolated {noun} is found beside it."))];
        }
        (Some(proof), 0) => return vec![aside(format!("No isolated {noun} is found beside it. {}", basis(proof)))],
        (None, 0) => return vec![aside("Whether there are isolated roots beside it is not known.")],
        (Some(proof), count) => (
            count,
            format!("Each is certified as a root. That they are the isolated ones rests on a count. {}", basis(proof)),
        ),
        (None, count) => (count, "Each is certified as a root, but there may be more.".to_owned()),
    };
    let heading =
        Block::Prose(Role::Heading.of(format!("Beside it, {}.", counted(heading, &format!("isolated {noun}")))));
    [heading, aside(detail)].into_iter().chain(table(&solution.variables, listed, layout)).collect()
}

fn table(variables: &[Symbol], listed: &[Root], layout: Layout) -> Vec<Block> {
    let (multiple, boundary) =
        (listed.iter().any(|root| root.multiplicity > 1), listed.iter().any(|root| root.on_boundary));
    // Fewer digits would not lie within the radius, so `layout.digits` does not apply.
    let is_rational =
        |point: &&Vec<Exact>| point.iter().flat_map(Exact::surds).all(|surd| surd.radicand == Ring::one());
    let closed_form =
        |root: &Root| root.formulas.as_ref().filter(|_| root.exact.as_ref().filter(is_rational).is_none()).map(joined);
    let has_closed_forms = listed.iter().any(|root| closed_form(root).is_some());
    let row = |root: &Root| {
        let exact = root
            .exact
            .as_ref()
            .filter(is_rational)
            .map(|point| point.iter().map(|x| Scalar::from(x.clone()).to_string()).collect::<Vec<_>>());
        let radius =
            if exact.is_some() { Role::Good.of("exact") } else { plain(rough(&root.radius).replace("1.0e", "1e")) };
        let cells = [
            Some(radius),
            multiple.then(|| plain(root.multiplicity)),
            Some(plain(rough(&root.cond))),
            has_closed_forms.then(|| plain(closed_form(root).unwrap_or_default())),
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
        has_closed_forms.then(|| Column::left("exactly")),
        boundary.then(|| Column::left("")),
    ];
    points(variables, columns.into_iter().flatten().collect(), listed.iter().map(row).collect(), layout)
        .into_iter()
        .collect()
}

/// One line for each box in which nothing could be proved.
fn undecided(solution: &Solution, layout: Layout) -> Vec<Block> {
    let line = |Undecided { sides, obstacle }: &Undecided| {
        let sides = solution.variables.iter().zip(sides).map(|(x, [low, high])| format!("{x} from {low} to {high}"));
        let cause = match obstacle {
            Obstacle::Curve if solution.variables.len() == 1 => {
                "probably a whole stretch of roots, or of values too small to tell from 0"
            }
            Obstacle::Curve => "probably a curve of roots, along which the equations are dependent",
            Obstacle::MultipleRoot => "probably a multiple root",
            Obstacle::NotSmooth => "the equations are not smooth there, as at a pole or at the edge of a domain",
            Obstacle::Limit => "the search reached its limit",
        };
        Block::Prose(Role::Doubtful.of(format!("Undecided for {}: {cause}.", joined(sides))))
    };
    let (all, shown) = (&solution.undecided, layout.rows.unwrap_or(usize::MAX));
    let rest =
        (all.len() > shown).then(|| aside(format!("… and {} more; print(ans) shows them all.", all.len() - shown)));
    let elsewhere =
        (!all.is_empty()).then(|| aside("Everywhere else in the box, it is proved that there is no other root."));
    all.iter().take(shown).map(line).chain(rest).chain(elsewhere).collect()
}

pub(super) fn float_roots(result: &FloatRoots, layout: Layout) -> Vec<Block> {
    let method = match (&result.tiling, result.zooms) {
        (Some(tiling), _) => format!("subdivision into {} and local Cayley matrices", counted(tiling.count, "piece")),
        (None, 0) => result.options.construction.kind.noun(),
        (None, zooms) => format!("{} and {}", result.options.construction.kind.noun(), counted(zooms, "zoom")),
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
    let unresolved = result.tiling.iter().flat_map(|tiling| &tiling.unresolved);
    blocks.extend(unresolved.take(layout.rows.unwrap_or(usize::MAX)).map(|sides| {
        let ends = |side: &Interval<f64>| [side.low, side.high].map(|end| Float::from(end).to_digits(9));
        let sides = result.variables.iter().zip(sides).map(|(x, side)| format!("{x} from {}", ends(side).join(" to ")));
        Block::Prose(Role::Doubtful.of(format!("Unresolved for {}.", joined(sides))))
    }));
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
