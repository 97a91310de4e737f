//! No input may panic. These tests are quick; `fuzz/run` searches much harder.

use resrepl::Session;

use crate::support::*;

#[track_caller]
fn survives(session: &Session, code: &str) {
    let error = session.run(code).err().unwrap_or_default();
    assert!(!error.contains("internal error") && error.len() < 5000, "{code:?}\n{error}");
}

#[test]
fn oversized_jobs_are_refused_by_name() {
    let cases = [
        ("(".repeat(50_000) + "x" + &")".repeat(50_000), "nesting"),
        ("-".repeat(50_000) + "x", "nesting"),
        ("2^".repeat(50_000) + "2", "nesting"),
        ("if ".repeat(50_000), "nesting"),
        ("a = 1; for k in 1..1000 { a = [a] }".into(), "nesting"),
        ("a = 1; for k in 1..100 { a = [a, a] }".into(), "terms"),
        ("a = 3; for k in 1..100 { a = a*a }".into(), "number"),
        ("1e99999999999999999999".into(), "number"),
        ("(a + b + c + d + e + f)^5000".into(), "terms"),
        ("x^(2^70)".into(), "degree"),
        ("phi(legendre, 90000, x)".into(), "memory"),
        ("prod([x[k] + 1 for k in 1..40])".into(), "terms"),
        ("det([[q[i, j] for j in 1..14] for i in 1..14])".into(), "terms"),
        ("a = 2^3000000; [a for k in 1..100000]".into(), "memory"),
        ("1..10^15".into(), "terms"),
        ("orthogonal(10^5)".into(), "matrix"),
        ("solve([x^2 - 2], digits = 10^9)".into(), "precision"),
        ("cayley(random_system(9, 3))".into(), "matrix"),
        ("macaulay(random_system(6, 6))".into(), "matrix"),
        ("random_system(40, 40)".into(), "terms"),
    ];
    for (code, limit) in cases {
        refused(&code, &format!("the limit `{limit}`"));
    }
}

#[test]
fn long_programs_need_no_deep_stack() {
    let sum: Vec<_> = (0..30_000).map(|k| format!("x{k}")).collect();
    holds(&format!("p = {}", sum.join(" + ")), &["diff(p, x29999) == 1"]);
    holds(&format!("n = 0\n{}", "n = n + 1\n".repeat(30_000)), &["n == 30000"]);
}

#[rustfmt::skip]
const AWKWARD: &[&str] = &[
    "0", "1", "2", "-1", "1/2", "im", "float(0)", "float(1e999)", "float(1e999) - float(1e999)", "float(1/3, bits = 8)", "x", "x*y - 1", "float(1e999)*x",
    "[]", "[[]]", "[0]", "[0, 0]", "[1, 2]", "[x, y]", "[x^2 - y, y]", "[float(1e999), 1]", "identity(0)", "[0;]", "[1, 2; 2, 4]", "[x, 1;]", "[float(1e999), 1; 0, x]",
    "\"\"", "true", "chebyshev", "interval(0, 1)", "disc(0, 1)", "f", "system([0, 0], [x, y])", "system([1], [x])", "system([x*s, y], [x, y])",
    "float([x^2 - y, y - 1])", "cayley([x^2 - y, x - 1])", "float(macaulay([x^2 - y, x - 1]))", "matrix_polynomial([1;], x)", "solve([x^2])", "solve([x, x - 1])",
];

#[test]
fn every_built_in_survives_any_arguments() {
    let (session, mut rng) = (Session::default(), fastrand::Rng::with_seed(1));
    session.run(&format!("f(k) = k; v = [{}]", AWKWARD.join(", "))).unwrap();
    let signatures = include_str!("../../docs/functions.md")
        .lines()
        .filter_map(|line| line.strip_prefix('`')?.strip_suffix(")`")?.split_once('('));
    let signatures: Vec<_> = signatures
        .filter(|(name, _)| name.chars().all(|c| c.is_alphanumeric() || c == '_') && *name != "save")
        .collect();
    assert!(signatures.len() > 50);
    for (name, parameters) in signatures {
        let names: Vec<_> = parameters
            .split(", ")
            .filter_map(|parameter| parameter.split(' ').next())
            .filter(|name| *name != "...")
            .collect();
        survives(&session, &format!("{name}()"));
        for first in 1..=AWKWARD.len() {
            survives(&session, &format!("r = {name}(v[{first}]); r; latex(r); plot(r)"));
            for _ in 0..30 {
                let argument = |k: usize| {
                    let label = rng
                        .choice(&names)
                        .filter(|_| k > 1 || rng.bool())
                        .map_or(String::new(), |name| format!("{name} = "));
                    format!(", {label}v[{}]", rng.usize(1..=AWKWARD.len()))
                };
                let rest: String = (0..1 + first % 3).map(argument).collect();
                survives(&session, &format!("{name}(v[{first}]{rest})"));
            }
        }
    }
    for (a, b) in (1..=AWKWARD.len()).flat_map(|a| (1..=AWKWARD.len()).map(move |b| (a, b))) {
        ["+", "*", "/", "^", "<", "==", ".."]
            .iter()
            .for_each(|sign| survives(&session, &format!("v[{a}] {sign} v[{b}]")));
    }
}

/// Checks seeded mutations of the samples.
fn fuzz(samples: &[&str], mut check: impl FnMut(&[u8])) {
    let pieces = "( ) [ ] { } , ; \n \r \" \\ # % = == .. . ^ ** - / e E 0 1 9 x _ ² ⁻ ₁ − “ é \u{feff} \0 if else for in not im END I [1] 1e9".split(' ').chain([" "]);
    let (pieces, mut rng): (Vec<_>, _) = (pieces.collect(), fastrand::Rng::with_seed(1));
    for _ in 0..2000 {
        let mut bytes = samples[rng.usize(..samples.len())].as_bytes().to_vec();
        for _ in 0..rng.usize(1..5) {
            let start = rng.usize(..=bytes.len());
            let end = (start + rng.usize(..4)).min(bytes.len());
            let new = match rng.u8(..8) {
                0 => vec![rng.u8(..)],
                1 => Vec::new(),
                2 => bytes[rng.usize(..=start)..start].to_vec(),
                _ => pieces[rng.usize(..pieces.len())].into(),
            };
            bytes.splice(start..end, new);
        }
        check(&bytes);
    }
}

#[test]
fn fuzz_the_language() {
    let samples = [
        "f(a, b) = if a < b { a } else if not a == 2 { [a, b; 1, 2] } else { \"s\\\"\" } # note\nf(1, 2)",
        "for k in 1..3 { v = [2x^2 - (y + .5e1)(k) for j in [1] if true]; v[1] = q[k, 2] }",
        "S = system([x² = 1/2, y₁·3], [x, y1]); S.variables[1]; subs(-x**-0, x = im)",
    ];
    // A last line that cannot be parsed keeps half of the inputs, and those with huge numbers, from being run.
    let mut flip = false;
    fuzz(&samples, |bytes| {
        flip = !flip;
        let text = String::from_utf8_lossy(bytes);
        let is_cheap = !text.contains("e9") && !text.contains("99");
        survives(&Session::default(), &format!("{text}{}", if flip && is_cheap { "" } else { "\n1 1" }));
    });
}

fn fuzz_files(name: &str, samples: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fuzz(samples, |bytes| {
        std::fs::write(&path, bytes).unwrap();
        survives(&Session::default(), &format!("P = read({:?})", path.display().to_string()));
    });
}

#[test]
fn fuzz_phcpack() {
    fuzz_files("a.phc", &["2\n x**2 + 1.5E-1*(y - i)^2;\n .5*e - 1/2*x;\ntext", "1 2\nx² - y;"]);
}

#[test]
fn fuzz_msolve() {
    fuzz_files("a.ms", &["x, _xx[1],y\n0\nx^2/2-3/4*_xx[1],\n-y+1\n"]);
}

#[test]
fn fuzz_bertini() {
    fuzz_files(
        "a.input",
        &[
            "CONFIG\nA: 1;\nEND;\nINPUT\nvariable_group x, y; % c\nfunction f, g;\nconstant c;\nc = 2*I;\nf = (x + c)^2; g = y;\nEND;",
        ],
    );
}
