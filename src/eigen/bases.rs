//! The unitary factors of the QZ algorithm, accumulated on a second thread while the first goes on with the pencil.

use std::sync::mpsc::{Receiver, channel, sync_channel};

use super::rotation::Rotation;
use crate::matrix::Matrix;
use crate::number::{Entry, vectorized};

/// Q and Z.
pub(super) type Bases<T> = [Matrix<T>; 2];
/// Rotations, each with the place in [`Bases`] of the matrix whose columns it turns.
type Batch<T> = Vec<(usize, Rotation<T>)>;

/// Long enough to make the hand-over cheap, and short enough to keep both threads busy.
const BATCH: usize = 512;

/// Takes rotations in order.
pub(super) struct Recorder<T: Entry> {
    batch: Batch<T>,
    send: Box<dyn Fn(Batch<T>)>,
}

impl<T: Entry> Recorder<T> {
    #[inline(always)]
    pub fn record(&mut self, side: usize, rotation: Rotation<T>) {
        self.batch.push((side, rotation));
        if self.batch.len() == BATCH {
            self.flush();
        }
    }

    fn flush(&mut self) {
        (self.send)(std::mem::replace(&mut self.batch, Vec::with_capacity(BATCH)));
    }
}

impl<T: Entry> Drop for Recorder<T> {
    fn drop(&mut self) {
        self.flush();
    }
}

#[inline(always)]
fn apply<T: Entry>(bases: &mut Bases<T>, batch: &Batch<T>) {
    let n = bases[0].nrows();
    for (side, rotation) in batch {
        rotation.rotate_columns(&mut bases[*side], 0..n);
    }
}

/// Runs the work with a recorder if there are bases. The work must drop it.
pub(super) fn accumulating<T: Entry, R>(
    bases: Option<&mut Bases<T>>,
    work: impl FnOnce(Option<Recorder<T>>) -> R,
) -> R {
    let Some(bases) = bases else { return work(None) };
    let mut apply_all = |receiver: Receiver<Batch<T>>| {
        for batch in receiver {
            vectorized::<T, _>(
                #[inline(always)]
                || apply(bases, &batch),
            );
        }
    };
    // A browser gives no second thread, so there the rotations wait until the work is done.
    if cfg!(target_family = "wasm") {
        let (sender, receiver) = channel();
        let result = work(Some(Recorder { batch: Vec::new(), send: Box::new(move |batch| _ = sender.send(batch)) }));
        apply_all(receiver);
        return result;
    }
    let (sender, receiver) = sync_channel(64);
    std::thread::scope(|scope| {
        scope.spawn(|| apply_all(receiver));
        // The receiver ends early only by a panic, which the scope passes on.
        work(Some(Recorder { batch: Vec::new(), send: Box::new(move |batch| _ = sender.send(batch)) }))
    })
}
