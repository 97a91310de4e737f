//! `sweep`: one root followed as a parameter varies.

use super::conditioning::{at_point, true_root};
use super::conditioning::{inverse_norm, jacobian_at};
use super::constructions::{Constructions, Options};
use super::verdict::balanced_condition;
use crate::control::Control;
use crate::error::{Error, Result, joined};
use crate::number::{Complex, DOUBLE, Entry, Float, Real, Ring, Scalar, norm};
use crate::poly::{FreeParameters, Holder, Polynomial, Symbol, System};
use crate::resultant::Kind;
use crate::rootfind::Floating;

/// The root at one value of the parameter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SweepRow {
    /// The parameter's value.
    pub value: Scalar,
    /// ‖J⁻¹‖₂.
    pub root_cond: Float,
    /// ‖v‖₂‖w‖₂/|wᵀR′v|.
    pub eig_cond: Float,
    /// u·‖R‖·`eig_cond`.
    pub predicted: Float,
    /// The distance to the nearest eigenvalue, by the exact and by the floating construction.
    pub errors: [Option<Float>; 2],
    /// Whether the predicted error has reached the spacing of the roots, beyond which the error cannot grow.
    pub saturated: bool,
}

/// The result of [`sweep`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// The parameter.
    pub parameter: Symbol,
    /// Which matrix.
    pub kind: Kind,
    /// The precision.
    pub bits: u32,
    /// One row for each value.
    pub rows: Vec<SweepRow>,
    /// For each construction, the slope of log error against log |parameter| over the rows that are not saturated.
    pub slopes: [Option<f64>; 2],
    /// How many eigenvalues, in all, the solver failed to converge to.
    pub unconverged: usize,
    /// Whether the root's hidden coordinate is 0 throughout, where floats are exceptionally kind.
    pub(crate) is_at_zero: bool,
}

/// The root at one value of the parameter.
pub(super) struct Followed {
    pub value: Scalar,
    pub system: System,
    pub root: Vec<Complex<Float>>,
    /// The next root is about one over this away: as far as the Jacobian matrix is from being singular.
    pub crowding: Float,
}

/// The least-squares slope of one logarithm against another, if there are two different abscissas.
pub(super) fn slope<'a>(points: impl Iterator<Item = (&'a Scalar, &'a Float)>) -> Option<f64> {
    let points: Vec<_> = points.map(|(x, y)| (x.log_size(), y.log_2())).filter(|(x, y)| (x + y).is_finite()).collect();
    let mean = points.iter().map(|point| point.0).sum::<f64>() / points.len() as f64;
    let spread: f64 = points.iter().map(|point| (point.0 - mean).powi(2)).sum();
    (spread > 1e-9).then(|| points.iter().map(|point| (point.0 - mean) * point.1).sum::<f64>() / spread)
}

/// Follows a root, which may be given in terms of the parameter. Where it is not exactly a root, Newton's method
/// continues from the previous one.
pub fn sweep(
    system: &System,
    parameter: Symbol,
    values: &[Scalar],
    root: &[Polynomial],
    options: &Options,
    control: &Control,
) -> Result<Sweep> {
    Sweep::along(&follow_root(system, parameter, values, root, options.bits, control)?, parameter, options, control)
}

pub(super) fn follow_root(
    system: &System,
    parameter: Symbol,
    values: &[Scalar],
    root: &[Polynomial],
    bits: u32,
    control: &Control,
) -> Result<Vec<Followed>> {
    system.check_point(root.len())?;
    if !system.parameters().contains(&parameter) {
        return Err(Error::undefined(format!("`{parameter}` is not a parameter of this system")).with_help(format!(
            "it must occur in the equations, with no value, and not be an unknown: system([...], [{}])",
            joined(system.unknowns().iter().filter(|&&x| x != parameter))
        )));
    }
    let (mut previous, control) = (None, &control.muted());
    let followed = |value: &Scalar| {
        let given = [(parameter, Scalar::from(value.to_exact()?).into())];
        let system = system.to_exact()?.substitute(&given, control)?;
        system.check_numeric("`sweep`")?;
        system.check_square("`sweep`")?;
        let guess: Vec<_> = root.iter().map(|x| x.to_exact()?.substitute(&given, control)).collect::<Result<_>>()?;
        let wide = 2 * bits + 128 + 2 * system.exact().iter().map(Polynomial::height).fold(0.0, f64::max) as u32;
        let root: Vec<_> =
            follow(&system, &guess, &mut previous, bits, control)?.iter().map(|x| x.to_complex(wide)).collect();
        let crowding = balanced_condition(&Floating::new(&system, wide, control)?.at(&root), control)?;
        Ok(Followed { value: value.clone(), system, root, crowding })
    };
    values.iter().map(followed).collect()
}

impl Sweep {
    pub(super) fn along(path: &[Followed], parameter: Symbol, options: &Options, control: &Control) -> Result<Self> {
        let (mut rows, mut unconverged, mut is_at_zero) = (Vec::new(), 0, true);
        control.begin("sweeping", path.len());
        let quiet = control.muted();
        for Followed { value, system, root, crowding } in path {
            control.step()?;
            let built = Constructions::new(system, options, "`sweep`", &quiet)?;
            let root = built.exact.reordered(root)?;
            let jacobian = jacobian_at(built.exact.system(), &root, &quiet)?;
            let root_cond = inverse_norm(&jacobian, &quiet)?.rounded_within_range(DOUBLE);
            let eig_cond = built.eigenvalue_condition(&root, &jacobian, &quiet)?;
            let hidden = &root[root.len() - 1];
            let spectra = built.spectra(&[hidden], options.solver, &quiet)?;
            unconverged += spectra[0].unconverged + spectra[1].unconverged;
            is_at_zero &= hidden.is_zero();
            let errors = spectra.map(|spectrum| {
                let distances = spectrum.finite.iter().map(|pair| pair.value.minus(hidden).modulus());
                distances.reduce(|a, b| if b < a { b } else { a }).map(|error| error.rounded_within_range(DOUBLE))
            });
            let predicted = built.perturbation.times(&eig_cond).rounded_within_range(DOUBLE);
            let saturated = predicted.times(crowding) >= Float::one();
            rows.push(SweepRow { value: value.clone(), saturated, root_cond, eig_cond, predicted, errors });
        }
        let unsaturated = || rows.iter().filter(|row| !row.saturated);
        let slopes = [0, 1].map(|k| slope(unsaturated().filter_map(|row| Some((&row.value, row.errors[k].as_ref()?)))));
        Ok(Self {
            parameter,
            kind: options.construction.kind,
            bits: options.bits,
            slopes,
            rows,
            unconverged,
            is_at_zero,
        })
    }

    /// Of the root's condition number, and of the eigenvalue's.
    pub(crate) fn condition_slopes(&self) -> [Option<f64>; 2] {
        [0, 1].map(|k| slope(self.rows.iter().map(|row| (&row.value, [&row.root_cond, &row.eig_cond][k]))))
    }
}

fn follow(
    system: &System,
    guess: &[Polynomial],
    previous: &mut Option<Vec<Complex<Float>>>,
    bits: u32,
    control: &Control,
) -> Result<Vec<Scalar>> {
    FreeParameters::check("`sweep`", Polynomial::symbols_of(guess), Holder::Root)?;
    let numbers: Vec<Scalar> = guess.iter().map(Polynomial::constant_term).collect();
    let rounded: Vec<_> = numbers.iter().map(|x| x.to_complex(128)).collect();
    let residuals: Vec<_> =
        system.exact().iter().map(|p| at_point(p, system, guess, control)).collect::<Result<_>>()?;
    if residuals.iter().all(Ring::is_zero) {
        *previous = Some(rounded);
        return Ok(numbers);
    }
    let root = true_root(system, previous.as_ref().unwrap_or(&rounded), 2 * bits + 64, control)?;
    let root = root.ok_or_else(|| {
        Error::undefined("there is no simple root near `at` to follow")
            .with_help("`solve` lists the roots at one value of the parameter")
    })?;
    /// The first root must be this near to the point given, relative to its size.
    const NEAR: f64 = 0.1;
    let gap: Vec<_> = root.iter().zip(&rounded).map(|(a, b)| a.minus(b)).collect();
    if previous.is_none() && norm(&gap) > norm(&root).larger(Float::one()).times(&Float::from_f64(NEAR)) {
        let nearest = joined(root.iter().map(|z| format!("{:.6}", Scalar::from(z.clone()))));
        return Err(Error::undefined("`at` is not near a root at the first value")
            .with_help(format!("one root there is [{nearest}]")));
    }
    Ok(previous.insert(root).iter().cloned().map(Scalar::from).collect())
}
