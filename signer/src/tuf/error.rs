//! The ways in which an archive fails to earn trust.

use std::error::Error;

use jiff::Timestamp;

use super::MAX_ROOTS;
use crate::Fingerprint;

/// Why an archive's metadata was not accepted. Each `file` is relative to `trust/`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TrustError {
    /// Neither a first root nor a timestamp exists.
    #[error(
        "there is no signed archive here: found neither trust/1.root.json nor trust/timestamp.json\n\
         hint: check the address; it names the folder that holds `trust/` and `pool/`"
    )]
    Missing,
    /// Some trust files exist, but not this one. After an interrupted first publish it is the timestamp.
    #[error(
        "the archive is incomplete: trust/{file} is missing\n\
         hint: a first publish or a copy may be unfinished; try again when it is done"
    )]
    Incomplete { file: String },
    #[error(
        "the server sent a web page in place of trust/{file}\n\
         hint: check the address, and whether a login or a proxy is in the way"
    )]
    WebPage { file: String },
    #[error(
        "trust/{file} is unsigned\n\
         hint: `jib publish` always signs, so this copy was altered; use another mirror or tell the maintainer"
    )]
    Unsigned { file: String },
    #[error(
        "trust/{file} is signed by an unknown key, which the trusted root does not list for it (id {key_id:.16})\n\
         hint: the archive was replaced or tampered with; if it was made anew, ask its maintainer for the fingerprint"
    )]
    UnknownKey { file: String, key_id: String },
    #[error(
        "trust/{file} is signed by a retired key ({key}), which a later root replaced\n\
         hint: this copy is stale, or the old key is still in use; try again later or use another mirror"
    )]
    RetiredKey { file: String, key: String },
    #[error(
        "the archive's fingerprint does not match, so its keys are unknown\n  expected: {expected}\n  found:    {found}\n\
         hint: check the address, and confirm the fingerprint with the archive's maintainer"
    )]
    FingerprintMismatch { expected: Fingerprint, found: Fingerprint },
    #[error(
        "trust/{file} has a bad signature: it was changed after the key {key} signed it\n\
         hint: this copy is damaged or tampered with; use another mirror or tell the maintainer"
    )]
    BadSignature { file: String, key: String },
    #[error(
        "trust/{file} has too few signatures: {found} of the {needed} different keys that it needs\n\
         hint: the maintainer must sign with more keys, by repeating `--key`"
    )]
    TooFewSignatures { file: String, found: usize, needed: u32 },
    #[error(
        "trust/{file} expired at {expires}, and the time is now {now:.0}\n\
         hint: check this machine's clock; if it is right, this copy is stale or the maintainer must run `{}`\n\
         hint: to use a stale copy anyway, give `jib remote add` or `jib verify` a period such as `--grace 90d`",
        renewal(file)
    )]
    Expired { file: String, expires: Timestamp, now: Timestamp },
    #[error(
        "the archive was rolled back: trust/{file} offers version {found}, but version {seen} was already seen\n\
         hint: this copy is stale or is replaying old files; try again later or use another mirror"
    )]
    RolledBack { file: String, found: u64, seen: u64 },
    /// Two different timestamps were signed under one version.
    #[error(
        "the archive's history was rewritten: its generation {version} is not the one already seen under that number\n\
         hint: it may have been restored from a backup; its next generation will be accepted"
    )]
    Rewritten { version: u64 },
    /// The fingerprint's `@N` is not met.
    #[error(
        "the fingerprint demands root version {needed}, but the archive's roots end at {found}\n\
         hint: this copy is stale or is hiding a key rotation; use another mirror"
    )]
    HiddenRotation { found: u64, needed: u64 },
    /// Files are mixed from two generations, or one is damaged.
    #[error(
        "trust/{file} does not belong to this generation: {cause}\n\
         hint: the file is damaged or a copy is under way; try again later or use another mirror"
    )]
    Mixed { file: String, cause: String },
    #[error(
        "trust/{file} is malformed: {cause}\nhint: this copy is damaged; use another mirror or tell the maintainer"
    )]
    Malformed { file: String, cause: String },
    #[error(
        "trust/{file} follows version {version:.20} of the TUF specification, and this jib reads 1.x\nhint: upgrade jib"
    )]
    NewerSpec { file: String, version: String },
    #[error("the archive has more than {MAX_ROOTS} roots\nhint: its maintainer must start a new archive")]
    TooManyRoots,
    /// [`offline`](super::offline) was given a state that holds no whole generation.
    #[error("no whole generation of this archive has been fetched yet\nhint: run the command once without `--offline`")]
    NotRemembered,
    /// The [`State`](super::State) itself does not verify.
    #[error("the trust remembered for this archive is damaged: {0}\nhint: `jib remote forget REPO` drops it")]
    DamagedState(String),
    #[error("{0}")]
    Fetch(#[source] Box<dyn Error + Send + Sync>),
}

impl TrustError {
    /// True when verification said no; false when there was nothing to verify, or it could not be had.
    pub fn is_verdict(&self) -> bool {
        !matches!(
            self,
            Self::Missing
                | Self::WebPage { .. }
                | Self::NotRemembered
                | Self::DamagedState(_)
                | Self::Fetch(_)
                | Self::NewerSpec { .. }
        )
    }

    pub(super) fn malformed(file: &str, cause: impl ToString) -> Self {
        // A parser's message may quote any amount of the file.
        Self::Malformed { file: file.into(), cause: cause.to_string().replace('\n', " ").chars().take(200).collect() }
    }

    /// Blames the client's own state, and drops the hint that blames the archive.
    pub(super) fn in_state(self) -> Self {
        Self::DamagedState(self.to_string().lines().next().unwrap_or_default().into())
    }
}

/// The command that renews `file`.
fn renewal(file: &str) -> &'static str {
    if file.ends_with("root.json") { "jib refresh --repo REPO --root-key FILE" } else { "jib refresh --repo REPO" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_expired_root_asks_for_the_root_key() {
        let now = Timestamp::UNIX_EPOCH;
        let error = TrustError::Expired { file: "1.root.json".into(), expires: now, now };
        assert!(error.to_string().contains("`jib refresh --repo REPO --root-key FILE`"));
    }
}
