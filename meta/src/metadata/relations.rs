//! Relations written as lists and mappings.
//!
//! The list under a key means "all of", and a list inside it "any of". A mapping gives names with their constraints, or
//! a group: `any`, `all`, or the `=` of Perl's serialised references.

use std::{fmt::Display, slice, str::FromStr};

use super::{
    RelationKind,
    conditions::{self, Placed},
};
use crate::{
    Constraint, Dependency, ParseError, Relation, Version,
    dependency::split_name,
    node::{Content, Entry, Node},
    parse::quote,
    problem::{Fault, Line},
};

/// The relations under one key. `own` is what `$` stands for. Items with clauses are also added to `conditionals`.
pub(super) fn read(
    kind: RelationKind,
    node: &Node,
    own: &Version,
    conditionals: &mut Vec<Placed>,
) -> Result<Vec<Relation>, Fault> {
    let items = match &node.content {
        Content::List(items) => items,
        _ => slice::from_ref(node),
    };
    let mut relations = Vec::with_capacity(items.len());
    for item in items {
        if kind == RelationKind::Provides {
            relations.extend(provided(item, own)?);
        } else if let Some(parts) = conditions::split(item) {
            relations.extend(read(kind, &Node { line: item.line, content: Content::List(parts) }, own, conditionals)?);
        } else if let Some(conditional) = conditions::inline(kind, item, own)? {
            relations.extend(conditional.items());
            conditionals.push((item.line, conditional));
        } else {
            match completed(item, own)? {
                Relation::All(parts) => relations.extend(parts),
                other => relations.push(other),
            }
        }
    }
    Ok(relations)
}

/// The relation that `node` states, with `own` for `$`.
pub(super) fn completed(node: &Node, own: &Version) -> Result<Relation, Fault> {
    let whole = relation(node)?.try_map(|dependency| complete(dependency, own)).map_err(at(node.line))?;
    match &whole {
        Relation::All(parts) => parts.iter().try_for_each(|part| check_storable(part, node.line))?,
        _ => check_storable(&whole, node.line)?,
    }
    Ok(whole)
}

/// Records hold a relation as text, whose parser has limits of its own on nesting and length.
pub(super) fn check_storable(relation: &Relation, line: Line) -> Result<(), Fault> {
    if matches!(relation, Relation::One(_)) { Ok(()) } else { parse::<Relation>(&relation.to_string(), line).map(drop) }
}

fn relation(node: &Node) -> Result<Relation, Fault> {
    match &node.content {
        _ if node.is_blank() => Err(Fault::new(node.line, "an item is empty")),
        Content::List(items) => Ok(Relation::any(each(items, relation)?)),
        Content::Map(entries) => Ok(Relation::all(each(entries, entry)?)),
        _ => parse(node.text().unwrap_or_default(), node.line),
    }
}

fn entry(entry: &Entry) -> Result<Relation, Fault> {
    let members = || match &entry.value.content {
        _ if entry.value.is_blank() => Err(Fault::new(entry.line, "a group is empty")),
        Content::List(items) => each(items, relation),
        Content::Map(entries) => each(entries, self::entry),
        _ => Err(entry.value.is_not("a list")),
    };
    // With a constraint after it, `any` or `all` is a package's name.
    let is_group = |word: &str| entry.key.eq_ignore_ascii_case(word) && entry.value.text().is_none();
    if is_group("any") {
        Ok(Relation::any(members()?))
    } else if is_group("all") || is_group("=") {
        Ok(Relation::all(members()?))
    } else {
        let key: Dependency = parse(&entry.key, entry.line)?;
        match (key.constraint, constraint(&entry.value)?) {
            (Some(_), Some(_)) => Err(Fault::new(entry.line, format_args!("`{}` has two constraints", key.name))),
            (in_key, in_value) => Ok(Dependency::new(key.name, in_key.or(in_value)).into()),
        }
    }
}

fn constraint(node: &Node) -> Result<Option<Constraint>, Fault> {
    match (&node.content, node.text()) {
        (Content::Nothing, _) | (_, Some("" | "*")) => Ok(None),
        (_, Some(text)) => parse(text, node.line).map(Some),
        // To YAML, the range `[1 2]` is a list of one text.
        (Content::List(items), _)
            if let [only] = items.as_slice()
                && let Some(ends) = only.text() =>
        {
            parse(&format!("[{ends}]"), node.line).map(Some)
        }
        _ => Err(node.is_not("a version or a constraint")),
    }
}

fn complete(mut dependency: Dependency, own: &Version) -> Result<Dependency, ParseError> {
    if let Some(constraint) = dependency.constraint.as_mut().filter(|constraint| constraint.mentions_dependent()) {
        *constraint = constraint.complete(own)?;
    }
    Ok(dependency)
}

/// An item of `Provides`: names, each with one exact version or none.
fn provided(node: &Node, own: &Version) -> Result<Vec<Relation>, Fault> {
    let no_choices = || Fault::new(node.line, "alternatives and groups cannot be provided");
    let one = |name: &str, version: &str, line: Line| {
        let exact = match version.trim().trim_start_matches('=').trim_start() {
            "" if !version.contains('=') => None,
            "$" => Some(own.clone()),
            range if range.starts_with(['<', '>', '!', '^', '~', '[', '(']) => {
                return Err(Fault::new(line, format_args!("a provided version is exact, and {} is not", quote(range))));
            }
            version => Some(parse(version, line)?),
        };
        Ok(Relation::One(Dependency::new(parse(name.trim(), line)?, exact.map(Constraint::exactly))))
    };
    match &node.content {
        _ if node.is_blank() => Err(Fault::new(node.line, "an item is empty")),
        Content::Text(text) if !text.contains(['|', '&']) => {
            let split = text.split(',').map(|item| split_name(item.trim()));
            split.map(|(name, version)| one(name, version, node.line)).collect()
        }
        Content::Map(entries) => each(entries, |entry| match &entry.value.content {
            Content::Nothing => one(&entry.key, "", entry.line),
            Content::Text(version) => one(&entry.key, version, entry.line),
            _ => Err(no_choices()),
        }),
        _ => Err(no_choices()),
    }
}

fn each<T>(items: &[T], read: impl Fn(&T) -> Result<Relation, Fault>) -> Result<Vec<Relation>, Fault> {
    items.iter().map(read).collect()
}

fn parse<T: FromStr<Err: Display>>(text: &str, line: Line) -> Result<T, Fault> {
    text.parse().map_err(at(line))
}

fn at<E: Display>(line: Line) -> impl Fn(E) -> Fault {
    move |cause| Fault::new(line, cause)
}
