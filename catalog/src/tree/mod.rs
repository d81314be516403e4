//! Merkle trees of sorted entries.
//!
//! A *leaf* is a chunk of entries. An *inner node* is a chunk of lines `LAST-KEY<tab>HASH SIZE`, one for each
//! child. Leaves are at level 0, and the root is the lowest level with a single node. Since chunks depend only on
//! their content, so does the whole tree.

mod edit;
#[cfg(test)]
mod tests;
mod walk;

use std::{collections::HashSet, ops::Bound, sync::Arc};

use jibyard_store::in_parallel;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
pub use walk::{Difference, Walk};

use crate::{
    CatalogError, ObjectRef, Source,
    chunks::{Chunk, Found},
};

/// A value longer than this lives in an object of its own, and its line holds `@HASH SIZE`.
const MAX_INLINE_VALUE: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Root {
    level: u8,
    node: ObjectRef,
}

/// One tree of a generation.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub(crate) source: &'a Source,
    pub(crate) root: Option<Root>,
}

impl Table<'_> {
    /// The lines of each of `keys`, empty for an absent one. Fetches each level's nodes in parallel.
    pub fn lines_of(&self, keys: &[impl AsRef<str>]) -> Result<Vec<String>, CatalogError> {
        let mut found = vec![String::new(); keys.len()];
        let Some(root) = self.root.filter(|_| !keys.is_empty()) else { return Ok(found) };
        let mut wanted: Vec<_> = keys.iter().map(AsRef::as_ref).zip(0..).collect();
        wanted.sort_unstable();
        let mut frontier = vec![(root.node, wanted.as_slice())];
        for _ in 0..root.level {
            let nodes = in_parallel(self.source.concurrency(), &frontier, |(node, _)| self.source.chunk(node))?;
            let mut below = Vec::new();
            for (node, (_, mut wanted)) in nodes.iter().zip(frontier) {
                while let Some(index) = wanted.first().map(|first| node.position(Bound::Included(first.0))) {
                    if index == node.len() {
                        break;
                    }
                    let (last_key, line) = node.entry(index);
                    let (here, rest) = wanted.split_at(wanted.partition_point(|(key, _)| *key <= last_key));
                    below.push((self.child(line)?, here));
                    wanted = rest;
                }
            }
            frontier = below;
        }
        let answers = in_parallel(self.source.concurrency(), &frontier, |(leaf, wanted)| {
            let leaf = self.source.chunk(leaf)?;
            let answers = wanted.iter().filter_map(|&(key, index)| Some((index, leaf.get(key)?.to_owned())));
            Ok::<Vec<(usize, String)>, CatalogError>(answers.collect())
        })?;
        answers.into_iter().flatten().for_each(|(index, lines)| found[index] = lines);
        Ok(found)
    }

    /// Each key that starts with `prefix`, in order, with its lines. It reads only the nodes that lead to them.
    #[doc(hidden)]
    pub fn entries_below(&self, prefix: &str) -> Result<Vec<(String, String)>, CatalogError> {
        let Some(root) = self.root else { return Ok(Vec::new()) };
        let read = |nodes: &[ObjectRef]| in_parallel(self.source.concurrency(), nodes, |node| self.source.chunk(node));

        let mut frontier = vec![root.node];
        for _ in 0..root.level {
            let mut seen = HashSet::new();
            let nodes = read(&std::mem::take(&mut frontier))?;
            let children = nodes.iter().flat_map(|node| node.entries());
            for (last_key, line) in children.skip_while(|(last_key, _)| *last_key < prefix) {
                frontier.extend(Some(self.child(line)?).filter(|child| seen.insert(child.digest)));
                // The first child that ends past the prefix may still start within it.
                if !last_key.starts_with(prefix) {
                    break;
                }
            }
        }

        let leaves = read(&frontier)?;
        let entries = leaves.iter().flat_map(|leaf| leaf.entries()).filter(|(key, _)| key.starts_with(prefix));
        Ok(entries.map(|(key, lines)| (key.to_owned(), lines.to_owned())).collect())
    }

    /// The value of `key`, in a table of `KEY<tab>VALUE` lines.
    pub fn value(&self, key: &str) -> Result<Option<String>, CatalogError> {
        self.with_lines(key, |line| self.value_in(line))
    }

    /// What `read` makes of the lines of `key`, if it has any.
    pub(crate) fn with_lines<T>(
        &self,
        key: &str,
        read: impl FnOnce(&str) -> Result<T, CatalogError>,
    ) -> Result<Option<T>, CatalogError> {
        let Some(Found { chunk, .. }) = self.find(0, Bound::Included(key))? else { return Ok(None) };
        chunk.get(key).map(read).transpose()
    }

    /// The lines of the leaf that has `key`, or would have it.
    pub(crate) fn lines_near(&self, key: &str) -> Result<String, CatalogError> {
        let found = self.find(0, Bound::Included(key))?;
        Ok(found.iter().flat_map(|found| found.chunk.entries()).map(|(_, lines)| lines).collect())
    }

    /// The value in one `KEY<tab>VALUE` line of this table.
    pub fn value_in(&self, line: &str) -> Result<String, CatalogError> {
        let value = value_part(line);
        match value.strip_prefix('@') {
            Some(object) => self.source.text(&object.parse().map_err(|cause| self.source.malformed(cause))?),
            None => Ok(value.to_owned()),
        }
    }

    /// The line that gives `key` this value, to be stored by an edit.
    pub fn line(&self, key: &str, value: &str) -> Result<String, CatalogError> {
        if value.len() > MAX_INLINE_VALUE || value.starts_with('@') || value.contains('\n') {
            return Ok(format!("{key}\t@{}\n", self.source.add(value)?));
        }
        Ok([key, "\t", value, "\n"].concat())
    }

    /// Every leaf, in order.
    pub fn leaves(&self) -> Result<Vec<ObjectRef>, CatalogError> {
        Ok(self.levels()?.pop().unwrap_or_default())
    }

    /// The nodes of each level, from the root down.
    pub(crate) fn levels(&self) -> Result<Vec<Vec<ObjectRef>>, CatalogError> {
        let Some(root) = self.root else { return Ok(Vec::new()) };
        let mut levels = vec![vec![root.node]];
        for level in 0..usize::from(root.level) {
            levels.push(self.children_of(&levels[level])?);
        }
        Ok(levels)
    }

    /// Whether every node can be had without a request. Finding out sends none.
    pub(crate) fn is_at_hand(&self) -> bool {
        let Some(root) = self.root else { return true };
        let at_hand = |nodes: &Vec<ObjectRef>| nodes.iter().all(|node| self.source.is_at_hand(node));
        let below = |nodes: Vec<ObjectRef>, _| at_hand(&nodes).then(|| self.children_of(&nodes).ok())?;
        (0..root.level).try_fold(vec![root.node], below).is_some_and(|leaves| at_hand(&leaves))
    }

    /// The text of one leaf.
    pub fn leaf_text(&self, leaf: &ObjectRef) -> Result<String, CatalogError> {
        self.source.text(leaf)
    }

    /// Maps every leaf's text on all cores, keeping the order.
    pub fn scan<T: Send>(
        &self,
        visit: impl Fn(String) -> Result<Vec<T>, CatalogError> + Sync,
    ) -> Result<Vec<T>, CatalogError> {
        self.scan_leaves(&self.leaves()?, visit)
    }

    /// Like [`Table::scan`], for some of the leaves.
    pub fn scan_leaves<T: Send>(
        &self,
        leaves: &[ObjectRef],
        visit: impl Fn(String) -> Result<Vec<T>, CatalogError> + Sync,
    ) -> Result<Vec<T>, CatalogError> {
        self.source.prefetch(leaves)?;
        let parts: Result<Vec<_>, _> = leaves.par_iter().map(|leaf| visit(self.source.text(leaf)?)).collect();
        Ok(parts?.into_iter().flatten().collect())
    }

    fn children_of(&self, nodes: &[ObjectRef]) -> Result<Vec<ObjectRef>, CatalogError> {
        let nodes = in_parallel(self.source.concurrency(), nodes, |node| self.source.chunk(node))?;
        // Nodes that share children would multiply with each level.
        let mut seen = HashSet::new();
        let child = |(_, line)| match self.child(line)? {
            child if seen.insert(child.digest) => Ok(child),
            child => Err(self.source.malformed(format_args!("a tree names {} twice", child.path()))),
        };
        nodes.iter().flat_map(|node| node.entries()).map(child).collect()
    }

    fn child(&self, line: &str) -> Result<ObjectRef, CatalogError> {
        value_part(line).parse().map_err(|cause| self.source.malformed(cause))
    }

    /// The node at `level` where keys within `from` start, or would be appended.
    fn find(&self, level: u8, from: Bound<&str>) -> Result<Option<Found>, CatalogError> {
        let Some(root) = self.root.filter(|root| root.level >= level) else { return Ok(None) };
        let mut chunk: Arc<Chunk> = self.source.chunk(&root.node)?;
        let mut is_last = true;
        for _ in level..root.level {
            let index = chunk.position(from).min(chunk.len() - 1);
            is_last &= index == chunk.len() - 1;
            let (last_key, line) = chunk.entry(index);
            let child = self.source.chunk(&self.child(line)?)?;
            if child.entry(child.len() - 1).0 != last_key {
                return Err(self.source.malformed(format_args!("the node that should end at `{last_key}` does not")));
            }
            chunk = child;
        }
        Ok(Some(Found { chunk, is_last }))
    }
}

fn value_part(line: &str) -> &str {
    line.split_once('\t').map_or("", |(_, value)| value.trim_end_matches('\n'))
}
