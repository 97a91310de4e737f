//! A program that uses every public item of release 0.1.0, by its path and with its types.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use nalgebra::DMatrix;
use num_bigint::BigInt;
use resrepl::matrix::MatrixPolynomial;
use resrepl::number::{Complex, Exact, Float, Rational, Scalar};
use resrepl::poly::{Basis, Polynomial, Region, Symbol, System};
use resrepl::resultant::{Construction, Kind, ResultantMatrix, cayley_function, discriminant, resultant};
use resrepl::{Control, Error, Limit, Result, Session, eigen, rootfind, solve, study};

fn exact(n: i64) -> Exact {
    Rational::from(n).into()
}

fn constant(n: i64) -> Polynomial {
    Scalar::from(n).into()
}

/// A circle and a hyperbola that meet at ±(3, 4) and ±(4, 3).
fn system() -> Result<System> {
    let [x, y] = ["x", "y"].map(|name| Polynomial::from(Symbol::new(name)));
    System::from_polynomials(vec![&(&(&x * &x) + &(&y * &y)) - &Scalar::from(25).into(), &(&x * &y) - &constant(12)])
}

#[test]
fn sessions_controls_and_errors() {
    fn is_shared<T: Clone + Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_shared::<Session>();
    is_shared::<Control>();
    is_shared::<Polynomial>();
    is_shared::<Error>();
    let _: fn() -> std::process::ExitCode = resrepl::run_command_line;
    let session = Session::default();
    let printed: std::result::Result<String, String> = session.clone().run("a = 2; a*x");
    assert_eq!((printed.unwrap(), session.run_json("a").unwrap()), ("2*x\n".to_owned(), "2\n".to_owned()));

    let mut control = Control::default();
    use Limit::{Degree, Matrix, Memory, Nesting, Number, Precision, Recursion, Roots, Terms};
    let names = [Nesting, Recursion, Degree, Terms, Number, Precision, Matrix, Roots, Memory].map(Limit::name);
    assert_eq!(names.join(" "), "nesting recursion degree terms number precision matrix roots memory");
    control.set_limit(Degree, 3);
    let error = Polynomial::from(Symbol::new("x")).pow(4, &control).unwrap_err();
    assert_eq!(error, Error::Limit { limit: Degree, needed: 4.0, allowed: control.limit(Degree) });
    assert!(error.help().is_some());
    let error: Box<dyn std::error::Error> = Error::Failed { message: "why".to_owned(), help: None }.into();
    assert_eq!(error.to_string(), "why");
    let with_parameter = System::new(system().unwrap().polynomials(), vec![Symbol::new("x")]).unwrap();
    let Err(Error::Undefined { message, help }) = solve::count(&with_parameter, &control) else { panic!() };
    assert!(message.contains("`y`") && help.is_some_and(|help: String| help.contains("subs")));
    control.cancel();
    assert_eq!(solve::count(&system().unwrap(), &control), Err(Error::Cancelled));
}

#[test]
fn numbers() -> Result<()> {
    let half = Rational::new(2, 4).unwrap();
    assert_eq!(
        (half.numerator(), half.denominator(), half.to_string()),
        (BigInt::from(1), BigInt::from(2), "1/2".into())
    );
    let ones = [Rational::from(1i64), Rational::from(1i128), Rational::from(BigInt::from(1))];
    assert!(half < ones[0] && HashSet::from(ones).len() == 1);
    assert!(Exact::sqrt(&(-1i64).into()) == Exact::im() && Exact::from(half.clone()).as_rational() == Some(&half));
    let float = Float::from_rational(&half, 100);
    assert_eq!((float.bits(), float.rounded(24).to_f64(), float.to_rational()), (100, 0.5, Some(half.clone())));
    assert!(float < Float::from(0.75) && float.to_string() == "0.5");
    let z: Complex<Float> = Scalar::from(half.clone()).to_complex(53);
    for scalar in [Scalar::from(0.5), float.into(), z.into(), Exact::from(half.clone()).into()] {
        let is_exact = match &scalar {
            Scalar::Exact(_) => true,
            Scalar::Real(_) | Scalar::Complex(_) => false,
        };
        assert_eq!((scalar.bits().is_none(), scalar.to_exact()?), (is_exact, half.clone().into()));
        assert_eq!(format!("{:.3}", scalar.rounded(53)), "0.5");
    }
    Ok(())
}

#[test]
fn polynomials_and_systems() -> Result<()> {
    let (control, symbol) = (&Control::default(), Symbol::new("x"));
    let (name, copy): (&'static str, Symbol) = (symbol.name(), symbol);
    assert!(name == "x" && BTreeSet::from([copy, symbol]).len() == 1 && HashSet::from([symbol]).contains(&copy));
    let x = Polynomial::from(symbol);
    let p = x.multiply(&x.pow(2, control)?, control)?;
    assert_eq!(
        (p.symbols(), p.degree(symbol), p.bits(), p.rounded(24).to_exact()?),
        (vec![symbol], 3, None, p.clone())
    );
    assert_eq!(p.derivative(symbol).substitute(&[(symbol, constant(2))], control)?.as_constant(), Some(12.into()));
    assert_eq!(discriminant(&p, symbol, control)?, Polynomial::default());
    assert_eq!(resultant(&(&x - &constant(2)), &p, symbol, control)?, constant(8));

    let powers = Basis::from_recurrence("powers", |k, _: &Control| Ok((exact(1), exact(0), vec![exact(0); k])));
    assert_eq!((powers.phi(3, &x, control)?, powers.to_string()), (p, "powers".to_owned()));
    assert_eq!(Basis::LEGENDRE.coefficients(&x, symbol, control)?, [constant(0), constant(1)]);
    assert_eq!(Basis::default(), Basis::MONOMIAL);

    assert_eq!(Region::interval(&exact(-1), &exact(1))?, Region::default());
    let moved = system()?.in_basis(&Basis::CHEBYSHEV, control)?.with_regions(&[Region::disc(exact(0), exact(9))?])?;
    let moved = moved.shifted(&[constant(1), constant(0)], control)?.rounded(53, control)?;
    assert_eq!((moved.bits(), moved.basis(), moved.parameters()), (Some(53), &Basis::CHEBYSHEV, Vec::new()));
    assert_eq!(moved.to_exact()?.substitute(&[(symbol, constant(1))], control)?.unknowns(), [Symbol::new("y")]);
    assert_eq!(System::random(2, 3, 1, control)?.polynomials().len(), 2);
    Ok(())
}

#[test]
fn matrices_and_eigenvalues() -> Result<()> {
    let (control, x) = (&Control::default(), Symbol::new("x"));
    let mut construction = Construction::default();
    assert_eq!(cayley_function(&system()?, &construction, control)?.symbols().len(), 3);
    (construction.hide, construction.basis, construction.full) = (Some(x), Some(Basis::MONOMIAL), false);
    for (kind, size) in [(Kind::Cayley, 2), (Kind::Sylvester, 3), (Kind::Macaulay, 3)] {
        construction.kind = kind;
        let matrix = ResultantMatrix::new(&system()?, &construction, control)?.rounded(53);
        let labels: Vec<&[u32]> = matrix.row_labels().chain(matrix.column_labels()).collect();
        assert_eq!((matrix.kind(), matrix.polynomial().shape(), labels.len()), (kind, (size, size), 2 * size));
        let mut options = eigen::Options::default();
        (options.exact, options.region) = (matrix.exact_counterpart(control)?, None);
        (options.solver, options.unscaled, options.unprojected) = (eigen::Solver::Qz, false, false);
        let eigen::Spectrum { finite, infinite, artificial, unconverged, normal_rank, projected, bits, .. } =
            eigen::eig(matrix.polynomial(), &options, control)?;
        assert_eq!(
            (finite.len(), infinite, artificial.len(), unconverged),
            (4, size * matrix.polynomial().degree() - 4, 0, 0)
        );
        assert_eq!((normal_rank, projected, bits), (size, false, 53));
        let eigen::Eigenpair { value, left, right, cond, .. } = &finite[0];
        assert!((value.re.to_f64() + 4.0).abs() < 1e-9 && left.len() == right.len() && cond.to_f64() > 0.0);
    }
    let _ = [eigen::Solver::Aberth, eigen::Solver::Contour, eigen::Solver::Determinant];
    let entries = DMatrix::from_element(1, 1, Polynomial::from(x));
    let matrix = MatrixPolynomial::new(&entries, x, Basis::LEGENDRE, control)?;
    assert_eq!((matrix.variable(), matrix.degree(), matrix.rounded(24).bits()), (x, 1, Some(24)));
    assert_eq!((matrix.entries(control)?, matrix.basis()), (Arc::new(entries), &Basis::LEGENDRE));
    Ok(())
}

#[test]
fn roots() -> Result<()> {
    let (control, system) = (&Control::default(), system()?);
    let count: solve::Count = solve::count(&system, control)?;
    assert_eq!((count.dimension, count.distinct(), count.total()), (0i64, Some(4), Some(4)));
    assert!(count.multiplicities == [(1, 4)] && matches!(count.proof, solve::Proof::Modular | solve::Proof::Exact));
    let mut options = solve::Options::default();
    (options.digits, options.real, options.regions) = (20, true, None);
    let solve::Solution { variables, dimension, complete, proof, roots, distinct, real, total, stopped, .. } =
        solve::solve(&system, &options, control)?;
    assert_eq!((variables.len(), dimension, complete, proof), (2, 0, true, solve::Proof::Bound));
    assert_eq!((distinct, real, total, stopped), (4, 4, Some(4), None));
    let solve::Root { point, radius, multiplicity, real, cond, exact: known, on_boundary, .. } = roots[3].clone();
    assert_eq!((point[0].re.to_f64(), multiplicity, real, on_boundary), (4.0, 1, true, false));
    assert!(known == Some(vec![exact(4), exact(3)]) && radius < cond);

    let mut options = rootfind::Options::default();
    let rootfind::Remedies { scale, mix, project, recover, polish, discard, .. } = rootfind::Remedies::all(true);
    assert!(scale && mix && project && recover && polish && discard && options.remedies.mix);
    (options.construction, options.solver) = Default::default();
    (options.bits, options.real, options.regions, options.seed) = (53, false, None, 2);
    let found: rootfind::FloatRoots = rootfind::float_roots(&system, &options, control)?;
    let rootfind::Discarded { unreadable, spurious, near_infinity, duplicate, outside, .. } = found.discarded;
    assert_eq!([unreadable, spurious, near_infinity, duplicate, outside, found.unconverged], [0; 6]);
    assert_eq!((found.variables.len(), found.not_square, found.subdivided), (2, None, false));
    let rootfind::FloatRoot { point, residual, cond, .. } = &found.roots[0];
    assert!(point.len() == 2 && residual < cond);
    let study::Audit { variables, roots, spurious, .. } = study::audit(&found, control)?;
    let study::AuditedRoot { root, found, verdict, .. } = &roots[0];
    assert!(variables.len() == 2 && spurious.is_empty() && root.real && found.as_ref().unwrap().0.len() == 2);
    assert!(!matches!(verdict, study::Verdict::Inaccurate | study::Verdict::Missed));
    Ok(())
}

#[test]
fn studies() -> Result<()> {
    let (control, system, root) = (&Control::default(), system()?, [constant(4), constant(3)]);
    let matrix = ResultantMatrix::new(&system, &Construction::default(), control)?;
    assert_eq!(study::eigenvectors(&matrix, &root, control)?.1, [constant(1), constant(4)]);
    assert_eq!(study::rayleigh(&matrix, &root, control)?, constant(14));
    assert!((study::eigenvalue_condition(&matrix, &root, false, control)?.to_f64() - 17.0 / 14.0).abs() < 1e-14);
    assert!(study::root_condition(&system, &root, true, control)?.to_f64() > 0.0);

    let mut options = study::Options::default();
    (options.construction, options.solver, options.bits) = (Construction::default(), eigen::Solver::Qz, 53);
    let result: study::Comparison = study::compare(&system, &options, control)?;
    assert_eq!((result.variables[result.hidden].name(), result.kind.to_string()), ("y", "Cayley".to_owned()));
    assert_eq!((result.size, result.degree, result.normal_rank, result.bits), ((2, 2), 3, 2, 53));
    assert!(
        result.basis == Basis::MONOMIAL && result.solver == options.solver && result.construction_error.to_f64() == 0.0
    );
    let [study::Route { spurious, unconverged, .. }, _] = &result.routes;
    let study::ComparedRoot { root, root_cond, eig_cond, predicted, attempts, .. } = &result.roots[0];
    let [study::Attempt { found, verdict, .. }, _] = attempts;
    assert!(spurious.is_empty() && *unconverged == 0 && root.real && predicted < root_cond && predicted < eig_cond);
    assert!(*verdict == study::Verdict::Accurate && found.as_ref().is_some_and(|(_, error)| error.to_f64() < 1e-12));

    let [x, y, s] = ["x", "y", "s"].map(Symbol::new);
    let line = System::new(vec![&Polynomial::from(x) - &s.into(), &Polynomial::from(y) - &x.into()], vec![x, y])?;
    let study::Sweep { parameter, bits, rows, slopes, unconverged, .. } =
        study::sweep(&line, s, &[2.into()], &[s.into(), s.into()], &options, control)?;
    assert_eq!((parameter, bits, slopes, unconverged), (s, 53, [None, None], 0));
    let study::SweepRow { value, root_cond, eig_cond, predicted, errors, saturated, .. } = &rows[0];
    assert!(*value == 2.into() && predicted < root_cond && predicted < eig_cond && errors[1].is_some() && !saturated);
    Ok(())
}
