//! Gives each kind what it inherits: its own actions come first, then each parent's in the order of its lines.

use std::collections::BTreeMap;

use super::{Kind, KindError, parse::Definition};

const MAX_ANCESTORS: usize = 100;
/// What all kinds together may copy from their parents, in bytes of text plus [`ITEM_WEIGHT`] for each item.
const MAX_COPIED: usize = 16 << 20;
const ITEM_WEIGHT: usize = 128;

/// The kinds that have these keys in `definitions`.
pub(super) fn kinds(keys: &[String], definitions: &BTreeMap<String, Definition>) -> Result<Vec<Kind>, KindError> {
    let mut family = Family { definitions, done: BTreeMap::new(), copied: 0 };
    keys.iter().try_for_each(|key| family.complete(key, 0))?;
    Ok(keys.iter().filter_map(|key| family.done.remove(key)).map(|(kind, _)| kind).collect())
}

struct Family<'a> {
    definitions: &'a BTreeMap<String, Definition>,
    /// With the length of each one's longest line of ancestors.
    done: BTreeMap<String, (Kind, usize)>,
    copied: usize,
}

impl Family<'_> {
    /// `heirs` is the length of the line that led here.
    fn complete(&mut self, key: &str, heirs: usize) -> Result<(), KindError> {
        if self.done.contains_key(key) {
            return Ok(());
        }
        let definition = &self.definitions[key];
        let (mut kind, mut ancestors) = (definition.kind.clone(), 0);
        for parent in &definition.parents {
            let refuse = |cause| Err(KindError::Invalid { place: parent.place.clone(), cause });
            let too_deep =
                || format!("`{}` inherits from itself, or through more than {MAX_ANCESTORS} kinds", kind.name);
            let parent_key = parent.name.to_lowercase();
            if !self.definitions.contains_key(&parent_key) {
                return refuse(format!("there is no kind `{}` to inherit from", parent.name));
            }
            if heirs == MAX_ANCESTORS {
                return refuse(too_deep());
            }
            self.complete(&parent_key, heirs + 1)?;
            let (inherited, above) = &self.done[&parent_key];
            ancestors = ancestors.max(above + 1);
            if ancestors > MAX_ANCESTORS {
                return refuse(too_deep());
            }
            self.copied += match parent.lends_predicates {
                true => inherited.predicates().map(|text| text.len() + ITEM_WEIGHT).sum::<usize>(),
                false => inherited.actions.iter().map(|(name, text)| name.len() + text.len() + ITEM_WEIGHT).sum(),
            };
            if self.copied > MAX_COPIED {
                return refuse(format!("the kinds inherit more than the limit of {} MiB in all", MAX_COPIED >> 20));
            }
            if parent.lends_predicates {
                kind.predicates.extend_from_slice(&inherited.predicates);
            } else {
                for (name, command) in &inherited.actions {
                    kind.actions.entry(name.clone()).or_insert_with(|| command.clone());
                }
            }
        }
        self.done.insert(key.to_owned(), (kind, ancestors));
        Ok(())
    }
}
