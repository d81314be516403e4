//! The vocabulary of Jibyard: names, versions, constraints, relations, package metadata and records.
//! Everything here works on values in memory; nothing touches the network.

mod authority;
mod caseless;
mod constraint;
mod dependency;
mod digest;
mod name;
mod parse;
mod path;
mod relation;
mod text;
mod version;

pub use authority::Authority;
pub use constraint::Constraint;
pub use dependency::Dependency;
pub use digest::{Digest, DigestError, Hasher};
pub use name::PackageName;
pub use parse::ParseError;
pub use path::{PathError, RelativePath};
pub use relation::Relation;
pub use text::{TextError, decode_text};
pub use version::Version;
