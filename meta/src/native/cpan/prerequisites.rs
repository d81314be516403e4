//! A distribution's prerequisites as relations on the names of modules, and the way back.

use jibyard_ecosystems::cpan::{Prerequisite, Purpose};
use serde_json::Value;

use super::{package_name, version};
use crate::{Dependency, Metadata, Relation, RelationKind, native::Draft, parse::quote};

/// The key for what only the tests need. It is no [`RelationKind`], as installing runs no tests.
const TEST_DEPENDS: &str = "Test-Depends";

const KINDS: [(Purpose, RelationKind); 5] = [
    (Purpose::Run, RelationKind::Depends),
    (Purpose::Build, RelationKind::BuildDepends),
    (Purpose::Recommended, RelationKind::Recommends),
    (Purpose::Suggested, RelationKind::Suggests),
    (Purpose::Conflict, RelationKind::Conflicts),
];

impl Metadata {
    /// What only its tests need. An item that is no relation was written by hand, and asks for nothing.
    #[doc(hidden)]
    pub fn test_relations(&self) -> Vec<Relation> {
        self.values(TEST_DEPENDS).into_iter().filter_map(|item| item.parse().ok()).collect()
    }
}

fn key(purpose: Purpose) -> &'static str {
    KINDS.iter().find(|(known, _)| *known == purpose).map_or(TEST_DEPENDS, |(_, kind)| kind.key())
}

/// Adds `relation` under the key for its purpose, unless it is there.
pub(in crate::native) fn add_relation(draft: &mut Draft, purpose: Purpose, relation: String) {
    let relation = Value::from(relation);
    if let Value::Array(list) = draft.fields.entry(key(purpose)).or_insert_with(|| Value::Array(Vec::new()))
        && !list.contains(&relation)
    {
        list.push(relation);
    }
}

pub(super) fn relate(prerequisites: &[Prerequisite], draft: &mut Draft) {
    // Our relations have no features and no phases.
    for prerequisite in prerequisites.iter().filter(|prerequisite| prerequisite.condition.is_none()) {
        let Prerequisite { module, purpose, .. } = prerequisite;
        match dependencies(prerequisite, &mut draft.warnings) {
            Ok(dependencies) => {
                for dependency in dependencies {
                    add_relation(draft, *purpose, dependency.to_string());
                }
            }
            Err(cause) => draft.warnings.push(format!("{} is left out of `{}`: {cause}", quote(module), key(*purpose))),
        }
    }
}

/// All of them must hold.
fn dependencies(prerequisite: &Prerequisite, warnings: &mut Vec<String>) -> Result<Vec<Dependency>, String> {
    let Prerequisite { module, range, purpose, .. } = prerequisite;
    let name = package_name(module)?;
    let is_conflict = *purpose == Purpose::Conflict;

    let constraints = match version::constraints(range) {
        // Each item of `Conflicts` hits by itself.
        Ok(several) if is_conflict && several.len() > 1 => {
            return Err(format!("{} is not one range of versions", quote(range)));
        }
        Err(cause) if !is_conflict => {
            warnings.push(format!("any version of {} is taken: {cause}", quote(module)));
            Vec::new()
        }
        constraints => constraints?,
    };

    if constraints.is_empty() {
        return Ok(vec![Dependency::new(name, None)]);
    }
    Ok(constraints.into_iter().map(|constraint| Dependency::new(name.clone(), Some(constraint))).collect())
}

/// The prerequisites of a release whose details lack them. Its `Build-Depends` has those of the tests too.
pub(super) fn of_record(metadata: &Metadata) -> Vec<Prerequisite> {
    let mut prerequisites: Vec<Prerequisite> = Vec::new();

    for (purpose, kind) in KINDS {
        for dependency in metadata.relations(kind).iter().flat_map(|relation| relation.dependencies()) {
            let Some(dashed) = dependency.name.as_str().strip_prefix("p5-") else { continue };
            let module = dashed.replace('-', "::");
            let range = dependency.constraint.as_ref().map(version::range_of).unwrap_or_default();

            match prerequisites.last_mut() {
                // One range with `!=` became several relations in a row.
                Some(last) if last.module == module && last.purpose == purpose => last.range.extend([", ", &range]),
                _ => prerequisites.push(Prerequisite { module, range, purpose, condition: None }),
            }
        }
    }
    prerequisites
}
