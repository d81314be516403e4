//! The options of every command that makes a plan.

use jibyard_resolver::Follow;

use crate::{
    archives::{Archives, supply::Supply},
    failure::Outcome,
    options::{conditions::ConditionArgs, read::ReadArgs},
};

#[derive(clap::Args)]
pub(crate) struct ResolveArgs {
    #[command(flatten)]
    read: ReadArgs,
    /// How far to follow relations
    #[arg(long, value_name = "LEVEL", value_enum, default_value_t = Level::Depends, help_heading = "Resolving")]
    follow: Level,
    #[command(flatten)]
    conditions: ConditionArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Level {
    None,
    Depends,
    Recommends,
    Suggests,
}

impl ResolveArgs {
    pub(crate) fn is_offline(&self) -> bool {
        self.read.offline
    }

    pub(crate) fn names_archives(&self) -> bool {
        self.read.names_archives()
    }

    pub(crate) fn without_archives(&self) -> Outcome<Supply> {
        self.supply(Archives(Vec::new()))
    }

    pub(crate) fn open(&self) -> Outcome<Supply> {
        self.supply(self.read.open()?)
    }

    /// Like [`Self::open`], for a command that can do without archives.
    pub(crate) fn open_if_any(&self) -> Outcome<Supply> {
        self.supply(self.read.open_if_any()?)
    }

    fn supply(&self, archives: Archives) -> Outcome<Supply> {
        Supply::around(archives, self.read.offline, self.follow(), self.conditions.settings())
    }

    pub(crate) fn follow(&self) -> Follow {
        match self.follow {
            Level::None => Follow::None,
            Level::Depends => Follow::Depends,
            Level::Recommends => Follow::Recommends,
            Level::Suggests => Follow::Suggests,
        }
    }
}
