//! Writes a depot's files to a folder with `p4 print`, which needs no client.

use std::{
    io::Write,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use jibyard_meta::RelativePath;

use super::{
    marshal::Record,
    server::{Server, one_line},
    view::unescape,
};
use crate::sources::SourceError;

/// The older names of types that have `+x`.
const EXECUTABLE: [&str; 9] =
    ["xtext", "kxtext", "cxtext", "xltext", "xbinary", "uxbinary", "xtempobj", "xunicode", "xutf16"];

pub(super) fn is_deleted(file: &Record) -> bool {
    file.text("action").is_some_and(|action| action.ends_with("delete"))
}

/// Creates `into` with the `files` at `revision`, named from `folder`. Gives their number.
pub(super) fn export(
    server: &Server,
    folder: &str,
    files: &str,
    revision: &str,
    into: &Path,
) -> Result<usize, SourceError> {
    fs_err::create_dir_all(into)?;
    let mut written = Vec::new();
    let mut open = None;
    server.run(&["print", &format!("{files}@{revision}")], None, |record| {
        let data = record.bytes("data").unwrap_or_default();
        match (record.text("code"), &mut open) {
            (Some("stat"), _) if is_deleted(&record) => open = None,
            (Some("stat"), _) => {
                let path = into.join(name_in(server, folder, &record)?);
                fs_err::create_dir_all(path.parent().unwrap_or(into))?;
                open = Some(fs_err::File::create_new(&path)?);
                written.push((path, record));
            }
            (Some("error"), _) => return Err(SourceError::refused(&server.at, one_line(data))),
            (Some("info"), _) => {}
            (_, Some(file)) => file.write_all(data)?,
            (_, None) if data.is_empty() => {}
            (_, None) => return Err(server.odd("it has content that belongs to no file")),
        }
        Ok(())
    })?;

    // Links are made only now, so that nothing is written through one.
    for (path, file) in &written {
        apply_type(server, path, file)?;
    }
    Ok(written.len())
}

fn name_in(server: &Server, folder: &str, file: &Record) -> Result<PathBuf, SourceError> {
    let whole = file.text("depotFile").ok_or_else(|| server.odd("a file has no name in UTF-8"))?;
    if matches!(file.text("action"), Some("purge" | "archive")) {
        return Err(SourceError::refused(&server.at, format!("the server no longer has the content of {whole:?}")));
    }
    let inner = whole.split_at_checked(folder.len()).filter(|(start, _)| start.eq_ignore_ascii_case(folder));
    let name = inner.and_then(|(_, name)| RelativePath::new(unescape(name)).ok());
    name.map(|name| name.as_str().into()).ok_or_else(|| server.odd(format!("{whole:?} is not in the folder")))
}

fn apply_type(server: &Server, path: &Path, file: &Record) -> Result<(), SourceError> {
    let kind = file.text("type").unwrap_or_default();
    let (base, modifiers) = kind.split_once('+').unwrap_or((kind, ""));
    if base == "symlink" {
        let target = fs_err::read_to_string(path)?;
        fs_err::remove_file(path)?;
        return Ok(fs_err::os::unix::fs::symlink(target.strip_suffix('\n').unwrap_or(&target), path)?);
    }
    if base.ends_with("utf16") {
        // In a record it has been turned into UTF-8.
        let [name, revision] = ["depotFile", "rev"].map(|key| file.text(key).unwrap_or_default());
        server.records(&["print", "-q", "-o", &path.to_string_lossy(), &format!("{name}#{revision}")])?;
    }
    let is_executable = modifiers.contains('x') || EXECUTABLE.contains(&base);
    Ok(fs_err::set_permissions(path, PermissionsExt::from_mode(if is_executable { 0o755 } else { 0o644 }))?)
}
