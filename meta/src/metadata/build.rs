//! From the fields that an author wrote, in whatever format, to checked metadata.

use std::{borrow::Cow, fmt::Display, str::FromStr};

use serde_json::Value;

use super::{
    Conditional, Field, Metadata, ReadOptions, RelationKind, clauses, conditions,
    keys::{self, KNOWN, Shape},
    relations, stored, variables, workspace,
};
use crate::{
    Authority, Identity, Relation, Version,
    identity::check_platform,
    node::{Content, Entry, Node},
    parse::quote,
    problem::Fault,
};

impl Metadata {
    /// Checks `entries` and fills in defaults. Also returns warnings.
    pub(crate) fn from_entries(entries: Vec<Entry>, options: &ReadOptions) -> Result<(Self, Vec<Fault>), Fault> {
        let mut warnings = Vec::new();
        let given = Given::sort(entries, &mut warnings)?;
        let identity = given.identity(options)?;
        let package = identity.to_string();
        if let Some(stated) = given.text(keys::PACKAGE)?.filter(|stated| !stated.eq_ignore_ascii_case(&package)) {
            let cause =
                format_args!("`Package` is {}, but the other keys make `{package}`, which is used", quote(stated));
            warnings.push(given.fault(keys::PACKAGE, cause));
        }

        let spellings = [Some(identity.version().as_str()), given.text(keys::UPSTREAM_VERSION).ok().flatten()];
        if let Some(unused) = options.version.as_deref().filter(|wanted| !spellings.contains(&Some(wanted))) {
            let stated = spellings[1].unwrap_or(identity.version().as_str());
            let cause = format_args!("`--version {unused}` is not used, since the package states {}", quote(stated));
            warnings.push(given.fault(keys::VERSION, cause));
        }

        let [locations, layout] = [keys::LOCATIONS, keys::WORKSPACE].map(|key| Some(&given.entry(key)?.value));
        workspace::read(locations, layout)?;

        let mut fields: Vec<Field> = Vec::with_capacity(12);
        let (all_relations, conditionals) = given.relations(identity.version())?;
        for (&(key, shape), entry) in KNOWN.iter().zip(&given.known) {
            let value = match (shape, entry.as_ref().map(|entry| &entry.value).filter(|node| !node.is_blank())) {
                _ if key == keys::PACKAGE => Some(package.as_str().into()),
                _ if key == keys::VERSION => Some(identity.version().as_str().into()),
                _ if key == keys::AUTHORITY => Some(identity.authority().as_str().into()),
                (Shape::Relations(kind), _) => {
                    let listed = all_relations.iter().find(|(own, _)| *own == kind);
                    listed.map(|(_, relations)| relations.iter().map(Relation::to_string).collect())
                }
                (Shape::Conditions, _) => {
                    (!conditionals.is_empty()).then(|| conditionals.iter().map(Conditional::to_value).collect())
                }
                (_, None) => None,
                (Shape::Variables, Some(node)) => {
                    Some(variables::read(node, identity.name()).map_err(|f| f.under(key))?)
                }
                (Shape::Layout, Some(node)) => Some(node.clone().into_value()),
                (_, Some(node)) => shaped(node, shape).map_err(|fault| fault.under(key))?,
            };
            let value = match value {
                None if key == keys::AUTHOR => identity.authority().author().map(Value::from),
                None if key == keys::LANGUAGE => {
                    given.text(keys::PREFIX)?.and_then(crate::native::languages::language_of).map(Value::from)
                }
                value => value,
            };
            fields.extend(value.map(|value| (key.into(), value)));
        }
        let authority_was_stated = given.text(keys::AUTHORITY)?.is_some();
        let unknown = given.unknown.into_iter().filter(|entry| !matches!(entry.value.content, Content::Nothing));
        fields.extend(unknown.map(|entry| (Cow::Owned(entry.key.into_owned()), entry.value.into_value())));
        Ok((Self { fields, identity, relations: all_relations, authority_was_stated }, warnings))
    }
}

type Relations = Vec<(RelationKind, Vec<Relation>)>;

/// The entries of a document, by key.
struct Given<'a> {
    /// In the order of [`KNOWN`].
    known: [Option<Entry<'a>>; KNOWN.len()],
    /// In the order of their lower-cased keys.
    unknown: Vec<Entry<'a>>,
}

impl<'a> Given<'a> {
    fn sort(entries: Vec<Entry<'a>>, warnings: &mut Vec<Fault>) -> Result<Self, Fault> {
        let twice = |entry: &Entry| {
            Fault::new(
                entry.line,
                format_args!("the key {} is given twice (letter case is ignored)", quote(&entry.key)),
            )
        };
        let mut given = Self { known: [const { None }; KNOWN.len()], unknown: Vec::new() };
        for mut entry in entries {
            if entry.key.trim().len() < entry.key.len() {
                entry.key = entry.key.trim().to_owned().into();
            }
            let key = &*entry.key;
            if let Some(position) = keys::position(key) {
                if given.known[position].is_some() {
                    return Err(twice(&entry));
                }
                given.known[position] = Some(entry);
            } else if keys::RECORD_ONLY.iter().any(|reserved| reserved.eq_ignore_ascii_case(key)) {
                warnings.push(Fault::new(entry.line, format_args!("`{key}` is ignored: only publishing sets it")));
            } else if key.is_empty() || key.contains(['\n', '\t']) {
                return Err(Fault::new(entry.line, "a key must be one line of text, without tabs"));
            } else {
                warnings.extend(keys::near_miss(key).map(|known| {
                    Fault::new(entry.line, format_args!("unknown key {}; did you mean `{known}`?", quote(key)))
                }));
                given.unknown.push(entry);
            }
        }
        given.unknown.sort_by_cached_key(|entry| entry.key.to_ascii_lowercase());
        match given.unknown.windows(2).find(|pair| pair[0].key.eq_ignore_ascii_case(&pair[1].key)) {
            Some([_, second]) => Err(twice(second)),
            _ => Ok(given),
        }
    }

    fn identity(&self, options: &ReadOptions) -> Result<Identity, Fault> {
        let module = self.text(keys::NAME)?.ok_or_else(|| self.missing(keys::NAME))?;
        let name = stored::full_name(self.text(keys::PREFIX)?, module).map_err(|cause| {
            let is_valid = stored::full_name(Some("a"), module).is_ok();
            let key =
                if is_valid && matches!(self.text(keys::PREFIX), Ok(Some(_))) { keys::PREFIX } else { keys::NAME };
            self.fault(key, cause).under(key)
        })?;
        let version: Version = self.parsed(keys::VERSION)?.ok_or_else(|| self.missing(keys::VERSION))?;
        let authority = self.parsed(keys::AUTHORITY)?.or_else(|| options.authority.clone());
        let platform = self.text(keys::PLATFORM)?;
        platform.map(check_platform).transpose().map_err(|cause| self.fault(keys::PLATFORM, cause))?;
        let file = self.text(keys::FILE)?;
        if file.is_some() && !options.is_release {
            return Err(self.fault(keys::FILE, "only a finished file of another ecosystem has a `Native-File`"));
        }
        Identity::new(name, version, authority.unwrap_or_else(Authority::local), platform, file)
            .map_err(|cause| self.fault(keys::NAME, cause))
    }

    /// Every relation key that has items, and the items with clauses in the author's order.
    fn relations(&self, own: &Version) -> Result<(Relations, Vec<Conditional>), Fault> {
        let (mut all, mut placed) = (RelationKind::ALL.map(|kind| (kind, Vec::new())), Vec::new());
        for (&(key, shape), entry) in KNOWN.iter().zip(&self.known) {
            let Some(node) = entry.as_ref().map(|entry| &entry.value).filter(|node| !node.is_blank()) else { continue };
            match shape {
                Shape::Relations(kind) => {
                    all[kind as usize].1 = relations::read(kind, node, own, &mut placed).map_err(|f| f.under(key))?;
                }
                Shape::Conditions => placed.extend(conditions::listed(node, own).map_err(|f| f.under(key))?),
                _ => {}
            }
        }
        placed.sort_by_key(|(line, _)| *line);
        for (line, conditional) in &placed {
            conditional.items().iter().try_for_each(|item| relations::check_storable(item, *line))?;
        }
        let conditionals: Vec<_> = placed.into_iter().map(|(_, conditional)| conditional).collect();
        for (kind, listed) in all.iter_mut().filter(|_| !conditionals.is_empty()) {
            listed.extend(clauses::claims(*kind, listed, &conditionals).1);
        }
        Ok((all.into_iter().filter(|(_, listed)| !listed.is_empty()).collect(), conditionals))
    }

    fn entry(&self, key: &str) -> Option<&Entry<'a>> {
        self.known[keys::position(key)?].as_ref()
    }

    fn text(&self, key: &str) -> Result<Option<&str>, Fault> {
        let node = self.entry(key).map(|entry| &entry.value).filter(|node| !node.is_blank());
        node.map(|node| node.text().ok_or_else(|| node.is_not("text").under(key))).transpose()
    }

    fn parsed<T: FromStr<Err: Display>>(&self, key: &str) -> Result<Option<T>, Fault> {
        self.text(key)?.map(str::parse).transpose().map_err(|cause| self.fault(key, cause).under(key))
    }

    fn fault(&self, key: &str, cause: impl Display) -> Fault {
        Fault::new(self.entry(key).and_then(|entry| entry.line), cause)
    }

    fn missing(&self, key: &str) -> Fault {
        if self.entry(key).is_some() {
            return self.fault(key, format_args!("`{key}` has no value"));
        }
        match self.unknown.iter().find(|entry| keys::near_miss(&entry.key) == Some(key)) {
            Some(typo) => Fault::new(typo.line, format_args!("`{key}` is missing; is {} a typo?", quote(&typo.key))),
            None => Fault::new(None, format_args!("`{key}` is missing")),
        }
    }
}

/// The value of a key that holds texts, or `None` if all of them are blank.
fn shaped(node: &Node, shape: Shape) -> Result<Option<Value>, Fault> {
    let mut items: Vec<&str> = match (&node.content, shape) {
        (Content::Text(text), Shape::WordOrList | Shape::List) => text.split(',').map(str::trim).collect(),
        (Content::Text(text), _) => return Ok(Some(text.trim().into())),
        (_, Shape::Identity | Shape::Text) => return Err(node.is_not("text")),
        (Content::List(items), _) => {
            let given = items.iter().filter(|item| !item.is_blank());
            given.map(|item| item.text().ok_or_else(|| item.is_not("text"))).collect::<Result<_, _>>()?
        }
        _ => return Err(node.is_not("text or a list")),
    };
    items.retain(|item| !item.is_empty());
    Ok(match (items.as_slice(), shape, &node.content) {
        ([], ..) => None,
        ([only], Shape::WordOrList, Content::Text(_)) => Some((*only).into()),
        _ => Some(items.into()),
    })
}
