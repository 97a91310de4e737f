//! `solve` on problems as people write them.

use proptest::prelude::*;

use crate::support::{dense, fraction, holds, refused, resrepl, run, seeded};

/// `are(S, points)`: the list is complete, and each given point lies within the radius of just one root.
const ARE: &str = "inside(r, p) = max([max(abs(real(z)), abs(imag(z))) for z in exact(r.point) - p]) <= exact(r.radius)
    are(S, points) = S.complete and len(S) == len(points) and prod([len([r for r in S if inside(r, p) and not r.on_boundary]) for p in points]) == 1\n";

#[track_caller]
fn roots_are(cases: &[(&str, &str)]) {
    for (call, points) in cases {
        holds(ARE, &[&format!("are(solve({call}), {points})")]);
    }
}

#[test]
fn nothing_undefined_is_a_root() {
    roots_are(&[
        ("[(x^2 - 4)/(x - 2) = 4]", "[]"),
        ("(x^2 - 4)/(x - 2) - 4", "[[2]]"),
        ("system([(x^2 - 1)*(x - 1)^-1 = 2y, y^2 = 1], [x, y])", "[[-3, -1]]"),
        ("subs([(x^2 - a^2)/(x - a) = 6], a = 3)", "[]"),
        ("[x*(x^3 - 2)/(x^3 - 2) = x^4/2]", "[[0]]"),
        ("[x/y = 2, x^2/y = y - 6]", "[[-4, -2]]"),
        ("[x*(x - 1), x*(y - 2)], nonzero = x", "[[1, 2]]"),
        ("[sqrt(x) - sqrt(x) + x^2 = 4]", "[[2]]"),
        ("[log(x) - log(x) + x^2 = 4]", "[[2]]"),
    ]);
}

#[test]
fn signs_are_decided_on_the_edge_too() {
    roots_are(&[
        ("[x^3 = 2, x^3 > 2]", "[]"),
        ("[x^3 = 2, y = x^2, x*y >= 2]", "[[2^(1/3), 2^(2/3)]]"),
        ("[x^2 = 2, x > sqrt(2) - 1e-60]", "[[sqrt(2)]]"),
        ("[x^2 = 2, x > sqrt(2) + 1e-60]", "[]"),
        ("x^3 - x, region = interval(-inf, 0)", "[[-1], [0]]"),
        ("[x^2 = 16, sin(x) > 0]", "[[-4]]"),
        ("[3x = 1, sqrt(x - 1/3 - 1e-100)^2 + 1 > 0]", "[]"),
        ("[x^2 = pi^2, x < pi], x", "[[-pi]]"),
    ]);
    holds(
        "S = solve([exp(x) = 6, x > log(2) + log(3)], region = interval(0, 2))",
        &["len(S) == 1 and S[1].on_boundary"],
    );
}

#[test]
fn radicals_angles_and_constants() {
    roots_are(&[
        ("[sqrt(x + 5) - sqrt(x) = 1]", "[[4]]"),
        ("[abs(x - 1) + abs(x + 2) = 5]", "[[-3], [2]]"),
        ("[x^(2/3) = 4]", "[[8]]"),
        ("[sqrt(1 + sqrt(x)) = 2]", "[[9]]"),
        ("sin(3t)", "[[k*pi/3] for k in -2..3]"),
        ("[sin(t + 1) = 0]", "[[-1], [pi - 1]]"),
        ("[r*cos(t) = -3, r*sin(t) = -4, r > 0]", "[[5, atan(4/3) - pi]]"),
        ("[cos(t) = 1], region = interval(-1, 4pi)", "[[0], [2pi], [4pi]]"),
        ("[tan(t) = sin(t), t > 0]", "[[pi]]"),
        ("[sin(t) = -1/2, t > 0, t < 2pi]", "[[7pi/6], [11pi/6]]"),
        ("[cos(t)^2 = 1, 1 < t, 2t <= 20]", "[[pi], [2pi], [3pi]]"),
        ("sin(t + 1) = 1", "[[pi/2 - 1]]"),
        ("[x^2 = -pi], x", "[[im*sqrt(pi)], [-im*sqrt(pi)]]"),
        ("[x*y = cos(1), x^2*y = sin(1)]", "[[tan(1), cos(1)^2/sin(1)]]"),
        ("[(x - 2^(1/3))*(x^3 - 2) = 0, x > 0]", "[[2^(1/3)]]"),
    ]);
    holds("", &["solve((x - pi)^2*(x + 1), x)[2].multiplicity == 2", "solve([cos(t) = 1])[1].multiplicity == 2"]);
    // The constant is 0, so the line x = 0 solves this too.
    holds("S = solve([x*(x - 1), x*y + log(6) - log(2) - log(3)])", &["not S.complete"]);
}

#[test]
fn square_roots_are_recognized() {
    holds(
        "exact_roots(P) = [r.exact for r in solve(P)]",
        &[
            "exact_roots(x^2 - x - 1) == [[(1 - sqrt(5))/2], [(1 + sqrt(5))/2]] and exact_roots(x^2 + 3)[2] == [sqrt(-3)]",
            "exact_roots(x^4 - 10x^2 + 1)[4] == [sqrt(2) + sqrt(3)] and exact_roots([2cos(t) = sqrt(3)])[2] == [pi/6]",
            "exact_roots(x^2 - 2 - 1e-60)[2] != [sqrt(2)]",
        ],
    );
}

#[test]
fn smooth_systems_at_edges_poles_and_extreme_scales() {
    roots_are(&[
        ("sin(x), region = interval(0, 2pi)", "[[0], [pi], [2pi]]"),
        ("exp(x) = 2, region = interval(0, 1), digits = 300", "[[log(2)]]"),
        ("exp(x)*tan(x) = exp(x), region = interval(-2, 5)", "[[pi/4], [5pi/4]]"),
        ("sin(x)/x = 1, region = interval(1/2, 9)", "[]"),
        ("(exp(x) - 1)/x = (exp(1) - 1), region = interval(-2, 2)", "[[1]]"),
        ("atan(1/x) = 1, region = interval(-2, 2)", "[[1/tan(1)]]"),
        ("[exp(x)/(1 + exp(x)) = 0.9, x > -1000, x < 1000]", "[[log(9)]]"),
        ("2^x + 3^x = 5^x, region = interval(-1000, 1000)", "[[1]]"),
        ("sqrt(exp(x) - 1)*exp(x), region = interval(-1, 1)", "[[0]]"),
        ("x^x = 27, region = interval(-4, 4)", "[[3]]"),
        ("(1 + r)^-300 = 1/2, region = interval(0, 1)", "[[2^(1/300) - 1]]"),
        ("log(x) + 100, region = interval(-1, 1)", "[[exp(-100)]]"),
        ("x*log(x) = -log(2)/2, region = interval(0, 1)", "[[1/4], [1/2]]"),
        ("sqrt(1 - x^2)*exp(x), region = interval(-2, 2)", "[[-1], [1]]"),
        ("exp(-1000x)*sin(x), region = interval(1, 4)", "[[pi]]"),
        ("(exp(x) - 2)*(exp(x) - 2 - 1e-30), region = interval(0, 1)", "[[log(2)], [log(2 + 1e-30)]]"),
        ("exp(x) = 2, region = interval(log(2) - 1e-40, log(2) + 1e-40)", "[[log(2)]]"),
        ("[atan2(y, x) = 1, x^2 + y^2 = 1], region = interval(-2, 2)", "[[cos(1), sin(1)]]"),
        ("[sin(x)*exp(y), exp(y + x) - 2, x > 0], region = interval(-4, 4)", "[[pi, log(2) - pi]]"),
    ]);
}

#[test]
fn what_cannot_be_proved_is_left_in_a_box() {
    let holds_point =
        "holds(box, p) = prod([if box[k][1] <= p[k] and p[k] <= box[k][2] { 1 } else { 0 } for k in 1..len(p)]) == 1";
    holds(
        &format!("{holds_point}; S = solve([(exp(x) - 1 - y)*(x - 1), y - x], region = interval(-1, 2))"),
        &[
            "not S.complete and len(S) == 1 and S[1].exact == [1, 1] and len(S.undecided) == 1",
            "holds(S.undecided[1], [0, 0]) and not holds(S.undecided[1], [1e-20, 0])",
        ],
    );
    holds(
        "S = solve(tan(x) = x, region = interval(-1, 5))",
        &["len(S) == 1 and len(S.undecided) == 1 and norm(S.undecided[1][1]) < 1e-5"],
    );
    holds(
        "S = solve(x^x = -1, region = interval(-2, -1/2))",
        &["not S.complete and abs(S.undecided[1][1][1] + 1) < 1e-9"],
    );
    assert!(run("solve([sin(t) = -1/2, t > 0])").contains("No real root, for t in (-π, π]."));
    assert!(run("solve([y - exp(x), log(y) - x], region = interval(-1, 2))").contains("probably a curve"));
    let limited = resrepl(
        std::path::Path::new("."),
        &[
            "--limit",
            "boxes=3000",
            "-e",
            "S = solve(sin(1/x), region = interval(0, 1)); [S.complete, len(S) > 9, S.undecided[1][1][1] <= 0]",
        ],
    );
    assert!(limited.err.contains("`boxes`") && limited.out.trim() == "[false, true, true]", "{}", limited.out);
}

#[test]
fn formulas_in_parameters_and_what_they_assume() {
    holds(
        "S = solve([a*x + b*y = 1, c*x + d*y = 0], [x, y]); T = solve([(x - a)/(x - b) = 0, y^2 = x], [x, y])",
        &[
            "S[1].exact == [d, -c]/(a*d - b*c) and S.assuming == [a*d - b*c]",
            "T[2].exact == [a, sqrt(a)] and T.assuming == [a, a - b]",
            "solve(a*x, x).assuming == [a] and solve([x = a, x = 1], x).distinct == 0 and solve(x + y - a, [x, y]).dimension == 1",
            "solve((x - a)^3*(x^3 - b), x)[1].multiplicity == 3 and count((x - a)^3*(x^3 - b), x).total == 6",
        ],
    );
    assert!(run("solve(a*x^2 + b*x + c, x)").contains("x = (-b + sqrt(b^2 - 4*a*c))/(2*a)"));
}

#[test]
fn a_problem_without_an_answer_is_told_what_to_write() {
    refused("solve(x = cos(x))", "region = interval(");
    refused("solve(exp(x) - y, region = interval(0, 1))", "as many equations as unknowns");
    refused("solve([x^2 = a, x > 0], x)", "subs(");
    refused("solve(exp(x) - 2, region = disc(0, 1))", "interval(a, b)");
    refused("interval(pi, 3)", "smaller one first");
    holds("", &["solve(x^2 - 2, 30, true)[1].radius < 1e-29 and solve([x = 1, y = 2], [y, x], 5)[1].exact == [2, 1]"]);
}

proptest! {
    #![proptest_config(seeded(12))]

    /// A factor that never vanishes sends the same roots to the other solver.
    #[test]
    fn subdivision_finds_what_the_polynomial_solver_does(p in dense(&["x", "y"], 3), q in dense(&["x", "y"], 2)) {
        let setup = format!("B = interval(-3.01, 2.99); S = solve([{p}, {q}], region = B); T = solve([({p})*exp(x*y), ({q})/(2 + sin(x))], region = B)");
        holds(&setup, &["T.complete and T.proof == \"subdivision\" and len(S) == len(T)", "sum([norm(S[k].point - T[k].point) for k in 1..len(S)]) < 1e-14"]);
    }

    #[test]
    fn the_general_answer_holds_wherever_its_assumptions_do(c in prop::collection::vec(fraction(), 4), a in -2..3, b in -2..3) {
        let setup = format!("P = system([(x - a)*(x*y + {}*b) = 0, y^2 + {}*a*y = {}*b + {}*a], [x, y]); G = solve(P); S = solve(subs(P, a = {a}, b = {b}))
            is_general = prod(subs(G.assuming, a = {a}, b = {b})) != 0", c[0], c[1], c[2], c[3]);
        holds(&format!("{ARE}{setup}"), &["G.distinct == 4 and (not is_general or are(S, subs([r.exact for r in G], a = A, b = B)))".replace("= A", &format!("= {a}")).replace("= B", &format!("= {b}")).as_str()]);
    }
}
