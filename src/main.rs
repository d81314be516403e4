//! The `jib` command: arguments, printing and exit codes. The work is done by the `jibyard-*` libraries.
//!
//! Imports point one way: from `commands` to `options`, which they share, then to `archives`, `ui` and `failure`.

mod archives;
mod commands;
mod failure;
mod fetching;
mod help;
mod home;
mod input;
mod locations;
mod machine;
mod metadata;
mod options;
mod signals;
mod ui;

use std::process::ExitCode;

use crate::{commands::Command, failure::Failure};

/// Reading metadata makes many small strings, on which the system allocator spends an eighth of a publish.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    signals::watch();
    let outcome = Command::from_arguments().run();
    signals::defer_to_pending();
    tracing::info!(
        "jib {} ends with code {}",
        env!("CARGO_PKG_VERSION"),
        outcome.as_ref().map_or_else(Failure::exit_code, |()| 0)
    );

    let Err(failure) = outcome else { return ExitCode::SUCCESS };
    if !matches!(failure, Failure::BrokenPipe) {
        ui::error(failure.message());
    }
    failure.exit_code().into()
}
