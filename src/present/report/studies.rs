//! Reports that set computed values beside true ones.

use super::parts::{aside, cut, number, plain, points, prose, rough};
use crate::error::{counted, joined};
use crate::number::{Complex, Entry, Field, Float, Real, Ring};
use crate::present::layout::Layout;
use crate::render::{Block, Column, Role, Span, Table};
use crate::study::{ACCURATE_WITHIN, Audit, ComparedRoot, Comparison, Sweep, SweepRow, Verdict};

pub(super) const ROUTES: [&str; 2] = ["built exactly", "built in floats"];

pub(super) const SATURATED: &str = "Saturated: the predicted error has reached the spacing of the roots, so some eigenvalue is always about that near.";

pub(super) fn judged(verdict: Verdict, word: &str) -> Span {
    [Role::Good, Role::Doubtful, Role::Bad][verdict as usize].of(word)
}

pub(super) fn error(error: Option<&Float>) -> Span {
    plain(error.map_or("none".to_owned(), rough))
}

const FEWEST_DIGITS: usize = 2;

/// Enough digits to tell the values apart, within what a column can hold.
fn digits_to_separate(values: &[&Complex<Float>]) -> usize {
    let relative =
        |a: &Complex<Float>, b: &Complex<Float>| (a.log_size() - a.minus(b).log_size()) * std::f64::consts::LOG10_2;
    let closest = values
        .iter()
        .take(200)
        .flat_map(|a| values.iter().take(200).map(|b| relative(a, b)))
        .filter(|digits| *digits < 30.0)
        .fold(0.0, f64::max);
    (closest as usize + 3).clamp(5, 13)
}

/// A value whose smaller part has no more decimal places than its larger one, but at least two digits.
fn value(z: &Complex<Float>, digits: usize) -> String {
    let part = |x: &Float| {
        x.to_digits(
            digits
                .saturating_sub(((z.log_size() - x.log_2()) * std::f64::consts::LOG10_2).min(99.0) as usize)
                .clamp(2, digits),
        )
    };
    match (z.im.is_zero(), z.im.is_negative()) {
        (true, _) => part(&z.re),
        _ if z.re.is_zero() => number(z, Some(digits)),
        (false, negative) => {
            format!("{} {} {}*im", part(&z.re), if negative { '-' } else { '+' }, part(&z.im.modulus()))
        }
    }
}

const AT_ZERO: &str = "This does not refute the bound. It is for errors of size u·‖R‖ in every entry, but a float's error is \
    relative to its own size, and at 0 only the small low-order coefficients count. Move the root with `shift`, as in \
    shift(P, [1/3, …]), and they become differences of large ones.";

/// Why an eigenvalue at 0 is far better than its condition number says.
pub(super) fn luck_at_zero(result: &Comparison) -> Option<Block> {
    let is_lucky = |root: &ComparedRoot| {
        root.root.point[result.hidden].is_zero()
            && root.eig_cond.finite()
            && root.eig_cond > root.root_cond.times(&Float::from_i64(ACCURATE_WITHIN))
            && root.attempts.iter().any(|attempt| attempt.verdict == Verdict::Accurate)
    };
    let hidden = result.variables[result.hidden];
    result
        .roots
        .iter()
        .any(is_lucky)
        .then(|| prose(format!("A root with {hidden} = 0 is accurate although κ eig is large. {AT_ZERO}")))
}

/// The same for a root that is followed.
pub(super) fn luck_in_sweep(result: &Sweep) -> Option<Block> {
    let is_lucky = |row: &SweepRow| {
        let is_small = |error: &Float| error.times(&Float::from_i64(ACCURATE_WITHIN)) < row.predicted;
        row.eig_cond.finite() && row.eig_cond > row.root_cond.shifted(4) && row.errors.iter().flatten().any(is_small)
    };
    (result.is_at_zero && result.rows.iter().any(is_lucky))
        .then(|| prose(format!("The eigenvalue is 0, and its errors stay far below the prediction. {AT_ZERO}")))
}

fn conclusion(result: &Comparison) -> String {
    let count =
        |route: usize, verdict| result.roots.iter().filter(|root| root.attempts[route].verdict == verdict).count();
    let outcome = |route: usize| {
        let parts = [Verdict::Accurate, Verdict::Inaccurate, Verdict::Missed]
            .map(|verdict| (count(route, verdict), verdict.name()));
        joined(parts.iter().filter(|part| part.0 > 0).map(|(count, name)| format!("{count} {name}")))
            + if result.roots.len() == 1 { " root" } else { " roots" }
    };
    let failed =
        result.roots.iter().filter(|root| root.attempts.iter().any(|attempt| attempt.verdict != Verdict::Accurate));
    let ratios: Vec<Float> = failed.map(|root| root.eig_cond.over(&root.root_cond)).collect();
    let cause = match ratios.iter().filter(|ratio| ratio.finite()).cloned().reduce(Float::larger) {
        _ if result.roots.is_empty() => return "The system has no root, so every finite eigenvalue is spurious.".to_owned(),
        _ if ratios.is_empty() => return "Both constructions find every root as accurately as its own conditioning allows.".to_owned(),
        _ if let Some(cause) = result.routes[1].out_of_range => format!("coefficients {} in floats of {} bits", cause.name(), result.bits),
_ if result.normal_rank < result.size.0.max(result.size.1) && result.roots.iter().any(|root| root.attempts[0].found.is_none()) => {
            "the matrix is singular everywhere, and does not lose more rank at every root".to_owned()
        }
        Some(ratio) if ratio > Float::from_i64(ACCURATE_WITHIN) => format!("the eigenvalue is up to {} times worse conditioned than the root", rough(&ratio)),
        _ if result.roots.iter().any(|root| root.root.multiplicity > 1) => "a multiple root moves by a fractional power of the roundoff".to_owned(),
        _ => "the loss comes from the eigenproblem as a whole (multiple eigenvalues, the matrix's size or the solver), not from κ eig alone".to_owned(),
    };
    match (outcome(0), outcome(1)) {
        (exact, floating) if exact == floating => {
            format!("Both ways give {exact}: {cause}, and building the matrix exactly is no cure.")
        }
        (exact, floating) => format!("The exact construction gives {exact}, and the floating one {floating}: {cause}."),
    }
}

fn compared_roots(result: &Comparison, digits: usize, with_prediction: bool) -> Table {
    let shown = if with_prediction { 3 } else { 2 };
    let row = |(k, root): (usize, &ComparedRoot)| {
        let multiplicity =
            if root.root.multiplicity > 1 { format!(" ({}×)", root.root.multiplicity) } else { String::new() };
        let own = [
            Role::Aside.of((k + 1).to_string()),
            plain(value(&root.root.point[result.hidden], digits) + &multiplicity),
        ];
        let numbers = [&root.root_cond, &root.eig_cond, &root.predicted].map(|x| plain(rough(x)));
        let attempts = root.attempts.iter().flat_map(|attempt| {
            [error(attempt.found.as_ref().map(|found| &found.1)), judged(attempt.verdict, attempt.verdict.name())]
        });
        own.into_iter().chain(numbers.into_iter().take(shown)).chain(attempts).collect()
    };
    let own = [Column::right("#"), Column::left(format!("true {}", result.variables[result.hidden]))];
    let numbers = ["κ root", "κ eig", "predicted"].map(Column::right).into_iter().take(shown);
    let routes = ROUTES.into_iter().flat_map(|route| [Column::left("error").under(route), Column::left("verdict")]);
    Table {
        columns: own.into_iter().chain(numbers).chain(routes).collect(),
        rows: result.roots.iter().enumerate().map(row).collect(),
    }
}

pub(super) fn comparison(result: &Comparison, layout: Layout) -> Vec<Block> {
    let (hidden, (rows, columns)) = (result.variables[result.hidden], result.size);
    let rank = if result.normal_rank < rows.max(columns) {
        format!(" (projected to its rank, {})", result.normal_rank)
    } else {
        String::new()
    };
    let heading = format!(
        "{}, {rows}×{columns}{rank}, degree {} in {hidden}, {} basis; {} at {} bits.",
        result.kind.heading(),
        result.degree,
        result.basis,
        result.solver.name(),
        result.bits
    );
    let digits = layout.digits.unwrap_or_else(|| {
        digits_to_separate(&result.roots.iter().map(|root| &root.root.point[result.hidden]).collect::<Vec<_>>())
    });
    // A narrow terminal gives up the prediction, and then digits, for the sake of one table.
    let fewer = (FEWEST_DIGITS..=digits).rev().filter(|&fewer| fewer == digits || layout.digits.is_none());
    let mut tables = [(digits, true)].into_iter().chain(fewer.map(|digits| (digits, false)));
    let (digits, with_prediction) =
        tables.find(|&(digits, all)| compared_roots(result, digits, all).fits(layout.width)).unwrap_or((digits, true));
    let table = compared_roots(result, digits, with_prediction);
    let mut blocks = [vec![Block::Prose(Role::Heading.of(heading))], cut(table, result.roots.len(), layout)].concat();
    if !result.roots.is_empty() {
        let prediction = if with_prediction { " Predicted error: u·‖R‖·κ eig." } else { "" };
        blocks.push(aside(format!("κ: the condition number of the root, and of the eigenvalue {hidden}.{prediction}")));
    }
    let spurious = |k: usize| match &result.routes[k].spurious[..] {
        [] => format!("none {}", ROUTES[k]),
        all => format!(
            "{} {} ({}{})",
            all.len(),
            ROUTES[k],
            joined(all.iter().take(3).map(|z| value(z, 3))),
            if all.len() > 3 { ", …" } else { "" }
        ),
    };
    let none = result.routes.iter().all(|route| route.spurious.is_empty());
    blocks.push(prose(format!(
        "Spurious eigenvalues: {}.",
        if none { "none".to_owned() } else { format!("{}; {}", spurious(0), spurious(1)) }
    )));
    let lost = result
        .routes
        .iter()
        .zip(ROUTES)
        .filter(|route| route.0.unconverged > 0 && (route.0.failure.is_none() || route.0.out_of_range.is_some()));
    blocks.extend(lost.map(|(route, name)| {
        Block::Prose(
            Role::Bad.of(format!("The solver could not compute {}, {name}.", counted(route.unconverged, "eigenvalue"))),
        )
    }));
    blocks.extend(result.routes[1].out_of_range.map(|cause| {
        let remedy = "scale the unknowns, or use software floats, as at bits = 64";
        Block::Prose(
            Role::Bad.of(format!("Some coefficients {} when the matrix is built in floats; {remedy}.", cause.name())),
        )
    }));
    blocks.push(prose(match result.construction_error.is_zero() {
        _ if let (Some(error), None) = (&result.routes[1].failure, result.routes[1].out_of_range) => {
            format!("In floats it cannot be built: {error}.")
        }
        _ if !result.construction_error.finite() => {
            "The two matrices are in different bases, since floats choose their own.".to_owned()
        }
        true => "The two matrices are the same.".to_owned(),
        false => format!("The two matrices differ by {} of their norm.", rough(&result.construction_error)),
    }));
    blocks.push(Block::Prose(Role::Heading.of(conclusion(result))));
    blocks.extend(luck_at_zero(result));
    blocks
}

pub(super) fn sweep(result: &Sweep) -> Vec<Block> {
    let row = |row: &SweepRow| {
        let value = number(&row.value.to_complex(64), Some(4));
        let numbers = [&row.root_cond, &row.eig_cond, &row.predicted].map(|x| plain(rough(x)));
        let mark = Role::Aside.of(if row.saturated { "saturated" } else { "" });
        [plain(value)]
            .into_iter()
            .chain(numbers)
            .chain(row.errors.iter().map(|x| error(x.as_ref())))
            .chain([mark])
            .collect()
    };
    let titles = [&*result.parameter.text(), "κ root", "κ eig", "predicted"].map(Column::right);
    let columns = titles
        .into_iter()
        .chain([Column::right("exact").under("error"), Column::right("floating"), Column::left("")])
        .collect();
    let slope = |k: usize| result.slopes[k].map_or("unknown".to_owned(), |slope| format!("{slope:.1}"));
    let summary = match result.slopes {
        [None, None] => {
            "No slope can be fitted: that needs two values with an error that is neither zero nor saturated.".to_owned()
        }
        _ => format!(
            "Before the error saturates, its slope against {} is {} {} and {} {}.",
            result.parameter,
            slope(0),
            ROUTES[0],
            slope(1),
            ROUTES[1]
        ),
    };
    let lost = (result.unconverged > 0).then(|| {
        Block::Prose(
            Role::Bad.of(format!("The solver could not compute {}.", counted(result.unconverged, "eigenvalue"))),
        )
    });
    [
        Block::Table(Table { columns, rows: result.rows.iter().map(row).collect() }),
        Block::Prose(Role::Heading.of(summary)),
    ]
    .into_iter()
    .chain(result.rows.iter().any(|row| row.saturated).then(|| aside(SATURATED)))
    .chain(luck_in_sweep(result))
    .chain(lost)
    .collect()
}

pub(super) fn audit(result: &Audit, layout: Layout) -> Vec<Block> {
    let count = |verdict| result.roots.iter().filter(|root| root.verdict == verdict).count();
    let [found, inaccurate, missed] = [Verdict::Accurate, Verdict::Inaccurate, Verdict::Missed].map(count);
    let heading = format!(
        "Of {}: {found} found, {inaccurate} inaccurate, {missed} missed; {}.",
        counted(result.roots.len(), "true root"),
        counted(result.spurious.len(), "spurious point")
    );
    let digits = layout.digits.unwrap_or_else(|| {
        digits_to_separate(&result.roots.iter().filter_map(|root| root.root.point.last()).collect::<Vec<_>>())
    });
    let written = |point: &[Complex<Float>]| point.iter().map(|z| value(z, digits)).collect::<Vec<_>>();
    let roots = result.roots.iter().map(|root| {
        let word = if root.verdict == Verdict::Accurate { "found" } else { root.verdict.name() };
        (written(&root.root.point), vec![error(root.found.as_ref().map(|found| &found.1)), judged(root.verdict, word)])
    });
    let rows =
        roots.chain(result.spurious.iter().map(|point| (written(point), vec![plain(""), Role::Bad.of("spurious")])));
    [
        vec![Block::Prose(Role::Heading.of(heading))],
        points(&result.variables, vec![Column::right("error"), Column::left("verdict")], rows.collect(), layout),
        (!result.complete)
            .then(|| aside("`solve` left part of the box undecided, so a spurious point there may be a root."))
            .into_iter()
            .collect(),
    ]
    .concat()
}
