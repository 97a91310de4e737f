//! Eigenvectors and condition numbers at a root.

use std::sync::Arc;

use crate::formula::Expression;
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::poly::{FreeParameters, Holder, Polynomial};
use crate::resultant::ResultantMatrix;
use crate::study::{
    eigenvalue_condition, eigenvalue_condition_formula, eigenvectors, rayleigh, root_condition, root_condition_formula,
};
use crate::syntax::Outcome;
use crate::value::{Point, Value};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "eigenvectors(R, root)",
        summary: "The vectors with Rv = 0 and wᵀR = 0 at a root, as fields `right` and `left`.",
        details: "They are exact at an exact root, and may hold parameters. v holds the basis functions of the columns at the root, and for \
                  the Cayley matrix w holds those of the rows. For the Sylvester matrix w holds -αᵢ·bᵢ₊₁ of the second equation, then \
                  αᵢ·bᵢ₊₁ of the first, where the bᵢ are Clenshaw's shifts. For the Macaulay and \
                  multiplication matrices w is found by elimination.",
        examples: &[("eigenvectors(sylvester([x^2 - y, x - 2]), [2, 4])", "left = [-1, 2, 1]\nright = [1, 2, 4]")],
        run: |args| {
            let (matrix, Point(root)): (Arc<ResultantMatrix>, _) = (args.get("R")?, args.get("root")?);
            let (left, right) =
                eigenvectors(&matrix, &root, args.control).map_err(|error| args.blame("root", error))?;
            Ok(Value::record([("left", Value::list(left)), ("right", Value::list(right))]))
        },
    },
    Builtin {
        signature: "rayleigh(R, root)",
        summary: "wᵀR′v at a root, computed from the matrix and its `eigenvectors`.",
        details: "For the Cayley and Sylvester matrices it is a theorem that this is the determinant of the Jacobian matrix.",
        examples: &[("rayleigh(cayley([x^2 + y^2 - 25, x*y - 12]), [4, 3])", "14")],
        run: |args| {
            let (matrix, Point(root)): (Arc<ResultantMatrix>, _) = (args.get("R")?, args.get("root")?);
            Ok(rayleigh(&matrix, &root, args.control).map_err(|error| args.blame("root", error))?.into())
        },
    },
    Builtin {
        signature: "cond(P, root, relative = false)",
        summary: "The condition number of a root of a system, or of the eigenvalue that it gives a resultant matrix.",
        details: "For a system it is ‖J⁻¹‖₂, and for a matrix ‖v‖₂·‖w‖₂/|wᵀR′v|. The relative one is multiplied by the largest value of an \
                  equation, or the largest ‖R(x)‖₂, over the system's region, and divided by the size of the root or of the eigenvalue. \
                  A floating root is refined first, so the value is right however large. It is infinite at a multiple root. It is shown with two digits, and `float` shows them all. \
                  With free parameters, which are taken to be real, it is a formula, where the 2-norm has one.",
        examples: &[
            ("cond(system([x^2 + s*y, y^2 - s*x], [x, y]), [0, 0])", "1/abs(s)"),
            ("cond([x^2 + 1e-30*x, y], [0, 0])", "≈ 1e30"),
            ("cond([x^2, y], [0, 0])", "≈ inf"),
        ],
        run: condition,
    },
];

fn condition(args: &mut Arguments) -> Outcome<Value> {
    const JOB: &str = "a relative `cond`";
    let (Point(root), relative) = (args.get("root")?, args.flag("relative")?);
    let (matrix, system) = match args.get("P")? {
        Value::Resultant(matrix) => (Some(matrix.clone()), matrix.system().clone()),
        _ => (None, args.system("P")?),
    };
    let in_root = Polynomial::symbols_of(&root);
    let is_numeric = in_root.is_empty() && system.parameters().is_empty();
    if relative {
        system.check_numeric(JOB)?;
        FreeParameters::check(JOB, in_root, Holder::Root).map_err(|error| args.blame("root", error))?;
    }
    let bits = root.iter().filter_map(Polynomial::bits).chain(system.bits()).max();
    let shown = |formula: Expression| {
        bits.map_or(Ok(formula.clone()), |bits| formula.rounded(bits, args.control)).map(Value::from)
    };
    let value = match (matrix, is_numeric) {
        (Some(matrix), true) => eigenvalue_condition(&matrix, &root, relative, args.control).map(Value::from),
        (None, true) => root_condition(&system, &root, relative, args.control).map(Value::from),
        (Some(matrix), false) => eigenvalue_condition_formula(&matrix, &root, args.control).and_then(shown),
        (None, false) => root_condition_formula(&system, &root, args.control).and_then(shown),
    };
    value.map(|value| if is_numeric { value.into_estimate() } else { value }).map_err(|error| args.blame("root", error))
}
