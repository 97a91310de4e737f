//! `sweep`: one root followed as a parameter varies.

use super::compare::{Constructions, Options};
use super::conditioning::{at_point, true_root};
use super::verdict::balanced_condition;
use crate::control::Control;
use crate::error::{Error, Result, joined};
use crate::number::{Complex, DOUBLE, Entry, Float, Real, Ring, Scalar, norm};
use crate::poly::{FreeParameters, Holder, Polynomial, Symbol, System};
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
    /// The precision.
    pub bits: u32,
    /// One row for each value.
    pub rows: Vec<SweepRow>,
    /// For each construction, the slope of log error against log |parameter| over the rows that are not saturated.
    pub slopes: [Option<f64>; 2],
    /// How many eigenvalues, in all, the solver failed to converge to.
    pub unconverged: usize,
}

/// The least-squares slope, if there are two different abscissas.
fn slope(points: &[(f64, f64)]) -> Option<f64> {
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
    system.check_point(root.len())?;
    if !system.parameters().contains(&parameter) {
        return Err(Error::undefined(format!("`{parameter}` is not a parameter of this system")).with_help(format!(
            "it must occur in the equations, with no value, and not be an unknown: system([...], [{}])",
            joined(system.unknowns().iter().filter(|&&x| x != parameter))
        )));
    }
    let (mut rows, mut previous, mut unconverged) = (Vec::new(), None, 0);
    control.begin("sweeping", values.len());
    let quiet = control.muted();
    for value in values {
        control.step()?;
        let given = [(parameter, Scalar::from(value.to_exact()?).into())];
        let system = system.to_exact()?.substitute(&given, &quiet)?;
        system.check_numeric("`sweep`")?;
        let built = Constructions::new(&system, options, "`sweep`", &quiet)?;
        let guess: Vec<_> = root.iter().map(|x| x.to_exact()?.substitute(&given, &quiet)).collect::<Result<_>>()?;
        let point = built.exact.reordered(&follow(&system, &guess, &mut previous, options.bits, &quiet)?)?;
        let bits =
            2 * options.bits + 128 + 2 * system.exact().iter().map(Polynomial::height).fold(0.0, f64::max) as u32;
        let rounded: Vec<_> = point.iter().map(|x| x.to_complex(bits)).collect();
        let [root_cond, eig_cond] =
            built.conditions(&rounded.iter().cloned().map(Scalar::from).collect::<Vec<_>>(), &quiet)?;
        let hidden = &rounded[rounded.len() - 1];
        let spectra = built.spectra(&[hidden], options.solver, &quiet)?;
        unconverged += spectra[0].unconverged + spectra[1].unconverged;
        let errors = spectra.map(|spectrum| {
            let distances = spectrum.finite.iter().map(|pair| pair.value.minus(hidden).modulus());
            distances.reduce(|a, b| if b < a { b } else { a }).map(|error| error.rounded_within_range(DOUBLE))
        });
        let predicted = built.perturbation.times(&eig_cond).rounded_within_range(DOUBLE);
        // The next root is about as far away as the Jacobian matrix is from being singular.
        let crowding = balanced_condition(&Floating::new(built.exact.system(), bits, &quiet)?, &rounded, &quiet)?;
        rows.push(SweepRow {
            value: value.clone(),
            saturated: predicted.times(&crowding) >= Float::one(),
            root_cond,
            eig_cond,
            predicted,
            errors,
        });
    }
    let fitted = |route: usize| {
        let points = rows
            .iter()
            .filter(|row| !row.saturated)
            .filter_map(|row| Some((row.value.log_size(), row.errors[route].as_ref()?.log_2())));
        slope(&points.filter(|point| (point.0 + point.1).is_finite()).collect::<Vec<_>>())
    };
    Ok(Sweep { parameter, bits: options.bits, slopes: [0, 1].map(fitted), rows, unconverged })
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
