//! Running code for a person at a terminal: output, progress, and Ctrl-C.

use std::io::{ErrorKind, IsTerminal, Write};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Once};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::colour;
use crate::control::Control;
use crate::error::Error;
use crate::lang::{Diagnostic, Display, Event, Outcome, Program, Session, Source};
use crate::render::Role;
use crate::render::text::{self, Style};

/// Work shorter than this shows no progress.
const QUIET: Duration = Duration::from_millis(500);
/// After Ctrl-C, a computation that has not stopped by itself within this time is left behind.
const GRACE: Duration = Duration::from_millis(250);
const ROWS_AT_THE_PROMPT: usize = 20;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(Clone)]
pub(super) struct Terminal {
    pub session: Session,
    pub control: Control,
    pub digits: Option<usize>,
    pub at_prompt: bool,
    json: bool,
}

/// Set once the reader of standard output has gone.
static CLOSED: AtomicBool = AtomicBool::new(false);

impl Terminal {
    pub fn new(json: bool) -> Self {
        Self { session: Session::default(), control: Control::default(), digits: None, at_prompt: false, json }
    }

    pub fn style(&self) -> Style {
        let width = terminal_size::terminal_size_of(std::io::stdout()).map(|size| usize::from(size.0.0).max(20));
        Style { colour: colour::is_wanted(&std::io::stdout()), width }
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
        let lines = text::wrapped(&style.paint(Role::Plain, note), style.width.map_or(usize::MAX, |width| width - 6));
        _ = writeln!(std::io::stderr(), "{} {}", style.paint(Role::Doubtful, "note:"), lines.join("\n      "));
    }

    /// Shows an error, and gives the exit status for it.
    pub fn report(&self, error: &Diagnostic) -> u8 {
        const AFTER_SIGINT: u8 = 130;
        let width = self.style().width;
        let text = if error.0.interrupted {
            "interrupted".to_owned()
        } else {
            error.render(colour::is_wanted(&std::io::stderr()), width)
        };
        _ = writeln!(std::io::stderr(), "{text}");
        if error.0.interrupted { AFTER_SIGINT } else { 1 }
    }

    fn show(&self, event: &Event, control: &Control, bar: &ProgressBar) -> Outcome<()> {
        let text = match event {
            Event::Note(note) => {
                bar.suspend(|| self.note(note));
                return Ok(());
            }
            _ if self.is_closed() => return Ok(()),
            _ if self.json => event.json_lines(control)?,
            _ => {
                let style = self.style();
                let display = Display {
                    digits: self.digits,
                    rows: self.at_prompt.then_some(ROWS_AT_THE_PROMPT),
                    width: style.width,
                };
                let blocks = event.blocks(display, control)?;
                let is_whole = matches!(event, Event::Print(_))
                    && blocks.iter().any(|block| matches!(block, crate::render::Block::Formula { .. }));
                text::draw(&blocks, Style { width: style.width.filter(|_| !is_whole), ..style })
            }
        };
        // A long output can be interrupted too.
        let mut rest = text.as_str();
        while !rest.is_empty() {
            control.check()?;
            let (piece, later) = rest.split_at(rest.ceil_char_boundary(1 << 16));
            bar.suspend(|| self.write(piece))?;
            rest = later;
        }
        Ok(())
    }

    /// Parses and runs a source, and shows what it prints.
    pub fn run(&self, source: Arc<Source>) -> Outcome<()> {
        let program = self.parse(source)?;
        self.execute(&program, program.all())
    }

    pub fn parse(&self, source: Arc<Source>) -> Outcome<Arc<Program>> {
        Program::parse(source, &self.control).map(Arc::new)
    }

    pub fn execute(&self, program: &Arc<Program>, statements: Range<usize>) -> Outcome<()> {
        let (terminal, program) = (self.clone(), program.clone());
        self.supervise(move |control, bar| {
            terminal.session.execute(&program, statements, control, &mut |event| terminal.show(&event, control, bar))
        })
    }

    /// Where someone is watching, the job runs on a thread of its own, so that this one can show its progress and can
    /// answer Ctrl-C at once, even in the middle of one huge multiplication.
    pub fn supervise(&self, job: impl FnOnce(&Control, &ProgressBar) -> Outcome<()> + Send + 'static) -> Outcome<()> {
        static HANDLER: Once = Once::new();
        let (control, bar) = (self.control.renewed(), ProgressBar::hidden());
        if !self.at_prompt && !std::io::stderr().is_terminal() {
            return job(&control, &bar);
        }
        HANDLER.call_once(|| _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Relaxed)));
        INTERRUPTED.store(false, Relaxed);
        let ((sender, receiver), handles, start) = (channel(), (control.clone(), bar.clone()), Instant::now());
        let worker =
            std::thread::Builder::new().stack_size(8 << 20).spawn(move || sender.send(job(&handles.0, &handles.1)));
        worker.map_err(|error| Diagnostic::new(format!("cannot start a thread: {error}")))?;
        let outcome = loop {
            match receiver.recv_timeout(Duration::from_millis(50)) {
                Ok(outcome) => break outcome,
                Err(RecvTimeoutError::Disconnected) => {
                    break Err(Diagnostic::new("internal error").help("this is a bug in resrepl"));
                }
                Err(RecvTimeoutError::Timeout) if INTERRUPTED.load(Relaxed) => {
                    control.cancel();
                    break receiver.recv_timeout(GRACE).unwrap_or(Err(Error::Cancelled.into()));
                }
                Err(RecvTimeoutError::Timeout) if start.elapsed() > QUIET => show_progress(&bar, &control),
                Err(RecvTimeoutError::Timeout) => {}
            }
        };
        bar.finish_and_clear();
        outcome
    }
}

fn show_progress(bar: &ProgressBar, control: &Control) {
    if bar.is_hidden() {
        bar.set_style(
            ProgressStyle::with_template("{spinner} {msg}").unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
        bar.set_draw_target(ProgressDrawTarget::stderr());
    }
    let (stage, done, steps) = control.progress();
    let fraction = if done < steps { format!(", {done} of {steps}") } else { String::new() };
    bar.set_message(format!(
        "{}{fraction} ({} s; Ctrl-C stops it)",
        if stage.is_empty() { "working" } else { stage },
        bar.elapsed().as_secs()
    ));
}
