//! What a lecturer makes for themselves: lists, tables, figures and handouts, and the hints on the way.

use std::fs;

use proptest::prelude::*;
use resrepl::session::{Event, Layout, Session};

use crate::support::*;

fn svg(code: &str) -> String {
    json(code)["svg"].as_str().unwrap().to_owned()
}

/// As it is shown in a terminal of 80 by 24.
fn on_a_small_screen(code: &str) -> String {
    let (mut layout, (events, outcome)) = (Layout::default(), execute(&Session::default(), code));
    (layout.width, layout.height, layout.rows) = (Some(80), Some(24), Some(20));
    outcome.unwrap();
    let shown = |event| match event {
        Event::Output(output) => Some(output.document(layout).unwrap().text()),
        _ => None,
    };
    events.into_iter().filter_map(shown).collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn sorting_agrees_with_the_library(mut numbers in prop::collection::vec(-9i32..9, 0..20)) {
        let printed = run(&format!("sort({numbers:?})"));
        numbers.sort();
        prop_assert_eq!(printed, format!("{numbers:?}"));
    }

    #[test]
    fn rounding_gives_a_nearest_multiple(above in -999i32..999, below in 1i32..41, decimals in -1i32..3) {
        let setup = format!("x = {above}/{below}; u = 10^({decimals}); r = round(x, {decimals})");
        holds(&setup, &["2*abs(r - x)*u < 1 or 2*abs(r - x)*u == 1 and abs(r) > abs(x)", "round(r*u) == r*u"]);
    }
}

#[test]
fn rounding_is_decided_exactly() {
    // The double nearest to 2.675 lies below it.
    holds("", &["round(2.675, 2) == 2.68", "round(float(2.675), 2) == 2.67", "round(sqrt(1/4 - 1e-60)) == 0"]);
    holds("", &["round(-sqrt(1/4 + 1e-60)) == -1", "round(10^30*sqrt(2)) == 1414213562373095048801688724210"]);
    refused("round(x)", "only numbers");
    refused("round(1, 10^9)", "limit");
    refused("sort([1, x])", "order");
}

#[test]
fn a_block_keeps_its_names_to_itself() {
    holds("a = 5; f(x) = {\n a = x + 1\n for k in 1..2 { a = a*k }\n a^2 }", &["f(2) == 36", "a == 5"]);
    refused("L = {1, 2}", "square brackets");
    refused("g(f(x) = { 1 })", "not expected");
}

#[test]
fn pencils_and_polynomial_eigenproblems_have_their_usual_signs() {
    holds(
        "A = [2, 1; 0, 6]; B = diag([1, 2])",
        &[
            "round(eig(A, B).values, 9) == [2, 3]",
            "round(eig(A, B, \"aberth\").values, 9) == [2, 3]",
            "round(eig(A, \"qz\").values, 9) == [2, 6]",
            "round(polyeig(A, B).values, 9) == [-3, -2]",
            "eig(A, zeros(2)).infinite == 2 and polyeig([A, B, zeros(2)]).infinite == 2",
            "sort(round(polyeig(diag([4, -9]), zeros(2), identity(2)).values, 9)) == [-3, -2im, 2im, 3]",
        ],
    );
    refused("eig(identity(2), identity(3))", "3×3");
    refused("polyeig([a;], [1;])", "needs numbers");
}

#[test]
fn a_table_is_written_in_every_format() {
    let folder = tempfile::tempdir().unwrap();
    let code = "T = table([[2, 1/3^20, \"<b> & 5%\"]], headers = [d, \"error\", \"note\"], digits = 2)
                for kind in [\"csv\", \"tex\", \"html\"] { save(T, \"t.\" + kind) }; T";
    assert_eq!(resrepl(folder.path(), &["-e", code]).out, "d    error  note\n2  2.9e-10  <b> & 5%\n");
    let file = |kind: &str| fs::read_to_string(folder.path().join(format!("t.{kind}"))).unwrap();
    assert_eq!(file("csv"), "d,error,note\n2,2.9e-10,<b> & 5%\n");
    assert!(file("tex").contains(r"{$2.9 \times 10^{-10}$} & {$<$b$>$ \& 5\%}"));
    assert!(file("html").contains("&lt;b&gt; &amp; 5%") && file("html").contains("<mn>−10</mn>"));
    assert_eq!(run("[text(x, digits = 2) for x in [pi, 12345/2, 52.3, 12345]]"), r#"["3.1", "6.2e3", "52", "12345"]"#);
    assert!(run(r#"latex(table([1], headers = ["$\\kappa_2 \\le 1$"]))"#).contains(r"$\kappa$${}_2$ $\le$ 1"));
    refused("table([[1, 2], [3]])", "row 2 has 1 item");
    refused("table([[1, 2]], headers = [\"a\"])", "one for each column");
}

#[test]
fn a_condition_number_is_shown_short_and_kept_whole() {
    let setup = "k = cond([x^2 + 9e-11*x], [0])";
    assert_eq!(run(&format!("{setup}; k; [k, k]; float(-im)")), "≈ 1.1e10\n≈ [1.1e10, 1.1e10]\n≈ -im");
    assert!((json(&format!("{setup}; k")).as_f64().unwrap() * 9e-11 - 1.0).abs() < 1e-12);
    holds(setup, &["abs(k*9e-11 - 1) < 1e-12"]);
}

#[test]
fn figures_take_labels_and_keep_all_their_text() {
    let figure =
        svg(r#"plot(1..3, [[1, 4, 9], [1, 8, 27]], labels = [n1^2, "$\\sigma^3$"], xlabel = "<n>", log = "y")"#);
    assert!(["n₁²", "σ³", "&lt;n&gt;", "10¹"].iter().all(|part| figure.contains(part)), "{figure}");
    let six = svg("plot([x^2 - 91x/150, x - 1, x - 2, x - 3, x - 4, x - 5])");
    let colours: std::collections::BTreeSet<_> = six.split("stroke=\"").skip(1).map(|rest| &rest[..7]).collect();
    assert!(six.contains("x² − 91x/150") && six.contains("roots of each") && colours.len() == 6 + 3, "{colours:?}");
    assert_eq!(svg(&format!("plot(x, title = \"{}last\")", "word ".repeat(40))).matches("last").count(), 2);
    assert!(svg("plot(sin(x), xrange = [1, 50])").contains("15 real roots"));
    assert!(run("plot(plot(sin(x)), xrange = [1, 50])").contains("reaches beyond"));
    refused("plot([1, 2], labels = [\"a\", \"b\"])", "2 labels cannot name 1 list");
    refused("plot([1, 2], log = true, yrange = [0, 1])", "positive");
    refused("plot([plot([1, 2]), plot([1, 2], log = true)])", "different axes");
}

#[test]
fn a_bifurcation_diagram_has_a_mark_for_each_real_root() {
    // One root at -1 and at 0, and three at 1 and at 4.
    assert_eq!(
        svg("bifurcation(x^3 - a*x, a = [-1, 0, 1, 4])").matches('m').count()
            - svg("bifurcation(x - a, a = [-1, 4])").matches('m').count(),
        8 - 2
    );
    assert!(run("bifurcation(a*x, a = [0, 1])").contains("first at a = 0"));
    refused("bifurcation(x^2 - a, b = [1, 2])", "does not occur");
}

#[test]
fn the_slopes_example_makes_a_figure_and_a_table_for_latex() {
    let (folder, script) = (tempfile::tempdir().unwrap(), include_str!("../../examples/slopes.res"));
    assert!(script.lines().count() < 15 && resrepl(folder.path(), &["-e", script]).status == 0);
    assert!(fs::read(folder.path().join("slopes.pdf")).unwrap().starts_with(b"%PDF"));
    assert!(
        fs::read_to_string(folder.path().join("slopes.tex"))
            .unwrap()
            .lines()
            .any(|row| row.starts_with("{$3$} & {$-3.") || row.starts_with("{$3$} & {$-2.9"))
    );
    assert!(resrepl(folder.path(), &["-e", "save(plot(x, title = \"漢\"), \"f.pdf\")"]).err.contains("has no 漢"));
}

#[test]
fn results_fit_a_small_terminal() {
    for s in ["1/2", "1e-5", "1e-9"] {
        let shown = |call: &str| on_a_small_screen(&format!("{}{call}(subs(P, s = {s}))", cluster(3)));
        assert_eq!(shown("compare").matches("true x3").count(), 1, "{}", shown("compare"));
        assert!(
            !shown("solve").contains("more;")
                && (shown("compare") + &shown("solve")).lines().all(|line| line.chars().count() <= 80)
        );
    }
    assert!(
        on_a_small_screen(&format!("{}plot(sweep(P, s = logspace(1e-1, 1e-7, 7), at = root))", cluster(2)))
            .lines()
            .count()
            <= 22
    );
}

#[test]
fn a_handout_is_markdown_that_can_do_no_harm() {
    let folder = tempfile::tempdir().unwrap();
    let script = "# **Bold**, 2*x + 3*y, [safe](https://example.org/?a=$1$), [page](https://example.org) and [not](JavaScript:f()).\n\
                  # - one $x_1$\n# - two ![image](p.png) <b>\n#\n# <script>\n1\nassert(1 < 2)";
    assert_eq!(resrepl(folder.path(), &["-e", script, "--html", "a.html"]).status, 0);
    let page = fs::read_to_string(folder.path().join("a.html")).unwrap();
    let wanted =
        ["<strong>Bold</strong>, 2*x + 3*y", "<a href=\"https://example.org\">page", "<li>one <math", "Checked"];
    assert!(wanted.iter().all(|part| page.contains(part)), "{page}");
    assert!(
        ["<img", "<b>", "<script", "JavaScript:", "href=\"https://example.org/?"]
            .iter()
            .all(|part| !page.contains(part)),
        "{page}"
    );
}

#[test]
fn indices_and_citations_are_no_links_and_a_notebook_keeps_tags_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let script =
        "# [1]: cited\n#\n# v[1](x), a ` tick, 2*x*y, <b>, <https://example.org>, ![i](p.png), [l](javascript:f)\n1";
    for (option, name) in [("--html", "a.html"), ("--notebook", "a.ipynb")] {
        assert_eq!(resrepl(folder.path(), &["-e", script, option, name]).status, 0);
    }
    let [page, notebook] = ["a.html", "a.ipynb"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
    assert!(page.contains("[1]: cited") && page.contains("v[1](x), a ` tick, 2*x*y"), "{page}");
    assert!(notebook.contains(r"2\\*x\\*y, &lt;b>, <https://example.org>, [i](p.png), \\[l]"), "{notebook}");
}

#[test]
fn habits_from_other_systems_get_their_own_hints() {
    for (code, words) in [
        ("Matrix([[1]])", "matrix([[1, 2], [3, 4]])"),
        ("Rational(1, 2)", "write 1/2"),
        ("loglog([1], [2])", "log = true"),
        ("f.diff(x)", "write diff(f, ...)"),
        ("np.linspace(0,1,3)", "write linspace(...)"),
        ("def f(x): return x", "f(x) = x^2"),
        ("g = lambda x: x", "f(x) = x^2"),
        ("solve(x, real = True)", "`true`"),
        ("from sympy import *", "nothing needs importing"),
    ] {
        refused(code, words);
    }
    assert!(Session::is_complete("from sympy import *") && !Session::is_complete("[from for"));
    holds("lambda = 2; True = 3; from = 4", &["[lambda for k in 1..1] == [2] and True + from == 7"]);
    assert!(run("help(\"for\"); help(\"chebyshev\")").contains("Chebyshev polynomials"));
}

#[test]
fn the_command_describes_itself_to_shells_and_to_man() {
    let folder = tempfile::tempdir().unwrap();
    assert!(resrepl(folder.path(), &["--completions", "bash"]).out.contains("--install-kernel"));
    assert!(resrepl(folder.path(), &["--man"]).out.contains(r"\-\-lesson"));
}
