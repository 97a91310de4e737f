//! Factoring a squarefree polynomial over a prime field, by the method of Cantor and Zassenhaus.

use crate::algebra::modular::ModularPolynomial;
use crate::control::Control;
use crate::error::Result;
use crate::number::PrimeField;

/// A linear map on the polynomials below some degree, by rows.
struct LinearMap(Vec<Vec<u32>>);

impl LinearMap {
    fn from_columns(columns: &[ModularPolynomial]) -> Self {
        let row = |i: usize| columns.iter().map(|column| column.coefficients().get(i).copied().unwrap_or(0)).collect();
        Self((0..columns.len()).map(row).collect())
    }

    fn apply(&self, p: &ModularPolynomial) -> ModularPolynomial {
        ModularPolynomial::new(p.field(), products(p.field(), &self.0, p.coefficients()))
    }

    /// The map that takes x to the power k to `start`·`step` to the power k, where `step` multiplies by something.
    fn of_powers(
        start: ModularPolynomial,
        size: usize,
        step: impl Fn(&ModularPolynomial) -> ModularPolynomial,
        control: &Control,
    ) -> Result<Self> {
        let mut columns = vec![start];
        while columns.len() < size {
            control.check()?;
            columns.push(step(&columns[columns.len() - 1]));
        }
        Ok(Self::from_columns(&columns))
    }

    /// Raising to the p-th power modulo f.
    fn frobenius(f: &ModularPolynomial, control: &Control) -> Result<Self> {
        let (field, n) = (f.field(), f.degree());
        control.allow_numbers((n * n / 2) as f64, 0.0)?;
        let x = ModularPolynomial::new(field, vec![0, 1]);
        let power = x.power_modulo(field.prime().into(), f, control)?;
        let times_power = Self::of_powers(power, n, |p| x.times(p).divided(f).remainder, control)?;
        Self::of_powers(ModularPolynomial::one(field), n, |p| times_power.apply(p), control)
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn products(field: PrimeField, rows: &[Vec<u32>], vector: &[u32]) -> Vec<u32> {
    let mut all = Vec::with_capacity(rows.len());
    for row in rows {
        all.push(field.dot(row, vector));
    }
    all
}

/// A monic squarefree polynomial, split into the products of its irreducible factors of each degree.
pub(super) struct ByDegree {
    frobenius: LinearMap,
    /// Each product, with the degree of its factors.
    products: Vec<(ModularPolynomial, usize)>,
}

impl ByDegree {
    /// An irreducible factor's degree divides d just if it divides x^(pᵈ) - x.
    pub fn new(f: &ModularPolynomial, control: &Control) -> Result<Self> {
        /// A common divisor costs several products, so this many degrees share one.
        const BLOCK: usize = 12;
        let (frobenius, x) = (LinearMap::frobenius(f, control)?, ModularPolynomial::new(f.field(), vec![0, 1]));
        let (mut rest, mut power, mut degree, mut products) = (f.clone(), x.clone(), 0, Vec::new());
        while 2 * (degree + 1) <= rest.degree() {
            let (mut tests, mut all) = (Vec::new(), ModularPolynomial::one(f.field()));
            while tests.len() < BLOCK && 2 * (degree + 1) <= rest.degree() {
                control.check()?;
                (power, degree) = (frobenius.apply(&power), degree + 1);
                let test = power.minus(&x).divided(&rest).remainder;
                all = all.times(&test).divided(&rest).remainder;
                tests.push((test, degree));
            }
            let mut found = rest.gcd(&all);
            rest = rest.divided(&found).quotient;
            for (test, degree) in tests {
                let product = found.gcd(&test);
                if product.degree() > 0 {
                    found = found.divided(&product).quotient;
                    products.push((product, degree));
                }
            }
        }
        products.extend((rest.degree() > 0).then(|| (rest.clone(), rest.degree())));
        Ok(Self { frobenius, products })
    }

    /// Of the irreducible factors.
    pub fn count(&self) -> usize {
        self.products.iter().map(|(product, degree)| product.degree() / degree).sum()
    }

    /// Modulo each factor, the trace of a random polynomial is a random number, which is a square half of the time.
    pub fn factors(self, rng: &mut fastrand::Rng, control: &Control) -> Result<Vec<ModularPolynomial>> {
        let (mut pending, mut factors) = (self.products, Vec::new());
        while let Some((product, degree)) = pending.pop() {
            if product.degree() == degree {
                factors.push(product);
                continue;
            }
            let field = product.field();
            let mut conjugate =
                ModularPolynomial::new(field, (0..product.degree()).map(|_| rng.u32(..field.prime())).collect());
            let mut trace = conjugate.clone();
            for _ in 1..degree {
                control.check()?;
                conjugate = self.frobenius.apply(&conjugate).divided(&product).remainder;
                trace = trace.plus(&conjugate);
            }
            let half = product.where_square(&trace, control)?;
            let halves = [product.divided(&half).quotient, half];
            pending.extend(halves.into_iter().filter(|half| half.degree() > 0).map(|half| (half, degree)));
        }
        Ok(factors)
    }
}
