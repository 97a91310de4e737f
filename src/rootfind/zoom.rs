//! The cure for a cluster: an exact change of coordinates that magnifies it, and another pass at the same precision.
//!
//! The points of a pass scatter about a cluster that it cannot resolve, but they show where it is and how it lies.
//! Substituting x = centre + axes·y exactly, and rounding only then, keeps the digits that tell its roots apart.

use super::assess::{Assessed, Assessor, Frame};
use super::crowds::{Cluster, Point, STRIDE, clusters, distance, is_crowded};
use super::options::Options;
use super::pass::{Pass, sifted};
use super::result::Discarded;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, identity, mapped, product, times_vector, try_mapped};
use crate::number::{Complex, ComplexExt, Entry, Field, Float, Real, Ring, Scalar, norm};
use crate::order::Order;
use crate::poly::{Polynomial, System};

/// No more passes are spent on all the clusters together.
const MOST_PASSES: usize = 400;

/// The system in coordinates y, where the first pass's are centre + axes·y. All are exact.
struct View {
    equations: Vec<Polynomial>,
    centre: Vec<Scalar>,
    axes: Matrix<Scalar>,
}

struct Zoom<'a> {
    first: &'a Assessor<'a>,
    /// The same frame with enough bits to measure a root at any depth.
    fine: Assessor<'a>,
    options: &'a Options,
    passes: usize,
    control: &'a Control,
}

/// The points of a first pass, with those about each cluster replaced by its roots, and the number of passes that
/// this took. If the points are not polished, `scouts` must be.
pub(super) fn zoomed(
    mut points: Vec<Assessed>,
    scouts: Option<Vec<Assessed>>,
    first: &Assessor,
    options: &Options,
    control: &Control,
) -> Result<(Vec<Assessed>, usize)> {
    let (system, quiet) = (&first.frame.system, control.muted());
    // Beyond the horizon, points scatter about roots at infinity. One tiny coefficient can make the scaled points large.
    let horizon = first.frame.scales.iter().map(|scale| 7 - scale).fold(14, i64::max);
    let clusters = clusters(scouts.as_ref().unwrap_or(&points), first, (horizon as f64).exp2(), control)?;
    if clusters.is_empty() {
        return Ok((points, 0));
    }
    let d = system.unknowns().len();
    let whole = View { equations: system.exact().to_vec(), centre: vec![Scalar::zero(); d], axes: identity(d) };
    let fine = Assessor::new(first.frame, 12 * options.bits, false, &quiet)?;
    let (mut zoom, mut found) = (Zoom { first, fine, options, passes: 0, control: &quiet }, Vec::new());
    let mut is_replaced = vec![false; points.len()];
    control.begin("zooming", clusters.len());
    for cluster in clusters {
        let roots = zoom.roots(&whole, &cluster)?;
        if scouts.is_none() {
            cluster.members.iter().for_each(|&k| is_replaced[k] = !roots.is_empty());
        } else if !roots.is_empty() {
            // Unpolished points are known by their distance: a cluster takes one for each of its roots.
            let mut free: Vec<usize> = (0..points.len()).filter(|&k| !is_replaced[k]).collect();
            let gap = |&k: &usize| distance(&first.local(&points[k].point), &cluster.centre).log_2();
            free.order_by(|a, b| gap(a).total_cmp(&gap(b)));
            free.into_iter().take(roots.len()).for_each(|k| is_replaced[k] = true);
        }
        found.extend(roots);
        control.step()?;
    }
    let mut is_replaced = is_replaced.into_iter();
    points.retain(|_| is_replaced.next() == Some(false));
    points.extend(sifted(found, &mut Discarded::default()));
    Ok((points, zoom.passes))
}

impl Zoom<'_> {
    /// The roots in and about a cluster of a view.
    fn roots(&mut self, outer: &View, cluster: &Cluster) -> Result<Vec<Assessed>> {
        /// Within this distance a view is trusted, and within a sixteenth of it clusters are its own.
        const HORIZON: f64 = 256.0;
        let (unknowns, bits) = (self.first.frame.system.unknowns(), self.options.bits);
        let view = outer.magnified(cluster, &self.first.frame.system, self.control)?;
        let [size, place] =
            [view.axes.as_slice(), &view.centre].map(|all| all.iter().map(Scalar::log_size).fold(f64::MIN, f64::max));
        if self.passes == MOST_PASSES || size < place.max(-3.0 * f64::from(bits)) - f64::from(bits) - STRIDE as f64 {
            return Ok(Vec::new());
        }
        self.passes += 1;
        let frame = Frame::scaled(&System::new(independent(&view.equations), unknowns.to_vec())?, false, self.control)?;
        let assessor = Assessor::new(&frame, bits, true, self.control)?;
        let mut points = match Pass::new(&assessor, self.options, self.control) {
            Err(Error::Undefined { .. } | Error::Failed { .. }) => return Ok(Vec::new()),
            pass => pass?.points,
        };
        points.retain(|found| norm(&found.point).to_f64() < HORIZON);
        let (mut roots, mut is_replaced) = (Vec::new(), vec![false; points.len()]);
        for cluster in clusters(&points, &assessor, HORIZON / 16.0, self.control)? {
            let inner = self.roots(&view, &cluster)?;
            cluster.members.iter().for_each(|&k| is_replaced[k] = !inner.is_empty());
            roots.extend(inner);
        }
        // A crowded point further out belongs to another view.
        let is_own = |found: &Assessed| !is_crowded(found) || norm(&found.point).to_f64() < HORIZON / 16.0;
        for (found, _) in points
            .into_iter()
            .zip(is_replaced)
            .filter(|(found, is_replaced)| found.is_root && is_own(found) && !is_replaced)
        {
            roots.extend(self.seen_from_outside(&found, &view)?);
        }
        Ok(roots)
    }

    /// A root of a view, in the user's coordinates and with the condition number that it has there.
    fn seen_from_outside(&self, found: &Assessed, view: &View) -> Result<Option<Assessed>> {
        let (bits, wide) = (self.options.bits, 12 * self.options.bits);
        let axes = mapped(&view.axes, |a| a.to_complex(wide));
        let offset = times_vector(&axes, &found.point.iter().map(|y| Complex::from_floats(y, wide)).collect::<Point>());
        let point: Point = view.centre.iter().zip(offset).map(|(c, y)| c.to_complex(wide).plus(&y)).collect();
        let rounded: Point = point.iter().map(|x| x.rounded_within_range(bits)).collect();
        let Some((there, rough)) = self.fine.best(&[point], false)?.zip(self.first.best(&[rounded], false)?) else {
            return Ok(None);
        };
        let moved = times_vector(&mapped(&axes, Entry::modulus), &found.reach);
        let reach = |((moved, scale), x): ((&Float, &i64), &Complex<Float>)| {
            moved.shifted(*scale).plus(&x.size().shifted(-i64::from(bits))).rounded_within_range(bits)
        };
        Ok(Some(Assessed {
            reach: moved.iter().zip(&self.first.frame.scales).zip(&rough.point).map(reach).collect(),
            uncertainty: norm(&moved).log_2(),
            cond: there.cond,
            is_root: true,
            is_near_infinity: false,
            ..rough
        }))
    }
}

impl View {
    fn magnified(&self, cluster: &Cluster, system: &System, control: &Control) -> Result<Self> {
        let exact = |z: Scalar| z.to_exact().map(Scalar::from);
        let centre: Vec<Scalar> = cluster.centre.iter().map(|z| exact(z.clone().into())).collect::<Result<_>>()?;
        let axes = try_mapped(&cluster.axes, |a| exact(a.clone().into()))?;
        let y: Vec<Polynomial> = system.unknowns().iter().copied().map(Polynomial::from).collect();
        let offsets = times_vector(&mapped(&axes, |a| a.clone().into()), &y);
        let moves: Vec<_> = system
            .unknowns()
            .iter()
            .zip(offsets)
            .zip(&centre)
            .map(|((&x, offset), c)| (x, offset + c.clone()))
            .collect();
        Ok(Self {
            equations: self.equations.iter().map(|p| p.substitute(&moves, control)).collect::<Result<_>>()?,
            centre: self.centre.iter().zip(times_vector(&self.axes, &centre)).map(|(a, b)| a.plus(&b)).collect(),
            axes: product(&self.axes, &axes),
        })
    }
}

/// Close up, equations may look alike. Each one's largest term is taken out of those after it, exactly.
fn independent(equations: &[Polynomial]) -> Vec<Polynomial> {
    let mut rows = equations.to_vec();
    rows.order_by_key(Polynomial::total_degree);
    for i in 0..rows.len() {
        let (pivot_row, later) = rows[i..].split_first_mut().expect("there is a row i");
        let Some((monomial, pivot)) = pivot_row.terms().iter().max_by(|a, b| a.1.log_size().total_cmp(&b.1.log_size()))
        else {
            continue;
        };
        for row in later {
            if let Some((_, c)) = row.terms().iter().find(|term| term.0 == *monomial) {
                *row = row.minus(&pivot_row.scaled(&c.over(pivot)));
            }
        }
    }
    rows
}
