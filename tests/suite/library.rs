//! The library as a Rust program or a front end uses it.

use proptest::prelude::*;
use resrepl::number::{BigRational, Complex, Exact, Float, Rational, Scalar};
use resrepl::poly::{Polynomial, Symbol, System};
use resrepl::session::{Cause, Diagnostic, Event, Layout, Session, Source};
use resrepl::{Control, Limit};

use crate::support::*;

fn error(code: &str) -> Diagnostic {
    execute(&Session::default(), code).1.unwrap_err()
}

#[test]
fn events_come_in_order_and_documents_in_every_medium() {
    let (events, outcome) =
        execute(&Session::default(), "x1^2/2; S = solve([i^2 + y^2 - 2, y^2 - i*y - 3]); plot(x); 1/0");
    assert!(outcome.is_err());
    let [Event::Output(first), Event::Note(note), .., Event::Output(last)] = &events[..] else { panic!("{events:?}") };
    let document = first.document(Layout::default()).unwrap();
    assert_eq!((document.text(), first.json().unwrap()), ("x1^2/2\n".to_owned(), "\"x1^2/2\"\n".to_owned()));
    assert!(document.html().contains("<mfrac>") && document.latex().unwrap().contains(r"\frac{1}{2} x_{1}^{2}"));
    assert!(note.contains("`im`") && document.svg().is_none());
    assert!(last.document(Layout::default()).unwrap().svg().unwrap().contains("<svg"));
    assert!(
        events.iter().any(|event| matches!(event, Event::Progress(p) if p.stage == "tracking paths" && p.done == 4))
    );
}

#[test]
fn cancelling_or_a_panic_keeps_the_definitions() {
    let (session, control) = (Session::default(), Control::default());
    let program =
        Session::parse(Source::new("cell", "a = 1; for k in 1..2 { a = 5; solve(random_system(2, 9)) }"), &control);
    let (program, handle) = (program.unwrap(), control.clone());
    let cancels = move |event| {
        assert!(matches!(event, Event::Progress(_)));
        handle.cancel();
        Ok(())
    };
    assert_eq!(*session.execute(&program, &control, cancels).unwrap_err().cause(), Cause::Interrupted);
    assert_eq!(session.run("a").unwrap(), "1\n");
    let panics = |event| if let Event::Output(_) = event { panic!("a bug") } else { Ok(()) };
    let error = session.execute(&program, &control.renewed(), panics).unwrap_err();
    assert_eq!((error.cause(), error.message()), (&Cause::Internal, "internal error: a bug"));
    assert_eq!(session.run("a").unwrap(), "1\n");
}

#[test]
fn errors_have_typed_causes() {
    let free = Cause::FreeParameters(vec![Symbol::new("s")]);
    for call in ["float_roots(Q)", "compare(Q)", "plot(Q)", "eig(cayley(Q))"] {
        let error = error(&format!("Q = system([x - s, y - x], [x, y]); {call}"));
        assert!(
            *error.cause() == free && error.help().unwrap().contains("Q, s = ") != call.starts_with("eig"),
            "{error}"
        );
    }

    assert_eq!(*error("sweep(system([x - s, y - t], [x, y]), t = [1], at = [0, 1])").cause(), free);
    assert_eq!(*error("1 +").cause(), Cause::Syntax);
    assert_eq!(*error("1/0").cause(), Cause::Undefined);
    assert_eq!(*error("x^(10^6)").cause(), Cause::Limit(Limit::Degree));
}

#[test]
fn places_are_in_the_text_as_it_was_written() {
    let code = "\u{feff}σ₁ = 2\r\n# − ≤\r\nb = σ₁ ≤ 3;\u{a0}x·\u{200b}y ÷ (σ₁ − 2) + 1";
    let place = error(code).place().unwrap();
    assert_eq!((&code[place.range], place.line, place.column, &*place.source), ("(σ₁ − 2)", 3, 20, "cell"));
    let code = "x − ";
    assert_eq!(error(code).place().unwrap().range.start, code.len() - 1);
}

#[test]
fn completion_help_and_unfinished_input() {
    let session = Session::default();
    session.run("solved = solve([x - 1]); square(t) = t^2").unwrap();
    let offered = |before: &str| {
        let completions = session.complete(&format!("{before} + 1"), before.len());
        completions
            .candidates
            .iter()
            .map(|word| format!("{}{}", &before[..completions.start], word.text))
            .collect::<Vec<_>>()
    };
    assert_eq!(offered("σ*solv"), ["σ*solve(", "σ*solved"]);
    assert_eq!(offered("squ"), ["square("]);
    assert_eq!(offered("solve(P, di"), ["solve(P, digits = "]);
    assert_eq!(offered("solved.roots[1].mu"), ["solved.roots[1].multiplicity"]);
    assert_eq!(offered("2\\sig"), ["2σ"]);
    assert_eq!(session.complete("σσ", 1).start, 0);

    let help = |code, cursor| Session::help_at(code, cursor, Layout::default()).map(|page| page.text());
    assert!(
        help("det(inv(M), ", 5).unwrap().starts_with("inv(M)")
            && help("det(inv(M), ", 99).unwrap().starts_with("det(M)")
    );
    assert_eq!((help("x + 1", 1), Session::signature_at("det([1, ", 8)), (None, Some("det(M)")));
    assert_eq!(["f(x", "1 −", "1 + 1", "f(x]", "# ("].map(Session::is_complete), [false, false, true, true, true]);
    assert_eq!(session.variables()[1].summary, "the function square(t) = t^2");
}

#[test]
fn parsing_a_value_runs_no_program() {
    let system: System = "system([x^2 - s, y], [x, y], basis = legendre)".parse().unwrap();
    assert_eq!(system.parameters(), [Symbol::new("s")]);
    for text in ["save(1, \"a.res\")", "x; y", "x = 1", "", "1 +", "[x]", "sum(1..3)"] {
        assert!(text.parse::<Polynomial>().unwrap_err().place().is_some(), "{text}");
    }
    assert!("sqrt(2)".parse::<Rational>().is_err() && "x".parse::<Scalar>().is_err());
}

#[test]
fn numbers_pass_to_and_from_other_crates() {
    let z = Complex::new(BigRational::new(1.into(), 3.into()), BigRational::from_integer(2.into()));
    let exact = Exact::from(z.clone());
    assert_eq!(Complex::try_from(&(&exact * &exact)), Ok(&z * &z));
    assert!(Complex::try_from(&Exact::sqrt(&2i64.into())).is_err());
    assert_eq!(Scalar::from(exact).to_doubles(), Complex::new(1.0 / 3.0, 2.0));
    assert_eq!(Scalar::from_doubles(Complex::i()) * 2 - 1, Scalar::from_doubles(Complex::new(-1.0, 2.0)));
    for (a, b) in [(7.5, 2.0), (-7.5, 2.0), (1e300, 3.0), (1.0, f64::INFINITY)] {
        assert_eq!((Float::from(a) % Float::from(b)).to_f64(), a % b);
    }
    let [x, y] = ["x", "y"].map(Polynomial::symbol);
    let matrix = resrepl::matrix::DMatrix::from_row_slice(2, 2, &[x.clone(), 1.into(), 0.into(), y.clone()]);
    assert_eq!((&matrix * &matrix)[(0, 1)], x + y);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn operators_agree_with_the_language_and_terms_rebuild_the_polynomial(f in dense(&["x", "y"], 3), g in dense(&["y", "z"], 2)) {
        let (p, q): (Polynomial, Polynomial) = (f.parse().unwrap(), g.parse().unwrap());
        let mut value = (&p - &q) * (2 * &p + 1) - -q.clone() * Scalar::from(3);
        value *= [&p, &q].into_iter().sum::<Polynomial>();
        holds(&format!("p = {f}; q = {g}"), &[&format!("{value} == ((p - q)*(2p + 1) + 3q)*(p + q)")]);
        prop_assert_eq!(Polynomial::from_terms(value.terms().iter().rev().cloned()), value.to_string().parse().unwrap());
    }
}
