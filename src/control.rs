//! Cancellation, progress and limits: what every long loop is given.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, Result};

/// A bound on the size of a job, checked against an estimate before the work starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Depth of brackets, and of lists within lists.
    Nesting,
    /// Depth of calls of user functions.
    Recursion,
    /// Degree of a polynomial.
    Degree,
    /// Terms of a polynomial, or items of a list.
    Terms,
    /// Bits of one exact number.
    Number,
    /// Bits of a float's significand.
    Precision,
    /// Rows or columns of a matrix.
    Matrix,
    /// Roots of a system, with multiplicity.
    Roots,
    /// Megabytes of one value.
    Memory,
}

impl Limit {
    pub(crate) const ALL: [Self; 9] = [
        Self::Nesting,
        Self::Recursion,
        Self::Degree,
        Self::Terms,
        Self::Number,
        Self::Precision,
        Self::Matrix,
        Self::Roots,
        Self::Memory,
    ];

    /// Name, unit, default, and the most that the representation or the stack can bear.
    fn record(self) -> (&'static str, &'static str, u64, u64) {
        match self {
            Self::Nesting => ("nesting", "levels of nesting", 256, 2_000),
            Self::Recursion => ("recursion", "nested calls", 2_000, 20_000),
            Self::Degree => ("degree", "as a degree", 100_000, 1 << 30),
            Self::Terms => ("terms", "terms or items", 5_000_000, 1 << 32),
            Self::Number => ("number", "bits in one number", 4_000_000, 1 << 34),
            Self::Precision => ("precision", "bits of precision", 200_000, 1 << 28),
            Self::Matrix => ("matrix", "rows or columns", 4_000, 100_000),
            Self::Roots => ("roots", "roots", 20_000, 1 << 24),
            Self::Memory => ("memory", "megabytes", 1_000, 1 << 24),
        }
    }

    /// The name by which users raise it.
    pub fn name(self) -> &'static str {
        self.record().0
    }

    pub(crate) fn unit(self) -> &'static str {
        self.record().1
    }

    pub(crate) fn ceiling(self) -> u64 {
        self.record().3
    }

    pub(crate) fn describe(self, amount: f64) -> String {
        match amount {
            ..1e9 => format!("{amount:.0} {}", self.unit()),
            ..1e300 => format!("about {amount:.0e} {}", self.unit()),
            _ => format!("over 1e300 {}", self.unit()),
        }
    }
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    stage: Mutex<(&'static str, usize)>,
    done: AtomicUsize,
}

/// The caller's handle on a computation. Clones share cancellation and progress.
#[derive(Clone, Debug)]
pub struct Control {
    shared: Arc<Shared>,
    reports: bool,
    limits: [u64; Limit::ALL.len()],
}

impl Default for Control {
    fn default() -> Self {
        Self { shared: Arc::default(), reports: true, limits: Limit::ALL.map(|limit| limit.record().2) }
    }
}

impl Control {
    /// Makes every computation that holds this control end with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// Sets a limit, as far as it can be raised.
    pub fn set_limit(&mut self, limit: Limit, value: u64) {
        self.limits[limit as usize] = value.min(limit.ceiling());
    }

    /// The present value of a limit.
    pub fn limit(&self, limit: Limit) -> u64 {
        self.limits[limit as usize]
    }

    /// The same limits for a new computation, which an earlier cancellation does not reach.
    pub(crate) fn renewed(&self) -> Self {
        Self { shared: Arc::default(), ..self.clone() }
    }

    /// A control for the many small jobs within one stage, which do not report stages of their own.
    pub(crate) fn muted(&self) -> Self {
        Self { reports: false, ..self.clone() }
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.shared.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Refuses a job that is estimated to need more than the limit.
    pub(crate) fn allow(&self, limit: Limit, needed: f64) -> Result<()> {
        let allowed = self.limit(limit);
        if needed <= allowed as f64 { self.check() } else { Err(Error::Limit { limit, needed, allowed }) }
    }

    /// Refuses `count` numbers of `bits` bits each if they would not fit in the memory limit.
    pub(crate) fn allow_numbers(&self, count: f64, bits: f64) -> Result<()> {
        const BYTES_BESIDE_THE_DIGITS: f64 = 32.0;
        self.allow(Limit::Memory, (count * (bits / 8.0 + BYTES_BESIDE_THE_DIGITS) / 1e6).floor())
    }

    /// Names the stage that starts now. `steps` is 0 where its length is unknown.
    pub(crate) fn begin(&self, stage: &'static str, steps: usize) {
        if self.reports {
            *self.shared.stage.lock().unwrap_or_else(PoisonError::into_inner) = (stage, steps);
            self.shared.done.store(0, Relaxed);
        }
    }

    /// Counts one step of the present stage, and checks for cancellation.
    pub(crate) fn step(&self) -> Result<()> {
        self.shared.done.fetch_add(self.reports.into(), Relaxed);
        self.check()
    }

    /// The present stage, its finished steps, and all its steps.
    pub(crate) fn progress(&self) -> (&'static str, usize, usize) {
        let (stage, steps) = *self.shared.stage.lock().unwrap_or_else(PoisonError::into_inner);
        (stage, self.shared.done.load(Relaxed), steps)
    }
}
