//! Eigenvectors and condition numbers at a root.

use super::norms::{matrix_norm, system_norm};
use crate::algebra::Equations;
use crate::control::{Control, Limit};
use crate::eigen::normal_rank;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, scalar_singular_values};
use crate::number::{Complex, DOUBLE, Entry, Field, Float, Real, Ring, Scalar, norm};
use crate::poly::{FreeParameters, Holder, Polynomial, System};
use crate::resultant::{Kind, ResultantMatrix};
use crate::solve::{self, refined_root};

pub(super) fn at_point(p: &Polynomial, system: &System, point: &[Polynomial], control: &Control) -> Result<Polynomial> {
    p.substitute(&system.unknowns().iter().copied().zip(point.iter().cloned()).collect::<Vec<_>>(), control)
}

/// Refuses a point that is no root, and tells whether it is one exactly. With floats, the residual may be the square
/// root of the roundoff times the size of the terms.
pub(super) fn check_root(system: &System, point: &[Polynomial], control: &Control) -> Result<bool> {
    system.check_point(point.len())?;
    if point.iter().any(|x| x.degree_in(system.unknowns()) > 0) {
        return Err(Error::undefined("a root's coordinates cannot hold the unknowns"));
    }
    let bits = point.iter().filter_map(Polynomial::bits).chain(system.bits()).min();
    let exact: Vec<_> = point.iter().map(Polynomial::to_exact).collect::<Result<_>>()?;
    let sizes = |p: &Polynomial| p.map(|c| c.rounded(64).abs());
    let largest = |p: &Polynomial| p.scalars().map(Scalar::log_size).fold(f64::NEG_INFINITY, f64::max);
    let mut is_exact = true;
    for (k, p) in system.exact().iter().enumerate() {
        let residual = at_point(p, system, &exact, control)?;
        let size = largest(&at_point(&sizes(p), system, &exact.iter().map(sizes).collect::<Vec<_>>(), control)?)
            .max(largest(p));
        is_exact &= residual.is_zero();
        if !residual.is_zero() && bits.is_none_or(|bits| largest(&residual) > size - f64::from(bits.min(DOUBLE)) / 2.0)
        {
            let shown = if bits.is_some() || residual.height() > 64.0 {
                format!("about {:.3}", residual.rounded(64))
            } else {
                residual.to_string()
            };
            return Err(Error::undefined(format!(
                "this point is not a root: equation {} has the residual {shown} there",
                k + 1
            ))
            .with_help("`solve(P).roots[k]` is a root; give an approximate one as floats, as in float([0.6, 0.8])"));
        }
    }
    Ok(is_exact)
}

/// The vectors (w, v) with wᵀR = 0 and Rv = 0 at a root: exact at an exact root, and also with free parameters.
pub fn eigenvectors(
    matrix: &ResultantMatrix,
    root: &[Polynomial],
    control: &Control,
) -> Result<(Vec<Polynomial>, Vec<Polynomial>)> {
    let root = matrix.reordered(root)?;
    check_root(matrix.system(), &root, control)?;
    matrix.eigenvectors(&root, control)
}

/// wᵀR′v at a root, computed from the matrix. For the Cayley and Sylvester matrices it equals det J.
pub fn rayleigh(matrix: &ResultantMatrix, root: &[Polynomial], control: &Control) -> Result<Polynomial> {
    let (left, right) = eigenvectors(matrix, root, control)?;
    matrix.rayleigh(&left, &right, &matrix.reordered(root)?[root.len() - 1], control)
}

fn numbers(point: &[Polynomial]) -> Result<Vec<Scalar>> {
    FreeParameters::check("`cond`", Polynomial::symbols_of(point), Holder::Root)?;
    Ok(point.iter().map(Polynomial::constant_term).collect())
}

fn length(vector: &[Scalar]) -> Float {
    norm(&vector.iter().map(|x| x.to_complex(128)).collect::<Vec<_>>())
}

/// A quantity at the true root that a point stands for: at the point if it is exact, and otherwise at ever better
/// approximations until the value settles. It is infinite at a multiple root.
fn at_true_root(
    system: &System,
    point: &[Polynomial],
    quantity: impl Fn(&[Scalar]) -> Result<Float>,
    control: &Control,
) -> Result<Float> {
    let given = numbers(point)?;
    if check_root(system, point, control)? {
        return quantity(&given.iter().map(|x| x.to_exact().map(Scalar::from)).collect::<Result<Vec<_>>>()?);
    }
    let bits = given.iter().filter_map(Scalar::bits).fold(64, u32::max);
    let start: Vec<Complex<Float>> = given.iter().map(|x| x.to_complex(bits)).collect();
    settled(128, control, |accuracy| {
        let Some(root) = true_root(system, &start, accuracy, control)? else { return Ok(f64::INFINITY.into()) };
        quantity(&root.into_iter().map(Scalar::from).collect::<Vec<_>>())
    })
}

/// Doubles the precision until two values agree to the last bit of a double. A value that still grows with the
/// precision at thousands of bits is one over a rounding error, and stands for infinity.
pub(super) fn settled(mut bits: u32, control: &Control, value_at: impl Fn(u32) -> Result<Float>) -> Result<Float> {
    const PATIENCE: u32 = 16_384;
    let mut value = value_at(bits)?;
    loop {
        bits *= 2;
        control.allow(Limit::Precision, bits.into())?;
        let before = std::mem::replace(&mut value, value_at(bits)?);
        if value == before && (value.finite() || bits > 512) || value.minus(&before).log_2() < value.log_2() - 50.0 {
            return Ok(value);
        } else if bits >= PATIENCE && value.log_2() > before.log_2() + f64::from(bits / 4) {
            return Ok(f64::INFINITY.into());
        }
    }
}

/// The root near a point, to some accuracy; `None` if it is multiple or not isolated.
pub(super) fn true_root(
    system: &System,
    start: &[Complex<Float>],
    accuracy: u32,
    control: &Control,
) -> Result<Option<Vec<Complex<Float>>>> {
    let equations = Equations::new(system)?;
    if equations.is_square()
        && let Some(root) = refined_root(&equations, start, accuracy, control)?
    {
        return Ok(Some(root));
    }
    let solution =
        solve::solve(system, &solve::Options { digits: accuracy as usize * 31 / 100, ..Default::default() }, control)?;
    let distance =
        |root: &solve::Root| norm(&root.point.iter().zip(start).map(|(a, b)| a.minus(b)).collect::<Vec<_>>()).log_2();
    let nearest = solution.roots.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    solution.stopped.map_or(Ok(nearest.filter(|root| root.multiplicity == 1).map(|root| root.point)), Err)
}

pub(super) fn jacobian_at<T: Clone + Into<Scalar>>(
    system: &System,
    root: &[T],
    control: &Control,
) -> Result<Matrix<Scalar>> {
    let point: Vec<Polynomial> = root.iter().map(|x| Polynomial::from(x.clone().into())).collect();
    let entries =
        system.jacobian().concat().into_iter().map(|p| Ok(at_point(&p, system, &point, control)?.constant_term()));
    Ok(Matrix::from_vec(root.len(), system.exact().len(), entries.collect::<Result<_>>()?).transpose())
}

/// ‖J⁻¹‖₂, or the same of the pseudoinverse.
pub(super) fn inverse_norm(jacobian: &Matrix<Scalar>, control: &Control) -> Result<Float> {
    let smallest = scalar_singular_values(jacobian, control)?.get(jacobian.ncols() - 1).cloned();
    Ok(smallest.unwrap_or_else(Float::zero).rounded(128).inverse())
}

/// ‖J⁻¹‖₂ at a root, or if `relative`, that times the system's largest value over its regions and divided by ‖root‖₂.
pub fn root_condition(system: &System, root: &[Polynomial], relative: bool, control: &Control) -> Result<Float> {
    system.check_numeric("`cond`")?;
    let absolute =
        at_true_root(system, root, |root| inverse_norm(&jacobian_at(system, root, control)?, control), control)?;
    let factor =
        if relative { system_norm(system, control)?.rounded(64).over(&length(&numbers(root)?)) } else { Float::one() };
    Ok(absolute.times(&factor).rounded_within_range(DOUBLE))
}

/// ‖v‖₂‖w‖₂/|wᵀR′v| at a root, or if `relative`, that times the largest ‖R(x)‖₂ over the hidden unknown's region and
/// divided by the eigenvalue's modulus.
pub fn eigenvalue_condition(
    matrix: &ResultantMatrix,
    root: &[Polynomial],
    relative: bool,
    control: &Control,
) -> Result<Float> {
    matrix.system().check_numeric("`cond`")?;
    let (root, exact) = (matrix.reordered(root)?, matrix.without_rounding(control)?);
    if is_singular_macaulay(&exact, control)? {
        return Err(Error::undefined(
            "this Macaulay matrix is singular everywhere, so it has no single left eigenvector",
        )
        .with_help("hide another unknown, or use the Cayley matrix"));
    }
    let quantity = |root: &[Scalar]| {
        let point: Vec<Polynomial> = root.iter().cloned().map(Polynomial::from).collect();
        let (left, right) = match exact.eigenvectors(&point, control) {
            Err(Error::Undefined { .. }) if exact.kind() == Kind::Multiplication => return Ok(f64::INFINITY.into()),
            vectors => vectors?,
        };
        let rayleigh = exact.rayleigh(&left, &right, &point[point.len() - 1], control)?;
        Ok(condition_from(&left, &right, &rayleigh.constant_term()))
    };
    let absolute = at_true_root(matrix.system(), &root, quantity, control)?;
    let factor = if relative {
        resultant_norm(&exact, control)?.over(&length(&numbers(&root)?[root.len() - 1..]))
    } else {
        Float::one()
    };
    Ok(absolute.times(&factor).rounded_within_range(DOUBLE))
}

/// Its left eigenvector has no formula, and is then not determined by the matrix either.
pub(super) fn is_singular_macaulay(exact: &ResultantMatrix, control: &Control) -> Result<bool> {
    Ok(exact.kind() == Kind::Macaulay && normal_rank(exact.polynomial(), control)? < exact.polynomial().shape().0)
}

pub(super) fn condition_from(left: &[Polynomial], right: &[Polynomial], rayleigh: &Scalar) -> Float {
    let size = |vector: &[Polynomial]| length(&vector.iter().map(Polynomial::constant_term).collect::<Vec<_>>());
    if rayleigh.is_zero() {
        f64::INFINITY.into()
    } else {
        size(left).times(&size(right)).over(&rayleigh.to_complex(128).modulus())
    }
}

pub(super) fn resultant_norm(matrix: &ResultantMatrix, control: &Control) -> Result<Float> {
    matrix_norm(matrix.polynomial(), &matrix.system().regions()[matrix.visible().len()], control)
}
