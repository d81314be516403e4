//! `jib unpack`: turns a `.jib` file or a release back into a source folder.

use std::path::PathBuf;

use crate::{
    failure::{Failure, Outcome},
    ui,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A .jib file, or a release such as a wheel
    file: PathBuf,
    /// A new or empty folder
    dir: PathBuf,
}

pub(crate) fn run(Args { file, dir }: Args) -> Outcome {
    if dir.exists() && fs_err::read_dir(&dir)?.next().is_some() {
        return Err(Failure::error(format_args!("`{}` is not empty\nhint: name a new or empty folder", dir.display())));
    }
    let package = jibyard_archive::unpack(&file, &dir, Some(&dir.join("_jib")))?;
    if package.metadata.identity().native_file().is_some() {
        package.warnings.iter().for_each(ui::warning);
    }
    let signed = package.signer.map_or("unsigned".to_owned(), |key| format!("signed by {}", key.fingerprint()));
    let identity = package.metadata.identity();
    let name = identity.native_file().map_or_else(|| identity.to_string(), |_| package.metadata.label());
    ui::note(format_args!("unpacked {} ({signed}) into `{}`", name, dir.display()));
    Ok(())
}
