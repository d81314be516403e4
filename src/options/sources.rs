//! The options of every command that takes a location.

use std::sync::Arc;

use jibyard_meta::ReadOptions;
use jibyard_project::sources::{Exact, PerforceOptions, SourceOptions, Sources};
use serde_json::{Value, json};

use crate::{archives::trust::UserTrust, failure::Outcome, home::home};

#[derive(Default, clap::Args)]
pub(crate) struct SourceArgs {
    /// Ask and fetch from each location again, whatever the cache holds
    #[arg(long)]
    pub(crate) refresh: bool,
    /// The command for p4:// locations, such as "p4 -c my-client"
    #[arg(long, value_name = "COMMAND")]
    p4: Option<String>,
}

/// For a command that has no `--offline` for archives.
#[derive(clap::Args)]
pub(crate) struct FetchArgs {
    #[command(flatten)]
    source: SourceArgs,
    /// Send no request, and answer from the cache
    #[arg(long)]
    offline: bool,
}

impl FetchArgs {
    pub(crate) fn sources(&self, read: &ReadOptions) -> Outcome<Sources> {
        self.source.sources(self.offline, read)
    }
}

impl SourceArgs {
    /// `offline` is the command's own `--offline`, which it may share with its archives.
    pub(crate) fn sources(&self, offline: bool, read: &ReadOptions) -> Outcome<Sources> {
        self.sources_with(offline, read, PerforceOptions::default())
    }

    pub(crate) fn sources_with(
        &self,
        offline: bool,
        read: &ReadOptions,
        perforce: PerforceOptions,
    ) -> Outcome<Sources> {
        let mut options = SourceOptions::default();
        options.perforce = perforce;
        if let Some(command) = &self.p4 {
            options.perforce.commands = vec![(String::new(), command.clone())];
        }
        (options.cache, options.read) = (home()?.cache, read.clone());
        (options.refresh, options.offline) = (self.refresh, offline);
        options.trust = Some(Arc::new(UserTrust { offline }));
        Ok(Sources::new(options))
    }
}

/// What `--json` says of an exact location.
pub(crate) fn exact_to_json(exact: &Exact) -> Value {
    json!({"Location": exact.location, "Named": exact.named, "Revision": exact.revision, "Source": exact.source})
}
