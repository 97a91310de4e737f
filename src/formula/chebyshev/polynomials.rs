//! Samples of an exact polynomial, in its own basis or in the Chebyshev basis of the whole box.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::sampler::{Sampler, Samples, Sides, Survey, Tangent};
use super::series::{Index, MOST_UNKNOWNS};
use crate::control::Control;
use crate::error::Result;
use crate::number::{DOUBLE, DoubleDouble, Entry, Float, Interval, Real, Scalar};
use crate::poly::{Basis, Polynomial, Recurrence, Region, System};

const SOFTWARE_BITS: [u32; 2] = [256, 2048];
/// More than underflow loses in hardware, where the largest coefficient is near 1.
const UNDERFLOW: f64 = 1e-280;

/// The terms that differ only in their first index.
struct Fibre<R> {
    others: [usize; 2],
    terms: Vec<(usize, R)>,
}

/// 2^`exponent` times an expansion in (x - centre)/radius, rounded.
struct Form<R> {
    /// In the order of the last index.
    fibres: Vec<Fibre<R>>,
    recurrence: Recurrence<R>,
    is_monomial: bool,
    stretches: [(f64, f64); MOST_UNKNOWNS],
    exponent: i64,
    bits: u32,
}

/// A form of any precision.
trait Evaluate: Send + Sync {
    fn grid(&self, sides: &Sides, shares: &[Vec<f64>], control: &Control) -> Result<Option<Samples>>;
    fn tangent(&self, point: &[f64]) -> Option<Tangent>;
}

impl<R: Real> Form<R> {
    fn new(p: &Polynomial, system: &System, basis: &Basis, bits: u32, control: &Control) -> Result<Self> {
        let (unknowns, exponent) = (system.unknowns(), p.log_size().max(-1e15) as i64);
        let mut fibres: BTreeMap<[usize; 2], Vec<(usize, R)>> = BTreeMap::new();
        for (monomial, c) in p.terms() {
            let [i, j, k] = std::array::from_fn(|k| unknowns.get(k).map_or(0, |&x| monomial.exponent(x) as usize));
            let c = R::from_float(&c.to_complex(bits + 16).re.shifted(-exponent), bits);
            fibres.entry([k, j]).or_default().push((i, c));
        }
        let degree = unknowns.iter().map(|&x| p.degree(x) as usize).max().unwrap_or(0);
        Ok(Self {
            fibres: fibres.into_iter().map(|([k, j], terms)| Fibre { others: [j, k], terms }).collect(),
            recurrence: basis.recurrence(degree, control)?.map(|c| R::from_float(&c.to_complex(bits + 16).re, bits)),
            is_monomial: basis.is_monomial(),
            stretches: [(0.0, 1.0); MOST_UNKNOWNS],
            exponent,
            bits,
        })
    }

    fn number(&self, x: f64) -> R {
        R::at_precision(x, self.bits)
    }

    fn local(&self, axis: usize, x: R) -> R {
        let (centre, radius) = self.stretches[axis];
        x.minus(&self.number(centre)).over(&self.number(radius))
    }

    /// What the rounding errors of the basis functions are proportional to, given their values at some points.
    fn magnitudes(&self, tables: &[Vec<R>]) -> Vec<R> {
        let mut all: Vec<R> = Vec::new();
        for k in 0..tables[0].len() {
            let earlier = all.last().filter(|_| !self.is_monomial).cloned().unwrap_or_else(R::zero);
            all.push(tables.iter().fold(earlier, |largest, table| largest.larger(table[k].modulus())));
        }
        all
    }

    fn error(&self, [x, y, z]: &[Vec<R>; MOST_UNKNOWNS]) -> R {
        let mut total = R::zero();
        for Fibre { others: [j, k], terms } in &self.fibres {
            let sum = terms.iter().fold(R::zero(), |sum, (i, c)| sum.plus(&c.modulus().times(&x[*i])));
            total.add_product(&sum, &y[*j].times(&z[*k]));
        }
        let growth = R::from_f64(2.0 + (x.len() as f64).sqrt());
        let error = total.times(&growth).shifted(-i64::from(self.bits));
        if !R::IS_HARDWARE {
            return error;
        }
        let largest = |all: &[R]| all.iter().cloned().fold(R::one(), R::larger);
        error.plus(&R::from_f64(UNDERFLOW).times(&largest(x)).times(&largest(y)).times(&largest(z)))
    }
}

fn add_multiple<R: Real>(sum: &mut [R], factor: &R, terms: &[R]) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| sum.add_product(factor, term));
}

impl<R: Real> Evaluate for Form<R> {
    fn grid(&self, sides: &Sides, shares: &[Vec<f64>], control: &Control) -> Result<Option<Samples>> {
        let tables: [Vec<Vec<R>>; MOST_UNKNOWNS] = std::array::from_fn(|axis| {
            let Some(Interval { low, high }) = sides.get(axis) else { return vec![vec![R::one()]] };
            let (low, width) = (self.number(*low), self.number(*high).minus(&self.number(*low)));
            let node = |&share: &f64| self.local(axis, low.plus(&width.times(&self.number(share))));
            shares[axis].iter().map(|share| self.recurrence.values(&node(share))).collect()
        });
        let [x, y, z] = &tables;
        let by_degree: Vec<Vec<R>> =
            (0..x[0].len()).map(|i| x.iter().map(|table| table[i].clone()).collect()).collect();
        let mut values = vec![R::zero(); x.len() * y.len() * z.len()];
        for fibres in self.fibres.chunk_by(|a, b| a.others[1] == b.others[1]) {
            let mut plane = vec![R::zero(); x.len() * y.len()];
            for Fibre { others: [j, _], terms } in fibres {
                control.check()?;
                let mut line = vec![R::zero(); x.len()];
                terms.iter().for_each(|(i, c)| add_multiple(&mut line, c, &by_degree[*i]));
                plane.chunks_mut(x.len()).zip(y).for_each(|(sum, table)| add_multiple(sum, &table[*j], &line));
            }
            let k = fibres[0].others[1];
            values.chunks_mut(plane.len()).zip(z).for_each(|(sum, table)| add_multiple(sum, &table[k], &plane));
        }
        let displacement = std::array::from_fn(|axis| {
            let farthest = sides.get(axis).map_or(0.0, Interval::magnitude) + self.stretches[axis].0.abs();
            farthest.shifted(1 - i64::from(self.bits))
        });
        let error = self.error(&tables.each_ref().map(|tables| self.magnitudes(tables)));
        let samples = Samples::new(values, error, displacement);
        Ok(samples.map(|samples| Samples { exponent: samples.exponent + self.exponent, ..samples }))
    }

    fn tangent(&self, point: &[f64]) -> Option<Tangent> {
        let tables: [(Vec<R>, Vec<R>); MOST_UNKNOWNS] = std::array::from_fn(|axis| match point.get(axis) {
            Some(&x) => self.recurrence.values_and_slopes(&self.local(axis, self.number(x))),
            None => (vec![R::one()], vec![R::zero()]),
        });
        let [(x, dx), (y, dy), (z, dz)] = &tables;
        let (mut value, mut gradient) = (R::zero(), [R::zero(), R::zero(), R::zero()]);
        for Fibre { others: [j, k], terms } in &self.fibres {
            let (mut sum, mut slope, others) = (R::zero(), R::zero(), y[*j].times(&z[*k]));
            for (i, c) in terms {
                sum.add_product(c, &x[*i]);
                slope.add_product(c, &dx[*i]);
            }
            value.add_product(&sum, &others);
            gradient[0].add_product(&slope, &others);
            gradient[1].add_product(&sum, &dy[*j].times(&z[*k]));
            gradient[2].add_product(&sum, &y[*j].times(&dz[*k]));
        }
        let mut error = self.error(&tables.each_ref().map(|table| self.magnitudes(std::slice::from_ref(&table.0))));
        for (slope, (centre, radius)) in gradient.iter_mut().zip(self.stretches) {
            *slope = slope.over(&self.number(radius));
            error.add_product(&slope.modulus(), &self.number(centre.abs() * f64::EPSILON));
        }
        let tangent = Tangent::new(value, gradient, error, self.bits)?;
        Some(Tangent { exponent: tangent.exponent + self.exponent, ..tangent })
    }
}

type Tier = Option<Box<dyn Evaluate>>;

/// One equation of a real, exact system. Its tiers are doubles in its own basis, doubles in the box's, and then ever
/// more bits in its own.
pub(crate) struct PolynomialSampler<'a> {
    system: &'a System,
    equation: usize,
    degrees: Index,
    tiers: [OnceLock<Result<Tier>>; 3 + SOFTWARE_BITS.len()],
}

impl<'a> PolynomialSampler<'a> {
    pub fn new(system: &'a System, equation: usize) -> Self {
        let degree = |&x: &_| system.expansions()[equation].degree(x) as usize;
        let degrees = std::array::from_fn(|k| system.unknowns().get(k).map_or(0, degree));
        Self { system, equation, degrees, tiers: Default::default() }
    }

    fn own<R: Real>(&self, bits: u32, control: &Control) -> Result<Tier> {
        let Self { system, equation, .. } = *self;
        Ok(Some(Box::new(Form::<R>::new(&system.expansions()[equation], system, system.basis(), bits, control)?)))
    }

    /// It is worth its exact conversion only for a polynomial of high degree that is dense already.
    fn in_box(&self, control: &Control) -> Result<Tier> {
        const FEWEST_TERMS: usize = 40;
        let (system, regions) = (self.system, self.system.regions());
        let (p, dense) = (&system.exact()[self.equation], self.degrees.iter().map(|n| n + 1).product::<usize>());
        let is_own = *system.basis() == Basis::CHEBYSHEV && regions.iter().all(|region| *region == Region::default());
        if is_own || p.terms().len() < FEWEST_TERMS.max(dense / 16) {
            return Ok(None);
        }
        let moved = regions.iter().zip(system.unknowns()).filter(|pair| *pair.0 != Region::default());
        let stretch = |region: &Region, x| {
            Polynomial::from(x).scaled(&region.radius().clone().into()) + Scalar::from(region.centre().clone())
        };
        let moves: Vec<_> = moved.map(|(region, &x)| (x, stretch(region, x))).collect();
        let stretched = if moves.is_empty() { p.clone() } else { p.substitute(&moves, control)? };
        let expansion = Basis::MONOMIAL.convert(&stretched, system.unknowns(), &Basis::CHEBYSHEV, control)?;
        let mut form = Form::<f64>::new(&expansion, system, &Basis::CHEBYSHEV, DOUBLE, control)?;
        for (stretch, region) in form.stretches.iter_mut().zip(&regions) {
            *stretch = [region.centre(), region.radius()].map(|x| Scalar::from(x.clone()).to_doubles().re).into();
        }
        Ok(Some(Box::new(form)))
    }

    fn tier(&self, tier: usize, control: &Control) -> Result<Option<&dyn Evaluate>> {
        let cell = &self.tiers[tier];
        // Making a tier may use other threads, so none may wait for it.
        if cell.get().is_none() {
            _ = cell.set(match tier {
                0 => self.own::<f64>(DOUBLE, control),
                1 => self.in_box(control),
                2 => self.own::<DoubleDouble>(DoubleDouble::BITS, control),
                _ => self.own::<Float>(SOFTWARE_BITS[tier - 3], control),
            });
        }
        cell.get().expect("it was just set").as_ref().map(Option::as_deref).map_err(Clone::clone)
    }
}

impl Sampler for PolynomialSampler<'_> {
    fn tiers(&self) -> usize {
        self.tiers.len()
    }

    fn degrees(&self) -> Index {
        self.degrees
    }

    fn most_nodes(&self) -> usize {
        [1025, 1025, 513, 65][self.degrees.iter().filter(|&&degree| degree > 0).count()]
    }

    fn survey(&self, _: &Sides) -> Survey {
        Survey::Smooth { change: None }
    }

    fn grid(&self, sides: &Sides, shares: &[Vec<f64>], tier: usize, control: &Control) -> Result<Option<Samples>> {
        self.tier(tier, control)?.map_or(Ok(None), |form| form.grid(sides, shares, control))
    }

    fn tangent(&self, point: &[f64], tier: usize, control: &Control) -> Result<Option<Tangent>> {
        Ok(self.tier(tier, control)?.and_then(|form| form.tangent(point)))
    }
}
