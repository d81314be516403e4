//! Carries out changes, all or none.
//!
//! If the process is killed halfway, each file is the old one, the new one or missing, and the next `get` goes on.

use std::{
    io,
    os::unix::fs::OpenOptionsExt,
    path::{Path, PathBuf},
};

use fs_err as fs;
use jibyard_archive::TEMPORARY_PREFIX;

use super::{
    changes::Changes,
    files::{Data, Wanted},
    state::{self, Stamp},
};

enum Done {
    Made(PathBuf),
    Moved { from: PathBuf, to: PathBuf },
}

pub(super) fn apply(workspace: &Path, changes: &Changes) -> io::Result<()> {
    if changes.writes.is_empty() && changes.removals.is_empty() && changes.results.is_empty() {
        return Ok(());
    }
    let near = workspace.ancestors().find(|folder| folder.is_dir()).unwrap_or(workspace);
    let scratch = tempfile::Builder::new().prefix(TEMPORARY_PREFIX).tempdir_in(near)?;
    let mut done = Vec::new();
    attempt(workspace, changes, scratch.path(), &mut done).inspect_err(|_| {
        for step in done.iter().rev() {
            // The first error is the one to report.
            let _ = match step {
                Done::Made(folder) => fs::remove_dir(folder),
                Done::Moved { from, to } => rename(to, from),
            };
        }
    })?;
    for path in changes.removals.iter().chain(&changes.results) {
        let folders =
            path.ancestors().skip(1).filter(|folder| folder.file_name().is_some() && !folder.starts_with(".."));
        folders.take_while(|folder| fs::remove_dir(workspace.join(folder)).is_ok()).for_each(drop);
    }
    Ok(())
}

fn attempt(workspace: &Path, changes: &Changes, scratch: &Path, done: &mut Vec<Done>) -> io::Result<()> {
    let mut writes: Vec<_> = changes.writes.iter().collect();
    writes.sort_by_key(|(path, _)| *path == Path::new(state::FILE));
    for (index, (_, wanted)) in writes.iter().enumerate() {
        stage(wanted, &scratch.join(index.to_string()))?;
    }
    let set_aside = |path: PathBuf, done: &mut Vec<Done>| {
        let to = scratch.join(format!("old-{}", done.len()));
        if path.symlink_metadata().is_ok() {
            rename(&path, &to)?;
            done.push(Done::Moved { from: path, to });
        }
        io::Result::Ok(())
    };
    changes.removals.iter().try_for_each(|path| set_aside(workspace.join(path), done))?;
    // An inner folder goes before the one that holds it.
    changes.kept.iter().rev().try_for_each(|(from, to)| place(workspace.join(from), workspace.join(to), done))?;
    changes.results.iter().try_for_each(|path| set_aside(workspace.join(path), done))?;
    for (index, (path, _)) in writes.iter().enumerate() {
        set_aside(workspace.join(path), done)?;
        place(scratch.join(index.to_string()), workspace.join(path), done)?;
    }
    Ok(())
}

/// Moves `from` to `to`, and makes the folders above that.
fn place(from: PathBuf, to: PathBuf, done: &mut Vec<Done>) -> io::Result<()> {
    let missing: Vec<_> = to.ancestors().skip(1).take_while(|folder| !folder.is_dir()).collect();
    for folder in missing.into_iter().rev() {
        if !folder.is_dir() {
            fs::create_dir(folder)?;
            done.push(Done::Made(folder.to_owned()));
        }
    }
    rename(&from, &to)?;
    done.push(Done::Moved { from, to });
    Ok(())
}

fn stage(wanted: &Wanted, path: &Path) -> io::Result<()> {
    let mode = match &wanted.stamp {
        Stamp::Link(target) => return fs::os::unix::fs::symlink(target, path),
        Stamp::Executable(_) => 0o777,
        Stamp::File(_) => 0o666,
    };
    let mut options = std::fs::OpenOptions::new();
    options.write(true).create_new(true).mode(mode);
    let mut file = fs::OpenOptions::from_options(options).open(path)?;
    match &wanted.data {
        Data::At(source) => io::copy(&mut fs::File::open(source)?, &mut file),
        Data::Bytes(bytes) => io::copy(&mut bytes.as_slice(), &mut file),
    }
    .map(drop)
}

/// The glue of a swap may be on another disk.
fn rename(from: &Path, to: &Path) -> io::Result<()> {
    match fs::rename(from, to) {
        Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {
            fs::copy(from, to).and_then(|_| fs::remove_file(from))
        }
        moved => moved,
    }
}
