//! The resultant matrices.

use std::sync::Arc;

use crate::algebra::Fraction;
use crate::error::joined;
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;

use crate::poly::System;
use crate::resultant::{Construction, Kind, ResultantMatrix, cayley_function, cayley_variables, with_nothing_hidden};
use crate::syntax::{Diagnostic, Outcome};
use crate::value::arithmetic::divide;
use crate::value::{Array, Value};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "cayley_function(P, hide = last unknown, basis = the system's)",
        summary: "The Cayley (Dixon) function, in s1, s2, …, t1, t2, … and the hidden unknown.",
        details: "It is the determinant whose row r holds the equations at (t₁, …, tᵣ, sᵣ₊₁, …), for r = 0, …, d - 1, divided by the \
                  product of the sₖ - tₖ. If the system uses one of these names, the letter is doubled, and a note says so.",
        examples: &[("cayley_function([x^2 + y^2 - 1, x - y])", "s1*t1 - s1*y - t1*y - y^2 + 1")],
        run: |args| {
            let (given, system) = square_system(args)?;
            let function = cayley_function(&system, &construction(args, Kind::Cayley)?, args.control)?;
            note_fresh_names(args, &system)?;
            over_denominators(function.into(), &given, None, args)
        },
    },
    Builtin {
        signature: "cayley_tensor(P, hide = last unknown, basis = the system's, full = false)",
        summary: "The Cayley function's coefficients in the basis, by multi-index.",
        details: "A list whose items have the fields `s` and `t`, the indices of the basis functions, and `coefficient`, a polynomial \
                  in the hidden unknown. The first index runs fastest. Zero coefficients are listed only with `full = true`.",
        examples: &[("cayley_tensor([x^2 - y, x - 2])[2]", "s = [1]\nt = [0]\ncoefficient = -2")],
        run: |args| {
            let (value, full) = (build(args, Kind::Cayley)?, args.flag("full")?);
            let (matrix, array) = value.labels().zip(value.as_array(args.control)?).expect("it is a resultant matrix");
            let (entries, rows): (_, Vec<_>) = (array.transposed().entries, matrix.row_labels().collect());
            args.control.allow_numbers(entries.len() as f64, 2000.0)?;
            let labels = matrix.column_labels().flat_map(|t| rows.iter().map(move |&s| (s, t)));
            let terms =
                labels.zip(entries.iter()).filter(|term| full || !term.1.as_fraction().is_some_and(|c| c.is_zero()));
            Ok(Value::list(
                terms.map(|((s, t), c)| Value::record([("s", s.into()), ("t", t.into()), ("coefficient", c.clone())])),
            ))
        },
    },
    Builtin {
        signature: "cayley(P, hide = last unknown, basis = the system's, full = false)",
        summary: "The Cayley matrix, as a matrix polynomial in the hidden unknown.",
        details: "It holds the Cayley function's coefficients: rows by the indices in s, columns by those in t, the first index fastest. \
                  Rows and columns that are identically zero are dropped; `full = true` keeps the size (d - 1)!·nᵈ⁻¹. The matrix can be \
                  singular, or not square. With one equation more than unknowns it is Dixon's matrix, and nothing is hidden. \
                  The fields are `matrix`, `hidden`, `basis`, `degree`, `row_labels`, `column_labels` and `entries`.",
        examples: &[(
            "cayley([x^2 + y^2 - 1, x - y])",
            "# Cayley matrix, 2×2, degree 2 in y, monomial basis\n#        1   t1\n[ -y^2 + 1,  -y;   # 1\n        -y,   1 ]  # s1",
        )],
        run: |args| build(args, Kind::Cayley),
    },
    Builtin {
        signature: "sylvester(P, hide = last unknown, basis = the system's)",
        summary: "The Sylvester matrix of two polynomials, as a matrix polynomial in the hidden unknown.",
        details: "With degrees τ₁ and τ₂ in the other unknown, its rows hold the coefficients of φᵢ·p₁ for i < τ₂, and then of φᵢ·p₂ for \
                  i < τ₁, from φ₀ up. In the monomial basis its determinant is (-1)^(τ₁τ₂) times the resultant.",
        examples: &[("det(sylvester([x^2 + y^2 - 1, x - y]))", "2*y^2 - 1")],
        run: |args| build(args, Kind::Sylvester),
    },
    Builtin {
        signature: "macaulay(P, hide = last unknown, basis = the system's)",
        summary: "The Macaulay matrix, as a matrix polynomial in the hidden unknown.",
        details: "With degrees dᵢ in the other unknowns, there is a column for each basis function up to degree 1 + Σ(dᵢ - 1), and each row \
                  is a multiple of an equation. In the monomial basis the field `extraneous` is a submatrix, and det(R)/det(R.extraneous) \
                  is the resultant, normalized so that pure powers give 1.",
        examples: &[("R = macaulay([x^2 - z, y - x, x + y - 2]); det(R)/det(R.extraneous)", "-4*z + 4")],
        run: |args| build(args, Kind::Macaulay),
    },
    Builtin {
        signature: "multiplication(P, hide = last unknown, basis = the system's)",
        summary: "zI - M, where M multiplies by the hidden unknown z in the quotient algebra: the Möller–Stetter method.",
        details: "Row i says that z·bᵢ = Σ Mᵢⱼ·bⱼ at every root, so the eigenvalues are the roots' hidden coordinates and no others. \
                  For an exact system the basis functions bᵢ come from a Gröbner basis; for a floating one, pivoted QR chooses \
                  them in the null space of a Macaulay matrix.",
        examples: &[("det(multiplication([x^2 + y^2 - 25, x*y - 12]))", "y^4 - 25*y^2 + 144")],
        run: |args| of_quotient(args, Kind::Multiplication),
    },
    Builtin {
        signature: "eliminant(P, hide = last unknown, basis = the system's)",
        summary: "The 1×1 matrix that holds the determinant of the multiplication matrix.",
        details: "It is the monic polynomial whose roots are the hidden coordinates, with their multiplicities. Where no two are \
                  equal, it is what elimination by a Gröbner basis gives.",
        examples: &[("det(eliminant([x^2 - y, y^2 - 2], hide = x))", "x^4 - 2")],
        run: |args| of_quotient(args, Kind::Eliminant),
    },
];

/// The options that say how to build a matrix.
pub(super) fn construction(args: &Arguments, kind: Kind) -> Outcome<Construction> {
    Ok(Construction {
        kind,
        hide: args.option("hide")?,
        basis: args.option("basis")?,
        full: args.accepts("full") && args.flag("full")?,
    })
}

/// The equations as they were given, and their numerators, in which one equation more than unknowns leaves nothing to hide.
fn square_system(args: &mut Arguments) -> Outcome<(Vec<Fraction>, System)> {
    let (problem, given) = args.system_with_fractions("P")?;
    let numerators = problem.frame().clone();
    if given.len() != numerators.unknowns().len() + 1 {
        return Ok((given, numerators));
    }
    if args.raw("hide").is_some() {
        let error = Diagnostic::new("with one equation more than unknowns, nothing is hidden");
        return Err(args.blame("hide", error.with_help("leave `hide` out")));
    }
    Ok((given, with_nothing_hidden(&numerators, args.control)?))
}

/// Over the denominator of the equation with this number, or of all of them.
fn over_denominators(value: Value, equations: &[Fraction], only: Option<u32>, args: &Arguments) -> Outcome<Value> {
    let mut chosen = equations
        .iter()
        .zip(1..)
        .filter(|&(f, number)| f.as_polynomial().is_none() && only.is_none_or(|only| only == number));
    chosen.try_fold(value, |rest, (f, _)| divide(&rest, &f.denominator().clone().into(), args.control))
}

/// With fractions, or with nothing hidden, it is no matrix polynomial, but it keeps its labels.
fn build(args: &mut Arguments, kind: Kind) -> Outcome<Value> {
    let (given, system) = square_system(args)?;
    let matrix = ResultantMatrix::new(&system, &construction(args, kind)?, args.control)?;
    if given.iter().all(|f| f.as_polynomial().is_some()) && !matrix.hides_nothing() {
        return Ok(matrix.into());
    }
    let entries = matrix.polynomial().entries(args.control)?;
    let owners: Vec<_> = matrix.row_labels().map(|label| (kind != Kind::Cayley).then(|| label[0])).collect();
    let entry = |i: usize, j: usize| over_denominators(entries[(i, j)].clone().into(), &given, owners[i], args);
    Ok(Value::labelled(Array::try_from_fn(entries.nrows(), entries.ncols(), &entry)?, Arc::new(matrix)))
}

/// The equations' denominators do not change the quotient algebra, but its own may hold parameters.
fn of_quotient(args: &mut Arguments, kind: Kind) -> Outcome<Value> {
    let (problem, _) = args.system_with_fractions("P")?;
    let matrix = ResultantMatrix::new(problem.frame(), &construction(args, kind)?, args.control)?;
    if matrix.rests_on_primes() {
        args.note("its Gröbner basis was lifted from random primes that agree: very probable, not proved")?;
    }
    let Some(denominators) = matrix.denominators() else { return Ok(matrix.into()) };
    let entries = matrix.polynomial().entries(args.control)?;
    let entry =
        |i: usize, j: usize| divide(&entries[(i, j)].clone().into(), &denominators[i].clone().into(), args.control);
    Ok(Value::labelled(Array::try_from_fn(entries.nrows(), entries.ncols(), &entry)?, Arc::new(matrix.clone())))
}

fn note_fresh_names(args: &mut Arguments, system: &System) -> Outcome<()> {
    let (s, t) = cayley_variables(system);
    if s.first().zip(t.first()).is_some_and(|(s, t)| (&*s.text(), &*t.text()) != ("s1", "t1")) {
        return args.note(format!(
            "the system uses the usual names, so the Cayley function is in {} and {}",
            joined(s),
            joined(t)
        ));
    }
    Ok(())
}
