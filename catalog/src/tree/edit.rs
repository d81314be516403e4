//! Makes a new tree from an old one, sharing every node that the edits do not touch.

use std::{borrow::Cow, collections::BTreeMap};

use rayon::prelude::*;

use super::{Root, Table};
use crate::{
    CatalogError,
    chunks::{self, Cut, Edit},
};

impl Table<'_> {
    /// The root after `edits`, which are sorted by key. Leaves hold `leaf_bytes` on average.
    pub(crate) fn edited(&self, edits: &[Edit<'_>], leaf_bytes: u64) -> Result<Option<Root>, CatalogError> {
        if edits.is_empty() {
            return Ok(self.root);
        }
        let old_top = self.root.map_or(0, |root| root.level);
        let mut level = 0;
        let mut above = self.rewrite(level, edits, Cut::Bytes(leaf_bytes))?;
        loop {
            // From the old root's level up, the edits for the level above name every node of this one.
            if level >= old_top {
                above.retain(|(_, line)| !line.is_empty());
                match above.as_slice() {
                    [] => return Ok(None),
                    [(_, line)] => return self.lowest_root(Root { level, node: self.child(line)? }).map(Some),
                    _ => {}
                }
            }
            level = level.checked_add(1).ok_or_else(|| self.source.malformed("a tree is too tall"))?;
            above = self.rewrite(level, &above, Cut::Level(level))?;
        }
    }

    /// Applies `edits` to one level, and returns those that follow for the level above.
    fn rewrite(&self, level: u8, edits: &[Edit<'_>], cut: Cut) -> Result<Vec<Edit<'static>>, CatalogError> {
        let splice = chunks::splice(edits, cut, |from| self.find(level, from))?;
        let added = splice.chunks.into_par_iter().map(|(key, parts)| {
            let line = format!("{key}\t{}\n", self.source.add(&parts.concat())?);
            Ok((key, line))
        });
        let mut above: BTreeMap<_, _> = splice.replaced.into_iter().map(|key| (key, String::new())).collect();
        above.extend(added.collect::<Result<Vec<_>, CatalogError>>()?);
        Ok(above.into_iter().map(|(key, line)| (Cow::Owned(key), Cow::Owned(line))).collect())
    }

    fn lowest_root(&self, mut root: Root) -> Result<Root, CatalogError> {
        while root.level > 0 {
            let node = self.source.chunk(&root.node)?;
            if node.len() > 1 {
                break;
            }
            root = Root { level: root.level - 1, node: self.child(node.entry(0).1)? };
        }
        Ok(root)
    }
}
