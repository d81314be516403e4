//! Reads a `packages.manifest` from disk.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use jibyard_meta::{
    ReadOptions,
    native::bpkg::{self, List},
    read_at_most,
};

use crate::{PackError, limits};

/// The list in `path`, whatever the file is called. `None` if it is no list.
pub fn read_list(path: &Path, options: &ReadOptions) -> Result<Option<List>, PackError> {
    read(path, options, |_| true)
}

/// The folders that a project's list in `path` names. `None` if the file is no such list.
pub fn read_locations(path: &Path) -> Result<Option<Vec<PathBuf>>, PackError> {
    let Some(List::Locations(locations)) = read(path, &ReadOptions::default(), |first| first == "location")? else {
        return Ok(None);
    };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    Ok(Some(locations.iter().map(|it| it.as_ref().map_or_else(|| folder.to_owned(), |it| folder.join(it))).collect()))
}

/// `is_wanted` is given the name of the list's first value.
fn read(path: &Path, options: &ReadOptions, is_wanted: fn(&str) -> bool) -> Result<Option<List>, PackError> {
    const START_BYTES: u64 = 64 << 10;
    let (file, mut bytes) = (File::open(path).map_err(PackError::reading(path))?, Vec::new());
    (&file).take(START_BYTES).read_to_end(&mut bytes).map_err(PackError::reading(path))?;
    if !bpkg::list_start(&bytes).is_some_and(is_wanted) {
        return Ok(None);
    }
    // Spares reading a gigabyte only to refuse it.
    if file.metadata().is_ok_and(|found| found.len() > limits::LIST_BYTES) {
        let cause = format!("it is larger than the limit of {} MiB", limits::LIST_BYTES / limits::MIB);
        return Err(PackError::reading(path)(std::io::Error::other(cause)));
    }
    let bytes = read_at_most(bytes.chain(file), limits::LIST_BYTES).map_err(PackError::reading(path))?;
    Ok(Some(bpkg::read_list(&bytes, &path.to_string_lossy(), options)?))
}
