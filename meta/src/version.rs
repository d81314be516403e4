//! Versions: `[+EPOCH-]UPSTREAM[-PRERELEASE][+REVISION]`.
//!
//! The upstream and pre-release parts are *components* joined by dots. An empty pre-release (`1.2-`) is the
//! *earliest* version of its upstream, and a *stub* is an all-zero upstream without a pre-release.

use std::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
    str::FromStr,
};

use crate::parse::{ParseError, stray_character, written_as_string};

const MAX_VERSION_BYTES: usize = 128;
/// The width to which the canonical form pads an integer component.
const COMPONENT_DIGITS: usize = 16;
/// The width to which the canonical form pads the epoch and the revision.
const COUNTER_DIGITS: usize = 5;

/// A version. It keeps its spelling, and compares and hashes by its canonical form, so `1.2` equals `1.2.0`.
#[derive(Clone)]
pub struct Version {
    /// The spelling, then the canonical form: one allocation, and a comparison is one `memcmp`.
    text: Box<str>,
    spelling_bytes: usize,
}

/// The parts of a version as they were spelled.
#[derive(Clone, Copy)]
pub(crate) struct Parts<'a> {
    pub(crate) epoch: Option<&'a str>,
    pub(crate) upstream: &'a str,
    pub(crate) prerelease: Option<&'a str>,
    pub(crate) revision: Option<&'a str>,
}

impl<'a> Parts<'a> {
    fn split(text: &'a str) -> Self {
        let (epoch, rest) = match text.strip_prefix('+').and_then(|rest| rest.split_once('-')) {
            Some((epoch, rest)) => (Some(epoch), rest),
            None => (None, text),
        };
        let (rest, revision) = split_off(rest, b'+');
        let (upstream, prerelease) = split_off(rest, b'-');
        Self { epoch, upstream, prerelease, revision }
    }

    pub(crate) fn is_stub(&self) -> bool {
        self.prerelease.is_none() && significant(self.upstream).is_empty()
    }
}

impl Version {
    /// Reads a version or an earliest version such as `1.2-`, which may bound a constraint but which no package has.
    pub fn parse_bound(text: &str) -> Result<Self, ParseError> {
        let error = |cause: &str| ParseError::new("version", text, cause);
        if text.len() > MAX_VERSION_BYTES {
            return Err(error(&format!("it is longer than {MAX_VERSION_BYTES} characters")));
        }
        if let Some(stray) = stray_character(text, b".-+") {
            return Err(error(&format!("it holds {stray}"))
                .hint("a version looks like `1.2.3`, `1.2.3-beta.1` or, with a revision, `1.2.3+1`"));
        }
        Self::build(text).map_err(error)
    }

    fn build(text: &str) -> Result<Self, &'static str> {
        let parts = Parts::split(text);
        if parts.upstream.is_empty() {
            return Err(match (text.as_bytes().first(), parts.epoch) {
                (None, _) => "it is empty",
                (Some(b'+'), None) => "a `-` must follow the epoch, as in `+2-1.0`",
                _ => "the upstream part is missing",
            });
        }
        let epoch = parts.epoch.map_or(Some(u16::from(!parts.is_stub())), counter);
        let epoch = epoch.ok_or("the epoch must be a number from 0 to 65535")?;
        let revision = parts.revision.map_or(Some(0), counter);
        let revision = revision.ok_or("the revision, after the `+`, must be a number from 0 to 65535")?;
        check_components(parts.upstream)?;
        let (upstream, prerelease) = (significant(parts.upstream), parts.prerelease.map_or("~", significant));
        match parts.prerelease {
            Some("") if parts.revision.is_some() => return Err("an empty pre-release takes no revision"),
            Some("") if epoch == 0 && upstream.is_empty() => return Err("the least possible version is reserved"),
            Some("") | None => {}
            Some(prerelease) => check_components(prerelease)?,
        }

        // The separators sort below `.` and all that a component holds, so a part that ends first is the lesser.
        let size = text.len() + padded_len(upstream) + padded_len(prerelease) + 2 * COUNTER_DIGITS + 3;
        let mut both = String::with_capacity(size);
        both.push_str(text);
        push_counter(&mut both, epoch);
        for part in [upstream, prerelease] {
            both.push('-');
            push_padded(&mut both, part);
        }
        both.push('+');
        push_counter(&mut both, revision);
        both[text.len()..].make_ascii_lowercase();
        Ok(Self { text: both.into(), spelling_bytes: text.len() })
    }

    /// The version as it was spelled.
    pub fn as_str(&self) -> &str {
        &self.text[..self.spelling_bytes]
    }

    /// ASCII text that is the same for equal versions, and whose byte order is the order of versions.
    fn canonical(&self) -> &str {
        &self.text[self.spelling_bytes..]
    }

    /// Whether there is a pre-release part, as in `1.2-beta`.
    pub fn is_prerelease(&self) -> bool {
        !self.canonical_without_revision().ends_with("~+")
    }

    pub(crate) fn canonical_without_revision(&self) -> &str {
        &self.text[self.spelling_bytes..self.text.len() - COUNTER_DIGITS]
    }

    pub(crate) fn is_earliest(&self) -> bool {
        self.as_str().ends_with('-')
    }

    /// Whether a revision is spelled out, even `+0`.
    pub(crate) fn has_revision(&self) -> bool {
        self.as_str().bytes().skip(1).any(|byte| byte == b'+')
    }

    pub(crate) fn without_revision(&self) -> Result<Self, ParseError> {
        match self.as_str().rsplit_once('+') {
            Some((rest, _)) if !rest.is_empty() => rest.parse(),
            _ => Ok(self.clone()),
        }
    }

    pub(crate) fn parts(&self) -> Parts<'_> {
        Parts::split(self.as_str())
    }
}

fn split_off(text: &str, separator: u8) -> (&str, Option<&str>) {
    match text.bytes().position(|byte| byte == separator) {
        Some(at) => (&text[..at], Some(&text[at + 1..])),
        None => (text, None),
    }
}

fn components(part: &str) -> impl Iterator<Item = &str> {
    part.split(['.'])
}

fn is_integer(component: &str) -> bool {
    !component.is_empty() && component.bytes().all(|byte| byte.is_ascii_digit())
}

fn counter(text: &str) -> Option<u16> {
    text.parse().ok().filter(|_| is_integer(text))
}

fn check_components(part: &str) -> Result<(), &'static str> {
    components(part).try_for_each(|component| match component {
        "" => Err("a `.` must stand between two components"),
        _ if component.contains('-') => Err("it has a second `-`; join the parts of a pre-release with `.`"),
        _ if component.len() > COMPONENT_DIGITS && is_integer(component) => Err("a number has more than 16 digits"),
        _ => Ok(()),
    })
}

/// `part` without its trailing all-zero components.
fn significant(part: &str) -> &str {
    let Some(last) = part.bytes().rposition(|byte| !matches!(byte, b'0' | b'.')) else { return "" };
    &part[..last + split_off(&part[last..], b'.').0.len()]
}

fn padding(component: &str) -> usize {
    if is_integer(component) { COMPONENT_DIGITS.saturating_sub(component.len()) } else { 0 }
}

fn padded_len(part: &str) -> usize {
    part.len() + components(part).map(padding).sum::<usize>()
}

fn push_padded(out: &mut String, part: &str) {
    for (index, component) in components(part).enumerate() {
        if index > 0 {
            out.push('.');
        }
        out.push_str(&"0000000000000000"[..padding(component)]);
        out.push_str(component);
    }
}

fn push_counter(out: &mut String, value: u16) {
    out.extend([10_000, 1000, 100, 10, 1].map(|unit| char::from(b'0' + (value / unit % 10) as u8)));
}

impl FromStr for Version {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let version = Self::parse_bound(text)?;
        if version.is_earliest() {
            return Err(ParseError::new("version", text, "only the bound of a constraint may end with `-`"));
        }
        Ok(version)
    }
}

impl PartialEq for Version {
    fn eq(&self, other: &Self) -> bool {
        self.canonical() == other.canonical()
    }
}

impl Eq for Version {}

impl Ord for Version {
    fn cmp(&self, other: &Self) -> Ordering {
        self.canonical().cmp(other.canonical())
    }
}

impl PartialOrd for Version {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Version {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.canonical().hash(state);
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

written_as_string!(Version, "a version");

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::read;

    #[test]
    fn the_canonical_form_is_stable() {
        assert_eq!(read::<Version>("7.0").canonical(), "00001-0000000000000007-~+00000");
        assert_eq!(read::<Version>("+2-7.X-Rc.3+4").canonical(), "00002-0000000000000007.x-rc.0000000000000003+00004");
        assert_eq!(Version::parse_bound("7-").unwrap().canonical(), "00001-0000000000000007-+00000");
        assert_eq!(read::<Version>("0+2").canonical(), "00000--~+00002");
    }
}
