//! What the targets share. Any panic is a finding, also one that the session would catch.

use std::sync::LazyLock;

use resrepl::session::{Event, Layout, Session, Source};
use resrepl::{Control, Limit};

/// Limits under which whatever is allowed is also quick.
pub fn control() -> Control {
    use Limit::{Degree, Matrix, Memory, Number, Precision, Recursion, Roots, Terms};
    let mut control = Control::default();
    let limits = [
        (Degree, 12),
        (Matrix, 6),
        (Memory, 4),
        (Number, 400),
        (Precision, 300),
        (Recursion, 6),
        (Roots, 8),
        (Terms, 30),
    ];
    limits.into_iter().for_each(|(limit, value)| control.set_limit(limit, value));
    control
}

/// Runs code and draws its results. An error must have a place within its source.
pub fn run(code: &str) {
    let control = control();
    let draw = |event| {
        if let Event::Output(output) = event {
            output.document(Layout::default()).map(|page| _ = page.text())
        } else {
            Ok(())
        }
    };
    let outcome = Session::parse(Source::new("code", code), &control)
        .and_then(|program| Session::default().execute(&program, &control, draw));
    if let Err(error) = outcome {
        let place = error.place();
        assert!(place.is_none_or(|place| place.source != "code" || code.get(place.range).is_some()), "{error}");
        assert!(!error.to_string().contains('\x1b'));
    }
}

/// Reads the bytes as a file with this extension.
pub fn read(extension: &str, bytes: &[u8]) {
    static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().expect("a temporary folder"));
    let path = FOLDER.path().join("system").with_extension(extension);
    std::fs::write(&path, bytes).expect("the folder takes a file");
    run(&format!("P = read({path:?})"));
}
