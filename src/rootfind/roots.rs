//! `float_roots`: gathers candidate points, polishes them, and sorts the roots from the rest.

use super::assess::{Assessed, Assessor, Change, Frame};
use super::hidden::{Candidates, Readings, candidates};
use super::subdivision::{LOW_DEGREE, subdivide};
use crate::control::Control;
use crate::eigen::Solver;
use crate::error::{Error, Result};
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Exact, Float, Rational, Ring, Scalar, point_order};
use crate::order::Order;
use crate::parallel;
use crate::poly::{Region, Symbol, System};
use crate::resultant::Construction;

/// The repairs to the plain method, each of which can be left out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remedies {
    /// Scales the unknowns, the equations, and the matrix's rows and columns, by powers of two.
    pub scale: bool,
    /// Hides a random linear form, so that no two roots share an eigenvalue.
    pub mix: bool,
    /// Projects a singular matrix to a regular one.
    pub project: bool,
    /// Finds the coordinates that the right eigenvector does not show.
    pub recover: bool,
    /// Applies Newton's method.
    pub polish: bool,
    /// Drops spurious points, points near infinity and duplicates.
    pub discard: bool,
}

impl Remedies {
    /// All of them, or none.
    pub fn all(on: bool) -> Self {
        Self { scale: on, mix: on, project: on, recover: on, polish: on, discard: on }
    }
}

/// How to run the method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The matrix, the hidden unknown and the basis.
    pub construction: Construction,
    /// The eigensolver.
    pub solver: Solver,
    /// The precision of all the work.
    pub bits: u32,
    /// The repairs.
    pub remedies: Remedies,
    /// Keeps only points that are real to within their errors.
    pub real: bool,
    /// Keeps only points in these regions: one for all unknowns, or one for each.
    pub regions: Option<Vec<Region>>,
    /// The seed of the linear form.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        let (construction, solver) = Default::default();
        Self { construction, solver, bits: DOUBLE, remedies: Remedies::all(true), real: false, regions: None, seed: 1 }
    }
}

impl Options {
    /// For the contour solver, a disc that holds the hidden form at every point of the system's regions.
    pub(super) fn eigenvalue_region(&self, system: &System, form: &[Rational]) -> Option<Region> {
        let weights = form.iter().cloned().chain([Rational::one()]);
        let (centre, radius) =
            system.regions().iter().zip(weights).fold((Exact::zero(), Exact::zero()), |sum, (region, weight)| {
                (
                    sum.0.plus(&region.centre().times(&weight.clone().into())),
                    sum.1.plus(&region.radius().times(&weight.abs().into())),
                )
            });
        Region::disc(centre, radius).ok().filter(|_| self.solver == Solver::Contour)
    }
}

/// A point that the method offers as a root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FloatRoot {
    /// The coordinates.
    pub point: Vec<Complex<Float>>,
    /// The largest value of an equation, relative to the sizes of its terms.
    pub residual: Float,
    /// ‖J⁻¹‖₂ at the point.
    pub cond: Float,
}

/// How many points were dropped, and why.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Discarded {
    /// No coordinates could be read for the eigenvalue.
    pub unreadable: usize,
    /// The equations do not vanish there.
    pub spurious: usize,
    /// Large, and too uncertain to be told from a root at infinity.
    pub near_infinity: usize,
    /// The same as an earlier point, to within their errors.
    pub duplicate: usize,
    /// Not real, or outside the regions.
    pub outside: usize,
}

impl Discarded {
    /// The counts with their names.
    pub(crate) fn reasons(&self) -> [(&'static str, usize); 5] {
        let Self { unreadable, spurious, near_infinity, duplicate, outside } = *self;
        [
            ("unreadable", unreadable),
            ("spurious", spurious),
            ("near_infinity", near_infinity),
            ("duplicate", duplicate),
            ("outside", outside),
        ]
    }
}

/// What the floating method found. It is not certified: roots may be missing, and points may be false.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FloatRoots {
    /// The unknowns, in the order of the coordinates.
    pub variables: Vec<Symbol>,
    /// The points, the real ones first.
    pub roots: Vec<FloatRoot>,
    /// What was dropped.
    pub discarded: Discarded,
    /// How many eigenvalues could not be computed.
    pub unconverged: usize,
    /// The matrix's shape, if nothing was found because it is not square and `project` is off.
    pub not_square: Option<(usize, usize)>,
    /// Whether the box was subdivided.
    pub subdivided: bool,
    pub(crate) system: System,
    pub(crate) options: Options,
}

/// Runs the hidden-variable method in floating point.
pub fn float_roots(system: &System, options: &Options, control: &Control) -> Result<FloatRoots> {
    system.check_numeric("`float_roots`")?;
    let given =
        options.regions.as_deref().map_or(Ok(system.clone()), |regions| system.with_regions(regions))?.to_exact()?;
    let prepared = options.construction.prepare(&given, "`float_roots`", control)?;
    let found = search(&prepared, options, control)?;
    let order: Vec<usize> =
        given.unknowns().iter().filter_map(|x| prepared.unknowns().iter().position(|y| x == y)).collect();
    let mut result = FloatRoots { variables: given.unknowns().to_vec(), system: given, ..found };
    result.roots.iter_mut().for_each(|root| root.point = order.iter().map(|&k| root.point[k].clone()).collect());
    let is_complex = |root: &FloatRoot| root.point.iter().any(|z| !z.im.is_zero());
    result.roots.order_by(|a, b| is_complex(a).cmp(&is_complex(b)).then_with(|| point_order(&a.point, &b.point)));
    Ok(result)
}

/// Whether the box is to be subdivided.
fn subdivides(system: &System, options: &Options) -> bool {
    let is_box = |regions: &[Region]| regions.len() == 2 && regions.iter().all(|region| !region.is_disc());
    let is_standard = options.bits == DOUBLE
        && options.solver == Solver::Qz
        && options.construction.kind == Default::default()
        && options.remedies == Remedies::all(true);
    options.real && is_standard && system.is_real() && system.given_regions().is_some_and(is_box)
}

/// What the candidates turned out to be; `None` stands for one that could not be read.
#[derive(Default)]
struct Gathered {
    points: Vec<Option<Assessed>>,
    unconverged: usize,
    not_square: Option<(usize, usize)>,
}

/// The points that one resultant matrix gives for the whole system.
fn from_resultant(frame: &Frame, assessor: &Assessor, options: &Options, control: &Control) -> Result<Gathered> {
    let Candidates { readings, unconverged, not_square } = candidates(&frame.system, options, control)?;
    control.begin("polishing", readings.len());
    let best = |readings: &Readings| control.step().and_then(|()| assessor.best(readings, options.remedies.polish));
    Ok(Gathered { points: parallel::map(&readings, best)?, unconverged, not_square })
}

/// The points that subdivision gives. Its errors are relative to the whole box, so each point must also satisfy the
/// equations in their own form, which `own` holds.
fn from_box(system: &System, own: &Assessor, control: &Control) -> Result<Vec<Option<Assessed>>> {
    let regions = system.regions();
    let (stretched, points) = subdivide(system, &regions, control)?;
    let change = |region: &Region| Change { centre: region.centre().clone(), factor: region.radius().clone() };
    let frame = Frame::with_unit_equations(&stretched, regions.iter().map(change).collect());
    let in_box = Assessor::new(&frame, DOUBLE, true, control)?;
    control.begin("polishing", points.len());
    let assess = |point: &[f64; 2]| {
        control.step()?;
        let found = in_box.best(&[point.map(|x| Complex::from_doubles(x.into(), DOUBLE)).to_vec()], true)?;
        let Some(mut found) = found else { return Ok(None) };
        if !found.is_root {
            return Ok(Some(found));
        }
        let start = [own.local(&found.point)];
        if let Some(confirmed) = own.best(&start, false)?.filter(|confirmed| confirmed.is_root) {
            found.reach =
                found.reach.into_iter().zip(confirmed.reach).map(|(a, b)| if a < b { a } else { b }).collect();
            return Ok(Some(found));
        }
        let Some(mut moved) = own.best(&start, true)? else { return Ok(None) };
        moved.is_root &= in_box.best(&[in_box.local(&moved.point)], false)?.is_some_and(|there| there.is_root);
        Ok(Some(moved))
    };
    parallel::map(&points, assess)
}

/// Whether a system of low degree has features so much smaller than its box that subdivision may not see them.
fn is_dwarfed(frame: &Frame, regions: &[Region]) -> bool {
    /// The local eigenproblems ignore what lies 30 bits below the largest term; this leaves room to spare.
    const VISIBLE_BITS: f64 = 16.0;
    let degree = frame.system.max_degree(frame.system.unknowns());
    let log_size = |x: &Exact| Scalar::from(x.clone()).log_size();
    let widths =
        regions.iter().zip(&frame.changes).map(|(region, change)| log_size(region.radius()) - log_size(&change.factor));
    let widest = widths.fold(f64::NEG_INFINITY, f64::max);
    degree as usize <= LOW_DEGREE / 2 && widest * f64::from(degree) + frame.spread() > VISIBLE_BITS
}

fn search(system: &System, options: &Options, control: &Control) -> Result<FloatRoots> {
    let (remedies, bits, regions) = (options.remedies, options.bits, system.regions());
    let frame = match remedies.scale {
        true => Frame::scaled(system, options.solver != Solver::Contour, control)?,
        false => Frame::unscaled(system),
    };
    // Where no scaling brings the coefficients into the hardware's range, software floats do the work.
    let is_extreme = remedies.scale && frame.spread() > 0.8 * Float::range(bits);
    let working = Options { bits: if is_extreme { Float::unbounded_bits(bits) } else { bits }, ..options.clone() };
    let assessor = Assessor::new(&frame, working.bits, remedies.polish, control)?;
    let subdivided = subdivides(system, options);
    let mut gathered = match subdivided {
        false => from_resultant(&frame, &assessor, &working, control)?,
        true if is_dwarfed(&frame, &regions) => match from_resultant(&frame, &assessor, &working, control) {
            Err(Error::Undefined { .. } | Error::Failed { .. }) => Gathered::default(),
            gathered => gathered?,
        },
        true => Gathered::default(),
    };
    if subdivided {
        gathered.points.extend(from_box(system, &assessor, control)?);
    }
    let Gathered { points, unconverged, not_square } = gathered;
    let mut discarded =
        Discarded { unreadable: points.iter().filter(|point| point.is_none()).count(), ..Discarded::default() };
    let mut points: Vec<_> = points.into_iter().flatten().collect();
    if remedies.discard {
        points = sifted(points, &mut discarded);
    }
    let (mut roots, is_limited) = (Vec::new(), options.regions.is_some() || subdivided);
    for Assessed { mut point, reach, residual, cond, .. } in points {
        let is_real = point.iter().zip(&reach).all(|(z, reach)| z.im.modulus() <= *reach);
        if is_real && remedies.polish && system.is_real() {
            point.iter_mut().for_each(|z| z.im = Float::zero());
        }
        let is_inside = || (0..point.len()).all(|k| regions[k].is_near(&point[k], &reach[k]));
        if options.real && !is_real || is_limited && !is_inside() {
            discarded.outside += 1;
            continue;
        }
        let point = point.iter().map(|z| z.rounded_within_range(bits)).collect();
        roots.push(FloatRoot { point, residual: residual.rounded(bits), cond: cond.rounded_within_range(bits) });
    }
    control.check()?;
    let (variables, options) = (Vec::new(), options.clone());
    Ok(FloatRoots {
        variables,
        roots,
        discarded,
        unconverged,
        not_square,
        subdivided,
        system: frame.system.clone(),
        options,
    })
}

/// The points that are roots, each once. Of two that stand for one root, the more certain is kept.
fn sifted(mut points: Vec<Assessed>, discarded: &mut Discarded) -> Vec<Assessed> {
    points.order_by(|a, b| a.uncertainty.total_cmp(&b.uncertainty));
    let mut kept: Vec<Assessed> = Vec::new();
    for found in points {
        let repeats = |other: &Assessed| {
            (0..found.point.len())
                .all(|k| found.point[k].minus(&other.point[k]).size() <= found.reach[k].plus(&other.reach[k]))
        };
        if found.is_near_infinity {
            discarded.near_infinity += 1;
        } else if !found.is_root {
            discarded.spurious += 1;
        } else if kept.iter().any(repeats) {
            discarded.duplicate += 1;
        } else {
            kept.push(found);
        }
    }
    kept
}
