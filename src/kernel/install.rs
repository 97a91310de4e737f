//! Telling Jupyter how to start the kernel.

use std::path::PathBuf;

use serde_json::json;

use crate::control::{Control, Limit};
use crate::formats::write_file;
use crate::syntax::{Diagnostic, Outcome};

/// Where Jupyter looks for one user's data.
fn data_folder() -> Option<PathBuf> {
    match std::env::var_os("JUPYTER_DATA_DIR").filter(|folder| !folder.is_empty()) {
        Some(folder) => Some(folder.into()),
        None if cfg!(target_os = "macos") => Some(dirs::home_dir()?.join("Library/Jupyter")),
        None => Some(dirs::data_dir()?.join("jupyter")),
    }
}

/// Registers this very program, with any limits that have been changed, and gives the folder.
pub(crate) fn install(limits: &Control) -> Outcome<PathBuf> {
    let failed = |why: &dyn std::fmt::Display| {
        Diagnostic::new(format!("cannot register the kernel: {why}"))
            .with_help("JUPYTER_DATA_DIR chooses another folder")
    };
    let folder = data_folder().ok_or_else(|| failed(&"this user has no home folder"))?.join("kernels").join("resrepl");
    let program = std::env::current_exe().map_err(|error| failed(&error))?;
    let program = program.to_str().ok_or_else(|| failed(&"the program's path is not UTF-8"))?;
    let mut command = [program, "--kernel", "{connection_file}"].map(String::from).to_vec();
    for limit in Limit::ALL.into_iter().filter(|&limit| limits.limit(limit) != limit.default_value()) {
        command.push(format!("--limit={}={}", limit.name(), limits.limit(limit)));
    }
    let specification =
        json!({ "argv": command, "display_name": "resrepl", "language": "resrepl", "interrupt_mode": "message" });
    std::fs::create_dir_all(&folder).map_err(|error| failed(&format!("{}: {error}", folder.display())))?;
    write_file(&folder.join("kernel.json"), format!("{specification:#}\n").as_bytes())?;
    Ok(folder)
}
