//! `jib pack`: turns a source folder into a `.jib` file.

mod binary;

use std::{
    fs::Permissions,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use jibyard_archive::{FileEntry, FileKind, Folder, Package, TEMPORARY_PREFIX, read_folder_metadata};
use jibyard_project::{Location, sources::has_archive_name};
use jibyard_signer::{PublicKey, SigningKey};
use serde_json::json;

use crate::{
    failure::{Failure, Outcome},
    fetching::Fetcher,
    home::home,
    locations::elsewhere,
    machine::machine,
    options::{
        conditions::SetArgs, keys::KeyArgs, kinds::KindArgs, pack::PackArgs, prefix::PrefixArgs, sources::FetchArgs,
    },
    ui::{self, Out},
};

#[derive(clap::Args)]
#[command(mut_arg("files", |it| it.requires("binary")), mut_arg("variables", |it| it.requires("binary")))]
#[command(mut_arg("prefix", |it| it.requires("binary")), mut_arg("set", |it| it.requires("binary")))]
pub(crate) struct Args {
    /// A folder that holds _jib/META.info, or a location such as git+https://host/lib.git@v1.2.0
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// The folder to write to [default: the current one]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// List what would be packed, and write nothing
    #[arg(long)]
    list: bool,
    /// Build the package, and pack the result for this platform; --prefix says where its dependencies are
    #[arg(long)]
    binary: bool,
    #[command(flatten)]
    prefixes: PrefixArgs,
    #[command(flatten)]
    variables: SetArgs,
    /// Print a line of JSON for the file or, with --list, for each entry
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    packing: PackArgs,
    #[command(flatten)]
    fetch: FetchArgs,
    #[command(flatten)]
    keys: KeyArgs,
    #[command(flatten)]
    kinds: KindArgs,
}

pub(crate) fn run(mut args: Args) -> Outcome {
    let mut options = args.packing.options();
    let is_archive = args.dir.is_file() && has_archive_name(&args.dir.to_string_lossy());
    if let Some(at) = if is_archive { Some(Location::of_path(&args.dir)) } else { elsewhere(&args.dir)? } {
        args.dir = Fetcher::new(args.fetch.sources(&options.read)?)?.folder(&at)?;
    }
    let (mut metadata, _) = read_folder_metadata(&args.dir, &options.read)?;
    jibyard_project::workspace::check(&metadata)?;
    let settings = args.variables.settings();
    if args.binary {
        metadata = binary::metadata(&metadata, &machine(&args.prefixes.paths())?, &settings)?;
    }
    let path = args.out.unwrap_or_default().join(metadata.identity().file_name());
    // Only the file: the output folder may also hold sources.
    options.exclude.push(path.clone());
    options.signing_keys = own_keys(&args.keys);
    let mut folder = Folder::scan(&args.dir, &options)?;
    folder.warnings().iter().for_each(ui::warning);
    let scratch = args.binary.then(tempfile::tempdir).transpose()?;
    if let Some(scratch) = &scratch {
        folder = binary::built(&folder, &args.prefixes.paths(), &settings, &options, &args.kinds, scratch.path())?;
    }
    if args.list {
        return list(&folder, args.json);
    }

    let key = args.keys.for_package()?;
    let package = write(&folder, &path, key.as_ref())?;
    let mut out = Out::new();
    if args.json {
        out.json(&json!({
            "Path": path.to_string_lossy(),
            "Package": package.metadata.identity().to_string(),
            "Size": package.size,
            "SHA256": package.sha256,
            "Content-SHA256": package.content_sha256,
            "Signer": package.signer.as_ref().map(PublicKey::fingerprint),
        }))?;
    } else {
        out.line(path.display())?;
    }
    out.finish()?;
    let packed = format!("packed {} into {}", summary(&package.files), ui::size(package.size));
    match &package.signer {
        Some(signer) => ui::note(format_args!("{packed}, signed by {}", signer.fingerprint())),
        None => ui::note(format_args!(
            "{packed}; the file is unsigned\nhint: to sign it, give `--key FILE` or make a key with `jib key new`"
        )),
    }
    Ok(())
}

/// The public halves of the keys that this user signs with. Finding them needs no passphrase.
fn own_keys(keys: &KeyArgs) -> Vec<PublicKey> {
    let named = keys.paths().into_iter().filter(|path| path.is_file()).filter_map(|path| PublicKey::load(path).ok());
    let kept = home().map(|home| home.keyring().list()).unwrap_or_default();
    named.chain(kept.into_iter().map(|(key, _)| key)).collect()
}

fn list(folder: &Folder, as_json: bool) -> Outcome {
    let mut out = Out::new();
    for FileEntry { path, size, kind, .. } in folder.entries() {
        match (kind, as_json) {
            (FileKind::Link(target), true) => out.json(&json!({"Path": path, "Kind": kind.name(), "Target": target})),
            (_, true) => out.json(&json!({"Path": path, "Kind": kind.name(), "Size": size})),
            (FileKind::Link(target), false) => out.line(format_args!("{path} -> {target}")),
            (FileKind::Folder, false) => out.line(format_args!("{path}/")),
            (_, false) => out.line(path),
        }?;
    }
    out.finish()?;
    // Reading the files finds private keys, so that the preview fails where packing would.
    folder.content_digest()?;
    Ok(())
}

fn summary(entries: &[FileEntry]) -> String {
    let files = entries.iter().filter(|entry| entry.kind.is_file());
    format!("{} ({})", ui::count(files.clone().count(), "file"), ui::size(files.map(|file| file.size).sum()))
}

/// Replaces `path` in one step, so that it never holds part of a package.
fn write(folder: &Folder, path: &Path, key: Option<&SigningKey>) -> Outcome<Package> {
    let failed = |error| Failure::error(format_args!("cannot write `{}`: {error}", path.display()));
    let parent = path.parent().unwrap_or(Path::new(""));
    std::fs::create_dir_all(parent).map_err(failed)?;
    let mut file = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(parent)
        .map_err(failed)?;
    let package = folder.write(file.as_file_mut(), key)?;
    file.persist(path).map_err(|error| failed(error.error))?;
    Ok(package)
}
