//! What a publish is asked for, and the facet depth that follows if none is.

use std::{collections::BTreeMap, path::PathBuf};

use jibyard_archive::PackOptions;
use jibyard_catalog::Settings;
use serde_json::Value;

use super::Provenance;
use crate::transaction::Transaction;

/// The most names for which the full facet tree is worth its files.
const FULL_DEPTH_NAMES: u64 = 5000;

/// How to publish. Start from `default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PublishOptions {
    /// How source folders are packed, and metadata is read.
    pub pack: PackOptions,
    /// Settings to change, in order.
    pub settings: Vec<(String, Value)>,
    /// Replaces all entries of the table of templates.
    pub templates: Option<BTreeMap<String, String>>,
    /// Publishes the good packages even if some are refused.
    pub skip_invalid: bool,
    /// Also writes again each derived file, and each pool file among the sources, that is damaged or missing.
    pub repair: bool,
    /// Where those of the sources came from that were fetched.
    pub provenance: BTreeMap<PathBuf, Provenance>,
    /// Says what is wrong with a source folder's metadata, beyond what reading it finds.
    pub check: Option<Check>,
    /// Stops with [`IndexError::PackedFolders`](crate::IndexError::PackedFolders) if a source is a tarball of source
    /// folders, for a caller that can unpack it.
    #[doc(hidden)]
    pub hands_back_packed_folders: bool,
}

pub(super) type Check = fn(&jibyard_meta::Metadata) -> Result<(), String>;

fn is_depth_chosen(transaction: &Transaction<'_>, options: &PublishOptions) -> bool {
    transaction.settings.facet_depth.is_some()
        || options.settings.iter().any(|(key, _)| Settings::normal_key(key) == "facet-depth")
}

/// Whether this is a first publish whose number of `names` sets `facet-depth` to 1.
pub(super) fn starts_shallow(transaction: &Transaction<'_>, options: &PublishOptions, names: u64) -> bool {
    transaction.base.number() == 0 && names > FULL_DEPTH_NAMES && !is_depth_chosen(transaction, options)
}

/// Chooses the depth for a new archive, and warns when an older one has outgrown its own.
pub(crate) fn fit_facet_depth(transaction: &mut Transaction<'_>, options: &PublishOptions) {
    if is_depth_chosen(transaction, options) {
        return;
    }
    let names = transaction.name_count();
    let observer = &transaction.archive.observer;
    let has_deep_facets = !transaction.settings.without.contains("facets") && transaction.settings.depth() > 1;

    if transaction.base.number() == 0 {
        let is_shallow = starts_shallow(transaction, options, names);
        transaction.settings.facet_depth = is_shallow.then_some(1);
        if has_deep_facets && is_shallow {
            observer.note("facet-depth is 1, which suits more than 5,000 names; `--facet-depth` changes it");
        } else if has_deep_facets {
            observer.note("facet-depth is full, which suits up to 5,000 names; `--facet-depth` changes it");
        }
    } else if has_deep_facets && names > FULL_DEPTH_NAMES && names > transaction.base.name_count() {
        observer.warn(&format!(
            "with {names} names, the archive has outgrown its full facet tree of about 11 files a name\n\
             hint: publish once with `--facet-depth 1`"
        ));
    }
}
