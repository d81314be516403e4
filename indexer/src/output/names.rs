//! The names that a change touches. Their records wait in a spool, and are read a batch at a time.

use std::borrow::Cow;

use jibyard_catalog::{CatalogError, Generation, chunks::Chunk};
use jibyard_store::{Kept, Spool};

use crate::IndexError;

/// How many names are read at a time.
pub(crate) const BATCH: usize = 4096;
/// Room for the records of about 70,000 packages.
const MEMORY_BYTES: u64 = 64 << 20;

/// The records of one name, as lines that each end in a newline.
#[derive(Debug)]
#[non_exhaustive]
pub struct NameChange<'a> {
    /// The name in lower case.
    pub key: &'a str,
    /// Its records before.
    pub before: Cow<'a, str>,
    /// Its records after.
    pub after: Cow<'a, str>,
}

/// A [`NameChange`] that has not been read.
#[derive(Clone)]
pub(crate) struct KeptName {
    pub(crate) key: Box<str>,
    pub(crate) before: Kept,
    pub(crate) after: Kept,
}

impl KeptName {
    pub(crate) fn read(&self) -> Result<NameChange<'_>, IndexError> {
        Ok(NameChange { key: &self.key, before: self.before.text()?, after: self.after.text()? })
    }
}

pub(crate) fn spool() -> Spool {
    Spool::new(MEMORY_BYTES)
}

pub(crate) fn batches(names: &[KeptName]) -> impl Iterator<Item = Result<Vec<NameChange<'_>>, IndexError>> {
    names.chunks(BATCH).map(|batch| batch.iter().map(KeptName::read).collect())
}

/// Every name of `generation`, as if it were new.
pub(super) fn all(generation: &Generation) -> Result<Vec<KeptName>, CatalogError> {
    let spool = spool();
    generation.scan_records(|leaf| {
        let leaf = Chunk::parse(leaf).map_err(|cause| generation.source().malformed(cause))?;
        let name = |(key, lines): (&str, &str)| {
            Ok(KeptName { key: key.into(), before: Kept::default(), after: spool.keep(lines)? })
        };
        leaf.entries().map(name).collect()
    })
}
