//! How a symbol's name is typeset: `x1` as x₁, and `sigma` as σ.

/// LaTeX's names of the Greek letters.
#[rustfmt::skip]
pub(crate) const GREEK: [(&str, char); 34] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'),
    ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'),
    ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("upsilon", 'υ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'),
    ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'),
    ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
];

/// The stem, as one letter if it names a Greek one, and the subscript: `q1_12` is q with the subscript 1,12.
pub(super) fn typeset(name: &str) -> (String, String) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let subscript = name[stem.len()..].trim_start_matches('_');
    if stem.is_empty() || subscript.ends_with('_') || subscript.is_empty() && stem != name {
        return (name.to_owned(), String::new());
    }
    let letter = GREEK.iter().find(|letter| letter.0 == stem);
    (letter.map_or_else(|| stem.to_owned(), |letter| letter.1.to_string()), subscript.replace('_', ","))
}

/// A function's name as it is printed in books, which is also LaTeX's command for it.
pub(super) fn typeset_function(name: &str) -> &str {
    match name {
        "asin" => "arcsin",
        "acos" => "arccos",
        "atan" => "arctan",
        _ => name,
    }
}
