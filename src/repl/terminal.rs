//! Running code for a person at a terminal: output, progress, and Ctrl-C.

use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Once};
use std::time::{Duration, Instant};

use super::colour;
use super::spinner::Spinner;
use crate::control::Control;
use crate::error::Error;
use crate::lang::{Event, Session};
use crate::present::{Document, Layout};
use crate::render::{Role, Style, wrapped};
use crate::syntax::{Cause, Diagnostic, Outcome, Program, Source};

/// Work shorter than this shows no progress.
const QUIET: Duration = Duration::from_millis(500);
/// After Ctrl-C, a computation that has not stopped by itself within this time is left behind.
const GRACE: Duration = Duration::from_millis(250);
/// How often Ctrl-C is looked for, and the spinner turned.
const TICK: Duration = Duration::from_millis(50);
/// As much as the main thread usually has.
const STACK: usize = 8 << 20;
const ROWS_AT_THE_PROMPT: usize = 20;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(Clone)]
pub(super) struct Terminal {
    pub session: Session,
    pub control: Control,
    pub digits: Option<usize>,
    pub at_prompt: bool,
    json: bool,
    has_drawn: Arc<AtomicBool>,
}

/// Set once the reader of standard output has gone.
static CLOSED: AtomicBool = AtomicBool::new(false);

impl Terminal {
    pub fn new(json: bool) -> Self {
        Self {
            session: Session::default(),
            control: Control::default(),
            digits: None,
            at_prompt: false,
            json,
            has_drawn: Arc::default(),
        }
    }

    pub fn style(&self) -> Style {
        let size = terminal_size::terminal_size_of(std::io::stdout());
        let (width, height) = size.map(|(width, height)| (usize::from(width.0).max(20), usize::from(height.0))).unzip();
        Style { colour: colour::is_wanted(&std::io::stdout()), width, height }
    }

    pub fn layout(&self) -> Layout {
        let Style { width, height, .. } = self.style();
        Layout { digits: self.digits, rows: self.at_prompt.then_some(ROWS_AT_THE_PROMPT), width, height }
    }

    /// Whether a figure has been drawn since this was last asked.
    pub fn has_just_drawn(&self) -> bool {
        self.has_drawn.swap(false, Relaxed)
    }

    pub fn is_closed(&self) -> bool {
        CLOSED.load(Relaxed)
    }

    /// A reader that has closed the pipe wants no more output, but the script goes on: it may yet save or assert.
    pub fn write(&self, text: &str) -> Outcome<()> {
        let mut out = std::io::stdout().lock();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                CLOSED.store(true, Relaxed);
                Ok(())
            }
            outcome => outcome.map_err(|error| Diagnostic::new(format!("cannot write the output: {error}"))),
        }
    }

    pub fn note(&self, note: &str) {
        let style = Style { colour: colour::is_wanted(&std::io::stderr()), ..self.style() };
        let lines = wrapped(&style.paint(Role::Plain, note), style.width.map_or(usize::MAX, |width| width - 6));
        _ = writeln!(std::io::stderr(), "{} {}", style.paint(Role::Doubtful, "note:"), lines.join("\n      "));
    }

    /// Shows an error, and gives the exit status for it.
    pub fn report(&self, error: &Diagnostic) -> u8 {
        const AFTER_SIGINT: u8 = 130;
        let (width, is_interrupt) = (self.style().width, *error.cause() == Cause::Interrupted);
        let text = if is_interrupt {
            "interrupted".to_owned()
        } else {
            error.render(colour::is_wanted(&std::io::stderr()), width)
        };
        _ = writeln!(std::io::stderr(), "{text}");
        if is_interrupt { AFTER_SIGINT } else { 1 }
    }

    fn show(&self, event: Event, control: &Control, spinner: &Spinner) -> Outcome<()> {
        /// Bytes that a terminal takes in a moment.
        const PIECE: usize = 1 << 16;
        let output = match event {
            Event::Output(output) if !self.is_closed() => output,
            Event::Output(_) => return Ok(()),
            Event::Note(note) => {
                spinner.suspend(|| self.note(&note));
                return Ok(());
            }
            Event::Progress(progress) => {
                spinner.update(progress);
                return Ok(());
            }
        };
        let document = (!self.json).then(|| output.document(self.layout())).transpose()?;
        self.has_drawn.fetch_or(document.as_ref().is_some_and(Document::has_figure), Relaxed);
        let text = document.map_or_else(|| output.json(), |document| Ok(document.for_terminal(self.style().colour)))?;
        // A long output can be interrupted too.
        let mut rest = text.as_str();
        while !rest.is_empty() {
            control.check()?;
            let (piece, later) = rest.split_at(rest.ceil_char_boundary(PIECE));
            spinner.suspend(|| self.write(piece))?;
            rest = later;
        }
        Ok(())
    }

    /// Parses and runs a source, and shows what it prints.
    pub fn run(&self, source: Arc<Source>) -> Outcome<()> {
        self.execute(Session::parse(source, &self.control)?)
    }

    pub fn execute(&self, program: Program) -> Outcome<()> {
        let terminal = self.clone();
        self.supervise(move |control, spinner| {
            let (session, for_output, spinner) = (terminal.session.clone(), control.clone(), spinner.clone());
            session.execute(&program, control, move |event| terminal.show(event, &for_output, &spinner))
        })
    }

    /// Where someone is watching, the job runs on a thread of its own, so that this one can show its progress and can
    /// answer Ctrl-C at once, even in the middle of one huge multiplication.
    pub fn supervise(&self, job: impl FnOnce(&Control, &Spinner) -> Outcome<()> + Send + 'static) -> Outcome<()> {
        static HANDLER: Once = Once::new();
        let (control, spinner) = (self.control.renewed(), Spinner::new());
        if !self.at_prompt && !std::io::stderr().is_terminal() {
            return job(&control, &spinner);
        }
        HANDLER.call_once(|| _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Relaxed)));
        INTERRUPTED.store(false, Relaxed);
        let ((sender, receiver), start) = (channel(), Instant::now());
        let (its_control, its_spinner) = (control.clone(), spinner.clone());
        let worker =
            std::thread::Builder::new().stack_size(STACK).spawn(move || sender.send(job(&its_control, &its_spinner)));
        worker.map_err(|error| Diagnostic::new(format!("cannot start a thread: {error}")))?;
        let outcome = loop {
            match receiver.recv_timeout(TICK) {
                Ok(outcome) => break outcome,
                Err(RecvTimeoutError::Disconnected) => {
                    break Err(Diagnostic::new("internal error").with_help("this is a bug in resrepl"));
                }
                Err(RecvTimeoutError::Timeout) if INTERRUPTED.load(Relaxed) => {
                    control.cancel();
                    break receiver.recv_timeout(GRACE).unwrap_or(Err(Error::Cancelled.into()));
                }
                Err(RecvTimeoutError::Timeout) if start.elapsed() > QUIET => spinner.draw(),
                Err(RecvTimeoutError::Timeout) => {}
            }
        };
        spinner.clear();
        outcome
    }
}
