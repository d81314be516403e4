//! What a change did.

use std::collections::BTreeMap;

use jibyard_meta::Metadata;
use jibyard_signer::Fingerprint;
use jiff::Timestamp;

use crate::{LeftOut, Rejection};

/// What a change did or, in a dry run, would do. Packages are named by identity, in the catalog's order.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// What clients must trust.
    pub fingerprint: Fingerprint,
    /// Whether the archive is new.
    pub created: bool,
    /// Whether there is a new generation.
    pub changed: bool,
    /// Whether new signatures were committed.
    pub signed: bool,
    /// The live generation's number.
    pub generation: u64,
    /// How many records it has.
    pub packages: u64,
    /// When its signatures expire.
    pub expires: Timestamp,
    /// The archive's public address, if that is set.
    pub base_url: Option<String>,
    /// The packages that are new.
    pub added: Vec<String>,
    /// The packages that are gone.
    pub removed: Vec<String>,
    /// The packages that were yanked.
    pub yanked: Vec<String>,
    /// The packages whose yank was undone.
    pub unyanked: Vec<String>,
    /// Those of all these that have an upstream version, by identity.
    pub native: BTreeMap<String, Metadata>,
    /// The settings that changed.
    pub settings: Vec<String>,
    /// How many of the given packages were there already.
    pub unchanged: usize,
    /// How many damaged or missing files were written again.
    pub repaired: usize,
    /// The invalid packages that were skipped.
    pub skipped: Vec<Rejection>,
    /// What a search passed over, though it could be a package.
    pub left_out: Vec<LeftOut>,
}

impl Report {
    pub(crate) fn new(fingerprint: Fingerprint) -> Self {
        Self {
            fingerprint,
            created: false,
            changed: false,
            signed: false,
            generation: 0,
            packages: 0,
            expires: Timestamp::UNIX_EPOCH,
            base_url: None,
            added: Vec::new(),
            removed: Vec::new(),
            yanked: Vec::new(),
            unyanked: Vec::new(),
            native: BTreeMap::new(),
            settings: Vec::new(),
            unchanged: 0,
            repaired: 0,
            skipped: Vec::new(),
            left_out: Vec::new(),
        }
    }
}
