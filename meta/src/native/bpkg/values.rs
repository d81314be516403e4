//! The rules of single values. Each function gives the value as a complete manifest holds it.

use super::source::Flaw;
use crate::{PackageName, Version, parse::quote};

pub(super) const SNAPSHOT_HINT: &str = "\nhint: pass `--version`, with a serial number in place of the `z`";
const MAX_TERMS: usize = 5;

const LICENSE_ALIASES: [(&str, &str); 17] = [
    ("BSD2", "BSD-2-Clause"),
    ("BSD3", "BSD-3-Clause"),
    ("BSD4", "BSD-4-Clause"),
    ("GPLv2", "GPL-2.0-only"),
    ("GPLv3", "GPL-3.0-only"),
    ("LGPLv2", "LGPL-2.0-only"),
    ("LGPLv2.1", "LGPL-2.1-only"),
    ("LGPLv3", "LGPL-3.0-only"),
    ("AGPLv3", "AGPL-3.0-only"),
    ("ASLv1", "Apache-1.0"),
    ("ASLv1.1", "Apache-1.1"),
    ("ASLv2", "Apache-2.0"),
    ("MPLv2", "MPL-2.0"),
    ("public domain", "other: public domain"),
    ("available source", "other: available source"),
    ("proprietary", "other: proprietary"),
    ("TODO", "other: TODO"),
];

type Checked = Result<String, Flaw>;

/// Whether the version ends with `a.N.z` or `b.N.z`, where `z` stands for a commit that is not known yet.
pub(super) fn is_open_snapshot(version: &Version) -> bool {
    let components: Vec<_> = version.parts().prerelease.unwrap_or_default().split('.').collect();
    matches!(components[..], ["a" | "b", _, "z"])
}

/// The first snapshot that an open one could be. `^$` and `~$` mean the same for all of them.
pub(super) fn first_snapshot(version: &Version) -> Option<Version> {
    is_open_snapshot(version).then(|| version.as_str().replacen(".z", ".1", 1).parse().ok())?
}

pub(super) fn filled(value: &str) -> Checked {
    if value.trim().is_empty() { Err("the value is empty".into()) } else { Ok(value.trim().to_owned()) }
}

/// Checks each item between commas.
fn items(value: &str, check: impl Fn(&str) -> Checked) -> Result<Vec<String>, Flaw> {
    filled(value)?;
    let mut start = 0;
    let item = |item: &str| {
        let at = start + item.len() - item.trim_start().len();
        start += item.len() + 1;
        let checked = if item.trim().is_empty() { Err("an item is empty".into()) } else { check(item.trim()) };
        checked.map_err(|flaw| Flaw { at, ..flaw })
    };
    value.split(',').map(item).collect()
}

pub(super) fn license(value: &str) -> Checked {
    let name = |name: &str| match name.split_once(':') {
        Some(("other", rest)) => Ok(format!("other: {}", filled(rest)?)),
        // SPDX has colons of its own, in references to other documents.
        Some((scheme, _)) if !scheme.contains("DocumentRef-") => {
            Err(format!("unknown scheme {}\nhint: write an SPDX expression, or `other: NAME`", quote(scheme)).into())
        }
        _ => Ok(LICENSE_ALIASES.iter().find(|(old, _)| old.eq_ignore_ascii_case(name)).map_or(name, |it| it.1).into()),
    };
    Ok(items(value, name)?.join(", "))
}

pub(super) fn kind(value: &str) -> Checked {
    Ok(items(value, filled)?.join(","))
}

pub(super) fn default_kind(name: &PackageName) -> &'static str {
    if name.key().strip_prefix("lib").is_some_and(|rest| !rest.is_empty()) { "lib" } else { "exe" }
}

pub(super) fn language(value: &str) -> Checked {
    // bpkg keeps what follows a comma for later use.
    let value = value.split(',').next().unwrap_or_default();
    let (language, mark) = value.split_once('=').map_or((value, None), |(language, mark)| (language, Some(mark)));
    let name = filled(language)?.to_lowercase();
    match mark.map(str::trim) {
        _ if name.contains(' ') => Err("expected one language\nhint: give each its own `language` value".into()),
        None => Ok(name),
        Some("impl") => Ok(name + "=impl"),
        Some(other) => Err(Flaw { at: language.len() + 1, cause: format!("expected `impl`, found {}", quote(other)) }),
    }
}

pub(super) fn default_language(name: &PackageName) -> String {
    name.key().rsplit_once('.').map_or("cc", |(_, extension)| extension).to_owned()
}

pub(super) fn priority(value: &str) -> Checked {
    match value {
        "low" | "medium" | "high" | "security" => Ok(value.to_owned()),
        _ => Err(format!("expected `low`, `medium`, `high` or `security`, found {}", quote(value)).into()),
    }
}

pub(super) fn topics(value: &str) -> Checked {
    at_most_five(&items(value, filled)?, ", ")
}

pub(super) fn keywords(value: &str) -> Checked {
    at_most_five(&filled(value)?.split_whitespace().map(str::to_owned).collect::<Vec<_>>(), " ")
}

/// The old form of `keywords`.
pub(super) fn tags(value: &str) -> Checked {
    Ok(items(value, filled)?
        .iter()
        .flat_map(|tag| tag.split_whitespace())
        .take(MAX_TERMS)
        .collect::<Vec<_>>()
        .join(" "))
}

fn at_most_five(terms: &[String], between: &str) -> Checked {
    match terms.len() {
        ..=MAX_TERMS => Ok(terms.join(between)),
        count => Err(format!("there are {count}, and the limit is {MAX_TERMS}").into()),
    }
}

pub(super) fn url(value: &str) -> Checked {
    let is_scheme = |scheme: &str| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
            && !scheme.eq_ignore_ascii_case("file")
    };
    match value.split_once("://") {
        Some((scheme, rest)) if is_scheme(scheme) && rest.starts_with(|c| !"/?#".contains(c)) => filled(value),
        _ => Err(format!("{} is not a URL with a host, such as `https://example.org`", quote(value)).into()),
    }
}

pub(super) fn text_type(value: &str) -> Checked {
    let tight = value.replace([' ', '\t'], "").to_ascii_lowercase();
    Ok(match tight.as_str() {
        "text/plain" => tight,
        "text/markdown" | "text/markdown;variant=gfm" => "text/markdown;variant=GFM".into(),
        "text/markdown;variant=commonmark" => "text/markdown;variant=CommonMark".into(),
        _ if tight.strip_prefix("text/").is_some_and(|rest| !rest.is_empty()) => value.to_owned(),
        _ => return Err(format!("{} is not a type of text, such as `text/plain`", quote(value)).into()),
    })
}

pub(super) fn is_known_text_type(value: &str) -> bool {
    let known = ["text/plain", "text/markdown;variant=GFM", "text/markdown;variant=CommonMark"];
    text_type(value).is_ok_and(|kind| known.contains(&kind.as_str()))
}

pub(super) fn is_substitution(value: &str) -> bool {
    value.chars().next().is_some_and(|mark| value.matches(mark).count() >= 3)
}

/// A value that maps the package to those of a system's distribution, or `None` if `name` is not that of one.
pub(super) fn distribution(name: &str, value: &str, own: &Version) -> Option<Checked> {
    let endings = ["-to-downstream-version", "-version", "-name"];
    let (system, ending) = endings.into_iter().find_map(|ending| Some((name.strip_suffix(ending)?, ending)))?;
    Some(match ending {
        _ if system.is_empty() || system.contains('-') => {
            Err(format!("a name that ends with `{ending}` starts with a distribution's name, which has no `-`").into())
        }
        "-version" if value == "$" => Ok(own.parts().upstream.to_owned()),
        "-to-downstream-version" if value != "$" && !is_substitution(value) => {
            Err("expected `/pattern/replacement/`".into())
        }
        _ => filled(value),
    })
}
