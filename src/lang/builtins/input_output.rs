//! Files and LaTeX.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::joined;
use crate::formats::{Format, Misread, from_home, write_file};
use crate::lang::arguments::Arguments;
use crate::lang::builtin::Builtin;
use crate::present::{Layout, export, show};
use crate::render::latex;
use crate::syntax::{Diagnostic, Outcome, Source, shortened};
use crate::value::Value;

pub(super) const ALL: &[Builtin] = &[
    Builtin {
        signature: "include(file)",
        summary: "Runs another script, as if its statements stood here.",
        details: "A path in a script starts from that script's folder.",
        examples: &[("save(x^2 + 1, \"demo.res\"); include(\"demo.res\")", "x^2 + 1")],
        run: |args| {
            let (path, from) = (path(args)?, args.raw("file").map_or(0, |argument| argument.range.start));
            args.host.include(&path, from).map(|()| Value::Nothing)
        },
    },
    Builtin {
        signature: "read(file)",
        summary: "The system in a PHCpack, msolve or Bertini file, or the last value of a `.res` file.",
        details: "The format is told from the content. The unknowns keep their order and their names, made legal where needed, and are never \
                  replaced by your values for those names.",
        examples: &[("save([x^2 - y, y - 1/2], \"demo.ms\"); read(\"demo.ms\")", "system([x^2 - y, y - 1/2], [x, y])")],
        run: read,
    },
    Builtin {
        signature: "save(value, file)",
        summary: "Writes a value in the format that the file's extension names.",
        details: "Any value goes to .res, .json, .tex, .html or .txt; a system to .phc, .ms or .input; a table, a list or a matrix to .csv; a matrix \
                  of numbers to .mtx; and a plot, or anything that has one, to .svg, .png or .pdf. A failure leaves the old file as it was.",
        examples: &[("save(plot(x^3 - x), \"demo.svg\")", "")],
        run: |args| {
            let (value, mut path) = (args.as_given("value")?, path(args)?);
            // The font and the code for these would be a third of the playground's download.
            let needs_font =
                ["png", "pdf"].iter().any(|kind| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind)));
            if cfg!(target_family = "wasm") && needs_font {
                path.set_extension("svg");
                args.note(format!("a browser saves figures only as SVG, so this is `{}`", path.display()))?;
            }
            if args.host.is_running(&path) {
                let error =
                    Diagnostic::new("this would overwrite the script that is running").with_help("choose another name");
                return Err(args.blame("file", error));
            }
            let (bytes, notes) = export::contents(&value, &path, args.control)?;
            write_file(&path, &bytes).map_err(|error| args.blame("file", error))?;
            args.note_all(notes).map(|()| Value::Nothing)
        },
    },
    Builtin {
        signature: "latex(value)",
        summary: "A value in LaTeX, which needs only the amsmath package.",
        details: "A polynomial, a list, a matrix or a system gives a formula, for use between dollar signs. A result gives running text with its table.",
        examples: &[("latex(x1^2/2 + sigma*x2)", r"\sigma x_{2} + \frac{1}{2} x_{1}^{2}")],
        run: |args| {
            Ok(Value::Verbatim(
                latex::draw(&show(&args.as_given("value")?, Layout::default(), args.control)?, false)?.into(),
            ))
        },
    },
];

fn path(args: &Arguments) -> Outcome<PathBuf> {
    let folder = args.host.source().path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    Ok(folder.join(from_home(&args.get::<Arc<str>>("file")?)))
}

fn read(args: &mut Arguments) -> Outcome<Value> {
    let path = path(args)?;
    let contents = args.host.read(&path).map_err(|error| args.blame("file", error))?;
    let source = Source::of_data(path.display().to_string(), &contents);
    let Some(format) = Format::of(&path, &source.text) else { return last_value(args, &path) };
    let (system, renamed) = format.read(&source.text, args.control).map_err(|Misread { range, error }| {
        let error = Diagnostic::from(error).at(&range).within(&source);
        if error.help().is_some() {
            error
        } else {
            error.with_help(format!("the file is read in {}'s format", format.name()))
        }
    })?;
    if !renamed.is_empty() {
        let shown = shortened(&joined(renamed), 200);
        args.note(format!("to suit this language, the system has {shown}"))?;
    }
    Ok(system.into())
}

fn last_value(args: &Arguments, path: &Path) -> Outcome<Value> {
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("res")) {
        let error = Diagnostic::new(format!("the format of `{}` is not recognized", path.display()));
        return Err(args.blame("file", error.with_help("a PHCpack file starts with the number of equations, an msolve file with the unknowns and then 0, and a Bertini file declares a variable_group")));
    }
    args.host.last_value(path, args.raw("file").map_or(0, |argument| argument.range.start))?.ok_or_else(|| {
        Diagnostic::new(format!("`{}` gives no value", path.display()))
            .with_help("end it with a bare expression, or run it with `include`")
    })
}
