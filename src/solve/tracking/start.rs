//! What the tracker needs of a start system.

use super::lanes::{Lanes, Wide};
use crate::number::Complex;

/// Homogeneous equations G of the same degrees as the target's, whose roots are known.
pub(in crate::solve) trait StartSystem<T>: Sync {
    /// The number of roots.
    fn count(&self) -> f64;

    /// One root, in affine coordinates.
    fn root(&self, number: usize) -> Vec<Complex<f64>>;

    /// Adds s·γᵢ times the gradient of Gᵢ to the start of row i, and writes γᵢ·Gᵢ after it.
    fn add_to(&self, rows: Rows<T>);
}

/// A linear system that is being set up at a point in each lane.
pub(in crate::solve) struct Rows<'a, T> {
    pub point: &'a [Wide<T>],
    pub s: &'a Lanes<T>,
    pub gammas: &'a [Complex<T>],
    /// A row for each equation, with an entry for each coordinate and two more.
    pub entries: &'a mut [Wide<T>],
    pub scratch: &'a mut Vec<Wide<T>>,
}
