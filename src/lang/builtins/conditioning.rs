//! Eigenvectors and condition numbers at a root.

use std::sync::Arc;

use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::poly::{FreeParameters, Holder, Polynomial, System};
use crate::resultant::ResultantMatrix;
use crate::study::{eigenvalue_condition, eigenvectors, rayleigh, root_condition};
use crate::value::{Point, Value};

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "eigenvectors(R, root)",
        summary: "The vectors with Rv = 0 and wᵀR = 0 at a root, as fields `right` and `left`.",
        details: "They are exact at an exact root, and may hold parameters. v holds the basis functions of the columns at the root, and for \
                  the Cayley matrix w holds those of the rows. For the Sylvester matrix w holds -αᵢ·bᵢ₊₁ of the second equation, then \
                  αᵢ·bᵢ₊₁ of the first, where the bᵢ are Clenshaw's shifts. For the Macaulay matrix w is found by elimination.",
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
                  A floating root is refined first, so the value is right however large. It is infinite at a multiple root.",
        examples: &[("cond([x^2 + 1e-30*x, y], [0, 0])", "≈ 1e30"), ("cond([x^2, y], [0, 0])", "≈ inf")],
        run: |args| {
            let (Point(root), relative) = (args.get("root")?, args.flag("relative")?);
            let check = |args: &Arguments, system: &System| {
                system.check_numeric("`cond`")?;
                let free = FreeParameters::check("`cond`", Polynomial::symbols_of(&root), Holder::Root);
                free.map_err(|error| args.blame("root", error))
            };
            let value = match args.get("P")? {
                Value::Resultant(matrix) => {
                    check(args, matrix.system())?;
                    eigenvalue_condition(&matrix, &root, relative, args.control)
                }
                _ => {
                    let system = args.system("P")?;
                    check(args, &system)?;
                    root_condition(&system, &root, relative, args.control)
                }
            };
            Ok(value.map_err(|error| args.blame("root", error))?.into())
        },
    },
];
