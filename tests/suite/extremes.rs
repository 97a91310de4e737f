//! Numbers at the edge of what floats can hold or tell apart.

use proptest::prelude::*;

use crate::support::*;

const NEAR: &str = "near(a, b) = abs(exact(a) - b) <= 1e-9*abs(b)\n\
                    has(values, z) = len([v for v in values if near(v, z)]) == 1\n";

#[test]
fn a_close_pair_beside_a_far_root_is_separated() {
    holds(
        "S = solve([((x - 3/11)^2 + 1e-72)*(x + 2)]); T = solve([((x - y)^2 - 3e-68)*(x - 4), y^2 - 3])",
        &["S.complete and [r.real for r in S] == [true, false, false]", "T.complete and len(T) == 6"],
    );
}

#[test]
fn large_eigenvalues_are_finite() {
    holds(&format!("{NEAR}E = eig([3, 1; 0, 1e20])"), &["E.infinite == 0", "has(E.values, 3) and has(E.values, 1e20)"]);
    for solver in ["qz", "aberth"] {
        let setup = format!(
            "{NEAR}roots = [1e-30, -2e-9, 3, 5e17, -1e40]; p = prod([x - r for r in roots])\n\
             E = eig(matrix_polynomial([p;], x), solver = \"{solver}\"); F = float_roots([p], solver = \"{solver}\")"
        );
        holds(
            &setup,
            &[
                "[r for r in roots if has(E.values, r)] == roots",
                "[r for r in roots if has([f.point[1] for f in F], r)] == roots",
            ],
        );
    }
}

#[test]
fn zeros_beside_a_large_value_are_zeros_and_none_is_invented() {
    for solver in ["qz", "aberth"] {
        let setup = format!(
            "{NEAR}values(M) = eig(float(matrix_polynomial(M, x)), solver = \"{solver}\").values\n\
             v = values([2x^3 + 4e-21*x^4;]); w = values([4x - 1, 0; 3x, 7e9*x^2])"
        );
        holds(&setup, &["has(v, -5e20) and v[2..4] == [0, 0, 0]", "len(w) == 3 and w[1..2] == [0, 0] and has(w, 1/4)"]);
    }
    holds(&format!("{NEAR}F = float_roots([2x^2 + 4e-21*x^3])"), &["len(F) == 2 and F[2].point == [0]"]);
    holds(
        "E = eig(float(matrix_polynomial([4e-8*x^4 + 7x^3 - 5x - 500;], x), bits = 24))",
        &["abs(E.values[1]/1.75e8 + 1) < 1e-5"],
    );
}

#[test]
fn graded_matrices_may_be_singular() {
    for (matrix, solver) in [("M", "qz"), ("M", "aberth"), ("float(M)", "qz")] {
        for value in ["1e-25", "1e14", "1e30"] {
            let setup =
                format!("{NEAR}M = [x - 2, 0; 1, x - {value}; 3x - 6, 0]; E = eig({matrix}, solver = \"{solver}\")");
            holds(&setup, &[&format!("len(E.values) == 2 and has(E.values, 2) and has(E.values, {value})")]);
        }
    }
}

#[test]
fn a_solver_that_works_in_a_region_owns_up_to_what_it_lost() {
    for options in ["solver = \"det\"", "solver = \"contour\", region = disc(0, 1e21)"] {
        let code = format!("{NEAR}E = eig([1, 0; 0, 1e20], {options}); assert(has(E.values, 1) or E.doubtful > 0)");
        run(&code);
    }
    holds(
        "E = eig(matrix_polynomial([(x - 1/3)^6;], x), region = interval(0, 1))",
        &["len(E.values) == 6 and E.doubtful == 0"],
    );
}

#[test]
fn an_eigenvalue_beyond_doubles_is_given_with_a_note() {
    let code = format!("{NEAR}E = eig(float(matrix_polynomial([1e-200*x - 1e200;], x))); assert(has(E.values, 1e400))");
    assert!(run(&code).contains("would overflow"));
}

#[test]
fn rebuilt_systems_keep_their_unknowns_basis_and_region() {
    holds(
        "P = system([x - s], [x, y], basis = legendre, region = [interval(0, 2), disc(1, 3)])\n\
         setting(Q) = [Q.variables, Q.basis, Q.region]",
        &[
            "setting(shift(P, [1, 1])) == setting(P)",
            "setting(subs(P, s = 2)) == setting(P)",
            "setting(subs(P, y = y + x)) == setting(P)",
            "setting(exact(float(P))) == setting(P)",
            "setting(system(P, [y, x])) == [[y, x], legendre, [disc(1, 3), interval(0, 2)]]",
            "solve(shift(subs(P, s = 0), [3, 4])).dimension == 1",
        ],
    );
}

#[test]
fn a_wide_region_holds_only_what_lies_in_it() {
    holds(
        "values(p, region) = len(eig(matrix_polynomial([p;], x), region = region).values)",
        &[
            "values((x + 3)*(x - 5), interval(0, 1e12)) == 1",
            "values(x^2 + 4, interval(-1e12, 1e12)) == 0",
            "values(x*(x + 1), disc(1e12, 1e12)) == 1",
            "len(float_roots([x + 2, y - 3], region = interval(0, 1e20))) == 0",
            "len(float_roots([x^2 + 4, y - 3], real = true, region = interval(-1e9, 1e9))) == 0",
            "len(float_roots([x^2 - 4, y - 3], real = true, region = interval(-1e9, 1e9))) == 2",
        ],
    );
}

#[test]
fn linear_algebra_neither_underflows_nor_overflows_on_the_way() {
    holds(
        &format!(
            "{NEAR}M = float([1e-250, 0, 0; 0, 2e-250, 0; 0, 0, 1e300]); N = float([1e300, 1e300; -1e300, 1e300])"
        ),
        &["near(det(M), 2e-200)", "near(det(N), 2e600)", "near(inv(N)[1, 1], 5e-301)", "rank(N) == 2"],
    );
    assert!(run("float(1e-400*x + 1)").contains("underflows"));
}

#[test]
fn floats_that_lose_the_matrix_give_a_verdict_with_its_cause() {
    let setup = "C = compare([x^2 - 2e400, y - x])";
    holds(setup, &["len(C.roots) == 2", "C.out_of_range == \"underflow\"", "C.roots[1].exact.verdict == \"accurate\""]);
    assert!(run(&format!("{setup}; C")).contains("underflow"));
    holds("C = compare([x^2 - 2e-400, y - x])", &["[r.floating.verdict for r in C] == [\"missed\", \"missed\"]"]);
}

#[test]
fn a_short_fraction_is_recognized_beside_a_long_integer() {
    holds(
        "r = 10^25 + 2/7654321; S = solve([x - r, y^110 - 1], real = true)",
        &["[root.exact for root in S] == [[r, -1], [r, 1]]"],
    );
}

fn exponent() -> impl Strategy<Value = i32> {
    prop_oneof![Just(-200), Just(0), Just(200), -200..200]
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn solve_separates_planted_pairs_at_any_scale(
        centre in fraction(), gap in 5..90, is_real: bool, [a, b, c] in [exponent(), exponent(), exponent()],
    ) {
        let sign = if is_real { "-" } else { "+" };
        let setup = format!(
            "u = x/1e{a}; v = y/1e{b}; pair(t) = (t - {centre})^2 {sign} 3e-{gap}\n\
             S = solve([1e{c}*pair(u)*(u - 11)]); T = solve([1e{c}*pair(u + v)*(u - 11), v^2 - 2])\n\
             reals(R) = len([r for r in R if r.real])"
        );
        let real = if is_real { 3 } else { 1 };
        holds(&setup, &[
            &format!("S.complete and len(S) == 3 and reals(S) == {real}"),
            &format!("T.complete and len(T) == 6 and reals(T) == 2*{real}"),
            &format!("len([r for r in S if r.exact == [11e{a}]]) == 1 or {a} < -12"),
        ]);
    }

    #[test]
    fn eig_finds_planted_values_at_any_scale(
        [a, b, row, column] in [exponent(), exponent(), exponent(), exponent()], gap in 1..5,
        solver in prop::sample::select(&["qz", "aberth"][..]),
    ) {
        let setup = format!(
            "{NEAR}roots = [1e{a}, 1e{a}*(1 + 1e-{gap}), -3e{b}, 7e{b}]; f = [x - r for r in roots]\n\
             M = [1e{row}, 0; 0, 1]*[f[1]*f[2], 0; 0, f[3]*f[4]]*[0, 1; 1e{column}, 0]\n\
             E = eig(matrix_polynomial(M, x), solver = \"{solver}\")"
        );
        holds(&setup, &["[len(E.values), E.infinite, E.unconverged] == [4, 0, 0]", "[r for r in roots if has(E.values, r)] == roots"]);
    }

    #[test]
    fn float_roots_finds_planted_roots_at_any_scale([a, b, c, d] in [exponent(), exponent(), exponent(), exponent()], gap in 1..5) {
        let setup = format!(
            "{NEAR}u = x/1e{a}; v = y/1e{b}; roots = [1, 1 + 1e-{gap}, -2]\n\
             F = float_roots([1e{c}*prod([u - r for r in roots]), 1e{d}*(v - u - 4)])\n\
             found(r) = has([f.point[1] for f in F], r*1e{a}) and has([f.point[2] for f in F], (r + 4)*1e{b})"
        );
        holds(&setup, &["len(F) == 3", "[r for r in roots if found(r)] == roots"]);
    }

    #[test]
    fn compare_is_blind_to_the_scale_of_equations_and_accounts_for_that_of_unknowns(
        [a, c, d] in [exponent(), exponent(), exponent()], gap in 1..5,
    ) {
        let setup = format!(
            "P = [(x - 1)*(x - 1 - 1e-{gap}), y - x - 4]; verdicts(C) = [[r.exact.verdict, r.floating.verdict] for r in C]\n\
             Q = [1e{c}*P[1], 1e{d}*P[2]]; C = compare(subs(Q, x = x/1e{a}, y = y/1e{a}))\n\
             misses(C) = len([v for pair in verdicts(C) for v in pair if v == \"missed\"])"
        );
        holds(&setup, &[
            "len(compare(Q).roots) == 2 and misses(compare(Q)) == 0",
            "len(C.roots) == 2 and (misses(C) == 0 or C.out_of_range == \"underflow\" or C.out_of_range == \"overflow\")",
        ]);
    }
}
