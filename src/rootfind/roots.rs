//! `float_roots`: gathers candidate points, polishes them, and sorts the roots from the rest.

use rayon::prelude::*;

use super::Floating;
use super::hidden::{Candidates, Readings, candidates};
use super::subdivision::subdivide;
use crate::control::Control;
use crate::eigen::Solver;
use crate::error::Result;
use crate::matrix::singular_values;
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Exact, Field, Float, Rational, Real, Ring, Scalar, norm};
use crate::poly::{Polynomial, Region, Symbol, System};
use crate::resultant::Construction;
use crate::solve::{Equations, variable_scales};

/// The repairs to the plain method, each of which can be left out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remedies {
    /// Scales the unknowns, and the matrix's rows and columns, by powers of two.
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
    /// How many eigenvalues the solver failed to converge to.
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
    let found = if options.bits == DOUBLE {
        search::<f64>(&prepared, options, control)?
    } else {
        search::<Float>(&prepared, options, control)?
    };
    let order: Vec<usize> =
        given.unknowns().iter().filter_map(|x| prepared.unknowns().iter().position(|y| x == y)).collect();
    let mut result = FloatRoots { variables: given.unknowns().to_vec(), system: given, ..found };
    result.roots.iter_mut().for_each(|root| root.point = order.iter().map(|&k| root.point[k].clone()).collect());
    let key = |root: &FloatRoot| {
        (
            root.point.iter().any(|z| !z.im.is_zero()),
            root.point.iter().flat_map(|z| [z.re.clone(), z.im.clone()]).collect::<Vec<_>>(),
        )
    };
    result.roots.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    Ok(result)
}

/// A point in the working coordinates, with its relative residual and the error that rounding can cause.
struct Assessed<R> {
    point: Vec<Complex<R>>,
    residual: R,
    uncertainty: R,
}

fn smallest_singular_value<R: Real>(matrix: &crate::matrix::Matrix<Complex<R>>, bits: u32, control: &Control) -> R {
    singular_values(matrix, bits, control).ok().and_then(|mut values| values.pop()).unwrap_or_else(R::zero)
}

/// The system in the coordinates y, where xₖ = centreₖ + factorₖ·yₖ, and the candidates in them.
struct Gathered<R> {
    system: System,
    changes: Vec<(Exact, Exact)>,
    candidates: Candidates<R>,
    subdivided: bool,
}

fn gather<R: Real>(system: &System, options: &Options, control: &Control) -> Result<Gathered<R>> {
    let (regions, bits) = (system.regions(), options.bits);
    let in_a_box = options.real
        && system.given_regions().is_some()
        && regions.len() == 2
        && regions.iter().all(|region| !region.is_disc());
    let is_standard = bits == DOUBLE && options.solver == Solver::Qz && options.construction.kind == Default::default();
    if in_a_box && is_standard && system.is_real() && options.remedies == Remedies::all(true) {
        let (system, points) = subdivide(system, &regions, control)?;
        let readings = points
            .into_iter()
            .map(|point| vec![point.map(|x| Complex::from_doubles(x.into(), bits)).to_vec()])
            .collect();
        let changes = regions.iter().map(|region| (region.centre().clone(), region.radius().clone())).collect();
        return Ok(Gathered {
            system,
            changes,
            candidates: Candidates { readings, unconverged: 0, not_square: None },
            subdivided: true,
        });
    }
    let rescale = options.remedies.scale && system.basis().is_monomial() && options.solver != Solver::Contour;
    let scales = if rescale { variable_scales(&Equations::new(system)?) } else { vec![0; regions.len()] };
    let factor =
        |&scale: &i64| Exact::from(Float::one().shifted(scale).to_rational().expect("a power of two is finite"));
    let changes: Vec<_> = scales.iter().map(|scale| (Exact::zero(), factor(scale))).collect();
    let moves: Vec<_> = system
        .unknowns()
        .iter()
        .zip(&changes)
        .map(|(&x, change)| (x, Polynomial::from(x).scaled(&change.1.clone().into())))
        .collect();
    let system = if rescale { system.substitute(&moves, control)? } else { system.clone() };
    let candidates = candidates(&system, options, control)?;
    Ok(Gathered { system, changes, candidates, subdivided: false })
}

fn search<R: Real>(system: &System, options: &Options, control: &Control) -> Result<FloatRoots> {
    let (remedies, bits) = (options.remedies, options.bits);
    let Gathered {
        system: working,
        changes,
        candidates: Candidates { readings: candidates, unconverged, not_square },
        subdivided,
    } = gather::<R>(system, options, control)?;
    let floating = Floating::<R>::new(&working, bits, control)?;
    // A polished root has a residual at rounding level; an unpolished one is given half the digits.
    let tolerance = R::roundoff(if remedies.polish { bits * 4 / 5 } else { bits / 2 });
    let assess = |point: Vec<Complex<R>>| {
        let point = if remedies.polish { floating.polished(point) } else { point };
        let evaluation = floating.at(&point);
        let residual = evaluation.residual();
        let uncertainty = residual.clone().larger(R::roundoff(bits)).over(&smallest_singular_value(
            &evaluation.balanced(),
            bits,
            control,
        ));
        Assessed { point, residual, uncertainty }
    };
    control.begin("polishing", candidates.len());
    let best = |mut readings: Readings<R>| {
        readings.sort_by_cached_key(|point| (floating.at(point).residual().log_2().clamp(-1e9, 1e9) * 16.0) as i64);
        let mut tried = readings.into_iter().map(assess);
        let first = tried.next();
        control.step().map(|()| {
            first.map(|first| {
                if first.residual <= tolerance {
                    first
                } else {
                    tried.find(|other| other.residual <= tolerance).unwrap_or(first)
                }
            })
        })
    };
    let assessed = candidates.into_par_iter().map(best).collect::<Result<Vec<_>>>()?;
    let mut discarded =
        Discarded { unreadable: assessed.iter().filter(|point| point.is_none()).count(), ..Discarded::default() };
    let mut points: Vec<_> = assessed.into_iter().flatten().collect();
    if remedies.discard {
        points = sifted(points, &tolerance, bits, &mut discarded);
    }
    let changes: Vec<[Complex<R>; 2]> =
        changes.into_iter().map(|(a, b)| [a, b].map(|x| Scalar::from(x).to_entry(bits))).collect();
    let mut roots = Vec::new();
    for mut found in points {
        let reach = reach(&found, bits);
        let is_real = found.point.iter().all(|z| z.im.modulus() <= reach);
        if is_real && remedies.polish && system.is_real() {
            found.point.iter_mut().for_each(|z| z.im = R::at_precision(0.0, bits));
        }
        let point: Vec<_> = found
            .point
            .iter()
            .zip(&changes)
            .map(|(y, [centre, factor])| Scalar::from_entry(&centre.plus(&factor.times(y)), bits))
            .collect();
        let inside = |(z, region): (&Scalar, &Region)| region.nearly_contains(z, reach.to_f64());
        let limited = options.regions.is_some() || subdivided;
        if options.real && !is_real || limited && !point.iter().zip(&system.regions()).all(inside) {
            discarded.outside += 1;
            continue;
        }
        let jacobian = floating.at(&found.point).jacobian;
        let jacobian =
            crate::matrix::Matrix::from_fn(point.len(), point.len(), |i, j| jacobian[(i, j)].over(&changes[j][1]));
        let [residual, cond] = [found.residual, smallest_singular_value(&jacobian, bits, control).inverse()]
            .map(|x| x.to_float().rounded(bits));
        roots.push(FloatRoot { point: point.iter().map(|z| z.to_complex(bits)).collect(), residual, cond });
    }
    control.check()?;
    Ok(FloatRoots {
        variables: Vec::new(),
        roots,
        discarded,
        unconverged,
        not_square,
        subdivided,
        system: working,
        options: options.clone(),
    })
}

/// How far a point may be from the root that it stands for. At a multiple root the linear estimate is unbounded, and a
/// quarter of the digits are assumed.
fn reach<R: Real>(found: &Assessed<R>, bits: u32) -> R {
    let size = norm(&found.point).larger(R::one());
    let (estimate, most) =
        (found.uncertainty.shifted(4).larger(size.shifted(6 - i64::from(bits))), size.shifted(-i64::from(bits / 4)));
    if estimate < most { estimate } else { most }
}

fn sifted<R: Real>(
    mut points: Vec<Assessed<R>>,
    tolerance: &R,
    bits: u32,
    discarded: &mut Discarded,
) -> Vec<Assessed<R>> {
    /// A point counts as large beyond this, in the scaled unknowns.
    const LARGE: f64 = 30.0;
    points.sort_by(|a, b| a.uncertainty.log_2().total_cmp(&b.uncertainty.log_2()));
    let mut kept: Vec<(Assessed<R>, R)> = Vec::new();
    for found in points {
        let (size, own) = (norm(&found.point), reach(&found, bits));
        let is_certain = found.uncertainty < size.shifted(-i64::from(bits / 2));
        let repeats = |(other, reach): &(Assessed<R>, R)| {
            found.point.iter().zip(&other.point).all(|(a, b)| a.minus(b).size() <= own.plus(reach))
        };
        if !size.finite() || size > R::from_f64(LARGE) && !is_certain {
            discarded.near_infinity += 1;
        } else if found.residual > *tolerance {
            discarded.spurious += 1;
        } else if kept.iter().any(repeats) {
            discarded.duplicate += 1;
        } else {
            kept.push((found, own));
        }
    }
    kept.into_iter().map(|pair| pair.0).collect()
}
