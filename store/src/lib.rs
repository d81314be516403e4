//! File access to an archive, wherever it is hosted. A store moves bytes and trusts none of them: checking is
//! the caller's job.

mod interface;

pub use interface::{Body, Creation, Entry, Lock, Store, StoreError, Tag, WriteStore};
