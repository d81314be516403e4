//! What the values that are written as one short string have in common: their error and their serde form.

use std::{borrow::Cow, fmt, marker::PhantomData, str::FromStr};

pub(crate) use jibyard_text::quote;
use serde::de;

/// Text that is not a valid name, version, constraint, authority or relation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(String);

impl ParseError {
    pub(crate) fn new(what: &str, text: &str, cause: impl fmt::Display) -> Self {
        Self(format!("{} is not a valid {what}: {cause}", quote(text)))
    }

    pub(crate) fn hint(self, hint: impl fmt::Display) -> Self {
        Self(format!("{}\nhint: {hint}", self.0))
    }
}

/// Names the first character of `text` that is neither an ASCII letter or digit nor in `punctuation`.
pub(crate) fn stray_character(text: &str, punctuation: &[u8]) -> Option<Cow<'static, str>> {
    let at = text.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !punctuation.contains(&byte))?;
    Some(match text.get(at..)?.chars().next()? {
        ' ' => "a space".into(),
        c => quote(c.encode_utf8(&mut [0; 4])).into(),
    })
}

/// Parses a string where the deserializer holds it, without a copy.
pub(crate) struct StrVisitor<T>(pub(crate) &'static str, pub(crate) PhantomData<T>);

impl<T: FromStr<Err = ParseError>> de::Visitor<'_> for StrVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} as a string", self.0)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(E::custom)
    }
}

/// Gives a type with `FromStr` and `Display` its `Debug`, `Serialize` and `Deserialize`.
macro_rules! written_as_string {
    ($type:ident, $what:literal) => {
        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{}({self})", stringify!($type))
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_str($crate::parse::StrVisitor($what, std::marker::PhantomData))
            }
        }
    };
}
pub(crate) use written_as_string;
