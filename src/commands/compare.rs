//! `jib compare`

use std::cmp::Ordering;

use jibyard_meta::Version;

use crate::{failure::Outcome, ui};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A version, such as 1.2.3 or 2.0-beta.1
    a: String,
    /// The version to compare it with
    b: String,
}

pub(crate) fn run(args: Args) -> Outcome {
    let read = |text: &str| Version::parse_bound(text.trim_ascii());
    ui::print(match read(&args.a)?.cmp(&read(&args.b)?) {
        Ordering::Less => "<",
        Ordering::Equal => "=",
        Ordering::Greater => ">",
    })
}
