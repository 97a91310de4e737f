//! Graded problems: eigenvalues of such different sizes that no one scaling suits them all.
//!
//! The tropical eigenvalues are split into bands, and QZ runs once for each, under that band's own scaling. Each run
//! gives the eigenvalues of its band. Above degree 1 a linearization can still lose digits within a band, so Aberth's
//! iteration finishes, with the matrix scaled anew at every point.

use std::f64::consts::TAU;

use super::Solver;
use super::aberth::{Newton, aberth, logarithmic_slope, rounds};
use super::frame::{Frame, Judged, Outcome};
use super::regular::is_clearly_regular;
use super::scaling::{Scaling, Terms};
use super::solvers::{Found, Job, by_qz};
use super::tropical::{Group, Tropical};
use super::vectors::{Vectors, inverse_iteration};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::matrix::Numeric;
use crate::number::{Complex, ComplexExt, Entry, Float, Real, Ring};
use crate::order::Order;
use crate::parallel;

/// How many bits one scaling may cost before a problem counts as graded.
pub(super) fn tolerated_loss(bits: u32) -> i64 {
    (i64::from(bits) / 3).max(8)
}

/// Whether a coefficient that sets the largest or the smallest eigenvalues is lost beside the others.
fn has_small_end<T: Entry>(scaled: &Numeric<T>, is_monomial: bool, bits: u32) -> bool {
    let sizes: Vec<f64> = scaled.norms().iter().map(Real::log_2).collect();
    let floor = sizes.iter().copied().fold(f64::NEG_INFINITY, f64::max) - tolerated_loss(bits) as f64;
    let first = sizes.iter().find(|size| size.is_finite()).filter(|_| is_monomial);
    first.into_iter().chain(sizes.last()).any(|&size| size < floor)
}

/// Whether an eigenvalue is accurate, and of a size that its scaling suits. If all are, the problem is not graded.
pub(super) fn is_well_served(judged: &Judged, bits: u32) -> bool {
    let loss = tolerated_loss(bits) as f64;
    (judged.pair.value.log_size() - judged.unit).abs() < loss && judged.uncertainty() < loss - f64::from(bits)
}

/// Tropical eigenvalues that one scaling serves.
struct Band {
    lowest: i64,
    highest: i64,
    /// How many eigenvalues lie in it or below.
    end: usize,
}

/// One band's QZ run: its values by ascending modulus, without the infinite ones.
struct Run<R: Real> {
    frame: Frame<R>,
    values: Vec<(Complex<Float>, Option<Vectors<R>>)>,
}

impl<R: Real> Run<R> {
    fn log_size(&self, rank: usize) -> f64 {
        self.values.get(rank).map_or(f64::INFINITY, |(value, _)| value.log_size())
    }

    fn count_below(&self, log_size: i64) -> usize {
        self.values.partition_point(|(value, _)| value.log_size() < log_size as f64)
    }
}

pub(super) struct Graded<'a, T: Entry> {
    terms: &'a Terms<T>,
    tropical: Tropical,
    zeros: usize,
    /// Never empty.
    groups: Vec<Group>,
    bits: u32,
    control: &'a Control,
}

impl<'a, T: Entry> Graded<'a, T> {
    /// `None` if the given scaling suits every eigenvalue of the square matrix. `first` is what a solver found with it.
    /// If that is all well, only a small first or last coefficient can put it in doubt.
    pub fn detect(
        terms: &'a Terms<T>,
        scaling: &Scaling,
        scaled: &Numeric<T>,
        first: &Outcome,
        job: &Job<'a>,
    ) -> Option<Self> {
        let Job { bits, control, count, .. } = *job;
        let all_well = first.judged.iter().filter(|judged| is_well_served(judged, bits)).count() >= count;
        let has_small_end = has_small_end(scaled, terms.is_monomial, bits);
        if all_well && !has_small_end {
            return None;
        }
        let (tropical, loss) = (Tropical::new(terms), tolerated_loss(bits));
        let (zeros, groups) = tropical.eigenvalues().filter(|(_, groups)| !groups.is_empty())?;
        let is_spread = groups.iter().any(|group| (group.log_size - scaling.variable).abs() > loss);
        // Every row and column may hold a large entry, and yet no term of the determinant be large.
        let shifts: i64 = scaling.rows.iter().chain(&scaling.columns).sum();
        let is_unbalanced = tropical.dominant(scaling.variable)?.log_size + shifts < -loss - terms.shape.0 as i64;
        let misses_zeros = first.judged.iter().filter(|judged| judged.pair.value.is_zero()).count() < zeros;
        let invents = first.judged.len() > zeros + groups.iter().map(|group| group.count).sum::<usize>();
        let is_graded = has_small_end || is_spread || is_unbalanced || misses_zeros || invents;
        is_graded.then_some(Self { terms, tropical, zeros, groups, bits, control })
    }

    /// `count` bounds the number of finite eigenvalues.
    pub fn solve(&self, solver: Solver, count: usize) -> Result<Outcome> {
        if solver == Solver::Aberth {
            let circles = self.groups.iter().flat_map(|group| (0..group.count).map(|k| self.on_circle(group, k)));
            let zeros = std::iter::repeat_n(self.zero(), self.zeros);
            return self.polished(zeros.chain(circles).take(count).collect());
        }
        let bands = self.bands();
        let (mut judged, mut points, mut unconverged) = (Vec::new(), Vec::new(), 0);
        let (mut run, mut start) = (self.run(&bands[0])?, 0);
        for (k, band) in bands.iter().enumerate() {
            let next = bands.get(k + 1).map(|above| self.run(above)).transpose()?;
            let end = next.as_ref().map_or(band.end, |next| cut((band, &run), (&bands[k + 1], next))).max(start);
            for rank in start..end {
                match run.values.get(rank) {
                    Some((value, Some(vectors))) if self.terms.degree() == 1 => {
                        let value = if rank < self.zeros { &self.zero() } else { value };
                        judged.push(run.frame.judge(&run.frame.local(value), vectors));
                    }
                    Some(_) if rank < self.zeros => points.push(self.zero()),
                    Some((value, _)) => points.push(value.clone()),
                    // Only the highest band can tell that a value is infinite, and only where terms can cancel.
                    None if next.is_none() && !self.is_count_sure() => {}
                    None if self.terms.degree() == 1 => unconverged += 1,
                    None => points.push(self.on_circle(&Group { log_size: band.highest, count: end - start }, rank)),
                }
            }
            (run, start) = (next.unwrap_or(run), end);
        }
        if points.is_empty() { Ok(Outcome { judged, unconverged }) } else { self.polished(points) }
    }

    /// Whether the largest terms do not cancel as the variable grows, so that the tropical count is the true one.
    fn is_count_sure(&self) -> bool {
        let beyond = self.groups[self.groups.len() - 1].log_size + i64::from(self.bits);
        is_clearly_regular(&self.scaled(beyond).1, self.bits)
    }

    /// The residual of a value under its own scaling, where no larger term can hide it.
    pub fn residual(&self, value: &Complex<Float>) -> f64 {
        let frame = self.frame_at(value);
        let value = frame.local(value);
        frame.residual(&value, &inverse_iteration(&frame.matrix, &value, self.bits, 0))
    }

    fn bands(&self) -> Vec<Band> {
        let mut bands: Vec<Band> = Vec::new();
        for &Group { log_size, count } in &self.groups {
            let end = bands.last().map_or(self.zeros, |band| band.end) + count;
            match bands.last_mut() {
                Some(band) if log_size - band.lowest <= tolerated_loss(self.bits) / 2 => {
                    (band.highest, band.end) = (log_size, end)
                }
                _ => bands.push(Band { lowest: log_size, highest: log_size, end }),
            }
        }
        bands
    }

    fn scaled(&self, variable: i64) -> (Scaling, Numeric<T>) {
        let dominant = self.tropical.dominant(variable).expect("the zeros of the matrix are the same at every scale");
        let matrix = self.terms.scaled(&dominant.scaling);
        (dominant.scaling, matrix)
    }

    fn run(&self, band: &Band) -> Result<Run<T::Real>> {
        let (scaling, matrix) = self.scaled(band.lowest.midpoint(band.highest));
        let found = match by_qz(&matrix, self.bits, self.control) {
            // Aberth's iteration can do without starting values.
            Err(Error::Failed { .. }) if matrix.degree() > 1 => Vec::new(),
            found => found?,
        };
        let (frame, mut values) = (Frame::new(matrix.to_complex(), scaling, self.bits), Vec::new());
        for Found { value, vectors, is_pair } in found {
            let conjugate = |vector: &[Complex<T::Real>]| vector.iter().map(Entry::conjugate).collect();
            let value = frame.given(&value);
            if is_pair {
                values.push((
                    value.conjugate(),
                    vectors.as_ref().map(|(left, right)| (conjugate(left), conjugate(right))),
                ));
            }
            values.push((value, vectors));
        }
        values.order_by(|(a, _), (b, _)| a.log_size().total_cmp(&b.log_size()));
        Ok(Run { frame, values })
    }

    fn zero(&self) -> Complex<Float> {
        Complex::<Float>::from_doubles(0.0.into(), self.bits).unbounded()
    }

    /// The k-th of a group's starting points, none of which is real.
    fn on_circle(&self, group: &Group, k: usize) -> Complex<Float> {
        let angle = TAU * k as f64 / group.count as f64 + 0.7 + 1.3 * group.log_size as f64;
        Complex::<Float>::from_doubles(Complex::from_polar(0.7, angle), self.bits).unbounded().shifted(group.log_size)
    }

    /// The matrix scaled for one value.
    fn frame_at(&self, value: &Complex<Float>) -> Frame<T::Real> {
        let (lowest, highest) = (self.groups[0].log_size, self.groups[self.groups.len() - 1].log_size);
        let (scaling, matrix) = self.scaled((value.log_size().round() as i64).clamp(lowest, highest));
        Frame::new(matrix.to_complex(), scaling, self.bits)
    }

    /// Moves each point until the matrix is singular there to within the rounding errors of its terms.
    fn polished(&self, mut points: Vec<Complex<Float>>) -> Result<Outcome> {
        /// Enough for a value that QZ had roughly right.
        const FIRST_ROUNDS: usize = 8;
        let (bits, control) = (self.bits, self.control);
        control.begin("refining the eigenvalues", 0);
        let newton = |z: &Complex<Float>| {
            let frame = self.frame_at(z);
            match logarithmic_slope(&frame.matrix, &frame.norms, &frame.local(z), bits) {
                Newton::Slope(slope, false) => {
                    Newton::Slope(slope.to_floats().unbounded().shifted(-frame.scaling.variable), false)
                }
                Newton::Slope(_, true) | Newton::Zero => Newton::Zero,
            }
        };
        let mut settled = aberth(&mut points, newton, bits, FIRST_ROUNDS, control)?;
        if settled.contains(&false) {
            // A real point of a real matrix would never leave the axis.
            for (k, z) in points.iter_mut().enumerate().filter(|(k, _)| !settled[*k]) {
                *z = z.times(&Complex::from_doubles(Complex::from_polar(1.0, 0.01 + 0.001 * (k % 97) as f64), bits));
            }
            let rounds = rounds(points.len(), bits);
            settled = aberth(&mut points, newton, bits, rounds, control)?;
        }
        let judge = |(seed, z): (usize, &Complex<Float>)| {
            let frame = self.frame_at(z);
            let value = frame.local(z);
            let mut judged = frame.judge(&value, &inverse_iteration(&frame.matrix, &value, bits, seed as u64));
            let noise = judged.error.min(z.log_size() - f64::from(bits) / 2.0);
            if !T::IS_COMPLEX && z.im.log_2() < noise {
                judged.pair.value.im = Float::zero().rounded(judged.pair.value.re.bits());
            }
            control.check().map(|()| judged)
        };
        let places: Vec<usize> = (0..points.len()).filter(|&k| settled[k]).collect();
        let judged = parallel::map(&places, |&k| judge((k, &points[k])))?;
        Ok(Outcome { unconverged: points.len() - judged.len(), judged })
    }
}

/// How many eigenvalues are taken from one band's run and those below it, and not from the next.
fn cut<R: Real>((band, run): (&Band, &Run<R>), (above, next): (&Band, &Run<R>)) -> usize {
    /// Eigenvalues seldom lie more bits than this outside their band.
    const MARGIN: i64 = 6;
    /// Moduli that differ by fewer bits than this may be ranked differently by the two runs.
    const CLOSE: f64 = 0.02;
    // Each count can be wrong: a run's by rounding errors far from its band, and the tropical one by cancellation.
    let middle = band.highest.midpoint(above.lowest);
    let mut counts = [
        run.count_below(middle.min(band.highest + MARGIN)),
        next.count_below(middle.max(above.lowest - MARGIN)),
        band.end,
    ];
    counts.order();
    let mut end = counts[1];
    while (1..run.values.len()).contains(&end)
        && (run.log_size(end) - run.log_size(end - 1)).abs() < CLOSE
        && run.log_size(end) < above.highest as f64
        && (run.log_size(end) - next.log_size(end)).abs() < 1.0
    {
        end += 1;
    }
    end
}
