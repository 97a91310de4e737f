use crate::support::*;

#[track_caller]
fn finds_all(call: &str, count: usize) {
    holds(
        &format!("A = compare(float_roots({call}))"),
        &[&format!("[A.found, A.inaccurate, A.missed, A.spurious] == [{count}, 0, 0, 0]")],
    );
}

#[test]
fn the_plain_method_works_on_a_generic_system_in_any_basis() {
    for options in [
        "",
        ", basis = chebyshev",
        ", basis = legendre, matrix = \"sylvester\"",
        ", matrix = \"macaulay\", hide = x1",
        ", bits = 120",
    ] {
        holds(
            &format!("A = compare(float_roots(random_system(2, 3), plain = true{options}))"),
            &["len(A.roots) == 9", "max([r.error for r in A.roots]) < 1e-6"],
        );
    }
}

#[test]
fn the_remedies_find_every_root() {
    finds_all("random_system(2, 7)", 49);
    finds_all("random_system(3, 3)", 27);
    finds_all("random_system(4, 2)", 16);
    finds_all("random_system(3, 2), matrix = \"macaulay\"", 8);
    finds_all("[x + y + z, x*y + y*z + z*x, x*y*z - 1]", 6);
    finds_all("[(x/1e6)^3 + 1e6*y - 2, (1e6*y)^3 - x/1e6 + 1/2]", 9);
    finds_all("[x*y - 1, x^2*y + im*x - 2]", 1);
    finds_all("[x^5 - x - 1]", 5);
}

#[test]
fn shared_coordinates_need_mixing_or_recovery() {
    let system = "[x^2 + y^2 - 5, x^2 - 2y^2 + 1]";
    holds("", &[&format!("compare(float_roots({system}, plain = true)).found < 4")]);
    finds_all(&format!("{system}, recover = false"), 4);
    finds_all(&format!("{system}, mix = false"), 4);
}

#[test]
fn a_tight_cluster_defeats_them() {
    holds(&format!("{}F = float_roots(subs(P, s = 1e-10))", cluster(3)), &["compare(F).missed > 4", "not F.certified"]);
}

#[test]
fn subdivision_finds_a_grid_of_known_roots_once_each() {
    let zeros = |n: u32| (0..n).map(move |k| (f64::from(2 * k + 1) * std::f64::consts::PI / f64::from(2 * n)).cos());
    let code = "T(k, z) = phi(chebyshev, k, z); float_roots([T(25, (x + y)/2), T(21, (x - y)/2)], real = true, region = interval(-1, 1))";
    let wanted: Vec<_> = zeros(25)
        .flat_map(|u| zeros(21).map(move |v| [u + v, u - v]))
        .filter(|p| p[0].abs().max(p[1].abs()) <= 1.0)
        .collect();
    let result = json(code);
    let found: Vec<_> = result["roots"]
        .as_array()
        .unwrap()
        .iter()
        .map(|root| [0, 1].map(|k| root["point"][k]["re"].as_f64().unwrap()))
        .collect();
    assert_eq!(found.len(), wanted.len());
    assert!(wanted.iter().all(|p| found.iter().any(|q| (p[0] - q[0]).hypot(p[1] - q[1]) < 1e-13)));
}

#[test]
fn subdivision_takes_other_boxes_and_roots_on_edges() {
    finds_all("[x^2 - 9, y^3 - x*y], real = true, region = [interval(-3, 3), interval(-1, 5)]", 3);
    finds_all("[phi(chebyshev, 20, y), x + 0.004849834917525], real = true, region = interval(-1, 1)", 20);
    finds_all("[phi(chebyshev, 20, x), y - 1/2], real = true, region = interval(-1, 1)", 20);
}
