//! The `resrepl` command's arguments, and what each combination does.

use std::io::{IsTerminal, Read};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{CommandFactory, Parser};

use super::terminal::Terminal;
use super::{handout, lessons, prompt};
use crate::control::{Control, Limit};
use crate::formats::{Format, RESERVED, decoded, normalized, read_text};
use crate::lang::scan::is_name_part;
use crate::lang::{Diagnostic, Outcome, Source, quoted};
use crate::poly::{Symbol, joined};

/// Resultant methods, exact and floating side by side, and certified roots of polynomial systems.
///
/// With no arguments it starts the prompt, where `?` gives a tour; with piped input it runs that as a script.
#[derive(Parser)]
#[command(name = "resrepl", version)]
struct Arguments {
    /// A script to run, or a PHCpack, msolve or Bertini file to solve
    #[arg(group = "input")]
    file: Option<PathBuf>,
    /// Run this code
    #[arg(short = 'e', value_name = "CODE", group = "input", allow_hyphen_values = true)]
    code: Option<String>,
    /// List the built-in lessons, or run one
    #[arg(long, value_name = "NAME", group = "input")]
    lesson: Option<Option<String>>,
    /// Bind a name first; the script's own top-level assignment to it is then skipped
    #[arg(long, value_name = "NAME=EXPR", value_parser = setting)]
    set: Vec<(String, String)>,
    /// Raise a limit: nesting, recursion, degree, terms, number, precision, matrix, roots or memory
    #[arg(long, value_name = "NAME=N", value_parser = limit)]
    limit: Vec<(Limit, u64)>,
    /// Print one line of JSON for each value, and nothing else
    #[arg(long, conflicts_with_all = ["html", "step"])]
    json: bool,
    /// Stay at the prompt after the script
    #[arg(short = 'i')]
    interactive: bool,
    /// Write the script, its comments and its output as one web page
    #[arg(long, value_name = "OUT.html", conflicts_with = "step")]
    html: Option<PathBuf>,
    /// Show each statement, and wait for Enter before running it
    #[arg(long, requires = "input")]
    step: bool,
}

fn setting(text: &str) -> Result<(String, String), String> {
    let text = normalized(text, true);
    let (name, value) =
        text.split_once('=').map(|(name, value)| (name.trim(), value.trim())).ok_or("write NAME=EXPR, as in s=1e-5")?;
    let is_name =
        name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_name_part) && !RESERVED.contains(&name);
    if is_name && !value.is_empty() {
        Ok((name.to_owned(), value.to_owned()))
    } else {
        Err("write a name, `=` and a value, as in s=1e-5".to_owned())
    }
}

pub(super) fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, value) = text.split_once('=').ok_or("write NAME=N, as in degree=200000")?;
    let limit = Limit::ALL.into_iter().find(|limit| limit.name() == name.trim());
    let limit = limit.ok_or_else(|| format!("the limits are {}", joined(Limit::ALL.map(Limit::name))))?;
    let value = value
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|value| value.fract() == 0.0 && (1.0..=limit.ceiling() as f64).contains(value));
    Ok((
        limit,
        value.ok_or_else(|| format!("`{}` is a whole number from 1 to {}", limit.name(), limit.ceiling()))? as u64,
    ))
}

/// A script, or for another solver's file the statement that solves it.
pub(super) fn file_source(path: PathBuf, control: &Control) -> Outcome<Arc<Source>> {
    let (name, text) = (path.display().to_string(), read_text(&path, control)?);
    Ok(match Format::of(&path, &normalized(&text, false)) {
        Some(_) => Source::new("command line", &format!("solve(read({}))", quoted(&name)), None),
        None => Source::new(name, &text, Some(path)),
    })
}

/// Runs the `resrepl` command with the process's arguments.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::parse();
    // A panic within a statement is reported as that statement's error.
    std::panic::set_hook(Box::new(|_| {}));
    let mut terminal = Terminal::new(arguments.json);
    arguments.limit.iter().for_each(|&(limit, value)| terminal.control.set_limit(limit, value));
    let wrong_call = |error: Diagnostic, terminal: &Terminal| {
        terminal.report(&error);
        ExitCode::from(2)
    };
    let source = match (&arguments.file, &arguments.code, &arguments.lesson) {
        (Some(path), ..) if path.as_os_str() != "-" => file_source(path.clone(), &terminal.control).map(Some),
        (_, Some(code), _) => Ok(Some(Source::new("command line", code, None))),
        (_, _, Some(Some(name))) => lessons::find(name).map(Some),
        (_, _, Some(None)) => return ExitCode::from(u8::from(terminal.write(&lessons::list()).is_err())),
        _ if !std::io::stdin().is_terminal() => piped(&terminal.control).map(Some),
        _ if arguments.html.is_some() => {
            Arguments::command().error(clap::error::ErrorKind::MissingRequiredArgument, "--html needs a script").exit()
        }
        _ => Ok(None),
    };
    let source = match source {
        Ok(source) => source,
        Err(error) => return wrong_call(error, &terminal),
    };
    for (name, value) in &arguments.set {
        if let Err(error) = terminal.run(Source::new("--set", &format!("{name} = {value}"), None)) {
            return wrong_call(error, &terminal);
        }
    }
    terminal.session.fix(arguments.set.iter().map(|setting| Symbol::new(&setting.0)));
    let outcome = source.clone().map_or(Ok(()), |source| match &arguments.html {
        Some(path) => handout::publish(&terminal, source, path),
        None if arguments.step => lessons::present(&mut terminal, source, Some(&mut prompt::Prompt::new()?)),
        None if arguments.lesson.is_some() && !arguments.json => lessons::present(&mut terminal, source, None),
        None => terminal.run(source),
    });
    let status = outcome.map_or_else(|error| terminal.report(&error), |()| 0);
    if !arguments.interactive && source.is_some() {
        return status.into();
    }
    terminal.session.fix([]);
    prompt::interact(&mut terminal, source.is_none()).map_or_else(|error| terminal.report(&error), |()| status).into()
}

fn piped(control: &Control) -> Outcome<Arc<Source>> {
    let mut bytes = Vec::new();
    let most = control.limit(Limit::Memory) * 125_000;
    std::io::stdin()
        .take(most + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Diagnostic::new(format!("cannot read the input: {error}")))?;
    control.allow(Limit::Memory, (bytes.len() as f64 / 125_000.0).ceil())?;
    Ok(Source::new("input", &decoded(&bytes), None))
}
