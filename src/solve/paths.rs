//! Which homotopies are tracked, with how much care, and what becomes of their ends.

use super::census::{Size, Sought};
use super::certify::Precision;
use super::found::{Found, Point};
use super::precondition::{Frame, centroid};
use super::tracking::{Care, Homotopy, Linear, Path, Polyhedral, cheapest_start, follow};
use crate::control::Limit;
use crate::error::Result;
use crate::number::{DoubleDouble, Entry, Real};
use crate::order::Order;
use crate::parallel;

/// A way of tracking, and its work as a multiple of the quickest one's.
#[derive(Clone, Copy)]
struct Effort {
    care: Care,
    price: f64,
}

const QUICK: Effort = Effort { care: Care { contraction: 0.02, noise: 1e-10, evaluations: 1500 }, price: 1.0 };
const CAREFUL: Effort = Effort { care: Care { contraction: 0.004, noise: 1e-9, evaluations: 5000 }, price: 3.0 };
/// For double-doubles.
const PRECISE: Effort = Effort { care: Care { contraction: 0.01, noise: 1e-20, evaluations: 5000 }, price: 30.0 };
/// A second random homotopy often reaches what the first one lost; a third seldom does.
const ATTEMPTS: usize = 2;

/// Paths to infinity slow down without end, so all are paused at each of these values of s while the roots are counted.
const FLOORS: [f64; 4] = [1e-4, 1e-8, 1e-16, 1e-40];
/// The most paths times multiplications for each evaluation that is spent in doubles: about a minute.
const TRACKING_BUDGET: f64 = 5e8;
/// Below this work, about a tenth of a second, all paths are tracked without a trial.
const WORTH_A_TRIAL: f64 = TRACKING_BUDGET / 500.0;
/// Beyond this work, a few seconds, a polyhedral homotopy gets a trial too.
const LONG: f64 = TRACKING_BUDGET / 20.0;
/// Two rounds of vector lanes.
const TRIAL_PATHS: usize = 16;
/// Sparse systems send most of their paths to infinity, so this many are allowed for each root.
const PATHS_PER_ROOT: f64 = 10.0;
/// If no more than one path in so many is still running, they are more likely slow than on their way to infinity.
const STRAGGLERS: usize = 8;
/// Exact elimination of so few simple roots is quicker than tracking again.
const FEW_ROOTS: usize = 12;
/// Up to this many roots, finding the multiplicities costs little beside the Gröbner bases.
const CHEAP_MULTIPLICITIES: usize = 8 * FEW_ROOTS;
/// The first precision of software floats: well beyond that of double-doubles.
const SOFTWARE_BITS: u32 = 192;
/// A polyhedral homotopy is taken if it has at most this share of another's paths.
const BREAK_EVEN: f64 = 0.9;

/// For a square system of positive degrees.
pub(super) struct Tracking<'a, 'b> {
    found: &'b mut Found<'a>,
    rng: fastrand::Rng,
    most_paths: f64,
    /// Whether slow work may wait until the equations have been factored.
    may_postpone: bool,
    /// Whether another polyhedral homotopy will follow if a few roots are missing.
    has_second_try: bool,
}

impl<'a, 'b> Tracking<'a, 'b> {
    pub fn new(found: &'b mut Found<'a>) -> Self {
        Self {
            rng: found.rng.fork(),
            most_paths: PATHS_PER_ROOT * found.control.limit(Limit::Roots) as f64,
            may_postpone: false,
            has_second_try: false,
            found,
        }
    }

    fn frame(&self, is_centred: bool, is_scaled: bool) -> Result<Frame> {
        let origin = is_centred.then(|| centroid(self.found.equations)).flatten();
        Frame::new(self.found.system, origin.as_deref(), is_scaled, self.found.control)
    }

    /// One homotopy, the one with the fewest paths.
    pub fn quickly(&mut self) -> Result<()> {
        /// The mixed cells may take so many operations for each unit of the work that they might save: a sixth of its
        /// time, or all of it if paths are seen to go astray.
        const SHARES: [f64; 2] = [30.0, 500.0];
        self.may_postpone = true;
        let frame = self.frame(true, true)?;
        let start = cheapest_start::<f64>(&frame.equations, self.most_paths, &mut self.rng);
        let homotopy = Linear::new(&frame.equations, &*start, &mut self.rng);
        let work = homotopy.count() * homotopy.cost();
        let is_large = work > WORTH_A_TRIAL;
        let ends = if is_large { self.trial(&homotopy, QUICK)? } else { None };
        if !self.are_roots(&frame, ends.as_deref())? {
            let volume = self.found.census.mixed_volume(work.min(TRACKING_BUDGET) * SHARES[usize::from(is_large)])?;
            if volume.is_some_and(|volume| volume as f64 <= BREAK_EVEN * homotopy.count()) && !frame.is_moved() {
                return self.by_polyhedra(QUICK);
            } else if is_large && ends.is_none() && self.count_worth_tracking()? == 0 {
                return Ok(());
            }
        }
        self.track(&frame, &homotopy, QUICK)
    }

    /// More homotopies, while simple roots are missing.
    pub fn carefully(&mut self) -> Result<()> {
        if self.found.count_missing(Sought::Simple)? == 0 || self.found.census.count_simple()? <= FEW_ROOTS {
            return Ok(());
        }
        let is_sparse =
            self.found.census.cells().is_some_and(|cells| (cells.volume as f64) < self.found.equations.bezout());
        for _ in 0..ATTEMPTS {
            if is_sparse && self.found.count_missing(Sought::Simple)? > 0 {
                self.by_polyhedra(CAREFUL)?;
            }
        }
        let frame = self.frame(true, true)?;
        self.by_degrees::<f64>(&frame, CAREFUL)?;
        self.by_degrees::<f64>(&self.frame(false, false)?, CAREFUL)?;
        (0..ATTEMPTS).try_for_each(|_| self.by_degrees::<DoubleDouble>(&frame, PRECISE))
    }

    fn by_degrees<T: Real + Copy>(&mut self, frame: &Frame, effort: Effort) -> Result<()> {
        if self.found.count_missing(Sought::Simple)? == 0 {
            return Ok(());
        }
        let start = cheapest_start::<T>(&frame.equations, self.most_paths, &mut self.rng);
        let homotopy = Linear::new(&frame.equations, &*start, &mut self.rng);
        self.track(frame, &homotopy, effort)
    }

    /// Where nearly all paths reach roots, the rest probably would too, and trying again costs less than a count.
    fn by_polyhedra(&mut self, effort: Effort) -> Result<()> {
        let (frame, Some(cells)) = (self.frame(false, true)?, self.found.census.cells()) else { return Ok(()) };
        for (attempt, effort) in [effort, effort, CAREFUL].into_iter().enumerate() {
            let before = self.found.roots.len();
            self.has_second_try = attempt < 2;
            let homotopy = Polyhedral::new(&frame.equations, &cells, &mut self.rng);
            let is_large = homotopy.count() * homotopy.cost() > LONG && before == 0 && !self.found.census.is_counted();
            if is_large && self.trial(&homotopy, effort)?.is_none() && self.count_worth_tracking()? == 0 {
                break;
            }
            self.track(&frame, &homotopy, effort)?;
            if !self.has_nearly_all(homotopy.count())
                || [before, cells.volume as usize].contains(&self.found.roots.len())
            {
                break;
            }
        }
        Ok(())
    }

    fn has_nearly_all(&self, count: f64) -> bool {
        (self.found.roots.len() + 1) as f64 >= 0.95 * count
    }

    fn is_affordable<T>(&self, homotopy: &dyn Homotopy<T>, effort: Effort) -> bool {
        homotopy.count() * homotopy.cost() * effort.price <= TRACKING_BUDGET && homotopy.count() <= self.most_paths
    }

    /// A path may also arrive at infinity, or at a multiple root.
    fn are_roots(&self, frame: &Frame, ends: Option<&[Path<f64>]>) -> Result<bool> {
        let Some((ends, certifier)) = ends.zip(self.found.certifier.as_ref()) else { return Ok(false) };
        let is_root = |path: &Path<f64>| {
            Ok(certifier
                .certify(&frame.place(&path.position()), 1.0, Precision::Hardware, self.found.control)?
                .is_some())
        };
        Ok(parallel::map(ends, is_root)?.into_iter().all(|is_root| is_root))
    }

    /// A few paths, if they all arrive. If not, the count will be needed, and may show that there is nothing to find.
    fn trial(&mut self, homotopy: &dyn Homotopy<f64>, effort: Effort) -> Result<Option<Vec<Path<f64>>>> {
        if !self.is_affordable(homotopy, effort) || homotopy.count() > self.most_paths / PATHS_PER_ROOT {
            return Ok(None);
        }
        let mut paths = homotopy.paths();
        self.rng.shuffle(&mut paths);
        paths.truncate(TRIAL_PATHS);
        follow(homotopy, &mut paths, FLOORS[1], effort.care, &self.found.control.muted())?;
        Ok(paths.iter().all(Path::has_arrived).then_some(paths))
    }

    /// One homotopy, if its work is within the budget.
    fn track<T: Real + Copy>(&mut self, frame: &Frame, homotopy: &dyn Homotopy<T>, effort: Effort) -> Result<()> {
        if !self.is_affordable(homotopy, effort) {
            return Ok(());
        }
        let (control, mut paths, mut doubtful) = (self.found.control, homotopy.paths(), Vec::new());
        // The origin takes up bits of the point, and so do its powers in the equations.
        let (count, bits) = (paths.len(), SOFTWARE_BITS + 3 * frame.offset_bits);
        let position = |path: &Path<T>| frame.place(&path.position());
        for (stage, floor) in FLOORS.into_iter().enumerate() {
            control.begin("tracking paths", paths.len());
            follow(homotopy, &mut paths, floor, effort.care, control)?;
            for floor in FLOORS
                .into_iter()
                .skip(1)
                .take_while(|&floor| stage == 0 && floor >= FLOORS[1 + usize::from(homotopy.is_tight())])
            {
                if paths.iter().filter(|path| path.is_running()).count() * STRAGGLERS <= count {
                    follow(homotopy, &mut paths, floor, effort.care, &control.muted())?;
                }
            }
            let ends = paths.iter().filter(|path| path.has_arrived()).map(position).collect();
            doubtful = self.include_ends(ends, doubtful, bits)?;
            if !self.found.postponed.is_empty()
                || homotopy.is_tight() && self.has_nearly_all(homotopy.count()) && self.has_second_try
            {
                return Ok(());
            }
            let is_over = |path: &Path<T>| !path.is_running() || stage + 1 == FLOORS.len();
            doubtful.extend(paths.iter().filter(|path| is_over(path) && path.is_stalled()).map(position));
            paths.retain(Path::is_running);
            // Until late, tracking on is cheaper than finding the multiplicities.
            let sought = if stage > 1 { Sought::Simple } else { Sought::All };
            if paths.is_empty() || self.found.count_missing(sought)? == 0 {
                break;
            }
        }
        self.include_doubtful(doubtful, bits)
    }

    /// How many missing roots tracking is the best way to: none if they are so few that elimination is quicker.
    fn count_worth_tracking(&mut self) -> Result<usize> {
        let missing = self.found.count_missing(Sought::All)?;
        let is_small = missing > 0 && matches!(self.found.census.count()?, Size::Finite(..=CHEAP_MULTIPLICITIES));
        Ok(if is_small && self.found.census.count_simple()? <= FEW_ROOTS { 0 } else { missing })
    }

    /// Certifies the ends of paths, and gives those that are still doubtful. These get more bits at once if they
    /// would make up the bound, since that saves the count.
    fn include_ends(&mut self, ends: Vec<Point>, mut doubtful: Vec<Point>, bits: u32) -> Result<Vec<Point>> {
        /// Roots times terms: about a tenth of a second.
        const COSTLY: usize = 10_000;
        doubtful.extend(self.found.include(ends, Precision::Hardware)?);
        let (count, bound) = ((self.found.roots.len() + doubtful.len()) as f64, self.found.census.bound());
        if count >= bound && doubtful.len() as f64 <= bound && (self.found.roots.len() as f64) < bound {
            doubtful = self.found.include(doubtful, Precision::DoubleDouble)?;
            match self.may_postpone && doubtful.len() * self.found.equations.terms() > COSTLY {
                true => self.found.postponed.push((std::mem::take(&mut doubtful), bits)),
                false => doubtful = self.found.include_slowly(doubtful, bits)?,
            }
        }
        Ok(doubtful)
    }

    /// With enough bits, Newton's method settles an ill-conditioned root, and creeps into a small cluster to find its
    /// members. Ends at infinity would only waste its time, so the smallest points go first.
    fn include_doubtful(&mut self, mut doubtful: Vec<Point>, bits: u32) -> Result<()> {
        const TRIES_PER_ROOT: usize = 2;
        /// One more word than any earlier try had.
        const MORE_BITS: u32 = 64;
        if doubtful.is_empty() {
            return Ok(());
        }
        let size = |point: &Point| point.iter().map(Entry::log_size).fold(f64::NEG_INFINITY, f64::max);
        doubtful.order_by(|a, b| size(a).total_cmp(&size(b)));
        doubtful.truncate(TRIES_PER_ROOT * self.found.count_missing(Sought::Simple)?);
        let failed = self.found.include(doubtful, Precision::DoubleDouble)?;
        self.found.include(failed, Precision::Software(bits + MORE_BITS)).map(drop)
    }
}
