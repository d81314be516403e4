//! Sorted text cut into chunks at places that depend only on the text.
//!
//! An *entry* is the adjacent lines that share a key. A record's key is its package name in lower case; any other
//! line's key is what precedes its first tab. Whether a chunk ends after an entry depends on that entry alone, so
//! a list has the same chunks however it came about, and an edit changes only the chunks around it. The catalog's
//! trees and the large facet indexes are both kept this way.

use std::{borrow::Cow, ops::Bound, sync::Arc};

use jibyard_meta::{Digest, Record};

/// Sets the lines (each ending in a newline) of a key. No lines delete it.
pub type Edit<'a> = (Cow<'a, str>, Cow<'a, str>);

/// The entries of one chunk.
#[derive(Debug, Default)]
pub struct Chunk {
    text: String,
    keys: String,
    /// Where each entry's key ends in `keys`, and its lines in `text`.
    ends: Vec<(usize, usize)>,
}

impl Chunk {
    /// Finds the entries of `text`, which must be in order.
    pub fn parse(text: String) -> Result<Self, &'static str> {
        let (mut keys, mut ends) = (String::new(), Vec::<(usize, usize)>::new());
        let (mut key, mut last_key_start, mut start) = (String::new(), 0, 0);
        for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
            write_key(&text[start..end], &mut key).ok_or("a line has no key")?;
            start = end + 1;
            match (ends.last_mut(), key.as_str().cmp(&keys[last_key_start..])) {
                (Some(last), std::cmp::Ordering::Equal) => last.1 = start,
                (Some(_), std::cmp::Ordering::Less) => return Err("its keys are out of order"),
                _ => {
                    last_key_start = keys.len();
                    keys.push_str(&key);
                    ends.push((keys.len(), start));
                }
            }
        }
        if start == text.len() && start > 0 { Ok(Self { text, keys, ends }) } else { Err("its last line is cut short") }
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn entry(&self, index: usize) -> (&str, &str) {
        let start = index.checked_sub(1).map_or((0, 0), |before| self.ends[before]);
        let end = self.ends[index];
        (&self.keys[start.0..end.0], &self.text[start.1..end.1])
    }

    /// Each key with its lines.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        (0..self.len()).map(|index| self.entry(index))
    }

    /// How many entries lie before `from`.
    pub(crate) fn position(&self, from: Bound<&str>) -> usize {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            if lies_before(self.entry(middle).0, from) { low = middle + 1 } else { high = middle }
        }
        low
    }

    pub(crate) fn get(&self, key: &str) -> Option<&str> {
        let index = self.position(Bound::Included(key));
        (index < self.len()).then(|| self.entry(index)).filter(|entry| entry.0 == key).map(|entry| entry.1)
    }
}

/// Whether `key` is outside a range that starts at `from`.
pub(crate) fn lies_before(key: &str, from: Bound<&str>) -> bool {
    match from {
        Bound::Included(from) => key < from,
        Bound::Excluded(from) => key <= from,
        Bound::Unbounded => false,
    }
}

fn write_key(line: &str, key: &mut String) -> Option<()> {
    key.clear();
    if line.starts_with('{') {
        let (prefix, name) = Record::name_in_line(line)?;
        key.extend(prefix.into_iter().flat_map(|prefix| [prefix, "-"]).chain([name]));
        key.make_ascii_lowercase();
    } else {
        key.push_str(line.split_once('\t')?.0);
    }
    Some(())
}

/// Where chunks end.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Cut {
    /// After this many bytes, on average.
    Bytes(u64),
    /// After 64 entries on average, independently for each level of a tree.
    Level(u8),
}

impl Cut {
    fn follows(self, key: &str, lines: &str) -> bool {
        let hash = *Digest::of(key.as_bytes()).as_bytes();
        match self {
            Self::Bytes(mean) => {
                u64::from(u32::from_be_bytes([hash[0], hash[1], hash[2], hash[3]])) % mean < lines.len() as u64
            }
            Self::Level(level) => hash[4 + usize::from(level) % 28].is_multiple_of(64),
        }
    }
}

/// An existing chunk, found by key.
#[derive(Debug)]
pub struct Found {
    /// Its entries.
    pub chunk: Arc<Chunk>,
    /// Whether it ends the list.
    pub is_last: bool,
}

/// The chunks that a set of edits takes away and brings.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Splice<'a> {
    /// The last key of each chunk that is gone.
    pub replaced: Vec<String>,
    /// Each new chunk's last key, and its text in parts.
    pub chunks: Vec<(String, Vec<Cow<'a, str>>)>,
}

/// Applies `edits`, which are sorted by key, to a chunked list. `find` gives the first chunk whose last key is
/// within the bound, else the last chunk; for an empty list, nothing.
pub fn splice<'a, E>(
    mut edits: &'a [Edit<'a>],
    cut: Cut,
    find: impl Fn(Bound<&str>) -> Result<Option<Found>, E>,
) -> Result<Splice<'a>, E> {
    let mut builder = Builder { cut, splice: Splice::default(), open: Vec::new(), last_key: Cow::Borrowed("") };
    while !edits.is_empty() || !builder.open.is_empty() {
        // A chunk that lost the entry which ended it runs on into the next one.
        let from = match (builder.splice.replaced.last(), edits.first()) {
            (Some(last), _) if !builder.open.is_empty() => Bound::Excluded(last.as_str()),
            (_, Some((key, _))) => Bound::Included(key.as_ref()),
            _ => break,
        };
        let Found { chunk, is_last } = find(from)?.unwrap_or(Found { chunk: Arc::default(), is_last: true });
        for (key, lines) in chunk.entries() {
            let (due, rest) = edits.split_at(edits.iter().take_while(|edit| edit.0.as_ref() <= key).count());
            edits = rest;
            due.iter().for_each(|(key, lines)| builder.push(key.as_ref().into(), lines.as_ref().into()));
            if due.last().is_none_or(|edit| edit.0 != key) {
                builder.push(key.to_owned().into(), lines.to_owned().into());
            }
        }
        builder.splice.replaced.extend(chunk.entries().last().map(|(key, _)| key.to_owned()));
        if is_last {
            edits.iter().for_each(|(key, lines)| builder.push(key.as_ref().into(), lines.as_ref().into()));
            break;
        }
    }
    builder.close();
    Ok(builder.splice)
}

struct Builder<'a> {
    cut: Cut,
    splice: Splice<'a>,
    open: Vec<Cow<'a, str>>,
    last_key: Cow<'a, str>,
}

impl<'a> Builder<'a> {
    fn push(&mut self, key: Cow<'a, str>, lines: Cow<'a, str>) {
        if lines.is_empty() {
            return;
        }
        let ends_chunk = self.cut.follows(&key, &lines);
        self.open.push(lines);
        self.last_key = key;
        if ends_chunk {
            self.close();
        }
    }

    fn close(&mut self) {
        if !self.open.is_empty() {
            self.splice.chunks.push((self.last_key.to_string(), std::mem::take(&mut self.open)));
        }
    }
}
