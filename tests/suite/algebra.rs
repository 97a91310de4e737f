//! Fractions, common divisors, factors, Gröbner bases and elimination.

use proptest::prelude::*;

use crate::support::{dense, fraction, holds, json, refused, run, seeded};

/// Whether two polynomials differ only by a number.
const ALIKE: &str = "alike(p, q) = p != 0 and total_degree([numerator(p/q), denominator(p/q)]) == 0\n";

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn fractions_form_a_field_and_read_back(p in dense(&["x", "y"], 2), q in dense(&["x", "y"], 1), r in dense(&["y", "z"], 2), at in fraction()) {
        for unit in ["1", "(sqrt(3) + im)"] {
            let setup = format!("p = {p}; q = {q} + {unit}*x^2; r = {r}; f = p/q; g = q*x/r^2");
            holds(&setup, &[
                "(f + g)*(f - g) == f^2 - g^2 and f*g/f == g and f^-2*f^3 == f",
                "numerator(f + g)/denominator(f + g) == f + g and gcd(numerator(f*g), denominator(f*g)) == 1",
                "diff(f*g, y) == diff(f, y)*g + f*diff(g, y)",
                &format!("subs(f*g, x = {at}/z, z = x) == subs(f, x = {at}/z)*subs(g, x = {at}/z, z = x)"),
            ]);
            for value in ["f", "-g", "1/g - f", "factor(-g/3)", "[f, 1; 0, g]", "system([f, z], [z])"] {
                holds(&setup, &[&format!("{} == {value}", run(&format!("{setup}; {value}")))]);
            }
        }
    }

    #[test]
    fn cofactors_are_coprime_and_factors_multiply_back(p in dense(&["x", "y", "z"], 2), q in dense(&["x", "y"], 3), r in dense(&["y", "z"], 1)) {
        holds(&format!("{ALIKE}p = {p}; q = {q}; r = {r}; a = p*r^2; b = q*r^3*p; g = gcd(a*(p + 1), b); F = factor(b/(p + 1)^2)"), &[
            "alike(g, a) and gcd(a*(p + 1)/g, b/g) == 1 and alike(lcm(a*(p + 1), b)*g, a*(p + 1)*b)",
            "F.unit*prod([f[1]^f[2] for f in F.factors]) == b/(p + 1)^2 and F*(p + 1)^2 == b",
            "len([f for f in F.factors if alike(f[1], r) and f[2] == 3 or alike(f[1], p + 1) and f[2] == -2]) == 2",
        ]);
    }

    /// In this order, the leading term is that of the highest degree once x is made far larger than y.
    #[test]
    fn s_polynomials_reduce_to_zero(p in dense(&["x", "y"], 3), q in dense(&["x", "y"], 2)) {
        let setup = format!("P = [{p}, {q}]; G = groebner(P, order = \"lex\")
            top(p, x) = coeffs(p, x)[degree(p, x) + 1]
            lead(p) = top(top(p, x), y)*x^degree(p, x)*y^degree(top(p, x), y)
            divisors(m) = [g for g in G if total_degree(denominator(m/lead(g))) == 0]
            rest(p) = if p == 0 or len(divisors(lead(p))) == 0 {{ p }} else {{ g = divisors(lead(p))[1]; rest(p - lead(p)/lead(g)*g) }}");
        holds(&setup, &[
            "len([f for f in G for g in G if rest(lcm(lead(f), lead(g))*(f/lead(f) - g/lead(g))) != 0]) == 0",
            "[rest(p) for p in P] == [0, 0] and normal_form(G, P) == 0*G",
            "total_degree(denominator(resultant(P[1], P[2], x)/G[len(G)])) == 0",
        ]);
    }

    /// Poisson's formula: with two lines, the resultant is a power of their determinant times the value where they meet.
    #[test]
    fn the_multipolynomial_resultant_is_a_product_over_roots(p in dense(&["x", "y"], 2), q in dense(&["x", "y"], 2), r in dense(&["x", "y"], 1)) {
        holds(&format!("{ALIKE}p = {p}; q = {q}; r = {r} + t; R(a, b, c) = resultant([a, b, c], [x, y])"), &[
            "R(x - a, y - b, p) == subs(p, x = a, y = b) and R(y - b, x - a, r) == -subs(r, x = a, y = b)",
            "R(p, x*y - 1, q*r) == R(p, x*y - 1, q)*R(p, x*y - 1, r)",
            "R(x*y - t, y^2 - x, p) == R(p, x*y - t, y^2 - x) and R(p, q, r/a) == R(p, q, r)/a^4",
            "total_degree(denominator(maximal_minor(cayley(system([p, q, r], [x, y])))/R(p, q, r))) == 0",
            "total_degree(denominator(R(p, q, r)/eliminate([p, q, r], [x, y])[1])) == 0",
        ]);
    }
}

#[test]
fn matrices_of_fractions() {
    holds(
        "M = [a, 1/b; c/a, d]; N = [1/x, 1; 1, x]",
        &[
            "inv(M)*M == identity(2) and M^-2*M^3 == M and det(M) == a*d - c/(a*b)",
            "inv([a, b; c, d]) == [d, -b; -c, a]/(a*d - b*c) and transpose(M)[1] == [a, c/a]",
            "rank(N) == 1 and N*nullspace(N)[1] == [0, 0] and [1, -1/x]*N == [0, 0]",
            "maximal_minor(N)^2 == 1/x^2 and size(N) == [2, 2] and subs(N, x = 2) == [1/2, 1; 1, 2]",
            "det([[1/(i + j + t) for j in 1..2] for i in 1..2]) == 1/((t + 2)*(t + 3)^2*(t + 4))",
        ],
    );
    holds("M = identity(2); M[1, 2] = 1/x; N = M; N[1, 2] = 3", &["M == [1, 1/x; 0, 1] and N == [1, 3; 0, 1]"]);
}

#[test]
fn constructions_commute_with_giving_a_denominator_a_value() {
    for basis in ["monomial", "chebyshev"] {
        let setup =
            format!("P = system([x^2/a + y^2 - 1, x*y - 1/(a + 1)], [x, y], basis = {basis}); Q = subs(P, a = 3)");
        for job in ["cayley", "sylvester", "macaulay", "cayley_function", "jacobian"] {
            holds(&setup, &[&format!("subs({job}(P), a = 3) == {job}(Q)")]);
        }
        holds(
            &setup,
            &["cayley(P).row_labels == cayley(Q).row_labels and subs(shift(P, [1, a]), a = 3) == shift(Q, [1, 3])"],
        );
    }
    holds(
        "p = x^2/a + x + 1/b",
        &["discriminant(p, x) == 1 - 4/(a*b) and coeffs(p, x) == [1/b, 1, 1/a] and degree(p, x) == 2"],
    );
}

#[test]
fn a_factored_value_serves_as_the_plain_one() {
    holds(
        "R = cayley([x^2 + y^2 - 1, x*y - 1/4]); F = factor(x^2 - 1)",
        &[
            "factor(R) == R and factor(R).row_labels == R.row_labels and eig(factor(R)).values == eig(R).values",
            "len(solve([F])) == 2 and [F, 1]*2 == [2x^2 - 2, 2] and det([F, 0; 0, 1]) == F and -F == 1 - x^2",
            "factor(R)[1, 1].unit*prod([f[1]^f[2] for f in factor(R)[1, 1].factors]) == R[1, 1]",
        ],
    );
    assert_eq!(
        json("[factor(2x^2 - 2), 1/x, [1/x, 2;]]"),
        serde_json::json!(["2*(x - 1)*(x + 1)", "1/x", [["1/x", 2]]])
    );
    assert_eq!(run("latex(factor((1 - x^2)/(2y^2)))"), r"-\frac{\left(x - 1\right) \left(x + 1\right)}{2 y^{2}}");
}

#[test]
fn bases_with_parameters_and_square_roots() {
    holds(
        "P = system([a*x^2 - 1, x*y - b], [x, y])",
        &[
            "groebner(P, order = \"lex\") == [x - y/(a*b), y^2 - a*b^2] and normal_form(y^4/c, P) == a^2*b^4/c",
            "groebner([x^2 - 2, (x - sqrt(2))*(x - im)]) == [x - sqrt(2)]",
            "groebner(system([x - y^2], [y, x]), order = \"lex\") == [y^2 - x] and groebner([x, x - 1]) == [1]",
        ],
    );
}

#[test]
fn elimination_leaves_out_what_only_a_vanishing_denominator_allows() {
    // Cleared of its denominator, this is also solved by u = v = 0 with any x and y.
    holds(
        "P = [x = u^2/v, y = v^2/u, z = u]",
        &[
            "eliminate(P, [u, v]) == [x^2*y - z^3] and eliminate(numerator(P), [u, v]) != [x^2*y - z^3]",
            "eliminate([x - t], t) == [] and eliminate([1/t, x], t) == [1]",
        ],
    );
}

#[test]
fn a_lifted_basis_says_so_and_equals_the_proved_one() {
    let notes = |code: &str| crate::support::resrepl(std::path::Path::new("."), &["-e", code]).err;
    assert!(notes("G = groebner(random_system(3, 3))").contains("lifted from random primes"));
    assert_eq!(notes("G = groebner(random_system(3, 3), prove = true); G = groebner([x^2 - y, x*y - 1])"), "");
    holds("P = random_system(3, 3)", &["groebner(P) == groebner(P, prove = true)"]);
}

#[test]
fn what_has_no_answer_is_refused_with_its_cause() {
    for code in [
        "1/(x - x)",
        "subs(y/(x - 1), x = 1)",
        "subs([1/x, 1;], x = 0)",
        "subs(system([x/a], [x]), a = 0)",
        "(x - x)^-1",
    ] {
        refused(code, "division by zero");
    }
    refused("cayley([1/x + y, x - y])", "numerator");
    refused("groebner([1/x + y])", "stands in a denominator");
    refused("factor(float(x^2 - 1))", "exact numbers");
    refused("resultant([x, y], [x, y])", "one polynomial more than unknowns");
}
