//! What the prompt understands beside the language: `?` and the commands that start with a colon.

use std::path::PathBuf;
use std::time::Instant;

use super::input;
use super::prompt::{Next, Prompt};
use super::stepping::{Audience, present};
use super::terminal::Terminal;
use super::vocabulary::{COMMANDS, Command, limit};
use crate::control::Limit;
use crate::error::joined;
use crate::formats::{from_home, replaced_text, write_file};
use crate::lang::{PROMPT, Session, Variable, lessons};
use crate::render::{Role, folded_code};

use crate::syntax::{Diagnostic, Outcome, Source, quoted, shortened, similar};

/// Reads and obeys, until the user leaves.
pub(super) fn interact(terminal: &mut Terminal, greet: bool) -> Outcome<()> {
    let mut prompt = Prompt::new(terminal)?;
    if greet {
        let name = terminal.style().paint(Role::Heading, concat!("resrepl ", env!("CARGO_PKG_VERSION")));
        terminal.write(&format!("{name}. Type ? for a tour, :lesson for lessons, :quit to leave.\n"))?;
    }
    while let Some(input) = prompt.read(terminal, PROMPT)? {
        if obey(terminal, &mut prompt, &input) == Next::Quit {
            break;
        }
    }
    Ok(())
}

/// Acts on an input, and shows any error.
pub(super) fn obey(terminal: &mut Terminal, prompt: &mut Prompt, input: &str) -> Next {
    let was_at_prompt = std::mem::replace(&mut terminal.at_prompt, true);
    let outcome = run_lines(terminal, prompt, input);
    terminal.at_prompt = was_at_prompt;
    outcome.unwrap_or_else(|error| {
        terminal.report(&error);
        Next::Continue
    })
}

/// A paste can mix code with commands; they are taken in order, up to the first error.
fn run_lines(terminal: &mut Terminal, prompt: &mut Prompt, input: &str) -> Outcome<Next> {
    let mut code = String::new();
    for line in input.lines() {
        let word = line.trim().trim_end_matches([';']).trim_end_matches("()");
        let is_bound = || terminal.session.is_defined(word);
        let command = match word {
            _ if !Session::is_complete(&code) => None,
            "exit" | "quit" if !is_bound() => Some(":quit".to_owned()),
            "help" if !is_bound() => Some("?".to_owned()),
            _ if let Some(name) = Session::topic_asked(word) => Some(format!("?{name}")),
            _ => word.starts_with([':', '?']).then(|| line.trim().to_owned()),
        };
        match command {
            Some(command) => {
                terminal.run(Source::new("prompt", &std::mem::take(&mut code)))?;
                if run_command(terminal, prompt, &command)? == Next::Quit {
                    return Ok(Next::Quit);
                }
            }
            None => code.extend([line, "\n"]),
        }
    }
    terminal.run(Source::new("prompt", &code)).map(|()| Next::Continue)
}

/// A name in quotes, or as completion writes it, with a backslash before each space.
fn path(argument: &str, command: &str) -> Outcome<PathBuf> {
    let name = argument.trim_matches(['"', '\'']);
    if name.is_empty() {
        return Err(
            Diagnostic::new(format!("`{command}` needs the name of a file")).with_help(format!("{command} work.res"))
        );
    }
    let is_literal = cfg!(windows) || argument.starts_with('\'') || from_home(name).exists();
    Ok(from_home(&rustyline::completion::unescape(name, (!is_literal).then_some('\\'))))
}

/// Asks first if the file holds anything that neither the new script nor this session's last one does.
fn save(terminal: &Terminal, prompt: &mut Prompt, path: PathBuf, is_forced: bool) -> Outcome<String> {
    let (script, name) = (terminal.session.script(), terminal.style().paint(Role::Plain, &path.display().to_string()));
    let is_kept = |old: &String| {
        let statements = old.lines().filter(|line| !line.starts_with("ans = "));
        let mut new = script.lines();
        prompt.saved.contains(old) || statements.into_iter().all(|line| new.any(|kept| kept == line))
    };
    if !is_forced && replaced_text(&path).is_some_and(|old| !is_kept(&old)) {
        if !Prompt::is_attended() {
            return Err(Diagnostic::new(format!("`{name}` holds other text, which would be lost"))
                .with_help(format!("choose another name, or :save! {name}")));
        } else if !prompt.confirm(terminal, &format!("`{name}` holds other text. Replace it? [y/N] "))? {
            return Ok("Not saved.\n".to_owned());
        }
    }
    write_file(&path, script.as_bytes())?;
    prompt.saved.push(script);
    Ok(format!("Saved `{name}`.\n"))
}

fn run_command(terminal: &mut Terminal, prompt: &mut Prompt, line: &str) -> Outcome<Next> {
    let style = terminal.style();
    let help = |topic| Session::help(topic, terminal.layout()).map(|page| page.for_terminal(style.colour));
    let described = |Command { name, arguments, effect }: &Command| {
        let line = folded_code(&format!("  {name} {arguments:<0$} {effect}", 19 - name.len()), style.width, 23);
        line.replacen(name, &style.paint(Role::Heading, name), 1) + "\n"
    };
    let command_called = |name: &str| {
        let is_meant = |command: &&Command| {
            command.name == name || command.name[1..] == *name && help(Some(&command.name[1..])).is_err()
        };
        COMMANDS.iter().find(is_meant)
    };
    let (command, argument) =
        line.strip_prefix('?').map_or_else(|| line.split_once(' ').unwrap_or((line, "")), |name| ("?", name));
    let text = match (command, argument.trim()) {
        (":quit" | ":q" | ":exit", _) => return Ok(Next::Quit),
        ("?", "") => help(None)?,
        (":help", "") => COMMANDS.iter().map(described).collect::<String>() + "Type ? for a tour of the language.\n",
        ("?" | ":help", "lesson" | "lessons" | ":lesson") => lessons::list(style),
        ("?" | ":help", name) if let Some(command) = command_called(name) => described(command),
        ("?" | ":help", name) => help(Some(name.trim_end_matches("()")))?,
        (":vars", _) => {
            let line = |Variable { name, summary }: &Variable| {
                shortened(&format!("{name} = {summary}"), style.page_width() - 1) + "\n"
            };
            Some(terminal.session.variables().iter().map(line).collect::<String>())
                .filter(|lines| !lines.is_empty())
                .unwrap_or("No name has a value.\n".to_owned())
        }
        (":clear", "") => {
            terminal.session.clear();
            "Every name is a symbol again.\n".to_owned()
        }
        (":clear", names) => {
            let names = names.split([' ', ',']).filter(|name| !name.is_empty()).map(quoted);
            terminal.run(Source::new("prompt", &format!("forget({})", joined(names)))).map(|()| String::new())?
        }
        (":time", "") => {
            return Err(Diagnostic::new("`:time` needs code to run").with_help(":time solve(random_system(2, 10))"));
        }
        (":time", code) => {
            let start = Instant::now();
            terminal.run(Source::new("prompt", code))?;
            style.paint(Role::Aside, &format!("{:.3} s", start.elapsed().as_secs_f64())) + "\n"
        }
        (":digits", digits) => {
            let wrong = || {
                Diagnostic::new("`:digits` takes a whole number from 1 up")
                    .with_help(":digits 6, or just :digits for all of them")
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
        (":save" | ":save!", name) => save(terminal, prompt, path(name, command)?, command == ":save!")?,
        (":load", name) => {
            terminal.run(input::from_file(path(name, command)?, &terminal.control)?).map(|()| String::new())?
        }
        (":lesson" | ":lessons", "") => lessons::list(style),
        (":lesson", name) => {
            // A lesson has names of its own, so that it neither trips over the user's nor overwrites them.
            let mut classroom = Terminal::new(false);
            classroom.at_prompt = true;
            present(&mut classroom, lessons::find(name)?, Some(Audience { prompt, obey })).map(|()| String::new())?
        }
        _ => {
            let help = similar(command, COMMANDS.iter().map(|command| command.name))
                .map_or(":help lists the commands".to_owned(), |other| format!("did you mean `{other}`?"));
            return Err(Diagnostic::new(format!("there is no command `{}`", shortened(command, 30))).with_help(help));
        }
    };
    terminal.write(&text).map(|()| Next::Continue)
}
