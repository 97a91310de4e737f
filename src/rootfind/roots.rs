//! `float_roots`: chooses between one resultant matrix and subdivision, and lists what was asked for.

use super::assess::{Assessed, Assessor, Frame};
use super::options::{Options, Remedies};
use super::pass::{Pass, sifted};
use super::result::{Discarded, FloatRoot, FloatRoots};
use super::subdivision::{Findings, of_formulas, of_polynomials};
use super::zoom::zoomed;
use crate::control::Control;
use crate::eigen::Solver;
use crate::error::{Error, Result, counted};
use crate::formula::Problem;
use crate::formula::chebyshev::{MOST_UNKNOWNS, Sides, sides_of};
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Float, Ring, point_order};
use crate::order::Order;
use crate::poly::{Region, System};

const JOB: &str = "`float_roots`";

/// Runs the hidden-variable method in floating point.
pub fn float_roots(system: &System, options: &Options, control: &Control) -> Result<FloatRoots> {
    system.check_numeric(JOB)?;
    let given =
        options.regions.as_deref().map_or(Ok(system.clone()), |regions| system.with_regions(regions))?.to_exact()?;
    let prepared = options.construction.prepare(&given, JOB, control)?;
    let may_subdivide = options.real && options.are_standard() && given.is_real();
    // Two unknowns are held to the system's own box too; any other number only to one that the call gives.
    let own = given.given_regions().filter(|all| may_subdivide && all.len() == 2 && !all.iter().any(Region::is_disc));
    let options = &Options { regions: options.regions.clone().or(own.map(<[_]>::to_vec)), ..options.clone() };
    if let Some(whole) = box_of(&given).filter(|_| may_subdivide && options.regions.is_some()) {
        let findings = of_polynomials(&given, whole, &|| guesses(&given, control), control)?;
        return Ok(by_subdivision(findings, &given, options));
    }
    let found = by_one_matrix(&prepared, options, control)?;
    let order: Vec<usize> =
        given.unknowns().iter().filter_map(|x| prepared.unknowns().iter().position(|y| x == y)).collect();
    let mut result = FloatRoots { variables: given.unknowns().to_vec(), system: given, ..found };
    result.roots.iter_mut().for_each(|root| root.point = order.iter().map(|&k| root.point[k].clone()).collect());
    let is_complex = |root: &FloatRoot| root.point.iter().any(|z| !z.im.is_zero());
    result.roots.order_by(|a, b| is_complex(a).cmp(&is_complex(b)).then_with(|| point_order(&a.point, &b.point)));
    Ok(result)
}

/// The real roots of equations of any kind, in the box that the problem's regions make.
pub(crate) fn float_roots_of_formulas(problem: &Problem, options: &Options, control: &Control) -> Result<FloatRoots> {
    let frame = problem.frame();
    frame.check_square(JOB)?;
    if frame.unknowns().len() > MOST_UNKNOWNS {
        let given = counted(frame.unknowns().len(), "unknown");
        return Err(Error::undefined(format!("{JOB} takes formulas in up to three unknowns, but these have {given}"))
            .with_help("`solve` takes any number"));
    } else if !options.are_standard() {
        return Err(Error::undefined(
            "formulas are solved by subdivision, at 53 bits with the usual matrix, solver and remedies",
        )
        .with_help("approximate(F, region = ...) gives polynomials, which take every option"));
    }
    let whole = box_of(frame).ok_or_else(|| {
        Error::undefined("the roots of formulas are sought in a box whose ends are within the range of doubles")
            .with_help("give a bounded interval for each unknown, as in region = interval(-10, 10)")
    })?;
    let findings = of_formulas(problem, whole, control)?;
    let options = Options { real: true, ..options.clone() };
    Ok(FloatRoots { problem: Some(problem.clone().into()), ..by_subdivision(findings, frame, &options) })
}

fn box_of(system: &System) -> Option<Sides> {
    sides_of(system.given_regions().filter(|regions| regions.len() <= MOST_UNKNOWNS)?)
}

/// In a box that dwarfs a system, curves that run side by side can hide its roots. One matrix still sees them, and
/// is cheap at low degree.
fn guesses(system: &System, control: &Control) -> Result<Vec<Vec<f64>>> {
    const MOST_ROOTS: f64 = 100.0;
    if system.degrees().into_iter().map(f64::from).product::<f64>() > MOST_ROOTS {
        return Ok(Vec::new());
    }
    match by_one_matrix(system, &Options { real: true, ..Options::default() }, &control.muted()) {
        Err(Error::Undefined { .. } | Error::Failed { .. }) => Ok(Vec::new()),
        found => Ok(found?.roots.iter().map(|root| root.point.iter().map(|z| z.re.to_f64()).collect()).collect()),
    }
}

fn by_subdivision(findings: Findings, system: &System, options: &Options) -> FloatRoots {
    let Findings { mut roots, duplicates, outside, tiling } = findings;
    roots.order_by(|a, b| a.point.partial_cmp(&b.point).expect("a root is finite"));
    let roots = roots.into_iter().map(|root| FloatRoot {
        point: root.point.into_iter().map(|x| Complex::from_doubles(x.into(), DOUBLE)).collect(),
        residual: root.residual.into(),
        cond: root.cond,
    });
    FloatRoots {
        roots: roots.collect(),
        discarded: Discarded { duplicate: duplicates, outside, ..Discarded::default() },
        subdivided: true,
        tiling: Some(tiling.into()),
        ..FloatRoots::new(system, options)
    }
}

fn by_one_matrix(system: &System, options: &Options, control: &Control) -> Result<FloatRoots> {
    let (remedies, bits, regions) = (options.remedies, options.bits, system.regions());
    let frame = match remedies.scale {
        true => Frame::scaled(system, options.solver != Solver::Contour, control)?,
        false => Frame::unscaled(system),
    };
    // Where no scaling brings the coefficients into the hardware's range, software floats do the work.
    let is_extreme = remedies.scale && frame.spread() > 0.8 * Float::range(bits);
    let working = Options { bits: if is_extreme { Float::unbounded_bits(bits) } else { bits }, ..options.clone() };
    let assessor = Assessor::new(&frame, working.bits, remedies.polish, control)?;
    let Pass { mut points, unreadable, unconverged, not_square } = Pass::new(&assessor, &working, control)?;
    let mut result = FloatRoots { unconverged, not_square, ..FloatRoots::new(system, options) };
    result.discarded.unreadable = unreadable;
    if options.zoom {
        let careful = Options { remedies: Remedies::all(true), solver: Solver::Qz, ..working.clone() };
        let own = match remedies == careful.remedies {
            true => None,
            false => Some(Pass::new(&Assessor::new(&frame, working.bits, true, control)?, &careful, control)?.points),
        };
        (points, result.zooms) = zoomed(points, own, &assessor, &careful, control)?;
    }
    if remedies.discard {
        points = sifted(points, &mut result.discarded);
    }

    for Assessed { mut point, reach, residual, cond, .. } in points {
        let is_real = point.iter().zip(&reach).all(|(z, reach)| z.im.modulus() <= *reach);
        if is_real && remedies.polish && system.is_real() {
            point.iter_mut().for_each(|z| z.im = Float::zero());
        }
        let is_inside = || (0..point.len()).all(|k| regions[k].is_near(&point[k], &reach[k]));
        if options.real && !is_real || options.regions.is_some() && !is_inside() {
            result.discarded.outside += 1;
            continue;
        }
        let point = point.iter().map(|z| z.rounded_within_range(bits)).collect();
        result.roots.push(FloatRoot { point, residual: residual.rounded(bits), cond: cond.rounded_within_range(bits) });
    }
    control.check().map(|()| result)
}
