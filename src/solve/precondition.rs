//! A change of origin and of scale that brings the roots where floats can tell them apart.

use std::collections::BTreeMap;

use super::equations::{Equations, Evaluator, Term};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Lu, Matrix, zeros};
use crate::number::{Complex, ComplexExt, Entry, Exact, Field, Float, Rational, Real, Ring, Scalar};
use crate::poly::{Polynomial, System};

/// The system in the unknowns y, where xₖ = originₖ + 2^scaleₖ·yₖ, with each equation's largest coefficient near 1.
pub(super) struct Frame {
    pub equations: Equations,
    origin: Vec<Complex<Float>>,
    scales: Vec<i64>,
    /// How many leading bits of x the origin takes up.
    pub offset_bits: u32,
}

/// Solves (AᴴA + εI)x = Aᴴb, given the rows of [A, b]. The small ε picks the shortest of several solutions.
fn least_squares<T: Entry>(rows: impl Iterator<Item = Vec<T>>, n: usize, ridge: T::Real) -> Vec<T> {
    let (mut normal, mut right) = (zeros::<T>(n, n), vec![T::zero(); n]);
    for row in rows {
        for i in (0..n).filter(|&i| !row[i].is_zero()) {
            (0..n).for_each(|j| normal[(i, j)].add_product(&row[i].conjugate(), &row[j]));
            right[i].add_product(&row[i].conjugate(), &row[n]);
        }
    }
    let ridged = Matrix::from_fn(n, n, |i, j| {
        if i == j { normal[(i, j)].plus(&T::from_real(ridge.clone())) } else { normal[(i, j)].clone() }
    });
    Lu::new(ridged).solve(&mut right);
    right
}

fn log_size(c: &Exact) -> f64 {
    Scalar::from(c.clone()).log_size()
}

/// The powers of two for the unknowns that make the coefficients of each equation most nearly equal.
pub(crate) fn variable_scales(equations: &Equations) -> Vec<i64> {
    let rows = equations.polynomials.iter().flat_map(|p| {
        let rows: Vec<Vec<f64>> =
            p.iter().map(|(e, c)| e.iter().map(|&e| f64::from(e)).chain([-log_size(c)]).collect()).collect();
        let mean: Vec<f64> =
            (0..=equations.unknowns).map(|k| rows.iter().map(|row| row[k]).sum::<f64>() / rows.len() as f64).collect();
        rows.into_iter().map(move |row| row.iter().zip(&mean).map(|(a, b)| a - b).collect())
    });
    least_squares(rows, equations.unknowns, 1e-6).iter().map(|scale| scale.round() as i64).collect()
}

/// The origin that comes nearest to removing every term of the second highest degree. For a tight cluster of all the
/// roots, that is its centre. Also tells whether some equation nearly cancels there, the sign of such a cluster.
pub(super) fn centroid(equations: &Equations) -> (Vec<Complex<Float>>, bool) {
    let (n, bits) = (equations.unknowns, (2.0 * equations.height()).clamp(64.0, 4096.0) as u32 + 64);
    let mut rows: BTreeMap<(usize, Vec<u32>), Vec<Complex<Float>>> = BTreeMap::new();
    for (i, (p, degree)) in equations.polynomials.iter().zip(equations.degrees()).enumerate() {
        let of_degree = |degree: u32| p.iter().filter(move |term| term.0.iter().sum::<u32>() == degree);
        let scale = -of_degree(degree).map(|term| log_size(&term.1)).fold(f64::NEG_INFINITY, f64::max) as i64;
        let mut put = |exponents: Vec<u32>, k: usize, c: Exact| {
            rows.entry((i, exponents)).or_insert_with(|| vec![Complex::zero(); n + 1])[k] =
                c.rounded(bits).shifted(scale);
        };
        for (exponents, c) in of_degree(degree).filter(|_| degree > 1) {
            for k in (0..n).filter(|&k| exponents[k] > 0) {
                let lower = (0..n).map(|j| exponents[j] - u32::from(j == k)).collect();
                put(lower, k, c.times(&Exact::from_i64(exponents[k].into())));
            }
        }
        of_degree(degree - 1).filter(|_| degree > 1).for_each(|(exponents, c)| put(exponents.clone(), n, c.negated()));
    }
    let origin = least_squares(rows.into_values(), n, Float::roundoff(bits).rounded(bits));
    let values = Evaluator::new(&equations.polynomials, n).map(|c| c.rounded(64).to_doubles());
    let point: Vec<_> = origin.iter().map(ComplexExt::to_doubles).collect();
    let sizes = values.map(|c| c.norm()).at(&point.iter().map(|z| z.norm()).collect::<Vec<_>>());
    let cancels = values.at(&point).iter().zip(sizes).any(|(value, size)| value.norm() < 1e-5 * size);
    (origin, cancels)
}

impl Frame {
    pub fn new(system: &System, origin: Option<&[Complex<Float>]>, rescale: bool, control: &Control) -> Result<Self> {
        let n = system.unknowns().len();
        let origin = origin.map_or_else(|| vec![Complex::zero(); n], <[_]>::to_vec);
        let offsets = origin.iter().map(|z| Ok(Polynomial::from(Scalar::from(Scalar::from(z.negated()).to_exact()?))));
        let mut equations = match origin.iter().all(Ring::is_zero) {
            true => Equations::new(system)?,
            false => Equations::new(&system.shifted(&offsets.collect::<Result<Vec<_>>>()?, control)?)?,
        };
        let scales = if rescale { variable_scales(&equations) } else { vec![0; n] };
        for p in &mut equations.polynomials {
            let power = |term: &Term| term.0.iter().zip(&scales).map(|(&e, scale)| i64::from(e) * scale).sum::<i64>();
            let largest =
                p.iter().map(|term| log_size(&term.1) + power(term) as f64).fold(f64::NEG_INFINITY, f64::max) as i64;
            for term in p {
                let exponent = power(term) - largest;
                let factor = Rational::from(2i64).power(exponent.unsigned_abs());
                term.1 = term.1.times(&if exponent < 0 { factor.inverse() } else { factor }.into());
            }
        }
        let offset_bits =
            origin.iter().zip(&scales).map(|(z, &scale)| z.log_size() - scale as f64).fold(0.0, f64::max) as u32;
        Ok(Self { equations, origin, scales, offset_bits })
    }

    /// The point x.
    pub fn place<T: Real>(&self, y: &[Complex<T>]) -> Vec<Complex<Float>> {
        let bits = 128 + self.offset_bits;
        (0..y.len())
            .map(|k| {
                Complex::<Float>::from_floats(&y[k].to_floats(), bits).shifted(self.scales[k]).plus(&self.origin[k])
            })
            .collect()
    }
}
