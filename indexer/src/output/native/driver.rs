//! The one driver of every ecosystem's index. The ecosystem says what its files are, as a pure function of releases.
//! This works out which of them a change touches.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use jibyard_catalog::{DerivedFile, Generation, ObjectRef, layout};
use jibyard_ecosystems::{Content, Details, Ecosystem, File, Hosting, Index, Release, Revision, Row};
use jibyard_meta::{Record, RelativePath};
use rayon::prelude::*;

use super::{
    holdings::Holdings,
    notes::{NameNote, Notes},
};
use crate::{
    IndexError,
    output::{Change, Files, Output, names::BATCH},
};

pub(super) struct Driver {
    pub(super) ecosystem: &'static dyn Ecosystem,
    pub(super) index: &'static dyn Index,
}

impl Output for Driver {
    fn name(&self) -> &'static str {
        self.index.name()
    }

    fn recipe(&self, generation: &Generation) -> Option<String> {
        let mut recipe = self.index.recipe(&hosting(generation));
        // These change what the archive counts as holding.
        for pattern in generation.settings().public_names_of(self.ecosystem.profile().prefix) {
            recipe.extend([" public:", pattern]);
        }
        Some(recipe)
    }

    fn update(&self, change: &Change<'_>, files: &Files<'_>) -> Result<(), IndexError> {
        let mut job = Job::new(self, change, files);
        let changed = job.changed_names()?;
        job.warn_of_missing_address(&changed);
        if changed.is_empty() {
            return Ok(());
        }

        changed.par_iter().try_for_each(|name| job.update_release_files(name))?;
        for batch in changed.chunks(BATCH) {
            job.update_parts(batch.iter().map(|name| (name.key.as_str(), &name.after[..])).collect())?;
        }
        job.update_dependents(&changed)?;
        job.update_lists()?;
        job.remark(&changed)
    }
}

pub(crate) fn hosting(generation: &Generation) -> Hosting<'_> {
    let settings = generation.settings();
    Hosting { base_url: settings.base_url.as_deref(), is_private: settings.auth_required }
}

/// A name whose releases differ.
struct ChangedName {
    key: String,
    before: Vec<Record>,
    after: Vec<Record>,
}

impl ChangedName {
    /// Those of `records` that are not among `others`. A yank makes no new release.
    fn only_in<'r>(records: &'r [Record], others: &[Record]) -> Vec<&'r Record> {
        let others: HashSet<_> = others.iter().map(|record| (&record.location, record.sha256)).collect();
        records.iter().filter(|record| !others.contains(&(&record.location, record.sha256))).collect()
    }

    fn added(&self) -> Vec<&Record> {
        Self::only_in(&self.after, &self.before)
    }

    fn removed(&self) -> Vec<&Record> {
        Self::only_in(&self.before, &self.after)
    }
}

/// What making one name's part leaves for the later steps.
#[derive(Default)]
struct Leftovers {
    /// The lists in which its row differs, each with the new row if it has one.
    rows: Vec<(String, Option<Details>)>,
    watched: Vec<File>,
}

/// One index's update.
struct Job<'a> {
    driver: &'a Driver,
    change: &'a Change<'a>,
    files: &'a Files<'a>,
    notes: Notes<'a>,
    hosting: Hosting<'a>,
    /// By list and then by name, the rows that differ.
    edited_rows: BTreeMap<String, BTreeMap<String, Option<Details>>>,
    /// The files made so far that the index wants to remark on.
    watched: Vec<File>,
}

impl<'a> Job<'a> {
    fn new(driver: &'a Driver, change: &'a Change<'a>, files: &'a Files<'a>) -> Self {
        Self {
            driver,
            change,
            files,
            notes: Notes { output: driver.name(), files },
            hosting: hosting(change.after),
            edited_rows: BTreeMap::new(),
            watched: Vec::new(),
        }
    }

    fn failure(&self, cause: impl ToString) -> IndexError {
        IndexError::output(self.driver.name(), cause)
    }

    fn path(&self, path: &str) -> Result<RelativePath, IndexError> {
        RelativePath::new(path).map_err(|cause| self.failure(cause))
    }

    /// The releases among the records in `lines`. A `.jib` file is no release, whatever its prefix.
    fn releases_in(&self, lines: &str) -> Result<Vec<Record>, IndexError> {
        let lines = lines.lines().filter(|line| line.contains("\"Native-File\""));
        let mut records = lines.map(|line| self.change.after.parse_record(line)).collect::<Result<Vec<_>, _>>()?;
        records.retain(|record| record.metadata.own_ecosystem().is_some());
        Ok(records)
    }

    fn changed_names(&self) -> Result<Vec<ChangedName>, IndexError> {
        let prefix = format!("{}-", self.driver.ecosystem.profile().prefix);
        let read = |name: &crate::output::KeptName| {
            let name = name.read()?;
            let before = self.releases_in(&name.before)?;
            let after = self.releases_in(&name.after)?;
            Ok((before != after).then(|| ChangedName { key: name.key.to_owned(), before, after }))
        };
        let ours: Vec<_> = self.change.names.iter().filter(|name| name.key.starts_with(&prefix)).collect();
        ours.into_par_iter().map(read).filter_map(Result::transpose).collect()
    }

    fn warn_of_missing_address(&self, changed: &[ChangedName]) {
        let profile = self.driver.ecosystem.profile();
        let has_releases = match changed {
            [] => self.files.has_state(),
            _ => changed.iter().any(|name| !name.after.is_empty()),
        };
        if has_releases && profile.needs_base_url && self.hosting.base_url.is_none() {
            self.files.warn(format!(
                "{} cannot install from this archive until it has a public address\n\
                 hint: pass `--base-url URL`, or run `jib config base-url=URL --repo REPO`",
                profile.client
            ));
        }
    }

    fn update_release_files(&self, name: &ChangedName) -> Result<(), IndexError> {
        let mut made = HashSet::new();
        for record in name.added() {
            for file in self.release_files(self.change.after, record)? {
                let path = self.path(&file.path)?;
                match file.content {
                    Content::Bytes(bytes) => self.files.put(path, &bytes)?,
                    Content::Alias => {
                        let original =
                            DerivedFile { path: record.location.clone(), content: ObjectRef::of_record(record) };
                        self.files.put_alias(path, original)?;
                    }
                }
                made.insert(file.path);
            }
        }

        for record in name.removed() {
            for file in self.release_files(self.change.before, record)? {
                if !made.contains(&file.path) {
                    self.files.remove(&self.path(&file.path)?)?;
                }
            }
        }
        Ok(())
    }

    fn release_files(&self, generation: &Generation, record: &Record) -> Result<Vec<File>, IndexError> {
        super::release_files(generation, record, &self.hosting)
    }

    /// Makes the part of each name, given by its key and releases.
    fn update_parts(&mut self, names: Vec<(&str, &[Record])>) -> Result<(), IndexError> {
        let Driver { ecosystem, index } = self.driver;
        let records: Vec<_> = names.iter().flat_map(|(_, records)| *records).collect();
        let mut loaded = self.change.after.releases(&records)?.into_iter().flatten();

        let mut inputs = Vec::new();
        for (key, records) in names {
            let mut releases: Vec<_> = loaded.by_ref().take(records.len()).collect();
            releases.sort_by(|a, b| ecosystem.compare(&a.version, &b.version));
            let asks = index.asks(&releases).map_err(|cause| self.failure(cause))?;
            inputs.push((key, releases, asks));
        }
        let holdings = Holdings::load(self.change.after, *ecosystem, inputs.iter().flat_map(|(_, _, asks)| asks))?;

        let parts = inputs.par_iter().map(|(key, releases, asks)| self.update_part(key, releases, asks, &holdings));
        let leftovers = parts.collect::<Result<Vec<_>, _>>()?;
        for ((key, ..), Leftovers { rows, watched }) in inputs.iter().zip(leftovers) {
            for (list, row) in rows {
                self.edited_rows.entry(list).or_default().insert((*key).to_owned(), row);
            }
            self.watched.extend(watched);
        }
        Ok(())
    }

    fn update_part(
        &self,
        key: &str,
        releases: &[Release],
        asks: &BTreeSet<String>,
        holdings: &Holdings,
    ) -> Result<Leftovers, IndexError> {
        let old = self.notes.of_name(key)?;
        let mut part = match releases {
            [] => Default::default(),
            _ => self.driver.index.part(releases, &holdings.of(asks), &self.hosting).map_err(|it| self.failure(it))?,
        };
        let new = NameNote {
            files: part.files.iter().map(|file| file.path.clone()).collect(),
            lists: part.rows.keys().cloned().collect(),
            asks: asks.iter().filter_map(|name| holdings.key_of(name)).collect(),
        };

        let mut leftovers = Leftovers { watched: self.replace_files(&old.files, part.files)?, rows: Vec::new() };
        for list in old.lists.union(&new.lists) {
            let row = part.rows.remove(list);
            // A remark may be about a release that changes no row, so its lists are made again in any case.
            self.notes.set_row(list, key, row.as_ref())?;
            leftovers.rows.push((list.clone(), row));
        }
        self.notes.set_name(key, &old, (!releases.is_empty()).then_some(&new))?;
        Ok(leftovers)
    }

    /// Writes `files`, deletes those of `old` that are not among them, and gives the ones that are watched.
    fn replace_files(&self, old: &BTreeSet<String>, mut files: Vec<File>) -> Result<Vec<File>, IndexError> {
        let mut made = HashSet::new();
        for file in &files {
            let Content::Bytes(bytes) = &file.content else {
                return Err(self.failure(format_args!("`{}` is an alias of no release", file.path)));
            };
            let path = self.path(&file.path)?;
            made.insert(DerivedFile::key(&path));
            self.files.put(path, bytes)?;
        }
        for path in old {
            let path = self.path(path)?;
            if !made.contains(&DerivedFile::key(&path)) {
                self.files.remove(&path)?;
            }
        }
        files.retain(|file| self.driver.index.watches(&file.path));
        Ok(files)
    }

    /// Makes again the parts that depend on which versions a changed name has.
    fn update_dependents(&mut self, changed: &[ChangedName]) -> Result<(), IndexError> {
        let mut keys = BTreeSet::new();
        for name in changed.iter().filter(|name| !name.added().is_empty() || !name.removed().is_empty()) {
            keys.extend(self.notes.who_asks(&name.key)?);
        }
        for name in changed {
            keys.remove(&name.key);
        }

        for keys in Vec::from_iter(keys).chunks(BATCH) {
            let lines = self.change.after.table(layout::RECORDS).lines_of(keys)?;
            let releases = lines.iter().map(|lines| self.releases_in(lines)).collect::<Result<Vec<_>, _>>()?;
            self.update_parts(keys.iter().zip(&releases).map(|(key, records)| (key.as_str(), &records[..])).collect())?;
        }
        Ok(())
    }

    fn update_lists(&mut self) -> Result<(), IndexError> {
        let edited = std::mem::take(&mut self.edited_rows);
        let lists = edited.into_par_iter().map(|(list, edits)| self.update_list(&list, edits));
        let watched = lists.collect::<Result<Vec<_>, _>>()?;
        self.watched.extend(watched.into_iter().flatten());
        Ok(())
    }

    fn update_list(&self, list: &str, edits: BTreeMap<String, Option<Details>>) -> Result<Vec<File>, IndexError> {
        let old_files = self.notes.files_of_list(list)?;
        let is_watched = old_files.iter().any(|path| self.driver.index.watches(path));
        if !is_watched && self.notes.has_rows(list, &edits)? {
            return Ok(Vec::new());
        }

        let mut rows = self.notes.rows(list)?;
        for (owner, row) in edits {
            match row {
                Some(row) => rows.insert(owner, row),
                None => rows.remove(&owner),
            };
        }
        let rows: Vec<_> = rows.into_iter().map(|(owner, value)| Row { owner, value }).collect();
        let files = match rows[..] {
            [] => Vec::new(),
            _ => self.driver.index.list_files(list, &rows, &self.hosting).map_err(|cause| self.failure(cause))?,
        };
        self.notes.set_files_of_list(list, &files.iter().map(|file| file.path.clone()).collect())?;
        self.replace_files(&old_files, files)
    }

    /// Compares with what clients see now, even if the index is being built from nothing.
    fn remark(&self, changed: &[ChangedName]) -> Result<(), IndexError> {
        if self.watched.is_empty() {
            return Ok(());
        }
        let arrivals = self.arrivals(changed)?;
        let arrivals: Vec<_> = arrivals.iter().collect();

        self.watched.par_iter().try_for_each(|file| {
            let Content::Bytes(after) = &file.content else { return Ok(()) };
            let before = self.files.live_content(&self.path(&file.path)?)?;
            let revision = Revision { path: &file.path, before: before.as_deref(), after, arrivals: &arrivals };
            self.driver.index.remarks(&revision).into_iter().for_each(|remark| self.files.warn(remark));
            Ok(())
        })
    }

    fn arrivals(&self, changed: &[ChangedName]) -> Result<Vec<Release>, IndexError> {
        let keys: Vec<_> = changed.iter().map(|name| &name.key).collect();
        let live: HashMap<_, _> = keys.iter().zip(self.files.live().table(layout::RECORDS).lines_of(&keys)?).collect();
        let mut records = Vec::new();
        for name in changed {
            records.extend(ChangedName::only_in(&name.after, &self.releases_in(&live[&&name.key])?));
        }
        Ok(self.change.after.releases(&records)?.into_iter().flatten().collect())
    }
}
