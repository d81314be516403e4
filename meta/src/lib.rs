//! The vocabulary of Jibyard: names, versions, constraints, relations, package metadata and records.
//!
//! Everything here works on values in memory, or on a reader that it is given. It opens no file, sends no request and
//! runs no program.

mod authority;
pub mod buildfile;
pub mod builds;
mod caseless;
mod constraint;
mod dependency;
mod digest;
mod identity;
mod input;
pub mod manifest;
mod metadata;
mod name;
pub mod native;
mod parse;
mod path;
mod record;
mod relation;
pub mod scan;
#[cfg(test)]
mod testing;
mod version;

pub use authority::Authority;
pub use constraint::Constraint;
pub use dependency::Dependency;
pub use digest::{Digest, DigestError, Hasher};
pub use identity::Identity;
pub use input::{FormatError, read_at_most, read_versioned};
use jibyard_ecosystems::code;
use jibyard_text::{decode as text, node, problem, yaml};
pub use metadata::{Alternative, Conditional, Layout, Metadata, Parameter, ReadOptions, RelationKind, variable_prefix};
pub use name::PackageName;
pub use parse::ParseError;
pub use path::{PathError, RelativePath};
pub use problem::{MetaError, Warning};
pub use record::Record;
pub use relation::Relation;
pub use text::{TextError, decode_text, decode_unicode};
pub use version::Version;
pub use yaml::{MAX_YAML_BYTES, YamlLines, read_yaml, read_yaml_with_lines};
