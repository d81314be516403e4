//! Transactions on a folder, through a store that records every operation and can fail any write.
#![cfg(test)]

mod faults;
mod incremental;
mod native;
mod probe;
mod releases;
mod sequences;
mod support;
