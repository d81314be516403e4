//! The `jib` command: arguments, printing and exit codes. The work is done by the `jibyard-*` libraries.

mod changing;
mod commands;
mod conditions;
mod failure;
mod fetching;
mod fields;
mod home;
mod keys;
mod kinds;
mod locking;
mod machine;
mod packing;
mod planning;
mod prefix;
mod progress;
mod reading;
mod resolving;
mod running;
mod settings;
mod sources;
mod summary;
mod tree;
mod ui;
mod workspace;
mod writing;

use std::process::ExitCode;

use clap::Parser;

/// Reading metadata makes many small strings, on which the system allocator spends an eighth of a publish.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Pack, sign and publish source packages as a static archive, and search it over plain HTTP.
#[derive(Parser)]
#[command(name = "jib", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    Cli::parse().command.run().map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
