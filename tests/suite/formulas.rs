//! Formulas as values.

use proptest::prelude::*;

use crate::support::{fraction, holds, json, refused, run, seeded};

/// A formula in x that is smooth for all real x.
fn formula() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        Just("x".to_owned()),
        Just("pi".to_owned()),
        fraction(),
        fraction().prop_map(|c| format!("(x + {c})"))
    ];
    leaf.prop_recursive(3, 10, 2, |inner| {
        let shapes = [
            "(A + B)",
            "(A - B)",
            "A*B",
            "A/(2 + cos(B))",
            "sin(A)",
            "cos(A)^2",
            "atan(A)",
            "tanh(A)",
            "exp(sin(A))",
            "log(1 + (A)^2)",
            "sqrt(3 + sin(A))",
            "(2 + cos(A))^(sin(B))",
            "(2 + sin(A))^(-2/3)",
            "asin(cos(A)/2)",
            "acos(sin(A)/3)",
            "sinh(cos(A))",
            "cosh(sin(A))",
            "tan(cos(A))",
            "atan2(A, 2 + sin(B))",
            "abs(sin(A) - 2)",
        ];
        (prop::sample::select(shapes.to_vec()), inner.clone(), inner)
            .prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_formula_reads_back_and_its_derivative_is_the_limit_of_differences(f in formula(), at in fraction()) {
        let setup = format!("f = {f}; g = {}; h = 2^-60; value(f, a) = float(subs(f, x = a), bits = 300)", run(&f));
        holds(&setup, &[
            &format!("value(f, {at}) == value(g, {at})"),
            &format!("abs(value(diff(f, x), {at}) - (value(f, {at} + h) - value(f, {at} - h))/(2h)) < 1e-25"),
        ]);
    }
}

#[test]
fn special_values_agree_with_the_floats_beside_them() {
    let near = "near(a, b) = abs(float(a) - b) < 1e-14; angles = [k*pi/12 for k in -25..25]";
    holds(
        near,
        &[
            "len([t for t in angles if near(sin(t), sin(float(t))) and near(cos(t), cos(float(t))) and degree(sin(t), pi) <= 0]) == 51",
            "[asin(sin(k*pi/12)) for k in -6..6] == [k*pi/12 for k in -6..6] and acos(-1/2) == 2pi/3 and atan(-sqrt(3)) == -pi/3",
            "[atan2(0, -1), atan2(-1, 0), atan2(-1, -1)] == [pi, -pi/2, -3pi/4] and (27/8)^(-2/3) == 4/9 and exp(im*pi) == -1",
        ],
    );
}

/// The digits are from mpmath.
#[test]
fn floats_are_the_nearest_ones_through_cancellation_and_at_any_size() {
    holds(
        "",
        &[
            "float(sin(10^22)) == float(-0.8522008497671888017727)",
            "float(exp(pi*sqrt(163)) - 640320^3 - 744) == float(-7.499274028018143111206e-13)",
            "float(1 + 2^-53 + exp(-1000)) > 1 and float(1 + 2^-53 - exp(-1000)) == 1",
            "float(1 - cos(1e-100)) == float(5e-201) and float(sinh(1e-400), bits = 64) == float(1e-400, bits = 64)",
            "float(cos(1)^2 + sin(1)^2 - 1) == 0 and abs(exp(float(1000))/1.970071114017047e434 - 1) < 1e-15",
            "abs(float(sin(1 + im)) - (1.2984575814159773 + 0.6349639147847361im)) < 1e-15",
        ],
    );
}

#[test]
fn equality_is_decided_or_refused() {
    holds(
        "",
        &[
            "sin(x + y) == sin(x)*cos(y) + cos(x)*sin(y) and cosh(x)^2 - sinh(x)^2 == 1 and sqrt(x^2) == abs(x)",
            "sqrt(x^2) != x and sin(x) != x and cos(1) != float(cos(1)) and (x != 2)",
            "22/7 > pi and pi >= pi and max(exp(1), 2, pi) == pi and sqrt(2 + sqrt(3)) == (sqrt(6) + sqrt(2))/2",
            "det([cos(t), -sin(t); sin(t), cos(t)]) == 1 and inv([1, exp(x); 0, 2])[1, 2] == -exp(x)/2",
        ],
    );
    refused("atan(1/2) + atan(1/3) == pi/4", "cannot be decided");
    refused("if x > 0 { 1 }", "neither true nor false");
    refused("rank([sin(x), 1; 1 - cos(x)^2, sin(x)])", "no functions");
}

#[test]
fn a_value_outside_a_domain_is_refused() {
    for (code, words) in [
        ("log(0)", "positive"),
        ("log(1 - pi)", "positive"),
        ("asin(pi)", "-1 to 1"),
        ("tan(-pi/2)", "pole"),
        ("(-8)^(1/3)", "negative"),
        ("1/(sin(1)^2 + cos(1)^2 - 1)", "division by zero"),
        ("subs(log(x), x = -1)", "positive"),
        ("float(exp(exp(30)))", "no digit"),
    ] {
        refused(code, words);
    }
}

#[test]
fn old_names_keep_their_meaning_and_constants_serve_as_numbers() {
    holds("sin(t) = 2t; exp = 3", &["sin(4) == 8 and exp + 1 == 4 and subs(pi*inf, pi = 3, inf = 2) == 6"]);
    holds(
        "r = sqrt(1 + sqrt(2))",
        &["abs(eig(cayley([x^2 - r*y, x - 1])).values[1]*r - 1) < 1e-15 and len(float_roots([x^2 - pi])) == 2"],
    );
    assert_eq!(
        json("[2^(1/3)*sin(x), x >= 1, interval(0, inf)]"),
        serde_json::json!(["2^(1/3)*sin(x)", "x - 1 >= 0", "interval(0, inf)"])
    );
    holds("", &["rank([1, sqrt(1 + sqrt(2)); 2, 3]) == 2"]);
    assert_eq!(json("sqrt(sqrt(2))").as_f64(), Some(1.189207115002721));
    assert_eq!(run("latex(asin(x)/sqrt(1 - x^2))"), r"\frac{\arcsin\left(x\right)}{\sqrt{1 - x^{2}}}");
}
