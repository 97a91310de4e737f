//! The values of a polynomial's factors at any point modulo a prime, from their values at one point.
//!
//! On the line from that point to the other, the polynomial has two unknowns, and Hensel's lifting carries the factors
//! along it. This is the method of Kaltofen and Trager. It scales each factor in the same way on every line.

use crate::algebra::modular::ModularPolynomial;
use crate::algebra::sparse::SparsePolynomial;
use crate::control::Control;
use crate::error::Result;
use crate::number::PrimeField;

/// A power series in the line's parameter t, whose coefficients are polynomials in the main unknown; or, transposed,
/// the other way round.
type Series = Vec<ModularPolynomial>;

fn transposed(series: &[ModularPolynomial], field: PrimeField) -> Series {
    let length = series.iter().map(|p| p.coefficients().len()).max().unwrap_or(0);
    let line = |k: usize| series.iter().map(|p| p.coefficients().get(k).copied().unwrap_or(0)).collect();
    (0..length).map(|k| ModularPolynomial::new(field, line(k))).collect()
}

/// The factors on one line: for each, the coefficients of the powers of the main unknown, as polynomials in t.
pub(super) struct Line(Vec<Series>);

impl Line {
    /// All those coefficients at one value of t.
    pub fn at(&self, t: u32) -> Vec<u32> {
        self.0.iter().flatten().map(|p| p.values_at(&[t])[0]).collect()
    }
}

pub(super) struct Lifter<'a> {
    field: PrimeField,
    f: SparsePolynomial,
    main: usize,
    /// The total degree in the other unknowns.
    degree: usize,
    /// With 1 for the main unknown.
    pub base: Vec<u32>,
    /// The monic factors at the base, each with the inverse of its cofactor modulo it.
    factors: Vec<[ModularPolynomial; 2]>,
    control: &'a Control,
}

impl<'a> Lifter<'a> {
    /// `None` unless the factors are coprime, and have the polynomial's degree between them.
    pub fn new(
        f: SparsePolynomial,
        main: usize,
        base: Vec<u32>,
        factors: Vec<ModularPolynomial>,
        control: &'a Control,
    ) -> Option<Self> {
        let field = factors[0].field();
        let whole = factors.iter().fold(ModularPolynomial::one(field), |product, g| product.times(g));
        if whole.degree() != f.degrees()[main] as usize || whole.gcd(&whole.derivative()).degree() > 0 {
            return None;
        }
        let degree = f.terms().map(|(exponents, _)| exponents.iter().sum::<u32>() - exponents[main]).max()? as usize;
        let factors = factors.into_iter().map(|g| [g.clone(), whole.divided(&g).quotient.inverse_modulo(&g)]).collect();
        Some(Self { field, f, main, degree, base, factors, control })
    }

    /// The line base + t·direction. `None` if the factors at the base are not the values of true factors.
    pub fn along(&self, direction: &[u32]) -> Result<Option<Line>> {
        let (field, mut point) = (self.field, self.base.clone());
        let mut samples = Vec::new();
        for _ in 0..=self.degree {
            self.control.check()?;
            samples.push(self.f.gathered(&self.f.term_values(&point, field), self.main, field));
            point.iter_mut().zip(direction).for_each(|(x, &step)| *x = field.add(*x, step));
        }
        let interpolated =
            |values: &ModularPolynomial| ModularPolynomial::interpolating(field, values.padded(self.degree + 1));
        let coefficients: Series = transposed(&samples, field).iter().map(interpolated).collect();
        let (leading, degree) =
            (&coefficients[coefficients.len() - 1], coefficients.iter().map(ModularPolynomial::degree).max());
        let lifted = self.lifted(&transposed(&coefficients, field), leading)?;
        // With the whole leading coefficient, a true factor is a polynomial; its content is what belongs to the others.
        let primitive = |series: &Series| {
            let scaled: Series =
                transposed(series, field).iter().map(|p| p.times(leading).truncated(series.len())).collect();
            let content = scaled
                .iter()
                .rev()
                .fold(leading.clone(), |content, p| if content.degree() > 0 { content.gcd(p) } else { content });
            let content =
                content.scaled(field.mul(leading.coefficients()[0], field.inverse(content.coefficients()[0])));
            scaled.iter().map(|p| p.divided(&content).quotient).collect::<Series>()
        };
        let factors: Vec<Series> = lifted.iter().map(primitive).collect();
        let degrees = factors.iter().map(|g| g.iter().map(ModularPolynomial::degree).max());
        Ok((degrees.sum::<Option<usize>>() == degree).then_some(Line(factors)))
    }

    /// The monic series whose product is f over its leading coefficient, to as many orders as f has.
    fn lifted(&self, f: &Series, leading: &ModularPolynomial) -> Result<Vec<Series>> {
        let (field, leading) = (self.field, leading.coefficients());
        let mut factors: Vec<Series> = self.factors.iter().map(|[g, _]| vec![g.clone()]).collect();
        // The products of the first one, two, … factors.
        let mut products: Vec<Series> = vec![factors[0].clone()];
        (1..factors.len()).for_each(|i| products.push(vec![products[i - 1][0].times(&factors[i][0])]));
        let (scale, zero) = (field.inverse(leading[0]), ModularPolynomial::new(field, Vec::new()));
        for (k, wanted) in f.iter().enumerate().skip(1) {
            self.control.check()?;
            let whole = &products[products.len() - 1];
            let known = leading[1..].iter().zip(whole.iter().rev());
            let wanted = known.fold(wanted.clone(), |rest, (&c, earlier)| rest.minus(&earlier.scaled(c))).scaled(scale);
            // What the lower orders of each factor and of the product before it give to this order.
            let middle = |i: usize| {
                ModularPolynomial::sum_of_products(field, (1..k).map(|j| (&products[i - 1][j], &factors[i][k - j])))
            };
            let middles: Series = (1..factors.len()).map(middle).collect();
            let reached =
                middles.iter().zip(&factors[1..]).fold(zero.clone(), |sum, (middle, g)| sum.times(&g[0]).plus(middle));
            let error = wanted.minus(&reached);
            for (i, [g, inverse]) in self.factors.iter().enumerate() {
                let digit = error.divided(g).remainder.times(inverse).divided(g).remainder;
                let next = match i.checked_sub(1) {
                    None => digit.clone(),
                    Some(before) => {
                        products[before][k].times(g).plus(&products[before][0].times(&digit)).plus(&middles[before])
                    }
                };
                factors[i].push(digit);
                products[i].push(next);
            }
        }
        Ok(factors)
    }
}
