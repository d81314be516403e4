//! The places of Python's versions among ours.
//!
//! `1.0.post1` must lie above `1.0` and below `1.0.0.0.1`, however many zeros that has. So release numbers come in
//! groups of four, and what follows a full group is told apart by a word: `local` < `post` < `x`, which starts the
//! next group. In a pre-release, `dev` < `final` < `post` do the same job.

use jibyard_ecosystems::python::{Number, Pep440, Segment};

use crate::{Version, native::encoding::shortened, parse::quote};

const GROUP: usize = 4;
/// The most digits that one of our numbers has.
const MAX_DIGITS: usize = 16;
/// A longer number becomes a word, which lies above all numbers: this letter, its length in three digits, and itself.
const LONG_NUMBER: char = 'z';
/// Lies above any release number, and stands before an epoch that is too great for ours.
const GREAT_EPOCH: &str = "zz";

/// The version of a release. Any valid one gets one.
pub(super) fn of_release(version: &Pep440) -> Result<Version, String> {
    let spelling = spell(version, None);
    if let Ok(ours) = Version::parse_bound(&spelling) {
        return Ok(ours);
    }
    let short = shortened(&spelling);
    let ours = checked(version, &short)?;
    if ours.is_prerelease() == version.is_prerelease() { Ok(ours) } else { checked(version, &format!("{short}-pre")) }
}

/// The bound at `version`.
pub(super) fn at(version: &Pep440) -> Result<Version, String> {
    checked(version, &spell(version, None))
}

/// The bound below `version` and, if that is no pre-release itself, below its pre-releases.
pub(super) fn earliest(version: &Pep440) -> Result<Version, String> {
    let mark = if version.is_prerelease() { "" } else { "-" };
    checked(version, &(spell(version, None) + mark))
}

/// The bound just above `version`.
pub(super) fn just_above(version: &Pep440) -> Result<Version, String> {
    checked(version, &spell(version, Some("a")))
}

/// The bound above `version` and, if that is no local version itself, above its local versions.
pub(super) fn above_locals(version: &Pep440) -> Result<Version, String> {
    if version.local.is_empty() { checked(version, &spell(version, Some("locals"))) } else { just_above(version) }
}

/// The bound above `version`, its local versions and its post-releases.
pub(super) fn above_posts(version: &Pep440) -> Result<Version, String> {
    if version.post.is_some() || version.dev.is_some() {
        return above_locals(version);
    }
    match version.pre {
        None => checked(version, &spell(version, Some("posts"))),
        Some(_) => checked(version, &spell(version, None).replace("final", "posts")),
    }
}

/// The version that one of our bounds was made from, and whether the bound lies above it.
pub(super) fn source_of(bound: &Version) -> Option<(Pep440, bool)> {
    let version = guess_source(bound.as_str())?;
    let gives = |make: fn(&Pep440) -> Result<Version, String>| make(&version).as_ref() == Ok(bound);
    if gives(at) || gives(earliest) {
        return Some((version, false));
    }
    let is_above = gives(above_locals) || gives(above_posts) || gives(just_above);
    is_above.then_some((version, true))
}

/// Undoes [`spell`], if `bound` came from there.
fn guess_source(bound: &str) -> Option<Pep440> {
    let (epoch, text) = match bound.strip_prefix('+').and_then(|rest| rest.split_once('-')) {
        Some((epoch, text)) => (epoch.parse::<u64>().ok()?.checked_sub(1)?, text),
        None => (0, bound),
    };
    let text = text.replace("-0.dev", ".dev");
    let is_just_above = text.ends_with(".a");
    let text = text.strip_suffix(".a").unwrap_or(&text);

    // A local version may stand before or after our `-`, but is always last.
    let (public, local) = text.split_once(".local.").unwrap_or((text, ""));
    let public = public.split(['.', '-']).filter(|word| !matches!(*word, "" | "x" | "final" | "locals" | "posts"));
    let public: Vec<_> = public.map(unmarked).collect();
    let local: Vec<_> = local.split('.').filter(|word| !matches!(*word, "" | "n")).collect();

    let mut upstream = format!("{epoch}!{}", public.join("."));
    for (index, word) in local.into_iter().enumerate() {
        upstream.push(if index == 0 { '+' } else { '.' });
        upstream += word.strip_prefix('a').unwrap_or_else(|| unmarked(word));
    }
    let mut version = Pep440::parse(&upstream).ok()?;

    // Zeros that only fill a group were not written.
    let is_padded = version.pre.is_none() && (is_just_above || text.split('-').next()?.contains(['l', 'p']));
    while is_padded && version.release.len() > 2 && version.release.last().is_some_and(Number::is_zero) {
        version.release.pop();
    }
    Some(version)
}

fn checked(version: &Pep440, ours: &str) -> Result<Version, String> {
    Version::parse_bound(ours).map_err(|cause| format!("{} is past a limit: {cause}", quote(&version.to_string())))
}

/// Our spelling, with `last` as one more component.
fn spell(version: &Pep440, last: Option<&str>) -> String {
    let post = version.post.as_ref().map(|number| format!("post.{}", component(number)));
    let dev = version.dev.as_ref().map(|number| format!("dev.{}", component(number)));

    let mut after_release = Vec::new();
    let mut prerelease = Vec::new();
    if let Some((stage, number)) = &version.pre {
        prerelease.push(format!("{stage}.{}", component(number)));
        prerelease.extend(post);
        prerelease.push(dev.unwrap_or_else(|| "final".into()));
    } else {
        after_release.extend(post);
        // The 0 puts it below `a`.
        prerelease.extend(dev.map(|dev| format!("0.{dev}")));
    }

    let end = if prerelease.is_empty() { &mut after_release } else { &mut prerelease };
    if !version.local.is_empty() {
        end.push("local".into());
    }
    for segment in &version.local {
        end.push(match segment {
            Segment::Text(text) => format!("a{text}"),
            Segment::Number(number) => format!("n.{}", component(number)),
        });
    }
    end.extend(last.map(str::to_owned));

    let mut numbers: Vec<_> = version.release.iter().map(component).collect();
    numbers.truncate(version.significant().len().max(GROUP));
    if !after_release.is_empty() {
        numbers.resize(numbers.len().next_multiple_of(GROUP), "0".into());
    }
    let groups: Vec<_> = numbers.chunks(GROUP).map(|group| group.join(".")).collect();

    let mut text = spell_epoch(version) + &groups.join(".x.");
    for (sign, parts) in [('.', after_release), ('-', prerelease)] {
        if !parts.is_empty() {
            text.push(sign);
            text += &parts.join(".");
        }
    }
    text
}

fn spell_epoch(version: &Pep440) -> String {
    // Our default epoch is 1, but 0 for a version of zeros alone.
    if version.epoch.is_zero() && !version.significant().is_empty() {
        return String::new();
    }
    match version.epoch.successor().to_string().parse::<u16>() {
        Ok(epoch) => format!("+{epoch}-"),
        Err(_) => format!("+{}-{GREAT_EPOCH}.{}.", u16::MAX, component(&version.epoch)),
    }
}

fn component(number: &Number) -> String {
    let digits = number.to_string();
    if digits.len() <= MAX_DIGITS { digits } else { format!("{LONG_NUMBER}{:03}{digits}", digits.len()) }
}

/// Undoes [`component`].
fn unmarked(word: &str) -> &str {
    word.strip_prefix(LONG_NUMBER).and_then(|rest| rest.get(3..)).unwrap_or(word)
}
