//! The prompt: reading lines, with their history.

use std::io;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::editor::{Assistant, goes_on};
use super::terminal::Terminal;
use super::vocabulary::CONTINUATION;
use crate::formats::{decoded, write_file};
use crate::lang::without_prompts;
use crate::syntax::{Diagnostic, Outcome};

/// What follows an input.
#[derive(PartialEq)]
pub(super) enum Next {
    Continue,
    Quit,
}

pub(super) struct Prompt {
    editor: Editor<Assistant, FileHistory>,
    /// `None` once it is known that no history can be kept.
    history: Option<PathBuf>,
    /// The scripts that `:save` has written in this session, which it may replace without asking.
    pub saved: Vec<String>,
}

/// Rewrites as UTF-8 each line that is not, which loses nothing. The editor would refuse the whole file for one byte.
fn mend(history: &Path) -> Option<()> {
    let bytes = std::fs::read(history).ok().filter(|bytes| str::from_utf8(bytes).is_err())?;
    let line = |line: &[u8]| str::from_utf8(line).map_or_else(|_| decoded(line), str::to_owned);
    write_file(history, bytes.split_inclusive(|&byte| byte == b'\n').map(line).collect::<String>().as_bytes()).ok()
}

fn broken(error: ReadlineError) -> Diagnostic {
    Diagnostic::new(format!("cannot read from the terminal: {error}"))
}

impl Prompt {
    pub fn new(terminal: &Terminal) -> Outcome<Self> {
        let config =
            Config::builder().completion_type(CompletionType::List).max_history_size(10_000).map_err(broken)?.build();
        let mut editor = Editor::with_config(config).map_err(broken)?;
        let history = dirs::data_dir().map(|folder| folder.join("resrepl").join("history"));
        // A history that cannot be read is left alone, so that writing to it does not destroy it.
        let history = history.filter(|path| {
            mend(path);
            let failure = path.exists().then(|| editor.load_history(path).err()).flatten();
            failure
                .inspect(|error| {
                    terminal.note(&format!(
                        "the history will not be kept, since `{}` cannot be read: {error}",
                        path.display()
                    ))
                })
                .is_none()
        });
        Ok(Self { editor, history, saved: Vec::new() })
    }

    /// Whether a person is there to answer.
    pub fn is_attended() -> bool {
        io::stdin().is_terminal()
    }

    /// The editor draws on standard output, so where that is a pipe or a file, lines are read as the terminal gives them.
    fn typed(&mut self, terminal: &Terminal, prompt: &str) -> rustyline::Result<String> {
        if !Self::is_attended() || io::stdout().is_terminal() {
            return self.editor.readline(prompt);
        }
        if terminal.write(prompt).is_err() || terminal.is_closed() {
            return Err(ReadlineError::Eof);
        }
        let mut line = String::new();
        match io::stdin().read_line(&mut line)? {
            0 => Err(ReadlineError::Eof),
            _ => Ok(line.strip_suffix('\n').unwrap_or(&line).to_owned()),
        }
    }

    /// Lines until the input is whole. An input that ends too early is given as it is, so that its error shows.
    fn lines(&mut self, terminal: &Terminal, mut prompt: &str) -> rustyline::Result<String> {
        let mut input = String::new();
        loop {
            self.editor.set_helper(Some(Assistant::new(terminal.session.clone(), terminal.style(), input.clone())));
            match self.typed(terminal, prompt) {
                Err(ReadlineError::Eof) if !input.is_empty() => return Ok(input),
                line => input += &line?,
            }
            if !goes_on(&input) {
                return Ok(input);
            }
            (input, prompt) = (input + "\n", CONTINUATION);
        }
    }

    /// Anything but yes is no.
    pub fn confirm(&mut self, terminal: &Terminal, question: &str) -> Outcome<bool> {
        match self.typed(terminal, question) {
            Ok(answer) => Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes")),
            Err(ReadlineError::Interrupted | ReadlineError::Eof) => Ok(false),
            Err(error) => Err(broken(error)),
        }
    }

    /// One input, which may have several lines; `None` at the end of input.
    pub fn read(&mut self, terminal: &Terminal, prompt: &str) -> Outcome<Option<String>> {
        let input = loop {
            match self.lines(terminal, prompt) {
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
}
