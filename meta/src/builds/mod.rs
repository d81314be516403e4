//! Which build configurations a bpkg package asks for: its `builds`, `build-include` and `build-exclude` values.
//!
//! A *configuration* has a name, a target and *classes*. The `builds` values pick configurations by class from an
//! *underlying set*, and the patterns then narrow that choice by name and target.

mod classes;
mod farm;
mod pattern;
#[cfg(test)]
mod tests;
mod values;

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

pub use self::farm::read_configurations;
pub(crate) use self::values::{build_rule, is_email};
use self::{classes::ClassExpression, pattern::Pattern};
use crate::{ParseError, manifest::split_comment, parse::quote};

/// A way to build that a build farm offers.
#[derive(Clone, Debug)]
pub struct Configuration {
    name: String,
    target: String,
    classes: BTreeSet<String>,
}

impl Configuration {
    /// A configuration in `classes`, and in every class that these derive from. `bases` maps a class to its base.
    pub(crate) fn new(name: &str, target: &str, classes: &[&str], bases: &BTreeMap<String, String>) -> Self {
        let mut found = BTreeSet::new();
        for &class in classes {
            let mut next = Some(class);
            while let Some(class) = next.filter(|class| *class != "none" && found.insert((*class).to_owned())) {
                next = bases.get(class).map(String::as_str);
            }
        }
        Self { name: name.into(), target: target.into(), classes: found }
    }

    /// The name, such as `linux_debian_12-gcc_13`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The target triplet.
    pub fn target(&self) -> &str {
        &self.target
    }
}

/// A package's `builds`, `build-include` and `build-exclude` values. With none, it selects the class `default`.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    // Shared, as each of a package's configurations may inherit them.
    builds: Arc<Vec<Rule<ClassExpression>>>,
    patterns: Arc<Vec<(Effect, Rule<Pattern>)>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Effect {
    Include,
    Exclude,
}

#[derive(Clone, Debug)]
struct Rule<T> {
    test: T,
    /// What to say of a configuration that this value excludes.
    reason: String,
}

impl<T: std::str::FromStr<Err = ParseError>> Rule<T> {
    fn read(name: &str, text: &str) -> Result<Self, ParseError> {
        let (value, comment) = split_comment(text);
        let reason = match comment {
            "" => format!("excluded by {}", quote(&format!("{name}: {value}"))),
            comment => comment.into(),
        };
        Ok(Self { test: value.parse()?, reason })
    }
}

/// The selection of each of a package's own configurations: `default`, then the others by name. `values` are a
/// manifest's names and values in their order, and those that select nothing are passed over.
pub fn selections<'a>(values: &[(&'a str, &str)]) -> Result<Vec<(&'a str, Selection)>, ParseError> {
    let (mut common, mut own) = (Selection::default(), BTreeMap::<_, Selection>::new());
    for &(name, value) in values {
        let Some((before, rule)) = build_rule(name) else { continue };
        let selection = match before.strip_suffix('-') {
            Some(configuration) => own.entry(configuration).or_default(),
            None => &mut common,
        };
        match rule {
            "builds" => selection.add_builds(value)?,
            "build-include" => selection.add_include(value)?,
            "build-exclude" => selection.add_exclude(value)?,
            _ => {}
        }
    }
    let default = ("default", own.remove("default").unwrap_or_default());
    Ok(std::iter::once(default).chain(own).map(|(name, selection)| (name, selection.over(&common))).collect())
}

impl Selection {
    /// A configuration's own `builds` hide all common values, and its own patterns hide the common patterns.
    fn over(mut self, common: &Self) -> Self {
        if self.builds.is_empty() {
            self.builds.clone_from(&common.builds);
            if self.patterns.is_empty() {
                self.patterns.clone_from(&common.patterns);
            }
        }
        self
    }

    /// Adds the next `builds` value, with its `; comment` if it has one.
    pub(crate) fn add_builds(&mut self, value: &str) -> Result<(), ParseError> {
        let rule = Rule::<ClassExpression>::read("builds", value)?;
        if !self.builds.is_empty() && !rule.test.underlying().is_empty() {
            return Err(ParseError::new("class expression", value, "only the first value may name an underlying set")
                .hint("start each term of a later value with `+`, `-` or `&`"));
        }
        Arc::make_mut(&mut self.builds).push(rule);
        Ok(())
    }

    /// Adds the next `build-include` value.
    pub(crate) fn add_include(&mut self, value: &str) -> Result<(), ParseError> {
        Arc::make_mut(&mut self.patterns).push((Effect::Include, Rule::read("build-include", value)?));
        Ok(())
    }

    /// Adds the next `build-exclude` value.
    pub(crate) fn add_exclude(&mut self, value: &str) -> Result<(), ParseError> {
        Arc::make_mut(&mut self.patterns).push((Effect::Exclude, Rule::read("build-exclude", value)?));
        Ok(())
    }

    /// Why `configuration` is not selected, or `None` if it is.
    pub fn exclusion(&self, configuration: &Configuration) -> Option<&str> {
        self.exclusion_by_class(&configuration.classes).or_else(|| {
            let Configuration { name, target, .. } = configuration;
            let (effect, rule) = self.patterns.iter().find(|(_, rule)| rule.test.matches(name, target))?;
            (*effect == Effect::Exclude).then_some(rule.reason.as_str())
        })
    }

    fn exclusion_by_class(&self, classes: &BTreeSet<String>) -> Option<&str> {
        match self.builds.first().filter(|first| !first.test.underlying().is_empty()) {
            Some(first) if !first.test.underlying().iter().any(|class| classes.contains(class)) => {
                return Some(&first.reason);
            }
            None if !classes.contains("default") => return Some("not in the class `default`"),
            _ => {}
        }
        self.builds.iter().fold(None, |reason, rule| {
            if rule.test.keeps(classes, reason.is_none()) { None } else { reason.or(Some(rule.reason.as_str())) }
        })
    }
}
