//! Cancellation, progress and limits: what every long loop is given.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, Result};
pub use crate::limit::Limit;

/// How far a computation has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing, such as "tracking paths".
    pub stage: &'static str,
    /// The steps of that stage that are finished.
    pub done: usize,
    /// All its steps; 0 if that is not known.
    pub steps: usize,
}

/// One line, such as "tracking paths, 40 of 90".
impl std::fmt::Display for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.stage.is_empty() { "working" } else { self.stage })?;
        if self.done < self.steps { write!(f, ", {} of {}", self.done, self.steps) } else { Ok(()) }
    }
}

struct Observer {
    progress: Progress,
    tell: Box<dyn FnMut(Progress) + Send>,
}

impl std::fmt::Debug for Observer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.progress.fmt(f)
    }
}

/// The caller's handle on a computation. Clones share cancellation.
#[derive(Clone, Debug)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    observer: Option<Arc<Mutex<Observer>>>,
    limits: [u64; Limit::ALL.len()],
}

impl Default for Control {
    fn default() -> Self {
        Self { cancelled: Arc::default(), observer: None, limits: Limit::ALL.map(Limit::default_value) }
    }
}

impl Control {
    /// Makes every computation that holds this control end with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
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
    pub fn renewed(&self) -> Self {
        Self { cancelled: Arc::default(), ..self.clone() }
    }

    /// The same control, which also tells of each new stage and of each hundredth of it.
    pub fn observed(&self, tell: impl FnMut(Progress) + Send + 'static) -> Self {
        let observer = Observer { progress: Progress::default(), tell: Box::new(tell) };
        Self { observer: Some(Arc::new(Mutex::new(observer))), ..self.clone() }
    }

    /// A control for the many small jobs within one stage, which do not report stages of their own.
    pub(crate) fn muted(&self) -> Self {
        Self { observer: None, ..self.clone() }
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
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
        self.advance(&|_| Progress { stage, done: 0, steps });
    }

    /// Counts one step of the present stage, and checks for cancellation.
    pub(crate) fn step(&self) -> Result<()> {
        self.advance(&|progress| Progress { done: progress.done + 1, ..progress });
        self.check()
    }

    fn advance(&self, next: &dyn Fn(Progress) -> Progress) {
        const REPORTS_PER_STAGE: usize = 100;
        let Some(observer) = &self.observer else { return };
        let Observer { progress, tell } = &mut *observer.lock().unwrap_or_else(PoisonError::into_inner);
        *progress = next(*progress);
        if progress.done <= progress.steps && progress.done.is_multiple_of(progress.steps.div_ceil(REPORTS_PER_STAGE)) {
            tell(*progress);
        }
    }
}
