//! Reads the small files that options name.

use std::path::Path;

use jibyard_meta::{MAX_YAML_BYTES, read_at_most};

use crate::failure::{Failure, Outcome};

pub(crate) fn read(path: &Path) -> Outcome<Vec<u8>> {
    let bytes = read_at_most(fs_err::File::open(path)?, MAX_YAML_BYTES);
    bytes.map_err(|cause| Failure::from(cause).within(path.display()))
}
