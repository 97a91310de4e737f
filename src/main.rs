//! The `resrepl` command.

fn main() -> std::process::ExitCode {
    #[cfg(target_family = "wasm")]
    return resrepl::answer_page();
    #[cfg(not(target_family = "wasm"))]
    resrepl::run_command_line()
}
