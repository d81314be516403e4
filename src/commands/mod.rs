//! One module for each command, with its arguments and a `run` function.

mod compare;
mod info;
mod key;
mod new;
mod pack;
mod serve;
mod unpack;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Start a package
    New(new::Args),
    /// Pack a source folder into a .jib file
    Pack(pack::Args),
    /// Check a .jib file and unpack it into a source folder
    Unpack(unpack::Args),
    /// Show the metadata of a package folder or file
    Info(info::Args),
    /// Compare two versions: prints <, = or >
    Compare(compare::Args),
    /// Make and show signing keys
    Key(key::Args),
    /// Preview a folder over HTTP on 127.0.0.1
    Serve(serve::Args),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::New(args) => new::run(args),
            Self::Pack(args) => pack::run(args),
            Self::Unpack(args) => unpack::run(args),
            Self::Info(args) => info::run(args),
            Self::Compare(args) => compare::run(args),
            Self::Key(args) => key::run(args),
            Self::Serve(args) => serve::run(args),
        }
    }
}
