//! From complete values to the keys of a record. Nothing is checked here, since our own lists hold any package.

use serde_json::{Map, Value};

use super::{
    depends::{self, Depends, Rules},
    names::{self, BUILD_RULES, COMMENTS, IMPLEMENTATION_LANGUAGE, TEXTS},
    source::Flaw,
};
use crate::{builds::build_rule, manifest::split_comment, metadata::keys};

#[derive(Default)]
pub(super) struct Read<'a> {
    pub(super) fields: Map<String, Value>,
    /// Those of [`TEXTS`], by name.
    pub(super) texts: Vec<(&'a str, &'a str)>,
    /// The first `depends` that is not in bpkg's notation, by its place among the values.
    pub(super) flaw: Option<(usize, Flaw)>,
    comments: Map<String, Value>,
}

pub(super) fn read<'a>(values: impl Iterator<Item = (&'a str, &'a str)>) -> Read<'a> {
    let mut read = Read::default();
    for (place, (name, value)) in values.enumerate() {
        if let Err(flaw) = read.value(name, value) {
            read.flaw.get_or_insert((place, flaw));
        }
    }
    if let Some(tags) = tags(|key| read.fields.get(key)) {
        read.fields.entry("Tags").or_insert(tags);
    }
    if !read.comments.is_empty() {
        read.fields.insert(COMMENTS.into(), std::mem::take(&mut read.comments).into());
    }
    read
}

/// The `Tags` that topics and keywords make.
pub(super) fn tags<'a>(get: impl Fn(&str) -> Option<&'a Value>) -> Option<Value> {
    let mut seen = std::collections::HashSet::new();
    let terms = ["Topics", "Keywords"].into_iter().filter_map(|key| get(key)?.as_array()).flatten();
    let terms: Vec<_> = terms.filter(|term| seen.insert(*term)).cloned().collect();
    (!terms.is_empty()).then(|| terms.into())
}

/// What the comment of a value is held under.
pub(super) fn comment_key(name: &str, value: &str) -> String {
    match name {
        "license" | "depends" => [name].into_iter().chain(value.split_whitespace()).collect::<Vec<_>>().join(" "),
        _ => name.to_owned(),
    }
}

impl<'a> Read<'a> {
    /// Each text with a file name that tells its type.
    pub(super) fn files(&self) -> Vec<(String, String)> {
        let file = |(name, text): &(&str, &str)| {
            let kind = self.fields.get(&names::key_of(&format!("{name}-type"))).and_then(Value::as_str);
            let extension = if kind.is_some_and(|kind| kind.starts_with("text/markdown")) { "md" } else { "txt" };
            (format!("{name}.{extension}"), (*text).to_owned())
        };
        self.texts.iter().map(file).collect()
    }

    fn value(&mut self, name: &'a str, value: &'a str) -> Result<(), Flaw> {
        match name {
            "location" | "sha256sum" | "yanked" | names::EXACT => {}
            "summary" => self.add("Description", value),
            "root-build2" => self.add(keys::ROOT_BUILD, value),
            "topics" => value.split(',').for_each(|topic| self.push("Topics", topic.trim().into())),
            "keywords" => value.split_whitespace().for_each(|word| self.push("Keywords", word.into())),
            "depends" => self.depends(value)?,
            "language" if let Some(language) = value.strip_suffix("=impl") => {
                self.add("Language", language);
                self.push(IMPLEMENTATION_LANGUAGE, language.into());
            }
            _ if TEXTS.contains(&name) => self.texts.push((name, value)),
            _ if build_rule(name).is_some() => self.push(BUILD_RULES, format!("{name}: {value}").into()),
            _ if names::is_list(name) => self.push(&names::key_of(name), value.into()),
            _ if names::is_held_bare(name) => {
                let (value, comment) = split_comment(value);
                self.comment(name, &value, comment);
                self.add(&names::key_of(name), &value);
            }
            _ => self.add(&names::key_of(name), value),
        }
        Ok(())
    }

    fn depends(&mut self, value: &str) -> Result<(), Flaw> {
        let (value, comment) = split_comment(value);
        let read = depends::parse(&value, Rules::default())?;
        let (items, condition) = (read.to_conditional().items(), read.condition());
        // A group without clauses becomes several items, and the first keeps the comment.
        let first = items.first().filter(|_| condition.is_none() && !comment.is_empty());
        let first = first.and_then(|item| Depends::of_relation(read.kind(), item));
        self.comment("depends", &first.map_or(value, |first| first.text("")), comment);
        items.iter().for_each(|item| self.push(read.kind().key(), item.to_string().into()));
        condition.into_iter().for_each(|condition| self.push(keys::CONDITIONS, condition));
        Ok(())
    }

    fn comment(&mut self, name: &str, value: &str, comment: &str) {
        if !comment.is_empty() {
            self.comments.entry(comment_key(name, value)).or_insert(comment.into());
        }
    }

    /// A second value makes a list.
    fn add(&mut self, key: &str, text: &str) {
        if self.fields.contains_key(key) {
            self.push(key, text.into())
        } else {
            _ = self.fields.insert(key.into(), text.into())
        }
    }

    fn push(&mut self, key: &str, item: Value) {
        match self.fields.entry(key).or_insert_with(|| Value::Array(Vec::new())) {
            Value::Array(items) => items.push(item),
            first => *first = vec![first.take(), item].into(),
        }
    }
}
