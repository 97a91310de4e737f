//! The `resrepl` command.

fn main() -> std::process::ExitCode {
    resrepl::run_command_line()
}
