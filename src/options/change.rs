//! What the commands that change a prefix share: options, downloads and the report.

use std::{
    cell::LazyCell,
    path::{Path, PathBuf},
};

use indicatif::{ProgressBar, ProgressStyle};
use jibyard_catalog::Downloads;
use jibyard_installer::{Change, Machine, Scripts};
use jibyard_meta::{Metadata, Record};
use jibyard_resolver::Origin;

use crate::{
    archives::supply::Supply,
    failure::Outcome,
    home::home,
    machine::machine,
    options::{
        kinds::KindArgs,
        prefix::{PrefixArgs, begin},
    },
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct ChangeArgs {
    #[command(flatten)]
    pub(crate) prefix: PrefixArgs,
    /// Run none of a package's code: skip hooks, and refuse a package that needs a build
    #[arg(long)]
    pub(crate) no_scripts: bool,
    /// Say what would change, and write nothing
    #[arg(long)]
    pub(crate) dry_run: bool,
    /// Print a line of JSON for each package that comes or goes: its record, with `Action`
    #[arg(long)]
    json: bool,
}

impl ChangeArgs {
    pub(crate) fn machine(&self) -> Outcome<Machine> {
        machine(&self.prefix.required()?)
    }

    pub(crate) fn begin<'a>(&self, machine: &'a Machine) -> Outcome<Change<'a>> {
        let paths = self.prefix.required()?;
        if self.dry_run { Ok(Change::preview(&paths, machine)?) } else { begin(&paths, machine) }
    }

    /// Fetches what is needed, commits and reports. `local` has the path of each of the request's files.
    pub(crate) fn finish(
        &self,
        change: Change<'_>,
        supply: Option<&Supply>,
        local: &[PathBuf],
        building: &KindArgs,
    ) -> Outcome {
        let sources =
            change.incoming().iter().map(|new| &new.record.metadata).filter(|it| it.identity().platform().is_none());
        building.warn_of_idle(sources.map(|it| it.name().as_str()))?;
        let coming = change.incoming().iter().map(|new| (["install", "installed"], new.record.clone()));
        let going = change.outgoing().iter().map(|old| (["remove", "removed"], old.record.clone()));
        let actions: Vec<_> = coming.chain(going).collect();
        for record in change.incoming().iter().map(|new| &new.record) {
            if let Some(reason) = &record.yanked {
                let colon = if reason.is_empty() { "" } else { ": " };
                ui::warning(format_args!("{} is yanked{colon}{reason}", record.metadata.label()));
            }
        }
        if !self.dry_run {
            let files = fetch(&change, supply, local)?;
            let kinds = LazyCell::new(|| building.load());
            let variables = LazyCell::new(|| building.variables());
            let options = |package: &Metadata| match &*variables {
                Ok(variables) => variables.options(package.name().as_str()),
                // `warn_of_idle` has refused such variables.
                Err(_) => Vec::new(),
            };
            let recipes = |package: &Metadata, folder: &Path| {
                let kinds = kinds.as_ref().map_err(|failure| failure.message().to_owned())?;
                Ok(kinds.installation(folder, package).map_err(|cause| cause.to_string())?.map(|action| action.script))
            };
            let scripts = if self.no_scripts { Scripts::Skip } else { Scripts::Run };
            change.with_recipes(&recipes).with_build_options(&options).commit(&files, scripts)?;
        }
        let mut out = Out::new();
        for ([action, done], record) in &actions {
            let it = &record.metadata;
            if self.json {
                let mut fields = record.to_fields();
                fields.insert("Action".into(), (*action).into());
                out.json(&fields)?;
            } else {
                let verb = if self.dry_run { format!("would {action}") } else { (*done).to_owned() };
                out.line(format_args!("{verb} {} ({})", it.label(), it.authority()))?;
            }
        }
        out.finish()
    }
}

/// The file of each incoming package.
fn fetch(change: &Change<'_>, supply: Option<&Supply>, local: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    let remote = change.incoming().iter().filter_map(|new| match new.origin {
        Origin::Archive(index) => Some((supply?.catalog(index).generation(), &new.record)),
        _ => None,
    });
    let remote: Vec<(_, &Record)> = remote.collect();
    let mut fetched = Vec::new().into_iter();
    if !remote.is_empty() {
        let style = ProgressStyle::with_template("fetching [{bar:30}] {decimal_bytes}/{decimal_total_bytes}")?
            .progress_chars("=> ");
        let bar = ProgressBar::new(remote.iter().map(|(_, record)| record.size).sum()).with_style(style);
        let files = Downloads::new(home()?.cache.join("packages")).fetch(&remote, &|bytes| bar.inc(bytes));
        bar.finish_and_clear();
        fetched = files?.into_iter();
    }
    let files = change.incoming().iter().filter_map(|new| match new.origin {
        Origin::File(index) => local.get(index).cloned(),
        _ => fetched.next(),
    });
    Ok(files.collect())
}
