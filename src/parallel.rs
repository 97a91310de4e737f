//! Work on all cores, with the results in order.
//!
//! A parallel iterator is compiled anew for every closure, at great length. These functions share a single one.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::error::Result;

/// Runs the job for each number below `count`, until it says to stop. No thread gets fewer than `batch` numbers.
fn run(count: usize, batch: usize, job: &(dyn Fn(usize) -> bool + Sync)) {
    (0..count).into_par_iter().with_min_len(batch).all(job);
}

/// The results for 0, 1, …, `count` - 1. `batch` jobs must be worth handing to another thread.
pub(crate) fn in_batches<U: Send>(
    count: usize,
    batch: usize,
    job: impl Fn(usize) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let mut slots = Vec::new();
    slots.resize_with(count, || Mutex::new(None));
    run(count, batch, &|k| {
        let result = job(k);
        let goes_on = result.is_ok();
        *slots[k].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
        goes_on
    });
    let mut results = Vec::with_capacity(count);
    for slot in slots {
        // A slot is empty only if another holds an error.
        if let Some(result) = slot.into_inner().unwrap_or_else(PoisonError::into_inner) {
            results.push(result?);
        }
    }
    Ok(results)
}

pub(crate) fn indexed<U: Send>(count: usize, job: impl Fn(usize) -> Result<U> + Sync) -> Result<Vec<U>> {
    in_batches(count, 1, job)
}

pub(crate) fn map<T: Sync, U: Send>(items: &[T], job: impl Fn(&T) -> Result<U> + Sync) -> Result<Vec<U>> {
    indexed(items.len(), |k| job(&items[k]))
}

/// Changes each item, which is given with its place.
pub(crate) fn update<T: Send>(items: &mut [T], batch: usize, job: impl Fn(usize, &mut T) + Sync) {
    let slots: Vec<_> = items.iter_mut().map(Mutex::new).collect();
    run(slots.len(), batch, &|k| {
        job(k, &mut slots[k].lock().unwrap_or_else(PoisonError::into_inner));
        true
    });
}

/// Two jobs side by side.
pub(crate) fn both<U: Send>(job: impl Fn(usize) -> Result<U> + Sync) -> Result<[U; 2]> {
    Ok(indexed(2, job)?.try_into().unwrap_or_else(|_| unreachable!("there is a result for each job")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn results_come_in_order_and_an_error_is_never_lost() {
        assert_eq!(indexed(1000, |k| Ok(k * k)), Ok((0..1000).map(|k| k * k).collect()));
        assert_eq!(indexed(1000, |k| if k == 900 { Err(Error::Cancelled) } else { Ok(k) }), Err(Error::Cancelled));
    }
}
