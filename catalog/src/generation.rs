//! One state of an archive: its head (`catalog.json`) and the tables that the head names.

use std::{collections::BTreeMap, sync::Arc};

use jibyard_meta::{Digest, FormatError, RelativePath, read_versioned};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::{CatalogError, ObjectRef, Settings, Source, Table, chunks::Edit, layout, tree::Root};

const FORMAT: u64 = 1;

/// One look-up fetches about 13 KB of records, and a 63,000-package archive has about 1,500 leaves.
const RECORD_LEAF_BYTES: u64 = 24 << 10;
/// A resolver looks up scattered names here.
const PROVIDER_LEAF_BYTES: u64 = 8 << 10;
const OTHER_LEAF_BYTES: u64 = 32 << 10;

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Head {
    format: u64,
    /// The hash of the first root. It stops a key that signs two archives from vouching for one as the other.
    archive: Digest,
    generation: u64,
    time: Timestamp,
    packages: u64,
    names: u64,
    settings: Settings,
    /// Each output that is on, with the recipe that its files were made by.
    outputs: BTreeMap<String, String>,
    tables: BTreeMap<String, Root>,
}

/// One state of an archive, stored or being drafted.
#[derive(Clone)]
pub struct Generation {
    head: Head,
    source: Arc<Source>,
}

/// A file that an output wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DerivedFile {
    /// Where it is.
    pub path: RelativePath,
    /// What it holds.
    pub content: ObjectRef,
}

impl DerivedFile {
    /// A path's key in a table. Two files may not differ only in case, unless a client tells them apart.
    pub fn key(path: &RelativePath) -> String {
        let path = path.as_str();
        if jibyard_ecosystems::is_case_sensitive(path) { path.to_owned() } else { path.to_ascii_lowercase() }
    }

    /// Its line in a files table: the key, the content and, if it has capitals, the path.
    pub fn to_line(&self) -> String {
        let key = Self::key(&self.path);
        let spelling = if key == self.path.as_str() { String::new() } else { format!("\t{}", self.path) };
        format!("{key}\t{}{spelling}\n", self.content)
    }

    /// Reads a line of a files table.
    pub fn from_line(line: &str, source: &Source) -> Result<Self, CatalogError> {
        let mut fields = line.trim_end_matches('\n').split('\t');
        let (key, content) = (fields.next().unwrap_or_default(), fields.next().unwrap_or_default());
        Ok(Self {
            path: fields.next().unwrap_or(key).parse().map_err(|cause| source.malformed(cause))?,
            content: content.parse().map_err(|cause| source.malformed(cause))?,
        })
    }
}

impl Generation {
    /// What comes before an archive's first generation.
    pub fn empty(source: Arc<Source>, archive: Digest) -> Self {
        let head = Head {
            format: FORMAT,
            archive,
            generation: 0,
            time: Timestamp::UNIX_EPOCH,
            packages: 0,
            names: 0,
            settings: Settings::default(),
            outputs: BTreeMap::new(),
            tables: BTreeMap::new(),
        };
        Self { head, source }
    }

    /// Reads the generation whose head is `head`, a reference taken from something verified.
    pub fn load(source: Arc<Source>, head: &ObjectRef) -> Result<Self, CatalogError> {
        let bytes = source.fetch_cached(&layout::head_path(&head.digest), head)?;
        match read_versioned(&bytes, FORMAT) {
            Ok(head) => Ok(Self { head, source }),
            Err(FormatError::Newer { found, known }) => {
                Err(CatalogError::Newer { archive: source.address().to_owned(), found, known })
            }
            Err(FormatError::Damaged(cause)) => Err(source.malformed(cause)),
        }
    }

    /// The bytes of `catalog.json`.
    pub fn head_bytes(&self) -> Result<Vec<u8>, CatalogError> {
        serde_json::to_vec(&self.head).map_err(|cause| self.source.malformed(cause))
    }

    /// Where its files come from.
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    /// The hash of the archive's first root.
    pub fn archive(&self) -> Digest {
        self.head.archive
    }

    /// Counts from 1.
    pub fn number(&self) -> u64 {
        self.head.generation
    }

    /// When it was made.
    pub fn time(&self) -> Timestamp {
        self.head.time
    }

    /// How many records it has.
    pub fn package_count(&self) -> u64 {
        self.head.packages
    }

    /// How many different package names it has.
    pub fn name_count(&self) -> u64 {
        self.head.names
    }

    /// The archive's settings.
    pub fn settings(&self) -> &Settings {
        &self.head.settings
    }

    /// Each output that is on, with the recipe that its files were made by.
    pub fn outputs(&self) -> &BTreeMap<String, String> {
        &self.head.outputs
    }

    /// The names of the tables that have entries.
    pub fn table_names(&self) -> impl Iterator<Item = &str> {
        self.head.tables.keys().map(String::as_str)
    }

    /// A table by name. An unknown one is empty.
    pub fn table(&self, name: &str) -> Table<'_> {
        Table { source: &self.source, root: self.head.tables.get(name).copied() }
    }

    /// The file that `output` wrote at `path`, in whatever case.
    pub fn derived_file(&self, output: &str, path: &RelativePath) -> Result<Option<DerivedFile>, CatalogError> {
        let table = self.table(&layout::files_table(output));
        table.with_lines(&DerivedFile::key(path), |line| DerivedFile::from_line(line, &self.source))
    }

    /// [`Generation::derived_file`] for each of `paths`.
    pub fn derived_files_at(
        &self,
        output: &str,
        paths: &[RelativePath],
    ) -> Result<Vec<Option<DerivedFile>>, CatalogError> {
        let keys: Vec<_> = paths.iter().map(DerivedFile::key).collect();
        let lines = self.table(&layout::files_table(output)).lines_of(&keys)?;
        lines
            .iter()
            .map(|line| (!line.is_empty()).then(|| DerivedFile::from_line(line, &self.source)).transpose())
            .collect()
    }

    /// Every file that `output` wrote.
    pub fn derived_files(&self, output: &str) -> Result<Vec<DerivedFile>, CatalogError> {
        let table = self.table(&layout::files_table(output));
        table.scan(|leaf| leaf.lines().map(|line| DerivedFile::from_line(line, &self.source)).collect())
    }

    /// A draft of the next generation, so far with the same tables.
    pub fn successor(&self, time: Timestamp, settings: Settings) -> Self {
        let head = Head { generation: self.number().saturating_add(1), time, settings, ..self.head.clone() };
        Self { head, source: self.source.clone() }
    }

    /// Changes a table of a draft. `edits` name each key once.
    pub fn edit(&mut self, table: &str, mut edits: Vec<Edit<'_>>) -> Result<(), CatalogError> {
        edits.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let leaf_bytes = match table {
            layout::RECORDS => RECORD_LEAF_BYTES,
            layout::PROVIDERS => PROVIDER_LEAF_BYTES,
            _ => OTHER_LEAF_BYTES,
        };
        let root = self.table(table).edited(&edits, leaf_bytes)?;
        self.set_root(table, root);
        Ok(())
    }

    /// Makes a table of a draft the same as in `other`, another generation of this archive.
    pub fn copy_table(&mut self, table: &str, other: &Self) {
        self.set_root(table, other.table(table).root);
    }

    fn set_root(&mut self, table: &str, root: Option<Root>) {
        match root {
            Some(root) => self.head.tables.insert(table.to_owned(), root),
            None => self.head.tables.remove(table),
        };
    }

    /// Sets a draft's counts of records and of names.
    pub fn set_counts(&mut self, packages: u64, names: u64) {
        (self.head.packages, self.head.names) = (packages, names);
    }

    /// Sets which outputs are on in a draft, and their recipes.
    pub fn set_outputs(&mut self, outputs: BTreeMap<String, String>) {
        self.head.outputs = outputs;
    }

    /// Whether it says the same as `other`, apart from its number and time.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.head, &other.head);
        ours.tables == theirs.tables && ours.settings == theirs.settings && ours.outputs == theirs.outputs
    }

    /// The objects that this generation has and `other` may lack.
    pub fn objects_beyond(&self, other: &Self) -> Result<Vec<ObjectRef>, CatalogError> {
        let mut objects = Vec::new();
        for name in self.table_names() {
            let (ours, theirs) = (self.table(name), other.table(name));
            let [gained, lost] = ours.compare(&theirs)?;
            if may_hold_long_values(name) {
                let known = theirs.scan_leaves(&lost.leaves, |leaf| theirs.long_values(&leaf))?;
                let known: std::collections::HashSet<_> = known.into_iter().collect();
                let values = ours.scan_leaves(&gained.leaves, |leaf| ours.long_values(&leaf))?;
                objects.extend(values.into_iter().filter(|value| !known.contains(value)));
            }
            objects.extend(gained.leaves.into_iter().chain(gained.inner));
        }
        objects.sort_unstable();
        objects.dedup();
        Ok(objects)
    }
}

fn may_hold_long_values(table: &str) -> bool {
    !(table == layout::RECORDS || table == layout::REMOVED || table.starts_with(&layout::files_table("")))
}
