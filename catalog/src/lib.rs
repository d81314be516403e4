//! The signed catalog of an archive: its format, verified reads, the local cache, and search.
//!
//! [`Catalog::open`] runs the trust workflow and yields the live [`Generation`]. Every byte read through it has
//! been checked against a hash that the signatures cover. This crate reads archives and never writes to one; it
//! writes only the user's pins, remotes and cache.

mod as_text;
mod cache;
pub mod chunks;
mod downloads;
mod error;
pub mod facets;
mod generation;
mod history;
pub mod layout;
mod needs;
mod object;
mod open;
mod period;
mod pins;
mod records;
mod releases;
mod remotes;
mod search;
mod settings;
mod source;
mod state_file;
mod supply;
mod texts;
mod tree;

pub use downloads::{Downloads, FetchError, read_file};
pub use error::CatalogError;
pub use generation::{DerivedFile, Generation};
pub use history::{Event, Tally};
pub use object::ObjectRef;
pub use open::{Access, Catalog, OpenError};
pub use period::{Period, PeriodError};
pub use pins::Pins;
pub use releases::has_details_apart;
pub use remotes::{Remote, Remotes};
pub use search::{Query, QueryError};
pub use settings::{Companion, SettingError, Settings};
pub use source::Source;
pub use state_file::StateError;
pub use texts::Texts;
pub use tree::{Difference, Table, Walk};
