//! Clauses as authors write them: beside a dependency, or under `Conditions`.

use std::slice;

use super::{
    RelationKind,
    clauses::{Alternative, Conditional, KINDS, SUBJECT, WORDS},
    relations, variables,
};
use crate::{
    Relation, Version,
    buildfile::is_name_character,
    node::{Content, Entry, Node},
    parse::quote,
    problem::{Fault, Line},
};

const VERSION: &str = "version";

/// A conditional and the line on which it starts.
pub(super) type Placed = (Line, Conditional);

fn word_of(entry: &Entry) -> Option<usize> {
    WORDS.iter().position(|word| word.eq_ignore_ascii_case(&entry.key))
}

/// Alone in its mapping, a word such as `accept` is the name of a package.
fn has_clauses_beside(entries: &[Entry]) -> bool {
    entries.len() > 1 && entries.iter().any(|entry| word_of(entry).is_some())
}

fn has_clauses(node: &Node) -> bool {
    match &node.content {
        Content::List(items) => items.iter().any(has_clauses),
        Content::Map(entries) => has_clauses_beside(entries) || entries.iter().any(has_clauses_below),
        _ => false,
    }
}

fn has_clauses_below(entry: &Entry) -> bool {
    matches!(&entry.value.content, Content::Map(inner) if inner.iter().any(|entry| word_of(entry).is_some()))
        || has_clauses(&entry.value)
}

fn mapping<'a>(line: Line, entries: Vec<Entry<'a>>) -> Node<'a> {
    Node { line, content: Content::Map(entries) }
}

/// The entries of `item` as items of their own, if that is how some of them get their clauses.
pub(super) fn split<'a>(item: &Node<'a>) -> Option<Vec<Node<'a>>> {
    let Content::Map(entries) = &item.content else { return None };
    (entries.len() > 1 && !has_clauses_beside(entries) && has_clauses(item))
        .then(|| entries.iter().map(|entry| mapping(entry.line, vec![entry.clone()])).collect())
}

/// An item of a relation key, if it has clauses.
pub(super) fn inline(kind: RelationKind, item: &Node, own: &Version) -> Result<Option<Conditional>, Fault> {
    if !has_clauses(item) {
        return Ok(None);
    }
    if !KINDS.contains(&kind) {
        return Err(Fault::new(item.line, "only `Depends` and `Build-Depends` take clauses such as `when`"));
    }
    let members = match &item.content {
        Content::Map(entries)
            if let [only] = entries.as_slice()
                && only.key.eq_ignore_ascii_case("any") =>
        {
            &only.value
        }
        _ => item,
    };
    let alternatives = items(members).iter().map(|member| beside(member, own)).collect::<Result<_, _>>()?;
    Ok(Some(Conditional { kind, alternatives }))
}

fn items<'a, 'n>(node: &'a Node<'n>) -> &'a [Node<'n>] {
    match &node.content {
        Content::List(items) => items,
        _ => slice::from_ref(node),
    }
}

/// Reads `{name: constraint, when: ...}` or `{name: {version: constraint, when: ...}}`.
fn beside(node: &Node, own: &Version) -> Result<Alternative, Fault> {
    let (subject, clauses) = match &node.content {
        Content::Map(entries) if has_clauses_beside(entries) => {
            let (clauses, names) = entries.iter().cloned().partition(|entry| word_of(entry).is_some());
            (mapping(node.line, names), clauses)
        }
        Content::Map(entries)
            if let [only] = entries.as_slice()
                && let Content::Map(inner) = &only.value.content
                && has_clauses(node) =>
        {
            let (versions, clauses): (Vec<_>, _) =
                inner.iter().cloned().partition(|entry| entry.key.eq_ignore_ascii_case(VERSION));
            let version = versions.into_iter().next().map(|entry| entry.value);
            let value = version.unwrap_or(Node { line: only.line, content: Content::Nothing });
            (mapping(node.line, vec![Entry { line: only.line, key: only.key.clone(), value }]), clauses)
        }
        _ => (node.clone(), Vec::new()),
    };
    if subject.is_blank() {
        return Err(Fault::new(node.line, "these clauses name no dependency"));
    }
    if has_clauses(&subject) {
        return Err(Fault::new(subject.line, "clauses belong to an item or to one of its alternatives, no deeper"));
    }
    alternative(relations::completed(&subject, own)?, &clauses)
}

/// The value of `Conditions`.
pub(super) fn listed(node: &Node, own: &Version) -> Result<Vec<Placed>, Fault> {
    let member = |node: &Node| {
        let Content::Map(entries) = &node.content else { return Err(node.is_not("a mapping")) };
        let (subject, clauses): (Vec<_>, Vec<_>) = entries.iter().cloned().partition(|entry| entry.key == SUBJECT);
        let subject = subject.first().ok_or_else(|| Fault::new(node.line, "`on` is missing"))?;
        alternative(relations::completed(&subject.value, own)?, &clauses)
    };
    let item = |node: &Node| {
        if let Content::Map(entries) = &node.content
            && let [only] = entries.as_slice()
            && let Some(kind) = KINDS.into_iter().find(|kind| kind.key().eq_ignore_ascii_case(&only.key))
            && !only.value.is_blank()
        {
            let alternatives = items(&only.value).iter().map(member).collect::<Result<_, _>>()?;
            return Ok((node.line, Conditional { kind, alternatives }));
        }
        Err(Fault::new(node.line, "expected `Depends` or `Build-Depends`, with a list of alternatives"))
    };
    items(node).iter().map(item).collect()
}

fn alternative(on: Relation, clauses: &[Entry]) -> Result<Alternative, Fault> {
    let mut texts = [const { None }; WORDS.len()];
    for entry in clauses {
        let Some(word) = word_of(entry) else {
            let cause = format_args!("unknown clause {}; there are {}", quote(&entry.key), WORDS.join(", "));
            return Err(Fault::new(entry.line, cause));
        };
        texts[word] = Some(clause(WORDS[word], entry, &on).map_err(|fault| fault.under(WORDS[word]))?);
    }
    let alternative = Alternative::new(on, texts);
    let cause = match (&alternative.require, &alternative.prefer, &alternative.accept) {
        (Some(_), Some(_), _) | (Some(_), _, Some(_)) => "`require` cannot stand with `prefer` or `accept`",
        (_, Some(_), None) => "`prefer` needs `accept`\nhint: `accept: true` takes whatever is agreed",
        _ => return Ok(alternative),
    };
    Err(Fault::new(clauses.first().and_then(|entry| entry.line), cause))
}

fn clause(word: &str, entry: &Entry, on: &Relation) -> Result<String, Fault> {
    let (node, is_expression) = (&entry.value, matches!(word, "when" | "accept"));
    let is_name = |text: &str| !text.is_empty() && text.chars().all(is_name_character);
    let qualified = |name: &str| match on {
        _ if name.starts_with("config.") => Ok(name.to_owned()),
        Relation::One(dependency) if word != "reflect" => Ok(super::variable_prefix(&dependency.name) + name),
        _ => Err(Fault::new(entry.line, format_args!("give {} its full name, `config.PACKAGE.NAME`", quote(name)))),
    };
    let statement = |node: &Node| match node.text() {
        Some(name) if word == "require" && is_name(name) => Ok(format!("{} = true", qualified(name)?)),
        Some(text) => Ok(text.to_owned()),
        None => Err(node.is_not("text")),
    };
    let assignment = |entry: &Entry| {
        let value = entry.value.text().ok_or_else(|| entry.value.is_not("text"))?;
        Ok(format!("{} = {}", qualified(&entry.key)?, variables::literal(value)))
    };
    let text = match &node.content {
        _ if is_expression => node.text().filter(|text| !text.is_empty()).ok_or_else(|| node.is_not("text"))?.into(),
        Content::Nothing => String::new(),
        Content::Map(entries) => entries.iter().map(assignment).collect::<Result<Vec<_>, Fault>>()?.join("\n"),
        _ => items(node).iter().map(statement).collect::<Result<Vec<_>, _>>()?.join("\n"),
    };
    variables::check_syntax(&text, is_expression, entry.line)?;
    Ok(text)
}
