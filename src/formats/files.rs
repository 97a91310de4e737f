//! Reading and writing whole files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::decoded;
use crate::control::{Control, Limit};
use crate::error::{Error, Result};

fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

/// The text of a file, in whatever encoding. An endless one is stopped by the limit on memory.
pub(crate) fn read_text(path: &Path, control: &Control) -> Result<String> {
    /// Parsing takes at least this many bytes for each byte of text.
    const GROWTH: u64 = 8;
    let mut bytes = Vec::new();
    let most = (control.limit(Limit::Memory) + 1) * 1_000_000 / GROWTH;
    File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)).map_err(|error| {
        Error::undefined(format!("cannot read `{}`: {}", path.display(), reason(&error)))
            .with_help("a path in a script starts from the script's folder, and elsewhere from the current one")
    })?;
    control.allow(Limit::Memory, (bytes.len() as u64 * GROWTH / 1_000_000) as f64)?;
    Ok(decoded(&bytes))
}

/// Writes beside the file and then renames, so that a failure leaves what was there. A link is followed, and an
/// existing file keeps its permissions.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|file| !file.is_file()) {
            return fs::write(&target, bytes);
        } else if existing.as_ref().is_some_and(|file| file.permissions().readonly()) {
            return Err(io::Error::other("the file is read-only"));
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        file.as_file_mut().write_all(bytes)?;
        existing.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
        file.as_file().sync_all()?;
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| Error::failed(format!("cannot write `{}`: {}", path.display(), reason(&error))))
}
