//! Writes any package as a manifest that reads back as the same package.
//!
//! Most keys plainly read back as they are. A package with any other is read back at once, and what differs is added
//! as [`EXACT`].

use std::slice;

use serde_json::{Map, Value};

use super::{
    depends::Depends,
    fields::{self, comment_key},
    list::read_own,
    names::{self, BUILD_RULES, COMMENTS, EXACT, IMPLEMENTATION_LANGUAGE},
};
use crate::{
    Metadata, RelationKind,
    builds::build_rule,
    manifest::{self, FIRST, join_comment, write_value},
    metadata::keys,
    variable_prefix,
};

const KINDS: [RelationKind; 2] = [RelationKind::Depends, RelationKind::BuildDepends];

/// Appends the values of a package's manifest in a list, up to its `location`. Each of `texts` has its name in
/// [`TEXTS`](super::TEXTS).
pub fn write_package(out: &mut String, metadata: &Metadata, texts: &[(&str, &str)]) {
    let start = out.len();
    let comments = metadata.get(COMMENTS).and_then(Value::as_object);
    let mut writer = Writer { out, metadata, comments, is_plain: texts.is_empty() };
    writer.head(texts);
    let mut name = String::new();
    metadata.fields().for_each(|(key, value)| writer.field(key, value, &mut name));
    if !writer.is_plain {
        let exact = differences(&out[start..], metadata);
        if !exact.is_empty() {
            write_value(out, EXACT, &Value::from(exact).to_string());
        }
    }
}

fn differences(written: &str, metadata: &Metadata) -> Map<String, Value> {
    let manifests = manifest::parse(&[FIRST, written].concat()).unwrap_or_default();
    let (mut read, is_flawed) =
        manifests.first().map(read_own).map(|it| (it.fields, it.flaw.is_some())).unwrap_or_default();
    let mut exact = Map::new();
    for (key, value) in metadata.fields().filter(|(key, _)| *key != "Package") {
        // A reader passes over a `depends` that it cannot read only if something is given exactly.
        if read.swap_remove(key).as_ref() != Some(value) || (is_flawed && key == keys::NAME) {
            exact.insert(key.to_owned(), value.clone());
        }
    }
    exact.extend(read.into_iter().map(|(key, _)| (key, Value::Null)));
    exact
}

struct Writer<'a> {
    out: &'a mut String,
    metadata: &'a Metadata,
    comments: Option<&'a Map<String, Value>>,
    /// Whether all that is written so far is sure to read back.
    is_plain: bool,
}

impl Writer<'_> {
    fn head(&mut self, texts: &[(&str, &str)]) {
        let metadata = self.metadata;
        write_value(self.out, "name", metadata.name().as_str());
        write_value(self.out, "version", metadata.version().as_str());
        metadata.prefix().iter().for_each(|prefix| write_value(self.out, "prefix", prefix));
        let description = metadata.description();
        let summary =
            metadata.get("Summary").and_then(Value::as_str).or(description.and_then(|text| text.lines().next()));
        summary.iter().for_each(|summary| write_value(self.out, "summary", summary));
        if let Some(description) = description.filter(|description| Some(*description) != summary)
            && !texts.iter().any(|(name, _)| *name == "description")
        {
            write_value(self.out, "description", description);
            if metadata.get("Description-Type").is_none() {
                write_value(self.out, "description-type", "text/plain");
            }
        }
        texts.iter().for_each(|(name, text)| write_value(self.out, name, text));
    }

    /// `name` is room to work in.
    fn field(&mut self, key: &str, value: &Value, name: &mut String) {
        let metadata = self.metadata;
        match key {
            "Package" | "Description" | keys::NAME | keys::VERSION | keys::PREFIX => return,
            "Depends" => return self.depends(),
            "Build-Depends" if metadata.get("Depends").is_some() => return,
            "Build-Depends" => return self.depends(),
            "Tags" if fields::tags(|key| metadata.get(key)).is_some() => {}
            keys::CONDITIONS | COMMENTS | IMPLEMENTATION_LANGUAGE => {}
            keys::CONFIG if metadata.get(keys::ROOT_BUILD).is_some() => {}
            keys::CONFIG | keys::ROOT_BUILD => {
                let name = if metadata.get("Bootstrap-Build2").is_some() { "root-build2" } else { "root-build" };
                write_value(self.out, name, metadata.skeleton().trim_end());
            }
            "Topics" => write_value(self.out, "topics", &metadata.values(key).join(", ")),
            "Keywords" => write_value(self.out, "keywords", &metadata.values(key).join(" ")),
            BUILD_RULES => {
                let rules = metadata.build_rules().into_iter().filter(|(name, _)| build_rule(name).is_some());
                rules.for_each(|(name, value)| write_value(self.out, name, value));
            }
            _ if let Some((name, _)) = names::RENAMED.iter().find(|(_, renamed)| *renamed == key) => {
                self.items(name, value)
            }
            _ => return self.other(key, value, name),
        }
        self.is_plain = false;
    }

    fn other(&mut self, key: &str, value: &Value, name: &mut String) {
        name.clear();
        name.extend(
            key.chars().map(|c| if c.is_alphanumeric() || "_.+/".contains(c) { c.to_ascii_lowercase() } else { '-' }),
        );
        let has_its_shape = match value {
            Value::Array(items) => items.len() > usize::from(!names::is_list(name)),
            _ => !names::is_list(name),
        };
        let is_special = names::is_special(name);
        self.is_plain &= has_its_shape
            && !is_special
            && !matches!(name.as_str(), "description-type" | "project")
            && names::capitalized(name).eq(key.chars());
        if !is_special || build_rule(name).is_some() || name == "requires" {
            self.items(name, value);
        }
    }

    fn items(&mut self, name: &str, value: &Value) {
        for item in value.as_array().map_or(slice::from_ref(value), Vec::as_slice) {
            match item {
                Value::String(text) if names::is_held_bare(name) => self.commented(name, text),
                Value::String(text) if name == "language" => {
                    self.is_plain &= !text.contains('=');
                    match self.metadata.values(IMPLEMENTATION_LANGUAGE).contains(&text.as_str()) {
                        true => write_value(self.out, name, &format!("{text}=impl")),
                        false => write_value(self.out, name, text),
                    }
                }
                Value::String(text) => write_value(self.out, name, text),
                nested => {
                    self.is_plain = false;
                    write_value(self.out, name, &nested.to_string());
                }
            }
        }
    }

    fn commented(&mut self, name: &str, text: &str) {
        match self.comments.and_then(|comments| comments.get(&comment_key(name, text))?.as_str()) {
            None if !text.contains([';', '\\']) && !text.ends_with([' ', '\t']) => write_value(self.out, name, text),
            comment => write_value(self.out, name, &join_comment(text, comment.unwrap_or_default())),
        }
    }

    /// Both keys together, since conditions are evaluated in an order that runs across them.
    fn depends(&mut self) {
        let metadata = self.metadata;
        let conditionals = metadata.conditionals();
        if conditionals.is_empty() {
            for kind in KINDS {
                (0..metadata.relations(kind).len()).for_each(|place| self.unconditional(kind, place));
            }
            return;
        }
        let reflects = variable_prefix(metadata.name());
        let mut queues = KINDS.map(|kind| metadata.claims(kind, &conditionals).into_iter().enumerate().peekable());
        for (index, conditional) in conditionals.iter().enumerate() {
            for (kind, queue) in KINDS.into_iter().zip(&mut queues).rev() {
                while let Some((place, owner)) = queue.next_if(|(_, owner)| owner.is_none_or(|owner| owner < index)) {
                    owner.is_none().then(|| self.unconditional(kind, place));
                }
            }
            match Depends::of_conditional(conditional) {
                Some(depends) => self.commented("depends", &depends.text(&reflects)),
                None => conditional.items().iter().for_each(|item| self.marked(conditional.kind, &item.to_string())),
            }
        }
        for (kind, queue) in KINDS.into_iter().zip(queues) {
            queue.filter(|(_, owner)| owner.is_none()).for_each(|(place, _)| self.unconditional(kind, place));
        }
    }

    fn unconditional(&mut self, kind: RelationKind, place: usize) {
        let metadata = self.metadata;
        let text = metadata.get(kind.key()).and_then(|items| items[place].as_str()).unwrap_or_default();
        // Without groups, our notation is bpkg's.
        if !text.contains('&') {
            return self.marked(kind, text);
        }
        self.is_plain = false;
        match Depends::of_relation(kind, &metadata.relations(kind)[place]) {
            Some(depends) => self.commented("depends", &depends.text("")),
            None => self.marked(kind, text),
        }
    }

    fn marked(&mut self, kind: RelationKind, text: &str) {
        match kind {
            RelationKind::BuildDepends => self.commented("depends", &format!("* {text}")),
            _ => self.commented("depends", text),
        }
    }
}
