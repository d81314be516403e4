//! One module for each command, with its arguments and a `run` function.

mod alternatives;
mod builds;
mod check;
mod compare;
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
mod mirror;
mod new;
mod pack;
mod prune;
mod publish;
mod refresh;
mod remote;
mod resolve;
mod rollback;
mod run;
mod scan;
mod search;
mod serve;
mod show;
mod transfer;
mod uninstall;
mod unpack;
mod upgrade;
mod verify;
mod which;
mod why;
mod yank;

pub(crate) use self::{check::breakage, search::version_label};
use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Start a package
    New(new::Args),
    /// List the kinds of package, or say which a folder is of
    Kinds(kinds::Args),
    /// Fetch a package and all that it needs into a workspace, and install nothing
    Get(crate::workspace::GetArgs),
    /// Draw the graph that `get` would fetch
    Describe(describe::Args),
    /// Get a workspace, and build it
    Make(Box<make::Args>),
    /// Run an action of their kinds over the packages of a workspace
    Run(run::Args),
    /// Fill Contains and propose Depends from a package's source
    Scan(scan::Args),
    /// Pack a source folder into a .jib file
    Pack(pack::Args),
    /// Check a .jib file and unpack it into a source folder
    Unpack(unpack::Args),
    /// List the exact, unchanging locations that a location stands for
    Query(transfer::QueryArgs),
    /// Copy the content of a location into a folder
    Pull(transfer::PullArgs),
    /// Store a folder as another folder or an archive file
    Push(transfer::PushArgs),
    /// Say which installed package supplies a module
    Which(which::Args),
    /// Print the search paths that lead to installed packages
    Env(env::Args),
    /// Show the metadata of a package folder or file
    Info(info::Args),
    /// Compare two versions: prints <, = or >
    Compare(compare::Args),
    /// Make, show and rotate signing keys
    Key(key::Args),
    /// Preview a folder over HTTP on 127.0.0.1
    Serve(serve::Args),
    /// Add packages to an archive, and make it if need be
    Publish(Box<publish::Args>),
    /// Mark published versions so that only an exact pin gets them
    Yank(yank::YankArgs),
    /// Undo a yank
    Unyank(yank::Args),
    /// Take packages out of an archive
    Remove(yank::Args),
    /// Remove old versions that nothing needs
    Prune(prune::Args),
    /// Bring back the packages of an earlier generation
    Rollback(rollback::Args),
    /// Delete the files that no recent generation needs
    Gc(gc::Args),
    /// Renew an archive's signatures
    Refresh(refresh::Args),
    /// Show or change an archive's settings
    Config(Box<config::Args>),
    /// Show what each generation changed
    Log(log::Args),
    /// Check an archive's signatures and every file
    Verify(verify::Args),
    /// List the packages of an archive that cannot be installed
    Check(check::Args),
    /// Copy an archive, or bring a copy up to date
    Mirror(Box<mirror::Args>),
    /// Add, list and remove the archives that commands read by default
    Remote(remote::Args),
    /// Find packages
    Search(search::Args),
    /// Show a published package
    Show(show::Args),
    /// Install packages, and what they need, into a prefix
    Install(install::Args),
    /// Remove packages from a prefix
    Uninstall(uninstall::Args),
    /// Move installed packages to later versions
    Upgrade(upgrade::Args),
    /// Show what is installed, and check its files
    List(list::Args),
    /// Show and choose the version that a command leads to
    Alternatives(alternatives::Args),
    /// List the packages that a request needs, in the order to install them
    Resolve(resolve::Args),
    /// Show what a package needs, or what needs it
    Deps(deps::Args),
    /// Show why a package is in a plan or a prefix
    Why(why::Args),
    /// Show which configurations of a build farm a package selects
    Builds(builds::Args),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::New(args) => new::run(args),
            Self::Kinds(args) => kinds::run(args),
            Self::Make(args) => make::run(&args),
            Self::Run(args) => run::run(args),
            Self::Get(args) => get::run(&args),
            Self::Describe(args) => describe::run(&args),
            Self::Scan(args) => scan::run(args),
            Self::Pack(args) => pack::run(args),
            Self::Unpack(args) => unpack::run(args),
            Self::Query(args) => transfer::query(args),
            Self::Pull(args) => transfer::pull(args),
            Self::Push(args) => transfer::push(args),
            Self::Which(args) => which::run(args),
            Self::Env(args) => env::run(args),
            Self::Info(args) => info::run(args),
            Self::Compare(args) => compare::run(args),
            Self::Key(args) => key::run(args),
            Self::Serve(args) => serve::run(args),
            Self::Publish(args) => publish::run(*args),
            Self::Yank(args) => yank::yank(args),
            Self::Unyank(args) => yank::unyank(args),
            Self::Remove(args) => yank::remove(args),
            Self::Prune(args) => prune::run(args),
            Self::Rollback(args) => rollback::run(args),
            Self::Gc(args) => gc::run(args),
            Self::Refresh(args) => refresh::run(args),
            Self::Config(args) => config::run(*args),
            Self::Log(args) => log::run(args),
            Self::Verify(args) => verify::run(args),
            Self::Mirror(args) => mirror::run(*args),
            Self::Remote(args) => remote::run(args),
            Self::Search(args) => search::run(args),
            Self::Show(args) => show::run(args),
            Self::Install(args) => install::run(args),
            Self::Uninstall(args) => uninstall::run(args),
            Self::Upgrade(args) => upgrade::run(args),
            Self::List(args) => list::run(args),
            Self::Alternatives(args) => alternatives::run(args),
            Self::Resolve(args) => resolve::run(args),
            Self::Deps(args) => deps::run(args),
            Self::Why(args) => why::run(args),
            Self::Builds(args) => builds::run(args),
            Self::Check(args) => check::run(args),
        }
    }
}
