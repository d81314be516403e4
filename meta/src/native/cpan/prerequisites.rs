//! A distribution's prerequisites as relations on the names of modules.

use serde_json::Value;

use super::{document::text, package_name, version};
use crate::{
    Dependency,
    RelationKind::{self, BuildDepends, Conflicts, Depends, Recommends, Suggests},
    native::Draft,
    parse::quote,
};

/// Each kind, with its phase and relationship in version 2 of the specification, and its key before that.
const SOURCES: [(RelationKind, &str, &str, &str); 7] = [
    (Depends, "runtime", "requires", "requires"),
    (BuildDepends, "configure", "requires", "configure_requires"),
    (BuildDepends, "build", "requires", "build_requires"),
    (BuildDepends, "test", "requires", "test_requires"),
    (Recommends, "runtime", "recommends", "recommends"),
    (Suggests, "runtime", "suggests", "suggests"),
    (Conflicts, "runtime", "conflicts", "conflicts"),
];

/// Fails, with the cause, if a list of prerequisites has the wrong shape.
pub(super) fn add(document: &Value, draft: &mut Draft) -> Result<(), String> {
    let prereqs = &document["prereqs"];
    for sources in SOURCES.chunk_by(|a, b| a.0 == b.0) {
        let kind = sources[0].0;
        let mut ranges = std::collections::BTreeMap::<_, Vec<_>>::new();
        for &(_, phase, relationship, old_key) in sources {
            let (place, listed) = match prereqs {
                Value::Null => (old_key.to_owned(), &document[old_key]),
                Value::Object(phases) if phases.get(phase).is_none_or(|it| it.is_object() || it.is_null()) => {
                    (format!("prereqs.{phase}.{relationship}"), &prereqs[phase][relationship])
                }
                _ => return Err("`prereqs` must map each phase to its relationships".to_owned()),
            };
            for (module, range) in entries(listed).ok_or_else(|| format!("`{place}` must map modules to versions"))? {
                ranges.entry(module).or_default().extend(range);
            }
        }
        let mut items = Vec::new();
        for (module, ranges) in ranges {
            match relations(kind, module, &ranges.join(", "), &mut draft.warnings) {
                Ok(relations) => items.extend(relations),
                Err(why) => draft.warnings.push(format!("{} is left out of `{kind}`: {why}", quote(module))),
            }
        }
        draft.fields.insert(kind.key().into(), items.into());
    }
    Ok(())
}

fn entries(listed: &Value) -> Option<Vec<(&str, Option<String>)>> {
    match listed {
        Value::Null => Some(Vec::new()),
        Value::String(blank) if blank.trim().is_empty() => Some(Vec::new()),
        Value::Object(modules) => Some(modules.iter().map(|(module, range)| (module.trim(), text(range))).collect()),
        Value::Array(items) => {
            let each = items.iter().map(|item| item.as_str().map(|name| vec![(name, None)]).or_else(|| entries(item)));
            each.collect::<Option<Vec<_>>>().map(|lists| lists.concat())
        }
        _ => None,
    }
}

fn relations(kind: RelationKind, module: &str, range: &str, warnings: &mut Vec<String>) -> Result<Vec<String>, String> {
    let name = package_name(module)?;
    let constraints = match version::range(range) {
        // Each item of `Conflicts` hits by itself.
        Ok(several) if kind == Conflicts && several.len() > 1 => {
            return Err(format!("{} is not one range of versions", quote(range)));
        }
        Err(why) if kind != Conflicts => {
            warnings.push(format!("any version of {} is taken: {why}", quote(module)));
            Vec::new()
        }
        constraints => constraints?,
    };
    if constraints.is_empty() {
        return Ok(vec![name.to_string()]);
    }
    Ok(constraints.into_iter().map(|constraint| Dependency::new(name.clone(), Some(constraint)).to_string()).collect())
}
