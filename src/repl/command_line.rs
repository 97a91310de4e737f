//! The `resrepl` command's arguments, and what each combination does.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser};

use super::prompt::Prompt;
use super::stepping::{Audience, present};
use super::terminal::Terminal;
use super::vocabulary::limit;
use super::{colour, commands, handout, input};
use crate::control::Limit;
use crate::formats::{RESERVED, normalized};
use crate::lang::lessons;
use crate::syntax::scan::is_name_part;
use crate::syntax::{Diagnostic, Outcome, Source};
use crate::{kernel, web};

/// Resultant methods, exact and floating side by side, and certified roots of polynomial systems.
///
/// With no arguments it starts the prompt, where `?` gives a tour; with piped input it runs that as a script.
#[derive(Parser)]
#[command(name = "resrepl", version)]
struct Arguments {
    /// A script to run, or a PHCpack, msolve or Bertini file to solve; `-` is standard input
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
    /// Raise a limit: nesting, recursion, degree, terms, number, precision, matrix, roots, memory or boxes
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
    /// Write the script as a Jupyter notebook, with its comments as Markdown cells
    #[arg(long, value_name = "OUT.ipynb", requires = "input", conflicts_with_all = ["html", "step", "json", "set", "interactive"])]
    notebook: Option<PathBuf>,
    /// Register this program as a Jupyter kernel for this user, with any --limit
    #[arg(long, conflicts_with = "input")]
    install_kernel: bool,
    /// Run as a Jupyter kernel; Jupyter does this itself
    #[arg(long, value_name = "CONNECTION_FILE", conflicts_with = "input")]
    kernel: Option<PathBuf>,
    /// Print the completions of these options for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<clap_complete::Shell>,
    /// Print the manual page
    #[arg(long, exclusive = true)]
    man: bool,
    /// Answer a request of the playground natively, for its tests
    #[arg(long, exclusive = true, hide = true)]
    page_request: bool,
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

/// What is asked for in place of running a script, if anything.
fn service(arguments: &Arguments, terminal: &Terminal) -> Option<Outcome<()>> {
    let mut text = Vec::new();
    if let Some(file) = &arguments.kernel {
        return Some(kernel::serve(file, &terminal.control));
    } else if arguments.install_kernel {
        let told =
            |folder: PathBuf| terminal.write(&format!("The kernel `resrepl` is registered in {}.\n", folder.display()));
        return Some(kernel::install(&terminal.control).and_then(told));
    } else if let Some(shell) = arguments.completions {
        clap_complete::generate(shell, &mut Arguments::command(), "resrepl", &mut text);
    } else if arguments.man {
        clap_mangen::Man::new(Arguments::command()).render(&mut text).expect("a vector takes any text");
    } else {
        return None;
    }
    Some(terminal.write(&String::from_utf8_lossy(&text)))
}

/// Runs the `resrepl` command with the process's arguments.
pub fn run_command_line() -> ExitCode {
    let has_colour = colour::is_wanted(&std::io::stdout()) && colour::is_wanted(&std::io::stderr());
    let command = || Arguments::command().color(if has_colour { ColorChoice::Always } else { ColorChoice::Never });
    let arguments = Arguments::from_arg_matches(&command().get_matches()).unwrap_or_else(|error| error.exit());
    // A panic within a statement is reported as that statement's error.
    std::panic::set_hook(Box::new(|_| {}));
    let mut terminal = Terminal::new(arguments.json);
    arguments.limit.iter().for_each(|&(limit, value)| terminal.control.set_limit(limit, value));
    if arguments.page_request {
        return web::answer_page();
    } else if let Some(outcome) = service(&arguments, &terminal) {
        return outcome.map_or_else(|error| terminal.report(&error), |()| 0).into();
    }
    let wrong_call = |error: Diagnostic, terminal: &Terminal| {
        terminal.report(&error);
        ExitCode::from(2)
    };
    let source = match (&arguments.file, &arguments.code, &arguments.lesson) {
        (Some(path), ..) if path.as_os_str() != "-" => input::from_file(path.clone(), &terminal.control).map(Some),
        (_, Some(code), _) => Ok(Some(Source::new("command line", code))),
        (_, _, Some(Some(name))) => lessons::find(name).map(Some),
        (_, _, Some(None)) => {
            return ExitCode::from(u8::from(terminal.write(&lessons::list(terminal.style())).is_err()));
        }
        _ if !std::io::stdin().is_terminal() => input::from_standard_input(&terminal.control).map(Some),
        _ if arguments.html.is_some() => {
            command().error(clap::error::ErrorKind::MissingRequiredArgument, "--html needs a script").exit()
        }
        _ => Ok(None),
    };
    let source = match source {
        Ok(source) => source,
        Err(error) => return wrong_call(error, &terminal),
    };
    for (name, value) in &arguments.set {
        if let Err(error) = terminal.run(Source::new("--set", &format!("{name} = {value}"))) {
            return wrong_call(error, &terminal);
        }
    }
    terminal.session.fix(arguments.set.iter().map(|(name, _)| name.as_str()));
    let outcome = source.clone().map_or(Ok(()), |source| match &arguments.html {
        Some(page) => {
            let is_piped = arguments.code.is_none() && arguments.lesson.is_none();
            let file = arguments.file.clone().filter(|file| file.as_os_str() != "-");
            handout::check_target(page, file.or(is_piped.then(|| "/dev/stdin".into())).as_deref())?;
            handout::publish(&terminal, source, page)
        }
        None if let Some(path) = &arguments.notebook => handout::write_notebook(&terminal, source, path),
        None if arguments.step => {
            let prompt = &mut Prompt::new(&terminal)?;
            present(&mut terminal, source, Some(Audience { prompt, obey: commands::obey }))
        }
        None if arguments.lesson.is_some() && !arguments.json => present(&mut terminal, source, None),
        None => terminal.run(source),
    });
    let status = outcome.map_or_else(|error| terminal.report(&error), |()| 0);
    if !arguments.interactive && source.is_some() {
        return status.into();
    }
    terminal.session.fix([]);
    commands::interact(&mut terminal, source.is_none()).map_or_else(|error| terminal.report(&error), |()| status).into()
}
