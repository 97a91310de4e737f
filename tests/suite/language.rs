use proptest::prelude::*;
use resrepl::Session;

use crate::support::*;

#[test]
fn literals_and_precedence() {
    holds(
        "",
        &[
            "0.1 + 0.2 == 3/10",
            "-2^2 == -4",
            "2^3^2 == 512",
            "2^-1*3 == 3/2",
            "2. + .5 + 1.5E+3 == 3005/2",
            "2e == 2*e",
            "1 - 2 - 3 == -4",
        ],
    );
    holds(
        "",
        &[
            "12/2/3 == 2",
            "2x^2 == 2*(x^2)",
            "(x + 1)(x - 1) == x**2 - 1",
            "2(x + 1) == 2x + 2",
            "x²y == x^2*y",
            "not 1 > 2 and 2 >= 2",
        ],
    );
    holds("", &["1..1 + 2 == [1, 2, 3]", "3..1 == []", "im^(10^30) == 1", "4^(3/2) == 8", "true or 1/0 == 1"]);
}

#[test]
fn square_roots_and_floats() {
    holds(
        "",
        &[
            "sqrt(2)*sqrt(3) == sqrt(6)",
            "1/(1 + sqrt(2)) == sqrt(2) - 1",
            "sqrt(-4) == 2im",
            "sqrt(2) < 1.4143",
            "(1 + 2im)/(3 - im) == 1/10 + 7im/10",
        ],
    );
    holds(
        "",
        &[
            "exact(float(1/10)) == 3602879701896397/2^55",
            "exact(float(1/10, bits = 24)) == 13421773/2^27",
            "float(1/10) != 1/10",
        ],
    );
    holds(
        "",
        &[
            "float(1, bits = 8) + 1/512 == 1",
            "abs(log10(float(2, bits = 200)) - 0.30102999566398119521373889472449302676818988146210854131) < 1e-55",
        ],
    );
    assert_eq!(run("float(1)*x - x; float(1/2) + 1/4; float(1e400)"), "≈ 0.0\n≈ 0.75\n≈ inf");
}

#[test]
fn symbols_indices_and_lists() {
    holds(
        "p1 = 5; v = [1, 2, 3]; v[2] = x; M = [1, 2; 3, 4]",
        &["x[3] == x3", "q[1, 2] == q12", "q[1, 12] == q1_12", "p[1] == 5", "v == [1, x, 3]"],
    );
    holds(
        "M = [1, 2; 3, 4]",
        &[
            "M*[1, 1] == [3, 7]",
            "[1, 1]*M == [4, 6]",
            "M^-1*M == identity(2)",
            "M[2] == [3, 4]",
            "2*[1, x] - [1, 1] == [1, 2x - 1]",
        ],
    );
    holds(
        "",
        &[
            "system([x10 + x2]).variables == [x2, x10]",
            "[x = 1] == [x - 1]",
            "[j*k for j in 1..2 for k in 1..3 if k != 2] == [1, 3, 2, 6]",
        ],
    );
}

#[test]
fn scopes() {
    holds("k = 7; total = 0; for k in 1..4 { total = total + k }", &["k == 7", "total == 10"]);
    holds(
        "f(n) = if n == 0 { 1 } else { m = n - 1; n*f(m) }",
        &["f(20) == 2432902008176640000", "m == m + 0*x", "degree(m, m) == 1"],
    );
    holds("det(a) = 42; size = 3", &["det(1) == 42", "size + 1 == 4", "degree(phi^2, phi) == 2"]);
    assert_eq!(run("2 + 3\nans*2\nfor k in 1..2 { k }\np = 1 +\n  2\n[p, # a comment\n 4]"), "5\n10\n1\n2\n[3, 4]");
}

#[test]
fn a_failed_statement_changes_nothing() {
    let session = Session::default();
    assert!(session.run("a = 1; for k in 1..3 { a = a + 1; b = 1/(k - 3) }").is_err());
    assert_eq!(session.run("[a, b]").unwrap(), "[1, b]\n");
}

#[test]
fn the_letter_i_gets_a_note() {
    assert!(run("count([x^2 + i])").contains("the imaginary unit is `im`"));
    refused("compare(system([x - I], [x]))", "the imaginary unit is `im`");
}

#[test]
fn json_has_the_promised_forms() {
    let printed = Session::default()
        .run_json("[2^53 - 1, 2^53, 1/2, x, float(1/4), float(im), float(1e999), true]; [1, 2; 3, 4]")
        .unwrap();
    assert_eq!(
        printed,
        "[9007199254740991,\"9007199254740992\",\"1/2\",\"x\",0.25,{\"re\":0.0,\"im\":1.0},\"inf\",true]\n[[1,2],[3,4]]\n"
    );
    assert_eq!(json("float(1/3, bits = 200)").to_string().matches('3').count(), 60);
}

fn exact_value() -> impl Strategy<Value = String> {
    let atom = prop_oneof![
        fraction(),
        prop::sample::select(&["x", "y2", "σ", "im", "sqrt(2)", "sqrt(-3/5)", "10^25", "e"][..]).prop_map(String::from)
    ];
    let scalar = atom.prop_recursive(4, 24, 2, |inner| {
        (inner.clone(), prop::sample::select(&["+", "-", "*"][..]), inner)
            .prop_map(|(a, sign, b)| format!("({a} {sign} {b})"))
    });
    (prop::collection::vec(scalar, 4), 0..7usize).prop_map(|(v, shape)| {
        let [a, b, c, d] = &v[..] else { unreachable!() };
        [
            a.clone(),
            format!("[{a}, [{b}], \"a \\\"b\\\" \\\\n\", true]"),
            format!("[{a}, {b}; {c}, {d}]"),
            format!("[[{a}, {b};], [{c}; {d}]]"),
            format!("system([{a}, {b}], [x, y2], basis = legendre, region = disc(im, 2))"),
            format!("sylvester(system([x^9 + {a}, x^10*y2 + {b}], [x, y2]))"),
            format!("[{a};]"),
        ][shape]
            .clone()
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn printed_values_read_back(value in exact_value()) {
        let printed = run(&value);
        holds(&format!("{printed}\nagain = ans"), &[&format!("again == {value}")]);
    }
}
