//! The rules for the paths in a package. Packing, inspecting and unpacking all pass every entry through a [`Tree`],
//! so none of them accepts what another refuses.
//!
//! A tree must unpack alike on Linux and macOS, so names are compared *folded*: without regard to letter case or to
//! the way that Unicode composes an accent.

use std::collections::HashMap;

use icu_normalizer::DecomposingNormalizerBorrowed;

use crate::{FileEntry, FileKind, error::Fault, format, limits};

type NodeId = u32;
const ROOT: NodeId = 0;

/// An entry, or a folder that an entry's path implies.
#[derive(Clone, Copy)]
struct Node {
    parent: NodeId,
    /// The node's path is the first `path_len` bytes of this entry's.
    entry: u32,
    path_len: u32,
}

/// Where a link leads: `missing` levels of absent folders below `node`, by way of `hops` links, itself included.
#[derive(Clone, Copy)]
struct Place {
    node: NodeId,
    missing: usize,
    hops: usize,
}

pub(crate) struct Tree {
    entries: Vec<FileEntry>,
    nodes: Vec<Node>,
    children: HashMap<(NodeId, Box<str>), NodeId>,
    name_bytes: usize,
}

impl Tree {
    pub(crate) fn new() -> Self {
        let root = Node { parent: ROOT, entry: u32::MAX, path_len: 0 };
        Self { entries: Vec::new(), nodes: vec![root], children: HashMap::new(), name_bytes: 0 }
    }

    /// Adds an entry that clashes with none before it.
    pub(crate) fn add(&mut self, entry: FileEntry) -> Result<&FileEntry, Fault> {
        self.check_alone(&entry)?;
        let (path, index) = (entry.path.as_str(), self.entries.len());
        let (mut parent, mut start) = (ROOT, 0);
        for name in path.split('/') {
            let spelled = &path[..start + name.len()];
            let node = Node { parent, entry: index as u32, path_len: spelled.len() as u32 };
            let fresh = self.nodes.len() as NodeId;
            let id = *self.children.entry((parent, fold(name))).or_insert(fresh);
            if id == fresh {
                self.nodes.push(node);
            } else {
                self.check_meeting(id, spelled, &entry)?;
                if spelled == path {
                    self.nodes[id as usize] = node;
                }
            }
            (parent, start) = (id, spelled.len() + 1);
        }
        if self.nodes.len() > limits::ENTRIES + 1 {
            return Err(Fault::Limit(format!("the package has more than the limit of {} entries", limits::ENTRIES)));
        }
        self.entries.push(entry);
        Ok(&self.entries[index])
    }

    fn check_alone(&mut self, entry: &FileEntry) -> Result<(), Fault> {
        let path = entry.path.as_str();
        if path.split('/').count() > limits::DEPTH {
            return Err(Fault::entry(path, format!("is nested deeper than the limit of {} levels", limits::DEPTH)));
        }
        if let FileKind::Link(target) = &entry.kind {
            // `_jib` is also unpacked by itself, where a link would lead somewhere else.
            if format::is_control(path) {
                return Err(Fault::entry(path, "is a link, and `_jib` holds only files and folders"));
            }
            if target.is_empty() || target.len() > limits::LINK_TARGET_BYTES || target.contains(char::is_control) {
                return Err(Fault::entry(
                    path,
                    "is a link whose target is empty, too long or holds a control character",
                ));
            }
            self.name_bytes += target.len();
        }
        self.name_bytes += path.len();
        if self.name_bytes > limits::NAME_BYTES {
            return Err(Fault::names_too_long());
        }
        Ok(())
    }

    /// Checks that `entry`, whose path starts with `spelled`, may share the node `id`.
    fn check_meeting(&self, id: NodeId, spelled: &str, entry: &FileEntry) -> Result<(), Fault> {
        let (path, known) = (entry.path.as_str(), self.path(id));
        if known != spelled {
            return Err(Fault::entry(spelled, format!("and {known:?} differ only in case or in Unicode form")));
        }
        let cause = match (self.stated(id).map(|stated| &stated.kind), spelled == path) {
            (None | Some(FileKind::Folder), false) => return Ok(()),
            (None, true) if entry.kind == FileKind::Folder => return Ok(()),
            (None, true) => format!("is a {}, but other entries pass through it", entry.kind.name()),
            (Some(_), true) => "appears twice".to_owned(),
            (Some(kind), false) => format!("passes through the {} {known:?}", kind.name()),
        };
        Err(Fault::entry(path, cause))
    }

    /// The entry at exactly `path`.
    pub(crate) fn get(&self, path: &str) -> Option<&FileEntry> {
        let id = path.split('/').try_fold(ROOT, |parent, name| self.child(parent, name))?;
        self.stated(id).filter(|entry| entry.path.as_str() == path)
    }

    /// Checks that every link stays inside, which only the whole tree can show, and gives the entries as added.
    pub(crate) fn finish(self) -> Result<Vec<FileEntry>, Fault> {
        let mut known = HashMap::new();
        for id in 0..self.nodes.len() as NodeId {
            if let Some(target) = self.target(id) {
                self.follow(id, target, 1, &mut known)
                    .map_err(|cause| Fault::entry(self.path(id), format!("is a link to {target:?}, which {cause}")))?;
            }
        }
        Ok(self.entries)
    }

    /// Resolves a link as the kernel would. `known` keeps the work linear where links lead through links.
    fn follow(
        &self,
        link: NodeId,
        target: &str,
        depth: usize,
        known: &mut HashMap<NodeId, Place>,
    ) -> Result<Place, &'static str> {
        const OUTSIDE: &str = "leaves the package";
        const TOO_MANY: &str = "loops or leads through more than the limit of 32 links";
        if let Some(place) = known.get(&link) {
            return Ok(*place);
        }
        if target.starts_with('/') {
            return Err(OUTSIDE);
        }
        if depth > limits::LINK_HOPS {
            return Err(TOO_MANY);
        }
        let mut place = Place { node: self.nodes[link as usize].parent, missing: 0, hops: 1 };
        for name in target.split('/').filter(|name| !matches!(*name, "" | ".")) {
            match (name, place.missing) {
                ("..", 0) if place.node == ROOT => return Err(OUTSIDE),
                ("..", 0) => place.node = self.nodes[place.node as usize].parent,
                ("..", _) => place.missing -= 1,
                (_, 0) => match self.child(place.node, name).map(|id| (id, self.target(id))) {
                    None => place.missing = 1,
                    Some((node, None)) => place.node = node,
                    Some((id, Some(_))) if self.path(id).rsplit('/').next() != Some(name) => {
                        return Err("names another link in the wrong case");
                    }
                    Some((id, Some(target))) => {
                        let end = self.follow(id, target, depth + 1, known)?;
                        place = Place { hops: place.hops + end.hops, ..end };
                        if place.hops > limits::LINK_HOPS {
                            return Err(TOO_MANY);
                        }
                    }
                },
                _ => place.missing += 1,
            }
        }
        known.insert(link, place);
        Ok(place)
    }

    fn child(&self, parent: NodeId, name: &str) -> Option<NodeId> {
        self.children.get(&(parent, fold(name))).copied()
    }

    fn path(&self, id: NodeId) -> &str {
        let node = self.nodes[id as usize];
        self.entries.get(node.entry as usize).map_or("", |entry| &entry.path.as_str()[..node.path_len as usize])
    }

    /// The node's own entry; an implied folder has none.
    fn stated(&self, id: NodeId) -> Option<&FileEntry> {
        let node = self.nodes[id as usize];
        self.entries.get(node.entry as usize).filter(|entry| entry.path.as_str().len() == node.path_len as usize)
    }

    fn target(&self, id: NodeId) -> Option<&str> {
        if let FileKind::Link(target) = &self.stated(id)?.kind { Some(target) } else { None }
    }
}

fn fold(name: &str) -> Box<str> {
    if name.is_ascii() {
        return name.to_ascii_lowercase().into();
    }
    // By way of upper case, so that `ς` meets `σ` and `ſ` meets `s`.
    let decomposed = DecomposingNormalizerBorrowed::new_nfd().normalize(name);
    decomposed.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect::<String>().into()
}
