//! `float_roots` in a box, and `approximate`.

use std::f64::consts::PI;

use crate::support::*;

#[test]
fn a_root_at_a_kink_is_found() {
    let setup = "F = float_roots([x + abs(y) - 1, x - 1], real = true, region = interval(-2, 2))";
    holds(setup, &["round([root.point for root in F], 9) == [[1, 0]]"]);
}

fn call(system: &str, from: &str, to: &str) -> String {
    format!("F = float_roots({system}, real = true, region = interval({from}, {to}))\n")
}

/// `solve` is the judge, and the count is known beforehand.
#[track_caller]
fn finds(system: &str, from: &str, to: &str, count: usize) {
    holds(
        &format!("{}A = compare(F)", call(system, from, to)),
        &[&format!("[len(F), A.found, A.missed, A.spurious, len(F.unresolved)] == [{count}, {count}, 0, 0, 0]")],
    );
}

/// In one unknown, on [-1, 1].
#[track_caller]
fn has_roots(formula: &str, roots: &[&str]) {
    let near = (1..).zip(roots).map(|(k, root)| format!("abs(F.roots[{k}].point[1] - float({root})) < 1e-9"));
    let conditions: Vec<_> = [format!("len(F) == {}", roots.len())].into_iter().chain(near).collect();
    holds(&call(&format!("[{formula}]"), "-1", "1"), &conditions.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn formulas_in_one_two_and_three_unknowns() {
    finds("[sin(100x)]", "-1", "1", 63);
    finds("[sin(3*(x + y)), sin(3*(x - y))]", "-1", "1", 5);
    finds("[sin(4x), sin(4*(y - x/100)), z - x*y]", "-1", "1", 9);
}

#[test]
fn an_equation_may_be_tiny_in_part_of_the_box() {
    finds("[exp(40x)*sin(10x), y - x/3]", "-1", "1", 7);
    finds("[prod([x - k for k in 1..20]), y - x]", "0", "21", 20);
}

#[test]
fn a_spike_between_the_samples_is_seen() {
    finds("[exp(-1e6*(x - 0.3)^2) - 1/2]", "-1", "1", 2);
}

#[test]
fn poles_are_no_roots_and_edges_and_kinks_may_be() {
    has_roots("1/x", &[]);
    has_roots("tan(3x)", &["0"]);
    has_roots("sqrt(x)", &["0"]);
    has_roots("abs(x - 1/3)", &["1/3"]);
    has_roots("sin(x) - x", &["0"]);
    has_roots("x*log(x)", &["1"]);
}

#[test]
fn nearly_dependent_equations_keep_their_root() {
    finds("[sin(x + y), sin(x + y) + 1e-12*(x - y - 1/3)]", "-1", "1", 1);
}

#[test]
fn conditions_are_kept() {
    finds("[sin(5x) = y, y = 0, x > 0]", "-1", "1", 1);
}

#[test]
fn a_curve_of_roots_is_reported_as_unresolved() {
    holds(&call("[sin(x + y), sin(2x + 2y)]", "-1", "1"), &["len(F.unresolved) > 0"]);
}

#[test]
fn a_grid_of_high_degree_is_found_as_a_formula() {
    let zeros: Vec<f64> = (0..30).map(|k| (f64::from(2 * k + 1) * PI / 60.0).cos()).collect();
    let pairs = zeros.iter().flat_map(|u| zeros.iter().map(move |v| (u, v)));
    let inside = pairs.filter(|&(u, v)| (u + 2.0 * v).abs().max((2.0 * u - v).abs()) <= 5.0 / 3.0).count();
    let grid = call("[cos(30acos((x + 2y)/3)), cos(30acos((2x - y)/3))]", "-1", "1");
    holds(&grid, &[&format!("len(F) == {inside}")]);
}

#[test]
fn an_approximation_matches_on_its_own_box() {
    holds(
        "p = approximate(exp(x), region = interval(2, 5)); q = approximate(cos(x*y), region = interval(-1, 1))",
        &[
            "abs(subs(p, x = 3) - 20.085536923187668) < 1e-12",
            "abs(subs(q, x = 1, y = 1) - 0.5403023058681398) < 1e-14",
        ],
    );
    holds("", &["max_degree(approximate(exp(x), region = interval(-1, 1), degree = 3)) == 3"]);
    refused("approximate(abs(x), region = interval(-1, 1))", "kink");
    refused("approximate(log(x), region = interval(-1, 1))", "no finite real value");
}
