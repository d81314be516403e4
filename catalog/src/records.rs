//! Reads a generation's records: by name, by what they provide, or all of them.

use jibyard_archive::gzip::{self, Piece};
use jibyard_meta::{Identity, PackageName, Record, Version};
use rayon::prelude::*;

use crate::{CatalogError, Generation, ObjectRef, layout};

/// What a request costs besides its body, in bytes that could have been downloaded meanwhile.
const REQUEST_COST: u64 = 16 << 10;

impl Generation {
    /// The records named `name`, lowest version first.
    pub fn records(&self, name: &PackageName) -> Result<Vec<Record>, CatalogError> {
        self.parse_records(&self.table(layout::RECORDS).lines_of(&[name.key()])?.concat())
    }

    /// The records in `lines` from this generation's tables.
    pub fn parse_records(&self, lines: &str) -> Result<Vec<Record>, CatalogError> {
        lines.lines().map(|line| self.parse_record(line)).collect()
    }

    /// The record of `identity` among `lines`, which are those of its name.
    pub fn record_among(&self, lines: &str, identity: &Identity) -> Result<Option<Record>, CatalogError> {
        #[derive(serde::Deserialize)]
        struct Versioned {
            #[serde(rename = "Version")]
            version: Version,
        }
        let is_other =
            |line: &&str| serde_json::from_str(line).is_ok_and(|line: Versioned| line.version != *identity.version());
        for line in lines.lines().filter(|line| !is_other(line)) {
            let record = self.parse_record(line)?;
            if record.metadata.identity() == identity {
                return Ok(Some(record));
            }
        }
        Ok(None)
    }

    /// The record in one line from this generation's tables.
    pub fn parse_record(&self, line: &str) -> Result<Record, CatalogError> {
        Record::from_line(line).map_err(|cause| self.source().malformed(cause))
    }

    /// For each of `names`, the packages of which some version lists it in `Provides`.
    pub fn providers(&self, names: &[PackageName]) -> Result<Vec<Vec<PackageName>>, CatalogError> {
        let keys: Vec<_> = names.iter().map(PackageName::key).collect();
        let provider = |line: &str| {
            let name = line.split_once('\t').map_or("", |(_, name)| name);
            name.parse().map_err(|cause| self.source().malformed(cause))
        };
        self.table(layout::PROVIDERS)
            .lines_of(&keys)?
            .iter()
            .map(|lines| lines.lines().map(provider).collect())
            .collect()
    }

    /// Maps the text of every leaf of records on all cores, keeping the order.
    pub fn scan_records<T: Send>(
        &self,
        visit: impl Fn(String) -> Result<Vec<T>, CatalogError> + Sync,
    ) -> Result<Vec<T>, CatalogError> {
        self.table(layout::RECORDS).scan_leaves(&self.fetch_all_records()?, visit)
    }

    /// Brings every leaf of records to hand in few requests, and lists them.
    pub(crate) fn fetch_all_records(&self) -> Result<Vec<ObjectRef>, CatalogError> {
        let mut levels = self.table(layout::RECORDS).levels()?;
        let leaves = levels.pop().unwrap_or_default();
        let source = self.source();
        if !source.is_remote() {
            return Ok(leaves);
        }
        let missing: Vec<_> = leaves.iter().filter(|leaf| !source.is_at_hand(leaf)).copied().collect();
        if missing.is_empty() {
            return Ok(leaves);
        }
        let one_by_one: u64 =
            missing.iter().map(|leaf| leaf.size.saturating_add(REQUEST_COST)).fold(0, u64::saturating_add);
        let at_once = leaves.iter().map(|leaf| leaf.size).fold(4 * REQUEST_COST, u64::saturating_add);
        if one_by_one > at_once {
            // The index changes in place, so it may belong to another generation. The leaves themselves never do.
            let _ = self.take_leaves_from_index(&leaves);
        }
        source.prefetch(&missing)?;
        if let Some(cache) = &source.cache {
            let head = ObjectRef::of(&self.head_bytes()?);
            cache.trim(&levels.iter().flatten().chain(&leaves).chain([&head]).map(|node| node.digest).collect());
        }
        Ok(leaves)
    }

    /// `dists/index.gz` is the leaves' deflated pieces end to end, so one request can stand in for all of them.
    fn take_leaves_from_index(&self, leaves: &[ObjectRef]) -> Option<()> {
        let source = self.source();
        let index = self.derived_file(layout::INDEX_OUTPUT, &layout::fixed(layout::INDEX)).ok()??;
        let index = source.fetch(&index.path, &index.content).ok()?;
        let mut rest = Piece::within(&index)?.deflated;
        let mut pieces = Vec::new();
        for leaf in leaves {
            let (piece, after) =
                rest.split_at_checked(usize::try_from(leaf.size).ok()?.checked_sub(gzip::FRAME_LEN)?)?;
            pieces.push((leaf, piece));
            rest = after;
        }
        pieces.into_par_iter().filter(|(leaf, _)| !source.is_at_hand(leaf)).try_for_each(|(leaf, deflated)| {
            let stored = gzip::join(&[Piece::measure(deflated, crate::object::MAX_OBJECT_BYTES).ok()?]).ok()?;
            (ObjectRef::of(&stored) == *leaf).then(|| {
                source.cache.iter().for_each(|cache| cache.put(leaf, &stored));
                source.hold(leaf, stored[..].into());
            })
        })
    }
}
