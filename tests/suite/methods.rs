//! The rivals of the resultants, condition numbers as formulas, and zoom.

use proptest::prelude::*;

use crate::support::*;

const CARD: &str = "P = system([x^2 + s*(3x + 4y)/5, y^2 + s*(3y - 4x)/5], [x, y])\n";

#[test]
fn the_theorem_is_a_formula() {
    holds(
        CARD,
        &["cond(P, [0, 0]) == 1/abs(s)", "cond(cayley(P), [0, 0]) == 1/s^2", "rayleigh(cayley(P), [0, 0]) == s^2"],
    );
    holds(&cluster(3), &["subs(cond(P, root), s = -1/7) == 7"]);
}

#[test]
fn a_formula_for_the_norm_agrees_with_the_numbers() {
    holds(
        "P = system([a*x + y + x^2, x - b*y], [x, y]); k = cond(P, [0, 0])",
        &["abs(float(subs(k, a = 2, b = 5)) - cond(subs(P, a = 2, b = 5), [0, 0])) < 1e-14"],
    );
    refused("cond(system([a*x + y, x + b*y + z, c*z + x], [x, y, z]), [0, 0, 0])", "has no formula");
    refused("cond(system([x^2, a*y], [x, y]), [0, 0])", "infinite");
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn the_eliminant_is_the_monic_resultant(p in dense(&["x", "y"], 2), q in dense(&["x", "y"], 3), basis in basis()) {
        holds(
            &format!("{basis}\np = {p}; q = {q}; r = resultant(p, q, x); P = system([p, q], [x, y], basis = B)"),
            &["det(eliminant(P))*coeffs(r, y)[7] == r", "det(multiplication(P)) == det(eliminant(P))"],
        );
    }
}

#[test]
fn multiplicities_and_parameters_stay_in_the_quotient() {
    holds(
        "",
        &[
            "det(multiplication([(x - 1)^2, y^2 - 2])) == (y^2 - 2)^2",
            "det(eliminant(system([x^2 - a, y^2 - b*x], [x, y]))) == y^4 - a*b^2",
            "det(eliminant([x*y - 1, x*y + x - 3])) == y - 1/2",
        ],
    );
    refused("multiplication([x*y, x*(y - 1)])", "infinitely many");
    refused("multiplication([x*y - 1, x*y - 2])", "no root");
}

#[test]
fn the_rivals_find_the_roots_of_tame_systems() {
    for (system, count) in
        [("random_system(2, 3)", 9), ("[x^2 + y^2 - 5, x^2 - 2y^2 + 2]", 4), ("[x*y - 1, x*y + x - 3]", 1)]
    {
        for matrix in ["multiplication", "eliminant"] {
            holds(
                &format!("A = compare(float_roots({system}, matrix = \"{matrix}\"))"),
                &[&format!("[A.found, A.missed, A.spurious] == [{count}, 0, 0]")],
            );
        }
    }
}

#[test]
fn each_method_loses_what_the_theory_says_and_tracking_does_not() {
    holds(
        &format!(
            "{}W = sweep(P, s = [1e-2, 1e-3], at = root, matrix = \"all\")\n\
             lost = [log10(M.rows[2].eig_cond/M.rows[1].eig_cond) for M in W.methods]",
            cluster(2)
        ),
        &["len(lost) == 5", "abs(lost[1] - 2) < 0.1", "abs(lost[4] - 2) < 0.1", "abs(lost[5] - 3) < 0.1"],
    );
    let table = run(&format!("{}compare(subs(P, s = 1e-5), matrix = \"all\")", cluster(2)));
    assert!(table.lines().any(|line| line.starts_with("path tracking") && line.ends_with("4/0/0")), "{table}");
}

#[test]
fn luck_at_the_origin_is_explained() {
    assert!(run(&format!("{CARD}compare(subs(P, s = 1e-5))")).contains("shift"));
    assert!(run(&format!("{CARD}sweep(P, s = logspace(1e-1, 1e-6, 6), at = [0, 0])")).contains("shift"));
    assert!(!run("compare([x^2 + y^2 - 25, x*y - 12])").contains("shift"));
}

#[track_caller]
fn zoom_finds(setup: &str, system: &str, count: usize) {
    holds(
        &format!("{setup}A = compare(float_roots({system}, zoom = true))"),
        &[&format!("[A.found, A.inaccurate, A.missed, A.spurious] == [{count}, 0, 0, 0]")],
    );
}

#[test]
fn zoom_finds_the_whole_cluster() {
    for (d, sigma) in [(2, "1e-7"), (2, "1e-14"), (3, "1e-4"), (3, "1e-12")] {
        zoom_finds(&cluster(d), &format!("subs(P, s = {sigma})"), 1 << d);
    }
    zoom_finds(&cluster(2), "subs(P, s = 1e-10), matrix = \"sylvester\"", 4);
    zoom_finds(&cluster(2), "subs(P, s = 1e-4), bits = 24", 4);
}

#[test]
fn zoom_takes_several_nested_flat_and_complex_clusters() {
    zoom_finds("", "[((x - 1/3)^2 - 1e-20)*((x - 2)^2 - 1e-18), (y - x/7)^2 - 1e-22]", 8);
    zoom_finds("", "[((x - 1/3)^2 - 1e-10)^2 - 1e-32, (y - 1/5)^2 - 1e-10*(x - 1/3)]", 8);
    zoom_finds("", "[(x + y - 1/3)^3 - 1e-24, x^2 - y - 2]", 6);
    zoom_finds("", "[(x^2 + 1)^2 - 1e-20, (y - x/3)^2 - 1e-20]", 8);
}

#[test]
fn zoom_changes_nothing_where_there_is_no_cluster() {
    assert_eq!(
        json("float_roots(random_system(2, 5), zoom = true).roots"),
        json("float_roots(random_system(2, 5)).roots")
    );
}
