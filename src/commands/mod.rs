//! One module for each command, with its arguments and a `run` function.

mod compare;
mod info;
mod key;
mod new;
mod pack;
mod publish;
mod remote;
mod search;
mod serve;
mod show;
mod unpack;
mod verify;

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
    /// Add packages to an archive, and make it if need be
    Publish(Box<publish::Args>),
    /// Check an archive's signatures and every file
    Verify(verify::Args),
    /// Add, list and remove the archives that commands read by default
    Remote(remote::Args),
    /// Find packages
    Search(search::Args),
    /// Show a published package
    Show(show::Args),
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
            Self::Publish(args) => publish::run(*args),
            Self::Verify(args) => verify::run(args),
            Self::Remote(args) => remote::run(args),
            Self::Search(args) => search::run(args),
            Self::Show(args) => show::run(args),
        }
    }
}
