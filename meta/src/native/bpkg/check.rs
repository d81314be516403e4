//! From the values that an author wrote to complete ones.

use std::collections::{HashMap, HashSet};

use super::{
    MANIFEST,
    depends::{self, Choice, Depends, Rules},
    fields, inline, names,
    source::{Flaw, Source},
    values,
};
use crate::{
    Constraint, Dependency, MetaError, PackageName, ReadOptions, Version,
    builds::{Selection, build_rule, is_email},
    manifest::{Manifest, Pair, join_comment, split_comment},
    metadata::keys,
    native::{Draft, Files},
    problem::Fault,
    variable_prefix,
};

pub(super) struct Checker<'a> {
    pub(super) source: &'a Source<'a>,
    /// `None` for a manifest in a list.
    pub(super) files: Option<&'a dyn Files>,
    pub(super) options: &'a ReadOptions,
    pub(super) complete: Vec<(String, String)>,
    pub(super) remarks: Vec<Fault>,
    /// What may be given only once, and has been.
    given: HashSet<String>,
    /// By package configuration.
    selections: HashMap<String, Selection>,
}

/// The package whose values are checked.
struct Own {
    name: PackageName,
    version: Version,
}

impl<'a> Checker<'a> {
    pub(super) fn new(source: &'a Source<'a>, files: Option<&'a dyn Files>, options: &'a ReadOptions) -> Self {
        let (complete, remarks, given, selections) = Default::default();
        Self { source, files, options, complete, remarks, given, selections }
    }

    pub(super) fn draft(mut self, manifest: &Manifest) -> Result<Draft, MetaError> {
        let own = self.own(manifest)?;
        for pair in manifest.pairs.iter().filter(|pair| !inline::takes(&pair.name)) {
            self.pair(pair, &own)?;
        }
        self.required(manifest, "summary")?;
        self.required(manifest, "license")?;
        self.inline(manifest)?;
        self.hold_to_bpkg(manifest, &own.version)?;
        let defaults = [
            ("type", values::default_kind(&own.name).to_owned()),
            ("language", values::default_language(&own.name)),
            ("project", own.name.to_string()),
            ("priority", "low".to_owned()),
        ];
        let stub = own.version.parts().is_stub().then(|| ("stub", "true".to_owned()));
        let added = defaults.into_iter().filter(|(name, _)| manifest.get(name).is_none()).chain(stub);
        self.complete.extend(added.map(|(name, value)| (name.to_owned(), value)));

        let read = fields::read(self.complete.iter().map(|(name, value)| (name.as_str(), value.as_str())));
        if let Some((_, flaw)) = read.flaw {
            return Err(self.source.error(manifest.position, flaw.cause));
        }
        let mut draft = Draft::new(MANIFEST, Ok(own.name.to_string()), Ok(own.version.to_string()));
        (draft.texts, draft.remarks) = (read.files(), self.remarks);
        draft.fields = read.fields;
        Ok(draft)
    }

    fn required<'m>(&self, manifest: &'m Manifest, name: &str) -> Result<&'m Pair, MetaError> {
        let among = |is_it: &dyn Fn(&str) -> bool| manifest.pairs.iter().find(|pair| is_it(&pair.name));
        among(&|given| given == name).ok_or_else(|| match among(&|given| given.eq_ignore_ascii_case(name)) {
            Some(pair) => self.source.error(pair.name_position, format_args!("write `{name}` in lower case")),
            None => self.source.error(manifest.position, format_args!("`{name}` is missing")),
        })
    }

    fn own(&mut self, manifest: &Manifest) -> Result<Own, MetaError> {
        let (name, stated) = (self.required(manifest, "name")?, self.required(manifest, "version")?);
        let name = name.value.parse().map_err(|cause| self.source.flaw(name, "", Flaw::from(cause)))?;
        let version = self.options.version.as_ref().filter(|_| self.files.is_some()).unwrap_or(&stated.value);
        let version: Version = version.parse().map_err(|cause| self.source.flaw(stated, "", Flaw::from(cause)))?;
        if values::is_open_snapshot(&version) && self.files.is_some() {
            let hint =
                if self.options.is_release { "\nhint: make the archive with `b dist`" } else { values::SNAPSHOT_HINT };
            let fault = Fault::at(stated.value_position, format_args!("`{version}` stands for any snapshot{hint}"));
            if !self.options.is_preview {
                return Err(fault.error(self.source.origin()));
            }
            self.remarks.push(fault);
        }
        Ok(Own { name, version })
    }

    /// Adds a conflict with the versions that a `constrains` value rules out, if it always does.
    fn constrain(&mut self, value: &str) {
        let Ok(Depends { is_build_time: false, choices }) = depends::parse(value, Rules::default()) else { return };
        let unconditional = choices.iter().filter(|choice| choice.when.is_none());
        for Dependency { name, constraint, .. } in unconditional.flat_map(|choice| &choice.packages) {
            let others = constraint.iter().flat_map(Constraint::complement);
            self.complete.extend(others.map(|versions| ("conflicts".into(), format!("{name} {versions}"))));
        }
    }

    fn pair(&mut self, pair: &Pair, own: &Own) -> Result<(), MetaError> {
        let name = pair.name.as_str();
        let is_relation = matches!(name, "depends" | "requires" | "constrains" | "tests" | "examples" | "benchmarks");
        let (value, comment) = match is_relation || names::is_held_bare(name) {
            true => split_comment(&pair.value),
            false => (pair.value.clone(), ""),
        };
        let checked =
            if is_relation { Some(relation(name, &value, comment, own)) } else { self.value(name, &value, own) };
        let Some(checked) = checked else { return self.unknown(pair) };
        let checked = checked.map_err(|flaw| self.source.flaw(pair, &value, flaw))?;

        let name = if name == "tags" { "keywords" } else { name };
        let rule = build_rule(name).map(|(_, rule)| rule);
        let may_repeat = is_relation
            || name == "license"
            || matches!(rule, Some("builds" | "build-include" | "build-exclude" | "build-bot"))
            || name.ends_with("-name")
            || name.ends_with("-to-downstream-version");
        let what =
            if name == "language" { format!("language: {}", checked.trim_end_matches("=impl")) } else { name.into() };
        if !may_repeat {
            self.once(pair, what)?;
        }
        if name == "constrains" {
            self.constrain(&checked);
        }
        match name {
            "name" | "version" => {}
            "build-email" if checked.is_empty() => {}
            _ if is_relation || names::is_held_bare(name) => {
                self.complete.push((name.into(), join_comment(&checked, comment)))
            }
            _ => self.complete.push((name.into(), checked)),
        }
        Ok(())
    }

    pub(super) fn once(&mut self, pair: &Pair, what: String) -> Result<(), MetaError> {
        match self.given.replace(what) {
            Some(what) => Err(self.source.error(pair.name_position, format_args!("`{what}` is given twice"))),
            None => Ok(()),
        }
    }

    /// `None` if bpkg has no value of this name.
    fn value(&mut self, name: &str, value: &str, own: &Own) -> Option<Result<String, Flaw>> {
        Some(match name {
            "upstream-version" if own.version.parts().is_stub() => Err("a stub has no upstream version".into()),
            "name" | "version" | "summary" | "upstream-version" => values::filled(value),
            "project" => value.parse::<PackageName>().map(|name| name.to_string()).map_err(Flaw::from),
            "type" => values::kind(value),
            "language" => values::language(value),
            "priority" => values::priority(value),
            "license" => values::license(value),
            "topics" => values::topics(value),
            "keywords" => values::keywords(value),
            "tags" => values::tags(value),
            "build-email" => Ok(value.to_owned()),
            _ if names::is_url(name) => values::url(value),
            _ if is_email(name) => values::filled(value),
            _ => match build_rule(name) {
                Some((configuration, rule)) => self.build_rule(configuration, rule, value).map(|()| value.to_owned()),
                None if name == "upstream-name" => return None,
                None => values::distribution(name, value, &own.version)?,
            },
        })
    }

    fn build_rule(&mut self, configuration: &str, rule: &str, value: &str) -> Result<(), Flaw> {
        let selection = self.selections.entry(configuration.to_owned()).or_default();
        match rule {
            "builds" => selection.add_builds(value)?,
            "build-include" => selection.add_include(value)?,
            "build-exclude" => selection.add_exclude(value)?,
            "build-config" | "build-email" => {}
            _ => _ = values::filled(&split_comment(value).0)?,
        }
        Ok(())
    }

    /// A name that means something to us, such as `build`, gets an `x-` in front, so that it is only kept.
    fn unknown(&mut self, pair: &Pair) -> Result<(), MetaError> {
        if matches!(pair.name.as_str(), "location" | "sha256sum" | "fragment") {
            let cause = format_args!("`{}` belongs in a list of packages, not in a package's own manifest", pair.name);
            return if self.files.is_none() { Ok(()) } else { Err(self.source.error(pair.name_position, cause)) };
        }
        let name = pair.name.to_ascii_lowercase();
        let is_taken = keys::is_reserved(&name)
            || names::is_special(&name)
            || names::is_derived(&name)
            || names::is_held_bare(&name)
            || names::is_list(&name)
            || inline::takes(&name)
            || matches!(name.as_str(), "type" | "project");
        let name = if is_taken { format!("x-{name}") } else { name };
        if is_taken {
            let cause = format_args!("a manifest has no value `{}`, so it is only kept, as `{name}`", pair.name);
            self.remarks.push(Fault::at(pair.name_position, cause));
        }
        self.complete.push((name, pair.value.clone()));
        Ok(())
    }
}

fn relation(name: &str, value: &str, comment: &str, own: &Own) -> Result<String, Flaw> {
    let is_companion = matches!(name, "tests" | "examples" | "benchmarks");
    let mut reflects = if is_companion { "config.".to_owned() } else { variable_prefix(&own.name) };
    let rules = Rules {
        own: Some(&own.version),
        reflects: &reflects,
        may_be_vague: name == "requires",
        is_evaluated: name == "depends",
    };
    let read = depends::parse(value, rules)?;
    let Depends { is_build_time, choices } = &read;
    let packages: Vec<_> = choices.iter().flat_map(|choice| &choice.packages).collect();
    if let (true, [only]) = (is_companion, packages.as_slice()) {
        reflects = variable_prefix(&only.name);
        depends::parse(value, Rules { reflects: &reflects, ..Rules::default() })?;
    }
    let is_vague = |choice: &Choice| choice.packages.is_empty() || choice.when.as_deref() == Some("");
    let negotiates = choices.iter().any(|choice| choice.require.is_some() || choice.prefer.is_some());
    let has_tool = *is_build_time && packages.iter().any(|it| matches!(it.name.key().as_str(), "build2" | "bpkg"));
    Err(Flaw::from(match name {
        "depends" if has_tool && packages.len() > 1 => "`build2` and `bpkg` must each stand alone in their value",
        "depends" => return Ok(read.text(&reflects)),
        "requires" if choices.len() > 1 && choices.iter().any(is_vague) => "an alternative lacks its name or condition",
        "requires" if comment.is_empty() && choices.iter().any(is_vague) => {
            "without a name or a condition, it needs a `; comment`"
        }
        _ if name != "requires" && packages.len() > 1 => "expected one package, without a group or alternatives",
        _ if name != "constrains" && negotiates => "only `depends` takes `require` and `prefer`",
        _ => return Ok(read.text(&reflects)),
    }))
}
