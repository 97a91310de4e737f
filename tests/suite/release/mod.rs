//! The promises: what was written for a release, or stored by it, goes on working.
//!
//! The files in `tests/releases` came with that release or were written by it. They are never edited, and neither is
//! the client.

mod client_0_1_0;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::*;

fn frozen(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases/0.1.0").join(name)
}

#[test]
fn its_example_scripts_run() {
    let folder = tempfile::tempdir().unwrap();
    let entries = ["examples", "examples/lessons", "examples/paper"].map(|name| fs::read_dir(frozen(name)).unwrap());
    let scripts: Vec<_> =
        entries.into_iter().flatten().map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    assert_eq!(scripts.len(), 26);
    for script in scripts {
        fs::copy(&script, folder.path().join("script.res")).unwrap();
        let finished = resrepl(folder.path(), &["script.res"]);
        assert_eq!(finished.status, 0, "{script:?}: {}", finished.err);
    }
}

#[test]
fn its_functions_take_their_arguments_in_the_same_places() {
    let parameters = |signature: &str| -> Vec<String> {
        let list = signature.split_once('(').unwrap().1.trim_end_matches(')');
        list.split(", ").map(|parameter| parameter.split(" = ").next().unwrap().to_owned()).collect()
    };
    for old in fs::read_to_string(frozen("signatures.txt")).unwrap().lines() {
        let page = run(&format!("help(\"{}\")", old.split('(').next().unwrap()));
        let new = page.split("\n\n").next().unwrap().replace('\n', " ");
        assert!(parameters(&new).starts_with(&parameters(old)), "{old} has become {new}");
    }
}

#[test]
fn its_flags_are_taken() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["--json", "--set", "s=2", "--limit", "degree=9", "-i", "-e", "s = 1; x^s"];
    assert!(resrepl(folder.path(), &arguments).out.starts_with("\"x^2\"\n"));
    assert_eq!(resrepl(folder.path(), &["--lesson", "cramer", "--html", "page.html"]).status, 0);
    assert_eq!(resrepl(folder.path(), &["--lesson", "1", "--step"]).status, 0);
}

/// Fields may be added, floats and pictures may change, and what was probable may be proved. All else must be as it was.
#[track_caller]
fn assert_extends(new: &Value, old: &Value, path: &str) {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            for (name, old) in old {
                let path = format!("{path}.{name}");
                assert_extends(new.get(name).unwrap_or_else(|| panic!("{path} is gone")), old, &path);
            }
        }
        (Value::Array(new), Value::Array(old)) if new.len() == old.len() => {
            new.iter().zip(old).for_each(|(new, old)| assert_extends(new, old, path));
        }
        (Value::Number(_), Value::Number(old)) if !old.is_i64() => {}
        (Value::String(_), Value::String(_)) if path.ends_with(".svg") || path.ends_with(".title") => {}
        (Value::String(new), _)
            if path.ends_with(".proof") && old == "modular" && (new == "exact" || new == "bound") => {}
        _ => assert_eq!(new, old, "at {path}"),
    }
}

#[test]
fn its_json_fields_are_all_there() {
    let lines = |text: String| text.lines().map(|line| serde_json::from_str(line).unwrap()).collect::<Vec<Value>>();
    let new = lines(resrepl(&frozen(""), &["--json", "values.res"]).out);
    let old = lines(fs::read_to_string(frozen("values.jsonl")).unwrap());
    assert_eq!(new.len(), old.len());
    new.iter().zip(&old).enumerate().for_each(|(k, (new, old))| assert_extends(new, old, &format!("line {}", k + 1)));
}

#[test]
fn its_saved_session_and_values_open_whole() {
    let path = |name: &str| format!("{:?}", frozen(name).display().to_string());
    holds(
        &format!("include({})", path("session.res")),
        &[
            "ans == 6",
            "[p, σ, f(2), total, third] == [y^2 + 1/2, 3, 6, 10, float(1/3, bits = 100)]",
            "P == system([u^2 - 9], [u]) and len(S) == 2 and M == [1, 2; 3, y] and label == \"a \\\"b\\\"\"",
            "phi(B, 2, t) == 4t^2 - 2 and gone + 1 - gone == 1 and degree(gone, gone) == 1",
        ],
    );
    for name in ["saved.res", "saved.phc", "saved.ms", "saved.input"] {
        holds("", &[&format!("read({}) == system([x^2/3 - y, 1e-25*x*y - 7], [y, x])", path(name))]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn its_history_is_searched_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let history = folder.path().join("resrepl/history");
    fs::create_dir(history.parent().unwrap()).unwrap();
    fs::copy(frozen("history"), &history).unwrap();
    let terminal = &mut crate::prompt::start(&folder, &[], "res> ");
    crate::prompt::enter(terminal, "\x12sum([1000\r", "3000");
    assert!(fs::read_to_string(history).unwrap().starts_with(&fs::read_to_string(frozen("history")).unwrap()));
}
