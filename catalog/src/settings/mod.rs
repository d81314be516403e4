//! An archive's settings. They are stored in the catalog's head, and so are signed.

mod companion;
mod ownership;
mod public_names;
mod values;

use std::collections::{BTreeMap, BTreeSet};

use jibyard_meta::Authority;
use jibyard_signer::PublicKey;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

pub use self::companion::Companion;
use self::values::{base_url, depth, expiry, facet_keys, file_text, outputs, prose};
use crate::{Period, facets};

const KEYS: [&str; 15] = [
    "title",
    "description",
    "base-url",
    "facets",
    "facet-depth",
    "without",
    "expires",
    "root-expires",
    "complements",
    "prerequisites",
    "authorities",
    "names",
    "auth-required",
    "public-names",
    "policy",
];

/// What a maintainer has chosen for an archive.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Settings {
    /// What the archive is called.
    pub title: Option<String>,
    /// What it holds.
    pub description: Option<String>,
    /// Its public address, without a final slash.
    pub base_url: Option<String>,
    /// The keys by which `dists/` is laid out.
    pub facets: Vec<String>,
    /// How many facets an index combines at most. `None` is all of them.
    pub facet_depth: Option<usize>,
    /// The outputs that are switched off.
    pub without: BTreeSet<String>,
    /// How long a signed generation is valid.
    pub expires: Period,
    /// How long a root is valid.
    pub root_expires: Period,
    /// Archives that clients read as if they were part of this one.
    pub complements: Vec<Companion>,
    /// Archives that supply dependencies of this one's packages.
    pub prerequisites: Vec<Companion>,
    /// The authorities that only their maintainers may claim, with those maintainers' keys.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub authorities: BTreeMap<Authority, BTreeSet<PublicKey>>,
    /// Patterns of names, with `*` and `?`, and the only authorities that may publish or provide those names.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub names: BTreeMap<String, BTreeSet<Authority>>,
    /// Whether its host wants credentials, which some clients must be told.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub auth_required: bool,
    /// Patterns of names, with `*`, that are meant to come from their ecosystem's public registry.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub public_names: BTreeSet<String>,
    /// The text of a policy file, which clients may subscribe to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub policy: Option<String>,
    /// What a later version has set.
    #[serde(flatten)]
    unknown: Map<String, Value>,
}

/// A setting that does not exist, or a value that it cannot take.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SettingError {
    /// There is no such setting.
    #[error("there is no setting `{0:.60}`\nhint: the settings are {keys}", keys = KEYS.join(", "))]
    Unknown(String),
    /// The value is of no use.
    #[error("cannot set `{key}`: {cause}")]
    Invalid { key: String, cause: String },
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            title: None,
            description: None,
            base_url: None,
            facets: ["author", "language", facets::MODULE].map(str::to_owned).into(),
            facet_depth: None,
            without: BTreeSet::new(),
            expires: Period::days(365),
            root_expires: Period::days(3650),
            complements: Vec::new(),
            prerequisites: Vec::new(),
            authorities: BTreeMap::new(),
            names: BTreeMap::new(),
            auth_required: false,
            public_names: BTreeSet::new(),
            policy: None,
            unknown: Map::new(),
        }
    }
}

impl Settings {
    /// A setting's name as it is stored, however it was typed. An entry's name, after the first dot, stays as it is.
    pub fn normal_key(key: &str) -> String {
        let (setting, entry) = key.trim().split_at(key.trim().find('.').unwrap_or(key.trim().len()));
        setting.to_ascii_lowercase().replace('_', "-") + entry
    }

    /// How many facets an index combines at most.
    pub fn depth(&self) -> usize {
        self.facet_depth.unwrap_or(usize::MAX).min(self.facets.len())
    }

    /// A setting that this version does not know, and so could not honour in a change.
    pub fn unknown_key(&self) -> Option<&str> {
        self.unknown.keys().next().map(String::as_str)
    }

    /// Every setting, in the form that [`Settings::set`] takes.
    pub fn to_fields(&self) -> Map<String, Value> {
        let Ok(Value::Object(mut fields)) = serde_json::to_value(self) else { return Map::new() };
        fields.insert("facet-depth".into(), self.facet_depth.map_or_else(|| "full".into(), Value::from));
        for map in ["authorities", "names"] {
            let entries = fields.shift_remove(map).unwrap_or_default();
            fields.insert(map.into(), entries);
        }
        fields.shift_remove("auth-required");
        fields.insert("auth-required".into(), self.auth_required.into());
        fields.shift_remove("public-names");
        fields.insert("public-names".into(), self.public_names.iter().cloned().collect());
        fields.shift_remove("policy");
        fields.insert("policy".into(), self.policy.clone().into());
        fields
    }

    /// One setting, or one entry of a map, in the form that [`Settings::set`] takes.
    pub fn get(&self, key: &str) -> Result<Value, SettingError> {
        Self::default().set(key, &Value::Null)?;
        let (key, fields) = (Self::normal_key(key), self.to_fields());
        let Some((map, entry)) = key.split_once('.') else { return Ok(fields.get(&key).cloned().unwrap_or_default()) };
        let mut entries = fields.get(map).and_then(Value::as_object).into_iter().flatten();
        let found = entries.find(|(name, _)| name.eq_ignore_ascii_case(&entry.replace(':', "+")));
        Ok(found.map(|(_, value)| value.clone()).unwrap_or_default())
    }

    /// Changes one setting or, as `names.PATTERN`, one entry of a map. A list may be given as text with commas, and
    /// `null` restores the default.
    pub fn set(&mut self, key: &str, value: &Value) -> Result<(), SettingError> {
        let key = Self::normal_key(key);
        let default = Self::default();
        let value = (!value.is_null()).then_some(value);
        let result = match key.as_str() {
            "title" => assign(&mut self.title, value.map(|value| prose(value, "")), None),
            "description" => assign(&mut self.description, value.map(|value| prose(value, "\n\t")), None),
            "base-url" => assign(&mut self.base_url, value.map(base_url), None),
            "facets" => assign(&mut self.facets, value.map(facet_keys), default.facets),
            "facet-depth" => assign(&mut self.facet_depth, value.map(depth), None),
            "without" => assign(&mut self.without, value.map(outputs), default.without),
            "expires" => assign(&mut self.expires, value.map(expiry), default.expires),
            "root-expires" => assign(&mut self.root_expires, value.map(expiry), default.root_expires),
            "complements" => assign(&mut self.complements, value.map(companion::companions), Vec::new()),
            "prerequisites" => assign(&mut self.prerequisites, value.map(companion::companions), Vec::new()),
            "authorities" => assign(&mut self.authorities, value.map(ownership::authorities), default.authorities),
            "names" => assign(&mut self.names, value.map(ownership::names), default.names),
            "auth-required" => assign(&mut self.auth_required, value.map(switch), false),
            "public-names" => assign(&mut self.public_names, value.map(public_names::patterns), BTreeSet::new()),
            "policy" => assign(&mut self.policy, value.map(file_text), None),
            _ => match key.split_once('.') {
                Some(("authorities", name)) => ownership::set_authority(&mut self.authorities, name, value),
                Some(("names", pattern)) => ownership::set_name(&mut self.names, pattern, value),
                _ => return Err(SettingError::Unknown(key)),
            },
        };
        result.map_err(|cause| SettingError::Invalid { key, cause })
    }
}

fn assign<T>(setting: &mut T, value: Option<Result<T, String>>, default: T) -> Result<(), String> {
    *setting = value.unwrap_or(Ok(default))?;
    Ok(())
}

fn switch(value: &Value) -> Result<bool, String> {
    let parsed = value.as_bool().or_else(|| value.as_str()?.trim().to_ascii_lowercase().parse().ok());
    parsed.ok_or_else(|| "it must be true or false".into())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn what_is_shown_can_be_set_again() {
        let mut settings = Settings::default();
        for (key, value) in
            [("Base_URL", "https://a.test/x/"), ("facets", "Tags, name,tags"), ("expires", "2w"), ("names.a_*", "x:y")]
        {
            settings.set(key, &value.into()).unwrap();
        }
        assert_eq!(settings.base_url.as_deref(), Some("https://a.test/x"));
        assert_eq!(settings.facets, ["tags", "module"]);
        let mut again = Settings::default();
        settings.to_fields().iter().for_each(|(key, value)| again.set(key, value).unwrap());
        assert_eq!(again, settings);
        assert!(settings.to_fields().keys().eq(KEYS));
    }

    #[test]
    fn useless_values_are_refused_by_name() {
        for (key, value) in [
            ("title", json!("a\u{1b}b")),
            ("base-url", json!("https://me:secret@a.test")),
            ("facets", json!("../x")),
            ("facet-depth", json!("-1")),
            ("without", json!(["index"])),
            ("expires", json!("0")),
            ("authorities", json!("cpan+KANE")),
            ("authorities", json!({"cpan+KANE": null})),
            ("authorities.cpan+KANE", json!("ssh-ed25519 AAAA")),
            ("names.a/*", json!("local")),
            ("names", json!({"a*": "x", "A*": "y"})),
            ("complements", json!("../other")),
            ("prerequisites", json!(format!("/etc sha256:{}", "0".repeat(64)))),
            ("auth-required", json!("maybe")),
            ("colour", json!("red")),
        ] {
            assert!(Settings::default().set(key, &value).unwrap_err().to_string().contains(key), "{key}");
        }
    }
}
