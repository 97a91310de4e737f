//! The order in which things are tried: the cheapest first, each stopped as soon as the count is met.

use super::census::{Census, Size};
use super::certify::Precision;
use super::enclosure::Enclosure;
use super::found::{Found, Point};
use super::isolation::{Isolator, improve_roots};
use super::precondition::{Frame, centroid};
use super::tracking::{Care, Homotopy, Path, cheapest_start};
use crate::algebra::{Demand, Equations, Group, Representation};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{DOUBLE, DoubleDouble, Entry, Exact, Float, Real, Ring};
use crate::order::Order;
use crate::poly::System;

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
const PRECISE_ATTEMPTS: usize = 2;

/// Paths to infinity slow down without end, so all are paused at each of these values of s while the roots are counted.
const FLOORS: [f64; 4] = [1e-4, 1e-8, 1e-16, 1e-40];
/// The most paths times multiplications for each evaluation that is spent in doubles: about a minute.
const TRACKING_BUDGET: f64 = 5e8;
/// Below this work, about a tenth of a second, all paths are tracked without a trial.
const WORTH_A_TRIAL: f64 = TRACKING_BUDGET / 500.0;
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

/// Which roots a step is after.
#[derive(Clone, Copy, PartialEq)]
enum Sought {
    All,
    Simple,
}

/// Roots that come from an exact representation.
pub(super) struct Represented {
    pub isolator: Isolator,
    pub roots: Vec<Enclosure>,
}

/// The roots found so far, beside what is known about their number.
pub(super) struct Search<'a> {
    pub system: &'a System,
    pub equations: &'a Equations,
    pub control: &'a Control,
    pub census: Census<'a>,
    pub simple: Found<'a>,
    /// Multiple roots, and all those of a system that is not square.
    pub represented: Vec<Represented>,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a System, equations: &'a Equations, control: &'a Control) -> Self {
        let (census, simple) = (Census::new(system, equations, control), Found::new(equations, control));
        Self { system, equations, control, census, simple, represented: Vec::new() }
    }

    /// Finds every root, or that there are none or infinitely many. Exact routes enclose them to `accuracy` bits.
    pub fn run(&mut self, accuracy: u32) -> Result<()> {
        if self.simple.can_certify() {
            if self.equations.unknowns == 1 { self.by_aberth()? } else { self.by_tracking()? }
        }
        if self.count_missing(Sought::All)? > 0 {
            self.by_elimination(accuracy)?;
        }
        Ok(())
    }

    /// How far the certified roots are from the count, which is made if it is needed. Of infinitely many, none is sought.
    fn count_missing(&mut self, sought: Sought) -> Result<usize> {
        let found = self.simple.roots.len();
        if self.simple.can_certify() {
            self.census.note_certified(found);
        }
        Ok(match self.census.count()? {
            Size::Infinite { .. } => 0,
            Size::Finite(total) if total == found || sought == Sought::All => total.abs_diff(found),
            Size::Finite(_) => self.census.count_simple()?.abs_diff(found),
        })
    }

    fn by_aberth(&mut self) -> Result<()> {
        self.census.count()?;
        let degree = self.equations.bezout() as usize;
        let mut coefficients = vec![Exact::zero(); degree + 1];
        for term in &self.equations.polynomials[0] {
            coefficients[term.degree() as usize] = term.coefficient.clone();
        }
        let mut roots = Vec::new();
        self.control.begin("Ehrlich–Aberth iteration", 0);
        improve_roots::<f64>(&coefficients, &mut roots, DOUBLE, self.control)?;
        let (mut precisions, mut bits) = (vec![Precision::Hardware], SOFTWARE_BITS);
        loop {
            self.simple.include_each(roots.iter().map(|z| vec![z.clone()]).collect(), &precisions)?;
            if self.count_missing(Sought::Simple)? == 0 || self.census.count_simple()? < degree {
                return Ok(());
            }
            self.control.allow(Limit::Precision, bits.into())?;
            improve_roots::<Float>(&coefficients, &mut roots, bits, self.control)?;
            (precisions, bits) = (vec![Precision::DoubleDouble, Precision::Software(bits)], 2 * bits);
        }
    }

    fn by_tracking(&mut self) -> Result<()> {
        let mut rng = self.equations.rng();
        let frame = Frame::new(self.system, centroid(self.equations).as_deref(), true, self.control)?;
        self.track::<f64>(&frame, QUICK, &mut rng)?;
        if self.count_missing(Sought::Simple)? == 0 || self.census.count_simple()? <= FEW_ROOTS {
            return Ok(());
        }
        self.track::<f64>(&frame, CAREFUL, &mut rng)?;
        if self.count_missing(Sought::Simple)? > 0 {
            self.track::<f64>(&Frame::new(self.system, None, false, self.control)?, CAREFUL, &mut rng)?;
        }
        for _ in 0..PRECISE_ATTEMPTS {
            if self.count_missing(Sought::Simple)? > 0 {
                self.track::<DoubleDouble>(&frame, PRECISE, &mut rng)?;
            }
        }
        Ok(())
    }

    /// One homotopy, if its work is within the budget.
    fn track<T: Real + Copy>(&mut self, frame: &Frame, effort: Effort, rng: &mut fastrand::Rng) -> Result<()> {
        let (control, most_roots) = (self.control, self.control.limit(Limit::Roots) as f64);
        let start = cheapest_start::<T>(&frame.equations, PATHS_PER_ROOT * most_roots, rng);
        let homotopy = Homotopy::new(&frame.equations, &*start, effort.care, rng);
        let work = start.count() * homotopy.cost() * effort.price;
        if work > TRACKING_BUDGET || start.count() > PATHS_PER_ROOT * most_roots {
            return Ok(());
        }
        let (mut paths, mut doubtful) = (homotopy.paths(), Vec::new());
        let count = paths.len();
        // If some paths lead nowhere the count will be needed anyway, and it may show that there is nothing to find.
        if work > WORTH_A_TRIAL && count > TRIAL_PATHS {
            rng.shuffle(&mut paths);
            let trial = &mut paths[..TRIAL_PATHS];
            homotopy.track(trial, FLOORS[1], control)?;
            let is_generic = trial.iter().all(Path::has_arrived) && count as f64 <= most_roots;
            if !is_generic && self.count_worth_tracking()? == 0 {
                return Ok(());
            }
        }
        // The origin takes up bits of the point, and so do its powers in the equations.
        let bits = SOFTWARE_BITS + 3 * frame.offset_bits;
        let position = |path: &Path<T>| frame.place(&path.position());
        for (stage, floor) in FLOORS.into_iter().enumerate() {
            control.begin("tracking paths", paths.len());
            homotopy.track(&mut paths, floor, control)?;
            if stage == 0 && paths.iter().filter(|path| path.is_running()).count() * STRAGGLERS <= count {
                homotopy.track(&mut paths, FLOORS[1], control)?;
            }
            let ends = paths.iter().filter(|path| path.has_arrived()).map(position).collect();
            doubtful = self.include_ends(ends, doubtful, bits)?;
            let is_over = |path: &Path<T>| !path.is_running() || stage + 1 == FLOORS.len();
            doubtful.extend(paths.iter().filter(|path| is_over(path) && path.is_stalled()).map(position));
            paths.retain(Path::is_running);
            // Until late, tracking on is cheaper than finding the multiplicities.
            if paths.is_empty() || self.count_missing(if stage > 1 { Sought::Simple } else { Sought::All })? == 0 {
                break;
            }
        }
        self.include_doubtful(doubtful, bits)
    }

    /// How many missing roots tracking is the best way to: none if they are so few that elimination is quicker.
    fn count_worth_tracking(&mut self) -> Result<usize> {
        let missing = self.count_missing(Sought::All)?;
        let is_small = missing > 0 && matches!(self.census.count()?, Size::Finite(..=CHEAP_MULTIPLICITIES));
        Ok(if is_small && self.census.count_simple()? <= FEW_ROOTS { 0 } else { missing })
    }

    /// Certifies the ends of paths, and gives those that are still doubtful. These get more bits at once if they
    /// would make up Bézout's bound, since that saves the count.
    fn include_ends(&mut self, ends: Vec<Point>, mut doubtful: Vec<Point>, bits: u32) -> Result<Vec<Point>> {
        doubtful.extend(self.simple.include(ends, Precision::Hardware)?);
        if (self.simple.roots.len() + doubtful.len()) as f64 == self.equations.bezout() {
            doubtful = self.simple.include(doubtful, Precision::DoubleDouble)?;
            doubtful = self.simple.include(doubtful, Precision::Software(bits))?;
        }
        Ok(doubtful)
    }

    /// With enough bits, Newton's method settles an ill-conditioned root, and creeps into a small cluster to find its
    /// members. Ends at infinity would only waste its time, so the smallest points go first.
    fn include_doubtful(&mut self, mut doubtful: Vec<Point>, bits: u32) -> Result<()> {
        const TRIES_PER_ROOT: usize = 2;
        /// One more word than any earlier try had.
        const MORE_BITS: u32 = 64;
        let size = |point: &Point| point.iter().map(Entry::log_size).fold(f64::NEG_INFINITY, f64::max);
        doubtful.order_by(|a, b| size(a).total_cmp(&size(b)));
        doubtful.truncate(TRIES_PER_ROOT * self.count_missing(Sought::Simple)?);
        let failed = self.simple.include(doubtful, Precision::DoubleDouble)?;
        self.simple.include(failed, Precision::Software(bits + MORE_BITS)).map(drop)
    }

    /// The route that always ends: an exact representation, and its roots at rising precision.
    fn by_elimination(&mut self, accuracy: u32) -> Result<()> {
        let (groups, wanted) = (self.census.count_groups()?.to_vec(), self.census.count_simple()?);
        let (can_certify, lacks_simple) = (self.simple.can_certify(), self.simple.roots.len() < wanted);
        let demand = |group: &Group| match group.multiplicity {
            1 if !lacks_simple => Demand::Nothing,
            1 if can_certify => Demand::Candidates,
            _ => Demand::Proof,
        };
        for representation in Representation::lift(self.equations, &groups, demand, self.control)? {
            let gives_candidates = representation.multiplicity == 1 && can_certify;
            let mut isolator = Isolator::new(representation);
            if gives_candidates {
                self.include_isolated(&mut isolator, wanted, accuracy)?;
            } else {
                let roots = isolator.enclosures(accuracy, self.control)?;
                self.represented.push(Represented { isolator, roots });
            }
        }
        Ok(())
    }

    fn include_isolated(&mut self, isolator: &mut Isolator, wanted: usize, mut accuracy: u32) -> Result<()> {
        use Precision::{DoubleDouble, Hardware, Software};
        while self.simple.roots.len() < wanted {
            let roots = isolator.enclosures(accuracy, self.control)?;
            let bits = roots.iter().map(Enclosure::bits).max().unwrap_or(0);
            let centres = roots.into_iter().map(|root| root.centre).collect();
            self.simple.include_each(centres, &[Hardware, DoubleDouble, Software(bits), Software(2 * bits)])?;
            accuracy *= 2;
        }
        Ok(())
    }
}
