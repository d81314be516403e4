//! One module for each command, with its arguments and a `run` function.

mod key;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Make and show signing keys
    Key(key::Args),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Key(args) => key::run(args),
        }
    }
}
