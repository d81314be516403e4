//! `jib bump`: raises a package's version, and can commit and tag the result.

mod git;

use std::{
    io,
    path::{Path, PathBuf},
};

use jibyard_archive::bump_folder;
use jibyard_meta::native::{Bump, Raise};

use self::git::{Commit, Line};
use crate::{failure::Outcome, ui};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// major, minor, patch, or the new version itself
    #[arg(value_name = "PART", value_parser = raise)]
    raise: Raise,
    /// The package's folder
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// Also commit every change to git, and tag it as this kind of version
    #[arg(long, value_name = "AS")]
    commit: Option<Line>,
    /// The commit's message [default: the name and the new version]
    #[arg(long, value_name = "TEXT", requires = "commit")]
    message: Option<String>,
    /// Say what would change, and write nothing
    #[arg(long)]
    dry_run: bool,
}

fn raise(text: &str) -> Result<Raise, &'static str> {
    match text {
        "major" => Ok(Raise::Major),
        "minor" => Ok(Raise::Minor),
        "patch" => Ok(Raise::Patch),
        _ if text.contains(|c: char| c.is_ascii_digit()) => Ok(Raise::To(text.into())),
        _ => Err("write major, minor, patch or a version"),
    }
}

pub(crate) fn run(args: Args) -> Outcome {
    let bump = bump_folder(&args.dir, &args.raise)?;
    let commit = args.commit.map(|line| Commit::plan(&args.dir, line, &args.raise, &bump)).transpose()?;

    if !args.dry_run {
        let message = args.message.filter(|message| !message.trim().is_empty());
        let message = message.unwrap_or_else(|| format!("{} {}", bump.name, bump.new));
        write_then(&args.dir, &bump, || commit.iter().try_for_each(|commit| commit.record(&message)))?;
        commit.iter().try_for_each(|commit| commit.mark(&message))?;
    }

    let verb = if args.dry_run { "would raise" } else { "raised" };
    let files: Vec<_> = bump.files.keys().map(String::as_str).collect();
    let tagged = commit.map(|commit| format!(", {commit}")).unwrap_or_default();
    ui::note(format_args!("{verb} `{}` from {} to {} in {}{tagged}", bump.name, bump.old, bump.new, files.join(", ")));
    ui::print(&bump.new)
}

/// Writes the edits, and takes them back if `next` fails, so that a second try does not raise the version twice.
fn write_then(dir: &Path, bump: &Bump, next: impl FnOnce() -> Outcome) -> Outcome {
    let mut originals = Vec::new();
    let written = bump.files.iter().try_for_each(|(path, content)| -> io::Result<()> {
        let path = dir.join(path);
        let original = fs_err::read(&path)?;
        originals.push((path.clone(), original));
        fs_err::write(path, content)
    });

    let outcome = written.map_err(Into::into).and_then(|()| next());
    if outcome.is_err() {
        for (path, original) in originals {
            if let Err(error) = fs_err::write(path, original) {
                ui::warning(format_args!("cannot put the old version back: {error}"));
            }
        }
    }
    outcome
}
