//! Matrices whose entries may be of any kind.

use crate::syntax::Outcome;

#[derive(Clone, Debug)]
pub(crate) struct Array<T> {
    pub rows: usize,
    pub columns: usize,
    /// Row by row.
    pub entries: Vec<T>,
}

impl<T: Clone> Array<T> {
    pub fn try_from_fn(rows: usize, columns: usize, entry: &dyn Fn(usize, usize) -> Outcome<T>) -> Outcome<Self> {
        let entries = (0..rows * columns).map(|place| entry(place / columns, place % columns));
        Ok(Self { rows, columns, entries: entries.collect::<Outcome<_>>()? })
    }

    pub fn at(&self, i: usize, j: usize) -> &T {
        &self.entries[i * self.columns + j]
    }

    pub fn row(&self, i: usize) -> &[T] {
        &self.entries[i * self.columns..][..self.columns]
    }

    pub fn map(&self, f: &dyn Fn(&T) -> Outcome<T>) -> Outcome<Self> {
        Ok(Self { entries: self.entries.iter().map(f).collect::<Outcome<_>>()?, ..*self })
    }

    pub fn transposed(&self) -> Self {
        let entries = (0..self.columns).flat_map(|j| (0..self.rows).map(move |i| self.at(i, j).clone()));
        Self { rows: self.columns, columns: self.rows, entries: entries.collect() }
    }
}
