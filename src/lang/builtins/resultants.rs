//! The resultant matrices.

use crate::error::joined;
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::number::Ring;
use crate::poly::System;
use crate::resultant::{Construction, Kind, ResultantMatrix, cayley_function, cayley_variables};
use crate::syntax::Outcome;
use crate::value::Value;

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "cayley_function(P, hide = last unknown, basis = the system's)",
        summary: "The Cayley (Dixon) function, in s1, s2, …, t1, t2, … and the hidden unknown.",
        details: "It is the determinant whose row r holds the equations at (t₁, …, tᵣ, sᵣ₊₁, …), for r = 0, …, d - 1, divided by the \
                  product of the sₖ - tₖ. If the system uses one of these names, the letter is doubled, and a note says so.",
        examples: &[("cayley_function([x^2 + y^2 - 1, x - y])", "s1*t1 - s1*y - t1*y - y^2 + 1")],
        run: |args| {
            let (system, construction) = (args.system("P")?, construction(args, Kind::Cayley)?);
            let function = cayley_function(&system, &construction, args.control)?;
            note_fresh_names(args, &system).map(|()| function.into())
        },
    },
    Builtin {
        signature: "cayley_tensor(P, hide = last unknown, basis = the system's, full = false)",
        summary: "The Cayley function's coefficients in the basis, by multi-index.",
        details: "A list whose items have the fields `s` and `t`, the indices of the basis functions, and `coefficient`, a polynomial \
                  in the hidden unknown. The first index runs fastest. Zero coefficients are listed only with `full = true`.",
        examples: &[("cayley_tensor([x^2 - y, x - 2])[2]", "s = [1]\nt = [0]\ncoefficient = -2")],
        run: |args| {
            let (matrix, full) = (build(args, Kind::Cayley)?, args.flag("full")?);
            let (entries, rows): (_, Vec<_>) =
                (matrix.polynomial().entries(args.control)?, matrix.row_labels().collect());
            args.control.allow_numbers(entries.len() as f64, 2000.0)?;
            let labels = matrix.column_labels().flat_map(|t| rows.iter().map(move |&s| (s, t)));
            let terms = labels.zip(entries.iter()).filter(|term| full || !term.1.is_zero());
            Ok(Value::list(terms.map(|((s, t), c)| {
                Value::record([("s", s.into()), ("t", t.into()), ("coefficient", c.clone().into())])
            })))
        },
    },
    Builtin {
        signature: "cayley(P, hide = last unknown, basis = the system's, full = false)",
        summary: "The Cayley matrix, as a matrix polynomial in the hidden unknown.",
        details: "It holds the Cayley function's coefficients: rows by the indices in s, columns by those in t, the first index fastest. \
                  Rows and columns that are identically zero are dropped; `full = true` keeps the size (d - 1)!·nᵈ⁻¹. The matrix can be \
                  singular, or not square. The fields are `matrix`, `hidden`, `basis`, `degree`, `row_labels`, `column_labels` and `entries`.",
        examples: &[(
            "cayley([x^2 + y^2 - 1, x - y])",
            "# Cayley matrix, 2×2, degree 2 in y, monomial basis\n#        1   t1\n[ -y^2 + 1,  -y;   # 1\n        -y,   1 ]  # s1",
        )],
        run: |args| Ok(build(args, Kind::Cayley)?.into()),
    },
    Builtin {
        signature: "sylvester(P, hide = last unknown, basis = the system's)",
        summary: "The Sylvester matrix of two polynomials, as a matrix polynomial in the hidden unknown.",
        details: "With degrees τ₁ and τ₂ in the other unknown, its rows hold the coefficients of φᵢ·p₁ for i < τ₂, and then of φᵢ·p₂ for \
                  i < τ₁, from φ₀ up. In the monomial basis its determinant is (-1)^(τ₁τ₂) times the resultant.",
        examples: &[("det(sylvester([x^2 + y^2 - 1, x - y]))", "2*y^2 - 1")],
        run: |args| Ok(build(args, Kind::Sylvester)?.into()),
    },
    Builtin {
        signature: "macaulay(P, hide = last unknown, basis = the system's)",
        summary: "The Macaulay matrix, as a matrix polynomial in the hidden unknown.",
        details: "With degrees dᵢ in the other unknowns, there is a column for each basis function up to degree 1 + Σ(dᵢ - 1), and each row \
                  is a multiple of an equation. In the monomial basis the field `extraneous` is a submatrix, and det(R)/det(R.extraneous) \
                  is the resultant, normalized so that pure powers give 1.",
        examples: &[("R = macaulay([x^2 - z, y - x, x + y - 2]); det(R)/det(R.extraneous)", "-4*z + 4")],
        run: |args| Ok(build(args, Kind::Macaulay)?.into()),
    },
];

/// The options that say how to build a matrix. Where there is a `matrix` option, it overrides `kind`.
pub(super) fn construction(args: &Arguments, kind: Kind) -> Outcome<Construction> {
    let kind = if args.accepts("matrix") { args.choice("matrix", &Kind::NAMES)? } else { kind };
    Ok(Construction {
        kind,
        hide: args.option("hide")?,
        basis: args.option("basis")?,
        full: args.accepts("full") && args.flag("full")?,
    })
}

fn build(args: &mut Arguments, kind: Kind) -> Outcome<ResultantMatrix> {
    let system = args.system("P")?;
    Ok(ResultantMatrix::new(&system, &construction(args, kind)?, args.control)?)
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
