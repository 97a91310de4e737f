//! The requests of the page, and the running of a script for it.

use std::io::{Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::editing::{analysis, completions, units};
use crate::control::{Control, Limit};
use crate::formats::{Format, normalized, read_text};
use crate::lang::{Session, handout, lessons};
use crate::present::Document;
use crate::syntax::{Outcome, Source, quoted};

fn send(answer: &Json) {
    // In one piece, since each write is a call to the page. One that has gone needs no answer.
    _ = std::io::stdout().write_all(format!("{answer}\n").as_bytes());
}

fn send_note(note: &str) {
    send(&json!({ "html": Document::of_note(note).html() }));
}

fn run(code: &str) -> Outcome<()> {
    /// Progress is told no more often than this.
    const TICK: Duration = Duration::from_millis(100);
    /// A browser's stack holds about 200 calls of a function that has a few levels of brackets.
    const RECURSION: u64 = 128;
    /// More would stall the page.
    const MOST_PARTS: usize = 5000;
    let (mut told, mut parts, mut control) = (Instant::now(), 0, Control::default());
    control.set_limit(Limit::Recursion, RECURSION);
    let control = control.observed(move |progress| {
        if told.elapsed() > TICK {
            told = Instant::now();
            send(&json!({ "progress": progress.to_string() }));
        }
    });
    let program = Session::parse(Source::new("script", code), &control)?;
    for note in program.sliders().into_iter().filter_map(Result::err) {
        send_note(&note);
    }
    handout::publish(&Session::default(), &program, &control, &mut |part| {
        parts += 1;
        match parts {
            ..MOST_PARTS => send(&json!({ "html": part })),
            MOST_PARTS => send_note("the rest is too long to show; `save` can write it to a file"),
            _ => {}
        }
    })
}

/// The text of a script, in whatever encoding it was saved, or for another solver's file the statement that solves it.
fn opened(name: &str) -> String {
    match read_text(Path::new(name), &Control::default()) {
        Ok(text) if Format::of(Path::new(name), &normalized(&text, false)).is_none() => text,
        _ => format!("P = read({})\nP\nsolve(P)\n", quoted(name)),
    }
}

fn examples() -> Json {
    let main = ("main", "The main example", include_str!("../../examples/compare.res"));
    let example = |(name, title, text)| json!({ "name": name, "title": title, "text": text });
    let all: Vec<_> = [main].into_iter().chain(lessons::all()).map(example).collect();
    json!({ "examples": all })
}

/// Answers the one request of the playground that is on standard input.
#[doc(hidden)]
pub fn answer_page() -> ExitCode {
    let mut text = String::new();
    let request: Option<Json> =
        std::io::stdin().read_to_string(&mut text).ok().and_then(|_| serde_json::from_str(&text).ok());
    let field = |name: &str| request.as_ref().and_then(|request| request[name].as_str()).unwrap_or_default();
    let code = field("code");
    match field("kind") {
        "examples" => send(&examples()),
        "open" => send(&json!({ "text": opened(field("name")) })),
        "analyse" => send(&analysis(code)),
        "complete" => send(&completions(field("before"), code)),
        "run" => {
            if let Err(error) = run(code) {
                let place = error.place().filter(|place| place.source == "script");
                let range = place.map(|place| [place.range.start, place.range.end].map(|end| units(&code[..end])));
                send(&json!({ "error": error.render(false, Some(80)), "range": range }));
            }
        }
        _ => return ExitCode::from(2),
    }
    ExitCode::SUCCESS
}
