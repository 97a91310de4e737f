//! What users of SymPy, NumPy, MATLAB, Maple and Mathematica type, and what to write here. Hints and the manual read it.

/// Words from other systems, parted by spaces, and the advice for them.
pub(crate) struct Entry {
    pub words: &'static str,
    pub advice: &'static str,
}

const fn entry(words: &'static str, advice: &'static str) -> Entry {
    Entry { words, advice }
}

/// Words that begin a statement.
const STATEMENTS: &[Entry] = &[
    entry("syms var symbols Symbol sym variable_group", "symbols need no declaration: a name without a value is one"),
    entry("let const local", "assign with just x = 1"),
    entry(
        "def function fn func lambda proc unapply",
        "a function is defined with f(x) = x^2, or f(x) = { a = x + 1; a^2 }",
    ),
    entry("import using from with Needs", "nothing needs importing; include(\"file.res\") runs another script"),
    entry("while", "there is no `while`: use for k in 1..n { ... }, or a function that calls itself"),
    entry("return", "a function's value is its last expression"),
    entry("elif elseif", "a choice is written if a { ... } else if b { ... } else { ... }"),
];

/// Words that stand for a value. Here they are symbols.
const VALUES: &[Entry] = &[
    entry("True False", "the truth values are `true` and `false`"),
    entry("oo Inf Infinity", "an endless interval is interval(0, inf)"),
    entry("None", "leave an option out to get its default"),
];

const FUNCTIONS: &[Entry] = &[
    entry("Matrix array asarray mat", "a matrix is [1, 2; 3, 4], or matrix([[1, 2], [3, 4]])"),
    entry("Rational Integer S sympify", "every number is exact: write 1/2"),
    entry("N evalf double vpa", "write float(x), or float(x, bits = 200)"),
    entry("Eq", "an equation has one `=`, and goes in a list: solve([x^2 = 2])"),
    entry("Poly poly1d", "write the polynomial itself, as in x^2 - 2"),
    entry("expand simplify collect", "polynomials are always expanded: leave the call out"),
    entry("together cancel normal", "fractions are always in lowest terms: leave the call out"),
    entry("numer denom fraction numden", "write numerator(f) and denominator(f)"),
    entry("D derivative Derivative", "write diff(f, x)"),
    entry("eval polyval ReplaceAll", "write subs(p, x = 1)"),
    entry("CoefficientList all_coeffs sym2poly", "write coeffs(p, x)"),
    entry("roots nroots nsolve fsolve vpasolve solveset FindRoot", "write solve([p, q]), which finds every root"),
    entry("GroebnerBasis gbasis std", "write groebner([p, q])"),
    entry("dixon", "cayley(P) is Dixon's matrix, where P has one equation more than unknowns"),
    entry("ln", "the natural logarithm is log(x)"),
    entry("arcsin arccos arctan", "write asin(x), acos(x) or atan(x)"),
    entry("sec csc cot", "write 1/cos(x), 1/sin(x) or cos(x)/sin(x)"),
    entry("cbrt nthroot pow power", "write a power, as in x^(1/3)"),
    entry("Re", "write real(z) and imag(z)"),
    entry("conjugate", "write conj(z)"),
    entry("factorial", "write prod(1..n)"),
    entry("range arange", "a range is written 1..n; for other steps, linspace(0, 1, 11)"),
    entry("seq map arrayfun", "write [f(k) for k in 1..n]"),
    entry("length numel nops", "write len(list)"),
    entry("shape Dimensions", "write size(M)"),
    entry("sorted", "write sort(list)"),
    entry("str num2str sprintf ToString", "write text(x), and join strings with `+`"),
    entry("disp display pprint printf fprintf", "write print(x)"),
    entry("eye IdentityMatrix", "write identity(n)"),
    entry("Determinant", "write det(M)"),
    entry("Inverse MatrixInverse linsolve LinearSolve", "write inv(A), or inv(A)*b"),
    entry("svd svdvals SingularValueList", "write singular_values(M)"),
    entry("eigenvalues eigvals eigenvals eigs", "write eig(A), or eig(A, B)"),
    entry("loglog LogLogPlot", "write plot(xs, ys, log = true)"),
    entry("semilogx semilogy LogPlot", "write plot(xs, ys, log = \"y\"), or log = \"x\""),
    entry("scatter ListPlot", "write plot(xs, ys, style = \"points\")"),
    entry("fplot ezplot fimplicit implicitplot plot_implicit ContourPlot", "write plot(f, region = interval(-1, 1))"),
    entry(
        "xlabel ylabel title legend xlim ylim",
        "these are options: plot(xs, ys, xlabel = \"n\", labels = [\"a\"], xrange = [0, 1])",
    ),
    entry("savefig saveas Export", "write save(plot(...), \"figure.pdf\")"),
    entry("show figure hold", "plot(...) shows a figure at once, and plot([a, b]) draws two together"),
    entry("TeXForm", "write latex(x)"),
    entry("exit quit", "a script ends after its last statement; at the prompt, type :quit"),
];

fn among(entries: &[Entry], is_meant: &dyn Fn(&str) -> bool) -> Option<&'static str> {
    entries.iter().find(|entry| entry.words.split(' ').any(is_meant)).map(|entry| entry.advice)
}

pub(crate) fn all() -> impl Iterator<Item = &'static Entry> {
    [STATEMENTS, VALUES, FUNCTIONS].into_iter().flatten()
}

pub(crate) fn statement(word: &str) -> Option<&'static str> {
    among(STATEMENTS, &|known| known == word)
}

pub(crate) fn value(word: &str) -> Option<&'static str> {
    among(VALUES, &|known| known == word)
}

/// Longer names are known in any case of letters. Short ones are too often a user's own.
pub(crate) fn function(word: &str) -> Option<&'static str> {
    let is_meant = |known: &str| known == word || known.len() > 2 && known.eq_ignore_ascii_case(word);
    among(FUNCTIONS, &is_meant).or_else(|| among(STATEMENTS, &is_meant))
}
