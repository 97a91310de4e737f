//! The order in which things are tried: the cheapest first, each stopped as soon as the count is met.

use rayon::prelude::*;

use super::certify::{Certifier, Precision};
use super::count::{Counter, Proof, exact_total};
use super::enclosure::{Enclosure, distinct};
use super::equations::Equations;
use super::lifting::lift;
use super::precondition::{Frame, centroid};
use super::representation::{Representation, improve_roots};
use super::start::Start;
use super::tracking::{Care, Homotopy, Path};
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Bound, Complex, DOUBLE, DoubleDouble, Entry, Exact, Float, Magnitude, Real, Ring};
use crate::poly::System;

const QUICK: Care = Care { contraction: 0.02, noise: 1e-10, evaluations: 1500 };
const CAREFUL: Care = Care { contraction: 0.004, noise: 1e-9, evaluations: 5000 };
const PRECISE: Care = Care { contraction: 0.01, noise: 1e-20, evaluations: 5000 };
/// Paths to infinity slow down without end, so all are paused at each of these values of s while the roots are counted.
const FLOORS: [f64; 4] = [1e-4, 1e-8, 1e-16, 1e-40];
/// The most paths times multiplications for each evaluation that is spent in doubles: about a minute.
const TRACKING_BUDGET: f64 = 5e8;
/// Exact elimination of so few roots is quicker than tracking again.
const FEW_ROOTS: usize = 12;

/// The bits to which a root is first certified; those that need more are refined later.
const FIRST_ACCURACY: f64 = 30.0;

type Point = Vec<Complex<Float>>;

/// The roots found so far, and what is known about their number.
pub(super) struct Search<'a> {
    pub system: &'a System,
    pub equations: &'a Equations,
    pub control: &'a Control,
    /// The bits to which roots are first enclosed.
    accuracy: u32,
    /// Only square systems have one.
    pub certifier: Option<Certifier>,
    counter: Option<Counter<'a>>,
    multiplicities: Option<Vec<(usize, usize)>>,
    /// Distinct roots with Krawczyk certificates.
    pub simple: Vec<Enclosure>,
    /// The other roots, with the exact representations that they come from.
    pub represented: Vec<(Representation, Vec<Enclosure>)>,
    pub dimension: i64,
    /// The number of roots with multiplicity, once it is known to be finite.
    pub total: Option<usize>,
    pub proof: Proof,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a System, equations: &'a Equations, accuracy: u32, control: &'a Control) -> Self {
        let certifier = (equations.is_square() && equations.bezout() > 0.0).then(|| Certifier::new(equations));
        let (simple, represented, proof) = (Vec::new(), Vec::new(), Proof::Modular);
        Self {
            system,
            equations,
            control,
            accuracy,
            certifier,
            counter: None,
            multiplicities: None,
            simple,
            represented,
            dimension: 0,
            total: None,
            proof,
        }
    }

    /// Finds every root, or that there are none or infinitely many.
    pub fn run(&mut self) -> Result<()> {
        if self.certifier.is_some() {
            if self.equations.unknowns == 1 { self.by_aberth()? } else { self.by_tracking()? }
        }
        if !self.is_done(false)? {
            self.by_elimination()?;
        }
        Ok(())
    }

    /// Whether the roots are known to be finite in number.
    pub fn is_finite(&self) -> bool {
        self.total.is_some() || self.counter.as_ref().is_some_and(|counter| counter.dimension == 0)
    }

    fn count(&mut self) -> Result<()> {
        if self.total.is_some() || self.dimension != 0 {
            return Ok(());
        }
        if let Some(total) = exact_total(self.system, self.control)? {
            (self.total, self.proof) = (total, Proof::Exact);
            self.dimension = total.map_or(1, |total| -i64::from(total == 0));
            return self.control.allow(Limit::Roots, total.unwrap_or(0) as f64);
        }
        self.dimension = self.counter()?.dimension;
        self.total = self.counter()?.total()?;
        Ok(())
    }

    fn counter(&mut self) -> Result<&mut Counter<'a>> {
        Ok(match &mut self.counter {
            Some(counter) => counter,
            empty => empty.insert(Counter::new(self.equations, self.equations.rng(), self.control)?),
        })
    }

    fn multiplicities(&mut self) -> Result<Vec<(usize, usize)>> {
        if self.multiplicities.is_none() {
            self.multiplicities = Some(self.counter()?.multiplicities()?);
        }
        Ok(self.multiplicities.clone().unwrap_or_default())
    }

    fn simple_count(&mut self) -> Result<usize> {
        Ok(self.multiplicities()?.iter().find(|pair| pair.0 == 1).map_or(0, |pair| pair.1))
    }

    /// Whether the certified roots are all the roots, or with `simple_only`, all the simple ones.
    fn is_done(&mut self, simple_only: bool) -> Result<bool> {
        if self.certifier.is_some() && self.simple.len() as f64 == self.equations.bezout() {
            (self.total, self.proof) = (Some(self.simple.len()), Proof::Bound);
            return Ok(true);
        }
        self.count()?;
        Ok(self.total.is_none_or(|total| total == self.simple.len())
            || simple_only && self.simple_count()? == self.simple.len())
    }

    /// Certifies candidates of which each stands for a root of its own. With too few bits Newton's method can jump to
    /// another root, so each goes through the precisions until it lies in the box that it led to.
    fn include_each(&mut self, mut candidates: Vec<Point>, precisions: &[Precision]) -> Result<()> {
        for &precision in precisions {
            let zeros = vec![Magnitude::ZERO; self.equations.unknowns];
            let is_known =
                |point: &Point| self.simple.iter().any(|root| root.may_hold(point) && root.contains(point, &zeros));
            candidates.retain(|point| !is_known(point));
            let (known, count) = (self.simple.len(), candidates.len());
            self.include(candidates.clone(), precision)?;
            if self.simple.len() >= known + count {
                break;
            }
        }
        Ok(())
    }

    /// Certifies candidates, keeps those that are new, and gives back those that failed. A real system's roots bring
    /// their conjugates.
    fn include(&mut self, candidates: Vec<Point>, precision: Precision) -> Result<Vec<Point>> {
        let Some(certifier) = &self.certifier else { return Ok(candidates) };
        self.control.begin("certifying", candidates.len());
        let certify = |point: &Point| {
            self.control.step().and_then(|()| certifier.certify(point, FIRST_ACCURACY, precision, self.control))
        };
        let found = candidates.par_iter().map(certify).collect::<Result<Vec<_>>>()?;
        let failed = candidates.into_iter().zip(&found).filter(|pair| pair.1.is_none()).map(|pair| pair.0).collect();
        let mut roots =
            distinct(std::mem::take(&mut self.simple).into_iter().chain(found.into_iter().flatten()).collect());
        if self.equations.is_real() && (roots.len() as f64) < self.equations.bezout() {
            let conjugates: Vec<_> = roots.iter().filter(|root| !root.real).map(Enclosure::conjugate).collect();
            roots = distinct([roots, conjugates].concat());
        }
        self.simple = roots;
        Ok(failed)
    }

    fn by_aberth(&mut self) -> Result<()> {
        self.count()?;
        let mut coefficients = vec![Exact::zero(); self.equations.bezout() as usize + 1];
        self.equations.polynomials[0].iter().for_each(|(e, c)| coefficients[e[0] as usize] = c.clone());
        let mut roots = Vec::new();
        self.control.begin("Ehrlich–Aberth iteration", 0);
        improve_roots::<f64>(&coefficients, &mut roots, DOUBLE, self.control)?;
        let mut precisions = vec![Precision::Hardware];
        for bits in std::iter::successors(Some(192), |bits| Some(2 * bits)) {
            self.include_each(roots.iter().map(|z| vec![z.clone()]).collect(), &precisions)?;
            if self.is_done(true)? || self.simple_count()? < coefficients.len() - 1 {
                break;
            }
            self.control.allow(Limit::Precision, bits.into())?;
            improve_roots::<Float>(&coefficients, &mut roots, bits, self.control)?;
            precisions = vec![Precision::DoubleDouble, Precision::Software(bits)];
        }
        Ok(())
    }

    fn by_tracking(&mut self) -> Result<()> {
        let (mut rng, (origin, clustered)) = (self.equations.rng(), centroid(self.equations));
        let frame = Frame::new(self.system, clustered.then_some(&origin), true, self.control)?;
        self.track::<f64>(&frame, QUICK, 1.0, &mut rng)?;
        if self.is_done(true)? || self.simple_count()? <= FEW_ROOTS {
            return Ok(());
        }
        self.track::<f64>(&frame, CAREFUL, 3.0, &mut rng)?;
        if !self.is_done(true)? {
            self.track::<f64>(&Frame::new(self.system, None, false, self.control)?, CAREFUL, 3.0, &mut rng)?;
        }
        for _ in 0..2 {
            if !self.is_done(true)? {
                self.track::<DoubleDouble>(&frame, PRECISE, 30.0, &mut rng)?;
            }
        }
        Ok(())
    }

    /// One homotopy, if its work at `price` times that of the quickest is within the budget.
    fn track<T: Real + Copy>(&mut self, frame: &Frame, care: Care, price: f64, rng: &mut fastrand::Rng) -> Result<()> {
        const SAMPLE: usize = 16;
        let most = 10.0 * self.control.limit(Limit::Roots) as f64;
        let homotopy = Homotopy::<T>::new(&frame.equations, Start::new(&frame.equations, most, rng), care, rng);
        let work = homotopy.start.count() * homotopy.cost() * price;
        if work > TRACKING_BUDGET || homotopy.start.count() > most {
            return Ok(());
        }
        let count = homotopy.start.count() as usize;
        let mut paths: Vec<Path<T>> = (0..count).map(|number| homotopy.path(number)).collect();
        let (mut doubtful, bits) = (Vec::new(), 192 + 3 * frame.offset_bits);
        // If some paths lead nowhere the count will be needed anyway, and it may show that there is nothing to find.
        if work > TRACKING_BUDGET / 500.0 && count > SAMPLE {
            rng.shuffle(&mut paths);
            homotopy.track(&mut paths[..SAMPLE], FLOORS[1], self.control)?;
            let is_generic =
                paths[..SAMPLE].iter().all(Path::has_arrived) && count as u64 <= self.control.limit(Limit::Roots);
            if !is_generic
                && (self.is_done(false)? || self.total <= Some(8 * FEW_ROOTS) && self.simple_count()? <= FEW_ROOTS)
            {
                return Ok(());
            }
        }
        for (stage, floor) in FLOORS.into_iter().enumerate() {
            self.control.begin("tracking paths", paths.len());
            homotopy.track(&mut paths, floor, self.control)?;
            // A few stragglers are more likely to be slow than to be on their way to infinity.
            if stage == 0 && paths.iter().filter(|path| path.is_running()).count() * 8 <= count {
                homotopy.track(&mut paths, FLOORS[1], self.control)?;
            }
            let ends: Vec<_> =
                paths.iter().filter(|path| path.has_arrived()).map(|path| frame.place(&path.position())).collect();
            doubtful.extend(self.include(ends, Precision::Hardware)?);
            if (self.simple.len() + doubtful.len()) as f64 == self.equations.bezout() {
                doubtful = self.include(doubtful, Precision::DoubleDouble)?;
                doubtful = self.include(doubtful, Precision::Software(bits))?;
            }
            let is_over = |path: &&Path<T>| !path.is_running() || stage + 1 == FLOORS.len();
            doubtful.extend(
                paths.iter().filter(is_over).filter(|path| path.is_stalled()).map(|path| frame.place(&path.position())),
            );
            paths.retain(Path::is_running);
            if paths.is_empty() || self.is_done(stage > 1)? {
                break;
            }
        }
        // With enough bits, Newton's method settles an ill-conditioned root, and creeps into a small cluster to find its
        // members. Ends at infinity would only waste its time, so the smallest points go first.
        let size = |point: &Point| point.iter().map(Entry::log_size).fold(f64::NEG_INFINITY, f64::max);
        doubtful.sort_by(|a, b| size(a).total_cmp(&size(b)));
        if !self.is_done(true)? {
            doubtful.truncate(2 * self.simple_count()?.saturating_sub(self.simple.len()));
            let failed = self.include(doubtful, Precision::DoubleDouble)?;
            self.include(failed, Precision::Software(bits + 64))?;
        }
        Ok(())
    }

    /// The route that always ends: an exact representation, and its roots at rising precision.
    fn by_elimination(&mut self) -> Result<()> {
        let (multiplicities, wanted, square) = (self.multiplicities()?, self.simple_count()?, self.certifier.is_some());
        let lacks_simple = self.simple.len() < wanted;
        if multiplicities.iter().any(|pair| pair.0 > 1) {
            self.proof = Proof::Modular;
        }
        let lifted =
            lift(self.equations, &multiplicities, |m| m > 1 || lacks_simple, |m| m > 1 || !square, self.control)?;
        for mut representation in lifted {
            let mut accuracy = self.accuracy;
            if representation.multiplicity > 1 || !square {
                let roots = representation.enclosures(accuracy, self.control)?;
                self.represented.push((representation, roots));
                continue;
            }
            while self.simple.len() < wanted {
                let roots = representation.enclosures(accuracy, self.control)?;
                let bits = roots.iter().map(Enclosure::bits).max().unwrap_or(0);
                let precisions = [
                    Precision::Hardware,
                    Precision::DoubleDouble,
                    Precision::Software(bits),
                    Precision::Software(2 * bits),
                ];
                self.include_each(roots.into_iter().map(|root| root.centre).collect(), &precisions)?;
                accuracy *= 2;
            }
        }
        Ok(())
    }
}
