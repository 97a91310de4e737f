//! The orders of magnitude of the eigenvalues, from the sizes of the coefficients alone.
//!
//! At |x| = 2ᵗ the largest term in the expansion of det R(x) is found by solving an assignment problem. Unless terms
//! cancel, its degree is the number of eigenvalues below 2ᵗ, and the values of t at which that degree jumps are the
//! *tropical eigenvalues*. For one polynomial they are the slopes of its Newton polygon. The assignment's dual
//! variables scale the matrix so that no coefficient exceeds 1, and those of the largest term are all near 1.

use super::scaling::{Scaling, Term, Terms};

/// The weight of an entry that is zero: below any sum of real weights, and far from overflow.
const ABSENT: i64 = i64::MIN / (1 << 20);

/// A permutation of greatest weight, with bounds such that weightᵢⱼ ≤ rowsᵢ + columnsⱼ, with equality on it.
struct Assignment {
    row_of: Vec<usize>,
    rows: Vec<i64>,
    columns: Vec<i64>,
}

/// The Hungarian method, by shortest augmenting paths. The n² weights are stored by rows.
fn assign(weights: &[i64], n: usize) -> Assignment {
    const FREE: usize = usize::MAX;
    // Column n is where each new row's path starts.
    let (mut rows, mut columns, mut row_of) = (vec![0; n], vec![0; n + 1], vec![FREE; n + 1]);
    for new in 0..n {
        let (mut slack, mut before, mut visited) = (vec![i64::MAX; n], vec![n; n], vec![false; n + 1]);
        let mut column = n;
        row_of[n] = new;
        while row_of[column] != FREE {
            visited[column] = true;
            let row = row_of[column];
            let (mut least, mut next) = (i64::MAX, 0);
            for j in (0..n).filter(|&j| !visited[j]) {
                let gap = rows[row] + columns[j] - weights[row * n + j];
                if gap < slack[j] {
                    (slack[j], before[j]) = (gap, column);
                }
                if slack[j] < least || slack[j] == least && row_of[j] == FREE {
                    (least, next) = (slack[j], j);
                }
            }
            for j in 0..=n {
                if visited[j] {
                    rows[row_of[j]] -= least;
                    columns[j] += least;
                } else {
                    slack[j] -= least;
                }
            }
            column = next;
        }
        while column != n {
            row_of[column] = row_of[before[column]];
            column = before[column];
        }
    }
    row_of.pop();
    columns.pop();
    Assignment { row_of, rows, columns }
}

/// The largest term of the determinant at one magnitude of the variable.
pub(super) struct Dominant {
    pub degree: usize,
    /// The base-2 logarithm of its size.
    pub log_size: i64,
    pub scaling: Scaling,
}

/// Tropical eigenvalues near 2^`log_size`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Group {
    pub log_size: i64,
    pub count: usize,
}

/// The sizes of a square matrix polynomial's coefficients, apart from known rounding errors.
pub(super) struct Tropical {
    size: usize,
    is_monomial: bool,
    weights: Vec<Weight>,
}

struct Weight {
    row: usize,
    column: usize,
    degree: usize,
    log_size: i64,
    is_noise: bool,
}

impl Tropical {
    pub fn new<T>(terms: &Terms<T>) -> Self {
        let all: Vec<usize> = (0..terms.shape.0).collect();
        Self::of_minor(terms, &all, &all)
    }

    pub fn of_minor<T>(terms: &Terms<T>, rows: &[usize], columns: &[usize]) -> Self {
        let places = |count: usize, kept: &[usize]| {
            let mut places = vec![None; count];
            kept.iter().enumerate().for_each(|(new, &old)| places[old] = Some(new));
            places
        };
        let (new_rows, new_columns) = (places(terms.shape.0, rows), places(terms.shape.1, columns));
        let weight = |&Term { row, column, degree, log_size, is_noise, .. }: &Term<T>| {
            Some(Weight {
                row: new_rows[row]?,
                column: new_columns[column]?,
                degree,
                log_size: log_size.round() as i64,
                is_noise,
            })
        };
        Self {
            size: rows.len(),
            is_monomial: terms.is_monomial,
            weights: terms.list.iter().filter_map(weight).collect(),
        }
    }

    /// At |x| = 2^`variable`; `None` if the zeros of the matrix make it singular.
    pub fn dominant(&self, variable: i64) -> Option<Dominant> {
        let n = self.size;
        let at_variable = |weight: &Weight| weight.log_size + variable * weight.degree as i64;
        let (mut sizes, mut degrees) = (vec![ABSENT; n * n], vec![0; n * n]);
        for weight in self.weights.iter().filter(|weight| !weight.is_noise) {
            let place = weight.row * n + weight.column;
            if at_variable(weight) > sizes[place] {
                (sizes[place], degrees[place]) = (at_variable(weight), weight.degree);
            }
        }
        let Assignment { row_of, mut rows, columns } = assign(&sizes, n);
        let chosen = || row_of.iter().enumerate().map(|(column, row)| row * n + column);
        if chosen().any(|place| sizes[place] == ABSENT) {
            return None;
        }
        // Rounding errors do not count, but they must not overflow either.
        for weight in self.weights.iter().filter(|weight| weight.is_noise) {
            rows[weight.row] = rows[weight.row].max(at_variable(weight) - columns[weight.column]);
        }
        let [rows, columns] = [rows, columns].map(|bounds| bounds.iter().map(|bound| -bound).collect());
        Some(Dominant {
            degree: chosen().map(|place| degrees[place]).sum(),
            log_size: chosen().map(|place| sizes[place]).sum(),
            scaling: Scaling { rows, columns, variable },
        })
    }

    /// How many eigenvalues are zero for want of terms, and the others in ascending order. In a basis other than the
    /// powers, the coefficients tell nothing about sizes below 1, so those count as 1.
    pub fn eigenvalues(&self) -> Option<(usize, Vec<Group>)> {
        let sizes = || self.weights.iter().map(|weight| weight.log_size);
        let bound = (sizes().max()? - sizes().min()? + 1) * self.size as i64;
        let lowest = if self.is_monomial { -bound } else { 0 };
        let below = |variable: i64| Some((variable, self.dominant(variable)?.degree));
        let (first, last) = (below(lowest)?, below(bound)?);
        let (zeros, mut groups) = match first {
            (_, count @ 1..) if !self.is_monomial => (0, vec![Group { log_size: 0, count }]),
            (_, count) => (count, Vec::new()),
        };
        let mut pending = vec![(first, last)];
        while let Some((low @ (from, before), high @ (to, after))) = pending.pop() {
            if before < after && to - from <= 1 {
                groups.push(Group { log_size: to, count: after - before });
            } else if before < after {
                let middle = below(from.midpoint(to))?;
                pending.extend([(middle, high), (low, middle)]);
            }
        }
        Some((zeros, groups))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_assignment_is_proved_best_by_its_bounds() {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in (1..12).cycle().take(200) {
            let weights: Vec<i64> = (0..n * n).map(|_| rng.i64(-30..30)).collect();
            let Assignment { mut row_of, rows, columns } = assign(&weights, n);
            let slack = |i: usize, j: usize| rows[i] + columns[j] - weights[i * n + j];
            assert!((0..n).all(|j| slack(row_of[j], j) == 0 && (0..n).all(|i| slack(i, j) >= 0)));
            row_of.sort();
            assert!(row_of.into_iter().eq(0..n));
        }
    }
}
