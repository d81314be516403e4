//! Machines, as triplets name them.

use std::{env::consts, fmt, str::FromStr};

use crate::ParseError;

/// Systems whose name may be followed by a version.
const VERSIONED: [&str; 11] =
    ["darwin", "macosx", "macos", "ios", "freebsd", "openbsd", "netbsd", "solaris", "aix", "hpux", "win32-msvc"];
/// Words that stand in a vendor's place, but start a system's name.
const KERNELS: [&str; 5] = ["linux", "windows", "win32", "kfreebsd", "nto"];

/// A machine to build for: `CPU[-VENDOR]-SYSTEM[VERSION]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    cpu: String,
    vendor: String,
    system: String,
    /// It is not known for the host, since finding out would take a program.
    version: Option<String>,
}

impl Target {
    /// The machine that this program was built for.
    pub fn host() -> Self {
        let (vendor, system) = match consts::OS {
            "macos" => ("apple", "darwin"),
            "linux" if cfg!(target_env = "musl") => ("", "linux-musl"),
            "linux" => ("", "linux-gnu"),
            other => ("", other),
        };
        let cpu = if consts::ARCH == "x86" { "i686" } else { consts::ARCH };
        let version = (!VERSIONED.contains(&system)).then(String::new);
        Self { cpu: cpu.into(), vendor: vendor.into(), system: system.into(), version }
    }

    fn class(&self) -> &'static str {
        match self.system.split('-').next().unwrap_or_default() {
            "linux" => "linux",
            "darwin" | "macos" | "macosx" => "macos",
            "ios" => "ios",
            "freebsd" | "openbsd" | "netbsd" => "bsd",
            "win32" | "windows" | "mingw32" => "windows",
            _ => "other",
        }
    }

    /// What follows a name such as `cxx.target`, and its value.
    pub(super) fn facts(&self) -> impl Iterator<Item = (&'static str, String)> + use<> {
        let known = [
            ("", self.to_string()),
            (".cpu", self.cpu.clone()),
            (".vendor", self.vendor.clone()),
            (".system", self.system.clone()),
            (".class", self.class().to_owned()),
        ];
        known.into_iter().chain(self.version.clone().map(|version| (".version", version)))
    }
}

impl FromStr for Target {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let lower = text.to_ascii_lowercase();
        let parts: Vec<_> = lower.split('-').collect();
        let is_part = |it: &&str| !it.is_empty() && it.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c));
        if !(2..=4).contains(&parts.len()) || !parts.iter().all(is_part) {
            return Err(ParseError::new("target", text, "expected a triplet, such as x86_64-linux-gnu"));
        }
        let has_vendor = parts.len() == 4 || (parts.len() == 3 && !KERNELS.contains(&parts[1]));
        let vendor = Some(parts[1]).filter(|vendor| has_vendor && !matches!(*vendor, "pc" | "none" | "unknown"));
        let system = parts[1 + usize::from(has_vendor)..].join("-");
        // Clang and Rust have their own names for two systems that packages test for.
        let system = system.replace("windows-msvc", "win32-msvc").replace("windows-gnu", "mingw32");
        let is_version = |rest: &&str| rest.chars().all(|c| c.is_ascii_digit() || c == '.');
        let version = VERSIONED.iter().find_map(|name| system.strip_prefix(name).filter(is_version)).unwrap_or("");
        Ok(Self {
            cpu: if parts[0] == "arm64" { "aarch64" } else { parts[0] }.into(),
            vendor: vendor.unwrap_or_default().into(),
            system: system[..system.len() - version.len()].into(),
            version: Some(version.into()),
        })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dash = if self.vendor.is_empty() { "" } else { "-" };
        write!(f, "{}{dash}{}-{}{}", self.cpu, self.vendor, self.system, self.version.as_deref().unwrap_or_default())
    }
}
