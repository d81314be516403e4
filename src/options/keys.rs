//! Choosing and unlocking the keys that a command signs with.

use std::{
    env, fs, io,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use console::Term;
use jibyard_signer::{KeyError, Keyring, SigningKey};

use crate::{
    failure::{Failure, Outcome},
    home::{home, path_variable},
    ui,
};

#[derive(clap::Args)]
pub(crate) struct KeyArgs {
    /// An OpenSSH Ed25519 private key; repeat it for several [env: JIB_KEY]
    #[arg(long = "key", value_name = "FILE")]
    keys: Vec<PathBuf>,
}

impl KeyArgs {
    /// The files named by `--key`, else by `JIB_KEY`.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        if self.keys.is_empty() { path_variable("JIB_KEY").into_iter().collect() } else { self.keys.clone() }
    }

    /// The keys in [`Self::paths`], unlocked.
    pub(crate) fn named(&self) -> Outcome<Vec<SigningKey>> {
        self.paths().iter().map(load).collect()
    }

    /// The first named key, else the keyring's publishing key if there is one.
    pub(crate) fn for_package(&self) -> Outcome<Option<SigningKey>> {
        if let Some(path) = self.paths().first() {
            return load(path).map(Some);
        }
        let path = home()?.keyring().path(Keyring::PUBLISH);
        path.exists().then(|| load(&path)).transpose()
    }
}

/// Reads a private key, asking for its passphrase if it has one.
pub(crate) fn load(path: impl AsRef<Path>) -> Outcome<SigningKey> {
    refuse_key_as_path(path.as_ref())?;
    Ok(unlock(path.as_ref())?)
}

/// [`load`] for a path that the user did not type.
pub(crate) fn unlock(path: &Path) -> Result<SigningKey, KeyError> {
    let ask = || given_passphrase().map_or_else(|| ask(&format!("Passphrase for {}: ", path.display())), Ok);
    let key = SigningKey::load(path, &ask)?;
    if fs::metadata(path).is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o044 != 0) {
        ui::warning(format_args!(
            "other users can read the key `{}`\nhint: `chmod 600` makes it private",
            path.display()
        ));
    }
    Ok(key)
}

/// Keeps a secret that was put where its path belongs out of error messages, and so out of CI logs.
pub(crate) fn refuse_key_as_path(path: &Path) -> Outcome {
    if path.to_string_lossy().contains("PRIVATE KEY-----") {
        return Err(Failure::error(
            "`--key` and JIB_KEY take the path of a key file, not the key itself\n\
             hint: write the key to a file with mode 0600, and name that file",
        ));
    }
    Ok(())
}

/// The passphrase for a new key: `JIB_PASSPHRASE`, else typed twice.
pub(crate) fn new_passphrase() -> Outcome<String> {
    if let Some(passphrase) = given_passphrase() {
        return Ok(passphrase);
    }
    let ask = |prompt| ask(prompt).map_err(|error| Failure::error(format_args!("cannot get a passphrase: {error}")));
    let passphrase = ask("New passphrase: ")?;
    if passphrase.is_empty() {
        return Err(Failure::error("the passphrase is empty\nhint: leave out `--passphrase` for a key without one"));
    }
    if ask("The same again: ")? != passphrase {
        return Err(Failure::error("the two passphrases differ"));
    }
    Ok(passphrase)
}

fn given_passphrase() -> Option<String> {
    env::var("JIB_PASSPHRASE").ok().filter(|passphrase| !passphrase.is_empty())
}

fn ask(prompt: &str) -> io::Result<String> {
    let terminal = Term::stderr();
    if !ui::can_ask() {
        return Err(io::Error::other("there is no terminal to ask on\nhint: set JIB_PASSPHRASE"));
    }
    terminal.write_str(prompt)?;
    terminal.read_secure_line()
}
