use std::fs;
use std::process::Stdio;

use crate::support::*;

#[test]
fn exit_statuses_and_streams() {
    let folder = tempfile::tempdir().unwrap();
    let status = |arguments: &[&str]| resrepl(folder.path(), arguments).status;
    assert_eq!([status(&["-e", "-1"]), status(&["-e", "assert(false)"]), status(&["-e", "1 +"])], [0, 1, 1]);
    assert_eq!(
        [
            status(&["--wrong"]),
            status(&["absent.res"]),
            status(&["--set", "1=2"]),
            status(&["--limit", "fun=2"]),
            status(&["--lesson", "none"])
        ],
        [2; 5]
    );
    let finished = finish(binary(folder.path()).arg("--json"), "x = 1\nprint(\"a\", 2)\ncount([i^2]).total\n1/0");
    assert_eq!(finished.out, "\"a\"\n2\n2\n");
    assert!(
        finished.err.starts_with("note: `i`") && finished.err.contains("input:4:3") && !finished.err.contains('\x1b')
    );
}

#[test]
fn set_wins_over_top_level_assignments_only() {
    let folder = tempfile::tempdir().unwrap();
    let code = "s = 1/0; s; t; for k in 1..1 { s = s + 1 }; s";
    assert_eq!(resrepl(folder.path(), &["--set", "s=1e-1", "--set", "t=2s", "-e", code]).out, "1/10\n1/5\n11/10\n");
    assert_eq!(finish(binary(folder.path()).args(["-i", "-e", "a = 6"]), "a*7\n").out.replace("res> ", ""), "42\n");
}

#[test]
fn output_is_the_same_on_one_thread_and_three() {
    let folder = tempfile::tempdir().unwrap();
    let code = "P = random_system(3, 3); solve(P); solve([x*y*z - 1, x^2 - y, (z - x)^2]); compare(P); float_roots(P); eig(cayley(P), solver = \"aberth\")";
    let [one, three] = ["1", "3"].map(|threads| {
        finish(binary(folder.path()).env("RAYON_NUM_THREADS", threads).args(["--json", "-e", code]), "").out
    });
    assert!(one.lines().count() == 5 && one == three);
}

#[test]
fn a_closed_pipe_silences_a_script_that_still_saves() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = binary(folder.path())
        .args(["-e", "for k in 1..10^5 { k }; save(1, \"late.txt\")"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty() && folder.path().join("late.txt").exists());
}

#[test]
fn colour_follows_the_usual_variables() {
    let folder = tempfile::tempdir().unwrap();
    let has_colour = |variables: &[(&str, &str)]| {
        let mut command = binary(folder.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").envs(variables.iter().copied());
        let finished = finish(command.args(["-e", "solve([x]); 1/0"]), "");
        [finished.out, finished.err].map(|text| text.contains('\x1b'))
    };
    assert_eq!(has_colour(&[("CLICOLOR", "1")]), [false; 2]);
    assert_eq!(has_colour(&[("CLICOLOR_FORCE", "1")]), [true; 2]);
    assert_eq!(has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]), [false; 2]);
}

#[cfg(target_os = "linux")]
#[test]
fn one_bad_byte_costs_no_history() {
    let folder = tempfile::tempdir().unwrap();
    let history = folder.path().join("resrepl/history");
    fs::create_dir(history.parent().unwrap()).unwrap();
    fs::write(&history, b"#V2\nold = 1\n# B\xe9zout\n").unwrap();
    assert_eq!(finish(binary(folder.path()).args(["-i", "-e", ""]), "new = 2\n").err, "");
    assert_eq!(fs::read_to_string(history).unwrap(), "#V2\nold = 1\n# Bézout\nnew = 2\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let output =
        binary(folder.path()).args(["-e", "1"]).stdout(fs::File::create("/dev/full").unwrap()).output().unwrap();
    assert!(
        output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("cannot write the output")
    );
}

#[test]
fn an_unwritable_history_costs_only_a_note() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("file"), "").unwrap();
    let blocked = folder.path().join("file");
    let finished = finish(
        binary(folder.path()).env("XDG_DATA_HOME", &blocked).env("HOME", &blocked).args(["-i", "-e", ""]),
        "1 + 1\n2 + 2\n",
    );
    assert_eq!((finished.status, finished.out.replace("res> ", "").as_str()), (0, "2\n4\n"));
    assert!(cfg!(windows) || finished.err.matches("history will not be kept").count() == 1);
}

#[test]
fn limits_can_be_raised() {
    let folder = tempfile::tempdir().unwrap();
    assert!(resrepl(folder.path(), &["-e", "x^200000"]).err.contains("--limit degree=N"));
    assert_eq!(resrepl(folder.path(), &["--limit", "degree=1e6", "-e", "x^200000"]).out, "x^200000\n");
    let deep =
        format!("f(n) = if n == 0 {{ 0 }} else {{ 1 + f(n - 1) }}; {}f(19000){}", "[".repeat(1900), "]".repeat(1900));
    assert_eq!(
        resrepl(folder.path(), &["--limit", "nesting=2000", "--limit", "recursion=20000", "-e", &deep]).status,
        0
    );
}
