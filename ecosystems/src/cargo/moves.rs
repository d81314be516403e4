//! Finds the dependencies that a change sends to another registry. `Cargo.lock` names the registry of each crate, so
//! such a move fails every build that has `--locked`.

use std::collections::BTreeMap;

use jibyard_text::quote;

use super::{CRATES_IO, Kind, index::Line};

/// A crate's dependency that now comes from elsewhere. A registry is `None` if it is the archive.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    dependent: String,
    dependency: String,
    from: Option<String>,
    to: Option<String>,
}

/// A warning for each move between two states of a crate's file in the index.
pub(super) fn between(before: &[u8], after: &[u8]) -> Vec<String> {
    let earlier: BTreeMap<String, Line> = lines(before).map(|line| (line.vers.clone(), line)).collect();
    let mut moves: BTreeMap<Move, Vec<String>> = BTreeMap::new();

    for line in lines(after) {
        let Some(earlier) = earlier.get(&line.vers) else { continue };
        // A published version never changes, so its dependencies come in the same order.
        for (old, new) in earlier.deps.iter().zip(&line.deps) {
            if old.registry == new.registry || new.kind == Kind::Dev {
                continue;
            }
            let moved = Move {
                dependent: line.name.clone(),
                dependency: new.real_name().to_owned(),
                from: old.registry.clone(),
                to: new.registry.clone(),
            };
            let versions = moves.entry(moved).or_default();
            if versions.last() != Some(&line.vers) {
                versions.push(line.vers.clone());
            }
        }
    }
    moves.iter().map(|(moved, versions)| moved.warning(versions)).collect()
}

/// A damaged line is about to be replaced, and tells of no move.
fn lines(file: &[u8]) -> impl Iterator<Item = Line> {
    file.split(|byte| *byte == b'\n').filter_map(|line| serde_json::from_slice(line).ok())
}

impl Move {
    fn warning(&self, versions: &[String]) -> String {
        format!(
            "the crate {} ({}) now takes {} from {}, and no longer from {}\n\
             hint: a `Cargo.lock` that holds it needs an update: run `cargo update {}`",
            quote(&self.dependent),
            versions.join(", "),
            quote(&self.dependency),
            registry_in_words(self.to.as_deref()),
            registry_in_words(self.from.as_deref()),
            self.dependent,
        )
    }
}

fn registry_in_words(registry: Option<&str>) -> String {
    match registry {
        None => "this archive".to_owned(),
        Some(CRATES_IO) => "crates.io".to_owned(),
        Some(other) => quote(other).to_string(),
    }
}
