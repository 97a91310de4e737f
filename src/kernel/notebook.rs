//! A script as a notebook, with its comments as Markdown cells.

use serde_json::{Value as Json, json};

use super::requests::language;
use crate::render::markdown;
use crate::syntax::{Passage, Program};

/// The statements between two comments share a cell, up to one that shows something. Nothing is run.
pub(crate) fn notebook(program: &Program) -> String {
    let (mut cells, mut has_title, mut is_open) = (Vec::<(&str, String)>::new(), false, false);
    for cell in program.cells() {
        let mut passage = |passage: &Passage| match passage.is_heading {
            true if std::mem::replace(&mut has_title, true) => format!("## {}", markdown::portable(&passage.text)),
            true => format!("# {}", markdown::portable(&passage.text)),
            false => markdown::portable(&passage.markdown),
        };
        let prose: Vec<_> = cell.prose.iter().map(&mut passage).collect();
        cells.extend((!prose.is_empty()).then(|| ("markdown", prose.join("\n\n"))));
        match cells.last_mut() {
            _ if cell.code.is_empty() => {}
            Some(("code", code)) if is_open => code.extend(["\n", &cell.code]),
            _ => cells.push(("code", cell.code)),
        }
        is_open = cell.program.only_defines();
    }
    let cell = |(k, (kind, text)): (usize, (&str, String))| {
        let lines: Vec<_> = text.split_inclusive('\n').collect();
        let mut cell = json!({ "cell_type": kind, "id": format!("cell-{}", k + 1), "metadata": {}, "source": lines });
        if kind == "code" {
            (cell["execution_count"], cell["outputs"]) = (Json::Null, json!([]));
        }
        cell
    };
    let kernel = json!({ "name": "resrepl", "display_name": "resrepl", "language": "resrepl" });
    let whole = json!({
        "cells": cells.into_iter().enumerate().map(cell).collect::<Vec<_>>(),
        "metadata": { "kernelspec": kernel, "language_info": language() },
        "nbformat": 4,
        "nbformat_minor": 5,
    });
    format!("{whole:#}\n")
}
