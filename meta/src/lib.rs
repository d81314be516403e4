//! The vocabulary of Jibyard: names, versions, constraints, relations, package metadata and records.
//! Everything here works on values in memory; nothing touches the network.

mod digest;
mod path;

pub use digest::{Digest, DigestError, Hasher};
pub use path::{PathError, RelativePath};
