use proptest::prelude::*;

use crate::support::*;

const XY: &[&str] = &["x", "y"];
const XYZ: &[&str] = &["x", "y", "z"];

#[test]
fn signs_of_resultants() {
    holds(
        "",
        &[
            "resultant(x + 2, x^3, x) == -8",
            "resultant(x^3, x + 2, x) == 8",
            "det(sylvester(system([x + 2, x^3], [x, y]))) == 8",
        ],
    );
    holds(
        "",
        &[
            "resultant(11, x + b, x) == 11",
            "resultant(0, x, x) == 0",
            "discriminant(x^3 + p*x + q, x) == -4p^3 - 27q^2",
        ],
    );
    // The leading coefficients vanish at points where the modular method evaluates.
    holds("p = y*x^2 + x + 1; q = (y - 1)*x^3 + 2", &["resultant(p, q, x) == det(sylvester([p, q]))"]);
}

#[test]
fn macaulay_gives_the_normalized_resultant() {
    holds("R = macaulay(system([x^2, y^3, 1], [x, y, z]))", &["det(R)/det(R.extraneous) == 1"]);
    // With two linear forms that fix a point, the resultant is the third polynomial there.
    holds(
        "f = x^2 + 3x*y - z*y^2 + 5; R = macaulay([x - 2, y - z, f])",
        &["det(R)/det(R.extraneous) == subs(f, x = 2, y = z)"],
    );
}

#[test]
fn fresh_names_and_hidden_unknowns() {
    assert!(run("cayley_function([s1^2 - y, s1*y - 1])").contains("in ss1 and t1"));
    holds(
        "P = [x^2 + y^3 - 1, x*y - 2]",
        &["cayley(P, hide = x) == cayley(system(P, [y, x]))", "cayley(P, hide = x).hidden == x"],
    );
}

#[test]
fn the_floating_construction_is_its_own_computation_of_the_same_size() {
    for (basis, bits) in [("monomial", 53), ("chebyshev", 24), ("legendre", 100)] {
        let setup = format!(
            "P = system(random_system(3, 3).polynomials/7, basis = {basis})\n\
             once = subs(float(cayley(P), bits = {bits}), x3 = 1/2); always = subs(cayley(float(P, bits = {bits})), x3 = 1/2)"
        );
        holds(
            &setup,
            &[
                "size(once) == size(always)",
                "once != always",
                &format!("norm(once - always) < 100*2^-{bits}*norm(once)"),
            ],
        );
    }
}

#[test]
fn chebyshev_floats_keep_their_digits_at_high_degree() {
    let setup = "T(k, z) = phi(chebyshev, k, z)\n\
                 P = system([T(32, x) + T(5, x)*T(28, y) + 1/7, T(31, x)/3 + x*T(30, y)], [x, y], basis = chebyshev)\n\
                 wanted = subs(cayley(P), y = 4/5)";
    holds(setup, &["norm(subs(cayley(float(P)), y = 4/5) - wanted) < 1e-12*norm(wanted)"]);
}

#[test]
fn coefficients_too_long_for_machine_words_scale_the_matrix() {
    holds(
        "P = random_system(3, 2).polynomials",
        &[
            "cayley(10^4*P) == 10^12*cayley(P)",
            "cayley(10^9*P) == 10^27*cayley(P)",
            "cayley(10^20*P) == 10^60*cayley(P)",
        ],
    );
}

#[test]
fn linear_algebra() {
    holds(
        "M = [1, 2, 3; 2, 4, 6; 1, 0, x]",
        &["rank(M) == 2", "M*nullspace(M)[1] == [0, 0, 0]", "det(M) == 0", "inv([1, x; 0, 2]) == [1, -x/2; 0, 1/2]"],
    );
    holds("M = float([1, 2; 2, 4])", &["rank(M) == 1", "norm(M*nullspace(M)[1]) < 1e-14", "abs(norm(M) - 5) < 1e-14"]);
    holds(
        "Q = orthogonal(7, seed = 3)",
        &["Q*transpose(Q) == identity(7)", "min([abs(Q[i, j]) for i in 1..7 for j in 1..7]) > 0"],
    );
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_matrix_expands_to_the_defining_determinant(p in dense(XYZ, 2), q in dense(XYZ, 1), r in dense(XYZ, 3), basis in basis(), full: bool) {
        let setup = format!(
            "{basis}; P = [{p}, {q} + im*x, {r}]; R = cayley(P, basis = B, full = {full})\n\
             at(labels, a, b) = [phi(B, label[1], a)*phi(B, label[2], b) for label in labels]\n\
             f = dot(at(R.row_labels, s1, s2), R*at(R.column_labels, t1, t2))\n\
             rows = [subs(P, x = s1, y = s2), subs(P, x = t1, y = s2), subs(P, x = t1, y = t2)]"
        );
        holds(&setup, &["f == cayley_function(P)", "f*(s1 - t1)*(s2 - t2) == det(rows)"]);
    }

    #[test]
    fn linear_systems_give_cramers_rule(p in dense(XYZ, 1), q in dense(XYZ, 1), r in dense(XYZ, 1)) {
        let setup = format!("P = [{p}, {q}, {r}]; A = jacobian(P); b = subs(P, x = 0, y = 0, z = 0)");
        holds(&setup, &["cayley_function(P) == det([[A[i, 1], A[i, 2], b[i]] for i in 1..3]) + z*det(A)"]);
    }

    #[test]
    fn resultants_are_multiplicative(f in dense(XY, 1), g in dense(XY, 3), h in dense(XY, 2), factor in prop::sample::select(&["1", "w", "sqrt(2)"][..])) {
        let setup = format!("f = {f}; g = {g}; h = {h} + {factor}*x");
        holds(&setup, &["resultant(f*g, h, x) == resultant(f, h, x)*resultant(g, h, x)", "resultant(g, h, x) == det(sylvester(system([g, h], [x, y])))"]);
    }

    #[test]
    fn a_planted_root_gives_eigenvectors_and_the_jacobian(p in dense(XY, 3), q in dense(XY, 2), a in fraction(), b in fraction(), basis in basis()) {
        for (matrix, hide, value) in [("cayley", "y", &b), ("sylvester", "y", &b), ("sylvester", "x", &a)] {
            let setup = format!(
                "{basis}; at(v) = subs(v, x = {a}, y = {b}); P = [{p}, {q}]; P = P - at(P)\n\
                 R = {matrix}(P, basis = B, hide = {hide}); V = eigenvectors(R, [{a}, {b}]); M = subs(R, {hide} = {value})"
            );
            let sign = if hide == "x" { "-" } else { "" };
            holds(&setup, &["M*V.right == 0*V.left", "V.left*M == 0*V.right", &format!("rayleigh(R, [{a}, {b}]) == {sign}det(at(jacobian(P)))")]);
        }
    }

    #[test]
    fn so_it_does_in_three_unknowns(p in dense(XYZ, 2), q in dense(XYZ, 2), r in dense(XYZ, 3), a in fraction(), basis in basis()) {
        let setup = format!(
            "{basis}; root = [{a}, 2, -1/2]; at(v) = subs(v, x = root[1], y = root[2], z = root[3]); P = [{p}, {q}, {r}]; P = P - at(P)\n\
             R = cayley(P, basis = B); V = eigenvectors(R, root); M = subs(R, z = root[3])"
        );
        holds(&setup, &["M*V.right == 0*V.left", "V.left*M == 0*V.right", "rayleigh(R, root) == det(at(jacobian(P)))"]);
    }

    #[test]
    fn clenshaw_gives_value_derivative_and_quotient(p in dense(&["x"], 7), a in fraction(), basis in basis()) {
        let setup = format!("{basis}; p = {p}; C = clenshaw(p, x, at = {a}, basis = B); c = coeffs(p, x, basis = B)");
        holds(&setup, &[
            &format!("C.value == subs(p, x = {a}) and C.derivative == subs(diff(p, x), x = {a})"),
            "divided_difference(p, x, y, basis = B)*(x - y) == p - subs(p, x = y)",
            "sum([c[k + 1]*phi(B, k, x) for k in 0..7]) == p",
        ]);
    }
}
