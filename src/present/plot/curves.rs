//! Graphs of polynomials in one unknown, and zero curves in two, with the real roots.

use super::parts::{axis, colour, legend, line, name, series};
use crate::control::Control;
use crate::error::counted;
use crate::number::{DOUBLE, Ring, Scalar};
use crate::order::Order;
use crate::poly::{Basis, Polynomial, Region, Symbol, System, summands};
use crate::render::{Axis, Figure, Mark};
use crate::rootfind::Floating;
use crate::solve::{Options, solve};
use crate::syntax::{Diagnostic, Outcome};

/// Curves are traced on a grid with this many cells on each side.
pub(super) const GRID: usize = 300;
/// Above this Bézout number a picture does not wait for the roots.
const MOST_ROOTS: f64 = 2500.0;

pub(super) fn of(system: &System, regions: Option<&[Region]>, control: &Control) -> Outcome<Figure> {
    system.check_numeric("`plot`")?;
    let unknowns = system.unknowns();
    if unknowns.len() > 2 || !system.is_real() {
        return Err(Diagnostic::new("only real polynomials in one or two unknowns can be drawn")
            .with_help("plot(solve(P)) shows the roots of any system"));
    }
    let regions =
        regions.map(|regions| system.one_for_each(regions)).transpose()?.or(system.given_regions().map(<[_]>::to_vec));
    let mut degrees = system.degrees().to_vec();
    degrees.order_by(Ord::cmp);
    let affordable =
        degrees.iter().rev().take(unknowns.len()).map(|&degree| f64::from(degree)).product::<f64>() <= MOST_ROOTS;
    // Several graphs have roots of their own, and seldom one in common.
    let apart =
        system.polynomials().into_iter().filter(|p| !p.is_zero()).map(|p| System::new(vec![p], unknowns.to_vec()));
    let parts = if unknowns.len() == 1 { apart.collect::<Result<_, _>>()? } else { vec![system.clone()] };
    let solved = |part: &System| solve(part, &Options { real: true, ..Options::default() }, control);
    let solutions = parts.iter().filter(|_| affordable).map(solved).collect::<Result<Vec<_>, _>>()?;
    let mut roots: Vec<Vec<f64>> = solutions
        .iter()
        .flat_map(|solution| solution.roots.iter().chain(&solution.isolated))
        .map(|root| root.point.iter().map(|z| z.re.to_f64()).collect())
        .collect();
    roots.order_by(|a, b| a[0].total_cmp(&b[0]));
    let ranges = match regions {
        Some(regions) => regions
            .iter()
            .map(|region| [region.centre(), region.radius()].map(|x| Scalar::from(x.clone()).to_doubles().re).into())
            .collect(),
        None => around(&roots, unknowns.len()),
    };
    if !ranges.iter().all(|(centre, radius): &(f64, f64)| {
        centre.abs() + radius < Figure::LARGEST && *radius > 1e-13 * centre.abs().max(1e-280)
    }) {
        return Err(Diagnostic::new("the region is too large or too narrow to draw")
            .with_help("choose another with region = interval(a, b), or move the system with `shift`"));
    }
    let mut figure =
        Figure { axes: [0, 1].map(|k| axis(unknowns.get(k).map_or(String::new(), name))), ..Figure::default() };
    for (k, (centre, radius)) in ranges.iter().enumerate() {
        figure.axes[k] = Axis { range: Some((centre - radius, centre + radius)), ..figure.axes[k].clone() };
    }
    // In the Chebyshev basis of the frame, doubles evaluate any polynomial well.
    let stretch = |(&x, &(centre, radius)): (&Symbol, &(f64, f64))| {
        Ok((x, Polynomial::from(x).scaled(&radius.into()).plus(&Scalar::from(centre).into()).to_exact()?))
    };
    let moves = unknowns.iter().zip(&ranges).map(stretch).collect::<crate::Result<Vec<_>>>()?;
    let local = system.to_exact()?.substitute(&moves, control)?.in_basis(&Basis::CHEBYSHEV, control)?;
    let placed = |k: usize, t: f64| ranges[k].0 + ranges[k].1 * t;
    for (k, p) in system.polynomials().iter().enumerate() {
        let (text, colour) = (legend(&summands(p.terms(), Some(3))), colour(k));
        figure.series.push(if unknowns.len() == 1 {
            let floating = Floating::<f64>::new(&local, DOUBLE, control)?;
            let points = (0..=2 * GRID)
                .map(|i| i as f64 / GRID as f64 - 1.0)
                .map(|t| [placed(0, t), floating.at(&[t.into()]).values[k].re]);
            series(text.unwrap_or_else(|| format!("polynomial {}", k + 1)), line(k), colour, points)
        } else {
            let points = zero_curve(&local.expansions()[k], unknowns, control)?
                .into_iter()
                .map(|[x, y]| [placed(0, x), placed(1, y)]);
            series(
                text.map_or_else(|| format!("equation {}", k + 1), |text| format!("{text} = 0")),
                line(k),
                colour,
                points,
            )
        });
    }
    let inside =
        roots.iter().filter(|root| root.iter().zip(&ranges).all(|(x, (centre, radius))| (x - centre).abs() <= *radius));
    let marks: Vec<_> = inside.map(|root| [root[0], root.get(1).copied().unwrap_or(0.0)]).collect();
    let equations = system.exact().len();
    figure.title = title(unknowns.len(), equations).to_owned();
    if !solutions.is_empty() && solutions.iter().all(|solution| solution.dimension <= 0) {
        figure.title += &match (marks.len(), solutions.len()) {
            (0, 1) if equations > 1 => ", with no real root in common".to_owned(),
            (0, _) => ", with no real root".to_owned(),
            (count, 1) => format!(", and {}", counted(count, "real root")),
            _ => ", and the real roots of each".to_owned(),
        };
        figure.title += if marks.len() < roots.len() { " in the frame" } else { "" };
    }
    figure.series.extend((!marks.is_empty()).then(|| series("real roots", Mark::Dot, 5, marks)));
    Ok(figure)
}

pub(super) fn title(unknowns: usize, equations: usize) -> &'static str {
    match (unknowns, equations) {
        (1, 1) => "The graph",
        (1, _) => "The graphs",
        _ => "The zero set of each equation",
    }
}

/// The centre and radius of each side of a frame with room around the roots. In two unknowns the frame has the
/// proportions of the picture, so that circles are round, unless the roots are spread very unevenly.
fn around(roots: &[Vec<f64>], unknowns: usize) -> Vec<(f64, f64)> {
    const ASPECT: f64 = 1.75;
    let side = |k: usize| {
        let (low, high) = roots
            .iter()
            .map(|root| (root[k], root[k]))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 0.0));
        ((low + high) / 2.0, (high - low) / 2.0)
    };
    let sides: Vec<(f64, f64)> = (0..unknowns).map(side).collect();
    let spread = sides.iter().map(|side| side.1).fold(0.0, f64::max);
    let size = sides.iter().map(|side| side.0.abs()).fold(1e-280, f64::max);
    let spread = if spread > 1e-11 * size { spread } else { size.max(1.0) };
    match sides[..] {
        [(x, _)] => vec![(x, 1.25 * spread)],
        [(x, a), (y, b)] if a.min(b) > 1e-11 * size && a.max(b) > 8.0 * a.min(b) => vec![(x, 1.5 * a), (y, 1.5 * b)],
        _ => {
            // Curves are usually written about the origin, so the frame leans toward it if it is near.
            let [x, y] = [0, 1].map(|k| if size <= 2.0 * spread { sides[k].0 / 3.0 } else { sides[k].0 });
            let radius = (1.9 * spread).max(1.3 * ((sides[1].0 - y).abs() + sides[1].1));
            vec![(x, ASPECT * radius), (y, radius)]
        }
    }
}

/// On [-1, 1], slightly off centre, so that lines through round numbers do not run along it.
pub(super) fn grid() -> Vec<f64> {
    (0..=GRID).map(|i| (2.0 * i as f64 + 0.137) / (GRID as f64 + 0.3) - 1.0).collect()
}

/// Of a Chebyshev expansion over [-1, 1]².
fn zero_curve(p: &Polynomial, unknowns: &[Symbol], control: &Control) -> Outcome<Vec<[f64; 2]>> {
    let grid = grid();
    let recurrence = Basis::CHEBYSHEV
        .recurrence(p.degree(unknowns[0]).max(p.degree(unknowns[1])) as usize, control)?
        .map(|c| c.to_doubles().re);
    let largest = p.scalars().map(Scalar::log_size).fold(f64::NEG_INFINITY, f64::max);
    let double = |c: &Polynomial| {
        crate::number::Entry::shifted(&c.constant_term().to_complex(64).re, -largest.max(-1e15) as i64).to_f64()
    };
    let rows: Vec<Vec<f64>> = p
        .coefficients(unknowns[0])
        .iter()
        .map(|row| row.coefficients(unknowns[1]).iter().map(double).collect())
        .collect();
    let line = |y: &f64| {
        let section: Vec<f64> = rows.iter().map(|row| recurrence.evaluate(row, y)).collect();
        control.check().map(|()| grid.iter().map(|x| recurrence.evaluate(&section, x)).collect::<Vec<_>>())
    };
    Ok(contours(&grid.iter().map(line).collect::<Result<Vec<_>, _>>()?, &mut |_| true))
}

/// Marching squares, from the values on the grid: segments, each followed by a break. `is_sound` tells from two opposite
/// corners whether a change of sign in a cell means a zero.
pub(super) fn contours(values: &[Vec<f64>], is_sound: &mut dyn FnMut([[f64; 2]; 2]) -> bool) -> Vec<[f64; 2]> {
    let (grid, mut points) = (grid(), Vec::new());
    for (i, j) in (0..GRID).flat_map(|j| (0..GRID).map(move |i| (i, j))) {
        let corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)];
        let crossing = |edge: &[(usize, usize)]| {
            let (a, b) = (values[edge[0].1][edge[0].0], values[edge[1].1][edge[1].0]);
            let between = |from: usize, to: usize| grid[from] + (grid[to] - grid[from]) * a / (a - b);
            ((a < 0.0) != (b < 0.0)).then(|| [between(edge[0].0, edge[1].0), between(edge[0].1, edge[1].1)])
        };
        for pair in corners.windows(2).filter_map(crossing).collect::<Vec<_>>().chunks_exact(2) {
            if is_sound([[grid[i], grid[j]], [grid[i + 1], grid[j + 1]]]) {
                points.extend([pair[0], pair[1], [f64::NAN; 2]]);
            }
        }
    }
    points
}
