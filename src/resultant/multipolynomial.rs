//! The resultant of n + 1 polynomials in n unknowns.
//!
//! It is the determinant of Macaulay's matrix over that of its extraneous minor. Where both vanish, s times the i-th
//! power xᵢ^dᵢ is added to each equation, which adds s to the diagonal. The quotient is then a polynomial in s, and its
//! constant term is the resultant.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Construction, Kind, ResultantMatrix};
use crate::algebra::{Goal, Ideal, Image, ModularPolynomial, MonomialOrder, lift};
use crate::control::{Control, Limit};
use crate::error::{Error, Result, counted};
use crate::matrix::{Matrix, determinant, modular_characteristic, modular_determinant};
use crate::number::{PrimeField, Rational, Ring, Scalar};
use crate::poly::{Monomial, Polynomial, Symbol, System};

/// Normalized so that x₁^d₁, …, xₙ^dₙ and 1 give 1. Floats are taken as the rationals that they stand for, and the
/// result is rounded once.
pub(crate) fn multipolynomial_resultant(
    all: &[Polynomial],
    unknowns: &[Symbol],
    control: &Control,
) -> Result<Polynomial> {
    if all.len() != unknowns.len() + 1 {
        let (given, unknowns) = (counted(all.len(), "polynomial"), counted(unknowns.len(), "unknown"));
        return Err(Error::undefined(format!(
            "a resultant needs one polynomial more than unknowns, but this has {given} and {unknowns}"
        ))
        .with_help("`eliminate` takes any number of equations"));
    }
    let system = System::new(all.to_vec(), unknowns.to_vec())?;
    let (bits, system) = (system.bits(), system.to_exact()?);
    let (exact, degrees) = (system.exact(), system.degrees());
    let value = match degrees.iter().position(|&degree| degree == 0) {
        _ if exact.iter().any(Ring::is_zero) => Polynomial::zero(),
        Some(constant) => exact[constant].pow(degree_in_coefficients(&degrees, constant), control)?,
        None if let [x] = unknowns => super::resultant(&exact[0], &exact[1], *x, control)?,
        None => {
            let (units, primitive): (Vec<Scalar>, Vec<_>) = exact.iter().map(Polynomial::primitive).unzip();
            let mut value = Quotient::new(System::new(primitive, unknowns.to_vec())?, control)?.value()?;
            for (k, unit) in units.into_iter().enumerate() {
                value = value
                    .multiply(&Polynomial::from(unit).pow(degree_in_coefficients(&degrees, k), control)?, control)?;
            }
            value
        }
    };
    Ok(value.rounded_within_range(bits))
}

/// The resultant is homogeneous in each polynomial's coefficients, of the product of the other degrees.
pub(crate) fn degree_in_coefficients(degrees: &[u32], which: usize) -> u64 {
    let others = degrees.iter().enumerate().filter(|&(k, _)| k != which);
    others.fold(1, |product: u64, (_, &degree)| product.saturating_mul(degree.into()))
}

struct Quotient<'a> {
    system: System,
    whole: Matrix<Polynomial>,
    /// The rows and columns of the extraneous minor.
    shared: Vec<usize>,
    control: &'a Control,
}

impl<'a> Quotient<'a> {
    fn new(system: System, control: &'a Control) -> Result<Self> {
        let options = Construction { kind: Kind::Macaulay, ..Construction::default() };
        let matrix = ResultantMatrix::new(&super::with_nothing_hidden(&system, control)?, &options, control)?;
        Ok(Self {
            system,
            whole: matrix.polynomial().expansions().clone(),
            shared: matrix.extraneous_places()?,
            control,
        })
    }

    fn minor<T: nalgebra::Scalar>(&self, whole: &Matrix<T>) -> Matrix<T> {
        Matrix::from_fn(self.shared.len(), self.shared.len(), |i, j| whole[(self.shared[i], self.shared[j])].clone())
    }

    fn value(&self) -> Result<Polynomial> {
        /// With more points than this on the grid, the resultant is likely to be sparse.
        const LARGEST_GRID: f64 = 30_000.0;
        let (parameters, degrees) = (self.system.parameters(), self.system.degrees());
        let weighted = |size: &dyn Fn(&Polynomial) -> f64| {
            self.system
                .exact()
                .iter()
                .enumerate()
                .map(|(k, p)| size(p) * degree_in_coefficients(&degrees, k) as f64)
                .sum::<f64>()
        };
        let lengths: Vec<f64> = parameters.iter().map(|&x| weighted(&|p| p.degree(x).into()) + 1.0).collect();
        if lengths.iter().product::<f64>() > LARGEST_GRID || self.system.exact().iter().any(|p| p.content().is_none()) {
            return self.by_determinants();
        }
        // Sombra's bound: the resultant is at most the product of the polynomials' 1-norms, each to its degree in them.
        let norm_bits = |p: &Polynomial| {
            p.integers().map_or(0, |(all, _)| all.iter().map(Signed::abs).sum::<BigInt>().bits()) as f64
        };
        self.by_residues(
            &parameters,
            &lengths.iter().map(|&length| length as usize).collect::<Vec<_>>(),
            weighted(&norm_bits) + 2.0,
        )
    }

    fn by_determinants(&self) -> Result<Polynomial> {
        let (minor, control) = (self.minor(&self.whole), self.control);
        let below = determinant(&minor, control)?;
        if !below.is_zero() {
            return determinant(&self.whole, control)?.divided_exactly(&below, control);
        }
        if self.always_has_root()? {
            return Ok(Polynomial::zero());
        }
        let s = Symbol::reserved('s', 0);
        let in_s = |matrix: &Matrix<Polynomial>| {
            let entry = |i, j| if i == j { &matrix[(i, j)] + Polynomial::from(s) } else { matrix[(i, j)].clone() };
            Ok::<_, Error>(
                determinant(&Matrix::from_fn(matrix.nrows(), matrix.ncols(), entry), control)?.coefficients(s),
            )
        };
        let (above, below) = (in_s(&self.whole)?, in_s(&minor)?);
        let lowest = below.iter().position(|c| !c.is_zero()).expect("it is monic");
        above[lowest].divided_exactly(&below[lowest], control)
    }

    /// Whether it is proved that for general parameters there is a common root, perhaps at infinity. The proof is tried
    /// only if there is one for some arbitrary values.
    fn always_has_root(&self) -> Result<bool> {
        let (unknowns, scale, control) = (self.system.unknowns(), Symbol::reserved('s', 0), self.control);
        let homogeneous = |p: &Polynomial| {
            let filled = |(m, c): &(Monomial, Scalar)| {
                (m.with_exponent(scale, p.degree_in(unknowns) - m.exponents(unknowns).iter().sum::<u32>()), c.clone())
            };
            Polynomial::from_terms(p.terms().iter().map(filled))
        };
        let (general, all): (Vec<_>, _) =
            (self.system.exact().iter().map(homogeneous).collect(), [unknowns, &[scale]].concat());
        let has_root = |equations: &[Polynomial], must_prove| {
            Ideal::new(equations, &all, MonomialOrder::grevlex(all.len()), must_prove, control)?
                .dimension(control)
                .map(|dimension| dimension > Some(0))
        };
        let values: Vec<_> = self
            .system
            .parameters()
            .into_iter()
            .zip(0..)
            .map(|(x, k)| (x, Polynomial::from(101 + 37 * k * k)))
            .collect();
        let special = general.iter().map(|p| p.substitute(&values, control)).collect::<Result<Vec<_>>>()?;
        Ok(has_root(&special, false)? && has_root(&general, true)?)
    }

    /// The same at one point, modulo a prime.
    fn residue(&self, whole: Matrix<u32>, field: PrimeField) -> Result<u32> {
        let (minor, control) = (self.minor(&whole), self.control);
        let (above, below) = match modular_determinant(minor.clone(), field, control)? {
            0 => {
                let below = modular_characteristic(minor, field, control)?;
                let lowest = below.iter().position(|&c| c != 0).expect("it is monic");
                (modular_characteristic(whole, field, control)?[lowest], below[lowest])
            }
            below => (modular_determinant(whole, field, control)?, below),
        };
        Ok(field.mul(above, field.inverse(below)))
    }

    /// For integer coefficients: interpolation on a grid of so many points for each parameter, modulo enough primes
    /// for so many bits that the result is proved.
    fn by_residues(&self, parameters: &[Symbol], lengths: &[usize], bits: f64) -> Result<Polynomial> {
        let (count, control) = (lengths.iter().product::<usize>(), self.control);
        control.allow(Limit::Number, bits)?;
        control.begin("eliminating modulo primes", (bits / 30.0) as usize);
        let digits = |mut place: usize| {
            lengths
                .iter()
                .map(|&length| {
                    let digit = place % length;
                    place /= length;
                    digit as u32
                })
                .collect::<Vec<_>>()
        };
        let image = |seed: u64| {
            let field = PrimeField::random(&mut fastrand::Rng::with_seed(seed));
            let mut terms = Vec::new();
            for (place, entry) in self.whole.iter().enumerate() {
                let residue =
                    |c: &Scalar| c.as_rational().and_then(|c| field.of_rational(c)).expect("it is an integer");
                terms.extend(
                    entry.terms().iter().map(|(monomial, c)| (place, monomial.exponents(parameters), residue(c))),
                );
            }
            let at = |point: Vec<u32>| {
                let mut whole = Matrix::from_element(self.whole.nrows(), self.whole.ncols(), 0);
                for (place, exponents, c) in &terms {
                    let term =
                        point.iter().zip(exponents).fold(*c, |c, (&x, &k)| field.mul(c, field.power(x, k.into())));
                    whole[*place] = field.add(whole[*place], term);
                }
                self.residue(whole, field)
            };
            let values = (0..count).map(|place| at(digits(place))).collect::<Result<_>>()?;
            control.step().map(|()| Some(Image { field, blocks: vec![interpolated(values, lengths, field)] }))
        };
        let integers =
            lift(&image, Goal::Integers { bits }, &mut fastrand::Rng::with_seed(1), control)?.remove(0).numerators;
        let term = |(place, c): (usize, BigInt)| {
            (Monomial::new(parameters.iter().copied().zip(digits(place))), Rational::from(c).into())
        };
        Ok(Polynomial::from_terms(integers.into_iter().enumerate().map(term)))
    }
}

/// From values on a grid to coefficients, one direction at a time. The first index runs fastest.
fn interpolated(mut values: Vec<u32>, lengths: &[usize], field: PrimeField) -> Vec<u32> {
    for &length in lengths {
        let lines: Vec<_> = values
            .chunks(length)
            .map(|line| ModularPolynomial::interpolating(field, line.to_vec()).padded(length))
            .collect();
        // The direction that is done moves to the last place.
        values = (0..length).flat_map(|k| lines.iter().map(move |line| line[k])).collect();
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_agree_with_determinants_also_where_the_quotient_is_undefined() {
        let (control, unknowns) = (&Control::default(), ["x", "y"].map(Symbol::new).to_vec());
        for texts in
            [["x^2 + a*y^2 - 3", "y^2 + x*y - b + 7*x", "x + y^2 - a"], ["x*y - a", "y^2 + x - b", "x^2 + 5*y - a*b"]]
        {
            let quotient =
                Quotient::new(System::new(crate::polynomials(&texts), unknowns.clone()).unwrap(), control).unwrap();
            assert_eq!(
                determinant(&quotient.minor(&quotient.whole), control).unwrap().is_zero(),
                texts[0] == "x*y - a"
            );
            assert!(quotient.value() == quotient.by_determinants() && !quotient.value().unwrap().is_zero());
        }
    }
}
