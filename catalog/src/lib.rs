//! The signed catalog of a Jibyard archive: format, verified reads, cache and search.
