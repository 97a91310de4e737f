use resrepl::Session;

#[rustfmt::skip]
const WRONG: &[&str] = &[
    "1/2x", "x^2y", "2 x", "[1 2; 3 4]", "x(y + 1)", "x.^2", "Solve[x^2 == 1, x]", "x := 1", "solve([x^2 == 1])", "x^2 = 1",
    "% a comment", "// it's a comment", "ln(x)", "p = 0,5*x", "(1, 2)", "{x, y}", "syms x y", "for k in range(3): k", "1 < x < 2",
    "(x + 1", "[x + 1)", "x + ", "\"abc", "[1, 2; 3]", "cayley([1/x, y])", "1/(x - x)", "subs(1/x, x = 0)", "(-8)^(1/3)", "solve(cos(x) = x)", "im = 2", "[1, 2][0]",
    "[1, 2] + 1", "[1, 2; 3, 4]*[1, 2, 3]", "solv([x])", "cayley([x - y, x + y], bases = chebyshev)", "eig([x;], solver = \"abert\")",
    "solve([x]).root", "P = system([x^2 - s], [x]); compare(P)", "cayley(system([x + y], [x, y]))", "sylvester(random_system(3, 1))",
    "x = 2; diff(x^2, x)", "det()", "f(a) = a; f(1, 2)", "f(n) = f(n + 1); f(0)", "10^10^10", "float(1, bits = 4)", "assert(1 == 2, \"why\")",
    "eigenvectors(cayley([x^2 - y, x - 2]), [2, 5])", "sum(k for k in 1..3)", "print x", "if x { 1 }", "inv([1, 2; 2, 4])", "save(x, \"f.doc\")",
];

#[test]
fn each_wrong_program_says_what_to_do() {
    let errors: Vec<_> = WRONG.iter().map(|code| Session::default().run(code).expect_err(code)).collect();
    insta::assert_snapshot!(errors.join("\n\n"));
    let unhelpful: Vec<_> =
        errors.iter().filter(|error| !error.contains("= help:") || !error.contains("input:1:")).collect();
    assert!(unhelpful.is_empty(), "{unhelpful:#?}");
}
