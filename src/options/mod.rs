//! Groups of options that several commands share, each with the code that acts on it.

pub(crate) mod change;
pub(crate) mod conditions;
pub(crate) mod keys;
pub(crate) mod kinds;
pub(crate) mod lock;
pub(crate) mod pack;
pub(crate) mod pakfiles;
pub(crate) mod plan;
pub(crate) mod prefix;
pub(crate) mod read;
pub(crate) mod resolve;
pub(crate) mod run;
pub(crate) mod selection;
pub(crate) mod settings;
pub(crate) mod sources;
pub(crate) mod system;
pub(crate) mod workspace;
pub(crate) mod write;
