use crate::support::*;

#[test]
fn condition_numbers_are_right_at_any_size() {
    // At (1/3, …) the Vandermonde vectors have squared length (1 + 1/9)^(d - 1).
    let setup = format!("{}E = subs(P, s = 1e-20); near = solve(E).roots", cluster(3));
    holds(&setup, &["abs(cond(E, root)/1e20 - 1) < 1e-14", "abs(cond(cayley(E), root)/(1e60*(10/9)^2) - 1) < 1e-14"]);
    holds(
        &setup,
        &[
            "max([abs(cond(E, r)/r.cond - 1) for r in near]) < 1e-6",
            "abs(cond(float(cayley(E)), root)/(1e60*(10/9)^2) - 1) < 1e-14",
        ],
    );
    assert_eq!(
        run("P = [(x^2 - 2)^2, y - 1]; cond(P, solve(P).roots[1]); cond(cayley([x^2 - y, y + x^3]), [0, 0])"),
        "≈ inf\n≈ inf"
    );
    refused("cond([x^2 - 2, y], [3/2, 0])", "residual 1/4");
}

#[test]
fn relative_condition_numbers_use_the_region() {
    // |x² - 1/4| is at most 3/4 on [-1, 1], and 17/4 on the disc of radius 2.
    holds(
        "",
        &[
            "abs(cond([x^2 - 1/4], [1/2], relative = true) - 3/2) < 1e-12",
            "abs(cond(system([x^2 - 1/4], region = disc(0, 2)), [1/2], relative = true) - 17/2) < 1e-11",
        ],
    );
    holds("R = cayley([x - y, x + y - 1])", &["abs(cond(R, [1/2, 1/2], relative = true) - 3) < 1e-12"]);
}

#[test]
fn verdicts_follow_the_conditioning() {
    let verdicts = |s: &str, options: &str| {
        format!(
            "{}C = compare(subs(P, s = {s}){options}); tally(word) = len([r for r in C.roots if r.floating.verdict == word])",
            cluster(3)
        )
    };
    holds(&verdicts("1/2", ""), &["tally(\"accurate\") == 8", "C.spurious.floating == 0"]);
    holds(
        &verdicts("1e-3", ""),
        &["tally(\"inaccurate\") >= 4", "max([r.exact.error/r.predicted for r in C.roots]) < 10"],
    );
    holds(&verdicts("1e-10", ""), &["tally(\"missed\") >= 4"]);
    holds(
        &verdicts("1e-10", ", bits = 256"),
        &["tally(\"missed\") == 0", "max([r.floating.error for r in C.roots]) < 1e-40"],
    );
}

#[test]
fn scaling_an_equation_changes_no_verdict() {
    for (matrix, s) in [("cayley", "1/2"), ("sylvester", "1/2"), ("sylvester", "1e-5"), ("macaulay", "1e-12")] {
        let setup = format!(
            "{}E = subs(P, s = {s}).polynomials; of(P) = [r.floating.verdict for r in compare(P, matrix = \"{matrix}\").roots]",
            cluster(2)
        );
        holds(&setup, &["of(E) == of([1e10*E[1], E[2]])"]);
    }
}

#[test]
fn a_leading_coefficient_makes_a_spurious_eigenvalue() {
    // The Cayley determinant is the resultant times the square of y - 2.
    holds("C = compare([(y - 2)*x^3 + x - 1, x - y])", &["len(C.roots) == 4", "C.spurious.exact == 2"]);
    holds("C = compare([x^2 - y, y])", &["C.roots[1].multiplicity == 2", "C.spurious.exact == 0"]);
}

#[test]
fn compare_says_why_it_cannot() {
    refused("compare([x*y, x*(y - 1)])", "infinitely many roots");
    refused("compare(system([x - s, y], [x, y]))", "`s` has no value");
    refused("compare([x^2 - 1])", "at least two unknowns");
    refused("compare(system([y - 1, y - 2], [x, y]))", "identically zero");
}

#[test]
fn the_slope_is_minus_the_dimension() {
    let cases = [
        (2, "qz", "monomial"),
        (3, "aberth", "chebyshev"),
        (3, "contour", "legendre"),
        (4, "qz", "legendre"),
        (4, "aberth", "monomial"),
        (5, "qz", "chebyshev"),
    ];
    for (d, solver, basis) in cases {
        let setup = format!(
            "{}W = sweep(P, s = logspace(1e-1, 1e-{}, 12), at = root, solver = \"{solver}\", basis = {basis})",
            cluster(d),
            14 / d + 1
        );
        holds(
            &setup,
            &[&format!("abs(W.slope.exact + {d}) < 0.6 and abs(W.slope.floating + {d}) < 0.6"), "W.rows[12].saturated"],
        );
    }
}

#[test]
fn a_sweep_follows_a_root_that_moves() {
    // At x = y = √s the Jacobian matrix is [2√s, 0; -1, 1], whose determinant is 2√s.
    let setup = "W = sweep(system([x^2 - s, y - x], [x, y]), s = [2, 3, 5], at = [1.4, 1.4], matrix = \"sylvester\")";
    holds(setup, &["abs(W.rows[3].eig_cond - sqrt(31)*sqrt(7)/(2*sqrt(5))) < 1e-12", "W.rows[3].floating < 1e-14"]);
}

#[test]
fn a_singular_macaulay_matrix_is_named_as_the_cause() {
    let system = "[x^2 + y^2 + z^2 - 1, x*y - z, x + y*z - 2]";
    assert!(
        run(&format!("compare({system}, matrix = \"macaulay\")")).replace('\n', " ").contains("singular everywhere")
    );
    refused(&format!("cond(macaulay({system}), solve({system}).roots[1])"), "no single left eigenvector");
    refused("sweep([x^2 - s, y - x], s = [2], at = [50, -70])", "not near a root");
}
