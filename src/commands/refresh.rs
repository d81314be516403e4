//! `jib refresh`: renew an archive's signatures.

use std::path::PathBuf;

use jibyard_indexer::refresh;

use crate::{failure::Outcome, options::write::WriteArgs};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    write: WriteArgs,
    /// How long signatures are valid, such as 30d; stored in the archive until changed
    #[arg(long, value_name = "PERIOD")]
    expires: Option<String>,
    /// The root key, to renew the root if that is due [default: among --key, else in JIB_HOME]
    #[arg(long, value_name = "FILE")]
    root_key: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Outcome {
    let settings: Vec<_> = args.expires.into_iter().map(|period| ("expires".to_owned(), period.into())).collect();
    let report = args.write.change(args.root_key.as_ref(), |archive| refresh(&archive, &settings))?;
    args.write.print(&report)
}
