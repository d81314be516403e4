//! Package names.

use std::{fmt, str::FromStr};

use crate::{
    caseless::Caseless,
    parse::{ParseError, stray_character, written_as_string},
};

const MAX_NAME_BYTES: usize = 200;

/// A package's name, such as `p5-Foo-Bar`. It compares in any letter case and keeps its spelling.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackageName(Caseless);

impl PackageName {
    /// The name as it was spelled.
    pub fn as_str(&self) -> &str {
        &self.0.0
    }

    /// The name in lower case: equal names have equal keys, and keys order as names do.
    pub fn key(&self) -> String {
        self.as_str().to_ascii_lowercase()
    }
}

impl FromStr for PackageName {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let error = |cause: &str| ParseError::new("package name", text, cause);
        if let Some(stray) = stray_character(text, b"_+-.") {
            let hint = if text.contains("::") {
                "write `-` in place of `::`"
            } else if text.split_once('@').is_some_and(|(_, rest)| rest.starts_with(|c: char| c.is_ascii_digit())) {
                "a version follows an operator, as in 'NAME == 1.2'"
            } else {
                "a name is made of ASCII letters, digits, `_`, `+`, `-` and `.`"
            };
            return Err(error(&format!("it holds {stray}")).hint(hint));
        }
        match text.as_bytes() {
            [] => Err(error("it is empty")),
            [first, ..] if !first.is_ascii_alphabetic() => Err(error("it must start with a letter")),
            [.., b'_' | b'-' | b'.'] => Err(error("it must end with a letter, a digit or `+`")),
            _ if text.len() > MAX_NAME_BYTES => Err(error(&format!("it is longer than {MAX_NAME_BYTES} characters"))),
            _ if is_reserved(text) => Err(error("that name is reserved")),
            _ => Ok(Self(Caseless(text.into()))),
        }
    }
}

/// `build`, and the device names of Windows. Names are equal in any case, so they are reserved in any case.
fn is_reserved(name: &str) -> bool {
    let among = |word: &[u8], words: &[&str]| words.iter().any(|other| word.eq_ignore_ascii_case(other.as_bytes()));
    match name.as_bytes() {
        [device @ .., b'1'..=b'9'] => among(device, &["com", "lpt"]),
        word => among(word, &["build", "con", "prn", "aux", "nul"]),
    }
}

impl fmt::Display for PackageName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

written_as_string!(PackageName, "a package name");
