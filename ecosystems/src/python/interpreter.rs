//! One Python on one system, and the releases that it can run.

use std::fmt;

use jibyard_text::quote;
use serde::Deserialize;

use super::{
    REQUIRES_PYTHON,
    marker::Environment,
    needs,
    range::Range,
    tags::{ANY_PLATFORM, NO_ABI, PlatformTag, PythonTag, Tags},
    version::Pep440,
};
use crate::{Need, Question, Release, Runtime, Unreadable};

/// `-I` keeps the current folder and `PYTHONPATH` out of the search, and `-S` all that is installed.
pub(super) const QUESTION: Question =
    Question { program: "python3", arguments: &["-I", "-S", "-c", include_str!("describe.py")], read: read_answer };

/// What `describe.py` prints.
#[derive(Deserialize)]
pub(super) struct Facts {
    pub(super) markers: Environment,
    pub(super) version: (u32, u32, u32),
    /// How the name of a compiled module ends: `.cpython-311-x86_64-linux-gnu.so`.
    pub(super) extension_suffix: String,
    /// As in `linux-x86_64` or `win-amd64`.
    pub(super) platform: String,
    pub(super) is_32_bit: bool,
    /// A family of platform tags, and the version of the system in its terms.
    pub(super) system: Option<(String, (u32, u32))>,
}

fn read_answer(answer: &str) -> Result<Box<dyn Runtime>, Unreadable> {
    let facts = serde_json::from_str(answer).map_err(|cause| Unreadable::new(QUESTION.program, cause))?;
    Ok(Box::new(Interpreter::new(facts)))
}

#[derive(Debug)]
pub(super) struct Interpreter {
    environment: Environment,
    version: Pep440,
    major: u32,
    minor: u32,
    /// As a Python tag starts: `cp`.
    implementation: String,
    abi: String,
    /// The tag of what is built on this very system.
    platform: String,
    processor: String,
    system: Option<(String, (u32, u32))>,
}

impl Interpreter {
    pub(super) fn new(facts: Facts) -> Self {
        let marker = |name: &str| facts.markers.get(name).map_or("", String::as_str);
        let (major, minor, micro) = facts.version;
        let implementation = match marker("implementation_name") {
            "cpython" => "cp",
            "pypy" => "pp",
            other => other,
        };

        // A 32-bit Python on a 64-bit kernel is told the kernel's processor.
        let platform = match (facts.platform.as_str(), facts.is_32_bit) {
            ("linux-x86_64", true) => "linux_i686".to_owned(),
            ("linux-aarch64" | "linux-armv8l", true) => "linux_armv7l".to_owned(),
            (platform, _) => platform.replace(['-', '.', ' '], "_"),
        };
        let processor = platform.strip_prefix("linux_").unwrap_or(marker("platform_machine")).to_owned();

        Self {
            version: Pep440::parse(&format!("{major}.{minor}.{micro}")).unwrap_or_default(),
            major,
            minor,
            implementation: implementation.to_owned(),
            abi: abi_tag(&facts.extension_suffix),
            platform,
            processor,
            system: facts.system,
            environment: facts.markers,
        }
    }

    pub(super) fn fits(&self, release: &Release) -> bool {
        Tags::of_file(&release.file_name).is_none_or(|tags| self.supports(tags)) && self.unmet_python(release).is_none()
    }

    /// The release's `Requires-Python`, if that rules this one out. pip ignores one that it cannot read.
    fn unmet_python<'a>(&self, release: &'a Release) -> Option<&'a str> {
        let wanted = release.text(REQUIRES_PYTHON)?;
        let range = Range::parse(wanted).ok()?;
        (!range.admits(&self.version)).then_some(wanted)
    }

    fn supports(&self, tags: Tags<'_>) -> bool {
        let is_for_system = tags.platforms.split('.').any(|platform| self.runs_platform(platform));
        let is_for_any = tags.platforms.split('.').any(|platform| platform == ANY_PLATFORM);
        for python in tags.pythons.split('.').filter_map(PythonTag::parse) {
            for abi in tags.abis.split('.') {
                let is_portable = is_for_any && abi == NO_ABI;
                if (is_for_system || is_portable) && self.runs_code(&python, abi) {
                    return true;
                }
            }
        }
        false
    }

    fn runs_code(&self, python: &PythonTag<'_>, abi: &str) -> bool {
        if python.major != self.major {
            return false;
        }
        if python.is_generic() {
            return abi == NO_ABI && python.minor.is_none_or(|minor| minor <= self.minor);
        }
        if python.implementation != self.implementation {
            return false;
        }

        let is_cpython = self.implementation == "cp";
        let Some(minor) = python.minor else { return !is_cpython && abi == NO_ABI };
        // A build without the global lock has a stable ABI of its own.
        let stable_abi = if self.abi.trim_end_matches('d').ends_with('t') { "abi3t" } else { "abi3" };
        if is_cpython && abi == stable_abi {
            return (2..=self.minor).contains(&minor);
        }
        // A debug build also loads ordinary modules.
        minor == self.minor && (abi == NO_ABI || abi == self.abi || Some(abi) == self.abi.strip_suffix('d'))
    }

    fn runs_platform(&self, tag: &str) -> bool {
        let (Some(tag), Some((family, version))) = (PlatformTag::parse(tag), &self.system) else {
            return tag == self.platform;
        };
        let has_processor = match tag.processor {
            "universal2" => true,
            "universal" | "intel" | "fat64" | "fat3" => self.processor == "x86_64",
            processor => processor == self.processor,
        };
        // musl promises nothing across its major versions.
        let is_same_series = tag.family != "musllinux" || tag.version.0 == version.0;
        tag.family == family && tag.version <= *version && is_same_series && has_processor
    }
}

/// The ABI tag that the ending of a compiled module's name stands for.
fn abi_tag(extension_suffix: &str) -> String {
    let name = extension_suffix.split('.').nth(1).unwrap_or_default();
    let words: Vec<_> = name.split('-').collect();
    match words[..] {
        ["cpython", version, ..] => format!("cp{version}"),
        [first, ..] if first.starts_with("cp") => first.to_owned(),
        [first, second, ..] if first.starts_with("pypy") => format!("{first}_{second}"),
        [first, second, third, ..] if first.starts_with("graalpy") => format!("{first}_{second}_{third}"),
        _ => words.join("_"),
    }
}

impl Runtime for Interpreter {
    fn objection(&self, release: &Release) -> Option<String> {
        if let Some(tags) = Tags::of_file(&release.file_name)
            && !self.supports(tags)
        {
            return Some(format!("is for {}-{}, and this machine has {self}", tags.pythons, tags.abis));
        }
        let wanted = self.unmet_python(release)?;
        Some(format!("needs Python {}, and this machine has {self}", quote(wanted)))
    }

    fn required_needs(&self, release: &Release, extras: &[String]) -> Vec<Need> {
        needs::required(release, &self.environment, extras)
    }
}

impl fmt::Display for Interpreter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Python {} ({}) on ", self.version, self.abi)?;
        match &self.system {
            Some((family, (major, minor))) => write!(f, "{family}_{major}_{minor}_{}", self.processor),
            None => f.write_str(&self.platform),
        }
    }
}
