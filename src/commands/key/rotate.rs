//! `jib key rotate`: change an archive's keys.

use std::path::{Path, PathBuf};

use jibyard_indexer::{KeyRole, Rotated, Rotation, rotate};
use jibyard_signer::{KeyError, PublicKey};
use jibyard_store::Options;
use serde_json::json;

use super::{read, roles::heading};
use crate::{
    failure::{Failure, Outcome},
    options::{
        keys,
        write::{WriteArgs, lies_in},
    },
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    write: WriteArgs,
    /// The role to change
    #[arg(long, value_enum, ignore_case = true, default_value = "publishing")]
    role: RoleName,
    /// The current root key [default: among --key, else in JIB_HOME]
    #[arg(long, value_name = "FILE")]
    root_key: Option<PathBuf>,
    /// Replace all of the role's keys; repeat it for several. A .pub file will do for a key that need not sign now
    #[arg(long, value_name = "FILE")]
    new_key: Vec<PathBuf>,
    /// Add a key, private or public, and keep the others
    #[arg(long, value_name = "FILE")]
    add_key: Vec<PathBuf>,
    /// Remove a key, named by its file or its SHA256: fingerprint
    #[arg(long, value_name = "KEY")]
    remove_key: Vec<PathBuf>,
    /// How many of the role's keys must sign from now on
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    threshold: Option<u32>,
    /// Encrypt the key that is made with JIB_PASSPHRASE, or with a passphrase that is asked for
    #[arg(long, conflicts_with_all = ["new_key", "add_key", "remove_key", "threshold"])]
    passphrase: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum RoleName {
    Publishing,
    Root,
}

pub(super) fn run(args: Args) -> Outcome {
    let mut rotation = Rotation::default();
    rotation.role = if args.role == RoleName::Root { KeyRole::Root } else { KeyRole::Publishing };
    let public = |paths: &[PathBuf]| paths.iter().map(|path| Ok(read(path)?.0)).collect::<Outcome<Vec<_>>>();
    (rotation.replace_with, rotation.add) = (public(&args.new_key)?, public(&args.add_key)?);
    rotation.remove = args.remove_key.iter().map(|key| fingerprint(key)).collect::<Outcome<_>>()?;
    rotation.threshold = args.threshold;
    for path in args.new_key.iter().chain(&args.add_key) {
        match keys::unlock(path) {
            Err(KeyError::PublicOnly { .. }) => continue,
            key => rotation.signers.push(key?),
        }
        refuse_inside_archive(path, &args.write)?;
    }
    rotation.passphrase = (args.passphrase && !args.write.dry_run).then(keys::new_passphrase).transpose()?;
    let rotated = args.write.change(args.root_key.as_ref(), |archive| rotate(&archive, &rotation))?;
    if let Some(path) = &rotated.key_file {
        ui::note(format_args!(
            "made the {} key `{}`; keep it private, and keep a backup",
            rotation.role.name(),
            path.display()
        ));
    }
    print(&rotated, &rotation, &args.write)
}

fn fingerprint(key: &Path) -> Outcome<String> {
    match key.to_str().filter(|text| text.starts_with("SHA256:")) {
        Some(fingerprint) => Ok(fingerprint.to_owned()),
        None => Ok(read(key)?.0.fingerprint()),
    }
}

fn refuse_inside_archive(key: &Path, args: &WriteArgs) -> Outcome {
    let store = args.repo.is_local().then(|| jibyard_store::open(&args.repo, &Options::default())).transpose()?;
    if store.is_some_and(|store| store.directory().is_some_and(|tree| lies_in(key, tree))) {
        return Err(Failure::error(format_args!(
            "`{}` is inside the archive, where anyone may have read it\nhint: make a new key elsewhere",
            key.display()
        )));
    }
    Ok(())
}

fn print(rotated: &Rotated, rotation: &Rotation, args: &WriteArgs) -> Outcome {
    let Rotated { report, role, added, retired, key_file, .. } = rotated;
    // The key that a dry run makes is thrown away.
    let is_imagined = args.dry_run && rotation.makes_a_key();
    let fingerprints = |keys: &[PublicKey]| keys.iter().map(PublicKey::fingerprint).collect::<Vec<_>>();
    let (added, retired) = (if is_imagined { Vec::new() } else { fingerprints(added) }, fingerprints(retired));
    let mut out = Out::new();
    if args.json {
        let mut result = args.to_json(report);
        (result["Role"], result["Threshold"]) = (json!(rotation.role.name()), json!(role.threshold));
        (result["Added-Keys"], result["Retired-Keys"]) = (json!(added), json!(retired));
        result["Key-File"] = json!(key_file.as_ref().map(|path| path.to_string_lossy()));
        out.json(&result)?;
        return out.finish();
    }
    if is_imagined {
        out.line("would make and add a new key")?;
    }
    let verbs = if args.dry_run { ["would add", "would retire"] } else { ["added", "retired"] };
    for (verb, keys) in verbs.into_iter().zip([added, retired]) {
        keys.iter().try_for_each(|key| out.line(format_args!("{verb} the key {key}")))?;
    }
    out.line(heading(rotation.role, role))?;
    out.finish()?;
    args.print(report)?;
    if args.dry_run {
        return Ok(());
    }
    ui::print(format_args!("fingerprint: {}", report.fingerprint))
}
