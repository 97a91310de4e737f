use std::fs;

use crate::support::*;

fn saved(value: &str, name: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let finished = resrepl(folder.path(), &["-e", &format!("save({value}, \"{name}\")")]);
    assert_eq!(finished.status, 0, "{}", finished.err);
    fs::read(folder.path().join(name)).unwrap()
}

fn saved_text(value: &str, name: &str) -> String {
    String::from_utf8(saved(value, name)).unwrap()
}

#[test]
fn layouts() {
    let code = "sylvester([x^2 - y, x*y - 1], basis = chebyshev); solve([x^2*(x^2 + 2), y - x]); count([x^2*(x - 1)]); solve([x*y]); plot([1, 2, 4], [0, 1, -1]); plot([1, 0; 1e-3, 10])";
    insta::assert_snapshot!(run(code));
}

#[test]
fn a_comparison_fits_a_hundred_columns() {
    for s in ["1/2", "1e-5", "1e-12"] {
        assert!(
            run(&format!("{}compare(subs(P, s = {s}))", cluster(3))).lines().all(|line| line.chars().count() <= 100)
        );
    }
}

#[test]
fn latex_typesets_names_and_escapes_text() {
    assert_eq!(
        run("latex([q1_12, sigma2^3, -sqrt(2)*im/3, my_name, float(1e-9)])"),
        r"\approx \left[q_{1,12},\; \sigma_{2}^{3},\; -\frac{\sqrt{2}}{3} \mathrm{i},\; \textit{my\_name},\; 1 \times 10^{-9}\right]"
    );
    assert_eq!(
        run(r#"latex("50% \input{x} & $")"#),
        r#"\text{"50\% \textbackslash{}\textbackslash{}input\{x\} \& \$"}"#
    );
}

#[test]
fn data_files() {
    assert_eq!(
        saved_text("[1/2, 3; 4, 5]", "m.mtx"),
        "%%MatrixMarket matrix array real general\n2 2\n0.5\n4.0\n3.0\n5.0\n"
    );
    assert_eq!(saved_text("[[\"=1+1\", \"a,\\\"b\"], [-1/2, x]]", "t.csv"), "'=1+1,\"a,\"\"b\"\n-1/2,x\n");
    assert!(saved_text("solve([x^2 + 1, y - 2])", "s.csv").starts_with(
        "x_re,x_im,y_re,y_im,radius,multiplicity,real,cond,on_boundary,exact_x,exact_y\n0.0,-1.0,2.0,0.0,1e-16,1,false,"
    ));
}

#[test]
fn every_kind_of_plot_is_drawn() {
    let system = "[x^2 + y^2 - 1, y - x^3]";
    let results = [
        "{}",
        "solve({})",
        "compare({})",
        "float_roots({})",
        "compare(float_roots({}))",
        "eig(cayley({}))",
        "cayley({})",
    ]
    .map(|call| call.replace("{}", system));
    let others = [
        "x^3 - x",
        "[1, im, -1]",
        "sweep(system([x^2 + s*y - 1, y^2 - s*x - 2], [x, y]), s = [0.1, 0.01], at = [1, 1.4])",
        "plot([1e-300, 1e300], [1, 1e-300], log = true)",
        "[5]",
    ];
    for value in results.iter().map(String::as_str).chain(others) {
        let svg = saved_text(value, "f.svg");
        assert!(svg.contains("<path d=\"M") || svg.contains("<rect x="), "{value}");
        assert!(
            !svg.contains("NaN") && !svg.contains("inf\"") && run(&format!("plot({value})")).lines().count() > 3,
            "{value}"
        );
    }
    assert!(saved(system, "f.png").starts_with(b"\x89PNG"));
    assert!(run("plot([1, 2, 3], [0, 1, float(1e999)], log = true)").contains("2 points left out"));
    refused("plot([], [])", "nothing to plot");
}

#[test]
fn a_handout_is_self_contained_and_keeps_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let script = "## A <b> title\n# Prose <script>1</script> with $x_1 < \\sigma$, $\\text{<i>}$ and 5 $.\n\"<img>\"\nx1^2/2\nplot(x^2 - 1, title = \"<script>\")\n";
    fs::write(folder.path().join("a.res"), script).unwrap();
    assert_eq!(resrepl(folder.path(), &["a.res", "--html", "a.html"]).status, 0);
    let page = fs::read_to_string(folder.path().join("a.html")).unwrap();
    assert!(
        ["<h1>A &lt;b&gt; title</h1>", "<mi>σ</mi>", "<msubsup>", "<svg"].iter().all(|part| page.contains(part)),
        "{page}"
    );
    assert!(["<script", "<img", "<i>", "<b>", "src=", "href="].iter().all(|part| !page.contains(part)), "{page}");
    assert_eq!(resrepl(folder.path(), &["-e", "1/0", "--html", "a.html"]).status, 1);
    assert_eq!(fs::read_to_string(folder.path().join("a.html")).unwrap(), page);
}

fn handout(script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(resrepl(folder.path(), &["-e", script, "--html", "a.html"]).status, 0);
    fs::read_to_string(folder.path().join("a.html")).unwrap()
}

#[test]
fn no_command_of_latex_lets_markup_into_a_handout() {
    let commands = ["operatorname", "operatorname*", "text", "mathrm", "mathop", "textbf", "color", "tag", "label"];
    for payload in ["<script>f()</script>", "<img src=x onerror=f()>", "</mi></math><b>", "<mi onclick=\"f()\">x</mi>"]
    {
        let page = handout(&commands.map(|command| format!("# $\\{command}{{{payload}}}$\n")).concat());
        assert!(["<script", "<img", "<b>", "<mi onclick"].iter().all(|part| !page.contains(part)), "{page}");
        assert!(page.contains("Content-Security-Policy") && page.contains("default-src 'none'"));
    }
}

#[test]
fn dollars_mark_formulas_but_not_prices() {
    let page = handout("# It costs $5-$6.\n#\n# $$\\frac{a}{b}$$ and $\\cancel{c}$\n1");
    assert!(["It costs $5-$6.", "display=\"block\"", "<mfrac>", "<menclose"].iter().all(|part| page.contains(part)));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let code = "s = \"a\x1b[2J\u{9b}\x07\"; s; [s]; print(s); plot(x, title = s); latex(s); assert(false, s)";
    for arguments in [&["-e", code][..], &["--json", "-e", code]] {
        let finished = resrepl(folder.path(), arguments);
        assert!(!(finished.out + &finished.err).contains(|c: char| c.is_control() && c != '\n'));
    }
}

#[test]
fn data_files_tell_what_they_cannot_hold() {
    assert!(saved_text("solve([x*y - 1, x])", "s.csv").starts_with("x_re,x_im,y_re,y_im,radius"));
    let folder = tempfile::tempdir().unwrap();
    assert!(resrepl(folder.path(), &["-e", "save(solve([x*y]), \"s.csv\")"]).err.contains("infinitely many"));
    assert!(resrepl(folder.path(), &["-e", "save([10^400;], \"m.mtx\")"]).err.contains("beyond the range of doubles"));
    assert!(saved_text("[10^400;]", "m.mtx").ends_with("\n1e400\n"));
}

#[test]
fn a_likely_slip_keeps_its_meaning_and_gets_a_note() {
    holds("", &["[5 -1; 2 -3] == [4; -1]", "logspace(-1, -4, 3) == [-1, -2, -4]"]);
    for (code, words) in [
        ("[5 -1; 2 -3]", "write 5, -1"),
        ("logspace(-1, -4, 3)", "logspace(1e-1, 1e-4, 3)"),
        ("plot([1, 2], region = interval(0, 1))", "`region` has no effect"),
        ("plot(x^2, log = true)", "`log` has no effect"),
        ("float_roots([x - 1], mix = false, seed = 2)", "`seed` has no effect"),
    ] {
        assert!(run(code).contains(words), "{code}");
    }
    assert!(!run("[5 - 1; 2 - 3]; [x -1]; logspace(1, 100, 3); plot([1, 2], log = true)").contains("note:"));
}
