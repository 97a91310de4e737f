//! Matrix polynomials and their eigenvalues.

use std::ops::Range;
use std::sync::Arc;

use crate::control::Limit;
use crate::eigen::{Eigenpair, Options, Solver, eig, linearize};
use crate::error::{counted, joined};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::matrix::{Matrix, MatrixPolynomial, mapped};
use crate::number::Ring;
use crate::poly::{Basis, FreeParameters, Holder, Polynomial, Symbol};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::{FromValue, Origin, Value};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "eig(R, solver = \"qz\", region = everywhere, B = identity)",
        summary: "The eigenvalues of a matrix polynomial, at its own precision; an exact one is rounded to 53 bits first.",
        details: "The solvers are \"qz\" (linearization and the QZ algorithm), \"aberth\" (the Ehrlich–Aberth iteration), \"contour\" \
                  (integration around the region, by default the unit disc) and \"det\" (roots of the determinant, interpolated on the \
                  region, by default [-1, 1]; a needlessly large one costs accuracy). \
                  The fields are `values`; `right` and `left`, unit vectors with Rv = 0 and wᵀR = 0; `cond`, \
                  which is 1/|wᵀR′v|; `infinite`, a count; `unconverged`, the number of finite values that could not be computed; \
                  and `doubtful`, the number of listed ones whose residual is large. A singular matrix is projected to its `normal_rank`, and \
                  the values that only the projection has are in `artificial`. A matrix of numbers A stands for A - λI, and eig(A, B) is for A - λB.",
        examples: &[
            ("eig(matrix_polynomial([x - 2, 1; 0, 2x + 1], x)).values", "≈ [-0.5, 2.0]"),
            ("eig([2, 0; 0, 3], [4, 0; 0, 0]).values", "≈ [0.5]"),
        ],
        run: |args| match args.raw("B") {
            None => eigenvalues(args, &matrix_polynomial(args)?, 0),
            Some(second) => {
                let negated = mapped(&*args.get::<Arc<Matrix<Polynomial>>>("B")?, Ring::negated);
                let first = (Matrix::clone(&*args.get::<Arc<Matrix<Polynomial>>>("R")?), 0..0);
                eigenvalues(args, &with_coefficients(vec![first, (negated, second.range.clone())])?, 1)
            }
        },
    },
    Builtin {
        signature: "polyeig(..., solver = \"qz\", region = everywhere)",
        summary: "The eigenvalues of A0 + λA1 + λ²A2 + …, from the matrices A0, A1, A2, …",
        details: "The options and the fields are those of `eig`.",
        examples: &[("polyeig([-4;], [0;], [1;]).values", "≈ [-2.0, 2.0]")],
        run: |args| {
            let given: Vec<_> = match &args.rest[..] {
                [only] if let Some(all) = only.value.as_list() => {
                    all.iter().map(|value| (value, &only.range)).collect()
                }
                all => all.iter().map(|argument| (&argument.value, &argument.range)).collect(),
            };
            let matrix = |(value, range): (&Value, &Range<usize>)| {
                let value = if value.is_scalar() { &Value::list([Value::list([value.clone()])]) } else { value };
                let wrong = || {
                    Diagnostic::new(format!("`polyeig` takes matrices, but this is {}", value.described())).at(range)
                };
                Ok((
                    Matrix::clone(&*Arc::<Matrix<Polynomial>>::from_value(value, args.control)?.ok_or_else(wrong)?),
                    range.clone(),
                ))
            };
            let (count, matrix) =
                (given.len(), with_coefficients(given.into_iter().map(matrix).collect::<Outcome<_>>()?)?);
            eigenvalues(args, &matrix, count - 1)
        },
    },
    Builtin {
        signature: "matrix_polynomial(M, x, basis = monomial)",
        summary: "A matrix with polynomial entries, as a matrix polynomial in x that is held in a basis.",
        details: "`M` may also be a list of coefficient matrices, from degree 0 up.",
        examples: &[("matrix_polynomial([[1;], [0;], [1;]], x, basis = chebyshev).entries", "[ 2*x^2;]")],
        run: |args| {
            let (x, basis): (Symbol, Basis) = (args.get("x")?, args.option("basis")?.unwrap_or_default());
            let value: Value = args.get("M")?;
            let matrices = value.as_list().and_then(|items| {
                items
                    .iter()
                    .map(|item| if let Value::Matrix(m) = item { Some((**m).clone()) } else { None })
                    .collect::<Option<Vec<_>>>()
            });
            let Some(matrices) = matrices.filter(|matrices| !matrices.is_empty()) else {
                return Ok(
                    MatrixPolynomial::new(&*args.get::<Arc<Matrix<Polynomial>>>("M")?, x, basis, args.control)?.into()
                );
            };
            let matrix = MatrixPolynomial::from_coefficients(&matrices, x, basis);
            Ok(matrix.map_err(|_| args.wrong("M", &format!("matrices of one size that do not hold `{x}`")))?.into())
        },
    },
    Builtin {
        signature: "linearize(R)",
        summary: "A pencil with the same eigenvalues, as fields `A` and `B`.",
        details: "It is the comrade pencil of the matrix's own basis: Av = λBv for v = (φₙ₋₁(λ)x, …, φ₀(λ)x), where R(λ)x = 0.",
        examples: &[("L = linearize(matrix_polynomial([x^2 - 3x + 2;], x)); det(L.A - z*L.B)", "z^2 - 3*z + 2")],
        run: |args| {
            let matrix = matrix_polynomial(args)?;
            let ((rows, columns), degree) = (matrix.shape(), matrix.degree());
            if rows != columns || degree == 0 {
                return Err(Diagnostic::new(format!(
                    "only a square matrix of degree 1 or more has a pencil, but this is {rows}×{columns} of degree {degree}"
                )));
            }
            args.control.allow(Limit::Matrix, (rows * degree) as f64)?;
            let (a, b) = linearize(
                &matrix.coefficients(args.control)?,
                &matrix.basis().recurrence(degree, args.control)?,
                |c| c.clone().into(),
            );
            let bits = matrix.bits();
            let [a, b] = [a, b].map(|m| Value::from(mapped(&m, |p| p.clone().rounded_to(bits))));
            Ok(Value::record([("A", a), ("B", b)]))
        },
    },
];

fn matrix_polynomial(args: &Arguments) -> Outcome<MatrixPolynomial> {
    if let Some(matrix) = args.get::<Value>("R")?.as_matrix_polynomial() {
        return Ok(matrix.clone());
    }
    let entries: Arc<Matrix<Polynomial>> = args.get("R")?;
    let (entries, x) = match Polynomial::symbols_of(&*entries)[..] {
        [x] => ((*entries).clone(), x),
        [] if entries.is_square() => {
            let x = Symbol::new("λ");
            (
                Matrix::from_fn(entries.nrows(), entries.ncols(), |i, j| {
                    if i == j { entries[(i, j)].minus(&x.into()) } else { entries[(i, j)].clone() }
                }),
                x,
            )
        }
        [] => return Err(args.wrong("R", "square, or hold a symbol")),
        ref symbols => {
            let error =
                Diagnostic::new(format!("this matrix holds several symbols: {}", joined(symbols.iter().take(8))));
            return Err(args.blame(
                "R",
                error.with_help("name the variable with matrix_polynomial(M, x), and give the others values with subs"),
            ));
        }
    };
    Ok(MatrixPolynomial::new(&entries, x, Basis::MONOMIAL, args.control)?)
}

/// The polynomial in λ, from matrices of numbers with their places.
fn with_coefficients(given: Vec<(Matrix<Polynomial>, Range<usize>)>) -> Outcome<MatrixPolynomial> {
    let [(first, _), _, ..] = &given[..] else {
        return Err(
            Diagnostic::new("a matrix polynomial needs two coefficients or more").with_help("polyeig(A0, A1, A2)")
        );
    };
    if let Some((other, range)) = given.iter().find(|(other, _)| other.shape() != first.shape()) {
        let [a, b] = [other, first].map(|matrix| format!("{}×{}", matrix.nrows(), matrix.ncols()));
        return Err(Diagnostic::new(format!("this matrix is {a}, but the first is {b}")).at(range));
    }
    let matrices: Vec<_> = given.into_iter().map(|(matrix, _)| matrix).collect();
    FreeParameters::check("`eig`", Polynomial::symbols_of(matrices.iter().flatten()), Holder::Matrix)?;
    Ok(MatrixPolynomial::from_coefficients(&matrices, Symbol::new("λ"), Basis::MONOMIAL)?)
}

/// If it was given with a higher `degree` than it has, its zero leading coefficients add infinite eigenvalues.
fn eigenvalues(args: &mut Arguments, matrix: &MatrixPolynomial, degree: usize) -> Outcome<Value> {
    let solver = args.choice("solver", &Solver::NAMES)?;
    matrix.check_numeric("`eig`")?;
    let (mut exact, mut region) = (None, args.option("region")?);
    if args.accepts("R")
        && args.raw("B").is_none()
        && let Value::Resultant(resultant) = args.get("R")?
    {
        exact = resultant.exact_counterpart(args.control)?;
        region = region.or(resultant
            .system()
            .given_regions()
            .and_then(<[_]>::last)
            .cloned()
            .filter(|_| solver == Solver::Contour));
    }
    if solver == Solver::Contour && region.is_none() {
        args.note("no region was given, so only eigenvalues in the unit disc are found")?;
    }
    let mut spectrum = eig(matrix, &Options { solver, region, exact, ..Options::default() }, args.control)?;
    spectrum.infinite += spectrum.normal_rank * degree.saturating_sub(matrix.degree());
    if spectrum.projected {
        let ((rows, columns), rank) = (matrix.shape(), spectrum.normal_rank);
        args.note(format!(
            "this {rows}×{columns} matrix has normal rank {rank}, so it was projected to {rank}×{rank}"
        ))?;
    }
    if spectrum.unconverged > 0 {
        let which = counted(spectrum.unconverged, "finite eigenvalue");
        args.note(format!("{which} could not be computed at {} bits: the solver did not converge, or rounding made the value infinite; try more bits", spectrum.bits))?;
    }
    if spectrum.doubtful > 0 {
        let which = counted(spectrum.doubtful, "listed value");
        args.note(format!(
            "no matrix near this one has {which}, which may be wholly wrong; try another solver, or more bits"
        ))?;
    }
    let beyond = spectrum.finite.iter().filter(|pair| pair.value.re.bits() > spectrum.bits).count();
    if beyond > 0 {
        let (which, bits) = (counted(beyond, "eigenvalue"), spectrum.bits);
        args.note(format!(
            "{which} would overflow or underflow at {bits} bits, so software floats of {} bits are given",
            bits + 1
        ))?;
    }
    let each = |part: &dyn Fn(&Eigenpair) -> Value| Value::list(spectrum.finite.iter().map(part));
    let fields = [
        ("values", each(&|pair| pair.value.clone().into())),
        ("infinite", spectrum.infinite.into()),
        ("right", each(&|pair| pair.right[..].into())),
        ("left", each(&|pair| pair.left[..].into())),
        ("cond", each(&|pair| pair.cond.clone().into())),
        ("artificial", Value::list(spectrum.artificial.iter().map(|pair| pair.value.clone()))),
        ("normal_rank", spectrum.normal_rank.into()),
        ("projected", spectrum.projected.into()),
        ("unconverged", spectrum.unconverged.into()),
        ("doubtful", spectrum.doubtful.into()),
    ];
    Ok(Value::report(fields, Origin::Spectrum(spectrum, matrix.variable())))
}
