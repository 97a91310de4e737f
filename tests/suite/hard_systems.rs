//! `solve` one step away from dense square systems with simple roots.

use proptest::prelude::*;
use resrepl::session::{Event, Session};

use crate::support::*;

#[test]
fn one_huge_root_does_not_hide_the_others() {
    holds("S = solve((x^100 + 1)*(x + 10^310), real = true)", &["len(S) == 1 and S[1].exact == [-10^310]"]);
    holds(
        "",
        &[
            "len(solve((x^80 - 10^-200)*(x + 10^50))) == 81",
            "len(solve(prod([x - k for k in 1..50])*(x + 10^75))) == 51",
        ],
    );
}

/// Paths from different cells that meet on the way would leave roots missing, and the count to primes.
#[test]
fn one_polyhedral_homotopy_reaches_the_mixed_volume() {
    let sums = "[sum([prod([x[1 + i + j - 6*(if i + j > 5 { 1 } else { 0 })] for j in 0..k - 1]) for i in 0..5]) for k in 1..5]";
    let code = format!("S = solve(append({sums}, prod([x[i] for i in 1..6]) - 1)); [len(S), S.proof]");
    let (events, outcome) = execute(&Session::default(), &code);
    outcome.unwrap();
    let begins_tracking =
        |event: &&Event| matches!(event, Event::Progress(p) if (p.stage, p.done) == ("tracking paths", 0));
    assert_eq!(events.iter().filter(begins_tracking).count(), 1);
    assert_eq!(run(&code), "[156, \"bound\"]");
}

/// The number of roots of each multiplicity, from 1 up.
#[track_caller]
fn has(system: &str, counts: &[usize], proof: &str) {
    holds(
        &format!("S = solve({system}); C = count({system})"),
        &[
            &format!("[len([r for r in S.roots if r.multiplicity == m]) for m in 1..{}] == {counts:?}", counts.len()),
            &format!("S.complete and len(S) == {} and C.distinct == len(S)", counts.iter().sum::<usize>()),
            &format!("S.proof == \"{proof}\""),
        ],
    );
}

#[test]
fn powers_blocks_and_linear_unknowns_are_seen_at_sight() {
    holds("S = solve([x^100, (y - 1)^30])", &["S.roots[1].multiplicity == 3000", "S.roots[1].exact == [0, 1]"]);
    holds(
        "",
        &[
            "count([x[2k]*x[2k + 1] for k in 1..30]).dimension == 30",
            "count([x[k]*x[k + 1] for k in 1..59]).dimension == 30",
        ],
    );
    holds("", &["count([x[k]^2 - k for k in 1..40]).distinct == 2^40"]);
    has("[(x^2 - 2)^2*(x - 5), y^3 - 7]", &[3, 6], "exact");
    holds(
        "S = solve([y - x^2, z - x*y - 1, z^2 - 81], real = true)",
        &["S.distinct == 6", "len(S) == 2", "S.roots[2].exact == [2, 4, 9]"],
    );
}

#[test]
fn the_condition_number_is_the_given_systems_after_every_simplification() {
    for system in
        ["[y - 3x^2, y^2 - x - 5]", "[(x - 2)^2*(x^2 - y), 7y^2 + x*y - 3]", "[5x^2 - 7, y^3/9 - 1]", "[x^3 - 5x]"]
    {
        holds(
            &format!("P = system({system})"),
            &["max([abs(r.cond/cond(P, r) - 1) for r in solve(P).roots if r.multiplicity == 1]) < 1e-6"],
        );
    }
}

#[test]
fn roots_that_several_factors_share_add_their_multiplicities() {
    has("[(x^2 - 2)^2*(y - x), y^2 + x*y - 4]", &[0, 2, 2], "modular");
    has("[x^2*(x - y), y^3*(x + y - 2)]", &[1, 1, 0, 0, 0, 0, 0, 0, 1], "modular");
}

#[test]
fn multiple_and_overdetermined_roots_are_found_however_they_are_disguised() {
    let pair = "f = random_system(2, 4).polynomials[1]; g = random_system(2, 5).polynomials[2]\n";
    for (system, multiplicity) in [
        ("[f^2, g]", 2),
        ("[f^2 + x1*g, g]", 2),
        ("[f, g, x1*f + x2^2*g]", 1),
        ("[x1*f + g, (x1 + 1)*f + x2*g, x2*f - (x1 + 7)*g]", 1),
    ] {
        holds(
            &format!("{pair}S = solve({system}); T = solve([f, g])"),
            &[
                &format!("S.complete and [r.multiplicity for r in S.roots] == [{multiplicity} for k in 1..20]"),
                "max([abs(S.roots[k].point[j] - T.roots[k].point[j]) for k in 1..20 for j in 1..2]) < 1e-13",
            ],
        );
    }
}

#[test]
fn sparse_systems_are_proved_complete_by_the_mixed_volume() {
    // Kushnirenko's theorem: twice the area of the common triangle.
    let system = "[3x^11*y^2 + 5x^3*y^13 - 7, 2x^11*y^2 - x^3*y^13 + 9]";
    has(system, &[137], "bound");
    holds(
        "",
        &[
            &format!("bezout({system}).mixed_volume == 137"),
            "bezout(system([a*x*y - 1, x*y + x - b], [x, y])).mixed_volume == 1",
        ],
    );
    assert!(run(&format!("solve({system}, real = true)")).contains("mixed volume"));
}

#[test]
fn sparse_systems_keep_their_roots_with_zero_coordinates() {
    // Six on each axis, and then x⁶y⁶ = 1 with x⁶ + y⁶ = 3.
    holds(
        "S = solve([x*y*(x^6*y^6 - 1), x^6 + y^6 - 3])",
        &["S.complete", "len(S) == 84", "len([r for r in S.roots if r.point[1] == 0]) == 6"],
    );
}

#[test]
fn one_unknown_may_be_long_ill_conditioned_or_crowded() {
    holds(
        "S = solve(phi(chebyshev, 151, x))",
        &[
            "max([abs(S.roots[k].point[1] + float(cos((2k - 1)*pi/302))) for k in 1..151]) < 1e-15",
            "S.roots[76].exact == [0]",
        ],
    );
    holds("", &["[r.exact[1] for r in solve(prod([x - k for k in 1..80])).roots] == [k for k in 1..80]"]);
    holds("S = solve((x - 3)*(x^700 + x + 1))", &["len(S) == 701", "S.roots[1].exact == [3]"]);
    holds("S = solve((x - 1)^2 - 2e-2000)", &["abs((S.roots[2].point[1] - 1)^2/2e-2000 - 1) < 1e-2"]);
    // Mignotte's polynomial has two real roots that agree to 42 digits.
    holds("", &["len(solve(x^40 - 2*(100x - 1)^2, real = true)) == 4"]);
}

#[test]
fn real_roots_alone_are_those_among_all() {
    for p in
        ["random_system(1, 300)", "x^201 - x", "(x^2 - 2)^3*(x^150 - 3x + 1)", "phi(legendre, 100, x)", "x^200 + 1"]
    {
        holds(
            &format!("A = solve({p}); R = solve({p}, real = true); all = [r for r in A.roots if r.real]"),
            &[
                "R.complete and R.distinct == A.distinct",
                "[[r.point, r.multiplicity] for r in R.roots] == [[r.point, r.multiplicity] for r in all]",
            ],
        );
    }
}

#[test]
fn isolated_roots_are_listed_beside_curves() {
    let isolated = |system: &str, expected: &str| {
        holds(
            &format!("S = solve({system})"),
            &[
                "S.dimension > 0 and len(S.roots) == 0",
                &format!("[[r.exact, r.multiplicity] for r in S.isolated] == {expected}"),
            ],
        );
    };
    isolated("[x*(x - 1), x*(y - 2)]", "[[[1, 2], 1]]");
    isolated("[(y - x^2)*(x - 1)*(x - 3)^2, (y - x^2)*(y - 1)]", "[[[3, 1], 2]]");
    isolated("[x^2, x*y]", "[]");
    isolated("[x*(x - 1), x*y, x*z, y*z*(x - 1)]", "[[[1, 0, 0], 1]]");
    isolated("[x*(x^2 - 4), x*(y - 2), x > 0 - 1]", "[[[2, 2], 1]]");
    isolated("[x*(x - 1), x*(y - 2), z^2]", "[[[1, 2, 0], 2]]");
}

#[test]
fn a_limit_on_the_isolated_roots_leaves_the_dimension() {
    let code = "S = solve([(x^9 + y^9 - 1)*(x^8 - y), (x^9 + y^9 - 1)*(y^8 - x - 1)]); S.dimension";
    let finished = resrepl(&std::env::temp_dir(), &["--limit", "matrix=60", "-e", code]);
    assert!(finished.out == "1\n" && finished.err.contains("isolated roots is not complete"), "{}", finished.err);
}

proptest! {
    #![proptest_config(seeded(12))]

    /// A common factor adds a curve, and takes away only the roots that lie on it.
    #[test]
    fn a_common_factor_leaves_the_other_roots_isolated(f in dense(&["x", "y"], 2), g in dense(&["x", "y"], 3), h in dense(&["x", "y"], 2)) {
        holds(
            &format!("f = {f}; g = {g}; h = {h}; S = solve([f*h, g*h]); T = solve([f, g], nonzero = [h])"),
            &["S.dimension == 1", "len(S.isolated) == len(T)", "max([abs(S.isolated[k].point[1] - T.roots[k].point[1]) for k in 1..len(T)]) < 1e-12"],
        );
    }
}
