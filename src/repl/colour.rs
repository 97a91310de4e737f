//! The one place that decides whether a stream gets colour.

use std::io::IsTerminal;

fn variable(name: &str) -> Option<std::ffi::OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

/// Whether the stream is a terminal that understands escape codes.
pub(super) fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && variable("TERM").is_none_or(|name| name != "dumb")
}

/// `NO_COLOR` comes first, then `CLICOLOR_FORCE`, then `CLICOLOR=0`.
pub(super) fn is_wanted(stream: &impl IsTerminal) -> bool {
    // The crate that paints would otherwise decide again, and by standard output alone.
    colored::control::set_override(true);
    let is_forced = variable("CLICOLOR_FORCE").is_some_and(|value| value != "0");
    let is_allowed = variable("CLICOLOR").is_none_or(|value| value != "0");
    variable("NO_COLOR").is_none() && (is_forced || is_allowed && is_capable(stream))
}
