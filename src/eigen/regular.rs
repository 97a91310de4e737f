//! Telling whether a floating matrix polynomial is singular, and projecting one that is to a regular problem.

use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Lu, Matrix, Numeric, mapped, product, random_orthonormal, singular_values};
use crate::number::{Complex, ComplexExt, Entry, Fingerprint, Real};

/// No special value. Where the matrix has an eigenvalue there all the same, a second point shows the rank.
const FIRST_POINT: Complex<f64> = Complex::new(0.5403, 0.6415);

fn value_at<T: Entry>(matrix: &Numeric<T>, point: Complex<f64>, bits: u32) -> Matrix<T> {
    matrix.scaled_at(&T::from_complex(Complex::from_doubles(point, bits))).0
}

/// Recognizes a well-conditioned scaled matrix at the cost of an LU factorization.
pub(super) fn is_clearly_regular<T: Entry>(matrix: &Numeric<T>, bits: u32) -> bool {
    let value = value_at(matrix, FIRST_POINT, bits);
    value.is_square() && Lu::new(value).pivots().all(|pivot| pivot.log_size() > -f64::from(bits) / 3.0)
}

/// The normal rank as floats show it: the larger of the numerical ranks at two points, of which one depends on the
/// matrix.
pub(super) fn numerical_normal_rank<T: Entry>(matrix: &Numeric<T>, bits: u32, control: &Control) -> Result<usize> {
    let mut fingerprint = Fingerprint::default();
    for z in matrix.coefficients.iter().flatten().map(|a| a.to_complex().to_doubles()) {
        fingerprint.add(&[z.re.to_bits(), z.im.to_bits()]);
    }
    let mut rank = 0;
    for point in [FIRST_POINT, Complex::new(-0.9 + 0.2 * fingerprint.rng().f64(), 0.1093)] {
        let values = singular_values(&value_at(matrix, point, bits), bits, control)?;
        // Rounding errors of the construction lie well above the roundoff, so the widest gap is sought among the small
        // values, as if one at rounding level followed the last.
        let floor = values[0].log_2() - f64::from(bits);
        let sizes: Vec<f64> = values.iter().map(|value| value.log_2().max(floor)).chain([floor]).collect();
        let gaps = (1..sizes.len()).filter(|&k| sizes[k] < floor + f64::from(bits) / 4.0);
        rank = rank
            .max(gaps.max_by(|&a, &b| (sizes[a - 1] - sizes[a]).total_cmp(&(sizes[b - 1] - sizes[b]))).unwrap_or(1));
    }
    Ok(rank)
}

/// The rows and the columns of a minor of the given rank, chosen by complete pivoting at one point.
pub(super) fn regular_minor<T: Entry>(matrix: &Numeric<T>, rank: usize, bits: u32) -> (Vec<usize>, Vec<usize>) {
    let (mut rest, mut rows, mut columns) = (value_at(matrix, FIRST_POINT, bits), Vec::new(), Vec::new());
    let (height, width) = rest.shape();
    for _ in 0..rank {
        let others = |count: usize, taken: &[usize]| (0..count).filter(|k| !taken.contains(k)).collect::<Vec<_>>();
        let free_rows = others(height, &rows);
        let free = others(width, &columns).into_iter().flat_map(|j| free_rows.iter().map(move |&i| (i, j)));
        let Some((i, j)) = free.reduce(|best, place| if rest[place].size() > rest[best].size() { place } else { best })
        else {
            break;
        };
        rows.push(i);
        columns.push(j);
        if !rest[(i, j)].is_zero() {
            rest = Matrix::from_fn(height, width, |k, l| {
                rest[(k, l)].minus(&rest[(k, j)].times(&rest[(i, l)]).over(&rest[(i, j)]))
            });
        }
    }
    (rows, columns)
}

/// UᵀR(x)V for random U and V with orthonormal columns. Every point where R loses rank is an eigenvalue of it.
pub(super) struct Projection<T: Entry> {
    pub matrix: Numeric<T>,
    pub left: Matrix<Complex<T::Real>>,
    pub right: Matrix<Complex<T::Real>>,
}

impl<T: Entry> Projection<T> {
    pub fn new(matrix: &Numeric<T>, rank: usize, bits: u32, control: &Control) -> Result<Self> {
        let ((rows, columns), mut rng) = (matrix.shape(), fastrand::Rng::with_seed(1));
        let (left, right) = (
            random_orthonormal::<T>(rows, rank, bits, &mut rng),
            random_orthonormal::<T>(columns, rank, bits, &mut rng),
        );
        let transposed = left.transpose();
        let project = |a| control.check().map(|()| product(&product(&transposed, a), &right));
        let coefficients = matrix.coefficients.iter().map(project).collect::<Result<_>>()?;
        let matrix = Numeric { coefficients, recurrence: matrix.recurrence.clone() };
        Ok(Self { matrix, left: mapped(&left, Entry::to_complex), right: mapped(&right, Entry::to_complex) })
    }
}
