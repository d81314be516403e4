//! What tells one published package from another.

use std::fmt;

use crate::{Authority, PackageName, Version, parse::quote};

/// File systems take 255 bytes, and `.info` is added for the file beside a package.
const MAX_FILE_NAME: usize = 250;
const EXTENSION: &str = ".jib";

/// A package's name, version, authority, platform and any native file name. It displays as the `Package` value,
/// `p5-Foo-Bar-1.10-cpan+KANE`.
///
/// Identities compare by their parts, in this order, so `foo 1.2` and `Foo 1.2.0` of one authority are the same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Identity {
    name: PackageName,
    version: Version,
    authority: Authority,
    platform: Option<Box<str>>,
    native_file: Option<Box<str>>,
}

impl Identity {
    /// Fails, with the cause, unless the parts make a file name.
    pub(crate) fn new(
        name: PackageName,
        version: Version,
        authority: Authority,
        platform: Option<&str>,
        native_file: Option<&str>,
    ) -> Result<Self, String> {
        platform.map(check_platform).transpose()?;
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-.+!".contains(c);
        if let Some(file) = native_file.filter(|file| !file.chars().all(is_plain) || file.starts_with('.')) {
            return Err(format!("{} is not a file name made of ASCII letters, digits and `_-.+!`", quote(file)));
        }
        let length = match native_file {
            Some(file) => file.len(),
            None => {
                let parts = [name.as_str(), version.as_str(), authority.as_str()].into_iter().chain(platform);
                parts.map(|part| part.len() + 1).sum::<usize>() - 1 + EXTENSION.len()
            }
        };

        let identity = Self {
            name,
            version,
            authority,
            platform: platform.map(Box::from),
            native_file: native_file.map(Box::from),
        };
        if length > MAX_FILE_NAME {
            let name = quote(&identity.file_name());
            return Err(format!("the file name {name} would be {length} bytes long, and the limit is {MAX_FILE_NAME}"));
        }
        Ok(identity)
    }

    /// The name, with its prefix.
    pub fn name(&self) -> &PackageName {
        &self.name
    }

    /// The version.
    pub fn version(&self) -> &Version {
        &self.version
    }

    /// Who released the package.
    pub fn authority(&self) -> &Authority {
        &self.authority
    }

    /// The one platform that the package is for, if it is not for all.
    pub fn platform(&self) -> Option<&str> {
        self.platform.as_deref()
    }

    /// The name of its file, if that is a finished file of another ecosystem.
    pub fn native_file(&self) -> Option<&str> {
        self.native_file.as_deref()
    }

    /// The name of the package's file. It cannot be parsed back, as each part may hold a `-`.
    pub fn file_name(&self) -> String {
        self.native_file().map_or_else(|| format!("{self}{EXTENSION}"), str::to_owned)
    }
}

pub(crate) fn check_platform(platform: &str) -> Result<(), String> {
    let is_word = |c: char| c.is_ascii_alphanumeric();
    if platform.starts_with(is_word) && platform.chars().all(|c| is_word(c) || "_-.".contains(c)) {
        return Ok(());
    }
    Err(format!("{} is not a platform: use ASCII letters and digits, joined by `_`, `-` or `.`", quote(platform)))
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (dot, platform) = self.platform().map_or(("", ""), |platform| (".", platform));
        let (tilde, file) = self.native_file().map_or(("", ""), |file| ("~", file));
        f.pad(
            &[self.name.as_str(), "-", self.version.as_str(), "-", self.authority.as_str(), dot, platform, tilde, file]
                .concat(),
        )
    }
}
