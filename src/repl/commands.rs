//! What the prompt understands beside the language: `?` and the commands that start with a colon.

use std::path::PathBuf;
use std::time::Instant;

use super::command_line::{file_source, limit};
use super::lessons;
use super::prompt::Prompt;
use super::terminal::Terminal;
use crate::control::Limit;
use crate::formats::write_atomically;
use crate::lang::scan::is_unfinished;
use crate::lang::{Diagnostic, Outcome, Source, help, quoted, shortened, similar, summary};
use crate::poly::joined;
use crate::render::Role;

pub(super) const COMMANDS: [(&str, &str, &str); 10] = [
    (":help", "[NAME]", "these commands, or a function; also ?NAME"),
    (":vars", "", "the names that have values"),
    (":clear", "[NAME ...]", "forget these names, or all"),
    (":time", "CODE", "run code, and say how long it took"),
    (":digits", "[N]", "show floats with N digits; without N, with all"),
    (":limit", "[NAME=N]", "show the limits, or raise one"),
    (":save", "FILE", "write a script that rebuilds the present state"),
    (":load", "FILE", "run a script, or solve another solver's file"),
    (":lesson", "[NAME]", "list the lessons, or step through one"),
    (":quit", "", "leave; also exit, quit and Ctrl-D"),
];

#[derive(PartialEq)]
pub(super) enum Next {
    Continue,
    Quit,
}

/// A paste can mix code with commands; they are taken in order, up to the first error.
pub(super) fn obey(terminal: &mut Terminal, prompt: &mut Prompt, input: &str) -> Outcome<Next> {
    let mut code = String::new();
    for line in input.lines() {
        let word = line.trim().trim_end_matches([';']).trim_end_matches("()");
        let is_bound = || terminal.session.bindings().iter().any(|binding| binding.0.name() == word);
        let command = match word {
            _ if is_unfinished(&code) => None,
            "exit" | "quit" if !is_bound() => Some(":quit".to_owned()),
            "help" if !is_bound() => Some("?".to_owned()),
            _ if let Some(name) = word
                .strip_prefix("help ")
                .or(word.strip_suffix('?'))
                .filter(|name| name.chars().all(crate::lang::scan::is_name_part)) =>
            {
                Some(format!("?{name}"))
            }
            _ => word.starts_with([':', '?']).then(|| line.trim().to_owned()),
        };
        match command {
            Some(command) => {
                terminal.run(Source::new("prompt", &std::mem::take(&mut code), None))?;
                if run_command(terminal, prompt, &command)? == Next::Quit {
                    return Ok(Next::Quit);
                }
            }
            None => code.extend([line, "\n"]),
        }
    }
    terminal.run(Source::new("prompt", &code, None)).map(|()| Next::Continue)
}

fn path(argument: &str, command: &str) -> Outcome<PathBuf> {
    match (argument.trim_matches(['"', '\'']), dirs::home_dir()) {
        ("", _) => {
            Err(Diagnostic::new(format!("`{command}` needs the name of a file")).help(format!("{command} work.res")))
        }
        (name, Some(home)) if name.starts_with("~/") => Ok(home.join(&name[2..])),
        (name, _) => Ok(name.into()),
    }
}

fn run_command(terminal: &mut Terminal, prompt: &mut Prompt, line: &str) -> Outcome<Next> {
    let style = terminal.style();
    let (command, argument) =
        line.strip_prefix('?').map_or_else(|| line.split_once(' ').unwrap_or((line, "")), |name| ("?", name));
    let text = match (command, argument.trim()) {
        (":quit" | ":q" | ":exit", _) => return Ok(Next::Quit),
        ("?", "") => help::TOUR.to_owned(),
        (":help", "") => {
            COMMANDS
                .iter()
                .map(|(name, usage, what)| {
                    format!("  {} {usage:<1$} {what}\n", style.paint(Role::Heading, name), 19 - name.len())
                })
                .collect::<String>()
                + "Type ? for a tour of the language.\n"
        }
        ("?" | ":help", name) => help::page(name.trim_end_matches("()"), style)?,
        (":vars", _) => {
            let line = |(name, value): &(_, _)| {
                shortened(&format!("{name} = {}", summary(value)), style.page_width() - 1) + "\n"
            };
            Some(terminal.session.bindings().iter().map(line).collect::<String>())
                .filter(|lines| !lines.is_empty())
                .unwrap_or("No name has a value.\n".to_owned())
        }
        (":clear", "") => {
            terminal.session.clear();
            "Every name is a symbol again.\n".to_owned()
        }
        (":clear", names) => {
            let names = names.split([' ', ',']).filter(|name| !name.is_empty()).map(quoted);
            terminal.run(Source::new("prompt", &format!("forget({})", joined(names)), None)).map(|()| String::new())?
        }
        (":time", "") => {
            return Err(Diagnostic::new("`:time` needs code to run").help(":time solve(random_system(2, 10))"));
        }
        (":time", code) => {
            let start = Instant::now();
            terminal.run(Source::new("prompt", code, None))?;
            style.paint(Role::Aside, &format!("{:.3} s", start.elapsed().as_secs_f64())) + "\n"
        }
        (":digits", digits) => {
            let wrong = || {
                Diagnostic::new("`:digits` takes a whole number from 1 up")
                    .help(":digits 6, or just :digits for all of them")
            };
            terminal.digits = Some(digits)
                .filter(|digits| !matches!(*digits, "" | "all"))
                .map(|digits| digits.parse().ok().filter(|&n| n > 0).ok_or_else(wrong))
                .transpose()?;
            terminal.digits.map_or("Floats are shown with all their digits.\n".to_owned(), |n| {
                format!("Floats are shown with {n} digits; certified roots keep theirs.\n")
            })
        }
        (":limit", "") => Limit::ALL
            .iter()
            .map(|limit| format!("  {:<10} {:>8} {}\n", limit.name(), terminal.control.limit(*limit), limit.unit()))
            .collect(),
        (":limit", setting) => limit(setting)
            .map(|(limit, value)| terminal.control.set_limit(limit, value))
            .map(|()| String::new())
            .map_err(Diagnostic::new)?,
        (":save", name) => {
            let path = path(name, command)?;
            write_atomically(&path, terminal.session.script().as_bytes())
                .map(|()| format!("Saved `{}`.\n", path.display()))?
        }
        (":load", name) => {
            terminal.run(file_source(path(name, command)?, &terminal.control)?).map(|()| String::new())?
        }
        (":lesson" | ":lessons", "") => lessons::list(),
        (":lesson", name) => {
            // A lesson has names of its own, so that it neither trips over the user's nor overwrites them.
            let mut classroom = Terminal::new(false);
            classroom.at_prompt = true;
            lessons::present(&mut classroom, lessons::find(name)?, Some(prompt)).map(|()| String::new())?
        }
        _ => {
            let help = similar(command, COMMANDS.map(|command| command.0))
                .map_or(":help lists the commands".to_owned(), |other| format!("did you mean `{other}`?"));
            return Err(Diagnostic::new(format!("there is no command `{}`", shortened(command, 30))).help(help));
        }
    };
    terminal.write(&text).map(|()| Next::Continue)
}
