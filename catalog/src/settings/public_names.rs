//! The setting `public-names`: needs for these names are meant for their ecosystem's public registry, whatever the
//! archive holds or has held.

use std::collections::BTreeSet;

use jibyard_meta::{PackageName, native::with_upstream_names};
use serde_json::Value;

use super::{Settings, values::list};

const MAX_PATTERN_BYTES: usize = 200;

pub(super) fn patterns(value: &Value) -> Result<BTreeSet<String>, String> {
    let patterns: BTreeSet<_> = list(value)?.iter().map(|pattern| pattern.to_ascii_lowercase()).collect();
    for pattern in &patterns {
        let has_prefix =
            pattern.split_once('-').and_then(|(prefix, _)| jibyard_ecosystems::of_prefix(prefix)).is_some();
        if !has_prefix || pattern.len() > MAX_PATTERN_BYTES || !pattern.bytes().all(|byte| byte.is_ascii_graphic()) {
            let prefixes: Vec<_> =
                jibyard_ecosystems::ALL.iter().map(|it| format!("`{}-`", it.profile().prefix)).collect();
            return Err(format!(
                "`{pattern:.60}` is not a package name with `*` for any part, which starts with one of {}",
                prefixes.join(", ")
            ));
        }
    }
    Ok(patterns)
}

impl Settings {
    /// Whether needs for `name` are meant for the public registry of its ecosystem.
    pub fn is_public(&self, name: &PackageName) -> bool {
        if self.public_names.is_empty() {
            return false;
        }
        let name = plain(&with_upstream_names(name.as_str()));
        self.public_names.iter().any(|pattern| matches(&plain(pattern), &name))
    }

    /// The patterns of [`Settings::public_names`] for the ecosystem with this prefix.
    #[doc(hidden)]
    pub fn public_names_of<'a>(&'a self, prefix: &'a str) -> impl Iterator<Item = &'a str> {
        let patterns = self.public_names.iter().map(String::as_str);
        patterns.filter(move |pattern| pattern.split_once('-').is_some_and(|(own, _)| own == prefix))
    }
}

/// People type a name as its ecosystem spells it, and most hold these separators equal.
fn plain(name: &str) -> String {
    name.to_ascii_lowercase().replace("::", "-").replace(['_', '.'], "-")
}

fn matches(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let Some(inner) = name.strip_prefix(start).and_then(|name| name.strip_suffix(end)) else { return false };
    middle.split('*').try_fold(inner, |left, part| Some(left.split_once(part)?.1)).is_some()
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn a_star_stands_for_any_part() {
        for (pattern, name) in [("a", "a"), ("a*", "a"), ("a*", "abc"), ("*b*d", "abcd"), ("a**c", "ac")] {
            assert!(matches(pattern, name), "{pattern} {name}");
        }
        for (pattern, name) in [("a", "ab"), ("a*a", "a"), ("*b*c*", "acb"), ("b*", "ab")] {
            assert!(!matches(pattern, name), "{pattern} {name}");
        }
    }
}
