//! Sorts more text than is worth holding in memory.
//!
//! Pairs gather in a buffer. A full buffer is sorted into a *run* of blocks, and the runs are merged at the end.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, VecDeque},
    sync::{Mutex, PoisonError},
};

use jibyard_store::{Kept, Spool};

use crate::IndexError;

const BUFFER_BYTES: usize = 4 << 20;
const BLOCK_BYTES: usize = 32 << 10;
const MEMORY_BYTES: u64 = 8 << 20;
/// About how much text a batch holds.
const BATCH_BYTES: usize = 2 << 20;
const BATCH_KEYS: usize = 8192;

/// A key, and its values in the order in which they came.
pub type Group = (String, Vec<String>);

/// Takes keys and values, and gives them back in order of key.
pub struct Sorter {
    buffer_bytes: usize,
    spool: Spool,
    buffer: Mutex<Pairs>,
    runs: Mutex<Vec<VecDeque<Block>>>,
}

/// Keys and values end to end, and the length of each.
#[derive(Default)]
struct Pairs {
    text: String,
    lengths: Vec<(u32, u32)>,
}

struct Block {
    text: Kept,
    lengths: Box<[(u32, u32)]>,
}

impl Pairs {
    fn push(&mut self, key: &str, value: &str) {
        self.text.extend([key, value]);
        self.lengths.push((key.len() as u32, value.len() as u32));
    }
}

fn split<'a>(mut text: &'a str, lengths: &'a [(u32, u32)]) -> impl Iterator<Item = (&'a str, &'a str)> {
    lengths.iter().map_while(move |(key_len, value_len)| {
        let (key, rest) = text.split_at_checked(*key_len as usize)?;
        let (value, rest) = rest.split_at_checked(*value_len as usize)?;
        text = rest;
        Some((key, value))
    })
}

impl Default for Sorter {
    fn default() -> Self {
        Self::new(BUFFER_BYTES, MEMORY_BYTES)
    }
}

impl Sorter {
    fn new(buffer_bytes: usize, memory: u64) -> Self {
        Self { buffer_bytes, spool: Spool::new(memory), buffer: Mutex::default(), runs: Mutex::default() }
    }

    /// Adds a value. Those of one key keep their order if one thread adds them all.
    pub fn push(&self, key: &str, value: &str) -> Result<(), IndexError> {
        let mut buffer = self.buffer.lock().unwrap_or_else(PoisonError::into_inner);
        buffer.push(key, value);
        if buffer.text.len() < self.buffer_bytes {
            return Ok(());
        }
        let full = std::mem::take(&mut *buffer);
        drop(buffer);
        self.add_run(&full)
    }

    fn add_run(&self, buffer: &Pairs) -> Result<(), IndexError> {
        let mut pairs: Vec<_> = split(&buffer.text, &buffer.lengths).collect();
        pairs.sort_by_key(|(key, _)| *key);
        let (mut run, mut block) = (VecDeque::new(), Pairs::default());
        for (index, (key, value)) in pairs.iter().enumerate() {
            block.push(key, value);
            if block.text.len() >= BLOCK_BYTES || index + 1 == pairs.len() {
                run.push_back(Block {
                    text: self.spool.keep(&block.text)?,
                    lengths: block.lengths.drain(..).collect(),
                });
                block.text.clear();
            }
        }
        self.runs.lock().unwrap_or_else(PoisonError::into_inner).push(run);
        Ok(())
    }

    /// Gives every key to `visit`, in order, a few megabytes at a time. A key's values are never parted.
    pub fn drain(self, mut visit: impl FnMut(Vec<Group>) -> Result<(), IndexError>) -> Result<(), IndexError> {
        let rest = std::mem::take(&mut *self.buffer.lock().unwrap_or_else(PoisonError::into_inner));
        self.add_run(&rest)?;
        let runs = self.runs.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut runs: Vec<_> = runs.into_iter().map(|blocks| Run { blocks, open: VecDeque::new() }).collect();
        let mut heads = BinaryHeap::new();
        for (index, run) in runs.iter_mut().enumerate() {
            heads.extend(run.next()?.map(|(key, values)| Reverse((key, index, values))));
        }
        let (mut batch, mut bytes) = (Vec::<Group>::new(), 0);
        while let Some(Reverse((key, index, values))) = heads.pop() {
            heads.extend(runs[index].next()?.map(|(key, values)| Reverse((key, index, values))));
            let size = key.len() + values.iter().map(String::len).sum::<usize>();
            match batch.last_mut() {
                Some(last) if last.0 == key => last.1.extend(values),
                _ => {
                    if bytes >= BATCH_BYTES || batch.len() >= BATCH_KEYS {
                        visit(std::mem::take(&mut batch))?;
                        bytes = 0;
                    }
                    batch.push((key, values));
                }
            }
            bytes += size;
        }
        if batch.is_empty() { Ok(()) } else { visit(batch) }
    }
}

/// A run that is being read.
struct Run {
    blocks: VecDeque<Block>,
    open: VecDeque<Group>,
}

impl Run {
    fn next(&mut self) -> Result<Option<Group>, IndexError> {
        if self.open.is_empty()
            && let Some(block) = self.blocks.pop_front()
        {
            for (key, value) in split(&block.text.text()?, &block.lengths) {
                match self.open.back_mut() {
                    Some(last) if last.0 == key => last.1.push(value.to_owned()),
                    _ => self.open.push_back((key.to_owned(), vec![value.to_owned()])),
                }
            }
        }
        Ok(self.open.pop_front())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn many_runs_on_disk_merge_into_whole_groups_in_order() {
        let (sorter, mut expected) = (Sorter::new(100_000, 200_000), BTreeMap::<_, Vec<_>>::new());
        for number in 0..30_000_usize {
            let (key, value) = (format!("é{}", number * number % 977), format!("{number:>0$}", number % 200));
            sorter.push(&key, &value).unwrap();
            expected.entry(key).or_default().push(value);
        }
        let mut batches = Vec::new();
        let gather = |batch| {
            batches.push(batch);
            Ok(())
        };
        sorter.drain(gather).unwrap();
        assert!(batches.len() > 1);
        assert!(batches.concat() == Vec::from_iter(expected));
    }
}
