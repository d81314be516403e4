//! `jib compare`

use std::cmp::Ordering;

use jibyard_meta::Version;
use serde_json::json;

use crate::{failure::Outcome, ui};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A version, such as 1.2.3 or 2.0-beta.1
    a: String,
    /// The version to compare it with
    b: String,
    /// Print the result as a line of JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    let read = |text: &str| Version::parse_bound(text.trim_ascii());
    let order = match read(&args.a)?.cmp(&read(&args.b)?) {
        Ordering::Less => "<",
        Ordering::Equal => "=",
        Ordering::Greater => ">",
    };
    if args.json { ui::print_json(&json!({"Order": order})) } else { ui::print(order) }
}
