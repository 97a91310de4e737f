//! The roots of a rational univariate representation.

use std::sync::Arc;

use super::source::{Map, Source, Sourced};
use super::univariate::{Univariate, all_roots};
use crate::algebra::{IntegerPolynomial, Representation};
use crate::control::Control;
use crate::error::Result;
use crate::number::{Ball, Exact, Float, Horner, Magnitude, Rational, Ring};
use crate::parallel;

/// Polynomials in the eliminant's root, over one more.
struct Quotients {
    numerators: Vec<Horner>,
    denominator: Horner,
    is_real: bool,
}

impl Map for Quotients {
    fn apply(&self, root: Vec<Ball<Float>>, bits: u32) -> Option<Vec<Ball<Float>>> {
        let divisor = self.denominator.around(&root[0], bits);
        self.numerators.iter().map(|p| p.around(&root[0], bits).divided(&divisor)).collect()
    }

    fn is_real(&self) -> bool {
        self.is_real
    }
}

fn exact(p: &IntegerPolynomial) -> Vec<Exact> {
    p.coefficients().iter().map(|c| Rational::from(c.clone()).into()).collect()
}

/// Those that are the system's own, and not a conjugate system's.
pub(super) fn roots(representation: &Representation, control: &Control) -> Result<Vec<Sourced>> {
    let Representation { multiplicity, polynomial, numerators, constants } = representation;
    let map = |numerators: &[IntegerPolynomial]| -> Arc<dyn Map> {
        Arc::new(Quotients {
            numerators: numerators.iter().map(|p| Horner::new(exact(p))).collect(),
            denominator: Horner::new(exact(&polynomial.derivative())),
            is_real: constants.iter().all(Exact::is_real),
        })
    };
    let (own, extra) = numerators.split_at(numerators.len() - constants.len());
    let (own, extra, eliminant) = (map(own), map(extra), Arc::new(Univariate::new(exact(polynomial))));
    let values = all_roots(&eliminant, control)?;
    control.begin("reading the roots from the eliminant", values.len());
    let root = |value: &super::enclosure::Enclosure| {
        control.step()?;
        let value = Sourced::new(value.clone(), Source::Univariate(eliminant.clone()));
        if !constants.is_empty() {
            // Each extra coordinate is ± its constant, whose modulus is at least 1.
            let (signs, mut accuracy) = (Sourced::image(&extra, &[&value], control)?, 16);
            let mut enclosure = signs.enclosure.clone();
            while enclosure.radius() >= Magnitude::new(0.5, 0) {
                accuracy *= 2;
                enclosure = signs.refined(accuracy, control)?;
            }
            if enclosure.centre.iter().any(|z| z.re.plus(&z.im).is_negative()) {
                return Ok(None);
            }
        }
        Ok(Some(Sourced::image(&own, &[&value], control)?.with_multiplicity(*multiplicity)))
    };
    Ok(parallel::map(&values, root)?.into_iter().flatten().collect())
}
