//! The tags in a wheel's file name, which say where it runs (PEP 425).

use std::fmt;

use super::WHEEL_ENDING;

pub(super) const ANY_PLATFORM: &str = "any";
pub(super) const NO_ABI: &str = "none";

/// The glibc that each of the names from before PEP 600 stands for.
const OLD_MANYLINUX: [(&str, (u32, u32)); 3] =
    [("manylinux1", (2, 5)), ("manylinux2010", (2, 12)), ("manylinux2014", (2, 17))];

/// `[BUILD-]PYTHON-ABI-PLATFORM`. Each of the last three is a set, joined by dots.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a> {
    pub(super) build: Option<&'a str>,
    pub(super) pythons: &'a str,
    pub(super) abis: &'a str,
    pub(super) platforms: &'a str,
}

impl<'a> Tags<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let parts: Vec<_> = text.split('-').collect();
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
        if parts.iter().any(|part| part.is_empty() || !part.chars().all(is_plain)) {
            return None;
        }
        let has_build = text.starts_with(|c: char| c.is_ascii_digit());
        match parts[..] {
            [pythons, abis, platforms] if !has_build => Some(Self { build: None, pythons, abis, platforms }),
            [build, pythons, abis, platforms] if has_build => {
                Some(Self { build: Some(build), pythons, abis, platforms })
            }
            _ => None,
        }
    }

    /// Those of a published file, unless it is an sdist.
    pub(super) fn of_file(file_name: &'a str) -> Option<Self> {
        let stem = file_name.strip_suffix(WHEEL_ENDING)?;
        Self::parse(stem.splitn(3, '-').nth(2)?)
    }
}

impl fmt::Display for Tags<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(build) = self.build {
            write!(f, "{build}-")?;
        }
        write!(f, "{}-{}-{}", self.pythons, self.abis, self.platforms)
    }
}

/// A Python tag, such as `cp311` or `py3`.
pub(super) struct PythonTag<'a> {
    pub(super) implementation: &'a str,
    pub(super) major: u32,
    pub(super) minor: Option<u32>,
}

impl<'a> PythonTag<'a> {
    pub(super) fn parse(tag: &'a str) -> Option<Self> {
        let (implementation, digits) = tag.split_at(tag.find(|c: char| c.is_ascii_digit())?);
        let (major, minor) = digits.split_at(1);
        let minor = if minor.is_empty() { None } else { Some(minor.parse().ok()?) };
        Some(Self { implementation, major: major.parse().ok()?, minor })
    }

    pub(super) fn is_generic(&self) -> bool {
        self.implementation == "py"
    }
}

/// A platform tag that names the oldest system on which it runs, such as `manylinux_2_17_x86_64`.
pub(super) struct PlatformTag<'a> {
    pub(super) family: &'a str,
    pub(super) version: (u32, u32),
    pub(super) processor: &'a str,
}

impl<'a> PlatformTag<'a> {
    pub(super) fn parse(tag: &'a str) -> Option<Self> {
        let (family, rest) = tag.split_once('_')?;
        if let Some((_, version)) = OLD_MANYLINUX.iter().find(|(name, _)| *name == family) {
            return Some(Self { family: "manylinux", version: *version, processor: rest });
        }
        let (major, rest) = rest.split_once('_')?;
        let (minor, processor) = rest.split_once('_')?;
        Some(Self { family, version: (major.parse().ok()?, minor.parse().ok()?), processor })
    }
}

/// Of the files of one version that fit a machine, pip takes the most specific, and an sdist last. As all of them fit,
/// the one that asks for the most is the most specific, so the order needs no machine.
pub(super) fn preference(file_name: &str) -> Vec<u32> {
    let Some(tags) = Tags::of_file(file_name) else { return Vec::new() };
    let mut preference = vec![u32::from(tags.platforms != ANY_PLATFORM)];
    preference.extend(tags.pythons.split('.').map(python_preference).max().unwrap_or_default());
    preference.extend(tags.abis.split('.').map(abi_preference).max());
    preference.extend(tags.platforms.split('.').map(platform_preference).max().unwrap_or_default());

    // A build tag is a number, then any text.
    if let Some(build) = tags.build {
        let text = build.trim_start_matches(|c: char| c.is_ascii_digit());
        preference.push(build[..build.len() - text.len()].parse().unwrap_or(u32::MAX));
        preference.extend(text.bytes().map(u32::from));
    }
    preference
}

fn python_preference(tag: &str) -> [u32; 3] {
    let Some(tag) = PythonTag::parse(tag) else { return [0; 3] };
    // pip puts `py3` above every `py3N` but the running one.
    [u32::from(!tag.is_generic()), tag.major, tag.minor.unwrap_or(u32::MAX)]
}

fn abi_preference(tag: &str) -> u32 {
    match tag {
        NO_ABI => 0,
        "abi3" | "abi3t" => 1,
        _ => 2,
    }
}

fn platform_preference(tag: &str) -> [u32; 3] {
    let Some(tag) = PlatformTag::parse(tag) else {
        // It was built for this very kind of system, as `linux_x86_64` is.
        return [u32::MAX; 3];
    };
    let is_for_one_processor = !["universal", "intel", "fat"].iter().any(|several| tag.processor.starts_with(several));
    [tag.version.0, tag.version.1, u32::from(is_for_one_processor)]
}
