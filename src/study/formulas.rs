//! Condition numbers as formulas in real parameters.

use super::conditioning::{at_point, check_root, eigenvectors, inverse_norm};
use crate::algebra::{Factorization, Fraction, factor};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::formula::{Expression, Function};
use crate::matrix::{Matrix, determinant, mapped, product};
use crate::number::{DOUBLE, Field, Rational, Ring, Scalar, dot};
use crate::poly::{Monomial, Polynomial, Symbol, System};
use crate::resultant::ResultantMatrix;

fn conjugate(p: &Polynomial) -> Polynomial {
    p.map(Scalar::conjugate)
}

fn square_norm(vector: &[Polynomial]) -> Polynomial {
    dot(&vector.iter().map(conjugate).collect::<Vec<_>>(), vector)
}

/// Of a polynomial that is never negative, with its square factors taken out.
fn square_root(p: &Polynomial, control: &Control) -> Result<Expression> {
    let Factorization { unit, factors } = factor(p, control)?;
    let (mut inside, mut outside) = (Polynomial::from(unit), Vec::new());
    for (f, power) in factors {
        let is_square = |(monomial, c): &(Monomial, Scalar)| {
            monomial.powers().iter().all(|power| power.1 % 2 == 0)
                && c.compare(&Scalar::zero()).is_some_and(|order| order.is_gt())
        };
        let has_sign = power / 2 % 2 == 1 && !f.terms().iter().all(is_square);
        let base = Expression::from(f.clone());
        outside
            .push(if has_sign { base.apply(Function::Abs, control)? } else { base }.pow((power / 2).into(), control)?);
        inside = if power % 2 == 1 { inside * f } else { inside };
    }
    outside.push(Expression::from(inside).apply(Function::Sqrt, control)?);
    Expression::product(&outside, control)
}

fn root_of_fraction(above: &Polynomial, below: &Polynomial, control: &Control) -> Result<Expression> {
    let (quotient, lowest) = (Fraction::new(above, below, control)?, |p: &Polynomial| p.scalars().next().cloned());
    // Both parts keep one sign, which is that of their leading coefficients.
    let sign =
        if lowest(quotient.denominator()).and_then(|c| c.compare(&Scalar::zero())).is_some_and(|order| order.is_lt()) {
            -1
        } else {
            1
        };
    square_root(&(quotient.numerator() * sign), control)?
        .over(&square_root(&(quotient.denominator() * sign), control)?, control)
}

fn is_multiple() -> Error {
    Error::undefined("the condition number is infinite for all values of the parameters")
        .with_help("the root, or the eigenvalue, is multiple")
}

/// ‖v‖₂‖w‖₂/|wᵀR′v|.
pub(crate) fn eigenvalue_condition_formula(
    matrix: &ResultantMatrix,
    root: &[Polynomial],
    control: &Control,
) -> Result<Expression> {
    let exact = matrix.without_rounding(control)?.to_exact()?;
    eigenvectors(matrix, root, control)?;
    let root: Vec<_> = exact.reordered(root)?.iter().map(Polynomial::to_exact).collect::<Result<_>>()?;
    let (left, right) = exact.eigenvectors(&root, control)?;
    let rayleigh = exact.rayleigh(&left, &right, &root[root.len() - 1], control)?;
    if rayleigh.is_zero() {
        return Err(is_multiple());
    }
    root_of_fraction(&(square_norm(&left) * square_norm(&right)), &square_norm(&[rayleigh]), control)
}

/// ‖J⁻¹‖₂, which is 1/√λ for the least eigenvalue λ of JᴴJ.
pub(crate) fn root_condition_formula(system: &System, root: &[Polynomial], control: &Control) -> Result<Expression> {
    check_root(system, root, control)?;
    let root: Vec<_> = root.iter().map(Polynomial::to_exact).collect::<Result<_>>()?;
    let entries = system.jacobian().concat().into_iter().map(|p| at_point(&p, system, &root, control));
    let transposed = Matrix::from_vec(root.len(), system.exact().len(), entries.collect::<Result<_>>()?);
    let gram = product(&mapped(&transposed, conjugate), &transposed.transpose());
    // Where the parameters only scale it, the eigenvalues are those of a matrix of numbers.
    let scale = gram.iter().find(|p| !p.is_zero()).ok_or_else(is_multiple)?;
    let ratios: Vec<_> = gram.iter().map(|p| Fraction::new(p, scale, control)).collect::<Result<_>>()?;
    let numbers: Option<Vec<_>> =
        ratios.iter().map(|f| f.as_polynomial().filter(|p| p.total_degree() == 0).cloned()).collect();
    let Some(numbers) = numbers.map(|numbers| Matrix::from_vec(gram.nrows(), gram.ncols(), numbers)) else {
        return inverse_root_of_least(&gram, control)?.ok_or_else(|| {
            Error::undefined("this 2-norm has no formula: the least singular value of the Jacobian matrix is a root of an equation of degree 3 or more")
                .with_help("give the parameters values with `subs`, or follow one with `sweep`")
        });
    };
    let constant = match inverse_root_of_least(&numbers, control)? {
        Some(constant) => constant,
        None => {
            let inverse = inverse_norm(&mapped(&numbers, Polynomial::constant_term), control)?;
            Scalar::from(inverse).sqrt().rounded_within_range(DOUBLE).into()
        }
    };
    constant.over(&square_root(scale, control)?, control)
}

/// For a Hermitian matrix with no negative eigenvalue. `None` unless its eigenvalues are roots of quadratics.
fn inverse_root_of_least(gram: &Matrix<Polynomial>, control: &Control) -> Result<Option<Expression>> {
    let eigenvalue = Symbol::reserved('l', 0);
    let shifted = gram.map_with_location(|i, j, p| Polynomial::from(eigenvalue) * i64::from(i == j) - p);
    let mut candidates = Vec::new();
    for (f, _) in factor(&determinant(&shifted, control)?, control)?.factors {
        let coefficients = f.coefficients(eigenvalue);
        let leading = coefficients[coefficients.len() - 1].constant_term().inverse();
        candidates.push(match &coefficients.iter().map(|c| c.scaled(&leading)).collect::<Vec<_>>()[..] {
            [c, ..] if c.is_zero() => return Err(is_multiple()),
            [c, _] => Expression::from(1).over(&square_root(&c.negated(), control)?, control)?,
            // The inverse of the smaller root is the larger one over their product.
            [c, b, _] => {
                let half = Rational::ratio(1, 2).into();
                let gap = square_root(&(b * b - c * 4), control)?;
                let larger = gap.minus(&b.clone().into(), control)?.times(&half, control)?;
                larger.apply(Function::Sqrt, control)?.over(&square_root(c, control)?, control)?
            }
            _ => return Ok(None),
        });
    }
    let larger = |a: Expression, b: Expression| {
        let difference = a.minus(&b, control)?;
        if let Some(sign) = difference.is_constant().then(|| difference.sign_if_known(control)).transpose()?.flatten() {
            return Ok(if sign.is_lt() { b } else { a });
        }
        Expression::sum(&[difference.apply(Function::Abs, control)?, a, b], control)?
            .times(&Rational::ratio(1, 2).into(), control)
    };
    let first = candidates.swap_remove(0);
    candidates.into_iter().try_fold(first, larger).map(Some)
}
