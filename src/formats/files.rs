//! Reading and writing whole files.

use std::fs::File;
use std::io::{Read, Write};
#[cfg(unix)]
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::decoded;
use crate::control::{Control, Limit};
use crate::error::{Error, Result};

fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

/// A path with a leading `~/` taken as the home folder.
pub(crate) fn from_home(name: &str) -> PathBuf {
    match (name.strip_prefix("~/"), dirs::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => name.into(),
    }
}

fn unreadable(path: &Path, error: &io::Error) -> Error {
    Error::undefined(format!("cannot read `{}`: {}", path.display(), reason(error)))
        .with_help("a path in a script starts from the script's folder, and elsewhere from the current one")
}

/// The text of a file, in whatever encoding.
pub(crate) fn read_text(path: &Path, control: &Control) -> Result<String> {
    read_stream(File::open(path).map_err(|error| unreadable(path, &error))?, path, control)
}

/// An endless stream is stopped by the limit on memory.
pub(crate) fn read_stream(stream: impl Read, name: &Path, control: &Control) -> Result<String> {
    /// Parsing takes at least this many bytes for each byte of text.
    const GROWTH: u64 = 8;
    let (mut bytes, most) = (Vec::new(), (control.limit(Limit::Memory) + 1) * 1_000_000 / GROWTH);
    stream.take(most).read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
    control.allow(Limit::Memory, (bytes.len() as u64 * GROWTH / 1_000_000) as f64)?;
    Ok(decoded(&bytes))
}

/// Whether two paths lead to one existing file, by whatever links.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    #[cfg(not(unix))]
    let identity = |path: &Path| fs::canonicalize(path).ok();
    identity(a).is_some_and(|a| Some(a) == identity(b))
}

/// Where the bytes for a path go.
enum Destination {
    StandardOutput,
    StandardError,
    /// A device, a pipe, or a file that the shell has opened: it is added to, never replaced.
    Stream,
    /// A file that need not exist yet, at the end of all links.
    File(PathBuf),
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn destination(path: &Path) -> io::Result<Destination> {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    if is_same_file(path, Path::new("/dev/stdout")) {
        return Ok(Destination::StandardOutput);
    } else if is_same_file(path, Path::new("/dev/stderr")) {
        return Ok(Destination::StandardError);
    } else if fs::metadata(path).is_ok_and(|file| !file.is_file()) {
        return Ok(Destination::Stream);
    }
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(folder_of(&path))?;
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(Destination::Stream);
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Destination::File(path)),
        }
    }
    Err(io::Error::other("its links go in a circle"))
}

/// The text that writing to this path would destroy, if any.
pub(crate) fn replaced_text(path: &Path) -> Option<String> {
    let Ok(Destination::File(file)) = destination(path) else { return None };
    file.exists().then(|| read_text(&file, &Control::default()).unwrap_or_else(|error| error.to_string()))
}

/// Writes a whole file. A link is followed, and an existing file keeps its permissions, its owner and its other names.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    let to_stream = |mut stream: Box<dyn Write>| stream.write_all(bytes).and_then(|()| stream.flush());
    let write = |destination| match destination {
        Destination::StandardOutput => to_stream(Box::new(io::stdout())),
        Destination::StandardError => to_stream(Box::new(io::stderr())),
        Destination::Stream => to_stream(Box::new(File::options().append(true).open(path)?)),
        Destination::File(file) => replace(&file, bytes),
    };
    // In a browser the files are in memory, with no links and no owners.
    let written = if cfg!(target_family = "wasm") { fs::write(path, bytes) } else { destination(path).and_then(write) };
    written.map_err(|error| Error::failed(format!("cannot write `{}`: {}", path.display(), reason(&error))))
}

/// Writes beside the file and then renames, so that a failure leaves what was there. Where a new file cannot stand in
/// for the old one, it serves to show that there is room, and the old one is written over.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        if old.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        File::options().write(true).open(path)?;
    }
    let mut new = tempfile::Builder::new().make_in(folder_of(path), |path| File::create_new(path))?;
    old.as_ref().map_or(Ok(()), |old| new.as_file().set_permissions(old.permissions()))?;
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    if old.is_none_or(|old| takes_the_place_of(new.as_file(), &old)) {
        return new.persist(path).map(drop).map_err(|failure| failure.error);
    }
    drop(new);
    let mut file = File::options().write(true).open(path)?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Gives a new file the old one's owner, and tells whether nothing else would be lost by the exchange.
#[cfg(unix)]
fn takes_the_place_of(new: &File, old: &fs::Metadata) -> bool {
    old.nlink() == 1 && std::os::unix::fs::fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn takes_the_place_of(_: &File, _: &fs::Metadata) -> bool {
    true
}
