//! Householder's QR decomposition with column pivoting, which reveals a rank.

use super::dense::Matrix;
use super::floating::inner;
use crate::control::Control;
use crate::error::Result;
use crate::number::{Entry, Field, Ring, norm, vectorized};

pub(crate) struct PivotedQr<T> {
    /// Unit vectors u, each of which reflects the last of the coordinates by I - 2uuᴴ.
    reflectors: Vec<Vec<T>>,
    rows: usize,
    /// The columns that were chosen, in order. Their number is the rank.
    pub pivots: Vec<usize>,
}

fn reflect<T: Entry>(reflector: &[T], vector: &mut [T]) {
    let start = vector.len() - reflector.len();
    vectorized::<T, _>(|| {
        let overlap = inner(reflector, &vector[start..]).shifted(1);
        vector[start..].iter_mut().zip(reflector).for_each(|(x, u)| x.sub_product(&overlap, u));
    });
}

impl<T: Entry> PivotedQr<T> {
    /// It stops after `most` columns, or when what is left of every other is no longer than `floor`.
    pub fn new(matrix: &Matrix<T>, floor: &T::Real, most: usize, control: &Control) -> Result<Self> {
        let rows = matrix.nrows();
        let mut left: Vec<(usize, Vec<T>)> =
            matrix.as_slice().chunks(rows.max(1)).map(<[T]>::to_vec).enumerate().collect();
        let mut qr = Self { reflectors: Vec::new(), rows, pivots: Vec::new() };
        for k in 0..most.min(rows) {
            control.check()?;
            let square = |column: &[T]| column.iter().fold(T::Real::zero(), |sum, x| sum.plus(&x.modulus_squared()));
            let squares = left.iter().map(|(_, column)| square(&column[k..])).enumerate();
            let best = squares.reduce(|a, b| if b.1 > a.1 { b } else { a });
            let Some((place, _)) = best.filter(|best| best.1 > floor.times(floor)) else { break };
            let (number, mut column) = left.remove(place);
            let mut reflector = column.split_off(k);
            let phase =
                if reflector[0].is_zero() { T::one() } else { reflector[0].scaled(&reflector[0].modulus().inverse()) };
            reflector[0] = reflector[0].plus(&phase.scaled(&norm(&reflector)));
            let scale = norm(&reflector).inverse();
            reflector.iter_mut().for_each(|u| *u = u.scaled(&scale));
            crate::parallel::update(&mut left, 1 + 20_000 / rows, |_, (_, column)| reflect(&reflector, column));
            qr.reflectors.push(reflector);
            qr.pivots.push(number);
        }
        Ok(qr)
    }

    /// Some columns of Q. The first ones span the chosen columns, and the others what is orthogonal to them.
    pub fn q(&self, columns: std::ops::Range<usize>) -> Matrix<T> {
        let mut q = Matrix::from_fn(self.rows, columns.len(), |i, j| T::from_i64((i == columns.start + j).into()));
        for column in q.as_mut_slice().chunks_mut(self.rows.max(1)) {
            self.reflectors.iter().rev().for_each(|reflector| reflect(reflector, column));
        }
        q
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::{adjoint, identity, product, random_orthonormal};
    use crate::number::Complex;

    #[test]
    fn it_finds_the_rank_and_an_orthonormal_complement() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for rank in 1..7 {
            let [a, b] = [7, 9].map(|rows| random_orthonormal::<Complex<f64>>(rows, rank, 53, rng));
            let matrix = product(&a, &adjoint(&b));
            let qr = PivotedQr::new(&matrix, &1e-12, 9, &Control::default()).unwrap();
            assert_eq!(qr.pivots.len(), rank);
            let rest = qr.q(rank..7);
            assert!(norm(product(&adjoint(&rest), &matrix).as_slice()) < 1e-14);
            assert!(norm((product(&adjoint(&rest), &rest) - identity(7 - rank)).as_slice()) < 1e-14);
        }
    }
}
