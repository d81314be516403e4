//! A package's values for a distribution, such as `debian_12-name`, and how they map versions.

use std::cmp::Reverse;

use fancy_regex::Regex;
use jibyard_meta::Metadata;

/// The distribution that runs here, as `os-release` describes it.
#[derive(Clone, Debug, Default)]
pub(super) struct Distribution {
    id: String,
    version: Vec<u64>,
    /// Those that it derives from, the nearest first.
    like: Vec<String>,
}

/// A `-to-downstream-version` value that cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("the version mapping `{}` {cause}", rule.escape_debug())]
pub(super) struct BadMapping {
    rule: String,
    cause: String,
}

impl Distribution {
    pub(super) fn here() -> Self {
        let mut texts = ["/etc/os-release", "/usr/lib/os-release"].into_iter().map(std::fs::read_to_string);
        Self::read(&texts.find_map(Result::ok).unwrap_or_default())
    }

    fn read(text: &str) -> Self {
        let value = |key: &str| {
            let value = text.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix('='));
            value.unwrap_or_default().trim().trim_matches(['"', '\''])
        };
        Self {
            id: value("ID").to_owned(),
            version: numbers(value("VERSION_ID")).unwrap_or_default(),
            like: value("ID_LIKE").split_whitespace().map(str::to_owned).collect(),
        }
    }

    pub(super) fn is_among(&self, ids: &[&str]) -> bool {
        self.like.iter().chain([&self.id]).any(|id| ids.contains(&id.as_str()))
    }

    /// This distribution as one of the `family` whose base comes first, or just that base if it is none of them.
    pub(super) fn within(&self, family: &[&str]) -> Self {
        let mut own = if self.is_among(family) { self.clone() } else { Self::default() };
        own.like.extend(family.first().map(|base| (*base).to_owned()));
        own
    }

    /// The values whose names have `ending`, in groups: this distribution's, then those of each that it is like.
    /// Within a group, the nearest version of the distribution comes first.
    pub(super) fn values<'a>(&self, packages: &[&'a Metadata], ending: &str) -> Vec<Vec<&'a str>> {
        let own = values_for(packages, ending, &self.id, &self.version);
        let borrowed = self.like.iter().map(|id| values_for(packages, ending, id, &[]));
        [own].into_iter().chain(borrowed).filter(|group| !group.is_empty()).collect()
    }
}

fn values_for<'a>(packages: &[&'a Metadata], ending: &str, id: &str, version: &[u64]) -> Vec<&'a str> {
    let mut found = Vec::new();
    for package in packages {
        for (key, _) in package.fields() {
            let lower = key.to_ascii_lowercase();
            let since = lower.strip_suffix(ending).and_then(|start| first_version(start, id));
            if let Some(since) = since.filter(|since| since.as_slice() <= version) {
                found.extend(package.values(key).into_iter().map(|value| (since.clone(), value)));
            }
        }
    }
    found.sort_by_key(|(since, _)| Reverse(since.clone()));
    found.into_iter().map(|(_, value)| value).collect()
}

/// The version of `id` from which on a value that starts like `debian_12` holds.
fn first_version(start: &str, id: &str) -> Option<Vec<u64>> {
    match start.strip_prefix(id).filter(|_| !id.is_empty())? {
        "" => Some(Vec::new()),
        // It names the packages that an author makes, not the distribution's own.
        "_0" => None,
        rest => numbers(rest.strip_prefix('_')?),
    }
}

/// Without trailing zeros, so that `12` equals `12.0`.
fn numbers(version: &str) -> Option<Vec<u64>> {
    let mut numbers = version.split('.').map(|part| part.parse().ok()).collect::<Option<Vec<u64>>>()?;
    while numbers.pop_if(|last| *last == 0).is_some() {}
    Some(numbers)
}

/// A distribution's `[EPOCH:]UPSTREAM[-REVISION]` in the package's own terms, by the first of `rules` that matches.
pub(super) fn downstream_version(version: &str, rules: &[&str]) -> Result<String, BadMapping> {
    let mut version = version.rsplit_once('-').map_or(version, |(rest, _)| rest);
    loop {
        for rule in rules {
            if let Some(mapped) = substitute(rule, version)? {
                return Ok(mapped);
            }
        }
        // An ending such as `+dfsg` is the distribution's own.
        let Some((shorter, _)) = version.rsplit_once('+') else { break };
        version = shorter;
    }
    let upstream = version.split_once(':').map_or(version, |(_, rest)| rest);
    Ok(upstream.replacen('~', "-", 1))
}

/// Applies `/pattern/replacement/`, if the pattern matches all of `text`.
fn substitute(rule: &str, text: &str) -> Result<Option<String>, BadMapping> {
    let bad = |cause: String| BadMapping { rule: rule.to_owned(), cause };
    let parts: Vec<_> = rule.chars().next().map(|mark| rule.split(mark).collect()).unwrap_or_default();
    let ["", pattern, replacement, ..] = parts[..] else {
        return Err(bad("is not of the form `/pattern/replacement/`".into()));
    };
    let pattern = Regex::new(&format!("^(?:{pattern})$")).map_err(|cause| bad(format!("is not valid: {cause}")))?;
    let Some(groups) = pattern.captures(text).map_err(|cause| bad(format!("fails: {cause}")))? else {
        return Ok(None);
    };

    let mut result = String::new();
    let mut characters = replacement.chars().peekable();
    while let Some(c) = characters.next() {
        match characters.next_if(|next| matches!((c, next), ('\\' | '$', '0'..='9') | ('$', '&'))) {
            Some(next) => {
                let group = groups.get(next.to_digit(10).unwrap_or(0) as usize);
                result += group.map_or("", |group| group.as_str());
            }
            None => result.push(c),
        }
    }
    Ok(Some(result))
}

#[cfg(test)]
mod tests {
    use jibyard_meta::ReadOptions;

    use super::*;

    #[test]
    fn a_version_loses_what_the_distribution_added() {
        for (theirs, rules, ours) in [
            ("1:2.4.1+dfsg+really2-3+b1", &[][..], "2.4.1"),
            ("2.0~rc1-1", &[], "2.0-rc1"),
            ("72.1-3", &[r"/(.*)/\1.0/"], "72.1.0"),
            ("1.1.1n+ds-1", &["/1/9/", r"%(1\.1\.1)[a-z]%$1%"], "1.1.1"),
            ("3:7-1", &["/3:(.)/$1.0.0/"], "7.0.0"),
        ] {
            assert_eq!(downstream_version(theirs, rules).unwrap(), ours);
        }
        for rule in ["$", "/(/1/"] {
            assert!(downstream_version("1", &[rule]).unwrap_err().to_string().contains(rule));
        }
    }

    #[test]
    fn the_nearest_earlier_release_of_the_distribution_is_heard_first() {
        let text = "Name: kiln\nVersion: 0\nDebian-Name: any\nDebian_0-Name: own\nDebian_11-Name: old\n\
                    Debian_13-Name: new\nUbuntu_22.04-Name: jammy\n";
        let package = Metadata::from_meta_info(text.as_bytes(), "META.info", &ReadOptions::default()).unwrap().0;
        let names = |release: &str| Distribution::read(release).values(&[&package], "-name");
        assert_eq!(names("ID=debian\nVERSION_ID=\"12\""), [["old", "any"]]);
        assert_eq!(names("ID=ubuntu\nVERSION_ID=\"24.04\"\nID_LIKE=debian"), [["jammy"], ["any"]]);
        assert_eq!(names("ID=ubuntu\nVERSION_ID=\"20.04\"\nID_LIKE=debian"), [["any"]]);
    }
}
