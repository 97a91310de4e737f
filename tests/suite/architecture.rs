//! The shape of the source: imports run down the table in `docs/architecture.md`, and form no circles.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The row of each module, from the top.
fn rows() -> BTreeMap<String, usize> {
    let table = include_str!("../../docs/architecture.md").split("\n## ").next().unwrap();
    let first_cells = table.lines().filter_map(|line| line.strip_prefix("| `")?.split('|').next());
    let name = |text: &str| text.trim_matches([' ', '`', '/']).trim_end_matches(".rs").to_owned();
    first_cells.enumerate().flat_map(|(row, cell)| cell.split(',').map(move |text| (name(text), row))).collect()
}

/// Each module's path, such as `solve::tracking::path`, with its code apart from tests and comments.
fn modules(folder: &Path, prefix: &str, all: &mut BTreeMap<String, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if path.ends_with("web/page") || path.is_file() && path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        } else if path.is_dir() {
            modules(&path, &format!("{prefix}{name}::"), all);
        } else if name != "lib" {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.split("#[cfg(test)]\nmod ").next().unwrap().lines();
            let code = lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join(" ");
            all.insert(format!("{prefix}{name}").trim_end_matches("::mod").to_owned(), code);
        }
    }
}

/// The paths that a piece of code starts with, such as `a::b` and `a::c` for `a::{b, c};`.
fn paths(code: &str) -> Vec<String> {
    let stem = code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':').next().unwrap();
    match code[stem.len()..].strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').map(|name| format!("{stem}{}", name.trim())).collect(),
        None => vec![stem.to_owned()],
    }
}

/// The module that defines what a full path names, through any re-exports.
fn definer(path: &str, all: &BTreeMap<String, String>) -> String {
    let (parent, name) = path.rsplit_once("::").unwrap_or(("", path));
    if all.contains_key(path) {
        return path.to_owned();
    } else if parent.is_empty() {
        let exports = [("Session", "lang"), ("Control", "control"), ("Limit", "control")];
        return exports.iter().find(|export| export.0 == name).map_or("error", |export| export.1).to_owned();
    }
    let Some(code) = all.get(parent) else { return definer(parent, all) };
    let exports = code.split(" use ").skip(1).flat_map(paths);
    let children = exports.filter(|export| export.ends_with(&format!("::{name}")));
    let mut children = children.map(|export| format!("{parent}::{}", export.split("::").next().unwrap()));
    children
        .find(|child| all.contains_key(child))
        .map_or(parent.to_owned(), |child| definer(&format!("{child}::{name}"), all))
}

/// What each module imports.
fn imports(all: &BTreeMap<String, String>) -> BTreeMap<&str, BTreeSet<String>> {
    let of = |(module, code): (&String, &String)| {
        let parent = module.rsplit_once("::").map_or(String::new(), |(parent, _)| format!("{parent}::"));
        let starts = [("crate::", String::new()), ("super::", parent), ("self::", format!("{module}::"))];
        let code = code.replace("in crate::", "");
        let full = starts.iter().flat_map(|(start, prefix)| {
            code.split(start).skip(1).flat_map(paths).map(move |path| format!("{prefix}{path}"))
        });
        full.map(|path| definer(&path, all)).filter(|other| other != module).collect()
    };
    all.iter().map(|entry| (entry.0.as_str(), of(entry))).collect()
}

fn layer(module: &str) -> &str {
    module.split("::").next().unwrap()
}

/// An import may stay within its module, or go to a lower row.
fn upward(all: &BTreeMap<String, String>) -> Vec<String> {
    let (rows, mut wrong) = (rows(), Vec::new());
    let row = |module: &str| *rows.get(layer(module)).unwrap_or_else(|| panic!("{module} is not in the table"));
    for (module, others) in imports(all) {
        let others = others.iter().filter(|other| layer(other) != layer(module) && row(other) <= row(module));
        wrong.extend(others.map(|other| format!("{module} imports {other}")));
    }
    wrong
}

/// What is left once every file that imports none of the others has been taken away, again and again.
fn entangled(all: &BTreeMap<String, String>) -> Vec<&str> {
    let mut left = imports(all);
    // Below these, files share types whose methods are spread over them.
    left.retain(|module, _| {
        [
            "repl", "kernel", "web", "lang", "present", "value", "syntax", "render", "formats", "solve", "formula",
            "algebra",
        ]
        .contains(&layer(module))
    });
    while let Some(free) =
        left.keys().copied().find(|module| left[module].iter().all(|other| !left.contains_key(&**other)))
    {
        left.remove(free);
    }
    left.into_keys().collect()
}

#[test]
fn imports_run_downward_and_in_no_circle() {
    let mut all = BTreeMap::new();
    modules(&source_folder(), "", &mut all);
    all.remove("main");
    assert_eq!(upward(&all), [""; 0]);
    assert_eq!(entangled(&all), [""; 0]);

    all.get_mut("rootfind::roots").unwrap().push_str(" use crate::solve::{Root, solve};");
    all.get_mut("syntax::source").unwrap().push_str(" use super::Program;");
    assert_eq!(upward(&all), ["rootfind::roots imports solve::solution"]);
    assert!(entangled(&all).contains(&"syntax::source"));
}
