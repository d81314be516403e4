//! `jib key`: make, show and rotate signing keys.

mod roles;
mod rotate;

use std::path::{Path, PathBuf};

use jibyard_signer::{Fingerprint, KeyError, Keyring, PublicKey, SigningKey};

use crate::{
    failure::{Failure, Outcome},
    home::home,
    options::keys::{self, KeyArgs},
    ui::{self, Out},
};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Make an OpenSSH Ed25519 key, and print its public half
    New(New),
    /// Show your keys, or an archive's keys and thresholds
    Show(Show),
    /// Replace an archive's publishing key, or change its keys as the options say
    Rotate(Box<rotate::Args>),
}

#[derive(clap::Args)]
struct New {
    /// Where to write the key; FILE.pub gets the public half [default: keys/publish in JIB_HOME]
    file: Option<PathBuf>,
    /// The same as FILE
    #[arg(long, value_name = "FILE", conflicts_with = "file")]
    key: Option<PathBuf>,
    /// A note to keep in the key's files
    #[arg(long, value_name = "TEXT", default_value = "jib")]
    comment: String,
    /// Encrypt the key with JIB_PASSPHRASE, or with a passphrase that is asked for
    #[arg(long)]
    passphrase: bool,
    /// Print a line of JSON for the key
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
struct Show {
    /// A private key or its .pub file [default: --key, else JIB_KEY, else all keys in JIB_HOME]
    #[arg(conflicts_with = "keys")]
    file: Option<PathBuf>,
    #[command(flatten)]
    keys: KeyArgs,
    /// Show the keys of this archive: a folder, an address or a remote's name
    #[arg(long, value_name = "REPO", conflicts_with_all = ["file", "keys"])]
    repo: Option<String>,
    /// The fingerprint that the archive must have; a remote archive needs it once
    #[arg(long, value_name = "FINGERPRINT", requires = "repo")]
    trust: Option<Fingerprint>,
    /// Print a line of JSON for each key
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Outcome {
    match args.action {
        Action::New(args) => new(args),
        Action::Show(args) => show(args),
        Action::Rotate(args) => rotate::run(*args),
    }
}

fn new(args: New) -> Outcome {
    let path = match args.file.or(args.key) {
        Some(path) => path,
        None => home()?.keyring().path(Keyring::PUBLISH),
    };
    keys::refuse_key_as_path(&path)?;
    // Saving checks this too, but only after the passphrase has been typed twice.
    if path.exists() {
        return Err(KeyError::Exists { path }.into());
    }
    let passphrase = args.passphrase.then(keys::new_passphrase).transpose()?;
    let key = SigningKey::generate(&args.comment)?;
    key.save(&path, passphrase.as_deref())?;
    ui::note(format_args!("made the key `{}`; keep it private, and keep a backup", path.display()));
    print(&[(key.public().clone(), path)], args.json)
}

fn show(args: Show) -> Outcome {
    if let Some(repo) = &args.repo {
        return roles::show(repo, args.trust, args.json);
    }
    let paths = args.file.map_or_else(|| args.keys.paths(), |file| vec![file]);
    let keys =
        if paths.is_empty() { keyring_keys()? } else { paths.iter().map(|path| read(path)).collect::<Outcome<_>>()? };
    print(&keys, args.json)
}

fn read(path: &Path) -> Outcome<(PublicKey, PathBuf)> {
    keys::refuse_key_as_path(path)?;
    Ok((PublicKey::load(path)?, path.into()))
}

fn keyring_keys() -> Outcome<Vec<(PublicKey, PathBuf)>> {
    let keyring = home()?.keyring();
    let keys = keyring.list();
    if keys.is_empty() {
        let folder = keyring.folder().display();
        return Err(Failure::no(format_args!("there are no keys in `{folder}`\nhint: make one with `jib key new`")));
    }
    Ok(keys)
}

/// Each line is a valid public key line, with the fingerprint and the path as its comment.
fn print(keys: &[(PublicKey, PathBuf)], json: bool) -> Outcome {
    let mut out = Out::new();
    for (key, path) in keys {
        let (fingerprint, path) = (key.fingerprint(), path.to_string_lossy());
        if json {
            out.json(&serde_json::json!({ "Key": key, "Fingerprint": fingerprint, "Path": path }))?;
        } else {
            out.line(format_args!("{key} {fingerprint} {}", path.replace('\n', "\\n")))?;
        }
    }
    out.finish()
}
