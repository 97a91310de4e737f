//! The real binary, through a pseudo-terminal.

use rexpect::session::{PtySession, spawn_command};
use tempfile::TempDir;

use crate::support::binary;

pub fn start(folder: &TempDir, arguments: &[&str], prompt: &str) -> PtySession {
    let mut command = binary(folder.path());
    command.args(arguments).env("TERM", "xterm").env("NO_COLOR", "1");
    let mut terminal = spawn_command(command, Some(60_000)).unwrap();
    terminal.exp_string(prompt).unwrap();
    terminal
}

/// Types keys, and waits for some output and then for the prompt.
pub fn enter(terminal: &mut PtySession, keys: &str, wanted: &str) {
    terminal.send(keys).unwrap();
    terminal.flush().unwrap();
    terminal.exp_string(wanted).unwrap();
    terminal.exp_regex("(res|step)> ").unwrap();
}

#[test]
fn tab_completes_functions_names_options_fields_files_and_letters() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("example.res"), "6*7*1000").unwrap();
    let terminal = &mut start(&folder, &[], "res> ");
    enter(terminal, "discri\tx^2 - 1111, x)\r", "4444");
    enter(terminal, "longname = solve([x^2 - 2], dig\t5); 1000 + 1\r", "1001");
    enter(terminal, "longn\t.roo\t[1].rad\t\r", "1e-5");
    enter(terminal, "include(\"exa\t\")\r", "42000");
    enter(terminal, "len(latex(\\sig\t)) + 5000\r", "5006");
}

#[test]
fn input_goes_on_and_pastes_lose_their_prompts() {
    let folder = tempfile::tempdir().unwrap();
    let terminal = &mut start(&folder, &[], "res> ");
    enter(terminal, "sum([1000,\r2000]) +\r3\r", "3003");
    terminal.send_line("[1111,").unwrap();
    terminal.exp_string("...  ").unwrap();
    enter(terminal, "2]*2\r", "[2222, 4]");
    enter(terminal, "from sympy import *\r", "nothing needs importing");
    enter(terminal, "?lesson\r", "instability");
    enter(
        terminal,
        "\x1b[200~res> a = [20,\n  1]\nres> a[1]\n20\nres> 111*a[1]\n2220 is the answer\x1b[201~\r",
        "20\r\n2220\r\n",
    );
    terminal.send_line("exit").unwrap();
    terminal.exp_eof().unwrap();
}

#[test]
fn ctrl_c_stops_the_work_and_keeps_the_definitions() {
    let folder = tempfile::tempdir().unwrap();
    let terminal = &mut start(&folder, &[], "res> ");
    terminal.send("a = 1234; for k in 1..1000 { a = 0; 5*111; S = solve(random_system(3, 20)) }\r").unwrap();
    terminal.flush().unwrap();
    terminal.exp_string("555").unwrap();
    enter(terminal, "\x03", "interrupted");
    enter(terminal, "2a\r", "2468");
}

#[test]
fn save_then_load_rebuilds_the_state_and_history_lasts() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("gone.ms"), "u\n0\nu^2-9").unwrap();
    let terminal = &mut start(&folder, &[], "res> ");
    enter(terminal, "p = x + 1; x = 3; f(k) = k*x; 100 + 11\r", "111");
    enter(terminal, "b = ans; P = read(\"gone.ms\"); c = 1; 1/0\r", "division by zero");
    enter(terminal, ":clear c\r", ":clear c");
    enter(terminal, ":save work.res\r", "Saved");
    std::fs::remove_file(folder.path().join("gone.ms")).unwrap();
    let terminal = &mut start(&folder, &[], "res> ");
    enter(terminal, ":load work.res\r", "work.res");
    enter(terminal, "[p, f(2), b, c, P]\r", "[x + 1, 6, 111, c, system([u^2 - 9], [u])]");
    enter(terminal, "\x12100 +\r", "\n111");
}

#[test]
fn save_asks_before_it_replaces_other_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.res");
    std::fs::write(&path, "# by hand").unwrap();
    let terminal = &mut start(&folder, &[], "res> ");
    enter(terminal, "a = 5; 111*a\r", "555");
    for (answer, reply, text) in [("\r", "Not saved", "# by hand"), ("y\r", "Saved", "a = 5\nans = 111*a\n")] {
        terminal.send(":save mine.res\r").unwrap();
        terminal.flush().unwrap();
        terminal.exp_string("[y/N]").unwrap();
        enter(terminal, answer, reply);
        assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn a_log_of_the_prompt_holds_no_escape_codes() {
    let folder = tempfile::tempdir().unwrap();
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "\"$0\" | tee log", env!("CARGO_BIN_EXE_resrepl")]).current_dir(&folder);
    shell.env("XDG_DATA_HOME", folder.path()).env("HOME", folder.path()).env("TERM", "xterm");
    let terminal = &mut spawn_command(shell, Some(60_000)).unwrap();
    terminal.exp_string("res> ").unwrap();
    enter(terminal, "111*(2 +\n3)\n", "555");
    terminal.send_line("exit").unwrap();
    terminal.exp_eof().unwrap();
    let log = std::fs::read_to_string(folder.path().join("log")).unwrap();
    assert!(log.contains("555") && !log.contains('\x1b'), "{log:?}");
}

#[test]
fn stepping_waits_and_lets_one_try_things() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("talk.res"), "# First\na = 2\n# Second\n1000*a\n").unwrap();
    let terminal = &mut start(&folder, &["talk.res", "--step"], "step> ");
    enter(terminal, "\r", "1000*a");
    enter(terminal, "a = 7; 11*a\r", "77");
    terminal.send_line("").unwrap();
    terminal.exp_string("7000").unwrap();
}
