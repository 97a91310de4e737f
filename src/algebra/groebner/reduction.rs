//! The linear algebra of F4: many polynomials reduced at once, as rows of a sparse matrix modulo a prime.

use super::monomials::{Id, Monomials};
use crate::algebra::echelon::{Pivot, include};
use crate::control::Control;
use crate::error::Result;
use crate::number::PrimeField;
use crate::order::Order;

/// Rows are reduced this many at a time, side by side in vector registers.
const LANES: usize = 8;
const NONE: u32 = u32::MAX;

/// A monic polynomial modulo a prime, with its largest monomial first.
#[derive(Clone, Debug)]
pub(crate) struct Sparse {
    pub monomials: Vec<Id>,
    pub coefficients: Vec<u32>,
}

impl Sparse {
    pub fn leading(&self) -> Id {
        self.monomials[0]
    }
}

/// A polynomial times a monomial.
#[derive(Clone, Copy)]
pub(crate) struct Multiple<'a> {
    pub factor: Id,
    pub polynomial: &'a Sparse,
}

/// A multiple that is written out. It shares its polynomial's coefficients.
struct Row<'a> {
    columns: Vec<u32>,
    coefficients: &'a [u32],
}

/// Some rows, with a reducer for every reducible monomial that they can lead to.
pub(crate) struct Reduction<'a> {
    field: PrimeField,
    /// The reducer of column k is row k, and holds only later columns.
    reducers: Vec<Row<'a>>,
    rows: Vec<Row<'a>>,
    /// The monomials of the columns after those that have reducers, the largest first.
    pub irreducible: Vec<Id>,
}

impl<'a> Reduction<'a> {
    /// `given` are reducers with distinct leading terms, and the rest come from `basis`.
    pub fn new(
        rows: &[Multiple<'a>],
        given: &[Multiple<'a>],
        basis: &[&'a Sparse],
        table: &mut Monomials,
        field: PrimeField,
        control: &Control,
    ) -> Result<Self> {
        let multiple = |table: &mut Monomials, &Multiple { factor, polynomial: p }: &Multiple<'a>| Row {
            columns: p.monomials.iter().map(|&m| table.product(factor, m)).collect(),
            coefficients: &p.coefficients,
        };
        let mut rows: Vec<Row> = rows.iter().map(|row| multiple(table, row)).collect();
        let mut reducers: Vec<Row> = given.iter().map(|row| multiple(table, row)).collect();
        let mut column = vec![NONE; table.len()];
        reducers.iter().for_each(|row| column[row.columns[0] as usize] = 0);
        let (mut irreducible, mut entries) = (Vec::new(), 0);
        for next in 0.. {
            let Some(row) = rows.get(next).or_else(|| reducers.get(next - rows.len())) else { break };
            entries += row.columns.len();
            control.allow_numbers(entries as f64 / 8.0, 0.0)?;
            column.resize(table.len(), NONE);
            let new: Vec<Id> = row
                .columns
                .iter()
                .copied()
                .filter(|&m| std::mem::replace(&mut column[m as usize], 0) == NONE)
                .collect();
            for monomial in new {
                match basis.iter().find(|p| table.divides(p.leading(), monomial)) {
                    Some(p) => {
                        let factor = table.quotient(monomial, p.leading());
                        reducers.push(multiple(table, &Multiple { factor, polynomial: p }));
                    }
                    None => irreducible.push(monomial),
                }
            }
        }
        reducers.sort_by(|a, b| table.compare(b.columns[0], a.columns[0]));
        irreducible.sort_by(|&a, &b| table.compare(b, a));
        let order = reducers.iter().map(|row| row.columns[0]).chain(irreducible.iter().copied());
        order.zip(0..).for_each(|(monomial, place)| column[monomial as usize] = place);
        rows.iter_mut().chain(&mut reducers).flat_map(|row| &mut row.columns).for_each(|m| *m = column[*m as usize]);
        Ok(Self { field, reducers, rows, irreducible })
    }

    /// What remains of each row, in the irreducible columns.
    pub fn remainders(&self, control: &Control) -> Result<Vec<Vec<u32>>> {
        let mut remainders = Vec::with_capacity(self.rows.len());
        for block in self.rows.chunks(LANES) {
            let weighted: Vec<_> = block
                .iter()
                .enumerate()
                .map(|(k, row)| (row, std::array::from_fn(|lane| u32::from(lane == k))))
                .collect();
            remainders.extend(reduce(self, &weighted, control)?.into_iter().take(block.len()));
        }
        Ok(remainders)
    }

    /// A reduced echelon basis of the remainders.
    ///
    /// Most rows reduce to nothing new, so random combinations of them all are reduced instead, until two in one block
    /// add nothing. That happens too early with a probability near 1/p².
    pub fn new_polynomials(&self, rng: &mut fastrand::Rng, control: &Control) -> Result<Vec<Sparse>> {
        let mut echelon = Vec::new();
        if self.rows.len() <= 2 * LANES {
            self.remainders(control)?.into_iter().for_each(|row| _ = include(&mut echelon, row, self.field));
        } else {
            loop {
                let weighted: Vec<_> =
                    self.rows.iter().map(|row| (row, std::array::from_fn(|_| rng.u32(..self.field.prime())))).collect();
                let useful =
                    reduce(self, &weighted, control)?.into_iter().map(|row| include(&mut echelon, row, self.field));
                if useful.filter(Option::is_none).count() >= 2 {
                    break;
                }
            }
        }
        echelon.order_by_key(|pivot| pivot.column);
        let sparse = |Pivot { row, .. }| {
            let (monomials, coefficients) = self.irreducible.iter().zip(row).filter(|&(_, c)| c != 0).unzip();
            Sparse { monomials, coefficients }
        };
        Ok(echelon.into_iter().map(sparse).collect())
    }
}

/// Sums stay below `wrap` = 2p², so that one more product cannot overflow.
#[inline(always)]
fn add_row(sums: &mut [[u64; LANES]], row: &Row, weights: [u32; LANES], wrap: u64) {
    for (&column, &c) in row.columns.iter().zip(row.coefficients) {
        let sum = &mut sums[column as usize];
        *sum = std::array::from_fn(|lane| {
            let value = sum[lane] + u64::from(weights[lane]) * u64::from(c);
            value.min(value.wrapping_sub(wrap))
        });
    }
}

/// The remainders of one combination of rows for each lane.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn reduce(matrix: &Reduction, rows: &[(&Row, [u32; LANES])], control: &Control) -> Result<Vec<Vec<u32>>> {
    let (field, reducible) = (matrix.field, matrix.reducers.len());
    let wrap = 2 * u64::from(field.prime()).pow(2);
    let mut sums = vec![[0u64; LANES]; reducible + matrix.irreducible.len()];
    for (row, weights) in rows {
        add_row(&mut sums, row, *weights, wrap);
    }
    for (column, reducer) in matrix.reducers.iter().enumerate() {
        if sums[column] != [0; LANES] {
            control.check()?;
            let weights = sums[column].map(|sum| field.sub(0, field.reduce(sum)));
            add_row(&mut sums, reducer, weights, wrap);
        }
    }
    Ok((0..LANES).map(|lane| sums[reducible..].iter().map(|sum| field.reduce(sum[lane])).collect()).collect())
}
