//! Visits the objects of trees: all of them, or those in which two trees differ.

use std::collections::HashSet;

use jibyard_store::in_parallel;

use super::{Table, value_part};
use crate::{CatalogError, ObjectRef};

/// The nodes that one tree has and another lacks.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Difference {
    /// Inner nodes.
    pub(crate) inner: Vec<ObjectRef>,
    /// Leaves, in order.
    pub leaves: Vec<ObjectRef>,
}

impl Table<'_> {
    /// The nodes only in this tree, and those only in `other`. Reads no subtree that both have.
    pub fn compare(&self, other: &Table<'_>) -> Result<[Difference; 2], CatalogError> {
        let mut sides = [self, other].map(|table| (table, Difference::default()));
        let top = sides.iter().filter_map(|(table, _)| table.root).map(|root| root.level).max().unwrap_or(0);
        for level in (0..=top).rev() {
            for (table, side) in &mut sides {
                side.leaves.extend(table.root.filter(|root| root.level == level).map(|root| root.node));
            }
            let nodes: [HashSet<_>; 2] = sides.each_ref().map(|(_, side)| side.leaves.iter().copied().collect());
            for ((table, side), theirs) in sides.iter_mut().zip(nodes.iter().rev()) {
                side.leaves.retain(|node| !theirs.contains(node));
                if level > 0 {
                    let children = table.children_of(&side.leaves)?;
                    side.inner.extend(std::mem::replace(&mut side.leaves, children));
                }
            }
        }
        Ok(sides.map(|(_, side)| side))
    }

    /// The objects that hold the long values of a leaf with this text.
    pub(crate) fn long_values(&self, leaf: &str) -> Result<Vec<ObjectRef>, CatalogError> {
        if memchr::memmem::find(leaf.as_bytes(), b"\t@").is_none() {
            return Ok(Vec::new());
        }
        let objects = leaf.lines().filter_map(|line| value_part(line).strip_prefix('@'));
        objects.map(|object| object.parse().map_err(|cause| self.source.malformed(cause))).collect()
    }
}

/// A walk over whole trees that reads each node once, and goes on past those that it cannot read.
#[derive(Debug, Default)]
pub struct Walk {
    seen: HashSet<ObjectRef>,
    /// The nodes met, each before its children.
    pub nodes: Vec<ObjectRef>,
    /// The objects that hold long values. They are not read.
    pub long_values: Vec<ObjectRef>,
    /// The nodes that could not be read.
    pub failures: Vec<(ObjectRef, CatalogError)>,
}

impl Walk {
    /// Walks the parts of `table` not met before, and gathers what `visit` makes of each leaf's text.
    pub fn over<T: Send>(
        &mut self,
        table: &Table<'_>,
        visit: impl Fn(&str) -> Result<Vec<T>, CatalogError> + Sync,
    ) -> Vec<T> {
        let Some(root) = table.root else { return Vec::new() };
        let (mut frontier, mut gathered) = (vec![root.node], Vec::new());
        for level in (0..=root.level).rev() {
            frontier.retain(|node| self.seen.insert(*node));
            let read = |node: &ObjectRef| {
                let text = table.source.text(node)?;
                match level {
                    0 => Ok((table.long_values(&text)?, visit(&text)?)),
                    _ => Ok((text.lines().map(|line| table.child(line)).collect::<Result<_, _>>()?, Vec::new())),
                }
            };
            let Ok(results) = in_parallel(table.source.concurrency(), &frontier, |node| {
                Ok::<_, std::convert::Infallible>(read(node))
            });
            for (node, result) in std::mem::take(&mut frontier).into_iter().zip(results) {
                self.nodes.push(node);
                match result {
                    Ok((below, items)) => {
                        frontier.extend(below);
                        gathered.extend(items);
                    }
                    Err(error) => self.failures.push((node, error)),
                }
            }
        }
        self.long_values.extend(frontier.into_iter().filter(|object| self.seen.insert(*object)));
        gathered
    }
}
