//! Real roots of two equations in a box, at high degree.
//!
//! The box is split until the equations' local Chebyshev series are short. Pieces that can hold no root are dropped,
//! and in each of the others a small Bézout eigenproblem gives the roots.

use super::chebyshev::{Series, colleague_values, recurrence};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Matrix, zeros};
use crate::number::{DOUBLE, Field, Scalar};
use crate::parallel;
use crate::poly::{Basis, Polynomial, Recurrence, Region, System};
use crate::resultant::chebyshev_bezout;

/// A piece is solved once no local degree is above this.
pub(super) const LOW_DEGREE: usize = 16;
/// Off centre, so that roots at round numbers do not fall on an edge.
const SPLIT: [f64; 2] = [-0.004_849_834_917_525, 0.000_519_431_884_261];
/// The eigenproblem only has to bring Newton's method near, so it ignores terms this far below the largest.
const ROUGH: f64 = 1e-9;
/// How far outside its piece, or off the real axis, a rough root may lie.
const SLACK: f64 = 0.02;
/// Pieces narrower than this are solved whatever their degree.
const NARROWEST: f64 = 1e-9;

/// The equations on a piece, and the centre and radius of each of its sides.
struct Piece {
    series: [Series; 2],
    sides: [(f64, f64); 2],
}

impl Piece {
    /// Whether either equation, or a combination that cancels one linear term, keeps one sign.
    fn is_empty(&self) -> bool {
        let (f, g) = (self.series[0].linear_part(), self.series[1].linear_part());
        [(1.0, 0.0), (0.0, 1.0), (g[1], -f[1]), (g[2], -f[2])].into_iter().any(|(a, b): (f64, f64)| {
            let [c, x, y] = [0, 1, 2].map(|k| (a * f[k] + b * g[k]).abs());
            c > x + y + a.abs() * f[3] + b.abs() * g[3]
        })
    }

    fn roots(&self, recurrence: &Recurrence<f64>, control: &Control) -> Result<Vec<[f64; 2]>> {
        control.check()?;
        let degree = |axis: usize| self.series[0].degree(axis).max(self.series[1].degree(axis));
        let axis = usize::from(degree(1) > degree(0));
        if self.is_empty() {
            return Ok(Vec::new());
        } else if degree(axis) <= LOW_DEGREE || self.sides[axis].1 < NARROWEST {
            let placed = |point: [f64; 2]| [0, 1].map(|k| self.sides[k].0 + self.sides[k].1 * point[k]);
            return Ok(self.local_roots(recurrence, control)?.into_iter().map(placed).collect());
        }
        let half = |end: f64| {
            let part = ((end + SPLIT[axis]) / 2.0, (end - SPLIT[axis]).abs() / 2.0);
            let mut sides = self.sides;
            sides[axis] = (sides[axis].0 + sides[axis].1 * part.0, sides[axis].1 * part.1);
            Self { series: [0, 1].map(|k| self.series[k].restricted(axis, part, recurrence)), sides }
                .roots(recurrence, control)
        };
        Ok(parallel::map(&[-1.0, 1.0], |&end| half(end))?.concat())
    }

    fn local_roots(&self, recurrence: &Recurrence<f64>, control: &Control) -> Result<Vec<[f64; 2]>> {
        let rough = |series: &Series| {
            Series { coefficients: &series.coefficients / series.size().max(f64::MIN_POSITIVE), noise: 0.0 }
                .chopped(ROUGH)
        };
        let (f, g) = (rough(&self.series[0]), rough(&self.series[1]));
        let is_near = |z: &crate::number::Complex<f64>| z.re.abs() <= 1.0 + SLACK && z.im.abs() <= SLACK;
        // Two close real roots may show as a complex pair; its two sides then start Newton's method apart.
        let real_parts = |values: Vec<_>| values.into_iter().filter(is_near).map(|z| z.re + z.im);
        let mut points = Vec::new();
        for y in real_parts(colleague_values(
            &regularized(chebyshev_bezout([&f.coefficients, &g.coefficients], control)?),
            recurrence,
            control,
        )?) {
            let sections = [f.section(y, recurrence), g.section(y, recurrence)];
            let variation = |section: &Vec<f64>| section[1..].iter().map(|c| c.abs()).sum::<f64>();
            let (steep, other) = if variation(&sections[0]) > variation(&sections[1]) { (0, 1) } else { (1, 0) };
            let blocks: Vec<_> = sections[steep].iter().map(|&c| Matrix::from_element(1, 1, c)).collect();
            let common = real_parts(colleague_values(&blocks, recurrence, control)?)
                .filter(|x| recurrence.evaluate(&sections[other], x).abs() < SLACK);
            points.extend(common.map(|x| [x, y]));
        }
        Ok(points)
    }
}

/// The Bézout matrix of series with decaying coefficients is nearly singular, since its last rows and columns are tiny.
/// They are cut off where the corner that they span is negligible, as are the negligible highest coefficients.
fn regularized(mut coefficients: Vec<Matrix<f64>>) -> Vec<Matrix<f64>> {
    let largest = coefficients.iter().flatten().fold(0.0, |largest: f64, c| largest.max(c.abs()));
    let below = |i: usize, j: usize, floor: f64| coefficients.iter().all(|a| a[(i, j)].abs() <= floor * largest);
    let negligible = |k: &usize| below(*k, *k, 1e-2 * ROUGH) && (0..*k).all(|j| below(*k, j, 0.1 * ROUGH.sqrt()));
    let Some(size) = (0..coefficients[0].nrows()).rev().find(|k| !negligible(k)).map(|k| k + 1) else {
        return Vec::new();
    };
    while coefficients.pop_if(|a| a.iter().all(|c| c.abs() <= ROUGH * largest)).is_some() {}
    coefficients.iter().map(|a| a.view((0, 0), (size, size)) / largest).collect()
}

/// The system on the box stretched to [-1, 1]², in the Chebyshev basis, and rough real roots of it. A root near an
/// edge between pieces comes more than once.
pub(super) fn subdivide(system: &System, regions: &[Region], control: &Control) -> Result<(System, Vec<[f64; 2]>)> {
    let stretch = |(&x, region): (&_, &Region)| {
        (
            x,
            &Polynomial::from(x).scaled(&region.radius().clone().into())
                + &Scalar::from(region.centre().clone()).into(),
        )
    };
    let moves: Vec<_> =
        system.unknowns().iter().zip(regions).filter(|pair| *pair.1 != Region::default()).map(stretch).collect();
    let system = if moves.is_empty() { system.clone() } else { system.substitute(&moves, control)? }
        .in_basis(&Basis::CHEBYSHEV, control)?;
    let (x, y) = (system.unknowns()[0], system.unknowns()[1]);
    let series = |p: &Polynomial| {
        let largest =
            p.scalars().max_by(|a, b| a.log_size().total_cmp(&b.log_size())).map_or(1.into(), |c| c.rounded(64));
        let mut coefficients = zeros(p.degree(x) as usize + 1, p.degree(y) as usize + 1);
        for (monomial, c) in p.terms() {
            coefficients[(monomial.exponent(x) as usize, monomial.exponent(y) as usize)] =
                c.over(&largest).to_doubles().re;
        }
        let series = Series { coefficients, noise: 0.0 };
        Series { noise: series.size() * (1.0 - f64::from(DOUBLE)).exp2(), ..series }
    };
    let degree = system.max_degree(&[x, y]) as usize;
    control.allow_numbers((degree * degree) as f64, 0.0)?;
    let whole = Piece { series: [0, 1].map(|k| series(&system.expansions()[k])), sides: [(0.0, 1.0); 2] };
    control.begin("subdividing", 0);
    let points = whole.roots(&recurrence(degree.max(2 * LOW_DEGREE) + 1, control)?, &control.muted())?;
    Ok((system, points))
}
