//! Running one cell: its results, notes, progress and errors, and the interrupt.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};
use tokio::sync::oneshot;
use uuid::Uuid;

use super::display::{LAYOUT, bundle};
use super::message::Publisher;
use crate::control::{Control, Progress};
use crate::error::Error;
use crate::lang::{Event, Session, without_prompts};
use crate::render::printable;
use crate::syntax::{Cause, Diagnostic, Outcome, Source};

/// Work shorter than this shows no progress.
const QUIET: Duration = Duration::from_millis(700);
/// How often progress is shown. A computation that has not heeded an interrupt within this time is left behind.
const TICK: Duration = Duration::from_millis(250);
/// As much as a main thread usually has.
const STACK: usize = 8 << 20;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The control of the cell that is running, or of the last one.
#[derive(Clone)]
pub(super) struct Current(Arc<Mutex<Control>>);

impl Current {
    pub fn new(limits: Control) -> Self {
        Self(Arc::new(Mutex::new(limits)))
    }

    pub fn interrupt(&self) {
        lock(&self.0).cancel();
    }

    pub fn renewed(&self) -> Control {
        let mut control = lock(&self.0);
        *control = control.renewed();
        control.clone()
    }
}

/// What waits for the next tick. A message for each line that a loop prints would swamp the client.
#[derive(Default)]
struct Pending {
    progress: Progress,
    printed: String,
}

/// One cell, on its way to being run.
#[derive(Clone)]
pub(super) struct Job {
    pub session: Session,
    pub control: Control,
    pub number: u64,
    pub code: String,
    /// `None` for a silent request.
    pub publisher: Option<Publisher>,
}

impl Job {
    fn send(&self, kind: &str, content: &Json) {
        self.publisher.iter().for_each(|publisher| publisher.send(kind, content));
    }

    fn flush(&self, pending: &mut Pending) {
        if !pending.printed.is_empty() {
            self.send("stream", &json!({ "name": "stdout", "text": std::mem::take(&mut pending.printed) }));
        }
    }

    fn show(&self, event: Event, pending: &Mutex<Pending>) -> Outcome<()> {
        let (kind, content) = match event {
            Event::Progress(latest) => {
                lock(pending).progress = latest;
                return Ok(());
            }
            Event::Note(note) => {
                ("stream", json!({ "name": "stderr", "text": format!("note: {}\n", printable(&note)) }))
            }
            Event::Output(output) => match (output.document(LAYOUT)?, output.is_printed()) {
                (document, true) if document.is_verbatim() => {
                    lock(pending).printed += &document.text();
                    return Ok(());
                }
                (document, true) => ("display_data", json!({ "data": bundle(&document), "metadata": {} })),
                (document, false) => (
                    "execute_result",
                    json!({ "data": bundle(&document), "metadata": {}, "execution_count": self.number }),
                ),
            },
        };
        self.control.check()?;
        self.flush(&mut lock(pending));
        self.send(kind, &content);
        Ok(())
    }

    fn work(self, pending: Arc<Mutex<Pending>>) -> Outcome<()> {
        let code = without_prompts(&self.code);
        if code.trim_start().starts_with(':') {
            return Err(Diagnostic::new("commands that start with a colon belong to the terminal")
                .with_help("? gives a tour, and forget(\"x\") makes a name a symbol again"));
        } else if let Some(topic) = Session::topic_asked(&code) {
            let page = Session::help(Some(topic).filter(|topic| !topic.is_empty()), LAYOUT)?;
            self.send("display_data", &json!({ "data": { "text/plain": page.text() }, "metadata": {} }));
            return Ok(());
        }
        let program = Session::parse(Source::new(format!("cell {}", self.number), &code), &self.control)?;
        let listener = self.clone();
        self.session.execute(&program, &self.control, move |event| listener.show(event, &pending))
    }

    /// The work is done on a thread of its own, so that this one can answer an interrupt at once.
    async fn supervised(&self) -> Outcome<()> {
        let (pending, (sender, mut receiver)) = (Arc::new(Mutex::default()), oneshot::channel());
        let (job, its_pending, start) = (self.clone(), pending.clone(), Instant::now());
        let worker = std::thread::Builder::new().stack_size(STACK).spawn(move || sender.send(job.work(its_pending)));
        worker.map_err(|error| Diagnostic::new(format!("cannot start a thread: {error}")))?;
        let (id, mut shown) = (Uuid::new_v4().to_string(), None);
        let line = |kind: &str, data: Json| {
            self.send(kind, &json!({ "data": data, "metadata": {}, "transient": { "display_id": id } }))
        };
        let outcome = loop {
            let was_cancelled = self.control.check().is_err();
            match tokio::time::timeout(TICK, &mut receiver).await {
                Ok(outcome) => {
                    break outcome
                        .unwrap_or_else(|_| Err(Diagnostic::new("internal error").with_cause(Cause::Internal)));
                }
                Err(_) if was_cancelled => break Err(Error::Cancelled.into()),
                Err(_) => {}
            }
            self.flush(&mut lock(&pending));
            let text = lock(&pending).progress.to_string();
            if start.elapsed() > QUIET && shown.as_ref() != Some(&text) {
                line(
                    if shown.is_some() { "update_display_data" } else { "display_data" },
                    json!({ "text/plain": text }),
                );
                shown = Some(text);
            }
        };
        self.flush(&mut lock(&pending));
        if shown.is_some() {
            line("update_display_data", json!({}));
        }
        outcome
    }

    /// Gives the content of the reply.
    pub async fn run(&self) -> Json {
        self.send("execute_input", &json!({ "code": self.code, "execution_count": self.number }));
        let mut reply = match self.supervised().await {
            Ok(()) => json!({ "status": "ok", "payload": [], "user_expressions": {} }),
            Err(error) => {
                let mut content = described(&error);
                self.send("error", &content);
                content["status"] = "error".into();
                content
            }
        };
        reply["execution_count"] = self.number.into();
        reply
    }
}

fn described(error: &Diagnostic) -> Json {
    let (name, text) = match error.cause() {
        Cause::Interrupted => ("Interrupted", "interrupted; your definitions are kept".to_owned()),
        Cause::Syntax => ("SyntaxError", error.render(true, LAYOUT.width)),
        _ => ("Error", error.render(true, LAYOUT.width)),
    };
    json!({ "ename": name, "evalue": printable(error.message()), "traceback": text.lines().collect::<Vec<_>>() })
}
