//! PEP 440 versions, and their places among ours.
//!
//! `1.0.post1` must lie above `1.0` and below `1.0.0.0.1`, however many zeros that has. So release numbers come in
//! groups of four, and what follows a full group is told apart by a word: `local` < `post` < `x`, which starts the
//! next group. In a pre-release, `dev` < `final` < `post` do the same job.

use std::fmt;

use crate::{Version, parse::quote};

const GROUP: usize = 4;
const STAGES: [(&str, &str); 8] = [
    ("alpha", "a"),
    ("a", "a"),
    ("beta", "b"),
    ("b", "b"),
    ("preview", "rc"),
    ("pre", "rc"),
    ("rc", "rc"),
    ("c", "rc"),
];

/// A version as Python has it. It displays in its normal form.
#[derive(Clone, Default)]
pub(super) struct Pep440 {
    pub(super) epoch: u64,
    pub(super) release: Vec<u64>,
    pub(super) pre: Option<(&'static str, u64)>,
    pub(super) post: Option<u64>,
    pub(super) dev: Option<u64>,
    pub(super) local: Vec<String>,
}

struct Cursor<'a>(&'a str);

impl Cursor<'_> {
    /// Takes one of `signs` and the number after it, or nothing.
    fn number_after(&mut self, signs: &[&str]) -> Option<u64> {
        signs.iter().find_map(|sign| {
            let rest = self.0.strip_prefix(sign)?;
            let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            digits.parse().ok().inspect(|_| self.0 = rest)
        })
    }

    /// Takes `word` and its number, which is 0 if absent, with any separators.
    fn labelled(&mut self, word: &str) -> Option<u64> {
        let rest = self.0.strip_prefix(is_separator).unwrap_or(self.0).strip_prefix(word)?;
        self.0 = rest.strip_prefix(is_separator).unwrap_or(rest);
        Some(self.number_after(&[""]).unwrap_or(0))
    }
}

pub(super) fn is_separator(c: char) -> bool {
    matches!(c, '-' | '_' | '.')
}

fn is_number(segment: &str) -> bool {
    segment.bytes().all(|byte| byte.is_ascii_digit())
}

impl Pep440 {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        Self::read(&text.trim().to_ascii_lowercase()).ok_or_else(|| {
            format!("{} is not a Python version (PEP 440), such as `1.2`, `1.2rc1` or `1.2.post1`", quote(text))
        })
    }

    fn read(text: &str) -> Option<Self> {
        let (public, local) = text.split_once('+').map_or((text, None), |(public, local)| (public, Some(local)));
        let mut cursor = Cursor(public.strip_prefix('v').unwrap_or(public));
        let first = cursor.number_after(&[""])?;
        let (epoch, first) = cursor.number_after(&["!"]).map_or((0, first), |second| (first, second));
        let release = [first].into_iter().chain(std::iter::from_fn(|| cursor.number_after(&["."]))).collect();
        let pre = STAGES.iter().find_map(|(word, stage)| Some((*stage, cursor.labelled(word)?)));
        let post = cursor.number_after(&["-"]).or_else(|| ["post", "rev", "r"].iter().find_map(|w| cursor.labelled(w)));
        let dev = cursor.labelled("dev");
        let segment = |text: &str| match text.trim_start_matches('0') {
            _ if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_alphanumeric()) => None,
            "" => Some("0".to_owned()),
            digits => Some(if is_number(text) { digits } else { text }.to_owned()),
        };
        let local =
            local.into_iter().flat_map(|local| local.split(is_separator)).map(segment).collect::<Option<_>>()?;
        cursor.0.is_empty().then_some(Self { epoch, release, pre, post, dev, local })
    }

    /// The version that one of our bounds was made from, and whether the bound lies above it.
    pub(super) fn of_bound(bound: &Version) -> Option<(Self, bool)> {
        let (epoch, text) = match bound.as_str().strip_prefix('+').and_then(|rest| rest.split_once('-')) {
            Some((epoch, text)) => (epoch.parse::<u64>().ok()?.checked_sub(1)?, text),
            None => (0, bound.as_str()),
        };
        let text = text.replace("-0.dev", ".dev");
        let (text, is_just_above) = text.strip_suffix(".a").map_or((&*text, false), |rest| (rest, true));
        // A local version may stand before or after our `-`, but is always last.
        let (public, local) = text.split_once(".local.").unwrap_or((text, ""));
        let words = public.split(['.', '-']).filter(|word| !matches!(*word, "" | "x" | "final" | "locals" | "posts"));
        let mut version = Self::read(&words.collect::<Vec<_>>().join("."))?;
        let local = local.split('.').filter(|word| !matches!(*word, "" | "n"));
        (version.epoch, version.local) = (epoch, local.map(|it| it.strip_prefix('a').unwrap_or(it).into()).collect());
        let is_padded = version.pre.is_none() && (is_just_above || text.split('-').next()?.contains(['l', 'p']));
        while is_padded && version.release.len() > 2 && version.release.last() == Some(&0) {
            version.release.pop();
        }
        let gives = |made: Result<Version, String>| made.as_ref() == Ok(bound);
        if gives(version.ours()) || gives(version.earliest()) {
            return Some((version, false));
        }
        (gives(version.above_locals()) || gives(version.above_posts()) || gives(version.just_above()))
            .then_some((version, true))
    }

    /// The first `length` release numbers alone, with `step` added to the last.
    pub(super) fn prefix(&self, length: usize, step: u64) -> Self {
        let mut release: Vec<_> = self.release.iter().copied().take(length).collect();
        release.last_mut().into_iter().for_each(|last| *last = last.saturating_add(step));
        Self { epoch: self.epoch, release, ..Self::default() }
    }

    /// Our version for it.
    pub(super) fn ours(&self) -> Result<Version, String> {
        self.checked(&self.spell(None))
    }

    /// The bound below it and, if it is no pre-release itself, below its pre-releases.
    pub(super) fn earliest(&self) -> Result<Version, String> {
        let mark = if self.pre.is_none() && self.dev.is_none() { "-" } else { "" };
        self.checked(&(self.spell(None) + mark))
    }

    /// The bound just above it.
    pub(super) fn just_above(&self) -> Result<Version, String> {
        self.checked(&self.spell(Some("a")))
    }

    /// The bound above it and, if it is no local version itself, above its local versions.
    pub(super) fn above_locals(&self) -> Result<Version, String> {
        if self.local.is_empty() { self.checked(&self.spell(Some("locals"))) } else { self.just_above() }
    }

    /// The bound above it, its local versions and its post-releases.
    pub(super) fn above_posts(&self) -> Result<Version, String> {
        match (self.pre, self.post.or(self.dev)) {
            (_, Some(_)) => self.above_locals(),
            (None, None) => self.checked(&self.spell(Some("posts"))),
            (Some(_), None) => self.checked(&self.spell(None).replace("final", "posts")),
        }
    }

    fn checked(&self, ours: &str) -> Result<Version, String> {
        Version::parse_bound(ours).map_err(|cause| format!("{} is past a limit: {cause}", quote(&self.to_string())))
    }

    /// Our spelling, with `last` as one more component.
    fn spell(&self, last: Option<&str>) -> String {
        let post = self.post.map(|number| format!("post.{number}"));
        let dev = self.dev.map(|number| format!("dev.{number}"));
        let (mut after_release, mut prerelease): (Vec<_>, Vec<_>) = match self.pre {
            Some((stage, number)) => {
                let parts = [Some(format!("{stage}.{number}")), post, dev.or(Some("final".into()))];
                (Vec::new(), parts.into_iter().flatten().collect())
            }
            // The 0 puts it below `a`.
            None => (post.into_iter().collect(), dev.into_iter().map(|dev| format!("0.{dev}")).collect()),
        };
        let end = if prerelease.is_empty() { &mut after_release } else { &mut prerelease };
        end.extend((!self.local.is_empty()).then(|| "local".into()));
        end.extend(self.local.iter().map(|one| if is_number(one) { format!("n.{one}") } else { format!("a{one}") }));
        end.extend(last.map(str::to_owned));

        let significant = self.release.iter().rposition(|number| *number > 0).map_or(0, |at| at + 1);
        let mut numbers = self.release.clone();
        numbers.truncate(significant.max(GROUP));
        if !after_release.is_empty() {
            numbers.resize(numbers.len().next_multiple_of(GROUP), 0);
        }
        let groups: Vec<_> = numbers.chunks(GROUP).map(dotted).collect();
        // Our default epoch is 1, but 0 for a version of zeros alone.
        let has_epoch = self.epoch > 0 || significant == 0;
        let mut text = if has_epoch { format!("+{}-", self.epoch.saturating_add(1)) } else { String::new() };
        text += &groups.join(".x.");
        for (sign, parts) in [('.', after_release), ('-', prerelease)] {
            text.extend((!parts.is_empty()).then(|| format!("{sign}{}", parts.join("."))));
        }
        text
    }
}

fn dotted(numbers: &[u64]) -> String {
    numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(".")
}

impl fmt::Display for Pep440 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            (self.epoch > 0).then(|| format!("{}!", self.epoch)),
            Some(dotted(&self.release)),
            self.pre.map(|(stage, number)| format!("{stage}{number}")),
            self.post.map(|number| format!(".post{number}")),
            self.dev.map(|number| format!(".dev{number}")),
            (!self.local.is_empty()).then(|| format!("+{}", self.local.join("."))),
        ];
        parts.iter().flatten().try_for_each(|part| f.write_str(part))
    }
}
