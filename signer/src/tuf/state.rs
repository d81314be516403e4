//! What a client remembers of an archive between runs.

use jibyard_meta::Digest;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{
    Root, TIMESTAMP, Target, TrustError,
    document::Kind,
    release::{Link, Signed},
    root::Chain,
};
use crate::Fingerprint;

const FORMAT: u64 = 1;

/// The verified roots and the last verified release, as their exact text. They are verified again at each use.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct State {
    format: Format,
    pub(super) roots: Vec<String>,
    pub(super) timestamp: Option<String>,
    pub(super) snapshot: Option<String>,
    pub(super) targets: Option<String>,
}

/// The remembered release. After an update that failed half way, its files are of different generations.
pub(super) struct Remembered {
    pub(super) timestamp: Option<Signed<Link>>,
    pub(super) snapshot: Option<Signed<Link>>,
    pub(super) targets: Option<Signed<Target>>,
}

impl State {
    /// The archive that this state belongs to; `None` until a first root has been verified.
    pub fn fingerprint(&self) -> Option<Fingerprint> {
        self.roots.first().map(|root| Fingerprint::new(Digest::of(root.as_bytes())))
    }

    /// The latest verified root, even if no release has been verified: a first publish may have stopped between them.
    pub fn root(&self) -> Option<Root> {
        Some(self.chain().ok()??.latest)
    }

    /// Whether this is the same archive as `other`, with a later root, or with that root and a later timestamp.
    pub fn supersedes(&self, other: &Self) -> bool {
        let progress = |state: &Self| {
            let timestamp = || state.release(&state.chain().ok()??).ok()?.timestamp;
            (state.roots.len(), timestamp().map(|timestamp| timestamp.header.version))
        };
        self.roots.first() == other.roots.first() && progress(self) > progress(other)
    }

    pub(super) fn chain(&self) -> Result<Option<Chain>, TrustError> {
        let Some((first, later)) = self.roots.split_first() else { return Ok(None) };
        let mut chain = Chain::start(first.as_bytes(), None).map_err(TrustError::in_state)?;
        later.iter().try_for_each(|root| chain.push(root.as_bytes())).map_err(TrustError::in_state)?;
        Ok(Some(chain))
    }

    pub(super) fn release(&self, chain: &Chain) -> Result<Remembered, TrustError> {
        let link = |kind, file, text: &Option<String>| {
            text.as_ref().map(|text| Signed::link(chain, kind, file, text.as_bytes())).transpose()
        };
        let targets = self.targets.as_ref().map(|text| Signed::targets(chain, "targets.json", text.as_bytes()));
        Ok(Remembered {
            timestamp: link(Kind::Timestamp, TIMESTAMP, &self.timestamp)?,
            snapshot: link(Kind::Snapshot, "snapshot.json", &self.snapshot)?.map(|file| named(Kind::Snapshot, file)),
            targets: targets.transpose()?.map(|file| named(Kind::Targets, file)),
        })
    }

    pub(super) fn forget_release(&mut self) {
        (self.timestamp, self.snapshot, self.targets) = (None, None, None);
    }
}

fn named<T>(kind: Kind, mut file: Signed<T>) -> Signed<T> {
    file.document.file = kind.file(file.header.version);
    file
}

/// Written first, so that a newer state is refused for its number and not for its shape.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Format;

impl Serialize for Format {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FORMAT.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Format {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u64::deserialize(deserializer)? {
            FORMAT => Ok(Self),
            format => Err(de::Error::custom(format_args!(
                "the remembered trust has format {format}, and this jib reads format {FORMAT} (upgrade jib)"
            ))),
        }
    }
}
