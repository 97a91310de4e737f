//! The line that shows how far a long computation has come.

use std::sync::{Arc, Mutex, PoisonError};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::control::Progress;

/// Hidden until it is first drawn. Clones share it.
#[derive(Clone)]
pub(super) struct Spinner {
    bar: ProgressBar,
    latest: Arc<Mutex<Progress>>,
}

impl Spinner {
    pub fn new() -> Self {
        Self { bar: ProgressBar::hidden(), latest: Arc::default() }
    }

    pub fn update(&self, progress: Progress) {
        *self.latest.lock().unwrap_or_else(PoisonError::into_inner) = progress;
    }

    pub fn draw(&self) {
        if self.bar.is_hidden() {
            self.bar.set_style(ProgressStyle::with_template("{spinner} {msg}").expect("the template is valid"));
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        let progress = *self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        self.bar.set_message(format!("{progress} ({} s; Ctrl-C stops it)", self.bar.elapsed().as_secs()));
    }

    /// Takes the line away while something else is written.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}
