//! Linear algebra.

use std::sync::Arc;

use crate::control::Limit;
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::matrix::{self, Matrix, mapped, rational_orthogonal, scalar_singular_values};
use crate::number::{Complex, DOUBLE, Float, Ring, Scalar, norm};
use crate::poly::{FreeParameters, Holder, Polynomial};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::arithmetic::{Sum, multiply};
use crate::value::{Array, Cleared, Value};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "det(M)",
        summary: "The determinant.",
        details: "It is exact for exact entries. Floating numbers are eliminated with partial pivoting; for polynomials with floating \
                  coefficients the exact determinant is rounded once.",
        examples: &[("det([a, b; c, d])", "a*d - b*c")],
        run: |args| args.get::<Cleared>("M")?.determinant(args.control),
    },
    Builtin {
        signature: "maximal_minor(M)",
        summary: "The determinant of a largest submatrix that is not singular, up to its sign.",
        details: "It serves for a resultant matrix that is singular or not square. Kapur, Saxena and Yang showed that for Dixon's \
                  matrix it is a multiple of the resultant if some column is no combination of the others, apart from roots \
                  with a zero coordinate. `factor` shows the extraneous factors.",
        examples: &[("maximal_minor([a, b, a; c, d, c; a, b, a])", "a*d - b*c")],
        run: |args| {
            let matrix: Cleared = args.get("M")?;
            let minor = matrix.maximal_minor(args.control)?;
            if args.as_given("M")?.labels().is_some()
                && !matrix::has_essential_column(&matrix.numerators, args.control)?
            {
                args.note("every column is a combination of the others, so this minor need not vanish where there is a root; `eliminate` is safe")?;
            }
            Ok(minor)
        },
    },
    Builtin {
        signature: "rank(M)",
        summary: "The rank, with any symbols left free.",
        details: "For floating numbers, how many singular values exceed the larger dimension times the spacing of floats at the largest.",
        examples: &[("rank([1, x; x, x^2])", "1")],
        run: |args| Ok(matrix::rank(&*numerators(args)?, args.control)?.into()),
    },
    Builtin {
        signature: "inv(M)",
        summary: "The inverse.",
        details: "With symbols, its entries are fractions.",
        examples: &[("inv([2, 1; 1, 1])", "[  1,  -1;\n  -1,   2 ]")],
        run: |args| args.get::<Cleared>("M")?.inverse(args.control),
    },
    Builtin {
        signature: "transpose(M)",
        summary: "The transpose, with no conjugation.",
        details: "A list counts as a column, so it gives a matrix of one row.",
        examples: &[("transpose([1, 2;])", "[ 1;\n  2 ]")],
        run: |args| match args.get::<Value>("M")?.as_list() {
            Some(items) if !items.is_empty() && items.iter().all(Value::is_scalar) => {
                Ok(Array { rows: 1, columns: items.len(), entries: items.to_vec() }.into())
            }
            _ => Ok(args.get::<Arc<Array>>("M")?.transposed().into()),
        },
    },
    Builtin {
        signature: "nullspace(M)",
        summary: "A list of vectors that is a basis of the null space.",
        details: "For floating numbers the vectors are orthonormal, and the rank is judged as `rank` does.",
        examples: &[("nullspace([1, 2; 2, 4])", "[[-2, 1]]")],
        run: |args| Ok(Value::list(matrix::nullspace(&*numerators(args)?, args.control)?.into_iter().map(Value::list))),
    },
    Builtin {
        signature: "size(M)",
        summary: "The numbers of rows and of columns.",
        details: "",
        examples: &[("size([1, 2, 3; 4, 5, 6])", "[2, 3]")],
        run: |args| {
            let shape = match args.get::<Value>("M")? {
                Value::Matrix(matrix) => matrix.shape(),
                ref value if let Some(matrix) = value.as_matrix_polynomial() => matrix.shape(),
                _ => args.get::<Arc<Array>>("M").map(|array| (array.rows, array.columns))?,
            };
            Ok(Value::list([shape.0, shape.1]))
        },
    },
    Builtin {
        signature: "norm(M)",
        summary: "The 2-norm: the length of a vector, or the largest singular value of a matrix.",
        details: "An exact vector has an exact length if its square is rational.",
        examples: &[("norm([3, 4])", "5"), ("norm([3, 0; 0, -4])", "≈ 4.0")],
        run: |args| {
            let vector =
                args.option::<Scalar>("M").map(|x| x.map(|x| vec![x])).or_else(|_| args.option::<Vec<Scalar>>("M"));
            let Ok(Some(vector)) = vector else {
                return Ok(singular_values(args, "`norm`")?.first().cloned().unwrap_or(0.0.into()).into());
            };
            Ok(match vector.iter().filter_map(Scalar::bits).max() {
                Some(bits) => norm(&vector.iter().map(|x| x.to_complex(bits)).collect::<Vec<Complex<Float>>>())
                    .rounded(bits)
                    .into(),
                None => vector.iter().fold(Scalar::zero(), |sum, x| sum.plus(&x.times(&x.conjugate()))).sqrt().into(),
            })
        },
    },
    Builtin {
        signature: "dot(u, v)",
        summary: "Σ uₖ·vₖ, with no conjugation.",
        details: "",
        examples: &[("dot([1, 2], [x, y])", "x + 2*y")],
        run: |args| {
            let (u, v, mut sum): (Vec<Value>, Vec<Value>, _) = (args.get("u")?, args.get("v")?, Sum::default());
            if u.len() != v.len() {
                return Err(Diagnostic::new(format!("the lists have different lengths, {} and {}", u.len(), v.len())));
            }
            u.iter().zip(&v).try_for_each(|(a, b)| sum.add(multiply(a, b, args.control)?, args.control))?;
            Ok(sum.finish().unwrap_or(0i64.into()))
        },
    },
    Builtin {
        signature: "singular_values(M)",
        summary: "The singular values, the largest first.",
        details: "For an exact matrix even the smallest is right to 53 bits.",
        examples: &[("singular_values([0, 1e-40; 2, 0])", "≈ [2.0, 1e-40]")],
        run: |args| Ok(Value::list(singular_values(args, "`singular_values`")?)),
    },
    Builtin {
        signature: "identity(n)",
        summary: "The identity matrix.",
        details: "",
        examples: &[("identity(2)", "[ 1,  0;\n  0,  1 ]")],
        run: |args| Ok(matrix::identity::<Polynomial>(args.count("n", None, 0, Limit::Matrix)? as usize).into()),
    },
    Builtin {
        signature: "zeros(m, n = m)",
        summary: "The zero matrix with m rows and n columns.",
        details: "",
        examples: &[("zeros(2, 3)", "[ 0,  0,  0;\n  0,  0,  0 ]")],
        run: |args| {
            let rows = args.count("m", None, 1, Limit::Matrix)?;
            let columns = args.count("n", Some(rows), 1, Limit::Matrix)?;
            Ok(Matrix::from_element(rows as usize, columns as usize, Polynomial::zero()).into())
        },
    },
    Builtin {
        signature: "diag(list)",
        summary: "The diagonal matrix with a list's items; for a matrix, the list of its diagonal entries.",
        details: "",
        examples: &[("diag([1, x])", "[ 1,  0;\n  0,  x ]"), ("diag([1, 2; 3, 4])", "[1, 4]")],
        run: |args| match args.get::<Value>("list")?.as_list() {
            Some(items) if !items.is_empty() && items.iter().all(Value::is_scalar) => {
                let n = items.len();
                args.control.allow(Limit::Matrix, n as f64)?;
                Ok(Array::try_from_fn(n, n, &|i, j| Ok(if i == j { items[i].clone() } else { 0i64.into() }))?.into())
            }
            _ => {
                let array: Arc<Array> =
                    args.get("list").map_err(|_| args.wrong("list", "a list of entries, or a matrix"))?;
                Ok(Value::list((0..array.rows.min(array.columns)).map(|k| array.at(k, k).clone())))
            }
        },
    },
    Builtin {
        signature: "matrix(rows)",
        summary: "The matrix with a list of rows.",
        details: "",
        examples: &[("matrix([[i*j for j in 1..2] for i in 1..2])", "[ 1,  2;\n  2,  4 ]")],
        run: |args| {
            let array: Arc<Array> =
                args.get("rows").map_err(|_| args.wrong("rows", "a list of lists of entries, all of one length"))?;
            Ok(Array::clone(&array).into())
        },
    },
    Builtin {
        signature: "orthogonal(n, seed = 1)",
        summary: "A random orthogonal matrix with rational entries, none of them zero.",
        details: "It is a product of reflections in small integer vectors.",
        examples: &[("Q = orthogonal(3); Q*transpose(Q) == identity(3)", "true")],
        run: |args| {
            let matrix =
                rational_orthogonal(args.count("n", None, 1, Limit::Matrix)? as usize, args.seed()?, args.control)?;
            Ok(mapped(&matrix, |a| Polynomial::from(Scalar::from(a.clone()))).into())
        },
    },
];

fn entries(args: &Arguments) -> Outcome<Arc<Matrix<Polynomial>>> {
    args.get("M")
}

/// A matrix of polynomials with the same null space. Constant formulas become floats.
fn numerators(args: &Arguments) -> Outcome<Arc<Matrix<Polynomial>>> {
    let cleared: Cleared = args.get("M")?;
    match cleared.without_functions() {
        Ok(_) => Ok(cleared.numerators),
        Err(error) => entries(args).map_err(|_| error),
    }
}

fn singular_values(args: &Arguments, job: &str) -> Outcome<Vec<Float>> {
    if let Ok(Some(vector)) = args.option::<Vec<Polynomial>>("M") {
        FreeParameters::check(job, Polynomial::symbols_of(&vector), Holder::Matrix)?;
    }
    let entries = entries(args)?;
    FreeParameters::check(job, Polynomial::symbols_of(&*entries), Holder::Matrix)?;
    let numbers = mapped(&entries, Polynomial::constant_term);
    let bits = matrix::matrix_bits(&entries).unwrap_or(DOUBLE);
    Ok(scalar_singular_values(&numbers, args.control)?.iter().map(|value| value.rounded_within_range(bits)).collect())
}
