//! Every example script runs, and every transcript in the manual is what the program prints.

use std::fs;
use std::path::{Path, PathBuf};

use resrepl::Session;

use crate::support::*;

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect()
}

#[test]
fn the_scripts_of_the_papers_results_hold() {
    let scripts = files("examples/paper", "res");
    assert!(scripts.len() >= 12);
    for script in scripts {
        assert_eq!(run(&fs::read_to_string(&script).unwrap()), "", "{script:?}");
    }
}

#[test]
fn every_lesson_is_built_in_and_draws_a_picture() {
    let folder = tempfile::tempdir().unwrap();
    let list = resrepl(folder.path(), &["--lesson"]).out;
    for script in files("examples/lessons", "res") {
        let name = script.file_stem().unwrap().to_str().unwrap();
        let finished = resrepl(folder.path(), &["--lesson", name]);
        assert!(
            list.contains(name)
                && finished.status == 0
                && finished.out.contains('└')
                && finished.out.contains("assert("),
            "{name}: {}",
            finished.err
        );
    }
}

#[test]
fn the_examples_print_what_the_manual_shows() {
    let manual = include_str!("../../docs/float-roots.md");
    let table = resrepl(Path::new(env!("CARGO_MANIFEST_DIR")), &["examples/remedies.res"]).out;
    assert!(table.lines().count() == 14 && manual.contains(&table), "{table}");
    assert!(run(include_str!("../../examples/compare.res")).contains("building the matrix exactly is no cure"));
    assert!(run(include_str!("../../examples/sweep.res")).contains("u·κ of the root"));
}

#[test]
fn the_reference_page_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/functions.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, Session::reference()).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == Session::reference(), "run: UPDATE_DOCS=1 cargo test reference");
}

#[test]
fn every_built_in_has_examples_that_print_what_they_say() {
    for entry in Session::reference().split("\n### ").skip(1) {
        let block = entry.split("```text\nres> ").nth(1).expect(entry).split("\n```").next().unwrap();
        for exchange in block.split("\nres> ") {
            let ((code, wanted), folder) =
                (exchange.split_once('\n').unwrap_or((exchange, "")), tempfile::tempdir().unwrap());
            assert_eq!(
                run(&code.replace("\"demo.", &format!("\"{}/demo.", folder.path().display()))),
                wanted,
                "{code}"
            );
        }
    }
}

#[test]
fn transcripts_are_real() {
    let mut checked = 0;
    // The reference page's examples are checked above.
    for page in
        [files("docs", "md"), files("", "md")].concat().into_iter().filter(|page| !page.ends_with("functions.md"))
    {
        let (text, session) = (fs::read_to_string(&page).unwrap(), Session::default());
        for block in text.split("```text\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            for exchange in format!("\n{block}").split("\nres> ").skip(1) {
                let (code, wanted) = exchange.split_once('\n').unwrap_or((exchange, ""));
                let printed = session.run(code).unwrap_or_else(|error| error.replace("input:", "prompt:"));
                assert_eq!(printed.trim_end(), wanted.trim_end(), "{page:?}: {code}");
                checked += 1;
            }
        }
    }
    assert!(checked > 20);
}
