//! The prompt: reading lines, with their history, and acting on them.

use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::commands::{self, Next};
use super::editor::{Assistant, without_prompts};
use super::terminal::Terminal;
use crate::lang::help::PROMPT;
use crate::lang::{Diagnostic, Outcome};
use crate::render::Role;

pub(super) struct Prompt {
    editor: Editor<Assistant, FileHistory>,
    /// `None` once it is known that no history can be kept.
    history: Option<PathBuf>,
}

fn broken(error: ReadlineError) -> Diagnostic {
    Diagnostic::new(format!("cannot read from the terminal: {error}"))
}

impl Prompt {
    pub fn new() -> Outcome<Self> {
        let config =
            Config::builder().completion_type(CompletionType::List).max_history_size(10_000).map_err(broken)?.build();
        let mut editor = Editor::with_config(config).map_err(broken)?;
        let history = dirs::data_dir().map(|folder| folder.join("resrepl").join("history"));
        // A history that cannot be read is left alone, so that writing to it does not destroy it.
        let history = history.filter(|path| !path.exists() || editor.load_history(path).is_ok());
        Ok(Self { editor, history })
    }

    /// One input, which may have several lines; `None` at the end of input.
    pub fn read(&mut self, terminal: &Terminal, prompt: &str) -> Outcome<Option<String>> {
        self.editor.set_helper(Some(Assistant::new(terminal.session.clone(), terminal.style())));
        let input = loop {
            match self.editor.readline(prompt) {
                Ok(input) => break without_prompts(&input),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                    terminal.note("that input was not UTF-8, and was dropped")
                }
                Err(error) => return Err(broken(error)),
            }
        };
        if self.editor.add_history_entry(input.trim_end()).unwrap_or(false)
            && let Some(path) = &self.history
        {
            let saved = path
                .parent()
                .map_or(Ok(()), std::fs::create_dir_all)
                .map_err(ReadlineError::Io)
                .and_then(|()| self.editor.append_history(path));
            if let Err(error) = saved {
                terminal.note(&format!(
                    "the history will not be kept, since `{}` cannot be written: {error}",
                    path.display()
                ));
                self.history = None;
            }
        }
        Ok(Some(input))
    }

    /// Acts on an input, and shows any error.
    pub fn obey(&mut self, terminal: &mut Terminal, input: &str) -> Next {
        let was_at_prompt = std::mem::replace(&mut terminal.at_prompt, true);
        let outcome = commands::obey(terminal, self, input);
        terminal.at_prompt = was_at_prompt;
        outcome.unwrap_or_else(|error| {
            terminal.report(&error);
            Next::Continue
        })
    }
}

pub(super) fn interact(terminal: &mut Terminal, greet: bool) -> Outcome<()> {
    let mut prompt = Prompt::new()?;
    if greet {
        let name = terminal.style().paint(Role::Heading, concat!("resrepl ", env!("CARGO_PKG_VERSION")));
        terminal.write(&format!("{name}. Type ? for a tour, :lesson for lessons, :quit to leave.\n"))?;
    }
    while let Some(input) = prompt.read(terminal, PROMPT)? {
        if prompt.obey(terminal, &input) == Next::Quit {
            break;
        }
    }
    Ok(())
}
