//! One module for each command, with its arguments and a `run` function.

mod add;
mod alternatives;
mod builds;
mod bump;
mod check;
mod compare;
mod completions;
mod config;
mod deps;
mod describe;
mod env;
mod gc;
mod get;
mod info;
mod install;
mod key;
mod kinds;
mod list;
mod log;
mod make;
mod man;
mod map;
mod mirror;
mod new;
mod pack;
mod prune;
mod publish;
mod pull;
mod push;
mod query;
mod refresh;
mod remote;
mod remove;
mod resolve;
mod rollback;
mod run;
mod scan;
mod search;
mod serve;
mod show;
#[cfg(test)]
mod tests;
mod uninstall;
mod unpack;
mod unyank;
mod upgrade;
mod verify;
mod visit;
mod which;
mod why;
mod yank;

use clap::{
    CommandFactory, FromArgMatches,
    error::{ContextKind, ContextValue, ErrorKind},
};

use crate::{
    failure::Outcome,
    help,
    ui::log::{option as log_option, start as start_log},
};

/// Publish packages as a signed archive of plain files, and install from one
#[derive(clap::Parser)]
#[command(name = "jib", version, max_term_width = 100)]
pub(crate) enum Command {
    /// Start a package
    New(new::Args),
    /// Fill Contains and propose Depends from a package's source
    Scan(scan::Args),
    /// Record a dependency in a package's META.info
    Add(Box<add::Args>),
    /// Raise the version of a package, and perhaps commit and tag it
    Bump(bump::Args),
    /// Show the metadata of a package folder or file
    Info(info::Args),
    /// Pack a source folder into a .jib file
    Pack(pack::Args),
    /// Check a .jib file and unpack it into a source folder
    Unpack(unpack::Args),
    /// List the kinds of package, or say which a folder is of
    Kinds(kinds::Args),
    /// Show which configurations of a build farm a package selects
    Builds(builds::Args),
    /// Compare two versions: prints <, = or >
    Compare(compare::Args),
    /// Store a folder as another folder, a tarball or a zip file
    Push(push::Args),
    /// Add packages to an archive, and make it if need be
    Publish(Box<publish::Args>),
    /// Mark published versions so that only an exact pin gets them
    Yank(yank::Args),
    /// Undo a yank
    Unyank(unyank::Args),
    /// Take packages out of an archive
    Remove(remove::Args),
    /// Remove old versions that nothing needs
    Prune(prune::Args),
    /// Bring back the packages of an earlier generation
    Rollback(rollback::Args),
    /// Show what each generation changed
    Log(log::Args),
    /// List the packages of an archive that cannot be installed
    Check(check::Args),
    /// Show or change an archive's settings
    Config(Box<config::Args>),
    /// Make, show and rotate signing keys
    Key(key::Args),
    /// Renew an archive's signatures
    Refresh(refresh::Args),
    /// Copy an archive, or bring a copy up to date
    Mirror(Box<mirror::Args>),
    /// Check an archive's signatures and every file
    Verify(verify::Args),
    /// Delete the files that no recent generation needs
    Gc(gc::Args),
    /// Preview a folder over HTTP on 127.0.0.1
    Serve(serve::Args),
    /// Add, list and remove the archives that are read by default
    Remote(remote::Args),
    /// Find packages
    Search(search::Args),
    /// Show a published package
    Show(show::Args),
    /// List the packages that a request needs, in install order
    Resolve(resolve::Args),
    /// Show what a package needs, or what needs it
    Deps(deps::Args),
    /// Show why a package is in a plan or a prefix
    Why(why::Args),
    /// Install packages, and what they need, into a prefix
    Install(install::Args),
    /// Move installed packages to later versions
    Upgrade(upgrade::Args),
    /// Remove packages from a prefix
    Uninstall(uninstall::Args),
    /// Show what is installed, and check its files
    List(list::Args),
    /// Show and choose the version that a command leads to
    Alternatives(alternatives::Args),
    /// Say which installed package supplies a module
    Which(which::Args),
    /// Print the search paths that lead to installed packages
    Env(env::Args),
    /// Fetch a package and all that it needs into a workspace
    Get(get::Args),
    /// Draw the graph that `get` would fetch
    Describe(describe::Args),
    /// Run the pakfiles of a graph, and fetch nothing
    Visit(visit::Args),
    /// Give each package in Perforce a place in the client's view
    Map(map::Args),
    /// Get a workspace, and build it
    Make(Box<make::Args>),
    /// Run an action, such as `test`, in each package of a workspace
    Run(run::Args),
    /// List the exact locations that a loose one stands for
    Query(query::Args),
    /// Copy the content of a location into a folder
    Pull(pull::Args),
    /// Print a script that completes commands and options
    Completions(completions::Args),
    /// Write the man pages
    Man(man::Args),
}

/// The one definition that parsing, help, completions and man pages come from.
fn definition() -> clap::Command {
    help::arrange(Command::command().arg(log_option()))
}

/// A stray word after a command that takes `--repo` is most often the archive.
fn with_tip(mut error: clap::Error, jib: &clap::Command) -> clap::Error {
    let command = std::env::args_os().skip(1).find_map(|word| jib.find_subcommand(word));
    let takes_repo = command.is_some_and(|it| it.get_arguments().any(|option| option.get_long() == Some("repo")));
    let is_word = error.get(ContextKind::InvalidArg).is_some_and(|typed| !typed.to_string().starts_with('-'));
    if error.kind() == ErrorKind::UnknownArgument && takes_repo && is_word {
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec!["an archive follows '--repo'".into()]));
    }
    error
}

impl Command {
    /// Exits if the arguments are wrong, or ask for help.
    pub(crate) fn from_arguments() -> Self {
        let mut jib = definition();
        let parsed = jib.try_get_matches_from_mut(std::env::args_os()).and_then(|mut arguments| {
            start_log(&arguments);
            Self::from_arg_matches_mut(&mut arguments)
        });
        parsed.unwrap_or_else(|error| with_tip(error, &jib).exit())
    }

    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::New(args) => new::run(args),
            Self::Scan(args) => scan::run(args),
            Self::Add(args) => add::run(*args),
            Self::Bump(args) => bump::run(args),
            Self::Info(args) => info::run(args),
            Self::Pack(args) => pack::run(args),
            Self::Unpack(args) => unpack::run(args),
            Self::Kinds(args) => kinds::run(args),
            Self::Builds(args) => builds::run(args),
            Self::Compare(args) => compare::run(args),
            Self::Push(args) => push::run(args),
            Self::Publish(args) => publish::run(*args),
            Self::Yank(args) => yank::run(args),
            Self::Unyank(args) => unyank::run(args),
            Self::Remove(args) => remove::run(args),
            Self::Prune(args) => prune::run(args),
            Self::Rollback(args) => rollback::run(args),
            Self::Log(args) => log::run(args),
            Self::Check(args) => check::run(args),
            Self::Config(args) => config::run(*args),
            Self::Key(args) => key::run(args),
            Self::Refresh(args) => refresh::run(args),
            Self::Mirror(args) => mirror::run(*args),
            Self::Verify(args) => verify::run(args),
            Self::Gc(args) => gc::run(args),
            Self::Serve(args) => serve::run(args),
            Self::Remote(args) => remote::run(args),
            Self::Search(args) => search::run(args),
            Self::Show(args) => show::run(args),
            Self::Resolve(args) => resolve::run(args),
            Self::Deps(args) => deps::run(args),
            Self::Why(args) => why::run(args),
            Self::Install(args) => install::run(args),
            Self::Upgrade(args) => upgrade::run(args),
            Self::Uninstall(args) => uninstall::run(args),
            Self::List(args) => list::run(args),
            Self::Alternatives(args) => alternatives::run(args),
            Self::Which(args) => which::run(args),
            Self::Env(args) => env::run(args),
            Self::Get(args) => get::run(args),
            Self::Describe(args) => describe::run(args),
            Self::Visit(args) => visit::run(args),
            Self::Map(args) => map::run(args),
            Self::Make(args) => make::run(*args),
            Self::Run(args) => run::run(args),
            Self::Query(args) => query::run(args),
            Self::Pull(args) => pull::run(args),
            Self::Completions(args) => completions::run(args, definition()),
            Self::Man(args) => man::run(args, definition()),
        }
    }
}
