//! What bpkg refuses in a manifest, although we can make sense of it.
//!
//! An author's folder is refused as bpkg would. A release or a list only gets a warning, since it may be stored
//! already and can no longer be mended.

use std::collections::HashSet;

use super::{
    check::Checker,
    depends::{self, Rules},
    inline::buildfile,
    names::TEXTS,
    values,
};
use crate::{
    MetaError, Version,
    builds::{build_rule, is_email},
    manifest::{Manifest, Pair, split_comment},
    parse::quote,
    problem::Fault,
};

impl Checker<'_> {
    pub(super) fn hold_to_bpkg(&mut self, manifest: &Manifest, own: &Version) -> Result<(), MetaError> {
        let mut rules = Strictness { own, configurations: configurations(manifest), earlier: Earlier::default() };
        for pair in &manifest.pairs {
            if let Some(doubt) = doubt(pair) {
                self.remarks.push(Fault::at(pair.value_position, format_args!("{}: {doubt}", pair.name)));
            }

            let Some(cause) = rules.objection(pair) else { continue };
            let fault = Fault::at(pair.name_position, format_args!("{}: {cause}", pair.name));
            if self.files.is_some() && !self.options.is_release {
                return Err(fault.error(self.source.origin()));
            }
            self.remarks.push(fault);
        }
        Ok(())
    }
}

/// What bpkg reads, but makes less of than the author may think.
fn doubt(pair: &Pair) -> Option<&'static str> {
    let name = pair.name.as_str();
    if name == "language" && pair.value.contains(',') {
        return Some("what follows the comma is passed over\nhint: give each language its own `language` value");
    }
    if name.ends_with("-to-downstream-version") && !values::is_substitution(&pair.value) {
        return Some("expected `/pattern/replacement/`, so no version can be mapped with this");
    }
    if is_text_type(name) && !values::is_known_text_type(&pair.value) {
        return Some("bpkg takes this type only with `--ignore-unknown`");
    }
    None
}

fn is_text_type(name: &str) -> bool {
    name.strip_suffix("-type").is_some_and(|text| TEXTS.contains(&text))
}

/// The package configurations that have more than an address, each with its dash.
fn configurations(manifest: &Manifest) -> HashSet<&str> {
    let rules = manifest.pairs.iter().filter_map(|pair| build_rule(&pair.name));
    rules.filter(|(_, rule)| !is_email(rule)).map(|(configuration, _)| configuration).chain(["default-"]).collect()
}

struct Strictness<'a> {
    own: &'a Version,
    configurations: HashSet<&'a str>,
    earlier: Earlier<'a>,
}

/// What the values above have said.
#[derive(Default)]
struct Earlier<'a> {
    has_constrains: bool,
    /// Each with the name of its value.
    bot_keys: HashSet<(&'a str, &'a str)>,
    buildfiles: HashSet<String>,
}

impl<'a> Strictness<'a> {
    fn objection(&mut self, pair: &'a Pair) -> Option<String> {
        let name = pair.name.as_str();
        match (name, build_rule(name)) {
            ("depends" | "constrains" | "tests" | "examples" | "benchmarks", _) => self.relation(pair),
            (_, Some((_, "build-bot"))) => {
                let is_new = self.earlier.bot_keys.insert((name, pair.value.trim()));
                (!is_new).then(|| "this key is given twice".into())
            }
            (_, Some((configuration, rule))) if is_email(rule) && !self.configurations.contains(configuration) => {
                Some(format!("there is no such package configuration\nhint: add `{configuration}build-config`"))
            }
            _ if is_text_type(name) => {
                let has_bare_parameter = pair.value.split(';').skip(1).any(|parameter| !parameter.contains('='));
                has_bare_parameter.then(|| "expected `name=value` after the `;`".into())
            }
            ("build-file", _) => {
                let path = split_comment(&pair.value).0;
                match buildfile(path.trim_start_matches("./"), '.')? {
                    ("bootstrap" | "root", _) => {
                        Some(format!("{} is always taken in\nhint: remove this", quote(&path)))
                    }
                    (stem, _) => self.buildfile(stem),
                }
            }
            _ if buildfile(name, '.').is_some() => {
                Some("the value that holds `NAME.build` is called `NAME-build`".into())
            }
            _ => self.buildfile(buildfile(name, '-')?.0),
        }
    }

    fn relation(&mut self, pair: &Pair) -> Option<String> {
        let name = pair.name.as_str();
        self.earlier.has_constrains |= name == "constrains";
        if name == "depends" && self.earlier.has_constrains {
            return Some("every `depends` must come before the first `constrains`".into());
        }

        let value = split_comment(&pair.value).0;
        let first_line = value.trim().lines().next().unwrap_or_default();
        if !matches!(name, "depends" | "constrains") && first_line.trim() == "*" {
            return Some("the package's name must follow the `*` on its line".into());
        }

        let read = depends::parse(&value, Rules::default()).ok()?;
        for package in read.choices.iter().flat_map(|choice| &choice.packages) {
            if package.name.as_str().len() < 2 {
                return Some(format!("the name `{}` is too short: bpkg asks for two characters", package.name));
            }
            let constraint = package.constraint.as_ref().map(ToString::to_string).unwrap_or_default();
            if matches!(constraint.as_str(), "^$" | "~$") && !is_standard(self.own) {
                return Some(format!(
                    "`{constraint}` needs a version such as `1.2.3` or `1.2.3-b.1`, not `{}`\nhint: write a range",
                    self.own
                ));
            }
        }
        None
    }

    fn buildfile(&mut self, stem: &str) -> Option<String> {
        if stem.contains('\\') || stem.split('/').any(|part| matches!(part, "" | "..")) {
            return Some("expected the path of a file inside the `build` folder, with `/` between its parts".into());
        }
        let is_new = self.earlier.buildfiles.insert(stem.to_owned());
        (!is_new).then(|| format!("the buildfile {} is given twice", quote(stem)))
    }
}

/// Whether `version` has three numbers, and is a release, an alpha or a beta.
fn is_standard(version: &Version) -> bool {
    let parts = version.parts();
    let is_staged = |prerelease: &str| prerelease.starts_with("a.") || prerelease.starts_with("b.");
    parts.upstream.split('.').count() == 3 && parts.prerelease.is_none_or(is_staged)
}
