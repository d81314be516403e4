//! Why a machine's policy or probes give no answer.

use std::{fmt, path::PathBuf};

use jibyard_meta::MetaError;

/// A policy that cannot be used, or a probe that gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MachineError {
    /// A policy file cannot be read.
    #[error("cannot read the policy `{}`: {source}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// Why not.
        source: std::io::Error,
    },
    /// A policy file is not YAML.
    #[error(transparent)]
    Syntax(#[from] MetaError),
    /// A policy file says something that has no meaning.
    #[error("{place}: {cause}")]
    Invalid {
        /// The file and line.
        place: String,
        /// What is wrong there.
        cause: String,
    },
    /// Two rules of one file disagree, and neither is the narrower.
    #[error(
        "the policy is ambiguous about {subject}\n  {}\n  {}\nhint: remove or change one of the two rules",
        rules[0],
        rules[1]
    )]
    Ambiguous {
        /// What they disagree about.
        subject: String,
        /// Each with its file and line.
        rules: [String; 2],
    },
    /// A probe's command answered neither yes nor no.
    #[error("{place}: the probe for `{name}` {cause}")]
    Probe {
        /// Where the command is set.
        place: String,
        /// What it was asked about.
        name: String,
        /// What happened.
        cause: String,
    },
}

impl MachineError {
    pub(crate) fn invalid(place: &str, cause: impl fmt::Display) -> Self {
        Self::Invalid { place: place.to_owned(), cause: cause.to_string() }
    }
}
