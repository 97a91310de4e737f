use proptest::prelude::*;

use crate::support::*;

/// The multiplicities in ascending order, and the number of real roots.
#[track_caller]
fn outcome(system: &str) -> (Vec<u64>, usize) {
    let solution = json(&format!("solve({system})"));
    assert_eq!(solution["complete"], true);
    let roots = solution["roots"].as_array().unwrap();
    let mut multiplicities: Vec<_> = roots.iter().map(|root| root["multiplicity"].as_u64().unwrap()).collect();
    multiplicities.sort();
    (multiplicities, roots.iter().filter(|root| root["real"] == true).count())
}

#[test]
fn three_outcomes() {
    for (system, dimension) in [
        ("[x*y - 1, x*y - 2]", -1),
        ("[x - 1, y, x + y]", -1),
        ("[x + y + z]", 2),
        ("[x*z, y*z, z*(z - 1)]", 2),
        ("system([0], [x])", 1),
        ("[x^2 - y, x*y - 1]", 0),
    ] {
        holds("", &[&format!("solve({system}).dimension == {dimension} and count({system}).dimension == {dimension}")]);
    }
    holds("C = count([x^3 - y^2, y^2*(y - 1)])", &["[C.distinct, C.total] == [4, 9]"]);
}

#[test]
fn the_proof_is_no_more_than_was_done() {
    holds(
        "",
        &[
            "solve(random_system(3, 2)).proof == \"bound\"",
            // One root, which is the mixed volume.
            "solve([x*y - 1, x^2*y - 3]).proof == \"bound\"",
            "solve([x^2, y - x]).proof == \"exact\"",
            // The conics share a point at infinity, so that no bound is reached.
            "solve([x^2 - y^2 + x - 3, x^2 + x*y - 2y^2 + y - 5]).proof == \"exact\"",
            "solve([x^2 - y^2 + z - 3, x^2 + x*y - 2y^2 + y - 5, z^2 + x*y - x^2 + x - 7]).proof == \"modular\"",
        ],
    );
}

#[test]
fn hard_scales_and_clusters() {
    assert_eq!(outcome("[(x - 2)^2 + 1e-80, y - x]"), (vec![1; 2], 0));
    assert_eq!(outcome("[(x - 2)^2 - 1e-80, y^2 - x]"), (vec![1; 4], 4));
    assert_eq!(outcome("[1e-500*x^2 - 3, 1e700*y^3 - x]"), (vec![1; 6], 2));
    assert_eq!(outcome("[prod([x - k for k in 1..25]) - 1e-12]"), (vec![1; 25], 25));
    assert_eq!(outcome("[x^30 - 2*(50x - 1)^2]"), (vec![1; 30], 4));
    assert_eq!(outcome("[x*y - 1, 1e-30*x^2 + x - 1]"), (vec![1; 2], 2));
    holds(
        &format!("{}S = solve(subs(P, s = 1e-50))", cluster(4)),
        &["len(S) == 16 and S.complete", "len([r for r in S if r.exact == root]) == 1"],
    );
}

#[test]
fn irrational_and_complex_coefficients() {
    assert_eq!(outcome("[(x - sqrt(2))^2*(x + sqrt(3)), y - x]"), (vec![1, 2], 2));
    assert_eq!(outcome("[(x^2 - 2)*(x - im)^3, y - 1]"), (vec![1, 1, 3], 2));
    assert_eq!(outcome("[x^2 - 2 + im*(y - x), y^2 - 2]"), (vec![1; 4], 2));
    assert_eq!(outcome("[x^2 - 2, y - sqrt(2)*x, x*y - 2*sqrt(2)]"), (vec![1; 2], 2));
    assert_eq!(outcome("[x^2 - 2, x - sqrt(2)]"), (vec![1], 1));
}

#[test]
fn the_radius_holds_at_a_thousand_digits() {
    let setup = "S = solve([x^2 - 2, (y^2 - 3)^2], digits = 1000); r = S.roots[4]; p = exact(r.point)";
    holds(
        setup,
        &[
            "r.radius < 2e-1000",
            "abs(p[1] - sqrt(2)) <= r.radius and abs(p[2] - sqrt(3)) <= r.radius",
            "r.multiplicity == 2",
        ],
    );
}

#[test]
fn rational_roots_are_exact_and_can_be_passed_on() {
    let setup = "P = [x^2 + y^2 - 1, 1.23456789012345*(x - 3/5) + y - 4/5]; S = solve(P)";
    holds(
        setup,
        &[
            "[subs(P, x = r.exact[1], y = r.exact[2]) for r in S] == [[0, 0], [0, 0]]",
            "eigenvectors(cayley(P), S.roots[1]).right == [1, S.roots[1].exact[1]]",
        ],
    );
    holds("r = solve([x^2 + y, y^2 + x]).roots[2]", &["r.exact == [0, 0] and r.radius == 0"]);
}

#[test]
fn regions_select_and_own_up_to_the_boundary() {
    holds(
        "P = [x^2 - 2, y^3 - 1]",
        &["len(solve(P, real = true)) == 2", "len(solve(P, region = [interval(0, 2), disc(0, 2)])) == 3"],
    );
    holds("S = solve([x^2 - 2], region = interval(0, sqrt(2)))", &["len(S) == 1 and not S.roots[1].on_boundary"]);
    holds("S = solve([x^2 - 2, y^3 - x], region = interval(0, sqrt(2)))", &["len(S) == 1 and S.roots[1].on_boundary"]);
    holds("S = solve([x^2 - 1], region = interval(0, 1))", &["len(S) == 1 and not S.roots[1].on_boundary"]);
    assert!(run("solve(float([x - 1/10]))").contains("rationals that they stand for"));
}

#[test]
fn a_limit_leaves_an_incomplete_list_of_what_was_certified() {
    let folder = tempfile::tempdir().unwrap();
    let finished = resrepl(
        folder.path(),
        &["--json", "--limit", "precision=100", "-e", "S = solve([(x^2 - 2)^2*(x - 5), y - x]); [S.complete, len(S)]"],
    );
    assert_eq!((finished.status, finished.out.as_str()), (0, "[false,1]\n"));
    assert!(finished.err.contains("`precision`"));
}

#[test]
fn overdetermined_systems_with_many_roots() {
    assert_eq!(outcome("[x^4 - 2, y^3 - x, (x^4 - 2)*y + (y^3 - x)*x^2, y^12 - 2]"), (vec![1; 12], 2));
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn planted_roots_survive_a_linear_change(
        powers in prop::collection::vec(prop::collection::vec(1..3u64, 1..3), 3),
        offset in fraction(),
        seed in 0..1000,
    ) {
        // Equation i is a product of powers of uᵢ - k - offset, where u = Q·x.
        let factors = |(i, powers): (usize, &Vec<u64>)| (1..).zip(powers).map(|(k, m): (u32, _)| format!("(u[{}] - {k} - {offset})^{m}", i + 1)).collect::<Vec<_>>().join("*");
        let equations: Vec<_> = powers.iter().enumerate().map(factors).collect();
        let setup = format!("Q = orthogonal(3, seed = {seed}); u = Q*[x, y, z]; f = [{}]; S = solve([f[1] + x*f[2], f[2], f[3] - f[1]])", equations.join(", "));
        let planted = |i: usize| powers[i].iter().zip(1u32..);
        let mut conditions = vec![format!("S.complete and len(S) == {}", powers.iter().map(Vec::len).product::<usize>())];
        for ((a, i), (b, j), (c, k)) in planted(0).flat_map(|a| planted(1).flat_map(move |b| planted(2).map(move |c| (a, b, c)))) {
            let root = format!("([{i}, {j}, {k}] + {offset}*[1, 1, 1])*Q");
            conditions.push(format!("[r.multiplicity for r in S if r.real and max(abs(exact(r.point) - {root})) <= r.radius] == [{}]", a * b * c));
        }
        holds(&setup, &conditions.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

#[test]
fn condition_numbers_hold_when_scales_differ_or_equations_are_many() {
    // Two lines at an angle of about ε: the smallest singular value is ε/√(20/9), to first order.
    for (first, e, extra) in [("x^2 + 2e100", "1e-14", ""), ("x^2 + 2", "1e-200", ", 2x^2 + 4")] {
        let setup = format!("S = solve([{first}, y + z - 1, y/3 + (1/3 + {e})*z - 2{extra}])");
        holds(&setup, &[&format!("abs(S.roots[1].cond*{e}/sqrt(20/9) - 1) < 1e-6")]);
    }
    assert_eq!(outcome("[x^2 - 2, y - 1e2000]"), (vec![1; 2], 2));
    assert_eq!(outcome("[(x^60 - 2)^2]"), (vec![2; 60], 2));
}

#[test]
fn a_limit_before_the_count_claims_no_dimension() {
    let folder = tempfile::tempdir().unwrap();
    let finished = resrepl(folder.path(), &["--limit", "degree=3", "-e", "solve((x*y - z)*[x - 1, y - 2, z - 3])"]);
    assert_eq!((finished.status, finished.out.as_str()), (1, ""));
}

#[test]
fn multilinear_systems_have_their_few_roots() {
    // Each equation lacks one unknown and is linear in the others, so the roots are the 9 derangements of four.
    let setup = "c(k) = coeffs(random_system(1, 7, seed = k).polynomials[1], x1)\n\
                 f(c, u, v, w) = dot(c, [1, u, v, w, u*v, u*w, v*w, u*v*w])\n\
                 S = solve([f(c(1), x, y, z), f(c(2), w, y, z), f(c(3), w, x, z), f(c(4), w, x, y)])";
    holds(setup, &["S.complete and len(S) == 9"]);
}
