//! Expansions in s, t and the hidden unknown, laid out as the matrix that they will become, and their determinant.
//!
//! A product is computed one output row at a time into a small dense buffer, so the inner loop has no hashing, stays in
//! the cache, and gives the same floats on any number of threads.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Label;
use super::tables::Products;
use crate::control::{Control, Limit};
use crate::error::Result;
use crate::number::{Ring, vectorized};
use crate::parallel;

/// One row: for each nonzero cell its column and where its coefficients end in `values`.
#[derive(Clone, Debug)]
struct Row<T> {
    cells: Vec<(u32, u32)>,
    values: Vec<T>,
}

impl<T: Ring> Row<T> {
    const EMPTY: Self = Self { cells: Vec::new(), values: Vec::new() };

    #[inline(always)]
    fn cells(&self) -> impl Iterator<Item = (usize, &[T])> {
        let mut start = 0;
        self.cells.iter().map(move |&(column, end)| {
            (column as usize, &self.values[std::mem::replace(&mut start, end as usize)..end as usize])
        })
    }

    fn push(&mut self, column: usize, coefficients: &mut [T]) {
        if let Some(top) = coefficients.iter().rposition(|c| !c.is_zero()) {
            self.values.extend(coefficients[..=top].iter_mut().map(|c| std::mem::replace(c, T::zero())));
            self.cells.push((column as u32, self.values.len() as u32));
        }
    }
}

/// Σ c·φ_row(s)·φ_column(t)·φₖ(hidden).
#[derive(Clone, Debug)]
pub(super) struct Sheet<T> {
    pub row_labels: Vec<Label>,
    pub column_labels: Vec<Label>,
    rows: Vec<Row<T>>,
    /// At least the number of coefficients in any cell.
    depth: usize,
}

/// Numbers labels in the order in which they are met.
#[derive(Default)]
struct Numbering {
    labels: Vec<Label>,
    numbers: FxHashMap<Label, u32>,
}

impl Numbering {
    fn number(&mut self, label: Label) -> usize {
        let labels = &mut self.labels;
        *self.numbers.entry(label).or_insert_with_key(|label| {
            labels.push(label.clone());
            labels.len() as u32 - 1
        }) as usize
    }
}

/// Where the products of two sheets' columns go: for each pair, a run of `targets`.
struct ColumnMap<T> {
    starts: Vec<u32>,
    targets: Vec<(u32, T)>,
}

/// The rows of two factors whose product adds to an output row, and its weight there.
struct Source<T> {
    pair: usize,
    rows: (usize, usize),
    weight: T,
}

impl<T: Ring> Sheet<T> {
    /// Adds up terms (row label, column label, index in the hidden unknown, coefficient).
    pub fn from_terms(terms: impl IntoIterator<Item = (Label, Label, u32, T)>) -> Self {
        let (mut row_labels, mut column_labels) = (Numbering::default(), Numbering::default());
        let mut cells: BTreeMap<(usize, usize), Vec<T>> = BTreeMap::new();
        for (row, column, k, c) in terms {
            let cell = cells.entry((row_labels.number(row), column_labels.number(column))).or_default();
            cell.resize(cell.len().max(k as usize + 1), T::zero());
            cell[k as usize].add(&c);
        }
        let depth = cells.values().map(Vec::len).max().unwrap_or(1);
        let mut rows = vec![Row::EMPTY; row_labels.labels.len()];
        cells.into_iter().for_each(|((row, column), mut cell)| rows[row].push(column, &mut cell));
        Self { row_labels: row_labels.labels, column_labels: column_labels.labels, rows, depth }
    }

    /// Each nonzero cell: its row, its column and its coefficients.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize, &[T])> {
        self.rows.iter().enumerate().flat_map(|(i, row)| row.cells().map(move |(j, cell)| (i, j, cell)))
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.rows.iter().flat_map(|row| &row.values)
    }

    fn is_zero(&self) -> bool {
        self.rows.iter().all(|row| row.cells.is_empty())
    }

    fn negated(&self) -> Self {
        let mut sheet = self.clone();
        sheet.rows.iter_mut().flat_map(|row| &mut row.values).for_each(|c| *c = c.negated());
        sheet
    }

    /// Σ aᵢ·bᵢ, but only the rows and columns whose indices are below `bounds`, if given.
    fn sum_of_products(
        pairs: &[(&Self, &Self)],
        bounds: Option<&[Label; 2]>,
        products: &Products<T>,
        control: &Control,
    ) -> Result<Self> {
        let (mut row_labels, mut column_labels) = (Numbering::default(), Numbering::default());
        let labels = |a: &Label, b: &Label, side: usize| {
            let within = move |label: &Label| {
                bounds.is_none_or(|bounds| label.iter().zip(&bounds[side]).all(|(i, bound)| i < bound))
            };
            products.of_labels(a, b).into_iter().filter(move |term| within(&term.0))
        };
        let (mut sources, mut maps): (Vec<Vec<Source<T>>>, _) = (Vec::new(), Vec::new());
        for (pair, (a, b)) in pairs.iter().enumerate() {
            for i in a.used_rows() {
                control.check()?;
                for j in b.used_rows() {
                    for (label, weight) in labels(&a.row_labels[i], &b.row_labels[j], 0) {
                        let row = row_labels.number(label);
                        sources.resize_with(row_labels.labels.len(), Vec::new);
                        sources[row].push(Source { pair, rows: (i, j), weight });
                    }
                }
            }
            let mut map = ColumnMap { starts: vec![0], targets: Vec::new() };
            for (x, y) in a.column_labels.iter().flat_map(|x| b.column_labels.iter().map(move |y| (x, y))) {
                let targets = labels(x, y, 1);
                map.targets.extend(targets.map(|(label, weight)| (column_labels.number(label) as u32, weight)));
                map.starts.push(map.targets.len() as u32);
            }
            maps.push(map);
        }
        let depth = pairs.iter().map(|(a, b)| a.depth + b.depth - 1).max().unwrap_or(1);
        let size = column_labels.labels.len() * depth;
        // Rows share a buffer, which each leaves empty.
        const ROWS_FOR_A_BUFFER: usize = 4;
        let batches: Vec<_> =
            sources.chunks(ROWS_FOR_A_BUFFER.max(sources.len() / (8 * rayon::current_num_threads()))).collect();
        let rows = parallel::map(&batches, |batch| {
            let (mut buffer, mut rows) = (vec![T::zero(); size], Vec::new());
            for sources in *batch {
                vectorized::<T, _>(
                    #[inline(always)]
                    || accumulate(&mut buffer, depth, sources, pairs, &maps, products, control),
                )?;
                let mut row = Row::EMPTY;
                buffer.chunks_mut(depth).enumerate().for_each(|(column, cell)| row.push(column, cell));
                control.allow(Limit::Terms, row.values.iter().map(Ring::weight).sum::<usize>() as f64)?;
                rows.push(row);
            }
            Ok(rows)
        })?;
        let rows = rows.into_iter().flatten().collect();
        Ok(Self { row_labels: row_labels.labels, column_labels: column_labels.labels, rows, depth }.compacted())
    }

    fn used_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|&i| !self.rows[i].cells.is_empty())
    }

    /// Without the rows and columns that cancelled, and with the least depth.
    fn compacted(mut self) -> Self {
        (self.row_labels, self.rows) =
            self.row_labels.into_iter().zip(self.rows).filter(|(_, row)| !row.cells.is_empty()).unzip();
        let (mut numbers, mut labels) = (vec![None; self.column_labels.len()], Vec::new());
        for cell in self.rows.iter_mut().flat_map(|row| &mut row.cells) {
            cell.0 = *numbers[cell.0 as usize].get_or_insert_with(|| {
                labels.push(self.column_labels[cell.0 as usize].clone());
                labels.len() as u32 - 1
            });
        }
        self.column_labels = labels;
        self.depth = self.cells().map(|cell| cell.2.len()).max().unwrap_or(1);
        self
    }

    /// The determinant of a square array, by expansion along one row after another with every minor kept: no division
    /// is needed. `fits` is asked before each row whether the ring can hold its products with the minors so far.
    /// Terms beyond `bounds` are known to cancel in the end, and are not computed.
    pub fn determinant(
        array: &[Vec<Self>],
        bounds: &[Label; 2],
        products: &Products<T>,
        fits: impl Fn(&[Self], &mut dyn Iterator<Item = &Self>) -> bool,
        control: &Control,
    ) -> Result<Option<Self>> {
        let mut minors: BTreeMap<u64, Self> =
            array[0].iter().enumerate().map(|(j, sheet)| (1 << j, sheet.clone())).collect();
        control.begin("expanding the Cayley function", array.len() - 1);
        for (r, row) in array.iter().enumerate().skip(1) {
            // Only in powers can an index never fall again.
            let bounds = (products.are_trivial() || r + 1 == array.len()).then_some(bounds);
            minors.retain(|_, minor| !minor.is_zero());
            if !fits(row, &mut minors.values()) {
                return Ok(None);
            }
            let negated: Vec<Self> = row.iter().map(Self::negated).collect();
            let mut plans: BTreeMap<u64, Vec<(&Self, &Self)>> = BTreeMap::new();
            for (used, minor) in &minors {
                for j in (0..row.len()).filter(|&j| used >> j & 1 == 0 && !row[j].is_zero()) {
                    let entry = if (used >> j).count_ones() % 2 == 1 { &negated[j] } else { &row[j] };
                    plans.entry(used | 1 << j).or_default().push((entry, minor));
                }
            }
            let (sets, plans): (Vec<u64>, Vec<_>) = plans.into_iter().unzip();
            let next = parallel::map(&plans, |pairs| Self::sum_of_products(pairs, bounds, products, control))?;
            minors = sets.into_iter().zip(next).collect();
            control
                .allow_numbers(minors.values().flat_map(Self::values).map(Ring::weight).sum::<usize>() as f64, 0.0)?;
            control.step()?;
        }
        Ok(Some(minors.into_values().next().unwrap_or_else(|| Self::from_terms([]))))
    }
}

/// Adds to a buffer, which has `depth` coefficients for each column, everything that belongs in one output row.
#[inline(always)]
fn accumulate<T: Ring>(
    buffer: &mut [T],
    depth: usize,
    sources: &[Source<T>],
    pairs: &[(&Sheet<T>, &Sheet<T>)],
    maps: &[ColumnMap<T>],
    products: &Products<T>,
    control: &Control,
) -> Result<()> {
    let mut product = Vec::new();
    for source in sources {
        let ((a, b), map) = (pairs[source.pair], &maps[source.pair]);
        for (i, x) in a.rows[source.rows.0].cells() {
            control.check()?;
            for (j, y) in b.rows[source.rows.1].cells() {
                let place = i * b.column_labels.len() + j;
                if map.starts[place] == map.starts[place + 1] {
                    continue;
                } else if products.are_trivial() {
                    let (short, long) = if x.len() < y.len() { (x, y) } else { (y, x) };
                    products.add_product(
                        &mut buffer[map.targets[map.starts[place] as usize].0 as usize * depth..],
                        short,
                        long,
                    );
                    continue;
                }
                product.clear();
                product.resize(x.len() + y.len() - 1, T::zero());
                products.add_product(&mut product, x, y);
                for (column, weight) in &map.targets[map.starts[place] as usize..map.starts[place + 1] as usize] {
                    let (cell, weight) = (&mut buffer[*column as usize * depth..], weight.times(&source.weight));
                    cell.iter_mut().zip(&product).for_each(|(sum, c)| sum.add_product(c, &weight));
                }
            }
        }
    }
    Ok(())
}
