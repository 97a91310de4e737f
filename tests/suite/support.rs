use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::channel;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use resrepl::Control;
use resrepl::session::{Diagnostic, Event, Session, Source};
use serde_json::Value;

#[track_caller]
pub fn run(code: &str) -> String {
    match Session::default().run(code) {
        Ok(printed) => printed.trim_end().to_owned(),
        Err(error) => panic!("{error}\nin:\n{code}"),
    }
}

/// Runs the setup, and asserts each condition after it.
#[track_caller]
pub fn holds(setup: &str, conditions: &[&str]) {
    run(&format!(
        "{setup}\n{}",
        conditions.iter().map(|condition| format!("assert({condition})\n")).collect::<String>()
    ));
}

#[track_caller]
pub fn refused(code: &str, words: &str) {
    let error = Session::default().run(code).expect_err(code);
    assert!(error.contains(words) && !error.contains("internal error"), "{error}");
}

/// The last value printed.
#[track_caller]
pub fn json(code: &str) -> Value {
    let lines = Session::default().run_json(code).unwrap_or_else(|error| panic!("{error}"));
    serde_json::from_str(lines.lines().last().unwrap()).unwrap()
}

pub fn execute(session: &Session, code: &str) -> (Vec<Event>, Result<(), Diagnostic>) {
    let (control, (sender, events)) = (Control::default(), channel());
    let listener = move |event| sender.send(event).map_err(|_| Diagnostic::new("nobody listens"));
    let program = Session::parse(Source::new("cell", code), &control);
    let outcome = program.and_then(|program| session.execute(&program, &control, listener));
    (events.try_iter().collect(), outcome)
}

pub struct Finished {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn binary(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_resrepl"));
    command.current_dir(folder).env("HOME", folder).env("XDG_DATA_HOME", folder);
    command
}

pub fn finish(command: &mut Command, input: &str) -> Finished {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Finished { status: output.status.code().unwrap(), out, err }
}

pub fn resrepl(folder: &Path, arguments: &[&str]) -> Finished {
    finish(binary(folder).args(arguments), "")
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn fraction() -> impl Strategy<Value = String> {
    (1..10, any::<bool>(), 1..5).prop_map(|(a, negative, b)| format!("({}{a}/{b})", if negative { "-" } else { "" }))
}

/// A dense polynomial of a total degree.
pub fn dense(unknowns: &'static [&'static str], degree: usize) -> impl Strategy<Value = String> {
    let monomials = unknowns.iter().fold(vec![(String::new(), 0)], |all, x| {
        all.iter().flat_map(|(m, used)| (0..=degree - used).map(move |k| (format!("{m}*{x}^{k}"), used + k))).collect()
    });
    let terms = move |coefficients: Vec<String>| {
        coefficients.iter().zip(&monomials).map(|(c, m)| format!("{c}{}", m.0)).collect::<Vec<_>>().join(" + ")
    };
    prop::collection::vec(fraction(), 60).prop_map(terms)
}

/// Statements that bind `B` to a classical basis or to a random full recurrence.
pub fn basis() -> impl Strategy<Value = String> {
    let general = (1..5, fraction(), fraction()).prop_map(|(a, b, c)| {
        format!("alpha(k) = (k + {a})/(k + 2); beta(k) = {b}*k + 1; gamma(k, j) = {c}*(k - 2j); B = recurrence(alpha, beta, gamma)")
    });
    prop_oneof![
        prop::sample::select(&["monomial", "chebyshev", "legendre"][..]).prop_map(|name| format!("B = {name}")),
        general
    ]
}

/// `P`, with the parameter `s`: d quadrics whose Jacobian matrix at `root` is s times an orthogonal one.
pub fn cluster(d: usize) -> String {
    format!(
        "unknowns = [x[i] for i in 1..{d}]; root = [1/3 for i in 1..{d}]; Q = orthogonal({d})\n\
         P = shift(system([x[i]^2 + s*dot(Q[i], unknowns) for i in 1..{d}], unknowns), root)\n"
    )
}
