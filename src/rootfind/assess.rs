//! Polishing a candidate point, and measuring how far it is from being a root.

use std::sync::OnceLock;

use super::newton::{Evaluation, Floating};
use crate::algebra::Equations;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::{Lu, Matrix, singular_values};
use crate::number::{Complex, ComplexExt, DOUBLE, Entry, Float, Rational, Real, Ring, Scalar, norm};
use crate::order::Order;
use crate::poly::{Polynomial, System};

/// An exact system in working coordinates y, with each equation multiplied by a power of two.
pub(super) struct Frame {
    pub system: System,
    /// xₖ = 2^scaleₖ·yₖ.
    pub scales: Vec<i64>,
    shifts: Vec<i64>,
}

impl Frame {
    pub fn unscaled(system: &System) -> Self {
        Self { system: system.clone(), scales: vec![0; system.unknowns().len()], shifts: vec![0; system.exact().len()] }
    }

    /// With the equations scaled, and the unknowns too if that is asked for and the basis allows it.
    pub fn scaled(system: &System, scale_unknowns: bool, control: &Control) -> Result<Self> {
        if !scale_unknowns || !system.basis().is_monomial() {
            let (system, shifts) = system.with_unit_equations();
            return Ok(Self { scales: vec![0; system.unknowns().len()], system, shifts });
        }
        let scales = Equations::new(system)?.balancing_scales();
        let scaled = |(&x, &scale): (&_, &i64)| (x, Polynomial::from(x).scaled(&Rational::power_of_two(scale).into()));
        let moves: Vec<_> = system.unknowns().iter().zip(&scales).map(scaled).collect();
        let (system, shifts) = system.substitute(&moves, control)?.with_unit_equations();
        Ok(Self { system, scales, shifts })
    }

    /// How many bits the smallest product of one coefficient from each equation lies below the largest.
    pub fn spread(&self) -> f64 {
        let of = |p: &Polynomial| {
            p.scalars().map(Scalar::log_size).reduce(f64::min).map_or(0.0, |least| p.log_size() - least)
        };
        self.system.expansions().iter().map(of).sum()
    }
}

/// A point in the user's coordinates, with the evidence by which it is kept or dropped.
#[derive(Clone)]
pub(super) struct Assessed {
    pub point: Vec<Complex<Float>>,
    /// How far each coordinate may be from the root that it stands for.
    pub reach: Vec<Float>,
    pub residual: Float,
    pub cond: Float,
    /// The base-2 logarithm of the error that rounding can cause in the working coordinates.
    pub uncertainty: f64,
    /// The same of the condition number there, relative to the point's size. The next root is about its inverse away.
    pub crowding: f64,
    /// The same of how far polishing moved it, relative to its size.
    pub travel: f64,
    pub is_root: bool,
    /// Large, and too uncertain to be told from a root at infinity.
    pub is_near_infinity: bool,
}

/// Assesses points in one frame.
pub(super) struct Assessor<'a> {
    pub frame: &'a Frame,
    doubles: Option<Floating<f64>>,
    floats: OnceLock<Result<Floating<Float>>>,
    /// For points at which hardware floats would overflow or underflow.
    unbounded: OnceLock<Result<Floating<Float>>>,
    degree: u32,
    bits: u32,
    /// Whether points are expected to be polished, and so are held to rounding level.
    is_strict: bool,
    control: &'a Control,
}

impl<'a> Assessor<'a> {
    pub fn new(frame: &'a Frame, bits: u32, is_strict: bool, control: &'a Control) -> Result<Self> {
        Ok(Self {
            frame,

            doubles: (bits == DOUBLE).then(|| Floating::new(&frame.system, bits, control)).transpose()?,
            floats: OnceLock::new(),
            unbounded: OnceLock::new(),
            degree: frame.system.degrees().into_iter().max().unwrap_or(0),
            bits,
            is_strict,
            control,
        })
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// A point of the user's in the working coordinates.
    pub fn local(&self, point: &[Complex<Float>]) -> Vec<Complex<Float>> {
        point.iter().zip(&self.frame.scales).map(|(x, scale)| x.unbounded().shifted(-scale)).collect()
    }

    /// The best of the readings of one point, which are in the working coordinates.
    pub fn best(&self, readings: &[Vec<Complex<Float>>], polish: bool) -> Result<Option<Assessed>> {
        // A tiny coordinate's high powers may underflow unnoticed, unless the coefficients make up for their size.
        let largest = readings.iter().flatten().map(Entry::log_size).fold(0.0, f64::max);
        let is_extreme = largest * f64::from(self.degree) > 0.8 * Float::range(self.bits);
        let (cell, bits) = match &self.doubles {
            _ if is_extreme => (&self.unbounded, Float::unbounded_bits(self.bits)),
            Some(doubles) => return Ok(self.best_in(doubles, readings, polish)),
            None => (&self.floats, self.bits),
        };
        let floating = cell.get_or_init(|| Floating::new(&self.frame.system, bits, self.control));
        Ok(self.best_in(floating.as_ref().map_err(Clone::clone)?, readings, polish))
    }

    fn best_in<R: Real>(
        &self,
        floating: &Floating<R>,
        readings: &[Vec<Complex<Float>>],
        polish: bool,
    ) -> Option<Assessed> {
        let convert =
            |point: &Vec<Complex<Float>>| point.iter().map(|z| Complex::from_floats(z, floating.bits())).collect();
        let mut readings: Vec<Vec<Complex<R>>> = readings.iter().map(convert).collect();
        if readings.len() > 1 {
            // Residuals within a sixteenth of a bit count as equal, so that the simpler reading stays first.
            let rank = |point: &[Complex<R>]| (floating.at(point).residual().log_2() * 16.0) as i64;
            let mut ranked: Vec<_> = readings.into_iter().map(|point| (rank(&point), point)).collect();
            ranked.order_by_key(|&(rank, _)| rank);
            readings = ranked.into_iter().map(|(_, point)| point).collect();
        }
        let mut tried = readings.into_iter().map(|point| self.assess(floating, point, polish));
        let first = tried.next()?;
        Some(if first.is_root { first } else { tried.find(|other| other.is_root).unwrap_or(first) })
    }

    fn assess<R: Real>(&self, floating: &Floating<R>, point: Vec<Complex<R>>, polish: bool) -> Assessed {
        /// A point counts as large beyond this, in the working coordinates.
        const LARGE: f64 = 30.0;
        let bits = self.bits;
        // A polished root has a residual at rounding level; an unpolished one is given half the digits.
        let tolerance = R::roundoff(if self.is_strict { bits * 4 / 5 } else { bits / 2 });
        let (start, mut point) = (point.clone(), if polish { floating.polished(point) } else { point });
        let mut evaluation = floating.at(&point);
        let mut is_root = evaluation.residual() <= tolerance;
        if is_root && self.is_strict && !floating.cancels(&point, &evaluation, &tolerance) {
            let settled = polish.then(|| floating.polished_until_it_cancels(&point, &tolerance)).flatten();
            is_root = settled.is_some();
            if let Some(settled) = settled {
                (evaluation, point) = (floating.at(&settled), settled);
            }
        }
        if let Some(snapped) = (is_root && polish).then(|| floating.snapped(&point, &evaluation, &tolerance)).flatten()
        {
            (evaluation, point) = (floating.at(&snapped), snapped);
        }
        let (residual, size) = (evaluation.residual(), norm(&point));
        let smallest = self.smallest_singular_value(&evaluation.balanced());
        let uncertainty = residual.clone().larger(R::roundoff(bits)).over(&smallest);
        let is_certain = uncertainty < size.shifted(-i64::from(bits / 2));
        let (scales, log_size) = (&self.frame.scales, size.log_2().max(0.0));
        let placed =
            |(y, &scale): (&Complex<R>, _)| y.to_floats().unbounded().shifted(scale).rounded_within_range(bits);
        let stretched =
            |(reach, &scale): (R, _)| reach.to_float().unbounded().shifted(scale).rounded_within_range(bits);
        let travel: Vec<_> = point.iter().zip(&start).map(|(a, b)| a.minus(b)).collect();
        Assessed {
            reach: reach(&point, &evaluation, &uncertainty, bits).into_iter().zip(scales).map(stretched).collect(),
            point: point.iter().zip(scales).map(placed).collect(),
            crowding: -smallest.log_2() - log_size,
            travel: norm(&travel).log_2() - log_size,
            residual: residual.to_float(),
            cond: self.condition(&evaluation.jacobian),
            uncertainty: uncertainty.log_2(),
            is_root,
            is_near_infinity: !size.finite() || size > R::from_f64(LARGE) && !is_certain,
        }
    }

    fn smallest_singular_value<R: Real>(&self, matrix: &Matrix<Complex<R>>) -> R {
        singular_values(matrix, self.bits, self.control)
            .ok()
            .and_then(|mut values| values.pop())
            .unwrap_or_else(R::zero)
    }

    /// ‖J⁻¹‖₂ for the user's equations and unknowns. The inverse is taken first, while the matrix is well scaled.
    fn condition<R: Real>(&self, jacobian: &Matrix<Complex<R>>) -> Float {
        let (lu, n) = (Lu::new(jacobian.clone()), jacobian.nrows());
        let inverse = lu.inverse();
        if lu.is_singular() || !inverse.iter().all(Entry::finite) {
            return Float::from(f64::INFINITY).rounded(self.bits);
        }
        let unscaled = Matrix::from_fn(n, n, |k, i| {
            inverse[(k, i)].to_floats().unbounded().shifted(self.frame.scales[k] + self.frame.shifts[i])
        });
        let exponent = unscaled.iter().map(Entry::log_size).fold(f64::NEG_INFINITY, f64::max).max(-1e15) as i64;
        let unit = crate::matrix::mapped(&unscaled, |a| Complex::<R>::from_floats(&a.shifted(-exponent), self.bits));
        let largest =
            singular_values(&unit, self.bits, self.control).map_or(f64::NAN.into(), |values| values[0].to_float());
        largest.unbounded().shifted(exponent)
    }
}

/// How far each coordinate may be from the root, to first order. At a multiple root that is unbounded, and a quarter
/// of the digits are assumed.
fn reach<R: Real>(point: &[Complex<R>], evaluation: &Evaluation<R>, uncertainty: &R, bits: u32) -> Vec<R> {
    /// Bits by which a first-order estimate may fall short, as it does by the multiplicity.
    const MARGIN: i64 = 4;
    let smaller = |a: R, b: R| if a < b { a } else { b };
    let spacing = |size: R| size.shifted(MARGIN + 2 - i64::from(bits));
    let size = norm(point).larger(R::one());
    let most = smaller(uncertainty.shifted(MARGIN).larger(spacing(size.clone())), size.shifted(-i64::from(bits / 4)));
    let lu = Lu::new(evaluation.balanced());
    if lu.is_singular() {
        return vec![most; point.len()];
    }
    let error = |i: usize| {
        evaluation.values[i].modulus().larger(evaluation.terms[i].shifted(-i64::from(bits))).over(&evaluation.sizes[i])
    };
    let inverse = lu.inverse();
    let of_coordinate = |(k, y): (usize, &Complex<R>)| {
        let estimate = (0..point.len()).fold(R::zero(), |sum, i| sum.plus(&inverse[(k, i)].modulus().times(&error(i))));
        smaller(estimate.shifted(MARGIN).larger(spacing(y.modulus())), most.clone())
    };
    point.iter().enumerate().map(of_coordinate).collect()
}
