//! The requests that are answered at once. Jupyter counts places in code points.

use serde_json::{Value as Json, json};

use super::display::LAYOUT;
use super::message::{PROTOCOL, Request};
use crate::lang::Session;

pub(super) fn language() -> Json {
    // No editor knows the language by name, and Julia's rules fit its comments, strings and numbers.
    json!({
        "name": "resrepl",
        "version": env!("CARGO_PKG_VERSION"),
        "mimetype": "text/x-resrepl",
        "file_extension": ".res",
        "codemirror_mode": "julia",
        "pygments_lexer": "julia",
    })
}

/// The content of the reply, if the request is of a known kind.
pub(super) fn answer(request: &Request, session: &Session) -> Option<Json> {
    let (code, place) = (request.code(), request.content["cursor_pos"].as_u64().unwrap_or(u64::MAX));
    let cursor = code.char_indices().nth(place as usize).map_or(code.len(), |(cursor, _)| cursor);
    Some(match request.kind() {
        "kernel_info_request" => json!({
            "status": "ok",
            "protocol_version": PROTOCOL,
            "implementation": "resrepl",
            "implementation_version": env!("CARGO_PKG_VERSION"),
            "language_info": language(),
            "banner": concat!("resrepl ", env!("CARGO_PKG_VERSION"), ". Run ? for a tour."),
            "help_links": [],
        }),
        "complete_request" => {
            let found = session.complete(code, cursor);
            let matches: Vec<_> = found.candidates.into_iter().map(|candidate| candidate.text).collect();
            let [start, end] = [found.start, cursor].map(|place| code[..place].chars().count());
            json!({ "status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": {} })
        }
        "inspect_request" => {
            let page = Session::help_at(code, cursor, LAYOUT).map(|page| json!({ "text/plain": page.text() }));
            json!({ "status": "ok", "found": page.is_some(), "data": page.unwrap_or(json!({})), "metadata": {} })
        }
        "is_complete_request" if Session::is_complete(code) => json!({ "status": "complete" }),
        "is_complete_request" => json!({ "status": "incomplete", "indent": "    " }),
        "history_request" => json!({ "status": "ok", "history": [] }),
        "comm_info_request" => json!({ "status": "ok", "comms": {} }),
        _ => return None,
    })
}
