//! What the page's editor shows about a script: highlighting, completion and sliders.

use serde_json::{Value as Json, json};

use crate::control::Control;
use crate::lang::{Session, highlighted};
use crate::present::Layout;
use crate::render::Role;
use crate::syntax::scan::{Kind, tokens};
use crate::syntax::{Slider, Source};

pub(super) fn units(text: &str) -> usize {
    text.encode_utf16().count()
}

pub(super) fn analysis(code: &str) -> Json {
    let (mut marks, mut start) = (Vec::new(), 0);
    for span in highlighted(code) {
        let end = start + units(&span.text);
        marks
            .extend((span.role != Role::Plain).then(|| json!({ "from": start, "to": end, "role": span.role.class() })));
        start = end;
    }
    let slider = |Slider { name, range, value, ends, is_logarithmic, is_whole }| {
        let range: std::ops::Range<usize> = range;
        json!({
            "name": name, "from": units(&code[..range.start]), "to": units(&code[..range.end]), "value": value, "ends": ends,
            "logarithmic": is_logarithmic, "whole": is_whole,
        })
    };
    let program = Session::parse(Source::new("script", code), &Control::default());
    let sliders = program.ok().map(|program| program.sliders().into_iter().flatten().map(slider).collect::<Vec<_>>());
    json!({ "marks": marks, "sliders": sliders })
}

/// `before` is the text up to the cursor. Nothing is run, so the script's own names are offered as they are written.
pub(super) fn completions(before: &str, code: &str) -> Json {
    let found = Session::default().complete(before, before.len());
    let (word, mut options) = (&before[found.start..], Vec::new());
    for candidate in found.candidates {
        let help = Session::help(Some(&candidate.label), Layout { width: Some(60), ..Layout::default() });
        options.push(
            json!({ "label": candidate.label, "apply": candidate.text, "info": help.ok().map(|page| page.text()) }),
        );
    }
    let names = tokens(code).filter(|token| token.kind == Kind::Name).map(|token| &code[token.range]);
    for name in names.filter(|name| name.starts_with(word) && *name != word) {
        if options.iter().all(|option| option["label"] != name) {
            options.push(json!({ "label": name, "apply": name, "info": null }));
        }
    }
    let is_code = tokens(before).last().is_none_or(|last| !matches!(last.kind, Kind::Comment | Kind::Unterminated));
    json!({ "from": units(&before[..found.start]), "options": if is_code { options } else { Vec::new() } })
}
