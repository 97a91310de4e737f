//! A change of origin and of scale that brings the roots where floats can tell them apart.

use std::collections::BTreeMap;

use crate::algebra::{Equations, Evaluator, Term};
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Lu, Matrix, zeros};
use crate::number::{Complex, ComplexExt, Entry, Exact, Float, Rational, Real, Ring, Scalar};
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

/// The centre of a tight cluster of all the roots, if there seems to be one: the origin that comes nearest to removing
/// every term of the second highest degree, provided that some equation nearly cancels there.
pub(super) fn centroid(equations: &Equations) -> Option<Vec<Complex<Float>>> {
    /// An equation that loses more than five of a double's digits at a point cannot be tracked well near it.
    const CANCELLATION: f64 = 1e-5;
    /// The normal equations square the coefficients; beyond these lengths they are taken as they come.
    const BITS: std::ops::RangeInclusive<f64> = 128.0..=4160.0;
    let n = equations.unknowns;
    let bits = (2.0 * equations.height() + 64.0).clamp(*BITS.start(), *BITS.end()) as u32;
    let mut rows: BTreeMap<(usize, Vec<u32>), Vec<Complex<Float>>> = BTreeMap::new();
    for (i, (p, degree)) in
        equations.polynomials.iter().zip(equations.degrees()).enumerate().filter(|(_, (_, d))| *d > 1)
    {
        let of_degree = |degree: u32| p.iter().filter(move |term| term.degree() == degree);
        let scale = -of_degree(degree).map(Term::log_size).fold(f64::NEG_INFINITY, f64::max) as i64;
        let mut put = |exponents: Vec<u32>, column: usize, c: Exact| {
            let row = rows.entry((i, exponents)).or_insert_with(|| vec![Complex::zero(); n + 1]);
            row[column] = c.rounded(bits).shifted(scale);
        };
        for (term, k) in of_degree(degree).flat_map(|term| (0..n).map(move |k| (term, k))) {
            if let Some(Term { exponents, coefficient }) = term.derivative(k) {
                put(exponents, k, coefficient);
            }
        }
        of_degree(degree - 1).for_each(|term| put(term.exponents.clone(), n, term.coefficient.negated()));
    }
    let origin = least_squares(rows.into_values(), n, Float::roundoff(bits).rounded(bits));
    let values = Evaluator::new(&equations.polynomials, n).map(|c| c.rounded(64).to_doubles());
    let point: Vec<_> = origin.iter().map(ComplexExt::to_doubles).collect();
    let sizes = values.map(|c| c.norm()).at(&point.iter().map(|z| z.norm()).collect::<Vec<_>>());
    values.at(&point).iter().zip(sizes).any(|(value, size)| value.norm() < CANCELLATION * size).then_some(origin)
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
        let scales = if rescale { equations.balancing_scales() } else { vec![0; n] };
        for p in &mut equations.polynomials {
            let power =
                |term: &Term| term.exponents.iter().zip(&scales).map(|(&e, scale)| i64::from(e) * scale).sum::<i64>();
            let largest =
                p.iter().map(|term| term.log_size() + power(term) as f64).fold(f64::NEG_INFINITY, f64::max) as i64;
            for term in p {
                term.coefficient = term.coefficient.times(&Rational::power_of_two(power(term) - largest).into());
            }
        }
        let offset_bits =
            origin.iter().zip(&scales).map(|(z, &scale)| z.log_size() - scale as f64).fold(0.0, f64::max) as u32;
        Ok(Self { equations, origin, scales, offset_bits })
    }

    pub fn is_moved(&self) -> bool {
        !self.origin.iter().all(Ring::is_zero)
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
