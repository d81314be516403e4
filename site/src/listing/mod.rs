//! Sorted lists that are kept in the output's state and shown in pages.
//!
//! A listing is cut into *segments* before each key whose hash says so. A segment opens a *page* if it, and all that
//! comes before it, is long enough. Both rules look only at the content, so a listing has the same pages however it
//! came about, and an edit changes only the pages around it.

mod edits;

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::{Deref, Range},
    sync::Arc,
};

use jibyard_indexer::{IndexError, output::Files};
use jibyard_meta::Digest;
use jibyard_store::{Kept, Spool};
use rayon::prelude::*;
use serde::{Deserialize, Serialize, Serializer};

pub(crate) use self::edits::{Edit, Edits, Stream};
use crate::{fault, paths};

/// How many edits are applied at a time. Between batches, the segments leave memory.
const BATCH: usize = 4096;

/// What a listing says of one key.
#[derive(Clone, Deserialize)]
#[serde(from = "Vec<Box<str>>")]
pub(crate) struct Row(Arc<[Box<str>]>);

impl From<Vec<Box<str>>> for Row {
    fn from(cells: Vec<Box<str>>) -> Self {
        Self(cells.into())
    }
}

impl Deref for Row {
    type Target = [Box<str>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

pub(crate) type Entry = (Box<str>, Row);

pub(crate) fn row<const N: usize>(cells: [&str; N]) -> Row {
    Row(cells.map(Box::from).into())
}

/// A listing's note in the state. Each later segment has a note of its own.
#[derive(Default, Serialize, Deserialize)]
struct Head(Vec<Entry>, Vec<(Box<str>, usize)>);

/// One listing, as it is after its edits.
pub(crate) struct Listing<'a> {
    files: &'a Files<'a>,
    id: String,
    mean: u32,
    /// The first key of each segment, and its length. The first segment starts at the empty key, and may be empty.
    segments: Vec<(Box<str>, usize)>,
    /// The segments that are in memory, by first key.
    held: BTreeMap<Box<str>, Vec<Entry>>,
    /// The notes of edited segments that have left memory.
    shelved: BTreeMap<Box<str>, Kept>,
    shelf: Spool,
    edited: BTreeSet<Box<str>>,
    pub(crate) pages: Vec<Page>,
    /// The pages before the edits.
    earlier: Vec<Page>,
}

#[derive(Clone)]
pub(crate) struct Page {
    /// Its first key; empty for the first page.
    pub(crate) start: Box<str>,
    pub(crate) len: usize,
    segments: Range<usize>,
}

impl<'a> Listing<'a> {
    /// Reads the listing `id` and applies `edits`. Segments hold `mean` entries on average, and pages about twice that.
    /// A listing that has edits may be opened only once in a change.
    pub(crate) fn edit(files: &'a Files<'a>, id: String, mean: u32, mut edits: Vec<Edit>) -> Result<Self, IndexError> {
        let mut listing = Self::open(files, id, mean)?;
        if edits.len() > BATCH {
            // In order, each batch touches few segments.
            edits.par_sort_unstable();
        }
        let mut edits = edits.into_iter();
        while edits.len() > 0 {
            listing.apply(edits.by_ref().take(BATCH).collect())?;
        }
        listing.save()
    }

    /// Like [`Listing::edit`], for edits that are never all in memory.
    pub(crate) fn stream(files: &'a Files<'a>, id: String, mean: u32, edits: Stream) -> Result<Self, IndexError> {
        let mut listing = Self::open(files, id, mean)?;
        edits.drain(|batch| listing.apply(batch))?;
        listing.save()
    }

    fn open(files: &'a Files<'a>, id: String, mean: u32) -> Result<Self, IndexError> {
        let Head(first, rest) =
            files.state(&id)?.map(|json| serde_json::from_str(&json)).transpose().map_err(fault)?.unwrap_or_default();
        let segments: Vec<_> = [("".into(), first.len())].into_iter().chain(rest).collect();
        let (earlier, held) = (pages(&segments, mean), [("".into(), first)].into());
        let (shelved, shelf, edited) = (BTreeMap::new(), Spool::new(0), BTreeSet::new());
        Ok(Self { files, id, mean, segments, held, shelved, shelf, edited, pages: earlier.clone(), earlier })
    }

    /// Takes every segment but the first out of memory.
    fn shelve(&mut self) -> Result<(), IndexError> {
        let shelve = |(start, entries)| Ok((start, self.shelf.keep(serde_json::to_string(&entries).map_err(fault)?)?));
        let shelved = self.held.split_off("\0").into_par_iter().map(shelve).collect::<Result<Vec<_>, IndexError>>()?;
        self.shelved.extend(shelved);
        Ok(())
    }

    fn apply(&mut self, edits: Vec<Edit>) -> Result<(), IndexError> {
        if self.held.len() > 1 {
            self.shelve()?;
        }
        let edits = edits.into_par_iter().with_min_len(BATCH / 8).map(Edit::read).collect::<Result<Vec<_>, _>>()?;
        let mut affected = BTreeSet::new();
        for (key, _) in &edits {
            let index = self.segments.partition_point(|(start, _)| start <= key) - 1;
            // A segment that loses its first key joins the one before.
            affected.extend([index, index.saturating_sub(usize::from(self.segments[index].0 == *key))]);
        }
        let mut entries = edits;
        for index in &affected {
            entries.extend(self.segment(*index)?.into_iter().map(|(key, row)| (key, Some(row))));
        }
        // The sort is stable, so an edit comes before the entry that it replaces.
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|a, b| a.0 == b.0);
        let entries = entries.into_iter().filter_map(|(key, row)| Some((key, row?)));
        let mut fresh: Vec<(Box<str>, Vec<Entry>)> =
            affected.first().filter(|index| **index == 0).map(|_| Default::default()).into_iter().collect();
        for (key, row) in entries {
            match fresh.last_mut() {
                Some((_, segment)) if !opens_segment(&key, self.mean) => segment.push((key, row)),
                _ => fresh.push((key.clone(), vec![(key, row)])),
            }
        }
        let replaced: Vec<_> = affected.iter().map(|index| self.segments[*index].0.clone()).collect();
        let mut segments = BTreeMap::from_iter(std::mem::take(&mut self.segments));
        for start in replaced {
            segments.remove(&start);
            self.shelved.remove(&start);
            self.edited.insert(start);
        }
        for (start, entries) in fresh {
            segments.insert(start.clone(), entries.len());
            self.edited.insert(start.clone());
            self.held.insert(start, entries);
        }
        self.segments = segments.into_iter().collect();
        Ok(())
    }

    fn save(mut self) -> Result<Self, IndexError> {
        if self.edited.is_empty() {
            return Ok(self);
        }
        self.pages = pages(&self.segments, self.mean);
        let head = (self.len() > 0).then(|| serde_json::to_string(&(&self.held[""], &self.segments[1..])));
        self.files.set_state(self.id.clone(), head.transpose().map_err(fault)?.as_deref())?;
        self.edited.par_iter().filter(|start| !start.is_empty()).try_for_each(|start| {
            let json = match self.held.get(start) {
                Some(entries) => Some(serde_json::to_string(entries).map_err(fault)?.into()),
                None => self.shelved.get(start).map(Kept::text).transpose()?,
            };
            self.files.set_state(self.note(start), json.as_deref())
        })?;
        Ok(self)
    }

    fn note(&self, start: &str) -> String {
        format!("{} {start}", self.id)
    }

    fn segment(&self, index: usize) -> Result<Vec<Entry>, IndexError> {
        let start = &self.segments[index].0;
        if let Some(entries) = self.held.get(start) {
            return Ok(entries.clone());
        }
        let json = match self.shelved.get(start) {
            Some(note) => note.text()?,
            None => self.files.state(&self.note(start))?.unwrap_or_default().into(),
        };
        serde_json::from_str(&json).map_err(fault)
    }

    pub(crate) fn len(&self) -> usize {
        self.segments.iter().map(|(_, len)| len).sum()
    }

    pub(crate) fn earlier_len(&self) -> usize {
        self.earlier.iter().map(|page| page.len).sum()
    }

    pub(crate) fn entries(&self, page: &Page) -> Result<Vec<Entry>, IndexError> {
        Ok(page.segments.clone().map(|index| self.segment(index)).collect::<Result<Vec<_>, _>>()?.concat())
    }

    pub(crate) fn first(&self, count: usize) -> Result<Vec<Entry>, IndexError> {
        let mut entries = Vec::new();
        for index in 0..self.segments.len() {
            if entries.len() >= count {
                break;
            }
            entries.extend(self.segment(index)?);
        }
        entries.truncate(count);
        Ok(entries)
    }

    /// Writes, on all cores, the pages that may have changed, and removes those that are gone. The first page is
    /// always written. A listing of fewer than `least` entries has no pages.
    pub(crate) fn write_pages(
        &self,
        (stem, extension): (&str, &str),
        least: usize,
        write: impl Fn(usize, &str) -> Result<(), IndexError> + Sync,
    ) -> Result<(), IndexError> {
        let [earlier, pages] = [(&self.earlier, self.earlier_len()), (&self.pages, self.len())]
            .map(|(pages, len)| if len < least { &[][..] } else { pages });
        let find = |pages: &[Page], start: &str| pages.binary_search_by(|page| (*page.start).cmp(start)).ok();
        for gone in earlier.iter().filter(|page| find(pages, &page.start).is_none()) {
            self.files.remove(&paths::page(stem, &gone.start, extension).parse().map_err(fault)?)?;
        }
        let neighbours = |pages: &[Page], index: usize| {
            [index - 1, index + 1].map(|at| pages.get(at).map(|page| page.start.clone()))
        };
        let is_intact = |index: usize| {
            let page = &pages[index];
            index > 0
                && find(earlier, &page.start).is_some_and(|old| {
                    neighbours(earlier, old) == neighbours(pages, index) && earlier[old].len == page.len
                })
                && !self.segments[page.segments.clone()].iter().any(|(start, _)| self.edited.contains(start))
        };
        let due = (0..pages.len()).into_par_iter().filter(|index| !is_intact(*index));
        due.try_for_each(|index| write(index, &paths::page(stem, &pages[index].start, extension)))
    }

    /// The links around page `index`. Only the first page says what would change with every edit.
    pub(crate) fn pager(&self, stem: &str, index: usize) -> Pager {
        let href = |page: &Page| paths::href(&paths::page(stem, &page.start, "html"));
        let jumps = self
            .pages
            .iter()
            .skip(1)
            .filter(|_| index == 0)
            .map(|page| Jump { from: page.start.clone(), href: href(page) });
        Pager {
            total: (index == 0).then(|| self.len()),
            first: self.pages.first().filter(|_| index > 0).map(href),
            previous: index.checked_sub(1).map(|index| href(&self.pages[index])),
            next: self.pages.get(index + 1).map(href),
            jumps: jumps.collect(),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct Pager {
    total: Option<usize>,
    first: Option<String>,
    previous: Option<String>,
    next: Option<String>,
    jumps: Vec<Jump>,
}

#[derive(Serialize)]
struct Jump {
    from: Box<str>,
    href: String,
}

fn opens_segment(key: &str, mean: u32) -> bool {
    let hash = *Digest::of(key.as_bytes()).as_bytes();
    u32::from_be_bytes([hash[8], hash[9], hash[10], hash[11]]).is_multiple_of(mean)
}

fn pages(segments: &[(Box<str>, usize)], mean: u32) -> Vec<Page> {
    let (least, mut before) = (mean as usize * 2 / 3, 0);
    let mut pages = Vec::<Page>::new();
    for (index, (start, len)) in segments.iter().enumerate() {
        match pages.last_mut() {
            Some(page) if before < least || *len < least => (page.len, page.segments.end) = (page.len + len, index + 1),
            _ => pages.push(Page { start: start.clone(), len: *len, segments: index..index + 1 }),
        }
        before += len;
    }
    pages
}
