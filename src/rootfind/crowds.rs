//! The clusters that a pass has not resolved, as its points show them.

use super::assess::{Assessed, Assessor};
use super::pass::sifted;
use super::result::Discarded;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Matrix, Svd};
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Float, Real, Ring, norm};

/// No axis is magnified by more than 2 to this power at once, since the centre is known only roughly.
pub(super) const STRIDE: i64 = 10;

pub(super) type Point = Vec<Complex<Float>>;

/// Points between which the equations stay small, with the ellipsoid that they suggest.
pub(super) struct Cluster {
    pub members: Vec<usize>,
    pub centre: Point,
    pub axes: Matrix<Float>,
}

pub(super) fn distance(a: &Point, b: &Point) -> Float {
    norm(&a.iter().zip(b).map(|(a, b)| a.minus(b)).collect::<Point>())
}

/// The equations are this small, as a power of two, throughout a cluster.
const SMALL: f64 = -12.0;

/// Whether the next root must be near, or the equations be nearly dependent.
pub(super) fn is_crowded(found: &Assessed) -> bool {
    found.crowding > 6.0 && found.residual.log_2() < SMALL
}

/// The clusters within a distance of the origin that a pass has not resolved.
pub(super) fn clusters(
    points: &[Assessed],
    assessor: &Assessor,
    horizon: f64,
    control: &Control,
) -> Result<Vec<Cluster>> {
    let places: Vec<Point> = points.iter().map(|found| assessor.local(&found.point)).collect();
    let bits = f64::from(assessor.bits());
    // Either few digits are left, or Newton's method moved the point about as far as the roots are apart.
    let is_blurred =
        |found: &Assessed| found.crowding > 0.3 * bits || !found.is_root || found.crowding + found.travel > -6.0;
    let bezout: f64 = assessor.frame.system.degrees().into_iter().map(f64::from).product();
    let sharp = || points.iter().filter(|found| found.crowding < 0.3 * bits).cloned().collect();
    let mut free: Vec<usize> =
        (0..points.len()).filter(|&k| is_crowded(&points[k]) && norm(&places[k]).to_f64() < horizon).collect();
    if free.is_empty() || sifted(sharp(), &mut Discarded::default()).len() as f64 >= bezout {
        return Ok(Vec::new());
    }
    let mut all = Vec::new();
    while let Some(first) = free.pop() {
        // A group grows by its nearest point for as long as the equations are small halfway there.
        let mut members = vec![first];
        let mut links: Vec<_> = free.drain(..).map(|k| (distance(&places[k], &places[first]), first, k)).collect();
        while let Some(nearest) = (0..links.len()).min_by(|&a, &b| links[a].0.log_2().total_cmp(&links[b].0.log_2())) {
            let (_, member, next) = links[nearest];
            let halfway: Point = places[member].iter().zip(&places[next]).map(|(a, b)| a.plus(b).shifted(-1)).collect();
            if !assessor.best(&[halfway], false)?.is_some_and(|there| there.residual.log_2() < SMALL) {
                break;
            }
            control.check()?;
            links.swap_remove(nearest);
            members.push(next);
            for link in &mut links {
                let gap = distance(&places[link.2], &places[next]);
                if gap < link.0 {
                    (link.0, link.1) = (gap, next);
                }
            }
        }
        free.extend(links.into_iter().map(|link| link.2));
        if members.iter().any(|&k| is_blurred(&points[k])) {
            let crowding = members.iter().map(|&k| points[k].crowding).fold(f64::INFINITY, f64::min);
            all.extend(Cluster::new(members, &places, crowding, assessor.frame.system.is_real(), control)?);
        }
    }
    Ok(all)
}

impl Cluster {
    /// The axes are the principal ones of the points, and real, so that a real system stays real. `None` if they would
    /// magnify nothing.
    fn new(
        members: Vec<usize>,
        places: &[Point],
        crowding: f64,
        is_real: bool,
        control: &Control,
    ) -> Result<Option<Self>> {
        /// More bits would only make the exact numbers longer.
        const AXIS_BITS: u32 = 20;
        let (d, count) = (places[members[0]].len(), members.len());
        let points: Vec<Vec<Complex<f64>>> =
            members.iter().map(|&k| places[k].iter().map(ComplexExt::to_doubles).collect()).collect();
        let mut mean: Vec<Complex<f64>> =
            (0..d).map(|k| points.iter().map(|point| point[k]).sum::<Complex<f64>>() / count as f64).collect();
        let size = norm(&mean).max(1.0);
        let least = size.shifted(-STRIDE);
        let spread =
            points.iter().flat_map(|point| point.iter().zip(&mean).map(|(z, c)| (z - c).norm())).fold(least, f64::max);
        if is_real && mean.iter().all(|z| z.im.abs() <= spread) {
            mean.iter_mut().for_each(|z| z.im = 0.0);
        }
        let offset = |row: usize, k: usize| {
            let z = points.get(row / 2).map_or(Complex::zero(), |point| point[k] - mean[k]);
            [z.re, z.im][row % 2] / (count as f64).sqrt()
        };
        let Svd { values, right, .. } = Svd::new(&Matrix::from_fn((2 * count).max(d), d, offset), DOUBLE, control)?;
        // A lone point has no spread, but the next root is about as far as its Jacobian matrix is from being singular.
        let least = if spread > least { least } else { least.max(size * (-crowding).exp2()) };
        let lengths: Vec<f64> = values.iter().map(|value| (2.0 * value).clamp(least, size)).collect();
        let axes = Matrix::from_fn(d, d, |i, k| Float::from(right[(i, k)] * lengths[k]).rounded(AXIS_BITS));
        let centre = mean.into_iter().map(|z| Complex::from_doubles(z, DOUBLE)).collect();
        Ok((lengths[d - 1] < size / 8.0).then_some(Self { members, centre, axes }))
    }
}
