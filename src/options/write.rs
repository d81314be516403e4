//! The options of every command that changes an archive, and running one.

mod summary;

use std::{env, ffi::OsStr, path::PathBuf, sync::Arc};

use clap::{builder::TypedValueParser, error::ErrorKind};
use jibyard_indexer::{Archive, IndexError, Keys, Report, WriteOptions};
use jibyard_signer::Fingerprint;
use jibyard_site::Site;
use jibyard_store::{Address, Options};
use jiff::Timestamp;

use crate::{
    archives::installable::breakage,
    failure::{Failure, Outcome},
    home::home,
    locations::remote_address,
    options::keys::{self, KeyArgs},
    ui::{self, progress::Progress},
};

#[derive(clap::Args)]
pub(crate) struct WriteArgs {
    /// The archive: a folder, or a bucket such as s3://BUCKET/PATH (also gs:// and az://)
    #[arg(long, value_name = "REPO", value_parser = AddressParser)]
    pub(crate) repo: Address,
    #[command(flatten)]
    keys: KeyArgs,
    /// The fingerprint that the archive must have; needed once if another key signed it last
    #[arg(long, value_name = "FINGERPRINT")]
    pub(crate) trust: Option<Fingerprint>,
    /// Say what would change, and write nothing
    #[arg(long)]
    pub(crate) dry_run: bool,
    /// Print the result as a line of JSON
    #[arg(long)]
    pub(crate) json: bool,
}

/// The options of a change that could leave a package without what it needs.
#[derive(clap::Args)]
pub(crate) struct CheckedWriteArgs {
    #[command(flatten)]
    pub(crate) write: WriteArgs,
    /// Refuse the change if a package that is new, or could be installed before, then cannot be
    #[arg(long)]
    check: bool,
}

/// Reads an [`Address`]. The usual parser would quote a faulty one, password and all.
#[derive(Clone)]
pub(crate) struct AddressParser;

impl TypedValueParser for AddressParser {
    type Value = Address;

    fn parse_ref(&self, _: &clap::Command, _: Option<&clap::Arg>, value: &OsStr) -> Result<Address, clap::Error> {
        let address = value.to_str().map_or_else(|| Ok(Address::directory(value)), str::parse);
        address.map_err(|cause| clap::Error::raw(ErrorKind::InvalidValue, format!("{cause}\n")))
    }
}

impl CheckedWriteArgs {
    /// Does `job` and reports it.
    pub(crate) fn apply(&self, job: impl FnOnce(&Archive) -> Result<Report, IndexError>) -> Outcome {
        self.write.print(&self.change(None, job)?)
    }

    /// Like [`WriteArgs::change`], under `--check`.
    pub(crate) fn change<T>(
        &self,
        root_key: Option<&PathBuf>,
        job: impl FnOnce(&Archive) -> Result<T, IndexError>,
    ) -> Outcome<T> {
        self.write.change(root_key, |archive| job(&if self.check { archive.with_guard(breakage) } else { archive }))
    }
}

impl WriteArgs {
    /// Readers would take the word for a remote, so a new archive must not quietly appear under it.
    fn refuse_remote(&self) -> Outcome {
        let name = self.repo.to_string();
        let is_word = self.repo.is_local() && !name.contains('/') && !std::path::Path::new(&name).exists();
        if is_word && remote_address(&name)?.is_some() {
            return Err(Failure::error(format_args!(
                "`{name}` is a remote, and a change needs the archive's own folder or s3:// address\n\
                 hint: for a new archive in a folder of that name, write `./{name}`"
            )));
        }
        Ok(())
    }

    /// `root_key` is that of an archive which `job` makes, or whose root it signs.
    pub(crate) fn change<T>(
        &self,
        root_key: Option<&PathBuf>,
        job: impl FnOnce(Archive) -> Result<T, IndexError>,
    ) -> Outcome<T> {
        let home = home()?;
        self.refuse_remote()?;
        let store = jibyard_store::open_writable(&self.repo, &Options::from_env())?;
        let mut secret_places = self.keys.paths().into_iter().chain(root_key.cloned()).chain([home.config.clone()]);
        if let Some(place) = secret_places.find(|place| store.directory().is_some_and(|tree| lies_in(place, tree))) {
            return Err(Failure::error(format_args!(
                "`{}` is inside the archive, where private keys would be published\nhint: keep keys and JIB_HOME elsewhere",
                place.display()
            )));
        }
        let keys = Keys::new(self.keys.named()?, home.keyring(), keys::unlock);
        let keys = keys.with_root(root_key.map(keys::load).transpose()?);
        let mut options = WriteOptions::default();
        options.trust.clone_from(&self.trust);
        (options.pins, options.cache) = (Some(home.pins()), Some(home.catalog_cache()));
        (options.time, options.dry_run) = (fixed_time()?, self.dry_run);
        let progress = Arc::new(Progress::default());
        let archive = Archive::new(store, keys, options, progress.clone()).with_output(Site::default());
        let result = job(archive);
        progress.finish();
        if let Err(IndexError::Rejected(rejections)) = &result {
            rejections.iter().for_each(ui::error);
        }
        Ok(result?)
    }
}

/// Whether `path`, which need not exist, is at or below `folder`, an absolute path without links.
pub(crate) fn lies_in(path: &std::path::Path, folder: &std::path::Path) -> bool {
    let resolved = jibyard_store::open(&Address::directory(path), &Options::default());
    resolved.is_ok_and(|store| store.directory().is_some_and(|path| path.starts_with(folder)))
}

fn fixed_time() -> Outcome<Option<Timestamp>> {
    let Some(text) = env::var_os("SOURCE_DATE_EPOCH").filter(|text| !text.is_empty()) else { return Ok(None) };
    let seconds = text.to_str().and_then(|text| text.trim().parse::<u32>().ok());
    let time = seconds.and_then(|seconds| Timestamp::from_second(seconds.into()).ok());
    time.map(Some).ok_or_else(|| {
        Failure::error(format_args!(
            "SOURCE_DATE_EPOCH is `{}`, which is not a number of seconds since 1970",
            text.display()
        ))
    })
}
