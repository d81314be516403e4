//! `jib completions`: a script with which a shell completes commands and options.

use clap_complete::{Shell, generate};

use crate::{failure::Outcome, ui};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The shell that is to read the script
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub(crate) fn run(Args { shell }: Args, mut jib: clap::Command) -> Outcome {
    // The generator panics on a failed write, so it gets no pipe.
    let mut script = Vec::new();
    generate(shell, &mut jib, "jib", &mut script);
    ui::print(String::from_utf8_lossy(&script).trim_end())
}
