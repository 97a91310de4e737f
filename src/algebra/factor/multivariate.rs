//! Factoring in any number of symbols.

use super::lines::Lifter;
use super::univariate;
use crate::algebra::gcd::{Division, cancel, gcd_of_all};
use crate::algebra::integer::IntegerPolynomial;
use crate::algebra::interpolation::{Sampler, interpolate};
use crate::algebra::modular::ModularPolynomial;
use crate::algebra::recovery::{Recovery, rng_for};
use crate::algebra::sparse::{Progression, SparsePolynomial};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::{Embedding, Field, Rational, Ring, Scalar};
use crate::order::Order;
use crate::poly::{Monomial, Polynomial, Symbol};

/// A number times powers of different primitive polynomials, which are in ascending order.
#[derive(Clone, Debug)]
pub(crate) struct Factorization {
    pub unit: Scalar,
    pub factors: Vec<(Polynomial, u32)>,
}

/// Of an exact polynomial. A factor with rational coefficients is irreducible over the rationals. Any other has no
/// repeated factor and no rational one, but may split further.
pub(crate) fn factor(p: &Polynomial, control: &Control) -> Result<Factorization> {
    let mut splitter = Splitter { found: Vec::new(), is_thorough: true, rng: rng_for(&[p]), control };
    control.begin("factoring", 0);
    splitter.split(p.clone(), 1)?;
    let mut factors: Vec<(Polynomial, u32)> = splitter.found;
    let leading = |p: &Polynomial| p.scalars().next().cloned().unwrap_or_else(Scalar::zero);
    let unit = factors.iter().fold(leading(p), |unit, (g, power)| unit.over(&leading(g).power((*power).into())));
    factors.order_by(|(a, _), (b, _)| a.reading_order(b));
    Ok(Factorization { unit, factors })
}

/// Up to a constant, the product of the factors of each multiplicity. A squarefree polynomial is given back as it is.
pub(crate) fn squarefree_parts(p: &Polynomial, control: &Control) -> Result<Vec<(Polynomial, u32)>> {
    let mut splitter = Splitter { found: Vec::new(), is_thorough: false, rng: rng_for(&[p]), control };
    // A repeated factor stays one on a line through the origin and modulo a prime, unless the degree falls.
    let embedding = Embedding::random(&p.exact_scalars().collect::<Vec<_>>(), &mut splitter.rng, control)?;
    let (field, symbols) = (embedding.field, p.symbols());
    let (image, mut line) = (SparsePolynomial::image(p, &symbols, &embedding), vec![0; p.total_degree() as usize + 1]);
    let direction: Vec<u32> = symbols.iter().map(|_| splitter.rng.u32(1..field.prime())).collect();
    for ((exponents, _), value) in image.terms().zip(image.term_values(&direction, field)) {
        let degree = exponents.iter().sum::<u32>() as usize;
        line[degree] = field.add(line[degree], value);
    }
    let line = ModularPolynomial::new(field, line);
    if line.degree() != p.total_degree() as usize || line.gcd(&line.derivative()).degree() > 0 {
        splitter.split(p.clone(), 1)?;
    }
    let mut parts = std::collections::BTreeMap::new();
    for (factor, power) in splitter.found {
        let product = parts.remove(&power).unwrap_or_else(Polynomial::one);
        parts.insert(power, product.multiply(&factor, control)?);
    }
    Ok(match parts.keys().all(|&power| power == 1) {
        true => vec![(p.clone(), 1)],
        false => parts.into_iter().map(|(power, part)| (part, power)).collect(),
    })
}

struct Splitter<'a> {
    found: Vec<(Polynomial, u32)>,
    /// Whether squarefree factors are split further.
    is_thorough: bool,
    rng: fastrand::Rng,
    control: &'a Control,
}

impl Splitter<'_> {
    /// Takes out single symbols, the content in one symbol, and repeated factors.
    fn split(&mut self, p: Polynomial, power: u32) -> Result<()> {
        let (monomial, p) = p.without_common_monomial();
        self.found.extend(monomial.powers().iter().map(|&(x, exponent)| (x.into(), exponent * power)));
        // The lower the degree, the less there is to factor and to lift.
        let Some(main) = p.symbols().into_iter().min_by_key(|&x| p.degree(x)) else { return Ok(()) };
        let content = gcd_of_all(p.coefficients(main), self.control)?;
        let p = if content.total_degree() > 0 { p.divided_exactly(&content, self.control)? } else { p };
        stacker::maybe_grow(64 << 10, 1 << 20, || self.split(content, power))?;

        // Yun's method: `distinct` holds once each factor whose multiplicity is not yet passed.
        let [mut distinct, mut slope] = cancel(&p, &p.derivative(main), self.control)?.cofactors;
        for multiplicity in 1.. {
            if distinct.degree(main) == 0 {
                break;
            }
            let Division { divisor, cofactors } =
                cancel(&distinct, &slope.minus(&distinct.derivative(main)), self.control)?;
            [distinct, slope] = cofactors;
            if divisor.degree(main) > 0 {
                self.split_squarefree(divisor.primitive().1, main, multiplicity * power)?;
            }
        }
        Ok(())
    }

    /// Each factor of p holds the main symbol.
    fn split_squarefree(&mut self, p: Polynomial, main: Symbol, power: u32) -> Result<()> {
        if !self.is_thorough {
            self.found.push((p, power));
            return Ok(());
        } else if p.leading_integer().is_some() {
            let factors = self.irreducible_factors(&p, main)?;
            self.found.extend(factors.into_iter().map(|g| (g.primitive().1, power)));
            return Ok(());
        }
        // A rational factor divides each coordinate of the coefficients.
        let rational = gcd_of_all(p.rational_parts(), self.control)?;
        self.found.push((p.divided_exactly(&rational, self.control)?.primitive().1, power));
        if rational.total_degree() > 0 { self.split_squarefree(rational, main, power) } else { Ok(()) }
    }

    /// By Hilbert's theorem, at most points the factors stay irreducible. Factors that lift from such a point are
    /// irreducible because their values are.
    fn irreducible_factors(&mut self, p: &Polynomial, main: Symbol) -> Result<Vec<Polynomial>> {
        /// Each attempt doubles the range of the point, which starts at this.
        const FIRST_RANGE: i64 = 16;
        const ATTEMPTS: u32 = 40;
        if p.degree(main) == 1 {
            return Ok(vec![p.clone()]);
        }
        let symbols = p.symbols();
        for attempt in 0..ATTEMPTS {
            let range = FIRST_RANGE << attempt;
            let point: Vec<i64> = symbols
                .iter()
                .map(|&x| if x == main { 1 } else { self.rng.i64(2..range) * if self.rng.bool() { 1 } else { -1 } })
                .collect();
            let image = IntegerPolynomial::section(p, &symbols, &point, main, self.control)?;
            if image.degree() != p.degree(main) as usize {
                continue;
            }
            match univariate::factors(&image.primitive_part(), &mut self.rng, self.control)? {
                None => {}
                Some(factors) if factors.len() == 1 => return Ok(vec![p.clone()]),
                Some(factors) if symbols.len() == 1 => return Ok(factors.iter().map(|g| in_symbol(g, main)).collect()),
                Some(factors) => match self.lifted(p, &symbols, main, &point, &factors) {
                    Err(Error::Failed { .. }) => {}
                    outcome => return outcome,
                },
            }
        }
        Err(Error::failed("no point was found from which the factors lift"))
    }

    /// Fails if the factors at the point are not those of p.
    fn lifted(
        &mut self,
        p: &Polynomial,
        symbols: &[Symbol],
        main: Symbol,
        point: &[i64],
        factors: &[IntegerPolynomial],
    ) -> Result<Vec<Polynomial>> {
        let (control, place) = (self.control, symbols.iter().position(|&x| x == main).expect("it occurs"));
        let images = |embedding: &Embedding, mut rng: fastrand::Rng| {
            let (field, f) = (embedding.field, SparsePolynomial::image(p, symbols, embedding));
            let base = point.iter().map(|&x| field.of_integer(&x.into())).collect();
            let mut bounds = f.degrees();
            bounds[place] = 0;
            let local = factors.iter().map(|g| g.image(field).monic()).collect();
            let Some(lifter) = Lifter::new(f, place, base, local, control) else { return Ok(None) };
            let Some(coefficients) = interpolated(&lifter, &bounds, embedding, &mut rng, control)? else {
                return Ok(None);
            };
            let mut rest = &coefficients[..];
            let next = |g: &IntegerPolynomial| {
                Some(SparsePolynomial::from_coefficients(rest.split_off(..=g.degree())?, place).monic(field))
            };
            Ok(factors.iter().map(next).collect())
        };
        // A divisor that has its own value at the point is irreducible, and different from the others.
        let accepts = |k: usize, guess: &Polynomial| {
            let guess = guess.primitive().1;
            let has_value =
                IntegerPolynomial::section(&guess, symbols, point, main, control)?.primitive_part() == factors[k];
            Ok(has_value && p.divided(&guess, control)?.is_some())
        };
        Recovery { input: &[p], symbols, multiple: p.leading_integer(), images: &images, accepts: &accepts }
            .run(&mut self.rng, control)
    }
}

/// The coefficients of all the factors in the main unknown, modulo a prime.
fn interpolated(
    lifter: &Lifter,
    bounds: &[u32],
    embedding: &Embedding,
    rng: &mut fastrand::Rng,
    control: &Control,
) -> Result<Option<Vec<SparsePolynomial>>> {
    let field = embedding.field;
    let along = |direction: &[u32]| lifter.along(direction)?.ok_or_else(|| Error::failed("the factors do not lift"));
    let others: Vec<usize> = (0..bounds.len()).filter(|&k| bounds[k] > 0).collect();
    // With one other unknown, all points lie on one line.
    let axis = (others.len() == 1)
        .then(|| along(&bounds.iter().map(|&bound| bound.min(1)).collect::<Vec<_>>()))
        .transpose()?;
    let sample = |points: &Progression| -> Sampler {
        let (mut point, ratios, (axis, others, along)) =
            (points.start.clone(), points.ratios.clone(), (&axis, &others, &along));
        Box::new(move || {
            let mut direction = vec![0; point.len()];
            for &k in others {
                (direction[k], point[k]) = (field.sub(point[k], lifter.base[k]), field.mul(point[k], ratios[k]));
            }
            Ok(Some(match axis {
                Some(axis) => axis.at(direction[others[0]]),
                None => along(&direction)?.at(1),
            }))
        })
    };
    interpolate(&sample, bounds, field, rng, control)
}

fn in_symbol(p: &IntegerPolynomial, x: Symbol) -> Polynomial {
    Polynomial::from_terms(
        (0..).zip(p.coefficients()).map(|(k, c)| (Monomial::new([(x, k)]), Rational::from(c.clone()).into())),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::gcd::tests::random;

    /// The degrees of the factors with their powers, after checking that they multiply back.
    fn shape(p: &Polynomial) -> Vec<(u32, u32)> {
        let Factorization { unit, factors } = factor(p, &Control::default()).unwrap();
        assert_eq!(factors.iter().map(|(g, power)| g.power((*power).into())).product::<Polynomial>() * unit, *p);
        factors.iter().map(|(g, power)| (g.total_degree(), *power)).collect()
    }

    #[test]
    fn eisenstein_polynomials_are_the_factors_of_their_products() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for round in 0..60 {
            // Monic in x0, with all else a multiple of 1009, and the constant term no multiple of its square.
            let mut irreducible = |_| {
                let (unknowns, degree) = ([1, 2, 3, 6][round % 4], rng.u32(1..4));
                Polynomial::symbol("x0").power((degree + 1).into())
                    + random(unknowns, degree, rng.usize(1..5), rng) * 1009 * (2 * rng.i64(0..2) - 1)
            };
            let planted: Vec<(Polynomial, u32)> =
                (0..3).map(&mut irreducible).zip([1, 1, 1 + round as u32 % 3]).collect();
            let p: Polynomial = planted.iter().map(|(g, power)| g.power((*power).into())).product();
            let found = factor(&p, &Control::default()).unwrap().factors;
            assert!(
                found.len() == 3 && planted.iter().all(|(g, power)| found.contains(&(g.primitive().1, *power))),
                "{p}"
            );
        }
    }

    #[test]
    fn cyclotomic_polynomials_have_the_degrees_of_eulers_function() {
        for n in [12u32, 36, 105, 120] {
            let totient = |d: u32| (1..=d).filter(|&k| num_integer::gcd(k, d) == 1).count() as u32;
            let mut wanted: Vec<_> = (1..=n).filter(|d| n % d == 0).map(|d| (totient(d), 1)).collect();
            wanted.order();
            let [x, y] = ["x", "y"].map(|name| Polynomial::symbol(name).power(n.into()));
            assert_eq!(shape(&(&x - 1)), wanted);
            assert_eq!(shape(&(&x + 1)).len(), shape(&(&x * &x - 1)).len() - wanted.len());
            assert!(n > 40 || shape(&(x - y)) == wanted);
        }
    }

    #[test]
    fn swinnerton_dyer_polynomials_stay_whole() {
        let (x, control) = (Symbol::new("x"), &Control::default());
        let mut p = Polynomial::from(x);
        for prime in [2i64, 3, 5, 7, 11, 13] {
            let root = Scalar::from(crate::number::Exact::sqrt(&prime.into()));
            let moved = |by: Scalar| p.substitute(&[(x, Polynomial::from(x) + by)], control).unwrap();
            p = moved(root.clone()) * moved(-root);
        }
        assert_eq!(shape(&p), [(64, 1)]);
        assert_eq!(shape(&(&p * p.substitute(&[(x, Polynomial::from(x) + 1)], control).unwrap())), [(64, 1); 2]);
    }

    #[test]
    fn leading_coefficients_contents_and_points_that_split() {
        let texts = [
            "-3/2*x^2*y*(y^2 - 2)*(x*y*z + 1)^2*(x*y + z)*(x^2*y^2 + y - z)",
            "x^2 - y^2*z^2*(y^2 + 1)",
            "(x^2 - y^2)*(x^2 + I*y)^2",
            "0",
            "7",
        ];
        let shapes: Vec<_> = texts.iter().map(|text| shape(&crate::polynomials(&[text, "x"])[0])).collect();
        assert_eq!(shapes[0], [(1, 2), (1, 1), (2, 1), (2, 1), (3, 2), (4, 1)]);
        assert_eq!(shapes[1..], [vec![(6, 1)], vec![(1, 1), (1, 1), (2, 2)], vec![], vec![]]);
    }
}
