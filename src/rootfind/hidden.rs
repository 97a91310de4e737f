//! Points from a resultant matrix: the hidden coordinate is an eigenvalue, and the others come from eigenvectors.

use super::newton::Floating;
use super::options::{Options, Remedies};
use crate::control::Control;
use crate::eigen::{self, Eigenpair, eig};
use crate::error::{Error, Result};
use crate::matrix::{Numeric, mapped, times_vector};
use crate::number::{Complex, ComplexExt, Entry, Field, Float, Rational, Real, Ring, Scalar, dot};
use crate::parallel;
use crate::poly::{Polynomial, Recurrence, Symbol, System};
use crate::resultant::{Construction, Kind, ResultantMatrix};

/// The ways in which one eigenvalue's point could be read.
pub(super) type Readings = Vec<Vec<Complex<Float>>>;

#[derive(Default)]
pub(super) struct Candidates {
    pub readings: Vec<Readings>,
    pub unconverged: usize,
    /// The shape of a matrix that has no eigenvalues, because it is not square and may not be projected.
    pub not_square: Option<(usize, usize)>,
}

/// The system with z = x_d + Σ formₖ·xₖ in the place of its last unknown, rounded.
fn mixed(system: &System, form: &[Rational], bits: u32, control: &Control) -> Result<System> {
    let (&last, visible) = system.unknowns().split_last().expect("a system has an unknown");
    if form.iter().all(Ring::is_zero) {
        return system.rounded(bits, control);
    }
    let terms: Vec<_> = visible.iter().zip(form).map(|(&x, c)| Polynomial::from(x).scaled(&c.clone().into())).collect();
    system
        .substitute(&[(last, Polynomial::from(last).minus(&Polynomial::sum(&terms)))], control)?
        .rounded(bits, control)
}

/// Reads xₖ from a vector of basis functions at x: the recurrence writes xₖ times one entry in terms of others, and all
/// such relations are fitted by least squares. The plain method uses only the one that starts from φ₀.
fn read<R: Real>(
    labels: &[&[u32]],
    vector: &[Complex<R>],
    recurrence: &Recurrence<Complex<R>>,
    plain: bool,
) -> Option<Vec<Complex<R>>> {
    let places: rustc_hash::FxHashMap<&[u32], &Complex<R>> = labels.iter().copied().zip(vector).collect();
    let coordinate = |k: usize| {
        let relation = |(label, entry): (&&[u32], &Complex<R>)| {
            let entry_at =
                |index: usize| places.get(&[&label[..k], &[index as u32], &label[k + 1..]].concat()[..]).copied();
            let step = recurrence.steps.get(label[k] as usize)?;
            let mut product = entry_at(label[k] as usize + 1)?.minus(&step.beta.times(entry));
            for (j, gamma) in &step.gamma {
                product.sub_product(gamma, entry_at(*j)?);
            }
            Some((entry.conjugate().times(&product.over(&step.alpha)), entry.modulus_squared()))
        };
        let relations = labels.iter().zip(vector).filter_map(relation).take(if plain { 1 } else { usize::MAX });
        let (above, below) =
            relations.fold((Complex::<R>::zero(), R::zero()), |sum, term| (sum.0.plus(&term.0), sum.1.plus(&term.1)));
        Some(above.scaled(&below.inverse())).filter(Entry::finite)
    };
    (0..labels.first()?.len()).map(coordinate).collect()
}

/// wᵀR(z)v and wᵀR′(z)v.
fn forms<R: Real>(
    matrix: &Numeric<Complex<R>>,
    z: &Complex<R>,
    left: &[Complex<R>],
    right: &[Complex<R>],
) -> (Complex<R>, Complex<R>) {
    let (values, slopes) = matrix.recurrence.values_and_slopes(z);
    let each: Vec<_> = matrix.coefficients.iter().map(|a| dot(left, &times_vector(a, right))).collect();
    (dot(&each, &values), dot(&each, &slopes))
}

/// For each eigenvalue, the points that it may stand for, with the hidden unknown last.
pub(super) fn candidates(system: &System, options: &Options, control: &Control) -> Result<Candidates> {
    match options.bits {
        crate::number::DOUBLE => candidates_in::<f64>(system, options, control),
        _ => candidates_in::<Float>(system, options, control),
    }
}

fn candidates_in<R: Real>(system: &System, options: &Options, control: &Control) -> Result<Candidates> {
    let (remedies, bits, d) = (options.remedies, options.bits, system.unknowns().len());
    let mut rng = fastrand::Rng::with_seed(options.seed);
    let mut weight = || Rational::ratio(rng.i64(1 << 18..1 << 20) * if rng.bool() { 1 } else { -1 }, 1 << 20);
    let form: Vec<Rational> = (1..d).map(|_| if remedies.mix { weight() } else { Rational::zero() }).collect();
    let construction = Construction { kind: options.construction.kind, ..Construction::default() };
    let build = |form: &[Rational]| ResultantMatrix::new(&mixed(system, form, bits, control)?, &construction, control);
    let (matrix, is_resultant) = (build(&form)?, !construction.kind.is_of_the_quotient());
    if !remedies.project && matrix.row_labels().len() != matrix.column_labels().len() {
        return Ok(Candidates { readings: Vec::new(), unconverged: 0, not_square: Some(matrix.polynomial().shape()) });
    }
    let region = options.eigenvalue_region(system, &form);
    let solver = eigen::Options {
        solver: options.solver,
        region,
        unscaled: !remedies.scale,
        unprojected: !remedies.project,
        ..eigen::Options::default()
    };
    let spectrum = eig(matrix.polynomial(), &solver, control)?;
    let (rows, columns): (Vec<_>, Vec<_>) = (matrix.row_labels().collect(), matrix.column_labels().collect());
    let degree = rows.iter().chain(&columns).flat_map(|label| label.iter()).max().map_or(0, |&k| k as usize);
    let recurrence = system.basis().recurrence(degree, control)?.map(|c| c.to_entry::<Complex<R>>(bits));
    let numeric = |m: &crate::matrix::MatrixPolynomial| m.numeric(|c| c.to_entry::<Complex<R>>(bits), control);
    // z changes with formₖ at the rate xₖ, and first-order perturbation theory gives that rate from the eigenvectors.
    let step = Rational::from(2i64).power(u64::from(bits * 2 / 5)).inverse();
    let nudged = |k: usize| {
        let form: Vec<_> = (0..d - 1).map(|j| if j == k { form[j].plus(&step) } else { form[j].clone() }).collect();
        numeric(&build(&form)?.aligned_with(&rows, &columns))
    };
    let nudged: Vec<_> =
        (0..d - 1).filter(|_| remedies.recover && remedies.mix && is_resultant).map(nudged).collect::<Result<_>>()?;
    let companions: Vec<_> =
        matrix.companions().iter().map(|m| mapped(m, |c| c.to_entry::<Complex<R>>(bits))).collect();
    let (own, step) = (numeric(matrix.polynomial())?, Scalar::from(step).to_entry::<Complex<R>>(bits));
    let form: Vec<Complex<R>> = form.into_iter().map(|c| Scalar::from(c).to_entry(bits)).collect();
    control.begin("reading the eigenvectors", spectrum.finite.len() + spectrum.artificial.len());
    let quiet = control.muted();
    let readings = |pair: &Eigenpair| {
        control.step()?;
        let convert =
            |vector: &[Complex<_>]| vector.iter().map(|x| Complex::<R>::from_floats(x, bits)).collect::<Vec<_>>();
        let (z, left, right) =
            (Complex::<R>::from_floats(&pair.value, bits), convert(&pair.left), convert(&pair.right));
        let mut visible: Vec<Vec<_>> = match matrix.kind() {
            _ if d == 1 => vec![Vec::new()],
            // The matrices that multiply by the other unknowns have the same eigenvectors.
            Kind::Multiplication => {
                let adjoint: Vec<_> = right.iter().map(Entry::conjugate).collect();
                vec![companions.iter().map(|m| dot(&adjoint, &times_vector(m, &right))).collect()]
            }
            Kind::Eliminant => {
                let points = by_substitution(matrix.system(), &pair.value.clone().into(), options, &quiet)?;
                points.iter().map(|point| convert(&point[..d - 1])).collect()
            }
            _ => read(&columns, &right, &recurrence, true).into_iter().collect(),
        };
        if remedies.recover && is_resultant {
            visible.extend(read(&columns, &right, &recurrence, false));
            visible.extend(read(&rows, &left, &recurrence, false).filter(|_| matrix.kind() == Kind::Cayley));
            if remedies.mix {
                let (value, slope) = forms(&own, &z, &left, &right);
                visible.push(
                    nudged
                        .iter()
                        .map(|other| value.minus(&forms(other, &z, &left, &right).0).over(&slope.times(&step)))
                        .collect(),
                );
            }
        }
        let point = |x: Vec<Complex<R>>| {
            let hidden = pair.value.minus(&dot(&form, &x).to_floats());
            x.iter().map(ComplexExt::to_floats).chain([hidden]).collect::<Vec<_>>()
        };
        Ok(visible.into_iter().map(point).filter(|point| point.iter().all(Entry::finite)).collect())
    };
    let pairs: Vec<_> = spectrum.finite.iter().chain(spectrum.artificial.iter().filter(|_| remedies.discard)).collect();
    let mut all: Vec<Readings> = parallel::map(&pairs, |pair| readings(pair))?;
    if remedies.recover && !remedies.mix && d > 1 {
        let floating = Floating::<R>::new(system, bits, control)?;
        let fits = |point: &Vec<_>| {
            let point: Vec<_> = point.iter().map(|z| Complex::from_floats(z, bits)).collect();
            floating.at(&point).residual() < R::roundoff(bits / 2)
        };
        for (k, pair) in spectrum.finite.iter().enumerate() {
            if matrix.kind() == Kind::Eliminant || !all[k].iter().any(fits) {
                all.extend(
                    by_substitution(system, &pair.value.clone().into(), options, control)?
                        .into_iter()
                        .map(|point| vec![point]),
                );
            }
        }
    }
    Ok(Candidates { readings: all, unconverged: spectrum.unconverged, not_square: None })
}

/// Where roots share the hidden coordinate, the eigenvectors are mixtures. The hidden value is then put into the
/// equations, and random combinations of them are solved for the other unknowns.
fn by_substitution(system: &System, z: &Scalar, options: &Options, control: &Control) -> Result<Readings> {
    let (&last, visible) = system.unknowns().split_last().expect("a system has an unknown");
    let value: [(Symbol, Polynomial); 1] = [(last, Scalar::from(z.to_exact()?).into())];
    let equations: Vec<_> = system.exact().iter().map(|p| p.substitute(&value, control)).collect::<Result<_>>()?;
    let combined = (0..visible.len())
        .map(|k| equations[k].plus(&equations[visible.len()].scaled(&Rational::ratio(7, 10 + k as i64).into())));
    let smaller = System::new(combined.collect(), visible.to_vec())?.in_basis(system.basis(), control)?;
    let remedies = Remedies { mix: true, ..options.remedies };
    let inner = Options { remedies, bits: options.bits, ..Options::default() };
    let hidden = z.to_complex(options.bits);
    match candidates(&smaller, &inner, control) {
        Ok(Candidates { readings: points, .. }) => {
            Ok(points.into_iter().flatten().map(|x| [x, vec![hidden.clone()]].concat()).collect())
        }
        Err(Error::Undefined { .. } | Error::Failed { .. }) => Ok(Vec::new()),
        Err(error) => Err(error),
    }
}
