use crate::support::*;

const NEAREST: &str = "nearest(values, z) = min([abs(v - z) for v in values])\n";

#[test]
fn every_solver_in_every_basis_and_precision() {
    // The determinant is (x - 1/2)(x + 1/4)(x² + 1/9), and two eigenvalues are infinite.
    let matrix = "[1, 2; 3, 5]*[(x - 1/2)*(x^2 + 1/9), x; 0, x + 1/4]";
    for solver in ["qz", "aberth", "contour", "det"] {
        for (basis, bits) in [("monomial", 53), ("chebyshev", 24), ("legendre", 53), ("B", 160)] {
            let setup = format!(
                "{NEAREST}a(k) = k + 1; b(k) = 1/3; g(k, j) = j/5; B = recurrence(a, b, g)\n\
                 R = matrix_polynomial({matrix}, x, basis = {basis}); E = eig(float(R, bits = {bits}), solver = \"{solver}\", region = disc(0, 1))"
            );
            holds(
                &setup,
                &[
                    "len(E.values) == 4",
                    &format!("max([nearest(E.values, z) for z in [1/2, -1/4, im/3, -im/3]]) < 1e5*2^-{bits}"),
                    &format!(
                        "max([norm(subs(R, x = E.values[k])*E.right[k]) + norm(E.left[k]*subs(R, x = E.values[k])) for k in 1..4]) < 1e6*2^-{bits}"
                    ),
                ],
            );
        }
    }
    holds(&format!("E = eig({matrix})"), &["E.infinite == 2", "len(E.values) == 4"]);
}

#[test]
fn a_worst_perturbation_moves_the_eigenvalue_by_cond() {
    let setup = format!(
        "{NEAREST}R = cayley([x^2 + y^2 - 1, x^3 - x*y + y - 67/125]); root = [3/5, 4/5]; V = eigenvectors(R, root)\n\
         direction = transpose([V.left])*transpose(V.right)/norm(V.left)/norm(V.right)\n\
         moved = nearest(eig(float(matrix_polynomial(R + 1e-30*direction, y), bits = 300)).values, 4/5)\n\
         E = eig(R); reported = [E.cond[k] for k in 1..len(E.values) if abs(E.values[k] - 4/5) < 1e-9][1]"
    );
    holds(
        &setup.replace("/norm(V.left)/norm(V.right)", "/float(norm(V.left)*norm(V.right), bits = 300)"),
        &["abs(moved/1e-30/cond(R, root) - 1) < 1e-12", "abs(reported/cond(R, root) - 1) < 1e-9"],
    );
}

#[test]
fn singular_and_rectangular_matrices_are_projected() {
    let setup = format!("{NEAREST}P = random_system(4, 2); S = solve(P)");
    for matrix in
        ["cayley(P)", "cayley(float(P))", "cayley(P, full = true)", "matrix_polynomial(float(cayley(P).entries), x4)"]
    {
        holds(
            &format!("{setup}; E = eig({matrix})"),
            &["E.projected and E.normal_rank == 12", "max([nearest(E.values, r.point[4]) for r in S]) < 1e-7"],
        );
    }
    holds(
        "E = eig([x - 2, 0, 0; 0, x, 1])",
        &["len(E.values) == 1 and abs(E.values[1] - 2) < 1e-13", "len(E.artificial) + E.infinite == 1"],
    );
    refused("eig(matrix_polynomial([0, 0; 0, 0], x))", "identically zero");
}

#[test]
fn large_pencils_take_their_vectors_from_the_triangular_form() {
    let setup = "A = float(orthogonal(40)); E = eig(A)";
    holds(
        setup,
        &[
            "max([abs(abs(z) - 1) for z in E.values]) < 1e-13",
            "max([norm(A*E.right[k] - E.values[k]*E.right[k]) + norm(E.left[k]*A - E.values[k]*E.left[k]) for k in 1..40]) < 1e-12",
        ],
    );
}

#[test]
fn the_pencil_has_the_determinant_of_the_matrix() {
    let setup = "a(k) = k + 2; b(k) = k; g(k, j) = j - 3; R = matrix_polynomial([x^3 + 1, x; 2, x^3 - x], x, basis = recurrence(a, b, g)); L = linearize(R)";
    holds(&format!("{setup}; d = det(L.A - x*L.B)"), &["d/coeffs(d, x)[7] == det(R)"]);
    refused("a(k) = k - 2; b(k) = 0; g(k, j) = 0; phi(recurrence(a, b, g), 4, x)", "alpha(2) is 0");
}

#[test]
fn a_contour_that_cannot_count_says_so() {
    refused(
        "eig(float(matrix_polynomial([(x - 1/3)^60;], x), bits = 12), solver = \"contour\", region = disc(1/3, 1/100))",
        "did not converge",
    );
}
