//! Who stands behind a package.

use std::{fmt, str::FromStr};

use crate::{
    caseless::Caseless,
    parse::{ParseError, stray_character, written_as_string},
};

const MAX_AUTHORITY_BYTES: usize = 100;

/// An origin and, optionally, an author there: `cpan+KANE`. It compares in any letter case and is safe in a file name.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Authority(Caseless);

impl Authority {
    /// The authority of a package that names none.
    #[doc(hidden)]
    pub fn local() -> Self {
        Self(Caseless("local".into()))
    }

    /// The authority as it was spelled, with `+` for `:`.
    pub fn as_str(&self) -> &str {
        &self.0.0
    }

    /// The part after the first plus.
    pub fn author(&self) -> Option<&str> {
        self.as_str().split_once('+').map(|(_, author)| author)
    }
}

impl FromStr for Authority {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let error = |cause: &str| ParseError::new("authority", text, cause);
        if let Some(stray) = stray_character(text, b"_+-.:@") {
            return Err(error(&format!("it holds {stray}"))
                .hint("write it like `cpan+KANE`, with ASCII letters, digits, `_`, `-`, `.` and `@`"));
        }
        match text.as_bytes() {
            [] => Err(error("it is empty")),
            [first, ..] if !first.is_ascii_alphanumeric() => Err(error("it must start with a letter or a digit")),
            [.., b'.'] => Err(error("it must not end with `.`")),
            _ if text.split(['+', ':']).any(str::is_empty) => Err(error("an author must follow the `+` or `:`")),
            _ if text.len() > MAX_AUTHORITY_BYTES => {
                Err(error(&format!("it is longer than {MAX_AUTHORITY_BYTES} characters")))
            }
            _ => Ok(Self(Caseless(text.replace(':', "+").into()))),
        }
    }
}

impl fmt::Display for Authority {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

written_as_string!(Authority, "an authority");
